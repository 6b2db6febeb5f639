"""The shifted form, the long summands and the socle, on matrices so small that every class can be tried."""

from random import Random

import pytest

import fieldjordan as fj
from fieldjordan import GF, Matrix, MatrixKernel, Poly
from fieldjordan.algorithms import long_summands, socle, splitting
from fieldjordan.algorithms.shifted_form import shifted_form
from fieldjordan.core.matrix import kernel_of
from fieldjordan.core.stepping import stepper_of
from fieldjordan.forms import proof
from fieldjordan_domains.finite import crossovers
from tests.support import BareField

SMALL_CLASSES = [(2, 6), (3, 4), (4, 3)]


def planted_classes(q, n):
    for seed, similar in enumerate(fj.similarity_classes(GF(q), n)):
        yield similar.blocks, fj.random_matrix(GF(q), blocks=similar.blocks, seed=seed)


@pytest.fixture
def always_long(monkeypatch):
    for module in (long_summands, splitting):
        monkeypatch.setattr(module, "SHORT_DEGREE", 1)
    monkeypatch.setattr(proof, "_SOCLE_SIZE", 1)


@pytest.mark.parametrize("count", [1, 2, 5])
@pytest.mark.parametrize(("q", "n"), SMALL_CLASSES)
def test_the_shifted_form_is_the_matrix_in_a_basis(q, n, count):
    for _, b in planted_classes(q, n):
        found = shifted_form(stepper_of(b), count, Random(0))
        assert found.basis.rank() == n and found.b.times(b**0) @ found.basis == found.basis @ b
        assert found.b.T.times(b**0) == found.b.times(b**0).T


@pytest.mark.parametrize(("count", "matrix_degree"), [(1, 99), (2, 0)])
@pytest.mark.parametrize(("q", "n"), SMALL_CLASSES)
def test_every_class_keeps_its_blocks(q, n, count, matrix_degree, always_long, monkeypatch):
    monkeypatch.setattr(MatrixKernel, "krylov_block", lambda self, b: count)
    monkeypatch.setattr(long_summands, "_MATRIX_DEGREE", matrix_degree)
    monkeypatch.setattr(long_summands, "_DEGREES_A_ROW", 0)
    for blocks, a in planted_classes(q, n):
        form = fj.rational_jordan_form(a, method="krylov")
        assert form.blocks == blocks and form.P.rank() == n
        assert fj.frobenius_form(a).verify()


def test_a_field_of_six_members_takes_block_steps(always_long, monkeypatch):
    monkeypatch.setattr(MatrixKernel, "krylov_block", lambda self, b: 2)
    a = fj.random_matrix(GF(5), blocks=[("x^2 + 2", 3), ("x^2 + 2", 1), ("x - 1", 2), ("x - 1", 2)], seed=0)
    form = fj.frobenius_form(a.to_numpy().tolist(), BareField(5))
    assert [f.degree for f, _ in form.blocks] == [4, 8] and form.verify()


@pytest.mark.parametrize("q", [2, 3, 256, 9, 65521, 2**61 - 1])
@pytest.mark.parametrize("shape", ["cyclic", "twice", "hook", "stairs", "sparse"])
def test_large_matrices_of_each_shape_keep_their_invariant_factors(q, shape, monkeypatch):
    field, scale = GF(q), 4 if q == 2 else 1
    x, f = Poly("x", field), fj.charpoly(fj.random_matrix(field, 20, seed=1))
    factors = {
        "cyclic": [x, x * f**2 * (x ** (250 * scale) + x + 1)],
        "twice": [x ** (130 * scale) - 1] * 2,
        "hook": [x - 1] * (140 * scale) + [(x - 1) ** (120 * scale)],
        "stairs": [f * x ** (k // 3) for k in range(12 * scale)],
        "sparse": [x ** (150 * scale) - 1, x ** (300 * scale) - 1],
    }[shape]
    a = Matrix.block_diagonal(map(Matrix.companion, factors))
    if shape != "sparse":
        s = fj.random_matrix(field, a.shape[0], invertible=True, seed=0)
        a = s @ a @ s.inverse()
    monkeypatch.setattr(kernel_of(a), "_least_block_size", 256, raising=False)
    monkeypatch.setattr(crossovers, "BINARY_BLOCKS_OVER_CHAINS", 1024)
    monkeypatch.setattr("fieldjordan.core.kernel._PACKED_LEAVES", 6)
    assert kernel_of(a).krylov_block(a)
    assert [f for f, _ in fj.frobenius_form(a).blocks] == factors
    assert fj.rational_jordan_form(a).P.rank() == a.shape[0]


@pytest.mark.parametrize("rank_rows", [0, 2, 99])
@pytest.mark.parametrize("call", [fj.rational_jordan_form, fj.pseudo_rational_form, fj.frobenius_form])
def test_the_socle_never_passes_a_singular_basis(call, rank_rows, monkeypatch):
    monkeypatch.setattr(socle, "_RANK_ROWS", rank_rows)
    passed = {True: 0, False: 0}
    for seed, (_, a) in enumerate(planted_classes(2, 5)):
        form, rng = call(a), Random(seed)
        commuting = list(fj.centralizer(form.J).basis())
        for _ in range(4):
            p = form.P @ sum((c for c in commuting if rng.random() < 0.5), form.J * 0)
            is_proved = socle.is_injective_on_socle(p.T, form.blocks)
            assert p.rank() == 5 or not is_proved
            passed[is_proved] += 1
    assert all(passed.values())


def test_the_socle_does_not_trust_that_factors_are_coprime():
    blocks = [fj.Block(Poly(text, GF(5)), 1) for text in ("x^2 - 1", "x^2 - x")]
    j = Matrix.block_diagonal(Matrix.companion(f) for f, _ in blocks)
    assert not socle.is_injective_on_socle(j**0, blocks)
