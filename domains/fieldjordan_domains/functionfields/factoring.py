"""Factoring over a function field: FLINT's at the bottom of the tower, and Trager's method at each level."""

from __future__ import annotations

from itertools import islice
from math import gcd
from typing import TYPE_CHECKING, Any

from fieldjordan.core.poly import Poly, poly
from fieldjordan_domains.functionfields.element import RationalFunction, printed_content
from fieldjordan_domains.functionfields.generators import has_level
from fieldjordan_domains.functionfields.lifting import distinct_factors
from fieldjordan_domains.functionfields.polys import cleared, monic_coefficients
from fieldjordan_domains.shared.trager import degrees_forbid_a_factor, irreducible_factors, multiplicities

if TYPE_CHECKING:
    from fieldjordan_domains.functionfields.field import FunctionField

_Poly = Poly[RationalFunction]
_REDUCTIONS = 12


def factor(field: FunctionField, f: _Poly) -> list[tuple[_Poly, int]]:
    """Return the monic irreducible factors of a monic polynomial with their multiplicities."""
    if f.degree < 2 or _is_plainly_irreducible(field, f):
        return [(f, 1)] if f.degree > 0 else []
    return multiplicities(f, _factors(field, cleared(field, f.coefficients)[0], field.ring.height))


def _is_plainly_irreducible(field: FunctionField, f: _Poly) -> bool:
    values = [c._value for c in f.coefficients]
    images = (point.image(values) for point in islice(field.points, _REDUCTIONS))
    patterns = ([q.degree for q, e in g.field.factor(g) for _ in range(e)] for g in images if g)  # type: ignore[attr-defined]
    return degrees_forbid_a_factor(f.degree, patterns)


def _factors(field: FunctionField, f: Any, height: int) -> list[_Poly]:
    """Return the distinct irreducible factors of a native polynomial over the lowest `height` levels."""
    found: list[_Poly] = []
    for piece in distinct_factors(field.ring, f):
        if piece.degrees()[0] > 0:
            for q in _split(field, poly(monic_coefficients(field, piece), field), height):
                found += [] if q in found else [q]
    return found


def _split(field: FunctionField, f: _Poly, height: int) -> list[_Poly]:
    """Do the work of `_factors` for a polynomial that FLINT cannot split."""
    ring, base = field.ring, field.base
    if not height or f.degree == 1:
        return [f]
    constants = [c.in_base() for c in f.coefficients]
    if height == 1 and has_level(base) and all(c is not None for c in constants):
        over_base = base.factor(poly(constants, base))  # type: ignore[attr-defined]
        return [poly(map(field.constant, q.coefficients), field) for q, _ in over_base]
    level = ring.levels[height - 1]
    is_lower = all(c._value[0].degrees()[level.place] < 1 for c in f.coefficients)

    def shift(k: int) -> RationalFunction:
        k += is_lower  # Without a shift, the norm of a polynomial from below is just its power.
        p, multiple = field.characteristic, ring.zero + k
        if p:  # A finite field has too few integers, so k's digits are the coefficients of a parameter.
            multiple = ring.join([k // p**i % p for i in range(k.bit_length())], ring.height + 1)
        return field.polynomial(ring.variables[level.place] * multiple)

    def norm_factors(g: _Poly) -> list[_Poly]:
        return _factors(field, ring.norm(cleared(field, g.coefficients)[0], level), height - 1)

    found = []
    for g in _split(field, f, height - 1) if is_lower else [f]:
        if is_lower and gcd(g.degree, level.degree) == 1:
            found.append(g)
        else:
            found += irreducible_factors(
                g, level.degree, shift, norm_factors, lambda h: _is_plainly_irreducible(field, h)
            )
    return found


def square_part(field: FunctionField, a: RationalFunction) -> RationalFunction:
    """Return an s for which a / s^2 is a polynomial without plain square factors."""
    top, bottom = a._value
    rest, root = top * bottom, field.ring.one
    for q in distinct_factors(field.ring, rest):
        while (rest % q**2).is_zero():
            rest, root = rest / q**2, root * q
    if not field.characteristic:
        number = printed_content(field, [rest])
        for prime, exponent in abs(number.p * number.q).factor_smooth(16):
            root *= prime ** (exponent // 2)
        root /= number.q
    return field.wrap(field.ring.quotient(root, bottom))
