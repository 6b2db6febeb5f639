"""Polynomials stored in any of FLINT's univariate types."""

import ctypes
from collections.abc import Callable, Hashable, Sequence
from typing import Any

from flint import fq_default_poly_ctx

from fieldjordan.core.field import E, Field
from fieldjordan.core.poly import Poly, poly_storage, wrap_poly
from fieldjordan.core.poly_kernel import PolyKernel

_SMALL_ORDER = 256


def extension_ring(context: Any) -> Any:
    """Return FLINT's polynomial ring over an `fq_default_ctx`, hidden from the collector of cycles.

    The collector may strip a ring of its field before it frees the ring's polynomials, and freeing one then crashes
    the process. A ring is part of no cycle, so its reference count still frees it.
    """
    ring = fq_default_poly_ctx(context)
    ctypes.PYFUNCTYPE(None, ctypes.py_object)(("PyObject_GC_UnTrack", ctypes.pythonapi))(ring)
    return ring


class FlintPolyKernel(PolyKernel[E]):
    """`make` builds a FLINT polynomial from a list of native scalars, and the other two convert single scalars."""

    def __init__(
        self,
        field: Field[E],
        make: Callable[[list[Any]], Any],
        to_native: Callable[[E], Any],
        to_element: Callable[[Any], E],
        order: int | None = None,
    ) -> None:
        super().__init__(field)
        self.make, self._to_native, self._to_element = make, to_native, to_element
        self._few_polynomials = order is not None and order <= _SMALL_ORDER

    def from_coefficients(self, coefficients: Sequence[E]) -> Any:
        return self.make(list(map(self._to_native, coefficients)))

    def coefficients(self, a: Any) -> tuple[E, ...]:
        return tuple(map(self._to_element, a.coeffs()))

    def key(self, a: Any) -> Hashable | None:
        return str(a) if self._few_polynomials else None

    def degree(self, a: Any) -> int:
        return int(a.degree())

    def coefficient(self, a: Any, k: int) -> E:
        return self._to_element(a[k])

    def add(self, a: Any, b: Any) -> Any:
        return a + b

    def neg(self, a: Any) -> Any:
        return -a

    def sub(self, a: Any, b: Any) -> Any:
        return a - b

    def scale(self, a: Any, c: E) -> Any:
        return a * self._to_native(c)

    def shift(self, a: Any, k: int) -> Any:
        return a.left_shift(k)

    def _shift_down(self, a: Any, k: int) -> Any:
        return a.right_shift(k)

    def mul(self, a: Any, b: Any) -> Any:
        return a * b

    def divmod(self, a: Any, b: Any) -> tuple[Any, Any]:
        quotient, remainder = divmod(a, b)
        return quotient, remainder

    def remainder(self, a: Any, b: Any) -> Any:
        return a % b

    def gcd(self, a: Any, b: Any) -> Any:
        return a.gcd(b)

    def inverse_part(self, a: Any, b: Any) -> tuple[Any, Any]:
        rest = a % b
        if rest.degree() < 1:
            return super().inverse_part(rest, b)
        common, cofactor, _ = rest.xgcd(b)
        return common, cofactor

    def derivative(self, a: Any) -> Any:
        return a.derivative()

    def pow_mod(self, a: Any, exponent: int, modulus: Any) -> Any:
        if not self.field.characteristic:
            return super().pow_mod(a, exponent, modulus)
        return (a % modulus).pow_mod(exponent, modulus)

    def factor(self, p: Poly[E]) -> list[tuple[Poly[E], int]]:
        """Return the monic irreducible factors with their multiplicities."""
        factors = poly_storage(p).factor()[1] if p.degree > 0 else []
        return [(wrap_poly(self, self.monic(q)), int(e)) for q, e in factors]
