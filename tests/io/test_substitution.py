from fractions import Fraction

import pytest
import sympy

import fieldjordan as fj
from fieldjordan import Matrix

k, w = sympy.symbols("k w")
p, f, x = sympy.Symbol("p", positive=True), sympy.Function("f"), sympy.IndexedBase("x")


@pytest.mark.parametrize(
    ("entries", "values", "wanted", "field"),
    [
        (["k", "1/(k - w)"], {"k": 3, "w": "1/2"}, [3, "2/5"], "QQ"),
        (["k", "k/w"], {"k": "w", "w": "k"}, ["w", "w/k"], "QQ(k, w)"),
        (["k*w"], {k: 0.25}, ["w/4"], "QQ(w)"),
        (["k^2"], {"k": 1j}, [-1], "QQ(I)"),
        (["k*sqrt(2)"], {"k": "sqrt(3)*z"}, ["sqrt(6)*z"], "QQ(sqrt(2), sqrt(3))(z)"),
        (["cos(k)", "sin(2*k)"], {"k": "pi/3"}, ["1/2", "sqrt(3)/2"], "QQ(sqrt(3))"),
        (["cos(k)", "k"], {"k": "2*w"}, ["cos(2*w)", "2*w"], "QQ(w, cos(2*w))"),
        (["exp(k)", "cos(k*w)"], {"k": 0}, [1, 1], "QQ"),
        (["sqrt(k)", "k"], {"k": -4}, ["2*I", -4], "QQ(I)"),
        (["sqrt(k/w)"], {"k": Fraction(9, 4), "w": 1}, ["3/2"], "QQ"),
        (["1/(1 + sqrt(k))"], {"k": 1}, ["1/2"], "QQ"),
        (["1/(1 + sin(k))"], {"k": "pi/2"}, ["1/2"], "QQ"),
        (["(k + I*w)/(k - I*w)"], {"k": "-I", "w": 1}, [0], "QQ(I)"),
        (["(k^(1/3) + 1)/(k^(1/3) + 2)^2"], {"k": -8}, ["((-8)^(1/3) + 1)/((-8)^(1/3) + 2)^2"], None),
        ([p * k], {p: "p + 1"}, [(p + 1) * k], "QQ(k, p: positive)"),
        ([x[k + 1], x[0]], {k: 1, x[0]: 7}, [x[2], 7], "QQ(x_2: special)"),
        ([f(k), f(k).diff(k)], {k: 0}, [f(0), f(k).diff(k).subs(k, 0)], None),
        ([sympy.Integral(f(w), (w, 0, k))], {k: 1}, [sympy.Integral(f(w), (w, 0, 1))], None),
    ],
    ids=str,
)
def test_values_go_in_at_once_and_leave_the_field_of_the_rest(entries, values, wanted, field):
    result = Matrix([entries]).subs(values)
    assert result == Matrix([wanted]) and field in (None, str(result.field))


@pytest.mark.parametrize(
    ("field", "values"),
    [("QQ(s, t)", {"s": "t^2", "t": 5}), ("GF(4)(s, t)", {"t": "a"}), ("GF(7)(s, t)", {"s": 2, "t": 3})],
)
def test_substitution_is_a_homomorphism(field, values):
    a = Matrix([["s", "1/(s + t)"], ["t^2/s", 1]], fj.parse_field(field))
    assert (a @ a + a).subs(**values) == a.subs(**values) @ a.subs(**values) + a.subs(**values)


def test_over_a_finite_field_a_value_is_read_as_an_entry_is():
    four = fj.GF(4)
    a = Matrix([["1/(t + a)", "s"]], fj.FunctionField("s", "t", base=four))
    for value in (3, "a^2", four.element(3)):
        assert a.subs(t=value, s=1) == Matrix([[1, 1]], four) and a.subs(t=value).field == fj.FunctionField(
            "s", base=four
        )


def test_a_value_may_be_an_eigenvalue_or_an_entry():
    a, golden = Matrix([["k^2 - k", "w"]]), fj.jordan_form([[1, 1], [1, 0]]).J[1, 1]
    assert a.subs(k=golden) == Matrix([[1, "w"]]) and str(a.subs(k=a[0, 1] + 1).field) == "QQ(w)"


def test_roots_that_are_no_radicals_are_not_followed():
    with pytest.raises(fj.InputError, match="Substitute in A"):
        fj.jordan_form([[0, 0, "k"], [1, 0, 1], [0, 1, 0]]).P.subs(k=1)


def test_a_form_with_square_roots_specializes():
    form = fj.jordan_form([[0, "k"], [1, 0]])
    assert form.J.subs(k=4) == Matrix([[-2, 0], [0, 2]])
    assert form.A.subs(k=3) @ form.P.subs(k=3) == form.P.subs(k=3) @ form.J.subs(k=3)


@pytest.mark.parametrize(
    ("entries", "values", "words"),
    [
        (["k", "w"], {"z": 1}, "'z' is not a parameter.*are k, w"),
        (["pi*k"], {"pi": 3}, "'pi' is not a parameter"),
        ([1], {"k": 1}, "It has none"),
        ([1, "1/(k - w)"], {"k": 1, "w": 1}, "row 1, column 2: the denominator of .* vanishes"),
        (["k/w"], {"k": 0, "w": 0}, "denominator"),
        (["1/(1 - sqrt(k))"], {"k": 1}, "denominator"),
        (["k", "tan(k)"], {"k": "pi/2"}, "column 2: the denominator"),
        (["k", "log(k)"], {"k": 0}, r"column 2: log\(k\) has no finite value"),
        (["2^k"], {"k": 10**12}, "at most"),
        ([p], {p: -1}, "declared positive"),
        (["k"], {"k": "1 +"}, "the value of k"),
        (["k"], {"k": 1 / 3}, "the value of k.*Give it as a fraction"),
        (["k"], {"k": [1]}, "the value of k"),
        (["k"], {"k": 1, k: 2}, "two values"),
        (["k"], {1: 2}, "named by text"),
        (["k"], [("k", 2)], "mapping"),
        ([sympy.Integral(f(k), k)], {k: 1}, "no limits"),
    ],
    ids=str,
)
def test_bad_input_is_refused(entries, values, words):
    with pytest.raises(fj.FieldJordanError, match=words):
        Matrix([entries]).subs(values)
