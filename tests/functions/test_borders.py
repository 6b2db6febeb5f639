"""Closed forms and the real form at poles, at branch cuts, and with numbers that are only just complex."""

import cmath
from concurrent.futures import ThreadPoolExecutor

import flint
import pytest
import sympy

import fieldjordan as fj
from fieldjordan import matrix_exp, matrix_function, matrix_log, matrix_power, matrix_sqrt, real_jordan_form


@pytest.mark.parametrize(
    ("rows", "f", "point"),
    [
        ([["k"]], "(exp(t*x) - 1)/x", {"k": 0}),
        ([["k"]], "1/(x - 2)", {"k": 2}),
        ([["k", 1], [0, "k"]], "sqrt(x + 1)", {"k": -1}),
        ([["k", 1], [0, "k"]], "asin(x)", {"k": -1}),
        ([["k"]], "tan(x)", {"k": sympy.pi / 2}),
        ([["k"]], "atan(x)", {"k": sympy.I}),
        ([["k"]], "gamma(x)", {"k": -3}),
        ([[0, 1], ["k", 1]], "log(x - 2)", {"k": 2}),
        ([[0, 1], ["k", 0]], "1/sin(x)", {"k": sympy.pi**2}),
        ([[0, 1, 0], [0, 0, 1], ["k", 1, 0]], "exp(x)/(x - 2)", {"k": 6}),
        ([[0, 1], [2, 0]], "exp(x)/(s - x)", {"s": sympy.sqrt(2)}),
        ([[0]], "sin(t*x)/sin(w*x)", {"w": 0}),
    ],
)
def test_a_singular_point_of_the_function_is_among_the_assumptions(rows, f, point):
    conditions = [e.to_sympy() for e in matrix_function(rows, f).assumptions]
    assert any(e.subs(point) == 0 for e in conditions)
    assert all(e.subs(dict.fromkeys(point, sympy.Rational(7, 3))) != 0 for e in conditions)


def test_an_entire_function_assumes_nothing():
    assert matrix_function([["k", 1], [0, "k"]], "sin(t*x)*exp(-x)").assumptions == ()


@pytest.mark.parametrize("digits", [50, 700])
@pytest.mark.parametrize("side", [-1, 0, 1])
def test_a_value_is_on_its_own_side_of_a_branch_cut(side, digits):
    k, below = f"1 + {side}/10^{digits}", complex(-4, -0.0 if side < 0 else 0.0)
    rows = [["-4 + (k - 1)*I"]]
    for closed, values, wanted in (
        (matrix_sqrt(rows), {}, cmath.sqrt(below)),
        (matrix_log(rows), {}, cmath.log(below)),
        (matrix_power(rows), {"n": 0.5}, cmath.sqrt(below)),
        (matrix_function(rows, "acosh(x)"), {}, cmath.acosh(below)),
        (matrix_exp([["sqrt(-4 + (k - 1)*I)"]]), {"t": 1}, cmath.exp(cmath.sqrt(below))),
    ):
        assert closed.evaluate(k=k, **values)[0, 0] == pytest.approx(wanted, 1e-14)


@pytest.mark.parametrize("side", [-1, 1])
def test_an_irrational_eigenvalue_is_on_its_own_side_of_a_branch_cut(side):
    trace = matrix_log([[0, 1], [f"2 + {side}*I/10^200", 0]]).evaluate().trace()
    assert trace.imag == pytest.approx(-side * cmath.pi)


def test_an_eigenvalue_on_a_cut_takes_sympys_side():
    found = matrix_function([[0, 1], [-2, 0]], "asinh").evaluate()
    wanted = sympy.asinh(sympy.sqrt(2) * sympy.I) / (sympy.sqrt(2) * sympy.I)
    assert found[0, 1] == pytest.approx(complex(wanted))


@pytest.mark.parametrize("size", [1e-30, 1e-200])
def test_a_tiny_imaginary_part_is_kept(size):
    assert matrix_exp([[1 + size * 1j, 1], [1, 1 + size * 1j]]).evaluate(t=1)[0, 0].imag == pytest.approx(
        size * cmath.e * cmath.cosh(1).real, rel=1e-14, abs=0
    )
    assert matrix_sqrt([[2, 1], [1, 3 + size * 1j]]).evaluate()[1, 1].imag > size / 10
    assert real_jordan_form([[1, size], [-size, 1]]).J.to_numpy().tolist() == [[1, size], [-size, 1]]


@pytest.mark.parametrize(
    "entry", ["sqrt(3 - pi)", "acos(2)", "log(1 - pi)", "k*acosh(1/2)", "sqrt(-k^2 - 1)", "asin(k^2 + 2)", "exp(I*k)"]
)
def test_the_real_form_refuses_an_entry_that_is_not_real(entry):
    with pytest.raises(fj.InputError, match=r"row 1, column 1.*not real"):
        real_jordan_form([[entry, 1], [0, 1]])


def test_the_real_form_takes_what_is_real_for_some_parameters():
    for entry in ("sqrt(pi - 3)", "acos(1/3)", "sqrt(1 - k^2)", "log(k)"):
        assert real_jordan_form([[entry, 1], [0, 1]]).verify()
    assert real_jordan_form([[0, "sqrt(k)"], [-1, 0]]).J[0, 1] == sympy.Symbol("k") ** sympy.Rational(1, 4)
    with pytest.raises(fj.InputError, match="row 2, column 2"):
        real_jordan_form([["sqrt(k)", 1], [0, "sqrt(-k - 1)"]])


@pytest.mark.parametrize(
    "f", ["asinh", "zeta", "gamma", "atanh", "abs(x)", sympy.floor, sympy.LambertW, sympy.Function("g"), sympy.besselj]
)
@pytest.mark.parametrize("rows", [[[0, 1, 0, 0], [-1, 0, 1, 0], [0, -1, 0, 1], [0, 0, -1, 0]], [[2, 1], [0, 2]]])
def test_no_error_of_sympy_escapes(rows, f):
    try:
        closed = matrix_function(rows, f)
        assert str(closed) and closed.to_latex() and closed.evaluate().shape == closed.shape
    except fj.FieldJordanError as error:
        assert any(words in str(error) for words in ("does not exist", "SymPy", "numerical value", "finite value"))


def test_threads_get_the_same_values_and_leave_the_precision():
    def job(i):
        rows = [[f"1 + {i}/10^100", 1, 0], [0, 1, 1], [i % 2, 0, 1]]
        return matrix_log(rows).evaluate().tolist(), matrix_exp(rows).evaluate(t=[0.5, i]).tolist()

    precision, wanted = flint.ctx.prec, list(map(job, range(24)))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(job, range(24))) == wanted
    assert flint.ctx.prec == precision
