"""The values of a statistic as JSON. Reading builds only the types named here, so no file can run code."""

import numbers
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import Any

from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.errors import InputTypeError, quote
from fieldjordan.core.field import Field, field_name, finite_order, same_field
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.operators import OperatorElement
from fieldjordan.core.poly import Poly, poly
from fieldjordan.io.entries import read_coefficients
from fieldjordan.io.fields import parse_field
from fieldjordan.io.libraries.recognition import package_of
from fieldjordan.structure.orders.order_and_period import Period
from fieldjordan_domains.rationals import QQ

_JSON_INTEGER = 2**53
_RATIONAL = type(QQ.element(0))
_COLLECTIONS: dict[str, Callable[[list[Any]], object]] = {
    "tuple": tuple,
    "list": list,
    "dict": dict,
    "frozenset": frozenset,
    "block": lambda parts: Block(*parts),
    "period": lambda parts: Period(*parts),
    "fraction": lambda parts: Fraction(*parts),
    "complex": lambda parts: complex(*parts),
}


def is_built_in(field: object) -> bool:
    """Tell whether a field can be restored from its text. A checkpoint knows an element by its text too."""
    return isinstance(field, BuiltInField | OperatorElement)


def attributes_of(instance: object) -> dict[str, object]:
    """Return an object's own attributes, in its dictionary or its slots."""
    state = object.__getstate__(instance)
    parts = state if isinstance(state, tuple) else (state,)
    return {name: value for part in parts if isinstance(part, dict) for name, value in part.items()}


class Codec:
    """Writes and reads values. A user's field cannot be named in a file, so `own` is that of the surveyed matrices."""

    def __init__(self, own: Field[Any] | None = None) -> None:
        self._own = None if own is None or is_built_in(own) else own
        self._element_type = None if self._own is None else type(self._own.element(0))
        self._fields: dict[str, Field[Any]] = {}

    def encode(self, value: Any) -> Any:
        """Return JSON data for a value, or raise `InputTypeError`."""
        if value is None or isinstance(value, bool | str):
            return value
        if isinstance(value, int):
            return int(value) if abs(value) < _JSON_INTEGER else ["int", hex(value)]
        if isinstance(value, Poly):
            return ["poly", self._field_data(value.field), self._entries(value.coefficients, value.field)]
        if isinstance(value, Matrix):
            rows = [self._entries(row, value.field) for row in value.tolist()]
            return ["matrix", self._field_data(value.field), value.shape[1], rows]
        if isinstance(value, tuple | list | frozenset | dict):
            kinds = (Block, Period, tuple, list, frozenset, dict)
            tag = next(kind for kind in kinds if isinstance(value, kind)).__name__.lower()
            parts = [self.encode(part) for part in (value.items() if isinstance(value, dict) else value)]
            return [tag, *(sorted(parts, key=repr) if tag == "frozenset" else parts)]
        return self._encode_scalar(value)

    def _encode_scalar(self, value: Any) -> Any:
        if isinstance(value, float):
            return ["float", value.hex()]
        if isinstance(value, complex):
            return ["complex", self.encode(value.real), self.encode(value.imag)]
        if isinstance(value, bytes):
            return ["bytes", value.hex()]
        if isinstance(value, Fraction):
            return ["fraction", self.encode(value.numerator), self.encode(value.denominator)]
        if isinstance(value, OperatorElement) or type(value) in (_RATIONAL, self._element_type):
            field = value.field if isinstance(value, OperatorElement) else QQ if type(value) is _RATIONAL else self._own
            assert field is not None
            return ["element", self._field_data(field), *self._entries([value], field)]
        if value is self._own:
            return ["field"]
        if isinstance(value, numbers.Integral):
            return self.encode(int(value))
        if package_of(value) == "numpy" and value.shape == () and package_of(value.item()) != "numpy":
            return self.encode(value.item())
        raise InputTypeError(
            f"a checkpoint cannot hold {quote(value)}, of type {type(value).__name__}. It holds numbers, text,"
            " elements, polynomials, matrices, and tuples and frozensets of these"
        )

    def _field_data(self, field: Field[Any]) -> Any:
        if is_built_in(field):
            return str(field)
        if self._own is None or not same_field(field, self._own):
            raise InputTypeError(f"a checkpoint holds one field of your own, and {field_name(field)} is a second one")
        return [type(field).__name__, self.encode(field.characteristic), self.encode(finite_order(field))]

    def _entries(self, elements: Any, field: Field[Any]) -> list[Any]:
        if not is_built_in(field):
            return [self._own_element(e, field) for e in elements]
        order = finite_order(field)
        if order is None:
            return list(map(str, elements))
        return list(map(int, elements)) if order <= _JSON_INTEGER else [self.encode(int(e)) for e in elements]

    def _own_element(self, e: Any, field: Field[Any]) -> Any:
        """Store a user's element as the int that stands for it, as a plain value, or as its attributes."""
        with suppress(TypeError, ValueError, ArithmeticError):
            # A polynomial has an int too, but checkpoints hold it as a value.
            if not isinstance(e, Poly) and field.element(int(e)) == e:
                return self.encode(int(e))
        if isinstance(e, int | str | bytes | tuple | list | frozenset | Fraction | _RATIONAL | Poly | OperatorElement):
            return ["value", self.encode(e)]
        attributes = attributes_of(e)
        if not attributes:
            raise InputTypeError(f"a checkpoint cannot hold the elements of {field_name(field)}. Give them __int__")
        return ["attributes", self.encode(dict(sorted(attributes.items())))]

    def decode(self, data: Any) -> Any:
        """Return the value of JSON data. Damaged data may raise any `Exception`."""
        if data is None or isinstance(data, bool | int | str):
            return data
        if not isinstance(data, list):
            raise ValueError(f"{quote(data)} is no value")
        match data:
            case ["int", str(text)]:
                return int(text, 16)
            case ["float", str(text)]:
                return float.fromhex(text)
            case ["bytes", str(text)]:
                return bytes.fromhex(text)
            case ["field"]:
                return self._own
            case ["element", name, entry]:
                return self._elements([entry], self._field(name))[0]
            case ["poly", name, list(entries)]:
                return poly(self._elements(entries, self._field(name)), self._field(name))
            case ["matrix", name, int(columns), list(rows)] if columns >= 0 and all(len(r) == columns for r in rows):
                field = self._field(name)
                cells = [self._elements(row, field) for row in rows]
                return matrix_kernel(field, max(len(rows), columns)).from_rows(cells, columns)
            case [str(tag), *parts] if tag in _COLLECTIONS:
                return _COLLECTIONS[tag]([self.decode(part) for part in parts])
        raise ValueError(f"{quote(data)} is no value")

    def _field(self, name: Any) -> Field[Any]:
        if isinstance(name, str):
            if name not in self._fields:
                self._fields[name] = parse_field(name)
            return self._fields[name]
        if self._own is None or name != self._field_data(self._own):
            raise ValueError(f"the field {quote(name)} is not that of the matrices")
        return self._own

    def _elements(self, entries: list[Any], field: Field[Any]) -> list[Any]:
        if is_built_in(field):
            return read_coefficients([self.decode(entry) for entry in entries], field)
        return [self._restore_own(entry, field) for entry in entries]

    def _restore_own(self, entry: Any, field: Field[Any]) -> Any:
        match entry:
            case ["value", data]:
                return self.decode(data)
            case ["attributes", data]:
                e = object.__new__(type(field.element(0)))  # The class comes from the running field, not the file.
                for name, value in self.decode(data).items():
                    if name.startswith("__"):
                        raise ValueError(f"{quote(name)} is no attribute of an element")
                    object.__setattr__(e, name, value)
                return e
        return field.element(self.decode(entry))
