import pickle

import pytest
import sympy
from sympy import CRootOf, I, Rational, cos, exp, pi, sin, sqrt, tan

import fieldjordan as fj

x = sympy.Symbol("x")


@pytest.mark.parametrize(
    ("entries", "degree"),
    [
        ([sqrt(2), sqrt(3), sqrt(6), sqrt(8)], 4),
        ([sqrt(6), sqrt(10), sqrt(15)], 4),
        ([sqrt(3 + 2 * sqrt(2))], 2),
        ([sqrt(5 - 2 * sqrt(6)), sqrt(2)], 4),
        ([sqrt(1 - sqrt(2)), I], 8),
        ([sympy.cbrt(-8), sqrt(-3)], 4),
        ([sympy.cbrt(2 - sqrt(5)), I], 8),
        ([sympy.cbrt(2 + 11 * I)], 2),
        ([sqrt(2), sympy.cbrt(2), 2 ** Rational(-5, 6)], 6),
        ([exp(2 * pi * I / 5), sqrt(5), (-1) ** Rational(3, 5)], 4),
        ([cos(pi / 7), cos(3 * pi / 7), sympy.sec(2 * pi / 7)], 3),
        ([sin(pi / 7), tan(2 * pi / 7), sympy.cot(pi / 7)], 6),
        ([cos(k * pi / 32) for k in range(1, 16)] + [sin(3 * pi / 32)], 16),
        ([exp(2 * pi * I * k / 17) for k in range(17)], 16),
        ([sympy.GoldenRatio, sympy.AlgebraicNumber(sqrt(5))], 2),
        ([CRootOf(x**3 - x - 1, k) for k in range(3)], 6),
        ([sympy.re(CRootOf(x**3 - x - 1, 1)), sympy.im(CRootOf(x**3 - x - 1, 1))], 12),
    ],
    ids=str,
)
def test_radicals_give_a_field_of_the_right_degree_and_keep_their_values(entries, degree):
    a = fj.Matrix([entries])
    assert a.field.degree == degree
    assert fj.parse_field(str(a.field)) == a.field
    assert fj.Matrix([list(map(str, a[0]))], a.field) == a
    for given, element, returned in zip(entries, a[0], a.to_sympy(), strict=True):
        assert complex(element) == pytest.approx(complex(given.evalf(8)))
        assert complex(returned.evalf(8)) == pytest.approx(complex(given.evalf(8)))


def test_text_and_sympy_give_the_same_matrix():
    texts = ["(-8)^(1/3)", "cbrt(2)", "root(4, 3)", "exp(I*pi/3)", "1/(1 + I)"]
    numbers = [sympy.cbrt(-8), sympy.cbrt(2), sympy.cbrt(4), exp(I * pi / 3), 1 / (1 + I)]
    assert fj.Matrix([texts]) == fj.Matrix([numbers])


def test_an_answer_is_in_the_users_radicals():
    form = fj.jordan_form([["sqrt(6)", 1, 0], [0, "sqrt(2)*sqrt(3)", 0], [0, 0, "cos(pi/7)"]])
    assert set(form.J.to_sympy().diagonal()) == {sqrt(6), cos(pi / 7)}
    assert sorted(e for _, e in form.blocks) == [1, 2]


def test_a_denested_radical_makes_one_block_and_its_other_sign_makes_two():
    def exponents(corner):
        return [e for _, e in fj.elementary_divisors([["sqrt(3 - 2*sqrt(2))", 1], [0, corner]])]

    assert (exponents("sqrt(2) - 1"), exponents("1 - sqrt(2)")) == ([2], [1, 1])


def test_a_root_of_a_hidden_negative_number_is_the_principal_one():
    (root,) = fj.Matrix([["sqrt(exp(4*pi*I/5) + exp(-4*pi*I/5))"]])[0]
    assert complex(root) == pytest.approx(1j * ((1 + 5**0.5) / 2) ** 0.5)


def test_a_radical_with_a_rational_value_is_rational():
    assert fj.Matrix([["sqrt(4)", "cos(pi/3)"]]) == fj.Matrix([[2, "1/2"]])
    assert fj.Matrix([["sqrt(9/4)"]]).field is fj.QQ
    assert fj.Matrix([["sqrt(sqrt(3 + 2*sqrt(2)) - sqrt(2))"]], fj.QQ) == fj.Matrix([[1]])


def test_a_given_field_reads_the_radicals_that_it_holds_and_refuses_others():
    field = fj.NumberField("a^4 + 1")
    assert fj.Matrix([["I", "sqrt(2)"]], field) == fj.Matrix([["a^2", "a - a^3"]], field)
    for other in (field, fj.QQ):
        with pytest.raises(fj.InputError, match=r"row 1, column 2: sqrt\(3\) is not an element"):
            fj.Matrix([[1, "sqrt(3)"]], other)


@pytest.mark.parametrize(
    ("numbers", "degree"),
    [
        ([sqrt(-3)], 2),
        ([(1 + sqrt(-3)) / 2, sqrt(-12)], 2),
        ([sqrt(-2), sqrt(-3)], 4),
        ([sympy.cbrt(12)], 3),
        ([sqrt(2) + sqrt(3)], 4),
        ([exp(2 * pi * I / 7) + exp(-2 * pi * I / 7)], 3),
        ([sqrt(1 + sqrt(-2))], 4),
    ],
    ids=str,
)
def test_a_named_field_is_the_smallest_that_holds_its_numbers(numbers, degree):
    field = fj.NumberField(*numbers)
    assert field.degree == degree
    assert fj.parse_field(str(field)) == field == pickle.loads(pickle.dumps(field))
    for larger, factor in ((field, 1), (fj.FunctionField("x", "sqrt(1/x)", base=field), sqrt(1 / x) / (x + 1))):
        a = fj.Matrix([[(number**2 + number) * factor for number in numbers]], larger)
        assert fj.Matrix([list(map(str, a[0]))], fj.parse_field(str(larger))) == a == fj.Matrix(a.to_sympy(), larger)
        assert complex(a[0, 0].to_sympy().subs(x, 2)) == pytest.approx(
            complex(((numbers[0] ** 2 + numbers[0]) * factor).subs(x, 2))
        )


def test_an_entry_may_lie_in_a_field_that_its_radicals_do_not():
    field = fj.NumberField("a^2 + a + 1")
    assert fj.Matrix([["sqrt(-3)", "a*I*sqrt(3)"]], field) == fj.Matrix([["2*a + 1", "-a - 2"]], field)
    assert fj.Matrix([["sqrt(2)*sqrt(8)", "I^2"]], fj.QQ) == fj.Matrix([[4, -1]])
    with pytest.raises(fj.InputError, match="not an element"):
        fj.Matrix([["I*sqrt(2)"]], field)


def test_matrices_over_two_fields_of_radicals_mix():
    assert fj.Matrix([["sqrt(2)"]]) @ fj.Matrix([["sqrt(3)"]]) == fj.Matrix([["sqrt(6)"]])


def test_a_hidden_division_by_zero_is_refused():
    with pytest.raises(fj.NotInvertibleError):
        fj.Matrix([["1/(sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2))"]])


@pytest.mark.parametrize("entries", [["2^(1/1000)"], ["cos(pi/1001)"], ["2^(1/13)", "3^(1/23)"]])
def test_too_high_a_degree_is_refused(entries):
    with pytest.raises(fj.LimitError, match="256"):
        fj.Matrix([entries])
