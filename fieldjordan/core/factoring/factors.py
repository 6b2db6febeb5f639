"""Factoring a polynomial by whatever its field offers."""

from collections.abc import Iterator
from math import isqrt
from random import Random
from typing import cast

from fieldjordan.core import limits
from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.errors import CapabilityError, Use
from fieldjordan.core.factoring.berlekamp import berlekamp
from fieldjordan.core.factoring.cantor_zassenhaus import by_degree, cantor_zassenhaus, of_one_degree, squarefree_parts
from fieldjordan.core.factoring.cyclotomic import cyclotomic_factors, cyclotomic_parts
from fieldjordan.core.factoring.ordering import in_order
from fieldjordan.core.factoring.rabin import has_small_factor, rabin, with_cheap_squares
from fieldjordan.core.field import E, Field, FiniteField, can_factor, capabilities, field_name, finite_order
from fieldjordan.core.kernel import MatrixKernel, matrix_kernel
from fieldjordan.core.memory import require_memory
from fieldjordan.core.poly import Poly, monomial, poly_storage
from fieldjordan.core.poly_kernel import poly_kernel

# Experiments meet the same few small polynomials again and again.
_REMEMBERED_DEGREE = 16
_REMEMBERED_COUNT = 4096

#: Up to this degree, no polynomial over a finite field is worth a look at its shape.
_SHORT_DEGREE = 100
#: Above this degree, Rabin's test beats every factoring but Berlekamp's.
_RABIN_DEGREE = 2000
#: FLINT's factoring holds about this many polynomials for each unit of the root of the degree.
_STEP_TABLES = 6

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


def is_irreducible(f: Poly[E]) -> bool:
    """Tell whether a monic polynomial is irreducible."""
    if _is_long(f) and cyclotomic_parts(f) is None:
        field = cast(FiniteField[E], f.field)
        if _has_quick_products(f) or with_cheap_squares(f):
            return rabin(f, field)
        if f.degree > _RABIN_DEGREE and _berlekamp_kernel(f) is None:
            return rabin(f, field)
        if has_small_factor(f, field):
            return False
    return [e for _, e in factor(f)] == [1]


def has_quicker_method(f: Poly[E]) -> bool:
    """Tell whether `factor` has a method that beats the field's own for a polynomial over a finite field."""
    return _berlekamp_kernel(f) is not None or (_has_quick_products(f) and _is_huge(f))


def _is_long(f: Poly[E]) -> bool:
    return f.degree > _SHORT_DEGREE and finite_order(f.field) is not None


def _has_quick_products(f: Poly[E]) -> bool:
    least = poly_kernel(f.field)._quick_product_degree
    return least is not None and f.degree >= least


def _is_huge(f: Poly[E]) -> bool:
    """Tell whether Berlekamp's matrix would pass the limit. An entry is one bit, or else 1, 2, 4, 8, ... bytes."""
    bits = (cast(FiniteField[E], f.field).order - 1).bit_length()
    stored_bits = 1 if bits == 1 else max(8, 1 << (bits - 1).bit_length())
    return f.degree**2 * stored_bits > 8 * limits.FACTORING_BYTES


def _berlekamp_kernel(f: Poly[E], matrices: MatrixKernel[E] | None = None) -> MatrixKernel[E] | None:
    """Return the kernel on which Berlekamp's method beats the field's `factor` for a polynomial, if there is one."""
    least = (poly_kernel(f.field) if matrices is None else matrices)._berlekamp_degree
    if least is None or f.degree <= least or (matrices is None and _is_huge(f)):
        return None
    kernel = matrix_kernel(f.field, f.degree) if matrices is None else matrices
    return kernel if f.degree <= (kernel._berlekamp_limit or f.degree) else None


def _unordered(f: Poly[E], matrices: MatrixKernel[E] | None) -> list[tuple[Poly[E], int]]:
    field = f.field
    require_factoring(field)
    if f.degree < 2:
        return [(f, 1)] if f.degree == 1 else []
    finite, kernel = cast(FiniteField[E], field), _berlekamp_kernel(f, matrices)
    if _is_long(f):
        if (parts := cyclotomic_parts(f)) is not None:
            return [(q, count) for d, count in parts.items() for q in cyclotomic_factors(d, finite)]
        is_past_berlekamp = kernel is None and _is_huge(f)
        if (is_past_berlekamp or with_cheap_squares(f)) and rabin(f, finite):
            return [(f, 1)]
        if is_past_berlekamp and _has_quick_products(f):
            return [(q, count) for part, count in squarefree_parts(f, finite) for q in _peeled(part, finite)]
        if is_past_berlekamp:
            _require_room(f, finite)
    if kernel is not None:
        return [
            (q, multiplicity)
            for part, multiplicity in squarefree_parts(f, finite)
            for q in (
                berlekamp(part, finite, kernel) if _berlekamp_kernel(part, matrices) else (g for g, _ in factor(part))
            )
        ]
    if (own := capabilities(field).factor) is not None:
        return [(q.monic(), e) for q, e in own(f) if q.degree > 0]
    tables = next(filter(None, capabilities(field).tables), None)
    return cantor_zassenhaus(f, finite) if tables is None else tables.factor(f)


def _peeled(f: Poly[E], field: FiniteField[E]) -> Iterator[Poly[E]]:
    """Yield the factors of a squarefree polynomial by rising degree, until the rest is short enough for a matrix."""
    rng, products = Random(0), by_degree(f, field)
    while _is_huge(f):
        product, degree = next(products)
        yield from of_one_degree(product, degree, field, rng)
        f //= product
    yield from (q for q, _ in factor(f))


def _require_room(f: Poly[E], field: FiniteField[E]) -> None:
    """Raise where a method by baby and giant steps, as FLINT's is, would run out of memory and abort."""
    words = -(-field.order.bit_length() // 64)
    size = _STEP_TABLES * isqrt(f.degree) * f.degree * 8 * words
    require_memory(size, f"factoring a polynomial of degree {f.degree}", "is_irreducible and roots need far less")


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
