"""Integer matrices of any length as NumPy arrays, so that their arithmetic touches no Python object.

An array is indexed by limb, row and column. A limb is a digit in base 2^20, from -2^19 to 2^19 - 1, and the top limb
is not zero throughout unless it is the only one. That form is unique. *Sums* are the same in int64, before carrying.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from fieldjordan.core.cores import share, stretches
from fieldjordan_domains.finite import blas
from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.compiling import compiled_bare
from fieldjordan_domains.rationals import crossovers

WIDTH = 20
_HALF = 1 << WIDTH - 1
#: A float holds a sum of this many products of limbs exactly.
MOST_TERMS = 2**14
#: The entries of the largest Toeplitz matrix that is built.
_TOEPLITZ_ENTRIES = 2**23
#: An int64 holds the sum of so many limbs times residues.
_WEIGHED_LIMBS = 2**12
#: Copying or weighing so many limbs is worth a thread.
_COPIED_LIMBS = 2**20
#: So many entries are carried together, limb after limb, and so many are turned into bytes.
_CARRIED_ENTRIES, _PACKED_ENTRIES = 1024, 32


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


@compiled_bare
def _carry(limbs: Array, sums: Array, carries: Array) -> int:
    """Fill the limbs, of which there are three more than sums. Return how many are needed."""
    length = 1
    for start in range(0, sums.shape[1], len(carries)):
        for k in range(len(limbs)):
            target, source = limbs[k, start : start + len(carries)], sums[min(k, len(sums) - 1), start:]
            seen = 0
            for j in range(len(target)):
                value = carries[j] + (source[j] if k < len(sums) else 0)
                limb = (value + _HALF & 2 * _HALF - 1) - _HALF
                target[j], carries[j] = limb, value - limb >> WIDTH
                seen |= limb
            length = max(length, k + 1 if seen else 0)
    return length


def carried(sums: Array) -> Array:
    """Return the limbs of sums that are below 2^62 in size."""
    flat = np.ascontiguousarray(sums, np.int64).reshape(len(sums), sums[0].size)
    limbs = np.empty((len(sums) + 3, flat.shape[1]), np.int32)
    length = _carry(limbs, flat, np.zeros(_CARRIED_ENTRIES, np.int64))
    kept = limbs[:length] if 2 * length > len(limbs) else limbs[:length].copy()
    return kept.reshape(length, *sums.shape[1:])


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


@compiled_bare
def _pack(packed: Array, limbs: Array, carries: Array) -> None:
    """Write each integer in two's complement, lowest byte first. Two limbs are five bytes."""
    for start in range(0, len(packed), len(carries)):
        for k in range(packed.shape[1] // 5):
            for j in range(start, min(start + len(carries), len(packed))):
                value = carries[j - start] if k else 0
                value += limbs[2 * k, j] if 2 * k < len(limbs) else 0
                value += np.int64(limbs[2 * k + 1, j]) << WIDTH if 2 * k + 1 < len(limbs) else 0
                carries[j - start] = value >> 2 * WIDTH
                for byte in range(5):
                    packed[j, 5 * k + byte] = value >> 8 * byte & 255


def to_ints(limbs: Array) -> list[int]:
    """Return the integers, row by row."""
    if len(limbs) <= 3:
        short: list[int] = to_words(limbs).ravel().tolist()
        return short
    flat, size = np.ascontiguousarray(limbs).reshape(len(limbs), -1), 5 * (len(limbs) // 2 + 1)
    packed = np.empty((flat.shape[1], size), np.uint8)
    _pack(packed, flat, np.empty(_PACKED_ENTRIES, np.int64))
    data = packed.tobytes()
    return [int.from_bytes(data[at : at + size], "little", signed=True) for at in range(0, len(data), size)]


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
    if min(len(limbs), len(digits)) > crossovers.TOEPLITZ_OVER_PASSES and length * len(limbs) <= _TOEPLITZ_ENTRIES:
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
    shape = [max(map(len, parts)), *parts[0].shape[1:]]
    shape[axis] = sum(part.shape[axis] for part in parts)
    whole, starts = np.zeros(shape, np.int32), accumulate((part.shape[axis] for part in parts), initial=0)

    def copy(piece: tuple[Array, int]) -> None:
        part, at = piece
        whole.swapaxes(1, axis)[: len(part), at : at + part.shape[axis]] = part.swapaxes(1, axis)

    share(copy, list(zip(parts, starts, strict=False)), threads=1 + whole.size // _COPIED_LIMBS)
    return whole


def transposed(limbs: Array) -> Array:
    """Return the transpose, as a view. A long matrix is often transposed back before anything reads it."""
    return limbs.swapaxes(1, 2)


def taken(limbs: Array, indices: Array, axis: int) -> Array:
    """Return some rows or, along the axis 2, columns. NumPy would copy the whole of a transposed matrix first."""
    if limbs.flags.c_contiguous:
        return limbs.take(indices, axis)
    return transposed(transposed(limbs).take(indices, 3 - axis))


def reduce(words: Array, p: int) -> Array:
    """Return machine integers modulo p. NumPy vectorises this, but not %."""
    rest: Array = words - words // p * p
    return rest


def weighed(limbs: Array, weights: Sequence[int], p: int) -> Array:
    """Return the sum of each limb times its weight, modulo p. The sum must fit an int64."""

    def of_rows(rows: slice) -> Array:
        return reduce(np.einsum("k...,k->...", limbs[:, rows], np.array(weights), dtype=np.int64), p)

    count = limbs.shape[1]
    if limbs.size <= _COPIED_LIMBS:
        return of_rows(slice(count))
    if not limbs.flags.c_contiguous and transposed(limbs).flags.c_contiguous:
        return weighed(transposed(limbs), weights, p).T
    return np.concatenate(share(of_rows, stretches(count, _COPIED_LIMBS * count // limbs.size)))


def residues(limbs: Array, p: int) -> Array:
    """Return limbs or sums modulo a prime below 2^31."""
    if limbs.dtype == np.int32 and 1 < len(limbs) <= _WEIGHED_LIMBS:
        return weighed(limbs, [pow(2, WIDTH * k, p) for k in range(len(limbs))], p)
    total = reduce(limbs[-1].astype(np.int64), p)
    for limb in limbs[-2::-1]:
        total <<= WIDTH
        total += limb
        total = reduce(total, p)
    return total


def minor_bits(limbs: Array) -> int:
    """Return bits that hold, with its sign, the sum of the principal minors of any one size, and any one minor.

    By Hadamard's inequality, the product of 1 + |row| over the rows bounds them.
    """
    with np.errstate(divide="ignore"):
        lengths = np.array([np.log2(np.linalg.norm(limb.astype(np.float64), axis=1)) for limb in limbs])
    rows = np.logaddexp2.reduce(lengths + WIDTH * np.arange(len(limbs))[:, np.newaxis], axis=0)
    return int(np.logaddexp2(rows, 0).sum()) + 3
