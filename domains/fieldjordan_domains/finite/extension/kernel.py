"""Large matrices over GF(p^k), as arrays of the elements' numbers."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property, partial
from math import prod
from typing import TYPE_CHECKING, cast

import numpy as np

from fieldjordan.core.kernel import row_mask
from fieldjordan.core.poly import Poly, poly_storage, wrap_poly
from fieldjordan.core.stepping import Shift, Stepper
from fieldjordan_domains.finite import crossovers
from fieldjordan_domains.finite.arithmetic import require_number
from fieldjordan_domains.finite.arrays import Array, FiniteMatrix
from fieldjordan_domains.finite.binary.maps import element_panels
from fieldjordan_domains.finite.compiling import compiled_bare
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.extension import leaf
from fieldjordan_domains.finite.extension.expansion import DigitStepper, ExpandedFactor, digit_tables
from fieldjordan_domains.finite.extension.logarithms import logarithm_tables
from fieldjordan_domains.finite.extension.poly_loops import PolyLoops
from fieldjordan_domains.finite.extension.polys import ExtensionPolyKernel
from fieldjordan_domains.finite.numbered import NumberArrayKernel, RightFactor
from fieldjordan_domains.finite.prime.words import WordKernel
from fieldjordan_domains.finite.recurrence import recurrence
from fieldjordan_domains.finite.scalars import Scalars, add_multiple, neg, scalars_of

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF


@compiled_bare
def _add_product(field: Scalars, total: Array, a: Array, b: Array, subtract: bool) -> None:
    for i in range(len(a)):
        for k in range(len(b)):
            add_multiple(field, total[i], b[k], np.uint64(neg(field, np.uint64(a[i, k])) if subtract else a[i, k]))


class ExtensionKernel(NumberArrayKernel):
    """The kernel for an order of at most `tabulated`, and in characteristic 2 for any order that fits a word."""

    leaf_rows = 64
    _berlekamp_degree = 48
    _least_block_size = crossovers.EXTENSION_BLOCKS_OVER_CHAINS

    def __init__(self, field: GF, tabulated: int) -> None:
        super().__init__(field)
        p, modulus = field.characteristic, [int(c) for c in field.modulus.coefficients]
        self._tables = logarithm_tables(field) if field.order <= tabulated else None
        self._right_factor: Callable[[Array], RightFactor]
        if p == 2:
            self._right_factor = partial(element_panels, modulus=row_mask(modulus))
        else:
            self._digits, self._prime = digit_tables(p, modulus), WordKernel(type(field)(p))
            self._right_factor = partial(ExpandedFactor, p=p, tables=self._digits, lay_out=self._prime.right_factor)

    def from_array(self, array: Array) -> FiniteMatrix:
        low, high = (int(array.min()), int(array.max())) if array.size else (0, 0)
        for number in (low, high):
            require_number(number, self.field.characteristic, self.field.degree)
        if low < 0:
            array = np.where(array < 0, array.astype(np.int64) + self.field.characteristic, array)
        return self.from_numbers(array.astype(self.dtype, order="C"))

    def right_factor(self, b: Array) -> RightFactor:
        return self._right_factor(b)

    def add_small_product(self, total: Array, a: Array, b: Array, subtract: bool) -> bool:
        if self.field.order > 256:
            return False
        _add_product(self._scalars, total, a, b, subtract)
        return True

    def stepper(self, shift: Shift[FiniteElement]) -> Stepper[FiniteElement]:
        digits = prod(shift.tails.shape) * self.field.degree**2
        if self.field.characteristic == 2 or not 0 < digits <= crossovers.DIGIT_STEPS_ENTRIES:
            return super().stepper(shift)
        return DigitStepper(self, shift, self._prime, self._digits)

    def add_scaled(self, a: FiniteMatrix, b: FiniteMatrix, c: FiniteElement) -> FiniteMatrix:
        if self.field.characteristic == 2 and c == self.one:
            return self.from_numbers(self.storage(a) ^ self.storage(b))
        total = self.to_array(a)
        self.add_product(total.reshape(1, -1), np.array([[int(c)]], self.dtype), self.storage(b).reshape(1, -1), False)
        return self.from_numbers(total)

    @cached_property
    def _scalars(self) -> Scalars:
        return scalars_of(self.field, "tables" if self.field.order <= 256 else "logarithms")

    @cached_property
    def _poly_loops(self) -> PolyLoops:
        return PolyLoops(self.field, cast("ExtensionPolyKernel", self.field.poly_kernel).make, self._scalars)

    def to_polys(self, a: FiniteMatrix) -> list[Poly[FiniteElement]]:
        if self._tables is None:
            return super().to_polys(a)
        return [wrap_poly(self.field.poly_kernel, self._poly_loops.of(row)) for row in self.to_array(a)]

    def _poly_numbers(self, p: Poly[FiniteElement]) -> Array:
        return super()._poly_numbers(p) if self._tables is None else self._poly_loops.numbers(poly_storage(p))

    def recurrence(self, terms: FiniteMatrix) -> Poly[FiniteElement]:
        if self._tables is None:
            return super().recurrence(terms)
        coefficients = recurrence(self._scalars, self.storage(terms).ravel())
        return self.to_polys(self.from_numbers(coefficients[np.newaxis]))[0]

    def sweep_in_place(self, rows: Array, free: Array, pivots: Array) -> None:
        if self._tables is not None:
            leaf.sweep(rows, free, pivots, *self._tables)
            return
        for i, row in enumerate(rows):
            candidates = np.flatnonzero(free & (row != 0))
            if len(candidates):
                pivots[i] = pivot = candidates[0]
                scale = np.array([[int(1 / self.field.element(int(row[pivot])))]], self.dtype)
                row[pivot], free[pivot] = 1, False
                scaled = np.zeros((1, len(row)), self.dtype)
                self.add_product(scaled, scale, row[np.newaxis], False)
                factors = rows[:, [pivot]]
                rows[:, pivot] = 0
                self.add_product(rows, factors, scaled, True)
                rows[i] = scaled[0]
