"""A ** k for a large k."""

from math import comb
from operator import matmul
from random import Random

import pytest

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, Poly
from fieldjordan.core.scalars import repeat
from tests.support import field_named, irreducible, planted

HUGE = 10**30


@pytest.mark.parametrize("name", ["QQ", "GF(2)", "GF(9)", "GF(2^61 - 1)", "QQ(a, a^2 - 2)", "own"])
def test_the_minimal_polynomial_agrees_with_squaring(name):
    field, rng = field_named(name), Random(1)
    a = planted([(Poly([0, 1], field), 2), (Poly([-1, 1], field), 3), (irreducible(field, 2, rng), 2)], field)
    assert a**5001 == repeat(matmul, a, 5001)


def test_a_unipotent_matrix_answers_at_any_exponent():
    a = Matrix([[int(j in (i, i + 1)) for j in range(12)] for i in range(12)])
    assert list((a**HUGE)[0]) == [comb(HUGE, j) for j in range(12)]
    assert a**-HUGE @ a**HUGE == a**0
    assert Matrix([[1, "k"], [0, 1]]) ** HUGE == Matrix([[1, f"{HUGE}*k"], [0, 1]])


def test_roots_of_unity_with_chains_answer_at_any_exponent():
    a = planted([(Poly([1, 1, 1], QQ), 3), (Poly([0, 1], QQ), 2)], QQ)
    assert a**HUGE @ a**7 == a ** (HUGE + 7) != a**HUGE
    turn = Matrix([["sqrt(2)/2", "-sqrt(2)/2"], ["sqrt(2)/2", "sqrt(2)/2"]])
    assert turn ** (HUGE + 3) == turn**3


def test_a_finite_field_takes_any_exponent():
    a = Matrix([[1, 1], [1, 0]], GF(7))
    assert a ** (16 * HUGE + 5) == a**5


def test_a_jordan_matrix_over_a_closure_takes_a_large_power():
    a = Matrix([[0, 0, 1], [1, 0, 1], [0, 1, 0]])
    p, j = fj.jordan_form(a)
    assert p @ j**5000 @ p.inverse() == a**5000


@pytest.mark.parametrize(
    ("rows", "name"),
    [
        ([[1, 1], [1, 0]], "QQ"),
        ([["1/2"]], "QQ"),
        ([["3/5", "-4/5"], ["4/5", "3/5"]], "QQ"),
        ([["a"]], "QQ(a, a^2 - 2)"),
        ([["k", 1], [0, 1]], "QQ(k)"),
        ([["t + 1"]], "GF(2)(t)"),
    ],
)
def test_an_astronomical_answer_is_refused(rows, name):
    with pytest.raises(fj.LimitError, match="matrix_power"):
        Matrix(rows, fj.parse_field(name)) ** 2**100
