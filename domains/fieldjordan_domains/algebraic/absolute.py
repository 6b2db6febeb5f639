"""An algebraic number as a polynomial over QQ at one complex root. Number fields and closures meet in this form."""

from __future__ import annotations

from functools import lru_cache
from math import inf
from typing import NamedTuple

from flint import acb, acb_poly, fmpq_poly

from fieldjordan.core.field import Rational
from fieldjordan.core.poly import Poly, poly_storage, wrap_poly
from fieldjordan_domains.algebraic.balls import precisions
from fieldjordan_domains.algebraic.isolation import roots_of
from fieldjordan_domains.algebraic.quotients import minimal_polynomial
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.threads import current_precision, working_precision


def over_rationals(f: fmpq_poly) -> Poly[Rational]:
    """Return FLINT's polynomial as a `Poly` over QQ."""
    return wrap_poly(QQ.poly_kernel, f)


class Absolute(NamedTuple):
    """The value of a residue at the root with this place of a monic irreducible modulus."""

    value: Poly[Rational]
    modulus: Poly[Rational]
    place: int

    @property
    def generator(self) -> Absolute:
        """The root itself."""
        return Absolute(over_rationals(fmpq_poly([0, 1])) % self.modulus, self.modulus, self.place)

    def ball(self) -> acb:
        """Return a ball that is proved to hold the number, and is accurate to the working precision.

        The loop ends: zero is the zero residue, whose ball is exact, and any other ball shrinks to a number that is
        not zero.
        """
        wanted, f = current_precision(), poly_storage(self.value)
        for bits in precisions(wanted + 32, inf):
            with working_precision(bits):
                point = roots_of(self.modulus).ball(self.place) if f.degree() > 0 else acb(0)
                z: acb = acb_poly(f.numer())(point) / f.denom()
                if z.is_exact() or z.rel_accuracy_bits() >= wanted:
                    break
        return z

    def is_real(self) -> bool:
        """Tell, exactly, whether the number is real."""
        with working_precision(64):
            imaginary = self.ball().imag
        if imaginary.is_zero() or not imaginary.contains(0):
            return bool(imaginary.is_zero())
        own = simplest(self)
        return bool(roots_of(own.modulus).isolated[own.place].imag.is_zero())

    def equals(self, other: Absolute) -> bool:
        """Tell, exactly, whether two numbers are equal."""
        if (self.modulus, self.place) == (other.modulus, other.place):
            return self.value == other.value
        with working_precision(64):
            apart = not self.ball().overlaps(other.ball())
        return not apart and simplest(self) == simplest(other)


@lru_cache(maxsize=1024)
def simplest(number: Absolute) -> Absolute:
    """Return a number as a root of its own minimal polynomial, which is the same however the number was written."""
    q = minimal_polynomial(number.value, number.modulus)
    return Absolute(number.value, q, roots_of(q).locate(number.ball)).generator
