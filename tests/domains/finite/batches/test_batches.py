"""The compiled loops for many small matrices, against the generic calls."""

from random import Random

import numpy as np
import pytest

import fieldjordan as fj
from fieldjordan import GF, Matrix, Poly
from fieldjordan.core.batches import Invariant

CALLS = {
    Invariant.INVARIANT_FACTORS: fj.invariant_factors,
    Invariant.MINPOLY: fj.minpoly,
    Invariant.CHARPOLY: fj.charpoly,
    Invariant.RANK: Matrix.rank,
    Invariant.DETERMINANT: Matrix.det,
    Invariant.TRACE: Matrix.trace,
}
FIELDS = [
    GF(2),
    GF(3),
    GF(251),
    GF(9, irreducible_poly="t^2 + 1"),
    GF(256, irreducible_poly="x^8 + x^4 + x^3 + x + 1"),
    GF(512, irreducible_poly="x^9 + x + 1"),
    GF(7**3),
    GF(257),
    GF(2**64 - 59),
]


def planted(field, n, rng):
    """Return a matrix with repeated factors: hidden, only permuted, or triangular, so that it has many short chains."""
    pool = [Poly([*(rng.randrange(field.order) for _ in range(d)), 1], field) for d in (1, 1, 2)] + [Poly("x", field)]
    blocks, left = [], n
    while left:
        f = rng.choice(pool) ** rng.choice((1, 1, 2)) * rng.choice(pool) ** rng.choice((0, 0, 1))
        if f.degree <= left:
            blocks.append(Matrix.companion(f))
            left -= f.degree
    a, order, share = Matrix.block_diagonal(blocks), rng.sample(range(n), n), rng.choice((0, 0.2, 1))
    cells = [[rng.randrange(field.order) * (rng.random() < share) for _ in range(n)] for _ in range(n)]
    p = Matrix([[int(i == j) if j <= i else cells[i][j] for j in range(n)] for i in range(n)], field)
    a = p.inverse() @ a @ p
    return rng.choice((a, a.T, a[order, order]))


@pytest.mark.parametrize("field", FIELDS, ids=str)
def test_keys_give_the_invariants_and_are_equal_exactly_where_those_are(field):
    rng = Random(0)
    for n, count in ((1, 4), (2, 8), (3, 12), (5, 12), (8, 12), (16, 4)):
        kernel = field._batch_kernel(n)
        matrices = [planted(field, n, rng) for _ in range(count)]
        matrices += [*fj.random_matrices(field, n, 2, seed=0), Matrix.zeros(field, n, n), Matrix.identity(field, n)]
        batch = kernel.read(np.array([kernel.numbers(a) for a in matrices], np.uint64).reshape(-1, n, n))
        for invariant, call in CALLS.items():
            keys, expected = kernel.keys(batch, invariant), list(map(call, matrices))
            assert [kernel.value(key.tobytes(), invariant) for key in keys] == expected
            firsts, labels = kernel.distinct(keys)
            assert firsts[labels].tolist() == list(map(expected.index, expected))


@pytest.mark.parametrize("field", FIELDS, ids=str)
@pytest.mark.parametrize("dtype", [np.int8, np.uint8, np.int64, np.uint64, ">i4"])
def test_integers_are_read_as_the_field_reads_them(field, dtype):
    kernel, limits = field._batch_kernel(1), np.iinfo(np.dtype(dtype))
    for k in (0, 1, -1, -5, field.order - 1, field.order, 1 - field.order, -field.order, limits.min, limits.max):
        if limits.min <= k <= limits.max:
            batch = kernel.read(np.array([[[k]], [[1]]], dtype))
            if field.degree > 1 and not -field.characteristic < k < field.order:
                assert batch is None
            else:
                assert batch.ravel().tolist() == [int(field.element(k)), 1]


@pytest.mark.parametrize("q", [2, 3, 256, 2**64 - 59])
def test_a_progression_carries_in_both_directions(q):
    for first, step in ((0, 1), (q**4 - 1, -1), (q**2 - 2, 1), (q**4 - 1, -(q**4 // 5)), (1, q**4 // 6)):
        rows = GF(q)._batch_kernel(2).progression(first, step, 5).reshape(5, 4).tolist()
        assert rows == [[(first + i * step) // q**k % q for k in (3, 2, 1, 0)] for i in range(5)]


def test_there_is_no_kernel_beyond_its_limits_or_for_a_few_matrices():
    assert GF(2)._batch_kernel(17) is GF(2)._batch_kernel(0) is GF(2)._batch_kernel(4, 10) is None
    assert GF(2**17)._batch_kernel(2) is GF(2**89 - 1)._batch_kernel(2) is fj.QQ._batch_kernel(2) is None
