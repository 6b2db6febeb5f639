"""`A.over(K)` is a homomorphism between every pair of fields, or an error."""

from fractions import Fraction
from itertools import product
from random import Random

import pytest

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, Poly
from tests.support import FIELD_NAMES, Four, draw, field_named

AES = "GF(2^8, a^8 + a^4 + a^3 + a + 1)"
BINARY = ["GF(2)", "GF(4)", "GF(16)", "GF(16, a^4 + a^3 + a^2 + a + 1)", "GF(256)", AES, "GF(2^16)"]
NAMES = [*dict.fromkeys([*FIELD_NAMES, *BINARY, "GF(8)", "GF(81)", "QQ(k)", "GF(2)(t)", "closure(QQ)", "QQ(sqrt(2))"])]


def sample(field, rng):
    return Matrix([[draw(field, rng) for _ in range(2)] for _ in range(2)], field)


@pytest.mark.parametrize("name", NAMES)
def test_every_map_that_exists_is_a_homomorphism(name):
    source, rng = field_named(name), Random(name)
    a, b = sample(source, rng), sample(source, rng)
    mapped = 0
    for target in map(field_named, NAMES):
        try:
            x, y = a.over(target), b.over(target)
        except fj.FieldJordanError:
            continue
        mapped += 1
        assert (a @ b + a).over(target) == x @ y + x and (a**0).over(target) == x**0
        assert fj.charpoly(a).over(target) == fj.charpoly(x)
    assert mapped == len(NAMES) if name == "QQ" else mapped >= 1


def test_finite_embeddings_compose_and_invert():
    fields = list(map(field_named, BINARY))
    for small, middle, large in product(fields, repeat=3):
        if middle.degree % small.degree == large.degree % middle.degree == 0:
            a = Matrix([[small.generator]])
            assert a.over(middle).over(large) == a.over(large)
            assert a.over(large).over(middle).over(small) == a


@pytest.mark.parametrize(("small", "large"), [(4, 16), (4, 64), (8, 64), (9, 729), (25, 625)])
def test_conway_fields_embed_by_the_norm(small, large):
    image = Matrix([[GF(small).generator]]).over(GF(large))[0, 0]
    assert image == GF(large).generator ** ((large - 1) // (small - 1))


def test_only_raw_ints_are_digits():
    a, identity = Matrix([[1, 2], [0, 1]]), Matrix.identity(GF(4), 2)
    assert Matrix(a, GF(4)) == Matrix(a.tolist(), GF(4)) == Matrix([[1, Fraction(2)], [0, 1]], GF(4)) == identity
    assert Matrix([[1, 2], [0, 1]], GF(4)) != identity
    assert [e for _, e in fj.elementary_divisors(a, Four())] == [1, 1]
    assert Poly(Poly("x + 2"), GF(4)) == Poly("x", GF(4))


def test_a_field_factors_the_image_of_another_field_s_polynomial():
    f = Poly("x^2 + x + a", GF(4))
    (first, _), (second, _) = GF(16).factor(f)
    assert first * second == f.over(GF(16))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: QQ.factor(Poly("x^2 + 1", GF(7))), "characteristics are 7 and 0"),
        (lambda: Matrix([[1, "1/7"]]).over(GF(7)), "row 1, column 2: 1/7 has no value"),
        (lambda: Matrix([["a"]], GF(4)).over(GF(8)), "neither of the degrees"),
        (lambda: Matrix([[1], ["a"]], GF(9)).over(GF(3)), "row 2, column 1: a does not lie in the subfield"),
        (lambda: Matrix([[2]], GF(4)).over(Four()), "field of your own"),
        (lambda: Matrix(Matrix([[2]], GF(4)), GF(16)), r"use \.over"),
    ],
)
def test_a_missing_map_says_why(call, words):
    with pytest.raises(fj.FieldJordanError, match=words):
        call()


@pytest.mark.parametrize("name", ["number", "base", "base_field", "names", "modulus", "degree", "extends", "galois"])
def test_an_unrelated_member_of_a_user_s_field_changes_nothing(name):
    field = type("Own", (Four,), {name: lambda self, a: a})()
    form = fj.jordan_form([[0, 2], [1, 1]], field)
    assert form.verify() and form.to_latex() and str(form)
    assert sum(fj.survey(fj.all_matrices(field, 2)).values()) == 256 and len(set(fj.all_matrices(field, 2))) == 256


def test_a_capability_that_an_error_asked_for_can_be_added_afterwards():
    field = type("Own", (Four,), {"order": None})()
    with pytest.raises(fj.CapabilityError):
        fj.elementary_divisors([[1]], field)
    field.order = 4
    assert len(fj.elementary_divisors([[1]], field)) == 1
