"""Each proof of a research call is fed a wrong answer, by a fault planted in the step before it."""

from dataclasses import replace

import pytest

import fieldjordan as fj
from fieldjordan import GF, Matrix, Module
from fieldjordan.forms import rational, similarity as conjugacy
from fieldjordan.modules import lattice, meataxe, module
from fieldjordan.modules.subspaces import span_of
from fieldjordan.structure import cyclic_subspaces as cyclic, logarithms, roots
from tests.forms.test_proofs import corrupt, shifted
from tests.support import PAPER_FIRST

F = GF(5)
SHEAR, LOWER, SCALE = (Matrix(rows, F) for rows in ([[1, 1], [0, 1]], [[1, 0], [1, 1]], [[2, 0], [0, 1]]))
LINE = span_of(Matrix([[1, 1]], F))


def refusal(words):
    return pytest.raises(fj.VerificationError, match=words)


@pytest.mark.parametrize("fault", ["polynomial", "multiple"])
def test_a_cyclic_subspace_refuses_a_wrong_polynomial(monkeypatch, fault):
    def spoiled(found):
        if fault == "polynomial":
            return replace(found, order=found.order + 1)
        return replace(found, order=found.order**2, rows=found.rows[[0, 0]])

    corrupt(monkeypatch, cyclic, "chain", spoiled)
    with refusal("minimal polynomial"):
        fj.cyclic_subspace(SHEAR, [1, 0])


@pytest.mark.parametrize("call", [fj.primary_components, fj.composition_series])
def test_components_and_series_refuse_a_wrong_form(monkeypatch, call):
    corrupt(monkeypatch, rational, "cycle_basis", shifted)
    with refusal("A P differs"):
        call(PAPER_FIRST)


def test_a_projector_refuses_a_wrong_inverse(monkeypatch):
    component = fj.primary_components(PAPER_FIRST)[0]
    monkeypatch.setattr(Matrix, "inverse", shifted)
    with refusal("inverse of P"):
        _ = component.projector


def test_a_span_refuses_a_subspace_that_is_not_invariant(monkeypatch):
    corrupt(monkeypatch, module, "spin", lambda _: LINE)
    with refusal("not invariant"):
        Module([SHEAR, LOWER]).span([1, 1])


def test_a_module_is_not_called_reducible_for_a_subspace_that_is_not_invariant(monkeypatch):
    corrupt(monkeypatch, module, "examine", lambda _: LINE)
    with refusal("not invariant"):
        Module([SHEAR, LOWER]).is_irreducible()


@pytest.mark.parametrize("call", [Module.submodule, Module.quotient])
def test_a_submodule_and_a_quotient_refuse_a_subspace_that_is_not_invariant(call):
    with pytest.raises(fj.InputError, match="not invariant"):
        call(Module([SHEAR, SCALE]), [1, 1])


def test_the_submodules_refuse_one_that_is_not_invariant(monkeypatch):
    monkeypatch.setattr(lattice.Lattice, "_grown", lambda *_: LINE)
    with refusal("not invariant"):
        list(Module([SHEAR, SCALE]).submodules())


def test_nortons_test_refuses_a_vector_outside_its_kernel(monkeypatch):
    corrupt(monkeypatch, meataxe, "_of_order", lambda v: v + Matrix([[1, 2, 0, 0]], F))
    with refusal("not in the kernel"):
        Module([Matrix.block_diagonal([SCALE, SHEAR]), Matrix.companion(fj.Poly("x^4 - 1", F))]).is_irreducible()


def test_a_series_refuses_factors_in_the_wrong_order(monkeypatch):
    corrupt(monkeypatch, module, "chop", lambda series: series[::-1])
    with refusal("block triangular"):
        Module([SHEAR, SCALE]).composition_series()


def test_factors_count_as_equal_only_with_a_homomorphism():
    """These two have the same traces, and a and b have the same polynomials in both, but a b has not."""
    first, second = Module([SHEAR, LOWER]), Module([SHEAR, LOWER**2])
    factor = Module([Matrix.block_diagonal(pair) for pair in zip(first.generators, first.generators, strict=True)])
    simple = factor._factors[0]
    simple.candidates = lambda _: simple.simple.seed  # As if the kernel had the dimension that it should.
    assert not simple.is_isomorphic(second._action)


def test_intertwiners_refuse_a_wrong_map(monkeypatch):
    monkeypatch.setattr(module.Homomorphisms, "at", lambda *_: SCALE)
    with refusal("A X = X B"):
        Module([SHEAR, LOWER]).intertwiners(Module([SHEAR, LOWER]))[0]


@pytest.mark.parametrize(("change", "words"), [(lambda p: p @ SHEAR, "A P differs"), (lambda p: p * 0, "singular")])
def test_an_isomorphism_refuses_a_wrong_map(monkeypatch, change, words):
    corrupt(monkeypatch, module, "isomorphism", change)
    with refusal(words):
        Module([SHEAR, LOWER]).isomorphism(Module([LOWER, SHEAR]))


def test_a_root_refuses_a_wrong_basis(monkeypatch):
    corrupt(monkeypatch, roots, "similarity", lambda p: LOWER @ p)
    with refusal("k-th power"):
        fj.matrix_root(SHEAR, 2)


def test_a_missing_root_and_a_missing_special_witness_rest_on_a_proved_form(monkeypatch):
    other = Matrix([[1, 2], [0, 1]], F)
    assert fj.matrix_root(SHEAR, 5) is None and fj.similarity(SHEAR, other, special=True) is None
    corrupt(monkeypatch, rational, "cycle_basis", lambda p: LOWER @ p)
    for call in (lambda: fj.matrix_root(SHEAR, 5), lambda: fj.similarity(SHEAR, other, special=True)):
        with refusal("A P differs"):
            call()


def test_a_special_witness_refuses_a_wrong_determinant(monkeypatch):
    corrupt(monkeypatch, conjugacy, "commuting_with_determinant", lambda c: c * 2)
    with refusal("determinant"):
        fj.similarity(SHEAR, SHEAR**4, special=True)


def test_a_logarithm_refuses_a_wrong_exponent(monkeypatch):
    corrupt(monkeypatch, logarithms, "_log_of_residue", lambda e: e + 1)
    with refusal("is not B"):
        fj.discrete_log(SHEAR, SHEAR**3)


def test_a_matrix_that_agrees_with_a_power_on_one_vector_has_no_logarithm():
    chain = fj.frobenius_form(SHEAR).P
    assert fj.discrete_log(SHEAR, chain @ Matrix([[1, 1], [0, 2]], F) @ chain.inverse()) is None
