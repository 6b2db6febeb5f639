"""Differential equations and recurrences: each solution is put back into its equation."""

import numpy as np
import pytest
import sympy

import fieldjordan as fj
from fieldjordan import GF, Matrix, solve_ode, solve_recurrence
from tests.functions.helpers import assert_close, at, evaluated, printed

CUBIC = [[0, 1, 0], [0, 0, 1], [-1, -2, -3]]
t = sympy.Symbol("t")


def column(texts):
    return sympy.Matrix([printed(str(text)) for text in texts])


@pytest.mark.parametrize(
    ("rows", "start", "forcing"),
    [
        ([[0, 1], [-5, -2]], ["x", "v"], None),
        ([[0, 1], [-4, 0]], [1, 2], [0, "t*cos(2*t)"]),
        ([[2, 1], [0, 2]], [0, 0], ["t^2*exp(2*t)", "exp(2*t)"]),
        (CUBIC, [1, 2, 3], [1, 0, "t*exp(-t)"]),
        ([["-a", 0], ["a", "-b"]], ["p", 0], ["c", "sin(w*t + u)"]),
        ([[0]], [1], ["sin(t)^3*cos(2*t) + (1 + t)^2*sinh(t - 1) + 2^t"]),
        ([["I"]], ["sqrt(2)"], ["exp(I*t) + sin(-t)*sin(3*t)"]),
        ([[1]], [1], [0]),
    ],
)
def test_a_solution_satisfies_its_differential_equation(rows, start, forcing):
    closed = solve_ode(rows, start, forcing)
    x = closed.to_sympy()
    assert_close(at(x.diff(t)), at(rows) * at(x) + at(column(forcing or [0] * len(rows))))
    assert_close(at(x, t=0), at(column(start)))
    assert_close(evaluated(closed), at(x), 1e-15)


@pytest.mark.parametrize(
    ("rows", "start", "forcing"),
    [
        ([[1, 1], [1, 0]], [1, 0], None),
        ([[2, 1], [0, 0]], [1, 5], ["2^n", "n"]),
        ([[0, -1], [1, 0]], ["p", 0], ["n*cos(pi*n/2)", "(-1)^n"]),
        ([["a"]], [1], ["q^(2*n + 1) + sin(u*n) + 1/3^n + n*exp(-n)"]),
    ],
)
def test_a_solution_satisfies_its_recurrence(rows, start, forcing):
    closed, v = solve_recurrence(rows, start, forcing), at(column(start))
    for n in range(4):
        assert_close(at(closed.to_sympy(), n=n), v)
        assert_close(evaluated(closed, n=n), v, 1e-15)
        v = at(rows) * v + at(column(forcing or [0] * len(rows)), n=n)


def test_resonance_is_found_by_substitution_and_in_values():
    beats = solve_ode([[0, 1], [-4, 0]], [0, 0], [0, "cos(w*t)"])
    assert beats.subs(w=2)[0] == t * sympy.sin(2 * t) / 4
    assert beats.evaluate(t=3, w=2)[0, 0] == pytest.approx(3 * np.sin(6) / 4, 1e-15)


def test_vectors_may_be_given_in_any_way():
    wanted = solve_ode([[0, 1], [-1, 0]], [1, 0], [0, "t"]).to_sympy()
    for start in ((1, 0), np.array([1.0, 0.0]), np.array([[1], [0]]), Matrix([[1], [0]]), sympy.Matrix([1, 0])):
        assert solve_ode([[0, 1], [-1, 0]], start, sympy.Matrix([0, t])).to_sympy() == wanted


def test_the_users_symbols_come_back():
    s, k = sympy.Symbol("t", real=True), sympy.Symbol("k", positive=True)
    assert solve_ode([[-k]], ["k"], [sympy.cos(s)]).to_sympy().free_symbols == {s, k}
    assert solve_ode([[-k]], [0], ["k*t"], t=s).to_sympy().free_symbols == {s, k}


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: solve_ode([[1]], [1], ["1/t"]), "entry 1 of the forcing term: 1/t is outside"),
        (lambda: solve_ode([[1]], [1], ["t*exp(t^2)"]), r"exp\(t\*\*2\) is outside"),
        (lambda: solve_ode([[1]], [1], ["sqrt(t)"]), "outside"),
        (lambda: solve_ode([[1]], [1], ["tan(t)"]), "outside"),
        (lambda: solve_ode([[1]], [1], [sympy.Heaviside(t)]), "outside"),
        (lambda: solve_recurrence([[1]], [1], ["n^n"]), "outside"),
        (lambda: solve_ode([[1]], [1], ["t^1000"]), "100 functions"),
        (lambda: solve_ode([[1]], [1], ["1 +"]), "entry 1 of the forcing term"),
        (lambda: solve_ode(CUBIC, [1, 2]), "x0 needs 3 entries, not 2"),
        (lambda: solve_ode(CUBIC, [1, 2, 3], [1]), "forcing term needs 3 entries"),
        (lambda: solve_ode([[1]], 1), "flat sequence"),
        (lambda: solve_ode([[1]], [1], "t"), "flat sequence"),
        (lambda: solve_ode([["t"]], [1]), "already occurs"),
        (lambda: solve_ode([[1]], ["t"]), "already occurs"),
        (lambda: solve_ode([[1]], [1], t=2), "subs"),
        (lambda: solve_recurrence(Matrix([[1]], GF(7)), [1]), r"A \*\* k"),
    ],
)
def test_bad_input_is_a_clear_error(call, words):
    with pytest.raises(fj.FieldJordanError, match=words):
        call()
