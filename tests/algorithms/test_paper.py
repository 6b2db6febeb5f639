"""The worked examples of Parisse and Vaughan, and each step of their method."""

from random import Random

import pytest
import sympy

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, Poly
from fieldjordan.algorithms.basis import cycle_basis
from fieldjordan.algorithms.decomposition import Cycles
from fieldjordan.algorithms.expansion import expand
from fieldjordan.algorithms.hessenberg import hessenberg_form
from fieldjordan.algorithms.pseudo_rational import pseudo_rational_basis
from fieldjordan.algorithms.rational import rational_basis
from fieldjordan.algorithms.shifted_form import Coordinates
from fieldjordan.core.matrix_values import evaluate_at
from fieldjordan.core.stepping import stepper_of
from fieldjordan.forms import methods
from tests.support import FIELD_NAMES, PAPER_FIRST, PAPER_SECOND, PAPER_SIXTH, draw, field_named, planted, prove

x = Poly([0, 1], QQ)


@pytest.mark.parametrize("method", ["auto", "comatrix", "faddeev", "hessenberg", "krylov"])
@pytest.mark.parametrize(
    ("rows", "blocks"),
    [
        (PAPER_FIRST, ((x - 1, 1), (x - 2, 2))),
        (PAPER_SECOND, ((x - 1, 2), (x - 1, 1))),
        (PAPER_SIXTH, ((x - 2, 1), (x - 2, 1), (x**2 - 2, 2))),
    ],
)
def test_the_three_matrices_have_the_published_blocks(rows, blocks, method):
    for call in (fj.rational_jordan_form, fj.pseudo_rational_form):
        form = call(rows, method=method)
        assert form.blocks == blocks
        prove(form)


@pytest.mark.parametrize("name", FIELD_NAMES)
@pytest.mark.parametrize("n", [1, 2, 5])
def test_the_comatrix_inverts_x_minus_a_up_to_the_characteristic_polynomial(name, n):
    field, rng = field_named(name), Random(n)
    a = Matrix([[draw(field, rng) for _ in range(n)] for _ in range(n)], field)
    result, eye = fj.comatrix(a), Matrix.identity(field, n)
    assert result.method == ("hessenberg" if 0 < field.characteristic <= n else "faddeev")
    padded = [eye * 0, *result.coefficients, eye * 0]
    for k, c in enumerate(result.charpoly.coefficients):
        assert padded[k] - a @ padded[k + 1] == eye * c
    assert fj.comatrix(a, method="hessenberg").coefficients == result.coefficients


def test_the_characteristic_polynomial_agrees_with_sympy():
    rng = Random(1)
    rows = [[rng.randint(-9, 9) * rng.randrange(2) for _ in range(7)] for _ in range(7)]
    expected = Poly([int(c) for c in sympy.Matrix(rows).charpoly().all_coeffs()[::-1]], QQ)
    assert fj.charpoly(rows) == expected
    assert {fj.comatrix(rows, method=method).charpoly for method in ("faddeev", "hessenberg")} == {expected}


def test_the_hessenberg_form_is_similar_and_zero_below_the_subdiagonal():
    a = Matrix([[1, 2, 0, 1], [0, 1, 1, 2], [0, 0, 2, 1], [1, 1, 0, 0]], GF(3))
    h = hessenberg_form(a)
    assert all(h[i, j] == 0 for i in range(4) for j in range(i - 1))
    assert fj.invariant_factors(h) == fj.invariant_factors(a)


@pytest.mark.parametrize("p", [2, 3])
def test_the_expansion_is_a_chain_even_where_factorials_vanish(p):
    q = Poly([1, 1, 1] if p == 2 else [1, 0, 1], GF(p))
    a = planted([(q, 4)], GF(p))
    terms, q_of_a = expand(fj.comatrix(a).coefficients, q, 4), evaluate_at(q, a)
    for place in range(2):
        chain = [a * 0, *(c[place] for c in terms)]
        assert all(q_of_a @ chain[k + 1] == chain[k] for k in range(4))
    assert terms[3][1].rank() == 8


@pytest.mark.parametrize("degree", range(11))
def test_a_polynomial_at_a_matrix_is_the_sum_of_its_terms(degree):
    a, coefficients = Matrix(PAPER_FIRST), [(-2) ** k + k for k in range(degree + 1)]
    expected = sum(((a**k) * c for k, c in enumerate(coefficients)), a * 0)
    assert evaluate_at(Poly(coefficients, QQ), a) == expected


@pytest.mark.parametrize("method", ["faddeev", "hessenberg"])
def test_the_comatrix_really_produces_the_cycles(method, monkeypatch):
    other = Matrix(PAPER_FIRST).T
    real = methods.comatrix_by
    monkeypatch.setattr(methods, "comatrix_by", lambda a, run: real(other, run))
    # A similar matrix's comatrix has the right polynomial, but its columns are no cycles of A.
    with pytest.raises(fj.VerificationError):
        fj.rational_jordan_form(PAPER_FIRST, method=method)
    assert fj.rational_jordan_form(PAPER_FIRST, method="krylov").verify()


def test_an_end_vector_must_be_independent_of_the_images_of_earlier_ends():
    q = x**2 - 2
    form = fj.rational_jordan_form(planted([(q, 2), (q, 1), (q, 1)], QQ), method="faddeev", check=False)
    assert form.blocks == ((q, 2), (q, 1), (q, 1))
    prove(form)


def test_the_binomial_recurrence_gives_identity_links():
    q = x**3 - x - 1
    v = rational_basis(q, 3)
    for i in range(9):
        own = v[i + 1] if i % 3 < 2 else v[i - 2] + v[i - 1]
        assert x * v[i] % q**3 == own + (v[i - 3] if i >= 3 else 0)
    assert pseudo_rational_basis(q, 2) == [q, x * q, x**2 * q, x**0, x, x**2]


def test_the_papers_generator_gives_its_worked_vectors():
    a, q = Matrix(PAPER_SIXTH), x**2 - 2
    basis = (
        cycle_basis(Coordinates(stepper_of(a.T)), [Cycles(q, 2, Matrix([[0, 4, -4, 8, 4, -4]]))], "identity").T * 4
    )  # Their common factor.
    assert basis[0] == (4, 24, 12, 32, 8, -4)
    assert basis[2] == (-8, -32, 0, -48, -16, 16)
    assert basis[3] == (4, 40, -4, 64, 24, -20)


def test_the_papers_pseudo_rational_cycle_is_ours_up_to_its_sign():
    a, q = Matrix(PAPER_SIXTH), x**2 - 2
    basis = cycle_basis(Coordinates(stepper_of(a.T)), [Cycles(q, 2, Matrix([[0, 0, 0, -1, -1, -1]]))], "corner").T
    expected = [[1, 0, 0, -1, -1, -1], [2, 4, 2, 4, 0, -2], [0, 0, 0, -1, -1, -1], [1, 4, 1, 4, 0, -3]]
    assert basis in (Matrix(expected), -Matrix(expected))
