"""Krylov chains of a sparse matrix modulo an odd prime below 2^64."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from fieldjordan.core.progress import report
from fieldjordan.core.stepping import Shift, Stepper
from fieldjordan_domains.finite.arrays import Array, FiniteMatrix
from fieldjordan_domains.finite.compiling import chunks, compiled_bare
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.prime.loops import add_long_product, reduced

if TYPE_CHECKING:
    from fieldjordan_domains.finite.prime.words import WordKernel

#: An entry takes about this many steps of a compiled loop.
_ENTRY_STEPS = 8
#: Below this prime, a word holds the sum for a column of a million entries.
_SHORT_PRIMES = np.uint64(2**22)


@compiled_bare
def _fill_chain(rows: Array, starts: Array, places: Array, values: Array, constants: Array) -> None:
    """Set each row after the first to the one above it times b. The values are by columns, and times 2^64."""
    p, inverse = constants[0], constants[1]
    for step in range(1, len(rows)):
        before, after = rows[step - 1], rows[step]
        for j in range(len(after)):
            low = high = np.uint64(0)
            for k in range(starts[j], starts[j + 1]):
                if p < _SHORT_PRIMES:
                    low += np.uint64(before[places[k]]) * values[k]
                else:
                    low, high = add_long_product(low, high, np.uint64(before[places[k]]), values[k], p)
            after[j] = reduced(low, high, p, inverse)


class SparseStepper(Stepper[FiniteElement]):
    """The stepper of a plain matrix with few entries."""

    def __init__(self, kernel: WordKernel, shift: Shift[FiniteElement]) -> None:
        super().__init__(shift)
        self._kernel, p = kernel, kernel.field.characteristic
        columns = kernel.storage(shift.tails if shift.is_transposed else shift.tails.T)
        across, down = np.divmod(np.flatnonzero(columns), len(columns))
        values = kernel.storage(
            kernel.scale(kernel.from_numbers(columns[across, down][np.newaxis]), kernel.field.element(2**64 % p))
        )
        starts = np.searchsorted(across, np.arange(len(columns) + 1))
        self._entries = starts.astype(np.uint64), down.astype(np.uint32), values[0].astype(np.uint64)

    def times(self, vectors: FiniteMatrix) -> FiniteMatrix:
        return self.krylov(vectors, 2)[1::2]

    def krylov(self, vectors: FiniteMatrix, depth: int) -> FiniteMatrix:
        count, n = vectors.shape
        rows = np.empty((count, depth, n), self._kernel.dtype)
        rows[:, 0] = self._kernel.storage(vectors)
        for chain in rows:
            for start, stop in chunks(1, depth, (len(self._entries[1]) + n) * _ENTRY_STEPS):
                _fill_chain(chain[start - 1 : stop], *self._entries, self._kernel.constants)
                report("Krylov vectors", stop, depth)
        return self._kernel.from_numbers(rows.reshape(count * depth, n))
