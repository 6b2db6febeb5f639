"""Splitting fields as simple extensions, built one root at a time."""

from collections.abc import Sequence
from itertools import chain, count
from math import lcm
from random import Random
from typing import Generic, NamedTuple

from fieldjordan.core.errors import LimitError
from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.field import E, FiniteField
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.progress import report
from fieldjordan.core.scalars import integer
from fieldjordan_domains.algebraic.quotients import constants, divide_by_root, in_powers_of, substitute
from fieldjordan_domains.algebraic.towers import Tower

#: The algebra in which one step is made may be this many times as large as the field that it ends in.
_SLACK = 12


class Splitting(NamedTuple, Generic[E]):
    """K[x]/(modulus), with the generator of the field that it started from, and each polynomial's roots in it."""

    modulus: Poly[E]
    generator: Poly[E]
    roots: list[list[Poly[E]]]


def too_large(limit: int) -> LimitError:
    """Return the refusal of a splitting field."""
    return LimitError(
        f"the splitting field is too large to build: the limit is degree {limit}. The form over the closure needs"
        " none, and has to_sympy() and to_numpy()"
    )


def splitting(start: Poly[E], polynomials: Sequence[Sequence[Poly[E]]], limit: int) -> Splitting[E]:
    """Extend K[x]/(start) until these monic, separable polynomials split. Their coefficients are residues."""
    modulus, generator = start, monomial(start.field, 1) % start
    rests = [list(f) for f in polynomials]
    roots: list[list[Poly[E]]] = [[] for _ in rests]
    for i in range(len(rests)):
        while len(rests[i]) > 2:  # Each pass divides out at least one root.
            tower = Tower(modulus, rests[i])
            if tower.dimension > _SLACK * limit:
                raise too_large(limit)
            _, whole, _, x, y, _ = tower.primitive_element()
            found = [f for f, _ in factor(whole)]
            if found[-1].degree > limit:
                raise too_large(limit)
            if found[0].degree == modulus.degree:  # Roots that are here already are taken without a new generator.
                new = [in_powers_of(x % f, y % f, f) for f in found if f.degree == modulus.degree]
            else:
                modulus, x, new = found[0], x % found[0], [y % found[0]]
                generator = substitute(generator, x, modulus)
                rests, roots = ([[substitute(c, x, modulus) for c in f] for f in group] for group in (rests, roots))
            for root in new:
                rests[i] = divide_by_root(rests[i], root, modulus)
            roots[i] += new
            report("Adjoining roots", sum(map(len, roots)), sum(len(f) - 1 for f in polynomials))
        roots[i] += [-rests[i][0]] if len(rests[i]) == 2 else []
    return Splitting(modulus, generator, roots)


class _Residues(Generic[E]):
    """K[x]/(modulus) for a finite K, with the members that let the library factor over it."""

    def __init__(self, modulus: Poly[E], base: FiniteField[E]) -> None:
        self._modulus, self._base = modulus, base
        self.characteristic, self.order = base.characteristic, base.order**modulus.degree

    def element(self, value: int | Poly[E], /) -> Poly[E]:
        return value if isinstance(value, Poly) else poly([integer(self._base, value)], self._base)

    def add(self, a: Poly[E], b: Poly[E], /) -> Poly[E]:
        return a + b

    def neg(self, a: Poly[E], /) -> Poly[E]:
        return -a

    def mul(self, a: Poly[E], b: Poly[E], /) -> Poly[E]:
        return a * b % self._modulus

    def inv(self, a: Poly[E], /) -> Poly[E]:
        return pow(a, -1, self._modulus)

    def random_element(self, rng: Random, /) -> Poly[E]:
        return poly([self._base.random_element(rng) for _ in range(self._modulus.degree)], self._base)


def finite_splitting(base: FiniteField[E], polynomials: Sequence[Poly[E]], limit: int) -> Splitting[E]:
    """Split irreducible polynomials over a finite field, in any extension whose degree is the lcm of theirs."""
    degree, rng = lcm(*(q.degree for q in polynomials)), Random(0)
    if degree > limit:
        raise too_large(limit)
    # About one monic polynomial in `degree` is irreducible, and at least one in twice that, so the draws end.
    drawn = (poly([*(base.random_element(rng) for _ in range(degree)), base.element(1)], base) for _ in count())
    modulus = next(f for f in chain(polynomials, drawn) if f.degree == degree == factor(f)[0][0].degree)
    field = _Residues(modulus, base)
    roots = [[-f.coefficients[0] for f, _ in factor(poly(constants(q), field))] for q in polynomials]
    return Splitting(modulus, modulus * 0, roots)
