"""The batch kernel of `GF`: it lays out the arrays for the compiled loops, and reads their keys."""

from __future__ import annotations

from functools import cached_property, lru_cache
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core.batches import Invariant
from fieldjordan.core.matrix import kernel_of
from fieldjordan.core.poly import Poly, poly
from fieldjordan_domains.finite.arrays import Array, FiniteMatrix
from fieldjordan_domains.finite.batches import loops
from fieldjordan_domains.finite.batches.polys import empty_polys
from fieldjordan_domains.finite.batches.relations import SIDE
from fieldjordan_domains.finite.batches.smith import ROW_COUNT
from fieldjordan_domains.finite.batches.trial_division import TrialDivision, is_worthwhile
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.moduli import digits
from fieldjordan_domains.finite.prime.flint_kernel import ModularKernel
from fieldjordan_domains.finite.scalars import Kind, Tables, scalars_of

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

_ONE_CELL = (Invariant.RANK, Invariant.DETERMINANT, Invariant.TRACE)
_REMEMBERED_ELEMENTS = 4096
#: Fewer keys than this are factored sooner than the loop for it is loaded.
_MANY_KEYS = 256


class CompiledBatches:
    """A `BatchKernel`. Its numbers are bytes where they fit, and otherwise words."""

    def __init__(self, field: GF, n: int, kind: Kind) -> None:
        self._field, self._n, self._scalars = field, n, scalars_of(field, kind)
        self._dtype: np.dtype[np.generic] = np.dtype(np.uint8 if field.order <= 256 else np.uint64)
        self._element = lru_cache(maxsize=_REMEMBERED_ELEMENTS)(field.element)
        # Every loop is loaded now, so that a small batch later on waits for none.
        self.distinct(self.keys(self.progression(0, 1, 1), Invariant.RANK))

    def read(self, integers: Array, /) -> Array | None:
        field, low, high = self._field, int(integers.min(initial=0)), int(integers.max(initial=0))
        p = field.characteristic
        if field.degree > 1 and (high >= field.order or (low < 0 and max(-low, high) >= p)):
            return None  # `Matrix` refuses an int that is too large, or that may be a multiple of one.
        if low < 0 or high >= field.order:
            sizes = np.abs(integers.astype(np.int64)) if low < 0 else integers
            residues = sizes.astype(np.uint64) % np.uint64(p)
            integers = np.where((integers < 0) & (residues > 0), np.uint64(p) - residues, residues)
        return np.array(integers, self._dtype, order="C")

    def numbers(self, a: FiniteMatrix, /) -> list[int]:
        kernel = kernel_of(a)
        if isinstance(kernel, ModularKernel):
            return list(map(int, kernel.native(a).entries()))
        return [int(e) for row in a.tolist() for e in row]

    def progression(self, first: int, step: int, count: int, /) -> Array:
        q, length = self._field.order, self._n**2
        first_digits, step_digits = (np.array(digits(k, q, length)[::-1], self._dtype) for k in (first, step))
        rows = np.empty((count, length), self._dtype)
        loops.count_up(rows, first_digits, step_digits, np.uint64(q))
        return rows.reshape(count, self._n, self._n)

    def singular(self, batch: Array, /) -> Array:
        return np.flatnonzero(self.keys(batch, Invariant.DETERMINANT)[:, 0] == 0)

    def keys(self, batch: Array, invariant: Invariant, /) -> Array:
        cells = 1 if invariant in _ONE_CELL else 2 * self._n
        words = np.zeros((len(batch), -(-cells * self._dtype.itemsize // 8)), np.uint64)
        polys = empty_polys(self._scalars, ROW_COUNT, self._dtype)
        work = np.zeros(SIDE * SIDE, polys.dtype)
        loops.write_keys(self._scalars, batch, int(invariant), words.view(self._dtype), work, polys)
        return words

    def distinct(self, keys: Array, /) -> tuple[Array, Array]:
        slots = np.zeros(2 << len(keys).bit_length(), np.int32)
        firsts, labels = np.empty(len(keys), np.intp), np.empty(len(keys), np.intp)
        return firsts[: loops.number_rows(keys, slots, firsts, labels)], labels

    def value(self, key: bytes, invariant: Invariant, /) -> Any:
        n, cells = self._n, memoryview(key).cast("B" if self._dtype == np.uint8 else "Q").tolist()
        if invariant == Invariant.RANK:
            return n - cells[0]
        if invariant in _ONE_CELL:
            e = self._element(cells[0])
            return e if invariant == Invariant.DETERMINANT and n % 2 == 0 else -e
        factors: list[Poly[FiniteElement]] = []
        start = 0
        for degree in filter(None, cells[n:]):
            factors.append(poly(map(self._element, [*cells[start : start + degree], 1]), self._field))
            start += degree
        return tuple(factors) if invariant == Invariant.INVARIANT_FACTORS else factors[0]

    @cached_property
    def _trial_division(self) -> TrialDivision:
        return TrialDivision(self._field, cast(Tables, scalars_of(self._field, "tables")), self._n)

    def prime_powers(self, keys: Array, /) -> list[tuple[Block[FiniteElement], ...]] | None:
        if len(keys) < _MANY_KEYS or not is_worthwhile(self._field.order, self._n):
            return None
        return self._trial_division.blocks(keys)
