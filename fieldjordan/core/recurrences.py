"""The shortest linear recurrence of a sequence, by Euclid's form of Berlekamp and Massey's method."""

from typing import Any, NamedTuple

from fieldjordan.core.field import E, entries_grow
from fieldjordan.core.poly import Poly, poly_storage, shift, shift_down, wrap_poly
from fieldjordan.core.poly_kernel import PolyKernel, poly_kernel
from fieldjordan.core.progress import report
from fieldjordan.core.storage import S


def recurrence(terms: Poly[E], count: int) -> Poly[E]:
    """Return a monic f of least degree that annihilates `count` terms, which are coefficients from the top down.

    That is so if f times the terms, modulo x^count, has a lower degree than f. Euclid's method on x^count and the terms
    meets the least such f first.
    """
    kernel, is_swelling = poly_kernel(terms.field), entries_grow(terms.field)
    before, f = kernel.from_coefficients([]), kernel.from_coefficients([kernel.one])
    dividend, remainder = kernel.shift(f, count), poly_storage(terms)
    if kernel._half_gcd_degree is not None and count // 2 > kernel._half_gcd_degree:
        steps = _half_gcd(kernel, dividend, remainder, count // 2, kernel._half_gcd_degree)
        dividend, remainder = steps.applied(kernel, dividend, remainder)
        before, f = steps.right
    while (degree := kernel.degree(remainder)) >= kernel.degree(f):
        if is_swelling:  # Monic remainders stay shorter.
            unit = kernel.field.inv(kernel.coefficient(remainder, degree))
            remainder, f = kernel.scale(remainder, unit), kernel.scale(f, unit)
            report("Berlekamp-Massey", count - degree, count // 2)
        quotient, following = kernel.divmod(dividend, remainder)
        dividend, remainder = remainder, following
        before, f = f, kernel.sub(before, kernel.mul(quotient, f))
    return wrap_poly(kernel, kernel.monic(f))


def annihilates(f: Poly[E], terms: Poly[E], count: int) -> bool:
    """Tell whether f is a recurrence of terms that are given as for `recurrence`."""
    product = f * terms
    low = product - shift(shift_down(product, count), count)
    return low.degree < f.degree


class _Steps(NamedTuple):
    """The two columns of the matrix that takes a pair of Euclid's remainders to a later pair."""

    left: tuple[Any, Any]
    right: tuple[Any, Any]

    def applied(self, kernel: PolyKernel[E, S], a: S, b: S) -> tuple[S, S]:
        first, second = (kernel.add(kernel.mul(u, a), kernel.mul(v, b)) for u, v in zip(*self, strict=True))
        return first, second

    def followed_by(self, kernel: PolyKernel[E, S], quotient: S) -> "_Steps":
        return _Steps(*((second, kernel.sub(first, kernel.mul(quotient, second))) for first, second in self))


def _half_gcd(kernel: PolyKernel[E, S], a: S, b: S, drop: int, plain_drop: int) -> _Steps:
    """Return Euclid's steps from a and a shorter b, as long as the divisor's degree is within `drop` of a's.

    They depend only on the top 2 drop + 1 coefficients. So the first half is found from shorter polynomials.
    """
    cut = max(0, kernel.degree(a) - 2 * drop)
    a, b = kernel._shift_down(a, cut), kernel._shift_down(b, cut)
    lowest = kernel.degree(a) - drop
    if drop <= plain_drop or kernel.degree(b) < lowest:
        return _Steps(*kernel._euclid_cofactors(a, b, lowest))
    steps = _half_gcd(kernel, a, b, drop // 2, plain_drop)
    a, b = steps.applied(kernel, a, b)
    if kernel.degree(b) < lowest:
        return steps
    quotient, following = kernel.divmod(a, b)
    steps = steps.followed_by(kernel, quotient)
    report("Berlekamp-Massey", 1, 2)
    later = _half_gcd(kernel, b, following, kernel.degree(b) - lowest, plain_drop)
    return _Steps(later.applied(kernel, *steps.left), later.applied(kernel, *steps.right))
