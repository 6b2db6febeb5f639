"""Maple."""

import re

from fieldjordan.core.errors import InputError, quote
from fieldjordan.io.data.decoding import HASH
from fieldjordan.io.data.grid import Grid
from fieldjordan.io.data.matrix_market import triples_grid
from fieldjordan.io.data.splitting import groups, refuse_wide, split_outside
from fieldjordan.io.pasted import constructors as make, vocabulary as words
from fieldjordan.io.pasted.arguments import Arguments
from fieldjordan.io.pasted.brackets import side_by_side
from fieldjordan.io.pasted.literals import Reader
from fieldjordan.io.pasted.rings import extension, name_generators
from fieldjordan.io.pasted.scope import Scope
from fieldjordan.io.pasted.system import System
from fieldjordan_domains.rationals import QQ

_DEEPEST = 8
_FUNCTIONS = "ln abs conjugate Re Im erf erfc GAMMA Zeta factorial binomial BesselJ BesselY BesselI BesselK diff Psi"
#: The options that change nothing, with the values under which they do not.
_NEUTRAL = {"storage": ("rectangular", "sparse"), "shape": ("[]",), "order": ("Fortran_order", "C_order")}


def _angles(text: str, depth: int = 0) -> list[list[str]]:
    """Return the rows of <1, 2>, <1 | 2> or <1, 2; 3, 4>, whose brackets have become those of a call."""
    text = text.strip()
    if not text.startswith("angles(") or next(groups(text))[1] != len(text):
        return [[text]]
    if depth > _DEEPEST:
        raise InputError(f"blocks are nested more than {_DEEPEST} deep")
    inside = text[7:-1]
    refuse_wide([inside] if depth else [])
    if len(columns := split_outside(inside, "|")) > 1:
        return side_by_side([_angles(f"angles({column})", depth + 1) for column in columns])
    if len(bands := split_outside(inside, ";")) > 1:
        rows = ([_angles(item, depth + 1) for item in split_outside(band, ",")] for band in bands if band.strip())
        return [row for blocks in rows for row in side_by_side(blocks)]
    return [row for item in split_outside(inside, ",") for row in _angles(item, depth + 1)]


def _angle_brackets(reader: Reader, call: Arguments) -> list[Grid]:
    text = f"angles({','.join(call.all())})"
    return [reader.without_blocks(Grid(_angles(text)), text)]


def _by_positions(reader: Reader, call: Arguments) -> Grid:
    """Matrix(2, 2, {(1, 1) = 5}), as lprint writes it."""
    *sizes, table = call.exactly(3)
    rows, columns = (reader.scope.integer(size, "a matrix's size") for size in sizes)
    items = ("".join(item.split()) for item in split_outside(table[1:-1], ","))
    lines = [re.sub(r"\A\(([0-9]+),([0-9]+)\)=", r"\1 \2 ", item) for item in items if item]
    return triples_grid(lines, (rows, columns))


def _matrix(reader: Reader, call: Arguments) -> list[Grid]:
    for key, neutral in _NEUTRAL.items():
        if call.keywords.get(key) in neutral:
            call.take(key)
    kind = call.take("datatype") or "anything"
    if call.listed and call.listed[-1].startswith("{"):
        grids = [_by_positions(reader, call)]
    elif len(call.listed) == 1 and re.match(r"\[\s*angles\(", call.listed[0]):  # Blocks in one row.
        call.listed = [f"angles({'|'.join(split_outside(call.listed[0][1:-1], ','))})"]
        grids = make.listed(reader, call)
    elif any("angles(" in argument and argument[0] == "[" for argument in call.listed):
        raise InputError(f"blocks in {quote(call.listed[-1], 30)} are not read. Write the entries out")
    else:
        grids = make.listed(reader, call)
    wide = kind in ("anything", "rational", "algebraic", "numeric") or kind.startswith(("float", "complex"))
    return grids if wide else [make.typed(grid, kind) for grid in grids]


def _alias(scope: Scope, match: re.Match[str]) -> None:
    name_generators([match[1]], extension(scope, QQ, match[2], match[1]), scope)


MAPLE = System(
    title="Maple",
    prompt=">",
    marks=(
        r"(?:^|:=|[(>\[]) *+<(?![0-9]+x)\s*+(?:<|[^<>=,|;]++[,|;][^<>=]*+>)",  # Angle brackets
        r"\bwith\(\w+\)|\bLinearAlgebra[:\[]|\bRootOf\(|^[> ]*+restart *[;:]|\^%[TH]",
        r"\bMatrix\([0-9]+, *+[0-9]+, *+\{|\b(?:datatype|storage|scan) *+=",
    ),
    hints=(
        r":= *+(?:[Mm]atrix|Transpose|DiagonalMatrix)\(\s*+[\[0-9M]|\]\): *+$",
        r"\A(?>[\s\S]*?\bMatrix\()[^;]*?\bPi\b",
    ),
    comment=HASH,
    layout=(
        (r"^( *)>(?= )(?=.*\w)", "\\1\x01"),
        ("<", "angles("),
        ("(?<!-)>", ")"),
        ("\x01", ">"),
        (r":(?![-=])(?<=[\w)\]]:)", ";"),
    ),
    assigns=":=",
    declarations={
        r"restart|with\(\w+\)|interface\(.*\)": None,
        r"alias\( *(\w+) *= *RootOf\((.*)\) *\)": _alias,
    },
    prefixes=r"(?:LinearAlgebra|linalg):-",
    constructors={
        **make.constructors("matrix Transpose transpose HermitianTranspose DiagonalMatrix IdentityMatrix"),
        **make.constructors("", showing="print evalm", Matrix=_matrix, angles=_angle_brackets),
    },
    operators={r"\^(?:%T|\+)": make.transposed, r"\^(?:%H|\*)": make.adjoint},
    modulo=r"mod\b",
    spellings=(words.INDEXED,),
    numerals={words.DECIMAL: str},
    signs="+ - * / ^ **",
    constants=words.constants("I Pi true false Catalan"),
    shown=words.constants("gamma"),
    functions=words.functions(words.ELEMENTARY, words.RECIPROCALS, words.ARCS, _FUNCTIONS, D=""),
    free_names=True,
)
