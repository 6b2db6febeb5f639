"""Socles, radicals, summands and submodules of one dimension, against brute force, planted answers and GAP."""

from itertools import product
from random import Random

import pytest

import fieldjordan as fj
from benchmarks.modules import on_subsets
from fieldjordan import GF, Matrix, Module, Poly
from fieldjordan.modules import module as module_file, summands
from fieldjordan.modules.lattice import Lattice
from tests.io.test_peers import needs
from tests.modules.samples import direct_sum, extension, hidden, is_invariant, sparse_module, subspaces
from tests.modules.test_meataxe import in_gap
from tests.support import Four, OwnFiniteField


def dimensions(bases):
    return [basis.shape[1] for basis in bases]


def holds(large, small):
    return large.solve(small) is not None


def klein(pencil):
    """Return the module of the Klein group on which the generators minus 1 are I and this matrix, from top to socle."""
    one = pencil**0
    return Module([Matrix.block([[one, corner], [0, one]]) for corner in (one, pencil)])


@pytest.mark.parametrize(("field", "n"), [(GF(2), 4), (GF(3), 3), (Four(), 3)])
def test_the_structure_agrees_with_a_search_of_all_subspaces(field, n):
    rng, everything = Random(0), list(subspaces(field, n))
    for count in (1, 2, 2, 2, 2, 3):
        m = sparse_module(field, n, count, rng)
        lattice = [u for u in everything if is_invariant(m, u)]
        below = {u: [v for v in lattice if holds(u, v)] for u in lattice}
        minimal = [u for u in lattice if len(below[u]) == 2]
        maximal = [u for u in lattice if sum(u in below[v] for v in lattice) == 2]
        assert m.socle() == next(u for u in lattice if all(v in below[u] for v in minimal))
        assert m.radical() == next(u for u in reversed(lattice) if all(u in below[v] for v in maximal))
        parts = m.indecomposables()
        assert Matrix.block([parts]).shape == (n, n) and Matrix.block([parts]).rank() == n
        for part in parts:
            d = part.shape[1]
            pairs = ((u, v) for u, v in product(below[part], repeat=2) if 0 < u.shape[1] == d - v.shape[1] < d)
            assert all(Matrix.block([pair]).rank() < d for pair in pairs)
        for d in range(n + 2):
            found = list(m.submodules(dimension=d))
            assert len(found) == len(set(found)) and set(found) == {u for u in lattice if u.shape[1] == d}


@pytest.mark.parametrize("draws", [0, summands._DRAWS])
def test_a_summand_stands_only_where_its_ring_is_local(draws, monkeypatch):
    """With no draws first, the proof alone must tell GF(4)[t]/t^2 from products of fields and from matrix rings."""
    monkeypatch.setattr(summands, "_DRAWS", draws)
    rng, q = Random(0), Poly("x^2 + x + 1", GF(2))
    short, long, split = (klein(Matrix.companion(f)) for f in (q, q**2, Poly("x^2 + x", GF(2))))
    for m, wanted in ((long, [8]), (split, [2, 2]), (direct_sum(short, short, long), [4, 4, 8])):
        assert dimensions(hidden(m, rng).indecomposables()) == wanted
    assert dimensions(Module([a.over(GF(4)) for a in long.generators]).indecomposables()) == [4, 4]


def test_nilpotent_matrices_may_span_an_algebra_that_is_not_local():
    units = [[[1, 0], [0, 1]], [[0, 1], [0, 0]], [[0, 0], [1, 0]], [[1, 1], [1, 0]]]  # None has two primary parts.
    assert not summands._is_local(Matrix(rows, GF(2)) for rows in units)
    assert summands._is_local(Matrix(rows, GF(2)) for rows in units[:2])


def test_summands_that_are_no_direct_sum_are_caught(monkeypatch):
    m = Module(on_subsets(3, 1, GF(3)))
    for rows in ([[[1, 1, 1]], [[1, 2, 0], [0, 1, 2]]], [[[1, 1, 1]], [[1, 0, 0], [0, 1, 0]]]):
        monkeypatch.setattr(module_file, "indecomposables", lambda *_, rows=rows: [Matrix(r, GF(3)) for r in rows])
        with pytest.raises(fj.VerificationError):
            m.indecomposables()


def test_elements_need_not_hash():
    m = Module([[[int(e) for e in row] for row in a] for a in on_subsets(4, 2, GF(3))], OwnFiniteField(3))
    assert (dimensions([m.socle(), m.radical()]), dimensions(m.indecomposables())) == ([4, 2], [3, 3])


@needs("gap")
def test_gap_finds_the_same_socle_radical_and_summands():
    rng, modules = Random(0), [Module(on_subsets(6, 2, GF(2)))]
    for field in (GF(2), GF(3), GF(4)):
        s, t = (sparse_module(field, size, 2, rng) for size in (2, 4))
        modules.append(hidden(direct_sum(extension(s, t, rng), t, s), rng))
    parts = "SortedList(List(MTX.Indecomposition(m), part -> Length(part[1])))"
    top = "MTX.BasisSocle(GModuleByMats(List(m.generators, TransposedMat), m.field))"  # Its radical needs inverses.
    question = f"[Length(MTX.BasisSocle(m)), m.dimension - Length({top}), {parts}]"
    transposes = [Module([a.T for a in m.generators]) for m in modules]  # GAP acts on rows.
    ours = [[*dimensions([m.socle(), m.radical()]), dimensions(m.indecomposables())] for m in modules]
    assert ours == in_gap(transposes, question)


def test_submodules_of_one_dimension_skip_the_others(monkeypatch):
    visited, children = [], Lattice._children
    monkeypatch.setattr(Lattice, "_children", lambda *given: visited.append(given) or children(*given))
    block = Matrix.companion(Poly("x^17 + x^3 + 1", GF(2)))
    m = Module([Matrix.block_diagonal([Matrix.identity(GF(2), 16), block, block + block**0])])
    assert dimensions(m.submodules(dimension=17)) == [17, 17]
    assert dimensions(m.submodules(dimension=33)) == [33, 33]
    assert len(visited) == 6


def test_the_fixed_vectors_of_a_dual_times_a_module_are_the_homomorphisms():
    m, n = Module(on_subsets(4, 1, GF(2))), Module(on_subsets(4, 2, GF(2)))
    m, trivial = hidden(m, Random(0)), Module([[[1]], [[1]]], GF(2))
    assert len(m.dual().tensor(n).intertwiners(trivial)) == len(n.intertwiners(m)) == 2
    assert m.dual().dual() == m and m.direct_sum(n) == direct_sum(m, n)
    assert m.tensor(n).generators[1] == m.generators[1].kron(n.generators[1])


def test_zero_has_no_summands():
    zero = Module([Matrix.zeros(GF(2), 0, 0)] * 2)
    assert (zero.indecomposables(), dimensions([zero.socle(), zero.radical()])) == ((), [0, 0])
    assert dimensions(zero.submodules(dimension=0)) == [0]


def test_what_has_no_answer_is_refused_with_its_cause():
    one, two, rational = Module([[[1]]], GF(2)), Module([[[1]], [[0]]], GF(2)), Module([[[1]]])
    for call, said in (
        (two.dual, "generator 2 is singular"),
        (lambda: one.tensor(two), "different numbers of generators: 1 and 2"),
        (lambda: two.direct_sum(one), "different numbers of generators: 2 and 1"),
        (lambda: one.tensor(rational), "different fields"),
        (lambda: one.submodules(dimension=-1), "at least 0"),
        (rational.socle, "finite field"),
        (rational.radical, "finite field"),
        (rational.indecomposables, "finite field"),
    ):
        with pytest.raises(fj.FieldJordanError, match=said):
            call()
