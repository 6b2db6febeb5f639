"""MATLAB and Octave: their literals, and what they print."""

import re
from dataclasses import replace
from functools import partial

from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.expression import parse_expression
from fieldjordan.io.formats import constructors as make, vocabulary as words
from fieldjordan.io.formats.arguments import Arguments
from fieldjordan.io.formats.brackets import side_by_side
from fieldjordan.io.formats.coordinates import listed_entries, require_count, sparse_grid
from fieldjordan.io.formats.grid import Grid, each_cell, refuse_endless, refuse_wide, whole_numbers
from fieldjordan.io.formats.literals import Reader
from fieldjordan.io.formats.scope import Scope
from fieldjordan.io.formats.splitting import split_words
from fieldjordan.io.formats.system import System
from fieldjordan.io.formats.tables import read_table
from fieldjordan.io.formats.text import HASH
from fieldjordan.io.formats.titles import field_of_titles

_COLUMNS = r"Columns? ([0-9]{1,9})(?: (?:through|and|to) ([0-9]{1,9}))?:? *$"
_FACTOR = r"(1\.0+e[-+][0-9]{2,3}) +\* *$"
_KIND = r"(?:Diagonal|Permutation) Matrix *$|([0-9]{1,9})\*([0-9]{1,9}) (?:\w+ ){1,2}(?:matrix|array) *$"
_SPARSE = (
    r"Compressed Column Sparse \(rows = ([0-9]+), cols = ([0-9]+), nnz = ([0-9]+).*"
    r"|([0-9]+)[*x]([0-9]+) sparse \w+ (?:matrix|array) \(([0-9]+) nonzeros?\) *$"
)
_TRIPLE = r"\( *([0-9]+), *([0-9]+)\)(?: +->)? +(?=\S)"
_HEADER = f"{_COLUMNS}|{_FACTOR}|{_KIND}|{_SPARSE}|{_TRIPLE}"
#: A text with no list of lists, but with brackets or the name above a printed table.
LIKE_MATLAB = r"\A(?![\s\S]*\[\s*+\[)(?=[\s\S]*(?:\[|^\w+ = *$))"
_FACTS = ("real", "positive", "integer", "rational")
_POWER_OF_POWER = r"\^\s*+[-+]?(?:[\w.]++|\([^()]*+\))\s*+\.?\^"
_TYPES = ("double", "single", "logical", *(f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)))
#: Under `format rat`, 3/4i is three quarters of i.
_PRINTED = (each_cell(partial(re.sub, r"(/[0-9]+)i\b", r"\1*1i")),)


def _sparse(lines: list[str]) -> Grid:
    header = re.match(_SPARSE, lines[0])
    if header is None:
        raise InputError("the printout of a sparse matrix does not state its size. Print full(A)")
    rows, columns, count = whole_numbers(list(filter(None, header.groups())), "the sizes of a sparse matrix")
    triples = (re.match(rf"{_TRIPLE}(.*)", line) for line in lines[1:])
    listed = [
        f"{t[1]} {t[2]} {t[3].replace(' ', '')}" if t else line for t, line in zip(triples, lines[1:], strict=True)
    ]
    require_count(len(listed), count)
    return replace(
        sparse_grid(*listed_entries(listed, 1, (rows, columns)), (rows, columns), "general"), rewrites=_PRINTED
    )


def _joined(bands: list[tuple[re.Match[str], list[list[str]]]]) -> list[list[str]]:
    """Put the bands of a wide printout side by side."""
    done = 0
    for header, rows in bands:
        first, last = int(header[1]), int(header[2] or header[1])
        if first != done + 1:
            raise InputError(f"{quote(header[0])} does not follow column {done}. Give the whole printout")
        if not rows or any(len(row) != last - done for row in rows):
            raise InputError(f"the rows under {quote(header[0])} do not all have {last - done} entries")
        done = last
    return side_by_side([rows for _, rows in bands])


def _printout(lines: list[str], scope: Scope) -> Grid:
    lines = [line.strip() for line in lines]
    top = next((i for i, line in enumerate(lines[:30]) if re.match(_HEADER, line)), 0)
    grid = Grid(field=field_of_titles(lines[:top], scope.given), rewrites=_PRINTED)
    if re.match(f"{_SPARSE}|{_TRIPLE}", lines[top]):
        return replace(_sparse(lines[top:]), field=grid.field)
    if any(sign in lines[-1] for sign in ",;|"):  # A table, whose title only looks like a header.
        return read_table(lines, scope.given)
    refuse_wide(lines)
    bands: list[tuple[re.Match[str], list[list[str]]]] = []
    rows: list[list[str]] = []
    for line in lines[top:]:
        if header := re.match(_COLUMNS, line):
            bands.append((header, []))
        elif not (rows or bands or grid.changes) and (factor := re.match(_FACTOR, line)):
            grid = make.changed(grid, partial(words.times, parse_expression(factor[1])))
        elif not (rows or bands) and (kind := re.match(_KIND, line)):
            grid.shape = (int(kind[1]), int(kind[2])) if kind[1] else None
        else:
            (bands[-1][1] if bands else rows).append(split_words(line))
    if rows and bands:
        raise InputError(f"rows stand above {quote(bands[0][0][0])}. Give the whole printout, and nothing else")
    grid.rows = rows or _joined(bands)
    refuse_endless(grid.rows)
    return grid


def _syms(scope: Scope, match: re.Match[str]) -> None:
    items = re.findall(r"\w+\([^()]*\)|\S+", match[1])
    facts = " ".join(item for item in items if item in _FACTS)
    for item in items:
        name, bracket, variables = item.partition("(")
        if not name.isidentifier() or name in ("matrix", "clear"):
            raise InputError(f"{quote(item)} is not understood after syms")
        if bracket:
            scope.declare_function(name)
            scope.define(name, scope.tree(item))  # Alone, the name stands for its value.
            scope.declare_all(" ".join(v for v in re.findall(r"\w+", variables) if not scope.is_defined(v)))
        elif name not in _FACTS:
            scope.declare(name, facts)


def _eye(reader: Reader, call: Arguments) -> list[Grid]:
    call.listed = list(dict.fromkeys(call.listed))  # eye(3, 3)
    return make.identity(reader, call)


MATLAB = System(
    title="MATLAB",
    prompt=">>(?!>)|octave(?::[0-9]+)?>",
    header=_HEADER,
    marks=(
        r"(?:\] *+|= *+\w++)\.?'",  # A transpose
        rf"\b(?:str2sym|sym|eye|{'|'.join(_TYPES)})\(\s*+['\[0-9]",
        r"^syms |\.\.\. *+\n(?! *+\[)|\(:,:,[0-9]+\) =",
    ),
    hints=(
        rf"{LIKE_MATLAB}[\s\S]*?(?:{words.DECIMAL}[ij]\b|[^\W\d]\.[*^/])",  # 2i or k.^2
        r"\b(?:diag|ctranspose)\(\[",
    ),
    comment=rf"%|{HASH}",
    layout=(
        (r"= (?=Compressed Column)", "=\n"),
        (r"(?<=[0-9]) \[[-+0-9.e]+%\]\)$", ")"),
        (r"^( *\w+)\(:,:,[0-9]+\) =", r"\1 ="),
        (r"(?<=\.\.\.)(?<=[ ,;]\.\.\.) +[A-Za-z].*", ""),
    ),
    declarations={
        r"syms +(.*)": _syms,
        r"(?:clear|clc|close|format|pkg load)(?: [\w -]*)?|clear *, *clc|clc *, *clear(?: all)?": None,
        r"(\w+) *= *sym\(\1\)": lambda scope, match: scope.declare(match[1]),
    },
    printout=_printout,
    semicolons="spaces",
    constructors={
        **make.typed_as(*_TYPES),
        **dict.fromkeys(("str2sym", "full", "disp", "display"), make.SAME),
        "sym": make.of_one(make.untyped),
        "transpose": make.TRANSPOSE,
        "ctranspose": make.ADJOINT,
        "diag": make.diagonal,
        "eye": _eye,
        "mod": make.modulo,
    },
    operators={r"\.'": make.transposed, "'": make.adjoint},
    refusals={
        _POWER_OF_POWER: "is a power of a power, taken from the left. Put brackets in it",
        **words.REAL_ROOT,
    },
    spellings=(words.ELEMENTWISE, (r"(?<=[0-9.])[dD](?=[-+]?[0-9])(?<![A-Za-z_][0-9][dD])", "e")),
    constants=words.TRUTH,
    shown={"i": words.UNIT, "j": words.UNIT},
    evidence=rf"{words.DECIMAL}[ij]\b",
    functions={**words.USUAL, "sym": words.same, "complex": words.complex_number, "mod": words.refused},
    imaginary_literals=True,
    keeps_integer_type=r"[\s\S]*",
)
