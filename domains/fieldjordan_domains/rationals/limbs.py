"""Integer matrices of any length as NumPy arrays, so that their arithmetic touches no Python object.

An array is indexed by limb, row and column. A limb is a digit in base 2^20, from -2^19 to 2^19 - 1, and the top limb
is not zero throughout unless it is the only one. That form is unique. *Sums* are the same in int64, before carrying.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fieldjordan.core.progress import report
from fieldjordan_domains.finite import blas
from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.rationals import crossovers

WIDTH = 20
_HALF = 1 << WIDTH - 1
#: A float holds a sum of this many products of limbs exactly, and an int64 holds that of the second number.
MOST_TERMS, _MOST_SUMMED = 2**14, 2**24
#: The sums, and the multiplications, in one strip of a product. Between strips Ctrl-C is seen.
_STRIP_SUMS, _STRIP_WORK = 2**23, 2**33
#: What an entry of a sparse factor costs beside one of a dense factor: for a few rows, and for as many as BLAS likes.
_SPARSE_COST, _SPARSE_COST_OF_MANY, _FEW_ROWS = 50, 400, 16


def trimmed(limbs: Array) -> Array:
    """Drop the top limbs that are zero throughout."""
    length = len(limbs)
    while length > 1 and not limbs[length - 1].any():
        length -= 1
    return limbs[:length]


def padded(limbs: Array, length: int) -> Array:
    """Return the same integers in this many limbs, or the array itself if it has them."""
    if len(limbs) >= length:
        return limbs
    return np.concatenate([limbs, np.zeros((length - len(limbs), *limbs.shape[1:]), limbs.dtype)])


def carried(sums: Array) -> Array:
    """Return the limbs of sums that are below 2^62 in size. The sums are used up."""
    if len(sums) == 1 and sums.size and sums.min() >= -_HALF and sums.max() < _HALF:
        return sums.astype(np.int32)
    if sums[0].size < crossovers.LIMB_BY_LIMB_OVER_PASSES:
        work = padded(sums, len(sums) + 3)
        while (carries := work + _HALF >> WIDTH).any():  # Each pass settles at least the lowest limb that is not.
            work -= carries << WIDTH
            work[1:] += carries[:-1]
        return trimmed(work).astype(np.int32)
    limbs, carry = np.empty((len(sums) + 3, *sums.shape[1:]), np.int32), np.zeros(sums.shape[1:], np.int64)
    for k in range(len(limbs)):
        if k >= len(sums) and not carry.any():
            return trimmed(limbs[:k])
        value = np.add(sums[k], carry, out=sums[k]) if k < len(sums) else carry
        carry = value + _HALF
        carry >>= WIDTH
        np.subtract(value, carry << WIDTH, out=limbs[k], casting="unsafe")
    return trimmed(limbs)


def from_words(words: Array) -> Array | None:
    """Return the limbs of an array of machine integers, or None if one is too near the end of their range."""
    size = max(-int(words.min()), int(words.max())) if words.size else 0
    if size < _HALF:
        return words.astype(np.int32, order="C")[np.newaxis]
    return carried(words.astype(np.int64, order="C")[np.newaxis]) if size < 2**62 else None


def from_ints(flat: Sequence[int], shape: tuple[int, int], most_limbs: int) -> Array | None:
    """Return the limbs of some integers, row by row, or None if one has more than this many."""
    bits = max(max(flat, default=0).bit_length(), min(flat, default=0).bit_length())
    if bits < 62:
        return from_words(np.array(flat, np.int64).reshape(shape))
    pairs = bits // (2 * WIDTH) + 1  # Two limbs are five bytes.
    if 2 * pairs > most_limbs:
        return None
    data = b"".join([x.to_bytes(5 * pairs, "little", signed=True) for x in flat])
    spread = np.zeros((len(flat), pairs, 8), np.uint8)
    spread[:, :, :5] = np.frombuffer(data, np.uint8).reshape(len(flat), pairs, 5)
    sums = np.zeros((2 * pairs, len(flat)), np.int64)
    sums[::2] = spread.view("<i8")[:, :, 0].T
    sums[-2] -= sums[-2] >> 2 * WIDTH - 1 << 2 * WIDTH
    return carried(sums.reshape(2 * pairs, *shape))


def to_words(limbs: Array) -> Array:
    """Return the int64 array of at most three limbs."""
    total: Array = limbs[-1].astype(np.int64)
    for limb in limbs[-2::-1]:
        total = (total << WIDTH) + limb
    return total


def to_ints(limbs: Array) -> list[int]:
    """Return the integers, row by row."""
    if len(limbs) <= 3:
        short: list[int] = to_words(limbs).ravel().tolist()
        return short
    length = len(limbs) + len(limbs) % 2
    digits = padded(limbs, length).reshape(length, -1).T.astype(np.int64) + _HALF
    words = np.ascontiguousarray(digits[:, ::2] | digits[:, 1::2] << WIDTH, "<i8")
    data, step = words.view(np.uint8).reshape(len(words), length // 2, 8)[:, :, :5].tobytes(), 5 * length // 2
    offset = _HALF * (((1 << WIDTH * length) - 1) // ((1 << WIDTH) - 1))
    return [int.from_bytes(data[at : at + step], "little") - offset for at in range(0, len(data), step)]


@lru_cache(maxsize=16)
def digits_of(number: int) -> Array:
    """Return the limbs of one integer, in a flat array that must not be changed."""
    limbs = from_ints([number], (1, 1), number.bit_length() + 2)
    assert limbs is not None
    return limbs.ravel().astype(np.int64)


def combined(first: Array, second: Array, sign: int = 1) -> Array:
    """Return the limbs of a sum or, with the sign -1, a difference. Either operand may be sums."""
    sums = np.zeros((max(len(first), len(second)), *first.shape[1:]), np.int64)
    sums[: len(second)] = second if sign > 0 else -second
    sums[: len(first)] += first
    return carried(sums)


def scaled(limbs: Array, number: int) -> Array:
    """Return the limbs of a multiple."""
    if number == 1:
        return limbs
    digits = digits_of(number)
    length = len(limbs) + len(digits) - 1
    if min(len(limbs), len(digits)) > crossovers.TOEPLITZ_OVER_PASSES and length * len(limbs) <= _STRIP_SUMS:
        shifts = sliding_window_view(np.pad(digits.astype(np.float64), len(limbs) - 1), len(limbs))[:, ::-1]
        products = blas.product(np.ascontiguousarray(shifts), limbs.reshape(len(limbs), -1).astype(np.float64))
        return carried(products.astype(np.int64).reshape(length, *limbs.shape[1:]))
    sums = np.zeros((length, *limbs.shape[1:]), np.int64)
    if len(digits) <= len(limbs):
        for k, digit in enumerate(digits):
            sums[k : k + len(limbs)] += limbs * digit
    else:
        for k, limb in enumerate(limbs):
            sums[k : k + len(digits)] += np.multiply.outer(digits, limb)
    return carried(sums)


def stacked(parts: Sequence[Array], axis: int = 1) -> Array:
    """Return matrices each below the last or, along the axis 2, each to the right of it."""
    length = max(map(len, parts))
    return np.concatenate([padded(part, length) for part in parts], axis)


def transposed(limbs: Array) -> Array:
    """Return the transpose."""
    return np.ascontiguousarray(limbs.swapaxes(1, 2))


def reduce(words: Array, p: int) -> Array:
    """Return machine integers modulo p. NumPy vectorises this, but not %."""
    rest: Array = words - words // p * p
    return rest


def residues(limbs: Array, p: int) -> Array:
    """Return limbs or sums modulo a prime below 2^31."""
    total = reduce(limbs[-1].astype(np.int64), p)
    for limb in limbs[-2::-1]:
        total <<= WIDTH
        total += limb
        total = reduce(total, p)
    return total


def can_multiply(a: Array, b: Array) -> bool:
    """Tell whether every sum in the product is exact."""
    return bool(a.shape[2] <= MOST_TERMS and a.shape[2] * min(len(a), len(b)) < _MOST_SUMMED)


class RightFactor:
    """The right factor of many products, in the form that is quickest for it."""

    def __init__(self, limbs: Array) -> None:
        self._limbs = limbs
        self._floats = limbs.astype(np.float64) if limbs.size <= _STRIP_SUMS else None
        self._sparse: tuple[Array, Array, Array, Array] | None = None
        if len(limbs) == 1 and 0 < np.count_nonzero(limbs) * _SPARSE_COST < limbs.size:
            across, down = np.nonzero(limbs[0].T)
            columns, starts = np.unique(across, return_index=True)
            self._sparse = down, limbs[0, down, across].astype(np.int64), starts, columns

    def _times_limb(self, left: Array, k: int) -> Array:
        if self._sparse is None or left.dtype == np.float64:
            right = self._limbs[k].astype(np.float64) if self._floats is None else self._floats[k]
            return blas.product(left, right).astype(np.int64)
        down, values, starts, columns = self._sparse
        sums = np.zeros((len(left), self._limbs.shape[2]), np.int64)
        sums[:, columns] = np.add.reduceat(left[:, down] * values, starts, axis=1)
        return sums

    def sums(self, a: Array) -> Array:
        """Return the product with a left factor, before carrying. A row's limbs that are all zero cost nothing."""
        (length, rows, inner), (count, _, columns) = a.shape, self._limbs.shape
        flat = a.reshape(length * rows, inner)
        used = np.flatnonzero(flat.any(axis=1)) if length > 1 and rows > 1 else None
        if used is not None and 4 * len(used) > 3 * len(flat):
            used = None
        left = flat if used is None else flat[used]
        is_sparse = self._sparse is not None and (
            len(left) <= _FEW_ROWS or len(self._sparse[0]) * _SPARSE_COST_OF_MANY < self._limbs.size
        )
        left = left.astype(np.int64 if is_sparse else np.float64)
        if count == 1 and used is None:
            return self._times_limb(left, 0).reshape(length, rows, columns)
        sums = np.zeros(((length + count - 1) * rows, columns), np.int64)
        for k in range(count):
            places = slice(k * rows, (k + length) * rows) if used is None else used + k * rows
            sums[places] += self._times_limb(left, k)
        return sums.reshape(length + count - 1, rows, columns)

    def times(self, a: Array) -> Array:
        """Return the limbs of the product with a left factor."""
        (length, rows, inner), (count, _, columns) = a.shape, self._limbs.shape
        sums_each, work_each = (length + count) * columns, length * count * inner * columns
        if rows * sums_each <= _STRIP_SUMS and rows * work_each <= _STRIP_WORK:
            return carried(self.sums(a))
        strips, start = [], 0
        work = np.cumsum(a.any(axis=2).sum(axis=0)) * count * inner * columns
        while start < rows:
            affordable = int(np.searchsorted(work, work[start] + _STRIP_WORK))
            stop = max(start + 1, min(affordable, start + _STRIP_SUMS // sums_each))
            strips.append(carried(self.sums(trimmed(a[:, start:stop]))))
            start = stop
            report("Multiplying", start, rows)
        return stacked(strips)


def dot(u: Array, v: Array) -> int:
    """Return the dot product of two rows."""
    if len(u) == len(v) == 1:
        return int(u[0, 0].astype(np.int64) @ v[0, 0])
    products = blas.product(u[:, 0].astype(np.float64), v[:, 0].astype(np.float64).T)
    # With rows one longer than they are read back, each row moves one place, and columns become antidiagonals.
    width = len(u) + len(v)
    skewed = np.zeros((len(u), width), np.int64)
    skewed[:, : len(v)] = products
    sums = skewed.ravel()[: len(u) * (width - 1)].reshape(len(u), width - 1).sum(axis=0)
    return to_ints(carried(sums.reshape(-1, 1, 1)))[0]


def minor_bits(limbs: Array) -> int:
    """Return bits that hold, with its sign, the sum of the principal minors of any one size, and any one minor.

    By Hadamard's inequality, the product of 1 + |row| over the rows bounds them.
    """
    with np.errstate(divide="ignore"):
        lengths = np.array([np.log2(np.linalg.norm(limb.astype(np.float64), axis=1)) for limb in limbs])
    rows = np.logaddexp2.reduce(lengths + WIDTH * np.arange(len(limbs))[:, np.newaxis], axis=0)
    return int(np.logaddexp2(rows, 0).sum()) + 3
