"""Krylov chains of a `Shift` over GF(2). A single row is stepped by adding rows, and many by the tiles."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from typing import TYPE_CHECKING

import numpy as np

from fieldjordan.core.progress import report
from fieldjordan.core.stepping import Shift, Stepper, krylov_by
from fieldjordan_domains.finite import crossovers
from fieldjordan_domains.finite.arrays import Array, FiniteMatrix, index_array
from fieldjordan_domains.finite.binary import loops
from fieldjordan_domains.finite.binary.maps import BitPanels
from fieldjordan_domains.finite.compiling import chunks
from fieldjordan_domains.finite.element import FiniteElement

if TYPE_CHECKING:
    from fieldjordan_domains.finite.binary.packed import PackedKernel

#: A word costs about this many times as much in a sparse row as in a dense one.
SPARSE_COST = 8


class BitStepper(Stepper[FiniteElement]):
    """The stepper on packed words."""

    def __init__(self, kernel: PackedKernel, shift: Shift[FiniteElement]) -> None:
        super().__init__(shift)
        self._kernel = kernel

    @cached_property
    def _panels(self) -> BitPanels:
        return BitPanels(self._kernel.storage(self._factor))

    @cached_property
    def _loop(self) -> tuple[Callable[[Array], None], int]:
        """The loop that sets each zero row after the first to the image of the one above, and the work of a step."""
        tails, ends, stride, is_transposed = self.shift
        if not self.shift.is_plain:
            words, mask = self._kernel.storage(tails), self._kernel.mask(ends, tails.shape[1])
            loop = loops.chain_transposed if is_transposed else loops.chain_shifted
            return partial(loop, tails=words, ends=index_array(ends), mask=mask, stride=stride), words.size
        words = self._kernel.storage(self._factor)
        if np.count_nonzero(words) * SPARSE_COST >= words.size:
            return lambda rows: loops.add_selected(rows[1:], rows[:-1], words), words.size
        down, across = np.nonzero(words)
        starts = np.searchsorted(down, np.arange(len(words) + 1))
        compressed = starts.astype(np.uint64), across.astype(np.uint64), words[down, across]
        return lambda rows: loops.chain_sparse(rows, *compressed), (len(down) + len(words)) * SPARSE_COST

    def _is_tiled(self, count: int) -> bool:
        tails = self._kernel.storage(self.like)
        return count >= crossovers.BINARY_TILES_OVER_ROWS and self.shift.is_plain and 0 < tails.size <= self._loop[1]

    def times(self, vectors: FiniteMatrix) -> FiniteMatrix:
        if not self._is_tiled(vectors.shape[0]):
            return self.krylov(vectors, 2)[1::2]
        total = np.zeros_like(self._kernel.storage(vectors))
        self._panels.add_product(total, self._kernel.storage(vectors))
        return self._kernel.wrap(total, *vectors.shape)

    def krylov(self, vectors: FiniteMatrix, depth: int) -> FiniteMatrix:
        (count, n), words = vectors.shape, self._kernel.storage(vectors)
        if self._is_tiled(count):
            return krylov_by(self.times, self._kernel.wrap(words, count, n), depth)
        rows = np.zeros((count, depth, words.shape[1]), np.uint64)
        rows[:, 0] = words
        for chain in rows if depth > 1 else ():
            loop, work = self._loop
            for start, stop in chunks(1, depth, work):
                loop(chain[start - 1 : stop])
                report("Krylov vectors", stop, depth)
        return self._kernel.wrap(rows.reshape(count * depth, words.shape[1]), count * depth, n)
