"""SymPy's calculus and `lambdify` on a sum over roots, and on a single root."""

import pickle

import numpy as np
import pytest
import sympy
from sympy import exp, integrate, lambdify, oo, sin

from fieldjordan import jordan_form, matrix_exp, solve_ode
from tests.functions.helpers import at, mp

CUBIC = [[0, 1, 0], [0, 0, 1], [-1, -2, -3]]
LOOP = [[0, 1, 0], [0, 0, 1], ["-k", -2, -3]]
t, k, s, x = sympy.symbols("t k s x")
IMPULSE = matrix_exp(CUBIC)[0, 2]
STEP = solve_ode(CUBIC, [0, 0, 0], [0, 0, 1])[0]


@pytest.mark.parametrize(
    "e", [IMPULSE, STEP, t**2 * IMPULSE * exp(-t), IMPULSE**2, IMPULSE.subs(t, 1 - t) * sin(t)], ids=range(5)
)
def test_an_integral_is_computed_and_agrees_with_quadrature(e):
    found, f = integrate(e, (t, 0, 1)), lambdify(t, e)
    points, weights = np.polynomial.legendre.leggauss(20)
    assert not found.has(sympy.Integral) and float(found) == pytest.approx(f((points + 1) / 2) @ weights / 2, 1e-12)


def test_an_infinite_integral_is_exact_or_stays():
    assert integrate(IMPULSE, (t, 0, oo)) == 1 and integrate(IMPULSE**2, (t, 0, oo)) == sympy.Rational(3, 10)
    assert integrate(STEP - 1 + exp(-t), (t, 0, oo)) == -1
    assert isinstance(integrate(IMPULSE * exp(t), (t, 0, oo)), sympy.Integral)
    assert isinstance(integrate(matrix_exp(LOOP)[0, 2], k), sympy.Integral)


def test_series_limits_and_transforms_are_right_or_decline():
    assert sympy.series(IMPULSE, t, 0, 4).removeO() == t**2 / 2 - t**3 / 2
    assert sympy.limit(IMPULSE / t**2, t, 0) == sympy.S.Half
    assert sympy.laplace_transform(IMPULSE, t, s, noconds=True).has(sympy.LaplaceTransform)
    with pytest.raises(NotImplementedError):
        sympy.limit(IMPULSE * exp(t), t, oo)


def test_a_free_symbol_is_not_taken_for_the_root():
    for renamed in (IMPULSE.subs(t, x), IMPULSE.xreplace({t: x}), (IMPULSE * (x + t)).subs(t, x) / (2 * x)):
        assert float(renamed.subs(x, 2)) == pytest.approx(float(IMPULSE.subs(t, 2)))


def test_lambdify_broadcasts_and_follows_mpmaths_precision():
    closed, times, gains = matrix_exp(LOOP), np.array([0.5, 2]), np.array([[1], [7]])
    found = lambdify((t, k), closed[0, 2])(times, gains)
    assert found.dtype == np.float64 and np.allclose(found, closed.evaluate(t=times, k=gains)[..., 0, 2], 1e-13)
    import mpmath

    with mpmath.workdps(50):
        assert abs(lambdify(t, IMPULSE, "mpmath")(1) - mp.expm(at(CUBIC))[0, 2]) < 1e-45


@pytest.mark.parametrize("module", ["numpy", "mpmath", "math"])
def test_lambdify_takes_each_root(module):
    form, general = jordan_form(CUBIC), jordan_form(LOOP).J.to_sympy()
    for i in range(3):
        wanted = pytest.approx(complex(form.J[i, i]))
        assert complex(lambdify([], form.J.to_sympy()[i, i], module)()) == wanted
        assert complex(lambdify(k, general[i, i], module)(1.0)) == wanted


def test_our_indexed_root_is_sympys():
    ours, plain = jordan_form(CUBIC).J[1, 1].to_sympy(), sympy.CRootOf(x**3 + 3 * x**2 + 2 * x + 1, 1)
    assert ours == plain == pickle.loads(pickle.dumps(ours)) and ours - plain == 0 and len({ours, plain}) == 1


def test_a_root_has_a_series_unless_it_meets_another():
    small = jordan_form(LOOP).J.to_sympy()[2, 2]
    assert sympy.limit(small / k, k, 0) == -sympy.S.Half
    with pytest.raises(sympy.PoleError):
        sympy.series(jordan_form([[0, 1, 0], [0, 0, 1], ["k", "k", 0]]).J.to_sympy()[0, 0], k, 0, 2)
