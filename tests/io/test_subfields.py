"""Restriction of scalars, the Frobenius map, traces and norms."""

from functools import reduce
from operator import add, mul
from random import Random

import pytest

import fieldjordan as fj
from fieldjordan import GF, QQ, Matrix, NumberField
from fieldjordan.io import subfields
from tests.modules.samples import drawn
from tests.support import Four

AES = GF(256, irreducible_poly=0x11B)
TOWERS = [
    (AES, GF(2)),
    (AES, GF(16, irreducible_poly="x^4 + x^3 + 1")),
    (GF(81), GF(9)),
    (GF(9), GF(9, irreducible_poly="x^2 + 1")),
    (GF(2**127 - 1, 2), GF(2**127 - 1)),
    (NumberField("a^3 - a - 1"), QQ),
    (NumberField("a^4 - 2"), NumberField("sqrt(2)")),
]


@pytest.mark.parametrize(("field", "subfield"), TOWERS)
def test_the_restriction_is_the_same_map_on_coordinates(field, subfield, monkeypatch):
    monkeypatch.setattr(subfields, "_BATCH_ENTRIES", 1)
    rng, d = Random(0), field.degree // getattr(subfield, "degree", 1)
    a, coordinates = drawn(field, 2, 3, rng), drawn(subfield, 3 * d, 1, rng)
    basis = Matrix([[field.generator**i for i in range(d)]], field)

    def vector(column):
        return Matrix.identity(field, column.shape[0] // d).kron(basis) @ column.over(field)

    low = a.restrict_scalars(subfield)
    assert low.field == subfield and vector(low @ coordinates) == a @ vector(coordinates)
    square = a[:, :2].restrict_scalars(subfield)
    assert (square.det(), square.trace()) == (a[:, :2].det().norm(subfield), a[:, :2].trace().trace(subfield))


def test_the_numbers_of_a_large_matrix_give_the_same_blocks():
    a = fj.random_matrix(AES, 30, seed=1)
    assert a.restrict_scalars()[16:32, 40:48] == Matrix(a[2:4, 5:6].tolist(), AES).restrict_scalars()
    assert a.frobenius(-2) == a.map(lambda e: e**64)


def test_the_default_trace_and_norm_are_the_sum_and_product_of_the_conjugates():
    for e in GF(27).elements():
        conjugates = [e, e**3, e**9]
        assert (e.trace(), e.norm()) == (reduce(add, conjugates), reduce(mul, conjugates))
        assert e.trace().field == e.norm().field == GF(3)
    e = 1 + NumberField("a^3 - 2").generator
    assert (e.trace(), e.norm()) == (3, 3)


def test_a_trace_is_written_in_the_subfields_own_generator():
    e = GF(16).generator
    assert [str(e.norm(GF(4, irreducible_poly=f"{name}^2 + {name} + 1"))) for name in "ab"] == ["a", "b"]


def test_galois_has_the_same_traces_and_norms():
    import galois

    theirs = galois.GF(8, irreducible_poly="x^3 + x^2 + 1", compile="python-calculate")
    ours = list(GF(theirs).elements())
    assert [int(e.trace()) for e in ours] == theirs.elements.field_trace().tolist()
    assert [int(e.norm()) for e in ours] == theirs.elements.field_norm().tolist()


def test_a_users_field_is_read_by_its_digits():
    rows = [[0, 1], [2, 3]]
    assert Matrix(rows, Four()).restrict_scalars() == Matrix(rows, GF(4)).restrict_scalars()
    assert Matrix(rows, Four()).frobenius(-1).tolist() == [[0, 1], [3, 2]]


def test_a_users_field_whose_ints_are_no_digits_is_refused():
    class Swapped:
        """GF(8), with the names of a + 1 and a^2 + a exchanged."""

        characteristic, order = 2, 8
        names = (0, 1, 2, 6, 4, 5, 3, 7)

        def element(self, value):
            return value

        def add(self, a, b):
            return self.names[self.names[a] ^ self.names[b]]

        def neg(self, a):
            return a

        def mul(self, a, b):
            return self.names[int(GF(8)(self.names[a]) * GF(8)(self.names[b]))]

        def inv(self, a):
            return self.names[int(1 / GF(8)(self.names[a]))]

        def random_element(self, rng):
            return rng.randrange(8)

    with pytest.raises(fj.CapabilityError, match="no known basis"):
        Matrix([[3]], Swapped()).restrict_scalars()


def test_a_prime_field_and_an_empty_matrix_need_no_work():
    for a in (Matrix([[2]]), Matrix([[2]], GF(5))):
        assert a.restrict_scalars() == a
    assert Matrix.zeros(GF(4), 0, 3).restrict_scalars().shape == (0, 6)


def test_the_frobenius_map_raises_parameters_too():
    field = fj.parse_field("GF(2)(t)")
    assert Matrix([["t + 1"]], field).frobenius(2) == Matrix([["t^4 + 1"]], field)


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: Matrix([[1]], GF(8)).restrict_scalars(GF(4)), "2 does not divide 3"),
        (lambda: GF(8).generator.trace(GF(3)), "characteristics are 3 and 2"),
        (lambda: GF(4).generator.norm(GF(16)), "not a subfield"),
        (lambda: NumberField("a^3 - 2").generator.norm(NumberField("sqrt(2)")), "not a subfield"),
        (lambda: Matrix([["k"]]).restrict_scalars(), "finite field or a NumberField"),
        (lambda: Matrix([[1]]).frobenius(), "characteristic 0"),
        (lambda: Matrix([[1]], GF(4)).frobenius(0.5), "whole number"),
        (lambda: Matrix([["t"]], "GF(2)(t)").frobenius(-1), "at least 0"),
        (lambda: Matrix([["t"]], "GF(2)(t)").frobenius(10**9), "bits at most"),
    ],
)
def test_what_has_no_answer_is_refused_with_its_cause(call, said):
    with pytest.raises(fj.FieldJordanError, match=said):
        call()
