"""Exponentials, powers and circular and hyperbolic functions, written in those of a basis of their exponents."""

from collections.abc import Sequence
from math import lcm
from typing import Any

import sympy

from fieldjordan.core.errors import LimitError, quote
from fieldjordan_domains.functionfields.lattices import Coordinates, Rewriting, relations

#: The largest multiple of a basic angle, and of a basic exponent, that a leaf may be.
ANGLE_MULTIPLE = 100
EXPONENT_MULTIPLE = 10_000

#: Each function from the cosine and the sine, or from their hyperbolic kin.
_CIRCULAR = {sympy.cos: (1, 0), sympy.sin: (0, 1), sympy.tan: (-1, 1), sympy.cot: (1, -1)}
_HYPERBOLIC = {
    sympy.cosh: (1, 0),
    sympy.sinh: (0, 1),
    sympy.tanh: (-1, 1),
    sympy.coth: (1, -1),
    sympy.sech: (-1, 0),
    sympy.csch: (0, -1),
}


def exponent_of(leaf: Any) -> Any:
    """Return the z for which a leaf is a rational function of exp(z), or None."""
    if leaf is sympy.E:
        return sympy.Integer(1)
    if leaf.func in _CIRCULAR:
        return sympy.I * leaf.args[0]
    if leaf.func is sympy.exp or leaf.func in _HYPERBOLIC:
        return leaf.args[0]
    return leaf.exp * sympy.log(leaf.base) if leaf.is_Pow and not leaf.exp.is_Rational else None


def in_exponentials(leaves: Sequence[Any], coordinates: Coordinates, rewriting: Rewriting) -> None:
    """Add each leaf's expression to the rewriting.

    Multiples of pi I and of logarithms give algebraic factors. An angle that only circular functions use keeps its
    cosine and sine, so that a real matrix stays real.
    """
    if not leaves:
        return
    exponents = [exponent_of(leaf) for leaf in leaves]
    logarithms = sorted({log for z in exponents for log in z.atoms(sympy.log)}, key=sympy.default_sort_key)
    fixed = [sympy.pi * sympy.I, *logarithms]
    basis, rows = relations(coordinates([*fixed, *exponents]))
    rows = rows[len(fixed) :]
    steps = [lcm(*(int(row[k].q) for row in rows)) if j >= len(fixed) else 1 for k, j in enumerate(basis)]
    used = [{k for k, c in enumerate(row) if c and k} for row in rows]
    exponential = {k for k, j in enumerate(basis) if 0 < j < len(fixed)}
    for _ in leaves:
        for leaf, places in zip(leaves, used, strict=True):
            if leaf.func not in _CIRCULAR or places & exponential:
                exponential |= places
    for leaf, row, places in zip(leaves, rows, used, strict=True):
        real = leaf.func in _CIRCULAR and not places & exponential
        terms = [(basis[k], row[k] * steps[k], steps[k]) for k in sorted(places)]
        if any(abs(n) > (ANGLE_MULTIPLE if real else EXPONENT_MULTIPLE) for _, n, _ in terms):
            raise LimitError(f"{quote(leaf)} is too high a power of a function that it shares with another entry")
        if real:
            angles = [(leaves[j - len(fixed)].args[0] / step, int(n)) for j, n, step in terms]
            cosine, sine = _rotation(row[0], angles, rewriting)
        else:
            value = sympy.exp(row[0] * fixed[0])
            for j, n, step in terms:
                root = fixed[j].args[0] if j < len(fixed) else rewriting.stand_in(_power(leaves[j - len(fixed)], step))
                value *= root**n
            cosine, sine = (value + 1 / value) / 2, (value - 1 / value) / (2 * sympy.I if leaf.func in _CIRCULAR else 2)
        powers = _CIRCULAR.get(leaf.func) or _HYPERBOLIC.get(leaf.func)
        rewriting.values[leaf] = cosine ** powers[0] * sine ** powers[1] if powers else value


def _power(leaf: Any, step: int) -> Any:
    """Return exp(z / step) for the leaf's exponent z, as a power of the leaf's own base if it has one."""
    return leaf.base ** (leaf.exp / step) if leaf.is_Pow else sympy.exp(exponent_of(leaf) / step)


def _rotation(half_turns: Any, angles: Sequence[tuple[Any, int]], rewriting: Rewriting) -> tuple[Any, Any]:
    """Return the cosine and the sine of pi half_turns plus a sum of multiples of angles."""
    cosine, sine = sympy.cos(sympy.pi * half_turns), sympy.sin(sympy.pi * half_turns)
    for angle, n in angles:
        c, s = rewriting.stand_in(sympy.cos(angle)), rewriting.stand_in(sympy.sin(angle))
        c, s = sympy.chebyshevt(abs(n), c), s * sympy.chebyshevu(abs(n) - 1, c) * (1 if n > 0 else -1)
        cosine, sine = cosine * c - sine * s, cosine * s + sine * c
    return cosine, sine
