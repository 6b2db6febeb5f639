"""Matrices from a file or from text, in whichever format the content has."""

import os
from math import lcm
from typing import Any, TypeAlias, overload

from fieldjordan.core.errors import InputError, InputTypeError, Use, quote
from fieldjordan.core.field import Element, Entry, Field
from fieldjordan.core.maps import common_field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import Job
from fieldjordan.core.raw_data import Floats, NamedField
from fieldjordan.io.data.carried_fields import conway_field
from fieldjordan.io.detection import Request, Source, from_bytes, from_text
from fieldjordan.io.files import read_file
from fieldjordan.io.floats import require_float_rule
from fieldjordan.io.libraries.recognition import optional_field
from fieldjordan.io.stochastic import corrected, for_vectors
from fieldjordan.io.syntaxes import syntax_name
from fieldjordan_domains.finite import GF

_Path: TypeAlias = str | os.PathLike[str]


@overload
def parse_matrix(
    text: str, field: None = None, *, floats: Floats = "decimal", syntax: str | None = None
) -> Matrix[Element]: ...
@overload
def parse_matrix(
    text: str, field: Field[Entry] | NamedField, *, floats: Floats = "decimal", syntax: str | None = None
) -> Matrix[Entry]: ...
def parse_matrix(
    text: str, field: Field[Any] | NamedField | None = None, *, floats: Floats = "decimal", syntax: str | None = None
) -> Matrix[Any]:
    """Return the matrix in a text: a literal or a printout of some algebra system, LaTeX, a table, or a data file.

    The text means what it means in its system, or it is refused. It is parsed, never evaluated.

    Args:
        text: The matrix, after any definitions that it uses.
        field: The field of the entries. By default, the one that the text names, or else the entries' own.
        floats: What a decimal of more than 12 digits means: it is a printed float, read as `Matrix` reads floats.
        syntax: Whose text it is: a name that `format_matrix` takes. By default, it is found from the content.

    Returns:
        A `Matrix`.

    Raises:
        InputError: The text is no matrix, has two readings, or conflicts with `field`. The message names the place.
        LimitError: The text, an entry or the matrix is too large.

    See Also:
        `read_matrix` for a file; `format_matrix` for the way back.

    >>> from fieldjordan import parse_matrix
    >>> parse_matrix("A = [1 -2; 1/2 3];")
    Matrix([[  1, -2],
            [1/2,  3]], QQ)
    >>> parse_matrix("[[Z(7), 0*Z(7)], [Z(7)^2, Z(7)^0]]")
    Matrix([[3, 0],
            [2, 1]], GF(7))
    >>> parse_matrix("[i, 1]", syntax="matlab")
    Matrix([[I, 1]], QQ(I))
    """
    if not isinstance(text, str):
        raise InputTypeError(f"parse_matrix takes text, not {quote(text)}. Use Matrix for data, or read_matrix")
    request = _request(field, floats, syntax)
    with Job():
        return corrected(_only(from_text(text, request)).matrices()[0], floats)


@overload
def read_matrix(
    path: _Path, field: None = None, *, floats: Floats = "decimal", syntax: str | None = None
) -> Matrix[Element]: ...
@overload
def read_matrix(
    path: _Path, field: Field[Entry] | NamedField, *, floats: Floats = "decimal", syntax: str | None = None
) -> Matrix[Entry]: ...
def read_matrix(
    path: _Path, field: Field[Any] | NamedField | None = None, *, floats: Floats = "decimal", syntax: str | None = None
) -> Matrix[Any]:
    """Return the matrix in a file: any text that `parse_matrix` reads, a .npy file or a binary MeatAxe file.

    The format is found from the content, whatever the file's name, and gzip is undone. The other arguments are those
    of `parse_matrix`.

    Returns:
        A `Matrix`.

    Raises:
        InputError: The file cannot be read, holds several matrices, or is refused as by `parse_matrix`.
        LimitError: The file, an entry or the matrix is too large.

    See Also:
        `read_matrices`, `parse_matrix`; `load` for a saved result.

    >>> from pathlib import Path
    >>> from fieldjordan import GF, read_matrix
    >>> _ = Path("swap.m1").write_text("permutation degree=2\\n2\\n1\\n")
    >>> read_matrix("swap.m1", GF(2))
    Matrix([[0, 1],
            [1, 0]], GF(2))
    """
    request = _request(field, floats, syntax)
    with Job():
        return corrected(_only(from_bytes(read_file(path), request)).matrices()[0], floats)


@overload
def read_matrices(
    path: _Path, field: None = None, *, floats: Floats = "decimal", syntax: str | None = None
) -> tuple[Matrix[Element], ...]: ...
@overload
def read_matrices(
    path: _Path, field: Field[Entry] | NamedField, *, floats: Floats = "decimal", syntax: str | None = None
) -> tuple[Matrix[Entry], ...]: ...
def read_matrices(
    path: _Path, field: Field[Any] | NamedField | None = None, *, floats: Floats = "decimal", syntax: str | None = None
) -> tuple[Matrix[Any], ...]:
    """Return all the matrices in a file, such as a group's generators, in their order.

    They may be a list, several assignments, a record of the ATLAS, MeatAxe files one after another, Octave's saved
    variables, or a .npy array of three dimensions. Where one field holds them all, each lies over it. The other
    arguments are those of `parse_matrix`.

    Returns:
        A tuple of `Matrix`.

    Raises:
        InputError: The file cannot be read, or is refused as by `parse_matrix`.
        LimitError: The file is too large, or has too many matrices.

    See Also:
        `read_matrix`, `Module`.

    >>> from pathlib import Path
    >>> from fieldjordan import read_matrices
    >>> _ = Path("gens.g").write_text("Group([[Z(4), 0*Z(2)], [0*Z(2), Z(2)^0]], [[1, 1], [1, 0]] * Z(2));")
    >>> [(a.shape, a.field.order) for a in read_matrices("gens.g")]
    [((2, 2), 4), ((2, 2), 4)]
    """
    request = _request(field, floats, syntax)
    with Job():
        return _in_one_field(tuple(corrected(a, floats) for a in from_bytes(read_file(path), request).matrices()))


def matrix_from_bytes(
    content: bytes, field: Field[Any] | None, floats: Floats, syntax: str | None = None
) -> Matrix[Any]:
    """Return the matrix in a file's content."""
    request = _request(field, floats, syntax)
    with Job():
        return corrected(_only(from_bytes(content, request)).matrices()[0], floats)


def matrices_in(
    content: bytes | str, field: Field[Any] | None, floats: Floats, syntax: str | None
) -> tuple[Matrix[Any], ...]:
    """Return all the matrices in a file's content, or in a text."""
    request = _request(field, floats, syntax)
    with Job():
        source = from_text(content, request) if isinstance(content, str) else from_bytes(content, request)
        return _in_one_field(tuple(corrected(a, floats) for a in source.matrices()))


def _request(field: Field[Any] | NamedField | None, floats: Floats, syntax: str | None) -> Request:
    require_float_rule(floats)
    return Request(optional_field(field), for_vectors(floats), None if syntax is None else syntax_name(syntax))


def _only(source: Source) -> Source:
    if source.count > 1:
        raise InputError(f"there are {source.count} matrices here. Give one matrix only, or use ", Use("read_matrices"))
    if not source.count:
        raise InputError("there is no matrix: the list of matrices is empty")
    return source


def _in_one_field(matrices: tuple[Matrix[Any], ...]) -> tuple[Matrix[Any], ...]:
    """Return the matrices over the least field that holds them all, or as they are if there is none."""
    field = None
    for own in dict.fromkeys(a.field for a in matrices):
        field = own if field is None else _joined(field, own)
        if field is None:
            return matrices
    return tuple(a if field is None else a.over(field) for a in matrices)


def _joined(first: Field[Any], second: Field[Any]) -> Field[Any] | None:
    """GAP writes each matrix over the least field of its own entries, and Conway's polynomials make these agree."""
    if isinstance(first, GF) and isinstance(second, GF) and min(first.degree, second.degree) > 1 and first != second:
        p = first.characteristic
        standard = second.characteristic == p and all(own == GF(p, own.degree) for own in (first, second))
        return conway_field(p, lcm(first.degree, second.degree)) if standard else None
    return common_field(first, second) if first.characteristic == second.characteristic else None
