"""All elimination from one operation, for kernels that have a quick reduced row echelon form."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

from fieldjordan.core.field import E
from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.storage import S
from fieldjordan.core.sweep import Sweep, complement


class EchelonKernel(MatrixKernel[E, S], ABC):
    """A subclass gives `reduced`."""

    @abstractmethod
    def reduced(self, a: Matrix[E]) -> tuple[Matrix[E], list[int]]:
        """Return the reduced row echelon form, with or without its zero rows, and its pivot columns."""

    def has_independent_rows(self, a: Matrix[E]) -> bool:
        """Return True only if the rows are independent, where that is cheaper to show than the elimination."""
        return False

    def solve(self, a: Matrix[E], b: Matrix[E]) -> Matrix[E]:
        """Return the x with a x = b, for an invertible a."""
        n = a.shape[0]
        form = self.reduced(self.transpose(self.stack([self.transpose(a), self.transpose(b)])))[0]
        return self.take_columns(form, range(n, n + b.shape[1]))

    def echelon(self, a: Matrix[E]) -> tuple[Matrix[E], list[int]]:
        form, pivots = self.reduced(a)
        return self.take_rows(form, range(len(pivots))), pivots

    def rank(self, a: Matrix[E]) -> int:
        wide = a if a.shape[0] <= a.shape[1] else self.transpose(a)
        return wide.shape[0] if self.has_independent_rows(wide) else len(self.reduced(a)[1])

    def sweep(self, a: Matrix[E]) -> Sweep[E]:
        return _EchelonSweep(self, a)

    def inverse(self, a: Matrix[E]) -> Matrix[E]:
        if not a.shape[0] or self.rank(a) < a.shape[0]:
            return super().inverse(a)
        return self.solve(a, self.identity(a.shape[0]))


class _EchelonSweep(Sweep[E]):
    """A sweep read from the echelon forms of K and of its transpose, each computed only if it is needed."""

    def __init__(self, kernel: EchelonKernel[E], a: Matrix[E]) -> None:
        self._kernel, self._a = kernel, a

    @cached_property
    def _by_rows(self) -> tuple[Matrix[E], list[int]]:
        return self._kernel.reduced(self._a)

    @cached_property
    def _by_columns(self) -> tuple[Matrix[E], list[int]]:
        return self._kernel.reduced(self._kernel.transpose(self._a))

    @cached_property
    def rows(self) -> Sequence[int]:
        return range(self._a.shape[0]) if self._kernel.has_independent_rows(self._a) else self._by_columns[1]

    @property
    def pivots(self) -> Sequence[int]:
        return self._by_rows[1]

    def _without_pivots(self, form: Matrix[E], pivots: list[int]) -> Matrix[E]:
        """Return the transpose of the part of an echelon form that is neither a pivot column nor a zero row."""
        kernel = self._kernel
        columns = kernel.take_rows(kernel.transpose(form), complement(pivots, form.shape[1]))
        return kernel.take_columns(columns, range(len(pivots)))

    def relations(self) -> Matrix[E]:
        return self._without_pivots(*self._by_columns)

    def free_part(self) -> Matrix[E]:
        return self._kernel.transpose(self._without_pivots(*self._by_rows))

    def functionals(self, positions: Sequence[int]) -> Matrix[E]:
        kernel, rank = self._kernel, len(self.rows)
        if not positions:
            return kernel.zeros(0, self._a.shape[1])
        minor = kernel.take_columns(kernel.take_rows(self._a, self.rows), self.pivots)
        solution = kernel.solve(minor, kernel.transpose(kernel.units(positions, rank)))
        return kernel.scatter(kernel.transpose(solution), self.pivots, self._a.shape[1])

    def extended(self, more: Matrix[E]) -> Sweep[E]:
        return _EchelonSweep(self._kernel, self._kernel.stack([self._a, more]))
