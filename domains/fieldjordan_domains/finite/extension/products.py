"""The compiled products over GF(p^k), by Horner's rule on the digits of the left factor's entries.

Nearly all the work is then adding whole rows of the right factor, which are padded to a multiple of 64 entries. The
rows of a product are done in order, so the left factor may be the result shifted by a row: that gives a Krylov chain.
"""

from typing import Any

import numpy as np

from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.compiling import compiled
from fieldjordan_domains.finite.vectors import add_rows, xor_rows


@compiled
def _find_nonzero(row: Array, places: Array) -> Any:
    count = np.uint64(0)
    for at in range(len(row)):
        places[count] = at
        count += np.uint64(row[at] != 0)
    return count


@compiled
def add_binary_product(total: Array, a: Array, b: Array, k: int, modulus: Any) -> None:
    """Add a b to `total` in GF(2^k), where b has the elements' numbers, and `modulus` is cut to their type."""
    sums, size = np.empty(b.shape[1], total.dtype), b.shape[1] * b.itemsize
    nonzero, offsets = np.empty(a.shape[1] + 1, np.uint64), np.empty(a.shape[1] + 1, np.intp)
    top, reduction = total.dtype.type(np.uint64(1) << np.uint64(k - 1)), total.dtype.type(modulus)
    for i in range(total.shape[0]):
        row, target, terms = a[i], total[i], _find_nonzero(a[i], nonzero)
        sums[:] = 0
        for bit in range(k - 1, -1, -1):
            for j in range(len(sums)):
                sums[j] = sums[j] + sums[j] ^ (reduction if sums[j] & top else total.dtype.type(0))
            count = np.uint64(0)
            for term in range(terms):
                offsets[count] = np.intp(nonzero[term]) * size
                count += np.uint64(row[nonzero[term]] >> np.uint64(bit) & np.uint64(1))
            xor_rows(np.intp(sums.ctypes.data), np.intp(b.ctypes.data), offsets, np.intp(count), size // 8)
        for j in range(len(target)):
            target[j] ^= sums[j]


@compiled
def _reduce(lanes: Array, bound: int, p: int) -> None:
    """Reduce values up to `bound` modulo p. Taking off too much wraps around, so the minimum keeps the value."""
    step = p
    while 2 * step <= bound:
        step *= 2
    while p <= step <= bound:
        multiple = lanes.dtype.type(step)
        for j in range(len(lanes)):
            lanes[j] = min(lanes[j], lanes.dtype.type(lanes[j] - multiple))
        step //= 2


@compiled
def _times_generator(sums: Array, top: Array, reduction: Array, p: int) -> None:
    k = len(reduction)
    planes = sums.reshape(k, len(top))
    for j in range(len(top)):
        top[j] = planes[k - 1, j]
    for t in range(k - 1, -1, -1):
        plane, lower, c = planes[t], planes[max(t - 1, 0)], reduction[t]
        keep = sums.dtype.type(t > 0)
        for j in range(len(top)):
            plane[j] = lower[j] * keep + c * top[j]
    _reduce(sums, p * (p - 1), p)


@compiled
def _add_digits(numbers: Array, planes: Array, work: Array, p: int) -> None:
    base, reciprocal = np.uint32(p), np.uint32(2**32 // p + 1)  # Exact for numbers below 2^16.
    for j in range(len(numbers)):
        work[j] = numbers[j]
    for t in range(len(planes)):
        plane = planes[t]
        for j in range(len(numbers)):
            quotient = np.uint32(np.uint64(work[j]) * np.uint64(reciprocal) >> np.uint64(32))
            plane[j] += work[j] - quotient * base
            work[j] = quotient


@compiled
def _join_digits(numbers: Array, planes: Array, work: Array, p: int) -> None:
    work[:] = 0
    for t in range(len(planes) - 1, -1, -1):
        plane = planes[t]
        for j in range(len(work)):
            work[j] = work[j] * np.uint32(p) + plane[j]
    for j in range(len(numbers)):
        numbers[j] = work[j]


@compiled
def add_odd_product(total: Array, a: Array, b: Array, digits: Array, reduction: Array, p: int) -> None:
    """Add a b to `total`. A row of b holds k planes of digits, in a type that fits p (p - 1).

    `digits[t]` has digit t of every element, or of its negative to subtract. `reduction` has the digits of the
    generator's k-th power.
    """
    k, size, largest = len(reduction), b.shape[1] * b.itemsize, (1 << 8 * b.itemsize) - 1
    sums, part, top = np.empty(b.shape[1], b.dtype), np.empty(b.shape[1], b.dtype), np.empty(b.shape[1] // k, b.dtype)
    nonzero, offsets = np.empty(a.shape[1] + 1, np.uint64), np.empty(a.shape[1] + 1, np.intp)
    work = np.empty(len(top), np.uint32)
    room, highest = largest // (p - 1) - 2, 1
    while 2 * highest < p:
        highest *= 2
    for i in range(total.shape[0]):
        row, target, terms = a[i], total[i], _find_nonzero(a[i], nonzero)
        sums[:] = 0
        for t in range(k - 1, -1, -1):
            _times_generator(sums, top, reduction, p)
            part[:] = 0
            digit, bit = digits[t], highest
            while bit:
                count = np.uint64(0)
                for term in range(terms):
                    offsets[count] = np.intp(nonzero[term]) * size
                    count += np.uint64(digit[row[nonzero[term]]] & bit != 0)
                for j in range(len(part)):
                    part[j] += part[j]
                chosen: Any = np.intp(count)
                for at in range(0, max(chosen, 1), room):
                    batch = min(room, chosen - at)
                    add_rows(np.intp(part.ctypes.data), np.intp(b.ctypes.data), offsets[at:], batch, size // 8)
                    _reduce(part, (batch + 2) * (p - 1), p)
                bit //= 2
            for j in range(len(sums)):
                sums[j] += part[j]
            _reduce(sums, 2 * p - 2, p)
        planes = sums.reshape(k, len(top))
        _add_digits(target, planes, work, p)
        _reduce(sums, 2 * p - 2, p)
        _join_digits(target, planes, work, p)


@compiled
def spread_digits(numbers: Array, planes: Array, p: int) -> None:
    """Add digit t of each row of numbers to its plane t."""
    work = np.empty(numbers.shape[1], np.uint32)
    for i in range(len(numbers)):
        _add_digits(numbers[i], planes[i], work, p)
