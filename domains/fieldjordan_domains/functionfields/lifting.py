"""Factoring multivariate polynomials over the base field: at a point first, and then by Hensel lifting."""

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import combinations, count, islice
from random import Random
from typing import Any

from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.progress import report
from fieldjordan_domains.finite import GF
from fieldjordan_domains.functionfields import crossovers
from fieldjordan_domains.functionfields.generators import Base, coordinates, from_coordinates, has_level
from fieldjordan_domains.functionfields.ring import Native, Ring

#: The lifting starts from the one of this many good points that gives the fewest factors.
_CHOICES = 3
_FAR_POINT = 101


def _flint_factors(ring: Ring, f: Native) -> list[Native]:
    """With two variables FLINT starts at 0, where a perturbed diagonal matrix splits, and then tries every subset."""
    degrees = [d for d in f.degrees() if d > 0]
    if ring.characteristic or len(degrees) != 2 or not all(d in crossovers.SHIFTED_FACTORING_DEGREES for d in degrees):
        return [q for q, _ in f.factor()[1]]
    moved = f.compose(*(v + _FAR_POINT for v in ring.variables))
    return [q.compose(*(v - _FAR_POINT for v in ring.variables)) for q, _ in moved.factor()[1]]


def distinct_factors(ring: Ring, f: Native) -> list[Native]:
    """Return the distinct irreducible factors of a polynomial that is not zero, as if there were no relations."""
    try:
        return _flint_factors(ring, f)
    except OverflowError:  # python-flint fails to sort factors whose coefficients pass 2^31.
        place = next(i for i, degree in enumerate(f.degrees()) if degree > 0)
    content = ring.content(ring.split(f, place))
    f /= content
    squarefree = f / f.gcd(f.derivative(place))  # The prime is far above every degree, so nearly every point is good.
    lifting = Lifting(ring, GF(ring.characteristic), place)
    # The bad points lie on the discriminant's hypersurface, and each seed draws new ones, so this ends.
    found = next(filter(None, (lifting.factors(squarefree, seed) for seed in count())))
    return [*distinct_factors(ring, content), *found]


class Lifting:
    """Factoring in one variable, over the fractions of the others, with constants from `base`."""

    def __init__(self, ring: Ring, base: Base, place: int) -> None:
        self._ring, self._base, self._place = ring, base, place
        self._constant = ring.height if has_level(base) else None
        #: Multiplies each of the other variables, so that its powers count their total degree.
        self._order = ring.variables[-1]

    def _reduce(self, f: Native) -> Native:
        return f if self._constant is None else f % self._ring.levels[0].relation

    def _number(self, c: Any) -> Native:
        return self._ring.join(coordinates(self._base, c), self._constant or 0)

    def _native(self, f: Poly[Any]) -> Native:
        return self._ring.join(list(map(self._number, f.coefficients)), self._place)

    def _univariate(self, f: Native) -> Poly[Any]:
        tables = [
            {0 if self._constant is None else int(es[self._constant]): c for es, c in part.terms()}
            for part in self._ring.split(f, self._place)
        ]
        return poly([from_coordinates(self._base, table) for table in tables], self._base)

    def _substituted(self, f: Native, values: dict[int, Native]) -> Native:
        return self._reduce(f.compose(*(values.get(i, v) for i, v in enumerate(self._ring.variables))))

    def _good_points(self, f: Native, seed: int) -> Iterator[tuple[list[Poly[Any]], dict[int, Native]]]:
        """Yield the factors at points where they are distinct. Early points have zeros, which keep f sparse."""
        base, rng = self._base, Random(seed)
        places = [i for i, d in enumerate(f.degrees()) if d > 0 and i not in (self._place, self._constant)]
        for attempt in range(crossovers.LIFTING_TO_NORM_POINTS):
            draws = (
                base.random_element(rng) if isinstance(base, GF) else base.element(rng.randint(1, 10 + attempt**2))
                for _ in places
            )
            point = {i: self._number(c) * (rng.randrange(attempt + 2) > 0) for i, c in zip(places, draws, strict=True)}
            image = self._univariate(self._substituted(f, point))
            if image.gcd(image.derivative()).degree == 0:
                yield [q for q, _ in image.factor()], point

    def factors(self, f: Native, seed: int = 0) -> list[Native] | None:
        """Return the irreducible factors, or None if no point is found at which f has distinct roots."""
        ring, place = self._ring, self._place
        *lower, lead = ring.split(f, place)
        monic = ring.join([*(c * lead ** (len(lower) - 1 - i) for i, c in enumerate(lower)), ring.one], place)
        monic = self._reduce(monic)
        choices = list(islice(self._good_points(monic, seed), _CHOICES))
        if not choices:
            return None
        images, point = min(choices, key=lambda choice: len(choice[0]))
        if len(images) == 1:
            return [f]
        moved = self._substituted(monic, {i: self._order * ring.variables[i] + c for i, c in point.items()})
        back = {i: ring.variables[i] - c for i, c in point.items()}
        back |= {place: ring.variables[place] * lead, len(ring.variables) - 1: ring.one}
        found = [self._substituted(q, back) for q in self._lifted(moved, images)]
        return [q / ring.content(ring.split(q, place)) for q in found]

    def _product(self, polys: Sequence[Native], order: int) -> Native:
        cut = self._order ** (order + 1)
        return reduce(lambda g, h: self._reduce(g * h % cut), polys)

    def _divided(self, f: Native, g: Native) -> tuple[Native, Native]:
        """Return the quotient and the remainder by a g that is monic. FLINT would not reduce between the steps."""
        rest, (*lower, _) = self._ring.split(f, self._place), self._ring.split(g, self._place)
        quotient = []
        while len(rest) > len(lower):
            quotient.append(c := self._reduce(rest.pop()))
            for j, e in enumerate(lower, len(rest) - len(lower)):
                rest[j] -= c * e
        return self._ring.join(quotient[::-1], self._place), self._reduce(self._ring.join(rest, self._place))

    def _lifted(self, f: Native, images: list[Poly[Any]]) -> list[Native]:
        whole = reduce(lambda g, h: g * h, images)
        starts, weights = (
            list(map(self._native, images)),
            [self._native(pow(whole // q % q, -1, q)) for q in images],
        )
        lifts, order = starts, int(f.degrees()[-1])
        for k in range(1, order + 1):
            error = f % self._order ** (k + 1) - self._product(lifts, k)
            lifts = [g + self._divided(error * w, q)[1] for g, w, q in zip(lifts, weights, starts, strict=True)]
            if sum(g.degrees()[-1] for g in lifts) == order and self._product(lifts, order) == f:
                return lifts
            report("Factoring", k, order)
        found, size = [], 1
        while 2 * size <= len(lifts):  # Each pass removes some lifts or raises the size.
            for chosen in combinations(lifts, size):
                candidate = self._product(chosen, order)
                quotient, rest = self._divided(f, candidate)
                if rest.is_zero():
                    found.append(candidate)
                    f, lifts = quotient, [g for g in lifts if g not in chosen]
                    break
            else:
                size += 1
        return [*found, f]
