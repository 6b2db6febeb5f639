"""Sums of terms as text that the parser of entries reads back, and as the trees of such text."""

from collections.abc import Iterable

from fieldjordan.core.text.parser import Node, Product
from fieldjordan.core.text.trees import ONE, product_tree


def outside_brackets(text: str) -> str:
    """Return the characters of a text that no bracket encloses, without a leading sign."""
    depth, kept = 0, []
    for character in text.removeprefix("-"):
        depth += (character == "(") - (character == ")")
        if not depth:
            kept.append(character)
    return "".join(kept)


def bracketed(text: str, signs: str = "+-") -> str:
    """Put a text in brackets if one of these operators stands outside its own."""
    return f"({text})" if set(signs) & set(outside_brackets(text)) else text


def term_text(coefficient: str, monomial: str) -> str:
    """Write a product, with the coefficient's denominator last. The empty monomial is 1."""
    if not monomial:
        return coefficient
    top, slash, bottom = coefficient.rpartition("/")
    if bracketed(coefficient) != coefficient or not (slash and bottom.isdigit()):
        top, slash, bottom = bracketed(coefficient), "", ""
    return (top[:-1] if top in ("1", "-1") else top + "*") + monomial + slash + bottom


def term_tree(coefficient: Node, monomial: Node) -> Node:
    """Return the tree of a product, with the coefficient's denominator last."""
    if monomial == ONE or not isinstance(coefficient, Product) or not coefficient.factors[-1][1]:
        return product_tree(coefficient, monomial)
    *top, bottom = coefficient.factors
    upper = product_tree(top[0][0] if len(top) == 1 else Product(tuple(top)), monomial)
    return Product((*(upper.factors if isinstance(upper, Product) else [(upper, False)]), bottom))


def sum_text(terms: Iterable[str]) -> str:
    """Join terms that may start with a minus sign."""
    first, *rest = [*terms] or ["0"]
    return first + "".join(f" - {term[1:]}" if term.startswith("-") else f" + {term}" for term in rest)
