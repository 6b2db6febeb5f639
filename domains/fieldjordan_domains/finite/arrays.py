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
from fieldjordan_domains.finite.element import FiniteElement

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

Array: TypeAlias = NDArray[Any]
FiniteMatrix: TypeAlias = Matrix[FiniteElement]

#: So many more random numbers are drawn than are likely to be needed, so that a second draw is rare.
_SPARE_DRAWS = 16


def index_array(indices: Sequence[int]) -> Array:
    """Return indices as an array."""
    if isinstance(indices, range) and len(indices) > 1:  # The step of a shorter one may not fit a word.
        return np.arange(indices.start, indices.stop, indices.step)
    return np.array(indices, np.intp)


def aligned_zeros(shape: tuple[int, ...], dtype: Any) -> Array:
    """Return zeros that start on a cache line. A vector load across two lines costs double."""
    size = prod(shape) * np.dtype(dtype).itemsize
    spare = np.zeros(size + 64, np.uint8)
    start = -int(spare.ctypes.data) % 64
    zeros: Array = spare[start : start + size].view(dtype)
    return zeros.reshape(shape)


def uniform_numbers(bound: int, count: int, rng: Random) -> Array:
    """Return this many uniformly random numbers below a bound. They depend on `rng` alone, not on NumPy's version."""
    dtype = np.min_scalar_type(bound - 1)
    mask, numbers = dtype.type((1 << (bound - 1).bit_length()) - 1), np.empty(0, dtype)
    while len(numbers) < count:
        length = min((count - len(numbers) + _SPARE_DRAWS) * (int(mask) + 1) // bound, 2**24)
        drawn = np.frombuffer(rng.randbytes(length * dtype.itemsize), dtype.newbyteorder("<")) & mask
        numbers = np.concatenate([numbers, drawn.compress(drawn <= bound - 1)])
    return numbers[:count]


class RowArrayKernel(MatrixKernel[FiniteElement, Array], ABC):
    """Storage in a C-contiguous array with one row for each row of the matrix."""

    field: GF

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
    def digit_planes(self, a: FiniteMatrix) -> list[Array]:
        """Return the entries' base-p digits, lowest first, as one array for each place."""

    @abstractmethod
    def sweep_in_place(self, rows: Array, free: Array, pivots: Array) -> None:
        """Sweep a leaf on its free columns, and write each independent row's pivot into `pivots`."""
