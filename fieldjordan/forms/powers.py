"""A ** k for a large k: x^k modulo the minimal polynomial, at A."""

import re
from collections.abc import Callable, Iterable
from math import isqrt
from operator import matmul
from typing import Any, TypeVar

from fieldjordan.algorithms.horner import evaluate_at
from fieldjordan.core import limits
from fieldjordan.core.errors import LimitError, quote
from fieldjordan.core.field import E, finite_order
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import monomial
from fieldjordan.core.progress import Job, report
from fieldjordan.core.scalars import repeat
from fieldjordan.forms.invariants import minpoly

T = TypeVar("T")

#: Below this many bits, growth says nothing yet.
_SMALL_BITS = 2**12
#: A step that multiplies the size by this much, several times in a row, shows exponential growth.
_DOUBLING = 1.8
_STEPS_SEEN = 3
#: A bit of a polynomial in parameters costs about this many times as much work as a bit of an integer.
_TEXT_WEIGHT = 256
_EXPONENT = re.compile(r"\^(\d{1,18})")


def _bits(e: Any) -> int:
    """Return the size of an element. That of a power of a parameter counts as its degree."""
    if hasattr(getattr(e, "denominator", None), "bit_length"):
        return int(e.numerator.bit_length() + e.denominator.bit_length())
    if hasattr(e, "coefficients"):
        return sum(map(_bits, e.coefficients))
    text = str(e)
    return _TEXT_WEIGHT * max(len(text), *map(int, _EXPONENT.findall(text)), 0)


def _watched_power(
    value: T, exponent: int, multiply: Callable[[T, T], T], entries: Callable[[T], Iterable[Any]], count: int
) -> T:
    """Square and multiply, and stop as soon as it is plain that `count` entries of the answer would be too large.

    Sizes either grow with log k, where every eigenvalue is 0 or a root of unity, or at least double with each step.
    """
    result, size, doublings, steps = value, 1, 0, bin(exponent)[3:]
    for done, bit in enumerate(steps, 1):
        result = multiply(result, result)
        result = multiply(result, value) if bit == "1" else result
        before, size = size, max(map(_bits, entries(result)), default=1)
        doublings = doublings + 1 if size >= _DOUBLING * before else 0
        left = min(len(steps) - done, 64) if doublings >= _STEPS_SEEN and size > _SMALL_BITS else 0
        if count * size << left > limits.POWER_BITS:
            raise LimitError(
                f"the entries of this matrix to the power {quote(exponent, 30)} would pass the limit of"
                f" {limits.POWER_BITS} bits in all. Use matrix_power for a formula, or work modulo a prime"
            )
        report("Squaring", done, len(steps))
    return result


def large_power(a: Matrix[E], exponent: int) -> Matrix[E]:
    """Do the work of `a ** exponent` for a large positive exponent."""
    n = a.shape[0]
    with Job():
        if hasattr(a.field, "mixer"):  # A minimal polynomial over a closure would mix the roots, and squaring does not.
            return _watched_power(a, exponent, matmul, lambda m: [e for row in m.tolist() for e in row], n)
        if finite_order(a.field) is not None and exponent.bit_length() < 2 * isqrt(n):
            return repeat(matmul, a, exponent)  # Evaluating a polynomial would take more products.
        m, x = minpoly(a), monomial(a.field, 1)
        if finite_order(a.field) is not None:
            return evaluate_at(pow(x, exponent, m), a)
        return evaluate_at(_watched_power(x % m, exponent, lambda f, g: f * g % m, lambda f: f.coefficients, n * n), a)
