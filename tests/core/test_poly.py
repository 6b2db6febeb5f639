"""Polynomials as users meet them, and the elements of finite fields."""

from math import prod
from random import Random

import numpy as np
import pytest
import sympy

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, Poly
from tests.support import FIELD_NAMES, Four, draw, field_named


def sample(field, degree, rng):
    return Poly([*(draw(field, rng) for _ in range(degree)), 1], field)


@pytest.mark.parametrize("name", [*FIELD_NAMES, "QQ(k)"])
def test_factors_roots_and_gcds_are_what_they_claim(name):
    field, rng = field_named(name), Random(name)
    linear, g, h = (sample(field, degree, rng) for degree in (1, 2, 3))
    f = linear**2 * g
    factors = f.factor()
    assert prod(q**e for q, e in factors) == f and all(q.is_irreducible() for q, _ in factors)
    assert list(f.roots()) == [(field.neg(q.coefficients[0]), e) for q, e in factors if q.degree == 1]
    assert not f.is_irreducible() and not (f**0).is_irreducible()
    for a, b in ((f, linear * h), (g, h), (-f, f * 0), (f * 0, -g), (f * 0, f * 0), (f, f), (f**0, g), (g, f**0)):
        d, u, v = a.xgcd(b)
        assert u * a + v * b == d == a.gcd(b)
    for q, _ in factors:
        if h % q:
            assert pow(h, -2, q) * h**2 % q == q**0
    a = Matrix.companion(f)
    assert f(a) == Matrix.zeros(field, 4, 4) and g(h)(a) == g(h(a))


@pytest.mark.parametrize("name", [*FIELD_NAMES[:-2], "QQ(k)", "QQ(x)", "QQ(sqrt(2))", "GF(4)(t)"])
def test_a_polynomial_comes_back_from_its_text_and_from_sympy(name):
    field = field_named(name)
    f = sample(field, 3, Random(name)) * Poly([*field.generators.values(), 1], field)
    assert Poly(str(f), field) == f
    assert Poly(f.to_sympy(), field) == f


def test_text_may_be_sparse_factored_or_in_another_name():
    assert Poly("x^19937 + x^881 + 1", GF(2)).degree == 19937
    assert Poly("-(t - 1)*(t + 1)/2 - 3*t^2*t", QQ) == Poly(["1/2", 0, "-1/2", -3])
    assert Poly("3", GF(4)) == Poly([3], GF(4)) and Poly("a", GF(4)).degree == 0
    assert str(Poly("x^2 - k*x + sqrt(2)").field) == "QQ(sqrt(2))(k)"
    assert Poly(sympy.Poly("y**2 - 2")) == Poly([-2, 0, 1])
    f = Poly("x^2 + a", GF(2, 2))
    assert Poly(f.to_galois()) == f


def test_polynomials_mix_with_elements_and_with_larger_fields():
    a = GF(9).generator
    assert (Poly("x + 1", GF(3)) * a / a).coefficients == (1, 1)
    value = fj.jordan_form([[1, 1], [1, 0]]).eigenvalues[0][0]
    assert Poly("x^2 - x - 1")(value) == 0


def test_an_int_that_is_an_element_is_that_element():
    m = Matrix([[2]], Four())
    f = fj.charpoly(m)
    assert m * m[0, 0] == m @ m and m / 2 == m**0 and f(2) == 0 and (f * 3).coefficients == (1, 3)
    assert m * 5 == m and m * -1 == m
    assert fj.jordan_chevalley([[2, 1, 0], [0, 2, 1], [0, 0, 2]], Four())[0] == Matrix.identity(Four(), 3) * 2


@pytest.mark.parametrize("q", [2, 4, 5, 9])
def test_the_order_of_a_polynomial_is_that_of_x(q):
    rng = Random(q)
    for _ in range(10):
        f = sample(GF(q), 3, rng)
        if f(0):
            x = Poly("x", f.field)
            assert fj.order(f) == next(r for r in range(1, 1000) if pow(x, r, f) == x**0)
    assert fj.order(Poly("x^4 + 1")) == 8 and fj.order(Poly("x - 2")) is None


@pytest.mark.parametrize("q", [2, 7, 8, 9, 64])
def test_finite_elements_agree_with_their_field(q):
    field = GF(q)
    elements = list(field.elements())
    assert list(map(int, elements)) == list(range(q))
    for e, other in zip(elements, reversed(elements), strict=True):
        assert e.minpoly().is_irreducible() and e.minpoly()(e) == 0 and field.element(str(e)) == e
        assert sum(c * field.generator**i for i, c in enumerate(e.coefficients)) == e
        assert e - other * e == field.add(e, field.neg(field.mul(other, e))) and e + other == field.add(e, other)
        assert e ** (q + 2) == e * e * e and (not e or e**-1 == field.inv(e))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: Poly("1/x + 1"), "division by x"),
        (lambda: Poly("sqrt(x)"), "not a polynomial in x"),
        (lambda: Poly("u + v", QQ), "Call the variable x"),
        (lambda: Poly("x + b", GF(9)), "'b' is not an element"),
        (lambda: Poly("x^99999999", QQ), "degree"),
        (lambda: Poly(Poly("x + a", GF(4)), GF(16)), r"use \.over"),
        (lambda: Poly([], QQ).factor(), "zero polynomial"),
        (lambda: Poly([], GF(3)).roots(), "zero polynomial"),
        (lambda: pow(Poly("x"), -1, Poly("x^2")), "x divides both"),
        (lambda: Poly("x") ** -1, "exponent"),
        (lambda: Poly("x") / 0, "division by zero"),
        (lambda: Poly("x") + Poly("x", GF(2)), "different fields"),
        (lambda: Poly("x")(Matrix([[1]], GF(2))), "different fields"),
        (lambda: Poly("x")(Matrix([[1, 2]])), "square"),
        (lambda: Poly("x").to_galois(), "over GF"),
        (lambda: fj.order(Poly("x^2 + x", GF(2))), "no order"),
    ],
)
def test_bad_input_names_its_cause(call, words):
    with pytest.raises(fj.FieldJordanError, match=words):
        call()


@pytest.mark.parametrize("name", [*FIELD_NAMES, "QQ(k)"])
def test_a_constant_polynomial_equals_its_value(name):
    field = field_named(name)
    f = Poly("x^2 + 1", field)
    assert f * f % f == 0 and f // f == 1 and f != 0 and f != 1 and f // f != 0 and f != "x^2 + 1"


def test_a_constant_polynomial_hashes_as_its_value():
    half, a = QQ.element(1) / 2, GF(4).generator
    assert {Poly("0"), Poly("1/2"), Poly("a", GF(4))} == {0, half, a}
    assert Poly("1", GF(2)) != half and Poly("1") != GF(3).element(1)


def test_a_sympy_polynomial_keeps_its_variable_and_modulus():
    x, y = sympy.symbols("x y")
    assert Poly(sympy.Poly(y**2 + x, y)).coefficients == tuple(Matrix([["x", 0, 1]])[0])
    assert Poly(sympy.Matrix([[x, 1], [y, 2]]).charpoly()) == fj.charpoly([[x, 1], [y, 2]])
    assert Poly(sympy.Poly(x**2 + 4, modulus=5)) == Poly("x^2 - 1", GF(5))
    assert Poly(sympy.Poly(x**2 + 1, modulus=2), GF(4)) == Poly("x^2 + 1", GF(4))
    assert Poly(sympy.Poly(x**2 + sympy.sqrt(2) * x + sympy.sin(y), x)).degree == 2
    for modulus, field in ((2, QQ), (2, GF(3)), (4, None), (6, None)):
        with pytest.raises(fj.FieldJordanError):
            Poly(sympy.Poly(x + 1, modulus=modulus), field)


def test_a_numpy_polynomial_is_read_as_numpy_means_it():
    assert Poly(np.poly1d([3, 2, 1])) == Poly(np.polynomial.Polynomial([1, 2, 3])) == Poly(np.array([1, 2, 3]))
    for series in (np.polynomial.Chebyshev([0, 0, 1]), np.polynomial.Polynomial([-1, 0, 8], domain=[-2, 2])):
        with pytest.raises(fj.InputTypeError, match="convert"):
            Poly(series)
        assert Poly(series.convert(kind=np.polynomial.Polynomial)) == Poly("2*x^2 - 1")


def test_a_value_may_enlarge_the_field_but_a_name_is_no_operand():
    f = Poly("x^2 - 2")
    assert f(sympy.sqrt(2)) == 0 and f(1j) == -3 and str(f("k")) == "k^2 - 2"
    with pytest.raises(fj.InputTypeError):
        f * sympy.Symbol("x")
