"""Large matrices over GF(p^k), as arrays of the elements' numbers."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from fieldjordan.core.progress import report
from fieldjordan_domains.finite.arithmetic import require_number
from fieldjordan_domains.finite.arrays import Array, FiniteMatrix, aligned_zeros
from fieldjordan_domains.finite.compiling import chunks
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.extension import leaf, products
from fieldjordan_domains.finite.extension.logarithms import logarithm_tables
from fieldjordan_domains.finite.numbered import NumberArrayKernel

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

_PADDING = 64


class ExtensionKernel(NumberArrayKernel):
    """The kernel for an order of at most `tabulated`, and in characteristic 2 for any order that fits a word."""

    leaf_rows = 16

    def __init__(self, field: GF, tabulated: int) -> None:
        super().__init__(field)
        p, k = field.characteristic, field.degree
        self._tables = logarithm_tables(field) if field.order <= tabulated else None
        self._top_power = int(field.element(p) ** k)
        if p > 2:
            lane = np.min_scalar_type(p * (p - 1))
            self._digits = (np.arange(field.order) // p ** np.arange(k)[:, np.newaxis] % p).astype(lane)
            self._negated_digits = (p - self._digits) % p

    def from_array(self, array: Array) -> FiniteMatrix:
        low, high = (int(array.min()), int(array.max())) if array.size else (0, 0)
        for number in (low, high):
            require_number(number, self.field.characteristic, self.field.degree)
        if low < 0:
            array = np.where(array < 0, array.astype(np.int64) + self.field.characteristic, array)
        return self.from_numbers(array.astype(self.dtype, order="C"))

    def _times(self, b: Array, subtract: bool) -> Callable[[Array, Array], None]:
        """Return the loop that adds a b to a total, or subtracts it."""
        p, k = self.field.characteristic, self.field.degree
        padded = aligned_zeros((len(b), -(-b.shape[1] // _PADDING) * _PADDING), self.dtype)
        padded[:, : b.shape[1]] = b
        if p == 2:
            modulus = self.dtype.type((self._top_power | 1 << k) & np.iinfo(self.dtype).max)
            return partial(products.add_binary_product, b=padded, k=k, modulus=modulus)
        planes = aligned_zeros((len(b), k, padded.shape[1]), self._digits.dtype)
        products.spread_digits(padded, planes, p)
        return partial(
            products.add_odd_product,
            b=planes.reshape(len(b), -1),
            digits=self._negated_digits if subtract else self._digits,
            reduction=self._digits[:, self._top_power].copy(),
            p=p,
        )

    def add_product(self, total: Array, a: Array, b: Array, subtract: bool) -> None:
        if b.size:
            add = self._times(b, subtract)
            for start, stop in chunks(0, len(a), b.size * self.dtype.itemsize):
                add(total[start:stop], a[start:stop])

    def add_scaled(self, a: FiniteMatrix, b: FiniteMatrix, c: FiniteElement) -> FiniteMatrix:
        total = self.to_array(a)
        self.add_product(total.reshape(1, -1), np.array([[int(c)]], self.dtype), self.storage(b).reshape(1, -1), False)
        return self.from_numbers(total)

    def krylov(self, vectors: FiniteMatrix, b: FiniteMatrix, depth: int) -> FiniteMatrix:
        count, n = vectors.shape
        if not n:
            return self.zeros(count * depth, 0)
        rows, add = np.zeros((count, depth, n), self.dtype), self._times(self.storage(b), False)
        rows[:, 0] = self.storage(vectors)
        for chain in rows:
            for start, stop in chunks(1, depth, n * n * self.dtype.itemsize):
                add(chain[start:stop], chain[start - 1 : stop - 1])
                report("Krylov vectors", stop, depth)
        return self.from_numbers(rows.reshape(count * depth, n))

    def sweep_in_place(self, rows: Array, free: Array, pivots: Array) -> None:
        if self._tables is not None:
            leaf.sweep(rows, free, pivots, *self._tables)
            return
        for i, row in enumerate(rows):
            candidates = np.flatnonzero(free & (row != 0))
            if len(candidates):
                pivots[i] = pivot = candidates[0]
                scale = np.array([[int(1 / self.field.element(int(row[pivot])))]], self.dtype)
                row[pivot], free[pivot] = 1, False
                scaled = np.zeros((1, len(row)), self.dtype)
                self.add_product(scaled, scale, row[np.newaxis], False)
                factors = rows[:, [pivot]]
                rows[:, pivot] = 0
                self.add_product(rows, factors, scaled, True)
                rows[i] = scaled[0]
