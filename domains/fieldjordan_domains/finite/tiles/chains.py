"""Krylov chains of a `Shift`, for the kernels on arrays of numbers."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from fieldjordan.core.progress import report
from fieldjordan.core.stepping import Shift, Stepper
from fieldjordan_domains.finite.arrays import Array, FiniteMatrix, index_array
from fieldjordan_domains.finite.compiling import chunks, compiled_bare, plain_int
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.tiles.panels import Block, Layout, Panels, add_block

if TYPE_CHECKING:
    from fieldjordan_domains.finite.numbered import NumberArrayKernel, RightFactor

#: A tile reads about this many bytes in the time of one step of a compiled loop.
_TILE_SPEED = 16


@compiled_bare
def _begin_step(after: Array, before: Array, at_ends: Array, ends: Array, stride: int, is_transposed: bool) -> None:
    """Shift some rows into zeros. `at_ends` becomes the left factor of the step's product, or else its zero total."""
    n = before.shape[1]
    for i in range(len(before)):
        source, target = (before[i, stride:], after[i]) if is_transposed else (before[i], after[i, stride:])
        for j in range(n - stride):
            target[j] = source[j]
        for k in range(len(ends)):
            at_ends[i, k] = before[i, ends[k]]
            if is_transposed:
                at_ends[i, k] = 0
            elif ends[k] + stride < n:
                after[i, ends[k] + stride] = 0


@compiled_bare
def _put_at_ends(after: Array, at_ends: Array, ends: Array) -> None:
    for i in range(len(after)):
        for k in range(len(ends)):
            after[i, ends[k]] = at_ends[i, k]


@compiled_bare
def _step_levels(
    levels: Array, at_ends: Array, shift: tuple[Array, int, bool], product: tuple[Any, Layout, Block, int]
) -> None:
    """Do what `_step` does for every level after the first. A call from Python costs as much as a short step."""
    (ends, stride, is_transposed), (encoding, layout, block, groups) = shift, product
    for k in range(1, len(levels)):
        after, before = levels[k], levels[k - 1]
        _begin_step(after, before, at_ends, ends, stride, is_transposed)
        total, left = (at_ends, before) if is_transposed else (after, at_ends)
        add_block(total, left, encoding, layout, block, plain_int(1), plain_int(0), groups)
        if is_transposed:
            _put_at_ends(after, at_ends, ends)


class TiledStepper(Stepper[FiniteElement]):
    """A stepper whose one product has its right factor laid out."""

    def __init__(self, kernel: NumberArrayKernel, shift: Shift[FiniteElement]) -> None:
        super().__init__(shift)
        self._kernel, self._ends = kernel, index_array(shift.ends)

    @cached_property
    def _right(self) -> RightFactor:
        return self._kernel.right_factor(self._kernel.storage(self.shift.factor()))

    def _step(self, after: Array, before: Array) -> None:
        """Set zero rows to the images of others."""
        _, _, stride, is_transposed = self.shift
        if self.shift.is_plain:
            self._right.add_product(after, before, False)
            return
        at_ends = np.empty((len(before), len(self._ends)), before.dtype)
        _begin_step(after, before, at_ends, self._ends, stride, is_transposed)
        total, left = (at_ends, before) if is_transposed else (after, at_ends)
        self._right.add_product(total, left, False)
        if is_transposed:
            _put_at_ends(after, at_ends, self._ends)

    def times(self, vectors: FiniteMatrix) -> FiniteMatrix:
        after = np.zeros(vectors.shape, self._kernel.dtype)
        if after.size:
            self._step(after, self._kernel.storage(vectors))
        return self._kernel.from_numbers(after)

    def krylov(self, vectors: FiniteMatrix, depth: int) -> FiniteMatrix:
        count, n = vectors.shape
        levels = np.zeros((depth, count, n), self._kernel.dtype)
        levels[0] = self._kernel.storage(vectors)
        if depth > 1 and levels.size:
            self._fill(levels)
        return self._kernel.from_numbers(levels.swapaxes(0, 1).reshape(count * depth, n))

    def _fill(self, levels: Array) -> None:
        right, (depth, count, n) = self._right, levels.shape
        if isinstance(right, Panels) and right.is_one_piece(count):
            at_ends = np.empty((count, len(self._ends)), levels.dtype)
            shift = self._ends, self.shift.stride, self.shift.is_transposed
            product = right.encoding, right.layout, right.block(count), right.groups
            for start, stop in chunks(1, depth, right.work(count) // _TILE_SPEED + count * n):
                _step_levels(levels[start - 1 : stop], at_ends, shift, product)
                report("Krylov vectors", stop, depth)
            return
        for k in range(1, depth):
            self._step(levels[k], levels[k - 1])
            report("Krylov vectors", k, depth)
