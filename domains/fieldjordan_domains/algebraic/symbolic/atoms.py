"""The algebraic numbers that SymPy can write, each as a root of a known polynomial with a certified value."""

from collections.abc import Iterator
from math import comb

import sympy
from flint import acb, fmpq, fmpq_poly, fmpz, fmpz_poly

from fieldjordan.core.errors import LimitError, quote
from fieldjordan.core.sympy_types import Expr
from fieldjordan_domains.algebraic.absolute import over_rationals
from fieldjordan_domains.algebraic.balls import Ball
from fieldjordan_domains.algebraic.isolation import roots_of
from fieldjordan_domains.algebraic.symbolic.indexed_roots import place_of
from fieldjordan_domains.shared.leaves import skeleton

#: The largest degree over QQ of a field of radicals.
RADICAL_DEGREE = 256

_CIRCULAR = (sympy.cos, sympy.sin, sympy.tan, sympy.cot)


def too_large(e: Expr) -> LimitError:
    """Return the error for a radical that passes the limit."""
    return LimitError(
        f"with {quote(e)} the radicals need a field of degree above {RADICAL_DEGREE}, which is the limit."
        " Replace some of them by symbols"
    )


def rewritten(leaf: Expr) -> Expr:
    """Return an algebraic leaf as arithmetic on atoms, or None if it is an atom itself or is not algebraic."""
    if leaf.is_Pow and leaf.exp.is_Rational:
        root = sympy.Pow(leaf.base, sympy.Rational(1, leaf.exp.q))
        return None if root == leaf else sympy.Pow(root, leaf.exp.p, evaluate=False)
    if isinstance(leaf, sympy.exp) and (r := half_turns(leaf)) is not None and (r / 2).p != 1:
        first = sympy.exp(2 * sympy.pi * sympy.I / (r / 2).q)  # So that the roots of unity of one order are one atom.
        return sympy.Pow(first, (r / 2).p, evaluate=False)
    if isinstance(leaf, sympy.AlgebraicNumber):
        return leaf.as_expr()
    if leaf in (sympy.GoldenRatio, sympy.TribonacciConstant):
        return leaf.expand(func=True)
    if isinstance(leaf, sympy.re | sympy.im) and is_algebraic(z := leaf.args[0]) and is_algebraic(z.conjugate()):
        return (z + z.conjugate()) / 2 if isinstance(leaf, sympy.re) else (z.conjugate() - z) * sympy.I / 2
    if isinstance(leaf, sympy.sec | sympy.csc):
        return 1 / (sympy.cos if isinstance(leaf, sympy.sec) else sympy.sin)(leaf.args[0])
    return None


def half_turns(leaf: Expr) -> Expr:
    """Return r for exp(r pi I) or a circular function of r pi with a rational r, and otherwise None."""
    if not isinstance(leaf, (sympy.exp, *_CIRCULAR)):
        return None
    r = leaf.args[0] / (sympy.pi * sympy.I if isinstance(leaf, sympy.exp) else sympy.pi)
    return r if r.is_Rational else None


def cosine_turns(leaf: Expr) -> Expr:
    """Return the rational t for which a cosine or a sine is cos(2 pi t), and None for any other leaf."""
    r = half_turns(leaf) if isinstance(leaf, sympy.cos | sympy.sin) else None
    return None if r is None else r / 2 if isinstance(leaf, sympy.cos) else (1 - 2 * r) / 4


def atoms_in(e: Expr) -> Iterator[Expr]:
    """Yield an expression's leaves in their plain form, and those under its roots."""
    for leaf in skeleton(e)[1]:
        plain = rewritten(leaf)
        if plain is not None:
            yield from atoms_in(plain)
            continue
        if leaf.is_Pow and leaf.exp.is_Rational:
            yield from atoms_in(leaf.base)
        yield leaf


def is_algebraic(e: Expr) -> bool:
    """Tell whether an expression is built from rationals by arithmetic, roots and the other algebraic atoms."""
    return all(
        atom is sympy.I
        or (atom.is_Pow and atom.exp.is_Rational)
        or isinstance(atom, sympy.CRootOf)
        or half_turns(atom) is not None
        for atom in atoms_in(e)
    )


def rational_equation(atom: Expr) -> tuple[fmpq_poly, Ball]:
    """Return a squarefree rational polynomial that an atom other than a power is a root of, and the atom's value."""
    if atom is sympy.I:
        return fmpq_poly([1, 0, 1]), lambda: acb(0, 1)
    if isinstance(atom, sympy.CRootOf):
        f = fmpq_poly([int(c) for c in atom.poly.all_coeffs()[::-1]])
        if f.degree() > RADICAL_DEGREE:
            raise too_large(atom)
        roots = roots_of(over_rationals(f).monic())
        place = place_of(atom, roots)
        return f, lambda: roots.ball(place)
    r = half_turns(atom)
    r = fmpq(int(r.p), int(r.q))
    if isinstance(atom, sympy.sin | sympy.cot):
        r = fmpq(1, 2) - r
    order = int((r / 2).q)
    if order > 64 * RADICAL_DEGREE or fmpz(order).euler_phi() > 2 * RADICAL_DEGREE:
        raise too_large(atom)
    if isinstance(atom, sympy.exp):
        return fmpq_poly(fmpz_poly.cyclotomic(order)), lambda: acb(r).exp_pi_i()
    if isinstance(atom, sympy.cos | sympy.sin):
        return fmpq_poly(fmpz_poly.cos_minpoly(order))(fmpq_poly([0, 2])), lambda: acb(r).cos_pi()
    n = int(r.q)  # The tangents of the multiples of pi / n make (1 + I x)^n real.
    f = fmpq_poly([comb(n, k) * (-1) ** (k // 2) * (k % 2) for k in range(n + 1)])
    return f, lambda: acb(r).tan_pi()
