"""Polynomials that keep their numbers, against the same ones on FLINT alone."""

import gc
import pickle
from itertools import product
from operator import add, mul, sub
from random import Random

import pytest

from fieldjordan import GF, Poly
from fieldjordan.core.poly import poly_storage
from fieldjordan_domains.finite import crossovers
from fieldjordan_domains.finite.extension.polys import WithNumbers


def from_a_large_matrix(field, length, rng):
    kernel = field.matrix_kernel(10**4)
    return kernel.to_polys(kernel.random(1, length, rng))[0]


def plain(f):
    return Poly(f.coefficients, f.field)


@pytest.mark.parametrize("order", [4, 2**8, 3**5, 2**9, 3**6])
def test_the_compiled_arithmetic_agrees_with_flints(order, monkeypatch):
    monkeypatch.setattr(crossovers, "FLINT_OVER_POLY_LOOPS", 400)
    monkeypatch.setattr(crossovers, "FLINT_OVER_LOOPED_PRODUCTS", 320**2)
    field, rng = GF(order), Random(order)
    common = from_a_large_matrix(field, 70, rng)
    polys = [from_a_large_matrix(field, length, rng) for length in (0, 1, 5, 80, 80, 300)]
    polys += [common, common * polys[2], common * polys[3], plain(polys[3]), polys[5] * polys[5]]
    assert type(poly_storage(polys[8])) is WithNumbers and type(poly_storage(polys[9])) is not WithNumbers
    for (f, flint_f), (g, flint_g) in product([(f, plain(f)) for f in polys], repeat=2):
        operations = [add, sub, mul, Poly.gcd, *([divmod, lambda f, g: pow(f, 11, g)] if g else [])]
        assert [operation(f, g) for operation in operations] == [
            operation(flint_f, flint_g) for operation in operations
        ]


def test_one_that_keeps_its_numbers_is_a_polynomial_like_any_other():
    f = from_a_large_matrix(GF(256), 100, Random(0))
    assert (hash(f), str(f), f.factor(), f.to_flint()) == (hash(g := plain(f)), str(g), g.factor(), g.to_flint())
    cycle = [f, pickle.loads(pickle.dumps(f))]
    cycle.append(cycle)
    assert cycle[1] == f
    del f, cycle
    gc.collect()
