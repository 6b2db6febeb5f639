"""The change of basis P and the block matrix J of a decomposition."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Literal, TypeAlias

from fieldjordan.algorithms.decomposition import Block, Cycles
from fieldjordan.algorithms.pseudo_rational import pseudo_rational_basis
from fieldjordan.algorithms.rational import rational_basis
from fieldjordan.algorithms.shifted_form import Coordinates
from fieldjordan.core.bulk import coefficient_rows, primitive, stack
from fieldjordan.core.field import E
from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.stepping import Stepper

#: What joins the companion blocks of one cycle: an identity block, or a single 1 in the top right corner.
Links: TypeAlias = Literal["identity", "corner"]


def block_matrix(kernel: MatrixKernel[E], blocks: Sequence[Block[E]], links: Links) -> Matrix[E]:
    """Return J: companion blocks with their coefficients in the last column, and links above the diagonal."""
    entries: list[tuple[int, int, E]] = []
    at, one, neg = 0, kernel.one, kernel.field.neg
    for factor, exponent in blocks:
        d = factor.degree
        column = [(i, neg(c)) for i, c in enumerate(factor.coefficients[:-1]) if c != kernel.zero]
        for j in range(exponent):
            entries += [(at + i, at + d - 1, c) for i, c in column]
            entries += [(i + 1, i, one) for i in range(at, at + d - 1)]
            if j and links == "identity":
                entries += [(i - d, i, one) for i in range(at, at + d)]
            elif j:
                entries.append((at - d, at + d - 1, one))
            at += d
    return kernel.sparse(at, at, entries)


def cycle_basis(coordinates: Coordinates[E], decomposition: Sequence[Cycles[E]], links: Links) -> Matrix[E]:
    """Return P, with A P = P J for the blocks of a decomposition whose generators are in these coordinates."""
    b = coordinates.b
    parts: dict[int, Matrix[E]] = {}
    by_length: dict[int, list[int]] = defaultdict(list)
    for i, cycles in enumerate(decomposition):
        if cycles.factor.degree == 1 and cycles.exponent > 1:
            parts[i] = _jordan_chains(b, cycles)
        else:
            by_length[cycles.factor.degree * cycles.exponent].append(i)
    for length, members in by_length.items():
        rows = b.krylov(stack([decomposition[i].generators for i in members]), length)
        at = 0
        for i in members:
            end = at + length * decomposition[i].generators.shape[0]
            parts[i], at = _linked(rows[at:end], decomposition[i], links), end
    scaled = [primitive(parts[i], c.factor.degree * c.exponent) for i, c in enumerate(decomposition)]
    return coordinates.carried_back(stack(scaled)).T if scaled else b.like


def _jordan_chains(b: Stepper[E], cycles: Cycles[E]) -> Matrix[E]:
    """Return each cycle of an eigenvalue r, from its eigenvector up, by applying A - r to the generator."""
    e = cycles.exponent
    rows = b.krylov_plus(cycles.generators, cycles.factor.coefficients[0], e)
    return rows[[start + j for start in range(0, rows.shape[0], e) for j in reversed(range(e))]]


def _linked(rows: Matrix[E], cycles: Cycles[E], links: Links) -> Matrix[E]:
    """Turn each generator's Krylov rows into the basis that has these links."""
    if cycles.exponent == 1:
        return rows
    length = cycles.factor.degree * cycles.exponent
    basis = rational_basis if links == "identity" else pseudo_rational_basis
    change = coefficient_rows(rows, basis(cycles.factor, cycles.exponent), length)
    starts = range(0, rows.shape[0], length)
    return stack([change @ rows[at : at + length] for at in starts])
