"""The generators of a function field, and the numbers of its base field as polynomials."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

from flint import fmpq, fmpq_poly

from fieldjordan.core import upward
from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.field import Element
from fieldjordan.core.text.identifiers import name_behind
from fieldjordan.core.text.parser import Node, parse_expression
from fieldjordan_domains.algebraic import NumberField
from fieldjordan_domains.finite import GF
from fieldjordan_domains.finite.moduli import digits
from fieldjordan_domains.functionfields.ring import Ring
from fieldjordan_domains.rationals.convert import to_fmpq, to_mpq
from fieldjordan_domains.shared.terms import bracketed
from fieldjordan_domains.shared.threads import exclusive

#: A field of constants: QQ, a `GF` or a `NumberField`.
Base: TypeAlias = BuiltInField[Any]
_MERGED_EXPONENT = 1000


@dataclass(frozen=True)
class Generator:
    """A parameter or a root.

    Attributes:
        text: How an entry writes it.
        given: The SymPy expression, or None for a name that came as text.
        facts: What a symbol is assumed to be, such as "positive".
    """

    text: str
    given: Any = None
    facts: str = ""

    @property
    def expression(self) -> Any:
        """The generator in SymPy."""
        import sympy

        return sympy.Symbol(name_behind(self.text)) if self.given is None else self.given

    def differs_from(self, other: "Generator") -> bool:
        """Tell whether a generator with the same text is another symbol or function."""
        if self.given is other.given or self.expression == other.expression:
            return False
        from fieldjordan_domains.functionfields.symbols import stands_in

        # What a saved result holds in place of an indexed symbol is the same as any that is written like it.
        symbols = self.expression.free_symbols | other.expression.free_symbols
        return self.facts != other.facts or not any(map(stands_in, symbols))

    @property
    def is_name(self) -> bool:
        """Whether it is a symbol and nothing more."""
        return self.given is None or bool(self.given.is_Symbol and not self.given.args)

    @property
    def key(self) -> tuple[Any, ...]:
        """Order names first, and k2 before k10."""
        parts = re.split(r"([0-9]+)", self.text)
        return not self.text.isidentifier(), [(len(part) * (i % 2), part) for i, part in enumerate(parts)]

    @property
    def words(self) -> list[str]:
        """The names of the symbols in it."""
        return [name for name in re.findall(r"[^\W\d]\w*\b(?!\()", self.text) if name not in ("I", "pi")]

    def power_text(self, exponent: int) -> str:
        """Write a power. That of a root or an exponential goes into its own exponent, as in exp(2*k)."""
        if exponent == 1:
            return self.text
        if exponent <= _MERGED_EXPONENT and self.given is not None and self._merges(exponent):
            from fieldjordan_domains.algebraic.symbolic import to_text

            with exclusive():
                return bracketed(to_text(self.given**exponent), "+-/")
        return f"{bracketed(self.text, '^')}^{exponent}"

    def _merges(self, exponent: int) -> bool:
        # SymPy would make k^2 of Abs(k)^2, and k of a high root's power: the same numbers, but other elements.
        e = self.given
        if self.text.startswith("Abs(") or (e.is_Pow and (e.exp * exponent).is_Integer):
            return False
        return "^" in self.text or self.text.startswith(("exp(", "sqrt("))

    def power_tree(self, exponent: int) -> Node:
        """Return the tree of `power_text`."""
        return _power_tree(self, exponent)

    def __reduce__(self) -> tuple[Any, ...]:
        return upward.restorers.generator, (self.text, self.given, self.facts)

    def __str__(self) -> str:
        return f"{self.text}: {self.facts}" if self.facts else self.text


@lru_cache(maxsize=4096)
def _power_tree(generator: Generator, exponent: int) -> Node:
    """A generator is known by its text, so that is where its tree comes from."""
    return parse_expression(generator.power_text(exponent))


def coordinates(base: Base, c: Any) -> list[int] | list[fmpq]:
    """Return a number's coefficients over the prime field, lowest first, as scalars that FLINT takes."""
    if isinstance(base, GF):
        return list(digits(int(c), base.characteristic, base.degree))
    return list(c._value.coeffs()) if isinstance(base, NumberField) else [to_fmpq(c)]


def from_coordinates(base: Base, values: dict[int, Any]) -> Element:
    """Return the number with these coefficients of the generator's powers, which are FLINT's scalars."""
    if isinstance(base, GF):
        return base.element(sum(int(c) * base.characteristic**i for i, c in values.items()))
    if isinstance(base, NumberField):
        return base._wrap(fmpq_poly([values.get(i, fmpq(0)) for i in range(base.degree)]))
    return to_mpq(values.get(0, 0))


def has_level(base: Base) -> bool:
    """Tell whether the base field is more than its prime field. Its generator is then the lowest level."""
    return isinstance(base, GF | NumberField) and base.degree > 1


def radicals_of(base: object) -> tuple[Any, ...]:
    """Return the SymPy expressions that generate a field of radicals, and none for any other field."""
    return base.radicals if isinstance(base, NumberField) else ()


def ring_over(base: Base, parameters: int) -> Ring:
    """Return the polynomials in this many parameters over a base field."""
    ring = Ring(base.characteristic, parameters)
    if not has_level(base):
        return ring
    if isinstance(base, GF):
        return ring.extended(list(map(int, base.modulus.coefficients)))
    assert isinstance(base, NumberField)
    return ring.extended(list(map(to_fmpq, base.modulus.coefficients)))
