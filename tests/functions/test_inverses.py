"""The resolvent and the Drazin inverse, over every kind of field."""

from random import Random

import pytest
import sympy

import fieldjordan as fj
from fieldjordan import Matrix, Poly, drazin_inverse, resolvent
from tests.support import field_named, irreducible, planted

FIELDS = ["QQ", "GF(2)", "GF(4)", "QQ(a, a^2 - 2)", "GF(2)(t)", "own"]


def with_nilpotent_part(name):
    field = field_named(name)
    x = Poly([0, 1], field)
    return planted([(x, 3), (x, 1), (irreducible(field, 2, Random(1)), 1)], field)


@pytest.mark.parametrize("name", FIELDS)
def test_the_drazin_inverse_has_its_three_equations(name):
    a = with_nilpotent_part(name)
    x = drazin_inverse(a)
    assert a @ x == x @ a and x @ a @ x == x and a**4 @ x == a**3 and x.rank() == 2


def test_the_drazin_inverse_of_an_invertible_or_nilpotent_matrix():
    assert drazin_inverse([[2, 1], [1, 1]]) == Matrix([[1, -1], [-1, 2]])
    assert drazin_inverse([[0, 1], [0, 0]]) == Matrix([[0, 0], [0, 0]])


@pytest.mark.parametrize("name", FIELDS)
def test_the_resolvent_inverts_the_characteristic_matrix(name):
    a = with_nilpotent_part(name)
    found, s = resolvent(a), resolvent(Matrix.zeros(a.field, 6, 6)).inverse()
    lifted = Matrix([[found.field.element(e) for e in row] for row in a], found.field)
    assert (s - lifted) @ found == Matrix.identity(found.field, 6) and "s" in str(found[0, 0])


def test_the_resolvents_variable_is_the_users():
    z = sympy.Symbol("z", positive=True)
    assert resolvent([["s"]], s=z).to_sympy()[0, 0] == -1 / (sympy.Symbol("s") - z)
    for s, words in (("s", "already occurs"), (2, "subs"), ("pi", "other than")):
        with pytest.raises(fj.FieldJordanError, match=words):
            resolvent([["s"]], s=s)
