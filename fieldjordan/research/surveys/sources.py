"""Cutting the caller's matrices into chunks."""

from collections.abc import Iterable, Iterator, Sized
from contextlib import suppress
from itertools import chain
from time import monotonic
from typing import Any, Protocol

from fieldjordan.core.errors import FieldJordanError, InputTypeError, quote
from fieldjordan.core.field import Field, require_field, same_field
from fieldjordan.core.matrix import Matrix
from fieldjordan.research.surveys.streams import MatrixStream, recipe

#: A chunk that holds its matrices ends at this many entries, or when reading it has taken this long.
CHUNK_ENTRIES = 2**16
READING_SECONDS = 1.0


class Source(Protocol):
    """Matrices in order, from `position` on."""

    position: int
    #: The number of matrices, where it is known.
    size: int | None
    #: What fixes the matrices without reading them, where something does.
    recipe: list[object] | None
    first: Matrix[Any] | None

    def take(self, most: int) -> Iterable[Matrix[Any]]:
        """Return a chunk of up to this many matrices, which is false only at the end, and move past it."""


class _Generated:
    """A stream whose chunks are ranges of indices."""

    def __init__(self, stream: MatrixStream[Any]) -> None:
        self._stream, self.position = stream, 0
        self.size: int | None = stream.size
        self.recipe = recipe(stream)
        self.first = stream[0] if stream else None

    def take(self, most: int) -> MatrixStream[Any]:
        chunk = self._stream[self.position : self.position + most]
        self.position += chunk.size
        return chunk


class _Iterated:
    """Any iterable, which is read once, in the caller's process."""

    def __init__(self, items: Iterable[Any], field: Field[Any] | None) -> None:
        self.position, self._field = 0, field
        self.size: int | None = None
        with suppress(OverflowError):
            self.size = len(items) if isinstance(items, Sized) else None
        self.recipe: list[object] | None = None
        self._raised: BaseException | None = None
        rest = iter(items)
        self.first = next((self._read(item, 0) for item in rest), None)
        self._items: Iterator[Any] = chain([] if self.first is None else [self.first], rest)

    def _read(self, item: Any, index: int) -> Matrix[Any]:
        try:
            return Matrix(item, self._field)
        except FieldJordanError as error:
            raise type(error)(f"the matrix at index {index}: {error}") from None

    def take(self, most: int) -> list[Matrix[Any]]:
        if self._raised is not None:
            raise self._raised
        chunk: list[Matrix[Any]] = []
        entries, deadline, as_given = 0, monotonic() + READING_SECONDS, self._field is None
        try:
            for item in self._items:
                a = item if as_given and type(item) is Matrix else self._read(item, self.position + len(chunk))
                chunk.append(a)
                entries += a.shape[0] * a.shape[1] + 1
                if len(chunk) >= most or entries >= CHUNK_ENTRIES or monotonic() > deadline:
                    break
        except BaseException as error:
            if not chunk:
                raise
            self._raised = error  # It comes in its place in the stream, after the matrices that were read.
        self.position += len(chunk)
        return chunk


def source_of(matrices: Any, field: Field[Any] | None) -> Source:
    """Return the source for the first argument of `survey`."""
    if field is not None:
        require_field(field)
    if isinstance(matrices, MatrixStream) and (field is None or not matrices or same_field(matrices[0].field, field)):
        return _Generated(matrices)
    if isinstance(matrices, str | bytes | Matrix) or not isinstance(matrices, Iterable):
        raise InputTypeError(f"survey takes an iterable of matrices, not {quote(matrices)}")
    return _Iterated(matrices, field)
