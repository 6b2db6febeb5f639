"""Large matrices over a GF(p^k) of small p and large order, as arrays of digits indexed by row, column and power."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import TYPE_CHECKING

import numpy as np

from fieldjordan_domains.finite import blas
from fieldjordan_domains.finite.arrays import Array, FiniteMatrix, uniform_numbers
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.places import PlaceArrayKernel

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

#: The floats that one step of a product may hold, which also keeps a step short enough for Ctrl-C.
_STEP_FLOATS = 2**21


class DigitKernel(PlaceArrayKernel):
    """The kernel for k p^2 <= 2^32, where the sums in a product of any size that fits in memory are exact."""

    def __init__(self, field: GF) -> None:
        super().__init__(field, field.degree, np.min_scalar_type(field.characteristic - 1))
        self._p, self._k = field.characteristic, field.degree
        powers = [self.one]
        while len(powers) < 2 * self._k - 1:
            powers.append(powers[-1] * field.element(self._p))
        self._reduction = self._places(powers).astype(np.float64)

    def _places(self, elements: Sequence[FiniteElement]) -> Array:
        known = {id(e): e for e in elements}
        digits = {key: np.array(list(map(int, e._value.to_list())), self._dtype) for key, e in known.items()}
        return np.array([digits[id(e)] for e in elements], self._dtype).reshape(len(elements), self._k)

    def _element(self, places: Array) -> FiniteElement:
        return self.field._wrap(self.field._arithmetic.context(places.tolist())) if places.any() else self.zero

    def digit_planes(self, a: FiniteMatrix) -> list[Array]:
        return list(np.ascontiguousarray(self.storage(a).transpose(2, 0, 1)))

    def random(self, rows: int, columns: int, rng: Random) -> FiniteMatrix:
        return self._of(uniform_numbers(self._p, rows * columns * self._k, rng).reshape(rows, columns, self._k))

    def add(self, a: FiniteMatrix, b: FiniteMatrix) -> FiniteMatrix:
        return self._of((self.storage(a).astype(np.int32) + self.storage(b)) % self._p)

    def sub(self, a: FiniteMatrix, b: FiniteMatrix) -> FiniteMatrix:
        return self._of((self.storage(a).astype(np.int32) - self.storage(b)) % self._p)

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
