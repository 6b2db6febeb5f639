"""The MeatAxe's text format. An entry is base-p digits in the Conway generator, which is our own numbering."""

import re

from fieldjordan.core.errors import InputError, quote
from fieldjordan.io.formats.grid import Grid, digit_grid, integer_array, require_dimensions, whole_numbers
from fieldjordan.io.formats.residues import conway_field
from fieldjordan_domains.finite import GF
from fieldjordan_domains.finite.moduli import prime_power

_NAMED = re.compile(r'\s*(?:MeatAxeFileInfo\s*:=\s*")?(?:integer[ -])?matrix((?:\s+\w+=[0-9]+)+)"?;?\s*')
_NUMBERED = re.compile(r"\s*([1-6])[ \t]+([0-9]+)[ \t]+([0-9]+)[ \t]+([0-9]+)\s*")
_DIGITS, _PERMUTATION, _INTEGERS, _NUMBERS = 1, 2, 5, 6


def _is_header(mode: int, order: int, rows: int, columns: int, body: list[str]) -> bool:
    """Tell a header of four numbers from the first row of a table with four columns."""
    lengths = [len(line.split()) for line in body]
    if order < 2 or (set(lengths) <= {4} and len(body) in (0, 3)):
        return False
    if set(lengths) == {1}:
        return True
    try:
        prime_power(order, None)
    except InputError:
        return False
    if set(lengths) == {4}:
        return mode > _PERMUTATION and columns % 4 == 0 and sum(lengths) == rows * columns
    return mode != _DIGITS and (sum(lengths) == rows * columns or 4 not in lengths)


def read_meataxe(lines: list[str]) -> Grid | None:
    """Read the lines if they start with `mode field rows columns` or with `matrix field=q rows=r cols=c`."""
    what = "the sizes in a MeatAxe header"
    if named := _NAMED.fullmatch(lines[0]):
        stated = dict(pair.split("=") for pair in named[1].split())
        words = [
            stated.get(key) or stated.get(short, "")
            for key, short in (("field", "fl"), ("rows", "nor"), ("cols", "noc"))
        ]
        order, rows, columns = whole_numbers(words, "field=, rows= and cols= in a MeatAxe header")
        mode = _DIGITS if order < 10 else _NUMBERS
    elif numbered := _NUMBERED.fullmatch(lines[0]):
        if any(len(word) > 30 for word in numbered.groups()):
            return None
        mode, order, rows, columns = whole_numbers(numbered.groups(), what)
        if not _is_header(mode, order, rows, columns, lines[1:]):
            return None
    else:
        return None
    field = conway_field(*prime_power(order, None))
    require_dimensions(rows, columns, field)
    grid = _body(" ".join(lines[1:]), mode, field, rows, columns)
    grid.field, grid.shape = field, (rows, columns)
    return grid


def _body(text: str, mode: int, field: GF, rows: int, columns: int) -> Grid:
    entries = "".join(text.split()) if mode == _DIGITS else text.split()
    count = rows if mode == _PERMUTATION else rows * columns
    if len(entries) != count:
        raise InputError(f"the MeatAxe header announces {count} entries, but there are {len(entries)}")
    least, most = (1, columns) if mode == _PERMUTATION else (0, field.order - 1)
    for entry in sorted(set(entries)):
        integer = re.fullmatch("-?[0-9]{1,30}", entry)
        if not integer or not (mode == _INTEGERS or least <= int(entry) <= most):
            raise InputError(f"the MeatAxe entry {quote(entry)} is not a number from {least} to {most}")
    if mode == _PERMUTATION:  # Each number is the column of a row's one entry.
        return Grid([["1"] * rows], places=[(i, int(j) - 1) for i, j in enumerate(entries)])
    if isinstance(entries, str):
        return digit_grid([entries[i * columns : (i + 1) * columns] for i in range(rows)])
    if mode == _INTEGERS:
        entries = [str(int(entry) % field.characteristic) for entry in entries]
    cells = [entries[i * columns : (i + 1) * columns] for i in range(rows)]
    return Grid(cells, integer_array(list(map(" ".join, cells)), None))
