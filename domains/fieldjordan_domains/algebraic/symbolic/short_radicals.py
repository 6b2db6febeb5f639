"""Short radicals for the roots of quadratics, cyclotomic polynomials, and shifted binomials and biquadratics."""

from collections.abc import Callable, Sequence
from itertools import islice
from math import gcd
from typing import Any, Generic, NamedTuple

import sympy
from flint import fmpz_poly

from fieldjordan.core.errors import InputTypeError
from fieldjordan.core.field import E, Field
from fieldjordan.core.poly import Poly, poly, shift
from fieldjordan.core.scalars import divide, integer
from fieldjordan.core.sympy_types import Expr
from fieldjordan_domains.algebraic.extensions import square_part
from fieldjordan_domains.algebraic.quotients import substitute
from fieldjordan_domains.algebraic.symbolic.signs import Signs
from fieldjordan_domains.algebraic.values import SupportsSympy, rational_of

_SMALL = 100

#: Gives the sign of an expression, or 0 where it has none.
Sign = Callable[[Any], int]


class Radical(NamedTuple):
    """The number `real + I*imaginary`. Where `imaginary` is not 0, it stands for `real - I*imaginary` too.

    The names are true of a real polynomial whose signs are known. Otherwise the parts are only two expressions.
    `polar` is the modulus and the argument, where they are simpler than what the parts would give. `is_real` says
    that the parts are proved to be real.
    """

    real: Expr
    imaginary: Expr = sympy.S.Zero
    polar: tuple[Expr, Expr] | None = None
    is_real: bool = False

    @property
    def numbers(self) -> list[Expr]:
        """The one or two numbers."""
        return [self.real + sign * sympy.I * self.imaginary for sign in ((-1, 1) if self.imaginary != 0 else (0,))]

    def powers(self, count: int) -> list[tuple[Expr, Expr]]:
        """Return the two parts of the powers from 0 to count - 1."""
        if self.polar:
            r, angle = self.polar
            return [(r**k * sympy.cos(k * angle), r**k * sympy.sin(k * angle)) for k in range(count)]
        found = [(sympy.S.One, sympy.S.Zero)]
        while len(found) < count:
            x, y = found[-1]
            parts = x * self.real - y * self.imaginary, x * self.imaginary + y * self.real
            found.append((tidy(parts[0]), tidy(parts[1])))
        return found


class Radicals(NamedTuple, Generic[E]):
    """The roots `centre + unit*y` of a polynomial, for short radicals y."""

    centre: E
    unit: E
    offsets: list[Radical]

    @property
    def roots(self) -> list[Radical]:
        """One for each offset."""
        centre, unit = expression(self.centre), expression(self.unit)
        if (centre, unit) == (0, 1):
            return self.offsets
        return [Radical(centre + unit * y.real, unit * y.imaginary) for y in self.offsets]


def _size(e: Expr) -> int:
    return len(list(islice(sympy.preorder_traversal(e), _SMALL)))


def tidy(e: Expr) -> Expr:
    """Multiply out a number, and a small expression in symbols if that makes it shorter."""
    if not any(factor.is_Add for term in sympy.Add.make_args(e) for factor in sympy.Mul.make_args(term)):
        return e
    if not e.free_symbols:
        return sympy.expand_mul(e)
    return min(e, sympy.expand_mul(e), key=_size) if e.is_Add and _size(e) < _SMALL else e


def combine(coefficients: Sequence[Expr], weights: Sequence[Expr]) -> Expr:
    """Return the sum of the products."""
    return tidy(sympy.Add(*(c * w for c, w in zip(coefficients, weights, strict=True))))


def expression(c: Any) -> Expr:
    """Return an element of a field of characteristic 0 as a SymPy expression."""
    exact = rational_of(c)
    if exact is not None:
        return sympy.Rational(int(exact.p), int(exact.q))
    if not isinstance(c, SupportsSympy):
        raise InputTypeError(f"elements of the type {type(c).__name__} have no to_sympy()")
    return c.to_sympy()


def polynomial_at(f: Poly[E], x: Expr) -> Expr:
    """Return a polynomial's value at a SymPy expression."""
    return sympy.Add(*(expression(c) * x**k for k, c in enumerate(f.coefficients)))


def _square_roots(radicand: Expr, sign: int) -> list[Radical]:
    if sign < 0:
        return [Radical(sympy.S.Zero, sympy.sqrt(-radicand))]
    return [Radical(side * sympy.sqrt(radicand)) for side in (-1, 1)]


def _on_circle(radius: Expr, turns: list[Expr]) -> list[Radical]:
    """Return radius exp(+-I pi turn) for each turn from 0 to 1."""
    angles = [sympy.pi * turn for turn in turns]
    return [Radical(radius * sympy.cos(a), radius * sympy.sin(a), (radius, a)) for a in angles]


def _biquadratic(p: Expr, q: Expr, discriminant: Expr, root: Expr, sign_of: Sign) -> list[Radical]:
    """Return the roots of y^4 + p y^2 + q, given a square root of the discriminant."""
    if sign_of(discriminant) < 0 and sign_of(q) > 0:
        real, imaginary = (sympy.sqrt(2 * sympy.sqrt(q) + side * p) / 2 for side in (-1, 1))
        return [Radical(side * real, imaginary) for side in (-1, 1)]
    oscillating = sign_of(p) > 0 and sign_of(q) > 0
    squares = [(side * root - p) / 2 for side in (-1, 1)]
    squares = [sympy.factor_terms(e) if e.free_symbols and _size(e) < _SMALL else e for e in squares]  # Shows signs.
    return [y for square in squares for y in _square_roots(square, -1 if oscillating else sign_of(square))]


def _cyclotomic_order(q: Poly[E]) -> int:
    exact = [rational_of(c) for c in q.coefficients]
    whole = [value.p for value in exact if value is not None and value.q == 1]
    return int(fmpz_poly(whole).is_cyclotomic()) if len(whole) == len(exact) else 0


def _split_square(field: Field[E], c: E) -> tuple[E, Expr]:
    """Return s and D with c = s^2 D."""
    s = square_part(field, c)
    return s, expression(divide(field, c, field.mul(s, s)))


def radicals(q: Poly[E], sign_of: Sign | None = None) -> Radicals[E] | None:
    """Return the roots of an irreducible polynomial in characteristic 0, or None where they are not short.

    The signs only choose the spelling: sqrt(D) or I*sqrt(-D).
    """
    field, d, sign_of = q.field, q.degree, sign_of or Signs().usual
    zero, one = field.element(0), field.element(1)
    centre = divide(field, q.coefficients[-2], integer(field, -d))
    if d == 1:
        return Radicals(centre, one, [Radical(sympy.S.Zero)])
    if d > 2 and (order := _cyclotomic_order(q)):
        turns = [sympy.Rational(2 * k, order) for k in range(order // 2 + 1) if gcd(k, order) == 1]
        return Radicals(zero, one, _on_circle(sympy.S.One, turns))
    shifted = substitute(q, poly([centre, one], field), shift(q, 1)).coefficients
    powers = [k for k, c in enumerate(shifted) if c != zero]
    if d == 2:
        unit, radicand = _split_square(field, field.neg(shifted[0]))
        return Radicals(centre, unit, _square_roots(radicand, sign_of(radicand)))
    if powers == [0, d]:
        c = -expression(shifted[0])
        odd = int(sign_of(c) < 0)
        radius = (-c if odd else c) ** sympy.Rational(1, d)
        return Radicals(centre, one, _on_circle(radius, [sympy.Rational(k, d) for k in range(odd, d + 1, 2)]))
    if powers == [0, 2, 4]:
        discriminant = field.add(field.mul(shifted[2], shifted[2]), field.mul(integer(field, -4), shifted[0]))
        s, radicand = _split_square(field, discriminant)
        p, constant = expression(shifted[2]), expression(shifted[0])
        root = expression(s) * sympy.sqrt(radicand)
        return Radicals(centre, one, _biquadratic(p, constant, radicand, root, sign_of))
    return None
