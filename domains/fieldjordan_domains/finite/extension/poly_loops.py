"""Compiled schoolbook arithmetic on long polynomials over a small GF(p^k), as arrays of numbers, lowest first."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from fieldjordan.core.scalars import repeat
from fieldjordan_domains.finite import crossovers
from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.compiling import compiled_bare
from fieldjordan_domains.finite.extension.polys import WithNumbers
from fieldjordan_domains.finite.scalars import Scalars, add_multiple, inv, mul, neg

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF


@compiled_bare
def _add_product(field: Scalars, total: Array, a: Array, b: Array) -> None:
    for k in range(len(a)):
        add_multiple(field, total[k:], b, np.uint64(a[k]))


@compiled_bare
def _divide(field: Scalars, a: Array, b: Array) -> int:
    """Replace a by its remainder modulo b, with the quotient above it from deg b on. Return the remainder's length."""
    top = len(b) - 1
    inverse = np.uint64(inv(field, np.uint64(b[top])))
    for k in range(len(a) - len(b), -1, -1):
        a[top + k] = factor = np.uint64(mul(field, inverse, np.uint64(a[top + k])))
        add_multiple(field, a[k:], b[:top], np.uint64(neg(field, factor)))
    length = min(top, len(a))
    while length and not a[length - 1]:
        length -= 1
    return length


@compiled_bare
def _euclid(field: Scalars, a: Array, b: Array, found: Array) -> None:
    """Write the monic gcd of two polynomials, which are used up, over zeros."""
    while len(b):
        a, b = b, a[: _divide(field, a, b)]
    if len(a):
        add_multiple(field, found, a, np.uint64(inv(field, np.uint64(a[-1]))))


class PolyLoops:
    """The operations for one field. They take any of FLINT's polynomials, and a long result is `WithNumbers`."""

    def __init__(self, field: GF, ring: Any, scalars: Scalars) -> None:
        self._scalars, self._arithmetic, self._ring = scalars, field._arithmetic, ring
        self._dtype, self._minus_one = np.min_scalar_type(field.order - 1), field.characteristic - 1
        #: FLINT's element for each number, where that has been met.
        self._values, self._is_met = np.empty(field.order, object), np.zeros(field.order, np.bool_)

    def of(self, numbers: Array) -> Any:
        """Return the polynomial with these numbers. It may keep the array."""
        places = np.flatnonzero(numbers)
        numbers = numbers[: places[-1] + 1 if len(places) else 0]
        for number in numbers[~self._is_met[numbers]].tolist():
            self._values[number] = self._arithmetic.from_number(number)
            self._is_met[number] = True
        coefficients = self._values[numbers].tolist()
        if len(numbers) < crossovers.POLY_LOOPS_OVER_FLINT:
            return self._ring(coefficients)
        f = WithNumbers(coefficients, self._ring)
        f.loops, f.numbers = self, numbers
        return f

    def numbers(self, f: Any) -> Array:
        """Return a new array of a polynomial's numbers."""
        if type(f) is WithNumbers:
            return f.numbers.copy()
        return np.array([0 if c.is_zero() else self._arithmetic.to_number(c) for c in f.coeffs()], self._dtype)

    def add(self, a: Any, b: Any, *, subtract: bool = False) -> Any:
        """Return a + b, or a - b."""
        total = np.pad(self.numbers(a), (0, max(0, b.length() - a.length())))
        sign = np.array([self._minus_one if subtract else 1], self._dtype)
        _add_product(self._scalars, total, sign, self.numbers(b))
        return self.of(total)

    def mul(self, a: Any, b: Any) -> Any:
        """Return a b."""
        return self.of(self._product(self.numbers(a), self.numbers(b)))

    def _product(self, a: Array, b: Array) -> Array:
        total = np.zeros(len(a) + len(b), self._dtype)
        _add_product(self._scalars, total, *sorted((a, b), key=len))
        return total

    def pow_mod(self, a: Any, exponent: int, modulus: Any) -> Any:
        """Return a positive power of a, modulo a polynomial that is not zero."""
        divisor = self.numbers(modulus)

        def reduced(f: Array) -> Array:
            return f[: _divide(self._scalars, f, divisor)]

        return self.of(repeat(lambda f, g: reduced(self._product(f, g)), reduced(self.numbers(a)), exponent))

    def divmod(self, a: Any, b: Any) -> tuple[Any, Any]:
        """Return the quotient and the remainder of a by b, which is not zero."""
        both = self.numbers(a)
        length = _divide(self._scalars, both, self.numbers(b))
        return self.of(both[b.degree() :]), self.of(both[:length])

    def gcd(self, a: Any, b: Any) -> Any:
        """Return the monic greatest common divisor."""
        found = np.zeros(max(a.length(), b.length()), self._dtype)
        _euclid(self._scalars, self.numbers(a), self.numbers(b), found)
        return self.of(found)
