"""Polynomials over GF(p^k). They are FLINT's, and a long one that comes from a large matrix also keeps its numbers."""

from __future__ import annotations

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

from flint import fq_default_poly

from fieldjordan.core.operators import native
from fieldjordan_domains.finite import crossovers
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.shared.flint_polys import FlintPolyKernel, extension_ring

if TYPE_CHECKING:
    from fieldjordan_domains.finite.arrays import Array
    from fieldjordan_domains.finite.extension.poly_loops import PolyLoops
    from fieldjordan_domains.finite.field import GF

#: Factors are remembered in a degree that has at most this many monic polynomials. Beyond it, few would come again.
_FEW_POLYNOMIALS = 2**13


class WithNumbers(fq_default_poly):
    """A polynomial with the numbers of its coefficients, and the compiled loops that compute on such numbers.

    The loops divide ten times as fast as FLINT, and reading numbers back from FLINT costs more than a product.
    """

    __slots__ = ("loops", "numbers")
    loops: PolyLoops
    numbers: Array


def _loops_for(a: Any, b: Any, *, is_gcd: bool = False) -> PolyLoops | None:
    """Return the loops that one of two polynomials brings, if they pay. Only a gcd repays reading a long one back."""
    if type(a) is not WithNumbers and type(b) is not WithNumbers:
        return None
    known, other = (a, b) if type(a) is WithNumbers else (b, a)
    is_at_hand = is_gcd or type(other) is WithNumbers or other.length() < crossovers.POLY_LOOPS_OVER_FLINT
    loops: PolyLoops = known.loops
    return loops if is_at_hand and max(a.length(), b.length()) <= crossovers.FLINT_OVER_POLY_LOOPS else None


def _is_long_product(a: Any, b: Any) -> bool:
    return bool(a.length() * b.length() > crossovers.FLINT_OVER_LOOPED_PRODUCTS)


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
        return a * b if loops is None or _is_long_product(a, b) else loops.mul(a, b)

    def divmod(self, a: Any, b: Any) -> tuple[Any, Any]:
        loops = _loops_for(a, b)
        return super().divmod(a, b) if loops is None else loops.divmod(a, b)

    def remainder(self, a: Any, b: Any) -> Any:
        loops = _loops_for(a, b)
        return a % b if loops is None else loops.divmod(a, b)[1]

    def gcd(self, a: Any, b: Any) -> Any:
        loops = _loops_for(a, b, is_gcd=True)
        return a.gcd(b) if loops is None else loops.gcd(a, b)

    def pow_mod(self, a: Any, exponent: int, modulus: Any) -> Any:
        loops = _loops_for(a, modulus)
        if loops is None or _is_long_product(modulus, modulus):
            return super().pow_mod(a, exponent, modulus)
        return loops.pow_mod(a, exponent, modulus)
