"""Large matrices over a small GF(p^k), by tables of logarithms."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from fieldjordan.core.progress import report
from fieldjordan_domains.finite.arithmetic import require_number
from fieldjordan_domains.finite.arrays import Array, FiniteMatrix, NumberArrayKernel
from fieldjordan_domains.finite.compiling import chunks
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.extension import loops
from fieldjordan_domains.finite.moduli import digits
from fieldjordan_domains.finite.primitive import primitive_element

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF


def _power_digits(field: GF) -> Array:
    """Return the digits of g^0, ..., g^(q-2) for a primitive g. Each round multiplies all the known ones at once."""
    p, k = field.characteristic, field.degree
    known, step = np.eye(1, k, dtype=np.int64), primitive_element(field)
    while len(known) < field.order - 1:
        times_step = np.array([digits(int(step * field.element(p**i)), p, k) for i in range(k)])
        known, step = np.concatenate([known, known @ times_step % p]), step * step
    return known[: field.order - 1]


class TableKernel(NumberArrayKernel):
    """The kernel on arrays of the elements' numbers."""

    leaf_rows = 16

    def __init__(self, field: GF) -> None:
        super().__init__(field)
        p, k, cycle = field.characteristic, field.degree, field.order - 1
        width = 0 if p == 2 else min(16, 64 // k)
        coefficients = _power_digits(field)
        numbers = coefficients @ p ** np.arange(k)
        spread = coefficients.astype(np.uint64) @ 2 ** ((width or 1) * np.arange(k, dtype=np.uint64))
        # Zero's logarithm is 2 (q - 1), which leads past two cycles of powers into a stretch of zeros.
        self._logarithms = np.full(field.order, 2 * cycle, np.uint32)
        self._logarithms[numbers] = np.arange(cycle)
        powers = np.concatenate([spread, spread, np.zeros(cycle, np.uint64)])
        self._tables = self._logarithms, powers, (np.arange(2**width) % p).astype(np.uint8)
        self._shape = p, k, width
        self._minus = 0 if p == 2 else cycle // 2
        self._modulus = sum(int(c) * p**i for i, c in enumerate(field.modulus.coefficients))

    def from_array(self, array: Array) -> FiniteMatrix:
        low, high = (int(array.min()), int(array.max())) if array.size else (0, 0)
        for number in (low, high):
            require_number(number, self.field.characteristic, self.field.degree)
        if low >= 0:
            return self.from_numbers(array.astype(self.dtype, order="C"))
        signed = array.astype(np.int64)
        return self.sub(self.from_numbers(np.maximum(signed, 0)), self.from_numbers(np.maximum(-signed, 0)))

    def _times(self, b: Array, subtract: bool) -> Callable[[Array, Array], None]:
        """Return the loop that adds a b to a total, or subtracts it."""
        if self.field.characteristic == 2:
            padded = np.zeros((len(b), -(-b.shape[1] // 64) * 64), self.dtype)
            padded[:, : b.shape[1]] = b
            return partial(loops.add_binary_product, b=padded, k=self.field.degree, modulus=self._modulus)
        filled = b != 0
        spans = np.stack([filled.argmax(axis=1), b.shape[1] - filled[:, ::-1].argmax(axis=1)], axis=1)
        turn, logarithms = self._minus if subtract else 0, self._logarithms.take(b)
        return partial(loops.add_product, b=logarithms, spans=spans, turn=turn, tables=self._tables, shape=self._shape)

    def add_product(self, total: Array, a: Array, b: Array, subtract: bool) -> None:
        if not b.size:
            return
        add = self._times(b, subtract)
        for start, stop in chunks(0, len(a), b.size):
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
            for start, stop in chunks(1, depth, n * n):
                add(chain[start:stop], chain[start - 1 : stop - 1])
                report("Krylov vectors", stop, depth)
        return self.from_numbers(rows.reshape(count * depth, n))

    def sweep_in_place(self, rows: Array, free: Array, pivots: Array) -> None:
        loops.sweep(rows, free, pivots, self._minus, self._tables, self._shape)
