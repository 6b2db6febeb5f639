"""The order and the eventual period of a matrix. Both depend on its minimal polynomial alone."""

import numbers
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeAlias, cast, overload

from fieldjordan.algorithms.decomposition import exponents_by_factor
from fieldjordan.arithmetic.factoring import OrderBounds, common_multiple, read_primes
from fieldjordan.core.errors import InputError, NotInvertibleError, Use, quote
from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.field import E, Element, Field, field_name, finite_order
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.operators import OperatorElement
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.progress import Job
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import Floats, NamedField, RawMatrix
from fieldjordan.forms.invariants import charpoly, elementary_divisors, minpoly
from fieldjordan.io.libraries.recognition import optional_field
from fieldjordan.io.matrices import is_row, square_matrix
from fieldjordan.structure.orders.finite import root_order_bounds, unipotent_order
from fieldjordan.structure.orders.infinite import over_constants, roots_of_unity_order
from fieldjordan_domains.finite import GF, FiniteElement

_Operand: TypeAlias = Matrix[Any] | Poly[Any] | RawMatrix | Element | int


@public
class Period(NamedTuple):
    """The least transient t >= 0 and period r >= 1 with A^(t+r) = A^t.

    See Also:
        `eventual_period`, which returns it.
    """

    transient: int
    period: int


@overload
def order(
    A: Matrix[FiniteElement] | Poly[FiniteElement] | FiniteElement,
    field: None = None,
    *,
    primes: Iterable[int] = (),
    floats: Floats = "decimal",
) -> int: ...
@overload
def order(A: _Operand, field: GF, *, primes: Iterable[int] = (), floats: Floats = "decimal") -> int: ...
@overload
def order(A: _Operand, *, modulus: int, primes: Iterable[int] = (), floats: Floats = "decimal") -> int: ...
@overload
def order(
    A: _Operand,
    field: Field[Any] | NamedField | None = None,
    *,
    modulus: int | None = None,
    primes: Iterable[int] = (),
    floats: Floats = "decimal",
) -> int | None: ...
def order(
    A: _Operand,
    field: Field[Any] | NamedField | None = None,
    *,
    modulus: int | None = None,
    primes: Iterable[int] = (),
    floats: Floats = "decimal",
) -> int | None:
    """Return the least r >= 1 with A^r = I, or None where there is none. For a `Poly` f, f divides x^r - 1.

    Args:
        A: An invertible `Matrix`, data for one, a `Poly` with a constant term, or an element other than zero.
        field: The field of the data. By default, the data's own.
        floats: How floats in the data are read, as in `Matrix`.
        modulus: Any m >= 1, for the order modulo m of a matrix of integers, or of a monic polynomial with integer
            coefficients.
        primes: Primes of the modulus, or of q^d - 1 for a factor of degree d over GF(q). They are needed only if the
            call raises `FactoringError`, which names the number to factor.

    Returns:
        An int, or None if the order is infinite.

    Raises:
        InputError: A is not square.
        NotInvertibleError: A is singular. `eventual_period` takes it.
        FactoringError: The answer needs the primes of a number that does not factor. Pass them as `primes`.
            The error's `divisor` and `multiple` enclose the order.
        CapabilityError: Over this field, a large order cannot be told from an infinite one.

    See Also:
        `eventual_period`, `cycle_structure`, `is_primitive`, `discrete_log`.

    >>> from fieldjordan import GF, order
    >>> order([[0, 1], [1, 1]], GF(7)), order([[0, 1], [1, 1]]), order([[0, -1], [1, 1]])
    (16, None, 6)
    >>> order([[2, 1], [1, 1]], modulus=256)
    192
    >>> order(GF(256).generator ** 5), order(2, GF(7))
    (51, 3)
    """
    A = _without_element(A, field, floats)
    if modulus is not None:
        if isinstance(A, Poly) and A.monic() != A:
            raise InputError(f"{quote(A)} must be monic. Multiply it by a unit, and reduce it by the modulus")
        a = Matrix.companion(Poly(A, field)) if isinstance(A, Poly) else square_matrix(A, field, floats)
        return _period_modulo(a, modulus, read_primes(primes), invertible=True).period
    if isinstance(A, Poly):
        return _poly_order(Poly(A, field), read_primes(primes))
    found = _period(square_matrix(A, field, floats), read_primes(primes), invertible=True)
    return None if found is None else found.period


def eventual_period(
    A: Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    modulus: int | None = None,
    primes: Iterable[int] = (),
    floats: Floats = "decimal",
) -> Period | None:
    """Return the least (transient, period) with A^(t+r) = A^t, or None where no two powers of A are equal.

    A may be singular. Over a finite field there always is a period.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        modulus: As in `order`.
        primes: As in `order`.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        A `Period`, or None.

    Raises:
        InputError: A is not square.
        FactoringError: The answer needs the primes of a number that does not factor. Pass them as `primes`.
        CapabilityError: Over this field, a large period cannot be told from an infinite one.

    See Also:
        `order`, `cycle_structure`.

    >>> from fieldjordan import eventual_period
    >>> eventual_period([[0, 1, 0], [0, 0, 0], [0, 0, -1]])
    Period(transient=2, period=2)
    """
    a, hints = square_matrix(A, field, floats), read_primes(primes)
    return (
        _period(a, hints, invertible=False) if modulus is None else _period_modulo(a, modulus, hints, invertible=False)
    )


def _without_element(
    given: Any, field: Field[Any] | NamedField | None, floats: Floats
) -> Matrix[Any] | Poly[Any] | RawMatrix:
    """Return an element as the matrix of size 1 that has its order, and anything else as it is."""
    if not _is_element(given, optional_field(field)):
        return cast(RawMatrix, given)
    a = square_matrix(given.reshape(1, 1) if hasattr(given, "reshape") else [[given]], field, floats)
    if a == 0:
        raise NotInvertibleError(f"zero has no multiplicative order in {field_name(a.field)}")
    return a


def _is_element(value: Any, field: Field[Any] | None) -> bool:
    """Tell one element from a matrix or a polynomial. A user's elements may themselves be sequences."""
    if isinstance(value, OperatorElement | numbers.Number) or getattr(value, "ndim", None) == 0:
        return True
    if field is None or isinstance(value, Poly | Matrix):
        return False
    return type(value) is type(field.element(0)) and not is_row(value, field)


def _period_modulo(a: Matrix[Any], modulus: object, hints: tuple[int, ...], *, invertible: bool) -> Period:
    from fieldjordan.pencils.modular import read_modulus
    from fieldjordan.structure.orders.modular import modular_period

    def over_field(image: Matrix[Any]) -> Period:
        try:
            return cast(Period, _period(image, hints, invertible=invertible))
        except NotInvertibleError as error:
            raise NotInvertibleError(f"modulo {quote(m)}, ", error) from None

    m = read_modulus(modulus)
    with Job():
        return Period(*modular_period(a, m, hints, over_field))


def _period(a: Matrix[E], hints: tuple[int, ...], *, invertible: bool) -> Period | None:
    with Job():
        finite = finite_order(a.field) is not None
        if finite:
            powers = [(q, exponents[0]) for q, exponents in exponents_by_factor(elementary_divisors(a))]
            transient, others = _without_x(powers)
        else:
            # The characteristic polynomial is far cheaper, and a parameter in it already makes the order infinite.
            f = charpoly(a)
            coefficients, zero = (f if over_constants(f) is None else minpoly(a)).coefficients, a.field.element(0)
            transient = next(k for k, c in enumerate(coefficients) if c != zero)
        if invertible and transient:
            raise NotInvertibleError(
                f"the matrix is singular over {field_name(a.field)}, so it has no order. Use ", Use("eventual_period")
            )
        if finite:
            return Period(transient, _finite_order(others, hints))
        period = _order_of_x(poly(coefficients[transient:], a.field), hints)
        return None if period is None else Period(transient, period)


def _poly_order(f: Poly[E], hints: tuple[int, ...]) -> int | None:
    if not f or f.coefficients[0] == f.field.element(0):
        raise NotInvertibleError(f"x divides {quote(f)}, so it has no order. Divide the power of x out first")
    with Job():
        return _finite_order(f.factor(), hints) if finite_order(f.field) else _order_of_x(f.monic(), hints)


def finite_period(powers: Sequence[tuple[Poly[E], int]]) -> Period:
    """Return the eventual period over a finite field, given the prime powers of the minimal polynomial."""
    transient, others = _without_x(powers)
    return Period(transient, _finite_order(others, ()))


def _without_x(powers: Sequence[tuple[Poly[E], int]]) -> tuple[int, Sequence[tuple[Poly[E], int]]]:
    """Return the exponent of x among some prime powers, and the other powers."""
    for i, (q, exponent) in enumerate(powers):
        if q.degree == 1 and q.coefficients[0] == q.field.element(0):
            return exponent, [*powers[:i], *powers[i + 1 :]]
    return 0, powers


def _finite_order(powers: Sequence[tuple[Poly[E], int]], hints: tuple[int, ...]) -> int:
    """Return the order of x modulo the product of these prime powers."""
    unipotent = max((unipotent_order(q.field.characteristic, e) for q, e in powers), default=1)
    roots = (root_order_bounds(q, hints) for q, _ in powers)
    return common_multiple([OrderBounds(unipotent, unipotent), *roots]).exact()


def _order_of_x(f: Poly[Any], hints: tuple[int, ...]) -> int | None:
    """Return the order of x modulo a monic f that x does not divide, over a field not known to be finite."""
    if f.degree == 0:
        return 1
    lowered = over_constants(f)
    if lowered is None:
        return None
    return _finite_order(factor(lowered), hints) if finite_order(lowered.field) else roots_of_unity_order(lowered)
