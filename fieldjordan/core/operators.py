"""Python's operators for the elements of a built-in field, and the matching half of such a field."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from typing import Any, Self, SupportsComplex, TypeVar

from fieldjordan.core.builtin import BuiltInField, constants_of
from fieldjordan.core.errors import InputTypeError, NameClashError, quote
from fieldjordan.core.field import E, Field, capabilities, entries_grow, finite_order
from fieldjordan.core.growth import UNWATCHED_EXPONENT, watched_power
from fieldjordan.core.integers import int_operand, lone_int
from fieldjordan.core.maps import common_field
from fieldjordan.core.scalars import integer, invert, power


class OperatorElement:
    """An immutable element: a field and a native value, with operators that call the field.

    A subclass adds `__hash__`, `__str__` and `__reduce__`.
    """

    __slots__ = ("_field", "_value")

    def __init__(self, field: Any, value: Any) -> None:
        self._field = field
        self._value = value

    @property
    def field(self) -> Any:
        """The field that the element belongs to."""
        return self._field

    def _operands(self, other: object) -> tuple[Self, Self] | None:
        """Return both operands in one field, or None where the other is no number that this field knows."""
        if not isinstance(other, OperatorElement):
            number = self._number(other)
            return None if number is None else (self, number)
        field = self._field
        if other._field is not field:
            field = common_field(field, other._field) or field  # With none, `element` names the two fields.
        return self if field is self._field else field.element(self), field.element(other)

    def _number(self, other: object) -> Self | None:
        result: Self
        numerator, denominator = getattr(other, "numerator", None), getattr(other, "denominator", None)
        if numerator is None or denominator is None:
            return None
        if isinstance(other, int | numbers.Integral):
            result = int_operand(self._field, int(other))
            return result
        result = integer(self._field, int(numerator))
        if denominator != 1:
            result /= integer(self._field, int(denominator))
        return result

    def _apply(self, operation: Callable[[Any, Self, Self], Self], other: object) -> Self:
        if type(other) is type(self) and other._field is self._field:
            return operation(self._field, self, other)
        operands = self._operands(other)
        result: Self = NotImplemented if operands is None else operation(operands[0]._field, *operands)
        return result

    def __add__(self, other: Self | int, /) -> Self:
        return self._apply(lambda field, a, b: field.add(a, b), other)

    def __radd__(self, other: int, /) -> Self:
        return self.__add__(other)

    def __sub__(self, other: Self | int, /) -> Self:
        return self._apply(lambda field, a, b: field.add(a, -b), other)

    def __rsub__(self, other: int, /) -> Self:
        return self._apply(lambda field, a, b: field.add(b, -a), other)

    def __mul__(self, other: Self | int, /) -> Self:
        return self._apply(lambda field, a, b: field.mul(a, b), other)

    def __rmul__(self, other: int, /) -> Self:
        return self.__mul__(other)

    def __truediv__(self, other: Self | int, /) -> Self:
        return self._apply(lambda field, a, b: field.mul(a, invert(field, b)), other)

    def __rtruediv__(self, other: int, /) -> Self:
        return self._apply(lambda field, a, b: field.mul(b, invert(field, a)), other)

    def __pow__(self, exponent: int, /) -> Self:
        if not hasattr(exponent, "__index__"):
            raise InputTypeError(f"an exponent must be an integer, not {quote(exponent)}")
        field, count = self._field, abs(int(exponent))
        if count <= UNWATCHED_EXPONENT or not entries_grow(field):
            return power(field, self, int(exponent))
        return watched_power(invert(field, self) if exponent < 0 else self, count, field.mul, field, lambda e: [e], 1)

    def __neg__(self) -> Self:
        result: Self = self._field.neg(self)
        return result

    def __pos__(self) -> Self:
        return self

    def __bool__(self) -> bool:
        return bool(self != self._field.element(0))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, OperatorElement) and other._field is self._field:
            return bool(self._value == other._value)
        if isinstance(other, int | numbers.Integral):
            return is_int(self._field, self, int(other))
        try:
            operands = self._operands(other)
        except (InputTypeError, NameClashError, ZeroDivisionError):
            return False
        return NotImplemented if operands is None else operands[0] == operands[1]

    def _sympy_(self) -> Any:
        """SymPy calls this for an operand, which it would otherwise round to a float."""
        return self._field.to_sympy(self)

    def __repr__(self) -> str:
        return str(self)


def is_int(field: Field[E], element: E, k: int) -> bool:
    """Tell whether an element is what an int means alone. One with too many digits for the field is no element."""
    order = None if capabilities(field).ints_are_multiples else finite_order(constants_of(field))
    return (order is None or k < order) and element == lone_int(field, k)


def real_value(element: SupportsComplex) -> float:
    """Return an element's numerical value, or raise if it has an imaginary part."""
    value = complex(element)
    if value.imag:
        raise InputTypeError(f"{quote(element)} is not real. Use complex()")
    return value.real


def native(element: OperatorElement) -> Any:
    """Return the value that an element wraps. For kernels."""
    return element._value


V = TypeVar("V", bound=OperatorElement)


class NativeArithmetic(BuiltInField[V]):
    """The arithmetic of a field whose native values have the right operators. A subclass sets `element_type`."""

    _element_type: type[V]

    def _wrap(self, value: Any) -> V:
        """Return the element with this native value."""
        return self._element_type(self, value)

    def add(self, a: V, b: V, /) -> V:
        """Return a + b."""
        return self._element_type(self, a._value + b._value)

    def neg(self, a: V, /) -> V:
        """Return -a."""
        return self._element_type(self, -a._value)

    def mul(self, a: V, b: V, /) -> V:
        """Return a b."""
        return self._element_type(self, a._value * b._value)
