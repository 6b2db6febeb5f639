import cmath
import pickle
import subprocess
import sys
from fractions import Fraction

import pytest
import sympy
from hypothesis import given, strategies as st

import fieldjordan as fj

FIELDS = [
    "QQ(a, a^2 - 2)",
    "QQ(a, a - 3)",
    "QQ(b, b^2 + b + 1, -0.5 - 0.866*I)",
    "QQ(a, 3*a^3 - a/2 - 5)",
    "QQ(a, a^4 + a^3 + a^2 + a + 1)",
    "QQ(I, sqrt(2))",
    "QQ(sqrt(2), sqrt(1 - sqrt(2)))",
    "QQ(cos(pi/7))",
    "QQ(a, a^9 - 2)",
]


@pytest.mark.parametrize("text", FIELDS)
def test_a_number_field_obeys_the_laws_and_its_kernels_agree_with_the_defaults(text):
    field = fj.parse_field(text)
    fj.check_field(field, samples=[field.generator])


@pytest.mark.parametrize("text", FIELDS)
def test_a_field_and_its_elements_come_back_from_text_pickles_and_sympy(text):
    field = fj.parse_field(text)
    assert fj.parse_field(str(field)) == field == pickle.loads(pickle.dumps(field))
    a = fj.Matrix([[(field.generator + 2) ** 3 / 7, field.generator * (10**4400 + 1) / 3**9100, 0]], field)
    assert fj.Matrix([list(map(str, a[0]))], field) == a == pickle.loads(pickle.dumps(a))
    assert fj.Matrix(a.to_sympy(), field) == a
    assert complex(a[0, 0]) == pytest.approx(complex(a[0, 0].to_sympy()))


def test_a_polynomial_is_taken_as_text_as_a_poly_and_from_sympy():
    x, field = sympy.Symbol("x"), fj.NumberField("a^2 - 2")
    for modulus in ("2*x^2 - 4", fj.Poly([-2, 0, 1], fj.QQ), x**2 - 2, sympy.Poly(x**2 - 2, x)):
        assert fj.NumberField(modulus) == field
    assert (field.degree, field.modulus) == (2, fj.Poly([-2, 0, 1], fj.QQ))
    assert (field.element(3).coefficients, (field.generator / 2).coefficients) == ((3, 0), (0, Fraction(1, 2)))


@pytest.mark.parametrize(
    ("modulus", "root"),
    [
        ("a^2 - 2", 2**0.5),
        ("a^2 + 1", 1j),
        ("a^3 + 2", -(2 ** (1 / 3))),
        ("a^4 + a^3 + a^2 + a + 1", cmath.exp(2j * cmath.pi / 5)),
        ("a^4 + 3*a^2 + 1", 1j * (5**0.5 - 1) / 2),
    ],
)
def test_the_default_root_is_the_largest_real_one_or_the_upper_one_furthest_right(modulus, root):
    assert complex(fj.NumberField(modulus).generator) == pytest.approx(root)


@pytest.mark.parametrize(
    "modulus", ["a^2 - a - 1", "a^3 - 5", "a^4 + 1", "a^4 + 3", "a^4 + 3*a^2 + 1", "a^3 - 4*a - 8"]
)
def test_every_root_of_a_modulus_has_its_own_field_text_and_sympy_value(modulus):
    roots = [complex(r) for r in sympy.Poly(fj.NumberField(modulus).modulus.coefficients[::-1], sympy.Dummy()).nroots()]
    fields = [fj.NumberField(modulus, root=root) for root in roots]
    assert len(set(fields)) == len(roots)
    for field, root in zip(fields, roots, strict=True):
        assert fj.parse_field(str(field)) == field
        assert complex(field.generator.to_sympy().evalf(8)) == pytest.approx(root)


def test_roots_that_nearly_coincide_stay_apart_in_text():
    modulus = "(a - 1)^2 - 2/10^60"
    field = fj.NumberField(modulus, root="1 - 1/10^30")
    assert fj.parse_field(str(field)) == field != fj.NumberField(modulus)
    assert float(field.generator - 1) == pytest.approx(-(2**0.5) * 1e-30, rel=1e-12, abs=0)


def test_a_value_is_accurate_in_spite_of_cancellation():
    tiny = (fj.NumberField("a^2 - 2").generator - 1) ** 300
    assert float(tiny) == pytest.approx((2**0.5 - 1) ** 300, rel=1e-12, abs=0)
    assert tiny.ball(1000).rel_accuracy_bits() >= 1000


def test_realness_is_exact():
    field = fj.NumberField("sqrt(2)", "I")
    assert field.from_sympy("sqrt(2)").is_real()
    assert not field.from_sympy("sqrt(2) + I/10^100").is_real()


def test_one_number_is_equal_and_hashes_alike_in_every_field_that_holds_it():
    roots = [fj.NumberField(*texts).from_sympy("sqrt(2)") for texts in (["a^2 - 2"], ["a^4 - 2"], ["I", "sqrt(2)"])]
    assert len(set(roots)) == 1
    assert roots[0] != fj.NumberField("a^2 - 2", root=-1).generator
    assert hash(roots[0] ** 2) == hash(2)


def test_an_element_of_an_unrelated_field_is_refused():
    with pytest.raises(fj.InputTypeError, match="not of QQ"):
        fj.Matrix([[fj.NumberField("a^2 - 3").generator]], fj.NumberField("a^2 - 2"))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["a^2 - 4"], "reducible"),
        (["(a - 1)^2"], "reducible"),
        (["a - a"], "degree"),
        (["a^2 - b"], "one variable"),
        (["pi"], "not a radical"),
        ([2.5], "text or a SymPy"),
        ([], "takes a polynomial"),
    ],
)
def test_a_bad_definition_is_refused(arguments, words):
    with pytest.raises(fj.FieldJordanError, match=words):
        fj.NumberField(*arguments)


def test_a_root_that_picks_none_is_refused():
    with pytest.raises(fj.InputError, match="single out"):
        fj.NumberField("a^2 - 2", root=0.1)


@given(st.lists(st.fractions(-9, 9, max_denominator=5), min_size=3, max_size=3).filter(any))
def test_complex_values_respect_products_and_inverses(coefficients):
    field = fj.NumberField("a^3 - a - 1", root=-0.7 + 0.6j)
    e = field._from_coefficients(coefficients)
    assert complex(field.generator / e) == pytest.approx(complex(field.generator) / complex(e))


def test_fields_of_a_polynomial_or_of_names_do_not_load_sympy():
    code = (
        "import sys, fieldjordan as fj\n"
        "print(fj.rational_jordan_form([['a', 1], [2, '1/a']], fj.parse_field('QQ(a, a^3 - 2)')))\n"
        "print(fj.rational_jordan_form([['k', 1], [2, '1/w']]))\n"
        "assert not {'sympy', 'galois', 'numba'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True, capture_output=True)
