"""A ** k for a large k: x^k modulo the minimal polynomial, at A."""

from __future__ import annotations

from itertools import chain
from math import isqrt
from operator import matmul

from fieldjordan.core.builtin import is_closure
from fieldjordan.core.field import E, entries_grow, finite_order
from fieldjordan.core.growth import require_room, watched_power
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.matrix_values import evaluate_at
from fieldjordan.core.poly import Poly, monomial, scale
from fieldjordan.core.progress import Job
from fieldjordan.core.scalars import divide, integer, repeat
from fieldjordan.forms.invariants import minpoly
from fieldjordan.forms.semisimple import semisimple_part, separable_radical
from fieldjordan_domains.algebraic import substitute

#: Above this exponent, reducing by the minimal polynomial is quicker than squaring.
_SQUARING_LIMIT = 2**12
_WATCHED_ROWS = 8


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
    require_room(count * (len(nilpotent) - 1) * exponent.bit_length() // 8, exponent)  # Few entries are that long.
    series, binomial = x * 0, field.element(1)
    for j, v in enumerate(nilpotent):
        series = series * s % m + scale(v, binomial)
        if not field.characteristic:
            binomial = field.mul(binomial, divide(field, integer(field, exponent - j), integer(field, j + 1)))
    lowest = exponent + 1 - len(nilpotent)
    power = watched_power(x % radical, lowest, lambda f, g: f * g % radical, field, lambda f: f.coefficients, count)
    return substitute(power, s, m) * series % m


def large_power(a: Matrix[E], exponent: int) -> Matrix[E]:
    """Return a power with a large positive exponent, or raise if it would be too large."""
    if exponent <= _SQUARING_LIMIT:
        return _squared_up(a, exponent)
    n, finite = a.shape[0], finite_order(a.field) is not None
    with Job():
        if is_closure(a.field):  # Its minimal polynomial would mix the roots, and squaring need not.
            return _squared_up(a, exponent)
        if finite and exponent.bit_length() < 2 * isqrt(n):
            return _squared_up(a, exponent)  # Evaluating a polynomial would take more products.
        m = minpoly(a)
        return evaluate_at(pow(monomial(a.field, 1), exponent, m) if finite else _power_of_x(m, exponent, n * n), a)


def _squared_up(a: Matrix[E], exponent: int) -> Matrix[E]:
    """Return a positive power by squaring, or raise if it would be too large."""
    if not entries_grow(a.field):
        return repeat(matmul, a, exponent)
    n = a.shape[0]
    sampled = range(0, n, 1 if exponent > _SQUARING_LIMIT else 1 + n // _WATCHED_ROWS)

    def some_entries(m: Matrix[E]) -> list[E]:
        return list(chain.from_iterable(m[sampled].tolist()))

    return watched_power(a, exponent, matmul, a.field, some_entries, n * n)
