"""What the kernels on NumPy arrays share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from math import prod
from random import Random
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly_storage
from fieldjordan_domains.finite.element import FiniteElement

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

Array: TypeAlias = NDArray[Any]
FiniteMatrix: TypeAlias = Matrix[FiniteElement]

_TILE = 256
_TABULATED_ORDER = 2**16


def index_array(indices: Sequence[int]) -> Array:
    """Return indices as an array."""
    if isinstance(indices, range):
        return np.arange(indices.start, indices.stop, indices.step)
    return np.array(indices, np.intp)


def aligned_zeros(shape: tuple[int, ...], dtype: Any) -> Array:
    """Return zeros that start on a cache line. A vector load across two lines costs double."""
    size = prod(shape) * np.dtype(dtype).itemsize
    spare = np.zeros(size + 64, np.uint8)
    start = -spare.ctypes.data % 64
    return spare[start : start + size].view(dtype).reshape(shape)


def transposed(array: Array) -> Array:
    """Return a contiguous transpose. Copying by strips keeps the reads in the cache."""
    result = np.empty(array.shape[::-1], array.dtype)
    for at in range(0, len(array), _TILE):
        result[:, at : at + _TILE] = array[at : at + _TILE].T
    return result


class RowArrayKernel(MatrixKernel[FiniteElement], ABC):
    """Storage in a C-contiguous array with one row for each row of the matrix."""

    field: GF

    @abstractmethod
    def from_numbers(self, numbers: Array) -> FiniteMatrix:
        """Store an array of the elements' numbers, which the matrix may keep."""

    @abstractmethod
    def to_array(self, a: FiniteMatrix) -> Array: ...

    def from_rows(self, rows: Sequence[Sequence[FiniteElement]], columns: int) -> FiniteMatrix:
        return self.from_ints([list(map(int, row)) for row in rows], columns)

    def from_polys(self, polys: Sequence[Poly[FiniteElement]], columns: int) -> FiniteMatrix:
        array, number = np.zeros((len(polys), columns), np.uint64), self.field.arithmetic.to_number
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
        order, count = self.field.order, rows * columns
        dtype = np.min_scalar_type(order - 1)
        mask, numbers = dtype.type((1 << (order - 1).bit_length()) - 1), np.empty(0, dtype)
        while len(numbers) < count:
            length = min(2 * (count - len(numbers)), 2**24)
            drawn = np.frombuffer(rng.randbytes(length * dtype.itemsize), dtype.newbyteorder("<")) & mask
            numbers = np.concatenate([numbers, drawn[drawn <= order - 1]])
        return self.from_numbers(numbers[:count].reshape(rows, columns))

    def take_rows(self, a: FiniteMatrix, indices: Sequence[int]) -> FiniteMatrix:
        array = self.storage(a)
        if isinstance(indices, range) and indices.step == 1 and indices:
            return self.wrap(array[indices.start : indices.stop], len(indices), a.shape[1])
        return self.wrap(array.take(index_array(indices), axis=0), len(indices), a.shape[1])

    def stack(self, parts: Sequence[FiniteMatrix]) -> FiniteMatrix:
        arrays = [self.storage(part) for part in parts]
        array = np.concatenate(arrays) if len(arrays) > 1 else arrays[0]
        return self.wrap(array, len(array), parts[0].shape[1])

    def is_zero(self, a: FiniteMatrix) -> bool:
        return not self.storage(a).any()

    def equal(self, a: FiniteMatrix, b: FiniteMatrix) -> bool:
        return np.array_equal(self.storage(a), self.storage(b))

    def sweep_leaf(self, a: FiniteMatrix, used: Sequence[int]) -> tuple[FiniteMatrix, list[int], list[int]]:
        free = np.ones(a.shape[1], np.bool_)
        free[index_array(used)] = False
        swept, found = self.storage(a).copy(), np.full(a.shape[0], -1)
        self.sweep_in_place(swept, free, found)
        pivots = found.tolist()
        return self.wrap(swept, *a.shape), [i for i, j in enumerate(pivots) if j >= 0], [j for j in pivots if j >= 0]

    @abstractmethod
    def sweep_in_place(self, rows: Array, free: Array, pivots: Array) -> None:
        """Sweep a leaf on its free columns, and write each independent row's pivot into `pivots`."""


class NumberArrayKernel(RowArrayKernel):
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
