"""Python: lists, NumPy, SymPy and galois."""

import re
from dataclasses import replace

from fieldjordan.core.errors import InputError, quote
from fieldjordan.io.formats import constructors as make, vocabulary as words
from fieldjordan.io.formats.arguments import Arguments, arguments_in
from fieldjordan.io.formats.grid import Grid
from fieldjordan.io.formats.literals import Reader, over
from fieldjordan.io.formats.rings import read_ring
from fieldjordan.io.formats.scope import Scope
from fieldjordan.io.formats.system import System
from fieldjordan.io.formats.text import HASH

_MODULE = r"(?:\w+\.)?"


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
    is_flat = len(call.listed) == 1 and re.fullmatch(r"\[[^\[(;\n]*,[^\[;]*\]", call.listed[0])
    grids = list(map(make.untyped, make.listed(reader, call)))
    return list(map(make.transposed, grids)) if is_flat else grids


def _diag(reader: Reader, call: Arguments) -> list[Grid]:
    """NumPy's takes a list, and SymPy's takes the entries."""
    if len(call.listed) > 1 and not any(map(reader.holds_matrix, call.listed)):
        call.listed = [f"[{', '.join(call.listed)}]"]
    return make.diagonal(reader, call)


def _galois(reader: Reader, call: Arguments) -> list[Grid]:
    """GF([[1, 2]], order=2^8), as galois prints an array."""
    order = call.take("order")
    ring = read_ring("GF" if order is None else f"GF({order})", reader.scope)
    if order is not None and "GF" in reader.scope.rings:
        ring = reader.scope.rings["GF"]
    return [over(grid, replace(ring, digits=True)) for grid in _array(reader, call)]


def _symbols(scope: Scope, match: re.Match[str]) -> None:
    call = arguments_in(match["call"], match["inside"])
    if match["call"] == "Function" or call.keywords.get("cls", "").endswith("Function"):
        call.take("cls")
        call.listed.clear()
        call.finish()
        for name in re.findall(r"\w+", match["names"] or ""):
            scope.declare_function(name)
        return
    for key, value in call.keywords.items():
        if value not in ("True", "False") or key == "commutative":
            raise InputError(f"the argument {quote(f'{key}={value}')} of {call.name} is not understood")
    facts = " ".join(key if value == "True" else f"not-{key}" for key, value in call.keywords.items())
    scope.declare_all(match["names"] or " ".join(call.listed), facts)


def _import(scope: Scope, match: re.Match[str]) -> None:
    for alias in re.findall(r"\bas +(\w+)", match["names"]):
        if scope.occurrences(alias) > 1:
            raise InputError(f"{quote(alias)} is another name for something imported. Use its own name")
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
        r"\bMatrix\(\s*+[\[(\w]|\bGF\(\[",
        r"\A(?>[\s\S]*?\[\s*+[\[(])[^;]*?[0-9.]j\b",  # 2j in a list of lists
    ),
    label=r"\.\.\.:?(?= +[\[\]{)])|Out ?\[[0-9]+\]:",
    comment=HASH,
    # np.matrix('1 2; 3 4')
    layout=((r"""(?<=\()(['"])([-+0-9./ ,]*+;[-+0-9./ ,;]*+)\1""", r"[\2]"), words.QUOTED_SYMBOL),
    declarations={
        r"import \w.*": None,
        r"from (?P<module>\S+) import (?P<names>.*)": _import,
        rf"{_MODULE}(?:init_printing|set_printoptions)\(.*\)": None,
        rf"{words.TARGETS}{_MODULE}(?P<call>symbols|Symbol|var|Function)\((?P<inside>.*)\)": _symbols,
    },
    constructors={
        **dict.fromkeys(("array", "asarray", "tensor"), _array),
        **dict.fromkeys(("matrix", "mat", "asmatrix"), _numpy_matrix),
        **{
            f"{kind}Matrix": _sympy_matrix
            for kind in (
                "",
                "Immutable",
                "ImmutableDense",
                "MutableDense",
                "Dense",
                "Sparse",
                "ImmutableSparse",
                "MutableSparse",
            )
        },
        **dict.fromkeys(("print", "pprint", "display"), make.SAME),
        "GF": _galois,
        "diag": _diag,
        "eye": make.identity,
        "identity": make.identity,
        "transpose": make.TRANSPOSE,
    },
    operators={
        r"\.T\b|\.transpose\(\)": make.transposed,
        r"\.H\b|\.adjoint\(\)": make.adjoint,
        r"\.conj(?:ugate)?\(\)": make.conjugated,
    },
    modulo="%",
    refusals={**words.REMAINDER, r"\b(?:np|numpy|math)\.cbrt\(-": "holds a real cube root of a negative number"},
    spellings=(
        (r"(?<![\w.])[0-9]++(?:_[0-9]++)+", lambda match: match[0].replace("_", "")),
        (r"\b(?:(?:np|numpy|math|cmath)\.e|(?:sp|sy|sym|sympy)\.E|S\.Exp1)\b", words.EULERS_NUMBER),
        (r"\bS\.Half\b", "(1/2)"),
        words.MODULE,
        (rf"({words.DECIMAL})[jJ]\b", rf"(\1*{words.IMAGINARY})"),
        words.INDEXED,
        (r", *\((\w+, [^()]+)\)(?=[,)])", r", \1"),  # The tuples in Derivative(f(t), (t, 2)) and in Integral.
    ),
    constants={**words.TRUTH, "GoldenRatio": words.GOLDEN_RATIO, "EulerGamma": None, "Catalan": None, "zoo": None},
    shown={"E": words.EULER},
    evidence=rf"{words.EXP_OF_A_NUMBER}|^(?:>{3} )?from sympy import (?:\*|.*\bE\b)",
    functions={
        **words.USUAL,
        **words.PYTHON_NUMBERS,
        "Derivative": words.derivative,
        "Mod": words.refused,
        "mod": words.refused,
    },
    digits=True,
)
SYMPY = replace(PYTHON, title="SymPy")
