"""What every reader returns: the cells of a matrix as text, before they have values."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from math import isqrt
from typing import Any

from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.core.field import Field, field_name
from fieldjordan.core.memory import most_entries
from fieldjordan.core.text.parser import Node

#: From this many characters on, NumPy saves more time than it takes to load.
BULK = 200_000
#: A row or a column costs about as much as this many entries, even if it has fewer.
_LEAST_COUNTED = 64
#: The side of the largest square matrix, which is over GF(2).
LARGEST_SIDE = isqrt(8 * limits.READ_BYTES)
FAR_TOO_MANY = 2 * LARGEST_SIDE


@dataclass
class Grid:
    """The cells of a matrix.

    Attributes:
        rows: The rows of cells. With `places`, they are the listed cells in any grouping.
        array: All the entries as a NumPy array, where that is quicker. Then `rows` is not used.
        shape: The shape that the text states, if it does.
        places: For a sparse matrix, each listed cell's row and column, counted from 0.
        field: The field that the text names.
        speller: From all the distinct cells, makes what turns one of them into a plain expression.
        changes: What is done to each parsed entry, in order. Each leaves zero as it is.
        is_flat: Whether the text is one list, which is no list of rows.
        transposed: Whether the matrix is the transpose of these rows.
        multiples: Whether an integer is a multiple of one even over GF(p^k), where otherwise it is digits.
        echo: Whether this is the printout of the matrix before it.
        machine_type: Refuses an entry that the matrix's integer type would wrap round, cut off or round.
    """

    rows: Iterable[Sequence[str]] = ()
    array: Any = None
    shape: tuple[int, int] | None = None
    places: Sequence[tuple[int, int]] | None = None
    field: Field[Any] | None = None
    speller: Callable[[list[str]], Callable[[str], str]] | None = None
    changes: tuple[Callable[[Node], Node], ...] = ()
    is_flat: bool = False
    transposed: bool = False
    multiples: bool = False
    echo: bool = False
    machine_type: Callable[[Node], Node] | None = None


@dataclass(frozen=True)
class Rows:
    """Lines that are split into cells only when they are read, which an array may spare them."""

    lines: Sequence[str]
    split: Callable[[str], list[str]]

    def __iter__(self) -> Iterator[list[str]]:
        return map(self.split, self.lines)


def largest_side(field: Field[Any] | None) -> int:
    """Return the most rows or columns over a field. None stands for any field that the entries bring."""
    return isqrt(most_entries(field, limits.READ_BYTES))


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
    if any(True for _ in islice(items, FAR_TOO_MANY, None)):
        raise LimitError(f"the matrix is too large: over any field it may have {LARGEST_SIDE} rows and columns")


def whole_numbers(words: Sequence[str], what: str) -> list[int]:
    """Return the sizes or indices that a header or a sparse entry states."""
    if not all(word.isascii() and word.isdigit() for word in words):
        raise InputError(f"{what} must be whole numbers")
    if any(len(word) > 30 for word in words):
        raise LimitError(f"{what} are too large")
    return [int(word) for word in words]


def integer_array(lines: Sequence[str], separator: str | None) -> Any:
    """Return long lines of machine integers as an array. Return None for anything else, which is read cell by cell."""
    if sum(map(len, lines)) < BULK:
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
