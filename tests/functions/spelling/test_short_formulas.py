"""Textbook systems give formulas that are right and about as short as the printed ones."""

import pytest
import sympy
from hypothesis import given, settings, strategies as st

from fieldjordan import Matrix, jordan_form, matrix_exp, matrix_function, matrix_power, solve_ode, solve_recurrence
from tests.functions.helpers import assert_close, at, evaluated, mp, printed

SPRING = [[0, 1], ["-w^2", "-2*z*w"]]
BEAM = [[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]

FLOWS = {
    "underdamped": (SPRING, "z < 1", (0, 1), "exp(-z*w*t)*sin(w*t*sqrt(1-z^2))/(w*sqrt(1-z^2))"),
    "overdamped": (SPRING, "z > 1", (0, 1), "(exp(w*t*(sqrt(z^2-1)-z)) - exp(-w*t*(sqrt(z^2-1)+z)))/(2*w*sqrt(z^2-1))"),
    "mass": (
        [[0, 1], ["-k/m", "-c/m"]],
        "c < 2*sqrt(k*m)",
        (0, 1),
        "2*m*exp(-c*t/(2*m))*sin(t*sqrt(4*k*m-c^2)/(2*m))/sqrt(4*k*m-c^2)",
    ),
    "circuit": ([[0, "1/C"], ["-1/L", 0]], None, (0, 0), "cos(t/sqrt(L*C))"),
    "decay": ([["-a", 0, 0], ["a", "-b", 0], [0, "b", 0]], None, (2, 0), "1 + (b*exp(-a*t) - a*exp(-b*t))/(a-b)"),
    "two states": ([["-a", "a"], ["b", "-b"]], None, (0, 1), "a*(1 - exp(-(a+b)*t))/(a+b)"),
    "spin flip": ([[0, "-I"], ["-I", 0]], None, (0, 1), "-I*sin(t)"),
    "ammonia": ([["-I*E", "I*a"], ["I*a", "-I*E"]], None, (0, 0), "exp(-I*E*t)*cos(a*t)"),
    "Rabi": ([["-I*d", "-I*w"], ["-I*w", "I*d"]], None, (0, 1), "-I*w*sin(t*sqrt(w^2+d^2))/sqrt(w^2+d^2)"),
    "boost": ([["a", "b"], ["b", "a"]], None, (0, 1), "exp((a+b)*t)/2 - exp((a-b)*t)/2"),
    "rapidity": ([[0, "b"], ["b", 0]], None, (0, 1), "sinh(b*t)"),
    "general": (
        [["a", "b"], ["c", "d"]],
        None,
        (0, 1),
        "b*(exp(t*(a+d+sqrt((a-d)^2+4*b*c))/2) - exp(t*(a+d-sqrt((a-d)^2+4*b*c))/2))/sqrt((a-d)^2+4*b*c)",
    ),
    "Rodrigues": (
        [[0, "-z", "y"], ["z", 0, "-x"], ["-y", "x", 0]],
        None,
        (0, 1),
        "x*y*(1-cos(t*sqrt(x^2+y^2+z^2)))/(x^2+y^2+z^2) - z*sin(t*sqrt(x^2+y^2+z^2))/sqrt(x^2+y^2+z^2)",
    ),
    "dimers": (
        [[0, "-I*(v+w*exp(-I*u))"], ["-I*(v+w*exp(I*u))", 0]],
        None,
        (0, 0),
        "cos(t*sqrt(v^2 + w^2 + 2*v*w*cos(u)))",
    ),
    "beam": ([*BEAM, ["b^4", 0, 0, 0]], None, (0, 1), "(sinh(b*t) + sin(b*t))/(2*b)"),
    "foundation": ([*BEAM, ["-4*b^4", 0, 0, 0]], None, (0, 0), "cosh(b*t)*cos(b*t)"),
    "mirrored roots": ([*BEAM, [-1, 0, 0, 0]], None, (0, 0), "cosh(t/sqrt(2))*cos(t/sqrt(2))"),
    "two springs": (
        [[0, 1, 0, 0], [-2, 0, 1, 0], [0, 0, 0, 1], [1, 0, -1, 0]],
        None,
        (0, 2),
        "(cos(t*sqrt((3-sqrt(5))/2)) - cos(t*sqrt((3+sqrt(5))/2)))/sqrt(5)",
    ),
    "orbit": (
        [[0, 0, 1, 0], [0, 0, 0, 1], ["3*n^2", 0, 0, "2*n"], [0, 0, "-2*n", 0]],
        None,
        (1, 3),
        "4*sin(n*t)/n - 3*t",
    ),
}
POWERS = {
    "Fibonacci": ([[1, 1], [1, 0]], (0, 0), "(((1+sqrt(5))/2)^(n+1) - ((1-sqrt(5))/2)^(n+1))/sqrt(5)"),
    "Chebyshev": ([["2*cos(u)", -1], [1, 0]], (0, 0), "sin((n+1)*u)/sin(u)"),
    "double root": ([[4, -4], [1, 0]], (0, 0), "(n+1)*2^n"),
    "Markov": ([["1-p", "p"], ["q", "1-q"]], (0, 0), "(q + p*(1-p-q)^n)/(p+q)"),
    "rapidity": ([["cosh(u)", "sinh(u)"], ["sinh(u)", "cosh(u)"]], (0, 1), "sinh(n*u)"),
    "spiral": ([["r*cos(u)", "-r*sin(u)"], ["r*sin(u)", "r*cos(u)"]], (1, 0), "r^n*sin(n*u)"),
    "block": ([["k", 1, 0], [0, "k", 1], [0, 0, "k"]], (0, 2), "n*(n-1)*k^(n-2)/2"),
}
OTHERS = {
    "beats": (lambda: solve_ode([[0, 1], ["-w^2", 0]], [0, 0], [0, "cos(v*t)"])[0], "(cos(v*t)-cos(w*t))/(w^2-v^2)"),
    "resonance": (lambda: solve_ode([[0, 1], ["-w^2", 0]], [0, 0], [0, "cos(w*t)"])[0], "t*sin(w*t)/(2*w)"),
    "charging": (lambda: solve_ode([["-1/(R*C)"]], ["q"], ["V/R"])[0], "C*V + (q - C*V)*exp(-t/(R*C))"),
    "squares": (lambda: solve_recurrence([[1]], [0], ["(n+1)^2"])[0], "n*(n+1)*(2*n+1)/6"),
    "loan": (lambda: solve_recurrence([["1+r"]], ["P"], ["-c"])[0], "(P - c/r)*(1+r)^n + c/r"),
    "square": (lambda: matrix_function([[1, 1], [1, 0]], "x^2")[0, 0], "2"),
    "transform": (lambda: matrix_function(SPRING, "1/(s-x)")[0, 1], "1/(s^2 + 2*z*w*s + w^2)"),
}
BANDS = {
    "ladder": ([["exp(I*u) + exp(-I*u)", "m"], ["m", "exp(I*u) + exp(-I*u)"]], "m + 2*cos(u)"),
    "gain and loss": ([["r*exp(I*u)", "s"], ["s", "r*exp(-I*u)"]], "r*cos(u) + sqrt(s^2 - r^2*sin(u)^2)"),
    "dimers": ([["m", "v+w*exp(-I*u)"], ["v+w*exp(I*u)", "-m"]], "sqrt(m^2 + v^2 + w^2 + 2*v*w*cos(u))"),
    "graphene": ([[0, "1+exp(-I*u)+exp(-I*v)"], ["1+exp(I*u)+exp(I*v)", 0]], "sqrt(3+2*cos(u)+2*cos(v)+2*cos(u-v))"),
    "Ising": (
        [["exp(k+h)", "exp(-k)"], ["exp(-k)", "exp(k-h)"]],
        "exp(k)*cosh(h) + exp(k)*sqrt(sinh(h)^2 + exp(-4*k))",
    ),
    "general": ([["a", "b"], ["c", "d"]], "(a + d + sqrt((a-d)^2 + 4*b*c))/2"),
}


def rebuilt(e):
    """Return what SymPy's own constructors make of the same parts."""
    return e.func(*map(rebuilt, e.args)) if e.args else e


def assert_as_printed(found, text, **values):
    wanted = printed(text)
    assert_close(at(sympy.Matrix([found]), n=5, **values), at(sympy.Matrix([wanted]), n=5, **values))
    assert sympy.count_ops(found) <= sympy.count_ops(wanted) + 2
    assert {f.func for f in found.atoms(sympy.Function)} == {f.func for f in wanted.atoms(sympy.Function)}


@pytest.mark.parametrize("name", FLOWS)
def test_an_exponential_is_as_short_as_printed(name):
    rows, assume, place, text = FLOWS[name]
    closed = matrix_exp(rows, assume=assume)
    assert_as_printed(closed[place], text)
    assert_close(at(closed.to_sympy(), t=1), mp.expm(at(rows)))
    assert all(rebuilt(e) == e for e in closed.to_sympy())


@pytest.mark.parametrize("name", POWERS)
def test_a_power_is_as_short_as_printed(name):
    rows, place, text = POWERS[name]
    closed = matrix_power(rows)
    assert_as_printed(closed[place], text)
    assert_close(at(closed.to_sympy(), n=4), at(rows) ** 4)


@pytest.mark.parametrize("name", OTHERS)
def test_a_solution_is_as_short_as_printed(name):
    assert_as_printed(OTHERS[name][0](), OTHERS[name][1])


@pytest.mark.parametrize("name", BANDS)
def test_the_upper_eigenvalue_is_real_and_keeps_its_sign(name):
    rows, text = BANDS[name]
    p, j = (m.to_sympy() for m in jordan_form(rows))
    for angle in (1, 2, 4):
        assert_as_printed(j[1, 1], text, u=angle, s=3)
        assert_close(at(rows, u=angle) * at(p, u=angle), at(p, u=angle) * at(j, u=angle))


def test_a_rational_function_needs_no_eigenvalue():
    a = Matrix([[0, 1, 0, 0, 0], [0, 0, 1, 0, 0], [0, 0, 0, 1, 0], [0, 0, 0, 0, 1], ["k", 1, 0, 0, 0]])
    one = Matrix.identity(a.field, 5)
    closed = matrix_function(a, "(1 + x^2)/(2 - x)")
    assert Matrix(closed.to_sympy()) == (one + a @ a) @ (2 * one - a).inverse()
    assert [str(e) for e in closed.assumptions] == ["k - 30"]
    assert matrix_function([[1, 1], [0, 1]], "(x^2 - 1)/(x - 1)").to_sympy().tolist() == [[2, 1], [0, 2]]


ENTRIES = st.sampled_from([0, 0, 0, 0, 1, -1, 2, "a", "-a", "b", "a*b", "a/b", "I", "I*a", "1 - a"])


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(2, 3).flatmap(lambda n: st.lists(st.lists(ENTRIES, min_size=n, max_size=n), min_size=n, max_size=n)))
def test_every_spelling_has_the_right_value(rows):
    a, flow = at(rows), matrix_exp(rows)
    assert_close(at(flow.to_sympy(), t=1), mp.expm(a))
    assert all(rebuilt(e) == e for e in flow.to_sympy())
    assert_close(evaluated(flow, t=1), mp.expm(a), 1e-15)
    assert_close(at(matrix_power(rows).to_sympy(), n=3), a**3)
