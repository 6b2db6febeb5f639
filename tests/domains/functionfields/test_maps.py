from fractions import Fraction
from random import Random

import pytest

import fieldjordan as fj
from fieldjordan.core.text.parser import parse_expression
from fieldjordan.io.writers.latex import node_latex

PAIRS = [
    ("QQ(k)", "QQ(b, k, w)"),
    ("QQ(k)", "QQ(I)(k)"),
    ("QQ(sqrt(2))(k)", "QQ(sqrt(2), sqrt(3))(k, w)"),
    ("QQ(a, a^2 - 2)(k)", "QQ(2^(1/4))(k)"),
    ("QQ(k, sqrt(k))", "QQ(k, k^(1/6))"),
    ("QQ(k, sqrt(1/k))", "QQ(k, w, sqrt(1/k), sqrt(w))"),
    ("QQ(exp(2*k))", "QQ(k, exp(k))"),
    ("QQ(exp(k + w))", "QQ(exp(k), exp(w))"),
    ("QQ(cos(2*k), sin(2*k))", "QQ(cos(k), sin(k))"),
    ("QQ(atan(k))", "QQ(k, atan(k), gamma(k))"),
    ("GF(2)(t)", "GF(8)(s, t)"),
    ("GF(4)(t)", "GF(16)(t)"),
    ("GF(9)(s, t)", "GF(81)(s, t)"),
    ("GF(16)(t)", "GF(256, a^8 + a^4 + a^3 + a + 1)(t)"),
    ("GF(4)", "GF(16)(t)"),
    ("QQ(sqrt(2))", "QQ(sqrt(2), I)(k)"),
    ("QQ", "QQ(k, sqrt(k))"),
    ("QQ(k)", "closure(QQ(k, w))"),
]


def sample(field, rng):
    generators = [*field.generators.values(), field.element(1)]

    def entry():
        x, y, z = (rng.choice(generators) for _ in range(3))
        return (x * y - Fraction(3) * z) / (x**3 + rng.choice(generators) + 1 or x) * Fraction(-5)

    return fj.Matrix([[entry(), entry()], [entry(), entry()]], field)


@pytest.mark.parametrize(("small", "large"), PAIRS)
def test_the_map_up_is_a_homomorphism_and_the_map_down_undoes_it(small, large):
    small, large, rng = fj.parse_field(small), fj.parse_field(large), Random(1)
    a, b = sample(small, rng), sample(small, rng)
    assert (a @ b + a).over(large) == a.over(large) @ b.over(large) + a.over(large)
    assert fj.Matrix.identity(small, 2).over(large) == fj.Matrix.identity(large, 2)
    assert a.over(large).field == large and a.over(large).over(small) == a


@pytest.mark.parametrize(
    ("entry", "source", "target"),
    [
        ("w", "QQ(k, w)", "QQ(k)"),
        ("k", "QQ(k)", "QQ"),
        ("I*k", "QQ(I)(k)", "QQ(k)"),
        ("sqrt(k)", "QQ(k, sqrt(k))", "QQ(k)"),
        ("exp(k)", "QQ(exp(k))", "QQ(exp(2*k))"),
        ("cos(k)", "QQ(cos(k), sin(k))", "QQ(cos(2*k), sin(2*k))"),
        ("a*t", "GF(16)(t)", "GF(4)(t)"),
        ("a*t", "GF(4)(t)", "GF(8)(t)"),
        ("t", "GF(2)(t)", "QQ(t)"),
        ("t/3", "QQ(t)", "GF(3)(t)"),
    ],
)
def test_an_entry_outside_the_target_is_refused(entry, source, target):
    with pytest.raises(fj.FieldJordanError):
        fj.Matrix([[entry]], fj.parse_field(source)).over(fj.parse_field(target))


def test_rational_functions_reduce_modulo_a_prime():
    field = fj.parse_field("GF(2)(t)")
    assert fj.Matrix([["t/(2*t + 1)", "t/3"]]).over(field) == fj.Matrix([["t", "t"]], field)


def test_factor_maps_another_fields_polynomial_or_refuses_it():
    field = fj.parse_field("GF(16)(t)")
    factors = field.factor(fj.Poly(["a*t^2", "t", 1], fj.parse_field("GF(4)(t)")))
    assert [(q.degree, q.field) for q, _ in factors] == [(1, field)] * 2
    with pytest.raises(fj.InputTypeError, match="no natural map"):
        fj.FunctionField("t").factor(fj.Poly([1, 6, 1], fj.GF(7)))


@pytest.mark.parametrize("text", sorted({large for _, large in PAIRS if not large.startswith("closure")}))
def test_an_elements_tree_is_printed_as_its_text_is(text):
    field = fj.parse_field(text)
    for e in [field.element(0), *(e for seed in range(3) for row in sample(field, Random(seed)) for e in row)]:
        assert field.from_sympy(field._expression_tree(e)) == e
        assert node_latex(field._expression_tree(e)) == node_latex(parse_expression(str(e)))
