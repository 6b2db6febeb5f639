"""Composition factors and all submodules, against brute force, planted answers and GAP."""

import json
from itertools import islice
from random import Random

import numpy as np
import pytest

import fieldjordan as fj
from benchmarks.modules import on_subsets
from fieldjordan import GF, Matrix, Module
from fieldjordan.modules import meataxe
from tests.io.test_peers import ATLAS, CUT, needs, printed
from tests.modules.samples import (
    direct_sum,
    drawn,
    extension,
    hidden,
    is_invariant,
    sparse_module,
    subspaces,
    written_over_prime_field,
)
from tests.structure.helpers import Nine
from tests.support import Four


def shape(module):
    return sorted((factor.dimension, count) for factor, count in module.composition_factors())


@pytest.mark.parametrize(("field", "n"), [(GF(2), 4), (GF(2), 5), (GF(3), 3), (GF(4), 3), (Four(), 3)])
def test_submodules_and_the_series_agree_with_a_search_of_all_subspaces(field, n, seed=0):
    rng, everything = Random(seed), list(subspaces(field, n))
    for count in (1, 1, 2, 2, 2, 2, 3, 3):
        module = sparse_module(field, n, count, rng)
        wanted, found = {basis for basis in everything if is_invariant(module, basis)}, list(module.submodules())
        assert len(found) == len(wanted) and set(found) == wanted
        assert module.is_irreducible() == (len(wanted) == 2)
        series = module.composition_series()
        assert all(module.span(series.P[:, :d]).shape[1] == d for d in series.dimensions)
        for factor in series.factors:
            assert sum(is_invariant(factor, basis) for basis in subspaces(field, factor.dimension)) == 2


@pytest.mark.parametrize(("q", "n"), [(2, 4), (3, 3)])
def test_the_formula_counts_the_invariant_subspaces_of_every_class(q, n):
    for c in fj.similarity_classes(GF(q), n):
        a = fj.random_matrix(GF(q), blocks=c.blocks, seed=0)
        assert fj.count_invariant_subspaces(a) == len(list(Module([a]).submodules()))


@pytest.mark.parametrize(
    "blocks", [[("x", 3), ("x", 2), ("x", 2)], [("x", 4), ("x", 1), ("x", 1)], [("x^2+x+1", 2), ("x^2+x+1", 2)]]
)
def test_the_formula_counts_several_long_blocks(blocks):
    a = fj.random_matrix(GF(2), blocks=blocks, seed=0)
    assert fj.count_invariant_subspaces(a) == len(set(Module([a]).submodules()))


def test_subspaces_of_a_large_space_obey_the_recurrence_of_galois_numbers():
    a, b, c = (fj.count_invariant_subspaces(Matrix.identity(GF(3), n)) for n in (39, 40, 41))
    assert c == 2 * b + (3**40 - 1) * a


def test_the_first_of_very_many_submodules_come_without_the_rest():
    module = Module([Matrix.identity(GF(2**61 - 1), 12)])
    assert len(set(islice(module.submodules(), 40))) == 40


@pytest.mark.parametrize("field", [GF(2), GF(9), GF(2**127 - 1), GF(3**20), Nine(), Four()])
def test_planted_factors_come_back_with_their_multiplicities(field, seed=0):
    rng, simples = Random(seed), []
    while len(simples) < 3:
        new = Module([drawn(field, n, n, rng) for n in [(2, 2, 3)[len(simples)]] * 2])
        if new.is_irreducible() and all(new.isomorphism(old) is None for old in simples):
            simples.append(new)
    a, b, c = simples
    module = hidden(extension(direct_sum(a, b), extension(c, a, rng), rng), rng)
    found = module.composition_factors()
    assert [[count for factor, count in found if factor.isomorphism(s) is not None] for s in simples] == [[2], [1], [1]]


@pytest.mark.parametrize("q", [4, 8, 9])
def test_a_factor_that_splits_over_an_extension_is_irreducible(q):
    field, rng = GF(q), Random(q)
    big = Module([Matrix([[1, "a"], [0, 1]], field), Matrix([[1, 0], [1, 1]], field)])
    small = written_over_prime_field(big.generators)
    assert small.is_irreducible() and len(small.intertwiners(small)) == field.degree
    double = hidden(direct_sum(small, small), rng)
    assert shape(double) == [(2 * field.degree, 2)] and len(list(double.submodules())) == q + 3


def twisted(q, n, rng):
    """Return a module over GF(p) whose two factors are one module over GF(q), linked by the Frobenius map."""
    field = GF(q)
    p, k = field.characteristic, field.degree
    simple = written_over_prime_field([drawn(field, n, n, rng) for _ in range(2)])
    rows = [[*map(int, c), *[0] * (k - len(c))] for c in ((field.generator ** (i * p)).coefficients for i in range(k))]
    link = Matrix.identity(GF(p), n).kron(Matrix(rows, GF(p)).T)
    corner = Matrix.block([[link * 0, link], [0, link * 0]])
    return hidden(Module([*direct_sum(simple, simple).generators, corner]), rng)


def test_the_bad_case_of_holt_and_rees_is_split_within_a_few_elements(monkeypatch):
    plain, steps = meataxe.words, []
    commutator = meataxe._commutator_row
    monkeypatch.setattr(meataxe, "words", lambda action: islice(plain(action), 20))
    monkeypatch.setattr(meataxe, "_commutator_row", lambda *given: steps.append(1) or commutator(*given))
    for seed in range(3):
        assert shape(twisted(65521**2, 3, Random(seed))) == [(6, 2)]
    assert steps


def test_long_series_are_cut_near_the_middle(monkeypatch):
    rng, n, plain, sizes = np.random.default_rng(0), 96, meataxe.examine, []
    monkeypatch.setattr(meataxe, "examine", lambda action: sizes.append(action[0].shape[0]) or plain(action))
    unipotent = [np.triu(rng.integers(3, size=(n, n)), 1) + np.eye(n, dtype=int) for _ in range(2)]
    for generators in (unipotent, [np.eye(n, dtype=int)] * 2):
        assert shape(Module(generators, GF(3))) == [(1, n)]
    assert sum(size > n // 2 for size in sizes) < 20


def test_a_wrong_submodule_fails_its_proof(monkeypatch):
    monkeypatch.setattr(meataxe, "spin", lambda seeds, *_: meataxe.span_of(seeds))
    with pytest.raises(fj.VerificationError, match="not invariant"):
        Module(on_subsets(7, 2, GF(5))).composition_factors()


def in_gap(modules, question):
    lines = ["SizeScreen([4096, 24]);;"]
    for m in modules:
        matrices = ", ".join(fj.format_matrix(a, "gap").strip().rstrip(";") for a in m.generators)
        lines.append(f'm := GModuleByMats([{matrices}], GF({m.field.order}));; Print("{CUT}\\n", {question}, "\\n");')
    return [json.loads(text) for text in printed("gap", "\n".join(lines), len(modules))]


def described(module):
    return sorted([f.dimension, count, len(f.intertwiners(f))] for f, count in module.composition_factors())


DEGREE = "MTX.DegreeSplittingField(f[1]) / DegreeOverPrimeField(m.field)"
FACTORS = f"SortedList(List(MTX.CollectedFactors(m), f -> [f[1].dimension, f[2], {DEGREE}]))"


@needs("gap")
def test_gap_finds_the_same_factors_endomorphisms_and_submodules(seed=0):
    rng, modules = Random(seed), []
    for field in (GF(2), GF(3), GF(4), GF(25)):
        for _ in range(4):
            s, t = (sparse_module(field, rng.randint(2, 5), 2, rng) for _ in range(2))
            modules.append(hidden(extension(s, direct_sum(t, s), rng), rng))
    modules += [twisted(4, 2, rng), twisted(27, 2, rng), hidden(Module(on_subsets(7, 3, GF(2))), rng)]
    lattice = "function() if m.dimension = 35 then return Length(MTX.BasesSubmodules(m)); fi; return 0; end"
    question = f"[{FACTORS}, Length(MTX.BasisModuleEndomorphisms(m)), CallFuncList({lattice}, [])]"
    for m, theirs in zip(modules, in_gap(modules, question), strict=True):
        assert [described(m), len(m.intertwiners(m)), len(list(m.submodules())) if m.dimension == 35 else 0] == theirs


@needs("gap")
@pytest.mark.skipif(not ATLAS.exists(), reason="gap-atlasrep is not installed")
def test_the_atlas_generators_and_their_tensor_squares_split_as_in_gap():
    names = "2O73d2iG1-f3r8B0", "2O73d2G1-f9r8B0", "3L37d2G1-f7r6aB0", "Bmax4G0-f2r180B0"
    modules = [Module([fj.read_matrix(ATLAS / f"{name}.m{i}") for i in (1, 2)]) for name in names]
    modules += [Module([a.kron(a) for a in m.generators]) for m in modules[:3]]
    (conway,) = ATLAS.glob("2Co1G1-Zr24aB0.g")
    modules.append(Module([a.over(GF(2)) for a in fj.read_matrices(conway)]))
    assert list(map(described, modules)) == in_gap(modules, FACTORS)
