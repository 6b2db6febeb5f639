"""Elements of a closure: arithmetic, text, values and SymPy."""

import pickle
from random import Random

import pytest
import sympy
from hypothesis import given, strategies as st

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, Poly, closure
from tests.support import draw, irreducible


def read(text, base=QQ):
    return Matrix([[text]], closure(base))[0, 0]


@pytest.mark.parametrize("name", ["QQ", "GF(2)", "GF(9)", "QQ(a, a^2 + 1)", "QQ(sqrt(2))", "QQ(k)", "GF(2)(t)"])
@pytest.mark.parametrize("degree", [2, 3, 6])
def test_an_element_reads_back_from_its_text_and_its_pickle(name, degree):
    base, rng = fj.parse_field(name), Random(degree)
    field = closure(base)
    assert fj.parse_field(str(field)) == field
    for root in field.roots(irreducible(base, degree, rng))[-2:]:
        e = sum((root**k * field.element(draw(base, rng)) for k in range(degree)), field.element(0))
        assert read(str(e), base) == e == pickle.loads(pickle.dumps(e))


@pytest.mark.parametrize("name", ["QQ", "GF(9)", "QQ(k)"])
def test_a_closure_keeps_the_laws_of_a_field(name):
    fj.check_field(closure(fj.parse_field(name)))


def test_a_long_element_writes_its_root_once():
    root = read("root(x^20 - 12345*x - 1, 3)")
    assert str(1 / (root + 1)).count("root") == 1
    assert read(str(1 / (root + 1))) * (root + 1) == 1


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("root(x^2 - 8, 2)", "2*sqrt(2)"),
        ("sqrt(2)*sqrt(3)", "sqrt(6)"),
        ("I*sqrt(3)", "sqrt(-3)"),
        ("sqrt(3 + 2*sqrt(2))", "1 + sqrt(2)"),
        ("root(x^3 - 2, 1)^2", "root(x^3 - 4, 1)"),
        ("root(x^3 - 2, 2)^2", "root(x^3 - 4, 3)"),
        ("2^(1/3)", "root(x^3 - 2, 1)"),
        ("root(x^4 - 10*x^2 + 1, 4)", "sqrt(2) + sqrt(3)"),
        ("root(x^3 - x - 1, 1) + root(x^3 - x - 1, 2) + root(x^3 - x - 1, 3)", "0"),
    ],
)
def test_one_number_in_two_roots_is_equal_and_hashes_alike(text, same):
    assert read(text) == read(same) and hash(read(text)) == hash(read(same))


def test_conjugates_differ():
    assert len(set(closure(QQ).roots(Poly([-1, -1, 0, 0, 0, 1], QQ)))) == 5
    assert read("root(x^3 - 2, 2)^2") != read("root(x^3 - 4, 2)")


def test_over_a_finite_field_each_root_is_the_frobenius_image_of_the_last():
    first, second, third = closure(GF(5)).roots(Poly([1, 1, 0, 1], GF(5)))
    assert (first**5, second**5, third**5) == (second, third, first)
    assert first * second * third == -1 and first != second


def test_roots_whose_relation_nothing_fixes_are_refused():
    with pytest.raises(fj.InputError, match="over_splitting_field"):
        read("root(x^2 + 1, 1) + root(x^2 + x + 2, 1)", GF(3))
    with pytest.raises(fj.LimitError, match="degree"):
        read("root(x^20 - 2, 1) + root(x^20 - 3, 1)")


@pytest.mark.parametrize(
    ("text", "words"),
    [("root(x^2 - 1, 1)", "not irreducible"), ("root(x^3 - 2, 4)", "from 1 to 3"), ("k", "not an element")],
)
def test_bad_text_names_its_fault(text, words):
    with pytest.raises(fj.InputError, match=words):
        read(text)


def test_real_roots_come_first_and_ascend():
    values = [complex(root) for root in closure(QQ).roots(Poly([1, -4, 0, 0, 0, 1], QQ))]
    assert [z.imag for z in values[:3]] == [0, 0, 0] and values[0].real < values[1].real < values[2].real
    assert values[3] == values[4].conjugate() and values[3].imag < 0


def test_a_value_is_accurate_where_its_terms_cancel():
    assert float((read("sqrt(2)") - 1) ** 200) == pytest.approx(
        float(sympy.N((sympy.sqrt(2) - 1) ** 200, 30)), 1e-15, 0
    )


def assert_sympy_has_the_same_roots(q):
    step = sympy.Rational(1, 1000)
    for root in closure(q.field).roots(q):
        written = root.to_sympy()
        near = written.xreplace({r: r.eval_rational(step, step) for r in written.atoms(sympy.CRootOf)})
        assert complex(near) == pytest.approx(complex(root), abs=0.01)


@pytest.mark.parametrize(
    "coefficients",
    [
        [3, 1, 0, 0, 1],
        [3, -1, 4, 0, 3, 1, 1],
        [7, 5, -6, 1, 0, 2, 1],
        [1, 0, 6, 0, 5, 0, 1],  # Every root lies on a line of SymPy's bisection.
        [48, 8, 0, 0, 1],  # SymPy scales the variable.
        [2, 0, 0, 0, 0, 1],
        [1, 1, 1, 1, 1, 1, 1],
        [3, 0, 1, 0, 1],
        [-1, 0, 1, 0, 1],
        [-3, 3, -3, 1],
    ],
)
def test_to_sympy_names_the_same_root(coefficients):
    assert_sympy_has_the_same_roots(Poly(coefficients, QQ))


def test_a_root_over_a_number_field_is_a_crootof_of_its_norm():
    field = fj.NumberField("sqrt(2)")
    q = Poly(["sqrt(2)", 1, 0, 1], field)
    assert closure(field).roots(q)[0].to_sympy().has(sympy.CRootOf)
    assert_sympy_has_the_same_roots(q)


def test_a_root_with_parameters_evaluates_and_differentiates():
    k, field = sympy.Symbol("k"), fj.FunctionField("k")
    roots = [root.to_sympy() for root in closure(field).roots(Poly(["k", 1, 0, 1], field))]
    assert all(root.free_symbols == {k} for root in roots)
    values = [complex(root.subs(k, 2).evalf(30)) for root in roots]
    assert values == pytest.approx([-1, (1 - 7**0.5 * 1j) / 2, (1 + 7**0.5 * 1j) / 2])
    assert complex(roots[0].diff(k).subs(k, 2).evalf()) == pytest.approx(-1 / 4)


@given(st.lists(st.integers(-5, 5), min_size=5, max_size=5))
def test_arithmetic_in_two_roots_agrees_with_complex_numbers(c):
    r, s = read("root(x^3 - x - 1, 2)"), read("sqrt(-5)")
    a, b = c[0] + c[1] * r + c[2] * r * r, c[3] + c[4] * s
    assert complex(a + b) == pytest.approx(complex(a) + complex(b))
    assert complex(a * b) == pytest.approx(complex(a) * complex(b))
