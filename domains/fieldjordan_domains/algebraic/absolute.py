"""A number field's polynomials over QQ."""

from typing import Any

from fieldjordan.core.field import E, Rational, same_field
from fieldjordan.core.poly import Poly, poly
from fieldjordan_domains.algebraic.quotients import Tower
from fieldjordan_domains.rationals import QQ


def number_field_modulus(field: object) -> Poly[Rational] | None:
    """Return the generator's minimal polynomial if the field is a number field."""
    modulus = getattr(field, "modulus", None)
    return modulus if isinstance(modulus, Poly) and same_field(modulus.field, QQ) else None


def as_residue(c: Any) -> Poly[Rational]:
    """Return an element of a number field as a polynomial in its generator."""
    return poly(c.coefficients, QQ)


def rational_norm(q: Poly[E]) -> Poly[Rational] | None:
    """Return the minimal polynomial over QQ of the roots of an irreducible polynomial over a number field."""
    modulus = number_field_modulus(q.field)
    if modulus is None:
        return None
    return Tower(modulus, list(map(as_residue, q.coefficients))).minimal_polynomial([modulus * 0, modulus**0])
