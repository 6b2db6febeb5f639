"""The arguments of `GF`: its order, and its modulus as a tuple of ints, lowest first."""

from functools import lru_cache
from itertools import count
from operator import index
from typing import Any

import gmpy2
from flint import fmpz_mod_poly_ctx, fq_default_ctx

from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, InputTypeError, LimitError, Use, quote

#: FLINT has the Conway polynomial of every field within these bounds, and loads far sooner than galois.
FLINT_CONWAY_PRIME = 260
FLINT_CONWAY_ORDER = 2**32


def digits(number: int, p: int, length: int) -> list[int]:
    """Return this many base-p digits, lowest first."""
    found = []
    for _ in range(length):
        number, digit = divmod(number, p)
        found.append(digit)
    return found


def whole_number(value: Any, role: str) -> int:
    """Return an argument as an int, or raise."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputTypeError(f"a finite field's {role} must be an integer, not {quote(value)}")
    return index(value)


def modulus_way_out(m: int) -> tuple[object, ...]:
    """Return the end of a message, which says how to work with the integers modulo an m that is no prime."""
    return ". Give plain integers, and ", Use("modulus", quote(m)), " to inverse, solve, kernel or order"


@lru_cache(maxsize=256)
def prime_power(order: int, degree: int | None) -> tuple[int, int]:
    """Return p and k for GF(order) or GF(order, degree). FLINT would abort on a composite p."""
    if order.bit_length() > limits.FIELD_BITS:
        raise LimitError(f"a finite field's order may have {limits.FIELD_BITS} bits at most")
    p, k = order, 1
    while p > 3 and gmpy2.is_power(p):
        root, exponent = next((r, e) for e in count(2) for r, exact in [gmpy2.iroot(p, e)] if exact)
        p, k = int(root), k * exponent
    if p.bit_length() > limits.PRIME_BITS:
        raise LimitError(f"a field's characteristic may have {limits.PRIME_BITS} bits at most")
    if p < 2 or not gmpy2.is_prime(p):
        way_out = modulus_way_out(order) if order > 1 else ()
        raise InputError(f"there is no field of order {quote(order)}: it is not a power of a prime", *way_out)
    if degree is not None:
        if k > 1:
            raise InputError(f"GF(p, k) takes a prime, and {quote(order)} is {quote(p)}^{k}")
        if degree < 1:
            raise InputError(f"a finite field's degree must be at least 1, not {quote(degree)}")
        k = degree
    if k > limits.DEGREE or k * (p.bit_length() - 1) > limits.FIELD_BITS:
        raise LimitError(f"a finite field may have degree {limits.DEGREE} and an order of {limits.FIELD_BITS} bits")
    return p, k


def is_irreducible(p: int, coefficients: tuple[int, ...]) -> bool:
    """Tell whether a polynomial over GF(p) is irreducible."""
    return bool(fmpz_mod_poly_ctx(p)(list(coefficients)).is_irreducible())


@lru_cache(maxsize=256)
def conway_polynomial(p: int, k: int) -> tuple[int, ...] | None:
    """Return the Conway polynomial, or None past the table."""
    if p < FLINT_CONWAY_PRIME and p**k < FLINT_CONWAY_ORDER:
        return tuple(int(c) for c in fq_default_ctx(p, k).modulus().coeffs())
    if p >= 2**17:  # No table goes further, and galois would first look for a primitive root.
        return None
    import galois

    try:
        return tuple(int(c) for c in galois.conway_poly(p, k).coeffs[::-1])
    except LookupError:
        return None


@lru_cache(maxsize=256)
def default_modulus(p: int, k: int) -> tuple[int, ...]:
    """Return the Conway polynomial. Where none is known, return the first irreducible one with small coefficients."""
    if (conway := conway_polynomial(p, k)) is not None:
        return conway
    if k * (p**k).bit_length() > limits.MODULUS_SEARCH:
        raise LimitError(f"finding a modulus for GF({quote(p)}^{k}) would take too long. Give one, as irreducible_poly")
    for bound in count(2):
        for number in range(1, bound**k):
            lower = digits(number, bound, k)
            if (
                lower[0]
                and max(lower) == bound - 1
                and _has_no_small_factor(p, lower)
                and is_irreducible(p, (*lower, 1))
            ):
                return (*lower, 1)
    raise AssertionError("every degree has an irreducible polynomial")


def _has_no_small_factor(p: int, lower: list[int]) -> bool:
    """Reject most reducible candidates by a few gcds, which is far cheaper than the full test."""
    ring = fmpz_mod_poly_ctx(p)
    f, x = ring([*lower, 1]), ring([0, 1])
    power = x
    for _ in range(min(len(lower) // 2, 24)):
        power = power.pow_mod(p, f)
        if f.gcd(power - x).degree() > 0:
            return False
    return True
