"""Splitting an integer into primes and, where the effort runs out, composite parts."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from math import lcm
from typing import Any, NamedTuple

import gmpy2
from flint import fmpz

from fieldjordan.arithmetic.tables import MERSENNE_EXPONENTS
from fieldjordan.core.errors import InputError, InputTypeError, LimitError, Use, quote
from fieldjordan.core.public import public
from fieldjordan.core.text.printing import shorten
from fieldjordan.io.arguments import natural
from fieldjordan_domains.shared.text import integer_text

#: A number of this many bits is always factored: at once, or when its primes are known to be needed.
QUICK_BITS = 96
SIEVE_BITS = 200

#: In a larger number of up to so many bits, elliptic curves look for primes of about so many. Each takes about 1 s.
CURVE_BITS = ((320, 56), (768, 48), (2048, 40), (4096, 32))
TRIAL_BITS = 15
_SMALL_PRIMES = fmpz.primorial_ui(1 << TRIAL_BITS)  # type: ignore[arg-type]

#: A number of more bits, unless it is a Mersenne prime, is not even tested: the test would take over a minute.
TEST_BITS = 50_000


@public
class FactoringError(LimitError):
    """An answer needs the primes of a number that did not factor within the documented effort.

    Attributes:
        number: The part that did not factor. Pass its primes to the call as `primes`.
        divisor: A number that divides the order, from `order`, `eventual_period` and `is_primitive`. Else None.
        multiple: A number that the order divides, in the same cases.

    See Also:
        `order`, `is_primitive`, `exceptional_primes`.
    """

    number: int = 0
    divisor: int | None = None
    multiple: int | None = None


def unfactored(number: int, origin: str) -> FactoringError:
    """Return the error for a composite divisor of what `origin` describes."""
    digits = integer_text(number)
    error = FactoringError(
        f"the answer needs the primes of a {len(digits)}-digit divisor of {origin}, which did not factor within the"
        f" effort limit: {shorten(digits, 400)}. Factor it elsewhere, and pass its primes as ",
        Use("primes", "[...]"),
    )
    error.number = number
    return error


class OrderBounds(NamedTuple):
    """A divisor and a multiple of an order. Where they differ, `cause` names a number that did not factor."""

    divisor: int
    multiple: int
    cause: FactoringError | None = None

    def exact(self) -> int:
        """Return the order, or raise an error that carries the bounds."""
        if self.cause is None:
            return self.divisor
        low, high = (shorten(integer_text(bound), 60) for bound in (self.divisor, self.multiple))
        error = FactoringError(self.cause, f". The order is a multiple of {low}, and divides {high}")
        error.number, error.divisor, error.multiple = self.cause.number, self.divisor, self.multiple
        raise error


def common_multiple(orders: Iterable[OrderBounds]) -> OrderBounds:
    """Return the bounds on the least common multiple of some orders."""
    divisor, multiple, cause = 1, 1, None
    for order in orders:
        divisor, multiple, cause = lcm(divisor, order.divisor), lcm(multiple, order.multiple), cause or order.cause
    return OrderBounds(divisor, multiple, cause if divisor != multiple else None)


@lru_cache(maxsize=4096)
def is_prime(n: int) -> bool:
    """Tell whether n is known to be prime, from the Mersenne primes or by the Baillie-PSW test."""
    if n & (n + 1) == 0 and n.bit_length() <= max(MERSENNE_EXPONENTS):
        return n.bit_length() in MERSENNE_EXPONENTS
    return n.bit_length() <= TEST_BITS and gmpy2.is_prime(n)


def read_primes(primes: Any) -> tuple[int, ...]:
    """Check the `primes` argument of a call."""
    if isinstance(primes, str | bytes) or not isinstance(primes, Iterable):
        raise InputTypeError(f"primes takes a sequence of primes, not {quote(primes)}")
    given = tuple([natural(p, "each of the primes", 2) for p in primes])
    for p in given:
        if not is_prime(p):
            raise InputError(f"{quote(p)} was given as a prime, but is not one")
    return given


def remove(n: int, divisor: int) -> tuple[int, int]:
    """Return n without any power of the divisor, and that power's exponent."""
    exponent = 0
    while n % divisor == 0:
        n, exponent = n // divisor, exponent + 1
    return n, exponent


def quick_parts(n: int, hints: Sequence[int] = ()) -> list[int]:
    """Return pairwise coprime numbers of whose powers n >= 1 is a product. The large ones may be composite."""
    found = []
    for hint in hints:
        if n % hint == 0 and is_prime(hint):
            found.append(hint)
            n = remove(n, hint)[0]
    return [*found, *_parts(n, QUICK_BITS, TRIAL_BITS)]


def thorough_parts(n: int) -> tuple[int, ...]:
    """Split n as `quick_parts` does, with the whole effort."""
    return _parts(n, SIEVE_BITS, next((bits for size, bits in CURVE_BITS if n.bit_length() <= size), TRIAL_BITS))


@lru_cache(maxsize=1024)
def _parts(n: int, sieve_bits: int, curve_bits: int) -> tuple[int, ...]:
    if n.bit_length() <= sieve_bits:
        return tuple(sorted({int(p) for p, _ in fmpz(n).factor()}))
    if is_prime(n):
        return (n,)
    # FLINT would test the cofactor of a huge number for primality, however long that takes.
    smooth = fmpz(n).gcd(_SMALL_PRIMES).factor() if curve_bits == TRIAL_BITS else None
    found = [int(part) for part, _ in (fmpz(n).factor_smooth(curve_bits, 0) if smooth is None else smooth)]
    small = [part for part in found if part.bit_length() <= sieve_bits]
    primes = {p for part in small for p in _parts(part, sieve_bits, curve_bits)} | set(filter(is_prime, found))
    rest = n
    for p in primes:
        rest = remove(rest, p)[0]
    if rest == n:
        return (n,)
    return (*sorted(primes), *(_parts(rest, sieve_bits, TRIAL_BITS) if rest > 1 else ()))


def prime_divisors(n: int, origin: str, hints: Sequence[int] = ()) -> list[int]:
    """Return the distinct primes of n >= 1, or raise `FactoringError`."""
    primes = [p for part in quick_parts(n, hints) for p in thorough_parts(part)]
    for p in primes:
        if not is_prime(p):
            raise unfactored(p, origin)
    return primes
