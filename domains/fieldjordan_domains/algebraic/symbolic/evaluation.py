"""SymPy expressions as balls, and the expression for a root that `CRootOf` cannot hold."""

from collections.abc import Callable, Mapping
from functools import reduce
from operator import mul
from typing import Any

import sympy
from flint import acb, arb, fmpq

from fieldjordan.core.errors import quote
from fieldjordan_domains.algebraic.balls import NoValueError, on_axis, ordered_roots
from fieldjordan_domains.shared.threads import current_precision, working_precision

#: SymPy's functions of one argument that FLINT has under the same name and with the same branches.
_SHARED = {"exp", "sin", "cos", "tan", "cot", "sec", "csc", "sinh", "cosh", "tanh", "coth", "erf", "erfc", "gamma"}
_PARTS: dict[str, Callable[[Any], Any]] = {
    "re": lambda z: z.real,
    "im": lambda z: z.imag,
    "Abs": abs,
    "conjugate": acb.conjugate,
}
_MOST_ROOT_DOUBLINGS = 6


def expression_ball(expression: Any, values: Mapping[Any, acb]) -> acb:
    """Return the value at the working precision, given the values of the symbols, or raise `NoValueError`."""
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
            return (value(e.base) if whole else on_axis(value(e.base))) ** exponent
        if name in _SHARED or name == "log":
            result: acb = getattr(on_axis(value(e.args[0])) if name == "log" else value(e.args[0]), name)()
            return result
        if name in _PARTS:
            return acb(_PARTS[name](value(e.args[0])))
        if e.is_Symbol or not e.free_symbols <= values.keys():
            raise NoValueError(f"{quote(expression)} has no numerical value: it depends on a parameter")
        return _by_evalf(e, values)

    return value(expression)


def _by_evalf(e: Any, values: Mapping[Any, acb]) -> acb:
    """Let SymPy evaluate what FLINT has no name for. The error is estimated by moving each symbol off its ball."""
    middle = _at_middle(e, values)
    moved = [{**values, s: values[s] + 4 * values[s].rad()} for s in e.free_symbols if not values[s].is_exact()]
    error = sum((arb(0, (_at_middle(e, other) - middle).abs_upper()) for other in moved), arb(0))
    return middle + acb(error, 0 if middle.imag.is_zero() else error)


def _at_middle(e: Any, values: Mapping[Any, acb]) -> acb:
    """SymPy gets more digits than the ball claims."""
    digits = current_precision() // 3 + 10
    number = e.xreplace(
        {symbol: to_float(values[symbol], current_precision() + 30) for symbol in e.free_symbols}
    ).evalf(digits)
    if number.has(sympy.zoo, sympy.nan, sympy.oo, -sympy.oo):
        return acb("nan")
    parts = number.as_real_imag()
    if not all(part.is_Number for part in parts):
        raise NoValueError(f"{quote(e)} has no numerical value")
    middle = acb(*(arb(str(sympy.Float(part, digits))) if part else arb(0) for part in parts))
    error = arb(0, abs(middle).abs_upper() / 2 ** (current_precision() - 8))
    return middle + acb(error, error if parts[1] else 0)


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
