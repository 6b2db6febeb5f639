"""Irreducibility and factors with no matrix of the polynomial's size."""

import subprocess
import sys
from itertools import product
from math import prod
from random import Random

import pytest
from hypothesis import given, strategies as st

import fieldjordan as fj
from fieldjordan import GF, Poly
from fieldjordan.core import limits, memory
from fieldjordan.core.factoring import cyclotomic, factors, rabin
from fieldjordan_domains.finite.binary import long_polys
from fieldjordan_domains.finite.binary.int_polys import IntPolyKernel, carryless
from tests.core.factoring.test_factoring import monic
from tests.support import Four

TWO = GF(2)
ON_INTS = IntPolyKernel(TWO)


@st.composite
def bits(draws):
    """Draw a dense or a sparse polynomial, whose length is often at the edge of a word or of a leaf."""
    degree, rng = draws(st.sampled_from([0, 7, 63, 64, 128, 700, 1279, 1280, 2600, 5200])), Random(draws(st.integers()))
    lower = rng.getrandbits(degree) if draws(st.booleans()) else 1 << rng.randrange(degree + 1) | 1
    return 1 << degree | lower


@given(bits(), bits(), st.sampled_from([1, 2**9, 2**20 - 1, 0x9E3779B97F4A7C15]))
def test_the_compiled_arithmetic_is_that_on_ints(a, b, exponent):
    assert long_polys.product(a, b) == carryless(a, b) and long_polys.square(a) == carryless(a, a)
    assert long_polys.divide(a, b) == ON_INTS.divmod(a, b)
    assert long_polys.gcd(carryless(a, 0x11B), carryless(b, 0x11B)) == carryless(ON_INTS.gcd(a, b), 0x11B)
    if 1 < b < 1 << 1300:
        assert long_polys.power(a, exponent, b) == fj.PolyKernel.pow_mod(ON_INTS, a, exponent, b)


def test_a_product_that_is_cut_first_is_right():
    rng = Random(0)
    a, b = rng.getrandbits(90_000), rng.getrandbits(85_000)
    assert long_polys.product(a, b) == carryless(a, b)


@pytest.mark.parametrize(("field", "degree"), [(GF(2), 6), (GF(3), 4), (Four(), 3)])
def test_rabins_test_agrees_with_factoring_without_its_sieve(field, degree, monkeypatch):
    monkeypatch.setattr(rabin, "has_small_factor", lambda *_: False)
    monkeypatch.setattr(rabin, "_COMPOSITION_COST", 0)
    for lower in product(range(field.order), repeat=degree):
        f = Poly([*lower, 1], field)
        assert rabin.rabin(f, field) == ([e for _, e in f.factor()] == [1])


@pytest.mark.parametrize("room", [0, 1000, 10**6])
def test_a_composition_is_the_same_in_any_room(room, monkeypatch):
    monkeypatch.setattr(limits, "FACTORING_BYTES", room)
    f, g, h = (monic(GF(7), degree, Random(degree)) for degree in (20, 18, 19))
    assert rabin.compose(g, h, f, 7) == g(h) % f


def test_published_trinomials_are_primitive_and_their_neighbours_are_not():
    for middle in (881, 7083, 19937 - 881):
        assert fj.is_primitive(f"x^19937 + x^{middle} + 1", TWO)
    assert not Poly("x^19937 + x^882 + 1", TWO).is_irreducible()
    assert fj.order(Poly("x^9689 + x^84 + 1", TWO)) == 2**9689 - 1


def test_factors_of_one_large_degree_are_not_taken_for_one():
    first, second = Poly("x^2281 + x^715 + 1", TWO), Poly("x^2281 + x^915 + 1", TWO)
    assert not rabin.rabin(first * second, TWO) and not (first * first).is_irreducible()


def test_past_the_limit_no_matrix_is_built(monkeypatch):
    known = [Poly(text, TWO) for text in ("x + 1", "x^127 + x + 1", "x^127 + x^7 + 1", "x^521 + x^32 + 1")]
    monkeypatch.setattr(limits, "FACTORING_BYTES", 200**2 // 8)
    monkeypatch.setattr(TWO.poly_kernel, "_quick_product_degree", 200)
    monkeypatch.setattr(factors, "berlekamp", None)
    f = prod(known) * known[0] ** 2
    assert f.factor() == tuple(zip(known, (3, 1, 1, 1), strict=True)) == tuple(TWO.factor(f))
    g = monic(GF(9), 102, Random(0))
    assert set(g.factor()) == set(GF(9).poly_kernel.factor(g))


def test_a_factoring_that_would_not_fit_is_refused(monkeypatch):
    monkeypatch.setattr(memory, "_available", lambda: 2**27)
    with pytest.raises(fj.LimitError, match="degree 30000"):
        Poly("x^30000 + x + 1", GF(3)).factor()


@pytest.mark.parametrize("order", [2, 3, 4, 101, 65521])
@pytest.mark.parametrize("n", [102, 127, 240, 255])
def test_cyclotomic_parts_give_flints_factors(order, n):
    field = GF(order)
    x = Poly("x", field)
    for f in (x**n - 1, x**n + 1, (x**n - 1) // (x - 1)):
        assert cyclotomic.cyclotomic_parts(f) is not None
        assert set(f.factor()) == set(field.poly_kernel.factor(f))


def test_a_long_cycle_has_as_many_factors_as_cosets():
    assert [f.degree for f, _ in Poly("x^57637 - 1", TWO).factor()] == [1, 57636]
    assert [f.degree for f, _ in Poly([1] * 103, Four()).factor()] == [51, 51]
    assert Poly([1] * 12323, TWO).is_irreducible()


@given(bits(), bits(), st.integers(0, 300))
def test_the_compiled_cofactors_are_euclids(a, b, drop):
    b, lowest = ON_INTS.remainder(b, a), max(0, a.bit_length() - 1 - drop)
    assert long_polys.cofactors(a, b, lowest) == ON_INTS._euclid_cofactors(a, b, lowest)


@pytest.mark.parametrize("common", [1, 0x11B, 1 << 9000 | 1])
@pytest.mark.parametrize("length", [2, 300, 8500, 9700])
def test_the_inverse_modulo_a_long_polynomial_is_that_on_ints(length, common):
    rng = Random(length)
    a, b = (carryless(rng.getrandbits(k) | 1, common) for k in (length, 8500))
    assert TWO.poly_kernel.inverse_part(a, b) == ON_INTS.inverse_part(a, b)


def test_a_long_polynomial_times_a_short_one_waits_for_no_compiler():
    program = "import sys, fieldjordan as fj; F = fj.GF(2); fj.Poly([1] * 9000, F) * fj.Poly([1] * 2000, F)"
    subprocess.run([sys.executable, "-c", f"{program}; assert 'numba' not in sys.modules"], check=True)
