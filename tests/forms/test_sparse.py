"""Matrices whose zeros decide how they are worked on, and the choice of a method by its cost."""

from fractions import Fraction
from math import prod
from random import Random

import numpy as np
import pytest

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, MatrixKernel, VerificationError
from fieldjordan.algorithms.decomposition import blocks_of
from fieldjordan.algorithms.staircase import staircase_cycles
from fieldjordan.conformance.kernels import kernel_laws
from fieldjordan.core.bulk import krylov, stack
from fieldjordan.core.matrix import kernel_of
from fieldjordan.core.sparse_kernel import SparseKernel, sparse_kernel_for
from fieldjordan.forms.methods import choose_method
from fieldjordan.forms.proof import prove_similarity
from fieldjordan_domains.functionfields import crossovers
from fieldjordan_domains.rationals import limbs
from tests.support import draw, field_named, planted, prove


def scattered(n, seed, largest=99):
    rng = np.random.default_rng(seed)
    return Matrix(rng.integers(1, largest, (n, n)) * (rng.random((n, n)) < 1.2 / n))


def branching(n):
    """Each state decays into the next two, at rates of its own."""
    rows = [["0"] * n for _ in range(n)]
    for i in range(n):
        rows[i][i] = f"-u{i} - v{i}"
        for j, name in zip(range(i + 1, n), "uv", strict=False):
            rows[j][i] = f"{name}{i}"
    return Matrix(rows)


@pytest.mark.parametrize("name", ["QQ", "GF(3)", "QQ(t)"])
@pytest.mark.parametrize(("rows", "columns"), [(0, 2), (2, 0), (1, 1), (5, 4), (3, 4)])
def test_sparse_storage_agrees_with_the_default(name, rows, columns):
    field, rng = field_named(name), Random(rows)
    default = MatrixKernel(field)

    def drawn(count):
        cells = [[draw(field, rng) * rng.randrange(2) for _ in range(columns)] for _ in range(count)]
        return default.from_rows(cells, columns)

    a = drawn(rows)
    for first in (a, a[[i // 2 for i in range(rows)]]):
        for law, holds, _ in kernel_laws(SparseKernel(default), first, drawn(rows), drawn(columns), draw(field, rng)):
            assert holds(), law


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("form", [fj.rational_jordan_form, fj.frobenius_form])
def test_a_scattered_matrix_gets_a_dense_proved_form(form, seed):
    a = scattered(30, seed)
    found = form(a)
    assert sparse_kernel_for(a) is not None
    assert not isinstance(kernel_of(found.P), SparseKernel)
    prove(found)


@pytest.mark.parametrize("largest", [9, 2**62])
def test_a_large_scattered_matrix_has_the_blocks_of_its_image(largest):
    a, image = scattered(140, 1, largest), GF(2**31 - 1)
    form = fj.rational_jordan_form(a)
    assert a.over(image) @ form.P.over(image) == form.P.over(image) @ form.J.over(image)
    assert form.P.over(image).rank() == 140
    assert fj.invariant_factors(fj.frobenius_form(a).J) == fj.invariant_factors(form.J)


@pytest.mark.parametrize(
    "a", [scattered(30, 0), scattered(140, 0, 2**62), branching(7)], ids=["small", "long", "rates"]
)
def test_the_sparse_proof_sees_a_wrong_entry_and_a_singular_basis(a):
    form, n = fj.rational_jordan_form(a), a.shape[0]
    with pytest.raises(VerificationError, match="differs"):
        prove_similarity(a, form.P, form.J + kernel_of(a).sparse(n, n, [(3, 2, a.field.one)]))
    with pytest.raises(VerificationError, match="singular"):
        prove_similarity(a, form.P * 0, form.J)


def test_a_basis_keeps_denominators_that_would_swell_it(monkeypatch):
    a = branching(7)
    monkeypatch.setattr(crossovers, "CLEARED_TO_FRACTIONS_TERMS", 10)
    form = fj.jordan_form(a)
    assert any("/" in str(e) for row in form.P.tolist() for e in row)
    monkeypatch.undo()
    assert set(map(str, form.assumptions)) == set(map(str, fj.jordan_form(a).assumptions))


def test_the_papers_method_is_the_default_unless_it_would_be_slow():
    def dense(n, entry):
        return Matrix([[entry(i, j) for j in range(n)] for i in range(n)])

    assert choose_method(dense(16, lambda i, j: i * j + 1), "auto") == "faddeev"
    assert choose_method(dense(16, lambda i, j: f"{i} + {j}*t"), "auto") == "faddeev"
    assert choose_method(dense(16, lambda i, j: f"{i}*a + {j}*b + c - d"), "auto") == "krylov"
    assert choose_method(dense(16, lambda i, j: 10**3000 + i * j), "auto") == "krylov"
    assert choose_method(dense(16, lambda i, j: 10**3000 + i * j), "faddeev") == "faddeev"


def test_a_determinant_is_the_product_over_the_blocks_of_a_hidden_triangular_form():
    rng = np.random.default_rng(0)
    cells, order = np.triu(rng.integers(1, 9, (40, 40))), rng.permutation(40)
    cells[1, 0] = 11
    corner = int(cells[0, 0] * cells[1, 1] - 11 * cells[0, 1])
    assert Matrix(cells[np.ix_(order, order)]).det() == corner * prod(cells.diagonal()[2:].tolist())


def test_a_long_multiple_of_long_entries_is_exact():
    rng = Random(0)
    flat, number = [rng.getrandbits(900) - 2**899 for _ in range(12)], -rng.getrandbits(500)
    assert limbs.to_ints(limbs.scaled(limbs.from_ints(flat, (3, 4), 99), number)) == [x * number for x in flat]


def test_a_perturbed_diagonal_matrix_keeps_its_factors():
    block = [[f"{i}" * (i == j) + "g" * (abs(i - j) == 1) or "0" for j in range(5)] for i in range(5)]
    first = Matrix(block)
    second = first * 2 + Matrix.identity(first.field, 5) * "g"
    f, g = fj.charpoly(first), fj.charpoly(second)
    assert dict((f * g).factor()) == dict([*f.factor(), *g.factor()])


def test_the_limit_of_a_long_gamblers_ruin_is_the_known_one():
    n, p = 60, Fraction(18, 37)
    rows = [
        [p * (j == i + 1) + (1 - p) * (j == i - 1) if 0 < i < n else int(i == j) for j in range(n + 1)]
        for i in range(n + 1)
    ]
    limit, ratio = fj.matrix_power(rows).limit(), (1 - p) / p
    assert [limit[i, n] for i in range(n + 1)] == [(ratio**i - 1) / (ratio**n - 1) for i in range(n + 1)]
    assert limit.field == QQ and limit[:, 1:n] == 0


@pytest.mark.parametrize("seed", range(6))
def test_the_staircase_finds_planted_cycles(seed):
    rng, x = Random(seed), fj.Poly("x")
    exponents = sorted((rng.randint(1, 6) for _ in range(7)), reverse=True)
    a = planted([*((x - 2, e) for e in exponents), (x**2 + 1, 1), (x, 2)], QQ, seed)
    found = staircase_cycles(a.T, x - 2)
    assert [e for _, e in blocks_of(found)] == exponents
    chains = stack([krylov(c.generators, (x - 2)(a.T), c.exponent) for c in found])
    assert chains.rank() == sum(exponents)
    assert all(c.generators @ (x - 2)(a.T) ** c.exponent == 0 for c in found)


@pytest.mark.parametrize(("weight", "is_sparse"), [(1, False), (-1, False), (7, True)])
def test_long_cycles_are_stored_sparsely_only_if_their_weights_grow(weight, is_sparse):
    lengths = (50, 40, 30, 10, 5, 3, 2, 1)
    a = Matrix.block_diagonal([Matrix(weight * np.roll(np.eye(m, dtype=int), 1, axis=1)) for m in lengths])
    assert (sparse_kernel_for(a) is not None) == is_sparse
    assert fj.rational_jordan_form(a).verify()
