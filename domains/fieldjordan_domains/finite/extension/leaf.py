"""The compiled sweep of a few rows over a small GF(p^k), on the elements' numbers.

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
