"""Balls that are proved to hold the values of SymPy expressions at one point.

An undefined function has no value, so it is given one: a random sum of cosines. What is not zero for one function is
not zero identically, and every rule of calculus holds for that function without our knowing the rule.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from functools import lru_cache
from math import prod
from random import Random
from typing import Any

import gmpy2
import sympy
from flint import acb, arb

from fieldjordan.core.sympy_types import Expr
from fieldjordan_domains.algebraic.symbolic import (
    CONSTANTS,
    BallEvaluator,
    has_cuts,
    is_algebraic,
    is_analytic_at,
    is_listed,
)
from fieldjordan_domains.functionfields.spelling import Jet, in_jets
from fieldjordan_domains.functionfields.symbols import is_indeterminate, refusal
from fieldjordan_domains.shared.threads import current_precision

_NO_VALUE = acb("nan")

#: A sum of this many cosines obeys no linear differential equation of an order below twice as much.
_WAVES = 12
#: Where an undefined function is integrated to infinity, it is taken to be zero from here on.
_SUPPORT = 3
#: An antiderivative is sought only for an integrand of at most this many operations. SymPy's search may be long.
_INTEGRAND_SIZE = 30
_QUADRATURE_BITS = 192
_QUADRATURE_STEPS = 2000
_NOT_ANALYTIC = (sympy.re, sympy.im, sympy.conjugate)

_ASKED = (
    "prime",
    "composite",
    "even",
    "odd",
    "integer",
    "real",
    "extended_real",
    "imaginary",
    "extended_positive",
    "extended_negative",
)
#: Integers start here, since the small ones solve many equations by chance.
_LEAST_INTEGER = 37


def require_known(leaf: Expr) -> None:
    """Refuse a leaf whose values cannot be enclosed, since then nothing could show that it has no relation."""
    pending = [in_jets(leaf)]
    while pending:  # Each step replaces an expression by its parts.
        e = pending.pop()
        if isinstance(e, sympy.Integral):
            pending += [e.function, *(end for limit in e.limits for end in limit[1:] if not end.is_infinite)]
        elif e.is_Add or e.is_Mul or e.is_Pow or isinstance(e, Jet) or is_listed(e):
            pending += e.args
        elif not (e.is_Rational or e in CONSTANTS or is_indeterminate(e) or is_algebraic(e)):
            raise refusal(leaf, "is not a number or a function whose values can be checked for relations")


class Enclosures(BallEvaluator):
    """The values of expressions in jets, at the working precision. One without a value gets a ball that is not finite.

    Args:
        values: The values of the symbols.
        seed: Chooses the undefined functions, and the values of indexed symbols.
    """

    def __init__(self, values: Mapping[Expr, acb], seed: int) -> None:
        super().__init__(values)
        self._seed = seed

    def _leaf(self, e: Expr) -> acb:
        if isinstance(e, Jet):
            return self._jet(e)
        if isinstance(e, sympy.Integral):
            return self._integral(e)
        if is_indeterminate(e):
            return self._free(e.args[0], e.args[1:], e) if e.args else self._free(e, (), e)
        return super()._leaf(e)

    def _free(self, name: object, arguments: Collection[Expr], kind: Any) -> acb:
        """Return a random value that depends only on the name and on the values of the arguments."""
        key = [str(self._seed), str(name)]
        for z in (self(in_jets(argument)) for argument in arguments):
            # The offset keeps simple numbers away from the places where the rounding changes.
            cells = [(part * 2**24 + arb(2).sqrt()).floor().unique_fmpz() for part in (z.real, z.imag)]
            if None in cells:
                return _NO_VALUE
            key += map(str, cells)
        return draw(facts_of(kind), Random(" ".join(key)))

    def _jet(self, e: Jet) -> acb:
        plain = e.function(*[sympy.Dummy()] * len(e.args)) if e.function.default_assumptions else None
        if plain is not None and (plain.is_rational or plain.is_algebraic):  # It is not continuous.
            return acb(0) if any(e.orders) else self._free(e.function, e.args, plain)
        arguments, order = list(map(self, e.args)), sum(e.orders)
        is_real = plain is not None and bool(plain.is_real or plain.is_imaginary)
        total = acb(0)
        for size, phase, rates in _waves(f"{self._seed} {e.function}", len(arguments), is_real):
            angle = sum((rate * z for rate, z in zip(rates, arguments, strict=True)), phase)
            slope = prod((rate**k for rate, k in zip(rates, e.orders, strict=True) if k), start=size)
            total += slope * (angle.sin() if order % 2 else angle.cos()) * (1, -1, -1, 1)[order % 4]
        if plain is not None and not order and (plain.is_nonnegative or plain.is_nonpositive):
            total += _WAVES if plain.is_nonnegative else -_WAVES
        return total * acb(0, 1) if plain is not None and plain.is_imaginary else total

    def _integral(self, e: Expr) -> acb:
        is_proper = all(len(limit) == 3 and not limit.has(sympy.oo, -sympy.oo) for limit in e.limits)
        if is_proper and (value := self._quadrature(e)).is_finite():
            return value
        closed = _closed_form(e)
        if closed is not None:
            return self(closed)
        return _NO_VALUE if is_proper else self._quadrature(e)

    def _quadrature(self, e: Expr) -> acb:
        variable, *ends = e.limits[-1]
        inner = sympy.Integral(e.function, *e.limits[:-1]) if len(e.limits) > 1 else e.function
        if any(end.is_infinite for end in ends):
            if not _vanishes_with_its_functions(e.function, variable):
                return _NO_VALUE
            ends = [sympy.sign(end) * _SUPPORT if end.is_infinite else end for end in ends]
        low, high = map(self, ends or (sympy.Rational(7, 8), variable))
        moving = {part for part in sympy.preorder_traversal(inner) if part.has(variable)}
        goal = arb(2) ** -(min(current_precision(), _QUADRATURE_BITS) - 16)

        def integrand(x: acb, analytic: bool) -> acb:
            return _UnderIntegral(self, moving, variable, x, analytic)(inner)

        return acb.integral(
            integrand, low, high, rel_tol=goal, abs_tol=goal, eval_limit=_QUADRATURE_STEPS, use_heap=True
        )


class _UnderIntegral(Enclosures):
    """The values at one ball of the variable. With `analytic`, there is none where the integrand may not be so."""

    def __init__(self, outer: Enclosures, moving: Collection[Expr], variable: Expr, x: acb, analytic: bool) -> None:
        super().__init__({variable: x}, outer._seed)
        self._outer, self._moving, self._analytic = outer, moving, analytic

    def _compute(self, e: Expr) -> acb:
        return super()._compute(e) if e in self._moving else self._outer(e)

    def sided(self, e: Expr) -> acb:
        return self(e)  # The variable leaves the real axis, whatever SymPy knows of it.

    def _power(self, base: Expr, exponent: Expr) -> acb:
        return self(base).pow(self(exponent), analytic=self._analytic and base in self._moving)

    def _function(self, e: Expr) -> acb:
        if isinstance(e, sympy.log):
            return self(e.args[0]).log(analytic=self._analytic)
        return _NO_VALUE if self._analytic and not is_analytic_at(e, self(e.args[-1])) else super()._function(e)

    def _integral(self, e: Expr) -> acb:
        # An inner integral is analytic in our variable if its integrand is, which only functions without cuts ensure.
        parts = (part for part in sympy.preorder_traversal(e) if part in self._moving)
        if self._analytic and any(has_cuts(part) or isinstance(part, _NOT_ANALYTIC) for part in parts):
            return _NO_VALUE
        return super()._integral(e)


@lru_cache(maxsize=1024)
def _waves(seed: str, count: int, is_real: bool) -> list[tuple[acb, acb, list[acb]]]:
    """Return the size, the phase and the rates of each cosine. They are exact, and each size is below 1."""
    rng = Random(seed)
    return [
        (
            acb(rng.uniform(-1, 1), 0 if is_real else rng.uniform(-1, 1)),
            acb(rng.uniform(0, 6)),
            [acb(rng.uniform(-1.5, 1.5)) for _ in range(count)],
        )
        for _ in range(_WAVES)
    ]


@lru_cache(maxsize=256)
def _closed_form(integral: Expr) -> Expr:
    """Return SymPy's value of an integral that is indefinite, infinite or singular, if it has one that we know."""
    jets = integral.atoms(Jet)
    if (jets and not any(any(jet.orders) for jet in jets)) or integral.count_ops() > _INTEGRAND_SIZE:
        return None
    try:
        value = integral.doit(conds="none")
        require_known(value)
    except Exception:  # SymPy's integrator fails in many ways, and then there is no closed form to respect.
        return None
    return None if value.has(sympy.Integral) else value


def _vanishes_with_its_functions(integrand: Expr, variable: Expr) -> bool:
    """Tell whether an integrand is zero wherever the undefined functions of the variable itself are."""
    jets = [jet for jet in integrand.atoms(Jet) if jet.has(variable)]
    if not jets or any(any(jet.orders) or not all(x.is_Symbol for x in jet.args) for jet in jets):
        return False
    return bool(integrand.xreplace(dict.fromkeys(jets, sympy.S.Zero)) == 0)


def facts_of(e: Any) -> dict[str, bool | None]:
    """Return what SymPy knows of a symbol or of a function's value."""
    return {fact: getattr(e, f"is_{fact}") for fact in _ASKED}


def draw(facts: Mapping[str, bool | None], rng: Random, centre: float = 0, radius: float = 2) -> acb:
    """Return an exact number near the centre that has these properties.

    A number that must be irrational or transcendental may be a fraction: what is not zero there is not zero nearby.
    """
    x = centre + radius * rng.uniform(-1, 1)
    if facts["imaginary"]:
        return acb(0, x)
    if not facts["extended_real"]:
        return acb(x, radius * rng.uniform(-1, 1))
    is_negative = facts["extended_positive"] is False or (x < 0 and facts["extended_negative"] is not False)
    size = _integer(facts, int(abs(x)) + _LEAST_INTEGER + rng.randrange(64)) if facts["integer"] else abs(x)
    return acb(-size if is_negative else size)


def _integer(facts: Mapping[str, bool | None], n: int) -> int:
    if facts["prime"]:
        return 2 if facts["even"] else int(gmpy2.next_prime(n))
    step = 1 if facts["even"] is None else 2
    n += step == 2 and n % 2 != facts["odd"]
    while (facts["composite"] or facts["prime"] is False) and gmpy2.is_prime(n):  # One of n, n + 2, n + 4 is not.
        n += step
    return n
