"""The real Jordan form and the Jordan-Chevalley decomposition."""

import dataclasses
from random import Random

import numpy as np
import pytest
import sympy

import fieldjordan as fj
from fieldjordan import QQ, Matrix, Poly, jordan_chevalley, real_jordan_form
from tests.support import BareField, Fractions, field_named, irreducible, planted


@pytest.mark.parametrize(
    "blocks",
    [
        [([5, -2, 1], 2), ([5, -2, 1], 1), ([-1, 1], 2)],
        [([-2, 0, 1], 2)],
        [([-1, -1, 0, 1], 2)],
        [([2, 0, 0, 1], 1), ([1, 0, 3, 0, 1], 1), ([1, 1, 1, 1, 1], 1)],
        [([-3, 1], 2)],
    ],
)
def test_the_real_form_is_real_and_similar(blocks):
    a = planted([(Poly(q, QQ), e) for q, e in blocks], QQ)
    form = real_jordan_form(a)
    p, j = (m.to_numpy() for m in form)
    assert form.verify() and np.allclose(a.to_numpy() @ p, p @ j) and np.linalg.matrix_rank(p) == len(p)
    assert not np.tril(j, -2).any() and not np.triu(j, 3).any()
    for matrix, values in zip(form, (p, j), strict=True):
        written = matrix.to_sympy()
        roots = {root: root.eval_approx(15) for root in written.atoms(sympy.CRootOf)}
        assert not written.has(sympy.I) and np.allclose(np.array(written.xreplace(roots).evalf(), float), values)


def test_linked_pairs_have_the_textbook_shape():
    form = real_jordan_form(planted([(Poly([5, -2, 1], QQ), 2)], QQ))
    assert form.J.to_sympy().tolist() == [[1, 2, 1, 0], [-2, 1, 0, 1], [0, 0, 1, 2], [0, 0, -2, 1]]
    with pytest.raises(fj.VerificationError):
        dataclasses.replace(form, P=form.J).verify()


def test_the_signs_of_parameters_decide_the_real_form():
    k = sympy.Symbol("k", positive=True)
    for rows in ([[0, 1], [-k, 0]], [[0, 1], [k, 0]], [[0, 0, k], [1, 0, 0], [0, 1, 0]]):
        a = sympy.Matrix(rows)
        p, j = (m.to_sympy() for m in real_jordan_form(a))
        assert (a * p - p * j).expand().is_zero_matrix and all(e.is_real for e in (*p, *j))
    with pytest.raises(fj.InputError, match="sign of"):
        real_jordan_form([[0, 1], ["k", 0]])


def test_only_the_entries_need_be_real():
    assert real_jordan_form([[0, -1], [1, 0]], fj.NumberField("I")).J.to_numpy().tolist() == [[0, 1], [-1, 0]]
    with pytest.raises(fj.InputError, match="row 1, column 2"):
        real_jordan_form([[0, "I"], [1, 0]])


@pytest.mark.parametrize("name", ["QQ", "GF(2)", "GF(3)", "GF(4)", "QQ(a, a^2 - 2)", "GF(2)(t)", "own"])
def test_the_parts_commute_and_are_semisimple_and_nilpotent(name):
    field, rng = field_named(name), Random(3)
    line, quadratic = irreducible(field, 1, rng), irreducible(field, 2, rng)
    while not quadratic.derivative():
        quadratic = irreducible(field, 2, rng)
    a = planted([(line, 3), (quadratic, 2)], field)
    s, n = jordan_chevalley(a)
    assert s + n == a and s @ n == n @ s and (n**3).rank() == 0 < (n**2).rank()
    assert fj.minpoly(s) == line * quadratic


@pytest.mark.parametrize("field", [Fractions(), BareField(2)])
def test_the_decomposition_needs_no_factoring(field):
    s, n = jordan_chevalley([[1, 1], [0, 1]], field)
    assert (s, n) == (Matrix.identity(field, 2), Matrix([[0, 1], [0, 0]], field))


def test_an_inseparable_factor_has_no_decomposition():
    with pytest.raises(fj.InputError, match="inseparable"):
        jordan_chevalley([[0, "t"], [1, 0]], fj.parse_field("GF(2)(t)"))


def test_the_real_form_names_its_roots_in_print():
    form = real_jordan_form([[0, 0, 1], [1, 0, 1], [0, 1, 0]])
    assert "im(r2)" in str(form) and "r2 = root(x^3 - x - 1, 3) ~ -0.662359 + 0.56228*I" in str(form)
    for text in (form._repr_latex_(), form.P._repr_latex_(), form.to_latex()):
        assert "CRootOf" not in text and r"r_{1} \approx 1.32472" in text


@pytest.mark.parametrize("name", ["QQ", "GF(3)", "GF(101)"])
def test_the_decomposition_takes_factors_of_every_multiplicity(name):
    field = field_named(name)
    factors = [Poly(q, field) for q in ([1, 0, 1] if name != "GF(101)" else [2, 0, 1], [0, 1], [1, 1], [-1, 1])]
    a = planted(list(zip(factors, (2, 4, 1, 3), strict=True)), field)
    s, n = jordan_chevalley(a)
    assert s @ n == n @ s and (n**4).rank() == 0 and fj.minpoly(s).degree == 5
