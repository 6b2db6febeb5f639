"""Similarity, centralizers and invariant subspaces, on planted blocks in every kind of field."""

from dataclasses import replace
from functools import reduce
from itertools import product
from operator import add

import numpy as np
import pytest
import sympy

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, Poly
from fieldjordan.core.matrix_values import evaluate_at
from fieldjordan.forms import similarity as conjugacy
from tests.structure.helpers import FACTORING, BareNine
from tests.support import Fractions


@pytest.fixture(params=FACTORING)
def planted(request):
    """Return a function from the exponents of x - 1 and of a quadratic to a matrix with those blocks."""
    make, quadratic = FACTORING[request.param]
    field = make()

    def build(linear, quadratics, seed=0):
        blocks = [("x - 1", e) for e in linear] + [(quadratic, e) for e in quadratics]
        return fj.random_matrix(field, blocks=blocks, seed=seed)

    return build


def test_conjugates_get_an_invertible_witness(planted):
    a, b = planted([2, 1], [2]), planted([2, 1], [2], seed=1)
    p = fj.similarity(a, b)
    assert a != b and a @ p == p @ b and p.rank() == 7 and fj.is_similar(a, b)


def test_equal_characteristic_and_minimal_polynomials_do_not_make_matrices_similar(planted):
    a, b = planted([2, 2], [1]), planted([2, 1, 1], [1])
    assert fj.similarity(a, b) is None and not fj.is_similar(a, b)
    assert conjugacy.differing_invariant(a, b)[0] == "invariant factor number 2 from the largest"


@pytest.mark.parametrize("field", [BareNine(), Fractions()], ids=["nine", "fractions"])
def test_a_field_that_cannot_factor_has_witnesses_centralizers_and_cyclic_subspaces(field):
    a = Matrix([[1, 1, 0], [0, 1, 0], [0, 2, 1]], field)
    p = fj.similarity(a, a.T)
    assert a @ p == p @ a.T and p.rank() == 3
    assert len(list(fj.centralizer(a).basis())) == 5 and fj.centralizer(a).order is None
    assert fj.cyclic_subspace(a, [0, 1, 0]).minpoly == Poly([1, -2, 1], field)


def test_similarity_agrees_with_trying_every_conjugation():
    matrices = list(fj.all_matrices(GF(3), 2))
    group = [(g, g.inverse()) for g in matrices if g.rank() == 2]
    for a in matrices[::5]:
        orbit = {g @ a @ inverse for g, inverse in group}
        assert {b for b in matrices if fj.similarity(a, b) is not None} == orbit
        assert {b for b in matrices if fj.is_similar(a, b)} == orbit


def test_a_wrong_witness_is_not_returned(monkeypatch):
    honest = conjugacy.frobenius_form
    monkeypatch.setattr(conjugacy, "frobenius_form", lambda a, check: replace(honest(a), P=a**0))
    with pytest.raises(fj.VerificationError):
        fj.similarity([[1, 2], [3, 4]], [[4, 3], [2, 1]])


def test_raw_data_takes_the_field_of_the_other_matrix_or_of_all_entries():
    assert fj.similarity([[1, 2], [0, 1]], Matrix([[1, 0], [0, 1]], GF(2))).field == GF(2)
    assert fj.is_similar([[0, 2], [1, 0]], [["sqrt(2)", 0], [0, "-sqrt(2)"]])
    assert fj.is_similar(sympy.Matrix([[1, sympy.sqrt(2)], [0, 1]]), [[1, "sqrt(3)"], [0, 1]])


@pytest.mark.parametrize("call", [fj.similarity, fj.is_similar])
def test_different_fields_and_sizes_are_refused(call):
    with pytest.raises(fj.InputTypeError, match=r"different fields: GF\(2\) and GF\(3\)"):
        call(Matrix([[1]], GF(2)), Matrix([[1]], GF(3)))
    with pytest.raises(fj.InputError, match="1 x 1 and 2 x 2"):
        call([[1]], [[1, 0], [0, 1]])


def test_the_centralizer_has_an_independent_commuting_basis(planted):
    a = planted([2, 1], [1, 1])
    c = fj.centralizer(a)
    basis = c.basis()
    assert c.dimension == len(basis) == 5 + 2 * 4
    assert all(a @ x == x @ a for x in basis) and basis[-1] == basis[11:][1]
    assert Matrix([reduce(add, x.tolist()) for x in basis], a.field).rank() == c.dimension


@pytest.mark.parametrize(("q", "n"), [(2, 3), (3, 2), (4, 2)])
def test_the_centralizer_is_as_large_as_a_search_finds(q, n):
    matrices = list(fj.all_matrices(GF(q), n))
    for a in (c.representative() for c in fj.similarity_classes(GF(q), n)):
        commuting, c = [x for x in matrices if a @ x == x @ a], fj.centralizer(a)
        assert (q**c.dimension, c.order) == (len(commuting), sum(x.rank() == n for x in commuting))


def test_projectors_split_the_identity_along_the_primary_components(planted):
    a = planted([2, 1], [2])
    first, second = components = fj.primary_components(a)
    assert [(c.exponents, c.dimension) for c in components] == [((2, 1), 3), ((2,), 4)]
    assert first.projector + second.projector == a**0 and (first.projector @ second.projector).rank() == 0
    for c in components:
        assert c.projector @ c.basis == c.basis and a @ c.projector == c.projector @ a
        assert (evaluate_at(c.factor**2, a) @ c.basis).rank() == 0 and c.basis.rank() == c.dimension


def test_a_composition_series_makes_the_matrix_triangular_with_irreducible_blocks(planted):
    a = planted([2, 1], [2])
    series = fj.composition_series(a)
    t = series.P.inverse() @ a @ series.P
    assert series.dimensions == (1, 2, 3, 5, 7)
    for start, end, q in zip((0, *series.dimensions), series.dimensions, series.factors, strict=False):
        assert t[end:, :end].rank() == 0 and fj.elementary_divisors(t[start:end, start:end]) == ((q, 1),)


def test_a_vector_has_the_least_polynomial_that_kills_it():
    field = GF(2)
    a = fj.random_matrix(field, blocks=[("x", 2), ("x + 1", 1), ("x^2 + x + 1", 1)], seed=3)
    monic = [Poly([*lower, 1], field) for d in range(6) for lower in product((0, 1), repeat=d)]
    values = [(f, evaluate_at(f, a)) for f in monic]
    for v in product((0, 1), repeat=5):
        column, found = Matrix([v], field).T, fj.cyclic_subspace(a, v)
        assert found.minpoly == next(f for f, value in values if (value @ column).rank() == 0)
        assert found.basis.shape == (5, found.dimension)
        assert all(found.basis[:, k] == a**k @ column for k in range(found.dimension))


def test_a_vector_may_be_a_list_an_array_a_row_or_a_column():
    a = [[2, 1], [0, 2]]
    shapes = [[0, 1], ["0", "1"], np.array([0, 1]), [[0], [1]], Matrix([[0, 1]]), sympy.Matrix([0, 1]), range(2)]
    assert {str(fj.cyclic_subspace(a, v).minpoly) for v in shapes} == {"x^2 - 4*x + 4"}
    for v, words in (([1], "2 entries"), (a, "it is 2 x 2"), (5, "sequence"), ([1, "1/0"], "in v")):
        with pytest.raises(fj.FieldJordanError, match=words):
            fj.cyclic_subspace(a, v)


@pytest.mark.parametrize("field", [QQ, GF(2)], ids=str)
def test_the_empty_matrix_has_trivial_answers(field):
    a = Matrix([], field)
    assert fj.similarity(a, a) == a and fj.order(a) == 1 and fj.eventual_period(a) == (0, 1)
    assert fj.primary_components(a) == fj.composition_series(a).dimensions == ()
    assert fj.centralizer(a).dimension == len(fj.centralizer(a).basis()) == fj.cyclic_subspace(a, []).dimension == 0
