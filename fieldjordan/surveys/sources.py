"""Cutting the caller's matrices into chunks."""

from collections.abc import Iterable, Iterator, Sized
from contextlib import suppress
from itertools import chain
from time import monotonic
from typing import Any, Protocol

from fieldjordan.core.batches import BatchKernel
from fieldjordan.core.builtin import batch_kernel_of
from fieldjordan.core.errors import FieldJordanError, InputTypeError, quote
from fieldjordan.core.field import Field, finite_order, same_field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.raw_data import Floats, NamedField
from fieldjordan.io.floats import require_float_rule
from fieldjordan.io.libraries.recognition import optional_field, package_of
from fieldjordan.io.matrices import as_integers
from fieldjordan.surveys.batches import Batch, Chunk, HeldBatch, StreamBatch
from fieldjordan.surveys.streams import MatrixStream, recipe

#: A chunk that holds its matrices ends at this many entries, or when reading it has taken this long.
CHUNK_ENTRIES = 2**16
READING_SECONDS = 1.0
#: The entries of a batch that is cut from an array, and of one that is gathered from single matrices.
_ARRAY_ENTRIES, _GATHERED_ENTRIES = 2**24, 2**20
#: Where a matrix of another kind ends a batch before the first count, the second are then taken one by one.
_SHORT_BATCH, _MIXED_STRETCH = 256, 4096

_ROW_TYPES = {list, tuple}


class Source(Protocol):
    """Matrices in order, from `position` on. With a recipe, the position may be set."""

    position: int
    #: The number of matrices, where it is known.
    size: int | None
    #: What fixes the matrices without reading them, where something does.
    recipe: list[object] | None
    first: Matrix[Any] | None

    def take(self, most: int) -> Chunk:
        """Return a chunk of up to this many matrices, which is false only at the end, and move past it."""


def _kernel_like(a: Matrix[Any] | None, count: int) -> BatchKernel[Any] | None:
    """Return the batch kernel for this many matrices like one, if there is one that pays."""
    return None if a is None or a.shape[0] != a.shape[1] else batch_kernel_of(a.field, a.shape[0], count)


class _Generated:
    """A stream whose chunks are ranges of indices."""

    def __init__(self, stream: MatrixStream[Any], batched: bool) -> None:
        self._stream, self._batched, self.position = stream, batched, 0
        self.size: int | None = stream.size
        self.recipe = recipe(stream)
        self.first = stream[0] if stream else None

    def take(self, most: int) -> Chunk:
        first, left = self.first, self._stream.size - self.position
        chunk = self._stream[self.position : self.position + most]
        self.position += chunk.size
        if self._batched and first is not None and _kernel_like(first, left) is not None:
            return StreamBatch(first.field, first.shape[0], chunk)
        return chunk


class _Iterated:
    """Any iterable, which is read once, in the caller's process."""

    def __init__(self, items: Iterable[Any], field: Field[Any] | None, floats: Floats, batched: bool) -> None:
        self.position, self._field, self._floats = 0, field, floats
        self.size: int | None = None
        with suppress(OverflowError):
            self.size = len(items) if isinstance(items, Sized) else None
        self.recipe: list[object] | None = None
        self._raised: BaseException | None = None
        self._rest = iter(items)
        self.first = next((self._read(item, 0) for item in self._rest), None)
        #: The next matrix if it has been read, and the one that the next batch's matrices are to be like.
        self._held, self._model = [] if self.first is None else [self.first], self.first
        self._batched_from = 0 if batched else None

    def _read(self, item: Any, index: int) -> Matrix[Any]:
        if type(item) is Matrix and self._floats != "stochastic" and (self._field is None or item.field is self._field):
            return item
        try:
            return Matrix(item, self._field, floats=self._floats)
        except FieldJordanError as error:
            raise type(error)(f"the matrix at index {index}: ", error) from None

    def _items(self) -> Iterator[Any]:
        held, self._held = self._held, []
        return chain(held, self._rest)

    def _kernel(self) -> BatchKernel[Any] | None:
        if self._batched_from is None or self.position < self._batched_from:
            return None
        # Of a stream of unknown length, about as much is left as has passed.
        return _kernel_like(self._model, self.position if self.size is None else self.size - self.position)

    def take(self, most: int) -> Chunk:
        if self._raised is not None:
            raise self._raised
        kernel = self._kernel()
        chunk = (kernel is not None and self._batch(most, kernel)) or self._matrices(most)
        self.position += len(chunk)
        return chunk

    def _matrices(self, most: int) -> list[Matrix[Any]]:
        chunk: list[Matrix[Any]] = []
        entries, deadline = 0, monotonic() + READING_SECONDS
        try:
            for item in self._items():
                a = self._model = self._read(item, self.position + len(chunk))
                chunk.append(a)
                entries += a.shape[0] * a.shape[1] + 1
                if len(chunk) >= most or entries >= CHUNK_ENTRIES or monotonic() > deadline:
                    break
        except BaseException as error:
            if not chunk:
                raise
            self._raised = error  # It comes in its place in the stream, after the matrices that were read.
        return chunk

    def _batch(self, most: int, kernel: BatchKernel[Any]) -> Batch | None:
        """Gather the next matrices while they are like the model. Each is copied at once: the caller may reuse it."""
        import numpy as np

        assert self._model is not None
        field, n = self._model.field, self._model.shape[0]
        order, takes_raw = finite_order(field) or 0, field is self._field
        numbers: list[int] = []
        most, deadline = min(most * n * n, _GATHERED_ENTRIES), monotonic() + READING_SECONDS
        try:
            for item in self._items():
                entries = _plain_entries(item, n, np.ndarray) if takes_raw else None
                if entries is None or min(entries) < 0 or max(entries) >= order:
                    a = self._read(item, self.position + len(numbers) // n**2)
                    if a.field is not field or a.shape != (n, n):
                        self._held, self._model = [a], a
                        break
                    entries = kernel.numbers(a)
                numbers += entries
                if len(numbers) >= most or monotonic() > deadline:
                    break
        except BaseException as error:
            if not numbers:
                raise
            self._raised = error
        if self._held and len(numbers) < _SHORT_BATCH * n * n:
            self._batched_from = self.position + _MIXED_STRETCH
        batch = kernel.read(np.array(numbers, np.uint64).reshape(-1, n, n))
        return None if batch is None else HeldBatch(field, batch)


def _plain_entries(item: Any, n: int, array_type: type[Any]) -> list[int] | None:
    """Return the entries of n rows of n ints, in lists, tuples or an array, and None for anything else."""
    if type(item) is array_type:
        return item.ravel().tolist() if item.shape == (n, n) and item.dtype.kind in "iu" else None
    if type(item) not in _ROW_TYPES or len(item) != n:
        return None
    entries: list[int] = []
    for row in item:
        if type(row) not in _ROW_TYPES or len(row) != n:
            return None
        entries += row
    return entries if set(map(type, entries)) == {int} else None


class _Stacked(_Iterated):
    """An array of three dimensions. What is not plainly integers is read matrix by matrix, as is a fault."""

    def __init__(self, array: Any, field: Field[Any] | None, floats: Floats) -> None:
        super().__init__(array, field, floats, batched=True)
        self._array = array

    def take(self, most: int) -> Chunk:
        self._held, self._rest = [], iter(self._array[self.position :])
        return super().take(most)

    def _batch(self, most: int, kernel: BatchKernel[Any]) -> Batch | None:
        import numpy as np

        assert self._model is not None
        part = self._array[self.position :][: min(most, _ARRAY_ENTRIES // self._array.shape[1] ** 2)]
        integers = None if np.ma.is_masked(part) else as_integers(np.asarray(part), self._floats)
        batch = None if integers is None else kernel.read(integers)
        return super()._batch(most, kernel) if batch is None else HeldBatch(self._model.field, batch)


def source_of(matrices: Any, field: Field[Any] | NamedField | None, floats: Floats, *, batched: bool) -> Source:
    """Return the source for the first argument of `survey` or `classify`. If `batched`, its chunks may be batches."""
    field = optional_field(field)
    require_float_rule(floats)
    if isinstance(matrices, MatrixStream) and (field is None or not matrices or same_field(matrices[0].field, field)):
        return _Generated(matrices, batched)
    if isinstance(matrices, str | bytes | Matrix) or not isinstance(matrices, Iterable):
        raise InputTypeError(f"this call takes an iterable of matrices, not {quote(matrices)}")
    if batched and _is_stack(matrices):
        return _Stacked(matrices, field, floats)
    return _Iterated(matrices, field, floats, batched)


def _is_stack(matrices: Any) -> bool:
    if package_of(matrices) not in ("numpy", "galois"):
        return False
    import numpy as np

    return isinstance(matrices, np.ndarray) and matrices.ndim == 3
