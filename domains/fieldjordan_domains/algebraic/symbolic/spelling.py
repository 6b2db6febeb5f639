"""Short spellings of one rational function: completed squares, and cos, sin, cosh and sinh for exponentials.

Each rule is an identity for all complex values, and is used where it makes the expression shorter.
"""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from typing import Any

import sympy

from fieldjordan.core.sympy_types import Expr

#: A polynomial with more terms is left as it is.
_MOST_TERMS = 40
#: What I adds to a size, so that real terms win where they are about as long.
_SIZE_OF_I = 3


@lru_cache(maxsize=2**14)
def size(e: Expr) -> int:
    """Return about the number of operations in an expression."""
    if e.is_Rational:
        return int(e.q != 1) + int(e.p < 0)
    if not e.args:
        return _SIZE_OF_I if e is sympy.I else 0
    if e.is_Add:
        minus = sum(term.as_coeff_Mul(rational=True)[0].p < 0 for term in e.args)
        return sum(map(size, e.args)) + len(e.args) - 1 - min(minus, len(e.args) - 1)
    if e.is_Mul:
        c = e.args[0] if e.args[0].is_Rational else sympy.S.One
        factors = [factor for factor in e.args if not factor.is_Rational]
        divisors = sum(bool(factor.is_Pow and factor.exp.is_Rational and factor.exp.p < 0) for factor in factors)
        return size(c) + int(abs(c.p) != 1) + sum(map(size, factors)) + len(factors) - 1 - divisors
    if e.is_Pow and e.exp.is_Rational and e.exp.p < 0:
        return size(e.base) + 1 + (0 if e.exp == -1 else 1 + size(-e.exp))
    return 1 + sum(map(size, e.args))


def _rank(e: Expr) -> tuple[int, int]:
    """Order by the size but for the sign. A product, whose factors can cancel, comes before a sum."""
    return min(size(e), size(-e)) - (not e.is_Add), len(e.atoms(sympy.Function))


def _completed_squares(e: Expr) -> Iterator[Expr]:
    """Yield a (x + b)^2 + c for each x, a power of a symbol, in which the polynomial is quadratic."""
    for symbol in sorted(e.free_symbols, key=str):
        powers: dict[int, list[Any]] = {}
        for term in e.args:
            c, exponent = term.as_coeff_exponent(symbol)
            powers.setdefault(int(exponent) if exponent.is_Integer and not c.has(symbol) else -1, []).append(c)
        top = max(powers)
        if top % 2 or not top or not {top // 2} <= set(powers) <= {0, top // 2, top} or len(powers[top]) > 1:
            continue
        a, b, c = (sympy.Add(*powers.get(k, ())) for k in (top, top // 2, 0))
        if a.is_Rational:
            content, base = (symbol ** (top // 2) + sympy.expand(b / (2 * a))).as_content_primitive()
            rest = sympy.expand(c - b**2 / (4 * a))
            if len(sympy.Add.make_args(rest)) < len(e.args) - 1:
                yield a * content**2 * base**2 + min(shortest(rest), sympy.factor_terms(rest), key=size)


def _other_angles(e: Expr) -> Iterator[Expr]:
    """Yield the polynomial with one cosine, or its square, written in another way."""
    for f in sorted(e.atoms(sympy.cos, sympy.cosh), key=sympy.default_sort_key):
        angle = f.args[0]
        sine, sign = (sympy.sin, -1) if isinstance(f, sympy.cos) else (sympy.sinh, 1)
        powers = [power for power in e.atoms(sympy.Pow) if power.base == f and power.exp.is_Integer and power.exp > 1]
        for square in (1 + sign * sine(angle) ** 2, (1 + f.func(2 * angle)) / 2) if powers else ():
            yield sympy.expand(e.xreplace({p: f ** (p.exp % 2) * square ** (p.exp // 2) for p in powers}))
        if angle.as_coeff_Mul()[0].p % 2 == 0:
            for value in (1 + 2 * sign * sine(angle / 2) ** 2, 2 * f.func(angle / 2) ** 2 - 1):
                yield sympy.expand(e.xreplace({f: value}))


@lru_cache(maxsize=2**12)
def shortest(e: Expr) -> Expr:
    """Return a short spelling of an expanded polynomial."""
    if not e.is_Add or len(e.args) > _MOST_TERMS or e.is_number:
        return e
    other = min(_other_angles(e), key=_rank, default=e)
    if _rank(other) < _rank(e):
        return shortest(other)
    return min([e, *_completed_squares(e)], key=size) if len(e.args) > 2 else e


def _exponentials(e: Expr, chosen: Callable[[Expr], bool]) -> dict[Expr, Expr]:
    """Return the coefficient of each exp(z) in an expanded polynomial, where z is a sum of the chosen terms."""
    found: dict[Any, Any] = {}
    for term in sympy.Add.make_args(e):
        exponents = (factor.args[0] for factor in sympy.Mul.make_args(term) if isinstance(factor, sympy.exp))
        z = sympy.Add(*(part for z in exponents for part in sympy.Add.make_args(z) if chosen(part)))
        found[z] = found.get(z, 0) + sympy.expand(term * sympy.exp(-z))
    return found


def _centred(e: Expr, chosen: Callable[[Expr], bool]) -> tuple[Expr, Expr]:
    """Return z and g with e = exp(z) g, where g is in cosines and sines if its exponents are symmetric about z."""
    terms = _exponentials(e, chosen)
    centre = sympy.Add(*terms) / len(terms)
    around = {sympy.expand(z - centre): c for z, c in terms.items()}
    if not all(-z in around for z in around):
        return sympy.S.Zero, e
    total = sympy.S.Zero
    for z, c in around.items():
        angle = sympy.expand(z / sympy.I)
        if angle.has(sympy.I):
            total += c * (sympy.cosh(z) + sympy.sinh(z))
        else:
            total += c * (sympy.cos(angle) + sympy.I * sympy.sin(angle))
    return centre, sympy.expand(total)


def _is_imaginary(term: Expr) -> bool:
    return bool(term.has(sympy.I) and not (term / sympy.I).has(sympy.I))


def _is_multiple(direction: Expr, term: Expr) -> bool:
    return bool(term.as_coeff_Mul()[1] == direction)


def phase(e: Expr) -> Expr:
    """Return the z for which an expanded polynomial in exp(I u) is exp(z) times one in cos(u) and sin(u), or 0."""
    return _centred(e, _is_imaginary)[0]


def _tidied(e: Expr) -> Expr:
    """Return a short spelling of an expanded polynomial, with its common factors out."""
    factors = sympy.Mul.make_args(sympy.factor_terms(shortest(e)))
    return sympy.Mul(*map(shortest, factors))


@lru_cache(maxsize=2**12)
def in_real_terms(e: Expr) -> Expr:
    """Return a rational function of exponentials in circular and hyperbolic functions, if that is shorter."""
    exponents = {part for f in e.atoms(sympy.exp) for part in sympy.Add.make_args(f.args[0])}
    if not exponents or size(e) > 10 * _MOST_TERMS:
        return e
    directions = {part.as_coeff_Mul()[1] for part in exponents if not part.has(sympy.I) and not part.is_number}
    choices: list[Callable[[Any], bool]] = [_is_imaginary]
    choices += [partial(_is_multiple, direction) for direction in sorted(directions, key=sympy.default_sort_key)]
    top, bottom = map(sympy.expand, e.as_numer_denom())
    best = e if bottom.is_Add else min(e, sympy.expand(top / bottom), key=size)
    outside: Any = sympy.S.One
    for chosen in choices:
        (above, new_top), (below, new_bottom) = _centred(top, chosen), _centred(bottom, chosen)
        factor = outside * sympy.exp(above - below)
        candidate = factor * _tidied(new_top) / _tidied(new_bottom)
        spread = _tidied(sympy.expand(factor * new_top / new_bottom)) if not new_bottom.is_Add else candidate
        if min(size(candidate), size(spread)) < size(best) or chosen is _is_imaginary:
            best = min(best, candidate, spread, key=size)
            top, bottom, outside = new_top, new_bottom, factor
    return best
