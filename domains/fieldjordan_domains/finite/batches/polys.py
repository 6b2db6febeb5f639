"""Compiled arithmetic on short polynomials, in place.

They live in one array, and the arguments a, b and c are rows of it. A row holds the coefficients, lowest first, and
in its last cell how many there are. Over GF(2) it is a single word, whose bit k is the coefficient of x^k.
"""

import numpy as np

from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.batches.choice import LARGEST_SIZE
from fieldjordan_domains.finite.dispatch import by_class
from fieldjordan_domains.finite.instructions import bit_length
from fieldjordan_domains.finite.scalars import Bits, Number, Scalars, add, inv, mul, neg

#: Room for the product of two polynomials of the largest degree.
_LENGTH = 2 * LARGEST_SIZE + 1
_WIDTH = _LENGTH + 1


def empty_polys(field: Scalars, count: int, dtype: np.dtype[np.generic]) -> Array:
    """Return room for this many polynomials. The array is flat, so that the compiler knows the rows' width."""
    return np.zeros(count, np.int64) if isinstance(field, Bits) else np.zeros(count * _WIDTH, dtype)


@by_class
def _cell(field: Scalars, a: int, k: int) -> np.uint64:
    """Return a coefficient's place. An unsigned index is not tested for counting from the end."""
    return np.uint64(a * _WIDTH + k)


@by_class
def degree(field: Scalars, polys: Array, a: int) -> int:
    """Return the degree, which is -1 for zero."""
    return int(np.int64(polys[_cell(field, a, _LENGTH)])) - 1


@by_class
def coefficient(field: Scalars, polys: Array, a: int, k: int) -> Number:
    """Return the coefficient of x^k, for k up to the degree."""
    return polys[_cell(field, a, k)]


@by_class
def set_constant(field: Scalars, polys: Array, a: int, bit: int) -> None:
    """Set a to 0 or 1."""
    polys[_cell(field, a, 0)] = polys[_cell(field, a, _LENGTH)] = bit


@by_class
def set_shifted(field: Scalars, polys: Array, a: int, b: int, shift: int) -> None:
    """Set a to x^shift b, where b is another row."""
    length = degree(field, polys, b) + 1
    for k in range(shift):
        polys[_cell(field, a, k)] = 0
    for k in range(length):
        polys[_cell(field, a, k + shift)] = polys[_cell(field, b, k)]
    polys[_cell(field, a, _LENGTH)] = length + shift if length else 0


@by_class
def scale(field: Scalars, polys: Array, a: int, factor: Number) -> None:
    """Multiply a by an element that is not zero."""
    for k in range(degree(field, polys, a) + 1):
        polys[_cell(field, a, k)] = mul(field, factor, polys[_cell(field, a, k)])


@by_class
def make_monic(field: Scalars, polys: Array, a: int) -> None:
    """Divide a, which is not zero, by its leading coefficient."""
    scale(field, polys, a, inv(field, coefficient(field, polys, a, degree(field, polys, a))))


@by_class
def add_multiple(field: Scalars, polys: Array, a: int, factor: Number, b: int, shift: int) -> None:
    """Add factor x^shift b to a. It must be long enough for that, and its length is not looked at again."""
    for k in range(degree(field, polys, b) + 1):
        cell = _cell(field, a, k + shift)
        polys[cell] = add(field, polys[cell], mul(field, factor, polys[_cell(field, b, k)]))


@by_class
def lengthen(field: Scalars, polys: Array, a: int, length: int) -> None:
    """Put zeros on top of a until it has this many coefficients at least."""
    for k in range(degree(field, polys, a) + 1, length):
        polys[_cell(field, a, k)] = 0
        polys[_cell(field, a, _LENGTH)] = k + 1


@by_class
def trim(field: Scalars, polys: Array, a: int) -> None:
    """Drop the zeros on top of a."""
    top = degree(field, polys, a)
    while top >= 0 and not coefficient(field, polys, a, top):
        top -= 1
    polys[_cell(field, a, _LENGTH)] = top + 1


@by_class
def subtract_product(field: Scalars, polys: Array, a: int, b: int, c: int) -> None:
    """Subtract b c from a."""
    top = degree(field, polys, b)
    lengthen(field, polys, a, top + degree(field, polys, c) + 1)
    for k in range(top + 1):
        add_multiple(field, polys, a, neg(field, coefficient(field, polys, b, k)), c, k)
    trim(field, polys, a)


@by_class
def divide(field: Scalars, polys: Array, a: int, b: int, quotient: int) -> None:
    """Replace a by its remainder modulo b, which is not zero, and set the quotient."""
    top = degree(field, polys, b)
    gap, inverse = degree(field, polys, a) - top, inv(field, coefficient(field, polys, b, top))
    polys[_cell(field, quotient, _LENGTH)] = max(gap + 1, 0)
    for k in range(gap, -1, -1):
        factor = mul(field, inverse, coefficient(field, polys, a, top + k))
        polys[_cell(field, quotient, k)] = factor
        add_multiple(field, polys, a, neg(field, factor), b, k)
    trim(field, polys, a)


@degree.register
def _degree_bits(field: Bits, polys: Array, a: int) -> int:
    return int(bit_length(polys[np.uint64(a)])) - 1


@coefficient.register
def _coefficient_bits(field: Bits, polys: Array, a: int, k: int) -> Number:
    return polys[np.uint64(a)] >> k & 1


@set_constant.register
def _set_constant_bits(field: Bits, polys: Array, a: int, bit: int) -> None:
    polys[np.uint64(a)] = bit


@set_shifted.register
def _set_shifted_bits(field: Bits, polys: Array, a: int, b: int, shift: int) -> None:
    polys[np.uint64(a)] = polys[np.uint64(b)] << shift


@make_monic.register
def _make_monic_bits(field: Bits, polys: Array, a: int) -> None:
    pass


@subtract_product.register
def _subtract_product_bits(field: Bits, polys: Array, a: int, b: int, c: int) -> None:
    total, left, right = polys[np.uint64(a)], polys[np.uint64(b)], polys[np.uint64(c)]
    while left:
        total ^= right * (left & -left)
        left &= left - 1
    polys[np.uint64(a)] = total


@divide.register
def _divide_bits(field: Bits, polys: Array, a: int, b: int, quotient: int) -> None:
    rest, divisor, found = polys[np.uint64(a)], polys[np.uint64(b)], 0
    gap = bit_length(rest) - bit_length(divisor)
    while gap >= 0:
        rest ^= divisor << gap
        found |= 1 << gap
        gap = bit_length(rest) - bit_length(divisor)
    polys[np.uint64(a)], polys[np.uint64(quotient)] = rest, found
