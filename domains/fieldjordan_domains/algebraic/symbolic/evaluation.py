"""SymPy expressions as balls, and the expression for a root that `CRootOf` cannot hold."""

from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from operator import mul
from typing import Any

import sympy
from flint import acb, arb, fmpq

from fieldjordan.core.errors import quote
from fieldjordan_domains.algebraic.balls import NoValueError
from fieldjordan_domains.algebraic.cuts import at_cut
from fieldjordan_domains.algebraic.symbolic.numerical import NumericalCode, settled_roots
from fieldjordan_domains.shared.threads import current_precision, exclusive

#: SymPy's functions of one argument that have no branches.
_PLAIN: dict[str, Callable[[Any], Any]] = {
    "exp": acb.exp,
    "sin": acb.sin,
    "cos": acb.cos,
    "tan": acb.tan,
    "cot": acb.cot,
    "sec": acb.sec,
    "csc": acb.csc,
    "sinh": acb.sinh,
    "cosh": acb.cosh,
    "tanh": acb.tanh,
    "coth": acb.coth,
    "erf": acb.erf,
    "erfc": acb.erfc,
    "gamma": acb.gamma,
    "zeta": acb.zeta,
    "re": lambda z: z.real,
    "im": lambda z: z.imag,
    "Abs": abs,
    "conjugate": acb.conjugate,
}
#: Those with a branch cut on an axis. FLINT takes the same side of each cut as SymPy does.
_BRANCHED: dict[str, Callable[[Any], Any]] = {
    "log": acb.log,
    "arg": acb.arg,
    "asin": acb.asin,
    "acos": acb.acos,
    "atan": acb.atan,
    "asinh": acb.asinh,
    "acosh": acb.acosh,
    "atanh": acb.atanh,
}
_LEADING_ORDER = 6


@exclusive()
def expression_ball(expression: Any, values: Mapping[Any, acb]) -> acb:
    """Return the value at the working precision, given the values of the symbols, or raise `NoValueError`.

    Where an argument meets a branch cut the ball holds the values of both sides, until `at_cut` decides.
    """
    known: dict[Any, acb] = dict(values)

    def value(e: Any) -> acb:
        if e not in known:
            known[e] = compute(e)
        return known[e]

    def compute(e: Any) -> acb:
        name = type(e).__name__
        if e.is_Rational:
            return acb(fmpq(int(e.p), int(e.q)))
        if e is sympy.I or e is sympy.pi:
            return acb(0, 1) if e is sympy.I else acb(arb.pi())
        if e.is_Add or e.is_Mul:
            return sum(map(value, e.args), acb(0)) if e.is_Add else reduce(mul, map(value, e.args))
        if e.is_Pow:
            exponent = value(e.exp)
            whole = exponent.is_exact() and exponent.contains_integer()
            return (value(e.base) if whole else at_cut(value(e.base))) ** exponent
        if name in _PLAIN and len(e.args) == 1:
            return acb(_PLAIN[name](value(e.args[0])))
        if name in _BRANCHED and len(e.args) == 1:
            return acb(_BRANCHED[name](at_cut(value(e.args[0]))))
        if e.is_Symbol or not e.free_symbols <= values.keys():
            raise NoValueError(f"{quote(expression)} has no numerical value: it depends on a parameter")
        return _by_evalf(e, {symbol: at_cut(values[symbol]) for symbol in e.free_symbols})

    return value(expression)


def _by_evalf(e: Any, values: Mapping[Any, acb]) -> acb:
    """Let SymPy evaluate what FLINT has no name for. The error is estimated by moving each symbol off its ball."""
    middle = _at_middle(e, values)
    error = arb(0)
    is_real = middle.imag.is_zero()
    for symbol, z in values.items():
        for step in (acb(4 * z.real.rad()), acb(0, 4 * z.imag.rad())):
            for moved in () if step.is_zero() else (z - step, z + step):
                change = _at_middle(e, {**values, symbol: moved}) - middle
                error += arb(0, change.abs_upper())
                is_real &= change.imag.is_zero()
    return middle + acb(error, 0 if is_real else error)


def _at_middle(e: Any, values: Mapping[Any, acb]) -> acb:
    """SymPy gets more digits than the ball claims."""
    bits = current_precision()
    digits = bits // 3 + 10
    if not all(z.is_finite() for z in values.values()):
        return acb("nan")
    try:
        number = e.xreplace({symbol: to_float(z, bits + 30) for symbol, z in values.items()}).evalf(digits)
        parts = number.as_real_imag()
    except Exception as error:  # SymPy and mpmath give up in many ways.
        raise NoValueError(f"SymPy finds no numerical value of {quote(e)}") from error
    if number.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo):
        return acb("nan")
    if not all(part.is_Number for part in parts):
        raise NoValueError(f"{quote(e)} has no numerical value")
    middle = acb(*(arb(str(sympy.Float(part, digits))) if part else arb(0) for part in parts))
    radius = arb(0, abs(middle).abs_upper() / 2 ** (bits - 8))
    return middle + acb(radius, radius if parts[1] else 0)


def exact(e: Any) -> Any:
    """Replace each float by its binary value."""
    return e.xreplace({x: sympy.Rational(x) for x in e.atoms(sympy.Float)})


def to_float(z: acb, bits: int) -> Any:
    """Return the middle of a ball as a SymPy number."""

    def part(x: arb) -> Any:
        if x.contains(0):
            return sympy.S.Zero
        mantissa, exponent = x.mid().man_exp()
        return sympy.Float(int(mantissa), precision=bits) * sympy.Float(2, precision=bits) ** int(exponent)

    return part(z.real) + sympy.I * part(z.imag)


class Root(NumericalCode, sympy.Function):
    """`Root(i, c_0, ..., c_(d-1))` is the root number i, from 1, of x^d + c_(d-1) x^(d-1) + ... + c_0.

    It is free only in the symbols of the coefficients. Once these are numbers, `evalf` counts the real roots first,
    ascending, and then the others by their real part.
    """

    @classmethod
    def eval(cls, place: Any, *lower: Any) -> Any:
        """Return 0 for the root that is, so that SymPy never divides by it unawares."""
        if lower[0] == 0 and all(c.is_number and c.is_finite for c in lower):
            found = settled_roots(lambda: [*(expression_ball(exact(c), {}) for c in lower), acb(1)], 53)
            return sympy.S.Zero if found and found[int(place) - 1].contains(0) else None
        return None

    def _eval_nseries(self, x: Any, n: int, logx: Any, cdir: Any = 0) -> Any:
        """A root has a Taylor series where it meets no other."""
        lower, z = [c.subs(x, 0) for c in self.args[1:]], sympy.Dummy()
        if any(c.has(sympy.oo, -sympy.oo, sympy.zoo, sympy.nan) for c in lower):
            raise sympy.PoleError("a coefficient of a Root has a pole here")
        if sympy.discriminant(z ** len(lower) + sum(c * z**k for k, c in enumerate(lower)), z).equals(0):
            raise sympy.PoleError("two roots meet here, so neither has a Taylor series")
        terms = (self.diff(x, k).subs(x, 0) * x**k / sympy.factorial(k) for k in range(max(n, 1)))
        return sympy.Add(*terms, sympy.Order(x ** max(n, 1), x))

    def _eval_as_leading_term(self, x: Any, logx: Any, cdir: Any) -> Any:
        for order in range(1, _LEADING_ORDER):
            if (series := self._eval_nseries(x, order, logx).removeO()) != 0:
                return series.as_leading_term(x)
        raise sympy.PoleError("no leading term of a Root was found")

    def _eval_evalf(self, prec: int) -> Any:
        if self.free_symbols or self.has(sympy.oo, -sympy.oo, sympy.zoo, sympy.nan):
            return None
        place, *lower = self.args
        found = settled_roots(lambda: [*(expression_ball(exact(c), {}) for c in lower), acb(1)], prec)
        return found and to_float(found[int(place) - 1], prec)  # Two roots coincide where an assumption vanishes.

    def _call(self, printer: Any) -> tuple[str, str, Sequence[Any]]:
        return "root", str(self.args[0]), [*self.args[1:], sympy.S.One]

    def _eval_is_zero(self) -> bool | None:
        return False if self.args[1].is_zero is False else None

    def _eval_is_finite(self) -> bool | None:
        return all(c.is_finite for c in self.args) or None

    def _eval_derivative(self, symbol: Any) -> Any:
        lower = self.args[1:]
        slope = sum(k * c * self ** (k - 1) for k, c in enumerate([*lower, 1]) if k)
        return -sum(c.diff(symbol) * self**k for k, c in enumerate(lower)) / slope

    def _eval_is_commutative(self) -> bool:
        return True

    def _latex(self, printer: Any, exp: Any = None) -> str:
        place, *lower = self.args
        x = sympy.Dummy("z" if any(symbol.name == "x" for symbol in self.free_symbols) else "x")
        polynomial = x ** len(lower) + sum(c * x**k for k, c in enumerate(lower))
        text = rf"\operatorname{{Root}}_{{{place}}}\left({printer._print(polynomial)}\right)"
        return text if exp is None else f"{text}^{{{exp}}}"
