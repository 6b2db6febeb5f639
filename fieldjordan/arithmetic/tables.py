"""What is known about the primes of b^n - 1."""

import sqlite3
from contextlib import closing
from importlib.util import find_spec
from pathlib import Path

#: The n up to 1,000,000 for which 2^n - 1 is prime. Testing the larger ones would take from seconds to hours.
MERSENNE_EXPONENTS = frozenset(
    {2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607, 1279, 2203, 2281, 3217, 4253, 4423, 9689, 9941, 11213}
    | {19937, 21701, 23209, 44497, 86243, 110503, 132049, 216091, 756839, 859433}
)

_LARGEST_BASE = 12
_LARGEST_BITS = 4096


def tabled_divisors(base: int, exponent: int) -> list[int]:
    """Return the divisors of base^exponent - 1 that are in galois's Cunningham tables.

    The file is read directly, since importing galois takes seconds and `galois.factors` never gives up on a
    composite. Callers divide by these numbers and test what they get, so a changed file cannot cause a wrong answer.
    """
    spec = find_spec("galois") if base <= _LARGEST_BASE else None
    if spec is None or spec.origin is None:
        return []
    path = Path(spec.origin).parent / "_databases" / "prime_factors.db"
    values = [base**exponent - 1, *([base ** (exponent // 2) + 1] if exponent % 2 == 0 else [])]
    try:
        with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro&immutable=1", uri=True)) as database:
            return [
                int(text)
                for value in values
                if value.bit_length() <= _LARGEST_BITS
                for (factors,) in database.execute("SELECT factors FROM factorizations WHERE value = ?", (str(value),))
                for text in factors.split(",")
                if text
            ]
    except (sqlite3.Error, ValueError):
        return []
