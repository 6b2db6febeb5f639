"""The integral of one term of a sum over roots, for the functions that a forcing term may be."""

from collections.abc import Sequence
from functools import reduce
from itertools import product
from typing import Any

import sympy

from fieldjordan.core.errors import InputError
from fieldjordan.core.sympy_types import Expr
from fieldjordan.functions.forcing import Mode, Reader
from fieldjordan_domains.algebraic.symbolic import NumberedRoot, number_sign

#: A variable, and the polynomial over whose roots it runs.
Binding = tuple[Any, Any]


def numbered_roots(polynomial: Any) -> list[Expr]:
    """Return one expression for each root of a SymPy polynomial."""
    lead, *rest = polynomial.all_coeffs()
    lower = [c / lead for c in reversed(rest)]
    return [NumberedRoot(place, *lower) for place in range(1, len(lower) + 1)]


def _is_nowhere_zero(e: Expr, bindings: Sequence[Binding]) -> bool:
    """Prove that an expression vanishes at no choice of the roots, for generic values of its other symbols."""
    if not e.is_polynomial(*(z for z, _ in bindings)):
        return False
    norm = reduce(lambda rest, pair: sympy.resultant(pair[1].as_expr(pair[0]), rest, pair[0]), bindings, e)
    return bool(sympy.expand(norm) != 0)


def _decays(mode: Mode, end: Expr, bindings: Sequence[Binding]) -> bool:
    """Prove that a mode goes to 0 at one infinite end, for every choice of the roots."""
    side = 1 if end > 0 else -1
    for roots in product(*(numbered_roots(polynomial) for _, polynomial in bindings)):
        at_roots = {z: root for (z, _), root in zip(bindings, roots, strict=True)}
        for turn in {sympy.I * mode.frequency, -sympy.I * mode.frequency}:
            rate = (mode.growth + turn).xreplace(at_roots)
            if rate.free_symbols or side * number_sign(sympy.re(rate, evaluate=False)) >= 0:
                return False
    return True


def decays(summand: Expr, t: Expr, end: Expr, bindings: Sequence[Binding]) -> bool:
    """Prove that each term of a sum goes to 0 as t goes to oo or -oo."""
    try:
        return all(_decays(mode, end, bindings) for mode in Reader(t, is_flow=True)(summand))
    except InputError:
        return False


def _antiderivative(mode: Mode, t: Expr) -> Expr:
    """Integrate by parts until the power of t is gone."""
    a, b, k = mode.growth, mode.frequency, mode.degree
    if a == 0 == b:
        return t ** (k + 1) / (k + 1)
    cosine, sine = sympy.cos(b * t), sympy.sin(b * t)
    weights: tuple[Any, Any] = (0, 1) if mode.is_sine else (1, 0)  # Of the cosine and the sine.
    u, v = weights
    terms, weight = [], sympy.S.One
    for degree in range(k, -1, -1):
        u, v = sympy.expand(a * u - b * v), sympy.expand(a * v + b * u)
        weight /= a**2 + b**2
        terms.append(weight * t**degree * (u * cosine + v * sine))
        weight *= -degree
    return sympy.exp(a * t) * sympy.Add(*terms)


def from_zero(e: Expr, t: Expr) -> Expr | None:
    """Return the integral from 0 to t, or None outside the class. It has a removable singularity where a rate is 0."""
    try:
        signal = Reader(t, is_flow=True)(e)
    except InputError:
        return None
    antiderivative = sympy.Add(*(weight * _antiderivative(mode, t) for mode, weight in signal.items()))
    return antiderivative - antiderivative.xreplace({t: sympy.S.Zero})


def integrated(summand: Expr, limit: Expr, bindings: Sequence[Binding]) -> Expr | None:
    """Return the integral over one of SymPy's limits, or None where the formula is not proved right for every root."""
    t, *ends = limit
    c, rest = summand.as_independent(t, as_Add=False)
    try:
        signal = Reader(t, is_flow=True)(rest)
    except InputError:
        return None
    terms = []
    for mode, weight in signal.items():
        is_polynomial = mode.growth == 0 == mode.frequency
        if not is_polynomial and not _is_nowhere_zero(mode.growth**2 + mode.frequency**2, bindings):
            return None
        antiderivative = _antiderivative(mode, t)
        for sign, end in zip((1, -1), reversed(ends or [t]), strict=False):
            if not end.is_infinite:
                terms.append(sign * weight * antiderivative.xreplace({t: end}))
            elif end not in (sympy.oo, -sympy.oo) or not _decays(mode, end, bindings):
                return None
    return c * sympy.Add(*terms)
