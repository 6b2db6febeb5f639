"""Closed forms against mpmath and against exact powers."""

import math
import pickle
import subprocess
import sys
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, Poly, matrix_exp, matrix_function, matrix_log, matrix_power, matrix_sqrt
from tests.support import planted

mp = mpmath.mp.clone()
mp.dps = 60


def with_blocks(*blocks):
    return planted([(Poly(q, QQ), e) for q, e in blocks], QQ)


INVERTIBLE = {
    "chains": with_blocks(([-2, 1], 3), ([1, 1], 1)),
    "real pair": Matrix([[1, 1], [1, 0]]),
    "linked rotations": with_blocks(([5, -2, 1], 3)),
    "linked cubic": with_blocks(([-1, -1, 0, 1], 2), ([-3, 1], 1)),
    "quintic": with_blocks(([-1, -1, 0, 0, 0, 1], 1), ([-1, 1], 1)),
    "cube root": with_blocks(([2, 0, 0, 1], 2)),
    "cyclotomic": with_blocks(([1, 1, 1, 1, 1], 1)),
    "springs": with_blocks(([1, 0, 3, 0, 1], 1)),
    "spiral biquadratic": with_blocks(([3, 0, 1, 0, 1], 1)),
    "decimals": Matrix([[0.5, 0.25, 0.25], [0.1, 0.7, 0.2], [0.3, 0, 0.7]]),
    "gaussian": Matrix([["I", 2], ["1 + I", 3]]),
    "radicals": Matrix([["sqrt(2)", 1, 0], [0, 1, 1], [1, 0, 2]]),
    "transcendental": Matrix([["pi", 1], [-5, 0]]),
    "damped": Matrix([[0, 1], ["-k/m", "-c/m"]]),
    "cubic in a parameter": Matrix([["k", 1, 0], [0, 1, 1], [1, 0, 2]]),
    "roots of parameters": Matrix([["g", "I*sqrt(m + 1)"], ["I*sqrt(m + 1)", "g/2"]]),
    "rotation": Matrix([["cos(k)", "-sin(k)"], ["sin(k)", "cos(k)"]]),
    "springs in parameters": Matrix([[0, 1, 0, 0], ["-2*k", 0, "k", 0], [0, 0, 0, 1], ["k", 0, "-m", 0]]),
}
SINGULAR = {
    "nilpotent part": with_blocks(([0, 1], 3), ([1, 0, 1], 1)),
    "decay chain": Matrix([["-k", 0, 0], ["k", "-m", 0], [0, "m", 0]]),
    "zero": Matrix([[0, 0], [0, 0]]),
}
ALL = INVERTIBLE | SINGULAR
POINT = {"k": Fraction(7, 5), "m": Fraction(9, 4), "c": Fraction(1, 3), "g": Fraction(5, 7)}


def numbers(matrix, **values):
    known = {s: sympy.Rational((POINT | values)[s.name]) for s in matrix.free_symbols}
    rows = matrix.xreplace(known).evalf(40).tolist()
    return mp.matrix([[mp.mpc(*map(str, e.as_real_imag())) for e in row] for row in rows])


def evaluated(closed, **values):
    return mp.matrix(closed.evaluate(**{name: (POINT | values)[name] for name in closed.variables}).tolist())


def assert_close(found, wanted, tolerance):
    assert mp.norm(found - wanted, 1) <= tolerance * max(1, mp.norm(wanted, 1))


@pytest.mark.parametrize("name", ALL)
def test_the_exponential_is_mpmaths(name):
    closed, t = matrix_exp(ALL[name]), Fraction(3, 10)
    wanted = mp.expm(numbers(ALL[name].to_sympy()) * 3 / 10)
    assert_close(numbers(closed.to_sympy(), t=t), wanted, 1e-30)
    assert_close(evaluated(closed, t=t), wanted, 2e-16)


@pytest.mark.parametrize("name", ALL)
def test_the_power_holds_from_zero_on(name):
    closed, a = matrix_power(ALL[name]), numbers(ALL[name].to_sympy())
    for n in (0, 1, 2, 7):
        assert_close(evaluated(closed, n=n), a**n, 2e-16)
    for n in (0, 2):
        assert_close(numbers(closed.to_sympy(), n=n), a**n, 1e-30)


@pytest.mark.parametrize("name", INVERTIBLE)
def test_the_logarithm_and_the_square_root_are_inverse_functions(name):
    a = numbers(ALL[name].to_sympy())
    for closed, undo in ((matrix_log(ALL[name]), mp.expm), (matrix_sqrt(ALL[name]), lambda m: m * m)):
        written = numbers(closed.to_sympy())
        assert_close(undo(written), a, 1e-25)
        assert_close(evaluated(closed), written, 2e-16)


@pytest.mark.parametrize("name", ["linked rotations", "cube root", "cyclotomic", "springs", "spiral biquadratic"])
def test_a_real_matrix_gives_real_expressions(name):
    for closed in (matrix_exp(ALL[name]), matrix_power(ALL[name]), matrix_function(ALL[name], "sin(t*x)")):
        assert not closed.to_sympy().has(sympy.I, sympy.RootSum)
        assert closed.evaluate(**dict.fromkeys(closed.variables, 2)).dtype == np.float64


def test_textbook_answers_come_as_printed():
    t, w, n, k = sympy.symbols("t w n k")
    assert matrix_exp([[0, 1], ["-w^2", 0]])[0, 1] == sympy.sin(w * t) / w
    assert matrix_power(ALL["rotation"])[0, 0] == sympy.cos(n * k)
    assert matrix_power([[0, "k"], [0, 0]])[0, 1] == k * sympy.KroneckerDelta(n, 1)


def test_a_sum_over_roots_gives_exact_powers_and_derivatives():
    a, (n, t, k) = ALL["quintic"], sympy.symbols("n t k")
    assert matrix_power(a).to_sympy().subs(n, 9) == (a**9).to_sympy()
    assert matrix_exp(a)[0, 1].diff(t).subs(t, 0) == a.to_sympy()[0, 1]
    a = ALL["cubic in a parameter"]
    assert matrix_power(a)[0, 0].diff(k).subs({n: 4, k: 2}) == (a**4).to_sympy()[0, 0].diff(k).subs(k, 2)


@pytest.mark.parametrize("gap", [10**8, 10**30, 10**400])
def test_close_eigenvalues_cost_no_accuracy(gap):
    for rows in ([[1, 1], [Fraction(1, gap), 1]], [[1, 1, 0], [0, 1, 1], [Fraction(2, gap), 0, 1]]):
        with mp.workdps(500):
            wanted = mp.expm(mp.matrix([[mp.mpf(e.numerator) / e.denominator for e in row] for row in rows]))
        found = matrix_exp(rows).evaluate(t=1)
        assert np.allclose(found, np.array(wanted.tolist(), float), rtol=4e-16, atol=0)


def test_values_broadcast_and_may_be_complex_or_text():
    closed = matrix_exp([[0, "k"], ["-k", 0]])
    found = closed.evaluate(t=np.array([[0.5], [1.5]]), k=[1, 2, 3])
    assert found.shape == (2, 3, 2, 2) and found[1, 2, 0, 1] == pytest.approx(math.sin(4.5), 1e-15)
    assert closed.evaluate(t="pi", k=1).tolist() == [[-1, 0], [0, -1]]
    assert closed.evaluate(t=1j, k=1)[0, 0] == pytest.approx(math.cosh(1))


def test_a_markov_chain_reaches_its_limit():
    assert matrix_power([[0.5, 0.5], [0.25, 0.75]]).evaluate(n=10**30).tolist() == [[1 / 3, 2 / 3]] * 2


def test_where_an_assumption_vanishes_the_value_is_still_right():
    closed = matrix_exp([[0, 1], ["-k", "-c"]])
    assert [str(e) for e in closed.assumptions] == ["c^2 - 4*k"]
    wanted = matrix_exp([[0, 1], [-0.01, -0.2]]).evaluate(t=2)
    assert np.array_equal(closed.evaluate(t=2, k=0.01, c=0.2), wanted)
    cubic = matrix_power([[0, 1, 0], [0, 0, 1], ["k", 3, 0]])
    assert cubic.evaluate(n=5, k=2).tolist() == (Matrix([[0, 1, 0], [0, 0, 1], [2, 3, 0]]) ** 5).tolist()


def test_only_what_the_formula_divides_by_is_assumed():
    assert matrix_exp([["k", 0], [0, 2]]).assumptions == ()
    assert [str(e) for e in matrix_power([["k", 1], [0, "k"]]).assumptions] == ["k"]


def test_the_users_symbols_come_back():
    s, k = sympy.Symbol("s", real=True), sympy.Symbol("k", positive=True)
    assert matrix_exp(sympy.Matrix([[k, 1], [0, k]]), t=s).to_sympy().free_symbols == {s, k}


@pytest.mark.parametrize(
    "f", ["sin", "sin(x)", "sin(y)", sympy.sin, lambda z: sympy.sin(z), sympy.sin(sympy.Symbol("u"))]
)
def test_a_function_may_be_given_in_any_way(f):
    a = ALL["linked cubic"]
    assert_close(evaluated(matrix_function(a, f)), mp.sinm(numbers(a.to_sympy())), 2e-16)


def test_a_removable_singularity_is_removed():
    a = SINGULAR["nilpotent part"]
    phi = matrix_function(a, "(exp(x) - 1)/x")
    wanted = mp.expm(numbers(a.to_sympy())) - mp.eye(5)
    for found, tolerance in ((numbers(phi.to_sympy()), 1e-30), (evaluated(phi), 1e-13)):
        assert_close(numbers(a.to_sympy()) * found, wanted, tolerance)


def test_a_special_function_is_accurate_at_close_eigenvalues():
    found = matrix_function([[1, 1], [Fraction(2, 10**80), 1]], "besselj(0, x)").evaluate()
    assert found[0, 1] == pytest.approx(-float(mp.besselj(1, 1)), 1e-15)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: matrix_log([[1, 1], [1, 1]]), "singular"),
        (lambda: matrix_sqrt([[0, 1], [0, 0]]), "block of size 2"),
        (lambda: matrix_function([[0, 2], [1, 0]], "1/(x^2 - 2)"), r"root of x\^2 - 2"),
        (lambda: matrix_function([[0, 1], [0, 0]], "sqrt(x)"), "derivative of order 1"),
        (lambda: matrix_function([[1]], math.sin), "SymPy symbol"),
        (lambda: matrix_function([[1]], "sin(u*v)"), "not clear"),
        (lambda: matrix_exp([["t"]]), "already occurs"),
        (lambda: matrix_power([["sqrt(n + 1)"]]), "already occurs"),
        (lambda: matrix_exp([[1]], t=[0.5]), "must be a number"),
        (lambda: matrix_exp([[1]], GF(7)), "characteristic 0"),
        (lambda: matrix_exp([["k"]]).evaluate(t=1), "takes t, k"),
        (lambda: matrix_exp([[1]]).evaluate(t=math.nan), "finite"),
        (lambda: matrix_exp([["1/k"]]).evaluate(t=1, k=0), "at k = 0"),
        (lambda: matrix_log([["k"]]).evaluate(k=0), "singular"),
        (lambda: matrix_power([[0]]).evaluate(n=-1), "integer >= 0"),
    ],
)
def test_what_does_not_exist_is_a_clear_error(call, words):
    with pytest.raises(fj.FieldJordanError, match=words):
        call()


def test_a_closed_form_pickles_and_typesets():
    closed = matrix_exp(ALL["cubic in a parameter"])
    copy = pickle.loads(pickle.dumps(closed))
    assert copy == closed and pickle.loads(pickle.dumps(closed.to_sympy())) == copy.to_sympy()
    assert closed.to_latex().startswith(r"\begin{pmatrix}") and r"\neq 0" in closed._repr_latex_()


def test_numbers_need_no_sympy():
    code = (
        "import sys, fieldjordan as f; a = [[0, 0, 1], [1, 0, 1], [0, 1, 0]]; f.matrix_exp(a).evaluate(t=1);"
        " f.jordan_chevalley(a); str(f.jordan_form(a)); print('sympy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"
