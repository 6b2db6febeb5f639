"""Equations of any order: each solution is put back into its equation."""

from random import Random

import numpy as np
import pytest
import sympy

import fieldjordan as fj
from fieldjordan import Poly, PolyMatrix
from fieldjordan.pencils.reduction import Reduced, StateSpace
from tests.pencils.helpers import hidden

T, N = sympy.symbols("t n")


def vanishes(residual, symbol):
    return all(abs(complex(e.subs(symbol, at))) < 1e-8 for e in residual for at in range(4))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("is_flow", [True, False])
def test_a_system_with_constraints_is_solved(seed, is_flow):
    rng, (solve, t) = Random(seed), (fj.solve_ode, T) if is_flow else (fj.solve_recurrence, N)
    m = hidden([Poly([1]), Poly("x"), Poly("x*(x^2 + 1)")], 3, 3, fj.QQ, rng)

    def moved(x, k):
        return x.diff(t, k) if is_flow else x.subs(t, t + k)

    def applied(x):
        return sum((c.to_sympy() * moved(x, k) for k, c in enumerate(m.coefficients)), sympy.zeros(3, 1))

    wanted = sympy.Matrix([t**2, sympy.sin(t) if is_flow else 2**t, rng.randint(1, 9)])
    starts = [list(moved(wanted, k).subs(t, 0)) for k in range(m.degree)]
    assert vanishes(solve(m, starts, list(applied(wanted).expand())).to_sympy() - wanted, t)
    with pytest.raises(fj.InputError, match="not consistent"):
        solve(
            m, [[e + 7**k + i for i, e in enumerate(x)] for k, x in enumerate(starts)], list(applied(wanted).expand())
        )


def test_a_scalar_equation_is_sympys():
    y = sympy.Function("y")
    equation = y(T).diff(T, 3) + y(T).diff(T) - T * sympy.cos(T)
    theirs = sympy.dsolve(equation, ics={y(0): 1, y(T).diff(T).subs(T, 0): 2, y(T).diff(T, 2).subs(T, 0): 3}).rhs
    assert vanishes([fj.solve_ode(Poly("x^3 + x"), np.array([1, 2, 3]), "t*cos(t)")[0] - theirs], T)
    theirs = sympy.rsolve(2 * y(N + 2) - 3 * y(N + 1) + y(N) - N, y(N), {y(0): 1, y(1): 5})
    assert vanishes([fj.solve_recurrence(Poly("2*x^2 - 3*x + 1"), [1, 5], ["n"])[0] - theirs], N)


def test_parameters_and_symbolic_starts_are_kept():
    x = fj.solve_ode(Poly("m*x^2 + c*x + k"), ["a", "b"], ["f"], assume="m > 0, c > 0, k > 0")
    assert x.limit() == fj.Matrix([["f/k"]]) and "m" in map(str, x.assumptions)
    assert sympy.expand(x.subs(m=1, c=2, k=1, f=0, a=0, b=1)[0]) == T * sympy.exp(-T)


def test_values_that_the_equations_fix_may_be_left_out():
    m, forcing = PolyMatrix([["x + 1", 0], [2, -1]]), [0, "exp(t)"]
    whole = fj.solve_ode(m, [[3, 5], [-3, -7]], forcing).to_sympy()
    for starts in ([[3, 5]], [3, 5], [[3, None]], [[None, 5]], [None, [-3, None]]):
        assert fj.solve_ode(m, starts, forcing).to_sympy() == whole
    assert fj.solve_ode(Poly([2]), [], ["t"])[0] == T / 2 and fj.solve_ode(Poly([2]), [0])[0] == 0


def test_a_sympy_polynomial_is_an_equation_too():
    assert fj.solve_ode(sympy.Poly(sympy.Symbol("D") ** 2 + 1), [0, 1])[0] == sympy.sin(T)


def test_an_equation_may_follow_from_the_others():
    m = PolyMatrix([["x", -1], [1, "x"], ["x + 1", "x - 1"]])
    assert fj.solve_ode(m, [[0, 1]]).to_sympy() == sympy.Matrix([sympy.sin(T), sympy.cos(T)])
    with pytest.raises(fj.InputError, match="has no solution"):
        fj.solve_ode(m, [[0, 1]], [1, 0, 0])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (
            (PolyMatrix([["x + 1", 0], [2, -1]]), [[1, 7]], [0, 1]),
            r"x\[1\]\(0\) = 2\*x\[0\]\(0\) - 1, which is 1, .* 7",
        ),
        ((Poly("x^2 + 4"), [1, 0, 5]), r"not consistent.*x''\(0\) = -4\*x\(0\)"),
        ((Poly("x^3"), [1]), r"no unique solution.*x'\(0\), x''\(0\)"),
        ((PolyMatrix([["x", 1], ["x^2", "x"]]), [[0, 0]]), "no unique solution"),
        ((PolyMatrix([["x", 1]]), [[0, 0]]), "no unique solution"),
        ((Poly([]), []), "no unique solution"),
        ((PolyMatrix([["x", 1], [1, "x"]]), [[0, 0, 0]]), "starting vector 1"),
        ((Poly("x"), 1), "list of vectors"),
        ((Poly("x"), ["1 +"]), "starting values"),
        ((Poly("x"), [1], [1, 2]), "forcing term"),
        ((Poly("x"), [1], ["1/t"]), "class of forcing terms"),
        ((Poly("x - t"), [1]), "must be constant"),
        ((PolyMatrix([["t + 1"]]), [1]), "stands for the derivative"),
        ((Poly("x", fj.GF(5)), [1]), "characteristic 0"),
    ],
)
def test_bad_input_is_refused(arguments, words):
    with pytest.raises(fj.FieldJordanError, match=words):
        fj.solve_ode(*arguments)


def test_a_wrong_state_space_is_caught(monkeypatch):
    right = Reduced.state_space
    monkeypatch.setattr(Reduced, "state_space", lambda r: StateSpace(-right(r).X, right(r).C))
    with pytest.raises(fj.VerificationError):
        fj.solve_ode(Poly("x^2 + x + 1"), [1, 0])
