"""A matrix from a file or from text."""

import os
import re
from typing import Any

from fieldjordan.core.field import Field
from fieldjordan.core.matrix import Floats, Matrix
from fieldjordan.io.files import read_file


def parse_matrix(text: str, field: Field[Any] | None = None, *, floats: Floats = "decimal") -> Matrix[Any]:
    """Read a nested list or a table."""
    text = re.sub(r"#.*", "", text)
    lines = re.findall(r"\[([^\[\]]*)\]", text) or text.splitlines()
    rows = [line.split("," if "," in line else None) for line in lines if line.strip()]
    return Matrix(rows, field, floats=floats)


def matrix_from_bytes(content: bytes, field: Field[Any] | None, floats: Floats) -> Matrix[Any]:
    """Read a file's content."""
    return parse_matrix(content.decode("utf-8", "replace"), field, floats=floats)


def read_matrix(
    path: str | os.PathLike[str], field: Field[Any] | None = None, *, floats: Floats = "decimal"
) -> Matrix[Any]:
    """Read a file."""
    return matrix_from_bytes(read_file(path), field, floats)
