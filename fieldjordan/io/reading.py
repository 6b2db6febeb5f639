"""A matrix from a file or from text, in whichever format the content has."""

import io
import os
import re
from typing import Any, overload

from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, InputTypeError, quote
from fieldjordan.core.field import E, Element, Field, require_field
from fieldjordan.core.matrix import Floats, Matrix
from fieldjordan.core.progress import Job
from fieldjordan.io.files import read_file, read_stream, too_large
from fieldjordan.io.floats import require_float_rule
from fieldjordan.io.formats.assembly import assemble
from fieldjordan.io.formats.coordinates import read_market, read_sms
from fieldjordan.io.formats.grid import Grid
from fieldjordan.io.formats.literals import read_literal
from fieldjordan.io.formats.meataxe import read_meataxe
from fieldjordan.io.formats.npy import MAGIC, read_npy
from fieldjordan.io.formats.objects import read_object
from fieldjordan.io.formats.tables import read_table
from fieldjordan.io.formats.tex import read_tex
from fieldjordan.io.formats.text import content_lines, decode, normalise


@overload
def parse_matrix(text: str, field: None = None, *, floats: Floats = "decimal") -> Matrix[Element]: ...
@overload
def parse_matrix(text: str, field: Field[E], *, floats: Floats = "decimal") -> Matrix[E]: ...
def parse_matrix(text: str, field: Field[Any] | None = None, *, floats: Floats = "decimal") -> Matrix[Any]:
    """Return the matrix in a text: a literal of some algebra system, LaTeX, a table, or a sparse format.

    The text is parsed, never evaluated.

    Args:
        text: The matrix. Its format is found from its content.
        field: The field of the entries. By default, the one that the text names, or else the entries' own.
        floats: What a decimal of more than 12 digits means: it is a printed float, read as `Matrix` reads floats.

    >>> from fieldjordan import parse_matrix
    >>> parse_matrix("A = [1 -2; 1/2 3];")
    Matrix([[  1, -2],
            [1/2,  3]], QQ)
    >>> parse_matrix("[[Z(7), 0*Z(7)], [Z(7)^2, Z(7)^0]]")
    Matrix([[3, 0],
            [2, 1]], GF(7))
    """
    if not isinstance(text, str):
        raise InputTypeError(f"parse_matrix takes text, not {quote(text)}. Use Matrix for data, or read_matrix")
    _require_options(field, floats)
    if len(text) > limits.FILE_BYTES:
        raise too_large("the text", limits.FILE_BYTES)
    with Job():
        return assemble(_grid(normalise(text), field), field, floats)


@overload
def read_matrix(path: str | os.PathLike[str], field: None = None, *, floats: Floats = "decimal") -> Matrix[Element]: ...
@overload
def read_matrix(path: str | os.PathLike[str], field: Field[E], *, floats: Floats = "decimal") -> Matrix[E]: ...
def read_matrix(
    path: str | os.PathLike[str], field: Field[Any] | None = None, *, floats: Floats = "decimal"
) -> Matrix[Any]:
    """Return the matrix in a file: any text that `parse_matrix` reads, or a .npy file, perhaps compressed by gzip.

    The format is found from the content, whatever the file's name.
    """
    return matrix_from_bytes(read_file(path), field, floats)


def matrix_from_bytes(content: bytes, field: Field[Any] | None, floats: Floats) -> Matrix[Any]:
    """Return the matrix in a file's content."""
    _require_options(field, floats)
    if content.startswith(b"\x1f\x8b"):
        content = _decompressed(content)
    if content.startswith(MAGIC):
        return assemble(read_npy(content, field), field, floats)
    return parse_matrix(decode(content), field, floats=floats)


def _require_options(field: Field[Any] | None, floats: Floats) -> None:
    require_float_rule(floats)
    if field is not None:
        require_field(field)


def _decompressed(content: bytes) -> bytes:
    import gzip
    import zlib

    try:
        return read_stream(gzip.GzipFile(fileobj=io.BytesIO(content)), "the decompressed file")
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"the gzip file is damaged or cut off: {error}") from None


def _grid(text: str, field: Field[Any] | None) -> Grid:
    if ("\\begin{" in text or re.search(r"&.*\\\\", text[:1000])) and (grid := read_tex(text, field)):
        return grid
    lines = content_lines(text)
    if banner := re.search(r"%%?MatrixMarket.*", text[:1000], re.IGNORECASE):
        return read_market(banner[0], lines, field)
    if not lines:
        raise InputError("there is no matrix: the input is empty")
    if re.match(r'\s*\{\s*"[^"]*"\s*:', " ".join(line[:1000] for line in lines[:3])):
        return read_object(text if text.lstrip()[0] == "{" else "\n".join(lines))
    return read_sms(lines, field) or read_meataxe(lines) or read_literal(lines, field) or read_table(lines, field)
