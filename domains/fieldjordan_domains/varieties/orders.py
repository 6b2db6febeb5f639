"""Block orders on monomials, and polynomials over the integers that FLINT reduces in them."""

from collections.abc import Sequence
from itertools import accumulate
from math import lcm
from operator import le
from typing import Any, TypeAlias

from flint import fmpq, fmpq_mpoly, fmpz_mpoly_ctx

from fieldjordan_domains.functionfields.ring import Native
from fieldjordan_domains.varieties.work import Work, size

#: FLINT's polynomial over the integers, in the variables of one `Order`.
Ordered: TypeAlias = Any
#: An exponent for each of an order's `places`.
Monomial: TypeAlias = tuple[int, ...]


class Order:
    """Compares blocks of variables in turn, each by degree and then in reverse lexicographic order.

    FLINT has no block orders. So each monomial also carries the partial sums of each block's exponents, as the powers
    of further variables that come first in the lexicographic order. A last variable, the tag, records a scalar.
    """

    def __init__(self, source: Any, blocks: Sequence[Sequence[int]], work: Work) -> None:
        self.blocks, self._source, self._work = blocks, source, work
        self.places = tuple(place for block in blocks for place in block)
        count = len(self.places)
        self._first = count if len(blocks) > 1 else 0
        self.context: Any = fmpz_mpoly_ctx.get(("v", self._first + count + 1), "lex" if self._first else "degrevlex")
        self.tag = self.context.gens()[-1]
        self._plain: Any = fmpz_mpoly_ctx.get(source.names(), "lex")
        plain, one = self._plain.gens(), self._plain.constant(1)
        self._back = [*[one] * self._first, *(plain[place] for place in self.places), self._plain.constant(0)]
        self._forth = [self.context.constant(0)] * len(plain)
        for i, place in enumerate(self.places):
            self._forth[place] = self.term(tuple(int(i == j) for j in range(count)))

    def key(self, monomial: Monomial) -> tuple[int, ...]:
        """Return the partial sums, which compare as the monomials do."""
        sums: list[int] = []
        for block in self.blocks:
            start = len(sums)
            sums += list(accumulate(monomial[start : start + len(block)]))[::-1]
        return tuple(sums)

    def term(self, monomial: Monomial) -> Ordered:
        """Return a monomial as a polynomial."""
        return self.context.term(1, (*(self.key(monomial) if self._first else ()), *monomial, 0))

    def lead(self, f: Ordered) -> Monomial:
        """Return the leading monomial of a polynomial that is not zero."""
        return tuple(map(int, f.monomial(0)[self._first : -1]))

    def encode(self, f: Native) -> Ordered:
        """Return the multiple of f with coprime integer coefficients, of which the leading one is positive."""
        if not f:
            return self.context.constant(0)
        assert all(degree < 1 or image for degree, image in zip(f.degrees(), self._forth, strict=True))
        self._work.spend(20 + len(f) * (4 + len(self._forth) // 3) + size(f) // 8)
        coefficients = f.coeffs()
        common = lcm(*(int(c.q) for c in coefficients))
        integers = {es: (c * common).p for es, c in zip(f.monoms(), coefficients, strict=True)}
        return positive(self._plain.from_dict(integers).compose(*self._forth, ctx=self.context).primitive()[1])

    def decode(self, f: Ordered) -> Native:
        """Return the same polynomial in the ring that it came from, without its tag."""
        self._work.spend(20 + len(self._back) + size(f) // 2)
        return fmpq_mpoly(f.compose(*self._back, ctx=self._plain), self._source)

    def scale(self, f: Native, encoded: Ordered) -> fmpq:
        """Return the number c for which f is c times its encoding."""
        ratio: fmpq = f.leading_coefficient() / self.decode(encoded).leading_coefficient()
        return ratio


def positive(f: Ordered) -> Ordered:
    """Return f or -f, whichever has a positive leading coefficient."""
    return -f if f and f.leading_coefficient() < 0 else f


def divides(a: Monomial, b: Monomial) -> bool:
    """Tell whether one monomial divides another."""
    return all(map(le, a, b))
