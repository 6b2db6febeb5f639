"""Refusing a power that would be too large, before the work or as soon as its growth is plain."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from fieldjordan.core import limits
from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.errors import LimitError, quote
from fieldjordan.core.field import E, Field, entries_grow, finite_order
from fieldjordan.core.memory import require_memory
from fieldjordan.core.poly_kernel import PolyKernel
from fieldjordan.core.progress import report
from fieldjordan.core.scalars import repeat
from fieldjordan.core.storage import S

T = TypeVar("T")

#: A lower power is at most this many times as long as its base, and is not watched.
UNWATCHED_EXPONENT = 16
#: Below this many bits, growth says nothing yet.
_SMALL_BITS = 2**15
#: A step that multiplies the size by this much, several times in a row, shows exponential growth.
_DOUBLING = 1.8
_STEPS_SEEN = 3
#: The bytes that GMP and FLINT may need for each bit of a product, with their transforms.
_BYTES_PER_BIT = 2
_WORD_BITS = 64
_WAY_OUT = "Work modulo a prime, or use matrix_power for a formula"


def bits_of(field: Field[Any], e: object) -> int:
    """Return about the size of an element. That of a user's field has only its text to go by."""
    if isinstance(e, numbers.Rational):
        return int(e.numerator).bit_length() + int(e.denominator).bit_length()
    return field._bits(e) if isinstance(field, BuiltInField) else 4 * len(str(e))


def require_room(bits: int, exponent: int) -> None:
    """Raise if a power of this many bits in all passes the limit, or would not fit in memory."""
    what = f"the power with the exponent {quote(exponent, 40)}"
    if bits > limits.POWER_BITS:
        raise LimitError(f"{what} would pass the limit of {limits.POWER_BITS} bits in all. {_WAY_OUT}")
    require_memory(bits * _BYTES_PER_BIT, what, _WAY_OUT)


def watched_power(
    value: T,
    exponent: int,
    multiply: Callable[[T, T], T],
    field: Field[Any],
    entries: Callable[[T], Iterable[Any]],
    count: int,
) -> T:
    """Square and multiply, and stop as soon as it is plain that `count` entries of the answer would be too large.

    Sizes either grow with log k, where every eigenvalue is 0 or a root of unity, or at least double with each step.
    """
    result, size, doublings, steps = value, 1, 0, bin(exponent)[3:]
    for done, bit in enumerate(steps):
        lengths = [bits_of(field, e) for e in entries(result)]
        before, size = size, 1 + sum(lengths) // max(1, len(lengths))
        doublings = doublings + 1 if size >= _DOUBLING * before else 0
        is_exponential = doublings >= _STEPS_SEEN and size > _SMALL_BITS
        doublings_left = min(len(steps) - done, 64) if is_exponential else 1
        require_room(count * size << doublings_left, exponent)
        result = multiply(result, result)
        result = multiply(result, value) if bit == "1" else result
        report("Squaring", done, len(steps))
    return result


def polynomial_power(kernel: PolyKernel[E, S], f: S, exponent: int) -> S:
    """Return a power of a polynomial other than zero, or raise if it would be too large."""
    field, length = kernel.field, kernel.degree(f) * exponent + 1
    terms = [c for c in kernel.coefficients(f) if c != kernel.zero]
    bits = max(bits_of(field, c) for c in terms)
    if entries_grow(field) and len(terms) > 1:  # Each factor lengthens the coefficients.
        bits = exponent * max(1, bits - 2 + (len(terms) - 1).bit_length())
    require_room(length * (1 if finite_order(field) == 2 else max(bits, _WORD_BITS)), exponent)
    if entries_grow(field) and len(terms) == 1:
        top = watched_power(terms[0], exponent, field.mul, field, lambda c: [c], 1)
        return kernel.shift(kernel.from_coefficients([top]), length - 1)
    return repeat(kernel.mul, f, exponent)


def modular_power(kernel: PolyKernel[E, S], f: S, exponent: int, modulus: S) -> S:
    """Return a positive power of a polynomial modulo another, or raise if it would be too large."""
    if exponent <= UNWATCHED_EXPONENT or not entries_grow(kernel.field):
        return kernel.pow_mod(f, exponent, modulus)

    def multiply(a: S, b: S) -> S:
        return kernel.remainder(kernel.mul(a, b), modulus)

    base = kernel.remainder(f, modulus)
    return watched_power(base, exponent, multiply, kernel.field, kernel.coefficients, kernel.degree(modulus))
