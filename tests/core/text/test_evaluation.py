from fractions import Fraction
from math import log2

import pytest
from hypothesis import given, strategies as st

from fieldjordan import GF, InputError, LimitError, Matrix, NotInvertibleError
from fieldjordan.core import limits
from fieldjordan.core.text.evaluation import estimate, rational_value
from fieldjordan.core.text.parser import parse_expression

#: Pairs of a text and its value, or None after a division by zero.
EXPRESSIONS = st.recursive(
    st.integers(0, 99).map(lambda k: (str(k), Fraction(k))),
    lambda inner: (
        st.tuples(inner, inner).map(lambda p: (f"({p[0][0]} - {p[1][0]})", p[0][1] - p[1][1]))
        | st.tuples(inner, inner.filter(lambda e: e[1])).map(lambda p: (f"({p[0][0]}/{p[1][0]})", p[0][1] / p[1][1]))
        | st.tuples(inner.filter(lambda e: e[1]), st.integers(-4, 4)).map(
            lambda p: (f"({p[0][0]}^{p[1]})", p[0][1] ** p[1])
        )
    ),
    max_leaves=8,
)


@given(EXPRESSIONS)
def test_a_value_is_right_and_within_its_estimate(expression):
    node, value = parse_expression(expression[0]), expression[1]
    assert rational_value(node) == value
    assert log2(max(abs(value.numerator), value.denominator)) <= estimate(node).size.bits + 1e-6


@pytest.mark.parametrize(
    ("text", "value"),
    [("-2^2", -4), ("2^3^2", 512), ("2**-1", "1/2"), ("2³", 8), ("0b101 \xd7 0x10", 80), ("1^" * 60 + "1", 1)],
)
def test_signs_and_powers_have_their_usual_meaning(text, value):
    assert rational_value(parse_expression(text)) == Fraction(value)


def test_a_sign_that_python_counts_as_a_letter_is_no_name():
    with pytest.raises(InputError, match="unexpected"):
        parse_expression("2½")


def test_the_deepest_allowed_entry_fits_pythons_stack():
    depth = limits.NESTING - 1
    assert Matrix([["(1 + 2*" * depth + "k" + ")^1" * depth]]) == Matrix([[f"{2**depth}*k + {2**depth - 1}"]])
    with pytest.raises(LimitError):
        parse_expression("(" * (depth + 2) + "1" + ")" * (depth + 2))


def test_a_huge_power_is_fine_in_a_finite_field_only():
    assert Matrix([["a^(255*10^100 + 1)", "a^-(255*10^100)", "0^255"]], GF(256)) == Matrix([[2, 1, 0]], GF(256))
    with pytest.raises(NotInvertibleError):
        Matrix([["0^-255"]], GF(256))
    for text in ("3^(10^100)", "(2^2^2^2^2^2)^0", "k^(10^6)"):
        with pytest.raises(LimitError):
            Matrix([[text]])


def test_what_is_spelt_out_does_not_count_as_growth():
    text = " + ".join(f"{10**400 + i}/{10**400 - i}*k^{i}" for i in range(1000))
    estimate(parse_expression(text)).require_within_limits()
    with pytest.raises(LimitError):
        estimate(parse_expression(f"({text})^50")).require_within_limits()
