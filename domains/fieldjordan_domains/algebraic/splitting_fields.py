"""Splitting fields as simple extensions, built one root at a time."""

from collections.abc import Iterator, Sequence
from itertools import chain, count, islice
from math import lcm
from random import Random
from typing import Generic, NamedTuple

from flint import fmpz, nmod, nmod_poly

from fieldjordan.core.errors import LimitError
from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.field import E, Field, FiniteField, Rational, field_name
from fieldjordan.core.poly import Poly, monomial, poly, poly_storage
from fieldjordan.core.progress import report
from fieldjordan.core.scalars import integer, power
from fieldjordan_domains.algebraic.quotients import (
    Tower,
    constants,
    divide_by_root,
    in_powers_of,
    inverse_mod,
    substitute,
)

#: The algebra in which one step is made may be this many times as large as the field that it ends in.
_SLACK = 12
_PRIMES_TRIED = 40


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


def _at_prime(f: Poly[Rational], p: int, point: nmod) -> nmod | None:
    native = poly_storage(f)
    return nmod_poly(native.numer(), p)(point) / nmod(native.denom(), p) if native.denom() % p else None


def least_splitting_degree(modulus: Poly[Rational], q: Sequence[Poly[Rational]]) -> int:
    """Return a divisor of the order of the Galois group of an irreducible q over QQ[x]/(modulus).

    It comes from the cycle lengths of the Frobenius elements at a few primes of degree 1.
    """
    degree = d = len(q) - 1
    for p in islice((p for p in count(1009, 2) if fmpz(p).is_prime()), _PRIMES_TRIED):
        for point, multiplicity in nmod_poly(poly_storage(modulus).numer(), p).roots():
            values = [value for c in q if (value := _at_prime(c, p, point)) is not None]
            if multiplicity > 1 or len(values) <= d:
                continue
            lengths = [f.degree() for f, _ in nmod_poly(values, p).factor()[1]]
            if sum(lengths) == d:  # An element that fixes a root lies in a stabilizer, whose index is d.
                degree = lcm(degree, lcm(*lengths) * (d if 1 in lengths else 1))
    return degree


def _multipliers(field: Field[E], tower: Tower[E]) -> Iterator[E]:
    """Yield distinct elements, of which only finitely many fail to give a primitive element."""
    if not field.characteristic:
        yield from (integer(field, k * sign) for k in count(1) for sign in (1, -1))
    known = [*getattr(field, "generators", {}).values(), *(c for f in tower.top for c in f.coefficients)]
    yield from (power(field, c, k) for k in range(tower.dimension**2) for c in known if c != field.element(0))


def splitting(start: Poly[E], polynomials: Sequence[Sequence[Poly[E]]], limit: int) -> Splitting[E]:
    """Extend K[x]/(start) until these monic, separable polynomials split. Their coefficients are residues."""
    modulus, generator = start, monomial(start.field, 1) % start
    rests = [list(f) for f in polynomials]
    roots: list[list[Poly[E]]] = [[] for _ in rests]
    for i in range(len(rests)):
        while len(rests[i]) > 2:
            tower = Tower(modulus, rests[i])
            if tower.dimension > _SLACK * limit:
                raise too_large(limit)
            flat = next(filter(None, map(tower.flatten, _multipliers(start.field, tower))), None)
            if flat is None:
                raise LimitError(f"no single generator of the splitting field was found over {field_name(start.field)}")
            whole, x, y = flat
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
        return self._modulus * 0 + value

    def add(self, a: Poly[E], b: Poly[E], /) -> Poly[E]:
        return a + b

    def neg(self, a: Poly[E], /) -> Poly[E]:
        return -a

    def mul(self, a: Poly[E], b: Poly[E], /) -> Poly[E]:
        return a * b % self._modulus

    def inv(self, a: Poly[E], /) -> Poly[E]:
        return inverse_mod(a, self._modulus)

    def random_element(self, rng: Random, /) -> Poly[E]:
        return poly([self._base.random_element(rng) for _ in range(self._modulus.degree)], self._base)


def finite_splitting(base: FiniteField[E], polynomials: Sequence[Poly[E]], limit: int) -> Splitting[E]:
    """Split irreducible polynomials over a finite field, in any extension whose degree is the lcm of theirs."""
    degree, rng = lcm(*(q.degree for q in polynomials)), Random(0)
    if degree > limit:
        raise too_large(limit)
    drawn = (poly([*(base.random_element(rng) for _ in range(degree)), base.element(1)], base) for _ in count())
    modulus = next(f for f in chain(polynomials, drawn) if f.degree == degree == factor(f)[0][0].degree)
    field = _Residues(modulus, base)
    roots = [[-f.coefficients[0] for f, _ in factor(poly(constants(q), field))] for q in polynomials]
    return Splitting(modulus, modulus * 0, roots)
