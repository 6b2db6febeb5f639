"""The other operand of an operator on a matrix or a polynomial, in a field that holds both."""

from operator import index
from typing import Any, SupportsIndex, cast

from fieldjordan.core import upward
from fieldjordan.core.field import Field
from fieldjordan.core.indexing import is_single
from fieldjordan.core.integers import int_operand
from fieldjordan.core.maps import common_field
from fieldjordan.core.operators import OperatorElement


def scalar_in(field: Field[Any], value: object, *, may_enlarge: bool = True) -> tuple[Field[Any], Any]:
    """Return a field that holds this one and a scalar, and the scalar as its element.

    An element always brings its field. Text and SymPy's expressions bring theirs only with `may_enlarge`.
    """
    if isinstance(value, OperatorElement):
        if value.field is field:
            return field, value
        field = common_field(field, value.field) or field
    elif is_single(value):
        return field, int_operand(field, index(cast(SupportsIndex, value)))
    return upward.entries.read_scalar(value, field, may_enlarge)
