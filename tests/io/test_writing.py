import shutil
import subprocess
from fractions import Fraction

import pytest
import sympy

from fieldjordan import GF, QQ, InputError, InputTypeError, Matrix, format_matrix, parse_field, parse_matrix
from fieldjordan.cli import forms
from fieldjordan.io.writing import SYNTAXES
from tests.support import BareField

EVERYWHERE = {"python", "latex", "csv", "json"}
FINITE = set(SYNTAXES)
SYMBOLIC = EVERYWHERE | {"sympy", "sage", "giac", "mathematica", "matlab"}
#: A field, entries, and the syntaxes that can write them.
CASES = [
    ("QQ", [0, -3, 10**30, 1], FINITE - {"meataxe"}),
    ("QQ", [0, "-1/2", "22/7", 10**5000], FINITE - {"meataxe", "matrixmarket"}),
    ("GF(2)", [1, 0, 1, 1], FINITE),
    ("GF(2^61 - 1)", [-1, 0, 5, 1], FINITE),
    ("GF(9)", [8, 0, 3, 2], FINITE - {"giac"}),
    ("GF(4)", [1, 0, 0, 1], FINITE - {"giac"}),
    ("GF(256, x^8+x^4+x^3+x+1)", [255, 0, 2, 1], FINITE - {"giac", "gap", "magma", "hecke", "meataxe"}),
    ("QQ(b, b^3 - 2)", ["b", "1/2 - b^2/3", 0, -1], EVERYWHERE | {"sage", "pari"}),
    ("QQ(b, b^2 - 2, -1.4)", ["b", "1/2 - b", 0, -1], EVERYWHERE | {"sage", "pari"}),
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
            assert parse_matrix(format_matrix(a, syntax), a.field) == a, syntax
    for syntax in set(SYNTAXES) - able:
        with pytest.raises((InputError, InputTypeError), match="Use"):
            format_matrix([entries[:2], entries[2:]], syntax, parse_field(field))


@pytest.mark.parametrize("rows", [[[10], [11]], [[1, 0, 1]], [[1, 2, 3], [4, 5, 6]], [[0, 0], [0, 0]], []])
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


@pytest.mark.skipif(not shutil.which("gp"), reason="PARI's gp is not installed")
@pytest.mark.parametrize("case", [case for case in CASES if "pari" in case[2]], ids=lambda case: case[0])
def test_gp_squares_what_is_written_as_we_do(case):
    a = Matrix([case[1][:2], case[1][2:]], parse_field(case[0]))
    script = f"print(({format_matrix(a, 'pari')})^2)"
    printed = subprocess.run(["gp", "-q", "-f"], input=script, capture_output=True, text=True, check=True).stdout
    assert parse_matrix(printed, a.field) == a @ a


def test_a_wrong_request_is_refused():
    with pytest.raises(InputError, match="unknown syntax"):
        format_matrix([[Fraction(1, 2)]], "cobol")
    with pytest.raises(InputTypeError, match="built-in"):
        format_matrix([[1]], "json", BareField(5))


def test_the_command_offers_every_syntax():
    assert forms._SYNTAXES == SYNTAXES
