"""An element as a product of polynomials."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from fieldjordan_domains.functionfields.element import RationalFunction, readable, terms

if TYPE_CHECKING:
    from fieldjordan_domains.functionfields.field import FunctionField

#: A polynomial with more terms stays in one piece.
_FACTORED_TERMS = 3000


def _normal(field: FunctionField, f: Any) -> Any:
    """Scale a polynomial to coprime integers and no leading minus, and so that it does not begin with I."""
    if field._ring.is_algebraic(f):
        lead = field._constant(terms(field, f)[0][1])
        square = (lead * lead)._value[0]
        if square.is_constant() and square.leading_coefficient() < 0:
            f = field._ring.reduce(f * lead._value[0])
    return readable(field, [f])[0]


def factors(field: FunctionField, a: RationalFunction) -> tuple[RationalFunction, list[tuple[RationalFunction, int]]]:
    """In characteristic 0, return a constant and powers of polynomials whose product is an element other than zero.

    The polynomials are irreducible as if there were no relations, unless they are very long.
    """
    unit, found = field.element(1), []
    for f, side in zip(a._value, (1, -1), strict=True):
        content, pieces = f.factor() if len(f) <= _FACTORED_TERMS else (1, [(f, 1)])
        unit *= field._polynomial(field._ring.one * content) ** side
        for piece, exponent in pieces:
            power = side * int(exponent)
            if field._ring.is_algebraic(piece) and field._polynomial(piece).in_base() is not None:
                unit *= field._polynomial(piece) ** power
                continue
            normal = _normal(field, piece)
            if normal != piece:
                unit *= _ratio(field, piece, normal) ** power
            found.append((field._polynomial(normal), power))
    return unit, found


def _ratio(field: FunctionField, f: Any, g: Any) -> RationalFunction:
    """Return the constant f / g."""
    if field._ring.is_algebraic(f) or field._ring.is_algebraic(g):
        return field._constant(terms(field, f)[0][1]) / field._constant(terms(field, g)[0][1])
    return field._polynomial(f / g)
