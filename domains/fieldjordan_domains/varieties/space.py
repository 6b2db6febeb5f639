"""The space of a function field's parameters, and arithmetic on its polynomials that pays for each step."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import prod
from typing import Any

from flint import fmpq, fmpq_poly

from fieldjordan.core.poly import Poly, poly
from fieldjordan_domains.functionfields.field import FunctionField
from fieldjordan_domains.functionfields.generators import coordinates, from_coordinates, has_level
from fieldjordan_domains.functionfields.ring import Native, Ring
from fieldjordan_domains.shared.fraction_free import falling_charpoly
from fieldjordan_domains.varieties import crossovers
from fieldjordan_domains.varieties.orders import Order
from fieldjordan_domains.varieties.work import Work, size

#: The place of a variable that no ideal holds, for a saturation or a minimal polynomial.
SPARE = 0


class Space:
    """Polynomials over QQ in a field's generators, its algebraic constant and one more variable, the fiber.

    A variable is known by its place in `ring`. The relations of the constant and of roots lie in every ideal.

    Attributes:
        places: The generators that are coordinates: the roots, and then the parameters.
        relations: Those of the constant, if there is one, and then of the roots.
        constant: The base field's generator, if it has one.
        fiber: The further variable, which stands for an eigenvalue.
        order: The order of monomials on the parameters' own space.
        cover_order: The same with the fiber as one more variable.
        eliminating_order: The same with the fiber above all the others.
    """

    def __init__(self, field: FunctionField, places: Iterable[int], work: Work) -> None:
        self.field, self.work = field, work
        self.ring = ring = Ring(0, field._ring.parameters + 1, [level.relation for level in field._ring.levels])
        self.places = tuple(sorted(places))
        self.generators = {place: field._all_generators[field._places.index(place)] for place in self.places}
        self.constant: tuple[int, ...] = (ring.height,) if has_level(field.base) else ()
        self.relations = [level.relation for level in ring.levels if level.place in (*self.places, *self.constant)]
        self.dimension = sum(place > ring.height for place in self.places)
        self.fiber = ring.height + ring.parameters
        self._orders: dict[tuple[tuple[int, ...], ...], Order] = {}
        self._factors: dict[str, list[tuple[Native, int]]] = {}
        self._divisor: tuple[Native, Native, Native] = (ring.one, ring.one, ring.one)
        self.order = self.ordered(self.places, self.constant)
        self.cover_order = self.ordered((self.fiber, *self.places), self.constant)
        self.eliminating_order = self.ordered((self.fiber,), self.places, self.constant)

    def ordered(self, *blocks: Iterable[int]) -> Order:
        """Return the order that compares these blocks of variables in turn."""
        key = tuple(block for block in map(tuple, blocks) if block)
        if key not in self._orders:
            self._orders[key] = Order(self.ring.context, key, self.work)
        return self._orders[key]

    def times(self, f: Native, g: Native) -> Native:
        """Return f g, as if there were no relations."""
        self.work.product(f, g)
        return f * g

    def mul(self, f: Native, g: Native) -> Native:
        """Return f g, reduced by the relations."""
        if not f or not g:
            return self.ring.zero
        return self.reduce(self.times(f, g))

    def reduce(self, f: Native) -> Native:
        """Return the remainder by the relations."""
        for relation in self.relations:
            self.work.spend(5 + size(f) * len(relation) // 30)
        return self.ring.reduce(f)

    def product(self, factors: Iterable[Native]) -> Native:
        """Return the reduced product."""
        total = self.ring.one
        for f in factors:
            total = self.mul(total, f)
        return total

    def dot(self, left: Sequence[Native], right: Sequence[Native]) -> Native:
        """Return the sum of the products."""
        return sum((self.mul(f, g) for f, g in zip(left, right, strict=True) if f and g), self.ring.zero)

    def divide(self, f: Native, g: Native) -> Native:
        """Return f / g, which is known to be a polynomial."""
        if g.is_one() or not f:
            return f
        if self.ring.is_algebraic(g):
            if (place := self.only_variable(f, g)) is not None and self.ring.levels[0].degree > 2:
                self.work.spend(50 * len(f))
                self.work.product(f, g)
                return self.from_poly(self.to_poly(f, place) // self.to_poly(g, place), place)
            multiplier, g = self.rationalized(g)
            f = self.mul(f, multiplier)
        places = self.variables_of(g)
        if len(g) > crossovers.SPARSE_TO_DENSE_DIVISION_TERMS and len(places) == 1:
            return self._divide_densely(f, g, places[0])
        self.work.division(f, g)
        return f / g

    def rationalized(self, g: Native) -> tuple[Native, Native]:
        """Return a multiplier, and its product with g, which is free of the constant and the roots."""
        last = self._divisor
        if last[0] != g:  # One divisor serves many divisions in a row.
            for _ in range(prod(level.degree for level in self.ring.levels) ** 4 // 16):
                self.work.product(g, g)
            self._divisor = last = (g, *self.ring.rationalizer(g))
        return last[1:]

    def _divide_densely(self, f: Native, g: Native, place: int) -> Native:
        """Divide by a polynomial in one variable. FLINT does that far faster outside its multivariate type."""
        self.work.dense_division(f, g)
        (divisor,) = _by_one_variable(g, place).values()
        content = divisor.numer().content()
        primitive, scale = divisor.numer() // content, fmpq(divisor.denom(), content)
        terms: dict[tuple[int, ...], fmpq] = {}
        for others, part in _by_one_variable(f, place).items():
            quotient = fmpq_poly(part.numer() // primitive, part.denom()) * scale
            terms |= {(*others[:place], k, *others[place:]): c for k, c in enumerate(quotient.coeffs()) if c}
        return self.ring.context.from_dict(terms)

    def only_variable(self, *polys: Native) -> int | None:
        """Over a number field, return the place of the one variable in some polynomials, if that is a parameter."""
        places = {place for f in polys for place in self.variables_of(f)}
        return min(places) if self.constant and len(places) == 1 and min(places) > self.ring.height else None

    def to_poly(self, f: Native, place: int) -> Poly[Any]:
        """Return a polynomial in one variable as one over the number field."""
        tables: list[dict[int, fmpq]] = [{} for _ in range(int(f.degrees()[place]) + 1)]
        for exponents, c in f.terms():
            tables[int(exponents[place])][int(exponents[self.constant[0]])] = c
        return poly([from_coordinates(self.field.base, table) for table in tables], self.field.base)

    def from_poly(self, f: Poly[Any], place: int) -> Native:
        """Undo `to_poly`."""
        terms, exponents = {}, [0] * len(self.ring.variables)
        for k, number in enumerate(f.coefficients):
            for i, c in enumerate(coordinates(self.field.base, number)):
                exponents[place], exponents[self.constant[0]] = k, i
                terms[tuple(exponents)] = c
        return self.ring.context.from_dict(terms)

    def primitive(self, polys: Sequence[Native]) -> list[Native]:
        """Divide polynomials by their gcd, as if there were no relations."""
        for f in polys:
            self.work.spend(20 + size(f) * (1 + len(self.variables_of(f))))
        common = self.ring.content(filter(None, polys))
        return [f / common for f in polys]

    def factors(self, f: Native) -> list[tuple[Native, int]]:
        """Return the irreducible factors over QQ with their multiplicities, as if there were no relations."""
        if f.is_constant():
            return []
        self.work.spend(10 + size(f))
        key = str(f / f.leading_coefficient()) if len(f) < 200 else None
        if key is not None and key in self._factors:
            return self._factors[key]
        self.work.factoring(f)
        found: list[tuple[Native, int]] = f.factor()[1]
        if key is not None:
            self._factors[key] = found
        return found

    def distinct_factors(self, polys: Iterable[Native]) -> list[Native]:
        """Return each irreducible factor of these polynomials once."""
        found: list[Native] = []
        for f in polys:
            found += [q for q, _ in self.factors(f) if q not in found]
        return found

    def charpoly(self, rows: Sequence[Sequence[Native]]) -> Native:
        """Return the characteristic polynomial, in the fiber variable."""
        return self.ring.join(falling_charpoly(rows, self.ring.one, self.reduce, self.times)[::-1], self.fiber)

    def variables_of(self, f: Native) -> list[int]:
        """Return the places of the variables in f, without the constant."""
        return [place for place, degree in enumerate(f.degrees()) if degree > 0 and place not in self.constant]

    def substitute(self, f: Native, place: int, top: Native, bottom: Native) -> Native:
        """Return the numerator of f where one variable is top / bottom."""
        if f.degrees()[place] < 1:
            return f
        total, scale = self.ring.zero, self.ring.one
        for c in reversed(self.ring.split(f, place)):
            total, scale = self.times(total, top) + self.times(c, scale), self.times(scale, bottom)
        return total


def _by_one_variable(f: Native, place: int) -> dict[tuple[int, ...], fmpq_poly]:
    """Return the coefficient, a polynomial in one variable, of each monomial in the others."""
    length = int(f.degrees()[place]) + 1
    lists: dict[tuple[int, ...], list[fmpq | int]] = defaultdict(lambda: [0] * length)
    for exponents, c in f.terms():
        lists[(*exponents[:place], *exponents[place + 1 :])][int(exponents[place])] = c
    return {others: fmpq_poly(coefficients) for others, coefficients in lists.items()}


def monic_factors(space: Space, powers: Iterable[tuple[Native, int]]) -> list[tuple[Native, int]]:
    """Factor a product of powers of polynomials that are monic in the fiber variable, as if there were no relations."""
    found: dict[str, tuple[Native, int]] = {}
    for f, exponent in powers:
        for q, e in space.factors(f) if f.degrees()[space.fiber] > 1 else [(f, 1)]:
            monic = q / space.ring.split(q, space.fiber)[-1]
            key = str(monic)
            found[key] = (monic, found.get(key, (monic, 0))[1] + e * exponent)
    return list(found.values())
