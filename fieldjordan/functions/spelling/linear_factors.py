"""The terms of the eigenvalues that lie in the field."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import Any, Generic

import sympy

from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.field import E
from fieldjordan.core.poly import Poly
from fieldjordan.core.scalars import divide, integer, subtract
from fieldjordan.functions.factored import Factored
from fieldjordan.functions.scalars import Power, Scalar
from fieldjordan.functions.spelling.eigenvalue_pairs import Halves, Offset, Pair
from fieldjordan.functions.spelling.terms import IMAGINARY_UNIT, ONE, Speller, Term, collected, total_size
from fieldjordan_domains.algebraic.symbolic import expression, polynomial_at, size
from fieldjordan_domains.rationals import QQ

#: Among more eigenvalues, only opposite ones are tried as a pair.
_ALL_PAIRS = 12
#: Two coefficients are not added if they differ in more factors.
_ADDED_FACTORS = 6

#: One entry of each Z_k, or None for a zero.
Column = Sequence[Factored[E] | None]


class Linear(Generic[E]):
    """Writes the terms of the roots of linear factors, two together where that is shorter."""

    def __init__(self, f: Scalar, speller: Speller[E]) -> None:
        self._f, self._speller, self._field = f, speller, speller.factoring.field
        self._root = cache(lambda q: speller.element(self._value(q)))
        self._mode = cache(self._find_mode)
        self._pair = cache(self._find_pair)
        self._matching = cache(self._match)

    def _value(self, q: Poly[E]) -> E:
        return self._field.neg(q.coefficients[0])

    def _find_mode(self, q: Poly[E], k: int) -> Term | None:
        value = self._f.expression(k, self._root(q))
        return None if value == 0 else Term.of(value)

    def _find_pair(self, lower: Poly[E], upper: Poly[E]) -> tuple[int, Pair, int]:
        """Return how much shorter the centre and the offset are than the roots, the pair, and its direction."""
        field, two = self._field, integer(self._field, 2)
        centre = self._speller.element(divide(field, field.add(self._value(lower), self._value(upper)), two))
        half = divide(field, subtract(field, self._value(upper), self._value(lower)), two)
        term = self._speller(self._speller.factoring(half))
        is_imaginary = sympy.I in term.powers
        term = term * IMAGINARY_UNIT**-1 if is_imaginary else term
        direction = 1 if term.number > 0 else -1
        offset = Offset(term * direction, is_imaginary)
        gain = size(self._root(lower)) + size(self._root(upper)) - size(centre) - size(offset.term.to_sympy())
        return gain + 2 * (centre == 0), Pair(centre, offset, self._f), direction

    def _match(self, factors: tuple[Poly[E], ...]) -> list[tuple[Poly[E], Poly[E]]]:
        """Return the pairs that are worth a trial."""
        pairs = list(combinations((q for q in factors if self._root(q) != 0), 2))  # A constant term stays in view.
        if len(factors) > _ALL_PAIRS:
            pairs = [(p, q) for p, q in pairs if p.coefficients[0] == self._value(q)]
        chosen, taken = [], set[Poly[E]]()
        for p, q in sorted(pairs, key=lambda pair: -self._pair(*pair)[0]):
            gain, pair, _ = self._pair(p, q)
            if gain >= 0 and not taken & {p, q} and pair.has_own_functions:
                chosen.append((p, q))
                taken |= {p, q}
        return chosen

    def _halves(self, lower: Factored[E] | None, upper: Factored[E] | None, direction: int) -> Halves | None:
        """Return half the sum and half the difference, or None if they would be long."""
        factoring, field = self._speller.factoring, self._field
        given = [c for c in (lower, upper) if c]
        common = factoring.common(given)
        if sum(len((c / common).powers) for c in given) > _ADDED_FACTORS:
            return None
        a, b = ((c / common).expanded() if c else factoring.zero for c in (lower, upper))
        halves = []
        for value, weight in ((field.add(a, b), Fraction(1, 2)), (subtract(field, b, a), Fraction(direction, 2))):
            halves.append(None if value == factoring.zero else self._speller(common * factoring(value)) * weight)
        return halves[0], halves[1]

    def _together(self, p: Poly[E], q: Poly[E], lower: Column[E], upper: Column[E]) -> list[Term] | None:
        _, pair, direction = self._pair(p, q)
        if len(lower) != len(upper):
            return None
        halves = [self._halves(a, b, direction) for a, b in zip(lower, upper, strict=True)]
        return pair.together([half for half in halves if half]) if all(halves) else None

    def _alone(self, q: Poly[E], column: Column[E]) -> list[Term]:
        given = [(k, c) for k, c in enumerate(column) if c]
        if isinstance(self._f, Power) and len(given) > 1 and self._root(q) != 0:
            return self._polynomial_times_power(q, given, self._f.exponent)
        modes = [(c, self._mode(q, k)) for k, c in given]
        return collected(self._speller(c) * mode for c, mode in modes if mode)

    def _polynomial_times_power(self, q: Poly[E], given: list[tuple[int, Factored[E]]], n: Any) -> list[Term]:
        """Return r^n times the sum of c_k binomial(n, k) / r^k."""
        root = self._speller.factoring(self._value(q))
        coefficients = {k: self._speller(c / root**k) for k, c in given}
        shape = next(iter(coefficients.values())).powers
        if any(c.powers != shape for c in coefficients.values()):
            terms = [c * _factored(_binomial(k), n) for k, c in coefficients.items()]
        else:
            parts = [_binomial(k) * Poly([c.number], QQ) for k, c in coefficients.items()]
            terms = [Term(Fraction(1), shape) * _factored(sum(parts[1:], parts[0]), n)]
        return collected(term * (self._mode(q, 0) or ONE) for term in terms)

    def terms(self, columns: Mapping[Poly[E], Column[E]]) -> list[Term]:
        """Return the terms of one entry, given its column for each factor."""
        alone = {q: self._alone(q, column) for q, column in columns.items()}
        found: list[Term] = []
        for p, q in self._matching(tuple(columns)):
            together = self._together(p, q, columns[p], columns[q]) if alone[p] and alone[q] else None
            if together is not None and total_size(together) < total_size([*alone[p], *alone[q]]):
                found += together
                del alone[p], alone[q]
        return [*found, *(term for terms in alone.values() for term in terms)]


@cache
def _binomial(k: int) -> Poly[Any]:
    """Return binomial(x, k)."""
    return _binomial(k - 1) * Poly([Fraction(1 - k, k), Fraction(1, k)], QQ) if k else Poly([1], QQ)


def _factored(f: Poly[Any], n: Any) -> Term:
    """Return a polynomial over QQ at n, in factors unless that is longer."""
    product = Term.of(expression(f.coefficients[-1]))
    for g, exponent in factor(f.monic()):
        product *= Term.of(polynomial_at(g, n)) ** exponent
    return min(product, Term.of(polynomial_at(f, n)), key=lambda term: term.size)
