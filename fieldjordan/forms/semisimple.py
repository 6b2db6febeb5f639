"""The semisimple part of x in K[x]/(m). At A it is the S of A = S + N."""

from math import prod

from fieldjordan.core.errors import InputError, Use
from fieldjordan.core.factoring.factors import factor, is_separable
from fieldjordan.core.field import E, field_name
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.scalars import power
from fieldjordan.core.text.printing import shorten
from fieldjordan_domains.algebraic import substitute


def separable_radical(m: Poly[E]) -> Poly[E]:
    """Return the product of the distinct irreducible factors, or raise if one is inseparable."""
    radical = m // m.gcd(m.derivative())
    rest = m
    while (common := rest.gcd(radical)).degree > 0:
        rest //= common
    if rest.degree < 1:
        return radical
    p, field = m.field.characteristic, m.field
    inner = poly(rest.coefficients[::p], field)  # What is left is a polynomial in x^p.
    if all(power(field, c, p) == c for c in inner.coefficients):  # Over the prime field, that is a p-th power.
        return radical * separable_radical(inner)
    factors = [q for q, _ in factor(rest)]
    for q in factors:
        if not is_separable(q):
            raise InputError(
                f"the matrix has no Jordan-Chevalley decomposition with a separable part over {field_name(m.field)}:"
                f" {shorten(str(q))} is inseparable. Use ",
                Use("pseudo_rational_form"),
            )
    return prod(factors, start=radical)


def semisimple_part(m: Poly[E], radical: Poly[E]) -> Poly[E]:
    """Return the s with radical(s) = 0 mod m and s = x mod radical."""
    if 0 < m.field.characteristic <= m.degree:
        return _by_newton(m, radical)
    # The same s has s' = 0 mod m / radical. Each step makes that hold for one more power of each repeated factor,
    # and composes no polynomials, whose coefficients would swell.
    s, settled, layer = monomial(m.field, 1), radical, radical
    while (layer := layer.gcd(m // settled)).degree > 0:
        known = settled // radical
        error, slope = (f.derivative() // known % layer for f in (s, settled))
        s -= error * pow(slope, -1, layer) % layer * settled
        settled *= layer
    return s


def _by_newton(m: Poly[E], radical: Poly[E]) -> Poly[E]:
    """Each step doubles the order of vanishing."""
    s, slope = monomial(m.field, 1), radical.derivative()
    inverse = pow(slope, -1, radical)
    while value := substitute(radical, s, m):
        s = (s - value * inverse) % m
        error = substitute(slope, s, m) * inverse % m - 1
        inverse = (inverse - inverse * error) % m
    return s
