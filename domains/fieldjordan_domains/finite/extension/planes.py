"""Large matrices over a GF(p^k) of large p, as planes over GF(p)."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import TYPE_CHECKING

from fieldjordan.core.matrix import Matrix
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.shared.planes import PlanesKernel

if TYPE_CHECKING:
    from fieldjordan_domains.finite.arrays import Array
    from fieldjordan_domains.finite.field import GF

#: A size at which the prime field gives its kernel for large matrices.
_LARGE = 2**10


class PrimePlanesKernel(PlanesKernel[FiniteElement, FiniteElement]):
    """The kernel on the prime field's kernel."""

    field: GF

    def __init__(self, field: GF) -> None:
        self._prime = type(field)(field.characteristic)
        super().__init__(field, self._prime.matrix_kernel(_LARGE), field.modulus.coefficients)

    def coefficients(self, e: FiniteElement) -> Sequence[FiniteElement]:
        return [FiniteElement(self._prime, digit) for digit in e.coefficients]

    def from_coefficients(self, coefficients: Sequence[FiniteElement]) -> FiniteElement:
        return self.field._wrap(self.field._arithmetic.context([c._value for c in coefficients]))

    def digit_planes(self, a: Matrix[FiniteElement]) -> list[Array]:
        """Return the planes as arrays, for a prime that fits a word."""
        return [self.base.to_array(plane) for plane in self.planes(a)]

    def random(self, rows: int, columns: int, rng: Random) -> Matrix[FiniteElement]:
        return self.of_planes([self.base.random(rows, columns, rng) for _ in range(self.degree)])
