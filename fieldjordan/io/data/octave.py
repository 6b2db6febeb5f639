"""The text that Octave's `save` writes: each variable under comments that give its name, type and size."""

import re
from dataclasses import replace
from functools import partial
from math import prod
from typing import Any

from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.field import Field
from fieldjordan.io.data.grid import Grid, Rows, integer_array, require_dimensions, require_few, whole_numbers
from fieldjordan.io.data.matrix_market import diagonal_grid, permutation_grid, require_count, triples_grid
from fieldjordan.io.data.splitting import refuse_wide

VARIABLE = re.compile(r"^[#%] name: (.*)\n[#%] type: (?:global )?(.*)$", re.MULTILINE)
_TYPE = re.compile(
    r"(sparse )?(?:float )?(?:complex |bool |u?int[0-9]+ )?(matrix|diagonal matrix|permutation matrix|scalar)|bool"
)
_COMPLEX = partial(re.sub, r"\A\(([^,]*),([^,]*)\)\Z", r"complex(\1, \2)")


def _pages(lines: list[str], field: Field[Any] | None) -> list[Grid]:
    """Read the sizes and then the entries of an array, which run down its columns."""
    sizes = whole_numbers(lines[0].split() if lines else [], "the sizes in an Octave file")
    if len(sizes) not in (2, 3):
        raise InputError(f"a matrix has two dimensions, and a stack of them three, not {len(sizes)}")
    (rows, columns), count = sizes[:2], prod(sizes[2:])
    require_dimensions(rows, columns, field)
    require_few(count)
    flat, size = " ".join(lines[1:]).split(), rows * columns
    require_count(len(flat), prod(sizes))
    pages = (flat[k * size : (k + 1) * size] for k in range(count))
    return [Grid([page[i::rows] for i in range(rows)], shape=(rows, columns)) for page in pages]


def _variable(kind: re.Match[str], text: str, field: Field[Any] | None) -> list[Grid]:
    stated = dict(re.findall(r"^[#%] (\w+): (.*?) *$", text, re.MULTILINE))
    lines = [line for line in text.split("\n") if line.strip() and line[0] not in "#%"]

    def sizes(*keys: str) -> list[int]:
        return whole_numbers([stated.get(key, "") for key in keys], f"{' and '.join(keys)} in an Octave file")

    if kind[2] in ("scalar", None):
        return [Grid([lines], shape=(1, 1))]
    if "ndims" in stated:
        return _pages(lines, field)
    if kind[2] == "permutation matrix":
        require_count(len(lines), *sizes("size"))
        grid = permutation_grid(whole_numbers(list(map(str.strip, lines)), "the images in a permutation"))
        return [replace(grid, transposed=stated.get("orient") == "c")]
    rows, columns = sizes("rows", "columns")
    require_dimensions(rows, columns, field)
    if kind[1]:
        require_count(len(lines), *sizes("nnz"))
        return [triples_grid(lines, (rows, columns))]
    if kind[2] == "diagonal matrix":
        require_count(len(lines), min(rows, columns))
        return [replace(diagonal_grid(lines), shape=(rows, columns))]
    if not rows * columns:
        return [Grid(shape=(rows, columns), places=[])]
    refuse_wide(lines)
    array = integer_array(lines, None)
    whole = array is not None and array.shape == (rows, columns)
    return [Grid(Rows(lines, str.split), array if whole else None, shape=(rows, columns))]


def read_octave(text: str, field: Field[Any] | None) -> list[Grid]:
    """Return the variables in a file. A number is a 1 by 1 matrix."""
    _, *parts = VARIABLE.split(text)
    grids: list[Grid] = []
    for name, kind, body in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
        known = _TYPE.fullmatch(kind.strip())
        if known is None:
            raise InputError(f"the variable {quote(name)} has Octave's type {quote(kind)}. Save the matrices alone")
        grids += [replace(grid, speller=lambda cells: _COMPLEX) for grid in _variable(known, body, field)]
        require_few(len(grids))
    return grids
