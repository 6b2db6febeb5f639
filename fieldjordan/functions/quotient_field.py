"""K(s) for a field K of the user's own, which `FunctionField` cannot build on."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Generic

from fieldjordan.core.errors import NotInvertibleError
from fieldjordan.core.field import E, Field, field_name
from fieldjordan.core.poly import Poly, monomial, poly, scale, text_in


@dataclass(frozen=True, repr=False)
class PolyFraction(Generic[E]):
    """A quotient of coprime polynomials, with a monic denominator."""

    numerator: Poly[E]
    denominator: Poly[E]
    variable: str

    def __repr__(self) -> str:
        top, bottom = text_in(self.numerator, self.variable), text_in(self.denominator, self.variable)
        return top if bottom == "1" else "/".join(text if text.isalnum() else f"({text})" for text in (top, bottom))


@dataclass(frozen=True, repr=False)
class Quotients(Generic[E]):
    """The field of the rational functions in one variable."""

    constants: Field[E]
    name: str

    @property
    def characteristic(self) -> int:
        """That of the constants."""
        return self.constants.characteristic

    @property
    def variable(self) -> PolyFraction[E]:
        """The variable, as an element."""
        return self.of_polynomial(monomial(self.constants, 1))

    def of_polynomial(self, f: Poly[E]) -> PolyFraction[E]:
        """Return a polynomial at the variable."""
        return PolyFraction(f, f**0, self.name)

    def _reduced(self, top: Poly[E], bottom: Poly[E]) -> PolyFraction[E]:
        common = scale(top.gcd(bottom), bottom.coefficients[-1])
        return PolyFraction(top // common, bottom // common, self.name)

    def element(self, value: int | E | PolyFraction[E], /) -> PolyFraction[E]:
        """Return an int or a constant as an element."""
        if isinstance(value, PolyFraction):
            return value
        return self.of_polynomial(poly([self.constants.element(value)], self.constants))

    def add(self, a: PolyFraction[E], b: PolyFraction[E], /) -> PolyFraction[E]:
        """Return a + b."""
        return self._reduced(a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator)

    def neg(self, a: PolyFraction[E], /) -> PolyFraction[E]:
        """Return -a."""
        return PolyFraction(-a.numerator, a.denominator, self.name)

    def mul(self, a: PolyFraction[E], b: PolyFraction[E], /) -> PolyFraction[E]:
        """Return a b."""
        return self._reduced(a.numerator * b.numerator, a.denominator * b.denominator)

    def inv(self, a: PolyFraction[E], /) -> PolyFraction[E]:
        """Return 1 / a."""
        if not a.numerator:
            raise NotInvertibleError(f"division by zero in {self}")
        return self._reduced(a.denominator, a.numerator)

    def __repr__(self) -> str:
        return f"{field_name(self.constants)}({self.name})"
