"""What one elimination gives: the echelon form, the kernel, the image and a solution."""

from collections.abc import Sequence

from fieldjordan.core.assembly import new_kernel
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix, kernel_of


def rref(a: Matrix[E]) -> tuple[Matrix[E], tuple[int, ...]]:
    """Return the reduced row echelon form, with its zero rows, and its pivot columns."""
    kernel, (rows, columns) = kernel_of(a), a.shape
    reduced, pivots = kernel.echelon(a)
    return kernel.stack([reduced, kernel.zeros(rows - len(pivots), columns)]), tuple(pivots)


def null_space(a: Matrix[E]) -> Matrix[E]:
    """Return a basis of the solutions of A x = 0, as columns."""
    rows, columns = a.shape
    new_kernel(a.field, columns, max(0, columns - rows))  # The basis of a thin matrix may be too large to store.
    return kernel_of(a).left_kernel(a.T)[0].T


def pivot_columns(a: Matrix[E]) -> Sequence[int]:
    """Return the columns that are not in the span of those to their left."""
    return kernel_of(a).sweep(a.T).rows


def solve(a: Matrix[E], b: Matrix[E]) -> Matrix[E] | None:
    """Write each column of b in a's pivot columns, or return None. Both are over one field."""
    kernel, unknowns = kernel_of(a), a.shape[1]
    sweep = kernel.sweep(kernel.stack([a.T, b.T]))
    pivots = sweep.rows
    if pivots and pivots[-1] >= unknowns:
        return None
    relations = sweep.relations()[unknowns - len(pivots) :]
    return kernel.scatter(relations, pivots, unknowns).T
