"""The compiled loops on rows of GF(2) packed in 64-bit words: bit b of word w is column 64 w + b."""

from typing import Any

import numpy as np
from numba import types

from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.compiling import compiled, compiled_bare, instruction, plain_int
from fieldjordan_domains.finite.vectors import xor_rows

_ONE = np.uint64(1)
#: Rows are added this many at a time, so that each is still in the cache when its next words are needed.
_GATHERED = 64


@instruction
def _lowest_bit(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(types.boolean, False).type(0))

    return types.uint64(types.uint64), generate


@instruction
def _bit_count(typing_context: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.ctpop(arguments[0])

    return types.uint64(types.uint64), generate


@compiled
def transpose(a: Array, result: Array, first: int, end: int) -> None:
    """Fill some words of each row of the transpose. Each is a strip of blocks, whose ever smaller quarters swap."""
    width, words = a.shape[1], a.reshape(a.size)
    strip = np.empty(64 * width, np.uint64)
    for across in range(first, end):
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


@compiled_bare
def add_bits(target: Array, to: int, source: Array, start: int, length: int) -> None:
    """Add `length` bits of a row, from `start` on, to another row from `to` on."""
    while length > 0:
        offset, skipped, word = to & 63, start & 63, start >> 6
        if not offset and length > 128:  # Whole words, but for the last, which may be the source's last.
            count, words, lower, upper = length // 64 - 1, target[to >> 6 :], source[word:], source[word + 1 :]
            for j in range(count):
                words[j] ^= lower[j] >> np.uint64(skipped) | upper[j] << _ONE << np.uint64(63 - skipped)
            count *= 64
        else:
            count = min(length, 64 - offset, 64 - skipped)
            bits = source[word] >> np.uint64(skipped) << np.uint64(64 - count) >> np.uint64(64 - count)
            target[to >> 6] ^= bits << np.uint64(offset)
        to, start, length = to + count, start + count, length - count


@compiled_bare
def copy_runs(target: Array, source: Array, runs: Array, to: int) -> None:
    """Copy runs of columns into zeros, as `rearranging.copy_runs` does."""
    for i in range(len(target)):
        for k in range(len(runs)):
            add_bits(target[i], runs[k, to], source[i], runs[k, 1 - to], runs[k, 2])


@compiled
def chain_shifted(rows: Array, tails: Array, ends: Array, mask: Array, stride: int) -> None:
    """Set each zero row after the first to the one above it times a `Shift`, whose ends are the bits of `mask`."""
    length, offsets, inner = rows.shape[1], np.empty(len(ends) + 1, np.intp), np.empty_like(mask)
    for step in range(1, len(rows)):
        before, after, count = rows[step - 1], rows[step], 0
        for w in range(length):
            inner[w] = before[w] & ~mask[w]
        add_bits(after, stride, inner, plain_int(0), 64 * length - stride)
        for k in range(len(ends)):
            offsets[count] = 8 * length * k
            count += plain_int(before[ends[k] >> 6] >> np.uint64(ends[k] & 63) & _ONE)
        xor_rows(np.intp(after.ctypes.data), np.intp(tails.ctypes.data), offsets, count, length)


@compiled_bare
def chain_transposed(rows: Array, tails: Array, ends: Array, mask: Array, stride: int) -> None:
    """As `chain_shifted`, for the transpose."""
    length = rows.shape[1]
    for step in range(1, len(rows)):
        before, after = rows[step - 1], rows[step]
        add_bits(after, plain_int(0), before, stride, 64 * length - stride)
        for w in range(length):
            after[w] &= ~mask[w]
        for k in range(len(ends)):
            tail, common = tails[k], np.uint64(0)
            for w in range(length):
                common ^= tail[w] & before[w]
            after[ends[k] >> 6] |= (_bit_count(common) & _ONE) << np.uint64(ends[k] & 63)


@compiled
def chain_sparse(rows: Array, starts: Array, places: Array, words: Array) -> None:
    """Set each zero row after the first to the one above it times b, whose nonzero words and places come by rows."""
    for step in range(1, len(rows)):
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
