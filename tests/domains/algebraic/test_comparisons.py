"""The order of real algebraic numbers, their absolute values and their conjugates."""

from fractions import Fraction
from itertools import product
from math import inf, nan

import pytest

import fieldjordan as fj
from fieldjordan import QQ, Matrix, NumberField


def eigenvalues(rows):
    return [value for value, _ in fj.jordan_form(rows).eigenvalues]


def test_real_numbers_of_any_fields_compare_as_their_values_do():
    numbers = [*eigenvalues([[0, 0, 1], [1, 0, 3], [0, 1, 0]]), *eigenvalues([["sqrt(2)", 1], [1, 0]])]
    numbers += [NumberField("a^3 - 2").generator, *eigenvalues([[0, 2], [1, 0]]), Matrix([["sqrt(2)"]])[0, 0]]
    for a, b in product(numbers, [*numbers, 1, QQ("-3/2"), Fraction(7, 5), 1.25]):
        x, y = round(float(a), 9), round(float(b), 9)
        assert (a < b, a <= b, a > b, a >= b, b < a) == (x < y, x <= y, x > y, x >= y, y < x)
    assert -inf < numbers[0] < inf and not (numbers[0] < nan or numbers[0] >= nan)


def test_numbers_that_no_double_parts_are_told_apart():
    root = eigenvalues([[0, 2], [1, 0]])[1]
    assert root < root + Fraction(1, 10**300) and root < 2**0.5 and root * root >= 2 and not root * root > 2
    assert eigenvalues([[0, 10**200 + 1], [1, 0]])[1] > 10**100


@pytest.mark.parametrize("rows", [[[0, -1], [1, 1]], [[0, 0, 2], [1, 0, 1], [0, 1, 0]], [["I", 1], [3, 1]]])
def test_the_conjugate_and_the_absolute_value_are_exact(rows):
    for value in eigenvalues(rows):
        assert complex(value.conjugate()) == pytest.approx(complex(value).conjugate())
        assert value.conjugate().conjugate() == value and abs(value) == abs(-value.conjugate()) >= 0
        assert float(abs(value)) == pytest.approx(abs(complex(value)))


def test_a_number_field_keeps_what_it_holds():
    z, w = 3 + 4 * NumberField("I").generator, NumberField("a^3 - 2", root="-0.6 + 1.1*I").generator
    assert abs(z) == 5 and abs(z).field == z.conjugate().field == z.field
    assert w.conjugate() != w and w.conjugate() ** 3 == abs(w) ** 3 == 2


def test_only_real_numbers_compare():
    unit, formal = eigenvalues([[0, -1], [1, 0]])[0], eigenvalues([[0, "k"], [1, 0]])[0]
    for a, b in ((unit, 0), (unit, unit), (unit * unit, unit), (formal, 1), (unit * unit, fj.GF(5).one)):
        with pytest.raises(fj.InputTypeError):
            print(a <= b)
    with pytest.raises(fj.InputTypeError, match="no numerical value"):
        abs(formal)
