import numpy as np
import pytest
import sympy

import fieldjordan as fj

CUBIC = fj.Matrix([[1, 1, 0], [1, 0, 1], [0, 1, 2]])
SKEW = fj.Matrix([[0, 1, 2, 0], [-1, 0, 1, 1], [-2, -1, 0, 3], [0, -1, -3, 0]])
TURN = (SKEW**0 - SKEW) @ (SKEW**0 + SKEW).inverse()
NORMAL = {
    "a triple eigenvalue": [[1] * 4] * 4,
    "a cubic": CUBIC,
    "a double pair of complex eigenvalues": TURN @ fj.Matrix([[1, 2], [-2, 1]]).kron(CUBIC[:2, :2] ** 0) @ TURN.T,
    "a double cubic": CUBIC.kron(CUBIC[:2, :2] ** 0),
    "Hermitian": [[2, "I", 1], ["-I", 2, "-I"], [1, "I", 2]],
    "unitary": [[0, 0, "I"], [1, 0, 0], [0, 1, 0]],
    "radicals": [[0, "sqrt(2)", 0], ["sqrt(2)", 1, "sqrt(3)"], [0, "sqrt(3)", 0]],
    "a named root": fj.Matrix([[0, "a"], [1, 0]], fj.NumberField("a^2 + a + 1")),
}


@pytest.mark.parametrize("name", NORMAL)
def test_the_basis_is_unitary_and_gives_the_forms_own_j(name):
    form = fj.jordan_form(NORMAL[name])
    basis = form.orthonormal()
    u = basis.to_numpy()
    assert np.allclose(u.conj().T @ u, np.eye(len(u)))
    assert np.allclose(form.A.to_numpy(complex) @ u, u @ form.J.to_numpy(complex))
    assert np.isclose(complex(basis.to_sympy()[-1, 0]), u[-1, 0]) and "U" in str(basis)


def test_real_parameters_give_a_basis_that_is_unitary_at_their_values():
    m, k = sympy.symbols("m k", real=True)
    h = sympy.Matrix([[m, 1 + sympy.exp(-sympy.I * k)], [1 + sympy.exp(sympy.I * k), -m]])
    form = fj.jordan_form(h)
    for point in ({m: 2, k: 1}, {m: -1, k: 5}):
        a, u, j = (np.array(x.subs(point), complex) for x in (h, form.orthonormal().to_sympy(), form.J.to_sympy()))
        assert np.allclose(u.conj().T @ u, np.eye(2)) and np.allclose(a @ u, u @ j)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([[1, 1], [0, 2]],), "not normal"),
        (([[1, 1], [0, 1]],), "not diagonalisable"),
        (([[1, "I"], ["I", 0]],), "not normal"),
        (([["a", 1], [1, 0]],), "a may be complex"),
        (([[1, 0], [0, 2]], fj.GF(5)), "complex numbers"),
    ],
)
def test_any_other_matrix_is_refused(arguments, words):
    with pytest.raises(fj.FieldJordanError, match=words):
        fj.jordan_form(*arguments).orthonormal()
