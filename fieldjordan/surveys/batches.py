"""Chunks of small matrices that go through a field's batch kernel."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, TypeAlias

from fieldjordan.core.batches import BatchKernel, Integers
from fieldjordan.core.builtin import batch_kernel_of
from fieldjordan.core.field import Field
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.surveys.streams import MatrixStream, batch_of


class Batch(ABC):
    """Some n by n matrices over a field that has a batch kernel for them."""

    def __init__(self, field: Field[Any], n: int, count: int) -> None:
        self.field, self.n, self._count = field, n, count

    @property
    def kernel(self) -> BatchKernel[Any]:
        """The kernel, which a worker loads for itself."""
        kernel = batch_kernel_of(self.field, self.n)
        assert kernel is not None
        return kernel

    @abstractmethod
    def numbers(self, start: int, stop: int) -> Integers:
        """Return some of the matrices as the kernel takes them."""

    @abstractmethod
    def matrix(self, place: int) -> Matrix[Any]:
        """Return one of the matrices."""

    def __len__(self) -> int:
        return self._count

    def __iter__(self) -> Iterator[Matrix[Any]]:
        return map(self.matrix, range(self._count))


class HeldBatch(Batch):
    """Matrices that have been read."""

    def __init__(self, field: Field[Any], numbers: Integers) -> None:
        super().__init__(field, numbers.shape[1], len(numbers))
        self._numbers = numbers

    def numbers(self, start: int, stop: int) -> Integers:
        part = self._numbers[start:stop]
        return part if part.flags.writeable else part.copy()  # As Dask delivers it, it would need loops of its own.

    def matrix(self, place: int) -> Matrix[Any]:
        return matrix_kernel(self.field, self.n).from_array(self._numbers[place])


class StreamBatch(Batch):
    """A slice of one of our streams, which is generated where it is tallied."""

    def __init__(self, field: Field[Any], n: int, stream: MatrixStream[Any]) -> None:
        super().__init__(field, n, stream.size)
        self._stream = stream

    def numbers(self, start: int, stop: int) -> Integers:
        return batch_of(self._stream[start:stop], self.kernel)

    def matrix(self, place: int) -> Matrix[Any]:
        return self._stream[place]


Chunk: TypeAlias = list[Matrix[Any]] | MatrixStream[Any] | Batch
