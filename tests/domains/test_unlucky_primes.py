"""Each step that works modulo a prime is given a prime at which it goes wrong. Large rationals have their own file."""

from itertools import islice

import gmpy2
import pytest

import fieldjordan as fj
from fieldjordan import QQ, Matrix, Poly
from fieldjordan_domains.rationals import field as rationals
from fieldjordan_domains.rationals.kernel import RANK_PRIME
from fieldjordan_domains.varieties import points
from tests.support import planted


def test_a_rank_over_the_rationals_survives_its_prime():
    assert Matrix([[1, 1], [1, 1 + RANK_PRIME]]).rank() == 2


def test_a_primary_component_is_whole_where_a_quick_rank_is_too_low():
    x = Poly("x")
    others = [(x - 1 - k * RANK_PRIME, 1) for k in range(1, 13)]
    blocks = ((x - 1, 3), (x - 1, 2), *others)
    a = planted(blocks, QQ)
    assert fj.elementary_divisors(a) == fj.rational_jordan_form(a).blocks == blocks


def test_the_spot_check_over_the_rationals_passes_over_a_prime_in_a_denominator():
    a, one = Matrix([[f"1/{rationals._CHECK_PRIME}", 1], [0, 2]]), Matrix.identity(QQ, 2)
    assert QQ._spot_check(a, one, a) and not QQ._spot_check(a, one, a.T)


def number_field_in_which_the_first_prime_splits():
    fields = (fj.NumberField(f"a^2 - {d}") for d in (2, 3, 5, 6, 7))
    return next(field for field in fields if len(next(field._primes.large()).factors) == 2)


@pytest.mark.parametrize(
    ("first", "second", "common"),
    [
        ("x + a", "x + a + {p}", "x + 1"),  # The gcd is larger there, and has a short lift.
        ("x + a", "x + 2", "{p}*x + 1"),  # It is constant there.
        ("x + a", "x + {root}", "x + 1"),  # It is larger in one of the two residue fields.
    ],
)
def test_a_gcd_over_a_number_field_survives_its_first_prime(first, second, common):
    field = number_field_in_which_the_first_prime_splits()
    prime = next(field._primes.large())
    values = {"p": prime.p, "root": int(-prime.factors[0][0])}
    f, g, h = (Poly(text.format(**values), field) for text in (first, second, common))
    assert (f * h).gcd(g * h) == h.monic()


def test_a_prime_that_ramifies_is_passed_over():
    p = next(fj.NumberField("a^2 - 2")._primes.large()).p
    field = fj.NumberField(f"a^2 - {p}")
    f, g, h = (Poly(text, field) for text in ("x + a", "x - a", "x + a + 1"))
    assert (f * h).gcd(g * h) == h


def test_a_polynomial_with_a_pole_at_the_first_prime_still_factors():
    field = fj.NumberField("a^2 - 2")
    p = next(field._primes.roots())[0]
    assert len((Poly(f"x + a/{p}", field) * Poly("x + a", field)).factor()) == 2


def vanishing(field, name):
    """Return an element other than 0 whose image at each of the field's first points is 0."""
    value = field.element(1)
    for point in islice(field._points, 3):
        value *= field.generators[name] - int(point.images([field.generators[name]._value])[0])
    return value


def test_a_rank_in_parameters_survives_a_zero_and_a_pole_at_its_points():
    field = fj.FunctionField("k")
    zero = vanishing(field, "k")
    for corner in (zero, 1 / zero):
        assert Matrix([[corner, 0], [0, 1]], field).rank() == 2
    assert Matrix([[1 / zero, 1], [1, zero]], field).rank() == 1


def test_a_gcd_in_parameters_survives_a_leading_coefficient_that_vanishes_at_its_points():
    field = fj.parse_field("QQ(k, sqrt(k))")
    zero, root = vanishing(field, "k"), field.generators["sqrt(k)"]
    common, x = Poly([1, zero * root], field), Poly([0, 1], field)
    assert (common * (x + root)).gcd(common * (x - root + 1)) == common.monic()


@pytest.mark.parametrize(
    ("rows", "structures"),
    [
        ([["k", "{p}", 0], [0, "k", 0], [0, 0, "k + 1"]], [((2,), (1,))]),  # A block breaks there.
        ([["k", 1], [0, "k + {p}"]], [((1,), (1,))]),  # Two eigenvalues meet.
        ([[0, "{p}*k - 1"], [0, 0]], [((1, 1),), ((2,),)]),  # An equation loses its point.
        ([[0, "{p}*k - w"], [0, "w*(w - k)"]], None),
    ],
)
def test_the_cases_survive_their_first_prime(rows, structures):
    def found(p):
        return [case.structure for case in fj.jordan_cases([[str(e).format(p=p) for e in row] for row in rows])]

    assert found(gmpy2.next_prime(points._FIRST_PRIME)) == (structures or found(7))
