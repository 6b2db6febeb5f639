"""Kernels whose matrices come and go as arrays of the elements' numbers."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from random import Random
from typing import TYPE_CHECKING

import numpy as np

from fieldjordan.core.poly import Poly, poly_storage
from fieldjordan_domains.finite.arrays import (
    Array,
    FiniteMatrix,
    RowArrayKernel,
    index_array,
    transposed,
    uniform_numbers,
)
from fieldjordan_domains.finite.element import FiniteElement

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

_TABULATED_ORDER = 2**16


class NumberedKernel(RowArrayKernel):
    """Conversions for a field whose numbers fit a word."""

    @abstractmethod
    def from_numbers(self, numbers: Array) -> FiniteMatrix:
        """Store an array of the elements' numbers, which the matrix may keep."""

    @abstractmethod
    def to_array(self, a: FiniteMatrix) -> Array: ...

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
        array, number = np.zeros((len(polys), columns), np.uint64), self.field._arithmetic.to_number
        for row, p in zip(array, polys, strict=True):
            row[: p.degree + 1] = np.array(list(map(number, poly_storage(p).coeffs())), np.uint64)
        return self.from_numbers(array)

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

    def __init__(self, field: GF) -> None:
        super().__init__(field)
        self.dtype = np.min_scalar_type(field.order - 1)

    @abstractmethod
    def add_product(self, total: Array, a: Array, b: Array, subtract: bool) -> None:
        """Add a b to `total`, or subtract it, in place."""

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
        return self.from_numbers(self.storage(a)[:, _selector(indices)])

    def mul(self, a: FiniteMatrix, b: FiniteMatrix) -> FiniteMatrix:
        total = np.zeros((a.shape[0], b.shape[1]), self.dtype)
        self.add_product(total, self.storage(a), self.storage(b), False)
        return self.from_numbers(total)

    def sub_mul(self, c: FiniteMatrix, a: FiniteMatrix, b: FiniteMatrix) -> FiniteMatrix:
        total = self.to_array(c)
        self.add_product(total, self.storage(a), self.storage(b), True)
        return self.from_numbers(total)

    def eliminate(self, a: FiniteMatrix, basis: FiniteMatrix, pivots: Sequence[int]) -> FiniteMatrix:
        total, selector = self.to_array(a), _selector(pivots)
        factors = total[:, selector].copy(order="C")
        total[:, selector] = 0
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


def _selector(indices: Sequence[int]) -> slice | Array:
    """Return a slice where the indices are consecutive, as a dense matrix's pivots are, since that copies quicker."""
    array = index_array(indices)
    if len(array) and array[-1] - array[0] == len(array) - 1 and (array[1:] > array[:-1]).all():
        return slice(int(array[0]), int(array[-1]) + 1)
    return array
