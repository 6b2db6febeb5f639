"""The compiled loops on the elements' numbers in a small GF(p^k).

A product is a look-up by the sum of two logarithms, and gives the element spread out: each digit in its own `width`
bits of a word, so that many can be added before any is reduced. In characteristic 2 the width is 0, nothing is spread,
and adding is exclusive or. `tables` is (logarithms, spread powers, residues of a lane), and `shape` is (p, k, width).
"""

from typing import Any

import numpy as np

from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.compiling import compiled
from fieldjordan_domains.finite.vectors import add_rows

Tables = tuple[Array, Array, Array]
Shape = tuple[int, int, int]


@compiled
def _number(spread: Any, residues: Array, shape: Shape) -> Any:
    p, k, width = shape
    if not width:
        return np.uint64(spread)
    number, mask = np.uint64(0), np.uint64((1 << width) - 1)
    for digit in range(k - 1, -1, -1):
        number = number * np.uint64(p) + residues[spread >> np.uint64(digit * width) & mask]
    return number


@compiled
def _add_multiple(sums: Array, powers: Array, logarithms: Array, width: int) -> None:
    if width:
        for j in range(len(sums)):
            sums[j] += powers[logarithms[j]]
    else:
        for j in range(len(sums)):
            sums[j] ^= powers[logarithms[j]]


@compiled
def add_product(total: Array, a: Array, b: Array, spans: Array, turn: int, tables: Tables, shape: Shape) -> None:
    """Add g^turn a b to `total` in odd characteristic, given b's logarithms and where its rows are not zero.

    The rows are done in order, so `a` may be `total` shifted by a row: that gives a Krylov chain.
    """
    logarithms, powers, residues = tables
    length, cycle = total.shape[1], len(logarithms) - 1
    room = ((1 << shape[2]) - 1) // (shape[0] - 1) - 1  # The terms that a lane can take beyond its first.
    sums, waiting = np.empty(length, np.uint64), np.empty((4, 2), np.int64)
    for i in range(total.shape[0]):
        target, at = total[i], 0
        while at < a.shape[1]:
            for j in range(length):
                sums[j] = powers[logarithms[target[j]]]
            left, count = room, 0
            while left and at < a.shape[1]:
                if a[i, at]:
                    c = logarithms[a[i, at]] + turn
                    c, left = c - cycle if c >= cycle else c, left - 1
                    if 2 * (spans[at, 1] - spans[at, 0]) < length:
                        for k in range(np.uint64(spans[at, 0]), np.uint64(spans[at, 1])):
                            sums[k] += powers[np.uint64(c) + b[at, k]]
                    else:
                        waiting[count, 0], waiting[count, 1] = at, c
                        count += 1
                if count == 4:  # Four rows in one pass save three of every four loads and stores of a sum.
                    r0, r1, r2, r3 = b[waiting[0, 0]], b[waiting[1, 0]], b[waiting[2, 0]], b[waiting[3, 0]]
                    p0, p1 = powers[waiting[0, 1] :], powers[waiting[1, 1] :]
                    p2, p3 = powers[waiting[2, 1] :], powers[waiting[3, 1] :]
                    for j in range(length):
                        sums[j] += p0[r0[j]] + p1[r1[j]] + p2[r2[j]] + p3[r3[j]]
                    count = 0
                at += 1
            for rest in range(count):
                _add_multiple(sums, powers[waiting[rest, 1] :], b[waiting[rest, 0]], shape[2])
            for j in range(length):
                target[j] = _number(sums[j], residues, shape)


@compiled
def add_binary_product(total: Array, a: Array, b: Array, k: int, modulus: int) -> None:
    """Add a b to `total` in GF(2^k), by Horner's rule on the bits of a's entries: nearly all the work is adding rows.

    The rows of b are padded to whole words. As in `add_product`, `a` may be `total` shifted by a row.
    """
    sums, size = np.empty(b.shape[1], total.dtype), b.shape[1] * b.itemsize
    nonzero, offsets = np.empty(a.shape[1] + 1, np.uint64), np.empty(a.shape[1] + 1, np.intp)
    top, reduction = total.dtype.type(1 << k - 1), total.dtype.type(modulus)
    for i in range(total.shape[0]):
        row, target, terms = a[i], total[i], np.uint64(0)
        for at in range(len(row)):
            nonzero[terms] = at
            terms += np.uint64(row[at] != 0)
        sums[:] = 0
        for bit in range(k - 1, -1, -1):
            for j in range(len(sums)):
                sums[j] = sums[j] + sums[j] ^ (reduction if sums[j] & top else total.dtype.type(0))
            count = np.uint64(0)
            for term in range(terms):
                offsets[count] = np.intp(nonzero[term]) * size
                count += np.uint64(row[nonzero[term]] >> bit & 1)
            add_rows(np.intp(sums.ctypes.data), np.intp(b.ctypes.data), offsets, np.intp(count), size // 8)
        for j in range(len(target)):
            target[j] ^= sums[j]


@compiled
def sweep(rows: Array, free: Array, pivots: Array, minus: int, tables: Tables, shape: Shape) -> None:
    """Sweep a few rows in place. `minus` is the logarithm of -1."""
    logarithms, powers, residues = tables
    (count, length), cycle = rows.shape, len(logarithms) - 1
    sums, pivot_row = np.empty((count, length), np.uint64), np.empty(length, np.uint32)
    for i in range(count):
        for j in range(length):
            sums[i, j] = powers[logarithms[rows[i, j]]]
    for i in range(count):
        pivot = length
        for j in range(length - 1, -1, -1):
            number = _number(sums[i, j], residues, shape)
            pivot_row[j] = logarithms[number]
            pivot = j if number and free[j] else pivot
        if pivot == length:
            continue
        scale = cycle - np.int64(pivot_row[pivot])
        pivot_row[pivot], free[pivot], pivots[i] = 0, False, pivot
        for j in range(length):
            sums[i, j] = powers[pivot_row[j] + scale % cycle]
        for other in range(count):
            c = _number(sums[other, pivot], residues, shape)
            if other != i and c:
                sums[other, pivot] = 0
                _add_multiple(sums[other], powers[(logarithms[c] + scale + minus) % cycle :], pivot_row, shape[2])
    for i in range(count):
        for j in range(length):
            rows[i, j] = _number(sums[i, j], residues, shape)
