"""The kernel on limbs against FLINT's and the default. The size from which it works is lowered to 1."""

from itertools import islice
from math import prod
from random import Random

import numpy as np
import pytest
from flint import fmpz_mat, fmpz_poly
from hypothesis import given, strategies as st

import fieldjordan as fj
from fieldjordan import QQ, Matrix, Poly
from fieldjordan.algorithms.decomposition import Summands
from fieldjordan.conformance.kernels import kernel_laws
from fieldjordan.core import memory
from fieldjordan.core.matrix import kernel_of
from fieldjordan_domains.rationals import (
    crossovers,
    factoring,
    large_kernel,
    lifting,
    limbs,
    products,
    remaindering,
    spectrum,
    views,
)
from fieldjordan_domains.shared.remainders import primes_from
from tests.support import planted, prove

LARGE = QQ.matrix_kernel(10**3)
EDGES = [sign * (2**bits + step) for bits in (19, 20, 39, 40, 59, 60, 62, 80) for step in (-1, 0) for sign in (1, -1)]
INTEGERS = st.lists(st.integers(-(2**200), 2**200) | st.sampled_from(EDGES), min_size=1, max_size=6)


@pytest.fixture(autouse=True)
def on_limbs(monkeypatch):
    monkeypatch.setattr(crossovers, "LIMBS_OVER_FLINT", 0)
    monkeypatch.setattr(crossovers, "LIFTED_OVER_FLINT_DETERMINANT", 0)
    monkeypatch.setattr(crossovers, "LOW_RANK", 0)


def in_flint(a):
    return LARGE.flint.from_rows(a.tolist(), a.shape[1])


@given(INTEGERS, st.sampled_from([1, 400]))
def test_limbs_hold_integers_and_their_products(numbers, copies):
    flat = numbers * copies
    row = limbs.from_ints(flat, (1, len(flat)), 100)
    assert limbs.to_ints(row) == flat and (len(row) == 1 or row[-1].any())
    assert limbs.to_ints(limbs.scaled(row, numbers[0])) == [x * numbers[0] for x in flat]
    assert products.dot(row, row) == sum(x * x for x in flat)
    assert limbs.to_ints(products.RightFactor(limbs.transposed(row)).times(row)) == [sum(x * x for x in flat)]
    assert limbs.residues(row, 1000003).ravel().tolist() == [x % 1000003 for x in flat]


@pytest.mark.parametrize(("bits", "bottom"), [(2, 1), (19, 1), (45, 1), (5, 12)])
@pytest.mark.parametrize("strips", [False, True])
def test_every_operation_agrees_with_the_default(monkeypatch, bits, bottom, strips):
    rng = Random(bits)
    if strips:
        monkeypatch.setattr(products, "_PIECE_SUMS", 8)
        monkeypatch.setattr(products, "_LEAST_LINES", 1)
        monkeypatch.setattr(crossovers, "LISTED_OVER_BLAS", 1)
        monkeypatch.setattr(lifting, "_HELD_DIGITS", 1)

    def element():
        return QQ.element(rng.randint(-(2**bits), 2**bits) * rng.randrange(3)) / rng.randint(1, bottom)

    def draw(rows, columns):
        return LARGE.from_rows([[element() for _ in range(columns)] for _ in range(rows)], columns)

    for rows, columns in ((0, 2), (2, 0), (1, 1), (4, 4), (5, 3), (3, 5)):
        for a in (draw(rows, columns), draw(rows, 2) @ draw(2, columns)):
            for law, holds, _ in kernel_laws(LARGE, a, draw(rows, columns), draw(columns, columns), element()):
                assert holds(), law


STRUCTURES = [
    [("x^3 - x - 1", 1), ("x^2 + 1", 1), ("x - 5", 3), ("x^9 - 3", 1)],
    [("x", 4), ("x", 2), ("x", 2), ("x^2 - 2", 3), ("x^2 - 2", 1), ("x - 1/3", 1), ("x - 1/3", 1), ("x + 7", 2)],
    [(f"x^2 - {k}*x + 9", 1) for k in range(-5, 6)] * 2 + [("x", 1), ("x - 2", 1)] * 3,
    [("x^24 - x - 1", 1), ("x - 1", 2), *[("x - 1", 1)] * 4],
    [("x - 1", 9), ("x - 1", 8), ("x - 1", 1)],
]


@pytest.mark.parametrize("structure", STRUCTURES)
def test_planted_blocks_are_found(structure):
    blocks = [(Poly(text, QQ), e) for text, e in structure]
    a = planted(blocks, QQ)
    assert kernel_of(a) is LARGE
    form = fj.rational_jordan_form(a)
    prove(form)
    assert sorted(form.blocks, key=str) == sorted(map(fj.Block._make, blocks), key=str)
    assert fj.elementary_divisors(a) == form.blocks and fj.charpoly(a) == prod(q**e for q, e in blocks)
    assert fj.invariant_factors(a) == tuple(f for f, _ in fj.frobenius_form(a).blocks)


@pytest.mark.parametrize("unlucky", [1, 2, lifting.PRIMES_TRIED + 1])
def test_unlucky_primes_cost_only_time(unlucky):
    """Modulo those primes a block breaks, two eigenvalues meet and a rank falls."""
    bad = prod(islice(lifting.small_primes(), unlucky))
    corner = Matrix([[5, bad, 0, 0], [0, 5, 0, 0], [0, 0, 7, 1], [0, 0, 0, 7 + bad]])
    s = fj.random_matrix(QQ, blocks=[("x - 1", 18)], seed=1)
    a = s @ Matrix.block_diagonal([corner, Matrix.identity(QQ, 14) * 5]) @ s.inverse()
    wanted = [("x - 5", 2), *[("x - 5", 1)] * 14, ("x - 7", 1), (f"x - {7 + bad}", 1)]
    assert [(str(q), e) for q, e in fj.elementary_divisors(a)] == wanted
    assert [(str(q), e) for q, e in fj.rational_jordan_form(a).blocks] == wanted
    for m in (Matrix([[bad, 1], [0, 1]]), Matrix([[bad, 0, 1], [0, bad, 1], [0, 0, 0]]), Matrix([[bad, bad]] * 2)):
        assert m.rref() == in_flint(m).rref() and m.kernel() == in_flint(m).kernel() and m.det() == in_flint(m).det()


def test_unrelated_long_denominators_stay_in_flint():
    rng = Random(0)
    a = Matrix([[QQ.element(1) / rng.getrandbits(200) for _ in range(3)] for _ in range(3)])
    assert LARGE.scaled_all([a]) is None and LARGE.scaled_all([a.T]) is None
    for law, holds, _ in kernel_laws(LARGE, a, a.T, a, a[0, 0]):
        assert holds(), law


@pytest.mark.parametrize("size", [4, 30])
def test_a_polynomial_that_kills_only_the_first_generator_is_refused(size):
    """The summands are those of a matrix without the link, as an unlucky prime would give them."""
    p = next(lifting.small_primes())
    cyclic = Matrix.companion(Poly(f"(x^{size} - x - 1) * (x - 1)", QQ))
    a = Matrix.block_diagonal([cyclic, Matrix([[1, p], [0, 1]]), Matrix.identity(QQ, 3)])
    integers = LARGE.scaled_all([a])[0].integers
    units = lifting.image(integers, p) ** 0
    first = Summands(fj.charpoly(cyclic).over(fj.GF(p)), units[[size] * (size + 1)])
    rest = Summands(Poly("x - 1", fj.GF(p)), units[size + 1 :])
    m = fmpz_poly([int(c) for c in fj.charpoly(cyclic).coefficients])
    assert spectrum._proved(m, integers, [first, rest], lifting.lifted(units[size:]), p) is None


def test_a_denominator_that_the_probes_miss_is_found_later(monkeypatch):
    honest, calls = lifting.Solver.likely_denominator, []

    def blind_at_first(self, *arguments):
        calls.append(arguments)
        return (1, 2) if len(calls) < 3 else honest(self, *arguments)

    monkeypatch.setattr(lifting.Solver, "likely_denominator", blind_at_first)
    monkeypatch.setattr(lifting, "_HELD_DIGITS", 1)
    a = Matrix([[1, 0, 0], [0, 6, 1], [0, 0, 35]])
    assert a.inverse() == in_flint(a).inverse() and len(calls) > 2


def test_a_wrong_kernel_on_limbs_fails_the_spot_check(monkeypatch):
    form = fj.frobenius_form(planted([(Poly("x^3 - 1/2", QQ), 2)], QQ))
    assert QQ._spot_check(form.A, form.P, form.J) and not QQ._spot_check(form.A, form.P, form.J * 2)


def test_cyclotomic_factors_are_taken_out_first():
    f = (fmpz_poly([0, 1]) ** 90 - 1) * fmpz_poly([1, 1]) * fmpz_poly([2, 0, 3]) * fmpz_poly([1, 3, 1])
    assert sorted(map(str, factoring.integer_factors(f))) == sorted(map(str, f.factor()[1]))


def test_work_that_cannot_fit_in_memory_is_refused(monkeypatch):
    monkeypatch.setattr(memory, "_ALWAYS_FITS", 0)
    monkeypatch.setattr(memory, "_available", lambda: 100)
    a = Matrix([[1] * 9] * 9)
    with pytest.raises(fj.LimitError, match="GiB"):
        a @ a


def test_powers_do_not_pile_up_a_common_denominator():
    mean, turn = Matrix([["1/7"] * 7] * 7), Matrix([["3/5", "4/5"], ["4/5", "-3/5"]])
    scaled = turn
    for _ in range(100):
        scaled = scaled / 3**20 * 3**20
    for power, wanted in ((mean**4000, mean), (turn**4001, turn), (scaled, turn), ((mean - mean) ** 99, mean * 0)):
        assert power == wanted and LARGE.scaled_all([power])[0].denominator < 2**80


def test_a_few_long_entries_do_not_lengthen_the_others(monkeypatch):
    monkeypatch.setattr(views, "_FEW_LIMBS", 0)
    rows = [[i * j % 5 for j in range(12)] for i in range(12)]
    for corner in (10**600, QQ.element(1) / 3 * 10**600):
        a = Matrix([[corner, *rows[0][1:]], *rows[1:]])
        assert LARGE.scaled_all([a]) is None and LARGE.scaled_all([a.T]) is None
        assert a.det() == in_flint(a).det() and fj.charpoly(a) == LARGE.flint.charpoly(in_flint(a))
    assert LARGE.scaled_all([Matrix([[10**600 + x for x in row] for row in rows])]) is not None


def test_sparse_factors_with_long_entries_are_multiplied_without_limbs(monkeypatch):
    a = Matrix.block_diagonal([Matrix([[2**100 + i]]) for i in range(20)])
    monkeypatch.setattr(products, "RightFactor", None)
    assert (a @ a)[3, 3] == (2**100 + 3) ** 2


@pytest.mark.parametrize("seed", range(6))
def test_lines_with_their_own_denominators_give_the_charpoly_and_the_determinant(seed):
    rng, unlucky = Random(seed), next(primes_from(remaindering.WORD_PRIMES))
    bottoms = [unlucky, *(rng.getrandbits(30 * seed) + 1 for _ in range(5))]
    a = Matrix([[QQ.element(rng.randint(-(9**seed), 9**seed)) / d for _ in bottoms] for d in bottoms])
    for m in (a, a.T, a[[0, 1, 2, 3, 4, 4]], a * 0):
        assert prod(bottoms) ** 2 % prod(remaindering.cleared_lines(m.tolist()).denominators) == 0
        assert LARGE.charpoly(m) == LARGE.flint.charpoly(in_flint(m)) and m.det() == in_flint(m).det()


def test_full_factors_with_long_entries_are_multiplied_in_tiles(monkeypatch):
    rng = Random(0)
    a, b = (Matrix([[rng.getrandbits(1400) for _ in range(n)] for _ in range(m)]) for m, n in ((7, 5), (5, 9)))
    wanted = a @ b
    monkeypatch.setattr(large_kernel, "_TILE", 2)
    monkeypatch.setattr(products, "RightFactor", None)
    assert a @ b == wanted


def test_a_small_system_with_long_entries_is_lifted_only_to_a_short_solution(monkeypatch):
    monkeypatch.setattr(crossovers, "LOW_RANK", 2)
    for last, is_lifted in (([3**900 + 5, 7**900 + 1], True), ([1, 2], False)):
        a = Matrix([[3**900, 1], [5, 7**900], last])
        assert (lifting.relations(LARGE.scaled_all([a])[0].integers) is not None) == is_lifted
        assert a.T.kernel() == in_flint(a).T.kernel()


def test_the_minimal_polynomial_is_proved_by_its_values_where_the_rank_is_not_found(monkeypatch):
    monkeypatch.setattr(lifting, "relations", lambda a: None)
    a = planted([(Poly(text, QQ), e) for text, e in STRUCTURES[3]], QQ)
    assert spectrum.spectrum(LARGE.scaled_all([a])[0].integers).minimal.degree() == 26


def integers_of(rows):
    return LARGE.scaled_all([Matrix(rows)])[0].integers


def test_a_row_that_vanishes_modulo_the_prime_stays_the_first_independent_one():
    p = next(lifting.small_primes())
    assert lifting.relations(integers_of([[p, 0], [1, 0]]))[0] == [0]
    assert Matrix([[p, 1], [0, 0]]).rref() == (Matrix([[1, f"1/{p}"], [0, 0]]), (0,))


def test_a_rank_that_falls_modulo_the_prime_is_found():
    p = next(lifting.small_primes())
    for rows, independent in (([[1, 0], [1, p]], [0, 1]), ([[p, 0], [2 * p, 0]], [0])):
        assert lifting.relations(integers_of(rows))[0] == independent


def test_factors_that_meet_modulo_the_prime_keep_their_own_multiplicities():
    p, x = next(lifting.small_primes()), fmpz_poly([0, 1])
    rows = [[7, 1, 0, 0], [0, 7 + p, 0, 0], [0, 0, 7, 0], [0, 0, 0, 7 + p]]
    assert spectrum.spectrum(integers_of(rows)).characteristic == (x - 7) ** 2 * (x - 7 - p) ** 2


def test_a_short_polynomial_that_holds_only_modulo_the_prime_is_refused():
    p = next(lifting.small_primes())
    assert spectrum.spectrum(integers_of([[1, 1], [p, 2]])).minimal == fmpz_poly([2 - p, -3, 1])


def test_a_prime_at_which_the_recurrence_is_shorter_is_passed_over():
    p, x = next(primes_from(remaindering.WORD_PRIMES)), fmpz_poly([0, 1])
    assert spectrum.spectrum(integers_of([[10**5, 0], [0, 10**5 + p]])).minimal == (x - 10**5) * (x - 10**5 - p)


def test_a_determinant_may_be_a_multiple_of_the_primes():
    for p in islice(lifting.small_primes(), 2):
        assert Matrix([[p, 1, 5], [0, 3, 10**12], [0, 0, 1]]).det() == 3 * p


def test_the_spot_check_passes_over_a_prime_in_a_denominator():
    p = next(primes_from(large_kernel._CHECK_PRIMES))
    a, one = Matrix([[f"1/{p}", 1], [0, 2]]), Matrix.identity(QQ, 2)
    assert LARGE.passes_spot_check(a, one, a) and not LARGE.passes_spot_check(a, one, a.T)


@pytest.mark.parametrize("twos", [0, 1])
def test_a_polynomial_must_kill_every_generator_and_not_only_modulo_the_prime(twos):
    p, x = next(lifting.small_primes()), fmpz_poly([0, 1])
    integers = integers_of(Matrix.block_diagonal([Matrix([[d]]) for d in (1, *[2] * twos, 2 + p)]).tolist())
    units = lifting.image(integers, p) ** 0
    summands = [Summands(Poly("x - 1", fj.GF(p)), units[:1]), Summands(Poly("x - 2", fj.GF(p)), units[1:])]
    assert spectrum._proved((x - 1) * (x - 2), integers, summands, lifting.lifted(units), p) is None


@pytest.mark.parametrize("lengths", [(5, 5), (300, 5), (5, 300), (200, 200)])
@pytest.mark.parametrize("densities", [(1, 1), (0.03, 1), (1, 0.02), (0.1, 0)])
def test_products_in_pieces_agree_with_python(lengths, densities, monkeypatch):
    monkeypatch.setattr(products, "_PIECE_SUMS", 300)
    monkeypatch.setattr(products, "_LEAST_LINES", 4)
    rng, shapes = Random(0), [(9, 60), (60, 11)]
    a, b = (
        np.array(
            [rng.randint(-1, 1) * rng.getrandbits(bits) * (rng.random() < share) for _ in range(prod(shape))], object
        )
        for bits, share, shape in zip(lengths, densities, shapes, strict=True)
    )
    found = products.product(*(limbs.from_ints(list(m), shape, 99) for m, shape in zip((a, b), shapes, strict=True)))
    assert limbs.to_ints(found) == (a.reshape(shapes[0]) @ b.reshape(shapes[1])).ravel().tolist()
    assert len(found) == 1 or found[-1].any()


@pytest.mark.parametrize("size", [2**13 - 1, 2**14 - 1, 2**15 + 1])
@pytest.mark.parametrize("limb", [-(2**19), 2**19 - 1])
def test_the_largest_pairs_of_limbs_are_multiplied_exactly(size, limb):
    """Each column of the right factor has sizes that add up to `size`. The left one has full and empty lines."""
    b = np.ones((1, 64, 3), np.int32)
    b[0, 0] = size - 63
    a = np.full((5, 4, 64), limb, np.int32)
    a[0, 0] = a[1, 1] = a[2, 2, 1:] = 0
    left, right = (np.array(limbs.to_ints(m), object).reshape(m.shape[1:]) for m in (a, b))
    assert limbs.to_ints(products.product(a, b)) == (left @ right).ravel().tolist()


def test_a_long_transposed_factor_is_multiplied_as_it_lies(monkeypatch):
    monkeypatch.setattr(products, "_PIECE_SUMS", 300)
    rng = Random(0)
    a = Matrix([[rng.randint(-9, 9) for _ in range(130)] for _ in range(7)])
    b = Matrix([[rng.randint(-(2**90), 2**90) for _ in range(130)] for _ in range(11)])
    assert (a @ b.T).tolist() == (in_flint(a) @ in_flint(b).T).tolist()


@pytest.mark.parametrize("link", [0, 1])
def test_a_rank_stands_in_for_the_generators_after_the_second(link):
    """With the link, a multiple of the prime, only that rank shows that the polynomial is wrong."""
    p, f = next(lifting.small_primes()), Poly("(x^40 - x - 1) * (x - 1)", QQ)
    parts = [Matrix.companion(f), Matrix.companion(f), Matrix([[1, link * p], [0, 1]]), Matrix.identity(QQ, 50)]
    found = spectrum.spectrum(integers_of(Matrix.block_diagonal(parts).tolist()))
    assert {q.degree(): rest for q, *rest in found.factors} == {40: [2, 1], 1: [54, 1 + link]}


@pytest.mark.parametrize(("kinds", "by_remainders"), [(8, False), (130, True)])
def test_a_markov_chain_goes_to_the_remainders_only_if_its_minimal_polynomial_is_long(kinds, by_remainders):
    rng = Random(0)
    counts = [[rng.randint(1, 9) for _ in range(130)] for _ in range(kinds)]
    for i, row in enumerate(counts):
        row[0] += 1000 + i % 5 - sum(row)
    a = Matrix([[f"{x}/{sum(counts[i % kinds])}" for x in counts[i % kinds]] for i in range(130)])
    assert (LARGE._spectrum(a) is None) == by_remainders
    assert fj.charpoly(a) == LARGE.flint.charpoly(in_flint(a))


def test_rows_and_columns_are_taken_from_a_transpose():
    rng = Random(0)
    a = Matrix([[rng.randint(-(2**50), 2**50) for _ in range(131)] for _ in range(9)])
    assert a.T[[5, 0, 130], [8, 1]].tolist() == [[a[j, i] for j in (8, 1)] for i in (5, 0, 130)]


@pytest.mark.parametrize("threads", ["1", "2", "5"])
@pytest.mark.parametrize("bits", [3, 50])
def test_a_chain_whose_limbs_are_shared_out_agrees_with_flint(threads, bits, monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", threads)
    monkeypatch.setattr(products, "_LEAST_LIMBS", 1)
    monkeypatch.setattr(products, "_STEP_WORK", 1)
    rng = Random(bits)
    b = fmpz_mat(6, 6, [rng.getrandbits(bits) - 2 ** (bits - 1) for _ in range(36)])
    v = fmpz_mat(2, 6, [rng.choice([-1, 0, 1]) * (2**300 - rng.getrandbits(30)) for _ in range(12)])
    start, right = (limbs.from_ints(list(map(int, m.entries())), (m.nrows(), 6), 99) for m in (v, b))
    found = products.RightFactor(right).images(start, 4)
    assert list(map(limbs.to_ints, found)) == [(v * b**k).entries() for k in range(1, 5)]


@pytest.mark.parametrize("is_transposed", [False, True])
def test_residues_that_are_shared_out_agree_with_python(is_transposed, monkeypatch):
    monkeypatch.setattr(limbs, "_COPIED_LIMBS", 50)
    rng = Random(0)
    a = limbs.from_ints([rng.getrandbits(90) - 2**89 for _ in range(35)], (5, 7), 99)
    a = limbs.transposed(a) if is_transposed else a
    assert limbs.residues(a, 65521).ravel().tolist() == [x % 65521 for x in limbs.to_ints(a)]


def test_recurrences_modulo_several_primes_at_once_give_the_charpoly(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "3")
    monkeypatch.setattr(spectrum, "_SHARED_TERMS", 0)
    rows = np.random.default_rng(0).integers(-(10**5), 10**5, (12, 12)).tolist()
    assert spectrum.spectrum(integers_of(rows)).minimal == fmpz_mat(rows).charpoly()


def test_a_chain_that_cannot_fit_in_memory_is_refused_at_its_first_step(monkeypatch):
    a, steps, times = Matrix([[3] * 9] * 9), [], products.RightFactor.times
    monkeypatch.setattr(memory, "_ALWAYS_FITS", 0)
    monkeypatch.setattr(memory, "_available", lambda: 100)
    monkeypatch.setattr(products.RightFactor, "times", lambda self, v: steps.append(v) or times(self, v))
    with pytest.raises(fj.LimitError, match="Krylov"):
        kernel_of(a).krylov(a[:1], a, 40)
    assert len(steps) == 1


def test_a_few_long_entries_get_their_limbs_only_for_a_product(monkeypatch):
    monkeypatch.setattr(views, "_SPREAD_LIMBS", 0)
    entries = [(0, 3, QQ.element(2**200) / 3), (4, 1, QQ.element(-(3**120))), (8, 8, QQ.element(5**80))]
    a, plain, b = LARGE.sparse(9, 9, entries), LARGE.flint.sparse(9, 9, entries), Matrix([list(range(9))] * 9)
    assert a.T.tolist() == plain.T.tolist() and LARGE.rank_bound(a) == 3 and LARGE.storage(a).scaled is None
    assert (a @ b).tolist() == (plain @ in_flint(b)).tolist() and LARGE.storage(a).scaled is not None
