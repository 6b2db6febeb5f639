"""The terms of two eigenvalues m - d and m + d together: in cos and sin, in cosh and sinh, or one by one."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import sympy

from fieldjordan.functions.scalars import Exponential, Scalar
from fieldjordan.functions.spelling.terms import IMAGINARY_UNIT, ONE, Term, collected, total_size
from fieldjordan.functions.spelling.unevaluated import sum_of
from fieldjordan_domains.algebraic.symbolic import Radical, Signs, size

#: Z_k at the two roots is u -+ v. A zero has no term.
Halves = tuple[Term | None, Term | None]


class Offset(NamedTuple):
    """Half the distance between two roots: `size`, or I times it."""

    size: Term
    is_imaginary: bool

    @property
    def term(self) -> Term:
        """The offset itself."""
        return self.size * IMAGINARY_UNIT if self.is_imaginary else self.size


def square_root(square: Term, signs: Signs, *, prefer_imaginary: bool = False, sign: int = 0) -> Offset:
    """Return one square root, with each square taken out and with a radicand that is positive if that is known."""
    outside = Term(Fraction(1), {base: int(e / 2) for base, e in square.powers.items() if abs(e) > 1})
    inside = square * outside**-2
    for base, e in inside.powers.items():
        if isinstance(base, sympy.exp):
            outside, inside = outside * Term.of(sympy.exp(base.args[0] * e / 2)), inside * Term(Fraction(1), {base: -e})
    number = Term(abs(inside.number), {})
    inside *= 1 / number.number
    sign = sign or (signs.usual(inside.to_sympy()) if inside.powers else int(inside.number))
    if not sign and prefer_imaginary and signs.is_real(inside.to_sympy()):
        sign = -1
    is_one_sum = [(base.is_Add, e) for base, e in inside.powers.items()] == [(True, 1)]
    if is_one_sum and not sympy.sqrt(number.to_sympy()).is_Rational:
        inside, number = inside * number, ONE
    side = -1 if inside.powers and all(e < 0 for e in inside.powers.values()) else 1
    root = Term.of(sympy.sqrt((inside**side * (sign or 1)).without_minus().to_sympy())) ** side
    return Offset(outside * Term.of(sympy.sqrt(number.to_sympy())) * root, sign < 0)


def _terms(*pairs: tuple[Term | None, Term | None]) -> list[Term]:
    return [a * b for a, b in pairs if a and b]


def _term(e: object) -> Term | None:
    return None if e == 0 else Term.of(e)


class Pair:
    """Two roots, and a function's Taylor coefficients at them."""

    def __init__(self, centre: object, offset: Offset, f: Scalar, signs: Signs | None = None) -> None:
        self._centre, self._offset, self._f = centre, offset, f
        self._size = offset.size.without_minus().to_sympy()
        self._is_real = signs is not None and all(map(signs.is_declared_real, (centre, self._size)))
        self._together, self._apart = cache(self._find_together), cache(self._find_apart)

    def _values(self, k: int) -> list[object]:
        offset = self._offset.term.to_sympy()
        roots = [self._centre + side * offset for side in (-1, 1)]
        if isinstance(self._f, Exponential):
            roots = [min(root, sympy.factor_terms(root), key=size) if root.free_symbols else root for root in roots]
        return [self._f.expression(k, root) for root in roots]

    def _find_apart(self, k: int) -> list[Term | None]:
        return list(map(_term, self._values(k)))

    def _find_together(self, k: int) -> tuple[Halves, bool]:
        """Return the sum and the difference of the values, and whether they are in functions of their own."""
        if self._offset.is_imaginary:
            parts = self._f.parts(k, Radical(self._centre, self._size, is_real=self._is_real))
            halves = parts and (parts[0], sympy.I * parts[1])
        else:
            halves = self._f.halves(k, self._centre, self._size)
        if halves:
            return (_term(2 * halves[0]), _term(2 * halves[1])), True
        lower, upper = self._apart(k)
        sums = [one_term(_terms((upper, ONE), (lower, ONE * side))) for side in (1, -1)]
        return (sums[0], sums[1]), False

    @property
    def has_own_functions(self) -> bool:
        """Whether the two terms together are written in other functions than each alone."""
        return self._together(0)[1]

    def even_and_odd(self, coefficients: Sequence[Halves]) -> tuple[list[Term], list[Term]]:
        """Return the sum of (u - v) f_k(m - d) + (u + v) f_k(m + d), as u times one function and v times another."""
        even, odd = [], []
        for k, (u, v) in enumerate(coefficients):
            plus, minus = self._together(k)[0]
            even += _terms((u, plus))
            odd += _terms((v, minus))
        return even, odd

    def together(self, coefficients: Sequence[Halves]) -> list[Term]:
        """Return that sum with its common factors out."""
        even, odd = self.even_and_odd(coefficients)
        return collected([*collected(even), *collected(odd)])

    def shortest(self, coefficients: Sequence[Halves]) -> list[Term]:
        """Return the same sum, root by root if that is shorter."""
        together = self.together(coefficients)
        if self.has_own_functions:
            return together
        apart = []
        for side in (0, 1):
            terms = []
            for k, (u, v) in enumerate(coefficients):
                terms += _terms((at_side((u, v), 2 * side - 1), self._apart(k)[side]))
            apart += collected(terms)
        return min(together, collected(apart), key=total_size)


def one_term(terms: list[Term]) -> Term | None:
    """Return a sum as one term, or None for zero."""
    terms = collected(terms)
    if len(terms) == 1:
        return terms[0]
    return _term(sum_of(term.to_sympy() for term in terms))


def at_side(halves: Halves, side: int) -> Term | None:
    """Return u + side v."""
    return one_term(_terms((halves[0], ONE), (halves[1], ONE * side)))
