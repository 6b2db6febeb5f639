"""What `Module` does over any field."""

import pickle
from itertools import product
from random import Random

import numpy as np
import pytest

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, Module
from fieldjordan.modules import homomorphisms, presentations
from tests.modules.samples import direct_sum, drawn, equations_of, extension, hidden, sparse_module
from tests.structure.helpers import BareNine, Nine
from tests.support import BareField, Four, Fractions

FIELDS = {
    "GF(2)": lambda: GF(2),
    "GF(3)": lambda: GF(3),
    "GF(4)": lambda: GF(4),
    "large prime": lambda: GF(2**127 - 1),
    "QQ": lambda: QQ,
    "number field": lambda: fj.NumberField("a^2 - 2"),
    "own": Nine,
    "own on ints": Four,
    "bare": lambda: BareField(3),
    "own fractions": Fractions,
}
every_field = pytest.mark.parametrize("name", FIELDS)


def is_witness(p, m, n):
    return p.rank() == m.dimension and all(a @ p == p @ b for a, b in zip(m.generators, n.generators, strict=True))


@every_field
def test_a_span_is_invariant_and_splits_the_characteristic_polynomials(name, seed=0):
    field, rng = FIELDS[name](), Random(seed)
    for count in (1, 2, 3):
        module = sparse_module(field, 5, count, rng)
        v = reached = module.generators[0] @ drawn(field, 5, 1, rng)
        for _ in range(5):
            reached = Matrix.block([[reached, *(a @ reached for a in module.generators)]]).image()
        basis = module.span(v)
        assert reached.T.rref()[0] == basis.T
        below, above = module.submodule(reached), module.quotient(reached)
        for a, b, c in zip(module.generators, below.generators, above.generators, strict=True):
            assert a @ reached == reached @ b and fj.charpoly(a) == fj.charpoly(b) * fj.charpoly(c)


@every_field
def test_intertwiners_are_a_basis_of_the_solutions_of_the_linear_system(name, seed=0):
    field, rng = FIELDS[name](), Random(seed)
    for count in (1, 2, 2, 3):
        s, t = (sparse_module(field, rng.randint(1, 2), count, rng) for _ in range(2))
        m, n = hidden(extension(s, t, rng), rng), hidden(direct_sum(s, extension(t, s, rng)), rng)
        for left, right in ((m, n), (n, m), (m, m)):
            basis, system = left.intertwiners(right), equations_of(left, right)
            assert len(basis) == system.kernel().shape[1]
            if basis:
                flat = Matrix([[e for row in x for e in row] for x in basis], field).T
                assert flat.rank() == len(basis) and (system @ flat).rank() == 0


def test_relations_that_the_random_ones_miss_are_still_imposed(monkeypatch):
    monkeypatch.setattr(presentations, "_BATCH_ENTRIES", 30)
    monkeypatch.setattr(presentations, "random_rows", lambda like, *_: Matrix.zeros(like.field, 1, like.shape[1]))
    for seed in range(10):
        m = sparse_module(GF(2), 6, 2, Random(seed))
        assert len(m.intertwiners(m)) == equations_of(m, m).kernel().shape[1]


@every_field
@pytest.mark.parametrize("draws", [0, 8])
def test_sums_are_isomorphic_exactly_if_their_summands_match(name, draws, monkeypatch, seed=0):
    monkeypatch.setattr(homomorphisms, "_DRAWS", draws)
    field, rng = FIELDS[name](), Random(seed)
    e, up, down, zero = [[1, 0], [0, 0]], [[0, 1], [0, 0]], [[0, 0], [1, 0]], [[0, 0], [0, 0]]
    u, d, s = Module([e, up], field), Module([e, down], field), Module([e, zero], field)
    m, n = hidden(direct_sum(u, d, u), rng), hidden(direct_sum(d, u, u), rng)
    assert is_witness(m.isomorphism(n), m, n)
    assert m.isomorphism(hidden(direct_sum(u, d, d), rng)) is None
    assert m.isomorphism(hidden(direct_sum(u, d, s), rng)) is None
    assert m.isomorphism(u) is None


def test_isomorphism_agrees_with_a_search_of_the_whole_group(seed=0):
    field, rng = GF(2), Random(seed)
    group = [(s, s.inverse()) for s in fj.all_matrices(field, 3) if s.rank() == 3]
    triangular = [Matrix([[0, a, b], [0, 0, c], [0, 0, 0]], field) for a, b, c in product(range(2), repeat=3)]
    modules = [hidden(Module(rng.choices(triangular, k=2)), rng) for _ in range(14)]
    for m in modules:
        orbit = {tuple(inverse @ a @ s for a in m.generators) for s, inverse in group}
        for n in modules:
            p = m.isomorphism(n)
            assert is_witness(p, m, n) if n.generators in orbit else p is None


def test_many_different_summands_over_two_elements_are_matched():
    """A random homomorphism is invertible here with a probability of 2^-16."""
    rng, points = Random(0), list(product(range(2), repeat=4))
    m = Module([np.diag(values) for values in zip(*points, strict=True)], GF(2))
    n = hidden(m, rng)
    assert is_witness(m.isomorphism(n), m, n)


def test_a_long_thin_span_is_found():
    n = 300
    mirrors = [np.eye(n, dtype=int)[[(c - i) % n for i in range(n)]] for c in (0, 1)]
    assert Module(mirrors, GF(3)).span([1, 0, -1] + [0] * (n - 3)).shape == (n, n - 2)


def test_modules_with_parameters_and_over_two_fields_are_compared():
    m = Module([[[1, "k"], [0, 1]], [[2, 0], [0, 3]]])
    n = Module([[[1, 1], [0, 1]], [[2, 0], [0, 3]]])
    root = Module([Matrix([[1, "sqrt(2)"], [0, 1]]), Matrix([[2, 0], [0, 3]])])
    assert is_witness(m.isomorphism(n), m, n) and is_witness(root.isomorphism(n), root, n)


def test_arrays_floats_and_pickles_give_the_same_module():
    m = Module([[[1, "1/3"], [0, 1]], [[0, 1], [1, 0]]])
    array = np.array([[[1, 1 / 3], [0, 1]], [[0, 1], [1, 0]]])
    assert m == Module(array, floats="nearest") == pickle.loads(pickle.dumps(m)) == Module(iter(m.generators))
    assert m.span(np.array([1, 1 / 3]), floats="nearest") == m.span([[1], [0]]) == Matrix.identity(QQ, 2)
    assert Module([Matrix([[1]], GF(4)), [[2]]]).generators[1][0, 0] == GF(4).generator


def test_the_zero_module_has_one_subspace_and_no_factors():
    m = Module([[[1, 1], [0, 1]], [[1, 0], [1, 1]]], GF(3))
    zero = m.submodule(m.span([]))
    assert zero == m.quotient(m.span([1, 0])) and zero.dimension == 0 and not zero.is_irreducible()
    assert zero.composition_factors() == zero.composition_series().dimensions == ()
    assert [basis.shape for basis in zero.submodules()] == [(0, 0)] and zero.isomorphism(zero).shape == (0, 0)
    assert len(zero.intertwiners(m)) == len(m.intertwiners(zero)) == 0


SWAP = [[0, 1], [1, 0]]


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: Module([]), "no generators"),
        (lambda: Module(SWAP), r"Module\(\[A\]\)"),
        (lambda: Module(Matrix(SWAP)), r"Module\(\[A\]\)"),
        (lambda: Module("gens.g"), "read_matrices"),
        (lambda: Module([SWAP, [[1]]]), "different sizes.*number 2"),
        (lambda: Module([SWAP, [[1, 2]]]), "generator 2.*square"),
        (lambda: Module([Matrix(SWAP, GF(2)), Matrix(SWAP, GF(3))]), "different fields"),
        (lambda: Module([Matrix(SWAP), Matrix(SWAP, GF(3))]), "different fields"),
        (lambda: Module([SWAP]).submodule([1, 0]), "not invariant: generator 1 takes column 1"),
        (lambda: Module([SWAP]).quotient([1, 0]), "not invariant"),
        (lambda: Module([SWAP]).submodule([[1, 2], [1, 2]]), "no basis"),
        (lambda: Module([SWAP]).span([[1, 0]]), "transpose"),
        (lambda: Module([SWAP]).span([1, 0, 0]), "length 2, not 3"),
        (lambda: Module([SWAP]).isomorphism(Module([SWAP, SWAP])), "different numbers of generators"),
        (lambda: Module([SWAP]).intertwiners([SWAP]), "takes a Module"),
        (lambda: Module([SWAP], GF(2)).intertwiners(Module([SWAP], GF(3))), "different fields"),
        (lambda: Module([SWAP]).is_irreducible(), "infinite.*open"),
        (lambda: Module([SWAP]).submodules(), "finite field"),
        (lambda: Module([SWAP], BareNine()).composition_factors(), "random_element"),
        (lambda: fj.count_invariant_subspaces(SWAP), "finite field"),
    ],
)
def test_bad_input_is_named(call, said):
    with pytest.raises(fj.FieldJordanError, match=said):
        call()
