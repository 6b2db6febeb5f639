import pickle

import pytest
import sympy
from sympy import Abs, Derivative, I, Integral, Rational, atan, cos, cosh, exp, log, pi, sin, sinh, sqrt, tan

import fieldjordan as fj

k, w = sympy.symbols("k w")
p, n = sympy.Symbol("p", positive=True), sympy.Symbol("n", integer=True)
f, x = sympy.Function("f"), sympy.IndexedBase("x")


def exponents(first, second):
    return [e for _, e in fj.elementary_divisors([[first, 1], [0, second]])]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("sin(k)^2 + cos(k)^2", "1"),
        ("sin(2*k)", "2*sin(k)*cos(k)"),
        ("cos(k - w)", "cos(k)*cos(w) + sin(k)*sin(w)"),
        ("2*cos(k + pi/3)", "cos(k) - sqrt(3)*sin(k)"),
        ("tan(k/2)", "sin(k)/(1 + cos(k))"),
        ("exp(I*k)", "cos(k) + I*sin(k)"),
        ("cosh(k)^2 - sinh(k)^2", "1"),
        ("sin(1)^2", "1 - cos(1)^2"),
        ("sqrt(k)^2", "k"),
        ("sqrt(k)*k^(1/3)", "k^(5/6)"),
        ("sqrt(2*k + 2)", "sqrt(2)*sqrt(k + 1)"),
        ("sqrt(k^2 + w^2)^2", "k^2 + w^2"),
        ("sqrt(pi)^2", "pi"),
        ("exp(k)^2", "exp(2*k)"),
        ("exp(k + 1)", "exp(k)*exp(1)"),
        ("exp(k/(k + 1))*exp(1/(k + 1))", "exp(1)"),
        ("exp(sin(k)^2)*exp(cos(k)^2)", "exp(1)"),
        ("4^k", "(2^k)^2"),
        ("k^(w + 1/2)", "k^w*sqrt(k)"),
        ("log(4)", "2*log(2)"),
        ("log(3/2)", "log(6) - log(4)"),
        (log(2 * p**2), log(2) + 2 * log(p)),
        (sympy.Symbol("z", zero=True), 0),
        ("(sin(k + pi/7) + 1)^(1/3)", "(sin(k)*cos(pi/7) + cos(k)*sin(pi/7) + 1)^(1/3)"),
        ("k^0.123*k^0.2", "k^0.323"),
        ("log(2*k)", "log(2) + log(k)"),
        ("k + log(sqrt(3 + 2*sqrt(2)) - sqrt(2))", "k"),
        (Integral(k, (k, 0, 1)), Rational(1, 2)),
        ("sqrt(2 - 2*cos(1))", "2*sin(1/2)"),
        ("sqrt(2 - 2*cos(7))", "-2*sin(7/2)"),
        ("log(4) + sqrt(log(4))", "2*log(2) + sqrt(2*log(2))"),
        ("sqrt(1 + 4^k)^3", "(1 + (2^k)^2)*sqrt(1 + 4^k)"),
        ("sqrt(cos(2*k))", "sqrt(cos(k)^2 - sin(k)^2)"),
        ("gamma(k/(k + 1))", "gamma(1 - 1/(k + 1))"),
        ("cos(k)*cos(1.003*k)*2", "cos(2.003*k) + cos(0.003*k)"),
        ("exp(-0.0123*k)*exp(-1.7*k)", "exp(-1.7123*k)"),
        (sqrt(p**2 + 2 * p + 1), p + 1),
        (sqrt(1 - sympy.tanh(p) ** 2), 1 / cosh(p)),
        (f((k**2 - 1) / (k - 1)), f(k + 1)),
        (x[(n + 1) ** 2], x[n**2 + 2 * n + 1]),
        (Derivative(f(k, w), k, w), Derivative(f(k, w), w, k)),
        (Derivative(f(k) * sin(2 * k), k), f(k).diff(k) * sin(2 * k) + 2 * f(k) * cos(2 * k)),
        (Derivative(Integral(f(k), k), k), f(k)),
        (Derivative(f(k), w), 0),
        (f(k).diff(k).subs(k, 0), f(w).diff(w).subs(w, 0)),
        (Integral(f(k), (k, 0, 1)), Integral(f(w), (w, 0, 1))),
        (Integral(w * f(k) + k, (k, 0, 1)), w * Integral(f(k), (k, 0, 1)) + Rational(1, 2)),
        (Integral(f(k).diff(k), k), f(k)),
    ],
    ids=str,
)
def test_a_hidden_relation_is_seen(first, second):
    assert exponents(first, second) == [2]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (pi, exp(1)),
        (sin(k), cos(k)),
        (sin(k), k),
        (exp(k), exp(k**2)),
        (log(2), log(3)),
        (log(k), k),
        (sympy.conjugate(k), k),
        (sympy.re(k), sympy.im(k)),
        (atan(k), k),
        (Abs(k), w),
        (sqrt(k), sqrt(-k)),
        (f(k), f(w)),
        (x[k + 1], x[k - 1]),
        (x[k + 1, w], x[k, w + 1]),
        (Integral(f(k, w), k), f(k, w)),
        (Integral(f(k, w), k), Integral(f(k, w), w)),
        (Integral(f(k), (k, 0, 1)), Integral(k * f(k), (k, 0, 1))),
        (Integral(f(k) * exp(-w * k), (k, 0, sympy.oo)), Integral(f(k), (k, 0, sympy.oo))),
        (Integral(exp(-(k**2)), (k, 0, w)), sympy.erf(w)),
        (Integral(exp(k**2), k), k),
        (f(2 * k).diff(k), f(k).diff(k)),
        ("cos(k)", "cos(1.01*k)"),
        ("exp(-0.0123*k)", "exp(-1.7*k)"),
        (sympy.Symbol("pi"), pi),
        (sympy.Symbol("I"), I),
        (sympy.Dummy("k"), k),
        (atan(k), sympy.asin(k)),
        (sympy.besselj(0, k), sympy.besselj(1, k)),
        (sympy.gamma(Rational(1, 3)), pi),
        (cos(sympy.acos(Rational(1, 3)) / 3), 1),
        (Abs(k), k),
        ("k^0.003", "k^0.017"),
        ("k^0.33*w^0.67", "k"),
        (Integral(f(k) / sqrt(k), (k, 0, 1)), 1),
        (Integral(Abs(f(k)) ** 2, (k, -sympy.oo, sympy.oo)), 1),
        (Integral(sin(k) / k, (k, 0, w)), w),
        (Abs(log(1 - I * (k + 2)) - log(1 + I * (k + 2))), k),
        ("sqrt(1 + tan(k)^2)", "cos(k)"),
    ],
    ids=str,
)
def test_independent_entries_stay_apart_and_their_form_is_stored(first, second, tmp_path):
    assert exponents(first, second) == [1, 1]
    form = fj.jordan_form([[first, 1], [0, second]])
    assert fj.parse_field(str(form.field)) == form.field and str(form) and form.to_latex()
    form.save(tmp_path / "form.json")
    for copy in (fj.load(tmp_path / "form.json"), pickle.loads(pickle.dumps(form))):
        assert (copy.A, copy.P, copy.J) == (form.A, form.P, form.J) and copy.verify()
    assert fj.Matrix(form.P.to_sympy(), form.field) == form.P


@pytest.mark.parametrize(
    ("first", "second", "culprit"),
    [
        (sqrt(k**2), k, "sqrt"),
        (sqrt(k * w), sqrt(k) * sqrt(w), "sqrt"),
        (sqrt(1 - cos(k) ** 2), sin(k), "sqrt"),
        (sympy.sign(k), 1, "sign"),
        (sympy.Max(k, 1), k, "Max"),
        (Derivative(f(k), (k, n)), k, "Derivative"),
        (sympy.MatrixSymbol("X", n, n).inverse()[0, 0], k, "X"),
        (sympy.floor(k), k, "floor"),
        (sympy.Sum(f(n), (n, 1, k)), k, "Sum"),
    ],
    ids=str,
)
def test_an_entry_that_cannot_be_checked_is_refused_by_name_and_place(first, second, culprit):
    with pytest.raises(fj.InputError, match=rf"row \d, column \d: .*{culprit}.* could be wrong"):
        exponents(first, second)


@pytest.mark.parametrize(
    "entries",
    [
        [k, sqrt(k), k ** Rational(-1, 3), sqrt(4 * k + 4) / sqrt(k + 1), sqrt(1 + sqrt(k))],
        [sqrt(k / w), 1 / sqrt(k / w), 1 / (k + I)],
        [cos(k + w), sin(-3 * k), tan(w), sympy.sec(k)],
        [cos(k), exp(I * k / 2), sin(k + pi / 5)],
        [cosh(k), sinh(2 * k), exp(-k / 3), exp(k + 1)],
        [2**k, 2 ** (k + Rational(1, 2)), 8 ** (-k), (-1) ** w, w**k],
        [log(-2), log(12), log(Rational(9, 8)), pi, sqrt(pi)],
    ],
    ids=str,
)
def test_entries_keep_their_values_and_come_back_from_text(entries):
    a, point = fj.Matrix([entries]), {k: Rational(-7, 5) + I / 3, w: Rational(-2, 3) - I}
    for given, returned in zip(entries, a.to_sympy(), strict=True):
        assert complex(returned.xreplace(point)) == pytest.approx(complex(given.xreplace(point)))
    assert fj.Matrix([list(map(str, a[0]))], fj.parse_field(str(a.field))) == a
    assert fj.Matrix(a.to_sympy(), a.field) == a


def test_a_rotation_stays_in_its_cosine_and_sine():
    rotation = sympy.Matrix([[cos(k - w), -sin(k - w)], [sin(k - w), cos(k - w)]])
    assert fj.Matrix(rotation).inverse().to_sympy() == rotation.T
