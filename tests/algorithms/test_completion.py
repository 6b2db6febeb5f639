from random import Random

import pytest

import fieldjordan as fj
from fieldjordan import GF
from fieldjordan.algorithms import splitting
from fieldjordan.algorithms.chain import chain
from fieldjordan.algorithms.completion import completed
from fieldjordan.core.bulk import krylov, random_rows


@pytest.mark.parametrize(("q", "n"), [(2, 5), (2, 170), (3, 6), (3, 60), (4, 30)])
def test_a_completed_chain_is_the_chain_of_a_generator(q, n):
    rng, found = Random(n), 0
    for seed in range(30):
        b = fj.random_matrix(GF(q), n, seed=seed)
        own = chain(random_rows(b, 1, rng), b)
        if 0 < own.order.degree < n and (whole := completed(own, b, rng)):
            order, rows = whole
            assert rows == krylov(rows[:1], b, n) and rows.rank() == n and order(b).rank() == 0
            found += 1
    assert found


@pytest.mark.parametrize(("q", "n"), [(2, 5), (3, 4)])
def test_every_class_keeps_its_blocks_where_chains_are_completed(q, n, monkeypatch):
    monkeypatch.setattr(splitting, "_COMPLETED_SIZE", 1)
    for seed, similar in enumerate(fj.similarity_classes(GF(q), n)):
        a = fj.random_matrix(GF(q), blocks=similar.blocks, seed=seed)
        assert fj.rational_jordan_form(a, method="krylov").blocks == similar.blocks
