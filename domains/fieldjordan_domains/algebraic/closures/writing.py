"""The trees of elements: `1/2 + sqrt(5)/2`, `root(x^3 - 2, 1)^2` and `at(x^2 + 3*x, root(x^3 - 2, 1))`."""

from fieldjordan.core.builtin import BuiltInField, tree_in
from fieldjordan.core.field import E
from fieldjordan.core.poly import Poly, poly, text_in
from fieldjordan.core.text.parser import Call, Name, Node, Number, Product, walk
from fieldjordan.core.text.printing import has_operator, variable_name
from fieldjordan.core.text.trees import ONE, ZERO, polynomial_tree, product_tree, quotient_tree, sum_tree, term_tree
from fieldjordan_domains.algebraic.extensions import Root
from fieldjordan_domains.shared.text import text_of
from fieldjordan_domains.shared.threads import Memo

#: Past this many characters of repeated roots, the root is written once, in `at(polynomial, root)`.
_REPEATED_LENGTH = 200

_long_trees = Memo[tuple[object, Node]](64)


def _polynomial_tree(f: Poly[E], variable: Node) -> Node:
    """Over a user's field a polynomial has only its text, which stays in one piece."""
    if not isinstance(f.field, BuiltInField):
        return Name(text_in(f, text_of(variable)))
    if f.degree < 1:
        return f.field._expression_tree(f.coefficients[0]) if f else ZERO
    return polynomial_tree(list(map(f.field._expression_tree, f.coefficients)), variable)


def _factor_tree(text: str) -> Node:
    """Take the text of a user's element apart, as far as its place in a product depends on that."""
    if has_operator(text):
        return Name(f"({text})")
    top, _, bottom = text.rpartition("/")
    if top and top.count("(") == top.count(")") and not has_operator(bottom, "*"):
        return quotient_tree(_factor_tree(top), Name(bottom))
    if text.startswith("-"):
        return product_tree(Number(-1), _factor_tree(text[1:]))
    return ONE if text == "1" else Name(text)


def _times_root(factor: Node, root: Node) -> Node:
    """The factor's denominator goes last, unless it holds a quotient itself."""
    bottom = factor.factors[-1][0] if isinstance(factor, Product) else ONE
    has_quotient = any(divides for part in walk(bottom) if isinstance(part, Product) for _, divides in part.factors)
    return product_tree(factor, root) if has_quotient else term_tree(factor, root)


def _find_root_tree(root: Root[E]) -> Node:
    extension, base = root.extension, root.extension.modulus.field
    if not extension.is_radical:
        modulus = extension.noted("tree", lambda: _polynomial_tree(extension.modulus, Name(variable_name(base))))
        return Call("root", (modulus, Number(root.place + 1)))
    radicand = tree_in(base, extension.written[1])
    return Name("I") if radicand in (Number(-1), Name("-1")) else Call("sqrt", (radicand,))


def root_tree(root: Root[E]) -> Node:
    """Return a square root, or a root with its number, which counts from 1."""
    return root.extension.noted(("tree", root.place), lambda: _find_root_tree(root))


def root_text(root: Root[E]) -> str:
    """Write a root."""
    return root.extension.noted(("text", root.place), lambda: text_of(root_tree(root)))


def element_tree(value: Poly[E], root: Root[E] | None) -> Node:
    """Return the value of a polynomial at a root."""
    base = value.field
    if root is None:
        return _polynomial_tree(value, ONE)
    if root.extension.is_radical:
        constant, c = root.extension.as_written(value).coefficients
        first = [] if constant == base.element(0) else [_polynomial_tree(poly([constant], base), ONE)]
        factor = base._expression_tree(c) if isinstance(base, BuiltInField) else _factor_tree(str(c))
        return sum_tree([*first, _times_root(factor, root_tree(root))])
    if (value.degree - 1) * len(root_text(root)) <= _REPEATED_LENGTH:
        return _polynomial_tree(value, root_tree(root))
    # The conjugates of an entry share one polynomial, which the memo keeps alive.
    _, polynomial = _long_trees.get(id(value), lambda: (value, _polynomial_tree(value, Name(variable_name(base)))))
    return Call("at", (polynomial, root_tree(root)))
