"""SymPy's symbols as parameters: their names, their assumptions as text, and the indeterminates that act like them."""

from collections.abc import Iterable
from typing import Any

import sympy

from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.expression import Name, Node
from fieldjordan_domains.algebraic.symbolic import to_text
from fieldjordan_domains.functionfields.generators import Generator

_FACTS = [
    "prime",
    "composite",
    "even",
    "odd",
    "integer",
    "rational",
    "irrational",
    "algebraic",
    "transcendental",
    "positive",
    "negative",
    "nonnegative",
    "nonpositive",
    "nonzero",
    "imaginary",
    "real",
    "complex",
    "finite",
    "zero",
    "noninteger",
    "hermitian",
    "antihermitian",
    "extended_real",
    "extended_positive",
    "extended_negative",
    "extended_nonnegative",
    "extended_nonpositive",
    "extended_nonzero",
    "polar",
]


def refusal(leaf: Any, reason: str) -> InputError:
    """Return the error for a leaf that could make the answer wrong."""
    return InputError(f"{quote(leaf)} {reason}, so the answer could be wrong. Rewrite it, or use a new symbol for it")


def is_undefined(e: Any) -> bool:
    """Tell whether an expression applies a function that has no definition, as f(t) does."""
    return isinstance(e, sympy.core.function.AppliedUndef)


def is_indeterminate(e: Any) -> bool:
    """Tell whether a leaf is a symbol, an indexed symbol, an undefined function's value or a derivative of one."""
    if isinstance(e, sympy.Derivative):
        return is_undefined(e.expr)
    if type(e).__name__ == "MatrixElement":  # That of an inverse depends on the others.
        return bool(e.parent.is_symbol)
    return bool(e.is_symbol or e.is_Symbol or is_undefined(e))


def symbol_table(expressions: Iterable[Any]) -> dict[str, Any]:
    """Return the symbols in some expressions by their texts, and each undefined function f under "f()"."""
    table: dict[str, Any] = {}
    for e in expressions:
        for part in sympy.preorder_traversal(e):
            if is_undefined(part):
                table[f"{part.func}()"] = part.func
        for symbol in e.free_symbols:
            if not symbol.is_commutative and symbol.is_Symbol and not symbol.is_Matrix:
                raise InputError(f"the symbol {quote(symbol)} does not commute, so it cannot lie in a field")
            if table.setdefault(to_text(symbol), symbol) != symbol:
                raise InputError(
                    f"two different symbols are written {to_text(symbol)}. Give them the same assumptions, or two names"
                )
    return table


def generator(e: Any) -> Generator:
    """Return the generator of a leaf. A symbol gets the fewest words that state its assumptions."""
    if type(e) is not sympy.Symbol:
        return Generator(to_text(e), e)
    facts = {fact: e.assumptions0[fact] for fact in _FACTS if fact in e.assumptions0}
    for fact in sorted(facts, key=lambda fact: (facts[fact], _FACTS.index(fact) * (-1 if facts[fact] else 1))):
        fewer = {other: value for other, value in facts.items() if other != fact}
        facts = fewer if sympy.Symbol(e.name, **fewer) == e else facts
    return Generator(to_text(e), e, " ".join("not-" * (not value) + fact for fact, value in facts.items()))


def declared_symbol(name: Node, facts: str) -> Any:
    """Return the symbol of a declaration such as "n: integer positive"."""
    assumptions = {word.removeprefix("not-"): not word.startswith("not-") for word in facts.split()}
    if not isinstance(name, Name) or name.name in ("I", "pi") or not set(assumptions) <= set(_FACTS):
        raise InputError(f"a name takes assumptions such as real, positive or integer, not {quote(facts.strip())}")
    try:
        return sympy.Symbol(name.name, **assumptions)
    except ValueError:
        raise InputError(f"the assumptions {quote(facts.strip())} contradict each other") from None
