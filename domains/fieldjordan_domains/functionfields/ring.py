"""The polynomials behind a function field: FLINT's, over the prime field, modulo a tower of relations.

FLINT has no multivariate polynomials over an extension. So the generator of the base field is one more variable, as is
each root such as sqrt(k + 1), with a monic relation over the variables before it. An element is a reduced numerator
over a denominator that is free of these variables, coprime to it and monic. That form is unique.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import reduce
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq_mpoly_ctx, fmpz_mod_mpoly_ctx, nmod_mpoly_ctx
from flint.utils.flint_exceptions import DomainError

from fieldjordan_domains.functionfields import crossovers
from fieldjordan_domains.shared.fraction_free import Native as Native

#: A numerator and a denominator.
Quotient: TypeAlias = tuple[Native, Native]
_WORD_LIMIT = 2**63


class Level(NamedTuple):
    """One algebraic variable: its place among the variables, its degree, and the relation that it satisfies."""

    place: int
    degree: int
    relation: Native


class Ring:
    """The variables are x, for polynomials over the field, then the levels from the top down, then the parameters.

    After these come spare ones for factoring: one for each level, and one for lifting.
    """

    def __init__(self, characteristic: int, parameters: int, relations: Sequence[Native] = (), room: int = 0) -> None:
        self.characteristic, self.parameters, self.height = characteristic, parameters, len(relations) + room
        names = ("x", *(f"y{i}" for i in reversed(range(self.height))), *(f"t{i}" for i in range(parameters)))
        names += tuple(f"s{i}" for i in range(self.height + 1))
        kind: Any = nmod_mpoly_ctx if characteristic < _WORD_LIMIT else fmpz_mod_mpoly_ctx
        self.context: Any = (
            kind.get(names, modulus=characteristic, ordering="lex")
            if characteristic
            else fmpq_mpoly_ctx.get(names, "lex")
        )
        self.variables = self.context.gens()
        self.zero, self.one = self.context.constant(0), self.context.constant(1)
        moved = [(self.height - i, self.take(f)) for i, f in enumerate(relations)]
        self.levels = [Level(place, int(f.degrees()[place]), f) for place, f in moved]

    def take(self, f: Native) -> Native:
        """Return a polynomial of a ring with fewer levels as one of this ring."""
        return f.project_to_context(self.context)

    def extended(self, coefficients: Sequence[Native]) -> "Ring":
        """Return the ring with one more level, whose relation has these coefficients, lowest first."""
        relations = [level.relation for level in self.levels]
        roomy = Ring(self.characteristic, self.parameters, relations, 1)
        relation = roomy.join([roomy.take(self.zero + c) for c in coefficients], 1)
        return Ring(self.characteristic, self.parameters, [*relations, relation])

    def reduce(self, f: Native) -> Native:
        """Return the remainder by the relations."""
        for level in reversed(self.levels):
            f %= level.relation
        return f

    def split(self, f: Native, place: int = 0) -> list[Native]:
        """Return the coefficients of the powers of one variable, lowest first."""
        coefficients, variable = [], self.variables[place]
        while not f.is_zero():
            f, rest = divmod(f, variable)
            coefficients.append(rest)
        return coefficients

    def join(self, coefficients: Sequence[Native], place: int = 0) -> Native:
        """Undo `split`."""
        return reduce(lambda total, c: total * self.variables[place] + c, reversed(coefficients), self.zero)

    def is_algebraic(self, f: Native) -> bool:
        """Tell whether a level occurs in a polynomial."""
        return bool(self.levels) and any(d > 0 for d in f.degrees()[1 : self.height + 1])

    def norm(self, f: Native, level: Level) -> Native:
        """Return the product of the conjugates at one level, up to sign, of a polynomial without higher levels."""
        if level.degree == 2:
            return self.reduce(f * self._conjugate(f, level))
        return self.reduce(level.relation.resultant(f, level.place))

    def _conjugate(self, f: Native, level: Level) -> Native:
        y = self.variables[level.place]
        slope = f.derivative(level.place)
        return self.reduce(f - slope * (2 * y + self.split(level.relation, level.place)[1]))

    def rationalizer(self, f: Native) -> tuple[Native, Native]:
        """Return g and f g, which is free of the levels, for a reduced f that is not zero."""
        multiplier = self.one
        for level in reversed(self.levels):
            if f.degrees()[level.place] < 1:
                continue
            core = f / self.content(self.split(f, level.place))
            if level.degree == 2:
                other = self._conjugate(core, level)
            else:  # By the Cayley-Hamilton theorem.
                falling = self.split(self.norm(self.variables[0] - core, level))[:0:-1]
                other = reduce(lambda total, c: self.reduce(total * core) + c, falling)
                other /= self.content(self.split(other, level.place))
            multiplier, f = self.reduce(multiplier * other), self.reduce(f * other)
        return multiplier, f

    def content(self, polys: Iterable[Native]) -> Native:
        """Return the monic gcd, as if there were no relations. It is 1 if all are zero."""
        common = self.zero
        for f in sorted(polys, key=len):
            common = common.gcd(f)
            if common.is_one():
                break
        return self.one if common.is_zero() else common

    def quotient(self, top: Native, bottom: Native) -> Quotient:
        """Return the unique form, given a reduced numerator and a denominator that is free of the levels."""
        if bottom.is_one():
            return top, bottom
        if not bottom.is_constant() and not (common := top.gcd(bottom)).is_one():
            top, bottom = top / common, bottom / common
        lead = bottom.leading_coefficient()
        return (top, bottom) if lead == 1 else (top / lead, bottom / lead)

    def cleared(self, values: Sequence[Quotient]) -> tuple[list[Native], Native]:
        """Return the numerators over the least common denominator, and that denominator."""
        common = self.one
        for _, bottom in values:
            if not bottom.is_one() and bottom != common:
                common *= bottom / common.gcd(bottom)
        return [top if bottom == common else top * (common / bottom) for top, bottom in values], common

    def add(self, a: Quotient, b: Quotient) -> Quotient:
        """Return a + b."""
        if a[0].is_zero() or b[0].is_zero():
            return b if a[0].is_zero() else a
        if a[1] == b[1]:
            return self.quotient(a[0] + b[0], a[1])
        a, b = (a, b) if len(a[1]) <= len(b[1]) else (b, a)
        common, left, right = self._common_part(a[1], b[1])
        top, rest = self.quotient(a[0] * right + b[0] * left, common)  # Only the common part can cancel.
        bottom = b[1] if rest == common else rest * right
        return top, bottom if left.is_one() else bottom * left

    def _common_part(self, f: Native, g: Native) -> tuple[Native, Native, Native]:
        """Return the gcd of two monic polynomials, and each of them over it."""
        if len(f) > crossovers.DIVISION_BEFORE_GCD_TERMS:
            with suppress(DomainError):
                return f, self.one, g / f
        common = f.gcd(g)
        return common, f / common, g / common

    def mul(self, a: Quotient, b: Quotient) -> Quotient:
        """Return a b."""
        (left, under_right), (right, under_left) = self.quotient(a[0], b[1]), self.quotient(b[0], a[1])
        if self.is_algebraic(left) and self.is_algebraic(right):
            return self.quotient(self.reduce(left * right), under_left * under_right)
        return left * right, under_left * under_right

    def invert(self, a: Quotient) -> Quotient:
        """Return 1 / a, for an a that is not zero."""
        multiplier, bottom = self.rationalizer(a[0])
        return self.quotient(multiplier * a[1], bottom)
