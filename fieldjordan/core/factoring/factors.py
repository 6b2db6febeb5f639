"""Factoring a polynomial by whatever its field offers."""

from typing import cast

from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.errors import CapabilityError, Use
from fieldjordan.core.factoring.berlekamp import berlekamp
from fieldjordan.core.factoring.cantor_zassenhaus import cantor_zassenhaus, squarefree_parts
from fieldjordan.core.factoring.ordering import in_order
from fieldjordan.core.field import E, Field, FiniteField, can_factor, capabilities, field_name, finite_order
from fieldjordan.core.poly import Poly, monomial, poly_storage
from fieldjordan.core.poly_kernel import poly_kernel

# Experiments meet the same few small polynomials again and again.
_REMEMBERED_DEGREE = 16
_REMEMBERED_COUNT = 4096

#: The way out of an error about an inseparable factor.
IF_INSEPARABLE = (". Use ", Use("pseudo_rational_form"), " or ", Use("frobenius_form"))


def require_factoring(field: Field[E]) -> None:
    """Raise unless the library can factor over the field."""
    if can_factor(field):
        return
    if isinstance(field, BuiltInField):
        way = "Go to a field that holds the entries, with .over(K) or over_splitting_field()"
    else:
        way = "Give it factor(p), or order and random_element(rng) if it is finite"
    cause = f"this call must factor polynomials, and {field_name(field)} cannot"
    raise CapabilityError(f"{cause}. {way}, or use ", Use("frobenius_form"), ", which needs no factoring")


def factor(f: Poly[E]) -> tuple[tuple[Poly[E], int], ...]:
    """Return the monic irreducible factors of a monic polynomial with their multiplicities, in J's order."""
    kernel = poly_kernel(f.field)
    key = kernel.key(poly_storage(f)) if f.degree <= _REMEMBERED_DEGREE else None
    factors: tuple[tuple[Poly[E], int], ...] | None = kernel._factorizations.get(key)
    if factors is None:
        found = _unordered(f)
        multiplicity = {id(q): e for q, e in found}
        factors = tuple([(q, multiplicity[id(q)]) for q in in_order([q for q, _ in found])])
        if key is not None:
            if len(kernel._factorizations) >= _REMEMBERED_COUNT:
                kernel._factorizations.clear()
            kernel._factorizations[key] = factors
    return factors


def suits_berlekamp(f: Poly[E]) -> bool:
    """Tell whether a polynomial's kernel prefers Berlekamp's method to the field's `factor` at its degree."""
    kernel = poly_kernel(f.field)
    if kernel._berlekamp_degree is None or f.degree <= kernel._berlekamp_degree:
        return False
    return kernel._berlekamp_limit is None or f.degree <= kernel._berlekamp_limit


def _unordered(f: Poly[E]) -> list[tuple[Poly[E], int]]:
    field = f.field
    require_factoring(field)
    if f.degree < 2:
        return [(f, 1)] if f.degree == 1 else []
    finite = cast(FiniteField[E], field)
    if suits_berlekamp(f):
        return [
            (q, multiplicity)
            for part, multiplicity in squarefree_parts(f, finite)
            for q in (berlekamp(part, finite) if suits_berlekamp(part) else (g for g, _ in factor(part)))
        ]
    if (own := capabilities(field).factor) is not None:
        return [(q.monic(), e) for q, e in own(f) if q.degree > 0]
    tables = next(filter(None, capabilities(field).tables), None)
    return cantor_zassenhaus(f, finite) if tables is None else tables.factor(f)


def split_part(f: Poly[E]) -> Poly[E]:
    """Return a divisor of f with the same roots in the field. Over a finite field it has no other factors."""
    order, x = finite_order(f.field), monomial(f.field, 1)
    if order is None or f.degree < 2:
        return f
    rest, common = f, f.gcd(pow(x, order, f) - x)
    while common.degree > 0:
        rest //= common
        common = rest.gcd(common * common)
    return f // rest


def is_separable(q: Poly[E]) -> bool:
    """Tell whether an irreducible polynomial has distinct roots."""
    return q.field.characteristic == 0 or bool(q.derivative())
