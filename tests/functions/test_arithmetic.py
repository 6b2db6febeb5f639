"""Sums and products of closed forms have the sums and the products of their values."""

import numpy as np
import pytest
import sympy

import fieldjordan as fj

A, B = [[-1, 1], [0, -2]], [[1, 1], [1, 0]]
LADDER = [[f"sqrt({i + j + 1})" * (abs(i - j) == 1) or 0 for j in range(9)] for i in range(9)]
FORMS = {
    "exp": lambda: fj.matrix_exp(A),
    "other exp": lambda: fj.matrix_exp([[0, 1], ["-k", 0]]) @ B,
    "scaled time": lambda: fj.matrix_exp(B, t="-2*t"),
    "other time": lambda: fj.matrix_exp(A, t="s"),
    "fixed time": lambda: fj.matrix_exp(B, t=1),
    "power": lambda: fj.matrix_power([[0, 1], [0, 0]]),
    "shifted power": lambda: fj.matrix_power(A, n="2*n + 1"),
    "log": lambda: fj.matrix_log([[2, 1], [0, 3]]),
    "sine": lambda: fj.matrix_function(A, "sin(x)"),
    "rational": lambda: fj.matrix_function(B, "1/(x + k)"),
}
POINT = {"t": 0.5, "s": 0.25, "n": 1, "k": 3}


def value(f):
    return f.evaluate(**{name: POINT[name] for name in f.variables})


def agrees(f, wanted):
    written = f.to_sympy()
    numbers = np.array(written.subs({s: POINT[str(s)] for s in written.free_symbols}).evalf(), complex)
    return np.allclose(value(f), wanted) and np.allclose(numbers, wanted)


@pytest.mark.parametrize("first", ["exp", "power", "sine"])
@pytest.mark.parametrize("second", FORMS)
def test_any_two_add_and_multiply(first, second):
    f, g = FORMS[first](), FORMS[second]()
    assert agrees(f - g, value(f) - value(g)) and agrees(g @ f.T, value(g) @ value(f).T)


def test_scalars_and_matrices_stand_beside_a_closed_form():
    f, b = FORMS["exp"](), np.array(B)
    assert agrees("k" * f * sympy.sqrt(2) + B, 3 * value(f) * 2**0.5 + b) and agrees(0.5 * -f, -value(f) / 2)
    assert agrees(fj.Matrix(B) - f, b - value(f)) and agrees(b + f, b + value(f))
    assert agrees(f @ [1, 0] + [1, 2], value(f)[:, :1] + [[1], [2]])


def test_square_roots_stay_outside_the_field():
    f, first, last = fj.matrix_exp(LADDER), [1] + [0] * 8, [0] * 8 + [1]
    assert np.allclose(value(f.T + f), 2 * value(f)) and np.allclose(value(f @ f.T), f.evaluate(t=1))
    assert np.allclose(value(f @ first + f @ last), value(f) @ np.add([first], last).T)
    assert np.allclose(value((f @ last).T @ (f @ first)), f.evaluate(t=1)[8, 0])


def test_the_integral_of_a_product_is_a_gramian():
    a = fj.Matrix([[0, 1], ["-k", "-c"]])
    f = fj.matrix_exp(a, assume="c > 0, k > 0") @ [0, 1]
    assert (f @ f.T).integrate().limit() == fj.solve_sylvester(a, a.T, [[0, 0], [0, -1]])
    a = fj.Matrix([[0, 1, 0], [0, 0, 1], [-1, -2, -3]])
    f = fj.matrix_exp(a)
    assert (f.T @ f).integrate().limit() == fj.solve_sylvester(a.T, a, -(a**0))
    assert (FORMS["exp"]() + FORMS["fixed time"]()).diff().subs(t=0).to_sympy() == sympy.Matrix(A)


def test_functions_of_one_matrix_combine_whatever_its_roots():
    cubic = [[0, 0, 1], [1, 0, 1], [0, 1, 0]]
    sine, cosine = (fj.matrix_function(cubic, name) for name in ("sin", "cos"))
    assert np.allclose(value(sine @ sine + cosine @ cosine), np.eye(3))
    with pytest.raises(fj.InputError, match="to_sympy"):
        print(sine + fj.matrix_exp(fj.Matrix(cubic).T))


def test_symbols_and_assumptions_are_kept_apart():
    t = sympy.Symbol("t", positive=True)
    assert (fj.matrix_exp(A) @ fj.matrix_exp(B, t=t)).to_sympy().free_symbols == {t}
    with pytest.raises(fj.InputError, match="two different symbols"):
        print(fj.matrix_exp(A, t=sympy.Symbol("t")) + fj.matrix_exp(A, t=t))
    with pytest.raises(fj.InputError, match="contradict"):
        print(fj.matrix_exp([["k"]], assume="k > 0") + fj.matrix_exp([["k"]], assume="k < 0"))


def test_bad_operands_are_refused():
    f = FORMS["exp"]()
    with pytest.raises(fj.InputError, match="cannot add a 2 x 2 matrix and a 2 x 1"):
        print(f + f @ [1, 0])
    with pytest.raises(fj.InputError, match="cannot multiply a 2 x 1"):
        print(f @ [1, 0] @ f)
    with pytest.raises(fj.InputTypeError, match="Use @"):
        print(f * f)
    large = fj.matrix_exp(fj.random_matrix(fj.QQ, 13, seed=0))
    with pytest.raises(fj.LimitError, match="2048"):
        print(large @ large.T)
