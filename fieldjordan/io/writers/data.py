"""A matrix in a data format: its entries are in our own notation, or are numbers."""

import json
import re
from typing import Any

from fieldjordan.core.builtin import names_of
from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.text.names import name_behind
from fieldjordan.io.letters import is_missing
from fieldjordan.io.pasted.systems.plain import PLAIN
from fieldjordan.io.pasted.vocabulary import SURE_CONSTANTS
from fieldjordan.io.writers.entries import text_rows
from fieldjordan.io.writers.formulas import InexpressibleError, Rows, has_numbers, is_conway, is_inferred, write_notes
from fieldjordan.io.writers.scripts import nested
from fieldjordan_domains.finite import GF
from fieldjordan_domains.shared.text import integer_text


def _note(a: Matrix[Any], comment: str) -> str:
    """Return a comment that names the field, unless the entries show it."""
    return "" if is_inferred(a.field) else comment.format(*write_notes(str(a.field), {}))


def _numbers(a: Matrix[Any]) -> Rows:
    if not has_numbers(a.field):
        raise InexpressibleError
    return list(text_rows(a))


def write_python(a: Matrix[Any]) -> str:
    """Write a list of lists, with an entry that is no integer as a string."""
    short = re.compile("-?[0-9]{1,4000}")  # Python refuses longer literals.
    rows = [
        [cell if short.fullmatch(cell) else json.dumps(cell, ensure_ascii=False) for cell in row]
        for row in text_rows(a)
    ]
    return nested(rows) + _note(a, "  # {}\n")


def write_latex(a: Matrix[Any]) -> str:
    """Write for math mode."""
    from fieldjordan.io.writers.latex import whole_matrix_latex

    text = whole_matrix_latex(a) + _note(a, " % {}\n")
    if any(name_behind(name) != name for name in names_of(a.field)) and _is_misread(text, a):
        raise InputError('in LaTeX a name of this matrix would read as a number, or as another name. Use "json"')
    return text


def _is_misread(text: str, a: Matrix[Any]) -> bool:
    from fieldjordan.io.reading import parse_matrix

    try:
        return parse_matrix(text, a.field) != a
    except InputError:
        return False


def write_csv(a: Matrix[Any]) -> str:
    """Write a table."""
    rows = list(text_rows(a))
    names = not has_numbers(a.field)
    if names and len(rows) != len(rows[0]):
        raise InputError('names in a table that is not square could be taken for its header. Use "json"')
    for name in names_of(a.field):
        if name in (*PLAIN.constants, *SURE_CONSTANTS) or is_missing(name) or name.lower() in PLAIN.constants:
            raise InputError(f'in a table, {quote(name)} would not be read as a name. Use "json"')
    if len(rows[0]) == 1 and len(rows) > 1:  # A bare column of digits could be rows of bits.
        rows = [[*row, ""] for row in rows]
    if len(rows[0]) == 3 != len(rows) and rows[0][2] == str(len(rows) - 1):  # Unquoted, it could count triples.
        rows[0][2] = f'"{rows[0][2]}"'

    def cell(text: str) -> str:
        # A spreadsheet would take a leading minus before a name for a formula.
        text = f" {text}" if names and text[0] == "-" and not text[1:].isdigit() else text
        return f'"{text}"' if "," in text or " " in text else text

    return "".join(",".join(map(cell, row) if names else row) + "\n" for row in rows)


def write_json(a: Matrix[Any]) -> str:
    """Write an object that names the field."""
    return json.dumps({"field": str(a.field), "matrix": list(text_rows(a))})


def _triples(a: Matrix[Any]) -> list[str]:
    return [f"{i} {j} {e}\n" for i, row in enumerate(_numbers(a), 1) for j, e in enumerate(row, 1) if e != "0"]


def write_market(a: Matrix[Any]) -> str:
    """Write a Matrix Market file."""
    triples = _triples(a)
    if any("/" in triple for triple in triples):
        raise InputError('Matrix Market has no exact fractions. Use "sms"')
    note = _note(a, "% {}\n")
    sizes = f"{a.shape[0]} {a.shape[1]} {len(triples)}"
    return f"%%MatrixMarket matrix coordinate integer general\n{note}{sizes}\n{''.join(triples)}"


def write_sms(a: Matrix[Any]) -> str:
    """Write an SMS file."""
    return f"{a.shape[0]} {a.shape[1]} M\n{''.join(_triples(a))}0 0 0\n"


def write_meataxe(a: Matrix[Any]) -> str:
    """Write a MeatAxe text file."""
    field = a.field
    if not isinstance(field, GF) or not is_conway(field):
        raise InexpressibleError
    gap, length = ("", 80) if field.order < 10 else (" ", 12)
    lines = (gap.join(row[at : at + length]) + "\n" for row in _numbers(a) for at in range(0, len(row), length))
    return f"matrix field={integer_text(field.order)} rows={a.shape[0]} cols={a.shape[1]}\n{''.join(lines)}"
