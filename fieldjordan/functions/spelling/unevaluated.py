"""SymPy's sums and products, built without its search for rules where none can apply.

That search is most of the time of a large matrix. The results are those of `Add` and `Mul`.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cmp_to_key, lru_cache
from math import gcd, lcm

import sympy

from fieldjordan.core.sympy_types import Expr

_ORDER = cmp_to_key(sympy.Basic.compare)


def times(c: Expr, e: Expr) -> Expr:
    """Return c e."""
    if c is sympy.S.One:
        return e
    factors = sympy.Mul.make_args(e)
    if not c.is_Rational or c.p == 0 or e.is_Add or factors[0].is_Number:
        return c * e
    return sympy.Mul._from_args((c, *factors), is_commutative=True)


def sum_of(terms: Iterable[Expr]) -> Expr:
    """Return the sum."""
    terms = [term for term in terms if term is not sympy.S.Zero]
    shapes = {term.args[1:] if term.is_Mul and term.args[0].is_Rational else _shape(term) for term in terms}
    if len(terms) < 2 or len(shapes) < len(terms) or None in shapes:
        return sympy.Add(*terms)
    numbers, others = ([term for term in terms if term.is_Rational == flag] for flag in (True, False))
    return sympy.Add._from_args((*numbers, *sorted(others, key=_ORDER)), is_commutative=True)


def _shape(term: Expr) -> tuple[Expr, ...] | None:
    """Return the factors of a term without a rational coefficient, or None for one that a sum would take apart."""
    factors = sympy.Mul.make_args(term)
    return () if term.is_Rational else None if term.is_Add or factors[0].is_Number else factors


@lru_cache(maxsize=1024)
def _product(powers: frozenset[tuple[Expr, Expr]]) -> Expr:
    return sympy.Mul(*(base if exponent == 1 else base**exponent for base, exponent in powers))


def product_of(powers: Mapping[Expr, Expr]) -> Expr:
    """Return the product of the powers. The sums among them differ from entry to entry, and the rest is remembered."""
    sums = {base for base, exponent in powers.items() if base.is_Add and exponent == 1}
    rest = _product(frozenset(pair for pair in powers.items() if pair[0] not in sums))
    factors = sympy.Mul.make_args(rest)
    if not sums or factors[0].is_Number or any(f.is_Add or (f.is_Pow and f.base in sums) for f in factors):
        return sympy.Mul(rest, *sums) if sums else rest
    return sympy.Mul._from_args(sorted([*factors, *sums], key=_ORDER), is_commutative=True)


def scaled(e: Expr, weight: Fraction) -> Expr:
    """Return a multiple of a sum."""
    pairs = (term.as_coeff_Mul() for term in e.args)
    return sum_of(times(sympy.Rational(c.p * weight.numerator, c.q * weight.denominator), rest) for c, rest in pairs)


def primitive(e: Expr) -> tuple[Fraction, Expr]:
    """Return the content of a sum, and the rest. A sum and its negative have the same rest."""
    coefficients = [term.as_coeff_Mul()[0] for term in e.args]
    content = Fraction(gcd(*(c.p for c in coefficients)), lcm(*(c.q for c in coefficients)))
    balance = sum(1 if c.p > 0 else -1 for c in coefficients)
    if not balance and e.args[0].is_Rational:
        balance = e.args[0].p if e.is_number else -e.args[0].p
    if balance < 0 or (not balance and e.could_extract_minus_sign()):
        content = -content
    return content, e if content == 1 else scaled(e, 1 / content)
