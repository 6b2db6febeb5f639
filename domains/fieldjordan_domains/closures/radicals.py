"""Short radicals for the roots of quadratics, cyclotomic polynomials, and shifted binomials and biquadratics."""

from typing import Any, NamedTuple

import sympy
from flint import fmpq_poly

from fieldjordan.core.errors import FieldJordanError, InputTypeError
from fieldjordan.core.field import E
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.scalars import divide, integer
from fieldjordan_domains.closures.balls import rational_of
from fieldjordan_domains.closures.residues import substitute
from fieldjordan_domains.closures.roots import square_part


class Radical(NamedTuple):
    """The root `real + I*imaginary`. Where `imaginary` is not 0, `real - I*imaginary` is a root too.

    The names are true of a real polynomial whose signs are known. Otherwise the parts are only two expressions.
    `polar` is the modulus and the argument, where they are simpler than what the parts would give.
    """

    real: Any
    imaginary: Any = sympy.S.Zero
    polar: tuple[Any, Any] | None = None

    @property
    def roots(self) -> list[Any]:
        """The one or two roots."""
        return [self.real + sign * sympy.I * self.imaginary for sign in ((-1, 1) if self.imaginary != 0 else (0,))]


def expression(c: Any) -> Any:
    """Return an element of a field of characteristic 0 as a SymPy expression."""
    exact = rational_of(c)
    if exact is not None:
        return sympy.Rational(int(exact.p), int(exact.q))
    if not hasattr(c, "to_sympy"):
        raise InputTypeError(f"elements of the type {type(c).__name__} have no to_sympy()")
    return c.to_sympy()


def sign_of(e: Any) -> int:
    """Return the sign of an expression if its symbols are positive unless they say otherwise, or 0 if it has none."""
    if not e.free_symbols:
        try:
            value = complex(e.evalf(30))
        except (TypeError, FieldJordanError):
            return 0
        return 0 if abs(value.imag) > 1e-25 * abs(value.real) else 1 if e.evalf(30).as_real_imag()[0] > 0 else -1
    free = [symbol for symbol in e.free_symbols if symbol.is_positive is None]
    usual = e.xreplace({symbol: sympy.Dummy(positive=True) for symbol in free})
    return 1 if usual.is_positive else -1 if usual.is_negative else 0


def _square_roots(middle: Any, factor: Any, radicand: Any, sign: int) -> list[Radical]:
    """Return middle -+ factor sqrt(radicand)."""
    if sign < 0:
        return [Radical(middle, factor * sympy.sqrt(-radicand))]
    return [Radical(middle + side * factor * sympy.sqrt(radicand)) for side in (-1, 1)]


def _on_circle(middle: Any, radius: Any, turns: list[Any]) -> list[Radical]:
    """Return middle + radius exp(+-I pi turn) for each turn from 0 to 1."""
    angles = [sympy.pi * turn for turn in turns]
    return [
        Radical(middle + radius * sympy.cos(a), radius * sympy.sin(a), (radius, a) if middle == 0 else None)
        for a in angles
    ]


def _biquadratic(middle: Any, p: Any, q: Any, discriminant: Any) -> list[Radical]:
    """Return the roots of y^4 + p y^2 + q, each plus `middle`."""
    if sign_of(discriminant) < 0 and sign_of(q) > 0:
        real, imaginary = (sympy.sqrt(sympy.expand(2 * sympy.sqrt(q) + side * p)) / 2 for side in (-1, 1))
        return [Radical(middle + side * real, imaginary) for side in (-1, 1)]
    squares = [(side * sympy.sqrt(discriminant) - p) / 2 for side in (-1, 1)]
    oscillating = sign_of(p) > 0 and sign_of(q) > 0 and not discriminant.has(sympy.I)
    return [r for y in squares for r in _square_roots(middle, 1, y, -1 if oscillating else sign_of(y))]


def radicals(q: Poly[E]) -> list[Radical] | None:
    """Return the roots of an irreducible polynomial in characteristic 0, or None where they are not short."""
    field, d = q.field, q.degree
    shift = divide(field, q.coefficients[-2], integer(field, -d))
    middle, zero = expression(shift), field.element(0)
    if d == 1:
        return [Radical(middle)]
    exact = [value for value in map(rational_of, q.coefficients) if value is not None]
    if (
        d > 2
        and len(exact) > d
        and all(value.q == 1 for value in exact)
        and (order := fmpq_poly(exact).numer().is_cyclotomic())
    ):
        return _on_circle(
            0, 1, [sympy.Rational(2 * k, order) for k in range(order // 2 + 1) if sympy.igcd(k, order) == 1]
        )
    shifted = substitute(q, poly([shift, field.element(1)], field), q * q).coefficients
    powers = [k for k, c in enumerate(shifted) if c != zero]
    if d == 2:
        s = square_part(field, field.neg(shifted[0]))
        radicand = expression(divide(field, field.neg(shifted[0]), field.mul(s, s)))
        return _square_roots(middle, expression(s), radicand, sign_of(radicand))
    if powers == [0, d]:
        c = -expression(shifted[0])
        odd = sign_of(c) < 0
        radius = (-c if odd else c) ** sympy.Rational(1, d)
        return _on_circle(middle, radius, [sympy.Rational(k, d) for k in range(odd, d + 1, 2)])
    if powers == [0, 2, 4]:
        discriminant = field.add(field.mul(shifted[2], shifted[2]), field.mul(integer(field, -4), shifted[0]))
        return _biquadratic(middle, expression(shifted[2]), expression(shifted[0]), expression(discriminant))
    return None
