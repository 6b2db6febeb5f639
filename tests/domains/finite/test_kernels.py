"""The kernels for large matrices against the generic default and FLINT, at their edges."""

from fractions import Fraction
from itertools import product
from operator import mul
from random import Random

import numba
import numpy as np
import pytest
from flint import nmod_mat

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, MatrixKernel, check_field
from fieldjordan.conformance.kernels import kernel_laws
from fieldjordan.core.matrix import kernel_of
from fieldjordan.core.stepping import Shift, Stepper
from fieldjordan.core.strips import StripSweep
from fieldjordan.core.sweep import PackedSweep
from fieldjordan_domains.finite import compiling, crossovers
from fieldjordan_domains.finite.binary import int_polys, packed
from fieldjordan_domains.finite.extension import carryless
from fieldjordan_domains.finite.prime import long_kernel
from fieldjordan_domains.rationals.kernel import RANK_PRIME

#: The primes beside each change of storage type or of arithmetic.
EDGE_PRIMES = [3, 251, 257, 65521, 65537, 2**23 - 15, 2**23 + 9, 2**32 - 5, 2**32 + 15, 2**63 - 25, 2**64 - 59]
EDGE_EXTENSIONS = [4, 2**8, 2**9, 2**16, 2**17, 2**64, 9, 13**2, 17**2, 3**10, 251**2]


def large(order):
    return GF(order).matrix_kernel(10**4)


def low_rank(kernel, rows, columns, rank, rng):
    a = kernel.mul(kernel.random(rows, rank, rng), kernel.random(rank, columns, rng))
    return kernel.take_rows(a, [i - (i % 7 == 3) for i in range(rows)])


@pytest.mark.parametrize(
    "order", [2, *EDGE_PRIMES, 2**64 + 13, *EDGE_EXTENSIONS, 2**65, 2**128, 2**131, 257**2, 46337**2, 46349**2]
)
def test_the_fields_at_each_edge_conform(order, monkeypatch):
    monkeypatch.setattr(crossovers, "TILES_OVER_LOOP", 0)
    assert check_field(GF(order)) is None


@pytest.mark.parametrize("order", [3, 65521, 2**23 - 15, 2**63 - 25, 2**89 - 1, 4, 2**17, 9, 251**2, 257**2, 2**65])
def test_a_sweep_of_several_leaves_agrees_with_the_default(order, monkeypatch):
    kernel, rng = large(order), Random(order)
    monkeypatch.setattr(kernel, "leaf_rows", min(2, kernel.leaf_rows))
    monkeypatch.setattr(compiling, "CHUNK_WORK", 50)
    a, b, s = low_rank(kernel, 13, 11, 7, rng), kernel.random(13, 11, rng), kernel.random(11, 11, rng)
    assert [law for law, holds, _ in kernel_laws(kernel, a, b, s, GF(order).element(2)) if not holds()] == []


@pytest.mark.parametrize(("rows", "columns"), [(63, 65), (64, 64), (129, 127), (300, 128), (70, 2113), (530, 600)])
def test_packed_words_agree_with_python_ints_at_word_boundaries(rows, columns):
    packed, ints, rng = large(2), GF(2).matrix_kernel(1), Random(rows)
    a, b = low_rank(packed, rows, columns, min(rows, columns) - 5, rng), packed.random(rows, columns, rng)
    indices = rng.sample(range(columns), min(66, columns))
    for operation in (
        lambda k, a, b: k.transpose(a),
        lambda k, a, b: k.mul(k.transpose(a), k.take_columns(b, indices)),
        lambda k, a, b: k.mul(k.mul(a, k.transpose(b)), b),
        lambda k, a, b: k.echelon(a)[0],
        lambda k, a, b: k.sweep(a).relations(),
        lambda k, a, b: k.krylov(k.transpose(k.take_columns(a, [0, 1])), k.mul(a, k.transpose(b)), 9),
    ):
        found = [operation(k, k.from_array(a.to_numpy()), k.from_array(b.to_numpy())) for k in (packed, ints)]
        assert np.array_equal(found[0].to_numpy(), found[1].to_numpy())
    assert packed.rank(a) == nmod_mat(a.to_numpy().tolist(), 2).rank()


@pytest.mark.parametrize(("order", "n"), [(2, 1100), (3, 300), (2**63 - 25, 300)])
def test_sparse_products_and_chains_agree_with_flint(order, n):
    kernel, rng = large(order), Random(0)
    entries = [(i, (7 * i + 1) % n, GF(order).element(-1 - i % 2 * 2)) for i in range(n)] + [(0, 0, kernel.one)]
    s, v, thin = kernel.sparse(n, n, entries), kernel.random(1, n, rng), kernel.random(n, 3, rng)
    flint_s, flint_v, flint_thin = (nmod_mat(m.to_numpy().tolist(), order) for m in (s, v, thin))
    assert nmod_mat(kernel.sub_mul(thin, s, thin).to_numpy().tolist(), order) == flint_thin - flint_s * flint_thin
    assert nmod_mat(kernel.krylov(v, s, 3).to_numpy()[2:].tolist(), order) == flint_v * flint_s * flint_s


def test_a_sparse_product_over_a_large_prime_agrees_with_flints_dense_one():
    kernel = GF(2**89 - 1).matrix_kernel(1)
    entries = [(i, j % 130, kernel.field.element(-j)) for i in range(130) for j in range(i, i + i % 3 + 5 * (i == 7))]
    s, b = kernel.sparse(130, 130, entries), kernel.from_rows(kernel.random(130, 4, Random(0)).tolist(), 4)
    assert kernel.mul(s, b).tolist() == kernel.of_native(kernel.native(s) * kernel.native(b)).tolist()


def random_shift(kernel, n, stride, is_transposed, rng):
    ends = sorted({*rng.sample(range(n), n // 10), *range(n - stride, n)})
    return Shift(kernel.random(len(ends), n, rng), ends, stride, is_transposed)


@pytest.mark.parametrize("is_transposed", [False, True])
@pytest.mark.parametrize("order", [2, 3, 65521, 2**64 - 59, 2**8, 2**17, 9])
def test_the_steps_of_a_shift_agree_with_the_default(order, is_transposed, monkeypatch):
    kernel, rng = large(order), Random(order)
    monkeypatch.setattr(compiling, "CHUNK_WORK", 5000)
    for n, stride, count in ((1, 1, 1), (64, 1, 2), (330, 70, 1), (129, 2, 100), (40, 40, 3), (70, 70, 100)):
        shift, v = random_shift(kernel, n, stride, is_transposed, rng), kernel.random(count, n, rng)
        dense = Stepper(shift).times(kernel.identity(n))
        assert kernel.stepper(shift).times(v) == v @ dense
        assert kernel.stepper(shift).krylov(v, 6) == MatrixKernel.krylov(kernel, v, dense, 6)


@pytest.mark.parametrize("order", [2, 3, 65521, 2**64 - 59, 4, 2**9, 2**17, 9, 3**6])
def test_a_recurrence_is_the_shortest(order):
    kernel, small, rng = large(order), GF(order).matrix_kernel(1), Random(order)
    for count, zeros in product((0, 1, 2, 7, 12), (0, 1, 5)):
        terms = kernel.stack([kernel.zeros(zeros, 1), kernel.random(count, 1, rng)])
        for f in (kernel.recurrence(terms), small.recurrence(small.from_rows(terms.tolist(), 1))):
            d, s = f.degree, [row[0] for row in terms.tolist()]
            assert f == f.monic()
            assert not any(sum(map(mul, f.coefficients, s[j:]), kernel.zero) for j in range(len(s) - d))
            if d:  # A monic recurrence of the degree d - 1 would make the last column depend on the others.
                windows = small.from_rows([s[j : j + d] for j in range(len(s) - d + 1)], d)
                assert windows[:, :-1].rank() < windows.rank()


@pytest.mark.parametrize("order", [2, 251, 65521, 2**31 - 1, 2**64 - 59])
def test_rearranging_agrees_with_numpy(order):
    kernel, rng = large(order), Random(0)
    for rows, columns in ((1, 1), (17, 15), (150, 700)):
        a = kernel.random(rows, columns, rng)
        runs = [j for j in range(columns) if j % 331 not in (3, 70, 71)]
        for indices in (runs, runs[::-1], range(columns // 3, columns), []):
            taken = a[:, indices]
            assert np.array_equal(taken.to_numpy(), a.to_numpy()[:, indices])
            assert kernel.scatter(taken, indices, columns) == MatrixKernel.scatter(kernel, taken, indices, columns)
        assert np.array_equal(a.T.to_numpy(), a.to_numpy().T)


@pytest.mark.parametrize("order", [2, 3, 65521, 4])
def test_a_sweep_by_strips_agrees_with_one_by_halves(order, monkeypatch):
    kernel, rng = large(order), Random(order)
    monkeypatch.setattr(kernel, "leaf_rows", 2)
    late = kernel.scatter(kernel.random(30, 40, rng), range(50, 90), 90)
    for a in (kernel.random(70, 90, rng), low_rank(kernel, 120, 90, 45, rng), late, kernel.zeros(20, 90), late[:0]):
        more = kernel.random(50, 90, rng)
        for strips, halves in zip(
            *((s, s.extended(more)) for s in (kernel.sweep(a), PackedSweep.of(kernel, a))), strict=True
        ):
            order_of = [list(halves.pivots).index(j) for j in strips.pivots]
            positions = range(len(halves.rows))[::-3]
            assert isinstance(strips, StripSweep) and strips.rows == halves.rows
            assert strips.relations() == halves.relations() and strips.free_part() == halves.free_part()[order_of]
            assert strips.functionals(positions) == halves.functionals(positions)


@pytest.mark.parametrize("p", [2**64 + 13, 2**80 - 65, 2**255 - 19, 2**521 - 1, 2**3217 - 1])
def test_a_long_prime_agrees_with_python_ints_on_the_largest_sums_and_in_strips(p, monkeypatch):
    kernel, rng = large(p), Random(0)
    for terms, value in product((1, 255, 256, 1023, 1024), (0, 1, p - 1, p - 2)):
        row = kernel.from_ints([[value] * terms], terms)
        assert int(kernel.mul(row, kernel.transpose(row))[0, 0]) == terms * value**2 % p
    edges = [0, 1, p - 1, p // 2, p // 2 + 1, p // 100, p - p // 100]
    a, b = kernel.from_ints([[x] * 7 for x in edges], 7), kernel.from_ints([edges] * 7, 7)
    assert kernel.add(a, b) == kernel.from_ints([[x + y for y in edges] for x in edges], 7)
    assert kernel.sub(a, b) == kernel.from_ints([[x - y for y in edges] for x in edges], 7)
    monkeypatch.setattr(long_kernel, "_LEFT_FLOATS", 200)
    monkeypatch.setattr(long_kernel, "_RIGHT_FLOATS", 300)
    a, b = kernel.random(9, 5, rng), kernel.random(5, 11, rng)
    assert kernel.mul(a, b).tolist() == (Matrix(a.tolist(), GF(p)) @ Matrix(b.tolist(), GF(p))).tolist()


@pytest.mark.parametrize("rank", [20, 40])
def test_a_long_prime_eliminates_as_flint_does(rank):
    kernel, small = large(2**127 - 1), GF(2**127 - 1).matrix_kernel(1)
    for a in (low_rank(kernel, 40, 45, rank, Random(0)), kernel.random(40, rank + 1, Random(0))):
        same = small.from_rows(a.tolist(), a.shape[1])
        assert kernel.echelon(a)[0].tolist() == small.echelon(same)[0].tolist()
        assert kernel.left_kernel(a)[0].tolist() == small.left_kernel(same)[0].tolist()
    square = kernel.random(rank, rank, Random(1))
    assert square.det() == small.from_rows(square.tolist(), rank).det()


def test_a_long_prime_is_exact_on_short_entries_and_on_sparse_matrices(monkeypatch):
    kernel, small, rng = large(2**255 - 19), GF(2**255 - 19).matrix_kernel(1), Random(0)
    for left, right in product((0, 1, 2**16 - 1, 2**32 - 1, 2**48 - 1, 2**255 - 20), repeat=2):
        product_ = kernel.mul(kernel.from_ints([[left] * 255], 255), kernel.from_ints([[right]] * 255, 1))
        assert int(product_[0, 0]) == 255 * left * right % (2**255 - 19)
    rows = [[-i - 1 if j in (i, (7 * i + 1) % 50) else 0 for j in range(50)] for i in range(50)]
    a, same, v = kernel.from_ints(rows, 50), small.from_ints(rows, 50), kernel.random(2, 50, rng)
    b = kernel.add_diagonal(a, kernel.field.element(2**200))
    assert (a.rank(), a.det(), fj.charpoly(a)) == (same.rank(), same.det(), fj.charpoly(same))
    assert b @ b.inverse() == a**0
    chains = kernel.krylov(v, a, 4)
    monkeypatch.setattr(long_kernel, "_CHAIN_FLOATS", 0)
    assert chains == kernel.krylov(v, a, 4) and chains[3:4] == v[:1] @ a**3


def test_the_spot_check_on_limbs_sees_one_wrong_entry():
    field = GF(2**89 - 1)
    form = fj.rational_jordan_form(large(field.order).random(50, 50, Random(0)))
    wrong = form.J + large(field.order).sparse(50, 50, [(49, 3, field.element(2**88))])
    assert field._spot_check(form.A, form.P, form.J) and not field._spot_check(form.A, form.P, wrong)


@pytest.mark.parametrize("p", [2**23 - 15, 2**63 - 25, 2**64 - 59])
def test_a_full_leaf_of_the_largest_residues_inverts(p):
    a = Matrix(-1 - np.random.default_rng(0).integers(3, size=(70, 70)), GF(p))
    assert nmod_mat(a.inverse().to_numpy().tolist(), p) == nmod_mat(a.to_numpy().tolist(), p).inv()


@pytest.mark.parametrize("order", EDGE_EXTENSIONS)
def test_the_longest_lane_sums_do_not_overflow(order):
    field, kernel = GF(order), large(order)
    for n in (19, 20, 125, 126, 261, 700):
        row = kernel.from_array(np.full((1, n), order - 1, np.uint64))
        assert kernel.mul(row, kernel.transpose(row))[0, 0] == field.element(order - 1) ** 2 * Fraction(n)


@pytest.mark.parametrize("order", [4, 2**16, 9, 3**10, 251**2])
def test_a_full_leaf_of_an_extension_agrees_with_the_default(order):
    kernel, default = large(order), MatrixKernel(GF(order))
    a = kernel.random(16, 18, Random(0))
    assert kernel.echelon(a)[0].tolist() == default.echelon(default.from_rows(a.tolist(), 18))[0].tolist()


def test_a_rank_that_falls_modulo_the_prime_is_settled_over_qq():
    a = Matrix([[1, 1], [1, 1 + RANK_PRIME]])
    assert a.rank() == 2 and list(kernel_of(a).sweep(a).rows) == [0, 1]
    assert Matrix([[f"1/{RANK_PRIME}", 1], [1, RANK_PRIME]], QQ).rank() == 1


def test_matrices_in_different_kernels_combine():
    big = Matrix(np.arange(200 * 200).reshape(200, 200) // 3, GF(2))
    corner = Matrix(big[:2, :2].tolist(), GF(2))
    assert kernel_of(corner) is not kernel_of(big)
    assert corner == big[:2, :2] and corner @ big[:2] == big[:2, :2] @ big[:2]


@pytest.mark.parametrize(("p", "n"), [(3, 70), (251, 70), (257, 70), (65521, 1100), (2**64 - 59, 60), (2**127 - 1, 20)])
def test_a_chain_of_extreme_residues_is_its_products(p, n):
    kernel = fj.GF(p).matrix_kernel(10**3)
    for entry in (p // 2, p // 2 + 1, p - 1):
        b, v = kernel.from_ints([[entry] * n] * n, n), kernel.from_ints([[entry] * n], n)
        rows = kernel.krylov(v, b, 3)
        assert [int(row[-1]) for row in rows] == [entry ** (k + 1) * n**k % p for k in range(3)]


def test_negative_and_long_words_are_reduced_modulo_a_prime_above_2_to_63():
    p, numbers = 2**64 - 59, [-(2**63), -1, 0, 2**63 - 1]
    kernel = fj.GF(p).matrix_kernel(10**3)
    assert list(map(int, kernel.from_array(np.array([numbers]))[0])) == [x % p for x in numbers]
    assert int(kernel.from_array(np.array([[2**64 - 1]], np.uint64))[0, 0]) == 58


def test_the_portable_carry_less_product_is_the_polynomial_product():
    portable, rng = carryless.word_product(carryless._by_integer_products), Random(0)
    times = numba.njit(lambda a, b: portable(a, b))
    for a, b in [(2**64 - 1, 2**64 - 1), *((rng.getrandbits(64), rng.getrandbits(64)) for _ in range(50))]:
        low, high = times(np.uint64(a), np.uint64(b))
        assert low + (high << 64) == int_polys.carryless(a, b)


@pytest.mark.parametrize("order", [3, 251, 257, 65521, 4, 2**8, 9, 13**2])
def test_a_small_product_agrees_with_the_tiles(order, monkeypatch):
    kernel, rng = large(order), Random(order)
    cases = [
        [kernel.random(*shape, rng) for shape in ((m, n), (m, k), (k, n))] for m, k, n in ((7, 33, 19), (1, 1, 70))
    ]
    largest = kernel.from_array(np.full((1, 2**17 - 1), order - 1))
    cases.append([largest[:, :1], largest, largest.T])
    found = [(kernel.sub_mul(c, a, b), a @ b) for c, a, b in cases]
    monkeypatch.setattr(crossovers, "TILES_OVER_LOOP", 0)
    assert found == [(kernel.sub_mul(c, a, b), a @ b) for c, a, b in cases]


def test_a_transpose_of_bits_in_pieces_is_numpys(monkeypatch):
    monkeypatch.setattr(packed, "_SHARED_WORDS", 500)
    a = large(2).random(449, 193, Random(0))
    assert np.array_equal(a.T.to_numpy(), a.to_numpy().T)
