"""The Smith and the Hermite form: on planted matrices, against PARI, SymPy and FLINT, and under planted faults."""

from itertools import product
from math import prod
from random import Random

import flint
import numpy as np
import pytest
import sympy
from hypothesis import given, strategies as st
from sympy.matrices.normalforms import invariant_factors

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, Poly, PolyMatrix
from fieldjordan.pencils import forms, integers, polynomials, smith
from fieldjordan.pencils.rings import Echelon
from tests.pencils.helpers import ALL_FIELDS, any_field, hidden, in_pari, needs_pari, pari, times, unimodular
from tests.pencils.test_matrix import random_polynomials


def holds(form):
    assert times(times(form.U.tolist(), form.M.tolist()), form.V.tolist()) == form.D.tolist()
    assert form.U.det().degree == form.V.det().degree == 0


@pytest.mark.parametrize("name", ALL_FIELDS)
def test_a_planted_smith_form_is_found(name):
    field, rng = any_field(name), Random(name)
    x, q = Poly([0, 1], field), Poly([1, 1, 1], field)
    is_slow = name in ("galois", "sympy", "QQ(k)", "GF(3)(t)")
    for height, width in [(3, 4)] if is_slow else [(3, 3), (3, 5), (5, 4)]:
        diagonal = [x**0, x, x * q]
        form = fj.smith_form(hidden(diagonal, height, width, field, rng))
        assert list(form.diagonal) == diagonal + [x - x] * (min(height, width) - 3)
        holds(form)


@pytest.mark.parametrize("name", ["QQ", "GF(2)", "GF(3)", "GF(4)", "own"])
def test_the_constant_matrices_and_euclid_agree_on_sparse_matrices(name, monkeypatch):
    field, rng, matrices = any_field(name), Random(name), []
    entries = [0, 0, 0, 0, 1, "x", "x + 1", "x^2", "x^2 + x", "x^3 + x + 1"]
    for _ in range(25):
        height, width = rng.randint(1, 5), rng.randint(1, 5)
        matrices.append(PolyMatrix([[rng.choice(entries) for _ in range(width)] for _ in range(height)], field))
    answers = []
    for by_euclid in (False, True):
        monkeypatch.setattr(polynomials.Polynomials, "_suits_euclid", lambda *_, answer=by_euclid: answer)
        smiths = list(map(fj.smith_form, matrices))
        for form in smiths:
            holds(form)
        answers.append([(form.diagonal, fj.hermite_form(form.M).H) for form in smiths])
    assert answers[0] == answers[1]


@pytest.mark.parametrize("name", ["QQ", "GF(2)", "GF(65521)", "GF(9)", "fractions"])
def test_a_planted_hermite_form_is_found(name):
    field, rng = any_field(name), Random(name)
    rows = [[0, "x + 1", "x^4", 1, "x", 1], [0, 0, 0, "x^2", 1, "x^3"], [0, 0, 0, 0, "x^2 + x", 0], [0] * 6, [0] * 6]
    h = PolyMatrix(rows, field)
    m = PolyMatrix(unimodular(field, 5, rng), field) @ h
    form = fj.hermite_form(m)
    assert form.H == h == form.U @ m and form.U.det().degree == 0


def test_large_matrices_run_on_the_large_kernels():
    field, rng = GF(65521), Random(0)
    m = random_polynomials(field, 20, 17, 2, rng) @ random_polynomials(field, 17, 17, 3, rng)
    form = fj.smith_form(m @ random_polynomials(field, 17, 19, 2, rng))
    assert [f.degree for f in form.diagonal] == [0] * 16 + [51, -1, -1]
    holds(form)


def test_the_form_of_xi_minus_a_has_the_invariant_factors():
    a = Matrix.block_diagonal([Matrix.companion(Poly(f)) for f in ("x - 1", "(x - 1)^2", "(x^2 - 2)*(x - 1)", "x")])
    form = fj.smith_form(PolyMatrix.from_coefficients([-a, a**0]))
    assert tuple(f for f in form.diagonal if f.degree) == fj.invariant_factors(a)
    holds(form)


def test_the_transforms_stay_short():
    form = fj.smith_form([[f"x - {i}" * (i == j) or 0 for j in range(24)] for i in range(24)], GF(101))
    assert max(form.U.degree, form.V.degree) < 3 * 24
    form = fj.smith_form(random_polynomials(QQ, 6, 6, 2, Random(0)))
    assert max(len(str(e)) for m in (form.U, form.V) for c in m.coefficients for row in c for e in row) < 200
    draw = np.random.default_rng(0)
    form = fj.smith_form(draw.integers(-9, 10, (30, 20)) @ draw.integers(-9, 10, (20, 30)))
    assert max(abs(e) for m in (form.U, form.V) for row in m for e in row) < 2**300


def test_the_sorting_network_sorts_every_sequence_of_bits():
    for n in range(11):
        for bits in map(list, product((0, 1), repeat=n)):
            for i, j in smith._sorting_network(n):
                bits[i], bits[j] = sorted((bits[i], bits[j]))
            assert bits == sorted(bits)


def integer_form_holds(rows):
    a, form, echelon, theirs = Matrix(rows), fj.smith_form(rows), fj.hermite_form(rows), flint.fmpz_mat(rows)
    assert list(form.diagonal) == [theirs.snf()[i, i] for i in range(min(a.shape))]
    assert all(type(d) is int for d in form.diagonal) and echelon.H.tolist() == [
        list(map(int, r)) for r in theirs.hnf().tolist()
    ]
    assert form.U @ a @ form.V == form.D and echelon.U @ a == echelon.H
    for u in (form.U, form.V, echelon.U):
        assert abs(u.det()) == 1 and all(e.denominator == 1 for row in u for e in row)


ENTRIES = st.sampled_from([0, 0, 0, 1, -1, 2, -4, 6, 9, 12, 2**31 - 1, -(3**50)])


@given(st.integers(1, 6).flatmap(lambda n: st.lists(st.lists(ENTRIES, min_size=n, max_size=n), min_size=1, max_size=6)))
def test_integer_forms_are_flints(rows):
    integer_form_holds(rows)


@pytest.mark.parametrize("shape", [(12, 12, 12), (14, 9, 11), (8, 8, 14)])
def test_many_invariant_factors_take_more_congruences(shape):
    height, rank, width = shape
    draw = np.random.default_rng(rank)
    scales = draw.choice([2, 6, 12], rank)
    integer_form_holds((draw.integers(-2, 3, (height, rank)) * scales @ draw.integers(-2, 3, (rank, width))).tolist())


def test_sandpile_groups_are_the_known_ones():
    def laplacian(n, is_edge):
        adjacency = np.array([[int(is_edge(i, j)) for j in range(n)] for i in range(n)])
        return np.diag(adjacency.sum(0)) - adjacency

    assert fj.smith_form(laplacian(40, lambda i, j: i != j)).diagonal == (1, *[40] * 38, 0)
    assert fj.smith_form(laplacian(50, lambda i, j: (i - j) % 50 in (1, 49))).diagonal == (*[1] * 48, 50, 0)
    cube = fj.smith_form(laplacian(32, lambda i, j: (i ^ j).bit_count() == 1))
    assert sum(d > 1 for d in cube.diagonal) == 15 and prod(cube.diagonal[:-1]) == cube.M[1:, 1:].det()
    assert cube.U @ cube.M @ cube.V == cube.D


def test_the_diagonal_is_sympys():
    rng, x = Random(1), sympy.Symbol("x")
    m = random_polynomials(QQ, 3, 3, 1, rng) @ PolyMatrix([["x", 0, 0, 0], [0, "x", 0, 0], [0, 0, "x^2 - 1", "x + 1"]])
    theirs = invariant_factors(m.to_sympy(), domain=sympy.QQ[x])
    assert list(fj.smith_form(m).diagonal) == [Poly(sympy.sympify(f)).monic() for f in theirs]
    rows = [[rng.randrange(-6, 7) * 2 ** (i % 3) for _ in range(5)] for i in range(6)]
    assert fj.smith_form(rows).diagonal == tuple(map(abs, invariant_factors(sympy.Matrix(rows), domain=sympy.ZZ)))


@needs_pari
def test_the_diagonal_is_paris():
    rng = Random(2)
    rows = [[rng.randrange(-9, 10) * (1 + i % 4) for _ in range(25)] for i in range(25)]
    lines, ours = [f"matsnf({in_pari(rows)})"], [list(fj.smith_form(rows).diagonal)]
    for field, unit in ((QQ, "1"), (GF(3), "Mod(1, 3)")):
        middle = PolyMatrix([[f"x^{i}" * (i == j) or 0 for j in range(4)] for i in range(4)], field)
        m = random_polynomials(field, 4, 4, 1, rng) @ middle @ random_polynomials(field, 4, 4, 1, rng)
        lines.append(f"lift([if(f, f / pollead(f)) | f <- matsnf({unit} * {in_pari(m)}, 2)])")
        ours.append(list(fj.smith_form(m).diagonal))
    assert pari(lines) == [str(diagonal[::-1]) for diagonal in ours]


def test_the_ring_follows_the_data():
    assert fj.smith_form([[2, 0], [0, 3]]).diagonal == fj.smith_form([["2", 0.0], [0, "6/2"]]).diagonal == (1, 6)
    assert (
        fj.smith_form(sympy.Matrix([[2, 0], [0, 3]])).diagonal == fj.smith_form(np.diag([2, 3]), QQ).diagonal == (1, 6)
    )
    for form in (fj.smith_form(PolyMatrix([[2]])), fj.smith_form([[Poly([2])]]), fj.smith_form([[2]], variable="s")):
        assert form.diagonal == (Poly([1]),) and isinstance(form.U, PolyMatrix)
    assert fj.smith_form([[2, 0], [0, 3]], GF(3)).diagonal == (Poly([1], GF(3)), Poly([], GF(3)))
    for rows in ([[1, "1/2"]], [[1, "sqrt(2)"]], Matrix([[1, 0.5]])):
        with pytest.raises(fj.InputError, match=r"row 1, column 2: .* is not an integer.*variable="):
            fj.hermite_form(rows)


@pytest.mark.parametrize("shape", [(0, 0), (0, 3), (3, 0), (3, 4)])
def test_a_zero_matrix_is_its_own_form(shape):
    for m in (Matrix.zeros(QQ, *shape), PolyMatrix(Matrix.zeros(GF(5), *shape))):
        form, echelon = fj.smith_form(m), fj.hermite_form(m)
        assert form.U @ m @ form.V == form.D == m == echelon.H and echelon.U.rank() == shape[0] == form.U.rank()
        assert str(form) and echelon.to_latex()


def test_with_parameters_the_form_lists_where_it_fails():
    form = fj.smith_form([["x - a", 0], [0, "x - b"]])
    assert form.diagonal[0] == 1 and list(map(str, form.assumptions)) == ["a - b"] and "assuming a - b" in str(form)
    assert list(map(str, fj.hermite_form([["k*x"]]).assumptions)) == ["k"]


def test_a_determinant_of_too_high_a_degree_is_refused(monkeypatch):
    monkeypatch.setattr(fj.core.limits, "DETERMINANT_DEGREE", 5)
    with pytest.raises(fj.LimitError, match="degree 6"):
        fj.smith_form(random_polynomials(QQ, 3, 3, 2, Random(0)))


def test_a_transform_that_cannot_fit_is_refused_and_the_diagonal_needs_none(monkeypatch):
    monkeypatch.setattr(fj.core.memory, "_available", lambda: 2**27)
    for m in ([[2], [4]] * 1000, PolyMatrix([["x"], ["x^2"]] * 1000)):
        form = fj.smith_form(m)
        assert form.diagonal == (form.M[0, 0],)
        with pytest.raises(fj.LimitError, match="size 2000"):
            print(form.U)


SQUARE, SINGULAR = [[2, 4, 4], [-6, 6, 12], [10, 4, 16]], [[1, 2, 3], [4, 5, 6], [7, 8, 9]]
POLYNOMIALS = [["x", 1, 0], [0, "x", 1], ["x", "x + 1", 1]]


def with_last_row(change):
    return lambda u: [*u[:-1], [change(e) for e in u[-1]]]


@pytest.mark.parametrize(
    ("rows", "fault", "words"),
    [
        (SQUARE, lambda u: u[::-1], "differs from"),
        (SQUARE, lambda u: u[1:], "U is not 3 x 3"),
        (SINGULAR, with_last_row(lambda e: 2 * e), "U is not unimodular"),
        (SINGULAR, with_last_row(lambda e: 0), "U is not unimodular"),
        (POLYNOMIALS, with_last_row(lambda f: f * Poly("x + 1")), "U is not unimodular"),
        (POLYNOMIALS, with_last_row(lambda f: f * Poly("x")), "U is not unimodular"),
    ],
)
def test_a_wrong_transform_is_caught(rows, fault, words, monkeypatch):
    def wrong_transforms(*arguments):
        u, v = smith.smith_transforms(*arguments)
        return fault(u), v

    with monkeypatch.context() as patch, pytest.raises(fj.VerificationError, match=words):
        patch.setattr(forms, "smith_transforms", wrong_transforms)
        print(fj.smith_form(rows).V)
    ring = integers.Integers if type(rows[0][0]) is int else polynomials.Polynomials
    right = ring.hermite
    monkeypatch.setattr(ring, "hermite", lambda *a: Echelon(right(*a).H, lambda: fault(right(*a).transform())))
    with pytest.raises(fj.VerificationError, match=words):
        fj.hermite_form(rows)


@pytest.mark.parametrize(
    ("m", "h", "u", "words"),
    [
        ([[1, 0], [0, 1]], [[0, 1], [1, 0]], [[0, 1], [1, 0]], "echelon"),
        ([[0, 0], [0, 1]], [[0, 0], [0, 1]], [[1, 0], [0, 1]], "echelon"),
        ([[1, 0], [0, 1]], [[1, 0], [0, -1]], [[1, 0], [0, -1]], "row 2"),
        ([[1, -1], [0, 2]], [[1, -1], [0, 2]], [[1, 0], [0, 1]], "row 2"),
        ([[1, 0], [0, 1]], [[1, 0], [0, 2]], [[1, 0], [0, 2]], "not unimodular"),
    ],
)
def test_a_wrong_hermite_form_is_caught(m, h, u, words, monkeypatch):
    monkeypatch.setattr(integers.Integers, "hermite", lambda *_: Echelon(h, lambda: u))
    with pytest.raises(fj.VerificationError, match=words):
        fj.hermite_form(m)


def test_a_wrong_diagonal_is_caught(monkeypatch):
    for diagonal, words in (((2, 3), "dividing"), ((-1, 6), "positive"), ((1, 12), "differs from D")):
        with pytest.raises(fj.VerificationError, match=words):
            print(fj.SmithForm(Matrix([[2, 0], [0, 3]]), diagonal).U)
    x = Poly("x")
    monkeypatch.setattr(forms, "smith_transforms", lambda *_: ([[x**0]], [[x]]))
    with pytest.raises(fj.VerificationError, match="V is not unimodular"):
        print(fj.SmithForm(PolyMatrix([["x"]]), (x * x,)).U)
