"""Maxima."""

from fieldjordan.core.errors import InputError
from fieldjordan.core.text.parser import Name
from fieldjordan.io.data.grid import Grid
from fieldjordan.io.pasted import constructors as make, vocabulary as words
from fieldjordan.io.pasted.arguments import Arguments
from fieldjordan.io.pasted.literals import Reader
from fieldjordan.io.pasted.system import System


def _matrix(reader: Reader, call: Arguments) -> list[Grid]:
    """Each argument is a row."""
    rows = call.all()
    if not all(row.startswith("[") and not row[1:].lstrip().startswith("[") for row in rows):
        raise InputError("Maxima's matrix(...) takes each row as a list of entries")
    return reader.entries(f"[{','.join(rows)}]")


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
        (r"(^ *(?:\(%i[0-9]+\) *)?[^\W\d]\w*|; *[^\W\d]\w*) *:(?![=:])(?= *\S)", r"\1 :="),
    ),
    refusals={r"\bmodulus :=": "applies to some calls only. Remove that line, and give the field"},
    assigns=":=",
    declarations={r"(?:display2d|linel|ratprint) := *\w+|kill\(all\)|load\((?:diag|linearalgebra|eigen)\)": None},
    constructors=make.constructors("transpose ctranspose ident mod", showing="print grind", matrix=_matrix),
    has_remainders=True,
    spellings=(*words.PERCENT_CONSTANTS, (r"%phi\b", "((1+sqrt(5))/2)"), words.INDEXED),
    numerals={rf"{words.MANTISSA}(?:[bBdDeE][-+]?[0-9]+)?": words.with_e},
    signs="+ - * / ^ ** -- ++",
    has_towers=True,
    check=words.without_real_roots,
    # I and pi are symbols like any other.
    constants=words.constants("minf und ind", I=Name("I_"), pi=Name("pi_")),
    functions=words.functions(
        f"{words.ELEMENTARY} {words.RECIPROCALS} {words.INVERSES} acot atan2 abs cabs conjugate realpart imagpart"
        " erf erfc gamma zeta factorial binomial bessel_j bessel_y bessel_i bessel_k diff mod beta psi"
    ),
    free_names=True,
)
