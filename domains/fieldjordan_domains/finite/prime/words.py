"""Large matrices over an odd prime below 2^64."""

from __future__ import annotations

from math import isqrt
from typing import TYPE_CHECKING

import numpy as np
from flint import fmpz_mod_poly_ctx, nmod_poly

from fieldjordan.core.poly import Poly, wrap_poly
from fieldjordan.core.stepping import Shift, Stepper
from fieldjordan_domains.finite.arrays import Array, FiniteMatrix
from fieldjordan_domains.finite.crossovers import BLOCKS_OVER_CHAINS_BYTES, FLINT_OVER_BERLEKAMP
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.numbered import NumberArrayKernel, is_sparse
from fieldjordan_domains.finite.prime import loops
from fieldjordan_domains.finite.prime.limbs import residue_panels
from fieldjordan_domains.finite.prime.sparse import SparseStepper
from fieldjordan_domains.finite.prime.ternary import ternary_panels
from fieldjordan_domains.finite.tiles import processors
from fieldjordan_domains.finite.tiles.panels import Panels

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

#: Below this, a leaf's 32 unreduced products stay exact in floats.
NARROW_LIMIT = 2**23


def prime_panels(b: Array, p: int) -> Panels:
    """Return an array of residues as a right factor."""
    step = processors.processor().ternary_step if p == 3 else None
    return residue_panels(b, p) if step is None else ternary_panels(b, step)


class WordKernel(NumberArrayKernel):
    """The kernel on arrays of residues."""

    _berlekamp_degree = 200

    def __init__(self, field: GF) -> None:
        super().__init__(field)
        self._p = p = field.characteristic
        self._narrow = p < NARROW_LIMIT
        self.constants = np.array([p, pow(p, -1, 2**64), pow(2, 128, p)], np.uint64)
        self.leaf_rows = 32 if self._narrow else 16
        self._least_block_size = isqrt(BLOCKS_OVER_CHAINS_BYTES // self.dtype.itemsize)
        self._berlekamp_limit = next((most for bits, most in FLINT_OVER_BERLEKAMP if p >> bits), None)

    def from_array(self, array: Array) -> FiniteMatrix:
        if array.size and (array.min() < 0 or int(array.max()) >= self._p):
            p, sizes = np.uint64(self._p), array.astype(np.uint64)
            negative = array < 0
            sizes = np.where(negative, -sizes, sizes) % p
            array = np.where(negative & (sizes > 0), p - sizes, sizes)
        return self.from_numbers(array.astype(self.dtype, order="C"))

    def to_polys(self, a: FiniteMatrix) -> list[Poly[FiniteElement]]:
        return [wrap_poly(self.field.poly_kernel, nmod_poly(row, self._p)) for row in self.storage(a).tolist()]

    def recurrence(self, terms: FiniteMatrix) -> Poly[FiniteElement]:
        found = fmpz_mod_poly_ctx(self._p).minpoly(self.storage(terms).ravel().tolist())
        return wrap_poly(self.field.poly_kernel, nmod_poly(list(map(int, found.coeffs())), self._p))

    def add_scaled(self, a: FiniteMatrix, b: FiniteMatrix, c: FiniteElement) -> FiniteMatrix:
        total, terms = self.to_array(a), self.storage(b).reshape(-1)
        if self._narrow:
            loops.add_narrow(total.reshape(-1), terms, float(int(c)), float(self._p))
        else:
            loops.add_wide(total.reshape(-1), terms, np.uint64(int(c)), self.constants)
        return self.from_numbers(total)

    def add_small_product(self, total: Array, a: Array, b: Array, subtract: bool) -> bool:
        if self.dtype.itemsize > 2:
            return False
        sign, p = -1.0 if subtract else 1.0, float(self._p)
        if b.shape[1] < len(b):
            loops.add_short_dots(total, a, np.ascontiguousarray(b.T), sign, p)
        else:
            loops.add_short_product(total, a, b, sign, p, np.empty(b.shape[1]))
        return True

    def right_factor(self, b: Array) -> Panels:
        return prime_panels(b, self._p)

    def stepper(self, shift: Shift[FiniteElement]) -> Stepper[FiniteElement]:
        is_plain_and_sparse = shift.is_plain and is_sparse(self.storage(shift.tails))
        return SparseStepper(self, shift) if is_plain_and_sparse else super().stepper(shift)

    def krylov_block(self, b: FiniteMatrix) -> int | None:
        return 1 if is_sparse(self.storage(b)) else super().krylov_block(b)

    def sweep_in_place(self, rows: Array, free: Array, pivots: Array) -> None:
        if self._narrow:
            loops.sweep_narrow(rows, free, pivots, float(self._p))
        else:
            loops.sweep_wide(rows, free, pivots, self.constants)
