"""Roots, logarithms and conjugacy in SL(n), against exhaustive searches and planted answers."""

from itertools import product
from random import Random

import gmpy2
import pytest

import fieldjordan as fj
from fieldjordan import GF, Matrix, discrete_log, matrix_root, similarity
from tests.structure.helpers import Nine
from tests.support import Four, OwnFiniteField


@pytest.mark.parametrize(
    ("field", "n", "indices"),
    [
        (GF(2), 4, (2, 3, 6, 15)),
        (GF(3), 3, (2, 3, 4)),
        (GF(5), 2, (2, 4, 8, 10)),
        (Four(), 3, (3, 6)),
        (Nine(), 1, (4,)),
    ],
)
def test_a_root_is_found_for_exactly_the_classes_of_powers(field, n, indices):
    classes = list(fj.similarity_classes(field, n))
    for k in indices:
        powers = {fj.invariant_factors(c.representative() ** k) for c in classes}
        for c in classes:
            a = fj.random_matrix(field, blocks=c.blocks, seed=k)
            root = matrix_root(a, k)
            assert root**k == a if fj.invariant_factors(a) in powers else root is None


@pytest.mark.parametrize(
    ("q", "k"), [(2, 12), (7, 14), (9, 8), (65537, 2**10), (65537, 3**50), (2**127 - 1, 3 * 77158673929), (2**16, 257)]
)
def test_a_power_has_a_root(q, k):
    field = GF(q)
    blocks = [("x", 7), ("x", 2), ("x - 1", 5), ("x - 1", 3)]
    x = Matrix.block_diagonal([fj.random_matrix(field, blocks=blocks, seed=0), fj.random_matrix(field, 6, seed=1)])
    assert matrix_root(x**k, k) ** k == x**k


def test_equal_blocks_merge_over_an_extension_when_their_number_fits():
    field = GF(17)  # 9 is a square but no fourth power, so its 8th roots have degree 4.
    block = Matrix([[9, 1], [0, 9]], field)
    found = [matrix_root(Matrix.block_diagonal([block] * count), 8) for count in (1, 2, 3, 4, 6, 8)]
    assert [root is not None for root in found] == [False, False, False, True, False, True]
    quadratic = Matrix.companion(fj.Poly("x^2 + x + 2", GF(3)))
    twice = Matrix.block_diagonal([quadratic] * 2)
    assert matrix_root(quadratic, 2) is None and matrix_root(twice, 2) ** 2 == twice


@pytest.mark.parametrize(("field", "n"), [(GF(2), 4), (GF(3), 2), (GF(4), 2), (Four(), 2)])
def test_a_logarithm_is_the_first_equal_power(field, n):
    rng = Random(0)
    for c in fj.similarity_classes(field, n):
        a = fj.random_matrix(field, blocks=c.blocks, seed=0)
        powers = [a**e for e in range(sum(fj.eventual_period(a)))]
        polynomials = [fj.Poly([rng.randrange(field.order) for _ in range(n)], field)(a) for _ in range(5)]
        for b in (*powers, *polynomials, a.T):
            assert discrete_log(a, b) == (powers.index(b) if b in powers else None)


@pytest.mark.parametrize(
    ("field", "blocks"),
    [
        (GF(2), [("x^31 + x^3 + 1", 3), ("x^2 + x + 1", 9), ("x", 4)]),
        (GF(65537), [("x - 3", 3), ("x^2 - 3", 1)]),
        (GF(2**127 - 1, 2), [("x + 1", 4)]),
        (GF(3), [("x - 1", 30)]),
        (OwnFiniteField(101), [("x - 2", 2)]),
    ],
)
def test_a_planted_exponent_comes_back(field, blocks):
    a = fj.random_matrix(field, blocks=blocks, seed=0)
    transient, period = fj.eventual_period(a)
    secret = transient + Random(0).randrange(period)
    assert discrete_log(a, a ** (secret + period)) == secret


def test_past_the_effort_a_logarithm_is_small_absent_or_refused():
    a = Matrix.companion(fj.Poly("x^127 + x + 1", GF(2)))
    assert discrete_log(a, a**1234567) == 1234567
    with pytest.raises(fj.LimitError, match=r"127 bits.*40 bits"):
        discrete_log(a, a ** (3**70))
    field = GF(2**127 - 1, 2)
    assert discrete_log([[1, 1], [0, 1]], [[1, "a"], [0, 1]], field) is None
    assert discrete_log(Matrix.block_diagonal([a, a]), Matrix.block_diagonal([a, a @ a])) is None


def test_a_logarithm_takes_the_primes_that_it_could_not_find():
    r, s = (int(gmpy2.next_prime(3**k)) for k in (240, 250))
    p = next(p for k in range(2, 10**4, 2) if gmpy2.is_prime(p := k * r * s + 1))
    a = Matrix([[pow(5, (p - 1) // r, p)]], GF(p))
    with pytest.raises(fj.FactoringError):
        discrete_log(a, a**99)
    assert discrete_log(a, a**99, primes=[r, s]) == 99


@pytest.mark.parametrize("q", [3, 4, 5])
def test_special_similarity_agrees_with_a_search_of_the_group(q):
    field = GF(q)
    group = [(s, s.inverse()) for s in fj.all_matrices(field, 2) if s.det() == 1]
    for c in fj.similarity_classes(field, 2):
        a = c.representative()
        orbit = {inverse @ a @ s for s, inverse in group}
        for t in range(1, q):
            s = Matrix([[t, 1], [0, 1]], field)
            b = s.inverse() @ a @ s
            p = similarity(a, b, special=True)
            assert p.det() == 1 and a @ p == p @ b if b in orbit else p is None


@pytest.mark.parametrize(
    ("blocks", "classes"),
    [([("x^2 + 2", 2)], 2), ([("x^2 + 2", 3), ("x", 6)], 3), ([("x", 4), ("x - 1", 6)], 2), ([("x^3 + 2", 1)], 1)],
)
def test_a_class_splits_by_the_gcd_of_its_exponents(blocks, classes):
    field = GF(13)
    a = fj.random_matrix(field, blocks=blocks, seed=0)
    scalings = [Matrix.block_diagonal([Matrix([[t]], field), (a**0)[1:, 1:]]) for t in range(1, 13)]
    assert sum(fj.is_similar(a, s.inverse() @ a @ s, special=True) for s in scalings) == 12 // classes


def test_over_the_rationals_special_similarity_is_decided_or_says_that_it_is_open():
    for s, t in product((1, 2, 4, -1, 8), repeat=2):
        p = similarity([[1, s], [0, 1]], [[1, t], [0, 1]], special=True)
        assert p.det() == 1 if s * t > 0 and gmpy2.is_square(s * t) else p is None
    with pytest.raises(fj.InputError, match="left open"):
        similarity([[0, -1], [1, 0]], [[0, "-1/3"], [3, 0]], special=True)


def test_similar_matrices_meet_in_the_field_that_holds_both():
    a, b = Matrix([[0, 2], [1, 0]]), Matrix([["sqrt(2)", 0], [0, "-sqrt(2)"]])
    p = similarity(a, b)
    assert a @ p == p @ b and fj.is_similar(b, a)
    assert fj.is_similar(Matrix([[0, 1], [1, 1]], GF(2)), Matrix([[2, 0], [0, 3]], GF(4)))


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: matrix_root([[1]], 0, GF(2)), "at least 1"),
        (lambda: matrix_root([[1]], 0.5, GF(2)), "integer"),
        (lambda: matrix_root([[4]], 2), "finite field"),
        (lambda: discrete_log([[2]], [[4]]), "finite field"),
        (lambda: discrete_log([[1]], [[1, 0], [0, 1]], GF(2)), "different sizes"),
        (lambda: discrete_log(Matrix([[1]], GF(2)), Matrix([[1]], GF(3))), "different fields"),
        (lambda: discrete_log([[2]], [[4]], GF(7), primes=[4]), "not one"),
    ],
)
def test_bad_input_is_named(call, said):
    with pytest.raises(fj.FieldJordanError, match=said):
        call()
