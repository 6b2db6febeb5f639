"""Elimination of an integer matrix: done modulo one prime, lifted by Dixon's method, and proved over the integers."""

from collections.abc import Iterator
from math import gcd, lcm
from random import Random

import numpy as np

from fieldjordan.core.bulk import sweep_of
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.progress import report, unreported
from fieldjordan.core.sweep import complement
from fieldjordan_domains.finite import GF, FiniteElement, blas
from fieldjordan_domains.finite.arrays import Array, uniform_numbers
from fieldjordan_domains.rationals import crossovers, limbs, products
from fieldjordan_domains.shared.remainders import fractions, primes_from

#: The primes from here to 2^20 have residues of one limb.
_FIRST_PRIME = 2**20 - 2**16
#: A matrix for which this many primes are unlucky is left to FLINT.
PRIMES_TRIED = 4
#: The random combinations, on each side of a solution, that show its denominator.
_PROBES = 6
#: The digits of a solution that are held at a time.
_HELD_DIGITS = 2**23
_LARGE = 2**10


class _TooLong(Exception):
    """A solution has more digits than its `Solver` may lift."""


def small_primes() -> Iterator[int]:
    """Yield primes, of which the first few thousand have residues of one limb."""
    return primes_from(_FIRST_PRIME)


def image(a: Array, p: int) -> Matrix[FiniteElement]:
    """Return a matrix over GF(p), on that field's kernel for large matrices."""
    return GF(p).matrix_kernel(_LARGE).from_array(limbs.residues(a, p))


def listed_image(shape: tuple[int, int], residues: list[tuple[int, int, int]], p: int) -> Matrix[FiniteElement]:
    """Return the matrix over GF(p) that is zero but for these residues."""
    field = GF(p)
    return field.matrix_kernel(_LARGE).sparse(*shape, [(i, j, field.element(x)) for i, j, x in residues])


def _centred(words: Array, p: int) -> Array:
    return limbs.reduce(words + p // 2, p) - p // 2


def lifted(a: Matrix[FiniteElement]) -> Array:
    """Return the integers of least size that have these residues, modulo one of the `small_primes`."""
    residues = kernel_of(a).to_array(a).astype(np.int64)
    return _centred(residues, a.field.characteristic).astype(np.int32)[np.newaxis]


def random_words(rows: int, columns: int, bits: int, rng: Random) -> Array:
    """Return one limb of random signed integers of this many bits."""
    numbers = uniform_numbers(2**bits, rows * columns, rng).astype(np.int32)
    return numbers.reshape(1, rows, columns) - np.int32(1 << bits - 1)


class Solver:
    """The solutions X of X M = N, for a square M whose inverse modulo p is given."""

    def __init__(self, m: Array, inverse: Array, p: int, most_digits: int | None = None) -> None:
        self._m, self._length, self._p = products.RightFactor(m), len(m), p
        self._inverse = _centred(inverse.astype(np.int64), p).astype(np.float64)
        self._rng, self._most_digits = Random(0), most_digits

    def _digits(self, n: Array, multiple: int) -> Iterator[tuple[Array, Array | None]]:
        """Yield the base-p digits of the X for `multiple` times N. Once all of that is fed in, the rest comes too."""
        p = self._p
        rest = np.zeros((max(self._length, len(n)), *n.shape[1:]), np.int64)
        while True:
            if multiple:
                multiple, fed = divmod(multiple + p // 2, p)
                rest[: len(n)] += n * np.int64(fed - p // 2)
            wanted = _centred(limbs.residues(rest, p), p).astype(np.float64)
            digit = _centred(blas.product(wanted, self._inverse).astype(np.int64), p)
            rest[: self._length] -= self._m.sums(digit[np.newaxis])
            remainder = np.zeros(rest.shape[1:], np.int64)
            for k in reversed(range(len(rest))):
                value = rest[k] + (remainder << limbs.WIDTH)
                rest[k] = value // p
                remainder = value - rest[k] * p
            if remainder.any():
                raise ArithmeticError("the inverse modulo the prime is wrong")
            yield digit, None if multiple else rest

    def likely_denominator(self, n: Array, multiple: int, least: int) -> tuple[int, int]:
        """Return what is nearly always the denominator of X times `multiple`, and the digits it took to see that.

        A fraction is found from twice as many digits as it has, so this ends.
        """
        mixed = n if n.shape[1] <= _PROBES else products.product(random_words(_PROBES, n.shape[1], 6, self._rng), n)
        weights = random_words(n.shape[2], _PROBES, 6, self._rng)[0].astype(np.int64)
        values, modulus, next_try = np.zeros(mixed.shape[1] * _PROBES, object), 1, least
        for steps, (digit, _) in enumerate(self._digits(mixed, multiple), 1):
            values += (digit @ weights).ravel().astype(object) * modulus
            modulus *= self._p
            if steps >= next_try:
                found = fractions((values % modulus).tolist(), modulus)
                if found is not None:
                    return lcm(*(int(x.q) for x in found)), steps
                if self._most_digits is not None and steps >= self._most_digits:
                    raise _TooLong
                next_try += 1 + steps // 3
            report("Lifting", steps, 0)
        raise AssertionError("the digits do not end")

    def _integral(self, n: Array, multiple: int, most: int) -> Array | None:
        """Return the X for `multiple` times N if it is made of integers of at most this many digits.

        Nothing is then left of the right side, which proves it.
        """
        digits = []
        for _, (digit, rest) in zip(range(most), self._digits(n, multiple), strict=False):
            digits.append(digit.astype(np.int32))
            if rest is not None and not (rest if len(rest) == 1 else limbs.carried(rest)).any():
                break
        else:
            return None
        powers = limbs.from_ints([self._p**k for k in range(len(digits))], (1, len(digits)), len(digits) + 2)
        assert powers is not None
        sums = products.RightFactor(np.array(digits).reshape(1, len(digits), -1)).sums(powers)
        return limbs.carried(sums.reshape(len(sums), *n.shape[1:]))

    def solve(self, n: Array) -> tuple[Array, int]:
        """Return integers and a denominator whose quotient is X. Each failure finds a factor or doubles the digits."""
        denominator, steps = self.likely_denominator(n, 1, 4)
        parts: list[Array] = []
        done = 0
        while done < n.shape[1]:
            strip = n[:, done : done + max(1, _HELD_DIGITS // (steps * n.shape[2]))]
            part = self._integral(strip, denominator, min(steps + 2, limbs.MOST_TERMS))
            if part is None:
                missed, steps = self.likely_denominator(strip, denominator, 2 * steps)
                denominator *= missed
                parts = [limbs.scaled(earlier, missed) for earlier in parts]
                continue
            parts.append(part)
            done += strip.shape[1]
            report("Solving", done, n.shape[1])
        return limbs.stacked(parts), denominator


def relations(a: Array) -> tuple[list[int], Array, int] | None:
    """Return the independent rows, and R and d with d a[dependent rows] = R a[independent rows].

    Rows that are independent modulo a prime are so over QQ. The relations, which use only earlier rows, prove that the
    others are not. None means that the primes were unlucky, or that the answer is too long for this method.
    """
    for _, p in zip(range(PRIMES_TRIED), small_primes(), strict=False):
        with unreported():
            sweep = sweep_of(image(a, p))
        rows, pivots = list(sweep.rows), list(sweep.pivots)
        dependent = complement(rows, a.shape[1])
        basis, others = limbs.trimmed(a[:, rows]), limbs.trimmed(a[:, dependent])
        if not dependent or not rows:
            if others.any():
                continue
            return rows, np.zeros((1, len(dependent), len(rows)), np.int32), 1
        if len(rows) > limbs.MOST_TERMS or len(a) * (len(rows) + 1) > limbs.MOST_TERMS // 2:
            return None
        duals = sweep.functionals(range(len(rows)))
        inverse = kernel_of(duals).to_array(duals)[:, pivots].T
        most = (
            crossovers.FLINT_OVER_LIFTED_DIGITS
            if len(a) > crossovers.FLINT_OVER_LIFTED_LIMBS and len(rows) <= crossovers.LOW_RANK
            else None
        )
        try:
            r, denominator = Solver(basis[:, :, pivots], inverse, p, most).solve(others[:, :, pivots])
        except _TooLong:
            return None
        free = complement(pivots, a.shape[2])
        later = np.array(rows) > np.array(dependent)[:, np.newaxis]
        if not (r.any(axis=0) & later).any() and _holds(r, denominator, basis[:, :, free], others[:, :, free]):
            return rows, r, denominator
    return None


def _holds(r: Array, denominator: int, basis: Array, others: Array) -> bool:
    if not basis.size:
        return True
    return np.array_equal(products.product(r, basis), limbs.trimmed(limbs.scaled(others, denominator)))


def denominator_of_inverse(a: Array) -> int | None:
    """Return a divisor of a square matrix's determinant that is usually most of it, or None if it seems singular."""
    p, n = next(small_primes()), a.shape[1]
    with unreported():
        sweep = sweep_of(image(a, p))
    if len(sweep.rows) < n:
        return None
    duals = sweep.functionals(range(n))
    solver = Solver(a, kernel_of(duals).to_array(duals).T, p)
    x, denominator = solver.solve(random_words(2, n, 16, Random(0)))
    return denominator // gcd(denominator, *limbs.to_ints(x))
