"""Buchberger's method with the criteria of Gebauer and Moeller, plain or branching at each polynomial that factors."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from typing import NamedTuple

from fieldjordan_domains.functionfields.ring import Native
from fieldjordan_domains.varieties.ideals import Divisors, Ideal
from fieldjordan_domains.varieties.orders import Monomial, Order, Ordered, divides
from fieldjordan_domains.varieties.space import Space


class _Member(NamedTuple):
    poly: Ordered
    lead: Monomial


class _Pair(NamedTuple):
    """Two members whose S-polynomial waits, or one generator that does."""

    rank: tuple[int, ...]
    lcm: Monomial
    first: _Member
    second: _Member | None


def _lcm(a: Monomial, b: Monomial) -> Monomial:
    return tuple(map(max, a, b))


class Run:
    """The state of Buchberger's method. Its lists are replaced and never changed, so a shallow copy is a branch."""

    def __init__(self, space: Space, order: Order, basis: Sequence[Ordered] = ()) -> None:
        """Start from a Groebner basis."""
        self._space, self._order = space, order
        self._members = [_Member(f, order.lead(f)) for f in basis]
        self._divisors = Divisors(order, basis, space.work)
        self._pairs: list[_Pair] = []
        self._graded = [place not in space.constant for place in order.places]

    def _pair(self, lcm: Monomial, first: _Member, second: _Member | None) -> _Pair:
        degree = sum(e for e, counts in zip(lcm, self._graded, strict=True) if counts)
        return _Pair((degree, *self._order.key(lcm), len(first.poly)), lcm, first, second)

    def _wait(self, pairs: list[_Pair]) -> None:
        self._pairs = sorted(pairs, key=lambda pair: pair.rank, reverse=True)

    def offer(self, polys: Iterable[Ordered]) -> None:
        """Add generators, which are reduced when their turn comes."""
        members = [_Member(f, self._order.lead(f)) for f in polys if f]
        self._wait([*self._pairs, *(self._pair(member.lead, member, None) for member in members)])

    def remainder(self, f: Ordered) -> Ordered:
        """Reduce by the basis so far."""
        return self._divisors.remainder(f)

    def next_remainder(self) -> Ordered | None:
        """Return the next waiting polynomial that does not reduce to zero, or None when the basis is complete."""
        while self._pairs:
            pair, self._pairs = self._pairs[-1], self._pairs[:-1]
            if rest := self.remainder(self._polynomial(pair)):
                return rest
        return None

    def _polynomial(self, pair: _Pair) -> Ordered:
        if pair.second is None:
            return pair.first.poly
        (f, f_lead), (g, g_lead) = pair.first, pair.second
        left, right = (self._order.term(tuple(map(int.__sub__, pair.lcm, lead))) for lead in (f_lead, g_lead))
        a, b = f.leading_coefficient(), g.leading_coefficient()
        common = a.gcd(b)
        self._space.work.spend(40 + 2 * len(pair.lcm) + len(self._pairs) // 50)
        return f * (left * (b // common)) - g * (right * (a // common))

    def insert(self, f: Ordered) -> None:
        """Add a polynomial whose leading monomial no member's divides."""
        new = _Member(f, self._order.lead(f))
        self._space.work.spend(30 + (len(self._members) ** 2 // 8 + 4 * len(self._members) + len(self._pairs)) * 2)

        def still_needed(pair: _Pair) -> bool:
            if pair.second is None or not divides(new.lead, pair.lcm):
                return True
            return pair.lcm in (_lcm(pair.first.lead, new.lead), _lcm(pair.second.lead, new.lead))

        self._wait([*filter(still_needed, self._pairs), *self._new_pairs(new)])
        self._members = [*(member for member in self._members if not divides(new.lead, member.lead)), new]
        self._members.sort(key=lambda member: len(member.poly))
        self._divisors = Divisors(self._order, [member.poly for member in self._members], self._space.work)

    def _new_pairs(self, new: _Member) -> Iterator[_Pair]:
        """Yield one pair for each least lcm, unless coprime leading monomials have that lcm."""
        candidates = []
        for member in self._members:
            lcm = _lcm(member.lead, new.lead)
            candidates.append((sum(lcm), sum(lcm) < sum(member.lead) + sum(new.lead), lcm, member))
        least: list[Monomial] = []
        for _, shares_a_variable, lcm, member in sorted(candidates, key=lambda c: c[:2]):
            if not any(divides(other, lcm) for other in least):
                least.append(lcm)
                if shares_a_variable:
                    yield self._pair(lcm, member, new)

    def complete(self) -> bool:
        """Finish the basis, and tell whether the ideal has a zero."""
        while (f := self.next_remainder()) is not None:
            if f.is_constant():
                return False
            self.insert(f)
        return True

    def ideal(self) -> Ideal:
        """Return the ideal of a complete basis."""
        order, reduced = self._order, list[Ordered]()
        for member in sorted(self._members, key=lambda member: order.key(member.lead)):
            reduced.append(Divisors(order, reduced, self._space.work).remainder(member.poly))
        return Ideal(self._space, order, reduced)


def generated(space: Space, order: Order, polys: Iterable[Native]) -> Ideal | None:
    """Return the ideal of some polynomials, or None if they have no common zero."""
    run = Run(space, order)
    run.offer(map(order.encode, polys))
    return run.ideal() if run.complete() else None


def _factors(space: Space, order: Order, f: Ordered) -> list[Ordered]:
    factors = space.factors(order.decode(f))
    if [e for _, e in factors] == [1]:
        return [f]
    return sorted((order.encode(q) for q, _ in factors), key=len)


def factored_bases(
    start: Ideal, polys: Iterable[Native], nonzero: Iterable[Native]
) -> Iterator[tuple[Ideal, list[Native]]]:
    """Yield ideals with bases of irreducible polynomials, each with polynomials that are taken not to vanish.

    They cover the zeros of `start` and `polys` at which none of `nonzero`, which are irreducible, vanishes.
    """
    space, order = start.space, start.order
    first = Run(space, order, start.basis)
    first.offer(map(order.encode, polys))
    branches = [(first, [order.encode(f) for f in nonzero])]
    while branches:
        run, apart = branches.pop()
        f = run.next_remainder()
        if f is None:
            if not all(map(run.remainder, apart)):
                continue
            ideal = run.ideal()
            f = next((f for f in ideal.basis if f in apart or _factors(space, order, f) != [f]), None)
            if f is None:
                yield ideal, [order.decode(g) for g in apart]
                continue
            run = Run(space, order, ideal.basis)
        # No leading monomial of the basis divides that of a proper factor, so each branch makes the ideal larger.
        factors = [q for q in _factors(space, order, f) if q not in apart]
        for i, q in enumerate(factors):
            branch = copy(run)
            branch.insert(q)
            branches.append((branch, [*apart, *factors[:i]]))


def whole_space(space: Space) -> Ideal:
    """Return the ideal of the relations, which is prime."""
    ideal = generated(space, space.order, space.relations)
    assert ideal is not None  # They define a field.
    return ideal


def lifted(ideal: Ideal) -> Ideal:
    """Return an ideal of the parameters as one in which the fiber variable is free."""
    order = ideal.space.cover_order
    return Ideal(ideal.space, order, [order.encode(f) for f in ideal.polys])


def in_order(ideal: Ideal, order: Order) -> Ideal:
    """Return the same ideal with its basis in another order."""
    same = generated(ideal.space, order, ideal.polys)
    assert same is not None
    return same


def projected(ideal: Ideal) -> Ideal:
    """Eliminate the fiber variable."""
    return in_order(ideal, ideal.space.eliminating_order).restricted(ideal.space.order)


def graph(cylinder: Ideal, value: Native) -> Ideal:
    """Return a lifted ideal with the equation that gives the fiber a value. Its order makes remainders free of it."""
    space = cylinder.space
    order, equation = space.eliminating_order, space.ring.variables[space.fiber] - cylinder.normal(value)
    return Ideal(space, order, [order.encode(f) for f in (*cylinder.polys, equation)])
