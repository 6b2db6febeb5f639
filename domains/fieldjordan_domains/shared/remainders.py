"""From residues back to integers and fractions."""

from collections.abc import Iterator, Sequence
from math import isqrt
from typing import SupportsInt

from flint import fmpq
from gmpy2 import next_prime


def primes_from(start: int) -> Iterator[int]:
    """Yield the primes above a number, without end."""
    while True:
        start = int(next_prime(start))
        yield start


def balanced(residues: Sequence[int], modulus: int) -> list[int]:
    """Return the integers of least size that have these residues."""
    return [x - modulus if 2 * x > modulus else x for x in residues]


def combine(known: Sequence[int], modulus: int, residues: Sequence[SupportsInt], p: int) -> list[int]:
    """Return the numbers below modulus * p that have both sets of residues."""
    inverse = pow(modulus, -1, p)
    return [x + modulus * ((int(r) - x) * inverse % p) for x, r in zip(known, residues, strict=True)]


def fractions(residues: Sequence[int], modulus: int) -> list[fmpq] | None:
    """Return fractions with these residues whose terms are far below the modulus, or None if there are none."""
    bound, denominator, found = isqrt(modulus >> 21), 1, []
    for residue in residues:
        (r0, t0), (r1, t1) = (modulus, 0), (residue * denominator % modulus, 1)
        while r1 > bound:
            q = r0 // r1
            r0, t0, r1, t1 = r1, t1, r0 - q * r1, t0 - q * t1
        found.append(fmpq(r1, t1 * denominator))
        denominator *= abs(t1)
        if denominator > bound:
            return None
    return found
