"""Matrices that are nearly all zeros, over a field whose entries grow.

Dense storage would make every zero as long as the longest entry, or pass over it in each step of an elimination.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from typing import Generic, TypeAlias

from fieldjordan.core.builtin import conditions_of
from fieldjordan.core.field import E
from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.pattern import Pattern, has_telling_zeros, is_scattered, mean_row_entries
from fieldjordan.core.progress import report

#: The entries of a row that are not zero, by their columns.
Row: TypeAlias = dict[int, E]
#: A matrix of numbers is sparse with no more entries in a row than this, on average.
_ROW_ENTRIES = 4
#: Above the first size, blocks are large if they cover more than one entry in the second number.
_FILLED_SIZE, _FILLED_SHARE = 128, 16


class SparseKernel(MatrixKernel[E, Sequence[Row[E]]]):
    """Rows of the entries that are not zero. `dense` is the kernel that they come from and go back to."""

    def __init__(self, dense: MatrixKernel[E]) -> None:
        super().__init__(dense.field)
        self._dense, self._is_kept = dense, dense._may_be_nonzero

    def of(self, rows: Sequence[Row[E]], columns: int) -> Matrix[E]:
        """Return the matrix of these rows."""
        return self.wrap(rows, len(rows), columns)

    def from_dense(self, a: Matrix[E]) -> Matrix[E]:
        """Return a matrix in this kernel, without visiting its zeros."""
        return self.sparse(*a.shape, kernel_of(a)._listed(a))

    def to_dense(self, a: Matrix[E]) -> Matrix[E]:
        """Return a matrix in the dense kernel."""
        return self._dense.sparse(*a.shape, self._listed(a))

    def _listed(self, a: Matrix[E]) -> list[tuple[int, int, E]]:
        return [(i, j, e) for i, row in enumerate(self.storage(a)) for j, e in row.items()]

    def storage(self, a: Matrix[E]) -> Sequence[Row[E]]:
        return super().storage(a if kernel_of(a) is self else self.from_dense(a))

    def from_rows(self, rows: Sequence[Sequence[E]], columns: int) -> Matrix[E]:
        return self.of([{j: e for j, e in enumerate(row) if self._is_kept(e)} for row in rows], columns)

    def rows(self, a: Matrix[E]) -> list[list[E]]:
        return [[row.get(j, self.zero) for j in range(a.shape[1])] for row in self.storage(a)]

    def sparse(self, rows: int, columns: int, entries: Sequence[tuple[int, int, E]]) -> Matrix[E]:
        stored: list[Row[E]] = [{} for _ in range(rows)]
        for i, j, e in entries:
            if self._is_kept(e):
                stored[i][j] = e
        return self.of(stored, columns)

    def transpose(self, a: Matrix[E]) -> Matrix[E]:
        columns: list[Row[E]] = [{} for _ in range(a.shape[1])]
        for i, row in enumerate(self.storage(a)):
            for j, e in row.items():
                columns[j][i] = e
        return self.of(columns, a.shape[0])

    def take_rows(self, a: Matrix[E], indices: Sequence[int]) -> Matrix[E]:
        rows = self.storage(a)
        return self.of([rows[i] for i in indices], a.shape[1])

    def stack(self, parts: Sequence[Matrix[E]]) -> Matrix[E]:
        return self.of([row for part in parts for row in self.storage(part)], parts[0].shape[1])

    def scatter(self, a: Matrix[E], indices: Sequence[int], columns: int) -> Matrix[E]:
        return self.of([{indices[j]: e for j, e in row.items()} for row in self.storage(a)], columns)

    def is_zero(self, a: Matrix[E]) -> bool:
        return all(e == self.zero for row in self.storage(a) for e in row.values())

    def equal(self, a: Matrix[E], b: Matrix[E]) -> bool:
        return list(self.storage(a)) == list(self.storage(b))

    def add_multiple(self, total: Row[E], row: Row[E], c: E) -> None:
        """Add a row times a c that is not zero, in place."""
        add, mul = self.field.add, self.field.mul
        for j, e in row.items():
            if j not in total:
                total[j] = mul(c, e)
            elif self._is_kept(value := add(total[j], mul(c, e))):
                total[j] = value
            else:
                del total[j]

    def add_scaled(self, a: Matrix[E], b: Matrix[E], c: E) -> Matrix[E]:
        totals = [dict(row) for row in self.storage(a)]
        if self._is_kept(c):
            for total, row in zip(totals, self.storage(b), strict=True):
                self.add_multiple(total, row, c)
        return self.of(totals, a.shape[1])

    def mul(self, a: Matrix[E], b: Matrix[E]) -> Matrix[E]:
        right = self.storage(b)
        totals: list[Row[E]] = [{} for _ in range(a.shape[0])]
        for total, row in zip(totals, self.storage(a), strict=True):
            for k, c in row.items():
                self.add_multiple(total, right[k], c)
        return self.of(totals, b.shape[1])

    def primitive(self, a: Matrix[E], length: int) -> Matrix[E]:
        rows, scaled = self.storage(a), []
        for at in range(0, len(rows), length):
            run = [sorted(row.items()) for row in rows[at : at + length]]
            flat = [e for row in run for _, e in row]
            values = iter(self._dense.primitive(self._dense.from_rows([flat], len(flat)), 1)[0] if flat else ())
            scaled += [{j: next(values) for j, _ in row} for row in run]
        return self.of(scaled, a.shape[1])

    def left_kernel(self, a: Matrix[E]) -> tuple[Matrix[E], list[int]]:
        relations = Elimination(self).relations(a)
        return self.of(list(relations.values()), a.shape[0]), list(relations)

    def independent_rows(self, a: Matrix[E]) -> Sequence[int]:
        elimination = Elimination(self)
        return [i for i, row in enumerate(self.storage(a)) if elimination.add(row, {}) is None]


class Elimination(Generic[E]):
    """Independent sparse rows, each with a record that undergoes the same row operations.

    A row's pivot is its last entry. In a lower triangular matrix, only the dependent rows are then reduced at all.
    """

    def __init__(self, kernel: SparseKernel[E]) -> None:
        self._kernel = kernel
        #: For each pivot's column: -1 over the pivot, the rest of the row, and its record.
        self._reduced: dict[int, tuple[E, Row[E], Row[E]]] = {}

    def add(self, given: Row[E], record: Row[E]) -> Row[E] | None:
        """Keep a row that is independent, and return None. Otherwise reduce it to zero, and return its record."""
        kernel, field, row = self._kernel, self._kernel.field, dict(given)
        falling = [-j for j in row]
        heapify(falling)
        while row:
            last = -heappop(falling)
            if last not in row:
                continue
            if last not in self._reduced:
                self._reduced[last] = field.neg(field.inv(row.pop(last))), row, record
                return None
            scale, other, other_record = self._reduced[last]
            for j in other.keys() - row.keys():
                heappush(falling, -j)
            c = field.mul(row.pop(last), scale)
            kernel.add_multiple(row, other, c)
            kernel.add_multiple(record, other_record, c)
        return record

    def relations(self, a: Matrix[E]) -> dict[int, Row[E]]:
        """Add a matrix's rows. Return, for each dependent one, its relation with the independent ones above it."""
        found = {}
        for i, row in enumerate(self._kernel.storage(a)):
            if (relation := self.add(row, {i: self._kernel.one})) is not None:
                found[i] = relation
            report("Eliminating", i, a.shape[0])
        return found


def sparse_kernel_for(a: Matrix[E]) -> SparseKernel[E] | None:
    """Return a sparse kernel if a square matrix has a triangular form of many small blocks, and suits it.

    Numbers suit it if there are few. Rational functions always do, since a dense product clears their denominators.
    """
    is_numbers = conditions_of(a.field) is None
    if not has_telling_zeros(a) or (is_numbers and mean_row_entries(a) > _ROW_ENTRIES):
        return None
    blocks = Pattern(a).blocks()
    if not is_scattered(blocks) or (is_numbers and _fills_with_short_entries(a, blocks)):
        return None
    return SparseKernel(kernel_of(a))


def _fills_with_short_entries(a: Matrix[E], blocks: Sequence[list[int]]) -> bool:
    """P is dense on each block. Where A has only signs, as a permutation does, dense storage holds that cheaply."""
    kernel, n = kernel_of(a), a.shape[0]
    is_filled = n > _FILLED_SIZE and _FILLED_SHARE * sum(len(block) ** 2 for block in blocks) > n * n
    return is_filled and all(e in (kernel.one, kernel.minus_one) for _, _, e in kernel._listed(a))
