"""The compiled loops on rows of GF(2) packed in 64-bit words: bit b of word w is column 64 w + b."""

from typing import Any

import numpy as np
from numba import types

from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.compiling import compiled, instruction
from fieldjordan_domains.finite.vectors import xor_rows

_ONE = np.uint64(1)
#: The width, in words, of the tables of the Four Russians: eight of them then fit the second-level cache.
TILE = 32
#: Rows are added this many at a time, so that each is still in the cache when its next words are needed.
_GATHERED = 64


@instruction
def _lowest_bit(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(types.boolean, False).type(0))

    return types.uint64(types.uint64), generate


@compiled
def transpose(a: Array, result: Array) -> None:
    """Transpose block by block, each by swapping ever smaller quarters. A strip of blocks goes at once."""
    width, words = a.shape[1], a.reshape(a.size)
    strip = np.empty(64 * width, np.uint64)
    for across in range(result.shape[1]):
        source = words[64 * width * across : 64 * width * (across + 1)]
        for k in range(len(source)):
            strip[k] = source[k]
        for k in range(len(source), len(strip)):
            strip[np.uint64(k)] = 0
        half, mask = 32, np.uint64(0xFFFFFFFF)
        while half:
            shift, length = np.uint64(half), np.uint64(half * width)
            for i in range(0, 64, 2 * half):
                start = np.uint64(i * width)
                for k in range(start, start + length):
                    upper, lower = strip[k], strip[k + length]
                    change = ((upper >> shift) ^ lower) & mask
                    strip[k], strip[k + length] = upper ^ change << shift, lower ^ change
            half >>= 1
            mask ^= mask << np.uint64(half)
        for j in range(result.shape[0]):
            result[j, across] = strip[np.uint64((j & 63) * width + (j >> 6))]


@compiled
def add_selected(total: Array, a: Array, b: Array) -> None:
    """Add a b to `total`, one row of b for each set bit of a.

    The rows are done in order, so `a` may be `total` shifted by a row: that gives a Krylov chain.
    """
    offsets, length = np.empty(_GATHERED + 64, np.intp), total.shape[1]
    for i in range(a.shape[0]):
        count = 0
        for w in range(a.shape[1]):
            word = a[i, w]
            while word:
                offsets[count] = (64 * w + np.intp(_lowest_bit(word))) * 8 * length
                word &= word - _ONE
                count += 1
            if count >= _GATHERED or w == a.shape[1] - 1:
                xor_rows(np.intp(total.ctypes.data) + 8 * length * i, np.intp(b.ctypes.data), offsets, count, length)
                count = 0


@compiled
def add_tabulated(total: Array, words: Array, b: Array, first: int, tables: Array) -> None:
    """Add a b to one tile of `total`'s columns by the Four Russians. `words` is the transposed array of a's words."""
    length, offsets = total.shape[1], np.empty(8, np.intp)
    width, base = min(TILE, length - first), np.intp(tables.ctypes.data)
    for w in range(words.shape[0]):
        for group in range(8):
            for bit in range(min(8, b.shape[0] - 64 * w - 8 * group)):
                offsets[0] = np.intp(b.ctypes.data) + 8 * ((64 * w + 8 * group + bit) * length + first) - base
                for entry in range(256 * group, 256 * group + (1 << bit)):
                    for j in range(TILE):
                        tables[entry + (1 << bit), j] = 0
                    offsets[1] = 8 * TILE * entry
                    xor_rows(base + 8 * TILE * (entry + (1 << bit)), base, offsets, 2, width)
        for i in range(words.shape[1]):
            word = np.int64(words[w, i])
            if word:
                for group in range(8):
                    offsets[group] = 8 * TILE * (256 * group + (word >> 8 * group & 255))
                xor_rows(np.intp(total.ctypes.data) + 8 * (i * length + first), base, offsets, 8, width)


@compiled
def chain_sparse(rows: Array, starts: Array, places: Array, words: Array, start: int, stop: int) -> None:
    """Set these zero rows each to the row above it times b, whose nonzero `words` and their `places` come by rows."""
    for step in range(start, stop):
        target = rows[step]
        for w in range(rows.shape[1]):
            word = rows[step - 1, w]
            while word:
                i = np.uint64(64 * w) + _lowest_bit(word)
                word &= word - _ONE
                for k in range(starts[i], starts[i + _ONE]):
                    target[places[k]] ^= words[k]


@compiled
def sweep(rows: Array, free: Array, pivots: Array) -> None:
    """Sweep a few rows in place. `free` has the columns that may take a pivot, packed like a row."""
    base, offsets = np.intp(rows.ctypes.data), np.empty(1, np.intp)
    for i in range(rows.shape[0]):
        row, offsets[0] = rows[i], 8 * rows.shape[1] * i
        for w in range(len(row)):
            candidates = row[w] & free[w]
            if candidates:
                place = _lowest_bit(candidates)
                bit = _ONE << place
                for other in range(rows.shape[0]):
                    if other != i and rows[other, w] & bit:
                        xor_rows(base + 8 * len(row) * other, base, offsets, 1, len(row))
                        rows[other, w] |= bit  # It records that this row was added.
                free[w] ^= bit
                pivots[i] = 64 * w + np.int64(place)
                break
