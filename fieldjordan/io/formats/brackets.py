"""The rows inside brackets: nested lists, MATLAB's and PARI's semicolons, and Sage's printed rows."""

import re
from collections.abc import Callable
from functools import partial
from itertools import chain

from fieldjordan.core.errors import InputError, quote
from fieldjordan.io.formats.grid import Grid, each_cell, integer_array, refuse_endless, refuse_wide
from fieldjordan.io.formats.splitting import groups, has_bracket, split_outside, split_words

_BETWEEN_ROWS = re.compile(r"[\s,;]*(?:(?:np\.|numpy\.)?array\s*|vector\s*)?")
_CONTINUED = re.compile(r"\.\.\.[ \t]*\n")
_JUXTAPOSED = re.compile(r"(?<=[\w.)\]])\s+(?=[\w(\\])")


def _by_commas(row: str) -> list[str]:
    cells = split_outside(row, ",")
    return cells if cells[-1].strip() else cells[:-1]


def _has_comma(text: str) -> bool:
    return "," in text and (not has_bracket(text) or len(split_outside(text, ",")) > 1)


def bracketed_rows(text: str) -> tuple[list[str], bool] | None:
    """If the text is a series of rows in brackets, return what is inside each, and whether commas part them."""
    rows, at, commas = [], 0, False
    for start, end in groups(text):
        between, inside = text[at:start], text[start + 1 : end - 1]
        if not _BETWEEN_ROWS.fullmatch(between):
            return None
        if between.strip(" \t\n,;") and inside.strip()[:1] == "[" and inside.strip()[-1] == "]":
            inside = inside.strip()[1:-1]
        elif text[start] == "(" and not _has_comma(inside):  # (a + 1) is an entry.
            return None
        rows.append(inside)
        at, commas = end, commas or "," in between
    return (rows, commas) if rows and not text[at:].strip(" \t\n,;") else None


def grid_of_rows(rows: list[str], commas: bool) -> Grid:
    """Return the grid of rows whose cells are parted by commas or, where there is none, by spaces."""
    refuse_wide(rows)
    commas = commas or any(map(_has_comma, rows))
    if not commas:  # Sage rules off blocks, and SymPy spaces its rows.
        ruled = [row.replace("|", " ") for row in rows if row.strip(" -+")]
        rows = ruled or rows
    split: Callable[[str], list[str]] = _by_commas if commas else split_words
    return Grid(map(split, rows), integer_array([row.replace("\n", " ") for row in rows], "," if commas else None))


def _semicolon_rows(inside: str) -> Grid:
    inside = _CONTINUED.sub(" ", inside)
    refuse_endless(re.finditer(";", inside))
    rows = split_outside(inside, ";")
    if len(rows) > 1:  # Once semicolons end the rows, a comma at the end of a line continues one.
        rows = [re.sub(r",[ \t]*\n", ",", row) for row in rows]
    rows = [line for row in rows for line in split_outside(row, "\n") if line.strip()]
    grid = grid_of_rows(rows, commas=False)
    if grid.array is not None or not _has_comma(inside):
        return grid
    # MATLAB mixes commas and spaces, while in PARI x -1 is one entry. A square result decides.
    coarse = list(map(_by_commas, rows))
    square = all(len(row) == len(rows) for row in coarse)
    return Grid(coarse if square else [[w for cell in row for w in split_words(cell) or [""]] for row in coarse])


def read_brackets(text: str, sizes: list[int]) -> Grid:
    """Read one pair of brackets. `sizes` are the numbers of rows and columns, as far as the text states them."""
    inside = text[1:-1]
    if nested := bracketed_rows(inside):
        grid = grid_of_rows(nested[0], nested[1] or text[0] == "{")
    elif sizes and ";" not in inside:
        return _reshaped(_by_commas(inside) if _has_comma(inside) else split_words(inside), sizes)
    else:
        grid = _semicolon_rows(inside)
    if text[0] == "{":  # Mathematica multiplies by a space.
        grid.rewrites = (each_cell(partial(_JUXTAPOSED.sub, "*")),)
    if sizes:
        grid.rows, grid.array = list(grid.rows), None
        grid.shape = (sizes[0], sizes[-1])
    return grid


def _reshaped(cells: list[str], sizes: list[int]) -> Grid:
    """A single size counts rows in Sage and columns in Magma, so the matrix must then be square."""
    rows, columns = sizes[0], sizes[-1]
    if len(cells) != rows * columns:
        raise InputError(f"a {rows} x {columns} matrix has {rows * columns} entries, but {len(cells)} are listed")
    if not cells and rows:
        return Grid(shape=(rows, columns), places=[])
    return Grid([cells[i * columns : (i + 1) * columns] for i in range(rows)], shape=(rows, columns))


def without_quotes(text: str) -> str:
    """Drop the quotes around entries such as '1/2'."""
    quoted = chain.from_iterable(text.split(mark)[1::2] for mark in "\"'" if mark in text)
    for entry in quoted:
        if "," in entry and not has_bracket(entry):
            raise InputError(f"the quoted entry {quote(entry)} holds a comma. Write a decimal point")
    return text.replace('"', "").replace("'", "")
