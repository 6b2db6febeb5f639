"""Tables as people save them: CSV and its relatives, columns of text, and rows of bits."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from fieldjordan.core.builtin import names_of
from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.field import Field, finite_order
from fieldjordan.io.data.carried_fields import agreed_field
from fieldjordan.io.data.grid import BULK, LARGEST_SIDE, Grid, Rows, integer_array, refuse_endless, require_dimensions
from fieldjordan.io.data.margins import Margins
from fieldjordan.io.data.numerals import table_speller
from fieldjordan.io.data.splitting import refuse_wide, split_cells, split_words
from fieldjordan.io.data.titles import field_of_titles

_SAMPLE = 25
_STATED_SEPARATOR = re.compile(r'"?sep=([,;\t|:])"?[,;\t]*', re.IGNORECASE)
_R_INDEX = re.compile(r"\[[0-9]*,[0-9]*\]")
_COMMA_NUMBER = re.compile(r"[-+]?[0-9]+(?:/[0-9]+|,[0-9]+(?:[eE][-+]?[0-9]+)?)?")
_HAS_CONTENT = re.compile(r'[^\s,;|":+=-]')


def _separator(lines: list[str]) -> str | None:
    """Return the separator of most of the last lines, which a title does not reach. None stands for spaces."""
    sample = [line.strip(" ") for line in lines[-_SAMPLE:]]
    for separator in ";|\t,":
        using = [line for line in sample if len(split_cells(line.strip("\t"), separator)) > 1]
        if not using or (using[-1] is not sample[-1] and 2 * len(using) <= len(sample)):
            continue
        if separator == "\t" and all(",\t" in line or _is_aligned(line) for line in using):
            continue
        if separator == "," and all(_has_decimal_commas(line) for line in sample[-2:]):
            return None
        return separator
    return None


def _is_aligned(line: str) -> bool:
    """Tell whether tabs and spaces both separate numbers, as where columns were aligned by hand."""
    return bool(re.search(r"[0-9] +[-+]?(?![0-9]{3}\b)[0-9]", line)) and not any(map(str.isalpha, line))


def _has_decimal_commas(line: str) -> bool:
    words = line.split()
    return len(words) > 1 and all(map(_COMMA_NUMBER.fullmatch, words))


def digit_grid(lines: Sequence[str]) -> Grid:
    """Return the grid of rows of single digits."""
    if sum(map(len, lines)) < BULK or len(set(map(len, lines))) > 1:
        return Grid(lines)
    import numpy as np

    return Grid(array=(np.frombuffer("".join(lines).encode(), np.uint8) - ord("0")).reshape(len(lines), -1))


def _bits(lines: list[str], field: Field[Any] | None) -> list[str] | None:
    """Return the rows of a table of single digits with no separators."""
    order = finite_order(field)
    digits = "0123456789"[:order] if order and order < 10 else "01"
    rows = [line.strip() for line in lines]
    if any(row.strip(digits) for row in rows) or len(rows[0]) == 1:
        return None
    sure = order == 2 or any(len(row) > 1 and row[0] == "0" for row in rows)
    return rows if len(rows) == len(rows[0]) or (sure and len(rows) > 1) else None


def _without_row_ends(lines: list[str]) -> list[str]:
    """Read semicolons as the ends of rows where they cannot separate cells: `1 2; 3 4` with no brackets."""
    if len(lines) == 1 and lines[0].count(";") <= LARGEST_SIDE:
        rows = lines[0].strip().removesuffix(";").split(";")
        if all(len(row.replace(",", " ").split()) >= len(rows) > 1 for row in rows):
            return rows
    if all(line.find(";") in (-1, len(line.rstrip()) - 1) for line in lines):
        return [line.rstrip().removesuffix(";") for line in lines]
    return lines


def _trimmed(lines: list[str], separator: str) -> list[str]:
    """Drop the empty columns on the left, and the empty cells on the right."""
    whole, lines = lines, [line.rstrip(separator + " \t") for line in lines]
    if separator == "|":
        return [line.lstrip().removeprefix("|") for line in lines]
    indents = [len(line) - len(line.lstrip(separator)) for line in lines]
    # A title is one cell, and may stand further left than its table.
    indent = min((own for line, own in zip(lines, indents, strict=True) if separator in line[own:]), default=0)
    width = max(len(split_cells(line, separator)) for line in lines[:_SAMPLE])
    for i in range(max(0, len(lines) - width + indent + 1), len(lines)):  # Under a header, an empty cell is missing.
        if lines[i] != whole[i]:
            lines[i] = separator.join(split_cells(whole[i], separator)[:width])
    lines = [line[min(indent, own) :] for line, own in zip(lines, indents, strict=True)]
    return [line.removesuffix(separator + '""') for line in lines]


def _refuse_triples(lines: list[str], split: Callable[[str], list[str]]) -> None:
    """Raise for a table that is not square and may be a sparse matrix: its sizes and a count, and that many triples."""
    sizes = [cell.strip() for cell in split(lines[0])]
    if len(sizes) != 3 or len(lines) == 3 or sizes[2] != str(len(lines) - 1):
        return
    places = ((cell.strip(), size) for line in lines for cell, size in zip(split(line), sizes[:2], strict=False))
    if all(place.isdecimal() and (len(place), place) <= (len(size), size) for place, size in places):
        raise InputError(
            f"the line {quote(lines[0], 30)} may be a row, or the sizes of a sparse matrix. For triples, put the line"
            " %%MatrixMarket matrix coordinate real general above it. For rows, write them in brackets"
        )


def read_table(lines: list[str], field: Field[Any] | None) -> Grid:
    """Read the lines of a table."""
    refuse_endless(line for line in lines if _HAS_CONTENT.search(line))
    stated = _STATED_SEPARATOR.fullmatch(lines[0].strip(" "))
    if lines[0].lstrip().startswith("[,1]"):
        lines = [_R_INDEX.sub("", line) for line in lines]
    is_markdown = any(re.match(r" *\|[ :]*--", line) for line in lines[:_SAMPLE])
    lines = [line for line in lines[bool(stated) :] if _HAS_CONTENT.search(line)]
    if not lines:
        raise InputError("there is no matrix: the input has only separators")
    return _read_rows(lines, stated[1] if stated else "|" if is_markdown else None, field)


def _read_rows(lines: list[str], stated: str | None, field: Field[Any] | None) -> Grid:
    top = next((i for i, line in enumerate(lines[:_SAMPLE]) if not line.lstrip()[0].isalpha()), 0)
    if not lines[top].strip().strip("0123456789"):
        named = field_of_titles(lines[:top], field)
        if bits := _bits(lines[top:], agreed_field(named, field)):
            return replace(digit_grid(bits), field=named)
    refuse_wide(lines if len(lines) > 1 else lines[0].split(";", 1)[:1])
    lines = [line for line in _without_row_ends(lines) if line.strip()]
    refuse_wide(lines)
    separator = stated or _separator(lines)
    split: Callable[[str], list[str]] = split_words
    if separator is not None:
        lines, split = _trimmed(lines, separator), partial(split_cells, separator=separator)
    if separator == "|" and not stated and not any("|" in line for line in lines):  # Macaulay2 frames its rows in bars.
        if any(map(str.isalpha, "".join(lines[-_SAMPLE:]))):
            raise InputError("Macaulay2 prints x^2*y as x2y, so only numbers are read in its bars. Give its toString")
        separator, split = None, str.split
    margins = Margins(lines, split, spaced=separator is None)
    named = field_of_titles(lines[: margins.top], field)
    field = agreed_field(named, field)
    margins.refuse_doubts(names_of(field))
    body = lines[margins.top :]
    _refuse_triples(body, split)
    speller = partial(table_speller, separator=separator, field=field)
    if margins.labelled:
        body = [(separator or " ").join(split(line)[1:]) for line in body]
    if not any(sign in line for line in body for sign in "(%m"):  # Otherwise the entries may bring their own field.
        require_dimensions(len(body), len(split(body[-1])), field)
    padded = field is not None and field.characteristic == 2 and any(re.search(r"\b0[0-9]", line) for line in body[:9])
    return Grid(Rows(body, split), None if padded else integer_array(body, separator), field=named, speller=speller)
