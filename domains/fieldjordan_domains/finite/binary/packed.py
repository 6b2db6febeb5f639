"""Large matrices over GF(2), with 64 entries in a word.

The loops work on addresses, so every array is C-contiguous, and the spare bits of a row's last word are zero.
"""

from collections.abc import Sequence

import numpy as np

from fieldjordan.core.poly import Poly, poly_storage, wrap_poly
from fieldjordan.core.progress import report
from fieldjordan_domains.finite.arrays import Array, FiniteMatrix, aligned_zeros, index_array, transposed
from fieldjordan_domains.finite.binary import loops
from fieldjordan_domains.finite.compiling import chunks
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.numbered import NumberedKernel

#: Tables for one word of a left factor cost as much as adding this many rows, and each use as much as the second.
_TABLE_COST, _LOOKUP_COST = 2048, 5
#: A word costs about this many times as much in a sparse row as in a dense one.
_SPARSE_COST = 8
_BLOCK_ROWS = 4096


def _words(columns: int) -> int:
    return (columns + 63) // 64


def _pack(bits: Array) -> Array:
    """Pack the lowest bit of each integer, a strip at a time so that a huge array is never copied whole."""
    rows, columns = bits.shape
    packed = np.zeros((rows, 8 * _words(columns)), np.uint8)
    for at in range(0, rows, 512):
        strip = bits[at : at + 512].astype(np.uint8) & np.uint8(1)
        packed[at : at + 512, : (columns + 7) // 8] = np.packbits(strip, axis=1, bitorder="little")
    return packed.view(np.uint64)


def _add_product(total: Array, a: Array, b: Array) -> None:
    if not total.size or not a.size:
        return
    ones = int(np.bitwise_count(a).sum())
    if ones <= a.shape[1] * _TABLE_COST + a.size * _LOOKUP_COST:
        for start, stop in chunks(0, len(a), ones * total.shape[1] // len(a)):
            loops.add_selected(total[start:stop], a[start:stop], b)
        return
    tables = aligned_zeros((8 * 256, loops.TILE), np.uint64)
    for start in range(0, len(a), _BLOCK_ROWS):
        words = transposed(a[start : start + _BLOCK_ROWS])
        for first in range(0, total.shape[1], loops.TILE):
            loops.add_tabulated(total[start : start + _BLOCK_ROWS], words, b, first, tables)


class PackedKernel(NumberedKernel):
    """The kernel on packed words."""

    leaf_rows = 128

    def from_numbers(self, numbers: Array) -> FiniteMatrix:
        return self.wrap(_pack(numbers), *numbers.shape)

    def from_array(self, array: Array) -> FiniteMatrix:
        return self.from_numbers(array)

    def to_array(self, a: FiniteMatrix) -> Array:
        return np.unpackbits(self.storage(a).view(np.uint8), axis=1, count=a.shape[1], bitorder="little")

    def entry(self, a: FiniteMatrix, i: int, j: int) -> FiniteElement:
        return self.one if int(self.storage(a)[i, j // 64]) >> j % 64 & 1 else self.zero

    def from_polys(self, polys: Sequence[Poly[FiniteElement]], columns: int) -> FiniteMatrix:
        data = bytearray().join(poly_storage(p).to_bytes(8 * _words(columns), "little") for p in polys)
        return self.wrap(np.frombuffer(data, np.uint64).reshape(len(polys), _words(columns)), len(polys), columns)

    def to_polys(self, a: FiniteMatrix) -> list[Poly[FiniteElement]]:
        return [wrap_poly(self.field.poly_kernel, int.from_bytes(row.tobytes(), "little")) for row in self.storage(a)]

    def _flipped(self, words: Array, down: Array, across: Array, columns: int) -> FiniteMatrix:
        np.bitwise_xor.at(words, (down, across // 64), np.uint64(1) << (across % 64).astype(np.uint64))
        return self.wrap(words, len(words), columns)

    def sparse(self, rows: int, columns: int, entries: Sequence[tuple[int, int, FiniteElement]]) -> FiniteMatrix:
        places = np.array([(i, j) for i, j, e in entries if e._value], np.intp).reshape(-1, 2)
        return self._flipped(np.zeros((rows, _words(columns)), np.uint64), places[:, 0], places[:, 1], columns)

    def units(self, indices: Sequence[int], columns: int) -> FiniteMatrix:
        words = np.zeros((len(indices), _words(columns)), np.uint64)
        return self._flipped(words, np.arange(len(indices)), index_array(indices), columns)

    def transpose(self, a: FiniteMatrix) -> FiniteMatrix:
        rows, columns = a.shape
        result = np.empty((columns, _words(rows)), np.uint64)
        loops.transpose(self.storage(a), result)
        return self.wrap(result, columns, rows)

    def add_scaled(self, a: FiniteMatrix, b: FiniteMatrix, c: FiniteElement) -> FiniteMatrix:
        return self.wrap(self.storage(a) ^ self.storage(b), *a.shape) if c._value else a

    def add_diagonal(self, a: FiniteMatrix, c: FiniteElement) -> FiniteMatrix:
        places = np.arange(a.shape[0])
        return self._flipped(self.storage(a).copy(), places, places, a.shape[1]) if c._value else a

    def trace(self, a: FiniteMatrix) -> FiniteElement:
        places = np.arange(a.shape[0])
        bits = self.storage(a)[places, places // 64] >> (places % 64).astype(np.uint64) & np.uint64(1)
        return self.field.element(int(bits.sum()))

    def mul(self, a: FiniteMatrix, b: FiniteMatrix) -> FiniteMatrix:
        total = np.zeros((a.shape[0], _words(b.shape[1])), np.uint64)
        _add_product(total, self.storage(a), self.storage(b))
        return self.wrap(total, a.shape[0], b.shape[1])

    def sub_mul(self, c: FiniteMatrix, a: FiniteMatrix, b: FiniteMatrix) -> FiniteMatrix:
        total = self.storage(c).copy()
        _add_product(total, self.storage(a), self.storage(b))
        return self.wrap(total, *c.shape)

    def krylov(self, vectors: FiniteMatrix, b: FiniteMatrix, depth: int) -> FiniteMatrix:
        (count, n), words = vectors.shape, self.storage(b)
        nonzero = int(np.count_nonzero(words))
        sparse = nonzero * _SPARSE_COST < words.size
        if count >= self.leaf_rows and not sparse:
            return super().krylov(vectors, b, depth)
        rows = np.zeros((count, depth, _words(n)), np.uint64)
        rows[:, 0] = self.storage(vectors)
        if sparse:
            down, across = np.nonzero(words)
            starts = np.searchsorted(down, np.arange(n + 1))
            compressed = starts.astype(np.uint64), across.astype(np.uint64), words[down, across]
        for chain in rows:
            for start, stop in chunks(1, depth, (nonzero + n) * _SPARSE_COST if sparse else words.size):
                if sparse:
                    loops.chain_sparse(chain, *compressed, start, stop)
                else:
                    loops.add_selected(chain[start:stop], chain[start - 1 : stop - 1], words)
                report("Krylov vectors", stop, depth)
        return self.wrap(rows.reshape(count * depth, _words(n)), count * depth, n)

    def sweep_in_place(self, rows: Array, free: Array, pivots: Array) -> None:
        loops.sweep(rows, _pack(free[np.newaxis])[0], pivots)
