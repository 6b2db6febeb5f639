"""Similarity of two matrices. Nothing here needs a field that factors."""

from itertools import zip_longest
from typing import Any, overload

from fieldjordan.core.errors import InputError, InputTypeError
from fieldjordan.core.field import E, Field, Rational, entries_grow, field_name, same_field
from fieldjordan.core.maps import common_field
from fieldjordan.core.matrix import Floats, Matrix, RationalRows, RawMatrix, kernel_of, square_matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import Job
from fieldjordan.forms.frobenius import frobenius_form
from fieldjordan.forms.invariants import charpoly, invariant_factors
from fieldjordan.forms.proof import prove_invariant_factors, prove_similarity


@overload
def similarity(
    A: RationalRows, B: RationalRows, field: None = None, *, floats: Floats = "decimal"
) -> Matrix[Rational] | None: ...
@overload
def similarity(
    A: Matrix[E] | RawMatrix, B: Matrix[E] | RawMatrix, field: Field[E] | None = None, *, floats: Floats = "decimal"
) -> Matrix[E] | None: ...
def similarity(
    A: Matrix[Any] | RawMatrix,
    B: Matrix[Any] | RawMatrix,
    field: Field[Any] | None = None,
    *,
    floats: Floats = "decimal",
) -> Matrix[Any] | None:
    """Return an invertible P over the same field with A P = P B, or None if there is none.

    P is proved before it is returned. Over QQ it is made of integers with no common factor.

    >>> from fieldjordan import Matrix, similarity
    >>> a, b = Matrix([[1, 2], [0, 1]]), Matrix([[1, 1], [0, 1]])
    >>> p = similarity(a, b)
    >>> p.inverse() @ a @ p == b
    True
    >>> print(similarity(a, [[1, 0], [0, 1]]))
    None
    """
    with Job():
        a, b = _pair(A, B, field, floats)
        kernel, n = kernel_of(a), a.shape[0]
        if a == b:
            return kernel.identity(n)
        first, second = frobenius_form(a, check=False), frobenius_form(b, check=False)
        if first.blocks != second.blocks:
            for form in (first, second):  # The Frobenius form is unique, so this proves the "no".
                prove_invariant_factors(form.blocks)
                prove_similarity(form.A, form.P, form.J)
            return None
        p = kernel.primitive(_right_quotient(first.P, second.P), n)
        prove_similarity(a, p, b)
        return p


def is_similar(
    A: Matrix[Any] | RawMatrix,
    B: Matrix[Any] | RawMatrix,
    field: Field[Any] | None = None,
    *,
    floats: Floats = "decimal",
) -> bool:
    """Tell whether A and B have the same invariant factors. This builds no basis, so it is cheaper than a witness."""
    with Job():
        a, b = _pair(A, B, field, floats)
        return a.trace() == b.trace() and invariant_factors(a) == invariant_factors(b)


def differing_invariant(a: Matrix[E], b: Matrix[E]) -> tuple[str, Poly[E], Poly[E]]:
    """Name the simplest invariant that differs between two matrices that are not similar, with its two values."""
    f, g = charpoly(a), charpoly(b)
    if f != g:
        return "characteristic polynomial", f, g
    pairs = zip_longest(invariant_factors(a)[::-1], invariant_factors(b)[::-1], fillvalue=f**0)
    place, (f, g) = next((place, pair) for place, pair in enumerate(pairs, 1) if pair[0] != pair[1])
    return "minimal polynomial" if place == 1 else f"invariant factor number {place} from the largest", f, g


def _right_quotient(a: Matrix[E], b: Matrix[E]) -> Matrix[E]:
    """Return a b^-1. Where entries grow, one elimination is far cheaper than a product with the long inverse."""
    kernel = kernel_of(a)
    return kernel.sweep(kernel.stack([b, a])).relations() if entries_grow(a.field) else a @ b.inverse()


def _has_own_field(data: object) -> bool:
    return isinstance(data, Matrix) or hasattr(type(data), "irreducible_poly")


def widened(a: Matrix[Any], b: Matrix[Any]) -> tuple[Matrix[Any], Matrix[Any]]:
    """Return both over the field of all their radicals and symbols, or as they are where there is no such field."""
    field = common_field(a.field, b.field) if a.field.characteristic == b.field.characteristic == 0 else None
    if field is not None:
        return Matrix(a, field), Matrix(b, field)
    return a, b


def _pair(A: Any, B: Any, field: Field[Any] | None, floats: Floats) -> tuple[Matrix[Any], Matrix[Any]]:
    """Read two matrices over one field. Raw data takes the other's field, or else the field of all the entries."""
    if _has_own_field(A):
        a = square_matrix(A, field, floats)
        b = square_matrix(B, field if _has_own_field(B) else a.field, floats)
    elif _has_own_field(B):
        b = square_matrix(B, field, floats)
        a = square_matrix(A, b.field, floats)
    else:
        a, b = widened(square_matrix(A, field, floats), square_matrix(B, field, floats))
    n, m = a.shape[0], b.shape[0]
    if n != m:
        raise InputError(f"the matrices have different sizes: {n} x {n} and {m} x {m}")
    if not same_field(a.field, b.field):
        raise InputTypeError(
            f"the matrices are over different fields: {field_name(a.field)} and {field_name(b.field)}."
            " Name one field that holds both"
        )
    return a, b
