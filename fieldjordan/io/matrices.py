"""A `Matrix` from nested sequences, an array or another matrix."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Set
from contextlib import suppress
from fractions import Fraction
from itertools import chain
from typing import Any, cast

from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.errors import FieldJordanError, InputError, InputTypeError, quote
from fieldjordan.core.field import E, Field, capabilities, field_name, same_field
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.maps import extends, find_map, natural_map
from fieldjordan.core.matrix import Matrix, require_square, tolerance_of, with_tolerance
from fieldjordan.core.raw_data import Floats, NamedField, RawMatrix
from fieldjordan.core.scalars import zero
from fieldjordan.io.data.grid import require_dimensions
from fieldjordan.io.entries import Place, convert_each, read_beside, read_entries
from fieldjordan.io.floats import require_float_rule, without_rules
from fieldjordan.io.libraries.recognition import (
    Carried,
    as_field,
    carried_matrix,
    is_domain_matrix,
    is_galois_array,
    optional_field,
    package_of,
)
from fieldjordan.io.stochastic import corrected, for_vectors
from fieldjordan_domains.finite import GF
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.leaves import is_sympy

_INTS = {int}


def build_matrix(data: Any, field: Field[Any] | NamedField | None, floats: Floats) -> Matrix[Any]:
    """Read any data for a matrix, over this field or else over its own."""
    field = optional_field(field)
    if type(floats) is str and floats == "decimal":
        return _from_rows(data, None, field, floats) if type(data) is list else _from_data(data, field, floats)
    require_float_rule(floats)
    a = corrected(_from_data(data, field, floats), floats)
    return a if isinstance(floats, str) or isinstance(data, Matrix) else with_tolerance(a, float(floats))


def _from_data(data: Any, field: Field[Any] | None, floats: Floats) -> Matrix[Any]:
    if type(data) is list:
        return _from_rows(data, None, field, floats)
    if isinstance(data, Matrix):
        return _from_matrix(data, field)
    if (carried := carried_matrix(data)) is not None:
        return _from_library(data, carried, field, floats)
    if hasattr(data, "tocoo"):
        return from_sparse(data, field, floats)
    if hasattr(data, "dtype") and hasattr(data, "ndim"):
        return _from_array(data, field, floats)
    if hasattr(data, "tolist"):
        return _from_rows(data, None, field, floats)
    if hasattr(data, "to_numpy"):  # Iterating over a data frame would give its column labels.
        return _from_frame(data, field, floats)
    if hasattr(data, "adj"):  # Iterating over a graph would give its nodes.
        raise InputTypeError(
            f"a {type(data).__name__} is a graph, not a matrix. Use networkx.adjacency_matrix or laplacian_matrix"
        )
    return _from_rows(data, None, field, floats)


def _from_library(data: Any, carried: Carried, field: Field[Any] | None, floats: Floats) -> Matrix[Any]:
    """Read another library's matrix. A field that computes in that library gets the entries as they are."""
    if field is not None and not isinstance(field, BuiltInField) and is_domain_matrix(data):
        if getattr(field, "domain", None) == data.domain:
            return _from_rows(data.to_list(), carried.columns, field, floats)
        if not data.domain.characteristic():
            return _from_rows(data.to_Matrix().tolist(), carried.columns, field, floats)
    if carried.field is None:  # Its integers are rationals, and never digits.
        return _from_matrix(_from_rows(list(carried.rows), carried.columns, None, floats), field)
    return _from_matrix(_from_rows(list(carried.rows), carried.columns, carried.field, floats), field)


def mapped(a: Matrix[Any], function: Callable[[Any], object], field: Field[Any] | NamedField | None) -> Matrix[Any]:
    """Return the matrix of a function's values at the entries, over a field that is given or that holds them."""
    if not callable(function):
        raise InputTypeError(f"map takes a function of one entry, not {quote(function)}")
    (height, width), values = a.shape, [function(e) for row in a.tolist() for e in row]
    try:
        own, flat = read_entries(values, a.field if field is None else as_field(field), "decimal", place_in(width))
    except FieldJordanError as error:
        enlarged = read_beside(values, a.field, "decimal") if field is None else None
        if enlarged is None:
            raise without_rules(error) from None
        own, flat = enlarged
    rows = [flat[i * width : (i + 1) * width] for i in range(height)]
    return matrix_kernel(own, max(a.shape)).from_rows(rows, width)


def _from_frame(frame: Any, field: Field[Any] | None, floats: Floats) -> Matrix[Any]:
    """Read a data frame. One array of columns that differ in type would round the integers to floats."""
    if len(set(map(str, getattr(frame, "dtypes", ())))) < 2:
        return _from_array(frame.to_numpy(), field, floats)
    by_position = getattr(frame, "iloc", frame)
    columns = [by_position[:, j].to_numpy() for j in range(frame.shape[1])]
    return _from_rows(list(map(list, zip(*columns, strict=True))), len(columns), field, floats)


def _is_sequence(value: object) -> bool:
    unordered = isinstance(value, str | bytes | Mapping | Set)
    return isinstance(value, Iterable) and not unordered and getattr(value, "ndim", 1) > 0


def rows_of(data: Any, columns: int | None = None) -> tuple[list[list[Any]], int]:
    """Return nested sequences as lists of one length, and that length, which `columns` gives where there is no row."""
    if hasattr(data, "tolist"):
        data, columns = data.tolist(), getattr(data, "cols", None)
    if isinstance(data, str):
        raise InputTypeError(f"{quote(data)} is text, not a matrix. Use parse_matrix, or read_matrix for a file")
    if type(data) is not list and not _is_sequence(data):
        raise InputTypeError(f"a matrix takes rows of entries or an array, not {quote(data)}")
    rows = list(data)
    for i, row in enumerate(rows):
        if type(row) is not list:
            if not _is_sequence(row):
                raise InputTypeError(f"row {i + 1} must be a sequence of entries, not {quote(row)}")
            rows[i] = list(row)
    width = len(rows[0]) if rows else columns or 0
    for i, row in enumerate(rows):
        if len(row) != width:
            raise InputError(f"the rows differ in length: row {i + 1} has {len(row)} entries, and row 1 has {width}")
    return rows, width


def _from_rows(data: Any, columns: int | None, field: Field[Any] | None, floats: Floats) -> Matrix[Any]:
    rows, width = rows_of(data, columns)
    size, types = max(len(rows), width), set(map(type, chain.from_iterable(rows)))
    if Fraction in types and types <= {int, Fraction} and (field is None or field is QQ):
        return matrix_kernel(QQ, size).from_rows([list(map(QQ.element, row)) for row in rows], width)
    if types <= _INTS and not (width and _may_mix(field, rows)):
        try:
            return matrix_kernel(QQ if field is None else field, size).from_ints(rows, width)
        except FieldJordanError:
            pass  # Entry by entry, the error gets its place.
    field, flat = read_entries(list(chain.from_iterable(rows)), field, floats, place_in(width))
    return matrix_kernel(field, size).from_rows([flat[i * width : (i + 1) * width] for i in range(len(rows))], width)


def _may_mix(field: Field[Any] | None, rows: Any) -> bool:
    """Tell whether rows of ints have a negative one beside one that may be digits, so that each needs a look."""
    if field is None or not field.characteristic or capabilities(field).ints_are_multiples:
        return False
    low = min(map(min, rows), default=0)
    return bool(low < 0 and max(-int(low), *map(max, rows)) >= field.characteristic)


def require_embedding(own: Field[Any], field: Field[Any], what: str) -> None:
    """Raise where naming another field could be meant to keep the elements' numbers, and not to map them."""
    if own.characteristic and not (same_field(own, field) or extends(field, own)):
        way = ". For the natural map, use .over(K)" if own.characteristic == field.characteristic else ""
        raise InputTypeError(f"the {what} is over {field_name(own)}, not over {field_name(field)}{way}")


def _from_matrix(a: Matrix[Any], field: Field[Any] | None) -> Matrix[Any]:
    if field is None or same_field(a.field, field):
        return a
    require_embedding(a.field, field, "matrix")
    if a.field.characteristic == field.characteristic == 0 and find_map(a.field, field) is None:
        return _from_rows(a.tolist(), a.shape[1], field, "decimal")  # A user's field may take the entries as they are.
    return matrix_over(a, field)


def matrix_over(a: Matrix[Any], field: Field[E]) -> Matrix[E]:
    """Return a matrix's image under the natural map to another field."""
    if same_field(a.field, field):
        return a
    image, (height, width) = natural_map(a.field, field), a.shape
    entries = list(chain.from_iterable(a.tolist()))
    flat = convert_each(entries, place_in(width), image)
    rows = [flat[i * width : (i + 1) * width] for i in range(height)]
    return with_tolerance(matrix_kernel(field, max(a.shape)).from_rows(rows, width), tolerance_of(a))


def place_in(width: int) -> Place:
    return lambda k: f"row {k // width + 1}, column {k % width + 1}"


def is_row(item: object, field: Field[Any]) -> bool:
    """Tell whether an item of a sequence is a row of entries. A user's elements may be tuples or lists themselves."""
    if is_sympy(item) and not getattr(item, "is_Matrix", False):  # An indexed symbol has a shape, or raises for it.
        return False
    if not isinstance(item, list | tuple | range) and not getattr(item, "shape", ()):
        return False
    return type(item) is not type(zero(field)) or _depth(item) > _depth(zero(field))


def _depth(item: object) -> int:
    """Return how deeply sequences are nested in an item."""
    return 1 + max(map(_depth, cast(Iterable[object], item)), default=0) if _is_sequence(item) else 0


def column_beside(a: Matrix[Any], vector: Any, floats: Floats | None) -> Matrix[Any]:
    """Return a flat sequence as a column over a's field, or over a larger one where its entries need that.

    An operator has no rule for floats, and passes None.
    """
    if not _is_sequence(vector) or getattr(vector, "ndim", 1) > 1 or package_of(vector) == "sympy":
        raise InputTypeError(
            f"a Matrix combines with a Matrix or a flat sequence, not with {quote(vector)}. Wrap it in Matrix(...)"
        )
    row = vector[None] if hasattr(vector, "dtype") and hasattr(vector, "reshape") else [list(vector)]
    if isinstance(row, list) and any(is_row(entry, a.field) for entry in row[0]):
        raise InputTypeError(f"{quote(vector)} has rows, so it is no vector. Wrap it in Matrix(...)")
    rule = "decimal" if floats is None else for_vectors(floats)
    try:
        return build_matrix(row, a.field, rule).T
    except FieldJordanError as error:
        if enlarged := read_beside(list(row[0]), a.field, rule):
            field, elements = enlarged
            return matrix_kernel(field, len(elements)).from_rows([elements], len(elements)).T
        raise (without_rules(error) if floats is None else error) from None


def _from_array(array: Any, field: Field[Any] | None, floats: Floats) -> Matrix[Any]:
    import numpy as np

    if is_galois_array(array) and field is not None and not isinstance(field, BuiltInField):
        if array.ndim == 2 and getattr(field, "galois", None) is not type(array):
            return _from_rows(list(map(list, array)), array.shape[1], field, floats)
    elif is_galois_array(array):
        own = GF(type(array))
        field = own if field is None else field
        require_embedding(own, field, "array")
        if isinstance(field, GF) and field == own:
            field._galois = type(array)
    if np.ma.is_masked(array):
        row, column = np.argwhere(np.atleast_2d(array.mask))[0][:2]
        raise InputError(f"row {row + 1}, column {column + 1}: the entry is masked")
    array = np.asarray(array)
    if array.ndim != 2:
        raise InputError(f"a matrix takes an array of two dimensions, not of shape {array.shape}")
    if (integers := as_integers(array, floats)) is not None:
        array = integers
        if not (array.dtype.kind == "i" and array.size and _may_mix(field, [[array.min(), array.max()]])):
            with suppress(FieldJordanError):  # Entry by entry, the error gets its place.
                return matrix_kernel(QQ if field is None else field, max(array.shape)).from_array(array)
    # `tolist` would widen a float32, and so lose which decimal was typed.
    rows = [list(row) for row in array] if array.dtype.kind in "fc" else array.tolist()
    return _from_rows(rows, array.shape[1], field, floats)


def as_integers(array: Any, floats: Floats) -> Any | None:
    """Return a NumPy array with a type of integers, or None unless that is what all its entries plainly are."""
    import numpy as np

    if array.dtype.kind == "b":
        return array.view(np.uint8)
    if array.dtype.kind == "f" and isinstance(floats, str):
        short = min(10.0**12, 2.0 ** np.finfo(array.dtype).nmant)
        if np.all(np.abs(array) < short) and np.all(array == np.floor(array)):
            return array.astype(np.int64)
    return array if array.dtype.kind in "iu" else None


def square_matrix(
    data: Matrix[E] | RawMatrix, field: Field[E] | NamedField | None, floats: Floats = "decimal"
) -> Matrix[E]:
    """Read the matrix of a public call."""
    a = build_matrix(data, field, floats)
    require_square(a)
    return a


def from_sparse(data: Any, field: Field[Any] | None, floats: Floats) -> Matrix[Any]:
    """Read anything with SciPy's `tocoo`, without a dense array in between."""
    import numpy as np

    if len(data.shape) != 2:
        raise InputError(f"a matrix takes an array of two dimensions, not of shape {data.shape}")
    rows, columns = map(int, data.shape)
    require_dimensions(rows, columns, field)
    listed = data.tocoo(copy=True)
    listed.sum_duplicates()  # That is what SciPy means by an entry that is listed twice.
    values, first, which = np.unique(listed.data, return_index=True, return_inverse=True)

    def place(k: int) -> str:
        return f"row {listed.row[first[k]] + 1}, column {listed.col[first[k]] + 1}"

    # `tolist` would widen a float32, and so lose which decimal was typed.
    distinct = list(values) if values.dtype.kind in "fc" else list(map(int, values))
    field, elements = read_entries(distinct, field, floats, place)
    entries = zip(listed.row.tolist(), listed.col.tolist(), map(elements.__getitem__, which.tolist()), strict=True)
    return matrix_kernel(field, max(rows, columns)).sparse(rows, columns, list(entries))
