"""Elements that stay factored. The 13 differences under a term of a decay chain multiply out to 8192 terms."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Generic

from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.field import E, Field
from fieldjordan.core.scalars import power


@dataclass(frozen=True, eq=False)
class BasePower(Generic[E]):
    """A polynomial in the parameters. `Factoring` makes each one once, so they compare by identity."""

    element: E


@dataclass(frozen=True, eq=False)
class Factored(Generic[E]):
    """A constant other than zero, times integer powers of polynomials."""

    field: Field[E]
    unit: E
    powers: Mapping[BasePower[E], int]

    def __mul__(self, other: Factored[E]) -> Factored[E]:
        powers = dict(self.powers)
        for factor, exponent in other.powers.items():
            powers[factor] = powers.get(factor, 0) + exponent
            if not powers[factor]:
                del powers[factor]
        return Factored(self.field, self.field.mul(self.unit, other.unit), powers)

    def __pow__(self, exponent: int) -> Factored[E]:
        powers = {factor: own * exponent for factor, own in self.powers.items() if exponent}
        return Factored(self.field, power(self.field, self.unit, exponent), powers)

    def __truediv__(self, other: Factored[E]) -> Factored[E]:
        return self * other**-1

    def expanded(self) -> E:
        """Return the element."""
        total = self.unit
        for factor, exponent in self.powers.items():
            total = self.field.mul(total, power(self.field, factor.element, exponent))
        return total


class Factoring(Generic[E]):
    """Turns the elements of one field into products. Without parameters each is its own constant."""

    def __init__(self, field: Field[E]) -> None:
        self.field = field
        self.zero = field.element(0)
        self.one = Factored(field, field.element(1), {})
        self._factors: dict[E, BasePower[E]] = {}

    def factor(self, polynomial: E) -> BasePower[E]:
        """Return the one factor that has this value."""
        return self._factors.setdefault(polynomial, BasePower(polynomial))

    def __call__(self, element: E) -> Factored[E]:
        """Return an element other than zero as a product."""
        if not isinstance(self.field, BuiltInField):
            return Factored(self.field, element, {})
        unit, pieces = self.field._factors(element)
        powers: dict[BasePower[E], int] = {}
        for polynomial, exponent in pieces:
            factor = self.factor(polynomial)
            powers[factor] = powers.get(factor, 0) + exponent
        return Factored(self.field, unit, {factor: exponent for factor, exponent in powers.items() if exponent})

    def common(self, products: Iterable[Factored[E]]) -> Factored[E]:
        """Return the largest product that leaves each of these a polynomial."""
        tables = [product.powers for product in products]
        factors = dict.fromkeys(factor for table in tables for factor in table)
        least = {factor: min(table.get(factor, 0) for table in tables) for factor in factors}
        return Factored(self.field, self.one.unit, {factor: exponent for factor, exponent in least.items() if exponent})
