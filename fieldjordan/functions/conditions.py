"""The parameters of a matrix, and what must not vanish for a closed form to hold."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from fieldjordan.core.builtin import conditions_of
from fieldjordan.core.matrix import Matrix
from fieldjordan.functions.scalars import Scalar
from fieldjordan.functions.spectral import Component, is_at_zero
from fieldjordan_domains.algebraic import NumberField, rational_of

if TYPE_CHECKING:
    from fieldjordan.core.builtin import Assumption


def parameters_of(a: Matrix[Any]) -> dict[str, Any]:
    """Return the SymPy symbols in the entries, by their names. Entries that are plainly numbers load no SymPy."""
    if isinstance(a.field, NumberField) or rational_of(a.field.element(1)) is not None:
        return {}
    return {str(symbol): symbol for symbol in sorted(a.to_sympy().free_symbols, key=str)}


def closed_form_assumptions(a: Matrix[Any], components: Sequence[Component[Any]], f: Scalar) -> tuple[Assumption, ...]:
    """Return the factors of what the formula divides by. Eigenvalues may meet where it divides by no difference."""
    found = list(_in_parameters(a, components, f))
    for component in components:
        for e in f.singularities(component):
            if not any(known.to_sympy() in (e.to_sympy(), -e.to_sympy()) for known in found):
                found.append(e)
    return tuple(found)


def _in_parameters(a: Matrix[Any], components: Sequence[Component[Any]], f: Scalar) -> tuple[Assumption, ...]:
    conditions = conditions_of(a.field)
    if conditions is None:
        return ()
    conditions.defined(e for row in a.tolist() for e in row)
    for component in components:
        q, bottom = component.factor, component.denominator
        conditions.defined(e for term in component.terms for row in term.tolist() for e in row)
        if bottom != bottom**0:
            conditions.coprime(q, bottom, f"resultant({q}, {bottom})")
        if f.needs_nonzero(component) and not is_at_zero(component):
            conditions.invertible([q.coefficients[:1]], "an eigenvalue")
    found: tuple[Assumption, ...] = conditions.listed()
    return found
