import pytest
import sympy
from sympy import Abs, I, Rational, atan, cos, cosh, exp, log, pi, sin, sinh, sqrt, tan

import fieldjordan as fj

k, w = sympy.symbols("k w")
p, n = sympy.Symbol("p", positive=True), sympy.Symbol("n", integer=True)
f = sympy.Function("f")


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
    ],
    ids=str,
)
def test_independent_entries_stay_apart(first, second):
    assert exponents(first, second) == [1, 1]


@pytest.mark.parametrize(
    ("first", "second", "culprit"),
    [
        (sqrt(k**2), k, "sqrt"),
        (sqrt(k * w), sqrt(k) * sqrt(w), "sqrt"),
        (sqrt(1 - cos(k) ** 2), sin(k), "sqrt"),
        (log(k**2), log(k), "log"),
        (log(exp(k)), k, "log"),
        (Abs(k), k, "Abs"),
        (sympy.re(k), k + sympy.conjugate(k), "re"),
        (atan(Rational(1, 2)) + atan(Rational(1, 3)), pi / 4, "atan"),
        (cos(sympy.acos(Rational(1, 3)) / 3), 1, "cos"),
        (sympy.gamma(k + 1), k * sympy.gamma(k), "gamma"),
        (log(sqrt(3 + 2 * sqrt(2)) - sqrt(2)), 0, "log"),
        ((-1) ** n, 1, "n"),
        (sympy.sign(k), 1, "sign"),
        (sympy.Max(k, 1), k, "Max"),
        (f((k**2 - 1) / (k - 1)), f(k + 1), "f"),
    ],
    ids=str,
)
def test_a_relation_that_is_not_known_is_refused_by_name(first, second, culprit):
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
