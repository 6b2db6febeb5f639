"""Polynomials over GF(2) as Python ints: bit k is the coefficient of x^k."""

from collections.abc import Hashable, Sequence

from flint import nmod_poly

from fieldjordan.core.kernel import row_mask
from fieldjordan.core.operators import native
from fieldjordan.core.poly import Poly, poly_storage, wrap_poly
from fieldjordan.core.poly_kernel import PolyKernel
from fieldjordan_domains.finite import crossovers
from fieldjordan_domains.finite.binary.powers import SPREAD_DEGREE, SPREAD_EXPONENT_BITS, sparse_exponents, spread_power
from fieldjordan_domains.finite.element import FiniteElement

_FROM_TEXT = bytes.maketrans(b"01", b"\0\1")
_LONG = 1 << crossovers.CARRYLESS_OVER_SHIFTS


def unpack(number: int, length: int) -> bytes:
    """Return this many bits of an int that has no more, lowest first."""
    return bin(number | 1 << length)[:2:-1].encode().translate(_FROM_TEXT)


def carryless(a: int, b: int) -> int:
    """Return the product of two polynomials."""
    if a.bit_count() > b.bit_count():
        a, b = b, a
    product = 0
    while a:
        top = a.bit_length() - 1
        product ^= b << top
        a ^= 1 << top
    return product


class IntPolyKernel(PolyKernel[FiniteElement, int]):
    """The polynomial kernel of GF(2)."""

    _berlekamp_degree = 400

    def from_coefficients(self, coefficients: Sequence[FiniteElement]) -> int:
        return row_mask(list(map(native, coefficients)))

    def coefficients(self, a: int) -> tuple[FiniteElement, ...]:
        return tuple(map((self.zero, self.one).__getitem__, unpack(a, a.bit_length())))

    def key(self, a: int) -> Hashable:
        return a

    def degree(self, a: int) -> int:
        return a.bit_length() - 1

    def coefficient(self, a: int, k: int) -> FiniteElement:
        return self.one if a >> k & 1 else self.zero

    def add(self, a: int, b: int) -> int:
        return a ^ b

    sub = add

    def neg(self, a: int) -> int:
        return a

    monic = neg

    def scale(self, a: int, c: FiniteElement) -> int:
        return a if native(c) else 0

    def shift(self, a: int, k: int) -> int:
        return a << k

    def _shift_down(self, a: int, k: int) -> int:
        return a >> k

    def mul(self, a: int, b: int) -> int:
        return int("0".join(bin(a)[2:]), 2) if a == b else carryless(a, b)

    def divmod(self, a: int, b: int) -> tuple[int, int]:
        quotient, length = 0, b.bit_length()
        while (gap := a.bit_length() - length) >= 0:
            a ^= b << gap
            quotient |= 1 << gap
        return quotient, a

    def remainder(self, a: int, b: int) -> int:
        length = b.bit_length()
        while (gap := a.bit_length() - length) >= 0:
            a ^= b << gap
        return a

    def gcd(self, a: int, b: int) -> int:
        while b:
            a, b = b, self.remainder(a, b)
        return a

    def pow_mod(self, a: int, exponent: int, modulus: int) -> int:
        if modulus.bit_length() < SPREAD_DEGREE or exponent.bit_length() < SPREAD_EXPONENT_BITS:
            return super().pow_mod(a, exponent, modulus)
        return spread_power(self.remainder(a, modulus), exponent, modulus)

    def derivative(self, a: int) -> int:
        return a >> 1 & (1 << (a.bit_length() | 1) + 1) // 3

    def factor(self, p: Poly[FiniteElement]) -> list[tuple[Poly[FiniteElement], int]]:
        """Return the irreducible factors with their multiplicities."""
        factors = nmod_poly(list(unpack(poly_storage(p), p.degree + 1)), 2).factor()[1] if p.degree > 0 else []
        return [(wrap_poly(self, row_mask([int(c) for c in q.coeffs()])), int(e)) for q, e in factors]


class LongPolyKernel(IntPolyKernel):
    """The same, where the compiler is on. It is loaded only for work that would take long on ints."""

    _quick_product_degree = crossovers.CARRYLESS_OVER_SHIFTS
    _half_gcd_degree = crossovers.BINARY_HALF_GCD_OVER_EUCLID

    def mul(self, a: int, b: int) -> int:
        if a < _LONG or b < _LONG:
            return super().mul(a, b)
        from fieldjordan_domains.finite.binary import long_polys

        return long_polys.square(a) if a == b else long_polys.product(a, b)

    def divmod(self, a: int, b: int) -> tuple[int, int]:
        if a < _LONG or not _is_long_division(a, b):
            return super().divmod(a, b)
        from fieldjordan_domains.finite.binary import long_polys

        return long_polys.divide(a, b)

    def remainder(self, a: int, b: int) -> int:
        return super().remainder(a, b) if a < _LONG or not _is_long_division(a, b) else self.divmod(a, b)[1]

    def gcd(self, a: int, b: int) -> int:
        if a < _LONG or b < _LONG:
            return super().gcd(a, b)
        from fieldjordan_domains.finite.binary import long_polys

        return long_polys.gcd(a, b)

    def inverse_part(self, a: int, b: int) -> tuple[int, int]:
        if b < _LONG:
            return super().inverse_part(a, b)
        rest = self.remainder(a, b)
        (of_b, _), (of_a, _) = self._euclid_cofactors(b, rest, 0)
        return self.mul(of_a, rest) ^ self.mul(of_b, b), of_a

    def _euclid_cofactors(self, a: int, b: int, lowest: int) -> tuple[tuple[int, int], tuple[int, int]]:
        from fieldjordan_domains.finite.binary import long_polys

        return long_polys.cofactors(a, b, lowest)

    def pow_mod(self, a: int, exponent: int, modulus: int) -> int:
        degree = modulus.bit_length() - 1
        if degree**2 * exponent.bit_length() < crossovers.CARRYLESS_POWERS_OVER_SPREAD and modulus < _LONG:
            return super().pow_mod(a, exponent, modulus)
        from fieldjordan_domains.finite.binary import long_polys

        return long_polys.power(a, exponent, modulus)

    def _squares_cheaply(self, modulus: int) -> bool:
        return modulus.bit_length() > crossovers.SQUARINGS_OVER_BERLEKAMP and sparse_exponents(modulus) is not None


def _is_long_division(a: int, b: int) -> bool:
    """Tell whether the quotient is long enough to be worth a reciprocal."""
    return a.bit_length() - b.bit_length() > crossovers.CARRYLESS_OVER_SHIFTS // 2
