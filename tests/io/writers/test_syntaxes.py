import csv
import io
from fractions import Fraction

import pytest
import sympy

from fieldjordan import GF, QQ, InputError, InputTypeError, Matrix, format_matrix, parse_field, parse_matrix
from fieldjordan.io.syntaxes import SYNTAXES
from tests.support import BareField

T = sympy.Symbol("t")
EVERYWHERE = {"python", "latex", "csv", "json"}
FINITE = set(SYNTAXES)
SYMBOLIC = EVERYWHERE | {"sympy", "sage", "giac", "mathematica", "matlab", "maple", "maxima"}
BY_MODULUS = {"sage", "pari", "gap", "magma", "hecke"}
#: A field, entries, and the syntaxes that can write them.
CASES = [
    ("QQ", [0, -3, 10**30, 1], FINITE - {"meataxe"}),
    ("QQ", [0, "-1/2", "22/7", 10**5000], FINITE - {"meataxe", "matrixmarket"}),
    ("GF(2)", [1, 0, 1, 1], FINITE),
    ("GF(2^61 - 1)", [-1, 0, 5, 1], FINITE),
    ("GF(9)", [8, 0, 3, 2], FINITE - {"giac"}),
    ("GF(4)", [1, 0, 0, 1], FINITE - {"giac"}),
    ("GF(256, x^8+x^4+x^3+x+1)", [255, 0, 2, 1], FINITE - {"giac", "meataxe"}),
    ("QQ(b, b^3 - 2)", ["b", "1/2 - b^2/3", 0, -1], EVERYWHERE | BY_MODULUS),
    ("QQ(b, b^2 - 2, -1.4)", ["b", "1/2 - b", 0, -1], EVERYWHERE | BY_MODULUS),
    ("QQ(sqrt(2), I)", ["sqrt(2)/2", "-I", "1/3 + I*sqrt(2)", 0], SYMBOLIC),
    ("QQ(2^(1/3))", ["2^(2/3)/3", "-2^(1/3)", 1, 0], SYMBOLIC),
    ("QQ(k, w2)", ["k", "w2", "-(k + 1/2)/(w2^2 - k)", "k^2/3"], SYMBOLIC | {"pari"}),
    ("GF(3)(t)", ["t", "1/(t + 2)", 0, 2], EVERYWHERE | {"pari"}),
    ("closure(QQ)", ["root(x^3 - 2, 2)^2", "sqrt(5)", 0, "1/2"], EVERYWHERE),
]


@pytest.mark.parametrize(("field", "entries", "able"), CASES, ids=[case[0] for case in CASES])
def test_what_is_written_reads_back_and_the_rest_is_refused(field, entries, able):
    for rows in ([entries[:2], entries[2:]], [entries[:1]], [entries[1:2]]):
        a = Matrix(rows, parse_field(field))
        for syntax in sorted(able):
            text = format_matrix(a, syntax)
            assert parse_matrix(text, a.field) == a == parse_matrix(text, a.field, syntax=syntax), text
            assert syntax in ("csv", "sms") or parse_matrix(text).over(a.field) == a, text
    for syntax in set(SYNTAXES) - able:
        with pytest.raises((InputError, InputTypeError), match="Use"):
            format_matrix([entries[:2], entries[2:]], syntax, parse_field(field))


@pytest.mark.parametrize(
    "rows", [[[10], [11]], [[1, 0, 1]], [[1, 2, 3], [4, 5, 6]], [[2, 2, 1], [1, 1, 5]], [[0, 0], [0, 0]], []]
)
def test_every_shape_reads_back(rows):
    for field in (QQ, GF(13)):
        for syntax in set(SYNTAXES) - ({"meataxe"} if field is QQ else set()) - (set() if rows else {"csv"}):
            assert parse_matrix(format_matrix(rows, syntax, field), field) == Matrix(rows, field), syntax


@pytest.mark.parametrize("syntax", ["sage", "pari", "gap", "magma", "hecke", "json", "meataxe"])
def test_a_syntax_that_can_name_a_finite_field_does(syntax):
    for a in (Matrix([[1, 0], [0, 1]], GF(4)), Matrix([[8, 3], [0, 2]], GF(9)), Matrix([[3]], GF(7))):
        read = parse_matrix(format_matrix(a, syntax))
        assert read == a and read.field == a.field


def test_the_sympy_syntax_is_exact_in_python():
    a = Matrix([["1/3", "k^2/3 + 2/7"], ["2^(1/3)", "I/2"]])
    names = dict(vars(sympy))
    exec(format_matrix(a, "sympy").replace("Matrix", "result = Matrix"), names)
    assert (names["result"] - a.to_sympy()).expand().is_zero_matrix and not names["result"].atoms(sympy.Float)


_NAMES = "lambda E Pi gamma N e i j omega x K R a_1 if in nan true im D O mass \u03c9 \xe9 _k sqrt Matrix var z2"
NAMES = _NAMES.split()


@pytest.mark.parametrize("name", NAMES)
def test_a_name_that_a_system_reserves_reads_back_as_it_was(name):
    generators = [parse_field(f"QQ({name}, k)"), parse_field(f"QQ({name}, {name}^2 - 3)")]
    for field in (*generators, GF(8, irreducible_poly=f"{name}^3 + {name}^2 + 1")):
        g = field.generators[field.names[0] if name not in field.names else name]
        a = Matrix([[g, 1], [g * g + 1, -g]], field)
        able = {"json", "python", "latex", "sage", "pari"} | (SYMBOLIC - {"csv"} if "k" in field.names else BY_MODULUS)
        for syntax in sorted(able):
            text = format_matrix(a, syntax)
            assert parse_matrix(text, field) == a == parse_matrix(text).over(field), text


@pytest.mark.parametrize("name", [*NAMES, "f(t)", "exp(k)*sin(k)", "Derivative(f(t), t)", "gamma*gamma(k)"])
def test_sympy_runs_what_is_written_for_it(name):
    a = parse_matrix(format_matrix([[name, "1/2"]], "json", parse_field(f"QQ(w: positive, {name})")))
    a = Matrix([[a[0, 0], "w"]], a.field)
    text, names = format_matrix(a, "sympy"), dict(vars(sympy))
    exec(text.replace("\nMatrix([", "\nresult = Matrix(["), names)
    assert parse_matrix(text).over(a.field) == a and names["result"][1].is_positive
    assert len(names["result"].free_symbols) == len(a.to_sympy().free_symbols)


@pytest.mark.parametrize("name", ["=1+1", "f\nimport os", "x²", "k_{+}", "a */ b *) c", "1", "x y", "@x", "beta"])
@pytest.mark.parametrize("make", [lambda name: sympy.Symbol(name, positive=True), lambda name: sympy.Function(name)(T)])
def test_a_name_is_text_wherever_it_is_written(name, make):
    a = Matrix([[make(name), 1], [-make(name), T]])
    for syntax in sorted(SYMBOLIC - {"latex", "giac"}):
        text = format_matrix(a, syntax)
        assert parse_matrix(text, a.field if syntax == "csv" else None).to_sympy() == a.to_sympy(), text
        assert "\nimport" not in text
    cells = (cell for row in csv.reader(io.StringIO(format_matrix(a, "csv"))) for cell in row)
    assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)


def test_latex_reads_back_as_it_was_or_is_refused():
    a = Matrix([sympy.symbols(["k_{+}", "k_{1}", r"\alpha"])])
    assert parse_matrix(format_matrix(a, "latex")) == a
    with pytest.raises(InputError, match="would read as a number"):
        format_matrix([[sympy.Symbol("1")]], "latex")


def test_maxima_is_given_no_root_that_it_would_take_to_be_real():
    with pytest.raises(InputTypeError, match="cannot be written in maxima"):
        format_matrix([["(1 - k)^(1/3)"]], "maxima")


def test_a_table_refuses_a_name_that_it_would_lose():
    with pytest.raises(InputError, match="'Pi' would not be read as a name"):
        format_matrix(Matrix([["Pi"]], parse_field("QQ(Pi)")), "csv")


def test_a_wrong_request_is_refused():
    with pytest.raises(InputError, match="unknown syntax"):
        format_matrix([[Fraction(1, 2)]], "cobol")
    with pytest.raises(InputTypeError, match="built-in"):
        format_matrix([[1]], "json", BareField(5))
