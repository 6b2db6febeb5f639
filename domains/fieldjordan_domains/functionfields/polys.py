"""Polynomials over a function field: the default storage, with products and gcds on FLINT's polynomials."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import TYPE_CHECKING, Any

from fieldjordan.core.poly_kernel import PolyKernel
from fieldjordan_domains.functionfields.element import RationalFunction

if TYPE_CHECKING:
    from fieldjordan_domains.functionfields.field import FunctionField


def cleared(field: FunctionField, coefficients: Sequence[RationalFunction]) -> tuple[Any, Any]:
    """Return a polynomial as a native one in x, and the denominator that was cleared."""
    tops, bottom = field.ring.cleared([c._value for c in coefficients])
    return field.ring.join(tops), bottom


def monic_coefficients(field: FunctionField, f: Any) -> tuple[RationalFunction, ...]:
    """Return the coefficients of a native polynomial in x that is not zero, divided by the leading one."""
    tops = [field.polynomial(c) for c in field.ring.split(f)]
    scale = field.inv(tops[-1])
    return tuple(field.mul(c, scale) for c in tops)


class FunctionPolyKernel(PolyKernel[RationalFunction]):
    """Tuples of elements."""

    field: FunctionField

    def gcd(self, a: Any, b: Any) -> Any:
        """FLINT's gcd ignores the relations. What it leaves is nearly always coprime, which one point shows."""
        if min(len(a), len(b)) < 2:
            return super().gcd(a, b)
        field, ring = self.field, self.field.ring
        f, g = cleared(field, a)[0], cleared(field, b)[0]
        common = f.gcd(g)
        plain = monic_coefficients(field, common)
        if not ring.is_algebraic(f) and not ring.is_algebraic(g):
            return plain
        rests = [[(c, ring.one) for c in ring.split(h / common)] for h in (f, g)]
        for point in islice(field.points, 2):
            first, second = map(point.image, rests)
            if first and second and first.gcd(second).degree == 0:
                return plain
        return self.mul(plain, super().gcd(*(tuple(map(field.wrap, rest)) for rest in rests)))
