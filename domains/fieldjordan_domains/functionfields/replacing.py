"""What a field's generators become when values are put in for its symbols."""

from collections.abc import Mapping, Sequence
from typing import Any

import sympy

from fieldjordan.core.errors import InputError, NotInvertibleError, quote
from fieldjordan.core.text.parser import parse_expression
from fieldjordan_domains.algebraic.symbolic import is_infinite, to_expression, to_text
from fieldjordan_domains.functionfields.generators import Generator
from fieldjordan_domains.functionfields.symbols import generator, refusal, symbol_table
from fieldjordan_domains.shared.threads import exclusive


def symbols_of(generators: Sequence[Generator]) -> dict[str, Any]:
    """Return the symbols, the indexed symbols and the undefined functions in some generators, by their texts."""
    return symbol_table(g.expression for g in generators)


class Replacement:
    """Values for some of the symbols of a field, all put in at once.

    Args:
        generators: Those of the field.
        values: Parsed or SymPy expressions, by the texts of the symbols.
    """

    @exclusive()
    def __init__(self, generators: Sequence[Generator], values: Mapping[str, Any]) -> None:
        self._symbols = symbols_of(generators)
        self._values = {name: to_expression(value, self._symbols) for name, value in values.items()}
        for name, value in self._values.items():
            symbol = self._symbols[name]
            # SymPy has simplified the entries by what it was told, as it makes k of sqrt(k^2) for a positive k.
            if symbol.is_Symbol and not symbol.args and sympy.check_assumptions(value, against=symbol) is False:
                raise InputError(f"{name} is declared {generator(symbol).facts}, and {quote(value)} is not")

    def touches(self, g: Generator) -> bool:
        """Tell whether a generator holds one of the symbols that get a value."""
        return any(to_text(s) in self._values for s in g.expression.free_symbols)

    @exclusive()
    def __call__(self, g: Generator) -> Any:
        """Return the SymPy expression that a generator becomes, or raise if it has no value."""
        e = g.expression
        if g.text in self._values:
            return self._values[g.text]
        if not e.has(sympy.Derivative, sympy.Integral, sympy.Subs, sympy.Indexed) and not _hides_a_name(e):
            try:  # By way of the text, whose reader limits the size of what SymPy would compute, such as 2^k.
                return to_expression(parse_expression(g.text), self._symbols | self._values)
            except NotInvertibleError:
                raise NotInvertibleError(f"{g.text} has no finite value") from None
        rule = {self._symbols[name]: value for name, value in self._values.items()}
        if any(len(limit) == 1 and limit[0] in rule for part in e.atoms(sympy.Integral) for limit in part.limits):
            raise refusal(e, "has no limits and so no value at a point")
        value = e.subs(rule, simultaneous=True)
        if is_infinite(value):
            raise NotInvertibleError(f"{g.text} has no finite value")
        return value


def _hides_a_name(e: Any) -> bool:
    """Tell whether an expression's text would be read as another, as that of Catalan is."""
    return bool(e.has(sympy.Catalan, sympy.EulerGamma))
