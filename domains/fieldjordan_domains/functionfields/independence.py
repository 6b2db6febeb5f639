"""The generators that a theorem shows to be algebraically independent. The guard need not look at these."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import Any

import sympy
from flint import fmpq

from fieldjordan.core.sympy_types import Expr
from fieldjordan_domains.algebraic.symbolic import is_algebraic
from fieldjordan_domains.functionfields.exponentials import exponent_of
from fieldjordan_domains.functionfields.lattices import Vector, relations
from fieldjordan_domains.functionfields.spelling import Jet, in_jets

_TRANSCENDENTAL = (
    *("log", "asin", "acos", "atan", "acot", "asinh", "acosh", "atanh"),
    *("gamma", "zeta", "erf", "erfc", "besselj", "bessely", "besseli", "besselk"),
)


def proved_independent(parameters: Sequence[Expr]) -> set[Expr]:
    """Return some of a field's parameters among which there is no relation on any region.

    They are indeterminates, their logarithms, and exponentials whose exponents are linearly independent over QQ modulo
    constants. By Ax's theorem these are independent over the complex numbers, so one transcendental number may join.
    Where there are only indeterminates, so may one transcendental function.
    """
    spelled = {sympy.expand(in_jets(e)): e for e in parameters}
    free = [e for plain, e in spelled.items() if _is_free(plain)]
    logarithms = [e for plain, e in spelled.items() if isinstance(plain, sympy.log) and _is_continuous(plain.args[0])]
    vectors = {e: vector for e in parameters if (vector := _exponent_vector(e)) is not None}
    exponentials = [list(vectors)[i] for i in relations(list(vectors.values()))[0]]
    numbers = [e for e in parameters if _is_transcendental_number(e)]
    lone = [
        e for plain, e in spelled.items() if _is_transcendental_function(plain) and not (logarithms or exponentials)
    ]
    return {*free, *logarithms, *exponentials, *lone[:1], *numbers[:1], *_free_integrals(spelled)}


def _free_integrals(spelled: Mapping[Expr, Expr]) -> Iterator[Expr]:
    """Yield integrals that a small bump in an undefined function changes, while it changes no other of them."""
    taken: set[Any] = set()
    for plain, e in spelled.items():
        functions = {jet.function for jet in plain.atoms(Jet)}
        if isinstance(plain, sympy.Integral) and _follows_a_bump(plain) and not functions & taken:
            taken |= functions
            yield e


def _follows_a_bump(integral: Expr) -> bool:
    """Tell whether an integrand is a product of powers of undefined functions at symbols and a plain weight."""
    (variable, *ends), *others = integral.limits
    if others or (ends and not (ends[0] != ends[1] and all(x.is_infinite or _is_plain_polynomial(x) for x in ends))):
        return False
    bumps = False
    for factor in sympy.Mul.make_args(integral.function):
        base, exponent = factor.as_base_exp()
        inner = base.args[0] if isinstance(base, sympy.Abs | sympy.conjugate) else base
        if isinstance(inner, Jet) and _is_continuous(inner):
            if (
                any(inner.orders)
                or not all(x.is_Symbol for x in inner.args)
                or not (exponent.is_Rational and exponent > 0)
            ):
                return False
            bumps = bumps or variable in inner.args
        elif factor.has(Jet) or not _is_plain_weight(base):
            return False
    return bumps


def _is_plain_weight(e: Expr) -> bool:
    """Tell whether an expression is plainly zero on no interval."""
    if isinstance(e, sympy.log | sympy.cos | sympy.sin):
        return _is_plain_polynomial(e.args[0])
    return e is sympy.E or _is_plain_polynomial(e)


def _is_free(e: Expr) -> bool:
    """Tell whether an expanded leaf takes any values, whatever the other such leaves are."""
    if isinstance(e, sympy.conjugate):
        inner = e.args[0]
        return _is_free(inner) and not (isinstance(inner, Jet) and inner.function.default_assumptions)
    if isinstance(e, Jet):
        return all(map(_is_plain_polynomial, e.args))
    return bool(e.is_Symbol or e.is_symbol) and all(map(_is_plain_polynomial, e.args[1:]))


def _is_plain_polynomial(e: Expr) -> bool:
    """Two such expanded expressions are equal only if they look alike."""
    if e.is_Add or e.is_Mul or (e.is_Pow and e.exp.is_Integer and e.base.is_Symbol):
        return all(map(_is_plain_polynomial, e.args))
    return bool(e.is_Rational or e.is_Symbol or isinstance(e, sympy.Idx))


def _is_continuous(e: Expr) -> bool:
    return _is_free(e) and not (e.function(*e.args) if isinstance(e, Jet) else e).is_integer


def _exponent_vector(e: Expr) -> Vector | None:
    """Return the coefficients of an exponent's monomials in indeterminates, or None if it is no sum of such."""
    exponent = exponent_of(e)
    if exponent is None:
        return None
    vector: dict[Hashable, fmpq] = {}
    for term in sympy.Add.make_args(sympy.expand(in_jets(exponent))):
        coefficient, monomial = term.as_coeff_Mul()
        powers = [factor.as_base_exp() for factor in sympy.Mul.make_args(monomial) if factor is not sympy.I]
        varying = [base for base, _ in powers if base not in (sympy.pi, 1)]
        if not all(n.is_Integer for _, n in powers) or not all(map(_is_continuous, varying)):
            return None
        if varying:
            vector[monomial] = fmpq(int(coefficient.p), int(coefficient.q))
    return vector


def _is_transcendental_function(e: Expr) -> bool:
    """Tell whether an expanded leaf is algebraic over its symbols on no region."""
    if not (e.is_Pow or type(e).__name__ in _TRANSCENDENTAL):
        return False
    *others, last = e.args
    if not all(map(_is_plain_polynomial, e.args)) or not all(map(_is_continuous, e.free_symbols)):
        return False
    return bool(last.free_symbols) and (others[0] != 0 if e.is_Pow else all(x.is_Rational for x in others))


def _is_transcendental_number(e: Expr) -> bool:
    """By Lindemann's theorem."""
    if isinstance(e, sympy.log):
        return bool(e.args[0].is_Rational)
    exponent = exponent_of(e)
    return e is sympy.pi or (exponent is not None and is_algebraic(exponent) and exponent.is_zero is False)
