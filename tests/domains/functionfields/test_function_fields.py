import math
import pickle
from functools import reduce
from operator import mul

import pytest
import sympy

import fieldjordan as fj
from tests.support import planted, prove

FIELDS = [
    "QQ(k, w)",
    "GF(2)(t)",
    "GF(4)(t)",
    "GF(2^61 - 1)(t)",
    "GF(2^89 - 1)(s, t)",
    "QQ(I)(k)",
    "QQ(a, a^3 - 2)(k: positive)",
    "QQ(cos(k), sin(k))",
    "QQ(k, sqrt(1/k))",
]


@pytest.mark.parametrize("text", FIELDS)
def test_a_function_field_obeys_the_laws_and_its_kernels_agree_with_the_defaults(text):
    fj.check_field(fj.parse_field(text))


@pytest.mark.parametrize("text", FIELDS)
def test_a_field_and_its_elements_come_back_from_text_pickles_and_sympy(text):
    field = fj.parse_field(text)
    assert fj.parse_field(str(field)) == field == pickle.loads(pickle.dumps(field))
    generators = list(field.generators.values())
    first, last = generators[0], generators[-1]
    a = fj.Matrix([[(first - 7) ** 3 / (last**2 + first + 1), -last * (10**4400 + 1) / 3**9101, 1 / last**2, 0]], field)
    assert fj.Matrix([list(map(str, a[0]))], field) == a == pickle.loads(pickle.dumps(a))
    assert fj.Matrix(a.to_sympy(), field) == a


def test_the_order_and_the_nesting_of_parameters_do_not_matter():
    assert fj.FunctionField("w", "k") == fj.FunctionField("k", base=fj.FunctionField("w")) == fj.parse_field("QQ(k,w)")


def test_an_element_is_equal_and_hashes_alike_in_a_larger_field():
    assert len({fj.parse_field(text).from_sympy("k/(k + 1)") for text in ("QQ(k)", "QQ(b, k)", "QQ(I)(k)")}) == 1
    assert hash(fj.FunctionField("k").element(3)) == hash(3)


def test_matrices_with_different_parameters_mix_but_not_across_characteristics():
    assert fj.Matrix([["k"]]) + fj.Matrix([["I*w"]]) == fj.Matrix([["k + I*w"]])
    with pytest.raises(fj.InputTypeError, match="different fields"):
        fj.Matrix([["t"]]) + fj.Matrix([["t"]], fj.parse_field("GF(2)(t)"))


def test_a_quotient_prints_in_lowest_terms_over_the_base():
    assert str(fj.parse_field("GF(256)(t)").from_sympy("(t + a)/(t^2 + a^2)")) == "1/(t + a)"
    assert str(fj.FunctionField("k").from_sympy("(k/2)/(k/3 + 1/5)")) == "15*k/(10*k + 6)"


def test_the_users_symbols_come_back_even_with_odd_names():
    t = sympy.Symbol("t", real=True)
    f = sympy.Function("f")(t)
    entries = [t, sympy.Symbol(r"\alpha"), sympy.Symbol("I"), sympy.Dummy(), sympy.IndexedBase("X")[1], f, f.diff(t)]
    a = fj.Matrix([entries])
    assert list(a.to_sympy()) == entries
    assert fj.Matrix([list(map(str, a[0]))], fj.parse_field(str(a.field))) == a


def test_a_symbols_assumptions_survive_the_fields_text():
    n, k = sympy.Symbol("n", integer=True, positive=True), sympy.Symbol("k", real=True)
    field = fj.Matrix([[n, sympy.exp(k), "n + 1"]]).field
    assert str(field) == "QQ(k: real, n: integer positive, exp(k))"
    assert fj.parse_field(str(field)).from_sympy("n*exp(k)").to_sympy() == n * sympy.exp(k)


def test_a_constant_has_a_numerical_value_and_a_symbol_has_none():
    assert fj.Matrix([["pi/2"]]).to_numpy()[0, 0] == pytest.approx(math.pi / 2)
    with pytest.raises(fj.FieldJordanError):
        fj.Matrix([["k"]]).to_numpy()


@pytest.mark.parametrize(
    ("field", "factors"),
    [
        ("QQ(k, w)", [["-k", 1], ["1/w", 1], ["k", "w", 1]]),
        ("QQ(I)(k, w)", [["k + I*w", 1], ["k - I*w", 1], ["I*k", 0, 1], ["-I*k", 0, 1]]),
        ("QQ(a, a^3 - 2)(k)", [["-a/k", 1], ["a^2/k^2", "a/k", 1]]),
        ("QQ(sqrt(2))(k, w)", [["(k - w)^2", 0, "-2*(k + w)", 0, 1]]),
        ("QQ(k, w, sqrt(k))", [["k - w", "2*sqrt(k)", 1], ["k - w", "-2*sqrt(k)", 1]]),
        ("QQ(k, w, z, sqrt(z))", [["(k - w)^2", 0, "-2*(k + w)", 0, 1]]),
        ("QQ(I)(cos(k), sin(k))", [["cos(k) + I*sin(k)", 1], ["cos(k) - I*sin(k)", 1]]),
        ("QQ(k, w, sqrt(k), sqrt(w + sqrt(k)))", [["1 + sqrt(k)*sqrt(w + sqrt(k))", 1], ["w*sqrt(k)", 1]]),
        ("QQ(k, w, sqrt(k), sqrt(w))", [["sqrt(k)*sqrt(w)/(k + 1)", 1], ["-sqrt(k)*sqrt(w)/(k + 1)", 1]]),
        ("QQ(cos(pi/7))(cos(k), sin(k), sqrt(2 + cos(pi/7)*sin(k)))", [["sqrt(2 + cos(pi/7)*sin(k))", 1]] * 3),
        ("QQ(k, k^(1/3))", [["-k^(1/3)", 1], ["k^(2/3)", "k^(1/3)", 1]]),
        ("GF(2)(t)", [["t", 0, 1], ["t", 1], ["t", 1, 1]]),
        ("GF(4)(t)", [["a*t", 0, 1], ["a^2*t", 0, 1], ["a*t", 1], ["a*t", 1]]),
        ("GF(4)(t)", [["a*(t^4 + t)", 1], ["a^2*(t^4 + t)", 1]]),
        ("GF(9)(s, t)", [["a*s + t", 0, 0, 1], ["a^3*s + t", 0, 0, 1]]),
        ("GF(2^61 - 1)(t)", [["-t", 1], ["-2*t", 1], ["-3/t", 0, 1], ["-5/t", 0, 1]]),
        ("GF(2^89 - 1)(s, t)", [["-t*s", 1], ["-2*t*s", 1], ["-2*t*s", 1], ["t", "s", 0, 1]]),
    ],
)
def test_a_product_of_known_irreducibles_factors_into_them(field, factors):
    field = fj.parse_field(field)
    factors = [fj.Poly(coefficients, field) for coefficients in factors]
    assert dict(field.factor(reduce(mul, factors))) == {q: factors.count(q) for q in factors}


def test_a_symbolic_circulant_splits_over_the_roots_of_unity():
    names = ["p", "q", "r", "s", "t"]
    field = fj.FunctionField(*names, base=fj.NumberField("a^4 + a^3 + a^2 + a + 1"))
    form = fj.jordan_form([names[-i:] + names[:-i] for i in range(5)], field, extend=False)
    assert field.from_sympy("p + a*q + a^2*r + a^3*s + a^4*t") in [form.J[i, i] for i in range(5)]


@pytest.mark.parametrize("method", ["comatrix", "krylov"])
@pytest.mark.parametrize("field", ["QQ(t)", "GF(2)(t)", "GF(9)(t)", "QQ(I)(t, sqrt(t + 1))"])
def test_planted_blocks_are_found(field, method):
    field = fj.parse_field(field)
    linear, quadratic = fj.Poly(["1/t", 1], field), fj.Poly(["t^3", "t", 1], field)
    blocks = ((linear, 2), (linear, 1), (quadratic, 2))
    a = planted(blocks, field)
    form = fj.rational_jordan_form(a, method=method)
    assert form.blocks == blocks
    prove(form)
    assert [q for q, _ in fj.frobenius_form(a).blocks] == [linear, linear**2 * quadratic**2]


def test_an_inseparable_factor_has_the_pseudo_rational_and_frobenius_forms_only():
    field = fj.parse_field("GF(3)(t)")
    q = fj.Poly(["-t", 0, 0, 1], field)
    a = planted([(q**2, 1)], field)
    assert fj.pseudo_rational_form(a).blocks == ((q, 2),)
    assert fj.frobenius_form(a).blocks == ((q**2, 1),)
    with pytest.raises(fj.InputError, match="inseparable"):
        fj.rational_jordan_form(a)


def test_a_rank_is_right_where_the_entries_vanish_at_every_point_of_the_prime_field():
    assert fj.Matrix([["t^2 + t", 0], [0, "1/(t^1024 + t)"]], fj.parse_field("GF(2)(t)")).rank() == 2


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fj.FunctionField(), "at least one"),
        (lambda: fj.FunctionField("k", "k"), "twice"),
        (lambda: fj.FunctionField("a", base=fj.GF(4)), "already names"),
        (lambda: fj.FunctionField("k", base=fj.closure(fj.QQ)), "base"),
        (lambda: fj.FunctionField("sqrt(t)", base=fj.GF(3)), "must be a name"),
        (lambda: fj.FunctionField("k: positive negative"), "contradict"),
        (lambda: fj.Matrix([["w"]], fj.FunctionField("k")), "not an element"),
        (lambda: fj.Matrix([["exp(k/2)"]], fj.FunctionField("exp(k)")), "not an element"),
        (lambda: fj.Matrix([["t", 3]], fj.parse_field("GF(4)(t)")), "ambiguous"),
        (lambda: fj.Matrix([["1/(k - k)"]]), "division by zero"),
        (lambda: fj.Matrix([["(k + w + 1)^100000"]]), "too large"),
        (lambda: fj.Matrix([[sympy.Symbol("k"), sympy.Symbol("k", real=True)]]), "two different symbols"),
        (lambda: fj.Matrix([[sympy.Symbol("A", commutative=False)]]), "commute"),
    ],
)
def test_bad_input_is_refused(call, words):
    with pytest.raises(fj.FieldJordanError, match=words):
        call()


@pytest.mark.parametrize("text", ["floor(k)", "sign(k): real", "max(k, w)", "cos(ceil(k))", "Heaviside(t)"])
def test_a_function_with_a_meaning_is_not_taken_for_an_undefined_one(text):
    with pytest.raises(fj.InputError, match="cannot hold the function"):
        fj.FunctionField(text)


def test_an_undefined_function_may_have_any_name_and_is_stored():
    namesake = fj.FunctionField(sympy.Function("floor")(sympy.Symbol("k")))
    for field in (namesake, fj.FunctionField("beta(t)", "flow(t)", "abs(k)")):
        assert fj.parse_field(str(field)) == field == pickle.loads(pickle.dumps(field))
