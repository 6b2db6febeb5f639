"""What similar matrices share. These calls build no basis, so they are cheaper than a form."""

from typing import Any, Literal, overload

from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.field import Entry, Field, Rational
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, monomial
from fieldjordan.core.progress import Job
from fieldjordan.core.raw_data import Floats, NamedField, RationalRows, RawMatrix
from fieldjordan.forms.comatrix import Comatrix
from fieldjordan.forms.methods import choose_method, comatrix_by, quick_charpoly, quick_divisors, quick_invariants
from fieldjordan.io.matrices import square_matrix

ComatrixMethod = Literal["auto", "comatrix", "faddeev", "hessenberg"]
"""The values of `method` that `comatrix` takes."""


@overload
def charpoly(A: RationalRows, field: None = None, *, floats: Floats = "decimal") -> Poly[Rational]: ...
@overload
def charpoly(
    A: Matrix[Entry] | RawMatrix, field: Field[Entry] | NamedField | None = None, *, floats: Floats = "decimal"
) -> Poly[Entry]: ...
def charpoly(
    A: Matrix[Any] | RawMatrix, field: Field[Any] | NamedField | None = None, *, floats: Floats = "decimal"
) -> Poly[Any]:
    """Return the characteristic polynomial det(xI - A).

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        A monic `Poly` of degree n over A's field.

    Raises:
        InputError: A is not square.

    See Also:
        `minpoly`, `invariant_factors`, `comatrix`.

    >>> from fieldjordan import charpoly
    >>> charpoly([[2, 1, 0], [0, 2, 0], [0, 0, 2]])
    x^3 - 6*x^2 + 12*x - 8
    """
    with Job():
        return quick_charpoly(square_matrix(A, field, floats))


@overload
def minpoly(A: RationalRows, field: None = None, *, floats: Floats = "decimal") -> Poly[Rational]: ...
@overload
def minpoly(
    A: Matrix[Entry] | RawMatrix, field: Field[Entry] | NamedField | None = None, *, floats: Floats = "decimal"
) -> Poly[Entry]: ...
def minpoly(
    A: Matrix[Any] | RawMatrix, field: Field[Any] | NamedField | None = None, *, floats: Floats = "decimal"
) -> Poly[Any]:
    """Return the minimal polynomial: the last invariant factor, or 1 for the empty matrix.

    It is the monic polynomial f of least degree with f(A) = 0.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        A monic `Poly` over A's field.

    Raises:
        InputError: A is not square.

    See Also:
        `charpoly`, `invariant_factors`; `cyclic_subspace` for the minimal polynomial of a vector.

    >>> from fieldjordan import minpoly
    >>> minpoly([[2, 1, 0], [0, 2, 0], [0, 0, 2]])
    x^2 - 4*x + 4
    """
    a = square_matrix(A, field, floats)
    return invariant_factors(a)[-1] if a.shape[0] else monomial(a.field, 0)


@overload
def invariant_factors(
    A: RationalRows, field: None = None, *, floats: Floats = "decimal"
) -> tuple[Poly[Rational], ...]: ...
@overload
def invariant_factors(
    A: Matrix[Entry] | RawMatrix, field: Field[Entry] | NamedField | None = None, *, floats: Floats = "decimal"
) -> tuple[Poly[Entry], ...]: ...
def invariant_factors(
    A: Matrix[Any] | RawMatrix, field: Field[Any] | NamedField | None = None, *, floats: Floats = "decimal"
) -> tuple[Poly[Any], ...]:
    """Return the invariant factors other than 1, each dividing the next. The field need not factor.

    They are the diagonal of the Smith form of xI - A. Two matrices are similar exactly if they have the same ones.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        A tuple of monic polynomials. The last is the minimal polynomial.

    Raises:
        InputError: A is not square.

    See Also:
        `frobenius_form`, `elementary_divisors`, `smith_form`.

    >>> from fieldjordan import invariant_factors
    >>> invariant_factors([[2, 1, 0], [0, 2, 0], [0, 0, 2]])
    (x - 2, x^2 - 4*x + 4)
    """
    with Job():
        return quick_invariants(square_matrix(A, field, floats))


@overload
def elementary_divisors(
    A: RationalRows, field: None = None, *, floats: Floats = "decimal"
) -> tuple[Block[Rational], ...]: ...
@overload
def elementary_divisors(
    A: Matrix[Entry] | RawMatrix, field: Field[Entry] | NamedField | None = None, *, floats: Floats = "decimal"
) -> tuple[Block[Entry], ...]: ...
def elementary_divisors(
    A: Matrix[Any] | RawMatrix, field: Field[Any] | NamedField | None = None, *, floats: Floats = "decimal"
) -> tuple[Block[Any], ...]:
    """Return the blocks of the rational Jordan form, as (factor, exponent) pairs in J's order.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        A tuple with one `Block` for each elementary divisor.

    Raises:
        InputError: A is not square.
        CapabilityError: The field cannot factor polynomials.

    See Also:
        `rational_jordan_form`, `invariant_factors`, `primary_components`.

    >>> from fieldjordan import elementary_divisors
    >>> elementary_divisors([[3, -1, 1], [2, 0, 1], [1, -1, 2]])
    (Block(factor=x - 1, exponent=1), Block(factor=x - 2, exponent=2))
    """
    with Job():
        return quick_divisors(square_matrix(A, field, floats))


@overload
def comatrix(
    A: RationalRows, field: None = None, *, method: ComatrixMethod = "auto", floats: Floats = "decimal"
) -> Comatrix[Rational]: ...
@overload
def comatrix(
    A: Matrix[Entry] | RawMatrix,
    field: Field[Entry] | NamedField | None = None,
    *,
    method: ComatrixMethod = "auto",
    floats: Floats = "decimal",
) -> Comatrix[Entry]: ...
def comatrix(
    A: Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    method: ComatrixMethod = "auto",
    floats: Floats = "decimal",
) -> Comatrix[Any]:
    """Return the comatrix, or adjugate, of xI - A with the characteristic polynomial.

    It is Faddeev's where the characteristic is 0 or greater than n, and otherwise Hessenberg's and Horner's.

    The comatrix is the matrix polynomial B(x) with (xI - A) B(x) = det(xI - A) I.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        method: "faddeev" or "hessenberg". "auto" and "comatrix" choose between them.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        A `Comatrix`, with the matrix coefficients of B(x) and the characteristic polynomial.

    Raises:
        InputError: A is not square, or the characteristic is too small for Faddeev's method.
        LimitError: A has more than 500 rows over a field of fewer than 2^63 elements, or more than 200 over another.

    See Also:
        `charpoly`, `resolvent`, `NormalForm.explain`.

    >>> from fieldjordan import comatrix
    >>> comatrix([[1, 2], [3, 4]]).charpoly
    x^2 - 5*x - 2
    """
    with Job():
        a = square_matrix(A, field, floats)
        run = choose_method(a, "comatrix" if method == "auto" else method)
        if run == "krylov":
            raise InputError(f'method {quote(method)} computes no comatrix. Use "faddeev" or "hessenberg"')
        return comatrix_by(a, run)
