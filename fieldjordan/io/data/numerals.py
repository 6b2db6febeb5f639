"""Numbers in tables and printouts: decimal commas, thousands marks, percentages, bare hexadecimal, and rounding."""

import re
from collections.abc import Callable
from typing import Any

import gmpy2

from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, Use, quote
from fieldjordan.core.field import Field, finite_order
from fieldjordan.io.data.margins import unquoted

_RATIONAL = re.compile(r"(-?[0-9]+)(?:/(0*[1-9][0-9]*))?")
_MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_DATE = rf"(?i)\d{{4}}-\d\d-\d\d|\d\d?/\d\d?/\d{{4}}|\d\d?-{_MONTH}|{_MONTH}-\d\d"
_REFUSED = {
    "is a date. A spreadsheet turns a fraction such as 1/2 into one unless its cell is formatted as text": _DATE,
    "may be an accountant's negative number. Write it with a minus sign, or without brackets": r"\([0-9.,]+\)",
    "may be two entries. Use one separator, or put a space after the sign": r"[-+]?[0-9./]+(?: +[-+][0-9./]+)+",
}
_MARKED = re.compile(r"[-+]?[0-9.,' ]+(?:[eE][-+]?[0-9]+)? ?%?")
#: Groups of three digits, and then perhaps a decimal mark of another kind.
_GROUPED = re.compile(r"([-+]?[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)([.,])([0-9]+))?")
_HEXADECIMAL = re.compile("[0-9a-fA-F]{2,}")
#: What shows a printout of floats, with the decimal places or the significant digits to which its system rounds them.
_PRINTOUTS = {
    r"(?:^\w+ = *|^ *Columns? [0-9].*)\n[^\[{,;]*\Z|(?<![\w.])tensor\(": (4, 5),  # MATLAB, Octave and PyTorch
    r"(?<![\w.])array\(|^\[\[[^,]*\Z": (8, 9),  # NumPy
    r"\{(?:Float|Complex).*: *$|^Out\[[0-9]+\][=/]|\[,1\]": (None, 6),  # Julia, Mathematica and R
}


def plain_rational(cell: str) -> Any:
    """Return a plain integer as an int and a plain fraction as an element of QQ, at any length. Else return None."""
    match = _RATIONAL.fullmatch(cell)
    if match is None:
        return None
    if match[2] is None:
        return int(cell) if len(cell) < 600 else int(gmpy2.mpz(cell))
    return gmpy2.mpq(gmpy2.mpz(match[1]), gmpy2.mpz(match[2]))


def refuse_rounded(text: str) -> None:
    """Raise for a decimal in a printout that fills all the digits which its system prints."""
    top = text[:2000]
    for places, digits in (precision for sign, precision in _PRINTOUTS.items() if re.search(sign, top, re.MULTILINE)):
        for decimal in re.finditer(r"(?<![0-9])[0-9]*+\.([0-9]++)(?<!0)", text):
            significant = len(decimal[0].replace(".", "").lstrip("0"))
            if len(decimal[1]) == places or digits <= significant <= limits.FLOAT_DIGITS:
                cause = f"the printout may have rounded {quote(decimal[0])}. Print the matrix at full precision"
                exact, tolerance = Use("floats", '"exact"'), Use("floats", f"1e-{len(decimal[1])}")
                raise InputError(cause, ", or give ", exact, " to read it as it stands, or a tolerance: ", tolerance)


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


def _plain_number(cell: str, marks: set[str | None], separator: str | None) -> str:
    if _could_be_either(cell):
        # Only another cell, or a semicolon as the separator, shows that a comma is a decimal mark.
        decimal = "," not in marks if "." in cell else "." not in marks and ("," in marks or separator == ";")
        if not decimal:
            raise InputError(
                f"{quote(cell)} is ambiguous: its mark may set off thousands or decimals. Write it as"
                f" {cell[:-4]}{cell[-3:]}, or as {cell[:-4]}{cell[-3:]}/1000"
            )
    elif grouped := _GROUPED.fullmatch(cell):
        return grouped[1].replace(grouped[2], "") + (f".{grouped[4]}" if grouped[4] else "")
    return cell.replace(",", ".") if cell.count(",") == 1 else cell


def _hexadecimal(cell: str, is_binary: bool) -> str:
    """Return a cell of a table that may be hexadecimal, if it means the same either way."""
    if not cell.isdigit() or (is_binary and int(cell, 16) > 9):
        raise InputError(f"{quote(cell)} may be hexadecimal. If so, write 0x before each entry")
    return cell


def table_speller(cells: list[str], separator: str | None, field: Field[Any] | None) -> Callable[[str], str]:
    """Return what turns a cell of a table into a plain expression. The other cells show what its marks mean."""
    cells = list(map(unquoted, cells))
    if len(set(map(len, cells))) == 1 and all(map(_HEXADECIMAL.fullmatch, cells)):  # Such as 0e 0b 0d 09
        is_binary = field is not None and field.characteristic == 2 and (finite_order(field) or 0) >= 16
        if is_binary and not all(map(str.isdigit, cells)):
            return lambda cell: f"0x{unquoted(cell)}"
        if any(cell[0] == "0" and (is_binary or not cell.isdigit()) for cell in cells):
            return lambda cell: _hexadecimal(unquoted(cell), is_binary)
    marks = {_decimal_mark(cell) for cell in cells if not cell.isdigit() and _MARKED.fullmatch(cell)}

    def spelled(cell: str) -> str:
        cell = unquoted(cell)
        if cell.lstrip("-").isdigit():
            return cell
        if cell == "." and not finite_order(field):
            raise InputError("'.' is how GAP displays a zero, and its display names no prime field. Give the field")
        if _MARKED.fullmatch(cell):
            return "0" if cell == "." else _plain_number(cell, marks, separator).replace("%", "/100")
        for reason, pattern in _REFUSED.items():
            if re.fullmatch(pattern, cell):
                raise InputError(f"{quote(cell)} {reason}")
        return cell

    return spelled
