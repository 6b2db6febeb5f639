"""The characteristic polynomial and the determinant from as many primes as Hadamard's bound asks for.

No prime is unlucky here. Each row is cleared of its own denominators, as one for all would lengthen the bound n times.
"""

from collections.abc import Callable, Iterator, Sequence
from math import isqrt, lcm, prod
from typing import NamedTuple

from flint import fmpq_poly, fmpz_mat, nmod_mat

from fieldjordan.core.field import Rational
from fieldjordan.core.progress import report, unreported
from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.rationals import lifting, limbs
from fieldjordan_domains.shared.remainders import balanced, combine, primes_from

WORD_PRIMES = 2**61


class ClearedRows(NamedTuple):
    """Rows of integers, and the positive number that divides each."""

    integers: list[list[int]]
    denominators: list[int]

    @property
    def bits(self) -> int:
        """Those of the integers in det(x D - N), with a sign. The product of d + |row| over the rows bounds them."""
        lengths = (isqrt(sum(x * x for x in row)) + 1 for row in self.integers)
        return prod(d + length for d, length in zip(self.denominators, lengths, strict=True)).bit_length() + 1


def cleared_lines(rows: Sequence[Sequence[Rational]]) -> ClearedRows:
    """Clear the rows of a square matrix or of its transpose, whichever have the shorter denominators."""

    def denominators(lines: Sequence[Sequence[Rational]]) -> list[int]:
        return [lcm(*map(int, {e.denominator for e in line})) for line in lines]

    choices = [(lines, denominators(lines)) for lines in (rows, list(zip(*rows, strict=True)))]
    lines, bottoms = min(choices, key=lambda choice: sum(d.bit_length() for d in choice[1]))
    return ClearedRows([[int(e * d) for e in line] for line, d in zip(lines, bottoms, strict=True)], bottoms)


def _by_remainders(image: Callable[[int], Sequence[int]], primes: Iterator[int], bits: int, stage: str) -> list[int]:
    """Return integers of at most this many bits, from their images modulo primes."""
    modulus = next(primes)
    known = list(image(modulus))
    while modulus.bit_length() <= bits:
        p = next(primes)
        known, modulus = combine(known, modulus, image(p), p), modulus * p
        report(stage, modulus.bit_length(), bits)
    return balanced(known, modulus)


def charpoly(a: ClearedRows) -> fmpq_poly:
    """Return that of D^-1 N."""
    rows, bottoms = a
    integers, scale, n = fmpz_mat(rows), prod(bottoms), len(rows)

    def image(p: int) -> list[int]:
        residues = nmod_mat(integers, p)
        if scale != 1:
            inverses = nmod_mat(n, n, p)
            for i, d in enumerate(bottoms):
                inverses[i, i] = pow(d, -1, p)
            residues = inverses * residues
        return [int(c) for c in (residues.charpoly() * (scale % p)).coeffs()]

    primes = (p for p in primes_from(WORD_PRIMES) if scale % p)
    return fmpq_poly(_by_remainders(image, primes, a.bits, "Characteristic polynomial"), scale)


def determinant(a: Array, divisor: int) -> int:
    """Return the determinant of a matrix of limbs, given a divisor of it. Only the quotient is found from primes."""

    def image(p: int) -> list[int]:
        with unreported():
            return [int(lifting.image(a, p).det()) * pow(divisor, -1, p) % p]

    primes = (p for p in lifting.small_primes() if divisor % p)
    return divisor * _by_remainders(image, primes, limbs.minor_bits(a) - divisor.bit_length() + 1, "Determinant")[0]
