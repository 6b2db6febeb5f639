"""The compiled loops on the elements' numbers in a small GF(p^k).

A product is a look-up by the sum of two logarithms, and gives the element spread out: each digit in its own `width`
bits of a word, so that many can be added before any is reduced. In characteristic 2 the width is 0, nothing is spread,
and adding is exclusive or. `tables` is (logarithms, spread powers, residues of a lane), and `shape` is (p, k, width).
"""

from typing import Any

import numpy as np

from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.compiling import compiled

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
def add_product(total: Array, a: Array, b: Array, turn: int, room: int, tables: Tables, shape: Shape) -> None:
    """Add g^turn a b to `total`, given b's logarithms. A lane has `room` for that many terms beyond the first.

    The rows are done in order, so `a` may be `total` shifted by a row: that gives a Krylov chain.
    """
    logarithms, powers, residues = tables
    sums, cycle = np.empty(total.shape[1], np.uint64), len(logarithms) - 1
    for i in range(total.shape[0]):
        target, at = total[i], 0
        while at < a.shape[1]:
            for j in range(len(sums)):
                sums[j] = powers[logarithms[target[j]]]
            left = room
            while left and at < a.shape[1]:
                if a[i, at]:
                    c = logarithms[a[i, at]] + turn
                    _add_multiple(sums, powers[c - cycle if c >= cycle else c :], b[at], shape[2])
                    left -= 1
                at += 1
            for j in range(len(sums)):
                target[j] = _number(sums[j], residues, shape)


@compiled
def add_binary_product(total: Array, a: Array, b: Array, k: int, modulus: int) -> None:
    """Add a b to `total` in GF(2^k), by Horner's rule on the bits of a's entries: nearly all the work is adding rows.

    As in `add_product`, `a` may be `total` shifted by a row.
    """
    sums, chosen = np.empty(total.shape[1], total.dtype), np.empty(a.shape[1] + 1, np.uint64)
    for i in range(total.shape[0]):
        sums[:] = 0
        for bit in range(k - 1, -1, -1):
            for j in range(len(sums)):
                sums[j] = sums[j] << 1 ^ (modulus if sums[j] >> k - 1 else 0)
            count = 0
            for at in range(a.shape[1]):
                chosen[count] = at
                count += a[i, at] >> bit & 1
            for at in range(0, count - 3, 4):
                r0, r1, r2, r3 = b[chosen[at]], b[chosen[at + 1]], b[chosen[at + 2]], b[chosen[at + 3]]
                for j in range(len(sums)):
                    sums[j] ^= r0[j] ^ r1[j] ^ r2[j] ^ r3[j]
            for at in range(count - count % 4, count):
                row = b[chosen[at]]
                for j in range(len(sums)):
                    sums[j] ^= row[j]
        target = total[i]
        for j in range(len(sums)):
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
