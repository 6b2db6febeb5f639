"""Maxima."""

import re

from fieldjordan.core.errors import InputError
from fieldjordan.core.expression import Name
from fieldjordan.io.formats import constructors as make, vocabulary as words
from fieldjordan.io.formats.arguments import Arguments
from fieldjordan.io.formats.grid import Grid
from fieldjordan.io.formats.literals import Reader
from fieldjordan.io.formats.scope import Scope
from fieldjordan.io.formats.system import System


def _matrix(reader: Reader, call: Arguments) -> list[Grid]:
    """Each argument is a row."""
    rows, call.listed = call.listed, []
    call.finish()
    if not all(row.startswith("[") and not row[1:].lstrip().startswith("[") for row in rows):
        raise InputError("Maxima's matrix(...) takes each row as a list of entries")
    return reader.entries(f"[{','.join(rows)}]")


def _modulus(scope: Scope, match: re.Match[str]) -> None:
    raise InputError("Maxima's modulus applies to some calls only. Remove that line, and give the field")


MAXIMA = System(
    title="Maxima",
    prompt=r"\(%i[0-9]+\)",
    marks=(
        r"\(%o[0-9]+\)|\]\)\$",
        r"^ *+\w++ *+: *+(?:matrix|transpose|ident)\(",
        r"(?<![\w.])matrix\((?:\)|\s*+\[(?:[^\[\]]*+\]\s*+,\s*+\[|[^\[\]%]*+%[a-z]))",  # Rows as arguments
        r"(?<![\w.])[0-9]\.[0-9]++b-?[0-9]",  # A bigfloat
    ),
    label=r"\(%o[0-9]+\)(?:/R/)?",
    layout=(
        (r"\$", ";"),
        (r"(?<![\w)])'(?=\w)", ""),
        (r"(^ *(?:\(%i[0-9]+\) *)?[^\W\d]\w*|; *[^\W\d]\w*) *:(?![=:])(?= *\S)", r"\1 ="),
    ),
    declarations={
        r"(?:display2d|linel|ratprint) *= *\w+|kill\(all\)|load\((?:diag|linearalgebra|eigen)\)": None,
        r"modulus *=.*": _modulus,
    },
    constructors={
        "matrix": _matrix,
        "transpose": make.TRANSPOSE,
        "ctranspose": make.ADJOINT,
        "ident": make.identity,
        "mod": make.modulo,
        **dict.fromkeys(("print", "grind"), make.SAME),
    },
    refusals={
        r"\(- ?[0-9]+\)\^\(-?[0-9]+/[0-9]*[13579]\)": "is a real root, which is not the principal one",
        **words.REAL_ROOT,
    },
    spellings=(
        (r"(?<![\w.])([0-9]+\.?[0-9]*)[bBdD]([-+]?[0-9]+)\b", r"\1e\2"),
        *words.PERCENT_CONSTANTS,
        (r"%phi\b", "((1+sqrt(5))/2)"),
        words.INDEXED,
    ),
    # I and pi are symbols like any other.
    constants={"I": Name("I_"), "pi": Name("pi_"), **words.TRUTH, **dict.fromkeys(("minf", "und", "ind"))},
    functions={
        **words.USUAL,
        **{f"bessel_{kind}": f"bessel{kind}" for kind in "jyik"},
        "realpart": "re",
        "imagpart": "im",
        "cabs": "Abs",
        "mod": words.refused,
    },
    free_names=True,
)
