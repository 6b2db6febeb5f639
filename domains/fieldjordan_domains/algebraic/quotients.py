"""Arithmetic in K[x]/(Q), and in a second step L[y]/(R) above it. Residues are polynomials."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import Generic

from fieldjordan.core.field import E, Field
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly, monomial, poly, poly_storage, scale, shift, wrap_poly
from fieldjordan.core.poly_kernel import poly_kernel


def coefficient(f: Poly[E], k: int) -> E:
    """Return the coefficient of x^k, for any k >= 0."""
    return f.coefficients[k] if k <= f.degree else f.field.element(0)


def inverse_mod(f: Poly[E], modulus: Poly[E]) -> Poly[E]:
    """Return the inverse of f, which is prime to the modulus."""
    field, storage = f.field, poly_storage(f)
    if f.degree > 0 and hasattr(storage, "xgcd"):
        return wrap_poly(poly_kernel(field), storage.xgcd(poly_storage(modulus))[1])
    before, cofactor = f * 0, f**0
    while True:
        unit = field.inv(f.coefficients[-1])  # Monic remainders keep growing coefficients shorter.
        f, cofactor = scale(f, unit), scale(cofactor, unit)
        if not f.degree:
            return cofactor
        quotient, remainder = divmod(modulus, f)
        modulus, f, before, cofactor = f, remainder, cofactor, before - quotient * cofactor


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


def _first_relation(rows: Matrix[E]) -> Poly[E]:
    """Return the minimal polynomial of an element, given more of its powers as rows than can be independent."""
    kernel = kernel_of(rows)
    sweep = kernel.sweep(rows)
    return monomial(rows.field, len(sweep.rows)) - kernel.to_polys(kernel.take_rows(sweep.relations(), [0]))[0]


def minimal_polynomial(f: Poly[E], modulus: Poly[E]) -> Poly[E]:
    """Return the minimal polynomial over K of the residue f."""
    d = modulus.degree
    if f == monomial(f.field, 1):
        return modulus
    return _first_relation(matrix_kernel(f.field, d).from_polys(powers(f, d + 1, modulus), d))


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


class Tower(Generic[E]):
    """The algebra K[x, y]/(modulus(x), top(x, y)), with `top` monic in y. An element lists its coefficients in y."""

    def __init__(self, modulus: Poly[E], top: Sequence[Poly[E]]) -> None:
        self.field: Field[E] = modulus.field
        self.modulus, self.top = modulus, top
        self.dimension = modulus.degree * (len(top) - 1)

    def reduce(self, a: Sequence[Poly[E]]) -> list[Poly[E]]:
        """Return the same element with exactly as many reduced coefficients as the degree of `top`."""
        terms, degree = list(a), len(self.top) - 1
        while len(terms) > degree:
            lead = terms.pop() % self.modulus
            for k, c in enumerate(self.top[:-1], len(terms) - degree):
                terms[k] -= lead * c
        return [c % self.modulus for c in terms] + [self.modulus * 0] * (degree - len(terms))

    def mul(self, a: Sequence[Poly[E]], b: Sequence[Poly[E]]) -> list[Poly[E]]:
        """Return a b."""
        terms = [self.modulus * 0] * (len(a) + len(b) - 1)
        for i, f in enumerate(a):
            for k, g in enumerate(b, i) if f else ():
                terms[k] += f * g
        return self.reduce(terms)

    def rows(self, elements: Sequence[Sequence[Poly[E]]]) -> Matrix[E]:
        """Return the coordinates over K, one row for each element."""
        d, zero = self.modulus.degree, self.modulus * 0
        flat = [sum((shift(c, k * d) for k, c in enumerate(self.reduce(a))), zero) for a in elements]
        return matrix_kernel(self.field, self.dimension).from_polys(flat, self.dimension)

    def powers(self, a: Sequence[Poly[E]]) -> list[list[Poly[E]]]:
        """Return 1, a, ..., a^dimension."""
        found = [[self.modulus**0]]
        while len(found) <= self.dimension:
            found.append(self.mul(a, found[-1]))
        return found

    def minimal_polynomial(self, a: Sequence[Poly[E]]) -> Poly[E]:
        """Return the minimal polynomial over K, which is irreducible only if the algebra is a field."""
        return _first_relation(self.rows(self.powers(a)))

    def flatten(self, c: E) -> tuple[Poly[E], Poly[E], Poly[E]] | None:
        """Return the minimal polynomial of z = y + c x, and x and y as polynomials in z, if z generates the algebra."""
        x, one = monomial(self.field, 1), self.modulus**0
        rows = self.rows([*self.powers([scale(x, c), one]), [x]])
        kernel = kernel_of(rows)
        sweep = kernel.sweep(rows)
        if list(sweep.rows) != list(range(self.dimension)):
            return None
        relation, image = kernel.to_polys(sweep.relations())
        return monomial(self.field, self.dimension) - relation, image, x - scale(image, c)
