"""Which kernels a finite field uses. A small matrix gets one that needs no compiler."""

from __future__ import annotations

import os
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from flint import fmpz_mod_poly_ctx, nmod_poly

from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.operators import native
from fieldjordan_domains.finite import crossovers
from fieldjordan_domains.finite.binary.int_matrices import IntMatrixKernel
from fieldjordan_domains.finite.binary.int_polys import IntPolyKernel, LongPolyKernel
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.extension.lists import ListKernel
from fieldjordan_domains.finite.extension.polys import ExtensionPolyKernel
from fieldjordan_domains.finite.prime.flint_kernel import WORD_LIMIT, ModularKernel
from fieldjordan_domains.shared.flint_polys import FlintPolyKernel

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

#: Up to this order, an extension's tables of logarithms fit the cache.
TABLE_ORDER = 2**16


class KernelChoice:
    """One field's polynomial kernel, its matrix kernel for small sizes and, at first need, the one for large sizes."""

    def __init__(self, field: GF) -> None:
        self._field, p = field, field.characteristic
        self.polys: IntPolyKernel | FlintPolyKernel[FiniteElement]
        self.small: MatrixKernel[FiniteElement]
        if field.order == 2:
            self.polys = LongPolyKernel(field) if can_compile() else IntPolyKernel(field)
            self.small, self._largest_small = IntMatrixKernel(field), crossovers.PACKED_OVER_INTS
        elif field.degree == 1:
            make: Any = partial(_word_poly, p) if p < WORD_LIMIT else fmpz_mod_poly_ctx(p)
            self.polys = FlintPolyKernel(field, make, native, lambda x: FiniteElement(field, int(x)), p)
            self.small, self._largest_small = ModularKernel(field), crossovers.ARRAYS_OVER_FLINT
            self.polys._berlekamp_degree = crossovers.BERLEKAMP_OVER_FLINT if p < 256 and can_compile() else None
        else:
            self.polys = ExtensionPolyKernel(field)
            self.small, self._largest_small = ListKernel(field, self.polys), crossovers.ARRAYS_OVER_LISTS
            self.polys._berlekamp_degree = 48 if _has_number_kernel(field) else 24 if p == 2 else None
        if field.order > 2:
            self.polys._half_gcd_degree = crossovers.HALF_GCD_OVER_EUCLID

    def for_size(self, size: int) -> MatrixKernel[FiniteElement]:
        """Return the kernel for a matrix whose longer side is `size`."""
        return self.small if size <= self._largest_small else self.large

    @cached_property
    def large(self) -> MatrixKernel[FiniteElement]:
        """The kernel for large matrices."""
        field = self._field
        if not can_compile():
            return self.small
        if field.order == 2:
            from fieldjordan_domains.finite.binary.packed import PackedKernel

            return PackedKernel(field)
        if field.degree == 1 and field.order < WORD_LIMIT:
            from fieldjordan_domains.finite.prime.words import WordKernel

            return WordKernel(field)
        if field.degree == 1 and field.order.bit_length() <= crossovers.FLINT_OVER_REMAINDERS:
            from fieldjordan_domains.finite.prime.long_kernel import LongKernel

            return LongKernel(field, ModularKernel(field))
        if _has_number_kernel(field):
            from fieldjordan_domains.finite.extension.kernel import ExtensionKernel

            return ExtensionKernel(field, TABLE_ORDER)
        if field.characteristic == 2:
            from fieldjordan_domains.finite.extension.binary_words import BinaryWordKernel

            return BinaryWordKernel(field)
        if 1 < field.degree <= crossovers.FLINT_OVER_DIGITS and field.degree * field.characteristic**2 <= 2**32:
            from fieldjordan_domains.finite.extension.digits import DigitKernel

            return DigitKernel(field)
        if 1 < field.degree <= crossovers.FLINT_OVER_PLANES:
            from fieldjordan_domains.finite.extension.planes import PrimePlanesKernel

            return PrimePlanesKernel(field)
        return self.small


def can_compile() -> bool:
    """Tell whether numba's compiler is on. Without it, large matrices use the kernels for small ones."""
    return os.environ.get("NUMBA_DISABLE_JIT", "0") == "0"  # Asking numba would load it.


def _has_number_kernel(field: GF) -> bool:
    return field.order <= (2**64 if field.characteristic == 2 else TABLE_ORDER)


def _word_poly(p: int, coefficients: list[Any]) -> nmod_poly:
    return nmod_poly(coefficients, p)
