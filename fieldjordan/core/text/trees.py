"""Building the expression trees of elements, in the shapes that the parser gives their texts."""

from collections.abc import Iterable, Mapping, Sequence
from typing import cast

from fieldjordan.core.errors import InputError
from fieldjordan.core.text.parser import Call, Name, Node, Number, Power, Product, Sum, parse_expression, rewrite

ZERO, ONE = Number(0), Number(1)


def rational_tree(numerator: int, denominator: int) -> Node:
    """Return an integer, or a quotient of two with the sign on top."""
    if denominator == 1:
        return Number(numerator)
    return Product(((Number(numerator), False), (Number(denominator), True)))


def is_negative(node: Node) -> bool:
    """Tell whether a term starts with a minus sign. A sum of several terms does not count as one."""
    if isinstance(node, Product):
        first, divides = node.factors[0]
        return not divides and is_negative(first)
    if isinstance(node, Sum):
        return len(node.terms) == 1 and node.terms[0][1]
    return isinstance(node, Number) and node.value < 0


def leads_with_minus(node: Node) -> bool:
    """Tell whether an expression is written with a minus sign in front."""
    if isinstance(node, Name):  # It may be the text of a user's element.
        return node.name.startswith("-")
    return is_negative(node.terms[0][0] if isinstance(node, Sum) and len(node.terms) > 1 else node)


def split_sign(node: Node) -> tuple[bool, Node]:
    """Return whether a term starts with a minus sign, and the term without it."""
    if not is_negative(node):
        return False, node
    if isinstance(node, Product):
        return True, Product(((split_sign(node.factors[0][0])[1], False), *node.factors[1:]))
    if isinstance(node, Number):
        return True, Number(-node.value, is_digits=node.is_digits)
    return True, cast(Sum, node).terms[0][0]


def _factors(node: Node) -> tuple[tuple[Node, bool], ...]:
    return node.factors if isinstance(node, Product) else ((node, False),)


def quotient_tree(top: Node, bottom: Node) -> Node:
    """Return one flat product, without a denominator of 1."""
    return top if bottom == ONE else Product((*_factors(top), (bottom, True)))


def power_tree(base: Node, exponent: int) -> Node:
    """Return a power with an exponent of at least 0."""
    if exponent < 2:
        return base if exponent else ONE
    return Power(base, Number(exponent))


def product_tree(coefficient: Node, monomial: Node) -> Node:
    """Return one flat product, without a factor of 1 or -1."""
    if monomial is ONE:
        return coefficient
    if isinstance(coefficient, Number) and coefficient.value in (1, -1):
        return monomial if coefficient.value == 1 else Sum(((monomial, True),))
    return Product(_factors(coefficient) + _factors(monomial))


def term_tree(coefficient: Node, monomial: Node) -> Node:
    """Return a product with the coefficient's denominator last."""
    if not isinstance(coefficient, Product) or not coefficient.factors[-1][1]:
        return product_tree(coefficient, monomial)
    top = coefficient.factors[:-1]
    upper = term_tree(top[0][0] if len(top) == 1 else Product(top), monomial)
    return Product(_factors(upper) + coefficient.factors[-1:])


def sum_tree(terms: Iterable[Node]) -> Node:
    """Return one flat sum, in which a negative term after the first is subtracted."""
    flat: list[tuple[Node, bool]] = []
    for term in terms:
        parts = term.terms if isinstance(term, Sum) and len(term.terms) > 1 else ((term, False),)
        for part, subtracted in parts:
            flat.append((split_sign(part)[1], not subtracted) if flat and is_negative(part) else (part, subtracted))
    if len(flat) < 2:
        return flat[0][0] if flat else ZERO
    return Sum(tuple(flat))


def polynomial_tree(coefficients: Sequence[Node], variable: Node) -> Node:
    """Return a polynomial, highest term first, from the trees of its coefficients, lowest first."""
    falling = reversed(list(enumerate(coefficients)))
    return sum_tree([product_tree(c, power_tree(variable, k)) for k, c in falling if c != ZERO])


def substituted(node: Node, values: Mapping[Node, Node]) -> Node:
    """Return a tree with values for some of its names and calls."""
    return rewrite(node, lambda part: values.get(part, part) if isinstance(part, Name | Call) else part)


def tree_of(text: str) -> Node:
    """Return the tree of a text that SymPy has printed. One that passes the parser's limits stays in one piece."""
    try:
        return Name(text) if text.isidentifier() else parse_expression(text)
    except InputError:
        return Name(text)
