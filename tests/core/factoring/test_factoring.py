from functools import reduce
from operator import mul
from random import Random

import pytest
from hypothesis import given, strategies as st

import fieldjordan as fj
from fieldjordan import GF, QQ, Poly
from fieldjordan.algorithms.frobenius import coprime_base
from fieldjordan.algorithms.nullspaces import block_sizes
from fieldjordan.algorithms.primary import divide_out
from fieldjordan.core.factoring.berlekamp import berlekamp
from fieldjordan.core.factoring.cantor_zassenhaus import cantor_zassenhaus
from fieldjordan.core.factoring.conjugate_roots import conjugate_roots
from fieldjordan.core.factoring.factors import factor
from tests.support import OwnFiniteField


def monic(field, degree, rng):
    return Poly([*(field.random_element(rng) for _ in range(degree)), 1], field)


@given(st.sampled_from([2, 3, 4, 9, 65521]), st.integers(0, 10**6))
def test_cantor_zassenhaus_agrees_with_flint_on_repeated_factors(order, seed):
    field, rng = GF(order), Random(seed)
    f = reduce(mul, (monic(field, rng.randint(1, 4), rng) ** rng.randint(1, 6) for _ in range(3)))
    assert set(cantor_zassenhaus(f, field)) == set(field.factor(f))


@pytest.mark.parametrize(
    ("order", "degree"), [(2, 255), (2, 511), (3, 80), (4, 63), (9, 80), (256, 51), (243, 121), (2, 1023), (65521, 260)]
)
def test_berlekamp_splits_a_polynomial_with_many_factors(order, degree):
    field = GF(order)
    f = Poly([0, 1], field) ** degree - 1
    assert set(berlekamp(f, field, field.matrix_kernel(degree))) == {q for q, _ in field.poly_kernel.factor(f)}


@pytest.mark.parametrize(("order", "degree"), [(2, 420), (3, 420), (65521, 420), (9, 60), (256, 60)])
def test_a_large_polynomial_gets_flints_factors_in_order(order, degree):
    field, rng = GF(order), Random(order)
    f = monic(field, degree, rng) * monic(field, 5, rng) ** min(2 * field.characteristic + 1, 7)
    kernel = field.matrix_kernel(degree)
    assert kernel._berlekamp_degree < degree
    found = factor(f, kernel)
    assert set(found) == set(field.poly_kernel.factor(f))
    assert [q.degree for q, _ in found] == sorted(q.degree for q, _ in found)


@pytest.mark.parametrize(("p", "degree", "whole"), [(2, 2, 2), (2, 5, 30), (3, 4, 12), (65521, 3, 6)])
def test_conjugate_roots_are_all_the_roots(p, degree, whole):
    field, q = GF(p, whole), GF(p, degree).modulus
    expected = {-f.coefficients[0] for f, _ in field.factor(Poly(q.coefficients, field))}
    assert set(conjugate_roots(q, p, field, field.element)) == expected


def test_two_trinomials_of_one_degree_are_told_apart():
    x = Poly([0, 1], GF(2))
    first, second = x**15 + x + 1, x**15 + x**7 + 1
    assert factor(first * second) == ((first, 1), (second, 1))


def test_rational_factors_are_monic():
    x = Poly([0, 1], QQ)
    assert factor(((2 * x - 1) * (3 * x + 1)).monic()) == ((Poly(["1/3", 1], QQ), 1), (Poly(["-1/2", 1], QQ), 1))


@given(st.lists(st.lists(st.integers(0, 3), min_size=3, max_size=3), min_size=1, max_size=4))
def test_a_coprime_base_is_coprime_and_generates_its_input(exponents):
    x = Poly([0, 1], QQ)
    polys = [x**a * (x - 1) ** b * (x**2 + 1) ** c for a, b, c in exponents]
    base = coprime_base(polys)
    assert all(f.gcd(g).degree == 0 for i, f in enumerate(base) for g in base[:i])
    assert all(divide_out(f, base)[1].degree == 0 for f in polys)


@given(st.lists(st.integers(1, 40), min_size=1, max_size=7))
def test_block_sizes_are_recovered_from_few_nullities(sizes):
    assert block_sizes(lambda k: sum(min(k, size) for size in sizes), sum(sizes)) == sorted(sizes, reverse=True)


@pytest.mark.parametrize("constant", [0, 1])
def test_a_field_whose_random_element_is_constant_gets_an_error_and_no_endless_loop(constant):
    class Stuck(OwnFiniteField):
        def random_element(self, rng):
            return self.element(constant)

    with pytest.raises(fj.CapabilityError, match="not uniform"):
        fj.jordan_form([[1, 1, 0], [0, 2, 1], [0, 0, 3]], Stuck(1000003))
