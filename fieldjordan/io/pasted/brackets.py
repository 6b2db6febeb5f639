"""The rows inside brackets: nested lists, MATLAB's and PARI's semicolons, and Sage's printed rows."""

import re
from collections.abc import Callable
from itertools import chain

from fieldjordan.core.errors import InputError, quote
from fieldjordan.io.data.grid import Grid, Rows, integer_array, refuse_endless
from fieldjordan.io.data.splitting import groups, has_bracket, refuse_wide, split_outside, split_words
from fieldjordan.io.pasted.system import System

_BETWEEN_ROWS = re.compile(r"[\s,;]*(?:(?:np\.|numpy\.)?array\s*|vector\s*)?")
_CONTINUED = re.compile(r"\.\.\.[ \t]*\n")
_BLOCK = re.compile(r"[\[](?<![\w\\)\]].)")
_QUOTED = re.compile(r"""(['"])(?<![\w\])}.'].)([^'"\n]*+)\1""")
_DEEPEST = 8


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
    return Grid(Rows(rows, split), integer_array([row.replace("\n", " ") for row in rows], "," if commas else None))


def _lines_of(inside: str) -> list[str]:
    """Return the rows that semicolons or line ends part."""
    inside = _CONTINUED.sub(" ", inside)
    refuse_endless(re.finditer(";", inside))
    rows = split_outside(inside, ";")
    if len(rows) > 1:  # Once semicolons end the rows, a comma at the end of a line continues one.
        rows = [re.sub(r",[ \t]*\n", ",", row) for row in rows]
    return [line for row in rows for line in split_outside(row, "\n") if line.strip()]


def _by_commas_and_spaces(row: str) -> list[str]:
    return [word for cell in _by_commas(row) for word in split_words(cell) or [""]]


def _semicolon_rows(inside: str, parting: str) -> Grid:
    if parting == "commas":
        refuse_endless(re.finditer(";", inside))
        return grid_of_rows([row for row in split_outside(inside, ";") if row.strip()], commas=True)
    rows = _lines_of(inside)
    grid = grid_of_rows(rows, commas=False)
    if grid.array is not None or not _has_comma(inside):
        return grid
    # MATLAB mixes commas and spaces, while in PARI x -1 is one entry.
    coarse, fine = list(map(_by_commas, rows)), list(map(_by_commas_and_spaces, rows))
    if parting == "spaces" or not _may_be_entries(coarse):
        return Grid(fine)
    if list(map(len, coarse)) != list(map(len, fine)) and len(set(map(len, fine))) == 1:
        raise InputError(
            f"in {quote(inside, 30)}, a space before a sign parts two entries in MATLAB, and none in PARI or Python."
            " Name the syntax, or put commas between all entries and a space after each such sign"
        )
    return Grid(coarse)


def _may_be_entries(rows: list[list[str]]) -> bool:
    """Tell whether rows have one length, and no cell has two operands with only a space between them."""
    cells = chain.from_iterable(rows)
    return len(set(map(len, rows))) == 1 and not any(re.search(r"[\w)] +(?!mod\b)[\w(]", cell) for cell in cells)


def _transpose(rows: list[list[str]]) -> list[list[str]]:
    if len(set(map(len, rows))) > 1:
        raise InputError("the rows of a block differ in length")
    return [list(column) for column in zip(*rows, strict=True)]


def side_by_side(blocks: list[list[list[str]]]) -> list[list[str]]:
    """Return the rows of blocks that stand in one row."""
    blocks = [block for block in blocks if block]
    if len(set(map(len, blocks))) > 1:
        raise InputError("blocks that stand side by side differ in height")
    return [list(chain.from_iterable(parts)) for parts in zip(*blocks, strict=True)]


def _block(text: str, system: System, depth: int) -> list[list[str]]:
    """Return the rows of an entry or of a block in brackets, which may be transposed."""
    if not text.startswith("["):
        return [[text]]
    end = next(groups(text))[1]
    rows, sign = _concatenated(text[1 : end - 1], system, depth + 1), text[end:].strip()
    if sign not in ("", ".'", "~") and (sign != "'" or re.search(r"[^\W\deE]|\^", text)):
        raise InputError(f"{quote(sign)} after the block {quote(text[:end], 30)} is not read. Write the entries out")
    return _transpose(rows) if sign else rows


def _concatenated(inside: str, system: System, depth: int = 0) -> list[list[str]]:
    """Return the rows of MATLAB's or Julia's blocks."""
    if depth > _DEEPEST:
        raise InputError(f"blocks are nested more than {_DEEPEST} deep")
    if system.commas_stack and ";;" in inside and len(columns := split_outside(inside, ";;")) > 1:
        return side_by_side([_concatenated(column, system, depth + 1) for column in columns])
    if system.commas_stack and _has_comma(inside):
        return [[cell] for cell in _by_commas(inside)]
    lines = _lines_of(inside)
    refuse_wide(lines)
    bands = ([_block(word, system, depth) for word in _by_commas_and_spaces(line)] for line in lines)
    return list(chain.from_iterable(map(side_by_side, bands)))


def _are_blocks(inside: str, nested: tuple[list[str], bool] | None, system: System, named: bool) -> bool:
    """Tell whether brackets concatenate. Lists in a list are rows, unless the text or the caller shows otherwise."""
    if system.commas_stack and (";;" in inside or (nested is None and _has_comma(inside) and ";" not in inside)):
        return True
    if not _BLOCK.search(inside):
        return False
    if nested is None or ";" in inside:
        return system.semicolons == "spaces" or not named or ("~" in system.operators and "~" in inside)
    return not nested[1] if system.commas_stack else named and system.semicolons == "spaces"


def read_brackets(text: str, sizes: tuple[int, ...], system: System, named: bool) -> Grid:
    """Read one pair of brackets. `sizes` are the numbers of rows and columns, as far as the text states them."""
    inside = text[1:-1]
    nested = bracketed_rows(inside)
    if named and not system.semicolons and ";" in inside:
        raise InputError(f"{quote(text, 30)} is not {system.title}, which has no semicolons in a list")
    if sizes and not nested and ";" not in inside:
        return _reshaped(_by_commas(inside) if _has_comma(inside) else split_words(inside), sizes)
    if _are_blocks(inside, nested, system, named):
        grid = Grid(_concatenated(inside, system))
    elif nested:
        grid = grid_of_rows(nested[0], nested[1] or text[0] == "{")
    else:
        is_printed_row = not named and ";" not in inside and not _has_comma(inside)
        is_list = (named or system.opener == "{") and _has_comma(inside)
        grid = _semicolon_rows(inside, "" if is_printed_row else system.semicolons or ("commas" if is_list else ""))
        grid.is_flat = ";" not in inside
    if sizes:
        grid.array, grid.shape = None, (sizes[0], sizes[-1])
    return grid


def flat_list(text: str) -> list[str]:
    """Return the entries of a list that holds no other."""
    if text[:1] not in ("[", "{", "(") or next(groups(text))[1] != len(text) or _BLOCK.search(text, 1):
        raise InputError(f"{quote(text)} is not a list of entries")
    cells = [_by_commas(line) if _has_comma(line) else split_words(line) for line in _lines_of(text[1:-1])]
    if ";" in text and any(len(row) > 1 for row in cells):
        raise InputError(f"{quote(text)} is a matrix, where a list of entries is due")
    return list(chain.from_iterable(cells))


def _reshaped(cells: list[str], sizes: tuple[int, ...]) -> Grid:
    """A single size counts rows in Sage and columns in Magma, so the matrix must then be square."""
    rows, columns = sizes[0], sizes[-1]
    if len(cells) != rows * columns:
        raise InputError(f"a {rows} x {columns} matrix has {rows * columns} entries, but {len(cells)} are listed")
    if not cells and rows:
        return Grid(shape=(rows, columns), places=[])
    return Grid([cells[i * columns : (i + 1) * columns] for i in range(rows)], shape=(rows, columns))


def without_quotes(text: str) -> str:
    """Drop the quotes around entries such as '1/2'. A quote after a name or a bracket is an operator, and stays."""

    def inside(match: re.Match[str]) -> str:
        if "," in match[2] and not has_bracket(match[2]) and not re.search(r"[^\W\deE]", match[2]):
            raise InputError(f"the quoted entry {quote(match[2])} holds a comma. Write a decimal point")
        return match[2]

    return _QUOTED.sub(inside, text) if "'" in text or '"' in text else text
