"""Arithmetic that follows from a field's six members."""

from collections.abc import Callable
from typing import TypeVar

from fieldjordan.core.errors import NotInvertibleError
from fieldjordan.core.field import E, Field, capabilities, field_name

T = TypeVar("T")


def repeat(combine: Callable[[T, T], T], value: T, count: int) -> T:
    """Combine `count` >= 1 copies of a value by an associative operation, in logarithmically many steps."""
    result = value
    for bit in bin(count)[3:]:
        result = combine(result, result)
        if bit == "1":
            result = combine(result, value)
    return result


def zero(field: Field[E]) -> E:
    """Return the field's zero."""
    return field.element(0)


def one(field: Field[E]) -> E:
    """Return the field's one."""
    return field.element(1)


def integer(field: Field[E], k: int) -> E:
    """Return k times one. `element(k)` will not do: over GF(p^k) it reads k as digits."""
    p = field.characteristic
    k = k % p if p else k
    if k == 0 or capabilities(field).ints_are_multiples:
        return field.element(k)
    multiple = repeat(field.add, one(field), abs(k))
    return field.neg(multiple) if k < 0 else multiple


def subtract(field: Field[E], a: E, b: E) -> E:
    """Return a - b."""
    return field.add(a, field.neg(b))


def invert(field: Field[E], a: E) -> E:
    """Return 1 / a, or raise for zero, which a field's own `inv` need not handle."""
    if a == zero(field):
        raise NotInvertibleError(f"division by zero in {field_name(field)}")
    return field.inv(a)


def divide(field: Field[E], a: E, b: E) -> E:
    """Return a / b."""
    return field.mul(a, invert(field, b))


def power(field: Field[E], a: E, exponent: int) -> E:
    """Return a to any integer power."""
    if exponent == 0:
        return one(field)
    return repeat(field.mul, invert(field, a) if exponent < 0 else a, abs(exponent))
