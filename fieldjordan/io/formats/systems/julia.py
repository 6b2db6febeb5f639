"""Julia, with Nemo, Hecke and OSCAR."""

import re

from fieldjordan.core.errors import InputError, quote
from fieldjordan.io.formats import constructors as make, vocabulary as words
from fieldjordan.io.formats.grid import Grid, Rows, refuse_endless, refuse_wide
from fieldjordan.io.formats.rings import define_generator
from fieldjordan.io.formats.scope import Scope
from fieldjordan.io.formats.splitting import split_words
from fieldjordan.io.formats.system import System
from fieldjordan.io.formats.titles import field_of_titles

_INTEGERS = ("Int", "UInt", "BigInt", "Bool", *(f"{u}Int{bits}" for u in ("", "U") for bits in (8, 16, 32, 64, 128)))
_WIDE = ("Float16", "Float32", "Float64", "BigFloat", "Rational", "Complex", "ComplexF32", "ComplexF64", "Any", "Num")
_ARRAYS = (
    *("Matrix", "Array", "Vector", "BitMatrix", "Diagonal", "Symmetric", "Hermitian", "Adjoint", "Transpose"),
    *(
        "UpperTriangular",
        "LowerTriangular",
        "Bidiagonal",
        "Tridiagonal",
        "SymTridiagonal",
        "SparseMatrixCSC",
        "SMatrix",
    ),
)
_KNOWN = {
    *_INTEGERS,
    *_WIDE,
    *_ARRAYS,
    "Real",
    "Number",
    "Sym",
    "Basic",
    "QQFieldElem",
    "ZZRingElem",
    "LinearAlgebra",
    "SparseArrays",
}
_TYPE = "|".join((*_INTEGERS, *_WIDE))
_HEADER = r"([0-9]{1,9})\*([0-9]{1,9}) ((?:\w+\.)?\w+\{.*|BitMatrix|(?:adjoint|transpose|reshape|view)\(.*): *$"


def _printout(lines: list[str], scope: Scope) -> Grid:
    top, header = next(((i, h) for i, line in enumerate(lines) if (h := re.match(_HEADER, line.strip()))), (-1, None))
    for kind in re.findall(r"\b[A-Z]\w+|\b[a-z]+[A-Z]\w*", header[3]) if header and scope.given is None else ():
        if kind not in _KNOWN:
            raise InputError(f"Julia's type {quote(kind)} may be that of a field, which is not stated. Give the field")
    refuse_endless(lines)
    refuse_wide(lines)
    # A zero that is not stored prints as a dot, which has become *.
    rows = [re.sub(r"(?<!\S)\*(?!\S)", "0", line) for line in lines[top + 1 :]]
    field = field_of_titles(lines[: max(top, 0)], scope.given)
    return Grid(Rows(rows, split_words), shape=(int(header[1]), int(header[2])) if header else None, field=field)


def _without_parameters(match: re.Match[str]) -> str:
    """Rational{Int}[1 2] is Rational[1 2], and Matrix{Int}(A) is Int(A)."""
    kinds: list[str] = re.findall(r"[A-Za-z]\w*", match[0])
    if not set(kinds) <= _KNOWN:
        return match[0]
    return kinds[1] if kinds[0] in ("Matrix", "Array") and kinds[1:] else kinds[0]


JULIA = System(
    title="Julia",
    prompt="julia>",
    header=_HEADER,
    marks=(
        rf"\b(?:{_TYPE}|Matrix)(?:\{{[\w{{}}, ]{{1,80}}\}}[(\[]|(?<!Matrix)(?<!Rational)(?<!Complex)\[)",
        r"[0-9]im\b|[0-9]//-?[0-9]|(?<![\w.])[0-9]++(?:\.[0-9]*+f-?|f)[0-9]|\N{SCRIPT SMALL E}",
        r"^using \w|^@variables |^[0-9]+\*[0-9]+\*[0-9]+ Array",
        r"\b(?:QQ|ZZ)\[\s*+[-0-9]|\b(?:finite_field|polynomial_ring|number_field|matrix_space|Diagonal)\(",
        r"[\w.] *+;;\s*+[-\w\]](?![^\[;]*:=)",  # Columns
        r"\[\s*+\[[^\[\],]*+,[^\[\]]*+\] ++\[",  # Vectors side by side
    ),
    hints=(
        r"\bmatrix\(\w",
        r"\A(?>[\s\S]*?\[)[\s\S]*?\bim\b(?!\()",
    ),
    comment="#",
    layout=(
        (r"\b[A-Z]\w*+\{[\w{}, ]{1,80}\}(?=[(\[])", _without_parameters),
        (r"^[0-9]+\*[0-9]+\*[0-9]+ Array\{\w+, 3\}: *$", ""),
        (r"^\[:, :, [0-9]+\] = *$", "ans ="),
    ),
    declarations={
        r"(?:using|import) [\w., :]+": None,
        r"@(?:variables|syms|vars) ([\w, ]+)": lambda scope, match: scope.declare_all(match[1]),
        r"(?P<name>\w+) *= *gen\((?P<ring>\w+)\)": define_generator,
    },
    printout=_printout,
    semicolons="spaces",
    commas_stack=True,
    constructors={
        **make.typed_as(*_INTEGERS),
        **dict.fromkeys((*_WIDE, "Matrix", "Array", "display", "println"), make.SAME),
        "matrix": make.listed,
        "transpose": make.TRANSPOSE,
        "permutedims": make.TRANSPOSE,
        "adjoint": make.ADJOINT,
        "Diagonal": make.diagonal,
        "diagm": make.diagonal,
        "diagonal_matrix": make.diagonal,
        "identity_matrix": make.identity,
    },
    operators={"'": make.adjoint},
    refusals={
        r"(?<!/)/(?!/)[^-+*/]*+//": "has // after /, and takes it first. Put brackets in it",
        r"%|\bI\b": "holds a remainder or the identity I",
        **words.REAL_ROOT,
    },
    spellings=(
        (r"(?<![\w.])[0-9]++(?:_[0-9]++)+", lambda match: match[0].replace("_", "")),
        (r"(?<![\w.])([0-9]+\.?[0-9]*)f([-+]?[0-9]+)\b", r"\1e\2"),
        # A number before a name or a bracket binds more tightly than a division.
        (rf"(?<=/)({words.DECIMAL})([^\W\d]\w*+)(?![(^])", r"(\1*\2)"),
        (rf"(?<![/^])({words.DECIMAL})(?=\(|im\b)", r"\1*"),
        words.ELEMENTWISE,
        ("//", "/"),
    ),
    constants={"im": words.UNIT, **words.TRUTH},
    functions={
        **words.USUAL,
        **dict.fromkeys(("big", "float", "Float64"), words.same),
        **dict.fromkeys(("BigInt", "ZZ"), words.integer),
        "QQ": words.quotient,
        "Rational": words.quotient,
        "log": words.base_first,
        "complex": words.complex_number,
    },
)
