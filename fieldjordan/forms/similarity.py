"""Similarity of two matrices. Only a witness of determinant 1 needs a field that factors."""

from itertools import zip_longest
from typing import Any, overload

from fieldjordan.core.errors import VerificationError
from fieldjordan.core.field import E, Entry, Field, Rational, entries_grow
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import Job
from fieldjordan.core.raw_data import Floats, NamedField, RationalRows, RawMatrix
from fieldjordan.core.scalars import invert, one
from fieldjordan.forms.frobenius import frobenius_form
from fieldjordan.forms.invariants import charpoly, invariant_factors
from fieldjordan.forms.proof import prove_invariant_factors, prove_similarity
from fieldjordan.forms.special_linear import commuting_with_determinant
from fieldjordan.io.operands import read_pair


@overload
def similarity(
    A: RationalRows, B: RationalRows, field: None = None, *, special: bool = False, floats: Floats = "decimal"
) -> Matrix[Rational] | None: ...
@overload
def similarity(
    A: Matrix[Entry] | RawMatrix,
    B: Matrix[Entry] | RawMatrix,
    field: Field[Entry] | NamedField | None = None,
    *,
    special: bool = False,
    floats: Floats = "decimal",
) -> Matrix[Entry] | None: ...
def similarity(
    A: Matrix[Any] | RawMatrix,
    B: Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    special: bool = False,
    floats: Floats = "decimal",
) -> Matrix[Any] | None:
    """Return an invertible P over the same field with A P = P B, or None if there is none.

    P is proved before it is returned. Over QQ it is made of integers with no common factor.

    Args:
        A: A square `Matrix`, or data for one.
        B: Another of the same size. Over two fields, such as QQ and QQ(sqrt(2)), both go to the one that holds them.
        field: The field of the data. By default, the data's own.
        special: Whether P must have the determinant 1, for conjugacy in SL(n). This is always decided over a finite
            field, and over one that factors and holds the eigenvalues. Elsewhere an error may leave it open.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        A `Matrix`, or None if A and B are not similar.

    Raises:
        InputError: The matrices are not square and of one size, or `special` cannot be decided over this field.
        InputTypeError: No field holds both matrices.

    See Also:
        `is_similar`, `centralizer`; `Module.isomorphism` for two lists of matrices.

    >>> from fieldjordan import Matrix, similarity
    >>> a, b = Matrix([[1, 2], [0, 1]]), Matrix([[1, 1], [0, 1]])
    >>> p = similarity(a, b)
    >>> p.inverse() @ a @ p == b
    True
    >>> print(similarity(a, [[1, 0], [0, 1]]))
    None
    >>> print(similarity(a, b, special=True))
    None
    """
    with Job():
        a, b = read_pair(A, B, field, floats)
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
        if special:
            correction = commuting_with_determinant(a, invert(a.field, p.det()))
            if correction is None:
                return None
            p = correction @ p
            if p.det() != one(a.field):
                raise VerificationError("the determinant of P is not 1")
        prove_similarity(a, p, b)
        return p


def is_similar(
    A: Matrix[Any] | RawMatrix,
    B: Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    special: bool = False,
    floats: Floats = "decimal",
) -> bool:
    """Tell whether A and B have the same invariant factors. This builds no basis, so it is cheaper than `similarity`.

    Args:
        A: A square `Matrix`, or data for one.
        B: Another, of the same size.
        field: The field of the data. By default, the data's own.
        special: Whether to ask for conjugacy in SL(n), as in `similarity`. This does build the change of basis.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        True if an invertible P has A P = P B. With `special`, its determinant must be 1.

    Raises:
        InputError: The matrices are not square and of one size, or `special` cannot be decided over this field.
        InputTypeError: No field holds both matrices.

    See Also:
        `similarity`, `invariant_factors`.

    >>> from fieldjordan import GF, is_similar
    >>> a, b = [[1, 1], [0, 1]], [[1, 3], [0, 1]]
    >>> is_similar(a, b, GF(7)), is_similar(a, b, GF(7), special=True)
    (True, False)
    """
    if special:
        return similarity(A, B, field, special=True, floats=floats) is not None
    with Job():
        a, b = read_pair(A, B, field, floats)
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
