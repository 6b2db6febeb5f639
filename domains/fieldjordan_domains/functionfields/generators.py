"""The generators of a function field, and the numbers of its base field as polynomials."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import Any, TypeAlias

from flint import fmpq, fmpq_poly

from fieldjordan.core import upward
from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.field import Element
from fieldjordan.core.text.names import name_behind
from fieldjordan.core.text.parser import Node
from fieldjordan.core.text.trees import ONE, power_tree, product_tree, tree_of
from fieldjordan_domains.algebraic import NumberField, symbolic
from fieldjordan_domains.finite import GF
from fieldjordan_domains.finite.moduli import digits
from fieldjordan_domains.functionfields.ring import Ring
from fieldjordan_domains.rationals.convert import to_fmpq, to_mpq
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
    def is_exponential(self) -> bool:
        """Whether it is exp of something."""
        if self.is_name:
            return False
        import sympy

        return self.given is sympy.E or isinstance(self.given, sympy.exp)

    @property
    def key(self) -> tuple[Any, ...]:
        """Order names first, and k2 before k10."""
        parts = re.split(r"([0-9]+)", self.text)
        return not self.text.isidentifier(), [(len(part) * (i % 2), part) for i, part in enumerate(parts)]

    @property
    def words(self) -> list[str]:
        """The names of the symbols in it."""
        return [name for name in re.findall(r"[^\W\d]\w*\b(?!\()", self.text) if name not in ("I", "pi")]

    def __reduce__(self) -> tuple[Any, ...]:
        return upward.restorers.generator, (self.text, self.given, self.facts)

    def __str__(self) -> str:
        return f"{self.text}: {self.facts}" if self.facts else self.text


def monomial_tree(generators: Sequence[Generator], exponents: Sequence[int]) -> Node:
    """Return a product of powers of the generators."""
    powers = [generator_tree(g, e) for g, e in zip(generators, exponents, strict=True) if e]
    return reduce(product_tree, powers) if powers else ONE


@lru_cache(maxsize=4096)
def generator_tree(g: Generator, exponent: int = 1) -> Node:
    """Return a generator's power. That of a root or an exponential goes into its own exponent, as in exp(2*k)."""
    if not 1 < exponent <= _MERGED_EXPONENT or not _merges(g, exponent):
        return power_tree(tree_of(g.text), exponent)
    with exclusive():
        return tree_of(symbolic.to_text(g.given**exponent))


def _merges(g: Generator, exponent: int) -> bool:
    """SymPy would make k of a high root's power: the same number, but another element."""
    return g.is_exponential or (g.given is not None and g.given.is_Pow and not (g.given.exp * exponent).is_Integer)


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


def assumptions_in(words: str) -> dict[str, bool]:
    """Return the assumptions that a text such as "real not-zero" states."""
    return {word.removeprefix("not-"): not word.startswith("not-") for word in words.split()}
