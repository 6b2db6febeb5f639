"""The shortest linear recurrence of a sequence."""

from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any, overload

from fieldjordan.core.errors import InputError, InputTypeError, VerificationError, quote
from fieldjordan.core.field import Element, Entry, Field, Rational
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.operands import size_text
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import Job
from fieldjordan.core.raw_data import Floats, NamedField, RawScalar
from fieldjordan.core.recurrences import annihilates
from fieldjordan.io.libraries.recognition import optional_field
from fieldjordan.io.operands import as_row, is_flat
from fieldjordan.io.stochastic import for_vectors
from fieldjordan_domains.rationals import QQ


@overload
def berlekamp_massey(terms: Sequence[int], field: None = None, *, floats: Floats = "decimal") -> Poly[Rational]: ...
@overload
def berlekamp_massey(terms: Matrix[Entry], field: None = None, *, floats: Floats = "decimal") -> Poly[Entry]: ...
@overload
def berlekamp_massey(
    terms: Matrix | Iterable[Entry | RawScalar], field: Field[Entry], *, floats: Floats = "decimal"
) -> Poly[Entry]: ...
@overload
def berlekamp_massey(
    terms: Matrix | Iterable[Element | RawScalar], field: NamedField | None = None, *, floats: Floats = "decimal"
) -> Poly[Any]: ...
def berlekamp_massey(
    terms: object, field: Field[Any] | NamedField | None = None, *, floats: Floats = "decimal"
) -> Poly[Any]:
    """Return a monic f of least degree d with f_0 s_j + f_1 s_(j+1) + ... + f_d s_(j+d) = 0 throughout the terms.

    The degree is the linear complexity. With 2 d terms or more, f is unique. With fewer, it is one of several, and
    need not hold for later terms. It is the characteristic polynomial; its reverse is the connection polynomial.

    Args:
        terms: The terms s_0, s_1, ..., read as entries: any iterable, an array, or a matrix of one row or column.
        field: The field of the terms, which need not factor. By default, their own.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        The polynomial f, checked against every term. It is 1 if all terms are zero.

    Raises:
        InputError: A term is not in the field.
        InputTypeError: The terms are no flat sequence.

    See Also:
        `Matrix.companion` for a generator with this polynomial, and `solve_recurrence` for a formula.

    >>> from fieldjordan import GF, berlekamp_massey
    >>> berlekamp_massey([1, 1, 2, 3, 5, 8]), berlekamp_massey([1, 0, 0, 1, 0, 1, 1], GF(2))
    (x^2 - x - 1, x^3 + x + 1)
    """
    with Job():
        row = _read_terms(terms, optional_field(field), floats)
        kernel, count = kernel_of(row), row.shape[1]
        column = row.T
        f = kernel.recurrence(column)
        (backwards,) = kernel.to_polys(column[::-1].T)
        if not annihilates(f, backwards, count):
            raise VerificationError("the polynomial that was found is no recurrence of the terms")
        return f


def _read_terms(terms: Any, field: Field[Any] | None, floats: Floats) -> Matrix[Any]:
    """Return the terms as one row."""
    if isinstance(terms, str):
        raise InputTypeError(f"{quote(terms)} is text, not a sequence. For one term a character, use list(text)")
    if isinstance(terms, bytes | bytearray):
        raise InputTypeError(
            "bytes may stand for bits or for numbers. Use list(data), or numpy.unpackbits(numpy.frombuffer(data, 'B'))"
        )
    if not hasattr(terms, "shape"):
        if isinstance(terms, Mapping | Set) or not isinstance(terms, Iterable):
            raise InputTypeError(f"the terms must be a sequence of entries, not {quote(terms)}")
        terms = list(terms)
    read = Matrix(as_row(terms) if is_flat(terms, field or QQ) else terms, field, floats=for_vectors(floats))
    if 1 not in read.shape:
        raise InputError(f"the terms must be one row or one column, not a {size_text(read)} matrix")
    return read if read.shape[0] == 1 else read.T
