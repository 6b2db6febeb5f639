"""What must not vanish for a closed form to hold."""

from collections.abc import Iterator
from typing import Any

from fieldjordan.core.builtin import Assumption, Conditions, conditions_of
from fieldjordan.core.poly import poly
from fieldjordan.functions.factored import BasePower, Factored, Factoring
from fieldjordan.functions.realization import Realization
from fieldjordan.functions.scalars import Scalar
from fieldjordan.functions.spectral import Component, Expansion, is_at_zero


def closed_form_assumptions(system: Realization, expansion: Expansion[Any], f: Scalar) -> tuple[Assumption, ...]:
    """Return the factors of what the formula divides by. Eigenvalues may meet where it divides by no difference."""
    conditions = conditions_of(expansion.factoring.field)
    if conditions is not None:
        _require(conditions, system, expansion, f)
    found = [] if conditions is None else list(conditions.listed())
    deepest = sorted(expansion.components, key=lambda component: len(component.terms))
    for component in {component.factor: component for component in deepest}.values():
        for e in f.singularities(component):
            if not any(known.to_sympy() in (e.to_sympy(), -e.to_sympy()) for known in found):
                found.append(e)
    return tuple(found)


def _divisors(component: Component[Any], factoring: Factoring[Any]) -> Iterator[BasePower[Any]]:
    """Yield the factors that stay below the line, for a factor of degree 1 or 2."""
    q, root, radicand = component.factor, factoring.one, list[BasePower[Any]]()
    centre = -q.coefficients[-2] / q.degree
    if q.degree == 2:  # An entry is u + v s sqrt(D), and the root may go below the line if D divides there.
        square = factoring(centre * centre - q.coefficients[0]).powers
        root = Factored(q.field, root.unit, {factor: e // 2 for factor, e in square.items() if e // 2})
        radicand = [factor for factor, e in square.items() if e % 2]
    for term in component.terms:
        for column in term.T.tolist():
            halves = [(poly(column, q.field)(centre), factoring.one), *((v, root) for v in column[1:])]
            for value, weight in halves:
                powers = (component.scale * weight * factoring(value)).powers if value else {}
                divisors = [factor for factor, e in powers.items() if e < 0]
                yield from divisors
                yield from radicand if any(factor in radicand for factor in divisors) else ()


def _require(conditions: Conditions[Any], system: Realization, expansion: Expansion[Any], f: Scalar) -> None:
    field = expansion.factoring.field
    conditions.defined(e for a in system.matrices for row in a.over(field).tolist() for e in row)
    divisors: dict[BasePower[Any], None] = {}
    for component in expansion.components:
        q, bottom = component.factor, component.denominator
        if q.degree <= 2:
            divisors |= dict.fromkeys(_divisors(component, expansion.factoring))
        else:
            conditions.defined(e for term in component.terms for row in term.tolist() for e in row)
            divisors |= dict.fromkeys(factor for factor, e in component.scale.powers.items() if e < 0)
        if bottom != bottom**0:
            conditions.coprime(q, bottom, f"resultant({q}, {bottom})")
        if f.needs_nonzero(component) and not is_at_zero(component):
            conditions.invertible([q.coefficients[:1]], "an eigenvalue")
    for factor in divisors:
        conditions.invertible([[factor.element]], "a denominator")
