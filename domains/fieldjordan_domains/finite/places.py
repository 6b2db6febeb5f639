"""Kernels whose entries are too long for a word, and are stored as arrays indexed by row, column and place."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from fieldjordan_domains.finite.arrays import Array, FiniteMatrix, RowArrayKernel, index_array
from fieldjordan_domains.finite.element import FiniteElement

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF


class PlaceArrayKernel(RowArrayKernel):
    """The work that does not depend on what a place means. Zero is zero at every place."""

    leaf_rows = 1

    def __init__(self, field: GF, length: int, dtype: Any) -> None:
        super().__init__(field)
        self._length, self._dtype = length, dtype

    @abstractmethod
    def _places(self, elements: Sequence[FiniteElement]) -> Array:
        """Return one row of places for each element."""

    @abstractmethod
    def _element(self, places: Array) -> FiniteElement: ...

    @abstractmethod
    def _product(self, a: Array, b: Array) -> Array: ...

    def _of(self, places: Array) -> FiniteMatrix:
        return self.wrap(np.ascontiguousarray(places, self._dtype), *places.shape[:2])

    def from_rows(self, rows: Sequence[Sequence[FiniteElement]], columns: int) -> FiniteMatrix:
        return self._of(self._places([e for row in rows for e in row]).reshape(len(rows), columns, self._length))

    def rows(self, a: FiniteMatrix) -> list[list[FiniteElement]]:
        return [list(map(self._element, row)) for row in self.storage(a)]

    def entry(self, a: FiniteMatrix, i: int, j: int) -> FiniteElement:
        return self._element(self.storage(a)[i, j])

    def sparse(self, rows: int, columns: int, entries: Sequence[tuple[int, int, FiniteElement]]) -> FiniteMatrix:
        places = np.zeros((rows, columns, self._length), self._dtype)
        if entries:
            down, across, values = zip(*entries, strict=True)
            places[down, across] = self._places(values)
        return self._of(places)

    def transpose(self, a: FiniteMatrix) -> FiniteMatrix:
        return self._of(self.storage(a).swapaxes(0, 1))

    def take_columns(self, a: FiniteMatrix, indices: Sequence[int]) -> FiniteMatrix:
        return self._of(self.storage(a)[:, index_array(indices)])

    def add_scaled(self, a: FiniteMatrix, b: FiniteMatrix, c: FiniteElement) -> FiniteMatrix:
        return self.add(a, self._of(self._scaled(self.storage(b), c)))

    def add_diagonal(self, a: FiniteMatrix, c: FiniteElement) -> FiniteMatrix:
        return self.add(a, self.sparse(*a.shape, [(i, i, c) for i in range(a.shape[0])]))

    def _scaled(self, places: Array, c: FiniteElement) -> Array:
        column, factor = places.reshape(-1, 1, self._length), self._places([c]).reshape(1, 1, self._length)
        return self._product(column, factor).reshape(places.shape)

    def mul(self, a: FiniteMatrix, b: FiniteMatrix) -> FiniteMatrix:
        return self._of(self._product(self.storage(a), self.storage(b)))

    def eliminate(self, a: FiniteMatrix, basis: FiniteMatrix, pivots: Sequence[int]) -> FiniteMatrix:
        cleared = self.storage(a).copy()
        cleared[:, index_array(pivots)] = 0
        return self.sub_mul(self._of(cleared), self.take_columns(a, pivots), basis)

    def sweep_in_place(self, rows: Array, free: Array, pivots: Array) -> None:
        for i, row in enumerate(rows):
            candidates = np.flatnonzero(free & row.any(axis=1))
            if not len(candidates):
                continue
            pivot = pivots[i] = candidates[0]
            scale = 1 / self._element(row[pivot])
            row[pivot], free[pivot] = self._places([self.one])[0], False
            row[:] = self._scaled(row, scale)
            others = [k for k in np.flatnonzero(rows[:, pivot].any(axis=1)) if k != i]
            if others:
                rows[others] = self.storage(self.eliminate(self._of(rows[others]), self._of(row[None]), [pivot]))
