"""Large powers of polynomials over GF(2), by GMP's integer products.

Each coefficient gets a slot of bits so wide that no sum of products carries out of it. An integer product followed
by a mask is then a polynomial product, and Barrett's method reduces it with two more.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar

import gmpy2

#: Below this degree, or for a shorter exponent, shifts and exclusive ors are quicker.
SPREAD_DEGREE = 20
SPREAD_EXPONENT_BITS = 14

_WINDOW = 4
#: A modulus is sparse if folding by it costs no more passes than this. Starting a fold costs as much as so many bits.
_FOLDED_TERMS, _FOLD_OVERHEAD_BITS = 128, 2048

T = TypeVar("T")


def _spread(a: int, width: int) -> Any:
    return gmpy2.pack([int(bit) for bit in bin(a)[:1:-1]], width)


@lru_cache(maxsize=4)
def _reduction(modulus: int) -> tuple[int, Any, Any, Any, Any]:
    """Return the slot width and, spread: the modulus, x^(2d) divided by it, and masks of 2d and of d slots."""
    d = modulus.bit_length() - 1
    width, quotient, rest = (d + 2).bit_length(), 0, 1 << 2 * d
    while (gap := rest.bit_length() - d - 1) >= 0:
        rest, quotient = rest ^ modulus << gap, quotient | 1 << gap
    masks = [_spread((1 << slots) - 1, width) for slots in (2 * d, d)]
    return width, _spread(modulus, width), _spread(quotient, width), masks[0], masks[1]


def spread_power(a: int, exponent: int, modulus: int) -> int:
    """Return a^exponent mod modulus, for a reduced a and an exponent >= 1. Bit k is the coefficient of x^k."""
    width, f, reciprocal, wide, narrow = _reduction(modulus)
    shift = (modulus.bit_length() - 1) * width

    def times(u: Any, v: Any) -> Any:
        product = u * v & wide
        return (product ^ ((product >> shift) * reciprocal >> shift & narrow) * f) & narrow

    def squared(u: Any, count: int) -> Any:
        for _ in range(count):
            u = times(u, u)
        return u

    result = windowed_power(_spread(a, width), exponent, times, squared)
    return int("".join(map(str, reversed(gmpy2.unpack(result, width)))) or "0", 2)


def windowed_power(a: T, exponent: int, times: Callable[[T, T], T], squared: Callable[[T, int], T]) -> T:
    """Return a positive power, by one product for each window of the exponent's bits that starts and ends with a 1."""
    digits = bin(exponent)[2:]
    inner = _WINDOW - 2 if exponent.bit_count() > 4 * _WINDOW else None
    first, *later = windows = list(re.finditer("1" if inner is None else f"1([01]{{0,{inner}}}1)?", digits))
    largest = max(int(window[0], 2) for window in windows)
    odd_powers, square = [a], squared(a, 1) if largest > 1 else a
    while len(odd_powers) <= largest // 2:
        odd_powers.append(times(odd_powers[-1], square))
    result, done = odd_powers[int(first[0], 2) // 2], first.end()
    for window in later:
        result = times(squared(result, window.end() - done), odd_powers[int(window[0], 2) // 2])
        done = window.end()
    return squared(result, len(digits) - done)


@lru_cache(maxsize=4)
def sparse_exponents(modulus: int) -> tuple[int, ...] | None:
    """Return the exponents of the terms, ascending, if folding by them is much cheaper than a product. Else None."""
    if not 2 <= modulus.bit_count() <= _FOLDED_TERMS:
        return None
    exponents = tuple(term.start() for term in re.finditer("1", bin(modulus)[:1:-1]))
    gap = exponents[-1] - exponents[-2]
    passes = len(exponents) * (1 + _FOLD_OVERHEAD_BITS / gap)
    return exponents if passes <= _FOLDED_TERMS else None
