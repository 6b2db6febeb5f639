"""The compiled loops on rows of GF(2) packed in 64-bit words: bit b of word w is column 64 w + b."""

from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.compiling import compiled

_ONE = np.uint64(1)
#: The width, in words, of the tables of the Four Russians: eight of them then fit the second-level cache.
TILE = 32


@intrinsic  # type: ignore[untyped-decorator]
def _lowest_bit(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(types.boolean, False).type(0))

    return types.uint64(types.uint64), generate


@compiled
def transpose(a: Array, result: Array) -> None:
    """Transpose block by block, each by swapping ever smaller quarters. A strip of blocks goes at once."""
    strip = np.empty((64, a.shape[1]), np.uint64)
    for across in range(result.shape[1]):
        for i in range(64):
            for w in range(a.shape[1]):
                strip[i, w] = a[64 * across + i, w] if 64 * across + i < a.shape[0] else np.uint64(0)
        half, mask = 32, np.uint64(0xFFFFFFFF)
        while half:
            shift = np.uint64(half)
            for i in range(64):
                if not i & half:
                    upper, lower = strip[i], strip[i + half]
                    for w in range(len(upper)):
                        change = ((upper[w] >> shift) ^ lower[w]) & mask
                        upper[w] ^= change << shift
                        lower[w] ^= change
            half >>= 1
            mask ^= mask << np.uint64(half)
        for j in range(result.shape[0]):
            result[j, across] = strip[j & 63, j >> 6]


@compiled
def add_selected(total: Array, a: Array, b: Array) -> None:
    """Add a b to `total`, one row of b for each set bit of a."""
    for i in range(a.shape[0]):
        target = total[i]
        for w in range(a.shape[1]):
            word = a[i, w]
            while word:
                row = b[np.uint64(64 * w) + _lowest_bit(word)]
                word &= word - _ONE
                for j in range(len(target)):
                    target[j] ^= row[j]


@compiled
def add_tabulated(total: Array, words: Array, b: Array, first: int, tables: Array) -> None:
    """Add a b to one tile of `total`'s columns by the Four Russians. `words` is the transposed array of a's words."""
    width = min(TILE, total.shape[1] - first)
    for w in range(words.shape[0]):
        for group in range(8):
            for bit in range(min(8, b.shape[0] - 64 * w - 8 * group)):
                row = b[64 * w + 8 * group + bit, first:]
                for entry in range(256 * group, 256 * group + (1 << bit)):
                    source, target = tables[entry], tables[entry + (1 << bit)]
                    for j in range(width):
                        target[j] = source[j] ^ row[j]
        for i in range(words.shape[1]):
            word, target = np.int64(words[w, i]), total[i, first:]
            if word:
                t0, t1 = tables[word & 255], tables[256 + (word >> 8 & 255)]
                t2, t3 = tables[512 + (word >> 16 & 255)], tables[768 + (word >> 24 & 255)]
                t4, t5 = tables[1024 + (word >> 32 & 255)], tables[1280 + (word >> 40 & 255)]
                t6, t7 = tables[1536 + (word >> 48 & 255)], tables[1792 + (word >> 56 & 255)]
                for j in range(width):
                    target[j] ^= t0[j] ^ t1[j] ^ t2[j] ^ t3[j] ^ t4[j] ^ t5[j] ^ t6[j] ^ t7[j]


@compiled
def chain_dense(rows: Array, b: Array, start: int, stop: int) -> None:
    """Set these zero rows each to the row above it times b."""
    for step in range(start, stop):
        add_selected(rows[step : step + 1], rows[step - 1 : step], b)


@compiled
def chain_sparse(rows: Array, starts: Array, places: Array, words: Array, start: int, stop: int) -> None:
    """As `chain_dense`, for a b whose row i has the nonzero `words` at `places`, from `starts[i]` to the next."""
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
    for i in range(rows.shape[0]):
        row = rows[i]
        for w in range(len(row)):
            candidates = row[w] & free[w]
            if candidates:
                place = _lowest_bit(candidates)
                bit = _ONE << place
                for other in range(rows.shape[0]):
                    target = rows[other]
                    if other != i and target[w] & bit:
                        for j in range(len(row)):
                            target[j] ^= row[j]
                        target[w] |= bit  # It records that this row was added.
                free[w] ^= bit
                pivots[i] = 64 * w + np.int64(place)
                break
