"""Products of SymPy expressions that are not yet multiplied, so that sums can give up their common factors."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import Any, Generic

import sympy

from fieldjordan.core.field import E
from fieldjordan.core.sympy_types import Expr
from fieldjordan.functions.factored import BasePower, Factored, Factoring
from fieldjordan.functions.spelling.unevaluated import primitive, product_of, scaled, sum_of, times
from fieldjordan_domains.algebraic import rational_of
from fieldjordan_domains.algebraic.symbolic import expression, in_real_terms, shortest, size

#: Two factors are not multiplied out, even on trial, if the product of their sizes is larger.
_MERGED_SIZE = 150


@dataclass(frozen=True)
class Term:
    """A rational other than zero, times integer powers of expressions."""

    number: Fraction
    powers: Mapping[Expr, int]

    @staticmethod
    def of(e: Expr) -> Term:
        """Take a product apart. Each sum gives up its content."""
        number, powers = Fraction(1), dict[Any, int]()
        for factor in sympy.Mul.make_args(e):
            base, exponent = factor, 1
            if factor.is_Pow and factor.exp.is_Rational:
                base, exponent = factor.base ** sympy.Rational(1, factor.exp.q), int(factor.exp.p)
            if base.is_Add:
                content, base = primitive(base)
                number *= content**exponent
            if base.is_Rational:
                number *= Fraction(int(base.p), int(base.q)) ** exponent
            else:
                powers[base] = powers.get(base, 0) + exponent
        return Term(number, powers)

    def __mul__(self, other: Term | int | Fraction) -> Term:
        if not isinstance(other, Term):
            return Term(self.number * other, self.powers)
        powers = dict(self.powers)
        for base, exponent in other.powers.items():
            powers[base] = powers.get(base, 0) + exponent
        product = Term(self.number * other.number, {base: exponent for base, exponent in powers.items() if exponent})
        return product._with_plain_numbers() if self.powers and other.powers else product

    def __pow__(self, exponent: int) -> Term:
        return Term(self.number**exponent, {b: e * exponent for b, e in self.powers.items()})._with_plain_numbers()

    def _with_plain_numbers(self) -> Term:
        """Multiply out I and the roots of integers."""
        roots = {
            b: e
            for b, e in self.powers.items()
            if b is sympy.I or (b.is_Pow and b.base.is_Integer and b.exp.is_Rational)
        }
        if all(e == 1 for e in roots.values()) and len(roots.keys() - {sympy.I}) < 2:
            return self
        plain = Term.of(sympy.Mul(*(b**e for b, e in roots.items())))
        rest = {b: e for b, e in self.powers.items() if b not in roots}
        return Term(self.number * plain.number, rest | dict(plain.powers))

    @property
    def size(self) -> int:
        """About the number of operations, but for the sign."""
        numbers = int(abs(self.number.numerator) != 1) + int(self.number.denominator != 1)
        return numbers + sum(size(base) + 1 + (abs(exponent) > 1) for base, exponent in self.powers.items())

    def to_sympy(self) -> Expr:
        """Multiply the factors. r^n and a power of r become one power."""
        powers: dict[Any, Any] = dict(self.powers)
        number = sympy.Rational(self.number.numerator, self.number.denominator)
        for base in self.powers:
            if not base.is_Pow or base.exp.is_Rational or powers.get(base) != 1:
                continue
            if base.base.is_Integer and base.base > 1 and base.exp.is_Add:
                count = sympy.multiplicity(int(base.base), abs(number.p))
                number, powers[base.base] = number / base.base**count, count
            if base.base in powers:
                powers[base.base] += base.exp
                del powers[base]
        return times(number, product_of(powers))

    def without_minus(self) -> Term:
        """Move a minus sign into a difference, if there is one."""
        if self.number > 0:
            return self
        differences = [base for base, exponent in self.powers.items() if exponent % 2 and _is_difference(base)]
        if not differences:
            return self
        chosen = min(differences, key=size)
        return Term(
            -self.number, {scaled(base, Fraction(-1)) if base is chosen else base: e for base, e in self.powers.items()}
        )


ONE = Term(Fraction(1), {})
IMAGINARY_UNIT = Term(Fraction(1), {sympy.I: 1})


def _is_difference(e: Expr) -> bool:
    return bool(e.is_Add and any(term.as_coeff_Mul()[0].p < 0 for term in e.args))


def collected(terms: Iterable[Term]) -> list[Term]:
    """Return a sum as one term with its common factors taken out, or else as it is."""
    terms = list(terms)
    if len(terms) < 2:
        return terms
    powers = {}
    for base, exponent in terms[0].powers.items():
        exponents = [term.powers.get(base, 0) for term in terms]
        if all(exponent * other > 0 for other in exponents):
            powers[base] = min(exponents, key=abs)
    if not powers:
        return terms
    sizes = {abs(term.number) for term in terms}
    number = sizes.pop() if len(sizes) == 1 else Fraction(1)
    number *= -1 if all(term.number < 0 for term in terms) else 1
    inverse = Term(1 / number, {base: -exponent for base, exponent in powers.items()})
    rest = sum_of((term * inverse).without_minus().to_sympy() for term in terms)
    if rest == 0:
        return []
    return [Term(number, powers) * (Term(Fraction(1), {rest: 1}) if rest.is_Add else Term.of(rest))]


def total(terms: Iterable[Term]) -> Expr:
    """Return a sum as a SymPy expression, with the terms over one denominator together."""
    terms = collected(terms)
    alike: dict[frozenset[Any], list[Term]] = {}
    for term in terms:
        alike.setdefault(frozenset(base for base, e in term.powers.items() if e < 0), []).append(term)
    terms = [term for divisors, group in alike.items() for term in (collected(group) if divisors else group)]
    return sum_of(term.without_minus().to_sympy() for term in terms)


def mirrored(terms: Sequence[Term]) -> list[Term] | None:
    """Return a sum in cosh(a) and sinh(a), if each term c exp(a) has a partner +-c exp(-a)."""
    alike: dict[frozenset[Any], list[tuple[Any, Fraction]]] = {}
    for term in terms:
        exponent = sympy.Add(*(base.args[0] * e for base, e in term.powers.items() if isinstance(base, sympy.exp)))
        rest = frozenset(pair for pair in term.powers.items() if not isinstance(pair[0], sympy.exp))
        alike.setdefault(rest, []).append((exponent, term.number))
    found = []
    for rest, partners in alike.items():
        (a, c), (b, d) = partners[0], partners[-1]
        if len(partners) != 2 or a != -b or abs(c) != abs(d):
            return None
        found.append(Term(2 * c, dict(rest)) * Term.of((sympy.cosh if c == d else sympy.sinh)(a)))
    return found


def total_size(terms: Iterable[Term]) -> int:
    """Return about the number of operations in a sum."""
    return sum(term.size for term in terms)


class Speller(Generic[E]):
    """Writes products as terms: factored, but with factors multiplied out where that is shorter."""

    def __init__(self, factoring: Factoring[E]) -> None:
        self.factoring = factoring
        self._expression = cache(lambda factor: expression(factor.element))
        self._factor = cache(lambda factor: Term.of(shortest(self._expression(factor))))
        self._symbols = cache(lambda factor: frozenset(self._expression(factor).free_symbols))
        self._has_exponential = cache(lambda factor: self._expression(factor).has(sympy.exp))
        self._merged = cache(self._merge)

    def _merge(self, f: BasePower[E], g: BasePower[E]) -> BasePower[E] | None:
        """Return the product of two factors, if it is shorter than they are."""
        first, second = self._factor(f), self._factor(g)
        if first.size * second.size > _MERGED_SIZE:
            return None
        product = self.factoring.factor(self.factoring.field.mul(f.element, g.element))
        return product if self._factor(product).size <= first.size + second.size else None

    def _with_merged_factors(self, powers: Mapping[BasePower[E], int]) -> Mapping[BasePower[E], int]:
        alike: dict[tuple[Any, bool], list[BasePower[E]]] = {}
        for factor, exponent in powers.items():
            alike.setdefault((self._symbols(factor), exponent > 0), []).append(factor)
        for f, g in (pair for group in alike.values() for pair in combinations(group, 2)):
            if powers[f] == powers[g] and (merged := self._merged(f, g)):
                rest = {factor: exponent for factor, exponent in powers.items() if factor not in (f, g)}
                return self._with_merged_factors(rest | {merged: rest.get(merged, 0) + powers[f]})
        return powers

    def __call__(self, product: Factored[E]) -> Term:
        exact = rational_of(product.unit)
        term = Term.of(expression(product.unit)) if exact is None else ONE * Fraction(int(exact.p), int(exact.q))
        if not product.powers:
            return term
        powers = dict(term.powers)
        number = term.number
        for factor, exponent in self._with_merged_factors(product.powers).items():
            own = self._factor(factor)
            number *= own.number**exponent
            for base, e in own.powers.items():
                powers[base] = powers.get(base, 0) + e * exponent
        term = Term(number, {base: e for base, e in powers.items() if e})._with_plain_numbers()
        if any(map(self._has_exponential, product.powers)):
            return min(Term.of(term.to_sympy()), self._in_real_terms(product), key=lambda found: found.size)
        return term

    def _in_real_terms(self, product: Factored[E]) -> Term:
        """The factors that hold exponentials are written together."""
        chosen = {factor: e for factor, e in product.powers.items() if self._has_exponential(factor)}
        others = {factor: e for factor, e in product.powers.items() if factor not in chosen}
        together = sympy.Mul(*(self._expression(factor) ** e for factor, e in chosen.items()))
        return self(Factored(product.field, product.unit, others)) * Term.of(in_real_terms(together))

    def element(self, element: E) -> Expr:
        """Return an element as a SymPy expression."""
        if element == self.factoring.zero:
            return sympy.S.Zero
        factored, plain = self(self.factoring(element)).without_minus().to_sympy(), expression(element)
        return plain if size(plain) < size(factored) else factored
