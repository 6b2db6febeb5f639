import os
import subprocess
import sys

import pytest
import sympy

import fieldjordan as fj

t = sympy.Symbol("t")


@pytest.mark.parametrize("ground", ["flint", "gmpy"])
def test_sympy_gets_and_gives_exact_numbers_with_either_ground_type(ground):
    code = f"""
import sympy, fieldjordan as fj
from sympy.external.gmpy import GROUND_TYPES
assert GROUND_TYPES == "{ground}"
k, x, third = sympy.Symbol("k"), sympy.Symbol("x"), sympy.Rational(10**30, 3)
for corner in (third, third * sympy.sqrt(2), third / k, sympy.log(6) * sympy.cos(k), sympy.CRootOf(x**3 - x - 1, 1)):
    a = sympy.Matrix([[corner, 1], [0, 2]])
    assert fj.Matrix(a).to_sympy() == a
    p, j = (m.to_sympy() for m in fj.jordan_form(a))
    assert not p.has(sympy.Float) and (a * p - p * j).expand().is_zero_matrix
"""
    subprocess.run([sys.executable, "-c", code], check=True, env={**os.environ, "SYMPY_GROUND_TYPES": ground})


def test_a_finite_matrix_goes_to_sympy_as_numbers_and_takes_its_generator_by_name():
    a = fj.Matrix([[sympy.Symbol("a") + 1, sympy.Rational(1, 2)]], fj.GF(9))
    assert a.to_sympy() == sympy.Matrix([[4, 2]])
    with pytest.raises(fj.InputError, match="not an element of GF"):
        fj.Matrix([[sympy.sqrt(2)]], fj.GF(7))


def test_an_empty_matrix_keeps_its_shape():
    assert fj.Matrix(sympy.zeros(0, 3)).to_sympy().shape == (0, 3)


def test_floats_inside_an_expression_follow_the_rule_for_floats():
    assert fj.Matrix([[0.1 * t, sympy.Float("0.25", 40), sympy.Float("1e-400")]]) == fj.Matrix(
        [["t/10", "1/4", "1e-400"]]
    )
    assert fj.Matrix([[t / 3.0]], floats="nearest") == fj.Matrix([["t/3"]])
    for rounded in (t / 3.0, sympy.Float("0.10000000000000000001", 30)):
        with pytest.raises(fj.InputError, match="rounded"):
            fj.Matrix([[rounded]])


def test_elements_and_text_together_give_the_field_of_both():
    root = fj.NumberField("a^2 - 2").generator
    assert str(fj.Matrix([[root, "k*a"]]).field) == "QQ(a, a^2 - 2)(k)"
    assert (
        str(fj.Matrix([[fj.NumberField("sqrt(3)").generator, fj.NumberField("I").generator]]).field) == "QQ(I, sqrt(3))"
    )


def test_names_that_sympy_reserves_are_plain_symbols():
    names = ["E", "e", "gamma", "lambda", "S", "N"]
    assert list(fj.Matrix([names]).to_sympy()) == list(map(sympy.Symbol, names))


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("exit(1)", "not a known function"),
        ("k(k + 1)", "For a product"),
        ("sqrt(1, 2)", "arguments"),
        ("log(0)", "finite"),
        ("gamma(10^9)", "at most"),
        ("exp(10^9*log(2))", "at most"),
        ("sqrt(10^4000*7^4000 + 1)", "bits"),
        ("CRootOf(x^2 - 2, 2)", "index"),
        (sympy.oo, "finite"),
        (sympy.true, "not a number"),
    ],
)
def test_a_bad_entry_is_refused_with_its_place(entry, words):
    with pytest.raises(fj.FieldJordanError, match=f"row 2, column 1: .*{words}"):
        fj.Matrix([["k", "sqrt(2)"], [entry, "w"]])


@pytest.mark.parametrize(
    ("text", "printed"),
    [
        ("QQ(x, x^2-2)", "QQ(a, a^2 - 2)"),
        ("QQ(a, a^2-2, -1)", "QQ(a, a^2 - 2, -1.414)"),
        ("QQ(w)(k10, k2)", "QQ(k2, k10, w)"),
        ("QQ(k, I)", "QQ(I)(k)"),
        (" GF( 4 ) ( t ) ", "GF(2^2, a^2 + a + 1)(t)"),
        ("GF(2, 3)", "GF(2^3, a^3 + a + 1)"),
        ("closure(QQ(a, a^2+1)(k))", "closure(QQ(a, a^2 + 1)(k))"),
    ],
)
def test_a_fields_text_is_read(text, printed):
    assert str(fj.parse_field(text)) == printed


@pytest.mark.parametrize(
    "text",
    ["", "RR", "QQ()", "QQ(k", "QQ(k))", "QQ(k,)", "QQ(a, b^2-2)", "QQ(k: big)", "GF", "GF(k)", "closure(QQ)(k)"],
)
def test_text_that_is_no_field_is_refused(text):
    with pytest.raises(fj.InputError):
        fj.parse_field(text)
