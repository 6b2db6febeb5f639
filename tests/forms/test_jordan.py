"""The Jordan form with eigenvalues outside the field."""

import dataclasses
import pickle
from itertools import product
from random import Random

import numpy as np
import pytest
import sympy

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, Poly, closure, jordan_form
from tests.support import OwnFiniteField, field_named, irreducible, plain_product, planted, prove

CUBIC = [[0, 0, 1], [1, 0, 1], [0, 1, 0]]
FIELDS = ["QQ", "GF(2)", "GF(3)", "GF(2^61 - 1)", "GF(4)", "QQ(a, a^2 - 2)", "QQ(k)", "GF(3)(t)", "own"]


def mixed(name):
    field, rng = field_named(name), Random(name)
    line, quadratic, cubic = (irreducible(field, degree, rng) for degree in (1, 2, 3))
    blocks = [(line, 1), (quadratic, 2), (quadratic, 1), (cubic, 1)]
    return planted(blocks, field), blocks


@pytest.mark.parametrize("name", FIELDS)
def test_planted_blocks_come_back_with_a_basis_that_works_as_typed(name):
    a, blocks = mixed(name)
    p, j = form = jordan_form(a)
    assert list(form.blocks) == blocks and form.field == closure(a.field) and form.verify()
    assert a @ p == p @ j and p @ j @ p.inverse() == a and p.inverse() @ a @ p == j
    assert p.rank() == a.shape[0] and p.T.inverse() == p.inverse().T and j.trace() == form.field.element(a.trace())
    assert pickle.loads(pickle.dumps(form)) == form


@pytest.mark.parametrize("method", ["faddeev", "hessenberg", "krylov"])
def test_every_method_gives_chains_that_plain_arithmetic_confirms(method):
    a = mixed("QQ")[0]
    form = jordan_form(a, method=method)
    field, p = form.field, form.P.tolist()
    assert form.method == method and form.J == jordan_form(a.T).J
    assert plain_product(Matrix(a, field).tolist(), p, field) == plain_product(p, form.J.tolist(), field)
    assert np.linalg.matrix_rank(form.P.to_numpy()) == a.shape[0]


def test_a_matrix_that_splits_stays_in_its_field():
    form = jordan_form([[3, 1], [-1, 1]])
    assert form.field is QQ and form.over_splitting_field() is form
    prove(form)


def test_extend_false_names_the_factor():
    with pytest.raises(fj.NotSplitError, match=r"x\^3 - x - 1"):
        jordan_form(CUBIC, extend=False)


def test_an_inseparable_factor_is_refused():
    with pytest.raises(fj.InputError, match="inseparable"):
        jordan_form([[0, "t"], [1, 0]], fj.parse_field("GF(2)(t)"))


def test_a_matrix_over_a_closure_needs_its_entries_in_the_base():
    assert jordan_form(CUBIC, closure(QQ)) == jordan_form(CUBIC)
    with pytest.raises(fj.InputError, match="to_sympy"):
        jordan_form(jordan_form(CUBIC).J)


@pytest.mark.parametrize("field", [QQ, GF(5)], ids=str)
@pytest.mark.parametrize("name", ["A", "P", "J"])
def test_any_changed_entry_fails_the_proof(field, name):
    form = jordan_form(planted([(Poly([-2, 0, 1], field), 1), (Poly([1, 1, 0, 1], field), 1)], field))
    matrix = getattr(form, name)
    for i, j in product(range(5), repeat=2):
        rows = matrix.tolist()
        rows[i][j] += 1
        with pytest.raises(fj.VerificationError):
            dataclasses.replace(form, **{name: Matrix(rows, matrix.field)}).verify()


def test_a_singular_basis_and_swapped_roots_fail_the_proof():
    form = jordan_form(planted([(Poly([-2, 0, 1], QQ), 1)] * 2, QQ))
    twice = Matrix([row[:2] * 2 for row in form.P.tolist()], form.field)
    for change in ({"P": twice}, {"P": form.P * 0}, {"J": -form.J}):
        with pytest.raises(fj.VerificationError):
            dataclasses.replace(form, **change).verify()


def test_roots_print_with_their_polynomial_and_their_value():
    text = str(jordan_form(CUBIC))
    assert "J = [[r1,  0,  0]," in text and "where r1 = root(x^3 - x - 1, 1) ~ 1.32472" in text
    assert "~" not in str(jordan_form(CUBIC, GF(2)))


def test_a_large_form_prints_short():
    rng = Random(0)
    assert len(str(jordan_form([[rng.randint(-9, 9) for _ in range(40)] for _ in range(40)]))) < 4000


def test_the_sympy_matrices_read_back():
    p, j = jordan_form(mixed("QQ")[0])
    assert Matrix(p.to_sympy(), p.field) == p and Matrix(j.to_sympy(), p.field) == j


@pytest.mark.parametrize(
    "rows",
    [
        [["k", 1, 0], [0, 1, 1], [1, 0, 2]],
        [[0, 0, "k"], [1, 0, 0], [0, 1, 0]],
        [[0, 1, 0, 0], ["-2*k", 0, "k", 0], [0, 0, 0, 1], ["k", 0, "-w", 0]],
        [["pi", 1, 0], [0, 1, 1], [1, 0, 2]],
        [["I*k", "sqrt(w + 1)"], [1, 0]],
        [["x", 1, 0], [1, 0, 2], [1, 1, 1]],
    ],
)
def test_a_form_with_parameters_holds_at_a_point(rows):
    form = jordan_form(rows)
    point = {s: sympy.Rational(3 + len(s.name) + ord(s.name[0]), 70) for s in form.A.to_sympy().free_symbols}
    a, p, j = (np.array(m.to_sympy().subs(point).evalf(20), complex) for m in (form.A, *form))
    assert np.allclose(a @ p, p @ j) and abs(np.linalg.det(p)) > 1e-6


def test_the_discriminant_is_assumed():
    assert [str(e) for e in jordan_form([["k", 1], [-1, 0]]).assumptions] in (["k - 2", "k + 2"], ["k + 2", "k - 2"])


def test_a_rotation_has_its_textbook_eigenvalues():
    j = jordan_form([["cos(k)", "-sin(k)"], ["sin(k)", "cos(k)"]]).J.to_sympy()
    k = sympy.Symbol("k")
    assert j[1, 1] == sympy.cos(k) + sympy.I * sympy.sin(k)


@pytest.mark.parametrize(("name", "order"), [("GF(2)", 2**6), ("GF(4)", 2**12), ("GF(9, a^2 + 1)", 3**12)])
def test_a_finite_splitting_field_is_the_least_one(name, order):
    form = jordan_form(mixed(name)[0]).over_splitting_field()
    assert form.field.order == order and form.verify()
    assert form.blocks == jordan_form(form.A, extend=False).blocks
    prove(form)


@pytest.mark.parametrize(
    ("rows", "degree"),
    [
        ([[1, 1], [1, 0]], 2),
        (CUBIC, 6),
        ([[0, 0, 1], [1, 0, 3], [0, 1, 0]], 3),
        ([[0, 0, 0, 1], [1, 0, 0, 1], [0, 1, 0, 0], [0, 0, 1, 0]], 24),
        ([[0, 2, 0, 0], [1, 0, 0, 0], [0, 0, 0, 8], [0, 0, 1, 0]], 2),
        ([[0, 0, "sqrt(2)"], [1, 0, -1], [0, 1, 0]], 12),
        ([[0, "sqrt(2)"], [1, "I"]], 8),
    ],
)
def test_a_splitting_number_field_keeps_the_values_of_the_entries(rows, degree):
    form = jordan_form(rows).over_splitting_field()
    assert form.field.degree == degree and form.verify()
    assert np.allclose(form.A.to_numpy(), Matrix(rows).to_numpy(), rtol=1e-14, atol=0)
    prove(form)


def test_a_splitting_field_past_the_limit_is_refused():
    with pytest.raises(fj.LimitError, match="48"):
        jordan_form(planted([(Poly([-1, -1, 0, 0, 0, 1], QQ), 1)], QQ)).over_splitting_field()


@pytest.mark.parametrize(
    "a", [Matrix([[0, 0, "k"], [1, 0, 1], [0, 1, 0]]), Matrix(CUBIC, OwnFiniteField(3)), mixed("own")[0]]
)
def test_over_another_field_the_splitting_field_is_one_root(a):
    form = jordan_form(a).over_splitting_field()
    assert {q.degree for q, _ in form.blocks} == {1} and form.verify()
    prove(form)
