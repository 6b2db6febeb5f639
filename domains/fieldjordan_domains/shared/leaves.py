"""An entry as arithmetic on leaves. A leaf is a name, a root or a function's value, which only a field can read."""

from collections.abc import Callable
from fractions import Fraction

from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.errors import InputError, InputTypeError, quote
from fieldjordan.core.field import E, Field, field_name, generators_of
from fieldjordan.core.sympy_types import Expr, RawEntry
from fieldjordan.core.text.evaluation import evaluate, integer_value
from fieldjordan.core.text.names import identifier
from fieldjordan.core.text.parser import Name, Node, Number, Power, Product, Sum, parse_expression


def is_sympy(value: object) -> bool:
    """Tell whether a value is a SymPy expression."""
    return hasattr(value, "free_symbols") and hasattr(value, "is_Rational")


def as_entry(value: object) -> RawEntry:
    """Return an argument that is text, an int or a SymPy expression as a parsed or a SymPy expression."""
    if isinstance(value, str):
        return parse_expression(value)
    if type(value) is int:
        return Number(value)
    if isinstance(value, Node) or is_sympy(value):
        return value
    raise InputTypeError(f"a field's generator is text or a SymPy expression, not {quote(value)}")


def skeleton(entry: RawEntry) -> tuple[Node, dict[RawEntry, str]]:
    """Return a parsed or a SymPy expression with a new name for each leaf, and the leaves with those names."""
    leaves: dict[RawEntry, str] = {}

    def leaf(part: RawEntry) -> Node:
        return Name(leaves.setdefault(part, f"#{len(leaves)}"))

    def of_text(node: Node) -> Node:
        match node:
            case Number():
                return node
            case Sum(parts) | Product(parts):
                return type(node)(tuple((of_text(part), flag) for part, flag in parts))
            case Power(base, exponent) if integer_value(exponent) is not None:
                return Power(of_text(base), exponent)
        return leaf(node)

    def of_sympy(e: Expr) -> Node:
        if e.is_Rational:
            return Number(Fraction(int(e.p), int(e.q)))
        if e.is_Add or e.is_Mul:
            return (Sum if e.is_Add else Product)(tuple((of_sympy(part), False) for part in e.args))
        if e.is_Pow and e.exp.is_Integer:
            return Power(of_sympy(e.base), Number(int(e.exp.p)))
        if e.is_Float:
            raise InputError(f"{quote(e)} is a float. Write it as a fraction")
        return leaf(e)

    return of_text(entry) if isinstance(entry, Node) else of_sympy(entry), leaves


def is_leaf(entry: RawEntry) -> bool:
    """Tell whether an expression is one leaf, with no arithmetic on it."""
    return isinstance(skeleton(entry)[0], Name)


def name_of(leaf: RawEntry) -> str | None:
    """Return the name of a leaf that is a name in text or a SymPy symbol. A symbol called pi or I is no constant."""
    if isinstance(leaf, Name):
        return leaf.name
    if not (is_sympy(leaf) and leaf.is_Symbol):
        return None
    return identifier(str(leaf))


def value_of(entry: RawEntry, field: Field[E], read_leaf: Callable[[RawEntry], E]) -> E:
    """Return the value of a parsed or a SymPy expression, given a way to read its leaves."""
    node, leaves = skeleton(entry)
    return evaluate(node, field, {name: read_leaf(leaf) for leaf, name in leaves.items()})


def in_generators(entry: RawEntry, field: Field[E]) -> E:
    """Return the value of a parsed or a SymPy expression that is arithmetic on the field's generators."""
    generators = generators_of(field)
    if isinstance(entry, Node):
        return evaluate(entry, field, generators)

    def named(leaf: RawEntry) -> E:
        name = name_of(leaf)
        if name is None or name not in generators:
            raise InputError(f"{quote(name or leaf)} is not an element of {field_name(field)}")
        return generators[name]

    return value_of(entry, field, named)


def read_in(entry: RawEntry, field: Field[E]) -> E:
    """Return the value of a parsed or a SymPy expression in any field."""
    if isinstance(field, BuiltInField):
        element: E = field.from_sympy(entry)
        return element
    return in_generators(entry, field)
