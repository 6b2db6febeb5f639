from random import Random

import pytest
from gmpy2 import next_prime

import fieldjordan as fj
from fieldjordan_domains import varieties
from fieldjordan_domains.varieties import points


def space_and_reader(field_text):
    field = fj.parse_field(field_text)
    space = varieties.Space(field, field._places, varieties.Work(10**8))
    return space, lambda text: space.ring.take(field.from_sympy(text)._value[0])


@pytest.mark.parametrize(
    ("field", "equations", "expected"),
    [
        ("QQ(x, y, z)", ["x*z", "y*z"], ["z", "x, y"]),
        ("QQ(x, y)", ["x^2 + 1", "x^2 + 2"], []),
        # No equation factors, but the zeros are x = y and x = -y.
        ("QQ(x, y)", ["x^2 - 2", "y^2 - 2"], ["x + y, y^2 - 2", "x - y, y^2 - 2"]),
        ("QQ(t, x, y)", ["x^2 - t^3 - 1", "y^2 - 4*t^3 - 4"], None),
        # A double point whose equations are irreducible.
        ("QQ(x, y)", ["x^2 - 2", "y^2 - 2*x*y + 2"], ["x - y, y^2 - 2"]),
        # The twisted cubic with a line.
        ("QQ(w, x, y, z)", ["x^2 - w*y", "x*y - w*z"], ["w, x", "w*y - x^2, w*z - x*y, x*z - y^2"]),
        ("QQ(sqrt(2))(x, y)", ["x^2 - 2*y^2"], ["x + sqrt(2)*y", "x - sqrt(2)*y"]),
    ],
)
def test_components_are_the_minimal_primes(field, equations, expected):
    space, read = space_and_reader(field)
    primes = varieties.components(varieties.whole_space(space), map(read, equations))
    assert all(read(text) in prime for prime in primes for text in equations)
    if expected is None:
        assert sorted((read("y - 2*x") in p, read("y + 2*x") in p) for p in primes) == [(False, True), (True, False)]
    else:
        assert sorted(", ".join(map(str, varieties.equations_of(p))) for p in primes) == sorted(expected)


@pytest.mark.parametrize("seed", range(20))
def test_subresultants_give_the_degree_of_the_gcd_and_the_quotient_at_each_point(seed):
    (space, read), rng = space_and_reader("QQ(k)"), Random(seed)
    x, place = space.ring.variables[space.fiber], space.places[0]
    f = space.product(x ** rng.choice([1, 1, 2, 3]) - read(rng.choice(["k", "1", "k^2", "0", "-k"])) for _ in range(3))
    sequence = varieties.Subresultants(space, f, f.derivative(space.fiber))
    for value in (-1, 0, 1, 2):
        special = f.subs({place: value})
        common = special.gcd(special.derivative(space.fiber))
        degree = min(j for j, c in sequence.principal.items() if c.subs({place: value}))
        assert degree == common.degrees()[space.fiber]
        if degree:
            quotient = space.ring.join(sequence.quotient(degree), space.fiber).subs({place: value})
            assert quotient / quotient.leading_coefficient() * common == special


@pytest.mark.parametrize("field", ["QQ(k)", "QQ(I)(k)", "QQ(a, a^3 - 2)(k)"])
def test_long_polynomials_in_one_variable_divide_exactly(field):
    space, read = space_and_reader(field)
    number = {"QQ(k)": "1/3", "QQ(I)(k)": "I"}.get(field, "a")
    f, g = read(f"(2*k - {number})^7/5"), read(f"(6*k + {number})^45 + 2")
    assert space.divide(space.mul(f, g), g) == f


def test_no_point_is_taken_modulo_a_prime_that_divides_a_leading_coefficient():
    (space, read), p = space_and_reader("QQ(x)"), int(next_prime(points._FIRST_PRIME))
    (prime,) = varieties.components(varieties.whole_space(space), [read(f"{p}*x^2 + x - 1")])
    assert next(varieties.images_on(prime, [[read("x")]])).field.order != p
