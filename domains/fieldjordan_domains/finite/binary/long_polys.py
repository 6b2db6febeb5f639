"""Long polynomials over GF(2), given as ints, on the compiled carry-less products."""

from functools import lru_cache

import numpy as np

from fieldjordan.core.progress import report
from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.binary import long_loops
from fieldjordan_domains.finite.binary.powers import sparse_exponents, windowed_power
from fieldjordan_domains.finite.compiling import chunks

#: Karatsuba's method stops at pieces of at most this many words.
_LEAF_WORDS = 20
#: All of its leaves are held at once, so longer factors are first cut.
_WHOLE_BITS = 64 * _LEAF_WORDS * 2**6
#: A factor of no more bits is added up by shifts. Up to the second number, it is padded to the other's length.
_SHIFTED_BITS, _PADDED_BITS = 8, 4096
#: The square of each byte.
_SQUARES = np.array([int(f"{byte:b}", 4) for byte in range(256)], "<u2")


def _words(a: int, count: int) -> Array:
    words = np.zeros(count, np.uint64)
    length = (a.bit_length() + 63) // 64
    words[:length] = np.frombuffer(a.to_bytes(8 * length, "little"), "<u8")
    return words


def _number(words: Array) -> int:
    return int.from_bytes(words.astype("<u8", copy=False).tobytes(), "little")


def _cut(a: int, bits: int) -> tuple[int, int]:
    """Return the quotient and the remainder by x^bits."""
    return a >> bits, a & (1 << bits) - 1


def product(a: int, b: int) -> int:
    """Return a b."""
    short, long = (a, b) if a < b else (b, a)
    length, half = long.bit_length(), long.bit_length() // 2
    if short.bit_length() <= _SHIFTED_BITS:
        total = 0
        for k in range(short.bit_length()):
            total ^= long << k if short >> k & 1 else 0
        return total
    if short.bit_length() <= half and length > _PADDED_BITS:
        high, low = _cut(long, half)
        return product(high, short) << half ^ product(low, short)
    if length > _WHOLE_BITS:
        (a1, a0), (b1, b0) = _cut(a, half), _cut(b, half)
        low, high = product(a0, b0), product(a1, b1)
        return high << 2 * half ^ (product(a0 ^ a1, b0 ^ b1) ^ low ^ high) << half ^ low
    words = (length + 63) // 64
    levels = ((words - 1) // _LEAF_WORDS).bit_length()
    leaf = -(-words >> levels)
    room = leaf * 3**levels
    products = np.empty(2 * room, np.uint64)
    long_loops.karatsuba(products, _words(a, room), _words(b, room), leaf, levels)
    return _number(products[: 2 * words])


def square(a: int) -> int:
    """Return a^2, which has a's coefficients at the even places."""
    data = np.frombuffer(a.to_bytes((a.bit_length() + 7) // 8, "little"), np.uint8)
    return int.from_bytes(_SQUARES.take(data).tobytes(), "little")


@lru_cache(maxsize=4)
def _reciprocal(b: int, precision: int) -> int:
    """Return x^(d + precision) // b, for b of degree d. Newton's step in characteristic 2 is r -> r^2 b."""
    degree, reciprocal, known = b.bit_length() - 1, 1, 0
    for k in reversed(range(precision.bit_length())):
        wanted = precision >> k
        top = b << wanted >> degree
        reciprocal, known = product(square(reciprocal), top) >> 2 * known, wanted
    return reciprocal


def divide(a: int, b: int) -> tuple[int, int]:
    """Return the quotient and the remainder: by folding if b has few terms, and else by Barrett's method."""
    length, degree = a.bit_length(), b.bit_length() - 1
    if length <= degree:
        return 0, a
    if (exponents := sparse_exponents(b)) is not None:
        words = _words(a, length // 64 + 1)
        long_loops.fold(words, length, np.array(exponents))
        return _cut(_number(words), degree)
    needed = length - 1 - degree
    precision = degree if degree // 2 < needed < degree else needed  # Products of remainders share one reciprocal.
    quotient = product(a >> degree, _reciprocal(b, precision)) >> precision
    return quotient, a ^ product(quotient, b)


def _remainders(a: int, b: int, floor: int) -> tuple[int, int]:
    """Return the first of Euclid's remainders that has no more than `floor` bits, after the one before it.

    They start with a and b, which is no longer than a.
    """
    count, most_steps = a.bit_length() // 64 + 1, 2 * (a.bit_length() - floor)  # Each step shortens one of the two.
    pair, state = np.stack([_words(a, count), _words(b, count)]), np.array([a.bit_length(), b.bit_length(), 0])
    for start, stop in chunks(0, most_steps, count):
        long_loops.euclid(pair, state, floor, stop - start)
        report("Greatest common divisor", stop, most_steps)
    return _number(pair[state[2]]), _number(pair[1 - state[2]])


def gcd(a: int, b: int) -> int:
    """Return the greatest common divisor."""
    short, long = sorted((a, b))
    return _remainders(short, divide(long, short)[1], 0)[0] if short else long


def cofactors(a: int, b: int, lowest: int) -> tuple[tuple[int, int], tuple[int, int]]:
    """Do what `PolyKernel._euclid_cofactors` does. The cofactors ride along in the bits below the remainders."""
    width = a.bit_length() - lowest
    first, second = _remainders(a << 2 * width | 1 << width, b << 2 * width | 1, 2 * width + lowest)
    mask = (1 << width) - 1
    return (first >> width & mask, second >> width & mask), (first & mask, second & mask)


def power(a: int, exponent: int, modulus: int) -> int:
    """Return a^exponent mod modulus, for an exponent >= 1."""
    exponents, degree = sparse_exponents(modulus), modulus.bit_length() - 1

    def times(u: int, v: int) -> int:
        return divide(product(u, v), modulus)[1]

    def squared(u: int, count: int) -> int:
        if exponents is None:
            for done in range(count):
                u = divide(square(u), modulus)[1]
                report("Squaring", done, count)
            return u
        size = degree // 64 + 1
        words = _words(u, 2 * size)
        for start, stop in chunks(0, count, size * len(exponents)):
            long_loops.square_and_fold(words, np.array(exponents), stop - start)
            report("Squaring", stop, count)
        return _number(words[:size])

    return windowed_power(divide(a, modulus)[1], exponent, times, squared)
