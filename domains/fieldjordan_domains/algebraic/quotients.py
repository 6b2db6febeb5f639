"""Arithmetic in K[x]/(Q), for number fields and closures alike. An element is a residue: a reduced polynomial."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce

from fieldjordan.core.bulk import first_relation, sweep_of
from fieldjordan.core.field import E
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.scalars import divide, integer


def coefficient(f: Poly[E], k: int) -> E:
    """Return the coefficient of x^k, for any k >= 0."""
    return f.coefficients[k] if k <= f.degree else f.field.element(0)


def substitute(f: Poly[E], g: Poly[E], modulus: Poly[E]) -> Poly[E]:
    """Return f(g) mod the modulus."""
    if g == monomial(f.field, 1):
        return f % modulus
    return reduce(lambda total, c: total * g % modulus + poly([c], f.field), reversed(f.coefficients), f * 0)


def powers(f: Poly[E], count: int, modulus: Poly[E]) -> list[Poly[E]]:
    """Return 1, f, ..., f^(count-1) mod the modulus."""
    found = [f**0]
    while len(found) < count:
        found.append(found[-1] * f % modulus)
    return found


def trace(f: Poly[E], modulus: Poly[E]) -> E:
    """Return the sum of f over the roots of the modulus Q, which is the top coefficient of f Q' mod Q."""
    return coefficient(f * modulus.derivative() % modulus, modulus.degree - 1)


def mean(f: Poly[E], modulus: Poly[E]) -> E:
    """In characteristic 0, return the mean of f over the roots, which is the same in every extension that holds it."""
    return divide(f.field, trace(f, modulus), integer(f.field, modulus.degree))


def minimal_polynomial(f: Poly[E], modulus: Poly[E]) -> Poly[E]:
    """Return the minimal polynomial over K of the residue f."""
    d = modulus.degree
    if f == monomial(f.field, 1):
        return modulus
    return first_relation(sweep_of(matrix_kernel(f.field, d).from_polys(powers(f, d + 1, modulus), d)))


def in_powers_of(f: Poly[E], g: Poly[E], modulus: Poly[E]) -> Poly[E]:
    """Return the h with h(f) = g, for a residue f that generates the field."""
    d = modulus.degree
    kernel = matrix_kernel(f.field, d)
    return kernel.to_polys(kernel.sweep(kernel.from_polys([*powers(f, d, modulus), g], d)).relations())[0]


def divide_by_root(top: Sequence[Poly[E]], root: Poly[E], modulus: Poly[E]) -> list[Poly[E]]:
    """Return the quotient by y - root of a polynomial in y whose coefficients, lowest first, are residues."""
    quotient = [top[-1]]
    for c in top[-2:0:-1]:
        quotient.append(quotient[-1] * root % modulus + c)
    return quotient[::-1]


def constants(q: Poly[E]) -> list[Poly[E]]:
    """Return the coefficients as residues."""
    return [poly([c], q.field) for c in q.coefficients]
