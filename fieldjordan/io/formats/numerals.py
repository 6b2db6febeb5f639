"""Numbers as spreadsheets write them: decimal commas, thousands marks, percentages and bare hexadecimal."""

import re
from typing import Any

from fieldjordan.core.errors import quote
from fieldjordan.core.field import Field, finite_order
from fieldjordan.io.formats.grid import CellError
from fieldjordan.io.formats.margins import unquoted

_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_REFUSED = {
    "is a date. A spreadsheet turns a fraction such as 1/2 into one unless its cell is formatted as text": re.compile(
        rf"\d{{4}}-\d\d-\d\d|\d\d?/\d\d?/\d{{4}}|\d\d?-{_MONTH}|{_MONTH}-\d\d", re.IGNORECASE
    ),
    "may be an accountant's negative number. Write it with a minus sign, or without brackets": re.compile(
        r"\([0-9.,]+\)"
    ),
}
_MARKED = re.compile(r"[-+]?[0-9.,' ]+(?:[eE][-+]?[0-9]+)? ?%?")
#: Groups of three digits, and then perhaps a decimal mark of another kind.
_GROUPED = re.compile(r"([-+]?[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)([.,])([0-9]+))?")
_HEXADECIMAL = re.compile("[0-9a-fA-F]{2,}")


def _could_be_either(cell: str) -> bool:
    """Tell whether a cell's one mark could set off thousands or decimals, as in 1,250."""
    return bool(re.fullmatch(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}", cell))


def _decimal_mark(cell: str) -> str | None:
    """Return the decimal mark that a cell proves its table to have."""
    if _could_be_either(cell):
        return None
    if grouped := _GROUPED.fullmatch(cell):
        return grouped[3] or {",": ".", ".": ","}.get(grouped[2])
    return "," if "," in cell else "." if "." in cell else None


def _plain_number(index: int, cell: str, marks: set[str | None], separator: str | None) -> str:
    if _could_be_either(cell):
        # Only another cell, or a semicolon as the separator, shows that a comma is a decimal mark.
        decimal = "," not in marks if "." in cell else "." not in marks and ("," in marks or separator == ";")
        if not decimal:
            raise CellError(
                index,
                f"{quote(cell)} is ambiguous: its mark may set off thousands or decimals. Write it as"
                f" {cell[:-4]}{cell[-3:]}, or as {cell[:-4]}{cell[-3:]}/1000",
            )
    elif grouped := _GROUPED.fullmatch(cell):
        return grouped[1].replace(grouped[2], "") + (f".{grouped[4]}" if grouped[4] else "")
    return cell.replace(",", ".") if cell.count(",") == 1 else cell


def _bare_hexadecimal(cells: list[str], field: Field[Any] | None) -> bool:
    """Tell whether the cells are hexadecimal without 0x, such as 0e 0b 0d 09. Raise where they only may be."""
    if len(set(map(len, cells))) != 1 or not all(map(_HEXADECIMAL.fullmatch, cells)):
        return False
    binary = field is not None and field.characteristic == 2 and (finite_order(field) or 0) >= 16
    if binary and not all(map(str.isdigit, cells)):
        return True
    if not any(cell[0] == "0" and (binary or not cell.isdigit()) for cell in cells):
        return False
    for i, cell in enumerate(cells):
        if not cell.isdigit() or (binary and int(cell, 16) > 9):
            raise CellError(i, f"{quote(cell)} may be hexadecimal. If so, write 0x before each entry")
    return False


def table_numerals(cells: list[str], separator: str | None, field: Field[Any] | None) -> list[str]:
    """Return the distinct cells of a table as plain expressions."""
    cells = [unquoted(cell) for cell in cells]
    if _bare_hexadecimal(cells, field):
        return [f"0x{cell}" for cell in cells]
    others = [i for i, cell in enumerate(cells) if not cell.lstrip("-").isdigit()]
    marked = {i for i in others if _MARKED.fullmatch(cells[i])}
    marks = {_decimal_mark(cells[i]) for i in marked}
    for i in others:
        if cells[i] == "." and not finite_order(field):
            raise CellError(
                i, "'.' is how GAP displays a zero, and its display does not name a prime field. Give the field"
            )
        if cells[i] == ".":
            cells[i] = "0"
        elif i in marked:
            cells[i] = _plain_number(i, cells[i], marks, separator)
            cells[i] = f"{cells[i][:-1]}/100" if cells[i].endswith("%") else cells[i]
        for reason, pattern in () if i in marked else _REFUSED.items():
            if pattern.fullmatch(cells[i]):
                raise CellError(i, f"{quote(cells[i])} {reason}")
    return cells
