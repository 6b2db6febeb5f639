"""Each proof of a Jordan form with eigenvalues outside the field, given a wrong answer that only it can catch."""

from dataclasses import replace

import pytest

import fieldjordan as fj
from fieldjordan import GF, QQ, Block, Closure, Matrix, Poly, closure, jordan_form
from fieldjordan.forms import jordan
from tests.support import OwnFiniteField, planted

CUBIC = [[0, 0, 1], [1, 0, 1], [0, 1, 0]]
FIELDS = [QQ, GF(2), fj.NumberField("I"), fj.FunctionField("k"), OwnFiniteField(3)]
each_field = pytest.mark.parametrize("field", FIELDS, ids=lambda field: type(field).__name__)


def refused(form, words, **changes):
    with pytest.raises(fj.VerificationError, match=words):
        replace(form, **changes).verify()


def permuted(form, columns):
    """Return P and J with their columns in another order, which keeps A P = P J."""
    return {"P": form.P[sorted(columns), columns], "J": form.J[columns, columns]}


@each_field
@pytest.mark.parametrize(("spoil", "words"), [(lambda v: v.T @ v, "differs"), (lambda v: v - v, "singular|conjugates")])
def test_the_jordan_form_proves_its_basis(monkeypatch, field, spoil, words):
    right = jordan.cycle_basis
    mixing = Matrix([[1, 1, 0], [0, 1, 0], [0, 0, 1]], field)
    monkeypatch.setattr(jordan, "cycle_basis", lambda *arguments: spoil(right(*arguments) @ mixing))
    with pytest.raises(fj.VerificationError, match=words):
        jordan_form(CUBIC, field)
    assert not jordan_form(CUBIC, field, check=False).checked


@each_field
def test_verify_proves_that_the_conjugate_chains_are_chains_of_a(field):
    form = jordan_form(CUBIC, field)
    refused(form, "differs", A=form.A.T)
    refused(form, "differs", P=form.A.T @ form.P + Matrix([[0, 1, 0], [0, 0, 0], [0, 0, 0]], field) @ form.P)


def test_verify_proves_that_the_chains_are_independent():
    form = jordan_form(planted([(Poly("x^2 - 2", QQ), 1)] * 2, QQ))
    refused(form, "singular", P=Matrix([row[:2] * 2 for row in form.P], form.field))


def test_verify_proves_every_conjugate_and_not_only_the_last():
    form = jordan_form(CUBIC)
    refused(form, "conjugates do not match", P=Matrix([[0, *row[1:]] for row in form.P], form.field))


def test_verify_proves_j():
    form = jordan_form(CUBIC)
    refused(form, "J is not the matrix", J=form.J * 2)
    refused(form, "one size", J=form.J[:2, :2])


def test_verify_proves_that_a_factor_is_irreducible():
    """With sqrt(1) taken for a new root, the chains would pass every other check."""
    form, q = jordan_form([[0, 2], [1, 0]]), Poly("x^2 - 1", QQ)
    root = form.field._formal_root(q, 1)
    j, p = Matrix([[-root, 0], [0, root]]), Matrix([[-root, root], [1, 1]])
    refused(form, "reducible", A=Matrix([[0, 1], [1, 0]]), P=p, J=j, blocks=(Block(q, 1),))


def test_verify_proves_the_order_and_the_sizes_of_the_blocks():
    form = jordan_form(planted([(Poly("x - 1", QQ), 1), (Poly("x^2 - 2", QQ), 1)], QQ))
    refused(form, "out of order", blocks=form.blocks[::-1], **permuted(form, [1, 2, 0]))
    refused(form, "do not add up", blocks=form.blocks[:1])


def test_verify_needs_a_and_separable_blocks_over_the_base():
    form = jordan_form(CUBIC)
    refused(form, "not over QQ", A=form.J)
    field = fj.parse_field("GF(2)(t)")
    form = jordan_form([[0, "t"], [1, 1]], field)
    refused(form, "inseparable", blocks=(Block(Poly("x^2 + t", field), 1),))


@each_field
@pytest.mark.parametrize(
    ("spoil", "words"), [(lambda r: [r[0] ** 2 + 1, *r[1:]], "differs"), (lambda r: [r[0]] * 3, "singular")]
)
def test_the_splitting_field_proves_its_roots(monkeypatch, field, spoil, words):
    right = Closure._splitting_field_of_base

    def wrong(self, polynomials):
        found = right(self, polynomials)
        return found._replace(roots=[spoil(roots) for roots in found.roots])

    monkeypatch.setattr(Closure, "_splitting_field_of_base", wrong)
    with pytest.raises(fj.VerificationError, match=words):
        jordan_form(CUBIC, field).over_splitting_field()


def test_verify_proves_a_form_in_one_root():
    field = fj.FunctionField("k")
    form = jordan_form(planted([(Poly("x^2 - k", field), 1)] * 2, field)).over_splitting_field()
    assert form.field == closure(field) and form.verify()
    order = [0, 2, 1, 3]
    refused(form, "out of order", blocks=tuple(form.blocks[i] for i in order), **permuted(form, order))
    refused(form, "J is not the matrix", **permuted(form, [2, 3, 0, 1]))
    refused(form, "differs", P=form.P.T)
    refused(form, "singular", P=form.P * 0)
    rows = form.P.tolist()
    rows[0][0] = form.field.from_sympy("sqrt(k + 1)")
    refused(form, "one extension", P=Matrix(rows, form.field))
