"""Text over a closure: whatever K reads, and the calls `root(Q, i)`, `at(f, e)` and `sqrt(c)`."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from fieldjordan.core.errors import FieldJordanError, InputError, LimitError
from fieldjordan.core.evaluation import NotArithmeticError, evaluate, polynomial_ring, rational_value
from fieldjordan.core.expression import Call, Name, Node, Number, Power, Product, Sum, walk
from fieldjordan.core.field import E, Field
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.printing import variable_name
from fieldjordan.core.services import service
from fieldjordan_domains.closures.element import Algebraic, parts
from fieldjordan_domains.closures.residues import substitute

if TYPE_CHECKING:
    from fieldjordan_domains.closures.field import Closure

T = TypeVar("T")
_REMEMBERED = 256


def _denominator(exponent: Node) -> int | None:
    try:
        return rational_value(exponent).denominator
    except NotArithmeticError:
        return None


def _is_atom(node: Node) -> bool:
    return isinstance(node, Name | Call) or (isinstance(node, Power) and _denominator(node.exponent) != 1)


def _value(node: Node, ring: Field[T], is_leaf: Callable[[Node], bool], read: Callable[[Node], T]) -> T:
    """Do the arithmetic of an expression in a ring, and leave its leaves to `read`."""
    names: dict[str, T] = {}

    def named(part: Node) -> Node:
        if isinstance(part, Number):
            return part
        if not is_leaf(part):
            match part:
                case Sum(terms) | Product(terms):
                    return type(part)(tuple((named(term), flag) for term, flag in terms))  # type: ignore[arg-type,call-arg]
                case Power(base, exponent):
                    return Power(named(base), exponent)
        name = str(len(names))
        names[name] = read(part)
        return Name(name)

    return evaluate(named(node), ring, names)


def _in_base(field: Closure[E], node: Node) -> E:
    value: E = service("read_coefficients")([node], field.base)[0]
    return value


def _polynomial(field: Closure[E], node: Node) -> Poly[E]:
    base, x = field.base, Name(variable_name(field.base))
    return _value(
        node,
        polynomial_ring(base),
        lambda part: x not in walk(part),
        lambda part: monomial(base, 1) if part == x else poly([_in_base(field, part)], base),
    )


def _remembered(field: Closure[E], key: tuple[str, Node], find: Callable[[], T]) -> T:
    """Every entry of a saved column repeats one root, which takes a factoring to read."""
    if key not in field.remembered:
        if len(field.remembered) >= _REMEMBERED:
            field.remembered.clear()
        field.remembered[key] = find()
    value: T = field.remembered[key]
    return value


def _read_atom(field: Closure[E], node: Node) -> Algebraic[E]:
    match node:
        case Call("root", (polynomial, place)) if Name(variable_name(field.base)) in walk(polynomial):
            roots = _remembered(field, ("roots", polynomial), lambda: field.roots(_polynomial(field, polynomial)))
            if not (isinstance(place, Number) and isinstance(place.value, int) and 1 <= place.value <= len(roots)):
                raise InputError(f"the second argument of root(...) must be an integer from 1 to {len(roots)}")
            return roots[place.value - 1]
        case Call("at", (polynomial, argument)):
            f, point = _polynomial(field, polynomial), read_node(field, argument)
            value, root = parts(point)
            if root is None:
                return field.lift(f(field.lower(point)))
            return field.at(substitute(f, value, root.extension.modulus), root)
    return _remembered(field, ("atom", node), lambda: _read_number(field, node))


def _read_number(field: Closure[E], node: Node) -> Algebraic[E]:
    try:
        return field.lift(_in_base(field, node))
    except LimitError:
        raise
    except FieldJordanError as error:
        match node:
            case Name("I"):
                return field.square_root(-field.element(1))
            case Call("sqrt", (argument,)):
                return field.square_root(read_node(field, argument))
            case Power(base, exponent) if _denominator(exponent) == 2:
                return field.square_root(read_node(field, base)) ** rational_value(exponent).numerator
        reason = str(error).removeprefix("the value: ")
        example = f"root({variable_name(field.base)}^3 - 2, 1)"
        raise InputError(f"{reason}. Over its closure, write a root like sqrt(2) or {example}") from None


def read_node(field: Closure[E], node: Node) -> Algebraic[E]:
    """Return the value of an expression."""
    try:
        return _value(node, field, _is_atom, lambda part: _read_atom(field, part))
    except LimitError:
        raise
    except InputError as error:
        try:  # K may hold a product of radicals without holding its factors.
            return field.lift(_in_base(field, node))
        except FieldJordanError:
            raise error from None
