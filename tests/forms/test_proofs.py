"""Each proof is fed a wrong answer, by a fault planted in the step before it."""

from dataclasses import replace

import pytest

import fieldjordan as fj
from fieldjordan import GF, Matrix, Poly
from fieldjordan.algorithms.decomposition import Summands
from fieldjordan.cases import result as cases
from fieldjordan.core.matrix import kernel_of
from fieldjordan.forms import frobenius, rational, similarity as conjugacy
from fieldjordan.forms.reports import conventions
from fieldjordan.functions import transfer
from fieldjordan.structure.classes import sampling
from tests.support import FIELD_NAMES, PAPER_FIRST, field_named


def corrupt(monkeypatch, module, name, change):
    right = vars(module)[name]
    monkeypatch.setattr(module, name, lambda *arguments, **options: change(right(*arguments, **options)))


def shifted(a):
    return a + a**0


@pytest.mark.parametrize("call", [fj.rational_jordan_form, fj.pseudo_rational_form, fj.jordan_form])
@pytest.mark.parametrize(("change", "words"), [(shifted, "A P differs"), (lambda p: p * 0, "singular")])
def test_a_primary_form_refuses_a_wrong_basis(monkeypatch, call, change, words):
    corrupt(monkeypatch, rational, "cycle_basis", change)
    with pytest.raises(fj.VerificationError, match=words):
        call(PAPER_FIRST)


def test_the_frobenius_form_refuses_a_wrong_basis(monkeypatch):
    corrupt(monkeypatch, frobenius, "cyclic_summands", lambda found: [replace(found[0], rows=shifted(found[0].rows))])
    with pytest.raises(fj.VerificationError, match="A P differs"):
        fj.frobenius_form(PAPER_FIRST)


def unmerged(_):
    """Return the right summands of diag(1, 2), whose orders do not divide one another."""
    return [Summands(Poly("x - 1"), Matrix([[1, 0]])), Summands(Poly("x - 2"), Matrix([[0, 1]]))]


def test_the_frobenius_form_refuses_orders_that_do_not_divide(monkeypatch):
    corrupt(monkeypatch, frobenius, "cyclic_summands", unmerged)
    with pytest.raises(fj.VerificationError, match="does not divide"):
        fj.frobenius_form([[1, 0], [0, 2]])


def test_a_convention_refuses_a_wrong_layout(monkeypatch):
    corrupt(monkeypatch, conventions, "_of_transpose", lambda form: replace(form, P=shifted(form.P)))
    with pytest.raises(fj.VerificationError):
        fj.rational_jordan_form(PAPER_FIRST).convention("gap")


def test_similarity_refuses_a_wrong_witness(monkeypatch):
    corrupt(monkeypatch, conjugacy, "_right_quotient", shifted)
    with pytest.raises(fj.VerificationError):
        fj.similarity(PAPER_FIRST, Matrix(PAPER_FIRST).T)


@pytest.mark.parametrize("fault", ["basis", "order"])
def test_similarity_refuses_a_wrong_no(monkeypatch, fault):
    a, b = Matrix([[1, 0], [0, 2]]), Matrix([[1, 1], [0, 2]])
    other = fj.frobenius_form([[1, 0], [0, 3]]) if fault == "basis" else fj.rational_jordan_form(a)
    corrupt(monkeypatch, conjugacy, "frobenius_form", lambda form: replace(other, A=a) if a == form.A else form)
    with pytest.raises(fj.VerificationError):
        fj.similarity(a, b)


def test_a_planted_matrix_refuses_a_wrong_conjugate(monkeypatch):
    corrupt(monkeypatch, sampling, "_invertible", lambda pair: (pair[0], shifted(pair[1])))
    with pytest.raises(fj.VerificationError):
        fj.random_matrix(GF(7), blocks=[("x - 1", 3)], seed=0)


SIZES = [(name, 3) for name in [*FIELD_NAMES, "QQ(k)"]]
SIZES += [("GF(2)", 170), ("GF(7)", 50), ("GF(2^61 - 1)", 50), ("GF(9)", 26), ("GF(2^64)", 26), ("GF(3^20)", 26)]
SIZES += [("GF(65521^3)", 26), ("GF(2305843009213693951, 2)", 26), ("QQ(a, a^2 - 2)", 8)]


@pytest.mark.parametrize(("name", "n"), SIZES)
def test_a_kernel_that_approves_everything_does_not_pass_a_wrong_form(monkeypatch, name, n):
    field = field_named(name)
    a = fj.random_matrix(field, n, seed=2)
    form = fj.frobenius_form(a)
    one_entry = kernel_of(a).sparse(n, n, [(n - 1, 0, field.element(1))])
    monkeypatch.setattr(type(kernel_of(a)), "equal", lambda *_: True)
    with pytest.raises(fj.VerificationError, match="own arithmetic"):
        rational.prove_similarity(shifted(a), form.P, form.J)
    with pytest.raises(fj.VerificationError, match="own arithmetic"):
        rational.prove_similarity(a, form.P, form.J + one_entry)


def test_a_scaled_form_refuses_a_wrong_scaling(monkeypatch):
    a = Matrix([[f"sqrt({(2, 3, 5, 7, 11)[i]})" if j == i + 1 else 0 for j in range(6)] for i in range(6)])
    scales, s = a.field._rational_conjugate(a)
    monkeypatch.setattr(type(a.field), "_rational_conjugate", lambda *_: (scales[::-1], s))
    with pytest.raises(fj.VerificationError, match="A P differs"):
        fj.rational_jordan_form(a)


def test_the_steps_refuse_blocks_that_the_ranks_do_not_give():
    form = fj.jordan_form([[1, 1], [0, 1]])
    with pytest.raises(fj.VerificationError, match="ranks"):
        str(replace(form, A=form.A**0).explain())


def test_a_case_refuses_a_form_of_another_structure(monkeypatch):
    corrupt(monkeypatch, cases, "generic_matrix", lambda a: a**0)
    with pytest.raises(fj.VerificationError, match="structure"):
        _ = fj.jordan_cases([[0, 1], ["k", 0]])[0].form


def test_an_orthonormal_basis_refuses_a_matrix_that_is_not_normal():
    form = fj.jordan_form([[1, 0], [0, 2]])
    with pytest.raises(fj.InputError, match="not normal"):
        replace(form, A=Matrix([[1, 1], [0, 2]])).orthonormal()


def test_the_drazin_inverse_refuses_a_wrong_inverse(monkeypatch):
    inverse = Matrix.inverse
    monkeypatch.setattr(Matrix, "inverse", lambda a: inverse(a) * 2)
    with pytest.raises(fj.VerificationError, match="three equations"):
        fj.drazin_inverse([[1, 1], [1, 1]])


def test_a_closed_form_refuses_a_wrong_minimal_polynomial(monkeypatch):
    corrupt(monkeypatch, transfer, "minpoly", lambda m: m + 1)
    with pytest.raises(fj.VerificationError, match="does not kill"):
        fj.matrix_exp(PAPER_FIRST).to_sympy()
