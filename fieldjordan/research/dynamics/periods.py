"""The order and the eventual period of a matrix. Both depend on its minimal polynomial alone."""

from collections.abc import Iterable, Sequence
from math import lcm
from typing import Any, NamedTuple

from fieldjordan.algorithms.decomposition import exponents_by_factor
from fieldjordan.core.errors import NotInvertibleError
from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.field import E, Field, field_name, finite_order
from fieldjordan.core.matrix import Matrix, RawMatrix, square_matrix
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.progress import Job
from fieldjordan.forms.invariants import charpoly, elementary_divisors, minpoly
from fieldjordan.research.dynamics.finite import root_order, unipotent_order
from fieldjordan.research.dynamics.infinite import over_constants, roots_of_unity_order
from fieldjordan.research.integers.factoring import read_primes


class Period(NamedTuple):
    """The least transient t >= 0 and period r >= 1 with A^(t+r) = A^t."""

    transient: int
    period: int


def order(A: Matrix[Any] | RawMatrix, field: Field[Any] | None = None, *, primes: Iterable[int] = ()) -> int | None:
    """Return the least r >= 1 with A^r = I, or None where there is none.

    Args:
        A: An invertible `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        primes: Primes of q^d - 1, for a factor of degree d over GF(q). They are needed only if the call raises
            `FactoringError`, which names the number to factor.

    >>> from fieldjordan import GF, order
    >>> order([[0, 1], [1, 1]], GF(7)), order([[0, 1], [1, 1]]), order([[0, -1], [1, 1]])
    (16, None, 6)
    """
    found = _period(square_matrix(A, field), read_primes(primes), invertible=True)
    return None if found is None else found.period


def eventual_period(
    A: Matrix[Any] | RawMatrix, field: Field[Any] | None = None, *, primes: Iterable[int] = ()
) -> Period | None:
    """Return the least (transient, period) with A^(t+r) = A^t, or None where no two powers of A are equal.

    A may be singular. Over a finite field there always is a period. `primes` is as in `order`.

    >>> from fieldjordan import eventual_period
    >>> eventual_period([[0, 1, 0], [0, 0, 0], [0, 0, -1]])
    Period(transient=2, period=2)
    """
    return _period(square_matrix(A, field), read_primes(primes), invertible=False)


def _period(a: Matrix[E], hints: tuple[int, ...], *, invertible: bool) -> Period | None:
    with Job():
        x, finite = monomial(a.field, 1), finite_order(a.field) is not None
        if finite:
            powers = [(q, exponents[0]) for q, exponents in exponents_by_factor(elementary_divisors(a))]
            transient = next((e for q, e in powers if q == x), 0)
        else:
            # The characteristic polynomial is far cheaper, and a parameter in it already makes the order infinite.
            f = charpoly(a)
            coefficients, zero = (f if over_constants(f) is None else minpoly(a)).coefficients, a.field.element(0)
            transient = next(k for k, c in enumerate(coefficients) if c != zero)
        if invertible and transient:
            raise NotInvertibleError(
                f"the matrix is singular over {field_name(a.field)}, so it has no order. Use eventual_period"
            )
        if finite:
            return Period(transient, _finite_order([(q, e) for q, e in powers if q != x], hints))
        period = _order_of_x(poly(coefficients[transient:], a.field), hints)
        return None if period is None else Period(transient, period)


def _finite_order(powers: Sequence[tuple[Poly[E], int]], hints: tuple[int, ...]) -> int:
    return lcm(*(root_order(q, hints) * unipotent_order(q.field.characteristic, e) for q, e in powers))


def _order_of_x(f: Poly[Any], hints: tuple[int, ...]) -> int | None:
    """Return the order of x modulo a monic f that x does not divide, over a field not known to be finite."""
    if f.degree == 0:
        return 1
    lowered = over_constants(f)
    if lowered is None:
        return None
    return _finite_order(factor(lowered), hints) if finite_order(lowered.field) else roots_of_unity_order(lowered)
