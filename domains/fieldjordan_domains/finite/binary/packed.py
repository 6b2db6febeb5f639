"""Large matrices over GF(2), with 64 entries in a word.

The loops work on addresses, so every array is C-contiguous, and the spare bits of a row's last word are zero.
"""

from collections.abc import Sequence

import numpy as np

from fieldjordan.core.cores import share, stretches
from fieldjordan.core.poly import Poly, poly_storage, wrap_poly
from fieldjordan.core.stepping import Shift, Stepper
from fieldjordan_domains.finite import crossovers
from fieldjordan_domains.finite.arrays import Array, FiniteMatrix, index_array
from fieldjordan_domains.finite.binary import loops
from fieldjordan_domains.finite.binary.chains import SPARSE_COST, BitStepper
from fieldjordan_domains.finite.binary.maps import BitPanels
from fieldjordan_domains.finite.compiling import chunks
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.numbered import NumberedKernel
from fieldjordan_domains.finite.rearranging import runs_of

#: Laying out a row of the right factor costs as much as adding the first number of rows, and a word of the left
#: factor as much as the second.
_LAYOUT_COST, _WORD_COST = 48, 4
#: Transposing so many words is worth a thread.
_SHARED_WORDS = 2**18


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
    if ones > len(b) * _LAYOUT_COST + a.size * _WORD_COST:
        BitPanels(b).add_product(total, a)
        return
    parts = [slice(*part) for part in chunks(0, len(a), 64 * ones * total.shape[1] // len(a))]
    share(lambda rows: loops.add_selected(total[rows], a[rows], b), parts)


class PackedKernel(NumberedKernel):
    """The kernel on packed words."""

    leaf_rows = 128
    _berlekamp_degree = 400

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
        if result.size <= _SHARED_WORDS:
            loops.transpose(self.storage(a), result, 0, _words(rows))
        else:
            parts = stretches(_words(rows), _SHARED_WORDS // columns)
            share(lambda words: loops.transpose(self.storage(a), result, words.start, words.stop), parts)
        return self.wrap(result, columns, rows)

    def mask(self, indices: Sequence[int], columns: int) -> Array:
        """Return the words of the row that is 1 at these places."""
        flags = np.zeros((1, columns), np.uint8)
        flags[0, index_array(indices)] = 1
        words: Array = _pack(flags)[0]
        return words

    def _copied(self, a: FiniteMatrix, runs: Array, to: int, columns: int) -> FiniteMatrix:
        words = np.zeros((a.shape[0], _words(columns)), np.uint64)
        loops.copy_runs(words, self.storage(a), runs, to)
        return self.wrap(words, a.shape[0], columns)

    def take_columns(self, a: FiniteMatrix, indices: Sequence[int]) -> FiniteMatrix:
        runs = runs_of(indices)
        if len(runs) * crossovers.RUNS_OVER_TRANSPOSE > a.shape[1] + len(indices):
            return super().take_columns(a, indices)
        return self._copied(a, runs, 0, len(indices))

    def scatter(self, a: FiniteMatrix, indices: Sequence[int], columns: int) -> FiniteMatrix:
        runs = runs_of(indices)
        if len(runs) * crossovers.RUNS_OVER_TRANSPOSE > a.shape[1] + columns:
            return super().scatter(a, indices, columns)
        return self._copied(a, runs, 1, columns)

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

    def stepper(self, shift: Shift[FiniteElement]) -> Stepper[FiniteElement]:
        return BitStepper(self, shift)

    def krylov_block(self, b: FiniteMatrix) -> int | None:
        words = self.storage(b)
        if len(words) >= crossovers.BINARY_SEQUENCES_OVER_CHAINS and np.count_nonzero(words) * SPARSE_COST < words.size:
            return 1
        return crossovers.BINARY_BLOCK_ROWS if len(words) >= crossovers.BINARY_BLOCKS_OVER_CHAINS else None

    def sweep_in_place(self, rows: Array, free: Array, pivots: Array) -> None:
        loops.sweep(rows, _pack(free[np.newaxis])[0], pivots)
