"""Large matrices over GF(2^k) for k above 64, as words of bits indexed by row, column and word."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import TYPE_CHECKING

import numpy as np

from fieldjordan.core.kernel import row_mask
from fieldjordan.core.progress import report
from fieldjordan_domains.finite.arithmetic import require_number
from fieldjordan_domains.finite.arrays import Array, FiniteMatrix, RowArrayKernel, index_array
from fieldjordan_domains.finite.binary.int_polys import IntPolyKernel
from fieldjordan_domains.finite.compiling import chunks
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.extension import carryless

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF


class BinaryWordKernel(RowArrayKernel):
    """The kernel on carry-less products of words."""

    leaf_rows = 8

    def __init__(self, field: GF) -> None:
        super().__init__(field)
        self._k, self._words = field.degree, (field.degree + 63) // 64
        modulus, mask = row_mask(map(int, field.modulus.coefficients)), field.order - 1
        reciprocal = IntPolyKernel(field.modulus.field).divmod(field.order**2, modulus)[0]
        self._reducer = self._array([modulus & mask, reciprocal & mask, mask])

    def _array(self, numbers: Sequence[int]) -> Array:
        data = b"".join([number.to_bytes(8 * self._words, "little") for number in numbers])
        return np.frombuffer(data, "<u8").astype(np.uint64).reshape(len(numbers), self._words)

    def _of(self, words: Array) -> FiniteMatrix:
        return self.wrap(np.ascontiguousarray(words), *words.shape[:2])

    def _element(self, words: Array) -> FiniteElement:
        number = int.from_bytes(words.astype("<u8").tobytes(), "little")
        return self.field.element(number) if number else self.zero

    def _zeros(self, rows: int, columns: int) -> Array:
        return np.zeros((rows, columns, self._words), np.uint64)

    def from_ints(self, rows: Sequence[Sequence[int]], columns: int) -> FiniteMatrix:
        numbers = [number for row in rows for number in row]
        for extreme in (min, max):
            require_number(extreme(numbers, default=0), 2, self._k)
        return self._of(self._array(list(map(abs, numbers))).reshape(len(rows), columns, self._words))

    def from_rows(self, rows: Sequence[Sequence[FiniteElement]], columns: int) -> FiniteMatrix:
        return self.from_ints([[int(e) if e else 0 for e in row] for row in rows], columns)

    def rows(self, a: FiniteMatrix) -> list[list[FiniteElement]]:
        return [list(map(self._element, row)) for row in self.storage(a)]

    def entry(self, a: FiniteMatrix, i: int, j: int) -> FiniteElement:
        return self._element(self.storage(a)[i, j])

    def digit_planes(self, a: FiniteMatrix) -> list[Array]:
        bits = np.unpackbits(self.storage(a).astype("<u8").view(np.uint8), axis=2, count=self._k, bitorder="little")
        return list(np.ascontiguousarray(bits.transpose(2, 0, 1)))

    def sparse(self, rows: int, columns: int, entries: Sequence[tuple[int, int, FiniteElement]]) -> FiniteMatrix:
        words = self._zeros(rows, columns)
        if entries:
            down, across, values = zip(*entries, strict=True)
            words[down, across] = self._array([1 if e is self.one else int(e) for e in values])
        return self._of(words)

    def random(self, rows: int, columns: int, rng: Random) -> FiniteMatrix:
        return self.from_ints([[rng.getrandbits(self._k) for _ in range(columns)] for _ in range(rows)], columns)

    def transpose(self, a: FiniteMatrix) -> FiniteMatrix:
        return self._of(self.storage(a).swapaxes(0, 1))

    def take_columns(self, a: FiniteMatrix, indices: Sequence[int]) -> FiniteMatrix:
        return self._of(self.storage(a)[:, index_array(indices)])

    def add(self, a: FiniteMatrix, b: FiniteMatrix) -> FiniteMatrix:
        return self._of(self.storage(a) ^ self.storage(b))

    sub = add

    def add_scaled(self, a: FiniteMatrix, b: FiniteMatrix, c: FiniteElement) -> FiniteMatrix:
        total, flat = self.storage(a).copy(), (1, -1, self._words)
        if total.size:
            self._add_product(total.reshape(flat), self._array([int(c)])[np.newaxis], self.storage(b).reshape(flat))
        return self._of(total)

    def _add_product(self, total: Array, a: Array, b: Array) -> None:
        for start, stop in chunks(0, len(a), b.size * self._words):
            carryless.add_product(total[start:stop], a[start:stop], b, self._k, self._reducer)

    def mul(self, a: FiniteMatrix, b: FiniteMatrix) -> FiniteMatrix:
        total = self._zeros(a.shape[0], b.shape[1])
        self._add_product(total, self.storage(a), self.storage(b))
        return self._of(total)

    def krylov(self, vectors: FiniteMatrix, b: FiniteMatrix, depth: int) -> FiniteMatrix:
        count, n = vectors.shape
        rows = np.zeros((count, depth, n, self._words), np.uint64)
        rows[:, 0] = self.storage(vectors)
        for done, chain in enumerate(rows):
            self._add_product(chain[1:], chain[:-1], self.storage(b))
            report("Krylov vectors", done, count)
        return self._of(rows.reshape(count * depth, n, self._words))

    def sweep_in_place(self, rows: Array, free: Array, pivots: Array) -> None:
        for i, row in enumerate(rows):
            candidates = np.flatnonzero(free & row.any(axis=1))
            if not len(candidates):
                continue
            pivots[i] = pivot = candidates[0]
            scale = self._array([int(1 / self._element(row[pivot]))])
            row[pivot], free[pivot] = self._array([1])[0], False
            scaled = self._zeros(1, len(row))
            self._add_product(scaled, scale[np.newaxis], row[np.newaxis])
            factors = np.ascontiguousarray(rows[:, [pivot]])
            rows[:, pivot] = 0
            self._add_product(rows, factors, scaled)
            rows[i] = scaled[0]
