"""A second step L[y]/(R) above L = K[x]/(Q), and the primitive element that makes one step of the two."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import Generic, NamedTuple

from fieldjordan.core.bulk import first_relation, sweep_of
from fieldjordan.core.errors import LimitError
from fieldjordan.core.field import E, Field, field_name, generators_of
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly, monomial, poly, scale, shift
from fieldjordan.core.scalars import integer, power


class Primitive(NamedTuple, Generic[E]):
    """An element z = a x + b y that generates a tower, with the weights a and b."""

    weights: tuple[E, E]
    #: The minimal polynomial of z.
    modulus: Poly[E]
    #: The coordinates of 1, z, z^2, ... as the rows of a square matrix.
    basis: Matrix[E]
    #: x, y and any other residues in x that were asked for, as polynomials in z.
    x: Poly[E]
    y: Poly[E]
    others: list[Poly[E]]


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
        return first_relation(sweep_of(self.rows(self.powers(a))))

    def _default_weights(self) -> Iterator[tuple[E, E]]:
        field = self.field
        zero, one = field.element(0), field.element(1)
        if not field.characteristic:
            yield from ((integer(field, k * sign), one) for k in count(1) for sign in (1, -1))
        known = [*generators_of(field).values(), *(c for f in self.top for c in f.coefficients)]
        yield from ((power(field, c, k), one) for k in range(self.dimension**2) for c in known if c != zero)

    def primitive_element(
        self, weights: Iterable[tuple[E, E]] | None = None, others: Sequence[Poly[E]] = ()
    ) -> Primitive[E]:
        """Return the first a x + b y that generates a separable algebra. By default, b is 1 and a is 1, -1, 2, ...

        A ratio a : b fails only if it gives two of the points (x, y) one value, and each pair of points rules out one
        ratio at most. So the search ends in characteristic 0. In any other, the default weights are finitely many.
        """
        field, size, x = self.field, self.dimension, monomial(self.field, 1)
        for a, b in weights or self._default_weights():
            z = [scale(x, a), poly([b], field)]
            rows = self.rows([*self.powers(z), [x], *([f] for f in others)])
            kernel = kernel_of(rows)
            sweep = kernel.sweep(rows)
            if list(sweep.rows) == list(range(size)):
                relation, image, *images = kernel.to_polys(sweep.relations())
                y = scale(x - scale(image, a), field.inv(b))
                basis = kernel.take_rows(rows, range(size))
                return Primitive((a, b), monomial(field, size) - relation, basis, image, y, images)
        raise LimitError(f"no single generator of the splitting field was found over {field_name(field)}")
