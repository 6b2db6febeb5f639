"""An ideal, known by its reduced Groebner basis."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from flint import fmpz_mpoly_vec

from fieldjordan_domains.functionfields.ring import Native
from fieldjordan_domains.shared.threads import lazy
from fieldjordan_domains.varieties import crossovers
from fieldjordan_domains.varieties.orders import Order, Ordered, divides, positive
from fieldjordan_domains.varieties.space import Space
from fieldjordan_domains.varieties.work import Work, size, words


class Divisors:
    """Some polynomials to reduce by."""

    def __init__(self, order: Order, polys: Sequence[Ordered], work: Work) -> None:
        self._work, self._count = work, len(polys)
        self._vector: Any = fmpz_mpoly_vec(list(polys), order.context)
        self._terms = max(map(len, polys), default=0)
        self._words = max(map(words, polys), default=0)
        self._may_swell = len(order.blocks) > 1 and self._words > crossovers.FLINT_TO_STEPWISE_REDUCTION_WORDS
        work.spend(10 + 5 * len(polys))

    def remainder(self, f: Ordered) -> Ordered:
        """Return the primitive multiple of the remainder."""
        if not f:
            return f
        if self._may_swell:
            return positive(self._by_steps(f).primitive()[1])
        self._pay(f)
        rest = positive(f.reduction_primitive_part(self._vector))
        self._pay(rest)
        return rest

    def _by_steps(self, f: Ordered) -> Ordered:
        """Cancel one term at a time, and pay for each. Sizes do not foretell how many there are in a block order."""
        divisors, place = list(self._vector), 0
        while place < len(f):
            monomial = f.monomial(place)
            self._work.spend(5 + self._count)
            g = next((g for g in divisors if divides(g.monomial(0), monomial)), None)
            if g is None:
                place += 1
                continue
            a, b = f.coefficient(place), g.leading_coefficient()
            common = a.gcd(b)
            shift = tuple(e - d for e, d in zip(monomial, g.monomial(0), strict=True))
            scale, term = f.context().constant(b // common), f.context().term(a // common, shift)
            self._work.product(f, scale)
            self._work.product(g, term)
            f = f * scale - g * term
        return f

    def _pay(self, f: Ordered) -> None:
        """About as many terms are cancelled as f or its remainder has, each by a multiple of a divisor."""
        width = words(f) + self._words
        per_term = self._count + (self._terms + len(f) // 32) * width * (8 + min(self._words, 1000)) // 8
        self._work.spend(10 + len(f) * per_term // 60)


class Ideal:
    """An ideal of a space's polynomials, with its reduced basis in one order, by rising leading monomials."""

    def __init__(self, space: Space, order: Order, basis: Sequence[Ordered]) -> None:
        self.space, self.order = space, order
        self.basis = sorted(basis, key=lambda f: order.key(order.lead(f)))
        self.leads = [order.lead(f) for f in self.basis]
        self.divisors = Divisors(order, self.basis, space.work)

    @lazy
    def polys(self) -> list[Native]:
        """The basis in the space's ring."""
        return [self.order.decode(f) for f in self.basis]

    @lazy
    def key(self) -> tuple[str, ...]:
        """What equal ideals in one order share."""
        return tuple(map(str, self.polys))

    @lazy
    def free(self) -> tuple[int, ...]:
        """A largest set of variables that have no relation."""
        supports = [frozenset(i for i, e in enumerate(lead) if e) for lead in self.leads]
        bound = _least_cover(sorted(set(supports), key=lambda s: (len(s), sorted(s))), len(self.leads), self.space.work)
        assert bound is not None  # One variable of each leading monomial is a cover.
        return tuple(place for i, place in enumerate(self.order.places) if i not in bound)

    @property
    def dimension(self) -> int:
        """The dimension of the variety."""
        return len(self.free)

    def __contains__(self, f: Native) -> bool:
        space, g = self.space, self._long_equation
        if f and g is not None and not space.constant:
            return bool(space.primitive([f, g])[1].is_constant())
        if f and g is not None and (place := space.only_variable(f, g)) is not None:
            space.work.spend(50 * len(f) + 2 * size(f))
            divisor = space.to_poly(g, place)
            return space.to_poly(space.reduce(f), place).gcd(divisor).degree == divisor.degree
        return not f or not self.divisors.remainder(self.order.encode(f))

    @lazy
    def _long_equation(self) -> Native | None:
        """The ideal's one equation, if it is long. Remainders by it have huge coefficients, so a gcd is far quicker."""
        equations = [f for f in self.polys if self.space.variables_of(f)]
        return equations[0] if len(equations) == 1 and len(equations[0]) > crossovers.REMAINDER_TO_GCD_TERMS else None

    def lies_in(self, other: Ideal) -> bool:
        """Tell whether this variety lies in another one, whose ideal has the same order."""
        return not any(map(self.divisors.remainder, other.basis))

    def normal(self, f: Native) -> Native:
        """Return the remainder of f."""
        if not f or not self.basis:
            return f
        encoded = self.order.encode(f)
        rest = self.divisors.remainder(encoded + self.order.tag)
        multiple = rest.derivative(self.order.context.nvars() - 1).leading_coefficient()
        return self.order.decode(rest) * (self.order.scale(f, encoded) / multiple)

    def short(self, f: Native) -> Native:
        """Return f or its remainder, whichever is shorter."""
        if f.is_constant() or (self._long_equation is not None and self.space.dimension == 1):
            return f
        rest = self.normal(f)
        return rest if (size(rest), rest.total_degree()) <= (size(f), f.total_degree()) else f

    def restricted(self, order: Order) -> Ideal:
        """Return the polynomials without the first block's variables, given the order of the other blocks."""
        first = len(self.order.blocks[0])
        kept = [f for f, lead in zip(self.polys, self.leads, strict=True) if not any(lead[:first])]
        return Ideal(self.space, order, [order.encode(f) for f in kept])


def _least_cover(supports: list[frozenset[int]], most: int, work: Work) -> frozenset[int] | None:
    """Return a least set that meets each of these, or None if it has over `most` members."""
    if not supports:
        return frozenset()
    work.spend(5 + len(supports) // 4)
    best = None
    for i in sorted(supports[0]):
        if most < 1:
            break
        rest = _least_cover([s for s in supports if i not in s], most - 1, work)
        if rest is not None:
            best = rest | {i}
            most = len(best) - 1
    return best
