"""The compiled loops on residues modulo an odd prime below 2^64.

A narrow prime works in float64, where sums of products stay exact. A wide one uses Montgomery's product, for which
`constants` holds p, 1/p mod R and R^2 mod p, with R = 2^64.
"""

from typing import Any

import numpy as np

from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.compiling import compiled
from fieldjordan_domains.finite.instructions import high_word

_ZERO, _ONE = np.uint64(0), np.uint64(1)


@compiled
def subtract_residues(a: Any, b: Any, p: Any) -> Any:
    """Return a - b mod p, for a < p and b <= p."""
    return a - b + (p if a < b else _ZERO)


@compiled
def reduced(low: Any, high: Any, p: Any, inverse: Any) -> Any:
    """Return the number in two words over R, mod p. The high word is below p."""
    return subtract_residues(high, high_word(low * inverse, p), p)


@compiled
def _montgomery(a: Any, b: Any, p: Any, inverse: Any) -> Any:
    """Return a b / R mod p, for any word a and b < p."""
    return reduced(a * b, high_word(a, b), p, inverse)


@compiled
def add_long_product(low: Any, high: Any, a: Any, b: Any, p: Any) -> tuple[Any, Any]:
    """Add a b to a number in two words, for any word a and b < p. The high word is kept below p."""
    low += a * b
    return low, subtract_residues(high, p - high_word(a, b) - np.uint64(low < a * b), p)


@compiled
def add_residues(a: Any, b: Any, p: Any) -> Any:
    """Return a + b mod p, which may not fit a word before it is reduced."""
    return subtract_residues(a, p - b, p)


@compiled
def residue(x: Any, p: Any, reciprocal: Any) -> Any:
    """Reduce an integer of size up to 2^52 in float64. The rounded quotient is off by one at most."""
    r = x - p * np.floor(x * reciprocal)
    r = r + p if r < 0 else r
    return r - p if r >= p else r


@compiled
def _invert(a: Any, p: Any) -> Any:
    """Invert modulo p, in unsigned words. The cofactors of Euclid's method alternate in sign."""
    modulus, x, y, is_negative = p, _ZERO, _ONE, False
    while a > _ONE:
        quotient = modulus // a
        modulus, a, x, y = a, modulus - quotient * a, y, x + quotient * y
        is_negative = not is_negative
    return p - y if is_negative else y


@compiled
def add_narrow(total: Array, terms: Array, weight: float, p: float) -> None:
    """Add weight times `terms` to `total`. Both are flat."""
    reciprocal = 1 / p
    for j in range(len(total)):
        total[j] = np.int32(residue(np.int32(total[j]) + weight * np.int32(terms[j]), p, reciprocal))


@compiled
def add_short_product(total: Array, a: Array, b: Array, sign: float, p: float, sums: Array) -> None:
    """Add or subtract a product of residues of 16 bits, with up to 2^20 terms. `sums` is room for a row of floats."""
    reciprocal = 1 / p
    for i in range(len(a)):
        for j in range(len(sums)):
            sums[j] = np.int32(total[i, j])
        for k in range(len(b)):
            c, row = sign * np.int32(a[i, k]), b[k]
            for j in range(len(sums) if c else 0):
                sums[j] += c * np.int32(row[j])
        for j in range(len(sums)):
            total[i, j] = np.int32(residue(sums[j], p, reciprocal))


@compiled
def add_short_dots(total: Array, a: Array, columns: Array, sign: float, p: float) -> None:
    """As `add_short_product`, by dot products with the right factor's columns, which are few."""
    reciprocal = 1 / p
    for i in range(len(a)):
        for j in range(len(columns)):
            dot = _ZERO
            for k in range(a.shape[1]):
                dot += np.uint64(a[i, k]) * np.uint64(columns[j, k])
            total[i, j] = np.int32(residue(np.int32(total[i, j]) + sign * np.int64(dot), p, reciprocal))


@compiled
def add_wide(total: Array, terms: Array, weight: Any, constants: Array) -> None:
    """As `add_narrow`, for any prime."""
    p, inverse = constants[0], constants[1]
    scaled = _montgomery(weight, constants[2], p, inverse)
    for j in range(len(total)):
        total[j] = add_residues(np.uint64(total[j]), _montgomery(np.uint64(terms[j]), scaled, p, inverse), p)


@compiled
def sweep_narrow(rows: Array, free: Array, pivots: Array, p: float) -> None:
    """Sweep a few rows in place, in floats. A row is reduced only when it gives a pivot, and at the end.

    The pivot's row has an array of its own. The compiler would not use vectors on two rows of one array.
    """
    (count, length), reciprocal = rows.shape, 1 / p
    sums, row = np.empty((count, length)), np.empty(length)
    for i in range(count):
        for j in range(length):
            sums[i, j] = np.int32(rows[i, j])
    for i in range(count):
        pivot = 0
        for j in range(length):
            row[j] = residue(sums[i, j], p, reciprocal)
        while pivot < length and not (free[pivot] and row[pivot]):
            pivot += 1
        if pivot == length:
            continue
        scale = float(_invert(np.uint64(row[pivot]), np.uint64(p)))
        row[pivot], free[pivot], pivots[i] = 1, False, pivot
        for j in range(length):
            sums[i, j] = row[j] = residue(row[j] * scale, p, reciprocal)
        for other in range(count):
            c = residue(sums[other, pivot], p, reciprocal)
            if other != i and c:
                sums[other, pivot] = 0
                for j in range(length):
                    sums[other, j] -= c * row[j]
    for i in range(count):
        for j in range(length):
            rows[i, j] = np.int32(residue(sums[i, j], p, reciprocal))


@compiled
def sweep_wide(rows: Array, free: Array, pivots: Array, constants: Array) -> None:
    """Sweep a few rows in place."""
    p, inverse, square = constants[0], constants[1], constants[2]
    for i in range(rows.shape[0]):
        row, pivot = rows[i], 0
        while pivot < len(row) and not (free[pivot] and row[pivot]):
            pivot += 1
        if pivot == len(row):
            continue
        scale = _montgomery(_invert(np.uint64(row[pivot]), p), square, p, inverse)
        row[pivot], free[pivot], pivots[i] = 1, False, pivot
        for j in range(len(row)):
            row[j] = _montgomery(np.uint64(row[j]), scale, p, inverse)
        for other in range(rows.shape[0]):
            target = rows[other]
            if other != i and target[pivot]:
                c = _montgomery(p - np.uint64(target[pivot]), square, p, inverse)
                target[pivot] = 0
                for j in range(len(row)):
                    target[j] = add_residues(np.uint64(target[j]), _montgomery(np.uint64(row[j]), c, p, inverse), p)
