"""Elements as exact text: `1/2 + sqrt(5)/2`, `root(x^3 - 2, 1)^2` and `at(x^2 + 3*x, root(x^3 - 2, 1))`."""

from fieldjordan.core.field import E
from fieldjordan.core.poly import Poly
from fieldjordan.core.printing import polynomial_text, variable_name
from fieldjordan_domains.algebraic.extensions import Root
from fieldjordan_domains.shared.terms import bracketed, sum_text, term_text

#: Past this many characters of repeated roots, the root is written once, in `at(polynomial, root)`.
_REPEATED_LENGTH = 200


def root_text(root: Root[E]) -> str:
    """Write a root, counting from 1."""
    extension = root.extension
    if not extension.is_radical:
        return f"root({extension.text}, {root.place + 1})"
    radicand = str(extension.radicand)
    return "I" if radicand == "-1" else f"sqrt({radicand})"


def text_in(value: Poly[E], name: str) -> str:
    """Write a polynomial in a named root."""
    zero, one = value.field.element(0), value.field.element(1)
    return polynomial_text(["0" if c == zero else "1" if c == one else str(c) for c in value.coefficients], name)


def _product_text(factor: str, name: str) -> str:
    """Write a product with the factor's denominator last."""
    top, _, bottom = factor.rpartition("/")
    whole = top and top.count("(") == top.count(")") and bracketed(factor) == factor
    return f"{term_text(top, name)}/{bottom}" if whole and bracketed(bottom, "*") == bottom else term_text(factor, name)


def element_text(value: Poly[E], root: Root[E] | None) -> str:
    """Write the value of a polynomial at a root."""
    if root is None:
        return text_in(value, "")
    name = root_text(root)
    if root.extension.is_radical:
        constant, factor = value.coefficients
        terms = [str(constant)] if constant != value.field.element(0) else []
        return sum_text([*terms, _product_text(str(factor), name)])
    if (value.degree - 1) * len(name) <= _REPEATED_LENGTH:
        return text_in(value, name)
    return f"at({text_in(value, variable_name(value.field))}, {name})"
