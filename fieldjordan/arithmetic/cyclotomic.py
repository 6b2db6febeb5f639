"""The numbers p^n - 1, split into the values of cyclotomic polynomials, and the inverse of Euler's function."""

from functools import lru_cache
from math import isqrt
from typing import NamedTuple

from flint import fmpz, fmpz_poly

from fieldjordan.arithmetic.factoring import QUICK_BITS, is_prime, quick_parts, remove
from fieldjordan.arithmetic.tables import tabled_divisors


class CyclotomicPart(NamedTuple):
    """A divisor base^exponent that is coprime to the rest of its number. The base may be composite."""

    base: int
    exponent: int


def divisors(n: int) -> list[int]:
    """Return the divisors of a small n >= 1, ascending."""
    small = [d for d in range(1, isqrt(n) + 1) if n % d == 0]
    return sorted({*small, *(n // d for d in small)})


def cyclotomic_coefficients(m: int) -> list[int]:
    """Return the coefficients of the m-th cyclotomic polynomial, lowest first."""
    return [int(c) for c in fmpz_poly.cyclotomic(m).coeffs()]


@lru_cache(maxsize=512)
def group_order_parts(p: int, n: int, hints: tuple[int, ...]) -> tuple[CyclotomicPart, ...]:
    """Return p^n - 1 as a product of coprime parts, as far as the hints, the tables and trial division split it."""
    # Two cyclotomic values share only primes of n. Given as hints, those never stay inside a composite part.
    known = [*hints, *quick_parts(n)]
    bases: set[int] = set()
    for m in divisors(n):
        value = int(fmpz_poly.cyclotomic(m)(fmpz(p)))
        tabled = tabled_divisors(p, m) if value.bit_length() > QUICK_BITS else []
        bases.update(quick_parts(value, [*known, *tabled]))
    total = p**n - 1
    return tuple(CyclotomicPart(base, remove(total, base)[1]) for base in sorted(bases))


@lru_cache(maxsize=512)
def inverse_totient(degree: int) -> tuple[int, ...]:
    """Return the m whose cyclotomic polynomial has this degree, ascending."""
    found = [(1, 1)]  # Products of prime powers, each with its totient, which divides the degree.
    for p in (d + 1 for d in divisors(degree) if is_prime(d + 1)):
        for m, totient in list(found):
            m, totient = m * p, totient * (p - 1)
            while degree % totient == 0:
                found.append((m, totient))
                m, totient = m * p, totient * p
    return tuple(sorted(m for m, totient in found if totient == degree))
