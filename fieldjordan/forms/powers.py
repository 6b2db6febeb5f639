"""A ** k for a large k: x^k modulo the minimal polynomial, at A."""

import numbers
import re
from collections.abc import Callable, Iterable
from math import isqrt
from operator import matmul
from typing import Any, TypeVar

from fieldjordan.core import limits
from fieldjordan.core.errors import LimitError, quote
from fieldjordan.core.field import E, finite_order
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.matrix_values import evaluate_at
from fieldjordan.core.poly import Poly, monomial, scale
from fieldjordan.core.progress import Job, report
from fieldjordan.core.scalars import divide, integer, repeat
from fieldjordan.forms.invariants import minpoly
from fieldjordan.forms.semisimple import semisimple_part, separable_radical
from fieldjordan_domains.algebraic import Algebraic, AlgebraicNumber, Closure, parts, substitute

T = TypeVar("T")

#: Below this many bits, growth says nothing yet.
_SMALL_BITS = 2**15
#: A step that multiplies the size by this much, several times in a row, shows exponential growth.
_DOUBLING = 1.8
_STEPS_SEEN = 3
#: A bit of a polynomial in parameters costs about this many times as much work as a bit of an integer.
_TEXT_WEIGHT = 16
_EXPONENT = re.compile(r"\^(\d{1,18})")


def _bits(e: Any) -> int:
    """Return the size of an element. That of a power of a parameter counts as its degree."""
    if isinstance(e, numbers.Rational):
        return int(e.numerator).bit_length() + int(e.denominator).bit_length()
    if isinstance(e, Algebraic):
        return sum(map(_bits, parts(e)[0].coefficients))
    if isinstance(e, AlgebraicNumber):
        return sum(map(_bits, e.coefficients))
    text = str(e)
    return _TEXT_WEIGHT * max(len(text), *map(int, _EXPONENT.findall(text)), 0)


def _require_room(bits: int, exponent: int) -> None:
    if bits > limits.POWER_BITS:
        raise LimitError(
            f"the entries of this matrix to the power {quote(exponent, 40)} would pass the limit of"
            f" {limits.POWER_BITS} bits in all. Use matrix_power for a formula, or work modulo a prime"
        )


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
        before, size = size, max([1, *map(_bits, entries(result))])
        doublings = doublings + 1 if size >= _DOUBLING * before else 0
        left = min(len(steps) - done, 64) if doublings >= _STEPS_SEEN and size > _SMALL_BITS else 0
        _require_room(count * size << left, exponent)
        report("Squaring", done, len(steps))
    return result


def _power_of_x(m: Poly[E], exponent: int, count: int) -> Poly[E]:
    """Return x^exponent mod m over an infinite field, for an answer of `count` entries.

    In characteristic 0, x is s + v with v nilpotent, and the binomial series ends after a few terms. Only the power of
    s takes squarings, and these are modulo the radical.
    """
    field, x = m.field, monomial(m.field, 1)
    radical = m if field.characteristic else separable_radical(m)
    s = semisimple_part(m, radical) if radical != m else x % m
    nilpotent = [x**0]
    while v := nilpotent[-1] * (x - s) % m:
        nilpotent.append(v)
    nilpotent = nilpotent[:exponent]
    _require_room(count * (len(nilpotent) - 1) * exponent.bit_length() // 8, exponent)  # Few entries are that long.
    series, binomial = x * 0, field.element(1)
    for j, v in enumerate(nilpotent):
        series = series * s % m + scale(v, binomial)
        if not field.characteristic:
            binomial = field.mul(binomial, divide(field, integer(field, exponent - j), integer(field, j + 1)))
    lowest = exponent + 1 - len(nilpotent)
    power = _watched_power(x % radical, lowest, lambda f, g: f * g % radical, lambda f: f.coefficients, count)
    return substitute(power, s, m) * series % m


def large_power(a: Matrix[E], exponent: int) -> Matrix[E]:
    """Do the work of `a ** exponent` for a large positive exponent."""
    n, finite = a.shape[0], finite_order(a.field) is not None
    with Job():
        if isinstance(a.field, Closure):  # Its minimal polynomial would mix the roots, and squaring need not.
            return _watched_power(a, exponent, matmul, lambda m: [e for row in m.tolist() for e in row], n)
        if finite and exponent.bit_length() < 2 * isqrt(n):
            return repeat(matmul, a, exponent)  # Evaluating a polynomial would take more products.
        m = minpoly(a)
        return evaluate_at(pow(monomial(a.field, 1), exponent, m) if finite else _power_of_x(m, exponent, n * n), a)
