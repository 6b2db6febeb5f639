"""The shortest linear recurrence of a sequence, by Euclid's form of Berlekamp and Massey's method."""

from fieldjordan.core.field import E
from fieldjordan.core.poly import Poly, poly_storage, wrap_poly
from fieldjordan.core.poly_kernel import poly_kernel


def recurrence(terms: Poly[E], count: int) -> Poly[E]:
    """Return a monic f of least degree that annihilates `count` terms, which are coefficients from the top down.

    That is so if f times the terms, modulo x^count, has a lower degree than f. Euclid's method on x^count and the terms
    meets the least such f first.
    """
    kernel = poly_kernel(terms.field)
    before, f = kernel.from_coefficients([]), kernel.from_coefficients([kernel.one])
    dividend, remainder = kernel.shift(f, count), poly_storage(terms)
    while kernel.degree(remainder) >= kernel.degree(f):
        quotient, following = kernel.divmod(dividend, remainder)
        dividend, remainder = remainder, following
        before, f = f, kernel.sub(before, kernel.mul(quotient, f))
    return wrap_poly(kernel, kernel.monic(f))
