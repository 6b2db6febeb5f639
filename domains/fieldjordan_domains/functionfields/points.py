"""Maps from a function field to finite fields. Full rank, coprimality or irreducibility there proves the same here."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import count, islice
from random import Random
from typing import TYPE_CHECKING, Any

import gmpy2

from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.spot_check import by_members
from fieldjordan_domains.algebraic import NumberField
from fieldjordan_domains.finite import GF, FiniteElement
from fieldjordan_domains.functionfields.element import RationalFunction
from fieldjordan_domains.functionfields.generators import Base
from fieldjordan_domains.functionfields.ring import Native, Quotient, Ring

if TYPE_CHECKING:
    from fieldjordan_domains.functionfields.field import FunctionField

_LEAST_ORDER = 2**8
_FIRST_PRIME = 2**20
_TRIES_PER_PRIME = 8
_REMEMBERED_TERMS = 4096


class Point:
    """Values of the variables in a finite field, at which each relation has a simple root."""

    def __init__(self, field: GF, ring: Ring, values: list[FiniteElement]) -> None:
        self.field, self._ring, self.values = field, ring, values
        self._numbers = list(map(int, values))
        self._terms: dict[tuple[object, ...], FiniteElement] = {}

    def _polynomial(self, f: Native) -> FiniteElement:
        field = self.field
        if f.is_zero():
            return field.element(0)
        if not self._ring.characteristic:
            value = f(*self._numbers)
            top = field.element(int(value.p))
            return top if value.q == 1 else top / field.element(int(value.q))
        if field.degree == 1:
            return field.element(int(f(*self._numbers)))
        return reduce(field.add, [self._term(exponents, int(c)) for exponents, c in f.terms()])

    def _term(self, exponents: tuple[int, ...], c: int) -> FiniteElement:
        term = self._terms.get((exponents, c))
        if term is None:
            powers = (value ** int(e) for value, e in zip(self.values, exponents, strict=True) if e)
            term = reduce(self.field.mul, powers, self.field.element(c))
            if len(self._terms) < _REMEMBERED_TERMS:
                self._terms[exponents, c] = term
        return term

    def images(self, values: Sequence[Quotient]) -> list[FiniteElement] | None:
        """Return the images of some elements, or None if one has a pole here."""
        try:
            return [
                self._polynomial(top) if bottom.is_one() else self._polynomial(top) / self._polynomial(bottom)
                for top, bottom in values
            ]
        except ZeroDivisionError:
            return None

    def matrix(self, a: Matrix[RationalFunction]) -> Matrix[FiniteElement] | None:
        """Return the image of a matrix, or None if an entry has a pole here."""
        rows = [row for row in (self.images([e._value for e in row]) for row in a.tolist()) if row is not None]
        return matrix_kernel(self.field, 1).from_rows(rows, a.shape[1]) if len(rows) == a.shape[0] else None

    def image(self, values: Sequence[Quotient]) -> Poly[FiniteElement] | None:
        """Return the image of the polynomial with these coefficients, or None unless it has the same degree."""
        images = self.images(values)
        return poly(images, self.field) if images and images[-1] else None


class Points:
    """An endless, fixed sequence of points of the lowest `height` levels, found as they are needed."""

    def __init__(self, base: Base, ring: Ring, height: int) -> None:
        self._base, self._ring, self._height = base, ring, height
        self._found: list[tuple[int, Point]] = []

    def __iter__(self) -> Iterator[Point]:
        for i in count():
            # By Chebotarev's theorem the relations have simple roots at a fixed share of the points, so this ends.
            for attempt in count(self._found[i - 1][0] + 1 if i else 0):
                if i < len(self._found):
                    break
                if point := self._try(attempt):
                    self._found[i : i + 1] = [(attempt, point)]  # At its own place, since threads may race.
            yield self._found[i][1]

    def _target(self, attempt: int) -> GF:
        base = self._base
        if isinstance(base, GF):
            steps = next(k for k in count(1) if base.order**k > _LEAST_ORDER)
            return base if steps == 1 else GF(base.characteristic, base.degree * (steps + 1))
        if isinstance(base, NumberField):
            return GF(next(islice(base._primes.roots(), attempt // _TRIES_PER_PRIME, None))[0])
        return GF(int(gmpy2.next_prime(_FIRST_PRIME + 64 * attempt)))

    def _try(self, attempt: int) -> Point | None:
        ring, field, rng = self._ring, self._target(attempt), Random(attempt)
        point = Point(field, ring, [field.random_element(rng) for _ in ring.variables])
        for level in ring.levels[: self._height]:
            f = point.image([(c, ring.one) for c in ring.split(level.relation, level.place)])
            roots = [-q.coefficients[0] for q, e in field.factor(f) if q.degree == e == 1] if f else []
            if not roots:
                return None
            values = [*point.values]
            values[level.place] = rng.choice(roots)
            point = Point(field, ring, values)
        return point


def spot_check(field: FunctionField, a: Matrix[Any], p: Matrix[Any], j: Matrix[Any]) -> bool:
    """Check at a point over a finite field. Over a small one, an entry may have a pole at every point."""
    for point in islice(field._points, 3):
        images = [image for image in map(point.matrix, (a, p, j)) if image is not None]
        if len(images) == 3:
            return point.field._spot_check(*images)
    return by_members(field, a, p, j)
