"""Invariant factors and the Frobenius basis, from any decomposition. This step factors nothing."""

from collections.abc import Sequence
from itertools import groupby, pairwise
from random import Random

from fieldjordan.algorithms.decomposition import Block, Cycles, Summands, blocks_of
from fieldjordan.algorithms.primary import distinct, divide_out, primary_cycles
from fieldjordan.core.bulk import krylov, random_rows, sparse, stack, unit_rows
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.scalars import one
from fieldjordan.core.stepping import Stepper


def coprime_base(polys: Sequence[Poly[E]]) -> list[Poly[E]]:
    """Return pairwise coprime polynomials, of whose powers each of these monic polynomials is a product."""
    base: list[Poly[E]] = []
    pending = distinct(polys)
    while pending:
        f = divide_out(pending.pop(), base)[1]
        if f.degree < 1:
            continue
        for i, g in enumerate(base):
            if (common := f.gcd(g)).degree > 0:
                pending += [f // common, base.pop(i) // common, common]
                break
        else:
            base.append(f)
    return base


def _ranks(blocks: Sequence[Block[E]]) -> list[int]:
    """Return each block's place among the blocks of its factor, which are adjacent and fall."""
    return [rank for _, run in groupby(blocks, lambda block: block.factor) for rank, _ in enumerate(run)]


def invariants_of(blocks: Sequence[Block[E]]) -> list[Poly[E]]:
    """Return the invariant factors, each dividing the next: the i-th last is the product of the i-th longest blocks."""
    products: list[Poly[E]] = []
    for (factor, exponent), rank in zip(blocks, _ranks(blocks), strict=True):
        if rank == len(products):
            products.append(factor**exponent)
        else:
            products[rank] *= factor**exponent
    return products[::-1]


def divisors_of(orders: Sequence[tuple[Poly[E], int]], base: Sequence[Poly[E]]) -> tuple[Block[E], ...]:
    """Return the blocks, along a coprime base, of cyclic summands given as orders with counts."""
    powers = sorted((index, -e, count) for f, count in orders for index, e in divide_out(f, base)[0])
    return tuple(block for index, e, count in powers for block in [Block(base[index], -e)] * count)


def merge_cycles(b: Stepper[E], decomposition: Sequence[Cycles[E]]) -> list[Summands[E]]:
    """Add up each factor's i-th longest generator: the sums generate summands whose orders divide one another."""
    blocks = blocks_of(decomposition)
    if not blocks:
        return []
    invariants = invariants_of(blocks)
    entries = [(len(invariants) - 1 - rank, i, one(b.like.field)) for i, rank in enumerate(_ranks(blocks))]
    selection = sparse(b.like, len(invariants), len(blocks), entries)
    generators = selection @ stack([cycles.generators for cycles in decomposition])
    merged, at = [], 0
    for f, run in groupby(invariants):
        end = at + len(list(run))
        merged.append(Summands(f, b.krylov(generators[at:end], f.degree)))
        at = end
    return merged


def divisibility_chain(b: Stepper[E], summands: Sequence[Summands[E]]) -> list[Summands[E]]:
    """Return summands whose orders divide one another, recombining the given ones only if theirs do not."""
    ascending = sorted(summands, key=lambda group: group.order.degree)
    if not any(g.order % f.order for f, g in pairwise(ascending)):
        return ascending
    return merge_cycles(b, primary_cycles(summands, coprime_base([group.order for group in summands])))


def whole_space(b: Matrix[E], f: Poly[E]) -> list[Summands[E]]:
    """Try small generators for a cyclic matrix: they give a far smaller P than a sum of primary generators."""
    n = b.shape[0]
    for v in (unit_rows(b, [0]), random_rows(b, 1, Random(0))):
        rows = krylov(v, b, n)
        if rows.rank() == n:
            return [Summands(f, rows)]
    return []
