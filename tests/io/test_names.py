"""Different symbols stay different, a name stays text, and a typed entry reads as it does in a file."""

import pickle

import pytest
import sympy
from hypothesis import given, settings, strategies as st

import fieldjordan as fj
from fieldjordan import InputError, Matrix, Poly, parse_field
from fieldjordan.core.text.names import identifier, name_behind
from fieldjordan.core.text.parser import Name, parse_expression

t, k, x = sympy.symbols("t k x")
PIECES = [
    "_",
    "__",
    "{",
    "}",
    "a",
    "plus",
    "sub",
    "u0061",
    "+",
    "'",
    "pi",
    "I",
    "1",
    "\\",
    "\u03c9",
    "\u00b2",
    " ",
    "\n",
]
f, array = sympy.Function("f"), sympy.IndexedBase("x")


@settings(max_examples=1000)
@given(st.lists(st.sampled_from(PIECES), max_size=6).map("".join))
def test_an_identifier_is_one_name_and_gives_its_symbol_back(name):
    text = identifier(name)
    assert parse_expression(text) == Name(text) and text not in ("I", "pi") and name_behind(text) == name


@pytest.mark.parametrize(
    ("u", "v"),
    [
        *map(sympy.symbols, (["k_{+}", "k_{-}"], ["x", "x'"], [r"\alpha", "alpha"], ["a_{12}", "a_12"], ["pi", "pi_"])),
        (sympy.Function("gamma")(k), sympy.gamma(k)),
        (sympy.Function("f'")(k), f(k)),
        (sympy.Function("sin")(k), sympy.Function("Add")(k)),
        (sympy.Function("g", real=True)(k), sympy.Symbol("c_{0}", positive=True)),
    ],
    ids=str,
)
def test_different_symbols_stay_different_and_survive_saving(u, v, tmp_path):
    assert (Matrix([[u]]) - Matrix([[v]])).to_sympy()[0] == u - v and not fj.is_similar([[u]], [[v]])
    assert fj.solve_ode([[u]], [v])[0] == v * sympy.exp(u * t)
    form = fj.jordan_form([[u, 1], [0, v]])
    form.save(tmp_path / "form.json")
    for copy in (fj.load(tmp_path / "form.json"), pickle.loads(pickle.dumps(form))):
        assert copy == form and set(copy.J.to_sympy().diagonal()) == {u, v}


@pytest.mark.parametrize(
    ("u", "v"),
    [
        (sympy.Dummy("c"), sympy.Dummy("c")),
        (sympy.Dummy("c"), sympy.Symbol("_c")),
        (sympy.Symbol("c", positive=True), sympy.Symbol("c", negative=True)),
        (sympy.Symbol("c", positive=True), sympy.Symbol("c")),
        (sympy.cos(sympy.Symbol("c", real=True)), sympy.Symbol("c")),
        (array[1], sympy.Symbol("x_1")),
        (array[k + 1], array[k, 1]),
        (sympy.Function("f", real=True)(k), f(k)),
    ],
    ids=str,
)
def test_two_symbols_that_are_written_alike_never_meet(u, v):
    a, b = Matrix([[u]]), Matrix([[v]])
    assert a != b and a[0, 0] != b[0, 0] and a.field != b.field
    for call in (
        lambda: a - b,
        lambda: Matrix([[u, v]]),
        lambda: a * v,
        lambda: Matrix([[v]], a.field),
        lambda: b.over(a.field),
        lambda: fj.is_similar(a, b),
        lambda: fj.solve_ode(a, [v]),
        lambda: fj.solve_ode(a, [0], [v]),
        lambda: Matrix([[u, "w"]]).subs(w=v),
    ):
        with pytest.raises(fj.FieldJordanError):
            call()


def test_a_name_in_text_is_the_symbol_that_the_matrix_has():
    c, plus = sympy.Symbol("c", positive=True), sympy.Symbol("k_{+}")
    a = Matrix([[c]])
    assert (a * "c*w").to_sympy()[0] == c**2 * sympy.Symbol("w") and (a @ ["c + w"])[0].to_sympy().has(c)
    assert Matrix([[plus]]).subs({plus: 2}) == Matrix([[plus]]).subs({"k_{+}": 2}) == Matrix([[2]])


def test_a_form_in_indexed_symbols_loads(tmp_path):
    form = fj.jordan_form([[array[1], 1], [0, sympy.cos(array[2])]])
    form.save(tmp_path / "form.json")
    assert fj.load(tmp_path / "form.json") == form and parse_field(str(form.field)) == form.field


@pytest.mark.parametrize("name", ["k_{1}", "k_{+}", r"\omega_{0}", r"\hat{x}_1", "x'", "x_{a}^{b}"])
def test_a_latex_name_is_kept(name):
    symbol = sympy.Symbol(name)
    assert all(name in result.to_latex() for result in (Matrix([[symbol]]), fj.matrix_exp([[symbol]])))


@pytest.mark.parametrize("name", [r"\input{x}", r"k_{\input}", "k_{1", "$x$", r"\alpha\def", "a%b"])
def test_any_other_name_is_escaped(name):
    for entry in (sympy.Symbol(name), sympy.Function(name)(k), sympy.Function(name)(k) ** 2):
        assert all(name not in result.to_latex() for result in (Matrix([[entry]]), fj.matrix_exp([[entry]])))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1j", 1j),
        ("2-3i", 2 - 3j),
        ("2*1.5e1j", 30j),
        ("1_000", 1000),
        ("1_0.2_5", 10.25),
        ("0x1_b", 27),
        ("1.5D+02", 150),
        ("TRUE", 1),
        ("Pi", sympy.pi),
        ("e^2", sympy.Symbol("e") ** 2),
        ("j", sympy.Symbol("j")),
    ],
)
def test_a_typed_entry_means_what_it_does_in_a_file(text, value):
    assert Matrix([[text]]) == Matrix([[value]]) == Matrix([[1]]) * text and Poly(f"{text}", Matrix([[value]]).field)


@pytest.mark.parametrize(
    "text", ["-i", "e^(-t)", "e^k", "2j^2", "1/2j", "j + 2j", "nan", "-inf", "n/a", "1_", "root(x^2 + 1, 2)"]
)
def test_an_entry_with_two_meanings_is_refused(text):
    with pytest.raises(InputError, match="row 1, column 2"):
        Matrix([[0, text]])


def test_every_call_that_reads_text_refuses_a_lone_i_and_a_power_of_e():
    a = Matrix([["k"]])
    for call in (
        lambda: a * "i",
        lambda: a.subs(k="i"),
        lambda: Poly("x^2 + i"),
        lambda: fj.solve_ode([[-1]], [0], ["e^(-t)"]),
        lambda: fj.matrix_function([[1]], "e^x"),
    ):
        with pytest.raises(InputError, match="ambiguous"):
            call()


def test_i_and_e_are_parameters_where_something_says_so():
    i = sympy.Symbol("i")
    assert len(Matrix([list("abc"), list("def"), list("ghi")]).to_sympy().free_symbols) == 9
    assert Matrix([["2i + 1"]], parse_field("QQ(i)")) == Matrix([[2 * i + 1]]) == Matrix([[i, "2*i + 1"]])[:, 1]
    assert (Matrix([[i]]) * "i*k").subs(k="i") == Matrix([[i**3]])
    assert Matrix([["2i"]], fj.GF(9, irreducible_poly="i^2 + 1"))[0, 0] == 6


def test_root_is_a_radical_where_it_can_be_no_root_of_a_polynomial():
    assert Matrix([["root(x^2 + 1, 3)", "root(x^2 - 1, 2)"]]) == Matrix([["(x^2 + 1)^(1/3)", "sqrt(x^2 - 1)"]])
    assert Matrix([["root(x^2 + 1, 2)"]], fj.closure(fj.QQ)) == Matrix([["I"]])


@pytest.mark.parametrize("name", ["\N{FULLWIDTH LATIN SMALL LETTER X}", "\N{DOUBLE-STRUCK ITALIC SMALL I}", "x²"])
def test_a_symbol_with_a_typeset_letter_survives_saving(name, tmp_path):
    a = sympy.Matrix([[sympy.Symbol(name), 1], [0, sympy.Symbol("x")]])
    fj.jordan_form(a).save(tmp_path / "form.json")
    assert fj.load(tmp_path / "form.json").A.to_sympy() == a


def test_a_power_is_not_taken_for_the_name_of_a_parameter():
    with pytest.raises(fj.InputError, match="is a power, not a name"):
        fj.FunctionField("x²")


def test_a_fraction_in_mathematicas_brackets_is_an_argument_and_no_index():
    assert str(fj.parse_matrix("{{real[-0.5], a[1, 2]}}").field) == "QQ(a_1_2, real(-1/2))"
