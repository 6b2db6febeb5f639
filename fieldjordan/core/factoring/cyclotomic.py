"""The factors of x^n - 1 and its kin over a finite field, from the cyclotomic polynomials.

Over GF(q), the factors of the d-th one all have the degree of q's order modulo d. Each has the roots z^k for the k of
one coset of q's powers.
"""

from collections.abc import Iterator
from math import gcd
from random import Random

from fieldjordan.core.factoring.cantor_zassenhaus import halving_gcd, of_one_degree
from fieldjordan.core.field import E, FiniteField
from fieldjordan.core.luck import Luck
from fieldjordan.core.poly import Poly, monomial, poly, shift
from fieldjordan.core.progress import report
from fieldjordan.core.recurrences import recurrence

#: With no more factors than this, splitting off each is cheaper than finding the others from the first.
_FEW_FACTORS = 16


def primes_of(n: int) -> list[int]:
    """Return the distinct primes of a small n >= 1, ascending."""
    primes, p = [], 2
    while p * p <= n:
        if n % p == 0:
            primes.append(p)
            while n % p == 0:
                n //= p
        p += 1
    return [*primes, n] if n > 1 else primes


def cyclotomic_parts(f: Poly[E]) -> dict[int, int] | None:
    """Return how often each cyclotomic polynomial divides x^n - 1, x^n + 1 or 1 + x + ... + x^n, or None for another f.

    The characteristic divides none of the indices.
    """
    n, p = f.degree, f.field.characteristic
    one, top = f**0, monomial(f.field, n)
    if f == top - one:
        numerator, denominator = n, None
    elif f == top + one:
        numerator, denominator = 2 * n, n
    elif shift(f - top, 1) == f - one:
        numerator, denominator = n + 1, 1
    else:
        return None
    parts, divided = _parts_of_binomial(numerator, p), _parts_of_binomial(denominator, p) if denominator else {}
    return {d: count - divided.get(d, 0) for d, count in parts.items() if count > divided.get(d, 0)}


def _parts_of_binomial(n: int, p: int) -> dict[int, int]:
    """Return them for x^n - 1, which is a p-th power if p divides n."""
    count = 1
    while n % p == 0:
        n, count = n // p, count * p
    return {d: count for d in range(1, n + 1) if n % d == 0}


def cyclotomic_factors(d: int, field: FiniteField[E]) -> list[Poly[E]]:
    """Return the irreducible factors of the d-th cyclotomic polynomial, for a d that is coprime to the order."""
    whole, cosets = _cyclotomic(d, field), _cosets(d, field.order)
    leaders = [coset[0] for coset in cosets if gcd(coset[0], d) == 1]
    degree = whole.degree // len(leaders)
    factors = _split(whole, degree, cosets, field)
    if len(leaders) <= _FEW_FACTORS:
        return list(factors)
    # These terms have the period d, and are a functional of z^j for a root z of the first factor.
    terms = ((monomial(field, d) - 1) // next(factors)).coefficients[::-1]
    terms += (field.element(0),) * (d - len(terms))
    found = []
    for k in leaders:  # Every k-th term is that of the powers of z^k. The first term is 1, so they are not all zero.
        decimated = [terms[k * j % d] for j in reversed(range(2 * degree))]
        found.append(recurrence(poly(decimated, field), 2 * degree))
        report("Cyclotomic factors", len(found), len(leaders))
    return found


def _cyclotomic(d: int, field: FiniteField[E]) -> Poly[E]:
    """Return the d-th one. For a prime r that does not divide m, that of m r is that of m at x^r, divided by itself."""
    if d == 1:
        return monomial(field, 1) - 1
    *smaller, index = primes_of(d)
    f = poly([field.element(1)] * index, field)
    for r in reversed(smaller):
        f, index = _at_power(f, r) // f, index * r
    return _at_power(f, d // index)


def _at_power(f: Poly[E], k: int) -> Poly[E]:
    """Return f(x^k)."""
    coefficients = [f.field.element(0)] * (f.degree * k + 1)
    coefficients[::k] = f.coefficients
    return poly(coefficients, f.field)


def _cosets(d: int, order: int) -> list[list[int]]:
    """Return the cycles of k -> k q modulo d."""
    cosets, is_seen, q = [], bytearray(d), order % d
    for k in range(d):
        coset = []
        while not is_seen[k]:
            is_seen[k] = True
            coset.append(k)
            k = k * q % d
        if coset:
            cosets.append(coset)
    return cosets


def _split(whole: Poly[E], degree: int, cosets: list[list[int]], field: FiniteField[E]) -> Iterator[Poly[E]]:
    """Yield the factors, the first as soon as can be.

    A g whose coefficients are constant on the cosets has g^q = g, so it is constant modulo each factor. For a random g
    those constants are independent, and it separates two factors with probability 4/9 or more.
    """
    rng, pending, luck = Random(0), [whole], Luck(field)
    owners = [0] * sum(map(len, cosets))
    for place, coset in enumerate(cosets):
        for k in coset:
            owners[k] = place
    while pending:
        f = pending.pop()
        if f.degree == degree:
            yield f
            continue
        if f.degree * degree < len(owners):  # The power that a short random residue needs is cheaper than a long g.
            yield from of_one_degree(f, degree, field, rng)
            continue
        values = [field.random_element(rng) for _ in cosets]
        part = halving_gcd(poly(map(values.__getitem__, owners), field), f, field.order)
        pieces = [piece for piece in (part, f // part) if piece.degree > 0]
        luck.note(len(pieces) > 1)
        pending += sorted(pieces, key=lambda piece: -piece.degree)
