"""Factoring integer polynomials. FLINT does it, but is slow where cyclotomic factors give many modular ones."""

from functools import lru_cache

from flint import fmpz, fmpz_poly

from fieldjordan_domains.rationals import crossovers

#: The orders up to this many times the degree are tried. A factor of a higher one is left to FLINT.
_ORDER_RATIO = 6
#: A factor's value here divides the polynomial's, which rules most orders out without a division.
_POINT = 3


def integer_factors(f: fmpz_poly) -> list[tuple[fmpz_poly, int]]:
    """Return the irreducible factors of positive degree, with their multiplicities."""
    found = []
    # The roots of unity are among the roots that are inverses of roots.
    degree = f.gcd(fmpz_poly(f.coeffs()[::-1])).degree() if f.degree() > crossovers.CYCLOTOMIC_OVER_FLINT else 0
    if degree > crossovers.CYCLOTOMIC_OVER_FLINT:
        value = f(_POINT)
        for order in range(1, _ORDER_RATIO * degree):
            if fmpz(order).euler_phi() > min(degree, f.degree()) or value % _cyclotomic_value(order):
                continue
            q, multiplicity = fmpz_poly.cyclotomic(order), 0
            while not (division := divmod(f, q))[1]:
                f, multiplicity = division[0], multiplicity + 1
            found += [(q, multiplicity)] if multiplicity else []
    return found + [(q, int(e)) for q, e in f.factor()[1]]


@lru_cache(maxsize=4096)
def _cyclotomic_value(order: int) -> fmpz:
    value: fmpz = fmpz_poly.cyclotomic(order)(_POINT)
    return value
