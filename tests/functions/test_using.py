"""What is done with a closed form: products, calculus, substitution, limits and decimals."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy

import fieldjordan as fj
from fieldjordan import Matrix, matrix_exp, matrix_function, matrix_log, matrix_power, matrix_sqrt, solve_ode
from tests.functions.helpers import assert_close, at, evaluated, mp

CUBIC = [[0, 1, 0], [0, 0, 1], [-1, -2, -3]]
SPRING = [[0, 1], ["-w^2", "-2*z*w"]]
t, k, w = sympy.symbols("t k w")


def test_products_take_any_matrix_on_either_side():
    flow, b = matrix_exp(CUBIC), [[1, "k", 0], [0, "sqrt(2)", 1]]
    for left in (b, Matrix(b), Matrix(b).to_sympy(), np.array(b, object)):
        closed = left @ flow @ Matrix(b).T
        assert closed.shape == (2, 2) and closed.variables == ("t", "k")
    assert_close(at(closed.to_sympy(), t=1), at(b) * mp.expm(at(CUBIC)) * at(b).T)
    assert_close(evaluated([1, 0, 2] @ flow @ (0, 1, 0), t=1), at([[1, 0, 2]]) * mp.expm(at(CUBIC))[:, 1], 1e-15)


@pytest.mark.parametrize(
    ("closed", "name"),
    [
        (lambda: matrix_exp(CUBIC), "t"),
        (lambda: matrix_exp(SPRING) @ ["w", "t"], "t"),
        (lambda: [["w", 1]] @ matrix_exp(SPRING), "w"),
        (lambda: matrix_exp([[0, "t"], [1, 0]], t="t^2"), "t"),
        (lambda: matrix_power([[2, 1], [0, 2]]), "n"),
        (lambda: matrix_log([["k", 1], [1, 3]]), "k"),
        (lambda: matrix_function([[0, 2], [1, 0]], "sin(t*x)"), "t"),
    ],
)
def test_the_derivative_is_that_of_the_formula(closed, name):
    closed = closed()
    assert_close(at(closed.diff(name).to_sympy()), at(closed.to_sympy().diff(sympy.Symbol(name))))


@pytest.mark.parametrize(
    "closed",
    [
        lambda: matrix_exp(CUBIC),
        lambda: matrix_exp([[0, 1], [0, "-k"]]),
        lambda: solve_ode(SPRING, [1, 0], [0, 1]),
        lambda: matrix_function([[0, 1], [0, 2]], "cos(t*x)"),
        lambda: matrix_power([[1, 1], [0, 2]], "t"),
    ],
)
def test_the_integral_runs_from_zero(closed):
    closed = closed()
    area = closed.integrate().to_sympy()
    assert_close(at(area.diff(t)), at(closed.to_sympy()))
    assert mp.norm(at(area, t=0), 1) < 1e-30


def test_substitution_computes_afresh():
    flow = matrix_exp(SPRING, assume="z < 1")
    assert flow.subs(z=1)[0, 1] == t * sympy.exp(-w * t) and Matrix([[0, 1], ["-w^2", "-2*w"]]) == flow.subs(z=1).A
    assert flow.subs({w: 0})[0, 1] == flow.subs(w, 0)[0, 1] == t and flow.subs(z=0, w="2*k", t="pi/(2*k)")[0, 0] == -1
    assert flow.subs(t=0).to_sympy() == sympy.eye(2) and flow.subs(w=1)[0, 1].has(sympy.sin)
    assert Matrix(matrix_power(CUBIC).subs(n=-3).to_sympy()) == Matrix(CUBIC) ** -3
    assert matrix_power([[-4]]).subs(n=0.5)[0, 0] == 2 * sympy.I


def test_the_variable_may_stand_in_the_fields_place_or_be_a_value():
    s = sympy.Symbol("s", positive=True)
    assert matrix_exp([[2]], s)[0, 0] == sympy.exp(2 * s) and matrix_power([[2]], "k")[0, 0] == 2**k
    assert matrix_exp([[0, "t"], ["-t", 0]], t=1)[0, 1] == sympy.sin(t)
    assert matrix_exp([[0, 1], [1, 0]], t="-I*t")[0, 1] == -sympy.I * sympy.sin(t)
    assert np.array_equal(matrix_exp(CUBIC, 0.5).evaluate(), matrix_exp(CUBIC).evaluate(t=0.5))


def test_a_limit_is_exact():
    walk = matrix_power([[1, 0, 0, 0], ["1/3", 0, "2/3", 0], [0, "1/3", 0, "2/3"], [0, 0, 0, 1]])
    assert walk.limit()[1] == (Fraction(3, 7), 0, 0, Fraction(4, 7))
    assert walk.evaluate(n=[0, np.inf])[:, 1, 0].tolist() == [0, 3 / 7]
    assert solve_ode(CUBIC, [0, 0, 0], [0, 0, 5]).limit().T[0] == (5, 0, 0)
    assert (matrix_exp([[1, 0], [0, -1]]) @ [0, 1]).limit().rank() == 0
    assert matrix_power([["1 - 1/10^2000"]]).limit().rank() == 0


def test_assumptions_settle_a_limit_with_parameters():
    chain = [["1-p", "p"], ["q", "1-q"]]
    assert matrix_power(chain, assume="0 < p < 1, 0 < q < 1").limit() == Matrix([["q/(p+q)", "p/(p+q)"]] * 2)
    assert solve_ode(SPRING, [0, 0], [0, 1], assume="z > 0, w > 0").limit() == Matrix([["1/w^2"], [0]])
    assert matrix_exp([["-a + I*w"]], assume="a > 0").limit().rank() == 0
    assert matrix_power(chain).evaluate(n="inf", p=0.25, q=0.5)[0].tolist() == [2 / 3, 1 / 3]
    loop = [[0, 1, 0], [0, 0, 1], ["-k", -2, -3]]
    assert matrix_exp(loop, assume="0 < k < 6").limit().rank() == 0
    with pytest.raises(fj.InputError, match="does not decay"):
        matrix_exp(loop, assume="k > 6").limit()


@pytest.mark.parametrize("closed", [matrix_exp(SPRING), matrix_power([["p"]], assume="0 <= p <= 1")])
def test_the_assumptions_that_the_error_offers_settle_the_limit(closed):
    with pytest.raises(fj.InputError, match="depends on the parameters") as error:
        closed.limit()
    call = matrix_exp if "t" in closed.variables else matrix_power
    assert call(closed.A, assume=str(error.value).split('"')[1]).limit().rank() == 0


@pytest.mark.parametrize(
    "closed",
    [
        lambda: matrix_exp(CUBIC),
        lambda: matrix_power(CUBIC),
        lambda: matrix_sqrt([[0, 0, 1], [1, 0, 1], [0, 1, 0]]),
        lambda: matrix_function(CUBIC, "sin(t*x)"),
        lambda: solve_ode(CUBIC, ["a", "b", 0]),
        lambda: solve_ode(CUBIC, [0, 0, 0], [0, "c", "t*cos(t)"]).subs(c=1),
        lambda: matrix_exp([[0, "sqrt(2)"], ["-k", 0]]),
    ],
)
def test_decimals_are_real_and_right_to_their_digits(closed):
    closed = closed()
    decimals = closed.numeric(20)
    assert not decimals.has(sympy.I, sympy.RootSum, sympy.sqrt(2)) and decimals.has(sympy.Float)
    assert_close(at(decimals, n=3), at(closed.to_sympy(), n=3), 1e-18)


def test_decimals_of_a_complex_matrix_are_right():
    closed = matrix_exp([[0, 1, 0], [0, 0, 1], ["I", 1, 0]])
    assert_close(at(closed.numeric(20), t=1), mp.expm(at(closed.A.to_sympy())), 1e-18)


def test_exp_and_powers_take_measured_data_as_it_is():
    rng = np.random.default_rng(0)
    a = rng.standard_normal((8, 8)) + 1j * rng.standard_normal((8, 8))
    assert_close(evaluated(matrix_exp(a), t=1), mp.expm(mp.matrix(a.tolist())), 1e-15)
    assert np.allclose(matrix_power(a.real).evaluate(n=-2), np.linalg.matrix_power(a.real, -2))
    assert matrix_exp([[0.1, 1 / 3], [0, 0]]).A[0] == (Fraction(1, 10), Fraction(1 / 3))
    assert "shown to 6 digits" in str(matrix_exp([[1 / 3]])) and "exp(0.333333*t)" in str(matrix_exp([[1 / 3]]))
    assert solve_ode([[0]], [0], [0.1 + 0.2], floats=1e-12)[0] == 3 * t / 10


def test_the_limit_of_rounded_data_needs_a_rule():
    rows = [[1 / 3, 2 / 3], [0.5, 0.5]]
    with pytest.raises(fj.InputError, match="rounding"):
        matrix_power(rows).limit()
    for rule in ("nearest", 1e-12):
        assert matrix_power(rows, floats=rule).limit()[0, 0] == Fraction(3, 7)
    assert "within 1e-12" in str(matrix_power(rows, floats=1e-12))


@pytest.mark.parametrize(
    "call", [matrix_log, matrix_sqrt, fj.real_jordan_form, fj.jordan_chevalley, fj.resolvent, fj.drazin_inverse]
)
def test_the_other_calls_take_a_rule_for_rounded_floats(call):
    with pytest.raises(fj.InputError, match="floats="):
        call([[1 / 3]])
    assert call([[1 / 3]], floats="nearest") == call([["1/3"]])


def test_what_is_derived_pickles_and_prints():
    closed = ([1, 0] @ matrix_exp(SPRING, assume="z < 1")).integrate()
    assert pickle.loads(pickle.dumps(closed)).to_sympy() == closed.to_sympy()
    assert "integral(C*exp(t*A), t)" in str(closed) and "z < 1" in str(closed) and "z < 1" in closed._repr_latex_()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: matrix_power([[0, 1], [1, 0]]).limit(), "eigenvalue -1 oscillates"),
        (lambda: matrix_power([["3/5", "-4/5"], ["4/5", "3/5"]]).limit(), r"0.6 \+ 0.8\*I.*oscillates"),
        (lambda: matrix_exp([[0, 0, 1], [1, 0, 1], [0, 1, 0]]).limit(), "eigenvalue 1.32472.*grows"),
        (lambda: matrix_exp([[0, 1], [0, 0]]).evaluate(t=np.inf), "eigenvalue 0 has a Jordan block"),
        (lambda: matrix_log([[2]]).limit(), "not of log"),
        (lambda: matrix_exp(CUBIC) @ [1, 2], "3 x 3 matrix by a 2 x 1"),
        (lambda: matrix_exp(CUBIC) * matrix_exp(CUBIC), "Use @"),
        (lambda: matrix_exp([[1]]) @ Matrix([[1]], fj.GF(3)), r"GF\(3\)"),
        (lambda: (matrix_exp([[1]]) @ ["t"]).integrate(), "occurs in a matrix"),
        (lambda: matrix_function([[1]], "1/(s - x)").integrate(), "cannot integrate"),
        (lambda: matrix_exp([[1]], t=1).diff(), "needs the name"),
        (lambda: matrix_exp([[1]]).subs(k=1), "not a variable"),
        (lambda: matrix_exp([["1/k"]]).subs(k=0), "at k = 0"),
        (lambda: matrix_function([["k"]], "1/x").evaluate(k=0), "at k = 0"),
        (lambda: matrix_power([[0]], n=-1), "does not exist"),
        (lambda: matrix_exp([[1]], "s", t="u"), "twice"),
        (lambda: matrix_exp([[1]]).numeric(0), "digits"),
    ],
)
def test_bad_input_is_a_clear_error(call, words):
    with pytest.raises(fj.FieldJordanError, match=words):
        call()
