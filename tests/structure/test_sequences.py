"""Shortest recurrences, distances between states, and polynomials as ints."""

from fractions import Fraction
from itertools import product
from random import Random

import numpy as np
import pytest
from hypothesis import given, strategies as st

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, Poly, berlekamp_massey, discrete_log
from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.recurrences import recurrence
from fieldjordan_domains.rationals import recurrences
from fieldjordan_domains.shared.remainders import primes_from
from tests.support import BareField, Four, OwnFiniteField, draw, field_named


def complexity(terms, field):
    """Return the least d for which the linear equations of a recurrence have a solution."""
    windows = ([terms[j : j + d + 1] for j in range(len(terms) - d)] for d in range(len(terms)))
    systems = (Matrix(rows, field) for rows in windows)
    return next((d for d, a in enumerate(systems) if a[:, :d].rank() == a.rank()), len(terms))


@pytest.mark.parametrize(("field", "values", "length"), [(GF(2), (0, 1), 7), (GF(3), (0, 1, 2), 4), (QQ, (0, 2), 6)])
def test_the_degree_is_the_least_for_every_short_sequence(field, values, length):
    for terms in (list(terms) for count in range(length + 1) for terms in product(values, repeat=count)):
        f = berlekamp_massey(terms, field)
        assert f == f.monic() and f.degree == complexity(terms, field)


@pytest.mark.parametrize("name", ["QQ", "GF(13)", "GF(2^255 - 19)", "GF(9)", "QQ(a, a^2 - 2)", "QQ(k)", "bare"])
def test_the_impulse_response_of_a_register_gives_its_polynomial(name):
    field, rng = BareField(5) if name == "bare" else field_named(name), Random(0)
    f = Poly([0, *(draw(field, rng) for _ in range(5)), 1], field)
    step, state, terms = Matrix.companion(f), [1] + [0] * 5, []
    for _ in range(12):
        terms.append(state[-1])
        state = step @ state
    assert berlekamp_massey(iter(terms), field) == f


@given(st.sampled_from([2, 3, 4]), st.integers(1, 4), st.lists(st.sampled_from([0, 0, 0, 1]), max_size=60))
def test_steps_by_halves_are_euclids(order, plain_degree, terms):
    series = Poly(terms, GF(order))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(series.field.poly_kernel, "_half_gcd_degree", None)
        wanted = recurrence(series, len(terms))
        patch.setattr(series.field.poly_kernel, "_half_gcd_degree", plain_degree)
        assert recurrence(series, len(terms)) == wanted


def test_the_primes_that_are_tried_may_divide_the_terms():
    p = next(primes_from(recurrences._PRIMES))
    for ratio in (p, Fraction(1, p), p + 1):
        assert berlekamp_massey([ratio**k + 1 for k in range(6)]) == Poly([-1, 1]) * Poly([-ratio, 1])


def test_galois_finds_the_same_recurrence():
    import galois

    field, rng = galois.GF(5, compile="python-calculate"), Random(1)
    terms = field([rng.randrange(5) for _ in range(4)] * 5)
    assert berlekamp_massey(terms) == Poly(galois.berlekamp_massey(terms))


def test_a_wrong_recurrence_is_caught(monkeypatch):
    monkeypatch.setattr(MatrixKernel, "recurrence", lambda self, terms: Poly([1, 1], self.field))
    with pytest.raises(fj.VerificationError):
        berlekamp_massey([1, 1, 0], GF(2))


def test_terms_may_be_an_array_a_row_or_a_column():
    terms = [1, 1, 2, 3, 5]
    for given_terms in (np.array(terms), Matrix([terms]), Matrix([terms]).T):
        assert str(berlekamp_massey(given_terms)) == "x^2 - x - 1"


@pytest.mark.parametrize(
    ("terms", "said"), [("0110", "list"), (b"ab", "bits"), ({0, 1}, "sequence"), ([[1, 0], [0, 1]], "2 x 2")]
)
def test_what_is_no_sequence_of_terms_is_refused(terms, said):
    with pytest.raises(fj.FieldJordanError, match=said):
        berlekamp_massey(terms, GF(2))


@pytest.mark.parametrize(("field", "n"), [(GF(2), 4), (GF(3), 2), (Four(), 2)])
def test_the_distance_between_states_is_that_of_a_walk(field, n):
    rng, states = Random(0), list(product(range(field.order), repeat=n))
    for _ in range(8):
        a, start = Matrix([rng.choice(states) for _ in range(n)], field), rng.choice(states)
        steps, state = {}, start
        while state not in steps:
            steps[state], state = len(steps), a @ state
        assert [discrete_log(a, w, start=start) for w in states] == [steps.get(w) for w in states]


def test_a_start_must_fit_and_a_vector_needs_one():
    a = Matrix([[0, 1], [1, 1]], GF(7))
    with pytest.raises(fj.InputError, match="the start must have 2 entries"):
        discrete_log(a, [0, 1], start=[1, 0, 0])
    with pytest.raises(fj.InputError, match="the state B must have 2 entries"):
        discrete_log(a, [1], start=[1, 0])
    with pytest.raises(fj.InputTypeError, match="start=v"):
        discrete_log(a, [0, 1])


@given(st.sampled_from([GF(2), GF(7), GF(9), GF(2**61 - 1), Four(), OwnFiniteField(3)]), st.integers(0, 2**300))
def test_the_coefficients_are_an_ints_digits(field, n):
    f, q = Poly.from_int(n, field), field.order
    assert list(f.coefficients) == [field.element(n // q**k % q) for k in range(f.degree + 1)]
    assert int(f) == n < q ** (f.degree + 1)


def test_galois_reads_an_int_as_the_same_polynomial():
    import galois

    theirs = galois.Poly([1, 2, 4, 2, 2, 3, 1, 1], galois.GF(5, compile="python-calculate"))
    assert int(theirs) == 123456 and Poly.from_int(123456, GF(5)) == Poly(theirs)


def test_only_a_finite_field_and_a_natural_number_have_digits():
    for call, said in (
        (lambda: int(Poly("x + 1")), "finite"),
        (lambda: Poly.from_int(-1, GF(2)), "negative"),
        (lambda: Poly.from_int("0x11b", GF(2)), "int\\(text, 16\\)"),
        (lambda: int(Poly([300], OwnFiniteField(307))), "__int__"),
    ):
        with pytest.raises(fj.FieldJordanError, match=said):
            call()
