"""An algebraic element's tree says what its text says, without the text being parsed."""

import pytest

from fieldjordan import Matrix, parse_field
from fieldjordan.core.text.parser import parse_expression
from fieldjordan.io.writers.latex import node_latex

ENTRIES = {
    "QQ(b, b^3 - 2)": ["0", "-1", "2/3", "-b", "b^2/3 - 2*b + 1/5", "-b^2/7"],
    "QQ(I, sqrt(2), 2^(1/3))": ["-I", "3*sqrt(2)/2 - I/5", "1/2 - 2^(5/6)*I", "-sqrt(2)/2"],
    "QQ(cos(pi/7))": ["cos(3*pi/7)"],
    "QQ(sqrt(2) + 2^(1/3)*I)": ["(sqrt(2) + 2^(1/3)*I)^2"],
    "closure(QQ)": ["-3/4", "I", "-sqrt(5)/2 + 1/2", "1/(root(x^3 - x - 1, 2) + 3)", "1/(root(x^20 - x - 1, 1) + 2)"],
    "closure(QQ(sqrt(2)))": ["(1 + sqrt(2))*sqrt(3) - sqrt(2)/2", "sqrt(2)*root(x^3 - sqrt(2)*x - 1, 1)^2/3"],
    "closure(QQ(x, w))": ["x - sqrt(x + w)/(2*w)", "(x + 1)*root(x1^3 - x*x1 - w, 3)^2/w"],
    "closure(GF(9))": ["(a + 1)*root(x^2 - a, 1) + 2"],
}


@pytest.mark.parametrize("name", ENTRIES)
def test_a_tree_has_the_value_and_the_look_of_the_text(name):
    field = parse_field(name)
    for e in Matrix([ENTRIES[name]], field)[0]:
        tree = field._expression_tree(e)
        assert field.from_sympy(tree) == e
        assert node_latex(tree) == node_latex(parse_expression(str(e)))


def test_a_number_too_long_for_the_parser_has_a_tree():
    field = parse_field("closure(QQ(sqrt(2)))")
    e = field.from_sympy("sqrt(3) + sqrt(2)") + 10**200_000
    assert field.from_sympy(field._expression_tree(e)) == e
