"""Multiplying rows by one square matrix again and again, where most rows of that matrix may only shift."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Generic, NamedTuple

from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.progress import report
from fieldjordan.core.sweep import complement


class Shift(NamedTuple, Generic[E]):
    """A square matrix, or its transpose, whose row i is the unit row i + `stride` unless i is one of the `ends`.

    Attributes:
        tails: The rows at the ends.
        ends: Their places, ascending. The last `stride` places are among them.
    """

    tails: Matrix[E]
    ends: Sequence[int]
    stride: int = 1
    is_transposed: bool = False

    @property
    def is_plain(self) -> bool:
        """Whether every row is an end, so that the matrix is just its tails."""
        return len(self.ends) == self.tails.shape[1]

    def factor(self) -> Matrix[E]:
        """Return the right factor of the one product in a step."""
        return self.tails.T if self.is_transposed else self.tails


class Stepper(Generic[E]):
    """A `Shift` that is ready for many steps. This default runs on any kernel."""

    def __init__(self, shift: Shift[E]) -> None:
        self.shift = shift
        #: A matrix in the same kernel, whose rows are as long as the vectors.
        self.like = shift.tails

    @cached_property
    def T(self) -> Stepper[E]:
        """The transpose, which steps functionals."""
        return kernel_of(self.like).stepper(self.shift._replace(is_transposed=not self.shift.is_transposed))

    @cached_property
    def _factor(self) -> Matrix[E]:
        return self.shift.factor()

    def times(self, vectors: Matrix[E]) -> Matrix[E]:
        """Return the rows after one step."""
        kernel, (_, ends, stride, is_transposed), n = kernel_of(self.like), self.shift, vectors.shape[1]
        if self.shift.is_plain:
            return kernel.mul(vectors, self._factor)
        lower = complement(ends, n)
        upper = [i + stride for i in lower]
        if is_transposed:
            product = kernel.scatter(kernel.mul(vectors, self._factor), ends, n)
            return kernel.add(kernel.scatter(kernel.take_columns(vectors, upper), lower, n), product)
        product = kernel.mul(kernel.take_columns(vectors, ends), self._factor)
        return kernel.add(kernel.scatter(kernel.take_columns(vectors, lower), upper, n), product)

    def krylov(self, vectors: Matrix[E], depth: int) -> Matrix[E]:
        """Return each row and its images, `depth` rows for each in turn."""
        if self.shift.is_plain:
            return kernel_of(self.like).krylov(vectors, self._factor, depth)
        return krylov_by(self.times, vectors, depth)

    def krylov_plus(self, vectors: Matrix[E], c: E, depth: int) -> Matrix[E]:
        """Do what `krylov` does, for the matrix plus c I."""
        kernel = kernel_of(self.like)
        if c == kernel.zero:
            return self.krylov(vectors, depth)
        if self.shift.is_plain:
            return kernel.krylov(vectors, kernel.add_diagonal(self._factor, c), depth)
        return krylov_by(lambda rows: kernel.add_scaled(self.times(rows), rows, c), vectors, depth)


def stepper_of(b: Matrix[E]) -> Stepper[E]:
    """Return the stepper of a square matrix."""
    return kernel_of(b).stepper(Shift(b, range(b.shape[0])))


def krylov_by(times: Callable[[Matrix[E]], Matrix[E]], vectors: Matrix[E], depth: int) -> Matrix[E]:
    """Return each row and its images under a map, `depth` rows for each in turn."""
    count, steps = vectors.shape[0], [vectors]
    for step in range(1, depth):
        steps.append(times(steps[-1]))
        report("Krylov vectors", step, depth)
    kernel = kernel_of(steps[-1])
    return kernel.take_rows(kernel.stack(steps), [step * count + i for i in range(count) for step in range(depth)])
