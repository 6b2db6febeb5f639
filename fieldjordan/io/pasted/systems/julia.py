"""Julia, with Nemo, Hecke and OSCAR."""

import re

from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.text.evaluation import estimate, integer_value
from fieldjordan.core.text.parser import Node, Number, Power, Product, walk
from fieldjordan.io.data.grid import Grid, Rows, refuse_endless
from fieldjordan.io.data.splitting import refuse_wide, split_words
from fieldjordan.io.pasted import constructors as make, vocabulary as words
from fieldjordan.io.pasted.arguments import Arguments
from fieldjordan.io.pasted.literals import Reader
from fieldjordan.io.pasted.rings import define_generator, is_ring
from fieldjordan.io.pasted.scope import Scope
from fieldjordan.io.pasted.system import System

_INTEGERS = ("Int", "UInt", "BigInt", "Bool", *(f"{u}Int{bits}" for u in ("", "U") for bits in (8, 16, 32, 64, 128)))
#: The other types that bring no field, and the types of arrays.
_WIDE = (
    r"(?:Float|ComplexF)(?:16|32|64)|BigFloat|AbstractFloat|Rational|Complex|Real|Number|Integer|Signed|Unsigned|Any"
    r"|Union|Irrational|Num|Sym|Basic|QQFieldElem|ZZRingElem|fmpq|fmpz"
)
_ARRAYS = (
    r"(?:Bit|S|Sparse)?Matrix(?:CSC)?|Array|Vector|(?:Bi|Tri|SymTri)diagonal|Diagonal|Symmetric|Hermitian|Adjoint"
    r"|Transpose|(?:Upper|Lower)Triangular|LinearAlgebra|SparseArrays"
)
_FUNCTIONS = f"{words.ELEMENTARY} {words.RECIPROCALS} {words.INVERSES} abs conj float Float64 QQ Rational complex"
_TYPE = "|".join((*_INTEGERS, _WIDE))
_PARAMETERS = r"\{[\w{}, ]{1,80}\}"
_TYPED = rf"\b(?:[A-Z]\w++|fmp[qz])(?:{_PARAMETERS})?(?=\[)|\b(?:Matrix|Array){_PARAMETERS}(?=\()"
_HEADER = r"([0-9]{1,9})\*([0-9]{1,9}) ((?:\w+\.)?\w+\{.*|BitMatrix|(?:adjoint|transpose|reshape|view)\(.*): *$"


def _require_known(types: str) -> None:
    for kind in re.findall(r"\b[a-z]*[A-Z]\w+", types):
        if not re.fullmatch(f"{_TYPE}|{_ARRAYS}", kind):
            raise InputError(f"Julia's type {quote(kind)} may be that of a field, which is not stated. Give the field")


def _printout(lines: list[str], scope: Scope) -> Grid:
    header = re.match(_HEADER, lines[0])
    if header and scope.given is None:
        _require_known(header[3])
    refuse_endless(lines)
    refuse_wide(lines)
    # A zero that is not stored prints as a dot, which has become *.
    rows = [re.sub(r"(?<!\S)\*(?!\S)", "0", line) for line in (lines[1:] if header else lines)]
    return Grid(Rows(rows, split_words), shape=(int(header[1]), int(header[2])) if header else None)


def _typed(reader: Reader, call: Arguments) -> list[Grid]:
    """A literal after its ring, or after the type of its elements."""
    kind, (literal,) = call.name.removesuffix(":-typed"), call.exactly(1)
    if is_ring(kind, reader.scope):
        return reader.read(f"{kind}({literal})")
    if reader.scope.given is None:
        _require_known(kind.replace("_", " "))
    kind = re.sub(r"\A(?:Matrix|Array)_|_[0-9]\Z", "", kind)
    return [make.typed(grid, kind) if kind in _INTEGERS else grid for grid in reader.read(literal)]


def _big(arguments: tuple[Node, ...]) -> Node | None:
    """An integer that cannot overflow. It is marked as a decimal is."""
    value = integer_value(arguments[0]) if len(arguments) == 1 else None
    return None if value is None else Number(value, "big")


def _without_overflow(node: Node) -> Node:
    """Raise where arithmetic on machine integers would wrap round."""
    numbers = [part for part in walk(node) if isinstance(part, Number)]
    is_machine = all(number.text is None and -(2**63) <= number.value < 2**63 for number in numbers)
    multiplies = isinstance(node, Power) or (isinstance(node, Product) and len(numbers) > 1)
    if is_machine and multiplies and estimate(node).size.bits >= 63:
        raise InputError("in Julia, this integer may overflow. Write it out, or start with big(...)")
    return node


JULIA = System(
    title="Julia",
    prompt="julia>",
    header=_HEADER,
    marks=(
        rf"\b[A-Z]\w*+{_PARAMETERS}[(\[]|\b(?:{_TYPE})\[|\b[A-Z]\w++\[(?=[^\[\],]*[;\n][^\[\],]*\])",
        r"[0-9]im\b|\N{SCRIPT SMALL E}|\A(?![\s\S]*\[\[)[\s\S]*?(?<![\w.])[0-9]++(?:\.[0-9]*+)?f-?[0-9]",
        r"\[(?=[^\[\],]*//)[^\[\],]*?(?:[;\n]|[\w)] +-?[\w(])",  # A fraction, where Python would have commas.
        r"^using \w|^@variables |^[0-9]+\*[0-9]+\*[0-9]+ Array",
        r"\b(?:QQ|ZZ)\[\s*+[-0-9]|\b(?:finite_field|polynomial_ring|number_field|matrix_space|Diagonal)\(",
        r"[\w.] *+;;\s*+[-\w\]](?![^\[;]*:=)",  # Columns
        r"\[\s*+\[[^\[\],]*+,[^\[\]]*+\] ++\[",  # Vectors side by side
    ),
    hints=(r"\bmatrix\(\w", r"\A(?>[\s\S]*?\[)[\s\S]*?\bim\b(?!\()"),
    comment="#",
    layout=(
        # Rational{Int}[1 2] becomes Rational_Int:-typed[1 2], a constructor with a prefix.
        (_TYPED, lambda match: "_".join(re.findall(r"\w+", match[0])) + ":-typed"),
        (r"^[0-9]+\*[0-9]+\*[0-9]+ Array\{\w+, 3\}: *$", ""),
        (r"^\[:, :, [0-9]+\] = *$", "ans ="),
    ),
    assigns="=",
    declarations={
        r"(?:using|import) [\w., :]+": None,
        r"@(?:variables|syms|vars) ([\w, ]+)": lambda scope, match: scope.declare_all(match[1]),
        r"(?P<name>\w+) *= *gen\((?P<ring>\w+)\)": define_generator,
    },
    printout=_printout,
    hides_field=words.FIELDLESS_ROWS,
    semicolons="spaces",
    commas_stack=True,
    prefixes=r"\w+:-|(?:LinearAlgebra|Oscar|Nemo|Hecke)\.",
    constructors=make.constructors(
        "matrix transpose permutedims adjoint Diagonal diagm diagonal_matrix identity_matrix",
        showing="Matrix Array display println",
        typed=_typed,
    ),
    operators={"'": make.adjoint},
    numerals={
        rf"\A(?:{words.IN_BASES})\Z": str,  # These have no sign, so arithmetic wraps.
        rf"{words.GROUPED}im\b(?! *\.?\^)": words.imaginary,
        rf"{words.MANTISSA}f[-+]?[0-9]+": words.with_e,
        rf"(?!0[xbo]){words.GROUPED}": str,
    },
    signs="+ - * / ^ // .* ./ .^",
    products=r"\*?0[a(]",
    has_towers=True,
    check=_without_overflow,
    constants=words.constants("im pi true false"),
    functions=words.functions(_FUNCTIONS, log="log(x); log(y, x)", big=_big, BigInt=_big, ZZ=_big),
)
