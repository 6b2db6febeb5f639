"""Proofs that some polynomial inequalities have no common real solution.

A proof is a sum of the polynomials, of their products in pairs and of monomials that are not negative, with weights
>= 0, that is zero although one of its terms is positive. Finding the weights is a linear programme. The search is
complete for linear inequalities, by Motzkin's theorem. For others it may miss a proof, and never finds a false one.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations_with_replacement
from typing import Any, NamedTuple

import sympy

from fieldjordan.core.sympy_types import Expr

#: Products are left out where they would have more terms in all.
_MOST_TERMS = 3000


class Positive(NamedTuple):
    """An expanded expression that is positive, or not negative if it is not strict. All its factors are real."""

    expression: Expr
    strict: bool


def _terms(e: Expr) -> dict[Expr, Fraction]:
    pairs = (term.as_coeff_Mul() for term in sympy.Add.make_args(e))
    return {monomial: Fraction(int(c.p), int(c.q)) for c, monomial in pairs if c != 0}


def _monomial_fact(monomial: Expr, signs: dict[Expr, bool]) -> Positive | None:
    """Return what is known of a monomial, given whether each factor that is not negative is positive."""
    strict = True
    for factor in () if monomial == 1 else sympy.Mul.make_args(monomial):
        base = factor.base if factor.is_Pow and factor not in signs else factor
        if base not in signs and not (factor.is_Pow and factor.exp.is_even):
            return None
        strict &= signs.get(base, False)
    return Positive(monomial, strict)


def contradictory(facts: Sequence[Positive]) -> bool:
    """Tell whether these are proved not to hold together."""
    signs: dict[Any, bool] = {}
    for e, strict in facts:
        c, rest = e.as_coeff_Mul()
        if c > 0 and not rest.is_Add:
            signs[rest] = strict or signs.get(rest, False)
    if _has_certificate(facts, signs):
        return True
    if sum(len(sympy.Add.make_args(e)) for e, _ in facts) ** 2 > 2 * _MOST_TERMS:
        return False
    pairs = combinations_with_replacement(facts, 2)
    products = [Positive(sympy.expand_mul(a.expression * b.expression), a.strict and b.strict) for a, b in pairs]
    squared = [Positive(sympy.expand_multinomial(e, deep=False), strict) for e, strict in products]
    return _has_certificate([*facts, *squared], signs)


def _has_certificate(facts: Sequence[Positive], signs: dict[Expr, bool]) -> bool:
    columns = [(_terms(e), strict) for e, strict in facts]
    monomials = list(dict.fromkeys(monomial for terms, _ in columns for monomial in terms))
    for monomial in monomials:
        if fact := _monomial_fact(monomial, signs):
            columns.append(({monomial: Fraction(1)}, fact.strict))
    rows = [{j: terms[m] for j, (terms, _) in enumerate(columns) if m in terms} for m in monomials]
    return _is_feasible(rows, {j: Fraction(1) for j, (_, strict) in enumerate(columns) if strict})


def _is_feasible(rows: list[dict[int, Fraction]], goal: dict[int, Fraction]) -> bool:
    """Tell whether some x >= 0 has row . x = 0 for every row and goal . x > 0.

    This is the simplex method at the apex of a cone, where every step has length zero. Bland's rule makes it end.
    """
    basis: dict[int, dict[int, Fraction]] = {}

    def eliminate(row: dict[int, Fraction], j: int, pivot_row: dict[int, Fraction]) -> None:
        weight = row.get(j, 0) / pivot_row[j]
        for k, c in pivot_row.items() if weight else ():
            row[k] = row.get(k, 0) - weight * c
            if not row[k]:
                del row[k]

    def pivot(row: dict[int, Fraction], j: int) -> None:
        for other in (*rows, goal):
            if other is not row:
                eliminate(other, j, row)
        basis[j] = row

    for row in rows:
        if row:
            pivot(row, max(row))
    while rising := [j for j, c in goal.items() if c > 0]:
        entering = min(rising)
        blocking = [j for j, row in basis.items() if row.get(entering, 0) / row[j] > 0]
        if not blocking:
            return True
        pivot(basis.pop(min(blocking)), entering)
    return False
