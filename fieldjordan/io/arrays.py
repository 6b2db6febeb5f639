"""A `Matrix` as a NumPy array or a galois array."""

import numbers
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike

from fieldjordan.core.errors import InputError, InputTypeError, quote
from fieldjordan.core.field import field_name, finite_order
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.scalars import integer
from fieldjordan_domains.finite import GF

if TYPE_CHECKING:
    import galois

Array: TypeAlias = np.ndarray[tuple[int, int], np.dtype[np.generic]]


def _objects(rows: list[list[Any]], shape: tuple[int, int]) -> Array:
    array = np.empty(shape, object)
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            array[i, j] = value
    return array


def _numbers(a: Matrix[Any], order: int) -> Array:
    dtype, array = np.min_scalar_type(order - 1), kernel_of(a).to_array(a)
    if array is None:
        array = np.array([[int(e) for e in row] for row in a.tolist()], dtype).reshape(a.shape)
    narrow: Array = array.astype(dtype, copy=False)
    return narrow


def _values(a: Matrix[Any]) -> Array:
    rows = a.tolist()
    if all(type(whole := _plain(e)) is int and abs(whole) < 2**63 for row in rows for e in row):
        return np.array([[int(e) for e in row] for row in rows], np.int64).reshape(a.shape)
    values = [[complex(e if hasattr(e, "__complex__") else float(e)) for e in row] for row in rows]
    array = np.array(values, np.complex128).reshape(a.shape)
    return array if array.imag.any() else array.real.copy()


def to_numpy(a: Matrix[Any], dtype: DTypeLike | None) -> Array:
    """Do the work of `Matrix.to_numpy`."""
    try:
        wanted = None if dtype is None else np.dtype(dtype)
    except TypeError:
        raise InputTypeError(f"{quote(dtype)} is not a NumPy type") from None
    if wanted is not None and wanted.kind == "O":
        return _objects(a.tolist(), a.shape)
    order = finite_order(a.field)
    if order is None and wanted is not None and wanted.kind in "iub":
        return _narrowed(_whole_values(a, wanted), wanted)
    try:
        array = _values(a) if order is None else _numbers(a, order)
    except (TypeError, OverflowError) as error:
        raise InputTypeError(
            f"this matrix over {field_name(a.field)} has no array of machine numbers ({error}). Use dtype=object"
        ) from None
    if wanted is None:
        return array
    if array.dtype.kind == "c" and wanted.kind != "c":
        raise InputError(f"the matrix has entries that are not real, so it does not fit {wanted}")
    return _narrowed(array, wanted)


def _whole_values(a: Matrix[Any], wanted: np.dtype[np.generic]) -> Array:
    """Return the entries as ints. A float would hide a small fractional part, or the last bits of a long integer."""

    def whole(e: Any) -> int:
        if type(plain := _plain(e)) is int:
            return plain
        with suppress(TypeError, OverflowError):
            nearest = round(complex(e if hasattr(e, "__complex__") else float(e)).real)
            if e == integer(a.field, nearest):
                return nearest
        raise InputError(f"the entries do not fit {wanted}")

    return _objects([list(map(whole, row)) for row in a.tolist()], a.shape)


def _narrowed(array: Array, wanted: np.dtype[np.generic]) -> Array:
    with suppress(OverflowError, FloatingPointError), np.errstate(over="raise"):
        converted = array.astype(wanted)
        if wanted.kind not in "iub" or np.array_equal(converted, array):
            return converted
    raise InputError(f"the entries do not fit {wanted}")


def exact_array(a: Matrix[Any], dtype: DTypeLike | None) -> Array:
    """Do the work of `numpy.asarray(A, dtype)`. A rational is a `Fraction`, which SymPy too keeps exact."""
    if dtype is not None and np.dtype(dtype).kind != "O":
        return to_numpy(a, dtype)
    field: object = a.field
    if isinstance(field, GF):
        return _numbers(a, field.order).astype(np.int64 if dtype is None and field.order <= 2**63 else object)
    rows = [list(map(_plain, row)) for row in a.tolist()]
    if dtype is None and all(type(e) is int and abs(e) < 2**63 for row in rows for e in row):
        return np.array(rows, np.int64).reshape(a.shape)
    return _objects(rows, a.shape)


def _plain(e: object) -> object:
    if not isinstance(e, numbers.Rational):
        return e
    return int(e.numerator) if e.denominator == 1 else Fraction(int(e.numerator), int(e.denominator))


def to_galois(a: Matrix[Any]) -> "galois.FieldArray":
    """Do the work of `Matrix.to_galois`."""
    field: object = a.field
    if not isinstance(field, GF):
        raise InputTypeError(f"only a matrix over GF has a galois array, and this one is over {field_name(a.field)}")
    kind = field.galois
    return kind(_numbers(a, kind.order).astype(kind.dtypes[0], copy=False), copy=False)
