"""SymPy expressions as balls, and the expression for a root that `CRootOf` cannot hold."""

from collections.abc import Callable, Mapping
from functools import reduce
from operator import mul
from typing import Any

import sympy
from flint import acb, arb, fmpq

from fieldjordan.core.errors import quote
from fieldjordan_domains.algebraic.balls import NoValueError
from fieldjordan_domains.algebraic.cuts import at_cut
from fieldjordan_domains.algebraic.isolation import ordered_roots
from fieldjordan_domains.shared.threads import current_precision, exclusive, working_precision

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
_MOST_ROOT_DOUBLINGS = 6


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


class Root(sympy.Function):
    """`Root(i, c_0, ..., c_(d-1))` is the root number i, from 1, of x^d + c_(d-1) x^(d-1) + ... + c_0.

    It is free only in the symbols of the coefficients. Once these are numbers, `evalf` counts the real roots first,
    ascending, and then the others by their real part.
    """

    def _eval_evalf(self, prec: int) -> Any:
        if self.free_symbols:
            return None
        place, *lower = self.args
        for doubling in range(_MOST_ROOT_DOUBLINGS):
            with working_precision((2 * prec + 128) << doubling):
                found = ordered_roots([*(expression_ball(exact(c), {}) for c in lower), acb(1)])
                if found is not None:
                    return to_float(found[int(place) - 1], prec)
        return None  # Two roots coincide here, where an assumption vanishes.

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
