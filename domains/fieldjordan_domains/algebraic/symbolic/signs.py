"""The sign of an expression in real parameters, from their SymPy assumptions and from `assume=`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from math import prod
from typing import Any, NamedTuple

import sympy

from fieldjordan.core.errors import InputError
from fieldjordan.core.sympy_types import Expr
from fieldjordan.core.text.printing import shorten
from fieldjordan_domains.algebraic.balls import NoValueError
from fieldjordan_domains.algebraic.symbolic.certificates import Positive, contradictory
from fieldjordan_domains.algebraic.symbolic.evaluation import expression_ball, number_sign
from fieldjordan_domains.algebraic.symbolic.sympy_text import to_text
from fieldjordan_domains.shared.threads import working_precision

#: A longer polynomial is not factored, and has no known sign.
_MOST_TERMS = 200
#: An irrational constant enters a proof through rational bounds with this many bits.
_BOUND_BITS = 64
#: The functions that are real at every real argument.
_REAL = (
    "exp sin cos tan cot sec csc sinh cosh tanh coth sech csch atan atan2 acot asinh erf erfc gamma zeta"
    " conjugate re im Abs sign arg"
)


class Inequality(NamedTuple):
    """`lower < upper`, or `lower <= upper` if it is not strict."""

    lower: Expr
    upper: Expr
    strict: bool

    @property
    def gap(self) -> Expr:
        """The expression that is positive, or not negative."""
        return self.upper - self.lower

    def __str__(self) -> str:
        return f"{to_text(self.lower)} {'<' if self.strict else '<='} {to_text(self.upper)}"


def _real_domain(e: Expr) -> Iterable[Inequality] | None:
    """Return where a function or a power is real, given that its arguments are, or None if that is not known."""
    zero, one = sympy.S.Zero, sympy.S.One
    if e.is_Pow:
        return [] if e.exp.is_integer else [Inequality(zero, e.base, False)]
    if isinstance(e, sympy.log | sympy.bessely | sympy.besselk):
        return [Inequality(zero, e.args[-1], True)]
    if isinstance(e, sympy.besselj | sympy.besseli):
        return [] if e.args[0].is_integer else [Inequality(zero, e.args[1], False)]
    if isinstance(e, sympy.asin | sympy.acos | sympy.atanh):
        return [Inequality(-one, e.args[0], False), Inequality(e.args[0], one, False)]
    if isinstance(e, sympy.acosh):
        return [Inequality(one, e.args[0], False)]
    return [] if e.is_Add or e.is_Mul or type(e).__name__ in _REAL.split() else None


def _leaves(e: Expr) -> Iterator[Expr]:
    """Yield what an expression is a polynomial in."""
    if e.is_Add or e.is_Mul:
        for part in e.args:
            yield from _leaves(part)
    elif e.is_Pow and e.exp.is_Integer:
        yield from _leaves(e.base)
    elif not e.is_Rational:
        yield e


def _bounds(number: Expr) -> Iterator[Positive]:
    """Yield rational bounds for a real constant, and its sign, which they miss if it is tiny."""
    whole = None
    with suppress(NoValueError), working_precision(2 * _BOUND_BITS):
        value = expression_ball(number, {}).real * 2**_BOUND_BITS
        whole = value.floor().unique_fmpz() if value.is_finite() else None
    if whole is not None:
        yield Positive(number - sympy.Rational(int(whole), 2**_BOUND_BITS), False)
        yield Positive(sympy.Rational(int(whole) + 1, 2**_BOUND_BITS) - number, True)
    if sign := number_sign(number):
        yield Positive(sign * number, True)


def _own_facts(leaf: Expr) -> Iterator[Positive]:
    """Yield what holds of a real leaf whatever the parameters are."""
    if leaf.is_number:
        yield from _bounds(leaf)
    elif isinstance(leaf, sympy.sin | sympy.cos | sympy.tanh):
        yield from (Positive(1 + side * leaf, isinstance(leaf, sympy.tanh)) for side in (-1, 1))
    elif isinstance(leaf, sympy.cosh):
        yield Positive(leaf - 1, False)
    elif isinstance(leaf, sympy.exp) or leaf.is_Pow:
        yield Positive(leaf, isinstance(leaf, sympy.exp) or bool(leaf.base.is_positive))
    elif leaf.is_nonnegative:
        yield Positive(leaf, bool(leaf.is_positive))
    elif leaf.is_nonpositive:
        yield Positive(-leaf, bool(leaf.is_negative))


class Signs:
    """What is known of the parameters, which count as real unless their symbols say otherwise."""

    def __init__(self, known: Iterable[Inequality] = ()) -> None:
        self.known = tuple(known)
        self._proved: dict[tuple[Any, bool], bool] = {}
        self._usual: dict[frozenset[Any], Signs] = {}

    def require_consistent(self) -> None:
        """Raise where the inequalities are seen to contradict each other, or the symbols' own assumptions."""
        if self.is_contradictory():
            raise InputError(
                f"the assumptions {shorten(', '.join(map(str, self.known)), 200)} contradict each other"
                " or the assumptions of their symbols"
            )

    def is_contradictory(self) -> bool:
        """Tell whether the inequalities are proved to have no solution."""
        for inequality in self.known:
            gap = inequality.gap
            if (gap == 0 and inequality.strict) or (gap.is_number and number_sign(gap) < 0):
                return True
        return any(contradictory(self._facts(inequality.gap)) for inequality in self.known)

    def _squared(self, inequality: Inequality) -> Iterator[Inequality]:
        """Yield a^2 < b^2 for an a < b that holds a square root, if a is not negative."""
        if any(power.exp.is_Rational and power.exp.q == 2 for power in inequality.gap.atoms(sympy.Pow)):
            others = Signs(q for q in self.known if q is not inequality)
            if others.of(inequality.lower) > 0:
                yield Inequality(inequality.lower**2, inequality.upper**2, inequality.strict)

    def _by_argument(self, leaf: Expr) -> Iterator[Positive]:
        """Yield what the place of a function's argument says of its value."""
        if not isinstance(leaf, sympy.Function) or leaf.is_number:
            return
        u, pi = leaf.args[0], sympy.pi
        plain = Signs(q for q in self.known if not q.gap.has(leaf.func))
        if isinstance(leaf, sympy.sin | sympy.cos):
            low, high = (0, pi) if isinstance(leaf, sympy.sin) else (-pi / 2, pi / 2)
            if plain.of(u - low, strict=True) > 0 and plain.of(high - u, strict=True) > 0:
                yield Positive(leaf, True)
        elif isinstance(leaf, sympy.exp | sympy.log | sympy.sinh | sympy.tanh | sympy.atan):
            sign = plain.of(u - int(isinstance(leaf, sympy.log)), strict=True)
            yield from [Positive(sign * (leaf - int(isinstance(leaf, sympy.exp))), True)] if sign else []

    def _facts(self, e: Expr) -> list[Positive]:
        """Return what is known of the leaves of an expression, and of those that inequalities tie to them."""
        leaves, related, waiting = set(_leaves(e)), [], list(self.known)
        while near := [q for q in waiting if any(q.gap.free_symbols & leaf.free_symbols for leaf in leaves)]:
            waiting = [q for q in waiting if q not in near]
            related += near
            leaves.update(leaf for q in near for leaf in _leaves(q.gap))
        leaves.update(symbol for leaf in list(leaves) for symbol in leaf.free_symbols)
        facts = [fact for leaf in sorted(leaves, key=sympy.default_sort_key) for fact in _own_facts(leaf)]
        facts += [fact for leaf in sorted(leaves, key=sympy.default_sort_key) for fact in self._by_argument(leaf)]
        quotients = []
        for inequality in (*related, *(squared for q in related for squared in self._squared(q))):
            top, bottom = (sympy.expand(part) for part in inequality.gap.as_numer_denom())
            if bottom.is_Rational:
                facts.append(Positive(top, inequality.strict))
            else:
                quotients.append((top, bottom, inequality.strict))
        for top, bottom, strict in quotients:
            sides = [side for side in (1, -1) if contradictory([*facts, Positive(-side * bottom, True)])]
            facts.append(Positive(sympy.expand(top * (sides[0] if sides else bottom)), strict))
        return list(dict.fromkeys(facts))

    def _is_positive(self, e: Expr, strict: bool) -> bool:
        """Prove that a real, expanded polynomial in its leaves is positive, or only that it is not negative."""
        if e.is_number:
            return number_sign(e) > 0 or (e == 0 and not strict)
        if (e, strict) not in self._proved:
            denied = Positive(-e, not strict)
            self._proved[e, strict] = contradictory([*self._facts(e), denied]) or self._by_squares(e, strict)
        return self._proved[e, strict]

    def _by_squares(self, e: Expr, strict: bool) -> bool:
        """a x^2 + b x + c has the sign of a where 4 a c - b^2 is positive."""
        for x in sorted(set(_leaves(e)), key=sympy.default_sort_key):
            c, b, a = (e.coeff(x, k) for k in range(3))
            if x.is_Symbol and a.is_Rational and a > 0 and sympy.expand(a * x**2 + b * x + c) == e:
                rest = sympy.expand(4 * a * c - b**2)
                if not rest.has(x):
                    return (rest == 0 and not strict) or self.of(rest, strict=strict) > 0
        return False

    def _of_polynomial(self, e: Expr, strict: bool) -> int:
        return next((side for side in (1, -1) if self._is_positive(sympy.expand(side * e), strict)), 0)

    def _of_factors(self, e: Expr, strict: bool) -> int:
        try:
            constant, factors = sympy.factor_list(e)
        except sympy.polys.polyerrors.BasePolynomialError:
            return self._of_polynomial(e, strict)
        sign = self._of_polynomial(constant, strict)
        for factor, exponent in factors:
            is_square = sympy.Rational(exponent).p % 2 == 0
            sign *= 1 if is_square and not strict else self._of_polynomial(factor, strict) ** (2 if is_square else 1)
        if sign or [exponent for _, exponent in factors] == [1]:
            return sign
        sums = prod((factor**exponent for factor, exponent in factors if factor.is_Add), start=sympy.S.One)
        rest = [self._of_polynomial(factor**exponent, strict) for factor, exponent in factors if not factor.is_Add]
        return self._of_polynomial(constant * sums, strict) * prod(rest) or self._of_polynomial(e, strict)

    def of(self, e: Expr, *, strict: bool = False) -> int:
        """Return 1 if an expression is proved to be >= 0 wherever it has a value, -1 if <= 0, and else 0.

        With `strict` it must not vanish either.
        """
        if e.is_number:
            return number_sign(e)
        if e.is_Mul and (sign := prod(self.of(factor, strict=strict) for factor in e.args)):
            return sign
        if not self.is_real(e):
            return 0
        top, bottom = e.as_numer_denom()
        if sum(1 for _ in _leaves(top)) > _MOST_TERMS:
            return 0
        sign = self._of_factors(top, strict) * self._of_factors(bottom, False)
        return sign or (self._of_polynomial(top * bottom, strict) if bottom.free_symbols else 0)

    def usual(self, e: Expr) -> int:
        """Return the sign if each parameter is positive where nothing says otherwise. It only chooses a spelling."""
        symbols = frozenset(symbol for symbol in e.free_symbols if symbol.is_positive is None)
        if symbols not in self._usual:
            signs = self
            for symbol in sorted(symbols, key=str):
                more = Signs([*signs.known, Inequality(sympy.S.Zero, symbol, True)])
                is_free = not any(symbol in inequality.gap.free_symbols for inequality in self.known)
                signs = more if is_free or not more.is_contradictory() else signs
            self._usual[symbols] = signs
        return self._usual[symbols].of(e)

    def is_declared_real(self, e: Expr) -> bool:
        """Tell whether an expression is proved to be real, by inequalities that hold each of its other symbols."""
        compared = {symbol for inequality in self.known for symbol in inequality.gap.free_symbols}
        return bool(compared) and all(s.is_real or s in compared for s in e.free_symbols) and self.is_real(e)

    def is_real(self, e: Expr) -> bool:
        """Tell whether an expression is proved to be real."""
        if e.is_Rational:
            return True
        if e.is_number:
            return number_sign(e) != 0
        if e.is_Symbol or isinstance(e, sympy.Indexed | sympy.Derivative | sympy.core.function.AppliedUndef):
            return e.is_real is not False
        domain = _real_domain(e)
        if domain is None or not all(map(self.is_real, e.args)):
            return False
        return all(self.of(inequality.gap) > 0 for inequality in domain)


def with_real_entries(signs: Signs, entries: Sequence[Expr]) -> tuple[Signs, int | None]:
    """Add what these expressions need in order to be real, as sqrt(k) needs k >= 0.

    Returns:
        The new signs, and the index of the first entry that cannot be real, if there is one.
    """
    for index, entry in enumerate(entries):
        for part in sympy.postorder_traversal(entry):
            if not isinstance(part, sympy.Expr) or part.is_Rational:
                continue
            if part.is_number or part.is_Symbol:
                if not signs.is_real(part):
                    return signs, index
                continue
            needed = [inequality for inequality in _real_domain(part) or () if signs.of(inequality.gap) <= 0]
            if needed:
                signs = Signs([*signs.known, *needed])
                if signs.is_contradictory() or any(Signs().of(inequality.gap) < 0 for inequality in needed):
                    return signs, index
    return signs, None
