"""An int over GF(p^k) is digits alone, a multiple of one beside the generator, and refused where it may be either."""

import pickle
from fractions import Fraction
from random import Random

import numpy as np
import pytest
import scipy.sparse
import sympy
from hypothesis import given, strategies as st

import fieldjordan as fj
from fieldjordan import GF, InputError, Matrix, Poly, parse_field
from tests.support import Four, Fractions

AES = GF(256, irreducible_poly=0x11B)
WITH_DIGITS = [GF(4), GF(9), GF(27), AES, parse_field("GF(9)(t)"), fj.closure(GF(4))]


@pytest.mark.parametrize("field", WITH_DIGITS, ids=str)
def test_alone_an_int_is_digits(field):
    k = field.characteristic + 1
    e = field.element(k)
    assert e != 1 and e == k == np.int64(k) and hash(e) == hash(k) and {k: "found"}[e]
    assert Matrix([[k]], field)[0, 0] == Matrix([[str(k)]], field)[0, 0] == Poly([0, 1], field)(k) == e
    assert Poly([k], field) == Poly(str(k), field) == k and e != 10**9 and -field.element(1) == -1


@pytest.mark.parametrize("field", WITH_DIGITS, ids=str)
def test_in_arithmetic_an_int_with_two_readings_is_refused(field):
    k, one = field.characteristic, field.element(1)
    a, x = Matrix([[1]], field), sympy.Symbol("x")
    for call in (
        *(lambda c=c: a * c for c in (k, -k, str(k), float(k), np.int8(k), sympy.Integer(k), f"1 + {k}")),
        lambda: one + k,
        lambda: k * one,
        lambda: one * np.int64(k),
        lambda: one == -k,
        lambda: field.element(-k),
        lambda: Poly([0, 1], field) + k,
        lambda: Poly(f"x^2 + {k}*x", field),
        lambda: Poly(x**2 + k * x, field),
        lambda: Poly([k, -1], field),
        lambda: Matrix.identity(field, 2) @ [k, -1],
        *(lambda other=other: Matrix([[k, other]], field) for other in (-1, Fraction(1, k + 1), "a", "1 + 1")),
        lambda: Matrix(np.array([[k, -1]]), field),
        lambda: Matrix(scipy.sparse.coo_array([[k, -1]]), field),
        lambda: Matrix([[-k]], field),
    ):
        with pytest.raises(InputError, match="element"):
            call()


@pytest.mark.parametrize("order", [4, 27, 2**80, 3**20])
@pytest.mark.parametrize("n", [3, 60])
def test_no_kernel_reads_a_laplacian_as_digits(order, n):
    laplacian = n * np.eye(n, dtype=int) - np.ones((n, n), int) + 2 * np.eye(n, dtype=int)
    for data in (laplacian, laplacian.tolist(), [[-3] * n] * n):
        with pytest.raises(InputError, match="row 1, column 1"):
            Matrix(data, GF(order))


def test_the_ways_out_work():
    laplacian = [[2, -1, -1], [-1, 2, -1], [-1, -1, 2]]
    assert Matrix(laplacian).over(GF(4)).rank() == 2
    a = Matrix([[1]], AES)
    assert a * AES.element(2) == a * "0x2" == Matrix([[2]], AES) and a * 256 == a * 0 and a * Fraction(3) == a


@given(st.lists(st.integers(0, 255), min_size=1, max_size=6))
def test_hexadecimal_is_digits_wherever_it_stands(numbers):
    text = " + ".join(f"{c:#04x}*x^{k}" for k, c in enumerate(numbers))
    assert Poly(text, AES) == Poly(numbers, AES)
    first, last = AES.element(numbers[0]), AES.element(numbers[-1])
    row = Matrix([[f"{numbers[0]:#x}*{numbers[-1]:#x} + a", f"-{numbers[0]:#x}", -1]], AES)[0]
    assert row == (first * last + AES.generator, first, 1)


def test_beside_the_generator_an_int_is_a_multiple_and_an_exponent_is_no_element():
    nine, a = GF(9), sympy.Symbol("a")
    assert nine.element("4*a + 3") == Matrix([[4 * a + 3]], nine)[0, 0] == nine.generator
    assert Poly("a*x^3 + 4", nine) == Poly([1, 0, 0, 3], nine)
    roots = fj.closure(GF(4)).roots(Poly("x^3 + x + 1", GF(4)))
    assert Matrix([["root(x^3 + x + 1, 3)"]], fj.closure(GF(4)))[0, 0] == roots[2]


def test_an_int_that_is_an_element_of_a_users_field_is_that_element_in_text_too():
    f = Poly([3, 2, 1], Four())
    assert Poly(str(f), Four()) == f and Matrix([["2*2 + 1", "4 + 1"]], Four()).tolist() == [[2, 1]]


class Pairs:
    """GF(49) as x + y i, or with another square for i. It remembers inverses."""

    characteristic, order = 7, 49

    def __init__(self, square=-1):
        self.square, self.inverses = square, {}

    def element(self, value):
        return (value % 7, 0) if isinstance(value, int) else (value[0] % 7, value[1] % 7)

    def add(self, a, b):
        return self.element((a[0] + b[0], a[1] + b[1]))

    def neg(self, a):
        return self.element((-a[0], -a[1]))

    def mul(self, a, b):
        return self.element((a[0] * b[0] + self.square * a[1] * b[1], a[0] * b[1] + a[1] * b[0]))

    def inv(self, a):
        norm = pow(a[0] ** 2 - self.square * a[1] ** 2, -1, 7)
        return self.inverses.setdefault(a, self.element((a[0] * norm, -a[1] * norm)))

    def random_element(self, rng):
        return rng.randrange(7), rng.randrange(7)


class Remembering(Fractions):
    def __init__(self, label=""):
        self.label, self.inverses = label, {}

    def inv(self, a):
        return self.inverses.setdefault(a, 1 / a)


def test_a_vector_of_pairs_is_a_vector():
    turn, v = Matrix([[0, -1], [1, 0]], Pairs()), [(1, 0), (0, 1)]
    assert fj.Module([turn]).span(v).shape[1] == fj.cyclic_subspace(turn, v).dimension == 1
    assert turn @ v == ((0, 6), (1, 0)) and turn.solve(turn @ v) == tuple(v)
    assert fj.Module([turn]).span([[1, 0], [0, 1]]).shape[1] == 2


@pytest.mark.parametrize(("field", "other"), [(Pairs(), Pairs(3)), (Remembering(), Remembering("other"))])
def test_a_field_with_a_memo_equals_its_pickle_and_no_other_field(field, other):
    a = Matrix([[2, 1], [0, 3]], field)
    copy = pickle.loads(pickle.dumps(a))
    assert a.inverse() @ copy == Matrix.identity(field, 2) and copy == a != Matrix([[2, 1], [0, 3]], other)


def test_similar_matrices_get_one_j_over_a_field_without_an_order():
    field, values = Pairs(), [(1, 2), (3, 0), (0, 5), (6, 6)] * 5
    diagonals = [Random(seed).sample(values, 20) for seed in range(4)]
    matrices = [Matrix.block_diagonal([Matrix([[e]], field) for e in diagonal]) for diagonal in diagonals]
    assert len({fj.elementary_divisors(a) for a in matrices}) == 1
