"""Reading several matrices, or a matrix and some vectors, over one field."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set
from contextlib import suppress
from typing import Any

from fieldjordan.core.bulk import stack
from fieldjordan.core.errors import FieldJordanError, InputError, InputTypeError, located, quote
from fieldjordan.core.field import E, Field, field_name
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.maps import common_field
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.raw_data import Floats, NamedField
from fieldjordan.io.libraries.recognition import carries_field, optional_field
from fieldjordan.io.matrices import build_matrix, is_row, square_matrix
from fieldjordan.io.stochastic import for_vectors
from fieldjordan_domains.rationals import QQ


def over_one_field(matrices: Sequence[Matrix[Any]], what: str = "the matrices") -> list[Matrix[Any]]:
    """Return the matrices over the field that theirs generate. Reducing modulo p is left to the user."""
    field: Field[Any] = matrices[0].field
    for a in matrices[1:]:
        common = common_field(field, a.field) if field.characteristic == a.field.characteristic else None
        if common is None:
            raise InputTypeError(
                f"{what} are over different fields: {field_name(field)} and {field_name(a.field)}."
                " Name one field that holds both, or bring them to one with A.over(K)"
            )
        field = common
    return [a.over(field) for a in matrices]


def read_pair(
    A: object, B: object, field: Field[Any] | NamedField | None, floats: Floats
) -> tuple[Matrix[Any], Matrix[Any]]:
    """Read two square matrices of one size over one field."""
    a, b = _read_each([A, B], field, floats, ["", ""])
    n, m = a.shape[0], b.shape[0]
    if n != m:
        raise InputError(f"the matrices have different sizes: {n} x {n} and {m} x {m}")
    a, b = over_one_field([a, b])
    return a, b


def read_alike(
    items: Sequence[object], field: Field[Any] | NamedField | None, floats: Floats, names: Sequence[str]
) -> list[Matrix[Any]]:
    """Read matrices of any shapes over one field. An error names the one that it is in."""

    def build(data: Any, over: Field[Any] | None, rule: Floats) -> Matrix[Any]:
        if field is None and over is not None and not over.characteristic:
            with suppress(FieldJordanError):
                return build_matrix(data, over, rule)
            over = None  # Raw data may bring a parameter or a radical that the other matrices lack.
        return build_matrix(data, over, rule)

    return over_one_field(_read_each(items, field, floats, [f"in {name}, " for name in names], build))


def read_generators(given: object, field: Field[Any] | NamedField | None, floats: Floats) -> tuple[Matrix[Any], ...]:
    """Read one or more square matrices of one size over one field, and store them alike."""
    if isinstance(given, str):
        raise InputTypeError(f"{quote(given)} is text, not a list of matrices. Use read_matrices for a file")
    if isinstance(given, Matrix | Mapping | Set) or not isinstance(given, Iterable):
        raise InputTypeError(f"a Module takes a list of matrices, as in Module([A]), not {quote(given)}")
    items, field = list(given), optional_field(field)
    if not items:
        raise InputError("there are no generators. For a space on which nothing acts, give the identity matrix")
    if is_flat(items[0], field or QQ) and len(items[0]):
        raise InputTypeError(f"a Module takes a list of matrices, as in Module([A]), and {quote(items[0])} is a row")
    matrices = _read_each(items, field, floats, [f"in generator {i + 1}, " for i in range(len(items))])
    n = matrices[0].shape[0]
    for i, a in enumerate(matrices, 1):
        if (m := a.shape[0]) != n:
            raise InputError(f"the generators have different sizes: number 1 is {n} x {n}, and number {i} is {m} x {m}")
    matrices = over_one_field(matrices, "the generators")
    kernel = kernel_of(matrices[0]) if n else matrix_kernel(matrices[0].field, 0)
    return tuple(a if kernel_of(a) is kernel else kernel.stack([a]) for a in matrices)


def read_columns(given: Any, like: Matrix[E], role: str, floats: Floats) -> Matrix[E]:
    """Read columns on which a matrix can act, or one as a flat sequence, and store them like it."""
    n = like.shape[0]
    if isinstance(given, list | tuple) and not given:
        return like[:, :0]
    flat = is_flat(given, like.field)
    with located(f"in the {role}, "):
        read = Matrix(as_row(given) if flat else given, like.field, floats=for_vectors(floats))
    rows = read if flat else read.T
    if rows.shape[1] != n:
        way = ". If they are its rows, transpose the matrix" if not flat and rows.shape[0] == n else ""
        raise InputError(f"the {role} must be columns of length {n}, not {rows.shape[1]}{way}")
    return stack([like[:0], rows]).T


def read_vector(v: Any, a: Matrix[E], role: str, floats: Floats) -> Matrix[E]:
    """Read a flat sequence, a row or a column as a row over A's field."""
    if not hasattr(v, "shape"):
        if not isinstance(v, Iterable) or isinstance(v, str | bytes | dict | set):
            raise InputTypeError(f"{role} must be a sequence of entries, not {quote(v)}")
        v = list(v)
    with located(f"in {role}, "):
        read = Matrix(as_row(v) if is_flat(v, a.field) else v, a.field, floats=for_vectors(floats))
    n, (rows, columns) = a.shape[0], read.shape
    if (rows, columns) not in ((1, n), (n, 1)):
        found = f"has {rows * columns}" if 1 in read.shape else f"is {rows} x {columns}"
        raise InputError(f"{role} must have {n} entries, as A is {n} x {n}, but it {found}")
    return read if rows == 1 else read.T


def _read_each(
    items: Sequence[Any],
    field: Field[Any] | NamedField | None,
    floats: Floats,
    places: Sequence[str],
    build: Callable[[Any, Field[Any] | None, Floats], Matrix[Any]] = square_matrix,
) -> list[Matrix[Any]]:
    """Read each item. Raw data takes the field of the items that have one, or else its entries' own."""

    def read(i: int, over: Field[Any] | None) -> Matrix[Any]:
        with located(places[i]):
            return build(items[i], over, floats)

    field = optional_field(field)
    own = {i: read(i, field) for i, item in enumerate(items) if _has_own_field(item)}
    if 0 < len(own) < len(items):
        field = over_one_field(list(own.values()))[0].field
    return [own[i] if i in own else read(i, field) for i in range(len(items))]


def _has_own_field(data: object) -> bool:
    return isinstance(data, Matrix) or carries_field(data)


def is_flat(data: Any, field: Field[Any] = QQ) -> bool:
    """Tell a sequence of entries from one of rows, and from a matrix."""
    if hasattr(data, "shape"):
        return len(data.shape) == 1
    return isinstance(data, Sequence) and not isinstance(data, str | bytes) and not (data and is_row(data[0], field))


def as_row(vector: Any) -> Any:
    """Return a flat sequence as the data of one row."""
    return vector.reshape(1, -1) if hasattr(vector, "reshape") else [list(vector)]
