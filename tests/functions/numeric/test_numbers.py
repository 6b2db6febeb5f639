"""Numerical values that SymPy's `evalf` gets wrong, formulas in doubles, and values past the limit."""

import cmath
import pickle
from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy

import fieldjordan as fj
from fieldjordan import Matrix, matrix_exp, matrix_function, matrix_log, matrix_power, solve_ode, solve_recurrence
from fieldjordan_domains.algebraic.symbolic import evaluation
from fieldjordan_domains.shared.threads import working_precision

t, k = sympy.symbols("t k")
SINC = "sinc(10^60*sqrt(2))"
SPRING = [[0, 1], ["-w^2", "-2*z*w"]]
DIMERS = [[0, "v + w*exp(-I*k)"], ["v + w*exp(I*k)", 0]]


@pytest.mark.parametrize(
    ("function", "reference"),
    [
        (sympy.sinc, mpmath.sinc),
        (lambda z: sympy.airyai(-z), lambda z: mpmath.airyai(-z)),
        (lambda z: sympy.besselj(0, z), lambda z: mpmath.besselj(0, z)),
    ],
)
def test_a_function_at_a_huge_argument_has_its_value_everywhere(function, reference):
    with mpmath.workdps(200):
        wanted = pytest.approx(float(reference(10**60 * mpmath.sqrt(2))), rel=1e-12, abs=0)
    value = function(10**60 * sympy.sqrt(2))
    assert Matrix([[value]]).to_numpy()[0, 0] == wanted
    assert matrix_exp([[0, value], [0, 0]]).evaluate(t=1)[0, 1] == wanted
    assert float(matrix_exp([[0, value * k], [0, 0]]).numeric()[0, 1].subs({t: 1, k: 1})) == wanted
    assert matrix_function([[0, 1], [2, 0]], lambda z: function(10**60 * abs(z))).evaluate()[0, 0] == wanted


@pytest.mark.parametrize("name", sorted(evaluation._RULES.keys() - evaluation._LISTED.keys()))
def test_each_further_function_has_sympys_branches(name):
    first = [sympy.Integer(2)] if name.startswith(evaluation._OF_TWO) else []
    for z in sympy.sympify(["-7/3", "-2/5", "2/5", "7/3", "7*I/3", "-2*I/5", "-4/3 + I/7"]):
        e = getattr(sympy, name)(*first, z, evaluate=False)
        with working_precision(64):
            assert complex(evaluation.expression_ball(e, {})) == pytest.approx(complex(e.doit().evalf()))


def test_what_sympy_would_simplify_by_a_wrong_sign_is_refused():
    for call in (lambda: Matrix([[f"abs({SINC})"]]), lambda: matrix_log([[SINC]]).to_sympy()):
        with pytest.raises(fj.InputError, match="wrong sign"):
            call()
    assert matrix_exp([[f"-k*{SINC}"]], assume="k > 0").limit().rank() == 0


def test_a_function_without_a_ball_is_refused():
    with pytest.raises(fj.FieldJordanError, match="no numerical value"):
        matrix_function([[1, 1], [1, 0]], lambda z: sympy.mathieuc(1, 2, z)).evaluate()


@pytest.mark.parametrize("side", [-1, 1])
def test_an_eigenvalue_is_never_guessed_to_lie_on_a_cut(side):
    trace = matrix_log([[0, 1, 0], [0, 0, 1], [f"-2 + {side}*I*exp(-4000)", 0, 0]]).evaluate().trace()
    assert trace.imag == pytest.approx(side * cmath.pi)


@pytest.mark.parametrize("hop", ["exp({}I) + 2", "exp({0}I) + exp({0}2*pi*I/3)", "exp({}2*pi*I/5)"])
def test_an_eigenvalue_of_a_hermitian_matrix_is_proved_to_lie_on_the_cut(hop):
    assert matrix_log([[0, hop.format("")], [hop.format("-"), 1]]).evaluate().trace().imag == pytest.approx(cmath.pi)


@pytest.mark.parametrize(
    ("closed", "values"),
    [
        (lambda: matrix_exp([[-40.1, 10], [40, -10]]), {}),
        (lambda: matrix_exp(SPRING), {"w": 1, "z": 25}),
        (lambda: matrix_exp(SPRING, assume="z > 1"), {"w": 1, "z": 25}),
        (lambda: matrix_exp([["a", "b"], ["b", "a"]]), {"a": -25, "b": 24.9}),
        (lambda: matrix_exp([["-I*g", 1], [1, 0]], t="-I*t", assume="g > 2"), {"g": 50}),
        (lambda: matrix_exp([[-25, 1, 0, 0], [0, -25, 1, 0], [0, 0, -25, 1], ["b^4", 0, 0, -25]]), {"b": 24.9}),
        (lambda: matrix_exp([[-25, 1, 0, 0], [0, -25, 1, 0], [0, 0, -25, 1], [-1500001, 0, 0, -25]]), {}),
        (lambda: matrix_power([["cosh(u)/r", "sinh(u)/r"], ["sinh(u)/r", "cosh(u)/r"]], "t"), {"u": 13, "r": 442414}),
    ],
)
def test_a_decaying_formula_survives_doubles(closed, values):
    closed = closed()
    formula = sympy.lambdify(sympy.symbols(["t", *values]), closed.to_sympy())
    wanted = closed.evaluate(t=60, **values)
    assert np.allclose(formula(60.0, *map(float, values.values())), wanted, rtol=1e-8, atol=1e-9 * abs(wanted).max())


@pytest.mark.parametrize(
    ("closed", "values"),
    [
        (lambda: solve_ode([[-2, 0], [1, -2.00001]], [1, 0]), {"t": 1}),
        (lambda: solve_ode([[-2000, 0], [1, -2000.0123]], [1, 0]), {"t": "1/2000"}),
        (lambda: solve_ode([[-2, 0], [1, "-2 - 1/10^60"]], [1, 0]), {"t": 1}),
        (lambda: solve_ode([[-2, 1e-10], [2, -2]], ["a", 0]), {"t": 1, "a": 3}),
        (lambda: solve_ode([[-2, 0, 0], [1, -2.00003, 0], [0, 1, "-k"]], [1, 0, 0]), {"t": 1, "k": 5}),
        (lambda: solve_recurrence([[0.5, 0], [1, 0.500003]], [1, 0]), {"n": 3}),
        (lambda: matrix_exp([[-2, 0], [1, "-2 - 1/10^60"]], t=1), {}),
    ],
)
def test_decimals_of_close_rates_give_the_value_as_they_are_printed(closed, values):
    closed = closed()
    printed = sympy.sympify(str(closed.numeric(4)), rational=True)
    found = printed.subs({name: sympy.Rational(value) for name, value in values.items()}).evalf(20, maxn=500)
    assert np.allclose(np.array(found, float), closed.evaluate(**values), rtol=2e-3, atol=0)


@pytest.mark.parametrize(
    "rows", [DIMERS, [["exp(k + w)", "exp(-k)"], ["exp(-k)", "exp(k - w)"]], [[0, 1], ["1 + exp(I*k)", 0]]]
)
def test_the_text_of_a_root_and_its_expression_are_one_value(rows, tmp_path):
    form = fj.jordan_form(rows)
    for e in (*form.J[1], *form.P[0]):
        gap = sympy.sympify(str(e)) - e.to_sympy()
        assert all(abs(gap.subs({"k": z, "v": 0.7, "w": 1.3}).evalf()) < 1e-9 for z in (0.4, 2.9, -2 + 2j, 5 - 3j))
    form.save(tmp_path / "form.json")
    assert fj.load(tmp_path / "form.json") == form


def test_a_released_form_in_such_a_root_opens():
    data, form = Path(__file__).parent / "data", fj.jordan_form(DIMERS)
    assert fj.load(data / "dimers.json") == pickle.loads((data / "dimers.pickle").read_bytes()) == form


def test_sums_over_the_roots_of_complex_polynomials_add():
    flow = matrix_exp(Matrix([[int(abs(i - j) == 1) for j in range(6)] for i in range(6)]) * "-I")
    entry = flow[0, 5] + flow[0, 0]
    assert complex(entry.subs(t, 2).evalf()) == pytest.approx(flow.evaluate(t=2)[0, ::5].sum())


@pytest.mark.parametrize(
    "call", [lambda: solve_ode([["-t"]], [1]), lambda: solve_recurrence([["n"]], [1]), lambda: matrix_exp([["f(t)"]])]
)
def test_coefficients_that_vary_are_refused_as_such(call):
    with pytest.raises(fj.InputError, match="coefficients must be constant"):
        call()


@pytest.mark.parametrize(
    "call",
    [
        lambda: matrix_exp([[0, 1], [-1, 0]]).evaluate(t="10^100000"),
        lambda: matrix_exp([[0, 1], [-1, 0]]).evaluate(t="exp(10^9)"),
        lambda: matrix_power([[1, 1], [1, 0]]).evaluate(n=10**100000),
        lambda: matrix_exp([["k^5000", 1], [0, 0]]).evaluate(t=1, k=1e300),
        lambda: matrix_function([[2]], "zeta(1/2 + I*t*x)").evaluate(t=10**30),
    ],
)
def test_a_huge_value_is_refused(call):
    with pytest.raises(fj.LimitError, match=r"2\^"):
        call()


def test_a_long_exponent_goes_through_the_eigenvalues():
    assert matrix_power([[0.5, 0.5], [0.25, 0.75]]).evaluate(n=10**4000)[0].tolist() == [1 / 3, 2 / 3]
