"""Kernels whose matrices come and go as arrays of the elements' numbers."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from random import Random
from typing import TYPE_CHECKING, Protocol

import numpy as np

from fieldjordan.core.cores import stretches
from fieldjordan.core.poly import Poly, poly_storage
from fieldjordan.core.stepping import Shift, Stepper, stepper_of
from fieldjordan_domains.finite import crossovers
from fieldjordan_domains.finite.arrays import Array, FiniteMatrix, RowArrayKernel, index_array, uniform_numbers
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.rearranging import copy_runs, runs_of, transposed
from fieldjordan_domains.finite.tiles.chains import TiledStepper

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

_TABULATED_ORDER = 2**16
#: So many rows of a sparse left factor share a product with the rows of the right one that they reach.
_SPARSE_ROWS = 48


class RightFactor(Protocol):
    """An array of numbers that is laid out for products."""

    def add_product(self, total: Array, a: Array, subtract: bool) -> None:
        """Add a b to `total`, or subtract it, in place."""


class NumberedKernel(RowArrayKernel):
    """Conversions for a field whose numbers fit a word."""

    @abstractmethod
    def from_numbers(self, numbers: Array) -> FiniteMatrix:
        """Store an array of the elements' numbers, which the matrix may keep."""

    @abstractmethod
    def to_array(self, a: FiniteMatrix) -> Array: ...

    def krylov(self, vectors: FiniteMatrix, b: FiniteMatrix, depth: int) -> FiniteMatrix:
        return stepper_of(self.wrap(self.storage(b), *b.shape)).krylov(vectors, depth)

    def digit_planes(self, a: FiniteMatrix) -> list[Array]:
        numbers, planes = self.to_array(a), []
        for _ in range(self.field.degree - 1):
            rest = numbers // self.field.characteristic  # NumPy vectorises this, but not %.
            planes.append(numbers - rest * self.field.characteristic)
            numbers = rest
        return [*planes, numbers]

    def from_rows(self, rows: Sequence[Sequence[FiniteElement]], columns: int) -> FiniteMatrix:
        return self.from_ints([list(map(int, row)) for row in rows], columns)

    def from_polys(self, polys: Sequence[Poly[FiniteElement]], columns: int) -> FiniteMatrix:
        array = np.zeros((len(polys), columns), np.min_scalar_type(self.field.order - 1))
        for row, p in zip(array, polys, strict=True):
            row[: p.degree + 1] = self._poly_numbers(p)
        return self.from_numbers(array)

    def _poly_numbers(self, p: Poly[FiniteElement]) -> Array:
        return np.fromiter(map(self.field._arithmetic.to_number, poly_storage(p).coeffs()), np.uint64)

    def from_ints(self, rows: Sequence[Sequence[int]], columns: int) -> FiniteMatrix:
        try:
            array = self._machine_ints(rows)
        except OverflowError:
            element = self.field.element
            array = np.array([[int(element(x)) for x in row] for row in rows], np.uint64)
        return self.from_array(array.reshape(len(rows), columns))

    def _machine_ints(self, rows: Sequence[Sequence[int]]) -> Array:
        try:
            return np.frombuffer(b"".join(map(bytes, rows)), np.uint8)  # Ten times as quick, where it works.
        except ValueError:
            return np.array(rows, np.int64)

    def rows(self, a: FiniteMatrix) -> list[list[FiniteElement]]:
        numbers, element = self.to_array(a), self.field.element
        if self.field.order > min(numbers.size, _TABULATED_ORDER):
            return [list(map(element, row)) for row in numbers.tolist()]
        elements = np.empty(self.field.order, object)
        elements[:] = list(map(element, range(self.field.order)))
        return [elements[row].tolist() for row in numbers]

    to_rows = rows

    def random(self, rows: int, columns: int, rng: Random) -> FiniteMatrix:
        return self.from_numbers(uniform_numbers(self.field.order, rows * columns, rng).reshape(rows, columns))


class NumberArrayKernel(NumberedKernel):
    """Storage of the elements' numbers, in the smallest unsigned type that fits."""

    #: The size from which forms are found by block steps.
    _least_block_size: int

    def __init__(self, field: GF) -> None:
        super().__init__(field)
        self.dtype = np.min_scalar_type(field.order - 1)

    @abstractmethod
    def right_factor(self, b: Array) -> RightFactor:
        """Lay out an array that has a row and a column."""

    @abstractmethod
    def add_small_product(self, total: Array, a: Array, b: Array, subtract: bool) -> bool:
        """Do what `add_product` does in one plain loop, or return False if the field has none."""

    def add_product(self, total: Array, a: Array, b: Array, subtract: bool) -> None:
        """Add a b to `total`, or subtract it, in place."""
        if not total.size or not a.size:
            return
        if len(a) * b.size < crossovers.TILES_OVER_LOOP and self.add_small_product(total, a, b, subtract):
            return
        if not is_sparse(a):
            self.right_factor(b).add_product(total, a, subtract)
            return
        for rows in stretches(len(a), _SPARSE_ROWS):
            used = np.flatnonzero(a[rows].any(axis=0))
            if len(used):
                self.right_factor(b[used]).add_product(total[rows], a[rows].take(used, axis=1), subtract)

    def stepper(self, shift: Shift[FiniteElement]) -> Stepper[FiniteElement]:
        return TiledStepper(self, shift)

    def krylov_block(self, b: FiniteMatrix) -> int | None:
        n = b.shape[0]
        if n < self._least_block_size:
            return None
        # An entry takes about a row of a tile for each of these, and a block needs only so many such rows.
        parts = (
            self.field.degree
            if self.field.characteristic > 2 and self.field.degree > 1
            else -(-self.dtype.itemsize // 2)
        )
        rows = crossovers.BLOCK_ROWS if n >= crossovers.FULL_BLOCKS_OVER_HALF else crossovers.BLOCK_ROWS // 2
        return max(rows // parts, crossovers.LEAST_BLOCK_ROWS)

    def from_numbers(self, numbers: Array) -> FiniteMatrix:
        return self.wrap(np.ascontiguousarray(numbers, self.dtype), *numbers.shape)

    def to_array(self, a: FiniteMatrix) -> Array:
        array: Array = self.storage(a).copy()
        return array

    def entry(self, a: FiniteMatrix, i: int, j: int) -> FiniteElement:
        return self.field.element(int(self.storage(a)[i, j]))

    def sparse(self, rows: int, columns: int, entries: Sequence[tuple[int, int, FiniteElement]]) -> FiniteMatrix:
        array, one = np.zeros((rows, columns), self.dtype), self.one
        if entries:
            down, across, values = zip(*entries, strict=True)
            array[down, across] = np.array([1 if e is one else int(e) for e in values], self.dtype)
        return self.wrap(array, rows, columns)

    def units(self, indices: Sequence[int], columns: int) -> FiniteMatrix:
        array = np.zeros((len(indices), columns), self.dtype)
        array[np.arange(len(indices)), index_array(indices)] = 1
        return self.from_numbers(array)

    def transpose(self, a: FiniteMatrix) -> FiniteMatrix:
        return self.from_numbers(transposed(self.storage(a)))

    def take_columns(self, a: FiniteMatrix, indices: Sequence[int]) -> FiniteMatrix:
        taken = np.empty((a.shape[0], len(indices)), self.dtype)
        copy_runs(taken, self.storage(a), runs_of(indices), 0)
        return self.from_numbers(taken)

    def scatter(self, a: FiniteMatrix, indices: Sequence[int], columns: int) -> FiniteMatrix:
        scattered = np.zeros((a.shape[0], columns), self.dtype)
        copy_runs(scattered, self.storage(a), runs_of(indices), 1)
        return self.from_numbers(scattered)

    def mul(self, a: FiniteMatrix, b: FiniteMatrix) -> FiniteMatrix:
        total = np.zeros((a.shape[0], b.shape[1]), self.dtype)
        self.add_product(total, self.storage(a), self.storage(b), False)
        return self.from_numbers(total)

    def sub_mul(self, c: FiniteMatrix, a: FiniteMatrix, b: FiniteMatrix) -> FiniteMatrix:
        total = self.to_array(c)
        self.add_product(total, self.storage(a), self.storage(b), True)
        return self.from_numbers(total)

    def eliminate(self, a: FiniteMatrix, basis: FiniteMatrix, pivots: Sequence[int]) -> FiniteMatrix:
        total, runs = self.to_array(a), runs_of(pivots)
        factors = np.zeros((len(total), len(pivots)), self.dtype)
        copy_runs(total, factors, runs, 1)
        copy_runs(factors, self.storage(a), runs, 0)
        self.add_product(total, factors, self.storage(basis), True)
        return self.from_numbers(total)

    def _diagonal(self, a: FiniteMatrix) -> FiniteMatrix:
        return self.from_numbers(self.storage(a).diagonal().copy().reshape(1, a.shape[0]))

    def add_diagonal(self, a: FiniteMatrix, c: FiniteElement) -> FiniteMatrix:
        array, ones = self.to_array(a), self.from_numbers(np.ones((1, a.shape[0]), self.dtype))
        np.fill_diagonal(array, self.storage(self.add_scaled(self._diagonal(a), ones, c))[0])
        return self.from_numbers(array)

    def trace(self, a: FiniteMatrix) -> FiniteElement:
        return self.entry(self.mul(self._diagonal(a), self.from_numbers(np.ones((a.shape[0], 1), self.dtype))), 0, 0)


def is_sparse(array: Array) -> bool:
    """Tell whether a large array has so few entries that it pays to find them. Most dense ones show it at once."""
    most = array.size // crossovers.SPARSE_OVER_DENSE
    if array.size < crossovers.SPARSE_SIZE or np.count_nonzero(array.ravel()[: 4 * most]) > most:
        return False
    return bool(np.count_nonzero(array) <= most)
