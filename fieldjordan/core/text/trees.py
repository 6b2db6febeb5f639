"""Building the expression trees of elements, in the shapes that the parser gives their texts."""

from collections.abc import Iterable, Mapping, Sequence

from fieldjordan.core.text.parser import Call, Name, Node, Number, Power, Product, Sum, rewrite

ZERO, ONE = Number(0), Number(1)


def rational_tree(numerator: int, denominator: int) -> Node:
    """Return an integer, or a quotient of two with the sign on top."""
    if denominator == 1:
        return Number(numerator)
    return Product(((Number(numerator), False), (Number(denominator), True)))


def split_sign(node: Node) -> tuple[bool, Node]:
    """Return whether a term starts with a minus sign, and the term without it."""
    match node:
        case Number(value, _, is_digits) if value < 0:
            return True, Number(-value, is_digits=is_digits)
        case Sum(((inner, True),)):
            return True, inner
        case Product(((first, False), *rest)):
            negative, magnitude = split_sign(first)
            return negative, Product(((magnitude, False), *rest))
    return False, node


def power_tree(base: Node, exponent: int) -> Node:
    """Return a power with an exponent of at least 0."""
    if exponent < 2:
        return base if exponent else ONE
    return Power(base, Number(exponent))


def product_tree(coefficient: Node, monomial: Node) -> Node:
    """Return one flat product, without a factor of 1 or -1."""
    if monomial == ONE:
        return coefficient
    if coefficient == ONE:
        return monomial
    if coefficient == Number(-1):
        return Sum(((monomial, True),))
    factors: list[tuple[Node, bool]] = []
    for part in (coefficient, monomial):
        factors += part.factors if isinstance(part, Product) else [(part, False)]
    return Product(tuple(factors))


def sum_tree(terms: Iterable[Node]) -> Node:
    """Return one flat sum, in which a negative term after the first is subtracted."""
    flat: list[tuple[Node, bool]] = []
    for term in terms:
        parts = term.terms if isinstance(term, Sum) and len(term.terms) > 1 else ((term, False),)
        for part, subtracted in parts:
            negative, magnitude = split_sign(part) if flat else (False, part)
            flat.append((magnitude, negative != subtracted))
    if len(flat) < 2:
        return flat[0][0] if flat else ZERO
    return Sum(tuple(flat))


def polynomial_tree(coefficients: Sequence[Node], variable: Node) -> Node:
    """Return a polynomial, highest term first, from the trees of its coefficients, lowest first."""
    falling = reversed(list(enumerate(coefficients)))
    return sum_tree(product_tree(c, power_tree(variable, k)) for k, c in falling if c != ZERO)


def substituted(node: Node, values: Mapping[Node, Node]) -> Node:
    """Return a tree with values for some of its names and calls."""
    return rewrite(node, lambda part: values.get(part, part) if isinstance(part, Name | Call) else part)
