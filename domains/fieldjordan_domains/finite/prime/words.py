"""Large matrices over an odd prime below 2^64.

Products run in BLAS, on floats that hold every sum exactly, or for a short prime in 16-bit integers.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, partial
from typing import TYPE_CHECKING, Any

import numpy as np
from flint import nmod_poly

from fieldjordan.core.poly import Poly, wrap_poly
from fieldjordan.core.progress import report
from fieldjordan_domains.finite import blas
from fieldjordan_domains.finite.arrays import Array, FiniteMatrix, transposed
from fieldjordan_domains.finite.compiling import chunks
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.numbered import NumberArrayKernel
from fieldjordan_domains.finite.prime import loops
from fieldjordan_domains.finite.prime.flint_kernel import SHORT_LIMIT
from fieldjordan_domains.finite.prime.shorts import Panels, beats_blas

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

#: The largest sums that are allowed. float64 keeps a spare bit for the reduction.
FLOAT32_SUM, FLOAT64_SUM = 2**24, 2**52
#: Below this, a leaf's 32 unreduced products stay within `FLOAT64_SUM`.
NARROW_LIMIT = 2**23
#: BLAS does about this many multiplications in the time of one step of a compiled loop.
_BLAS_SPEED = 32
_FEW_VECTORS = 6
#: With fewer rows or terms than this, laying out a product for the tiles costs what they save.
_TILED_SIZE = 16
#: An entry costs about this many times as much in a sparse product, which pays only from the second size on.
_SPARSE_COST, _SPARSE_SIZE = 64, 2**16


@lru_cache(maxsize=1024)
def limb_plan(p: int, terms: int) -> tuple[Any, int, int]:
    """Return the float type and the bits of a limb of each factor, for the fewest exact products of this length."""
    bits = (p - 1).bit_length()
    if terms * (p - 1) ** 2 <= FLOAT64_SUM:
        return np.float32 if terms * (p - 1) ** 2 <= FLOAT32_SUM else np.float64, bits, bits
    room = (FLOAT64_SUM // terms).bit_length() - 1
    left = min(range(1, room), key=lambda left: -(-bits // left) * -(-bits // (room - left)))
    return np.float64, left, room - left


class WordKernel(NumberArrayKernel):
    """The kernel on arrays of residues."""

    def __init__(self, field: GF) -> None:
        super().__init__(field)
        self._p = p = field.characteristic
        self._narrow = p < NARROW_LIMIT
        self._tiled = p < SHORT_LIMIT and beats_blas()
        self._constants = np.array([p, pow(p, -1, 2**64), pow(2, 128, p)], np.uint64)
        self.leaf_rows = 16 if self._tiled else 32 if self._narrow else 8

    def from_array(self, array: Array) -> FiniteMatrix:
        if array.size and (array.min() < 0 or int(array.max()) >= self._p):
            p, sizes = np.uint64(self._p), array.astype(np.uint64)
            negative = array < 0
            sizes = np.where(negative, -sizes, sizes) % p
            array = np.where(negative & (sizes > 0), p - sizes, sizes)
        return self.from_numbers(array.astype(self.dtype, order="C"))

    def to_polys(self, a: FiniteMatrix) -> list[Poly[FiniteElement]]:
        return [wrap_poly(self.field.poly_kernel, nmod_poly(row, self._p)) for row in self.storage(a).tolist()]

    def _fold(self, total: Array, terms: Array, weight: int) -> None:
        """Add weight times `terms` to `total`, both contiguous."""
        if self._narrow and (weight in (1, -1) or terms.dtype.kind == "u"):
            loops.fold_narrow(total.reshape(-1), terms.reshape(-1), float(weight), float(self._p))
        else:
            loops.fold_wide(total.reshape(-1), terms.reshape(-1), np.uint64(weight % self._p), self._constants)

    def add_scaled(self, a: FiniteMatrix, b: FiniteMatrix, c: FiniteElement) -> FiniteMatrix:
        total = self.to_array(a)
        self._fold(total, self.storage(b), int(c))
        return self.from_numbers(total)

    def _limbs(self, array: Array, kind: Any, width: int) -> list[tuple[int, Array]]:
        bits = (self._p - 1).bit_length()
        if width >= bits:
            return [(0, array.astype(kind))]
        return [(at, (array >> at & (1 << width) - 1).astype(kind)) for at in range(0, bits, width)]

    def _add_limb_products(self, total: Array, a: Array, right: list[tuple[int, Array]], sign: int) -> None:
        kind, width, _ = limb_plan(self._p, a.shape[1])
        for start, stop in chunks(0, len(a), right[0][1].size // _BLAS_SPEED):
            for shift, limb in self._limbs(a[start:stop], kind, width):
                for other_shift, other in right:
                    self._fold(total[start:stop], blas.product(limb, other), sign << shift + other_shift)

    def _sparse_entries(self, array: Array) -> tuple[Array, Array, Array] | None:
        """Return the rows, columns and values of the nonzero entries, if they are few enough to be quicker."""
        if array.size < _SPARSE_SIZE or np.count_nonzero(array) * _SPARSE_COST > array.size:
            return None
        down, across = np.divmod(np.flatnonzero(array), array.shape[1])
        return down, across, array[down, across].astype(np.uint64)

    def add_product(self, total: Array, a: Array, b: Array, subtract: bool) -> None:
        if not total.size or not a.size:
            return
        if entries := self._sparse_entries(a):
            down, across, values = entries
            values = self._constants[0] - values if subtract else values
            for start, stop in chunks(0, len(values), b.shape[1]):
                part = slice(start, stop)
                loops.add_sparse_product(total, down[part], across[part], values[part], b, self._constants)
        elif self._tiled and min(*a.shape, b.shape[1]) >= _TILED_SIZE:
            Panels(b, self._p).add_product(total, a, -1 if subtract else 1)
        else:
            kind, _, width = limb_plan(self._p, a.shape[1])
            self._add_limb_products(total, a, self._limbs(b, kind, width), -1 if subtract else 1)

    def krylov(self, vectors: FiniteMatrix, b: FiniteMatrix, depth: int) -> FiniteMatrix:
        count, n = vectors.shape
        rows = np.zeros((count, depth, n), self.dtype)
        rows[:, 0] = self.storage(vectors)
        if depth > 1 and rows.size:
            if entries := self._sparse_entries(self.storage(b)):
                for chain in rows:
                    for start, stop in chunks(1, depth, len(entries[0]) + n):
                        loops.chain_sparse(chain, *entries, self._constants, start, stop)
                        report("Krylov vectors", stop, depth)
            elif count > _FEW_VECTORS:
                self._chain_together(rows, self.storage(b))
            elif self._p < SHORT_LIMIT:
                panels = Panels(self.storage(b), self._p, compact=True)
                for chain in rows:
                    panels.chain(chain)
            else:
                self._chain_singly(rows, self.storage(b))
        return self.from_numbers(rows.reshape(count * depth, n))

    def _chain_singly(self, rows: Array, b: Array) -> None:
        """Step in integers, whose narrow storage stays in the cache far longer than floats would."""
        p, columns, depth = self._p, transposed(b), rows.shape[1]
        if len(b) * (p - 1) ** 2 < 2**64:
            step = partial(loops.chain_narrow, columns=columns, p=self._constants[0])
        else:
            step = partial(loops.chain_wide, columns=columns, constants=self._constants)
        for chain in rows:
            for start, stop in chunks(1, depth, b.size):
                step(chain, start=start, stop=stop)
                report("Krylov vectors", stop, depth)

    def _chain_together(self, rows: Array, b: Array) -> None:
        add_product: Callable[[Array, Array], None]
        if self._tiled:
            add_product = partial(Panels(b, self._p).add_product, sign=1)
        else:
            kind, _, width = limb_plan(self._p, len(b))
            add_product = partial(self._add_limb_products, right=self._limbs(b, kind, width), sign=1)
        for step in range(1, rows.shape[1]):
            total = np.zeros((len(rows), len(b)), self.dtype)
            add_product(total, np.ascontiguousarray(rows[:, step - 1]))
            rows[:, step] = total
            report("Krylov vectors", step, rows.shape[1])

    def sweep_in_place(self, rows: Array, free: Array, pivots: Array) -> None:
        if self._narrow:
            work = rows.astype(np.float64)
            loops.sweep_narrow(work, free, pivots, float(self._p))
            rows[:] = 0
            self._fold(rows, work, 1)
        else:
            loops.sweep_wide(rows, free, pivots, self._constants)
