"""A variable, or what stands in its place: a name, a Fraction or a SymPy expression. The first two need no SymPy."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from flint import acb, fmpq

from fieldjordan_domains.algebraic import symbolic


def as_expression(given: Any) -> Any:
    """Return it as a SymPy expression."""
    import sympy

    if isinstance(given, Fraction):
        return sympy.Rational(given.numerator, given.denominator)
    return sympy.Symbol(given) if isinstance(given, str) else given


def names_in(given: Any) -> dict[str, Any]:
    """Return its variables by their names."""
    if isinstance(given, str | Fraction):
        return {given: given} if isinstance(given, str) else {}
    if given.is_Symbol:
        return {given.name: given}
    return {str(symbol): symbol for symbol in sorted(given.free_symbols, key=str)}


def with_values(given: Any, values: Mapping[str, Any]) -> Any:
    """Return it at some values of its variables."""
    if not values.keys() & names_in(given).keys():
        return given
    if isinstance(given, str):
        return values[given]
    own = names_in(given)
    return given.xreplace({own[name]: as_expression(value) for name, value in values.items() if name in own})


def argument_ball(given: Any, values: Mapping[str, acb]) -> acb:
    """Return its value as a ball. That of an integer is exact at any precision."""
    if isinstance(given, str):
        return values[given]
    if isinstance(given, Fraction):
        return acb(given.numerator if given.denominator == 1 else fmpq(given.numerator, given.denominator))
    return symbolic.expression_ball(given, {symbol: values[name] for name, symbol in names_in(given).items()})
