"""What every reader returns: the cells of a matrix as text, before they have values."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any, TypeAlias

from fieldjordan.core import limits
from fieldjordan.core.builtin import base_field_of
from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.core.expression import Node
from fieldjordan.core.field import Field, field_name, finite_order, same_field
from fieldjordan.core.maps import extends
from fieldjordan_domains.rationals import QQ

#: Rewrites the distinct cells of a matrix, all at once. It raises `CellError` for one that it refuses.
Rewrite: TypeAlias = Callable[[list[str]], list[str]]

#: From this many characters on, NumPy saves more time than it takes to load.
_BULK = 200_000
#: A row or a column costs about as much as this many entries, even if it has fewer.
_LEAST_COUNTED = 64
_FAR_TOO_MANY = 4 * limits.DIMENSION_BINARY


class CellError(InputError):
    """An error in one cell, whose place is added later."""

    def __init__(self, index: int, message: str) -> None:
        super().__init__(message)
        self.index = index


@dataclass
class Grid:
    """The cells of a matrix.

    Attributes:
        rows: The rows of cells. With `places`, they are the listed cells in any grouping.
        array: All the entries as a NumPy array, where that is quicker. Then `rows` is not used.
        shape: The shape that the text states, if it does.
        places: For a sparse matrix, each listed cell's row and column, counted from 0.
        field: The field that the text names.
        rewrites: What turns this format's cells into plain expressions, in order.
        changes: What is done to each parsed entry, in order. Each leaves zero as it is.
        transposed: Whether the matrix is the transpose of these rows.
        multiples: Whether an integer is a multiple of one even over GF(p^k), where otherwise it is digits.
        aliases: Other names of the generator of a finite field.
        echo: Whether this is the printout of the matrix before it.
        machine_type: Refuses an entry that the matrix's integer type would wrap round, cut off or round.
    """

    rows: Iterable[Sequence[str]] = ()
    array: Any = None
    shape: tuple[int, int] | None = None
    places: Sequence[tuple[int, int]] | None = None
    field: Field[Any] | None = None
    rewrites: tuple[Rewrite, ...] = ()
    changes: tuple[Callable[[Node], Node], ...] = ()
    transposed: bool = False
    multiples: bool = False
    aliases: tuple[str, ...] = ()
    echo: bool = False
    machine_type: Callable[[Node], Node] | None = None


@dataclass(frozen=True)
class Rows:
    """Lines that are split into cells only when they are read, which an array may spare them."""

    lines: Sequence[str]
    split: Callable[[str], list[str]]

    def __iter__(self) -> Iterator[list[str]]:
        return map(self.split, self.lines)


def each_cell(rewrite: Callable[[str], str]) -> Rewrite:
    """Return the rewrite that treats each cell by itself."""

    def run(cells: list[str]) -> list[str]:
        done: list[str] = []
        try:
            for cell in cells:
                done.append(rewrite(cell))
        except LimitError:
            raise
        except InputError as error:
            raise CellError(len(done), str(error)) from None
        return done

    return run


def largest_side(field: Field[Any] | None) -> int:
    """Return the most rows or columns over a field. None stands for any field that the entries bring."""
    order = finite_order(field)
    if order is None or order > 2**16:
        return limits.DIMENSION
    return limits.DIMENSION_BINARY if order == 2 else limits.DIMENSION_SMALL_FIELD


def require_dimensions(rows: int, columns: int, field: Field[Any] | None) -> None:
    """Raise if a matrix is too large to store over this field."""
    limit = largest_side(field)
    if max(rows, _LEAST_COUNTED) * max(columns, _LEAST_COUNTED) > limit**2:
        where = "unless a small finite field is given" if field is None else f"over {field_name(field)}"
        raise LimitError(
            f"the matrix is too large: it is {quote(rows)} x {quote(columns)}, and {where} the limit is the entries of"
            f" {limit} x {limit}"
        )


def require_few(count: int) -> None:
    """Raise if a file holds too many matrices."""
    if count > limits.MATRICES:
        raise LimitError(f"a file may hold {limits.MATRICES} matrices at most")


def refuse_endless(items: Iterable[object]) -> None:
    """Raise if these rows or cells are far too many for any field, before time goes into each of them."""
    if any(True for _ in islice(items, _FAR_TOO_MANY, None)):
        raise LimitError(
            f"the matrix is too large: over any field it may have {limits.DIMENSION_BINARY} rows and columns"
        )


def refuse_wide(rows: Iterable[str]) -> None:
    """Raise if a row has far too many cells for any field, before it is split."""
    for row in rows:
        if len(row) > _FAR_TOO_MANY:
            spaced = not any(sign in row for sign in ",;\t+*")
            refuse_endless(re.finditer(r"\S+" if spaced else r"[,;\t]", row))


def _holds(larger: Field[Any], smaller: Field[Any]) -> bool:
    prime = smaller.characteristic == larger.characteristic and (
        smaller is QQ or finite_order(smaller) == smaller.characteristic
    )
    return prime or same_field(smaller, larger) or extends(larger, smaller)


def agreed_field(carried: Field[Any] | None, given: Field[Any] | None) -> Field[Any] | None:
    """Return the field to use, where the text carries one and the caller gives another, which may extend it."""
    if carried is None or given is None:
        return given if carried is None else carried
    if _holds(given, carried):
        return given
    raise InputError(
        f"the text is over {field_name(carried)}, which conflicts with the field {field_name(given)}."
        " Leave the field out to use the text's"
    )


def larger_field(first: Field[Any] | None, second: Field[Any] | None) -> Field[Any] | None:
    """Return the one of two fields in a text that holds the other. Of equal ones, return the first."""
    if first is None or second is None:
        return second if first is None else first
    for larger, smaller in ((first, second), (second, first)):
        if _holds(larger, smaller):
            return larger
    raise InputError(f"the text is over both {field_name(first)} and {field_name(second)}")


def constants_of(field: Field[Any] | None) -> Field[Any] | None:
    """Return a field without its parameters."""
    return base_field_of(field) or field


def whole_numbers(words: Sequence[str], what: str) -> list[int]:
    """Return the sizes or indices that a header or a sparse entry states."""
    if not all(word.isascii() and word.isdigit() for word in words):
        raise InputError(f"{what} must be whole numbers")
    if any(len(word) > 30 for word in words):
        raise LimitError(f"{what} are too large")
    return [int(word) for word in words]


def integer_array(lines: Sequence[str], separator: str | None) -> Any:
    """Return long lines of machine integers as an array. Return None for anything else, which is read cell by cell."""
    if sum(map(len, lines)) < _BULK:
        return None
    allowed = b"0123456789-+ \t" + (separator or "").encode()
    if any(not line.strip() or line.encode("ascii", "replace").translate(None, allowed) for line in lines):
        return None
    import numpy as np

    try:
        array = np.loadtxt(lines, np.int64, delimiter=separator, comments=None, ndmin=2)
    except (ValueError, OverflowError):
        return None
    # Older versions of NumPy read an integer that overflows through a float.
    return array if array.min() > -(2**62) and array.max() < 2**62 else None


def digit_grid(lines: Sequence[str]) -> Grid:
    """Return the grid of rows of single digits."""
    if sum(map(len, lines)) < _BULK or len(set(map(len, lines))) > 1:
        return Grid(lines)
    import numpy as np

    return Grid(array=(np.frombuffer("".join(lines).encode(), np.uint8) - ord("0")).reshape(len(lines), -1))


def sparse_ones(columns: Sequence[int], width: int) -> Grid:
    """Return the grid whose row i has its one 1 in `columns[i]`, counted from 0."""
    return Grid([["1"] * len(columns)], shape=(len(columns), width), places=list(enumerate(columns)))


def permutation_grid(images: Sequence[int]) -> Grid:
    """Return the grid of a permutation of 1 .. n: row i has its 1 at the image of i."""
    if sorted(images) != list(range(1, len(images) + 1)):
        missing = min(set(range(1, len(images) + 1)).difference(images))
        raise InputError(f"this is not a permutation of 1 to {len(images)}: nothing is sent to {missing}")
    return sparse_ones([image - 1 for image in images], len(images))
