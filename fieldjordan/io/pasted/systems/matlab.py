"""MATLAB and Octave: their literals, and what they print."""

import re
from dataclasses import replace
from functools import partial

from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.text.parser import parse_expression
from fieldjordan.io.data.decoding import HASH
from fieldjordan.io.data.grid import Grid, refuse_endless, whole_numbers
from fieldjordan.io.data.matrix_market import require_count, triples_grid
from fieldjordan.io.data.splitting import refuse_wide, split_words
from fieldjordan.io.pasted import constructors as make, vocabulary as words
from fieldjordan.io.pasted.brackets import side_by_side
from fieldjordan.io.pasted.literals import changed
from fieldjordan.io.pasted.scope import Scope
from fieldjordan.io.pasted.system import System
from fieldjordan.io.pasted.systems.plain import LIKE_MATLAB

_COLUMNS = r"Columns? ([0-9]{1,9})(?: (?:through|and|to) ([0-9]{1,9}))?:? *$"
_FACTOR = r"(1\.0+e[-+][0-9]{2,3}) +\* *$"
_KIND = r"(?:Diagonal|Permutation) Matrix *$|([0-9]{1,9})\*([0-9]{1,9}) (?:\w+ ){1,2}(?:matrix|array) *$"
_SPARSE = (
    r"Compressed Column Sparse \(rows = ([0-9]+), cols = ([0-9]+), nnz = ([0-9]+).*"
    r"|([0-9]+)[*x]([0-9]+) sparse \w+ (?:matrix|array) \(([0-9]+) nonzeros?\) *$"
)
_TRIPLE = r"\( *([0-9]+), *([0-9]+)\)(?: +->)? +(?=\S)"
_HEADER = f"{_COLUMNS}|{_FACTOR}|{_KIND}|{_SPARSE}|{_TRIPLE}"
_IMAGINARY = rf"(?<![\w.]){words.DECIMAL}[ij]\b"
_UNSURE = "is a constant in Octave. Write its value out, or declare it with syms"
_FUNCTIONS = "acot atan2 abs conj real imag gamma zeta erf erfc factorial diff sym complex mod beta psi"
_FACTS = ("real", "positive", "integer", "rational")
_TYPES = ("double", "single", "logical", *(f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64)))
#: Under `format rat`, 3/4i is three quarters of i.
_PRINTED = partial(re.sub, r"(/[0-9]+)i\b", r"\1*1i")


def _sparse(lines: list[str]) -> Grid:
    header = re.match(_SPARSE, lines[0])
    if header is None:
        raise InputError("the printout of a sparse matrix does not state its size. Print full(A)")
    rows, columns, count = whole_numbers(list(filter(None, header.groups())), "the sizes of a sparse matrix")
    require_count(len(lines) - 1, count)
    triples = [re.sub(_TRIPLE, r"\1 \2 ", re.sub(r"(?<=[0-9]) +([-+]) +", r"\1", line), count=1) for line in lines[1:]]
    return triples_grid(triples, (rows, columns))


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


def _printout(lines: list[str], scope: Scope) -> Grid | None:
    grid = Grid(speller=lambda cells: _PRINTED)
    if re.match(f"{_SPARSE}|{_TRIPLE}", lines[0]):
        return replace(_sparse(lines), speller=grid.speller)
    if any(sign in lines[-1] for sign in ",;|"):  # A table, whose title only looks like a header.
        return None
    refuse_wide(lines)
    bands: list[tuple[re.Match[str], list[list[str]]]] = []
    rows: list[list[str]] = []
    for line in lines:
        if header := re.match(_COLUMNS, line):
            bands.append((header, []))
        elif not (rows or bands or grid.changes) and (factor := re.match(_FACTOR, line)):
            grid = changed(grid, partial(words.times, parse_expression(factor[1])))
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


MATLAB = System(
    title="MATLAB",
    prompt=">>(?!>)|octave(?::[0-9]+)?>",
    header=_HEADER,
    marks=(
        r"(?:\] *+|= *+\w++)\.?'",  # A transpose
        rf"(?<![\w.])(?:str2sym|sym|eye|{'|'.join(_TYPES)})\(\s*+['\[0-9]",
        r"^syms |\.\.\. *+\n(?! *+\[)|\(:,:,[0-9]+\) =",
    ),
    hints=(
        rf"{LIKE_MATLAB}[\s\S]*?(?:{_IMAGINARY}|[\w)] ?\.[*^/])",  # 2i or k.^2
        r"\b(?:diag|ctranspose)\(\[",
    ),
    comment=rf"%|{HASH}",
    layout=(
        (r"= (?=Compressed Column)", "=\n"),
        (r"(?<=[0-9]) \[[-+0-9.e]+%\]\)$", ")"),
        (r"^( *\w+)\(:,:,[0-9]+\) =", r"\1 ="),
        (r"(?<=\.\.\.)(?<=[ ,;]\.\.\.) +[A-Za-z].*", ""),
    ),
    assigns="=",
    declarations={
        r"syms +(.*)": _syms,
        r"(?:clear|clc|close|format|pkg load)(?: [\w -]*)?|clear *, *clc|clc *, *clear(?: all)?": None,
        r"(\w+) *= *sym\(\1\)": lambda scope, match: scope.declare(match[1]),
    },
    printout=_printout,
    semicolons="spaces",
    constructors={
        **make.constructors("transpose ctranspose diag eye mod", showing="str2sym full disp display"),
        **{kind: make.of_one(partial(make.typed, kind=kind)) for kind in _TYPES},
        "sym": make.of_one(make.untyped),
    },
    operators={r"\.'": make.transposed, "'": make.adjoint},
    has_remainders=True,
    numerals={rf"{words.DECIMAL}[ij]\b": "({})".format, rf"{words.MANTISSA}(?:[dDeE][-+]?[0-9]+)?": words.with_e},
    signs="+ - * / ^ .* ./ .^",
    constants=words.constants("I pi true false", j=words.MAYBE_UNIT),
    shown=words.constants("i j eps", e=_UNSURE, J=_UNSURE),
    evidence=_IMAGINARY,
    functions=words.functions(words.ELEMENTARY, words.RECIPROCALS, words.INVERSES, words.BESSELS, _FUNCTIONS),
    keeps_integer_type=r"[\s\S]*",
)
