"""Polynomials over a function field: the default storage, with products and gcds on FLINT's polynomials."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import TYPE_CHECKING

from fieldjordan.core.poly import poly
from fieldjordan.core.poly_kernel import PolyKernel
from fieldjordan_domains.functionfields.element import RationalFunction
from fieldjordan_domains.functionfields.ring import Native, Quotient

if TYPE_CHECKING:
    from fieldjordan_domains.functionfields.field import FunctionField

_Coefficients = tuple[RationalFunction, ...]


def cleared(field: FunctionField, coefficients: Sequence[RationalFunction]) -> tuple[Native, Native]:
    """Return a polynomial as a native one in x, and the denominator that was cleared."""
    tops, bottom = field._ring.cleared([c._value for c in coefficients])
    return field._ring.join(tops), bottom


def monic_coefficients(field: FunctionField, f: Native) -> tuple[RationalFunction, ...]:
    """Return the coefficients of a native polynomial in x that is not zero, divided by the leading one."""
    tops = [field._polynomial(c) for c in field._ring.split(f)]
    scale = field.inv(tops[-1])
    return tuple(field.mul(c, scale) for c in tops)


class FunctionPolyKernel(PolyKernel[RationalFunction]):
    """Tuples of elements."""

    field: FunctionField

    def gcd(self, a: _Coefficients, b: _Coefficients) -> _Coefficients:
        """FLINT's gcd ignores the relations. What it leaves is nearly always coprime, which one point shows."""
        if min(len(a), len(b)) < 2:
            return tuple(super().gcd(a, b))
        field, ring = self.field, self.field._ring
        f, g = cleared(field, a)[0], cleared(field, b)[0]
        common = f.gcd(g)
        plain = monic_coefficients(field, common)
        has_roots = ring.is_algebraic(f) or ring.is_algebraic(g)
        if not has_roots and field._guard is None:
            return plain
        first, second = ([(c, ring.one) for c in ring.split(h / common)] for h in (f, g))
        if has_roots and not self._are_coprime_at_a_point(first, second):
            return tuple(self.mul(plain, super().gcd(tuple(map(field._wrap, first)), tuple(map(field._wrap, second)))))
        if field._guard is not None:
            field._guard.require_coprime(first, second, lambda: f"a resultant of {poly(a, field)} and {poly(b, field)}")
        return plain

    def _are_coprime_at_a_point(self, f: Sequence[Quotient], g: Sequence[Quotient]) -> bool:
        images = ((point.image(f), point.image(g)) for point in islice(self.field._points, 2))
        return any(first and second and first.gcd(second).degree == 0 for first, second in images)
