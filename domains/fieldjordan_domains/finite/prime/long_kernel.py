"""Large matrices over a prime that does not fit a word."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import TYPE_CHECKING

import numpy as np

from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import report
from fieldjordan_domains.finite import blas, crossovers
from fieldjordan_domains.finite.arrays import Array, FiniteMatrix
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.places import PlaceArrayKernel
from fieldjordan_domains.finite.prime.flint_kernel import ModularKernel
from fieldjordan_domains.finite.prime.long_products import LIMB, LongPrime, limbs_of, remainders_for, trimmed

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

#: The floats that the left and the right factor of one step may hold. A step is then short enough for Ctrl-C.
_LEFT_FLOATS, _RIGHT_FLOATS = 2**19, 2**24
#: The floats that a Krylov chain may hold for its matrix.
_CHAIN_FLOATS = 2**26


class LongKernel(PlaceArrayKernel):
    """The kernel on the limbs of residues. It leaves the elimination of a sparse matrix to FLINT, which skips zeros."""

    leaf_rows = 16

    def __init__(self, field: GF, flint: ModularKernel) -> None:
        self._prime = LongPrime(field.characteristic)
        self._flint = flint
        super().__init__(field, self._prime.length, LIMB)

    def _places(self, elements: Sequence[FiniteElement]) -> Array:
        return limbs_of(list(map(int, elements)), self._length)

    def _element(self, places: Array) -> FiniteElement:
        return FiniteElement(self.field, int.from_bytes(places.tobytes(), "little"))

    def from_ints(self, rows: Sequence[Sequence[int]], columns: int) -> FiniteMatrix:
        p = self._prime.p
        limbs = limbs_of([int(x) % p for row in rows for x in row], self._length)
        return self._of(limbs.reshape(len(rows), columns, self._length))

    def _residues(self, a: FiniteMatrix) -> list[list[int]]:
        """Return the entries as ints."""
        entries = self.storage(a).view(f"V{self._length * LIMB.itemsize}").reshape(a.shape)
        return [[int.from_bytes(x, "little") for x in row] for row in entries.tolist()]

    def rows(self, a: FiniteMatrix) -> list[list[FiniteElement]]:
        field = self.field
        return [[FiniteElement(field, x) for x in row] for row in self._residues(a)]

    def digit_planes(self, a: FiniteMatrix) -> list[Array]:
        return [np.array(self._residues(a), object).reshape(a.shape)]

    def random(self, rows: int, columns: int, rng: Random) -> FiniteMatrix:
        return self.from_ints([[rng.randrange(self._prime.p) for _ in range(columns)] for _ in range(rows)], columns)

    def add(self, a: FiniteMatrix, b: FiniteMatrix) -> FiniteMatrix:
        return self._of(self._prime.reduced(self.storage(a).astype(np.float64) + self.storage(b)))

    def sub(self, a: FiniteMatrix, b: FiniteMatrix) -> FiniteMatrix:
        return self._of(self._prime.reduced(self.storage(a).astype(np.float64) - self.storage(b)))

    @blas.one_thread()
    def _product(self, a: Array, b: Array) -> Array:
        (rows, inner, length), columns = a.shape, b.shape[1]
        result = np.zeros((rows, columns, length), LIMB)
        if not (result.size and inner):
            return result
        a, b = trimmed(a), trimmed(b)
        remainders = remainders_for(self._prime, inner, a.shape[2] + b.shape[2])
        width = min(columns, max(1, _RIGHT_FLOATS // (remainders.count * inner)))
        height = max(1, _LEFT_FLOATS // (remainders.count * max(inner, width) + length * width))
        for at in range(0, columns, width):
            right = remainders.right_factor(b[:, at : at + width])
            for top in range(0, rows, height):
                result[top : top + height, at : at + width] = remainders.product(a[top : top + height], right)
        return result

    @blas.one_thread()
    def krylov(self, vectors: FiniteMatrix, b: FiniteMatrix, depth: int) -> FiniteMatrix:
        count, n = vectors.shape
        if depth <= 2 or not count * n:
            return super().krylov(vectors, b, depth)
        limbs = trimmed(self.storage(b))
        remainders = remainders_for(self._prime, n, self._length + limbs.shape[2])
        if remainders.count * n * n > _CHAIN_FLOATS:
            return self._from_flint(self._flint.krylov(self._to_flint(vectors), self._to_flint(b), depth))
        right = remainders.right_factor(limbs)
        rows = np.empty((count, depth, n, self._length), LIMB)
        rows[:, 0] = self.storage(vectors)
        for step in range(1, depth):
            rows[:, step] = remainders.product(rows[:, step - 1], right)
            report("Krylov vectors", step, depth)
        return self._of(rows.reshape(count * depth, n, self._length))

    def _to_flint(self, a: FiniteMatrix) -> FiniteMatrix:
        return self._flint.of_cells(self._residues(a), a.shape[1])

    def _from_flint(self, a: FiniteMatrix) -> FiniteMatrix:
        return self.from_ints(self._flint.cells(a), a.shape[1])

    def _sparse_in_flint(self, a: FiniteMatrix) -> FiniteMatrix | None:
        """Return a matrix in FLINT's kernel, if it is sparse."""
        limbs = self.storage(a)
        places = np.argwhere(limbs.any(axis=2))
        if len(places) * crossovers.LONG_SPARSE_OVER_DENSE > a.shape[0] * a.shape[1]:
            return None
        return self._flint.sparse(*a.shape, [(i, j, self._element(limbs[i, j])) for i, j in places.tolist()])

    def rank(self, a: FiniteMatrix) -> int:
        sparse = self._sparse_in_flint(a)
        return super().rank(a) if sparse is None else self._flint.rank(sparse)

    def determinant(self, a: FiniteMatrix) -> FiniteElement:
        sparse = self._sparse_in_flint(a)
        return super().determinant(a) if sparse is None else self._flint.determinant(sparse)

    def inverse(self, a: FiniteMatrix) -> FiniteMatrix:
        sparse = self._sparse_in_flint(a)
        return super().inverse(a) if sparse is None else self._from_flint(self._flint.inverse(sparse))

    def charpoly(self, a: FiniteMatrix) -> Poly[FiniteElement] | None:
        sparse = self._sparse_in_flint(a)
        return None if sparse is None else self._flint.charpoly(sparse)

    def sweep_in_place(self, rows: Array, free: Array, pivots: Array) -> None:
        """Where the first free columns make an invertible square, as they do in a dense matrix, take one product."""
        count = len(rows)
        window = np.flatnonzero(free)[:count]
        square = self._flint.native(self._to_flint(self._of(rows[:, window]))) if len(window) else None
        if square is None or square.rank() < count:
            super().sweep_in_place(rows, free, pivots)
            return
        inverse = limbs_of(list(map(int, square.inv().entries())), self._length).reshape(count, count, self._length)
        rows[:] = self._product(inverse, rows)
        rows[:, window], pivots[:] = inverse, window
