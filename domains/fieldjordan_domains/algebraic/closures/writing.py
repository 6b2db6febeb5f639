"""Elements as text and as trees: `1/2 + sqrt(5)/2`, `root(x^3 - 2, 1)^2` and `at(x^2 + 3*x, root(x^3 - 2, 1))`."""

from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.field import E, Field
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.text.parser import Call, Name, Node, Number, parse_expression
from fieldjordan.core.text.printing import polynomial_text, variable_name
from fieldjordan.core.text.trees import ZERO, polynomial_tree, sum_tree
from fieldjordan_domains.algebraic.extensions import Root
from fieldjordan_domains.algebraic.quotients import coefficient
from fieldjordan_domains.shared.terms import bracketed, sum_text, term_text, term_tree
from fieldjordan_domains.shared.threads import Memo

#: Past this many characters of repeated roots, the root is written once, in `at(polynomial, root)`.
_REPEATED_LENGTH = 200
_long_texts = Memo[tuple[object, str]](64)


def root_text(root: Root[E]) -> str:
    """Write a root, counting from 1."""
    extension = root.extension
    if not extension.is_radical:
        return f"root({extension.text}, {root.place + 1})"
    radicand = str(extension.written[1])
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


def _is_long(value: Poly[E], root: Root[E]) -> bool:
    return (value.degree - 1) * len(root_text(root)) > _REPEATED_LENGTH


def element_text(value: Poly[E], root: Root[E] | None) -> str:
    """Write the value of a polynomial at a root."""
    if root is None:
        return text_in(value, "")
    name = root_text(root)
    if root.extension.is_radical:
        constant, factor = root.extension.as_written(value).coefficients
        terms = [str(constant)] if constant != value.field.element(0) else []
        return sum_text([*terms, _product_text(str(factor), name)])
    if not _is_long(value, root):
        return text_in(value, name)
    return f"at({_long_text(value)}, {name})"


def _long_text(value: Poly[E]) -> str:
    """The conjugates of an entry share one polynomial, which the entry in the memo keeps alive."""
    return _long_texts.get(id(value), lambda: (value, text_in(value, variable_name(value.field))))[1]


def _tree(field: Field[E], c: E) -> Node:
    """An element of a user's field has only its text."""
    if isinstance(field, BuiltInField):
        return field._expression_tree(c)
    return parse_expression(text_in(poly([c], field), ""))


def _polynomial_tree(f: Poly[E], variable: Node) -> Node:
    return polynomial_tree([_tree(f.field, c) for c in f.coefficients], variable)


def root_tree(root: Root[E]) -> Node:
    """Return the tree that reads as `root_text` does."""
    extension, base = root.extension, root.extension.modulus.field
    if not extension.is_radical:
        return Call("root", (_polynomial_tree(extension.modulus, Name(variable_name(base))), Number(root.place + 1)))
    radicand = _tree(base, extension.written[1])
    return Name("I") if radicand == Number(-1) else Call("sqrt", (radicand,))


def element_tree(value: Poly[E], root: Root[E] | None) -> Node:
    """Return the tree that reads as `element_text` does."""
    if root is None:
        return _tree(value.field, coefficient(value, 0))
    name = root.extension.noted(("tree", root.place), lambda: root_tree(root))
    if root.extension.is_radical:
        constant, factor = (_tree(value.field, c) for c in root.extension.as_written(value).coefficients)
        return sum_tree([*([] if constant == ZERO else [constant]), term_tree(factor, name)])
    if not _is_long(value, root):
        return _polynomial_tree(value, name)
    return Call("at", (_polynomial_tree(value, Name(variable_name(value.field))), name))
