"""What an int means over a field. Over GF(p^k) it has two readings: base-p digits, and a multiple of one.

Alone, an int is what `element` makes of it. In arithmetic it is a multiple of one, and is refused where the two differ.
"""

import numbers
from dataclasses import replace
from typing import Any

from fieldjordan.core.builtin import BuiltInField, constants_of, names_of
from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.field import E, Field, capabilities, field_name, finite_order
from fieldjordan.core.scalars import integer, one, zero
from fieldjordan.core.text.parser import Call, Name, Node, Number, Power, Product, Sum, walk


def _own_reading(field: Field[E], k: int) -> E | None:
    try:
        return field.element(k)
    except Exception:  # A user's field may refuse a value in any way.
        return None


def is_accepted(field: Field[Any], value: Any) -> bool:
    """Tell whether a user's field takes a value."""
    return _own_reading(field, value) is not None


def is_element(field: Field[Any], k: int) -> bool:
    """Tell whether the constants are a user's field of ints, and k is one of them."""
    constants = constants_of(field)
    if isinstance(constants, BuiltInField) or not isinstance(one(constants), numbers.Integral):
        return False
    try:
        e = constants.element(k)
        return bool(e == k and constants.add(e, zero(constants)) == k and constants.mul(e, one(constants)) == k)
    except Exception:  # A user's field may refuse a value in any way.
        return False


def is_ambiguous(field: Field[Any], k: int) -> bool:
    """Tell whether an int could be digits as well as a multiple of one, or is the negative of such an int."""
    p = field.characteristic
    if not p or -p < k < p or capabilities(field).ints_are_multiples or is_element(field, k):
        return False
    constants = constants_of(field)
    if isinstance(constants, BuiltInField):
        return k < (finite_order(constants) or p)
    own = _own_reading(constants, k)
    return own is not None and own != integer(constants, k)


def ambiguity(field: Field[Any], k: int, context: str) -> InputError:
    """Return the error for an ambiguous int, with both ways out. The context says where the int stands."""
    p, size = field.characteristic, abs(k)
    sign = "-" if k < 0 else ""
    digits = f"{sign}F.element({quote(size)}), or {sign}{size:#x} in text" if size < 2**128 else "F.element"
    return InputError(
        f"{quote(k)} is ambiguous {context} over {field_name(constants_of(field))}. For the element with these digits"
        f" in base {quote(p)}, write {digits}. For that many times one, write {quote(k % p)}, or work over QQ and then"
        " call .over(F)"
    )


def int_operand(field: Field[E], k: int) -> E:
    """Return what an int means in arithmetic: itself where it is an element, and else k times one."""
    if capabilities(field).ints_are_multiples or is_element(field, k):
        return field.element(k)
    if is_ambiguous(field, k):
        raise ambiguity(field, k, "as an operand")
    return integer(field, k)


def lone_int(field: Field[E], k: int) -> E:
    """Return what an int means as an argument: what it does as an entry, or else k times one."""
    if isinstance(constants_of(field), BuiltInField):
        return field.element(k)
    own = _own_reading(field, k)
    return integer(field, k) if own is None else own


def names_generator(field: Field[Any], node: Node) -> bool:
    """Tell whether an expression names the generator of the field's constants, which makes its ints multiples."""
    constants = constants_of(field)
    names = {*names_of(constants), *capabilities(constants).generators()}
    return any(isinstance(part, Name) and part.name in names for part in walk(node))


def settle_ints(node: Node, field: Field[Any], *, are_multiples: bool) -> Node:
    """Return an expression in which each int that is itself an element says so, or raise for an ambiguous one."""

    def settled(part: Node) -> Node:
        match part:
            case Number(value, is_digits=False):
                if value.denominator == 1 and is_element(field, int(value)):
                    return replace(part, is_digits=True)
                for k in () if are_multiples else (value.numerator, value.denominator):
                    if is_ambiguous(field, k):
                        raise ambiguity(field, k, "in an expression")
            case Sum(parts) | Product(parts):
                return type(part)(tuple((settled(inner), flag) for inner, flag in parts))
            case Power(base, exponent):
                return Power(settled(base), exponent)
            case Call("root", (polynomial, index)):
                return Call("root", (settled(polynomial), index))
            case Call(name, arguments):
                return Call(name, tuple(map(settled, arguments)))
        return part

    return node if capabilities(field).ints_are_multiples else settled(node)
