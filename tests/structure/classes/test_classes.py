from collections import Counter
from itertools import islice

import pytest

import fieldjordan as fj
from fieldjordan import GF, QQ, Poly
from tests.structure.helpers import BareNine, Nine


@pytest.mark.parametrize(("field", "n"), [(GF(2), 0), (GF(5), 1), (GF(2), 3), (GF(4), 2), (GF(7), 2), (Nine(), 1)])
def test_the_classes_and_their_sizes_are_those_of_a_census(field, n):
    census = Counter(map(fj.elementary_divisors, fj.all_matrices(field, n)))
    classes = list(fj.similarity_classes(field, n))
    assert len(classes) == len(census) and {c.blocks: c.size for c in classes} == census
    units = [c for c in classes if c.representative().rank() == n]
    assert list(fj.similarity_classes(field, n, invertible=True)) == units


@pytest.mark.parametrize(("field", "n"), [(GF(2), 8), (GF(3), 5), (GF(4), 4), (GF(9), 3), (Nine(), 2)])
def test_the_classes_are_distinct_as_many_as_counted_and_cover_the_space(field, n):
    classes = list(fj.similarity_classes(field, n))
    assert len({c.blocks for c in classes}) == len(classes) == fj.count_classes(field, n)
    assert sum(c.size for c in classes) == field.order ** (n * n)
    assert all(fj.elementary_divisors(c.representative()) == c.blocks for c in classes)
    assert len(list(fj.similarity_classes(field, n, invertible=True))) == fj.count_classes(field, n, invertible=True)


@pytest.mark.parametrize("invertible", [False, True])
def test_counts_are_the_coefficients_of_the_product(invertible):
    series = [1] + [0] * 100
    for k in range(1, 101):
        for i in range(k, 101):
            series[i] += 3 * series[i - k]
        series = [c - series[i - k] if invertible and i >= k else c for i, c in enumerate(series)]
    assert [fj.count_classes(GF(3), n, invertible=invertible) for n in range(101)] == series


@pytest.mark.parametrize(("q", "n"), [(2, 100), (2**127 - 1, 3), (2**20, 1)])
def test_the_first_of_countless_classes_come_at_once(q, n):
    assert len(set(islice(fj.similarity_classes(GF(q), n, invertible=True), 50))) == 50


@pytest.mark.parametrize("call", [fj.similarity_classes, fj.count_classes, fj.all_matrices])
def test_enumeration_refuses_bad_arguments_before_it_starts(call):
    cases = [(QQ, 2, "infinite"), (BareNine(), 2, "random_element"), (GF(2), -1, "at least 0"), (GF(2), 2.0, "integer")]
    for field, n, words in [*cases, (2, 2, "not a field"), (GF(2), 10**9, "1000000000")]:
        with pytest.raises(fj.FieldJordanError, match=words):
            call(field, n)


def test_a_seed_fixes_the_matrix():
    first, again, other = (fj.random_matrix(GF(5), 6, seed=seed) for seed in (1, 1, 2))
    assert first == again != other and fj.random_matrix(GF(5), 6) != fj.random_matrix(GF(5), 6)
    assert first == fj.random_matrices(GF(5), 6, 3, seed=1)[0]


@pytest.mark.parametrize("q", [2, 3, 9, 257])
def test_random_entries_are_uniform(q):
    counts = Counter(int(e) for row in fj.random_matrix(GF(q), 100 if q > 9 else 24, seed=0).tolist() for e in row)
    mean = counts.total() / q
    assert len(counts) == q and sum((c - mean) ** 2 / mean for c in counts.values()) < q + 4 * (2 * q) ** 0.5


def test_a_matrix_with_prescribed_blocks_is_uniform_in_its_class():
    counts = Counter(fj.random_matrix(GF(3), blocks=[("x - 1", 2)], seed=seed) for seed in range(400))
    assert len(counts) == 8 and min(counts.values()) > 30


def test_prescribed_blocks_over_qq_give_a_dense_integer_matrix():
    a = fj.random_matrix(QQ, 9, blocks=[(Poly([-2, 0, 1], QQ), 2), ([3, 1], 4), ("2*x - 2", 1)], seed=0)
    assert [(str(q), e) for q, e in fj.elementary_divisors(a)] == [("x + 3", 4), ("x - 1", 1), ("x^2 - 2", 2)]
    assert all(e.denominator == 1 for row in a.tolist() for e in row) and (a.to_numpy() != 0).sum() > 60


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"blocks": [("x", 1), ("x^2 + 1", 1)]}, r"block 2: x\^2 \+ 1 is reducible over GF\(2\)"),
        ({"blocks": [("x", 0)]}, "at least 1"),
        ({"blocks": [([1], 1)]}, "constant"),
        ({"blocks": ["x"]}, "pair"),
        ({"blocks": [(Poly([1, 1], GF(3)), 1)]}, r"GF\(3\)"),
        ({"blocks": [("x", 2)], "n": 3}, "2 x 2"),
        ({"n": 2, "seed": 1.5}, "seed"),
        ({}, "size n, or blocks"),
    ],
)
def test_bad_blocks_are_refused(keywords, words):
    with pytest.raises(fj.FieldJordanError, match=words):
        fj.random_matrix(GF(2), **keywords)
