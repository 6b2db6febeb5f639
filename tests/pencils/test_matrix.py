"""`PolyMatrix`: what it reads, what it refuses, and its arithmetic."""

from itertools import permutations
from random import Random

import numpy as np
import pytest
import sympy
from sympy.polys.matrices import DomainMatrix

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, Poly, PolyMatrix
from tests.pencils.helpers import ALL_FIELDS, any_field, hidden, random_matrix, times

S, K = sympy.Symbol("s", positive=True), sympy.Symbol("k", real=True)


def random_polynomials(field, height, width, degree, rng):
    return PolyMatrix.from_coefficients([random_matrix(field, height, width, rng) for _ in range(degree + 1)])


@pytest.mark.parametrize(
    "data",
    [
        [["x^2 + 1/2", 3], [0, "-x"]],
        [["s**2 + 0.5", "3"], [0.0, "-s"]],
        [[["1/2", 0, 1], [3]], [[], (0, -1)]],
        [[Poly("x^2 + 1/2"), 3], [0, "-x"]],
        [[np.polynomial.Polynomial([0.5, 0, 1]), 3], [0, np.poly1d([-1, 0])]],
        sympy.Matrix([[S**2 + 0.5, 3], [0, -S]]),
        [[sympy.Poly(S**2 + sympy.S.Half, S), 3], [0, -S]],
        Matrix([["z^2 + 1/2", 3], [0, "-z"]]),
        DomainMatrix.from_Matrix(sympy.Matrix([[S**2 + sympy.S.Half, 3], [0, -S]])),
    ],
)
def test_every_way_to_give_the_entries_reads_alike(data):
    m = PolyMatrix(data)
    assert m.coefficients == (Matrix([["1/2", 3], [0, 0]]), Matrix([[0, 0], [0, -1]]), Matrix([[1, 0], [0, 0]]))
    assert (m.field, m.shape, m.degree, m[1, 1]) == (QQ, (2, 2), 2, Poly("-x"))
    assert m == PolyMatrix.from_coefficients([*m.coefficients, m(0) * 0]) and hash(m) == hash(m.T.T)


def test_the_other_names_are_parameters_and_symbols_come_back_as_they_were_given():
    given = sympy.Matrix([[K * S**2, sympy.sqrt(2)], [1 / K, S]])
    assert PolyMatrix(given, variable=S).to_sympy() == given == PolyMatrix(Matrix(given), variable="s").to_sympy()
    assert PolyMatrix([[sympy.Poly(K * S, S), K]]).degree == 1
    assert PolyMatrix([["k*x^2", "k"]]).coefficients[2] == Matrix([["k", 0]])
    assert PolyMatrix([["k*s"]], "QQ(k)").degree == 1 and PolyMatrix([["k"]], variable="s").degree == 0
    assert str(PolyMatrix([["x*s"]], variable="s").det()) == "x*x1"
    assert str(PolyMatrix(Matrix([["a*s + t"]], fj.parse_field("GF(9)(s, t)")), variable="s")) == "[[a*s + t]]"
    assert PolyMatrix([[Poly("x + 1", GF(4)), [2, 1], 3]]) == PolyMatrix([["x + 1", "x + a", "a + 1"]], GF(4))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: PolyMatrix([[1, "1/x"]]), "row 1, column 2: a polynomial cannot hold a division"),
        (lambda: PolyMatrix([[1], ["sin(x)"]]), r"row 2, column 1: 'sin\(x\)' is not a polynomial in x"),
        (lambda: PolyMatrix([["x", "sqrt(x)"]]), "row 1, column 2: .* not a polynomial"),
        (lambda: PolyMatrix(Matrix([[1, "1/s"]])), "row 1, column 2"),
        (lambda: PolyMatrix([["s", "t"]]), 'any of s, t. Name it, as in variable="t"'),
        (lambda: PolyMatrix([[Poly("s + 1"), "s"]]), "any of s, x"),
        (lambda: PolyMatrix([["x", 1], [1]]), "rows differ in length"),
        (lambda: PolyMatrix([["x", "x/7"]], GF(7)), "row 1, column 2"),
        (lambda: PolyMatrix([["x", "x", 2]], GF(4)), "row 1, column 3: 2 is ambiguous"),
        (lambda: PolyMatrix([["x", 1 / 3]]), "row 1, column 2"),
        (lambda: PolyMatrix([["x + i"]]), "i is ambiguous"),
        (lambda: PolyMatrix([[Poly("x", GF(2)), Poly("x", GF(3))]]), "row 1, column 2"),
        (lambda: PolyMatrix([[S, sympy.Symbol("s")]]), "two different symbols"),
        (lambda: PolyMatrix([["a"]], GF(4), variable="a"), "a is the variable"),
        (lambda: PolyMatrix([["x"]], variable="x y"), "must be a name"),
        (lambda: PolyMatrix([["x^5000"]]), "row 1, column 1: .* degree 4096 at most"),
        (lambda: PolyMatrix([["x^4000"] + [0] * 299] * 300), "row 1, column 1: .* too large"),
        (lambda: PolyMatrix("[[x]]"), "is text"),
        (lambda: PolyMatrix.from_coefficients([]), "list of matrices"),
        (lambda: PolyMatrix.from_coefficients([[[1]], [[1, 2]]]), "coefficient 1 is 1 x 2, and coefficient 0 is 1 x 1"),
        (lambda: PolyMatrix([["x"]]) + PolyMatrix([["x", 1]]), "1 x 1 and 1 x 2"),
        (lambda: PolyMatrix([["x", 1]]) @ PolyMatrix([["x", 1]]), "cannot multiply a 1 x 2"),
        (lambda: PolyMatrix([["s"]]) @ PolyMatrix([["z"]]), "variables s and z"),
        (lambda: PolyMatrix([["s"]]) @ Matrix([["s"]]), "s is the variable"),
        (lambda: PolyMatrix([["x"]], GF(2)) - PolyMatrix([["x"]], GF(3)), "different fields"),
        (lambda: PolyMatrix([["x", 1]]).det(), "must be square"),
    ],
)
def test_bad_input_is_refused_with_its_place(make, words):
    with pytest.raises(fj.FieldJordanError, match=words):
        make()


@pytest.mark.parametrize("name", ALL_FIELDS)
def test_arithmetic_is_that_of_the_entries(name):
    field, rng = any_field(name), Random(name)
    for inner, low, high in ((4, 1, 3), (1, 2, 3), (3, 0, 0)):
        a, b = random_polynomials(field, 2, inner, low, rng), random_polynomials(field, inner, 3, high, rng)
        assert (a @ b).tolist() == times(a.tolist(), b.tolist()) == (b.T @ a.T).T.tolist()
        assert (a @ b)(1) == a(1) @ b(1) == (a(1) @ b)(1) == (a @ b(1))(1)
        assert b + b - b * Poly([1], field) == -b * -1 and b - b == 0 != b and (b(0) - b)(0) == b(0) * 0
        assert (Poly("x", field) * b)[0, 0] == b[0, 0] * Poly("x", field) and b[:, 1:] == b.T[[1, 2], :].T


@pytest.mark.parametrize("name", ["QQ", "GF(2)", "GF(65521)", "QQ(a, a^2 - 2)", "bare"])
@pytest.mark.parametrize("n", [1, 3, 7])
def test_the_determinant_of_a_product_of_triangular_matrices_has_their_diagonals(name, n):
    field, rng = any_field(name), Random(n)
    rows = random_polynomials(field, n, n, 2, rng).tolist()
    upper = [[f if i < j else f * 0 + (f or 1) * (i == j) for j, f in enumerate(row)] for i, row in enumerate(rows)]
    m, wanted = hidden([Poly([1], field)] * n, n, n, field, rng) @ PolyMatrix(upper, field), Poly([1], field)
    for i in range(n):
        wanted *= upper[i][i]
    assert m.det() == wanted == m.T.det()
    assert n == 1 or (m[[1, 0, *range(2, n)], :].det() == -wanted and m[[1, *range(1, n)], :].det() == 0)


def test_the_determinant_and_the_rank_are_sympys():
    rng = Random(0)
    for n in (4, 8):
        m = random_polynomials(QQ, n, n, 1, rng) * Poly("x/2 + 1")
        theirs = DomainMatrix.from_Matrix(m.to_sympy())
        assert m.det().to_sympy() == theirs.domain.to_sympy(theirs.det())
    assert (m[:, :5] @ m[:5, :]).rank() == 5


@pytest.mark.parametrize("name", ["QQ", "GF(2)", "GF(9)", "own"])
def test_the_kernel_has_the_least_degrees(name):
    field, rng = any_field(name), Random(name)
    rows = [["x", 1, 0, 0, 0, 0], [0, "x", 1, 0, 0, 0], [0, 0, 0, "x^3", "x + 1", 0]]
    for order in list(permutations(range(6)))[::240]:
        m = hidden([Poly("x + 1", field)] * 3, 4, 3, field, rng) @ PolyMatrix(rows, field)[:, list(order)]
        null = m.kernel()
        assert (m @ null).degree == -1 and [null[:, j].degree for j in range(3)] == [0, 2, 3]
        assert all(f == 1 for f in fj.smith_form(null).diagonal)


def test_a_constant_matrix_equals_its_matrix():
    a = Matrix([[1, 2]])
    assert a == PolyMatrix(a) == a != PolyMatrix([["x + 1", 2]]) and hash(a) == hash(PolyMatrix(a))


def test_an_empty_matrix_has_its_shape():
    m = PolyMatrix(Matrix.zeros(QQ, 0, 3))
    assert (m.T @ m).shape == m.kernel().shape == (3, 3) and m.rank() == m.T.rank() == 0 and (m @ m.T).det() == 1
    assert m.T.kernel().shape == (0, 0) and m.to_sympy().shape == (0, 3)


def test_a_name_stays_text_in_latex():
    m = PolyMatrix([[sympy.Symbol(r"\input{a}") ** 2]])
    assert m.degree == 2 and r"\input" not in m.to_latex() + m._repr_latex_() + fj.smith_form(m).to_latex()
