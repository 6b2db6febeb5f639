"""Direct sums and triangular forms, from the places of the zeros."""

from random import Random

import pytest
from hypothesis import given, strategies as st

import fieldjordan as fj
from fieldjordan import Matrix
from fieldjordan.core.pattern import Pattern
from tests.support import Fractions, prove


@given(st.sets(st.tuples(st.integers(0, 6), st.integers(0, 6)), max_size=12))
def test_components_are_those_of_the_transitive_closure(edges):
    a = Matrix([[int((i, j) in edges) for j in range(7)] for i in range(7)])
    paths, both_ways = ((m + a**0) ** 7 for m in (a, a + a.T))
    pattern = Pattern(a)
    assert all(pattern.span([i]) == [j for j in range(7) if paths[i, j]] for i in range(7))
    for found, reach in ((pattern.blocks(), paths), (pattern.summands(), both_ways)):
        wanted = {tuple(j for j in range(7) if reach[i, j] and reach[j, i]) for i in range(7)}
        assert sorted(map(tuple, found)) == sorted(wanted)


@pytest.mark.parametrize("seed", range(12))
def test_a_sparse_matrix_has_the_form_that_the_paper_finds(seed):
    rng, n = Random(seed), 18
    density, below = rng.choice([0.05, 0.15, 0.4]), rng.choice([0, 0.02, 0.06])
    rows = [[rng.randint(1, 2) * (rng.random() < (density if j >= i else below)) for j in range(n)] for i in range(n)]
    order = rng.sample(range(n), n)
    a = Matrix(rows)[order, order]
    form, paper = fj.rational_jordan_form(a), fj.rational_jordan_form(a, method="faddeev")
    prove(form)
    assert form.J == paper.J and fj.elementary_divisors(a) == paper.blocks
    assert fj.charpoly(a) == fj.comatrix(a).charpoly
    assert fj.charpoly(a.over(Fractions())) == fj.charpoly(a).over(Fractions())


def test_a_chain_with_parameters_is_never_multiplied_out():
    n = 9
    rows = [[f"-k{i} - m{i}" if i == j else f"k{j}" if i == j + 1 else 0 for j in range(n)] for i in range(n)]
    form = fj.jordan_form(rows)
    assert form.method == "krylov" and len(form.eigenvalues) == n and form.verify()
