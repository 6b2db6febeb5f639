"""The eventual period of a matrix of integers modulo m, from those modulo the primes of m."""

from bisect import bisect_left
from collections.abc import Callable
from typing import Any

from flint import fmpz_mod_ctx, fmpz_mod_mat

from fieldjordan.arithmetic.factoring import (
    FactoringError,
    OrderBounds,
    common_multiple,
    prime_divisors,
    remove,
    unfactored,
)
from fieldjordan.core.errors import quote
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import report
from fieldjordan.pencils.modular import raised, residues
from fieldjordan_domains.finite import GF


def modular_period(
    a: Matrix[Any], m: int, hints: tuple[int, ...], over_field: Callable[[Matrix[Any]], tuple[int, int]]
) -> tuple[int, int]:
    """Return the least transient and period, given a way to find them over a prime field."""
    integers, transient, periods, cause = residues(a, m), 0, [], None
    for p in prime_divisors(m, "the modulus", hints):
        exponent = remove(m, p)[1]
        try:
            modulo_prime = over_field(a.over(GF(p)))
        except FactoringError as error:
            assert error.divisor is not None and error.multiple is not None
            cause = unfactored(error.number, f"a power of {quote(p)} minus 1")
            periods.append(OrderBounds(error.divisor, error.multiple * p ** (exponent - 1), cause))
            continue
        own = _lifted(fmpz_mod_mat(integers, fmpz_mod_ctx(p**exponent)), p, exponent, *modulo_prime)
        transient = max(transient, own[0])
        periods.append(OrderBounds(own[1], own[1]))
    return transient, common_multiple(periods)._replace(cause=cause).exact()  # A transient is missing, if nothing else.


def _lifted(a: fmpz_mod_mat, p: int, exponent: int, transient: int, period: int) -> tuple[int, int]:
    """Return the transient and the period modulo p^exponent, from those modulo p.

    A is the direct sum of a part that is nilpotent modulo p, and so dies within `exponent` transients, and of an
    invertible part. The period of that one is the old one times a power of p below p^exponent.
    """
    if exponent == 1:
        return transient, period
    settled, turn = raised(a, transient * exponent), raised(a, period)
    for lifts in range(exponent - 1):
        if settled * turn == settled:
            break
        turn, period = raised(turn, p), period * p
        report("Lifting the period", lifts, exponent)
    return bisect_left(range(transient * exponent), True, key=lambda t: (own := raised(a, t)) * turn == own), period
