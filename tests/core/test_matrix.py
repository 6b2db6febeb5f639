import pickle
from fractions import Fraction
from random import Random

import numpy as np
import pytest
from hypothesis import given, strategies as st

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, Poly
from tests.support import FIELD_NAMES, draw, field_named, plain_is_invertible, plain_product

fields = st.sampled_from(FIELD_NAMES).map(field_named)


def random_rows(field, rows, columns, rng):
    return [[draw(field, rng) for _ in range(columns)] for _ in range(rows)]


@given(fields, st.integers(1, 4), st.integers(0, 1000))
def test_arithmetic_is_that_of_the_entries(field, n, seed):
    rng = Random(seed)
    left, right = random_rows(field, n, n, rng), random_rows(field, n, n + 1, rng)
    a, b = Matrix(left, field), Matrix(right, field)
    assert (a @ b).tolist() == plain_product(left, right, field)
    assert (a @ b).T == b.T @ a.T and a + a - a == a and -a + a * Fraction(3) == a + a and a**3 == a @ a @ a
    assert (a.rank() == n) == plain_is_invertible(left, field)
    if a.rank() == n:
        assert a @ a.inverse() == a**0 == Matrix.identity(field, n) == a**-2 @ a @ a


@given(fields, st.integers(0, 5), st.integers(0, 3), st.integers(0, 1000))
def test_division_of_polynomials_leaves_a_shorter_remainder(field, m, n, seed):
    rng = Random(seed)
    f, g = Poly(random_rows(field, 1, m, rng)[0], field), Poly([*random_rows(field, 1, n, rng)[0], 1], field)
    quotient, remainder = divmod(f, g)
    point = draw(field, rng)
    assert quotient * g + remainder == f and remainder.degree < g.degree
    assert (f * g).gcd(g) == g and pow(f, 5, g) == f**5 % g
    assert (f * g)(point) == field.mul(f(point), g(point))
    assert (f * g).derivative() == f.derivative() * g + f * g.derivative()


def test_indices_give_entries_rows_and_matrices():
    a = Matrix([[1, 2, 3], [4, 5, 6]])
    assert a[1, -1] == 6 and a[0] == (1, 2, 3) and list(a) == [(1, 2, 3), (4, 5, 6)]
    assert a[:, 1] == Matrix([[2], [5]]) and a[::-1, 1:] == Matrix([[5, 6], [2, 3]]) and a[2:].shape == (0, 3)
    with pytest.raises(IndexError, match="column index 3"):
        a[0, 3]


@pytest.mark.parametrize("n", [2, 60])
def test_a_matrix_shares_nothing_with_its_caller(n):
    array = np.ones((n, n), np.uint8)
    a = Matrix(array, GF(7))
    array[0, 0] = a.to_numpy()[0, 1] = 2
    a.tolist()[1][0] = 2
    assert a == Matrix([[1] * n] * n, GF(7))
    assert hash(a) == hash(pickle.loads(pickle.dumps(a)))


def test_polynomials_print_as_they_are_written():
    assert str(Poly([-2, 0, 1], QQ)) == "x^2 - 2" and str(Poly([], QQ)) == "0"
    assert str(Poly(["1/2", -1, "-3/4"], QQ)) == "-3/4*x^2 - x + 1/2"
    assert str(Poly(["a", "a + 1", 1], GF(4))) == "x^2 + (a + 1)*x + a"


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda a: a @ Matrix([[1, 2]], GF(5)), "2 x 2 matrix by a 1 x 2"),
        (lambda a: a + Matrix([[1]], GF(5)), "different shapes"),
        (lambda a: a @ Matrix([[1, 0], [0, 1]], GF(7)), r"GF\(5\) and GF\(7\)"),
        (lambda a: a * a, "Use @"),
        (lambda a: a @ [[1], [2]], "Wrap it"),
        (lambda a: a**0.5, "must be an integer"),
        (lambda a: a.inverse(), "rank is 1, not 2"),
        (lambda a: Poly([1], GF(5)) + Poly([1], GF(7)), "different fields"),
    ],
)
def test_an_operation_that_does_not_exist_says_why(call, words):
    with pytest.raises(fj.FieldJordanError, match=words):
        call(Matrix([[1, 2], [2, 4]], GF(5)))


@pytest.mark.parametrize("name", ["QQ", "GF(2)", "GF(251)", "GF(2^8)", "GF(2^127 - 1)"])
@pytest.mark.parametrize("key", [range(1, 2, 2**63), slice(1, None, 10**30), range(1, -(10**30), -(10**31))])
def test_a_step_past_the_end_of_a_large_matrix_selects_one_line(name, key):
    a = Matrix(np.random.default_rng(0).integers(2, size=(170, 170)), name)
    assert a[key, :] == a[1:2, :] and a[:, key] == a[:, 1:2]


def test_a_companion_matrix_says_how_to_convert_another_polynomial():
    with pytest.raises(fj.InputTypeError, match=r"fieldjordan.Poly.*Poly\(f, field\)"):
        Matrix.companion("x^2 + 1")
