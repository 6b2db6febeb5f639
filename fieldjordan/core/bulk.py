"""The operations on matrices that have no operator, for the algorithms, whose vectors are rows.

Each runs on its operand's kernel, and a new matrix is stored `like` a given one, so that nothing is converted.
"""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import TYPE_CHECKING

from fieldjordan.core.field import E
from fieldjordan.core.luck import Luck
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, monomial
from fieldjordan.core.sweep import Sweep

if TYPE_CHECKING:
    from fieldjordan.core.kernel import MatrixKernel


def identity(like: Matrix[E]) -> Matrix[E]:
    """Return the identity matrix of a square matrix's size."""
    return like._kernel.identity(like._shape[0])


def zeros(like: Matrix[E], rows: int, columns: int) -> Matrix[E]:
    """Return the zero matrix of this shape."""
    return like._kernel.zeros(rows, columns)


def unit_rows(like: Matrix[E], indices: Sequence[int]) -> Matrix[E]:
    """Return these unit vectors, as long as a matrix's rows."""
    return like._kernel.units(indices, like._shape[1])


def random_rows(like: Matrix[E], count: int, rng: Random) -> Matrix[E]:
    """Return random vectors, as long as a matrix's rows."""
    return like._kernel.random(count, like._shape[1], rng)


def random_nonzero_row(like: Matrix[E], rng: Random) -> Matrix[E]:
    """Return one random row that is not zero, for a matrix that has a column."""
    v, luck = random_rows(like, 1, rng), Luck(like.field)
    while is_zero(v):  # At most half of all draws are.
        luck.note(False)
        v = random_rows(like, 1, rng)
    return v


def sparse(like: Matrix[E], rows: int, columns: int, entries: Sequence[tuple[int, int, E]]) -> Matrix[E]:
    """Return the matrix that is zero but for these (row, column, element) entries."""
    return like._kernel.sparse(rows, columns, entries)


def coefficient_rows(like: Matrix[E], polys: Sequence[Poly[E]], columns: int) -> Matrix[E]:
    """Return the rows of coefficients of some polynomials, lowest first."""
    return like._kernel.from_polys(polys, columns)


def stack(parts: Sequence[Matrix[E]]) -> Matrix[E]:
    """Return one or more matrices, each below the last."""
    return parts[0]._kernel.stack(parts)


def beside(kernel: MatrixKernel[E], parts: Sequence[Matrix[E]]) -> Matrix[E]:
    """Return one or more matrices, each to the right of the last."""
    return kernel.transpose(kernel.stack([kernel.transpose(part) for part in parts]))


def scatter(a: Matrix[E], indices: Sequence[int], columns: int) -> Matrix[E]:
    """Return the matrix that has a's columns at these places, and is zero elsewhere."""
    return a._kernel.scatter(a, indices, columns)


def is_zero(a: Matrix[E]) -> bool:
    """Tell whether every entry is zero."""
    return a._kernel.is_zero(a)


def add_diagonal(a: Matrix[E], c: E) -> Matrix[E]:
    """Return a + c I."""
    return a._kernel.add_diagonal(a, c)


def add_scaled(a: Matrix[E], b: Matrix[E], c: E) -> Matrix[E]:
    """Return a + c b."""
    return a._kernel.add_scaled(a, b, c)


def minus_product(c: Matrix[E], a: Matrix[E], b: Matrix[E]) -> Matrix[E]:
    """Return c - a b."""
    return c._kernel.sub_mul(c, a, b)


def krylov(vectors: Matrix[E], b: Matrix[E], depth: int) -> Matrix[E]:
    """Return the rows v, v b, ..., v b^(depth - 1) for each row v in turn."""
    return b._kernel.krylov(vectors, b, depth)


def primitive(a: Matrix[E], length: int) -> Matrix[E]:
    """Scale each run of `length` rows by a nonzero element that makes it easier to read."""
    return a._kernel.primitive(a, length)


def sweep_of(a: Matrix[E]) -> Sweep[E]:
    """Return the elimination of the rows, in their order."""
    return a._kernel.sweep(a)


def first_relation(sweep: Sweep[E]) -> Poly[E]:
    """Return the monic polynomial that the first dependent row gives, where row k stands for x^k."""
    relation = sweep.relations()[:1]
    return monomial(relation.field, len(sweep.rows)) - relation._kernel.to_polys(relation)[0]


def echelon(a: Matrix[E]) -> tuple[Matrix[E], list[int]]:
    """Return the nonzero rows of the reduced row echelon form, and their pivot columns."""
    return a._kernel.echelon(a)


def left_kernel(a: Matrix[E]) -> tuple[Matrix[E], list[int]]:
    """Return the basis of the rows v with v a = 0 that is the identity at a's dependent rows, and those places."""
    return a._kernel.left_kernel(a)


def rank_bound(a: Matrix[E]) -> int | None:
    """Return a lower bound that is nearly always the rank, where there is a far quicker way to one."""
    return a._kernel.rank_bound(a)
