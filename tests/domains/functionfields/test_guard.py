import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random

import flint
import pytest
import sympy
from sympy import Abs, I, Integral, Rational, acos, asin, atan, besselj, cos, erf, exp, gamma, log, pi, sin, sqrt, tan

import fieldjordan as fj
from fieldjordan_domains.algebraic.symbolic import evaluation
from fieldjordan_domains.functionfields import enclosures
from fieldjordan_domains.functionfields.enclosures import draw, facts_of
from fieldjordan_domains.shared.threads import working_precision

k, w, s = sympy.symbols("k w s")
r, p, n = sympy.Symbol("r", real=True), sympy.Symbol("p", positive=True), sympy.Symbol("n", integer=True)
f, g = sympy.Function("f"), sympy.Function("g", real=True)
REFUSAL = "could be wrong"

#: Each gives two sides that are equal, at least on a region, for an argument u.
IDENTITIES = [
    lambda u: (gamma(u + 1), u * gamma(u)),
    lambda u: (gamma(u) * gamma(1 - u), pi / sin(pi * u)),
    lambda u: (erf(u) + sympy.erfc(u), 1),
    lambda u: (besselj(0, u) + besselj(2, u), 2 * besselj(1, u) / u),
    lambda u: (asin(u) + acos(u), pi / 2),
    lambda u: (sympy.asinh(u), log(u + sqrt(u**2 + 1))),
    lambda u: (atan(u), I * (log(1 - I * u) - log(1 + I * u)) / 2),
    lambda u: (sympy.LambertW(u) * exp(sympy.LambertW(u)), u),
    lambda u: (sympy.sinc(u) * u, sin(u)),
    lambda u: (sympy.factorial(u), gamma(u + 1)),
    lambda u: (Abs(u) ** 2, u * sympy.conjugate(u)),
    lambda u: (cos(3 * u), 4 * cos(u) ** 3 - 3 * cos(u)),
    lambda u: (tan(2 * u), 2 * tan(u) / (1 - tan(u) ** 2)),
    lambda u: (sympy.cosh(2 * u), 1 + 2 * sympy.sinh(u) ** 2),
    lambda u: (4 * cos(acos(u) / 3) ** 3 - 3 * cos(acos(u) / 3), u),
]
ARGUMENTS = [k, 2 * k + 1, k * w, 1 / (k + 2), r, p / 3, Rational(2, 7), pi / 5 - Rational(1, 2), f(k), cos(k)]
WRAPPERS = [lambda e: e, lambda e: sqrt(e + 2), lambda e: exp(e / 4), lambda e: 1 / (e + s), f, lambda e: atan(e + 3)]


def generated(seed):
    rng = Random(seed)
    wrap = rng.choice(WRAPPERS)
    return [wrap(sympy.S(side)) for side in IDENTITIES[seed % len(IDENTITIES)](rng.choice(ARGUMENTS))]


def exponents(first, second):
    return [e for _, e in fj.elementary_divisors([[first, 1], [0, second]])]


def right_or_refused(holds):
    try:
        assert holds()
    except fj.InputError as error:
        assert REFUSAL in str(error)


@pytest.mark.parametrize("seed", range(45))
def test_equal_entries_are_never_taken_as_different(seed):
    right_or_refused(lambda: exponents(*generated(seed)) == [2])


@pytest.mark.parametrize("seed", range(30))
def test_entries_that_differ_a_little_are_told_apart(seed):
    first, second = IDENTITIES[seed % len(IDENTITIES)](Random(seed).choice(ARGUMENTS))
    assert exponents(first, second + Rational(1, 10**40)) == [1, 1]


@pytest.mark.parametrize(
    ("first", "second", "culprit"),
    [
        (atan(Rational(1, 2)) + atan(Rational(1, 3)), pi / 4, "atan"),
        (sympy.re(k), (k + sympy.conjugate(k)) / 2, "re"),
        (log(k**2), 2 * log(k), "log"),
        (log(k**2), 2 * log(k) - 2 * pi * I, "log"),
        (log(k * w), log(k) + log(w) + 2 * pi * I, "log"),
        (log(sqrt(3 + 2 * sqrt(2)) - sqrt(2)), 0, "log"),
        (log(exp(k)), k, "log"),
        (atan(k) + atan(1 / k), -pi / 2, "atan"),
        (asin(sin(r)), pi - r, "asin"),
        (Abs(r), -r, "Abs"),
        (Abs(r - 1000), r - 1000, "Abs"),
        (Abs(r - 1000) + Abs(r - 1001), 1, "Abs"),
        (Abs(p - Rational(1, 10**6)), Rational(1, 10**6) - p, "Abs"),
        (Abs(g(k)), -g(k), "Abs"),
        (sqrt(1 + tan(k) ** 2), -1 / cos(k), "tan"),
        ((-1) ** n, 1, "n"),
        (cos(2 * pi * n / 7), 1, "n"),
        (sympy.chebyshevt(101, cos(k)), sympy.chebyshevt(100, cos(k * Rational(101, 100))), "cos"),
        (Integral(f(k), (k, 0, 2)), Integral(f(k), (k, 0, 1)) + Integral(f(k), (k, 1, 2)), "Integral"),
        (Integral(f(k) * g(s - k), (k, 0, s)), Integral(f(s - k) * g(k), (k, 0, s)), "Integral"),
        (Integral(k * f(k**2), (k, -1, 1)), 0, "Integral"),
        (Integral(exp(-(k**2)), (k, 0, w)), sqrt(pi) * erf(w) / 2, "Integral"),
        (Integral(exp(-(k**2)), (k, 0, sympy.oo)), sqrt(pi) / 2, "Integral"),
        (Integral(cos(k), k), sin(k), "Integral"),
        (Integral(f(k) * f(k).diff(k), k), f(k) ** 2 / 2, "Integral"),
        (sympy.Derivative(f(2 * k), k), f(2 * k).diff(k), "Derivative"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_a_relation_on_any_region_is_refused_by_name(first, second, culprit):
    with pytest.raises(fj.InputError, match=rf"{culprit}.* seems to be zero.* {REFUSAL}"):
        exponents(first, second)


def test_a_symbols_assumptions_decide_where_the_guard_looks():
    assert exponents(Abs(r), r + 1) == exponents(atan(p) + atan(1 / p), -pi / 2) == exponents(2**n, 8) == [1, 1]
    assert exponents(sin(pi * k / 2) ** 3, sin(pi * k / 2)) == [1, 1]
    with pytest.raises(fj.InputError, match=REFUSAL):
        exponents(sin(pi * n / 2) ** 3, sin(pi * n / 2))


@pytest.mark.parametrize(
    "fact", ["positive", "negative", "nonpositive", "imaginary", "prime", "composite", "odd", "even"]
)
def test_a_drawn_number_has_its_symbols_property(fact):
    for seed in range(20):
        z = complex(draw(facts_of(sympy.Symbol("z", **{fact: True})), Random(seed)))
        assert getattr(Rational(z.real) + I * Rational(z.imag), f"is_{fact}")


ONE, ZERO = "gamma(k + 1)/(k*gamma(k))", "gamma(k + 1) - k*gamma(k)"
CALLS = {
    **{
        f"{call.__name__} {method}": lambda call=call, method=method: call([[1, 1], [0, ONE]], method=method)
        for call in (fj.jordan_form, fj.rational_jordan_form, fj.pseudo_rational_form)
        for method in ("faddeev", "hessenberg", "krylov")
    },
    "unchecked": lambda: fj.jordan_form([[1, ZERO], [0, 1]], check=False),
    "frobenius": lambda: fj.frobenius_form([[1, 0], [0, ONE]]),
    "minpoly": lambda: fj.minpoly([[1, 0], [0, ONE]]),
    "a quadratic's roots meet": lambda: fj.jordan_form([[0, ZERO], [1, 0]]),
    "two quadratics share roots": lambda: fj.elementary_divisors(
        [[0, 2, 1, 0], [1, 0, 0, 1], [0, 0, 0, 2], [0, 0, ONE, 0]]
    ),
    "rank": lambda: fj.Matrix([[1, 1], [1, ONE]]).rank(),
    "rank of one row": lambda: fj.Matrix([[ZERO, f"k*({ZERO})"]]).rank(),
    "det": lambda: fj.Matrix([[1, 1], [1, ONE]]).det(),
    "inverse": lambda: fj.Matrix([[1, 1], [1, ONE]]).inverse(),
    "kernel": lambda: fj.Matrix([[1, 1], [1, ONE]]).kernel(),
    "solve": lambda: fj.Matrix([[1], [1]], fj.Matrix([[ONE]]).field).solve([1, ONE]),
    "division": lambda: fj.Matrix([[f"1/({ZERO})"]]),
    "division by a conjugate": lambda: fj.Matrix([[f"1/(1 + sqrt({ONE}))"]]),
    "equality": lambda: fj.Matrix([[ONE]]) == fj.Matrix([[1]]),
    "equality across fields": lambda: fj.Matrix([["gamma(k + 1)"]])[0, 0] == fj.Matrix([["k*gamma(k)"]])[0, 0],
    "gcd": lambda: fj.Poly([-1, 1], (a := fj.Poly([ONE, -1])).field).gcd(a),
    "factor": lambda: fj.Poly([ONE, 2, 1]).factor(),
    "order": lambda: fj.order([[ONE]]),
    "is_similar": lambda: fj.is_similar([[ONE]], [[1]]),
    "similarity": lambda: fj.similarity([[1, ZERO], [0, 1]], [[1, 0], [0, 1]]),
    "matrix_exp": lambda: str(fj.matrix_exp([[1, 1], [0, ONE]])),
    "jordan_chevalley": lambda: fj.jordan_chevalley([[1, 1], [0, ONE]]),
    "subs": lambda: fj.Matrix([["1/(w - 1)"]]).subs(w=ONE),
}


@pytest.mark.parametrize("call", CALLS.values(), ids=CALLS)
def test_every_call_is_guarded(call):
    with pytest.raises(fj.InputError, match=rf"gamma.* {REFUSAL}"):
        call()


def test_a_relation_that_decides_nothing_stops_nothing():
    a = fj.Matrix([[ONE, ZERO], [0, 5]])
    assert a.rank() == 2 and str(a @ a + a) and str(fj.charpoly([[ZERO, 0], [0, 0]]))


@pytest.mark.parametrize(
    ("entries", "wanted"),
    [
        ([["sqrt(1 - exp(-2*k))", "exp(-k)"], ["exp(-k)", "-sqrt(1 - exp(-2*k))"]], 2),
        ([["zeta(3)"]], None),
        ([["1/zeta(3)"]], None),
        ([["cos(atan(k)/2)", "-sin(atan(k)/2)"], ["sin(atan(k)/2)", "cos(atan(k)/2)"]], None),
        ([["exp(I*pi*sqrt(2))"]], None),
        ([["exp(I*log(2))"]], None),
    ],
    ids=str,
)
def test_an_order_is_decided_where_the_entries_allow(entries, wanted):
    assert fj.order(entries) == wanted


def test_a_root_of_unity_in_disguise_is_not_given_an_infinite_order():
    with pytest.raises(fj.InputError, match=REFUSAL):
        fj.order([["exp(I*(atan(1/2) + atan(1/3)))"]])


@pytest.mark.parametrize(
    "text",
    [
        "QQ(k, w)",
        "QQ(I)(k, sqrt(k))",
        "QQ(k, pi, cos(k), exp(k), log(k), f(k))",
        "GF(4)(t)",
        "QQ(k, atan(k))",
        "QQ(k, k^w)",
    ],
)
def test_generators_that_a_theorem_covers_need_no_guard(text):
    assert fj.parse_field(text)._guard is None


@pytest.mark.parametrize("name", evaluation._LISTED)
def test_each_function_has_sympys_branches(name):
    points = [Rational(-7, 3), Rational(-2, 5), Rational(7, 3), 7 * I / 3, -7 * I / 3, -Rational(4, 3) + I / 7]
    first = [Rational(1, 3)] if name.startswith(("bessel", "binomial", "atan2")) else []
    for z in points[:3] if name == "atan2" else points:
        e = getattr(sympy, name)(*first, z, evaluate=False)
        with working_precision(64):
            assert complex(enclosures.Enclosures({}, 0)(e)) == pytest.approx(complex(e.doit().evalf()))


def test_a_singular_determinant_without_a_relation_is_zero_and_no_error():
    assert fj.Matrix([["gamma(k)", "atan(k)"], ["k*gamma(k)", "k*atan(k)"]]).det() == 0


def test_the_guard_works_in_threads_and_leaves_the_precision():
    before = flint.ctx.prec
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(lambda i: exponents(ONE, f"1 + atan(k)/10^{20 * i}"), range(16))
    assert list(found) == [[1, 1]] * 16 and flint.ctx.prec == before


@pytest.mark.parametrize("name", ["double-angle", "tangent"])
def test_a_released_form_opens_though_its_field_has_a_generator_too_many(name):
    data = Path(__file__).parent / "data"
    pickled, saved = pickle.loads((data / f"{name}.pickle").read_bytes()), fj.load(data / f"{name}.json")
    entry = {"double-angle": "sqrt(cos(2*k))", "tangent": "sqrt(1 + tan(k)^2)"}[name]
    assert (
        pickled.A == saved.A == fj.Matrix([[entry, "sin(k)"], [0, "cos(2*k)"]]) and pickled.verify() and saved.verify()
    )
