"""Streams of matrices. Matrix i follows from i alone, so a worker needs only a range of indices."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from functools import lru_cache
from sys import maxsize
from typing import Any, Generic, Self, overload

from fieldjordan.core import upward
from fieldjordan.core.batches import BatchKernel, Integers
from fieldjordan.core.builtin import is_numbered
from fieldjordan.core.errors import InputTypeError, LimitError, quote
from fieldjordan.core.field import E, Entry, Field, field_name, same_field
from fieldjordan.core.indexing import OutOfRangeError
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import NamedField
from fieldjordan.io.arguments import matrix_size, natural
from fieldjordan.structure.numbering import (
    Numbering,
    all_first_invertible,
    first_invertible,
    read_seed,
    uniform_batch,
    uniform_rows,
)

#: `all_matrices` numbers up to 2^this many matrices.
INDEX_BITS = 4096


class _TooLong(LimitError, OverflowError):
    """A length that Python's `len` cannot return."""


@public
class MatrixStream(ABC, Generic[E]):
    """A sequence of matrices that are built when they are read. It can be iterated again, indexed and sliced.

    See Also:
        `all_matrices` and `random_matrices`, which return it; `survey`.
    """

    _seed: str | None = None
    _invertible = False

    def __init__(self, numbering: Numbering[E], n: int, size: int) -> None:
        self._numbering, self._n, self._indices = numbering, n, range(size)

    @abstractmethod
    def _builder(self) -> Callable[[int], Matrix[E]]:
        """Return the function from an index of the whole stream to its matrix."""

    @abstractmethod
    def _batch(self, kernel: BatchKernel[E]) -> Integers:
        """Return the same matrices, all at once."""

    @abstractmethod
    def _rule(self) -> str:
        """Name the rule by which the matrices are built."""

    @property
    def size(self) -> int:
        """The number of matrices. Unlike `len`, it may exceed 2^63."""
        indices = self._indices
        return (indices[-1] - indices[0]) // indices.step + 1 if indices else 0

    def __len__(self) -> int:
        if self.size > maxsize:
            raise _TooLong("the stream is too long for len() or a list. Use its .size, or a slice of it")
        return self.size

    def __bool__(self) -> bool:
        return bool(self._indices)

    def __iter__(self) -> Iterator[Matrix[E]]:
        return map(self._builder(), self._indices)

    @overload
    def __getitem__(self, key: int) -> Matrix[E]: ...
    @overload
    def __getitem__(self, key: slice) -> Self: ...
    def __getitem__(self, key: int | slice) -> Matrix[E] | Self:
        try:
            chosen = self._indices[key]
        except IndexError:
            raise OutOfRangeError(f"index {quote(key)} is outside a stream of {quote(self.size)} matrices") from None
        except (TypeError, ValueError):
            raise InputTypeError(f"a stream's index must be an integer or a slice, not {quote(key)}") from None
        if isinstance(chosen, int):
            return self._builder()(chosen)
        part = object.__new__(type(self))
        vars(part).update(vars(self), _indices=chosen)
        return part

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, MatrixStream) or not same_field(self._numbering.field, other._numbering.field):
            return False
        return (self._n, self._indices, self._rule()) == (other._n, other._indices, other._rule())

    def __hash__(self) -> int:
        return hash((self._n, self._indices, self._rule()))

    def __reduce__(self) -> tuple[Any, ...]:
        return upward.restorers.stream, (self._numbering.field, self._n, self._indices, self._seed, self._invertible)

    def __repr__(self) -> str:
        return f"<{quote(self.size)} {self._rule()}, {self._n} x {self._n} over {field_name(self._numbering.field)}>"


def recipe(stream: MatrixStream[E]) -> list[object] | None:
    """Return what fixes every matrix of a stream, however long it is, or None if the field's name cannot."""
    field, indices = stream._numbering.field, stream._indices
    return (
        [stream._rule(), str(field), stream._n, hex(indices.start), hex(indices.step)] if is_numbered(field) else None
    )


def batch_of(stream: MatrixStream[E], kernel: BatchKernel[E]) -> Integers:
    """Return a stream's matrices as its field's batch kernel takes them."""
    return stream._batch(kernel)


class _AllMatrices(MatrixStream[E]):
    def _builder(self) -> Callable[[int], Matrix[E]]:
        q, n, matrix = self._numbering.order, self._n, self._numbering.matrix
        places, row_count = [q**k for k in reversed(range(n))], q**n
        row_places = [place**n for place in places]

        @lru_cache(maxsize=4096)
        def row(number: int) -> tuple[int, ...]:
            return tuple([number // place % q for place in places])

        return lambda i: matrix([row(i // place % row_count) for place in row_places])

    def _batch(self, kernel: BatchKernel[E]) -> Integers:
        return kernel.progression(self._indices.start, self._indices.step, self.size)

    def _rule(self) -> str:
        return "matrices in order"


class _RandomMatrices(MatrixStream[E]):
    def __init__(self, numbering: Numbering[E], n: int, size: int, seed: str, invertible: bool) -> None:
        super().__init__(numbering, n, size)
        self._seed, self._invertible = seed, invertible

    def _builder(self) -> Callable[[int], Matrix[E]]:
        draw, matrix, seed = uniform_rows(self._numbering.order, self._n), self._numbering.matrix, self._seed
        if self._invertible:
            return lambda i: first_invertible(lambda key: matrix(draw(key)), f"{seed}/{i}")
        return lambda i: matrix(draw(f"{seed}/{i}"))

    def _batch(self, kernel: BatchKernel[E]) -> Integers:
        def draw(keys: list[str]) -> Integers:
            batch = kernel.read(uniform_batch(self._numbering.order, self._n, keys))
            assert batch is not None
            return batch

        keys = [f"{self._seed}/{i}" for i in self._indices]
        return all_first_invertible(draw, kernel.singular, keys) if self._invertible else draw(keys)

    def _rule(self) -> str:
        return f"random {'invertible ' if self._invertible else ''}matrices of seed {self._seed}"


def stream_of(field: Field[E], n: int, indices: range, seed: str | None, invertible: bool) -> MatrixStream[E]:
    """Return these matrices of a random stream or, without a seed, of the stream of all matrices."""
    numbering = Numbering(field, "a stream")
    stream = _AllMatrices(numbering, n, 0) if seed is None else _RandomMatrices(numbering, n, 0, seed, invertible)
    stream._indices = indices
    return stream


def all_matrices(F: Field[Entry] | NamedField, n: int) -> MatrixStream[Entry]:
    """Return every n by n matrix over a finite field, as a stream that a survey's workers generate for themselves.

    The entries of matrix i, row by row, are the base-q digits of i from the highest.

    Returns:
        A `MatrixStream` of q^(n^2) matrices.

    Raises:
        InputError: The field is infinite, or n is negative.
        CapabilityError: The field is your own, and does not say that it is finite.
        LimitError: n is too large.

    See Also:
        `random_matrices`, `survey`; `similarity_classes` for one matrix of each class.

    >>> from fieldjordan import GF, all_matrices
    >>> stream = all_matrices(GF(2), 2)
    >>> len(stream), stream[6].tolist()
    (16, [[0, 1], [1, 0]])
    """
    numbering, n = Numbering(F, "all_matrices"), matrix_size(n)
    if n * n * (numbering.order - 1).bit_length() > INDEX_BITS:
        raise LimitError(
            f"there are too many matrices of size {n} over {field_name(numbering.field)} to number. Use random_matrices"
        )
    return _AllMatrices(numbering, n, numbering.order ** (n * n))


def random_matrices(
    F: Field[Entry] | NamedField, n: int, count: int, *, seed: int | str | None = None, invertible: bool = False
) -> MatrixStream[Entry]:
    """Return `count` independent uniform n by n matrices over a finite field, as a stream like `all_matrices`.

    Matrix i depends only on the seed and on i, so a larger count extends a sample. Without a seed one is drawn, and
    the stream prints it. With `invertible`, they are uniform in GL(n, q).

    Returns:
        A `MatrixStream` of `count` matrices.

    Raises:
        InputError: The field is infinite, or n is negative.
        CapabilityError: The field is your own, and does not say that it is finite.
        LimitError: n is too large.

    See Also:
        `all_matrices`, `random_matrix`, `survey`.

    >>> from fieldjordan import GF, random_matrices
    >>> {a.rank() for a in random_matrices(GF(2), 3, 20, seed=1, invertible=True)}
    {3}
    """
    numbering = Numbering(F, "random_matrices")
    return _RandomMatrices(numbering, matrix_size(n), natural(count, "count"), read_seed(seed), bool(invertible))
