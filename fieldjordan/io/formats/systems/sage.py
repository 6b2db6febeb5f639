"""SageMath."""

import re

from fieldjordan.core.errors import InputError, quote
from fieldjordan.io.formats import constructors as make, vocabulary as words
from fieldjordan.io.formats.arguments import arguments_in
from fieldjordan.io.formats.rings import define_generator, define_variable
from fieldjordan.io.formats.scope import Scope
from fieldjordan.io.formats.system import System
from fieldjordan.io.formats.text import HASH


def _var(scope: Scope, match: re.Match[str]) -> None:
    call = arguments_in("var", match["inside"])
    domain = call.take("domain") or "complex"
    if domain not in ("complex", "real", "positive", "integer"):
        raise InputError(f"the domain {quote(domain)} is not understood")
    names, call.listed = match["names"] or " ".join(call.listed), []
    call.finish("latex_name")
    scope.declare_all(names, "" if domain == "complex" else domain)


def _function(scope: Scope, match: re.Match[str]) -> None:
    scope.declare_function((match["names"] or match["inside"]).strip())


def _assume(scope: Scope, match: re.Match[str]) -> None:
    scope.declare(match[1], match[3] or {">": "positive", "<": "negative", ">=": "nonnegative"}[match[2]])


SAGE = System(
    title="Sage",
    prompt="sage:",
    marks=(
        r"\w\.<\w|\.gen\(\)|\bmodulus ?=|^from sage\b",
        r"\((?:SR|QQbar|AA|RDF|CDF|RR|CC|Zmod\([^()]*+\)),",
        r"\b(?:MatrixSpace|polygen)\(|(?<![\w.])var\(",
        r"^\[(?=[^\[,;\n]*+$)[^\n]*?\be\^[(a-z]",  # A printed row with e^k
    ),
    hints=(
        r"\A(?![\s\S]*[0-9]//[0-9])(?>[\s\S]*?(?<![\w.])(?:[a-z]+_)?matrix\()(?![^\[]*+\[[^\]]*;)",
        r"\A(?![\s\S]*:=)(?>[\s\S]*?\bMatrix\()\s*+(?:[A-Za-z]\w*+[,(]|\[[^;]*?\bMod\()",  # The ring comes first.
    ),
    label=r"\.\.\.\.:",
    comment=HASH,
    declarations={
        r"(?:from \S+ )?import \w.*|from \S+ import \*": None,
        rf"{words.TARGETS}(?:SR\.)?var\((?P<inside>.*)\)": _var,
        rf"{words.TARGETS}function\((?P<inside>\w+)\)": _function,
        r"assume\((\w+) *(?:(>=|>|<) *0|, *(real|integer))\)": _assume,
        r"(?P<name>[\w, ]+?) *= *(?P<ring>\w+)\.(?:gens?\(0?\)|0)": define_generator,
        r"(?P<name>\w+) *= *polygen\((?P<ring>.*)\)": define_variable,
    },
    constructors={
        "matrix": make.listed,
        "Matrix": make.listed,
        "column_matrix": lambda reader, call: list(map(make.transposed, make.listed(reader, call))),
        "diagonal_matrix": make.diagonal,
        "identity_matrix": make.identity,
        "transpose": make.TRANSPOSE,
        "MatrixGroup": make.generators,
        **dict.fromkeys(("print", "show", "pretty_print"), make.SAME),
    },
    operators={
        r"\.T\b|\.transpose\(\)": make.transposed,
        r"\.H\b|\.conjugate_transpose\(\)": make.adjoint,
        r"\.C\b|\.conjugate\(\)": make.conjugated,
    },
    modulo="%",
    refusals=words.REMAINDER,
    spellings=((rf"({words.DECIMAL})[jJ]\b", rf"(\1*{words.IMAGINARY})"), words.MODULE),
    constants={
        **words.TRUTH,
        "e": words.EULER,
        "i": words.UNIT,
        "golden_ratio": words.GOLDEN_RATIO,
        **dict.fromkeys(("euler_gamma", "catalan", "log2")),
    },
    functions={
        **words.USUAL,
        **words.PYTHON_NUMBERS,
        **{f"bessel_{kind}": f"bessel{kind.lower()}" for kind in "JYIK"},
        "SR": words.same,
        "E": words.root_of_unity,
    },
)
