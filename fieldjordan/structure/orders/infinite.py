"""Telling finite order from infinite: x has finite order modulo f only if every root of f is a root of unity."""

import numbers
from collections.abc import Iterator
from math import lcm
from typing import Any

from fieldjordan.arithmetic.cyclotomic import cyclotomic_coefficients, divisors, inverse_totient
from fieldjordan.core.builtin import BuiltInField, base_field_of, conditions_of
from fieldjordan.core.errors import CapabilityError
from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.field import E, Field, can_factor, capabilities, field_name
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.progress import report
from fieldjordan.core.scalars import integer
from fieldjordan_domains.rationals import QQ

#: Over a field that does not say what it is, orders are looked for up to this one.
SEARCHED_ORDER = 1000


def over_constants(f: Poly[Any]) -> Poly[Any] | None:
    """Return f over the smallest field that is known to hold it, or None if x is seen to have no period."""
    field, coefficients = f.field, f.coefficients
    if field is not QQ and not field.characteristic and all(isinstance(c, numbers.Rational) for c in coefficients):
        return poly(map(QQ.element, coefficients), QQ)
    if not isinstance(field, BuiltInField) or field._base_field is None:
        return f
    constants = list(map(field._in_base, coefficients))
    if all(c is not None for c in constants):
        return over_constants(poly(constants, field._base_field))
    return None if field._rules_out_periods(f) else f


def _algebraic_degree(field: Field[Any]) -> int | None:
    """In characteristic 0, return a multiple of the degree of the field's algebraic numbers, if the field gives one."""
    if field is QQ:
        return 1
    own = field._degree_of_numbers() if isinstance(field, BuiltInField) else None
    return own or capabilities(field).degree


def roots_of_unity_order(f: Poly[E]) -> int | None:
    """Return the order of x modulo f over an infinite field, or None where it is infinite."""
    field = f.field
    if field.characteristic == 0 and f.gcd(f.derivative()).degree > 0:
        return None  # x^r - 1 has no repeated root.
    degree = None if field.characteristic else _algebraic_degree(field)
    if degree is None:
        return _searched_order(f)
    orders = []
    for piece in [q for q, _ in factor(f)] if can_factor(field) else [f]:
        for m in _candidates(piece.degree, degree, irreducible=can_factor(field)):
            remainder = _cyclotomic(m, field) % piece
            # An irreducible piece divides or is coprime, which saves the gcd.
            common = piece if not remainder else piece**0 if can_factor(field) else piece.gcd(remainder)
            if common.degree:
                orders.append(m)
                if (piece := piece // common).degree == 0:
                    break
        else:
            return None
    return lcm(*orders)


def _cyclotomic(m: int, field: Field[E]) -> Poly[E]:
    return poly([integer(field, c) for c in cyclotomic_coefficients(m)], field)


def _candidates(d: int, field_degree: int, *, irreducible: bool) -> Iterator[int]:
    """Yield each m for which Phi_m can share a factor with a polynomial of degree d.

    Over a number field of degree k, the factors of Phi_m have the degree phi(m) / j for a divisor j of k.
    """
    totients = {j * e for j in divisors(field_degree) for e in ([d] if irreducible else range(1, d + 1))}
    return (m for totient in sorted(totients) for m in inverse_totient(totient))


def _searched_order(f: Poly[E]) -> int:
    """Find a small order by trying. Finding none proves nothing, so that is an error."""
    x, one = monomial(f.field, 1), f**0
    power = one
    for r in range(1, SEARCHED_ORDER + 1):
        if (power := power * x % f) == one:
            return r
        report("Powers of x", r, SEARCHED_ORDER)
    if conditions_of(f.field) is not None:
        way = "Its entries may be algebraic in disguise. Write them in radicals, or use a new symbol for an angle"
    elif base_field_of(f.field) is not None:
        way = "Write the matrix over one number field or finite field"
    elif f.field.characteristic:
        way = "If it is finite, give it order and random_element(rng)"
    else:
        way = "If it is a number field, give it degree, its degree over QQ"
    raise CapabilityError(
        f"the order is above {SEARCHED_ORDER} or infinite, and over {field_name(f.field)} there is no way to tell."
        f" {way}"
    )
