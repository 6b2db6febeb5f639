"""The Jordan-Chevalley decomposition, by Newton's method on polynomials in A."""

from math import prod
from typing import Any, overload

from fieldjordan.algorithms.factoring import factor, is_separable
from fieldjordan.algorithms.horner import evaluate_at
from fieldjordan.core.errors import InputError
from fieldjordan.core.field import E, Field, Rational, field_name
from fieldjordan.core.matrix import Matrix, RationalRows, RawMatrix, square_matrix
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.printing import shorten
from fieldjordan.core.progress import Job
from fieldjordan.core.scalars import power
from fieldjordan.forms.invariants import minpoly
from fieldjordan_domains.closures.residues import inverse_mod, substitute


@overload
def jordan_chevalley(A: RationalRows, field: None = None) -> tuple[Matrix[Rational], Matrix[Rational]]: ...
@overload
def jordan_chevalley(A: Matrix[E] | RawMatrix, field: Field[E] | None = None) -> tuple[Matrix[E], Matrix[E]]: ...
def jordan_chevalley(A: Matrix[Any] | RawMatrix, field: Field[Any] | None = None) -> tuple[Matrix[Any], Matrix[Any]]:
    """Return (S, N) over A's own field, with A = S + N, S N = N S, S semisimple and N nilpotent.

    Both are polynomials in A. No eigenvalue is computed, and in characteristic 0 or over a prime field nothing is
    factored. An inseparable factor is an error.

    >>> from fieldjordan import jordan_chevalley
    >>> s, n = jordan_chevalley([[3, 1], [-1, 1]])
    >>> s.tolist() == [[2, 0], [0, 2]], n.tolist() == [[1, 1], [-1, -1]]
    (True, True)
    """
    with Job():
        a = square_matrix(A, field)
        m = minpoly(a)
        radical = _separable_radical(m)
        s = a if radical == m else evaluate_at(_semisimple_part(m, radical), a)
        return s, a - s


def _separable_radical(m: Poly[E]) -> Poly[E]:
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
        return radical * _separable_radical(inner)
    factors = [q for q, _ in factor(rest)]
    for q in factors:
        if not is_separable(q):
            raise InputError(
                f"the matrix has no Jordan-Chevalley decomposition with a separable part over {field_name(m.field)}:"
                f" {shorten(str(q))} is inseparable. Use pseudo_rational_form"
            )
    return prod(factors, start=radical)


def _semisimple_part(m: Poly[E], radical: Poly[E]) -> Poly[E]:
    """Return the s with radical(s) = 0 mod m and s = x mod radical. Each step doubles the order of vanishing."""
    s, slope = monomial(m.field, 1), radical.derivative()
    inverse = inverse_mod(slope, radical)
    while value := substitute(radical, s, m):
        s = (s - value * inverse) % m
        inverse = inverse * (2 - substitute(slope, s, m) * inverse % m) % m
    return s
