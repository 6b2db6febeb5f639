"""The other operand of an operator on a matrix or a polynomial, in a field that holds both."""

from collections.abc import Sequence
from operator import index
from typing import Any, SupportsIndex, cast

from fieldjordan.core import upward
from fieldjordan.core.builtin import int_operand
from fieldjordan.core.field import Field
from fieldjordan.core.indexing import is_single
from fieldjordan.core.maps import common_field
from fieldjordan.core.operators import OperatorElement


def field_with(field: Field[Any], values: Sequence[object]) -> Field[Any]:
    """Return the field, enlarged where there is a natural way to hold those values that are elements."""
    for value in values:
        if isinstance(value, OperatorElement) and value.field is not field:
            field = common_field(field, value.field) or field
    return field


def scalar_in(field: Field[Any], value: object) -> tuple[Field[Any], Any]:
    """Return a field that holds this one and a scalar, and the scalar as its element."""
    if isinstance(value, OperatorElement) and value.field is field:
        return field, value
    if is_single(value):
        return field, int_operand(field, index(cast(SupportsIndex, value)))
    larger = field_with(field, [value])
    return larger, upward.read_coefficients([value], larger)[0]
