"""A `Matrix` as a NumPy array or a galois array."""

import numbers
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike

from fieldjordan.core.builtin import is_built_in
from fieldjordan.core.errors import FieldJordanError, InputError, InputTypeError, quote
from fieldjordan.core.field import Field, field_name, finite_order
from fieldjordan.core.maps import natural_map
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.scalars import integer
from fieldjordan.io.libraries.recognition import galois_class_of
from fieldjordan_domains.finite import GF
from fieldjordan_domains.rationals import QQ

if TYPE_CHECKING:
    import galois

Array: TypeAlias = np.ndarray[tuple[int, int], np.dtype[np.generic]]


def _objects(rows: list[list[Any]], shape: tuple[int, int]) -> Array:
    array = np.empty(shape, object)
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            array[i, j] = value
    return array


def _numbers(a: Matrix[Any], order: int, wanted: DTypeLike | None = None) -> Array:
    """Return the elements' numbers. By default they are int64, since NumPy's narrower types wrap round."""
    array = kernel_of(a).to_array(a)
    if array is None:
        array = np.array([[int(e) for e in row] for row in a.tolist()], np.min_scalar_type(order - 1)).reshape(a.shape)
    if wanted is None:
        wanted = np.int64 if order <= 2**63 else object
    converted: Array = array.astype(wanted, copy=False)
    return converted


def _whole(e: Any, field: Field[Any]) -> int | None:
    """Return an element as an int, if it is one."""
    if isinstance(e, numbers.Rational):
        return int(e.numerator) if e.denominator == 1 else None
    if is_built_in(field):
        with suppress(FieldJordanError):
            return _whole(natural_map(field, QQ)(e), QQ)
        return None
    with suppress(TypeError, OverflowError):
        nearest = round(_value(e).real)
        return nearest if e == integer(field, nearest) else None
    return None


def _value(e: Any) -> complex:
    return complex(e if hasattr(e, "__complex__") else float(e))


def _values(a: Matrix[Any], may_round: bool) -> Array:
    """Return int64 or floats. Where neither holds an integer entry exactly, return objects, unless it may round."""
    entries = [e for row in a.tolist() for e in row]
    wholes = [_whole(e, a.field) for e in entries]
    are_whole = None not in wholes
    if are_whole and all(-(2**63) <= k < 2**63 for k in wholes if k is not None):
        return np.array(wholes, np.int64).reshape(a.shape)
    if not may_round and (are_whole or any(k is not None and abs(k) > 2**53 for k in wholes)):
        values = [_value(e) if k is None else k for e, k in zip(entries, wholes, strict=True)]
        return np.array([z if z.imag else z.real for z in values], object).reshape(a.shape)
    array = np.array(list(map(_value, entries)), np.complex128).reshape(a.shape)
    return array if array.imag.any() else array.real.copy()


def to_numpy(a: Matrix[Any], dtype: DTypeLike | None) -> Array:
    """Return a matrix as an array: of machine numbers where these can hold it, and else of objects."""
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
        if order is None:
            array = _values(a, may_round=wanted is not None)
        else:
            array = _numbers(a, order, None if wanted is None else np.min_scalar_type(order - 1))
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
    rows = [[_whole(e, a.field) for e in row] for row in a.tolist()]
    if any(k is None for row in rows for k in row):
        raise InputError(f"the entries do not fit {wanted}")
    return _objects(rows, a.shape)


def _narrowed(array: Array, wanted: np.dtype[np.generic]) -> Array:
    with suppress(OverflowError, FloatingPointError), np.errstate(over="raise"):
        converted = array.astype(wanted)
        if wanted.kind not in "iub" or np.array_equal(converted, array):
            return converted
    raise InputError(f"the entries do not fit {wanted}")


def exact_array(a: Matrix[Any], dtype: DTypeLike | None) -> Array:
    """Return what `numpy.asarray` gives. A rational is a `Fraction`, which SymPy too keeps exact."""
    if dtype is not None and np.dtype(dtype).kind != "O":
        return to_numpy(a, dtype)
    field: object = a.field
    if isinstance(field, GF):
        return _numbers(a, field.order, dtype)
    rows = [list(map(_plain, row)) for row in a.tolist()]
    if dtype is None and all(type(e) is int and abs(e) < 2**63 for row in rows for e in row):
        return np.array(rows, np.int64).reshape(a.shape)
    return _objects(rows, a.shape)


def _plain(e: object) -> object:
    if not isinstance(e, numbers.Rational):
        return e
    return int(e.numerator) if e.denominator == 1 else Fraction(int(e.numerator), int(e.denominator))


def to_galois(a: Matrix[Any]) -> "galois.FieldArray":
    """Return a matrix over a finite field as a `FieldArray`."""
    kind: type[galois.FieldArray] = galois_class_of(a.field)
    return kind(_numbers(a, kind.order, kind.dtypes[0]))
