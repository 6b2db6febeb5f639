"""The order of the real algebraic numbers, and the conjugate and the absolute value of the complex ones."""

from contextlib import suppress
from fractions import Fraction
from math import isfinite
from numbers import Rational
from typing import Any

from flint import arb

from fieldjordan.core.errors import InputTypeError, quote
from fieldjordan.core.operators import OperatorElement
from fieldjordan_domains.algebraic.absolute import Absolute
from fieldjordan_domains.algebraic.balls import NoValueError, precisions
from fieldjordan_domains.algebraic.closures.embeddings import number_in
from fieldjordan_domains.algebraic.closures.field import Closure, closure
from fieldjordan_domains.algebraic.isolation import roots_of
from fieldjordan_domains.algebraic.values import NotInFieldError, absolute_of, ball
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.threads import working_precision


def _real_ball(e: object) -> arb:
    if isinstance(e, float):
        return arb(e)
    z = ball(e)
    if not z.imag.is_zero():
        raise InputTypeError(f"{quote(e)} is not real, so it does not compare. Compare abs() of it, or complex()")
    real: arb = z.real
    return real


def compare(a: Any, b: object) -> float | None:
    """Return a number with the sign of a - b, which is NaN beside a NaN. Return None if b is no number of ours."""
    if not isinstance(b, Rational | OperatorElement | float):
        return None
    exact = Fraction(b) if isinstance(b, float) and isfinite(b) else b
    for round, bits in enumerate(precisions(64)):  # Numbers that differ have balls that part.
        with working_precision(bits):
            x, y = _real_ball(a), _real_ball(exact)
        if isinstance(exact, float):
            return -exact
        if not x.overlaps(y):
            break
        if round == 0 and a == exact:
            return 0
    return -1 if x < y else 1


def _is_real(e: object) -> bool:
    with working_precision(64):
        return bool(ball(e).imag.is_zero())


def _in_own_field(value: Any, field: Any) -> Any:
    """Return a number as an element of a field if it lies there, and else as it is."""
    with suppress(NotInFieldError):
        return field.element(value)
    return value


def conjugate(e: Any) -> Any:
    """Return the complex conjugate: the same polynomial at the conjugate root."""
    if _is_real(e):
        return e
    number = absolute_of(e)
    if number is None:
        raise NoValueError(f"{quote(e)} is not written as an algebraic number. Use to_sympy().conjugate()")
    place = roots_of(number.modulus).locate(lambda: number.generator.ball().conjugate())
    above = e.field if isinstance(e.field, Closure) else closure(QQ)
    return _in_own_field(number_in(above, Absolute(number.value, number.modulus, place)), e.field)


def absolute_value(e: Any) -> Any:
    """Return |e|."""
    if _is_real(e):
        return -e if e < 0 else e
    above = e.field if isinstance(e.field, Closure) else closure(QQ)
    return _in_own_field(above._square_root(above.element(e * conjugate(e))), e.field)
