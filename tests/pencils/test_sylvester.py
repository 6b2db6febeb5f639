"""Sylvester's equation, against the linear system of its Kronecker product."""

from random import Random

import pytest

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, Poly
from fieldjordan.pencils import sylvester
from tests.pencils.helpers import ALL_FIELDS, any_field, invertible, random_matrix


@pytest.mark.parametrize("name", ALL_FIELDS)
def test_there_is_a_solution_exactly_if_the_linear_system_has_one(name):
    field, rng, outcomes = any_field(name), Random(name), set()

    def square():
        factors = rng.choices([[0, 1], [1, 1], [0, 0, 1], [1, 1, 1]], k=rng.randint(1, 3))
        a = Matrix.block_diagonal([Matrix.companion(Poly(f, field)) for f in factors])
        p = invertible(field, a.shape[0], rng)
        return p @ a @ p.inverse()

    for _ in range(3 if name in ("galois", "sympy") else 12):
        a, b = square(), -square()
        x, noise = (random_matrix(field, a.shape[0], b.shape[0], rng) for _ in range(2))
        system = a.kron(b**0) + (a**0).kron(b.T)
        for c in (a @ x + x @ b, noise):
            found = fj.solve_sylvester(a, b, c)
            assert (found is None) == (system.solve(Matrix([[e for row in c for e in row]], field).T) is None)
            assert found is None or a @ found + found @ b == c
            outcomes.add(found is None)
    assert outcomes == {False, True}


def test_a_large_singular_equation_is_solved():
    a = fj.random_matrix(GF(65521), 70, seed=0)
    a = Matrix.block_diagonal([a, a[:9, :9], a[:9, :9], a[:30, :30] ** 0])
    x = fj.random_matrix(a.field, 118, seed=1)
    found = fj.solve_sylvester(a, -a, a @ x - x @ a)
    assert a @ (found - x) == (found - x) @ a and fj.solve_sylvester(a, -a, a**0) is None


def test_a_gramian_with_parameters_has_short_entries():
    rates = Matrix([[f"-k{i}" if i == j else 0 for j in range(6)] for i in range(6)])
    gramian = fj.solve_sylvester(rates, rates, [[-1] * 6] * 6)
    assert gramian == Matrix([[f"1/(k{i} + k{j})" for j in range(6)] for i in range(6)])


def test_shapes_must_fit():
    assert fj.solve_sylvester(Matrix.zeros(QQ, 0, 0), [[1]], Matrix.zeros(QQ, 0, 1)).shape == (0, 1)
    with pytest.raises(fj.InputError, match="1 x 1, 2 x 2 and 2 x 1"):
        fj.solve_sylvester([[1]], [[1, 0], [0, 1]], [[1], [2]])


def test_a_wrong_solution_is_caught(monkeypatch):
    monkeypatch.setattr(sylvester, "_solve_block", lambda f, g, c: c)
    with pytest.raises(fj.VerificationError):
        fj.solve_sylvester([[1]], [[2]], [[3]])
