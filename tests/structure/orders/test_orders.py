import pickle
from collections import Counter
from itertools import count, product
from math import lcm

import gmpy2
import pytest
from hypothesis import given, strategies as st

import fieldjordan as fj
from fieldjordan import GF, QQ, FunctionField, Matrix, NumberField, Poly
from fieldjordan.arithmetic import cyclotomic, factoring, tables
from fieldjordan.core.poly_kernel import PolyKernel
from tests.structure.helpers import BareNine, Nine, Pair
from tests.support import Fractions


def companion(coefficients, field):
    n = len(coefficients)
    rows = [[int(i == j + 1) for j in range(n - 1)] + [-coefficients[i]] for i in range(n)]
    return Matrix(rows, field)


def period_by_search(a):
    powers = [a**0]
    while (last := powers[-1] @ a) not in powers:
        powers.append(last)
    return powers.index(last), len(powers) - powers.index(last)


def representatives(field, n):
    return [c.representative() for c in fj.similarity_classes(field, n)]


@pytest.mark.parametrize(("field", "n"), [(GF(2), 5), (GF(3), 3), (GF(4), 2), (GF(5), 2), (Nine(), 2)])
def test_periods_and_orders_are_those_of_the_powers(field, n):
    for a in representatives(field, n):
        transient, period = period_by_search(a)
        assert fj.eventual_period(a) == (transient, period)
        assert transient or fj.order(a) == period


@pytest.mark.parametrize(("q", "n"), [(2, 5), (3, 4), (4, 2)])
def test_cycles_are_those_that_the_vectors_walk(q, n):
    vectors = Matrix(list(product(range(q), repeat=n)), GF(q))
    for a in representatives(GF(q), n):
        step = dict(zip(map(tuple, vectors.to_numpy()), map(tuple, (vectors @ a.T).to_numpy()), strict=True))
        unseen, lengths = set(step), Counter()
        for _ in range(n):
            unseen = {step[v] for v in unseen}
        while unseen:
            v, length = unseen.pop(), 1
            while (v := step[v]) in unseen:
                unseen.remove(v)
                length += 1
            lengths[length] += 1
        assert list(fj.cycle_structure(a).items()) == sorted(lengths.items())


@pytest.mark.parametrize(
    ("q", "degree", "wanted"), [(2, 1, 1), (2, 6, 6), (2, 8, 16), (3, 4, 8), (4, 3, 12), (7, 1, 2)]
)
def test_there_are_phi_over_d_primitive_polynomials(q, degree, wanted):
    assert sum(fj.is_primitive([*lower, 1], GF(q)) for lower in product(range(q), repeat=degree)) == wanted


def test_a_polynomial_may_be_text_or_galois_and_need_not_be_monic():
    galois = pytest.importorskip("galois")
    assert fj.is_primitive(galois.Poly([1, 0, 0, 1, 1])) and fj.is_primitive("2*x^2 + 2*x + 1", GF(3))
    assert fj.is_primitive("x + a", GF(4)) and not any(fj.is_primitive(f, GF(2)) for f in ([], [1], "x"))


def test_a_mersenne_prime_needs_no_factoring():
    assert fj.is_primitive("x^2281 + x^715 + 1", GF(2))
    assert {n for n in range(2, 1300) if gmpy2.is_prime(2**n - 1)} == {n for n in tables.MERSENNE_EXPONENTS if n < 1300}


def test_the_tables_split_numbers_beyond_our_effort():
    parts = cyclotomic.group_order_parts(2, 1024, ())
    assert len(parts) == 16 and all(gmpy2.is_prime(base) and exponent == 1 for base, exponent in parts)


@given(st.sampled_from([2, 3, 5, 251, 65521]), st.integers(1, 60))
def test_the_parts_of_a_group_order_are_coprime_and_complete(p, n):
    parts = cyclotomic.group_order_parts(p, n, ())
    powers = [base**exponent for base, exponent in parts]
    assert lcm(*powers) == p**n - 1 and all((p**n - 1) % (part.base * part.base**part.exponent) for part in parts)


def test_the_inverse_totient_is_complete():
    totients = {m: len(cyclotomic.cyclotomic_coefficients(m)) - 1 for m in range(1, 250)}
    for degree in range(1, 49):
        assert cyclotomic.inverse_totient(degree) == tuple(m for m in totients if totients[m] == degree)


@pytest.fixture(scope="module")
def hard():
    """Return a prime p for which p - 1 has two large primes, and those."""
    r, s = (int(gmpy2.next_prime(3**k)) for k in (240, 250))
    return next(p for k in count(2, 2) if gmpy2.is_prime(p := k * r * s + 1)), r, s


def test_a_number_that_will_not_factor_is_named_and_its_primes_are_accepted(hard):
    p, r, s = hard
    a = Matrix([[pow(5, (p - 1) // r, p)]], GF(p))
    with pytest.raises(fj.FactoringError, match=r"primes=\[") as caught:
        fj.order(a)
    assert caught.value.number == r * s == pickle.loads(pickle.dumps(caught.value)).number
    assert fj.order(a, primes=[s]) == fj.order(a, primes=iter([r, 7])) == r
    assert fj.cycle_structure(a, primes=[r]) == {1: 1, r: (p - 1) // r}
    for primes in ([r * s], [1], 7, "7", [2.0]):
        with pytest.raises(fj.FieldJordanError, match="prime"):
            fj.order(a, primes=primes)


def test_an_order_that_resists_is_enclosed(hard):
    p, r, s = hard
    g = pow(5, (p - 1) // r, p)
    rows = [[g, 0, 0], [0, -1, 1], [0, 0, -1]]
    for call, divisor, multiple in (
        (lambda: fj.order(rows, GF(p)), 2 * p, 2 * p * r * s),
        (lambda: fj.eventual_period(rows, GF(p)), 2 * p, 2 * p * r * s),
        (lambda: fj.order(g, GF(p)), 1, r * s),
        (lambda: fj.order([[g]], modulus=p**2, primes=[p]), 1, p * r * s),
        (lambda: fj.cycle_structure(rows, GF(p)), None, None),
    ):
        with pytest.raises(fj.FactoringError) as caught:
            call()
        error = pickle.loads(pickle.dumps(caught.value))
        assert (error.number, error.divisor, error.multiple) == (r * s, divisor, multiple)


def test_an_element_has_the_order_of_its_powers():
    for e in list(GF(16).elements())[1:]:
        assert fj.order(e) == next(k for k in count(1) if e**k == 1)
    assert [fj.order(e) for e in (-1, QQ(2), NumberField("I").generator)] == [2, None, 4]
    assert (fj.order(3, GF(7)), fj.order(3, modulus=10)) == (6, 4)
    with pytest.raises(fj.NotInvertibleError, match="zero"):
        fj.order(GF(4).zero)


def test_a_part_that_the_answer_does_not_involve_is_not_factored(hard):
    p = hard[0]
    assert fj.order([[-1]], GF(p)) == 2 and not fj.is_primitive("x - 4", GF(p))


def test_the_effort_finds_middling_primes_of_a_large_number():
    primes = [int(gmpy2.next_prime(2**bits)) for bits in (25, 30, 300)]
    assert sorted(factoring.prime_divisors(primes[0] ** 2 * primes[1] * primes[2], "it")) == primes
    assert factoring.prime_divisors(primes[2] ** 2, "it") == primes[2:]


@given(st.integers(2, 2**300), st.integers(0, 2**400), st.integers(1, 2**70))
def test_powers_over_gf2_agree_with_the_generic_ones(modulus, a, exponent):
    kernel = GF(2).poly_kernel
    assert kernel.pow_mod(a, exponent, modulus) == PolyKernel.pow_mod(kernel, a, exponent, modulus)


@pytest.mark.parametrize("degree", [29, 30, 31, 32, 61, 62, 63, 64, 254, 255])
def test_the_densest_products_over_gf2_do_not_carry(degree):
    kernel, ones = GF(2).poly_kernel, 2**degree - 1
    assert kernel.pow_mod(ones, 2**20 - 1, 2**degree + ones - 2) == PolyKernel.pow_mod(
        kernel, ones, 2**20 - 1, 2**degree + ones - 2
    )


@pytest.mark.parametrize("field", [QQ, Fractions(), NumberField("a^2 + 1"), NumberField("a^2 + a + 1")], ids=repr)
def test_in_characteristic_0_only_roots_of_unity_give_a_finite_order(field):
    for m in (1, 2, 3, 4, 12, 15, 24):
        assert fj.order(companion(cyclotomic.cyclotomic_coefficients(m)[:-1], field)) == m
    lehmer = [1, 1, 0, -1, -1, -1, -1, -1, 0, 1]
    for a in (
        companion(lehmer, field),
        companion([1, 0, 2, 0], field),
        Matrix([["3/5", "-4/5"], ["4/5", "3/5"]], field),
    ):
        assert fj.order(a) is None and fj.eventual_period(a) is None


def test_a_number_field_has_its_own_roots_of_unity():
    assert fj.order([["(1 + I)/sqrt(2)", 0], [0, "-1"]]) == 8 and fj.order([["(3 + 4*I)/5"]]) is None
    assert fj.order([[0, "a"], [1, 0]], NumberField("a^4 + a^3 + a^2 + a + 1")) == 10


def test_over_a_function_field_a_finite_order_needs_constant_eigenvalues():
    two, rational = FunctionField("t", base=GF(2)), FunctionField("t")
    assert fj.order([[1, "t"], [0, 1]], two) == 2 and fj.order([[0, "t"], ["1/t", 1]], two) == 3
    assert fj.order([[0, "t"], ["-1/t", 0]], rational) == 4 and fj.order([[1, "t"], [0, 1]], rational) is None
    assert fj.order([["t"]], two) is None and fj.eventual_period([[0, "t"], [0, 0]], two) == (2, 1)
    assert (
        fj.order([["sqrt(-k)/sqrt(k)"]]) == 4 and fj.order([["sqrt(2*k)/sqrt(k)"]]) is fj.order([["sqrt(k)"]]) is None
    )


def test_a_jordan_form_over_the_closure_has_the_order_of_its_matrix():
    for a in (Matrix([[0, -1], [1, 1]]), Matrix([[0, 1], [1, 1]]), Matrix([[0, 1], [1, 1]], GF(7))):
        assert fj.order(fj.jordan_form(a).J) == fj.order(a)


def test_a_field_that_does_not_say_what_it_is_gets_small_orders_and_no_guess():
    assert fj.order([[Pair(1, 1)]], BareNine()) == 8
    with pytest.raises(fj.CapabilityError, match="random_element"):
        fj.order(companion([1, 0, 2, 0, 0, 0, 0], BareNine()))


@pytest.mark.parametrize("field", [QQ, GF(2)], ids=str)
def test_the_order_of_a_singular_matrix_points_to_eventual_period(field):
    with pytest.raises(fj.NotInvertibleError, match="eventual_period"):
        fj.order([[1, 1], [1, 1]], field)


def test_cycles_and_primitivity_need_a_finite_field():
    for call in (lambda: fj.cycle_structure([[1]]), lambda: fj.is_primitive(Poly([1, 1], QQ))):
        with pytest.raises(fj.InputError, match="QQ is infinite"):
            call()
