"""Polynomials over GF(p^k). They are FLINT's, and a long one that comes from a large matrix also keeps its numbers."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

from flint import fq_default_poly

from fieldjordan.core.operators import native
from fieldjordan.core.poly_kernel import PolyKernel
from fieldjordan_domains.finite import crossovers
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.shared.flint_polys import FlintPolyKernel, extension_ring

if TYPE_CHECKING:
    from fieldjordan_domains.finite.arrays import Array
    from fieldjordan_domains.finite.extension.poly_loops import PolyLoops
    from fieldjordan_domains.finite.field import GF

#: Factors are remembered in a degree that has at most this many monic polynomials. Beyond it, few would come again.
_FEW_POLYNOMIALS = 2**13


class Numbered(fq_default_poly):
    """A polynomial with the numbers of its coefficients, and the compiled loops that compute on such numbers.

    The loops divide ten times as fast as FLINT, and reading numbers back from FLINT costs more than a product.
    """

    __slots__ = ("loops", "numbers")
    loops: PolyLoops
    numbers: Array


def _loops_for(a: Any, b: Any) -> PolyLoops | None:
    """Return the loops that one of two polynomials brings, unless quadratic time would be too much for them."""
    if type(a) is not Numbered and type(b) is not Numbered:
        return None
    if max(a.length(), b.length()) > crossovers.FLINT_OVER_POLY_LOOPS:
        return None
    loops: PolyLoops = a.loops if type(a) is Numbered else b.loops
    return loops


class ExtensionPolyKernel(FlintPolyKernel[FiniteElement]):
    """The polynomial kernel of GF(p^k)."""

    field: GF

    def __init__(self, field: GF) -> None:
        super().__init__(field, extension_ring(field._arithmetic.context), native, field._wrap)

    def key(self, a: Any) -> Hashable | None:
        if self.field.order ** a.degree() > _FEW_POLYNOMIALS:
            return None
        return tuple([0 if c.is_zero() else 1 if c.is_one() else tuple(c.to_list()) for c in a.coeffs()])

    def monic(self, a: Any) -> Any:
        return a if a.is_zero() or a.is_monic() else a.monic()

    def add(self, a: Any, b: Any) -> Any:
        loops = _loops_for(a, b)
        return a + b if loops is None else loops.add(a, b)

    def sub(self, a: Any, b: Any) -> Any:
        loops = _loops_for(a, b)
        return a - b if loops is None else loops.add(a, b, subtract=True)

    def mul(self, a: Any, b: Any) -> Any:
        loops = _loops_for(a, b)
        return a * b if loops is None else loops.mul(a, b)

    def divmod(self, a: Any, b: Any) -> tuple[Any, Any]:
        loops = _loops_for(a, b)
        return super().divmod(a, b) if loops is None else loops.divmod(a, b)

    def remainder(self, a: Any, b: Any) -> Any:
        loops = _loops_for(a, b)
        return a % b if loops is None else loops.divmod(a, b)[1]

    def gcd(self, a: Any, b: Any) -> Any:
        loops = _loops_for(a, b)
        return a.gcd(b) if loops is None else loops.gcd(a, b)

    def pow_mod(self, a: Any, exponent: int, modulus: Any) -> Any:
        if _loops_for(a, modulus) is None:
            return super().pow_mod(a, exponent, modulus)
        return PolyKernel.pow_mod(self, a, exponent, modulus)
