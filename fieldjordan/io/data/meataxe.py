"""The MeatAxe's text and binary files. An entry is base-p digits in the Conway generator, as ours are."""

import re
import struct
from dataclasses import replace
from typing import Any, NamedTuple

from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.field import Field
from fieldjordan.io.data.carried_fields import agreed_field, conway_field
from fieldjordan.io.data.grid import Grid, integer_array, require_dimensions, require_few, whole_numbers
from fieldjordan.io.data.matrix_market import permutation_grid, sparse_ones
from fieldjordan.io.data.tables import digit_grid
from fieldjordan_domains.finite import GF
from fieldjordan_domains.finite.moduli import prime_power

_NAMED = re.compile(
    r'\s*(?:MeatAxeFileInfo\s*:=\s*")?(integer[ -]matrix|matrix|permutation)((?:\s+\w+=[0-9]+)+)"?;?\s*'
)
_NUMBERED = re.compile(r"\s*([1-68]|12)[ \t]+([0-9]{1,30})[ \t]+([0-9]{1,30})[ \t]+([0-9]{1,30})\s*")
_DIGITS, _MAP, _RESIDUES, _NUMBERS, _INTEGERS, _PERMUTATIONS = 1, 2, 5, 6, 8, 12
#: The first number of a binary file is the field's order, or one of these.
_BINARY_PERMUTATIONS, _BINARY_INTEGERS = -1, -8
_BINARY_HEADER = struct.Struct("<3i")


class _Header(NamedTuple):
    """Permutations have their degree as `rows`, and their number as `columns`."""

    mode: int
    order: int
    rows: int
    columns: int

    @property
    def entries(self) -> int:
        return self.rows if self.mode == _MAP else self.rows * self.columns


def _header(line: str) -> _Header | None:
    if numbered := _NUMBERED.fullmatch(line):
        return _Header(*map(int, numbered.groups()))
    named = _NAMED.fullmatch(line)
    if named is None:
        return None
    stated = dict(pair.split("=") for pair in named[2].split())

    def take(*keys: str) -> int:
        word = next((stated.pop(key) for key in keys if key in stated), "")
        return whole_numbers([word], f"{keys[0]}= and the other sizes in a MeatAxe header")[0]

    if named[1] == "permutation":
        header = _Header(_PERMUTATIONS, 1, take("degree", "deg"), 1)
    elif named[1] == "matrix" or stated.keys() & {"field", "fl"}:
        order = take("field", "fl")
        mode = _RESIDUES if named[1] != "matrix" else _DIGITS if order < 10 else _NUMBERS
        header = _Header(mode, order, take("rows", "nor"), take("cols", "noc"))
    else:
        header = _Header(_INTEGERS, 0, take("rows", "nor"), take("cols", "noc"))
    if stated:
        raise InputError(f"{quote(min(stated))} is not understood in a MeatAxe header")
    return header


def _is_header(header: _Header, body: list[str]) -> bool:
    """Tell a header of four numbers from the first row of a table with four columns."""
    lengths = [len(line.split()) for line in body]
    if set(lengths) <= {4} and len(body) in (0, 3):
        return False
    if header.mode in (_INTEGERS, _PERMUTATIONS) and set(lengths) == {4}:
        images = {word for line in body for word in line.split()}
        return header[:2] == (_PERMUTATIONS, 1) and sum(lengths) == header.entries == len(images) and "1" in images
    if header.mode in (_INTEGERS, _PERMUTATIONS):
        return header.order < 2
    if header.order < 2:
        return False
    if set(lengths) == {1}:
        return True
    try:
        prime_power(header.order, None)
    except InputError:
        return False
    if set(lengths) == {4}:
        return header.mode > _MAP and header.columns % 4 == 0 and sum(lengths) == header.entries
    return header.mode != _DIGITS and (sum(lengths) == header.entries or 4 not in lengths)


def _body_end(lines: list[str], start: int, header: _Header) -> int:
    """Return the line after the one that brings the last entry."""
    end, found = start, 0
    while end < len(lines) and found < header.entries:
        words = lines[end].split()
        found += sum(map(len, words)) if header.mode == _DIGITS else len(words)
        end += 1
    return end


def read_meataxe(lines: list[str], given: Field[Any] | None, named: bool) -> list[Grid] | None:
    """Read the lines if they start with `mode field rows columns`, `matrix field=q rows=r cols=c` or the like."""
    header = _header(lines[0])
    if header is None:
        return None
    end = _body_end(lines, 1, header)
    follows = (
        end < len(lines) and _header(lines[end]) is not None and any(len(line.split()) != 4 for line in lines[:end])
    )
    if not named and _NUMBERED.fullmatch(lines[0]) and not _is_header(header, lines[1 : end if follows else None]):
        return None
    grids: list[Grid] = []
    start = 1
    while header is not None:
        end = _body_end(lines, start, header)
        following = _header(lines[end]) if end < len(lines) else None
        grids += _read_body(" ".join(lines[start : end if following else None]), header, given)
        require_few(len(grids))
        header, start = following, end + 1
    return grids


def _field(order: int, rows: int, columns: int, given: Field[Any] | None) -> GF:
    field = conway_field(*prime_power(order, None))
    require_dimensions(rows, columns, agreed_field(field, given))
    return field


def _permutations(images: list[int], degree: int, count: int) -> list[Grid]:
    return [permutation_grid(images[i * degree : (i + 1) * degree]) for i in range(count)]


def _read_body(text: str, header: _Header, given: Field[Any] | None) -> list[Grid]:
    mode, order, rows, columns = header
    if mode in (_INTEGERS, _PERMUTATIONS):
        field = None
        require_dimensions(rows, columns if mode == _INTEGERS else rows, given)
        require_few(columns * (mode == _PERMUTATIONS))
    else:
        field = _field(order, rows, columns, given)
    entries = "".join(text.split()) if mode == _DIGITS else text.split()
    if len(entries) != header.entries:
        raise InputError(f"the MeatAxe header announces {header.entries} entries, but there are {len(entries)}")
    least, most = {_MAP: (1, columns), _PERMUTATIONS: (1, rows)}.get(mode, (0, order - 1))
    for entry in sorted(set(entries)):
        if mode == _INTEGERS and not re.fullmatch("-?[0-9]+", entry):
            raise InputError(f"the MeatAxe entry {quote(entry)} is not an integer")
        integer = re.fullmatch("-?[0-9]{1,30}", entry)
        if mode != _INTEGERS and not (integer and (mode == _RESIDUES or least <= int(entry) <= most)):
            raise InputError(f"the MeatAxe entry {quote(entry)} is not a number from {least} to {most}")
    if mode == _PERMUTATIONS:
        return _permutations(list(map(int, entries)), rows, columns)
    if mode == _MAP:  # Each number is the column of a row's one entry.
        grid = sparse_ones([int(j) - 1 for j in entries], columns)
    elif isinstance(entries, str):
        grid = digit_grid([entries[i * columns : (i + 1) * columns] for i in range(rows)])
    else:
        cells = [entries[i * columns : (i + 1) * columns] for i in range(rows)]
        grid = Grid(cells, integer_array(list(map(" ".join, cells)), None))
    return [replace(grid, field=field, shape=(rows, columns), multiples=mode in (_RESIDUES, _INTEGERS))]


def is_binary(content: bytes) -> bool:
    """Tell whether a file starts as the MeatAxe's binary files do: with three small numbers."""
    if len(content) < _BINARY_HEADER.size:
        return False
    kind, rows, columns = _BINARY_HEADER.unpack_from(content)
    if kind in (_BINARY_PERMUTATIONS, _BINARY_INTEGERS):
        return True
    return bool(2 <= kind <= 256 and min(rows, columns) >= 0)


def _packed(body: bytes, order: int, rows: int, columns: int) -> Grid:
    """Each byte holds as many entries as fit, as digits with the first entry highest. A row starts a new byte."""
    import numpy as np

    places = np.array([order**i for i in reversed(range(_per_byte(order)))], np.uint8)
    packed = np.frombuffer(body, np.uint8).reshape(rows, len(body) // rows)
    if packed.max() >= order ** len(places):
        raise InputError(f"a byte in this MeatAxe file is too large for entries of GF({order})")
    table = (np.arange(256)[:, None] // places % order).astype(np.uint8)
    return Grid(array=table[packed].reshape(rows, -1)[:, :columns])


def _per_byte(order: int) -> int:
    return next(count for count in range(8, 0, -1) if order**count <= 256)


def read_binary(content: bytes, given: Field[Any] | None) -> list[Grid]:
    """Read the matrices and permutations of a binary file."""
    grids: list[Grid] = []
    at = 0
    while at < len(content):
        if not is_binary(content[at : at + _BINARY_HEADER.size]):
            raise InputError(f"this MeatAxe file goes on after byte {at} with no matrix or permutation")
        kind, rows, columns = _BINARY_HEADER.unpack_from(content, at)
        if min(rows, columns) < 0:
            raise InputError("the header of this MeatAxe file is damaged")
        field = _field(kind, rows, columns, given) if kind > 0 else None
        if field is None:
            require_dimensions(rows, rows if kind == _BINARY_PERMUTATIONS else columns, given)
        require_few(len(grids) + (columns if kind == _BINARY_PERMUTATIONS else 1))
        start = at + _BINARY_HEADER.size
        at = start + rows * (4 * columns if field is None else -(-columns // _per_byte(kind)))
        if at > len(content):
            raise InputError(f"this MeatAxe file is cut off: its header announces {rows} x {columns} entries")
        grids += _binary_body(content[start:at], kind, rows, columns, field)
    return grids


def _binary_body(body: bytes, kind: int, rows: int, columns: int, field: GF | None) -> list[Grid]:
    import numpy as np

    if kind == _BINARY_PERMUTATIONS:  # Newer files count from 0.
        images = np.frombuffer(body, "<i4").astype(np.int64)
        return _permutations((images + (0 in images)).tolist(), rows, columns)
    if not body:
        return [Grid(shape=(rows, columns), places=[], field=field)]
    if field is None:
        return [Grid(array=np.frombuffer(body, "<i4").reshape(rows, columns), multiples=True)]
    return [replace(_packed(body, kind, rows, columns), field=field)]
