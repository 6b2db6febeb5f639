"""The elements of a finite field."""

from typing import Any

from fieldjordan.core.operators import OperatorElement
from fieldjordan.core.printing import polynomial_text


class FiniteElement(OperatorElement):
    """An element of `GF`. `int(e)` is its number: over GF(p^k), its coefficients as base-p digits."""

    __slots__ = ()

    def __int__(self) -> int:
        number: int = self._field.number(self._value)
        return number

    def __hash__(self) -> int:
        return hash(int(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._field, int(self))

    def __str__(self) -> str:
        field = self._field
        if field.degree == 1:
            return str(self._value)
        return polynomial_text([str(c) for c in self._value.to_list()], field.names[0])


def _restore(field: Any, number: int) -> Any:
    return field.element(number)
