"""Factoring a polynomial by whatever its field offers."""

from typing import cast

from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.errors import CapabilityError, Use
from fieldjordan.core.factoring.berlekamp import berlekamp
from fieldjordan.core.factoring.cantor_zassenhaus import cantor_zassenhaus, squarefree_parts
from fieldjordan.core.factoring.ordering import in_order
from fieldjordan.core.field import E, Field, FiniteField, can_factor, capabilities, field_name, finite_order
from fieldjordan.core.kernel import MatrixKernel, matrix_kernel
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


def factor(f: Poly[E], matrices: MatrixKernel[E] | None = None) -> tuple[tuple[Poly[E], int], ...]:
    """Return the monic irreducible factors of a monic polynomial with their multiplicities, in J's order.

    A caller whose matrices are as large as f gives their kernel. It is loaded, so it pays at a lower degree.
    """
    kernel = poly_kernel(f.field)
    key = kernel.key(poly_storage(f)) if f.degree <= _REMEMBERED_DEGREE else None
    factors: tuple[tuple[Poly[E], int], ...] | None = kernel._factorizations.get(key)
    if factors is None:
        found = _unordered(f, matrices)
        multiplicity = {id(q): e for q, e in found}
        factors = tuple([(q, multiplicity[id(q)]) for q in in_order([q for q, _ in found])])
        if key is not None:
            if len(kernel._factorizations) >= _REMEMBERED_COUNT:
                kernel._factorizations.clear()
            kernel._factorizations[key] = factors
    return factors


def berlekamp_kernel(f: Poly[E], matrices: MatrixKernel[E] | None = None) -> MatrixKernel[E] | None:
    """Return the kernel on which Berlekamp's method beats the field's `factor` for a polynomial, if there is one."""
    least = (poly_kernel(f.field) if matrices is None else matrices)._berlekamp_degree
    if least is None or f.degree <= least:
        return None
    return matrix_kernel(f.field, f.degree) if matrices is None else matrices


def _unordered(f: Poly[E], matrices: MatrixKernel[E] | None) -> list[tuple[Poly[E], int]]:
    field = f.field
    require_factoring(field)
    if f.degree < 2:
        return [(f, 1)] if f.degree == 1 else []
    finite = cast(FiniteField[E], field)
    if (kernel := berlekamp_kernel(f, matrices)) is not None:
        return [
            (q, multiplicity)
            for part, multiplicity in squarefree_parts(f, finite)
            for q in (
                berlekamp(part, finite, kernel) if berlekamp_kernel(part, matrices) else (g for g, _ in factor(part))
            )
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
