"""Exponentials, powers and circular and hyperbolic functions, written in those of a basis of their exponents."""

from collections.abc import Iterator, Sequence
from math import lcm

import sympy

from fieldjordan.core.sympy_types import Expr
from fieldjordan_domains.algebraic.symbolic import simplicity
from fieldjordan_domains.functionfields.lattices import (
    Coordinates,
    Rewriting,
    Vector,
    relations,
    short_relations,
    vectors_with,
)

#: The largest multiple of a basic angle, and of a basic exponent, that a leaf may be.
ANGLE_MULTIPLE = 100
EXPONENT_MULTIPLE = 10_000
#: Where the exact basis passes those limits, only relations with coefficients up to this are used.
_SHORT = 24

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


def exponent_of(leaf: Expr) -> Expr:
    """Return the z for which a leaf is a rational function of exp(z), or None."""
    if leaf is sympy.E:
        return sympy.Integer(1)
    if leaf.func in _CIRCULAR:
        return sympy.I * leaf.args[0]
    if leaf.func is sympy.exp or leaf.func in _HYPERBOLIC:
        return leaf.args[0]
    return leaf.exp * sympy.log(leaf.base) if leaf.is_Pow and not leaf.exp.is_Rational else None


def _fixed_exponents(exponents: Sequence[Expr]) -> list[Expr]:
    """Return the exponents whose multiples give algebraic factors."""
    logarithms = sorted({log for z in exponents for log in z.atoms(sympy.log)}, key=sympy.default_sort_key)
    return [sympy.pi * sympy.I, *logarithms]


def exponents_are_independent(leaves: Sequence[Expr], coordinates: Coordinates) -> bool:
    """Tell whether no product of powers of the leaves' exponentials is plainly algebraic."""
    exponents = [exponent_of(leaf) for leaf in leaves]
    fixed = _fixed_exponents(exponents)
    return sum(j >= len(fixed) for j in relations(coordinates([*fixed, *exponents]))[0]) == len(leaves)


def in_exponentials(leaves: Sequence[Expr], coordinates: Coordinates) -> Rewriting:
    """Write the leaves in generators, by all their relations or else by the short ones.

    cos(k) and cos(1.01*k) are polynomials of degree 100 and 101 in cos(k/100). They serve better as two generators.
    """
    if not leaves:
        return Rewriting()
    exponents = [exponent_of(leaf) for leaf in leaves]
    fixed = _fixed_exponents(exponents)
    vectors = coordinates([*fixed, *exponents])
    exact = _in_basis(leaves, fixed, vectors)
    if exact is not None:
        return exact
    known = [row for row in short_relations(vectors) if max(map(abs, row)) <= _SHORT]
    attempts = (_in_basis(leaves, fixed, vectors_with(known[:k], len(vectors))) for k in range(len(known), -1, -1))
    # The last attempt has no relation, and takes the leaves as they are.
    usable = [rewriting for rewriting in attempts if rewriting is not None]
    return next((rewriting for rewriting in usable if _is_stable(rewriting, leaves, coordinates)), usable[-1])


def _is_stable(rewriting: Rewriting, leaves: Sequence[Expr], coordinates: Coordinates) -> bool:
    """Tell whether the generators, when a field's text lists them, are read back as the same generators."""
    generators = sorted(rewriting.generators.values(), key=simplicity)
    if _count(generators) >= _count(leaves):  # So the recursion is on fewer exponents each time.
        return True
    return set(in_exponentials(generators, coordinates).generators.values()) == set(generators)


def _count(leaves: Sequence[Expr]) -> int:
    return len(set(map(exponent_of, leaves)))


def ways_to_write(leaf: Expr, generators: Sequence[Expr], coordinates: Coordinates) -> Iterator[Rewriting]:
    """Yield rewritings of a leaf beside a field's own exponentials, by ever longer relations."""
    leaves = [*generators, leaf]
    exponents = [exponent_of(leaf) for leaf in leaves]
    fixed = _fixed_exponents(exponents)
    vectors = coordinates([*fixed, *exponents])
    known = short_relations(vectors)
    for k in range(1, len(known) + 1):
        if any(row[-1] for row in known[:k]) and (
            found := _in_basis(leaves, fixed, vectors_with(known[:k], len(vectors)))
        ):
            yield found


def _in_basis(leaves: Sequence[Expr], fixed: Sequence[Expr], vectors: Sequence[Vector]) -> Rewriting | None:
    """Return each leaf's expression, given vectors for the fixed exponents and theirs, or None if a power is too high.

    Multiples of pi I and of logarithms give algebraic factors. An angle that only circular functions use keeps its
    cosine and sine, so that a real matrix stays real.
    """
    rewriting = Rewriting()
    basis, rows = relations(vectors)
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
            return None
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
    return rewriting


def _power(leaf: Expr, step: int) -> Expr:
    """Return exp(z / step) for the leaf's exponent z, as a power of the leaf's own base if it has one."""
    return leaf.base ** (leaf.exp / step) if leaf.is_Pow else sympy.exp(exponent_of(leaf) / step)


def _rotation(half_turns: Expr, angles: Sequence[tuple[Expr, int]], rewriting: Rewriting) -> tuple[Expr, Expr]:
    """Return the cosine and the sine of pi half_turns plus a sum of multiples of angles."""
    cosine, sine = sympy.cos(sympy.pi * half_turns), sympy.sin(sympy.pi * half_turns)
    for angle, n in angles:
        c, s = rewriting.stand_in(sympy.cos(angle)), rewriting.stand_in(sympy.sin(angle))
        c, s = sympy.chebyshevt(abs(n), c), s * sympy.chebyshevu(abs(n) - 1, c) * (1 if n > 0 else -1)
        cosine, sine = cosine * c - sine * s, cosine * s + sine * c
    return cosine, sine
