"""The other operand of an operator on a matrix or a polynomial, in a field that holds both."""

from __future__ import annotations

from operator import index
from typing import TYPE_CHECKING, Any, Protocol, SupportsIndex, cast

from fieldjordan.core import upward
from fieldjordan.core.errors import InputError, InputTypeError, quote
from fieldjordan.core.field import E, Field, field_name, same_field
from fieldjordan.core.indexing import is_single
from fieldjordan.core.integers import int_operand, lone_int
from fieldjordan.core.maps import common_field
from fieldjordan.core.operators import OperatorElement

if TYPE_CHECKING:
    from fieldjordan.core.kernel import MatrixKernel
    from fieldjordan.core.matrix import Matrix


class Shaped(Protocol):
    """A matrix of any kind."""

    @property
    def shape(self) -> tuple[int, int]: ...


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


def point_in(field: Field[Any], value: object) -> tuple[Field[Any], Any]:
    """Return what `scalar_in` does, for the argument of a polynomial. An int is read as an entry is."""
    return (field, lone_int(field, index(cast(SupportsIndex, value)))) if is_single(value) else scalar_in(field, value)


def with_scalar(a: Matrix[E], scalar: object) -> tuple[Matrix[E], E]:
    """Return a matrix and a scalar over one field."""
    field, c = scalar_in(a.field, scalar)
    return a if field is a.field else a.over(field), c


def size_text(a: Shaped) -> str:
    """Write a shape for a message."""
    return f"{a.shape[0]} x {a.shape[1]}"


def in_one_field(a: Matrix[E], b: Matrix[E]) -> tuple[Matrix[E], Matrix[E]]:
    """Return two matrices over a field that holds both, or raise."""
    if not isinstance(b, type(a)):
        raise InputTypeError(f"a Matrix combines with another Matrix, not with {quote(b)}. Wrap it in Matrix(...)")
    if a._kernel is b._kernel or same_field(a.field, b.field):
        return a, b
    if (field := common_field(a.field, b.field)) is not None:
        return a.over(field), b.over(field)
    raise InputTypeError(
        f"the matrices are over different fields: {field_name(a.field)} and {field_name(b.field)}."
        " Bring them to one with A.over(K)"
    )


def of_one_shape(a: Matrix[E], b: Matrix[E]) -> tuple[Matrix[E], Matrix[E]]:
    """Return two matrices of one shape over one field, or raise."""
    a, b = in_one_field(a, b)
    if a._shape != b._shape:
        raise InputError(f"the matrices have different shapes: {size_text(a)} and {size_text(b)}")
    return a, b


def leading_kernel(a: Matrix[E], b: Matrix[E]) -> MatrixKernel[E]:
    """Return the larger matrix's kernel, so that only the smaller one is converted."""
    return a._kernel if a._kernel is b._kernel or sum(a._shape) >= sum(b._shape) else b._kernel


def field_of_both(a: Field[Any], b: Field[Any], what: str) -> Field[Any]:
    """Return the field that holds two others, or raise."""
    field = common_field(a, b)
    if field is None:
        raise InputTypeError(
            f"{what} are over different fields: {field_name(a)} and {field_name(b)}. Bring them to one with .over(K)"
        )
    return field
