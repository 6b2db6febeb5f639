"""The rational numbers that can be taken out of a list of coefficients, or from under a square root."""

import math
from collections.abc import Iterable, Sequence

from flint import fmpq, fmpq_poly

#: Square factors are looked for among the primes of this many bits.
_SMOOTH_BITS = 16


def content(numbers: Sequence[fmpq]) -> fmpq:
    """Return the rational that divides these into coprime integers, of which the first that is not 0 is positive."""
    first = next((x for x in numbers if x), None)
    if first is None:
        return fmpq(1)
    integers = fmpq_poly(list(numbers))
    size = fmpq(integers.numer().content(), integers.denom())
    return size if first > 0 else -size


def square_factor(number: fmpq) -> fmpq:
    """Return a rational s > 0 for which number / s^2 is an integer: squarefree, unless two large primes hide it."""
    s = fmpq(1, number.q)
    for part, exponent in abs(number.p * number.q).factor_smooth(_SMOOTH_BITS):
        s *= part ** (exponent // 2) * (part.isqrt() if exponent % 2 and part.is_square() else 1)
    return s


def coprime_base(numbers: Iterable[int]) -> list[int]:
    """Return pairwise coprime integers above 1, of whose powers each of these positive integers is a product."""
    pending, base = list(numbers), list[int]()
    while pending:  # Splitting two numbers by their gcd lowers the product of all, so this ends.
        n = pending.pop()
        shared = next((q for q in base if math.gcd(n, q) > 1), None)
        if shared is not None:
            base.remove(shared)
            common = math.gcd(n, shared)
            pending += [common, n // common, shared // common]
        elif n > 1:
            base.append(n)
    return base
