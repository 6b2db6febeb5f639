"""Random numbers that are what a symbol is assumed to be."""

from collections.abc import Mapping
from random import Random
from typing import Any

import gmpy2
from flint import acb

_ASKED = (
    "prime",
    "composite",
    "even",
    "odd",
    "integer",
    "real",
    "extended_real",
    "imaginary",
    "extended_positive",
    "extended_negative",
)
#: Integers start here, since the small ones solve many equations by chance.
_LEAST_INTEGER = 37


def facts_of(e: Any) -> dict[str, bool | None]:
    """Return what SymPy knows of a symbol or of a function's value."""
    return {fact: getattr(e, f"is_{fact}") for fact in _ASKED}


def draw(facts: Mapping[str, bool | None], rng: Random, centre: float = 0, radius: float = 2) -> acb:
    """Return an exact number near the centre that has these properties.

    A number that must be irrational or transcendental may be a fraction: what is not zero there is not zero nearby.
    """
    x = centre + radius * rng.uniform(-1, 1)
    if facts["imaginary"]:
        return acb(0, x)
    if not facts["extended_real"]:
        return acb(x, radius * rng.uniform(-1, 1))
    is_negative = facts["extended_positive"] is False or (x < 0 and facts["extended_negative"] is not False)
    size = _integer(facts, int(abs(x)) + _LEAST_INTEGER + rng.randrange(64)) if facts["integer"] else abs(x)
    return acb(-size if is_negative else size)


def _integer(facts: Mapping[str, bool | None], n: int) -> int:
    if facts["prime"]:
        return 2 if facts["even"] else int(gmpy2.next_prime(n))
    step = 1 if facts["even"] is None else 2
    n += step == 2 and n % 2 != facts["odd"]
    while (facts["composite"] or facts["prime"] is False) and gmpy2.is_prime(n):  # One of n, n + 2, n + 4 is not.
        n += step
    return n
