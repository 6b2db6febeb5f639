"""A Jordan basis as one chain over K[x]/(Q) for each block, and as the matrix over K that holds its planes.

A chain's vector is the sum of r^i V_i, for the root r and d vectors V_i over K. The V_i are its planes. All the
conjugate chains have the same planes, so building and proving P is work over K.
"""

from collections.abc import Iterator, Sequence
from typing import Generic, NamedTuple

from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core.errors import VerificationError
from fieldjordan.core.field import E
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import shift
from fieldjordan_domains.algebraic import (
    Algebraic,
    Closure,
    Vector,
    as_vector,
    conjugates,
    constants,
    divide_by_root,
    elements,
    from_planes,
    parts,
    planes,
)


class Placed(NamedTuple, Generic[E]):
    """A block: its first column, the roots of its factor, and its exponent."""

    start: int
    roots: tuple[Algebraic[E], ...]
    exponent: int

    def column(self, conjugate: int, step: int) -> int:
        """Return the column of P that has this step of the chain at this root."""
        return self.start + conjugate * self.exponent + step

    def planes(self, step: int) -> range:
        """Return the columns of the matrix of planes that belong to this step of the chain."""
        return range(self.start + step * len(self.roots), self.start + (step + 1) * len(self.roots))


def placed(field: Closure[E], blocks: Sequence[Block[E]]) -> Iterator[Placed[E]]:
    """Yield each block with its place."""
    start = 0
    for i, (q, exponent) in enumerate(blocks):
        if not i or q != blocks[i - 1].factor:
            roots = field._roots_of_irreducible(q)
        yield Placed(start, roots, exponent)
        start += q.degree * exponent


def jordan_matrix(field: Closure[E], layout: Sequence[Placed[E]], n: int) -> Matrix[Algebraic[E]]:
    """Return J: for each block, one Jordan block at each root in turn."""
    kernel, entries = field.matrix_kernel(n), []
    for block in layout:
        for conjugate, root in enumerate(block.roots):
            places = [block.column(conjugate, step) for step in range(block.exponent)]
            entries += [(i, i, root) for i in places] + [(i - 1, i, kernel.one) for i in places[1:]]
    return kernel.sparse(n, n, entries)


def jordan_basis(field: Closure[E], blocks: Sequence[Block[E]], rational: Matrix[E]) -> Matrix[Algebraic[E]]:
    """Return P, given the basis of the rational Jordan form.

    With identity links, an eigenvector of the companion matrix turns each step's d vectors into one step of a Jordan
    chain. That eigenvector is the coefficients of Q(y) / (y - r).
    """
    kernel, rows, n = kernel_of(rational), rational.T, rational.shape[0]
    columns: list[list[Algebraic[E]]] = []
    for (q, _), block in zip(blocks, placed(field, blocks), strict=True):
        d, (value, root) = q.degree, parts(block.roots[-1])
        steps = [kernel.take_rows(rows, block.planes(step)) for step in range(block.exponent)]
        if root is not None:
            change = kernel.from_polys(divide_by_root(constants(q), value, root.extension.modulus), d).T
            falling = range(d - 1, -1, -1) if d > 2 else range(d)  # The term that prints first decides the sign.
            change = kernel.take_rows(change, falling)
            whole = kernel.primitive(kernel.stack([kernel.mul(change, step) for step in steps]), d * block.exponent)
            steps = [kernel.take_rows(whole, [at + i for i in falling]) for at in range(0, whole.shape[0], d)]
        chain = [conjugates(from_planes(step, root)) for step in steps]
        columns += [elements(field, step[conjugate]) for conjugate in range(d) for step in chain]
    return field.matrix_kernel(n).from_rows(columns, n).T


def descend(field: Closure[E], layout: Sequence[Placed[E]], p: Matrix[Algebraic[E]]) -> tuple[Matrix[E], Matrix[E]]:
    """Return the planes V of P and the matrix M over K, such that A P = P J exactly if A V = V M.

    P is V times Vandermonde blocks, so it is invertible exactly if V is. Raise unless P consists of conjugate chains.
    """
    columns, n = p.T.tolist(), p.shape[0]
    kernel, stack, entries = matrix_kernel(field.base, n), [], []
    for block in layout:
        d, (value, root) = len(block.roots), parts(block.roots[-1])
        images = [shift(value, i) % root.extension.modulus for i in range(d)] if root else [value]
        action = [(k, i, c) for k, f in enumerate(images) for i, c in enumerate(f.coefficients) if c != kernel.zero]
        for step in range(block.exponent):
            family = [as_vector(columns[block.column(conjugate, step)]) for conjugate in range(d)]
            last = family[-1]
            if last is None or last.root != root or family != conjugates(last):
                raise VerificationError(f"column {block.column(d - 1, step) + 1} of P and its conjugates do not match")
            stack.append(planes(field, Vector(last.values, root)))
            at = block.planes(step).start
            entries += [(at + k, at + i, c) for k, i, c in action]
            entries += [(i - d, i, kernel.one) for i in block.planes(step) if step]
    return kernel.stack(stack).T, kernel.sparse(n, n, entries)
