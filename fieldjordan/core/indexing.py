"""The keys of `A[...]`, as the rows or the columns that they select."""

from collections.abc import Iterable, Sequence
from operator import index
from typing import SupportsIndex, TypeAlias, cast

from fieldjordan.core.errors import InputError, InputTypeError, quote

Selection: TypeAlias = slice | Sequence[int]
"""Several rows, or several columns."""


class OutOfRangeError(InputError, IndexError):
    """An index outside a matrix or a stream."""


def is_single(key: object) -> bool:
    """Tell whether a key names one row or column. A NumPy array of indices has `__index__` too."""
    if type(key) in (int, slice, list, range):
        return type(key) is int
    return not isinstance(key, Iterable) and isinstance(key, SupportsIndex)


def selected(key: object, length: int, side: str) -> Sequence[int]:
    """Return the indices, all from 0 to length - 1, of an int, a slice or a sequence of ints."""
    if type(key) is list and key and set(map(type, key)) == {int} and min(key) >= 0 and max(key) < length:
        return key
    if type(key) is range and key and 0 <= key[0] < length and 0 <= key[-1] < length:
        return key
    try:
        if isinstance(key, slice):
            return range(length)[key]
        if (
            type(key) is not int
            and isinstance(key, Iterable)
            and not isinstance(key, str | bytes | set | frozenset | dict)
        ):
            return [_listed(i, length, side) for i in key]
        place = _place(index(cast(SupportsIndex, key)), length, side)
        return range(place, place + 1)
    except OutOfRangeError:
        raise
    except (TypeError, ValueError):
        pass
    raise InputTypeError(f"a {side} index must be an integer, a slice or a list of integers, not {quote(key)}")


def _listed(i: SupportsIndex, length: int, side: str) -> int:
    if isinstance(i, bool):  # NumPy would take a list of these for a mask.
        raise TypeError
    return _place(index(i), length, side)


def _place(i: int, length: int, side: str) -> int:
    if not -length <= i < length:
        raise OutOfRangeError(f"{side} index {quote(i)} is out of range for a matrix with {length} {side}s")
    return i % length
