"""SymPy's symbols as parameters: their names, their assumptions as text, and the indeterminates that act like them."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import sympy
from sympy.core.function import AppliedUndef

from fieldjordan.core.errors import InputError, NameClashError, quote
from fieldjordan.core.sympy_types import Expr
from fieldjordan.core.text.names import CONSTANTS
from fieldjordan.core.text.parser import Call, Name, parse_expression
from fieldjordan_domains.algebraic.symbolic import function_of, function_text, symbol_of, to_expression, to_text
from fieldjordan_domains.functionfields.generators import Generator, assumptions_in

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
#: Marks what is written as a name but is no plain symbol: an indexed symbol, a matrix's element or a dummy.
_SPECIAL = "special"


def refusal(leaf: Expr, reason: str) -> InputError:
    """Return the error for a leaf that could make the answer wrong."""
    return InputError(f"{quote(leaf)} {reason}, so the answer could be wrong. Rewrite it, or use a new symbol for it")


def is_undefined(e: Expr) -> bool:
    """Tell whether an expression applies a function that has no definition, as f(t) does."""
    return isinstance(e, AppliedUndef)


def is_indeterminate(e: Expr) -> bool:
    """Tell whether a leaf is a symbol, an indexed symbol, an undefined function's value or a derivative of one."""
    if isinstance(e, sympy.Derivative):
        return is_undefined(e.expr)
    if type(e).__name__ == "MatrixElement":  # That of an inverse depends on the others.
        return bool(e.parent.is_symbol)
    return bool(e.is_symbol or e.is_Symbol or is_undefined(e))


def stands_in(symbol: Expr) -> bool:
    """Tell whether a symbol is what the text of a special one gives back."""
    return type(symbol) is sympy.Symbol and _SPECIAL in symbol.assumptions0


def symbol_table(expressions: Iterable[Expr]) -> dict[str, Expr]:
    """Return the symbols in some expressions by their texts, and each undefined function f under "f()"."""
    table: dict[str, Any] = {}
    for e in expressions:
        for symbol in e.free_symbols:
            if not symbol.is_commutative and symbol.is_Symbol and not symbol.is_Matrix:
                raise InputError(f"the symbol {quote(symbol)} does not commute, so it cannot lie in a field")
        functions = [(f"{function_text(part.func)}()", part.func) for part in e.atoms(AppliedUndef)]
        for text, named in [*functions, *((to_text(symbol), symbol) for symbol in e.free_symbols)]:
            if table.setdefault(text, named) != named:
                raise NameClashError.of(text)
    return table


def _fewest_facts(named: Any, known: Mapping[str, bool], build: Callable[..., Expr]) -> str:
    """Return the fewest words with which `build` gives a symbol or a function again."""
    facts = {fact: known[fact] for fact in (*_FACTS, _SPECIAL) if fact in known}
    listed = [fact for fact in facts if fact != _SPECIAL]
    for fact in sorted(listed, key=lambda fact: (facts[fact], _FACTS.index(fact) * (-1 if facts[fact] else 1))):
        fewer = {other: value for other, value in facts.items() if other != fact}
        facts = fewer if build(named.name, **fewer) == named else facts
    return " ".join("not-" * (not value) + fact for fact, value in facts.items())


def generator(e: Expr) -> Generator:
    """Return the generator of a leaf. A symbol or an undefined function gets the words that state its assumptions."""
    if type(e) is sympy.Symbol:
        facts = _fewest_facts(e, e.assumptions0, sympy.Symbol)
    elif is_undefined(e):
        facts = _fewest_facts(e.func, e.func.default_assumptions, sympy.Function)
    else:
        facts = _SPECIAL if is_indeterminate(e) and not isinstance(e, sympy.Derivative) else ""
    return Generator(to_text(e), e, facts)


def declared(texts: Sequence[str]) -> dict[str, Expr]:
    """Return the symbol or the function's value of each declaration, such as "n: integer" or "f(t): real"."""
    table: dict[str, Any] = {}
    nodes = {text: parse_expression(text.partition(":")[0]) for text in texts}
    for text, node in nodes.items():
        words = text.partition(":")[2].strip()
        facts = assumptions_in(words)
        if not isinstance(node, Name | Call) or node.name in CONSTANTS or not set(facts) <= {*_FACTS, _SPECIAL}:
            raise InputError(f"a name takes assumptions such as real, positive or integer, not {quote(words)}")
        try:
            if isinstance(node, Name):
                table[node.name] = symbol_of(node.name, **facts)
            else:
                table[f"{node.name}()"] = function_of(node.name, **facts)
        except ValueError:
            raise InputError(f"the assumptions {quote(words)} contradict each other") from None
    values = {text: to_expression(node, table, declare=True) for text, node in nodes.items()}
    for text, value in values.items():
        if not is_indeterminate(value):
            raise InputError(f"only a name or an undefined function takes assumptions, and {quote(text)} is neither")
    return values
