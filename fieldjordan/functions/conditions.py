"""The parameters of a matrix, and what must not vanish for a closed form to hold."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from flint import ctx

from fieldjordan.core.matrix import Matrix
from fieldjordan.functions.evaluating import value_ball
from fieldjordan.functions.scalars import Scalar
from fieldjordan.functions.spectral import Component
from fieldjordan_domains.closures.absolute import number_field_modulus
from fieldjordan_domains.closures.balls import rational_of

if TYPE_CHECKING:
    from fieldjordan.forms.assumptions import Assumption


def parameters_of(a: Matrix[Any]) -> dict[str, Any]:
    """Return the SymPy symbols in the entries, by their names. Entries that are plainly numbers load no SymPy."""
    if number_field_modulus(a.field) is not None or rational_of(a.field.element(1)) is not None:
        return {}
    return {str(symbol): symbol for symbol in sorted(a.to_sympy().free_symbols, key=str)}


def closed_form_assumptions(a: Matrix[Any], components: Sequence[Component[Any]], f: Scalar) -> tuple[Assumption, ...]:
    return ()


def vanishing(assumptions: Sequence[Assumption], point: Mapping[Any, Any]) -> bool:
    """Tell whether an assumption may vanish at this point."""
    from fieldjordan_domains.closures.evalf import expression_ball

    for bits in (256, 2048):
        with ctx.workprec(bits):
            values = {symbol: value_ball(value) for symbol, value in point.items()}
            if not any(expression_ball(e.to_sympy(), values).contains(0) for e in assumptions):
                return False
    return True
