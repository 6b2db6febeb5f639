"""Logarithms and roots among the units modulo a polynomial, over a finite field."""

from collections.abc import Callable, Iterable
from math import gcd, isqrt
from random import Random
from typing import cast

from fieldjordan.arithmetic.factoring import prime_divisors, remove
from fieldjordan.core.errors import LimitError, quote
from fieldjordan.core.field import E, FiniteField
from fieldjordan.core.poly import Poly, poly, poly_storage
from fieldjordan.core.poly_kernel import poly_kernel
from fieldjordan.core.progress import report

#: A logarithm in a group of prime order is searched for if the prime has at most this many bits.
SEARCH_BITS = 40


def past_effort(prime: int) -> LimitError:
    """Return the error for a prime that is too large to search."""
    return LimitError(
        f"the answer needs a logarithm in a group of the prime order {quote(prime)}, which has {prime.bit_length()}"
        f" bits. The effort limit is {SEARCH_BITS} bits: past it, use index calculus, as PARI's fflog does"
    )


def search(base: Poly[E], target: Poly[E], modulus: Poly[E], bound: int) -> int | None:
    """Return the least e below the bound with base^e = target, by baby and giant steps. The order is at least that."""
    kernel, stride = poly_kernel(modulus.field), isqrt(bound - 1) + 1

    def fingerprint(y: Poly[E]) -> int:
        cheap = kernel.key(poly_storage(y))
        return hash(y if cheap is None else cheap)

    # Hashes take far less memory than residues. Only a residue whose hash is taken is kept whole.
    by_hash: dict[int, int] = {}
    whole: dict[Poly[E], int] = {}
    power = base**0
    for j in range(stride):
        if power == target:
            return j
        if by_hash.setdefault(fingerprint(power), j) != j:
            whole[power] = j
        power = power * base % modulus
        report("Baby steps", j, stride)
    giant = pow(power, -1, modulus)
    for i in range(1, stride):
        target = target * giant % modulus
        small = by_hash.get(fingerprint(target))
        if small is not None and pow(base, small, modulus) != target:
            small = whole.get(target)
        if small is not None:
            return i * stride + small
        report("Giant steps", i, stride)
    return None


def prime_log(base: Poly[E], target: Poly[E], modulus: Poly[E], prime: int) -> int | None:
    """Return the logarithm to a base of prime order, or None, or raise past the effort."""
    if target == base**0:
        return 0
    if prime.bit_length() > SEARCH_BITS:
        raise past_effort(prime)
    return search(base, target, modulus, prime)


def prime_power_log(
    base: Poly[E],
    target: Poly[E],
    modulus: Poly[E],
    prime: int,
    exponent: int,
    digit: Callable[[Poly[E], Poly[E], Poly[E], int], int | None] = prime_log,
) -> int | None:
    """Return the only number that can be the logarithm to a base of order prime^exponent, or None.

    This is the method of Pohlig and Hellman, by halves: the low digits first, and the high ones from what they leave.
    """
    if exponent == 1:
        return digit(base, target, modulus, prime)
    lower = exponent // 2
    step, rest = prime**lower, prime ** (exponent - lower)
    low = prime_power_log(pow(base, rest, modulus), pow(target, rest, modulus), modulus, prime, lower, digit)
    if low is None:
        return None
    left = target * pow(base, -low, modulus) % modulus
    high = prime_power_log(pow(base, step, modulus), left, modulus, prime, exponent - lower, digit)
    return None if high is None else low + step * high


def random_residue(modulus: Poly[E], rng: Random) -> Poly[E]:
    """Return a uniformly random polynomial of lower degree."""
    field = cast(FiniteField[E], modulus.field)
    return poly([field.random_element(rng) for _ in range(modulus.degree)], field)


def field_root(y: Poly[E], k: int, modulus: Poly[E], units: int, hints: Iterable[int]) -> Poly[E]:
    """Return a k-th root of a k-th power y, in the field of residues that has this many units.

    Where the order is coprime to k a power is a root. The other parts are those of Adleman, Manders and Miller.
    """
    one, rng = y**0, Random(0)
    coprime = units
    while (common := gcd(coprime, k)) > 1:
        coprime //= common
    root = pow(y, pow(k, -1, coprime), modulus)
    error = y * pow(root, -k % units, modulus) % modulus  # Only primes of k divide its order.
    if error == one:
        return root
    for prime in prime_divisors(gcd(k, units), "k", tuple(hints)):
        others, exponent = remove(units, prime)
        size = prime**exponent
        part = pow(error, others * pow(others, -1, size), modulus)
        if part == one:
            continue
        generator = one
        while not generator or pow(generator, size // prime, modulus) == one:  # A draw fails for 1 unit in `prime`.
            generator = pow(random_residue(modulus, rng), others, modulus)
        base, taken = pow(generator, k, modulus), remove(k, prime)[1]
        logarithm = prime_power_log(base, part, modulus, prime, exponent - taken)
        root = root * pow(generator, logarithm or 0, modulus) % modulus
    return root
