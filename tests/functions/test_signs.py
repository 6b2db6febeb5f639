"""`assume=`, and the proofs of signs."""

from itertools import product
from random import Random

import pytest
import sympy

import fieldjordan as fj
from fieldjordan import matrix_exp, real_jordan_form
from fieldjordan.functions.inequalities import Inequality, read_inequalities
from fieldjordan_domains.algebraic.symbolic import Signs
from tests.functions.helpers import assert_close, at, mp, printed

SPRING = [[0, 1], ["-w^2", "-2*z*w"]]
SYMBOLS = {symbol.name: symbol for symbol in sympy.symbols("a b c k m w z")}


@pytest.mark.parametrize(
    ("assume", "text", "sign"),
    [
        ("0 < z < 1", "z^2 - 1", -1),
        ("z < 1", "z^2 - 1", 0),
        ("z > 1", "z^3 - 1", 1),
        ("a < b and b < c", "c - a", 1),
        ("c^2 < 4*k*m, m > 0", "(c^2 - 4*k*m)/m", -1),
        ("c^2/(4*k*m) < 1; k > 0; m > 0", "c^2 - 4*k*m", -1),
        ("(0 < c) & (c < 2*sqrt(k*m)), k > 0, m > 0", "c^2 - 4*k*m", -1),
        ("z > pi", "z - 3", 1),
        ("z > 3", "z - pi", 0),
        ([], "a^2 - 2*a*c + c^2 + 4*b^2", 1),
        ([], "a^2 + b^2 + 2*a*b*cos(k)", 1),
        ("k > 0", "exp(-k) - 1", -1),
        ("0 < k < 3", "sin(k)", 1),
        ("0 < k < 4", "sin(k)", 0),
        ([], "a*b", 0),
        ([], "sqrt(a)", 0),
    ],
)
def test_a_sign_is_proved_where_it_follows(assume, text, sign):
    assert Signs(read_inequalities(assume, SYMBOLS)).of(printed(text)) == sign


def test_no_proved_sign_is_false_at_a_point():
    rng, (a, b), proved = Random(0), sympy.symbols("a b"), 0
    grid = [{a: sympy.Rational(i, 2), b: sympy.Rational(j, 2)} for i, j in product(range(-5, 6), repeat=2)]

    def draw():
        return sum(rng.randint(-2, 2) * m for m in rng.sample([1, a, b, a * a, a * b, b * b], 2)) + rng.choice([a, b])

    for _ in range(40):
        known, e = [Inequality(sympy.S.Zero, draw(), rng.random() < 0.7) for _ in range(2)], draw()
        signs = Signs(known)
        inside = [
            p for p in grid if all(q.gap.xreplace(p) > 0 or (q.gap.xreplace(p) == 0 and not q.strict) for q in known)
        ]
        assert not (inside and signs.is_contradictory())
        weak, strict = signs.of(e), signs.of(e, strict=True)
        assert all(weak * e.xreplace(p) >= 0 and (not strict or strict * e.xreplace(p) > 0) for p in inside)
        proved += bool(inside and weak)
    assert proved > 3


def test_assumptions_give_a_logarithm_in_real_terms():
    rows = [[0, 1], [-1, "k"]]
    found = fj.matrix_log(rows, assume="-2 < k < 2").to_sympy()
    assert not found.has(sympy.I) and fj.matrix_log(rows).to_sympy().has(sympy.sqrt(SYMBOLS["k"] ** 2 - 4))
    assert_close(mp.expm(at(found, k="-1/2")), at(rows, k="-1/2"))


def test_assumptions_may_be_sympys():
    z, w = sympy.symbols("z w", positive=True)
    rows = [[0, 1], [-(w**2), -2 * z * w]]
    for assume in (z < 1, [z < 0.5, w > 0], (z < 1) & (w > 2), sympy.Symbol("z") < 1, "z < 1"):
        assert matrix_exp(rows, assume=assume)[0, 1].has(sympy.sin)
    assert real_jordan_form(rows, assume=z < 1).J[0, 1] == w * sympy.sqrt(1 - z**2)


@pytest.mark.parametrize(
    ("rows", "assume", "values"),
    [
        (SPRING, "-1 < z < 1", {"z": "1/3"}),
        (SPRING, "z > 1", {"z": 3}),
        ([["a", "b"], ["b", "c"]], None, {}),
        ([[0, 0, "k"], [1, 0, 0], [0, 1, 0]], "k < 0", {"k": -3}),
    ],
)
def test_assumptions_settle_the_real_form(rows, assume, values):
    form = real_jordan_form(rows, assume=assume)
    p, j = (at(m.to_sympy(), **values) for m in form)
    assert_close(at(rows, **values) * p, p * j)
    assert form.verify() and not any(e.imag for e in (*p, *j))


@pytest.mark.parametrize(
    ("call", "assume", "words"),
    [
        (matrix_exp, "z < 1, z > 2", "contradict"),
        (matrix_exp, "z < w < z", "contradict"),
        (matrix_exp, "z^2 < 1, z > 1", "contradict"),
        (matrix_exp, "z^2 < 0", "contradict"),
        (matrix_exp, "2 < 1", "contradict"),
        (matrix_exp, sympy.Symbol("z", positive=True) < 0, "contradicts"),
        (matrix_exp, "q < 1", "no parameter"),
        (matrix_exp, "z = 1", "subs"),
        (matrix_exp, "z <", "assume: "),
        (matrix_exp, "z < I", "not real"),
        (matrix_exp, 3, "takes inequalities"),
        (real_jordan_form, "z < 1", "sign of"),
        (real_jordan_form, "w > 0", "sign of"),
    ],
)
def test_bad_assumptions_are_a_clear_error(call, assume, words):
    with pytest.raises(fj.FieldJordanError, match=words):
        call(SPRING, assume=assume)


@pytest.mark.parametrize(
    ("assume", "text", "weak", "strict"),
    [
        ("a >= 0", "a", 1, 0),
        ("a >= 0, b > 0", "a*b + a^3", 1, 0),
        ("a >= b, c > k", "a*c - a*k - b*c + b*k + w^2", 1, 0),
        ([], "a^2 + b^4", 1, 0),
        ("a >= 0, b >= 0", "a^2*b + b^2*a + a^3*c^2", 1, 0),
        ("a > 0, b >= 0", "a + b", 1, 1),
    ],
)
def test_a_strict_sign_needs_a_strict_inequality(assume, text, weak, strict):
    signs = Signs(read_inequalities(assume, SYMBOLS))
    assert (signs.of(printed(text)), signs.of(printed(text), strict=True)) == (weak, strict)


@pytest.mark.parametrize("assume", ["a >= 0, a <= 0", "a^2 <= 0", "a >= 0, b > 0, a*b <= 0", "a >= 0, a^3 <= 0"])
def test_inequalities_that_hold_on_their_border_do_not_contradict(assume):
    assert not Signs(read_inequalities(assume, SYMBOLS)).is_contradictory()


def test_a_rate_that_may_be_zero_gives_no_limit():
    with pytest.raises(fj.InputError, match="may or may not decay"):
        matrix_exp([["-a*b - a^3"]], assume="a >= 0, b > 0").limit()
