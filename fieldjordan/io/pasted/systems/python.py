"""Python: lists, NumPy, SymPy and galois."""

import re
from dataclasses import replace

from fieldjordan.core.builtin import names_of
from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.field import finite_order
from fieldjordan.io.data.decoding import HASH
from fieldjordan.io.data.grid import Grid
from fieldjordan.io.pasted import constructors as make, vocabulary as words
from fieldjordan.io.pasted.arguments import Arguments, arguments_in
from fieldjordan.io.pasted.literals import Reader, over
from fieldjordan.io.pasted.rings import read_ring
from fieldjordan.io.pasted.scope import Scope
from fieldjordan.io.pasted.system import System

_MODULE = r"(?:\w+\.)?"
_NUMPY = r"(?:np|numpy|jnp|cp|cupy|torch)\."
_SYMPY = r"(?:sp|sy|sym|sympy)\."
_SYMPY_KINDS = "Immutable ImmutableDense MutableDense Dense Sparse ImmutableSparse MutableSparse"
#: Where ^ is a power, and no exclusive or: in quotes, and in what galois and we print.
_NOT_CODE = (
    r"""(['"])[^'"\n]*+\1|\bGF\(\[[^()=]*+=[^()]*+\)|\N{GREEK SMALL LETTER ALPHA}\^"""
    r"|^Matrix\(\[\[(?:.*\],\n +\[)*+.*\]\], (?:QQ|GF|closure).*"
)


def _array(reader: Reader, call: Arguments) -> list[Grid]:
    kind = call.take("dtype") or (call.listed.pop() if len(call.listed) == 2 else None)
    shape = call.take("shape")
    grids = reader.entries(call.exactly(1, "copy", "order", "device", "requires_grad")[0])
    if shape is not None:
        sizes = [reader.scope.integer(size, "a shape") for size in arguments_in("shape", shape[1:-1]).listed]
        grids = [replace(grid, shape=(sizes[-2], sizes[-1]), array=None) for grid in grids] if sizes[1:] else grids
    return grids if kind is None else [make.typed(grid, kind) for grid in grids]


def _numpy_matrix(reader: Reader, call: Arguments) -> list[Grid]:
    return make.listed(reader, call) if len(call.listed) > 1 and call.listed[0][0] != "[" else _array(reader, call)


def _sympy_matrix(reader: Reader, call: Arguments) -> list[Grid]:
    """One flat list is a column."""
    grids = map(make.untyped, make.listed(reader, call))
    return [replace(make.transposed(grid), is_flat=False) if grid.is_flat else grid for grid in grids]


def _diag(reader: Reader, call: Arguments) -> list[Grid]:
    """NumPy's takes a list, and SymPy's takes the entries."""
    if len(call.listed) > 1 and not any(map(reader.holds_matrix, call.listed)):
        call.listed = [f"[{', '.join(call.listed)}]"]
    elif not re.match(_NUMPY, call.name):
        raise InputError("diag of a list is diagonal in NumPy, and a column in SymPy. Write np.diag, or list the rows")
    return make.diagonal(reader, call)


def _galois(reader: Reader, call: Arguments) -> list[Grid]:
    """GF([[1, 2]], order=2^8), as galois prints an array."""
    order = call.take("order")
    ring = read_ring("GF" if order is None else f"GF({order})", reader.scope)
    if order is not None and "GF" in reader.scope.rings:
        ring = reader.scope.rings["GF"]
    elif order is not None and reader.scope.given is None and names_of(ring.field) and finite_order(ring.field) != 4:
        order = order.replace("**", "^")
        raise InputError(f"galois does not print its modulus. Give the field: for galois's default, it is GF({order})")
    return [over(grid, replace(ring, digits=True)) for grid in _array(reader, call)]


def _symbols(scope: Scope, match: re.Match[str]) -> None:
    call = arguments_in(match["call"], match["inside"])
    if match["call"] == "Function" or call.keywords.get("cls", "").endswith("Function"):
        call.all("cls")
        for name in re.findall(r"\w+", match["names"] or ""):
            scope.declare_function(name)
        return
    for key, value in call.keywords.items():
        if value not in ("True", "False") or key == "commutative":
            raise InputError(f"the argument {quote(f'{key}={value}')} of {call.name} is not understood")
    facts = " ".join(key if value == "True" else f"not-{key}" for key, value in call.keywords.items())
    scope.declare_all(match["names"] or " ".join(call.listed), facts)


def _without_aliases(match: re.Match[str]) -> str:
    """Spell smp.Matrix as sympy.Matrix, below `import sympy as smp`."""
    below = re.sub(rf"\b{match[2]}\.", f"{match[1]}.", match[3])
    return f"import {match[1]}{below}"


def _import(scope: Scope, match: re.Match[str]) -> None:
    if match["module"] == "sympy.abc":
        scope.declare_all(match["names"])
    elif match["module"] in ("math", "numpy", "cmath") and re.search(r"\be\b", match["names"]):
        scope.define("e", words.EULER)


PYTHON = System(
    title="Python",
    keeps_integer_type=r"(?:\*\*(?![\s(]*-)|\*(?!\*)|[-+0-9()\s])*",  # Integers, with no negative power.
    prompt=r">>>|In ?\[[0-9]+\]:(?!=)",
    marks=(
        r"\b(?:np|numpy|sp|sympy|galois|torch)\.[A-Za-z]",
        r"^(?:from \S+ )?import \w|^Out ?\[[0-9]+\]:",
        r"\b(?:array|tensor|symbols|Symbol|Function|Immutable\w{0,9}Matrix|MutableDenseMatrix)\(",
        r"\b(?:dtype=|order=[0-9])",
    ),
    hints=(
        r"""\A(?![^'"]*\^)[\s\S]*?\bMatrix[(.]\s*+[\[(\w]|\bGF\(\[""",
        r"\[[^\[\]]*?//",  # A floor division, as far as the text shows.
        r"\A(?>[\s\S]*?\[\s*+[\[(])[^;]*?[0-9.]j\b",  # 2j in a list of lists
    ),
    label=r"\.\.\.:?(?= +[\[\]{)])|Out ?\[[0-9]+\]:",
    comment=HASH,
    layout=(
        *((rf"(?s)import ({module}) as (\w+)(.*)", _without_aliases) for module in ("sympy", "numpy")),
        (r"""(?<=\()(['"])([-+0-9./ ,]*+;[-+0-9./ ,;]*+)\1""", r"[\2]"),  # np.matrix('1 2; 3 4')
        (r"(?<=[0-9.]) +(?=[-+][0-9]+\.[-+0-9e]*j)", ""),  # NumPy pads a complex number in the middle: 1. +2.j
        (_NOT_CODE, lambda match: match[0].replace("^", "**")),
        words.QUOTED_SYMBOL,
    ),
    refusals={r"\bfrom \S+ import .*\bas +(\w+)\b(?=[\s\S]*\b\1\b)": "renames what it imports. Use its own name"},
    assigns="=",
    declarations={
        r"import \w.*": None,
        r"from (?P<module>\S+) import (?P<names>.*)": _import,
        rf"{_MODULE}(?:init_printing|set_printoptions)\(.*\)": None,
        rf"{words.TARGETS}{_MODULE}(?P<call>symbols|Symbol|var|Function)\((?P<inside>.*)\)": _symbols,
    },
    prefixes=rf"{_NUMPY}|{_SYMPY}|(?:{_SYMPY})?Matrix\.|(?:fj|fieldjordan|galois)\.",
    constructors={
        **make.constructors("eye identity transpose", showing="print pprint display", GF=_galois, diag=_diag),
        **dict.fromkeys(("array", "asarray", "tensor"), _array),
        **dict.fromkeys(("matrix", "mat", "asmatrix"), _numpy_matrix),
        **{f"{kind}Matrix": _sympy_matrix for kind in ("", *_SYMPY_KINDS.split())},
    },
    operators={
        r"\.T\b|\.transpose\(\)": make.transposed,
        r"\.H\b|\.adjoint\(\)": make.adjoint,
        r"\.conj(?:ugate)?\(\)": make.conjugated,
    },
    modulo="%",
    has_remainders=True,
    repeats_lists=True,
    spellings=(
        (r"\b(?:(?:np|numpy|math|cmath)\.e|(?:sp|sy|sym|sympy)\.E|S\.Exp1)\b", words.EULERS_NUMBER),
        (r"\bS\.Half\b", "(1/2)"),
        *words.MODULES,
        words.INDEXED,
        (r", *\((\w+, [^()]+)\)(?=[,)])", r", \1"),  # The tuples in Derivative(f(t), (t, 2)) and in Integral.
    ),
    numerals={words.IN_BASES: str, rf"{words.GROUPED}[jJ]\b": words.imaginary, words.GROUPED: str},
    signs="+ - * / ** -- ++",
    products=words.COEFFICIENTS,  # Python has none, but galois prints them.
    has_towers=True,
    constants=words.constants("I pi true True false False GoldenRatio EulerGamma Catalan zoo"),
    shown=words.constants("E"),
    evidence=rf"{words.EXP_OF_A_NUMBER}|^(?:>{{3}} )?from sympy import (?:\*|.*\bE\b)",
    functions=words.functions(f"{words.OURS} {words.PYTHON_NUMBERS} real imag diff beta N", log="log"),
    ints="digits",
)
SYMPY = replace(PYTHON, title="SymPy")
