"""The complex value of an element of any field of characteristic 0."""

from __future__ import annotations

import numbers
from abc import abstractmethod
from collections.abc import Callable, Hashable, Sequence
from operator import ge, gt, le, lt
from typing import Any, Protocol, Self, cast, runtime_checkable

from flint import acb, acb_poly, fmpq, fmpq_poly

from fieldjordan.core.errors import InputError, InputTypeError, quote
from fieldjordan.core.field import E, Rational, field_name
from fieldjordan.core.operators import OperatorElement
from fieldjordan.core.poly import Poly
from fieldjordan_domains.algebraic import symbolic
from fieldjordan_domains.algebraic.absolute import Absolute, over_rationals
from fieldjordan_domains.algebraic.balls import CUT_BITS, Ball, NoValueError, precisions, single_out
from fieldjordan_domains.algebraic.quotients import coefficient
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.threads import current_precision, exclusive, working_precision


class NotInFieldError(InputError, InputTypeError):
    """An element has no image in a field. That is a fault of its value or of its type, as the caller sees it."""


def not_in(field: object, e: object) -> NotInFieldError:
    """Return the error for a value that is no element of a field."""
    if isinstance(e, OperatorElement):
        return NotInFieldError(f"{quote(e)} is an element of {field_name(e.field)}, not of {field_name(field)}")
    return NotInFieldError(f"{quote(e)} is not an element of {field_name(field)}")


@runtime_checkable
class SupportsSympy(Protocol):
    """An element that is an expression, as those of function fields are. A user's elements may be too."""

    def to_sympy(self) -> Any: ...


class AlgebraicElement(OperatorElement):
    """What the elements of number fields and of closures share."""

    __slots__ = ()

    @abstractmethod
    def _ball(self) -> acb:
        """Return the value at the working precision, or raise `NoValueError`."""

    @abstractmethod
    def _absolute(self) -> Absolute | None:
        """Return the element over QQ, or None if it is not written as an algebraic number."""

    @abstractmethod
    def _mean(self) -> object:
        """In characteristic 0, return the mean over the conjugates, as an element of the field below."""

    def conjugate(self) -> Self:
        """Return the complex conjugate. Where a number field lacks it, it is an element of `closure(QQ)`.

        >>> from fieldjordan import NumberField
        >>> (3 + 4 * NumberField("I").generator).conjugate()
        3 - 4*I
        """
        from fieldjordan_domains.algebraic.comparisons import conjugate

        return cast(Self, conjugate(self))

    def __abs__(self) -> Self:
        from fieldjordan_domains.algebraic.comparisons import absolute_value

        return cast(Self, absolute_value(self))

    def _compared(self, relation: Callable[[float, int], bool], other: object) -> bool:
        """Only real numbers compare. The answer is exact, and a float counts as its binary value."""
        from fieldjordan_domains.algebraic.comparisons import compare

        sign = compare(self, other)
        return cast(bool, NotImplemented) if sign is None else relation(sign, 0)

    def __lt__(self, other: object) -> bool:
        return self._compared(lt, other)

    def __le__(self, other: object) -> bool:
        return self._compared(le, other)

    def __gt__(self, other: object) -> bool:
        return self._compared(gt, other)

    def __ge__(self, other: object) -> bool:
        return self._compared(ge, other)

    def _hash_by_value(self) -> int:
        """Hash the means of the element and of its square, which no field or root that holds it can change."""
        return hash((_lowest_mean(self), _lowest_mean(self * self)))


def _lowest_mean(e: object) -> Hashable:
    while isinstance(e := constant_of(e), AlgebraicElement):
        e = e._mean()
    return e


def constant_of(e: object) -> object:
    """Return an element as one of the lowest of its field's base fields that holds it."""
    while isinstance(e, OperatorElement) and (lower := e.field._in_base(e)) is not None:
        e = lower
    return e


def rational_of(c: object) -> fmpq | None:
    """Return an element of QQ, or another library's fraction, as FLINT's rational, and else None."""
    return fmpq(int(c.numerator), int(c.denominator)) if isinstance(c, numbers.Rational) else None


def absolute_of(e: object) -> Absolute | None:
    """Return an element of a built-in field as an algebraic number, or None if it is not one."""
    e = constant_of(e)
    if isinstance(e, AlgebraicElement):
        return e._absolute()
    exact = rational_of(e)
    if exact is None:
        return None
    return Absolute(over_rationals(fmpq_poly([exact])), over_rationals(fmpq_poly([0, 1])), 0)


def rational_map(e: object) -> Rational:
    """Return an algebraic number as an element of QQ, or raise."""
    number = absolute_of(e)
    if number is None or number.value.degree > 0:
        raise not_in(QQ, e)
    return coefficient(number.value, 0)


@exclusive()
def ball(c: object) -> acb:
    """Return an element's value at the working precision, or raise `NoValueError`.

    The ball of an algebraic number lies on the real axis if the number does, and else misses it. So it is on the right
    side of every branch cut.
    """
    c = constant_of(c)
    exact = rational_of(c)
    if exact is not None:
        return acb(exact)
    if isinstance(c, AlgebraicElement):
        return _sided_ball(c)
    if not isinstance(c, SupportsSympy):
        raise NoValueError(f"{quote(c)} has no numerical value")
    return symbolic.expression_ball(c.to_sympy(), {})


def _sided_ball(c: AlgebraicElement) -> acb:
    z = c._ball()
    may_be_imaginary = current_precision() >= CUT_BITS and z.real.contains(0) and not z.imag.contains(0)
    if may_be_imaginary and (square := absolute_of(c * c)) is not None and square.is_real():
        return acb(0, z.imag)
    if z.imag.is_zero() or not z.imag.contains(0) or (number := c._absolute()) is None:
        return z
    if number.is_real():
        return acb(z.real)
    for bits in precisions(2 * current_precision()):  # The imaginary part is not zero, so some ball shows that.
        with working_precision(bits):
            z = number.ball()
        if not z.imag.contains(0):
            break
    return z


def principal_root(c: object, index: int) -> acb:
    """Return the value of c^(1/index)."""
    root: acb = ball(c).root(index)
    return root


def value_at(coefficients: Sequence[object], point: acb) -> acb:
    """Return the value of the polynomial with these elements as coefficients, lowest first."""
    value: acb = acb_poly([ball(c) for c in coefficients])(point)
    return value


def are_numbers(f: Poly[E]) -> bool:
    """Tell whether every coefficient is a complex number."""
    if f.field.characteristic:
        return False
    try:
        for c in map(constant_of, f.coefficients):
            if not isinstance(c, AlgebraicElement) or c._absolute() is None:
                ball(c)
    except NoValueError:
        return False
    return True


def vanishing_factor(factors: Sequence[tuple[Poly[E], int]], number: Ball) -> Poly[E]:
    """Return the one of a polynomial's irreducible factors that has this root of the polynomial."""

    def may_vanish(q: Poly[E], z: acb) -> bool:
        values = [c._ball() if isinstance(c, AlgebraicElement) else ball(c) for c in q.coefficients]
        return bool(acb_poly(values)(z).contains(0))

    return single_out([q for q, _ in factors], number, may_vanish)
