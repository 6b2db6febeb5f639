"""SageMath."""

import re

from fieldjordan.core.errors import InputError, quote
from fieldjordan.io.data.decoding import HASH
from fieldjordan.io.data.grid import Grid
from fieldjordan.io.pasted import constructors as make, vocabulary as words
from fieldjordan.io.pasted.arguments import Arguments, arguments_in
from fieldjordan.io.pasted.brackets import flat_list
from fieldjordan.io.pasted.literals import Reader
from fieldjordan.io.pasted.rings import define_generator, define_variable
from fieldjordan.io.pasted.scope import Scope
from fieldjordan.io.pasted.system import System

_FUNCTIONS = (
    f"{words.ELEMENTARY} {words.RECIPROCALS} {words.INVERSES} {words.ARCS} ln acot conjugate real imag abs erf erfc"
    " gamma zeta factorial binomial bessel_J bessel_Y bessel_I bessel_K diff E SR ZZ Integer int Mod N n beta psi sigma"
)


def _var(scope: Scope, match: re.Match[str]) -> None:
    call = arguments_in("var", match["inside"])
    domain = call.take("domain") or "complex"
    if domain not in ("complex", "real", "positive", "integer"):
        raise InputError(f"the domain {quote(domain)} is not understood")
    listed = " ".join(call.all("latex_name"))
    scope.declare_all(match["names"] or listed, "" if domain == "complex" else domain)


def _assume(scope: Scope, match: re.Match[str]) -> None:
    scope.declare(match[1], match[3] or {">": "positive", "<": "negative", ">=": "nonnegative"}[match[2]])


def _matrix(reader: Reader, call: Arguments) -> list[Grid]:
    """One size counts the rows. In Magma's Matrix it counts the columns."""
    is_sage = reader.scope.is_sure or call.name != "Matrix"
    sizes = [argument for argument in call.listed if argument.isdecimal() and len(argument) < 10]
    if is_sage and len(sizes) == 1 and call.listed[-2:-1] == sizes and not call.keywords and int(sizes[0]):
        entries = call.listed[-1]
        if entries.startswith("[") and not reader.holds_matrix(entries[1:-1]):
            call.listed.insert(-1, str(len(flat_list(entries)) // int(sizes[0])))
    return make.listed(reader, call)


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
        r"\A(?>[\s\S]*?(?<![\w.])(?:[a-z]+_)?matrix\()(?![^\[]*+\[[^\]]*;)",
        r"\A(?![\s\S]*z1\b)\[[^\[,;]*?\bz[0-9]+\b[^,;]*\Z",  # Printed rows in a field's default generator.
        r"\A(?![\s\S]*:=)(?>[\s\S]*?\bMatrix\()\s*+(?:[A-Za-z]\w*+[,(]|\[[^;]*?\bMod\()",  # The ring comes first.
    ),
    label=r"\.\.\.\.:",
    comment=HASH,
    layout=((r"(?<=[\w)])\.matrix(?=\()", ""),),  # A space's matrix(...) is the space itself, called.
    assigns="=",
    needs_field=r"\A\[(?=[^,]*\Z)[^,]*?\bz[0-9]+\b",
    hides_field=words.FIELDLESS_ROWS,
    declarations={
        r"(?:from \S+ )?import \w.*|from \S+ import \*": None,
        rf"{words.TARGETS}(?:SR\.)?var\((?P<inside>.*)\)": _var,
        r"(?:(\w+) *= *)?function\((\w+)\)": lambda scope, match: scope.declare_function(match[1] or match[2]),
        r"assume\((\w+) *(?:(>=|>|<) *0|, *(real|integer))\)": _assume,
        r"(?P<name>[\w, ]+?) *= *(?P<ring>\w+)\.(?:gens?\(0?\)|0)": define_generator,
        r"(?P<name>\w+) *= *polygen\((?P<ring>.*)\)": define_variable,
    },
    constructors={
        **make.constructors("diagonal_matrix identity_matrix transpose MatrixGroup", showing="print show pretty_print"),
        **dict.fromkeys(("matrix", "Matrix"), _matrix),
        "column_matrix": lambda reader, call: list(map(make.transposed, _matrix(reader, call))),
    },
    operators={
        r"\.T\b|\.transpose\(\)": make.transposed,
        r"\.H\b|\.conjugate_transpose\(\)": make.adjoint,
        r"\.C\b|\.conjugate\(\)": make.conjugated,
    },
    modulo="%",
    has_remainders=True,
    repeats_lists=True,
    numerals={words.IN_BASES: str, rf"{words.GROUPED}[jJ]\b": words.imaginary, words.GROUPED: str},
    signs="+ - * / ^ ** -- ++",
    has_towers=True,
    constants=words.constants("i I e pi True False true false golden_ratio euler_gamma catalan log2 khinchin glaisher"),
    functions=words.functions(_FUNCTIONS, log="log", mod="Mod", QQ="x", Rational="x"),
    ints="multiples",
)
