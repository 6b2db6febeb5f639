"""Large matrices over a GF(p^k) of small p and large order, as arrays of digits indexed by row, column and power."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import TYPE_CHECKING

import numpy as np

from fieldjordan_domains.finite import blas
from fieldjordan_domains.finite.arrays import Array, FiniteMatrix, RowArrayKernel, index_array, uniform_numbers
from fieldjordan_domains.finite.element import FiniteElement

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

#: The floats that one step of a product may hold, which also keeps a step short enough for Ctrl-C.
_STEP_FLOATS = 2**21


class DigitKernel(RowArrayKernel):
    """The kernel for k p^2 <= 2^32, where the sums in a product of any size that fits in memory are exact."""

    leaf_rows = 1

    def __init__(self, field: GF) -> None:
        super().__init__(field)
        self._p, self._k = field.characteristic, field.degree
        self._dtype = np.min_scalar_type(self._p - 1)
        powers = [self.one]
        while len(powers) < 2 * self._k - 1:
            powers.append(powers[-1] * field.element(self._p))
        self._reduction = self._digits(powers).astype(np.float64)

    def _digits(self, elements: Sequence[FiniteElement]) -> Array:
        known = {id(e): e for e in elements}
        digits = {key: np.array(list(map(int, e._value.to_list())), self._dtype) for key, e in known.items()}
        return np.array([digits[id(e)] for e in elements], self._dtype).reshape(len(elements), self._k)

    def _of(self, digits: Array) -> FiniteMatrix:
        return self.wrap(np.ascontiguousarray(digits, self._dtype), *digits.shape[:2])

    def _element(self, digits: Array) -> FiniteElement:
        return self.field.wrap(self.field.arithmetic.context(digits.tolist())) if digits.any() else self.zero

    def from_rows(self, rows: Sequence[Sequence[FiniteElement]], columns: int) -> FiniteMatrix:
        return self._of(self._digits([e for row in rows for e in row]).reshape(len(rows), columns, self._k))

    def rows(self, a: FiniteMatrix) -> list[list[FiniteElement]]:
        return [list(map(self._element, row)) for row in self.storage(a)]

    def digit_planes(self, a: FiniteMatrix) -> list[Array]:
        return list(np.ascontiguousarray(self.storage(a).transpose(2, 0, 1)))

    def entry(self, a: FiniteMatrix, i: int, j: int) -> FiniteElement:
        return self._element(self.storage(a)[i, j])

    def sparse(self, rows: int, columns: int, entries: Sequence[tuple[int, int, FiniteElement]]) -> FiniteMatrix:
        digits = np.zeros((rows, columns, self._k), self._dtype)
        if entries:
            down, across, values = zip(*entries, strict=True)
            digits[down, across] = self._digits(values)
        return self._of(digits)

    def random(self, rows: int, columns: int, rng: Random) -> FiniteMatrix:
        return self._of(uniform_numbers(self._p, rows * columns * self._k, rng).reshape(rows, columns, self._k))

    def transpose(self, a: FiniteMatrix) -> FiniteMatrix:
        return self._of(self.storage(a).swapaxes(0, 1))

    def take_columns(self, a: FiniteMatrix, indices: Sequence[int]) -> FiniteMatrix:
        return self._of(self.storage(a)[:, index_array(indices)])

    def add(self, a: FiniteMatrix, b: FiniteMatrix) -> FiniteMatrix:
        return self._of((self.storage(a).astype(np.int32) + self.storage(b)) % self._p)

    def sub(self, a: FiniteMatrix, b: FiniteMatrix) -> FiniteMatrix:
        return self._of((self.storage(a).astype(np.int32) - self.storage(b)) % self._p)

    def add_scaled(self, a: FiniteMatrix, b: FiniteMatrix, c: FiniteElement) -> FiniteMatrix:
        return self.add(a, self._of(self._scaled(self.storage(b), c)))

    def add_diagonal(self, a: FiniteMatrix, c: FiniteElement) -> FiniteMatrix:
        return self.add(a, self.sparse(*a.shape, [(i, i, c) for i in range(a.shape[0])]))

    def _scaled(self, digits: Array, c: FiniteElement) -> Array:
        k = self._k
        return self._product(digits.reshape(-1, 1, k), self._digits([c]).reshape(1, 1, k)).reshape(digits.shape)

    def mul(self, a: FiniteMatrix, b: FiniteMatrix) -> FiniteMatrix:
        return self._of(self._product(self.storage(a), self.storage(b)))

    def _product(self, a: Array, b: Array) -> Array:
        """Multiply the entries as polynomials, a's shifted digits against b's in one product of floats, then reduce."""
        (rows, inner, k), columns, p = a.shape, b.shape[1], self._p
        if rows > columns:  # The left factor is the one that is spread out.
            return self._product(b.swapaxes(0, 1), a.swapaxes(0, 1)).swapaxes(0, 1)
        kind = np.float32 if inner * k * p * p <= 2**24 else np.float64
        right = b.transpose(0, 2, 1)[:, ::-1].astype(kind, order="C").reshape(inner * k, columns)
        padded = np.zeros((rows, inner, 3 * k - 2), kind)
        padded[:, :, k - 1 : 2 * k - 1] = a
        shifted = np.lib.stride_tricks.sliding_window_view(padded, k, axis=2).swapaxes(1, 2)
        result, step = np.empty((rows, columns, k), self._dtype), max(1, _STEP_FLOATS // max(1, 2 * inner * k * k))
        for at in range(0, rows, step):
            count = min(step, rows - at)
            sums = blas.product(shifted[at : at + count].reshape(count * (2 * k - 1), inner * k), right)
            digits = self._residues(sums).reshape(count, 2 * k - 1, columns).swapaxes(1, 2).reshape(-1, 2 * k - 1)
            result[at : at + count] = self._residues(blas.product(digits, self._reduction)).reshape(count, columns, k)
        return result

    def _residues(self, sums: Array) -> Array:
        whole = sums.astype(np.int64)
        return (whole - whole // self._p * self._p).astype(np.float64)  # NumPy vectorises this, but not %.

    def sweep_in_place(self, rows: Array, free: Array, pivots: Array) -> None:
        for row in rows:
            for pivot in np.flatnonzero(free & row.any(axis=1))[:1]:
                scale = 1 / self._element(row[pivot])
                row[pivot], pivots[0] = self._digits([self.one])[0], pivot
                row[:] = self._scaled(row, scale)
