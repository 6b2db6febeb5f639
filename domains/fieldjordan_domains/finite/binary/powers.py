"""Large powers of polynomials over GF(2), by GMP's integer products.

Each coefficient gets a slot of bits so wide that no sum of products carries out of it. An integer product followed
by a mask is then a polynomial product, and Barrett's method reduces it with two more.
"""

from functools import lru_cache
from typing import Any

import gmpy2

#: Below this degree, or for a shorter exponent, shifts and exclusive ors are quicker.
SPREAD_DEGREE = 20
SPREAD_EXPONENT_BITS = 14

_WINDOW = 4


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

    window = _WINDOW if exponent.bit_length() > 8 * _WINDOW else 1
    powers = [_spread(1, width), _spread(a, width)]
    while len(powers) < 1 << window:
        powers.append(times(powers[-1], powers[1]))
    result = powers[0]
    for at in reversed(range(0, exponent.bit_length(), window)):
        for _ in range(window):
            result = times(result, result)
        if digit := exponent >> at & (1 << window) - 1:
            result = times(result, powers[digit])
    return int("".join(map(str, reversed(gmpy2.unpack(result, width)))) or "0", 2)
