"""Determinants, kernels, solving and assembling, over every field and on every kernel."""

from functools import reduce
from itertools import permutations
from random import Random
from types import SimpleNamespace

import numpy as np
import pytest

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, Poly
from tests.support import FIELD_NAMES, draw, field_named, plain_product

NAMES = [*FIELD_NAMES, "QQ(k)"]
SHAPES = [(0, 0, 0), (0, 3, 0), (3, 0, 0), (1, 1, 1), (4, 4, 4), (4, 4, 2), (3, 5, 2), (5, 3, 3)]
LARGE = [("GF(2)", 300), ("GF(7)", 70), ("GF(65521)", 300), ("GF(2^61 - 1)", 70), ("GF(4)", 140), ("GF(3^20)", 26)]


def dense(field, rows, columns, rng):
    if not rows:
        return Matrix.zeros(field, 0, columns)
    return Matrix([[draw(field, rng) for _ in range(columns)] for _ in range(rows)], field)


def of_low_rank(field, rows, columns, rank, rng):
    return dense(field, rows, rank, rng) @ dense(field, rank, columns, rng)


def leibniz(a):
    field, n = a.field, a.shape[0]
    total = field.element(0)
    for order in permutations(range(n)):
        term = reduce(field.mul, (a[i, j] for i, j in enumerate(order)), field.element(1))
        odd = sum(order[i] > order[j] for j in range(n) for i in range(j)) % 2
        total = field.add(total, field.neg(term) if odd else term)
    return total


def check_elimination(a, rng):
    field, (rows, columns), rank = a.field, a.shape, a.rank()
    kernel, image, (reduced, pivots) = a.kernel(), a.image(), a.rref()
    assert kernel.shape == (columns, columns - rank) and kernel.rank() == columns - rank
    assert a @ kernel == Matrix.zeros(field, rows, columns - rank)
    assert image == a[:, pivots] and image @ reduced[:rank] == a
    assert reduced[:, pivots] == Matrix.identity(field, rows)[:, :rank] and reduced.shape == a.shape
    b = a @ dense(field, columns, 2, rng)
    assert a @ a.solve(b) == b
    assert (a.solve(Matrix.identity(field, rows)) is None) == (rank < rows)


@pytest.mark.parametrize("name", NAMES)
def test_kernel_image_echelon_form_and_solutions_fit_together(name):
    rng = Random(name)
    for shape in SHAPES:
        check_elimination(of_low_rank(field_named(name), *shape, rng), rng)


@pytest.mark.parametrize("name", NAMES)
def test_the_determinant_is_leibniz_s(name):
    rng, field = Random(name), field_named(name)
    for n, rank in ((0, 0), (1, 1), (2, 2), (3, 3), (4, 4), (4, 3)):
        a = of_low_rank(field, n, n, rank, rng)
        assert a.det() == leibniz(a)


@pytest.mark.parametrize(("name", "n"), LARGE)
def test_large_kernels_find_a_planted_determinant_and_kernel(name, n):
    rng, field = Random(name), field_named(name)
    s = fj.random_matrix(field, n, seed=1, invertible=True)
    f = Poly([field.generator, *(draw(field, rng) for _ in range(n - 1)), 1], field)
    companion = Matrix.companion(f)
    assert companion.det() == (s @ companion @ s.inverse()).det() == f.coefficients[0]
    assert s[[1, 0, *range(2, n)]].det() == -s.det()
    singular = s[:, :-3] @ s[3:]
    assert singular.det() == 0
    check_elimination(singular, rng)


@pytest.mark.parametrize("name", NAMES)
def test_the_kronecker_product_has_the_blocks_a_ij_b(name):
    rng, field = Random(name), field_named(name)
    a, b = dense(field, 2, 3, rng), dense(field, 3, 2, rng)
    wanted = [[field.mul(x, y) for x in first for y in second] for first in a for second in b]
    assert a.kron(b).tolist() == wanted
    assert a.kron(b[:0]).shape == (0, 6)


@pytest.mark.parametrize("name", NAMES)
def test_vectors_are_flat_sequences(name):
    rng, field = Random(name), field_named(name)
    a, v = dense(field, 2, 3, rng), [draw(field, rng) for _ in range(3)]
    image = a @ v
    assert list(image) == [row[0] for row in plain_product(a.tolist(), [[c] for c in v], field)]
    assert a @ a.solve(image) == image


def test_a_vector_or_a_scalar_may_lie_in_a_larger_field():
    a = Matrix([[1, 1], [1, 0]])
    value, vectors = fj.jordan_form(a).chains[1]
    assert a @ vectors.T[0] == (vectors * value).T[0]
    assert (a - value * Matrix.identity(QQ, 2)).rank() == 1
    assert list(map(str, a @ ["u", "v"])) == ["u + v", "u"]
    assert a @ np.array([1, 2]) == (3, 1)


def test_blocks_submatrices_and_companions_are_laid_out_as_written():
    a, b = Matrix([[1, 2], [3, 4]]), Matrix([["sqrt(2)"]])
    whole = Matrix.block([[a, 0], [0, b]])
    assert whole == Matrix.block_diagonal([a, b]) == Matrix([[1, 2, 0], [3, 4, 0], [0, 0, "sqrt(2)"]])
    assert Matrix.block([[a], [a[:1, :1], a[1:, 1:]]]).tolist() == [[1, 2], [3, 4], [1, 4]]
    assert a[[1, 1, 0], [-1]].tolist() == [[4], [4], [2]] and a[np.array([1]), 0].tolist() == [[3]]
    f = Poly("x^3 - 2*x + 5", GF(7))
    assert Matrix.companion(f) == fj.frobenius_form(Matrix.companion(f)).J and fj.minpoly(Matrix.companion(f)) == f
    assert (a / 2).tolist() == Matrix([["1/2", 1], ["3/2", 2]]).tolist()


A = Matrix([[1, 2], [3, 4]], GF(5))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: A[:1].det(), "must be square"),
        (lambda: A.solve([1, 2, 3]), "needs 2 rows, not 3"),
        (lambda: A @ [1], "vector of length 1"),
        (lambda: A @ "12", "flat sequence"),
        (lambda: A @ [1, "1/5"], "1/5 has no value in GF"),
        (lambda: A.solve(Matrix([[1], [2]], GF(7))), "different fields"),
        (lambda: A.kron([[1]]), "Wrap it"),
        (lambda: A / 5, "division by zero"),
        (lambda: A / A, "inverse"),
        (lambda: A[[0, 2], :], "row index 2 is out of range"),
        (lambda: A[[True, False]], "list of integers"),
        (lambda: A[0, 1.5], "column index"),
        (lambda: Matrix.block([A, A]), "rows of matrices"),
        (lambda: Matrix.block([[A, A[:1]]]), "block row 1 have 2 and 1 rows"),
        (lambda: Matrix.block([[A], [A[:, :1]]]), "block row 2 has 1 columns"),
        (lambda: Matrix.block([[A, 0]]), "block column 2 holds only 0"),
        (lambda: Matrix.block([[A, 1]]), r"block \(1, 2\)"),
        (lambda: Matrix.block_diagonal([]), "Matrix.zeros"),
        (lambda: Matrix.block_diagonal([A, Matrix([[1]])]), "different fields"),
        (lambda: Matrix.companion(Poly("2*x + 1")), "monic"),
        (lambda: Matrix.zeros(QQ, 10**6, 10**6), "too large"),
        (lambda: Matrix.zeros(QQ, -1, 1), "integer >= 0"),
    ],
)
def test_bad_input_names_its_cause(call, words):
    with pytest.raises(fj.FieldJordanError, match=words):
        call()


def test_a_scalar_may_enlarge_the_field():
    a = Matrix([[2, 1], [1, 1]])
    assert str((a - a**0 * "k").det()) == "k^2 - 3*k + 1"
    assert a * 1j == Matrix([[2j, 1j], [1j, 1j]]) and a / "sqrt(2)" * "sqrt(2)" == a
    with pytest.raises(fj.FieldJordanError, match="GF"):
        a.over(GF(7)) * "k"


@pytest.mark.parametrize("name", NAMES)
def test_a_vector_on_the_left_is_a_row(name):
    a = dense(field_named(name), 2, 3, Random(name))
    assert [1, 1] @ a == np.array([1, 1]) @ a == a.T @ [1, 1]
    with pytest.raises(fj.InputError, match="length 3"):
        [1, 1, 1] @ a


def test_a_vector_may_hold_elements_that_are_lists():
    field = SimpleNamespace(
        characteristic=5,
        element=lambda e: e if isinstance(e, list) else [e % 5],
        add=lambda a, b: [(a[0] + b[0]) % 5],
        neg=lambda a: [-a[0] % 5],
        mul=lambda a, b: [a[0] * b[0] % 5],
        inv=lambda a: [pow(a[0], -1, 5)],
    )
    a = Matrix([[2, 1], [1, 1]], field)
    assert a @ a.solve([1, 2]) == ([1], [2])


def test_a_kronecker_product_is_numpys_whichever_factor_is_larger():
    large, small = np.arange(35).reshape(5, 7), np.arange(6).reshape(3, 2) - 2
    for a, b in ((large, small), (small, large)):
        assert Matrix(a).kron(Matrix(b)) == Matrix(np.kron(a, b))
