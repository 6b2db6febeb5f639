"""The minimal and characteristic polynomials of an integer matrix: found modulo primes, proved over the integers.

The matrix acts on rows. Modulo one prime, the cubic method gives the degree d of the minimal polynomial, and vectors
that generate the space. The sequence u A^k v has that polynomial, which Berlekamp and Massey's method finds modulo
primes until it settles. It is right if it kills the generators, since no polynomial of a degree below d does.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial, reduce
from itertools import islice
from math import prod
from random import Random
from typing import NamedTuple

import numpy as np
from flint import fmpz_poly, nmod_poly
from gmpy2 import mpz

from fieldjordan.algorithms.decomposition import Summands
from fieldjordan.algorithms.splitting import split
from fieldjordan.core.bulk import stack
from fieldjordan.core.cores import core_count, share
from fieldjordan.core.poly import poly_storage
from fieldjordan.core.progress import report, unreported
from fieldjordan_domains.finite import FiniteElement, blas
from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.recurrence import recurrence
from fieldjordan_domains.finite.scalars import residues_of
from fieldjordan_domains.rationals import crossovers, lifting, limbs, products
from fieldjordan_domains.rationals.factoring import integer_factors
from fieldjordan_domains.rationals.remaindering import WORD_PRIMES
from fieldjordan_domains.shared.remainders import balanced, combine, primes_from

#: The primes at which the sequence may have too low a degree, before its vectors are taken to be unlucky.
_MOST_MISSES = 3
#: Residues that are all this small are likely to be the coefficients themselves.
_SHORT = 2**12
#: The most generators that are stepped where a rank stands in for the others.
_MOST_GENERATORS = 4
#: A rank of g(A) costs so many times as much as g(A) itself.
_RANK_COST = 4
#: The recurrence of a longer sequence is worth a thread for each prime.
_SHARED_TERMS = 700


class Spectrum(NamedTuple):
    """The proved minimal polynomial and, unless that is the characteristic one, its factors.

    Each factor has its exponent in the characteristic polynomial, and then that in the minimal one.
    """

    minimal: fmpz_poly
    factors: list[tuple[fmpz_poly, int, int]] | None

    @property
    def characteristic(self) -> fmpz_poly:
        """The characteristic polynomial."""
        if self.factors is None:
            return self.minimal
        return prod((q**multiplicity for q, multiplicity, _ in self.factors), start=fmpz_poly([1]))


def spectrum(a: Array, suits_sequence: Callable[[int], bool] = lambda degree: True) -> Spectrum | None:
    """Return the spectrum of a square matrix, or None where its entries are too long or the primes are unlucky.

    It is also None if a sequence is needed, and `suits_sequence` rejects the minimal polynomial's degree.
    """
    n = a.shape[1]
    if len(a) > crossovers.REMAINDERS_OVER_SEQUENCE or n > limbs.MOST_TERMS // 8:
        return None
    for p in islice(lifting.small_primes(), lifting.PRIMES_TRIED):
        with unreported():
            coordinates, summands = split(lifting.image(a, p))
            starts = [coordinates.carried_back(group.rows[:: group.order.degree]) for group in summands]
        generators = lifting.lifted(stack(starts))
        minimal = reduce(lambda f, g: f * g // f.gcd(g), [poly_storage(group.order) for group in summands])
        short = balanced([int(c) for c in minimal.coeffs()], p)
        if max(map(abs, short)) < _SHORT and (found := _proved(fmpz_poly(short), a, summands, generators, p)):
            return found
        degree = minimal.degree()
        if not suits_sequence(degree):
            return None
        lifted = _recurrence(_sequence(a, 2 * degree, Random(p)), degree, limbs.minor_bits(a), is_whole=degree == n)
        if lifted is None:
            continue
        m, is_proved = lifted
        if found := Spectrum(m, None) if is_proved else _proved(m, a, summands, generators, p):
            return found
    return None


def _proved(
    m: fmpz_poly, a: Array, summands: Sequence[Summands[FiniteElement]], generators: Array, p: int
) -> Spectrum | None:
    """Return the spectrum if m(A) = 0, given that no polynomial of a lower degree kills A modulo p."""
    # One generator shows at little cost whether m is wrong, before it is factored.
    if not _kills(m, generators[:, :1], a):
        return None
    if m.degree() == a.shape[1]:
        return Spectrum(m, None) if _kills(m, generators[:, 1:], a) else None
    orders = [poly_storage(group.order) for group in summands for _ in range(group.count)]
    factors = _multiplicities(m, prod(orders, start=nmod_poly([1], p)), p)
    if factors is None:
        return None
    count, g = _cheapest_proof(m, factors, orders, a.shape[1])
    if count < len(orders):
        # If g(A) has the same rank over QQ, its kernel and the chains of the first generators span the space.
        rank_modulo_p = sum((f // f.gcd(nmod_poly(g, p))).degree() for f in orders[:count])
        found = lifting.relations(_values(g, np.eye(a.shape[1], dtype=np.int32)[np.newaxis], a))
        if found is None:
            count = len(orders)
        elif len(found[0]) != rank_modulo_p:
            return None
    return Spectrum(m, factors) if _kills(m, generators[:, 1:count], a) else None


def _cheapest_proof(
    m: fmpz_poly, factors: Sequence[tuple[fmpz_poly, int, int]], orders: Sequence[nmod_poly], n: int
) -> tuple[int, fmpz_poly]:
    """Return how many generators m should be seen to kill, and a divisor g of m that kills the others modulo p.

    The work is m(A) on each of those generators, and g(A) on n rows with its rank.
    """
    p = orders[0].modulus()
    choices = [(len(orders), fmpz_poly([1]))]
    for count in range(1, min(len(orders), _MOST_GENERATORS + 1)):
        later = prod(orders[count:], start=nmod_poly([1], p))
        powers = (q**index for q, _, index in factors if later.gcd(nmod_poly(q, p)).degree() > 0)
        choices.append((count, prod(powers, start=fmpz_poly([1]))))
    return min(choices, key=lambda choice: choice[0] * m.degree() ** 2 + _RANK_COST * n * choice[1].degree() ** 2)


def _kills(m: fmpz_poly, vectors: Array, a: Array) -> bool:
    return not vectors.size or not _values(m, vectors, a).any()


def _sequence(a: Array, length: int, rng: Random) -> list[int]:
    """Return u A^k v. Stepping from both ends keeps the vectors half as long."""
    factors = products.RightFactor(a), products.RightFactor(limbs.transposed(a))
    ends = [lifting.random_words(1, a.shape[1], 12, rng) for _ in factors]
    terms: list[int] = []
    while (missing := length - len(terms)) > 0:
        depth = min(-(-missing // 2), factors[0].steps_at_once(ends[0]))
        with blas.one_thread():
            us, vs = share(partial(_chain, depth), list(zip(ends, factors, strict=True)))
            pairs = [(us[k + j], vs[k]) for k in range(depth) for j in (0, 1)]
            terms += share(lambda pair: products.dot(*pair), pairs)
        ends = [us[-1], vs[-1]]
        report("Krylov sequence", len(terms), length)
    return terms


def _chain(depth: int, start: tuple[Array, products.RightFactor]) -> list[Array]:
    v, factor = start
    return [v, *factor.images(v, depth)]


def _modular_recurrences(terms: Sequence[int]) -> Iterator[tuple[int, list[int]]]:
    """Yield primes without end, each with the recurrence modulo it. For a long sequence, each core takes one."""
    long_terms, primes = list(map(mpz, terms)), primes_from(WORD_PRIMES)  # GMP divides by a word far sooner.

    def image(p: int) -> tuple[int, list[int]]:
        return p, recurrence(residues_of(p), np.array([int(term % p) for term in long_terms], np.uint64)).tolist()

    while True:
        yield from share(image, list(islice(primes, core_count() if len(terms) > _SHARED_TERMS else 1)))


def _recurrence(terms: Sequence[int], degree: int, bits: int, *, is_whole: bool) -> tuple[fmpz_poly, bool] | None:
    """Return the recurrence once a further prime changes nothing, and whether it is proved already.

    Modulo a prime the recurrence divides the characteristic polynomial. So one of the whole degree is that polynomial,
    and primes up to its bound of `bits` prove it. Past half of that bound, they are the cheaper proof.
    """
    known, modulus, misses = [0] * (degree + 1), 1, 0
    for p, f in _modular_recurrences(terms):
        if len(f) != degree + 1:
            misses += 1
            if misses > _MOST_MISSES:
                return None
            continue
        before = balanced(known, modulus)
        known, modulus = combine(known, modulus, f, p), modulus * p
        lifted, reached = balanced(known, modulus), modulus.bit_length()
        if is_whole and reached > bits:
            return fmpz_poly(lifted), True
        # A factor's coefficients may be 2^degree times those of the characteristic polynomial.
        is_certain = reached > bits + 2 * degree
        has_settled = lifted == before
        bound_is_near = is_whole and 2 * reached > bits  # A few more primes then cost less than a proof.
        if is_certain or (has_settled and not bound_is_near):
            return fmpz_poly(lifted), False
        report("Lifting", modulus.bit_length(), bits)
    raise AssertionError("the primes do not end")


def _values(m: fmpz_poly, vectors: Array, a: Array) -> Array:
    """Return vectors of one limb times m(A), for a monic m, by Horner's rule."""
    right, total = products.RightFactor(a), vectors
    for done, c in enumerate(m.coeffs()[-2::-1]):
        digits = limbs.digits_of(int(c))
        sums = limbs.padded(right.sums(total), len(digits))
        sums[: len(digits)] += np.multiply.outer(digits, vectors[0])
        total = limbs.carried(sums)
        report("Checking the minimal polynomial", done, m.degree())
    return total


def _multiplicities(m: fmpz_poly, image: nmod_poly, p: int) -> list[tuple[fmpz_poly, int, int]] | None:
    """Count each factor of m in the characteristic polynomial's image. Return None if two factors meet there."""
    factors = integer_factors(m)
    radical = prod((nmod_poly(q, p) for q, _ in factors), start=nmod_poly([1], p))
    if radical.gcd(radical.derivative()).degree() > 0:
        return None
    counted = []
    for q, index in factors:
        divisor, multiplicity = nmod_poly(q, p), 0
        while not (division := divmod(image, divisor))[1]:
            image, multiplicity = division[0], multiplicity + 1
        counted.append((q, multiplicity, index))
    return counted
