"""Rabin's test of irreducibility over a finite field, which holds no matrix of the polynomial's size.

An f of degree n is irreducible exactly if it divides x^(q^n) - x, and is coprime to x^(q^(n/r)) - x for each prime r
of n.
"""

from math import isqrt

from fieldjordan.core import limits
from fieldjordan.core.factoring.cantor_zassenhaus import by_degree
from fieldjordan.core.factoring.cyclotomic import primes_of
from fieldjordan.core.field import E, FiniteField
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.poly import Poly, monomial, poly, poly_storage
from fieldjordan.core.poly_kernel import poly_kernel
from fieldjordan.core.progress import report

#: The search for small factors takes about this many squarings at most.
_SIEVE_SQUARINGS = 64
#: A composition costs about as much as so many squarings times the root of the degree.
_COMPOSITION_COST = 3
_WORD_BITS = 64


def has_small_factor(f: Poly[E], field: FiniteField[E]) -> bool:
    """Tell whether a short search shows that f is reducible, as it does for nearly all that are."""
    most = 2 + min(isqrt(f.degree), _SIEVE_SQUARINGS) // (field.order - 1).bit_length()
    return any(degree < f.degree for _, degree in by_degree(f, field, most))


def with_cheap_squares(f: Poly[E]) -> Poly[E] | None:
    """Return f or its reverse, which is irreducible if f is, where squaring modulo it costs far less than a product."""
    kernel = poly_kernel(f.field)
    if kernel._quick_product_degree is None:
        return None
    reverse = poly(f.coefficients[::-1], f.field).monic()
    sides = (f, reverse) if reverse.degree == f.degree else (f,)
    return next((side for side in sides if kernel._squares_cheaply(poly_storage(side))), None)


def rabin(f: Poly[E], field: FiniteField[E]) -> bool:
    """Tell whether a monic polynomial of degree 2 or more is irreducible."""
    sparse, n, x = with_cheap_squares(f), f.degree, monomial(field, 1)
    if has_small_factor(sparse or f, field):
        return False

    def frobenius(k: int) -> Poly[E]:
        return pow(x, field.order**k, sparse) if sparse else _by_doubling(k, f, field.order)

    return frobenius(n) == x and all((sparse or f).gcd(frobenius(n // r) - x).degree == 0 for r in primes_of(n))


def _by_doubling(k: int, f: Poly[E], order: int) -> Poly[E]:
    """Return x^(q^k) mod f. If h is that for k, then h(h) is that for 2 k."""
    squarings_saved = k // 2 * (order - 1).bit_length()
    if squarings_saved <= _COMPOSITION_COST * isqrt(f.degree):
        return pow(monomial(f.field, 1), order**k, f)
    half = _by_doubling(k // 2, f, order)
    whole = compose(half, half, f, order)
    return pow(whole, order, f) if k % 2 else whole


def compose(g: Poly[E], h: Poly[E], f: Poly[E], order: int) -> Poly[E]:
    """Return g(h) mod f, by Brent and Kung's method: Horner's rule in h^m, whose coefficients are a matrix product."""
    n, field = f.degree, f.field
    coefficient_bits = 1 if order == 2 else max(_WORD_BITS, order.bit_length())
    most_powers = 8 * limits.FACTORING_BYTES // (2 * n * coefficient_bits)
    m = max(1, min(isqrt(n) + 1, most_powers))
    kernel, powers = matrix_kernel(field, n), [h**0]
    while len(powers) <= m:
        powers.append(powers[-1] * h % f)
        report("Composing", len(powers), m + n // m)
    giant = powers.pop()
    babies = kernel.from_polys(powers, n)
    coefficients = [*g.coefficients, *[kernel.zero] * (-(g.degree + 1) % m)]
    rows = [coefficients[start : start + m] for start in range(0, len(coefficients), m)][::-1]
    total = poly([], field)
    for start in range(0, len(rows), m):
        for done, value in enumerate(kernel.to_polys(kernel.from_rows(rows[start : start + m], m) @ babies), start):
            total = total * giant % f + value
            report("Composing", m + done, m + n // m)
    return total
