"""Planted structures come back from every method, in every field."""

import pickle
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import pairwise, product
from math import gcd
from random import Random

import pytest
from hypothesis import given, strategies as st

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, Poly
from fieldjordan_domains.rationals.kernel import RANK_PRIME
from tests.support import (
    FIELD_NAMES,
    PAPER_FIRST,
    PAPER_SIXTH,
    BareField,
    Fractions,
    field_named,
    irreducible,
    planted,
    prove,
)

x = Poly([0, 1], QQ)


def planted_blocks(field, shape, seed=0):
    factors = []
    rng = Random(seed)
    while len(factors) < len(shape):
        q = irreducible(field, shape[len(factors)][0], rng)
        factors += [q] * (q not in factors)
    return [(q, e) for q, (_, exponents) in zip(factors, shape, strict=True) for e in exponents]


def check_every_call(a, blocks, methods=("comatrix", "hessenberg", "krylov")):
    found = fj.elementary_divisors(a)
    assert Counter(found) == Counter(blocks)
    for method, call in product(methods, (fj.rational_jordan_form, fj.pseudo_rational_form)):
        form = call(a, method=method, check=False)
        assert Counter(form.blocks) == Counter(found)
        assert form.blocks == found or not hasattr(a.field, "sort_key")
        assert form.verify()
        if a.shape[0] <= 12:
            prove(form)
    frobenius = fj.frobenius_form(a, check=False)
    assert frobenius.verify()
    invariants = fj.invariant_factors(a)
    assert frobenius.blocks == tuple((f, 1) for f in invariants)
    assert all(not g % f for f, g in pairwise(invariants))
    assert fj.minpoly(a) == invariants[-1]
    whole = fj.charpoly(a)
    for q, e in blocks:
        whole //= q**e
    assert whole == whole**0


@pytest.mark.parametrize("name", FIELD_NAMES)
@pytest.mark.parametrize(
    "shape",
    [[(1, [3, 2, 2, 1])], [(1, [2]), (2, [3, 1])], [(1, [1, 1]), (1, [4]), (3, [2])], [(2, [2, 2]), (1, [1, 1, 1])]],
    ids=["one eigenvalue", "linked pair", "three factors", "equal cycles"],
)
def test_planted_blocks_come_back(name, shape):
    field = field_named(name)
    blocks = planted_blocks(field, shape)
    check_every_call(planted(blocks, field), blocks)


@given(
    st.sampled_from(["QQ", "GF(2)", "GF(3)", "GF(4)"]),
    st.lists(st.lists(st.integers(1, 4), max_size=3), min_size=3, max_size=3).filter(any),
    st.integers(0, 1000),
)
def test_any_small_structure_comes_back(name, exponents, seed):
    field = field_named(name)
    blocks = planted_blocks(field, list(zip((1, 1, 2), exponents, strict=True)), seed)
    check_every_call(planted(blocks, field, seed), blocks, ("comatrix", "krylov"))


LARGE = {
    "many cycles": [(1, [2] * 14 + [1] * 22), (2, [1] * 3)],
    "hook": [(1, [27] + [1] * 27)],
    "stairs": [(1, list(range(1, 9))), (1, [6, 6]), (3, [2, 1])],
    "long links": [(2, [9, 8]), (3, [6])],
}


@pytest.mark.parametrize("name", ["QQ", "GF(2)", "GF(3)", "GF(65521)", "GF(2^61 - 1)", "GF(4)", "GF(9)"])
@pytest.mark.parametrize("shape", LARGE)
def test_planted_blocks_come_back_on_the_kernels_for_large_matrices(name, shape):
    field = field_named(name)
    blocks = planted_blocks(field, LARGE[shape]) * (4 if name == "GF(2)" else 1)
    check_every_call(planted(blocks, field), blocks, ("krylov",))


@pytest.mark.parametrize("p", [2, 3])
def test_the_papers_method_runs_on_the_kernels_for_large_matrices(p):
    blocks = planted_blocks(GF(p * p), [(1, [p, p * p, 2 * p]), (2, [2 * p, 2, 1])])
    check_every_call(planted(blocks, GF(p * p)), blocks, ("comatrix",))


def test_all_512_matrices_of_size_3_over_gf2_fall_in_14_classes():
    classes = Counter()
    for bits in product((0, 1), repeat=9):
        a = Matrix([bits[:3], bits[3:6], bits[6:]], GF(2))
        forms = [fj.rational_jordan_form(a, method=method, check=False) for method in ("comatrix", "krylov")]
        for form in (*forms, fj.frobenius_form(a, check=False)):
            prove(form)
        assert forms[0].blocks == forms[1].blocks == fj.elementary_divisors(a)
        classes[forms[0].blocks] += 1
    assert sorted(classes.values()) == [1, 1, 21, 21, 24, 24, 28, 28, 42, 42, 56, 56, 84, 84]


@pytest.mark.parametrize("field", [BareField(2), BareField(5), Fractions()], ids=["GF(2)", "GF(5)", "fractions"])
def test_six_members_give_the_frobenius_form_and_nothing_that_factors(field):
    t = Poly([0, 1], field)
    a = planted([(t, 2), (t, 1), (t - 1, 3), (t - 1, 1), (t - 1, 1)], field)
    expected = (t - 1, t * (t - 1), t**2 * (t - 1) ** 3)
    prove(form := fj.frobenius_form(a))
    assert tuple(f for f, _ in form.blocks) == fj.invariant_factors(a) == expected
    assert fj.charpoly(a) == fj.comatrix(a).charpoly == t**3 * (t - 1) ** 5
    for call in (fj.rational_jordan_form, fj.jordan_form, fj.elementary_divisors):
        with pytest.raises(fj.CapabilityError, match="must factor"):
            call(a)


@pytest.mark.parametrize("name", FIELD_NAMES)
@pytest.mark.parametrize("call", [fj.rational_jordan_form, fj.pseudo_rational_form, fj.jordan_form, fj.frobenius_form])
def test_sizes_zero_and_one_work(name, call):
    field = field_named(name)
    empty, single = call([], field), call([[1]], field)
    assert empty.P.shape == empty.J.shape == (0, 0) and empty.blocks == () and empty.verify()
    assert single.J == single.A and single.verify()
    assert fj.charpoly([], field) == fj.minpoly([], field) == Poly([1], field)


def test_auto_is_the_paper_up_to_sixteen_and_cubic_above():
    assert fj.rational_jordan_form(Matrix.identity(QQ, 16)).method == "faddeev"
    assert fj.rational_jordan_form(Matrix.identity(GF(17), 16)).method == "faddeev"
    assert fj.rational_jordan_form(Matrix.identity(GF(13), 13)).method == "hessenberg"
    assert fj.rational_jordan_form(Matrix.identity(QQ, 17)).method == "krylov"


def test_blocks_go_by_degree_then_eigenvalue_then_falling_exponent():
    blocks = ((x + 3, 1), (Poly(["-1/2", 1], QQ), 2), (x - 2, 3), (x - 2, 1), (x**2 + 1, 1))
    assert fj.rational_jordan_form(planted(blocks[::-1], QQ)).blocks == blocks


@pytest.mark.parametrize("method", ["comatrix", "krylov"])
def test_a_rational_cycle_is_made_of_integers_with_no_common_factor(method):
    form, start = fj.rational_jordan_form(PAPER_SIXTH, method=method), 0
    for q, e in form.blocks:
        entries = [c for row in form.P[:, start : start + q.degree * e].tolist() for c in row]
        assert all(c.denominator == 1 for c in entries) and gcd(*map(int, entries)) == 1
        start += q.degree * e


def test_long_entries_do_not_hide_an_eigenvalue():
    assert fj.minpoly([[2**70 + 1, 0], [0, 1]]) == (x - 2**70 - 1) * (x - 1)
    assert fj.elementary_divisors([[10**5000, 1], [0, 10**5000]]) == ((x - 10**5000, 2),)


@pytest.mark.parametrize(
    "entry", [lambda r: r.randrange(10**40), lambda r: Fraction(r.randint(-9, 9), r.randint(1, 30))]
)
def test_long_and_fractional_entries_take_the_row_by_row_product(entry):
    rng = Random(0)
    a = Matrix([[entry(rng) for _ in range(18)] for _ in range(18)])
    prove(fj.rational_jordan_form(a))


def test_the_basis_is_the_same_on_every_run():
    a = planted(planted_blocks(GF(3), LARGE["many cycles"]), GF(3))
    assert fj.rational_jordan_form(a).P == fj.rational_jordan_form(Matrix(a.tolist(), GF(3))).P


@pytest.mark.parametrize("name", FIELD_NAMES[:-1])  # SymPy's algebraic fields do not pickle.
def test_a_result_pickles(name):
    field = field_named(name)
    form = fj.rational_jordan_form(planted(planted_blocks(field, [(2, [2])]), field))
    copy = pickle.loads(pickle.dumps(form))
    assert copy == form and copy.verify()


def test_verify_catches_each_way_of_being_wrong():
    form, frobenius = fj.rational_jordan_form(PAPER_FIRST), fj.frobenius_form([[1, 0], [0, 2]])
    eye, diagonal = Matrix.identity(QQ, 2), Matrix([[1, 0], [0, 2]])
    wrong = {
        "differs": replace(form, P=form.P.T),
        "singular": replace(form, P=form.P * 0),
        "not the matrix of its blocks": replace(form, blocks=((x - 1, 1), (x - 2, 1), (x - 2, 1))),
        "add up": replace(form, blocks=form.blocks[1:]),
        "monic": replace(form, blocks=((2 * x - 2, 1), (x - 2, 2))),
        "reducible": replace(frobenius, kind="rational"),
        "divide": replace(frobenius, P=eye, J=diagonal, blocks=((x - 1, 1), (x - 2, 1))),
        "order": replace(form, A=-diagonal, P=eye, J=-diagonal, blocks=((x + 1, 1), (x + 2, 1))),
    }
    for cause, bad in wrong.items():
        with pytest.raises(fj.VerificationError, match=cause):
            bad.verify()


def test_a_field_that_factors_wrongly_gets_no_answer():
    class Lying(Fractions):
        def factor(self, p):
            return [(Poly([-1, 1], self), p.degree)]

    with pytest.raises(fj.VerificationError):
        fj.rational_jordan_form([[2, 0], [0, 3]], Lying())


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fj.rational_jordan_form([[1, 2, 3], [4, 5, 6]]), "square, but it is 2 x 3"),
        (lambda: fj.rational_jordan_form(PAPER_FIRST, GF(3), method="faddeev"), "3 is zero in characteristic 3"),
        (lambda: fj.rational_jordan_form(PAPER_FIRST, method="smith"), "unknown method 'smith'"),
        (lambda: fj.rational_jordan_form(Matrix.identity(GF(2), 501), method="comatrix"), "limit is n = 500"),
        (lambda: fj.comatrix(Matrix.identity(QQ, 201)), "limit is n = 200"),
        (lambda: fj.comatrix(PAPER_FIRST, method="krylov"), "computes no comatrix"),
        (lambda: fj.jordan_form(PAPER_SIXTH, extend=False), r"x\^2 - 2 is irreducible"),
    ],
)
def test_a_call_that_cannot_run_says_why(call, words):
    with pytest.raises(fj.InputError, match=words):
        call()


def test_a_result_prints_its_structure_first_and_stays_short():
    lines = str(fj.rational_jordan_form(PAPER_SIXTH)).splitlines()
    assert lines[:3] == [
        "Rational Jordan form over QQ, 6 x 6, by Faddeev's method (verified)",
        "  x - 2      blocks 1, 1",
        "  x^2 - 2    block  2",
    ]
    assert "(not verified)" in str(fj.rational_jordan_form(PAPER_SIXTH, check=False))
    diagonal = [[i // 6 * (i == j) for j in range(300)] for i in range(300)]
    text = str(fj.rational_jordan_form(diagonal, GF(65521)))
    assert len(text) < 3000 and "1 (6 times)" in text and "38 more factors" in text


def test_an_unlucky_prime_costs_only_time():
    blocks = ((x, 3), (x, 1), (x - 1, 8), (x - 1, 2), (x - RANK_PRIME, 2), (x - RANK_PRIME, 2))
    for scale in (1, RANK_PRIME):  # Modulo the prime, two eigenvalues merge or the whole matrix vanishes.
        scaled = tuple((x + int(q.coefficients[0]) * scale, e) for q, e in blocks)
        a = planted(blocks, QQ) * scale
        assert fj.elementary_divisors(a) == fj.rational_jordan_form(a).blocks == scaled
