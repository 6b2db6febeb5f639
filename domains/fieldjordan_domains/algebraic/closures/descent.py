"""An element of a closure as a polynomial over QQ at one root, so that it can pass to any other field of numbers."""

from typing import NamedTuple

from flint import acb

from fieldjordan.core.field import E, Rational
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan_domains.algebraic.absolute import Absolute
from fieldjordan_domains.algebraic.extensions import Root
from fieldjordan_domains.algebraic.isolation import roots_of
from fieldjordan_domains.algebraic.quotients import coefficient, substitute
from fieldjordan_domains.algebraic.towers import Tower
from fieldjordan_domains.algebraic.values import absolute_of, ball
from fieldjordan_domains.rationals import QQ


def _constants(f: Poly[E]) -> list[Absolute] | None:
    """Return the coefficients as algebraic numbers, or None if one is not. All that are not rational share a root."""
    found = [number for c in f.coefficients if (number := absolute_of(c)) is not None]
    return found if len(found) > f.degree else None


class _Descent(NamedTuple):
    """A root y over QQ(x), and that x, as polynomials in one root over QQ."""

    x: Poly[Rational]
    y: Absolute


def _descend(root: Root[E], top: list[Absolute], lower: Absolute) -> _Descent:
    """The root's polynomial is irreducible over all of K, so the tower is a field and z has an irreducible modulus."""
    if lower.modulus.degree == 1:
        modulus = poly([coefficient(c.value, 0) for c in top], QQ)
        return _Descent(lower.value, Absolute(monomial(QQ, 1), modulus, roots_of(modulus).locate(root.ball)))
    tower = Tower(lower.modulus, [c.value for c in top])
    primitive = root.extension.noted(("primitive element", lower), tower.primitive_element)
    a, b = primitive.weights

    def z() -> acb:
        return ball(a) * lower.ball() + ball(b) * root.ball()

    return _Descent(primitive.x, Absolute(primitive.y, primitive.modulus, roots_of(primitive.modulus).locate(z)))


def absolute_at(value: Poly[E], root: Root[E]) -> Absolute | None:
    """Return the value of a polynomial at a root, or None unless both have algebraic numbers as their coefficients."""
    terms, top = _constants(value), _constants(root.extension.modulus)
    if terms is None or top is None:
        return None
    lower = max([*terms, *top], key=lambda c: c.modulus.degree).generator
    x, y = root.extension.noted(("descent", root.place, lower), lambda: _descend(root, top, lower))
    total = x * 0
    for c in reversed(terms):
        total = total * y.value % y.modulus + substitute(c.value, x, y.modulus)
    return y._replace(value=total)
