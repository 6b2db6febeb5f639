"""The compiled loops on residues modulo an odd prime below 2^64.

A narrow prime works in float64, where sums of products stay exact. A wide one uses Montgomery's product, for which
`constants` holds p, 1/p mod R and R^2 mod p, with R = 2^64.
"""

from typing import Any

import numpy as np

from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.compiling import compiled
from fieldjordan_domains.finite.instructions import high_word

_ZERO, _ONE, _HALF, _LOW = np.uint64(0), np.uint64(1), np.uint64(32), np.uint64(2**32 - 1)


@compiled
def _subtract(a: Any, b: Any, p: Any) -> Any:
    return a - b + (p if a < b else _ZERO)


@compiled
def _montgomery(a: Any, b: Any, p: Any, inverse: Any) -> Any:
    """Return a b / R mod p, for any word a and b < p."""
    return _subtract(high_word(a, b), high_word(a * b * inverse, p), p)


@compiled
def _add(a: Any, b: Any, p: Any) -> Any:
    return _subtract(a, p - b, p)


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
def fold_narrow(total: Array, terms: Array, weight: float, p: float) -> None:
    """Add weight times `terms` to `total`. Both are flat."""
    reciprocal = 1 / p
    for j in range(len(total)):
        total[j] = np.int32(residue(np.int32(total[j]) + weight * terms[j], p, reciprocal))


@compiled
def fold_wide(total: Array, terms: Array, weight: Any, constants: Array) -> None:
    """As `fold_narrow`, for terms >= 0 and a weight below p."""
    p, inverse = constants[0], constants[1]
    scaled = _montgomery(weight, constants[2], p, inverse)
    for j in range(len(total)):
        total[j] = _add(np.uint64(total[j]), _montgomery(np.uint64(np.int64(terms[j])), scaled, p, inverse), p)


@compiled
def chain_narrow(rows: Array, columns: Array, p: Any, start: int, stop: int) -> None:
    """Set these rows each to the row above it times b, given b's columns. A dot product must fit a word."""
    for step in range(start, stop):
        v = rows[step - 1]
        for j in range(len(v)):
            column, total = columns[j], _ZERO
            for i in range(len(v)):
                total += np.uint64(v[i]) * np.uint64(column[i])
            rows[step, j] = total % p


@compiled
def chain_wide(rows: Array, columns: Array, constants: Array, start: int, stop: int) -> None:
    """As `chain_narrow`. Each product is summed by halves or quarters, so that no sum overflows."""
    p, inverse, square = constants[0], constants[1], constants[2]
    shift = _montgomery(_ONE << _HALF, square, p, inverse)
    for step in range(start, stop):
        v = rows[step - 1]
        for j in range(len(v)):
            column, s0, s1, s2, s3 = columns[j], _ZERO, _ZERO, _ZERO, _ZERO
            for i in range(len(v)):
                x, y = np.uint64(v[i]), np.uint64(column[i])
                x0, x1, y0, y1 = x & _LOW, x >> _HALF, y & _LOW, y >> _HALF
                low, middle, other, high = x0 * y0, x0 * y1, x1 * y0, x1 * y1
                s0 += low & _LOW
                s1 += (low >> _HALF) + (middle & _LOW) + (other & _LOW)
                s2 += (middle >> _HALF) + (other >> _HALF) + (high & _LOW)
                s3 += high >> _HALF
            total = _montgomery(s3, shift, p, inverse)
            total = _montgomery(_add(total, s2 % p, p), shift, p, inverse)
            total = _montgomery(_add(total, s1 % p, p), shift, p, inverse)
            rows[step, j] = _add(total, s0 % p, p)


@compiled
def add_sparse_product(total: Array, down: Array, across: Array, values: Array, b: Array, constants: Array) -> None:
    """Add a b to `total`, for an a that is zero but for these values at (down, across)."""
    p, inverse = constants[0], constants[1]
    for k in range(len(values)):
        target, row, c = total[down[k]], b[across[k]], _montgomery(values[k], constants[2], p, inverse)
        for j in range(len(row)):
            target[j] = _add(np.uint64(target[j]), _montgomery(np.uint64(row[j]), c, p, inverse), p)


@compiled
def chain_sparse(
    rows: Array, down: Array, across: Array, values: Array, constants: Array, start: int, stop: int
) -> None:
    """Set these zero rows each to the row above it times a b that is zero but for these values at (down, across)."""
    p, inverse, scaled = constants[0], constants[1], np.empty_like(values)
    for k in range(len(values)):
        scaled[k] = _montgomery(values[k], constants[2], p, inverse)
    for step in range(start, stop):
        v, target = rows[step - 1], rows[step]
        for k in range(len(values)):
            term = _montgomery(np.uint64(v[down[k]]), scaled[k], p, inverse)
            target[across[k]] = _add(np.uint64(target[across[k]]), term, p)


@compiled
def sweep_narrow(rows: Array, free: Array, pivots: Array, p: float) -> None:
    """Sweep a few rows of float64 in place. A row is reduced only when it gives a pivot, so the caller reduces all."""
    reciprocal = 1 / p
    for i in range(rows.shape[0]):
        row, pivot = rows[i], 0
        for j in range(len(row)):
            row[j] = residue(row[j], p, reciprocal)
        while pivot < len(row) and not (free[pivot] and row[pivot]):
            pivot += 1
        if pivot == len(row):
            continue
        scale = float(_invert(np.uint64(row[pivot]), np.uint64(p)))
        row[pivot], free[pivot], pivots[i] = 1, False, pivot
        for j in range(len(row)):
            row[j] = residue(row[j] * scale, p, reciprocal)
        for other in range(rows.shape[0]):
            target = rows[other]
            c = residue(target[pivot], p, reciprocal)
            if other != i and c:
                target[pivot] = 0
                for j in range(len(row)):
                    target[j] -= c * row[j]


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
                    target[j] = _add(np.uint64(target[j]), _montgomery(np.uint64(row[j]), c, p, inverse), p)
