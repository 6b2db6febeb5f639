"""Polynomials over a finite field as ints, whose digits in base q stand for the coefficients."""

from collections.abc import Sequence
from contextlib import suppress
from operator import indexOf
from typing import Any

from fieldjordan.core.builtin import is_numbered
from fieldjordan.core.errors import CapabilityError, InputTypeError, quote
from fieldjordan.core.field import E, Field, field_name, finite_order

#: So few digits are taken one by one. More are halved, so that the long products and divisions are few.
_FEW_DIGITS = 32
#: An element that `int` does not take is looked for among those of so many ints.
_SEARCHED = 256


def number_of(coefficients: Sequence[E], field: Field[E]) -> int:
    """Return the int with these digits, lowest first."""
    base = _base(field)
    numbers = [representation(c, field) for c in coefficients]
    while len(numbers) > 1:
        numbers += [0] * (len(numbers) % 2)
        numbers = [low + high * base for low, high in zip(numbers[::2], numbers[1::2], strict=True)]
        base = base * base if len(numbers) > 1 else base
    return numbers[0] if numbers else 0


def coefficients_of(number: int, field: Field[E]) -> list[E]:
    """Return the elements that are the digits of an int >= 0, lowest first, with some zeros at the top."""
    base = _base(field)
    digits = _digits(number, base, number.bit_length() // (base.bit_length() - 1) + 1)
    elements = {digit: field.element(digit) for digit in set(digits)}
    for digit, e in elements.items():
        if representation(e, field) != digit:
            raise _unnumbered(e, field)
    return [elements[digit] for digit in digits]


def representation(e: Any, field: Field[Any]) -> int:
    """Return the int below the order of a finite field that stands for an element, or raise if there is none."""
    if is_numbered(field):
        return int(e)
    with suppress(TypeError, ValueError, ArithmeticError):
        if 0 <= int(e) < _base(field) and field.element(int(e)) == e:
            return int(e)
    with suppress(TypeError, ValueError, ArithmeticError):
        return indexOf(map(field.element, range(min(_base(field), _SEARCHED))), e)
    raise _unnumbered(e, field)


def _unnumbered(e: object, field: Field[Any]) -> CapabilityError:
    return CapabilityError(
        f"{quote(e)} has no digit over {field_name(field)}. Give its elements an __int__ from 0 to {_base(field) - 1}"
        " that `element` undoes"
    )


def _base(field: Field[Any]) -> int:
    order = finite_order(field)
    if order is None:
        raise InputTypeError(
            f"a polynomial has digits only over a finite field, and {field_name(field)} is not known to be one."
            " Use .over(GF(p)), or the coefficients"
        )
    return order


def _digits(number: int, base: int, count: int) -> list[int]:
    if count > _FEW_DIGITS:
        half = count // 2
        high, low = divmod(number, base**half)
        return _digits(low, base, half) + _digits(high, base, count - half)
    digits = []
    for _ in range(count):
        number, digit = divmod(number, base)
        digits.append(digit)
    return digits
