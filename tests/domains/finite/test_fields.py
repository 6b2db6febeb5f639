import gc
import pickle
import subprocess
import sys
from itertools import combinations

import galois
import numpy as np
import pytest
from hypothesis import given, strategies as st

import fieldjordan as fj
from fieldjordan import GF, Matrix, Poly
from fieldjordan_domains.finite.moduli import FLINT_CONWAY_ORDER, FLINT_CONWAY_PRIME, default_modulus

AES = "x^8 + x^4 + x^3 + x + 1"


def test_every_spelling_gives_one_field():
    assert GF(2, 8) == GF(256) == fj.parse_field("GF(2^8)") == fj.parse_field(str(GF(256)))
    aes = GF(256, irreducible_poly=AES)
    assert aes != GF(256) and aes == GF(256, irreducible_poly=0x11B) == GF(256, irreducible_poly=aes.modulus)
    assert aes == GF(256, irreducible_poly=galois.Poly.Degrees([8, 4, 3, 1, 0])) == pickle.loads(pickle.dumps(aes))
    assert (aes.characteristic, aes.degree, aes.order, str(aes.modulus)) == (2, 8, 256, AES)


def test_flints_default_moduli_are_the_conway_polynomials_of_galois():
    from galois._databases import ConwayPolyDatabase  # The public call builds a field class for each prime.

    for p in galois.primes(FLINT_CONWAY_PRIME - 1):
        for k in range(2, 32):
            if p**k < FLINT_CONWAY_ORDER:
                terms = dict(zip(*ConwayPolyDatabase().fetch(p, k), strict=True))
                assert default_modulus(p, k) == tuple(terms.get(i, 0) for i in range(k + 1))


def test_a_field_beyond_flints_table_still_gets_conways_polynomial():
    assert [int(c) for c in GF(2**64).modulus.coefficients[::-1]] == galois.conway_poly(2, 64).coeffs.tolist()


def test_a_field_without_a_conway_polynomial_gets_the_first_irreducible_one():
    assert str(GF(2**128).modulus) == "x^128 + x^7 + x^2 + x + 1"


@given(st.sampled_from([7, 9, 256]), st.integers(0, 255), st.integers(1, 255))
def test_elements_are_numbered_and_combined_as_in_galois(order, m, n):
    field, (m, n) = GF(order), (m % order, n % order or 1)
    a, b, c, d = field.element(m), field.element(n), field.galois(m), field.galois(n)
    assert [int(e) for e in (a + b, a - b, a * b, a / b, -a, b**-3)] == [c + d, c - d, c * d, c / d, -c, d**-3]


def test_an_element_is_its_number():
    field = GF(9)
    a = field.element(3)
    assert str(a) == "a" and a + 1 == field.element(4)
    assert hash(a) == hash(field.element(3)) and GF(7).element(-1) == 6


@pytest.mark.parametrize(("order", "modulus"), [(2, None), (7, None), (9, "x^2 + 1"), (256, AES)])
@pytest.mark.parametrize("n", [5, 170])
def test_galois_arrays_go_in_and_come_out(order, modulus, n):
    kind = galois.GF(order, irreducible_poly=modulus)
    array = kind.Random((n, n), seed=n)
    a = Matrix(array)
    back = a.to_galois()
    assert type(back) is kind and np.array_equal(back, array)
    array[0, 0] += kind(1)
    assert a.to_galois()[0, 0] != array[0, 0]
    assert (a @ a).to_galois()[1, 2] == np.add.reduce(back[1] * back[:, 2])


@pytest.mark.parametrize("order", [2**255 - 19, 2**63, 2**128])
def test_large_fields_have_a_galois_class_that_computes_rightly(order):
    a = Matrix([[order - 2]], GF(order))
    assert int(a.to_galois()[0, 0] ** 2) == int((a @ a)[0, 0])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: GF(6), "not a power of a prime"),
        (lambda: GF(1), "not a power of a prime"),
        (lambda: GF(-7), "not a power of a prime"),
        (lambda: GF((2**61 - 1) * (2**89 - 1)), "not a power of a prime"),
        (lambda: GF(4, 2), "takes a prime"),
        (lambda: GF(2, 0), "at least 1"),
        (lambda: GF(2, 10**30), "may have degree"),
        (lambda: GF(7.0), "must be an integer"),
        (lambda: GF(4, irreducible_poly="x^2 + 1"), "reducible"),
        (lambda: GF(8, irreducible_poly="x^2 + x + 1"), "must have degree 3"),
        (lambda: GF(4).element(4), "2 digits in base 2"),
        (lambda: GF(4).inv(GF(4).element(0)), "division by zero"),
        (lambda: GF(4).element(1) / 4, "division by zero"),
        (lambda: GF(7).element(GF(5).element(3)), r"element of GF\(5\)"),
        (lambda: GF(7).element(galois.GF(5)(3)), r"element of GF\(5\)"),
        (lambda: GF(256).element(GF(256, irreducible_poly=AES).element(3)), "not of GF"),
        (lambda: Poly([1], GF(9)) % Poly([], GF(9)), "zero polynomial"),
    ],
)
def test_what_would_abort_or_mislead_a_dependency_is_refused(call, words):
    with pytest.raises(fj.FieldJordanError, match=words):
        call()


def test_collecting_a_ring_before_its_polynomials_does_not_crash():
    code = """if True:
        import gc, flint
        from fieldjordan_domains.shared.flint_polys import extension_ring
        gc.disable()
        for p, k in ((2, 2), (3, 2), (2, 8), (3, 20)):
            ring, cycle = extension_ring(flint.fq_default_ctx(p, k)), []
            cycle += [cycle, *[ring([1] * n) for n in range(100)]]
            del ring, cycle
            gc.collect()
    """
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
    assert not gc.is_tracked(GF(9).poly_kernel.make)


@pytest.mark.parametrize("n", [3, 30])
def test_a_field_is_the_same_whatever_its_generator_is_called(n):
    own, named = GF(9), GF(9, irreducible_poly="w^2 + 2*w + 2")
    a = fj.random_matrix(own, n, seed=0)
    b = Matrix(a.to_numpy(), named)
    assert str(named.element(3)) == "w" and own.element(3) * named.element(3) == own.element(3) ** 2
    assert a == b and a @ b == a @ a and fj.elementary_divisors(a) == fj.elementary_divisors(b)
    assert fj.similarity(a, b.T) is not None and fj.charpoly(a) % fj.minpoly(b) == Poly([], own)


@pytest.mark.parametrize(
    ("p", "degrees"), [(2**61 - 1, (2, 3, 4, 6, 12)), (131101, (2, 4, 8, 24)), (65521, (2, 4, 12))]
)
def test_embeddings_compose_past_conways_table(p, degrees):
    for low, middle, high in combinations(degrees, 3):
        if middle % low == high % middle == 0:
            a = Matrix([["a"]], GF(p, low))
            assert a.over(GF(p, middle)).over(GF(p, high)) == a.over(GF(p, high))
            assert a.field.modulus.over(GF(p, high))(a.over(GF(p, high))[0, 0]) == 0
