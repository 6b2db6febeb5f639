"""The terms of the roots of a quadratic factor, and of a quartic that is a quadratic in a square."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Generic

from fieldjordan.core.field import E
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.scalars import divide, integer, subtract
from fieldjordan.functions.factored import Factored
from fieldjordan.functions.scalars import Scalar
from fieldjordan.functions.spelling.eigenvalue_pairs import Halves, Pair, at_side, square_root
from fieldjordan.functions.spelling.terms import ONE, Speller, Term, total_size
from fieldjordan_domains.algebraic import coefficient, rational_of
from fieldjordan_domains.algebraic.symbolic import Signs


def _awkwardness(term: Term) -> int:
    """A sum below the line counts for more than its size."""
    return term.size + 2 * sum(base.is_Add and exponent < 0 for base, exponent in term.powers.items())


class Conjugates(Generic[E]):
    """The two roots m -+ sqrt(D) of an irreducible quadratic."""

    def __init__(self, q: Poly[E], speller: Speller[E], signs: Signs, *, prefer_imaginary: bool = False) -> None:
        field = q.field
        self.q, self._speller = q, speller
        self.centre = divide(field, q.coefficients[1], integer(field, -2))
        self._square = speller.factoring(subtract(field, field.mul(self.centre, self.centre), q.coefficients[0]))
        self._is_rational = rational_of(self._square.unit) is not None  # SymPy keeps such a root above the line.
        self.offset = square_root(speller(self._square), signs, prefer_imaginary=prefer_imaginary)

    def is_pure(self, value: Poly[E]) -> bool:
        """Tell whether a residue has equal or opposite values at the two roots."""
        return value.degree < 1 or value(self.centre) == self._speller.factoring.zero

    def halves(self, value: Poly[E], scale: Factored[E]) -> Halves:
        """Return a residue as u and v sqrt(D), with the root above or below the line."""
        speller, u = self._speller, value(self.centre)
        even = None if u == speller.factoring.zero else speller(scale * speller.factoring(u))
        if value.degree < 1:
            return even, None
        product, root = scale * speller.factoring(coefficient(value, 1)), self.offset.term
        if self._is_rational:
            return even, speller(product) * root
        return even, min(speller(product) * root, speller(product * self._square) * root**-1, key=_awkwardness)


class Quadratic(Generic[E]):
    """Writes the terms of two conjugate roots."""

    def __init__(self, roots: Conjugates[E], f: Scalar, speller: Speller[E], signs: Signs) -> None:
        self._roots, self._f = roots, f
        self._pair = cache(lambda scalar: Pair(speller.element(roots.centre), roots.offset, scalar, signs))
        self._shifts = cache(lambda: list(self._find_shifts()))

    def _find_shifts(self) -> Iterator[tuple[Scalar, Poly[E]]]:
        """Yield r^j f(r) and r^-j for a few j. So a Fibonacci number has the powers r^(n + 1)."""
        q = self._roots.q
        x = monomial(q.field, 1)
        for j in (1, -1, 2, -2):
            if (shifted := self._f.shifted(j)) is not None:
                yield shifted, pow(x, -j, q)

    def loose_terms(self, columns: Sequence[Sequence[E]], scale: Factored[E]) -> list[Term]:
        """Return what `terms` does, with no factor taken out."""
        halves = [self._roots.halves(poly(column, self._roots.q.field), scale) for column in columns]
        even, odd = self._pair(self._f).even_and_odd(halves)
        return even + odd

    def terms(self, columns: Sequence[Sequence[E]], scale: Factored[E]) -> list[Term]:
        """Return the terms of one entry, given the coefficients of 1 and r in each Z_k."""
        roots = self._roots
        values = [poly(column, roots.q.field) for column in columns]
        spellings = [self._pair(self._f).shortest([roots.halves(value, scale) for value in values])]
        if len(values) == 1 and not roots.is_pure(values[0]):
            for f, weight in self._shifts():
                if roots.is_pure(value := values[0] * weight % roots.q):
                    spellings.append(self._pair(f).shortest([roots.halves(value, scale)]))
        return min(spellings, key=total_size)


class Biquadratic(Generic[E]):
    """Writes the terms of the four roots m +- sqrt(u), for two real conjugates u, as two coupled springs have them."""

    def __init__(self, centre: E, squares: Conjugates[E], f: Scalar, speller: Speller[E], signs: Signs) -> None:
        q, self._squares = squares.q, squares
        self._u = monomial(q.field, 1)
        constant, middle = (speller.element(c) for c in q.coefficients[:2])
        common_sign = -signs.usual(middle) if signs.usual(constant) > 0 else 0
        both = squares.halves(self._u, speller.factoring.one)
        self._offsets = {side: square_root(at_side(both, side) or ONE, signs, sign=common_sign) for side in (-1, 1)}
        self._pairs = {side: Pair(speller.element(centre), offset, f) for side, offset in self._offsets.items()}

    def _halves(self, column: Sequence[E], scale: Factored[E]) -> dict[int, Halves]:
        """Return the even and the odd part of a polynomial in y = sqrt(u), for each u. y may go below the line."""
        squares = self._squares
        even, odd = (poly(column[start::2], squares.q.field) for start in (0, 1))
        spellings = [(squares.halves(odd, scale), 1), (squares.halves(odd * self._u % squares.q, scale), -1)]
        halves, exponent = min(spellings, key=lambda pair: sum(_awkwardness(term) for term in pair[0] if term))
        even_halves, found = squares.halves(even, scale), {}
        for side, offset in self._offsets.items():
            weight = at_side(halves, side)
            found[side] = at_side(even_halves, side), weight and weight * offset.term**exponent
        return found

    def terms(self, columns: Sequence[Sequence[E]], scale: Factored[E]) -> list[Term]:
        """Return the terms of one entry, given the coefficients of the powers of y in each Z_k."""
        halves = [self._halves(column, scale) for column in columns]
        return [term for side, pair in self._pairs.items() for term in pair.shortest([own[side] for own in halves])]
