"""Gauss-Jordan elimination in row order, and what can be read from it."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, Generic

from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import report
from fieldjordan.core.public import public

if TYPE_CHECKING:
    from fieldjordan.core.kernel import MatrixKernel


def complement(indices: Sequence[int], length: int) -> list[int]:
    """Return the indices below `length` that are not among these, in order."""
    taken = set(indices)
    return [i for i in range(length) if i not in taken]


@public
class Sweep(ABC, Generic[E]):
    """The elimination of a matrix K. A row is independent if it is not in the span of the rows above it.

    See Also:
        `MatrixKernel.sweep`, which returns it.
    """

    @property
    @abstractmethod
    def rows(self) -> Sequence[int]:
        """The independent rows of K, ascending."""

    @property
    @abstractmethod
    def pivots(self) -> Sequence[int]:
        """The pivot columns of K's reduced row echelon form, in any fixed order."""

    @abstractmethod
    def relations(self) -> Matrix[E]:
        """Return R with K[dependent rows] = R K[rows]."""

    @abstractmethod
    def free_part(self) -> Matrix[E]:
        """Return the columns without a pivot of the reduced form. Row i is the one with the pivot `pivots[i]`."""

    @abstractmethod
    def functionals(self, positions: Sequence[int]) -> Matrix[E]:
        """Return, for each i, a row whose dot product is 1 with K[rows[i]] and 0 with the other independent rows."""

    @abstractmethod
    def extended(self, more: Matrix[E]) -> Sweep[E]:
        """Return the sweep of K with these rows below it."""


class PackedSweep(Sweep[E]):
    """A sweep by halves, so that nearly all its work is matrix products.

    The pivot columns of a reduced matrix hold no information, so the transform is kept in them: column `pivots[j]`
    of a swept row says how much of K[rows[j]] was added to it. `basis` has the swept independent rows. `dependent`
    has the others, which are zero outside the pivot columns.
    """

    def __init__(
        self, kernel: MatrixKernel[E], rows: list[int], pivots: list[int], basis: Matrix[E], dependent: list[Matrix[E]]
    ) -> None:
        self._kernel, self._rows, self._pivots, self._basis, self._dependent = kernel, rows, pivots, basis, dependent

    @staticmethod
    def of(kernel: MatrixKernel[E], a: Matrix[E], used: Sequence[int] = ()) -> PackedSweep[E]:
        """Sweep a matrix. The columns in `used` are carried along, and give no pivot."""
        count, leaf = a.shape[0], kernel.leaf_rows
        if count > leaf and len(used) == a.shape[1]:  # No column is left for a pivot.
            return PackedSweep(kernel, [], [], kernel.zeros(0, len(used)), [a])
        if count > leaf:
            half = (count // leaf + 1) // 2 * leaf
            top = PackedSweep.of(kernel, kernel.take_rows(a, range(half)), used)
            return top.extended(kernel.take_rows(a, range(half, count)), used)
        swept, rows, pivots = kernel.sweep_leaf(a, used)
        report("Eliminating", len(used) + len(rows), a.shape[1])
        if len(rows) == count:
            return PackedSweep(kernel, rows, pivots, swept, [])
        dependent = kernel.take_rows(swept, complement(rows, count))
        return PackedSweep(kernel, rows, pivots, kernel.take_rows(swept, rows), [dependent])

    def extended(self, more: Matrix[E], used: Sequence[int] = ()) -> PackedSweep[E]:
        kernel = self._kernel
        count = len(self._rows) + sum(part.shape[0] for part in self._dependent)
        more = kernel.eliminate(more, self._basis, self._pivots) if self._rows else more
        below = PackedSweep.of(kernel, more, [*used, *self._pivots])
        basis = self._basis
        if below._rows:
            basis = kernel.stack([kernel.eliminate(basis, below._basis, below._pivots), below._basis])
        rows = self._rows + [count + i for i in below._rows]
        return PackedSweep(kernel, rows, self._pivots + below._pivots, basis, self._dependent + below._dependent)

    @property
    def rows(self) -> Sequence[int]:
        return self._rows

    @property
    def pivots(self) -> Sequence[int]:
        return self._pivots

    def relations(self) -> Matrix[E]:
        kernel = self._kernel
        if not self._dependent:
            return kernel.zeros(0, len(self._rows))
        return kernel.neg(kernel.take_columns(kernel.stack(self._dependent), self._pivots))

    def transform(self) -> Matrix[E]:
        """Return the matrix that takes the independent rows to the reduced form."""
        return self._kernel.take_columns(self._basis, self._pivots)

    def free_part(self) -> Matrix[E]:
        return self._kernel.take_columns(self._basis, complement(self._pivots, self._basis.shape[1]))

    def functionals(self, positions: Sequence[int]) -> Matrix[E]:
        kernel = self._kernel
        columns = kernel.take_columns(self._basis, [self._pivots[i] for i in positions])
        return kernel.scatter(kernel.transpose(columns), self._pivots, self._basis.shape[1])
