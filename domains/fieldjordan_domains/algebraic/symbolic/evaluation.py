"""Balls that are proved to hold the values of SymPy expressions, and the expression for a root in parameters."""

from collections.abc import Callable, Mapping, Sequence
from math import prod
from typing import Any

import sympy
from flint import acb, arb, fmpq

from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.core.sympy_types import Expr
from fieldjordan_domains.algebraic.balls import CUT_BITS, NoValueError, is_negligible, meets_axis, precisions
from fieldjordan_domains.algebraic.isolation import ordered_roots
from fieldjordan_domains.algebraic.symbolic.atoms import is_algebraic, rational_equation, rewritten
from fieldjordan_domains.algebraic.symbolic.numerical import NumericalCode, settled_roots
from fieldjordan_domains.algebraic.values import ball
from fieldjordan_domains.shared.threads import current_precision, exclusive, working_precision

_Rule = Callable[..., acb]

CONSTANTS: dict[Any, _Rule] = {
    sympy.I: lambda: acb(0, 1),
    sympy.pi: lambda: acb(arb.pi()),
    sympy.E: lambda: acb(1).exp(),
    sympy.EulerGamma: lambda: acb(arb.const_euler()),
    sympy.Catalan: lambda: acb(arb.const_catalan()),
}
#: Functions by their names in SymPy, with SymPy's branches. The first have no cuts.
_MEROMORPHIC: dict[str, _Rule] = {
    "exp": acb.exp,
    "cos": acb.cos,
    "sin": acb.sin,
    "tan": acb.tan,
    "cot": acb.cot,
    "sec": acb.sec,
    "csc": acb.csc,
    "cosh": acb.cosh,
    "sinh": acb.sinh,
    "tanh": acb.tanh,
    "coth": acb.coth,
    "sech": acb.sech,
    "csch": acb.csch,
    "sinc": acb.sinc,
    "gamma": acb.gamma,
    "factorial": lambda z: (z + 1).gamma(),
    "binomial": lambda n, k: (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma(),
    "zeta": lambda z: _zeta(z),
    "erf": acb.erf,
    "erfc": acb.erfc,
    "erfi": acb.erfi,
    "Si": acb.si,
    "airyai": acb.airy_ai,
    "airybi": acb.airy_bi,
}
#: These are analytic where the last argument has a positive real part.
_CUT_ON_THE_LEFT: dict[str, _Rule] = {
    "log": acb.log,
    "atan": acb.atan,
    "acot": lambda z: (1 / z).atan(),
    "asinh": acb.asinh,
    "Ci": acb.ci,
    "Ei": acb.ei,
    "LambertW": acb.lambertw,
    "besselj": lambda order, z: z.bessel_j(order),
    "bessely": lambda order, z: z.bessel_y(order),
    "besseli": lambda order, z: z.bessel_i(order),
    "besselk": lambda order, z: z.bessel_k(order),
}
_OTHERS: dict[str, _Rule] = {
    "asin": acb.asin,
    "acos": acb.acos,
    "acosh": acb.acosh,
    "atanh": acb.atanh,
    "atan2": lambda y, x: _angle(y, x),
    "Abs": lambda z: acb(abs(z)),
    "arg": lambda z: acb(z.arg()),
    "re": lambda z: acb(z.real),
    "im": lambda z: acb(z.imag),
    "conjugate": acb.conjugate,
}
#: The functions that an entry may hold.
_LISTED = _MEROMORPHIC | _CUT_ON_THE_LEFT | _OTHERS
#: The others are their derivatives, or may be the f of `matrix_function`.
_RULES: dict[str, _Rule] = _LISTED | {
    "polygamma": lambda order, z: z.polygamma(order),
    "airyaiprime": lambda z: z.airy_ai(derivative=1),
    "airybiprime": lambda z: z.airy_bi(derivative=1),
    "loggamma": acb.lgamma,
    "uppergamma": lambda s, z: z.gamma_upper(s),
    "lowergamma": lambda s, z: z.gamma_lower(s),
    "expint": lambda order, z: z.expint(order),
    "polylog": lambda order, z: z.polylog(order),
    "Shi": acb.shi,
    "Chi": acb.chi,
    "li": acb.li,
    "fresnels": acb.fresnel_s,
    "fresnelc": acb.fresnel_c,
    "elliptic_k": acb.elliptic_k,
    "elliptic_e": acb.elliptic_e,
    "asec": lambda z: (1 / z).acos(),
    "acsc": lambda z: (1 / z).asin(),
    "asech": lambda z: (1 / z).acosh(),
    "acsch": lambda z: (1 / z).asinh(),
    "acoth": lambda z: (1 / z).atanh(),
    "sign": acb.sgn,
    "floor": lambda z: acb(z.real.floor(), z.imag.floor()),
    "ceiling": lambda z: acb(z.real.ceil(), z.imag.ceil()),
}
_OF_TWO = ("bessel", "binomial", "atan2", "poly", "uppergamma", "lowergamma", "expint")
_ZETA_HEIGHT_BITS = 32
_MOST_DOUBLINGS = 6
_LEADING_ORDER = 6


def _angle(y: acb, x: acb) -> acb:
    if x.imag.is_zero() and y.imag.is_zero():
        return acb(acb(x.real, y.real).arg())
    return acb(0, -1) * ((x + acb(0, 1) * y) / (x * x + y * y).sqrt()).log()


def _zeta(z: acb) -> acb:
    if abs(z.imag) > 2**_ZETA_HEIGHT_BITS:  # FLINT's time grows as the root of the height, and nothing interrupts it.
        raise LimitError(f"zeta has numerical values up to an imaginary part of 2^{_ZETA_HEIGHT_BITS}")
    return z.zeta()


def has_cuts(e: Expr) -> bool:
    """Tell whether the outermost operation of an expression can follow one formula here and another there."""
    if e.is_Pow:
        return not e.exp.is_Integer
    name = type(e).__name__
    return name in _LISTED and name not in _MEROMORPHIC and name not in ("re", "im", "conjugate")


def is_analytic_at(e: Expr, z: acb) -> bool:
    """Tell whether a function is known to have no cut where its last argument lies in this ball."""
    name = type(e).__name__
    return name in _MEROMORPHIC or (name in _CUT_ON_THE_LEFT and z.real > 0)


def _has_rule(e: Expr) -> bool:
    name = type(e).__name__
    is_sympys = str(type(e).__module__).startswith("sympy.")  # Not an undefined namesake.
    return name in _RULES and is_sympys and len(e.args) == 1 + name.startswith(_OF_TWO)


def is_listed(e: Expr) -> bool:
    """Tell whether an expression applies a function that an entry may hold."""
    return type(e).__name__ in _LISTED and _has_rule(e)


class BallEvaluator:
    """The values of expressions at the working precision, given those of the symbols.

    A pole gives a ball that is not finite. Where an argument's ball reaches across a branch cut, the result holds the
    values of both sides.
    """

    def __init__(self, values: Mapping[Expr, acb]) -> None:
        self._known: dict[Any, acb] = dict(values)

    def __call__(self, e: Expr) -> acb:
        if e not in self._known:
            self._known[e] = self._compute(e)
        return self._known[e]

    def _compute(self, e: Expr) -> acb:
        if e.is_Rational:
            return acb(fmpq(int(e.p), int(e.q)))
        if e.is_Add:
            return sum(map(self, e.args), acb(0))
        if e.is_Mul:
            return prod(map(self, e.args), start=acb(1))
        if e.is_Pow:
            return self(e.base) ** int(e.exp) if e.exp.is_Integer else self._power(e.base, e.exp)
        return self._function(e) if _has_rule(e) else self._leaf(e)

    def _power(self, base: Expr, exponent: Expr) -> acb:
        return self.sided(base) ** self(exponent)

    def _function(self, e: Expr) -> acb:
        name = type(e).__name__
        return _RULES[name](*map(self if name in _MEROMORPHIC else self.sided, e.args))

    def _leaf(self, e: Expr) -> acb:
        if e in CONSTANTS:
            return CONSTANTS[e]()
        if e.is_Float:
            return self(sympy.Rational(e))
        if e in (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
            return acb("nan", "nan")
        if isinstance(e, sympy.CRootOf):
            return rational_equation(e)[1]()
        if isinstance(e, NumericalCode):
            return e._ball(self)
        if (plain := rewritten(e)) is not None:
            return self(plain)
        if e.is_Symbol:
            raise NoValueError(f"the parameter {quote(e)} has no numerical value")
        raise NoValueError(f"{quote(e)} has no numerical value that ball arithmetic can prove")

    def given(self, symbol: Expr, value: acb) -> "BallEvaluator":
        """Return an evaluator in which one more symbol has a value."""
        return BallEvaluator({e: z for e, z in self._known.items() if e.is_Symbol} | {symbol: value})

    def sided(self, e: Expr) -> acb:
        """Return the value, on an axis if it is proved to lie there. Every cut does, and no ball around it decides."""
        z = self(e)
        if not meets_axis(z):
            return z
        is_thorough = current_precision() >= CUT_BITS and e.is_number
        if is_thorough and is_algebraic(e):
            return ball(_in_field(e))
        if z.imag.contains(0) and (e.is_real or (is_thorough and _is_own_conjugate(e))):
            return acb(z.real)
        return acb(0, z.imag) if z.real.contains(0) and is_thorough and _is_own_conjugate(e * sympy.I) else z


def _in_field(e: Expr) -> object:
    from fieldjordan_domains.algebraic.symbolic.radical_fields import field_of_radicals

    return field_of_radicals([e]).from_sympy(e)


def _is_own_conjugate(e: Expr) -> bool:
    """Prove it as an identity in the transcendental parts, with algebraic coefficients."""
    top, bottom = e.as_numer_denom()
    coefficients: dict[Any, Any] = {}
    for term in sympy.Add.make_args(sympy.expand(top * bottom.conjugate() - top.conjugate() * bottom)):
        algebraic, others = sympy.sift(sympy.Mul.make_args(term), is_algebraic, binary=True)
        monomial = sympy.Mul(*others)
        coefficients[monomial] = coefficients.get(monomial, 0) + sympy.Mul(*algebraic)
    return not any(map(_in_field, coefficients.values()))


@exclusive()
def expression_ball(e: Expr, values: Mapping[Expr, acb]) -> acb:
    """Return the value at the working precision, given the values of the symbols, or raise `NoValueError`."""
    return BallEvaluator(values).sided(e)


def number_sign(e: Expr) -> int:
    """Return the sign of an expression without symbols, or 0 if it is not proved to be real and other than zero."""
    if e.is_Rational:
        return int(e.p > 0) - int(e.p < 0)
    size = max((max(abs(r.p), r.q).bit_length() for r in e.atoms(sympy.Rational)), default=0)
    for bits in precisions(128):
        with working_precision(bits):
            try:
                z = expression_ball(e, {})
            except NoValueError:
                break
        if z.imag.is_zero() and not z.real.contains(0):
            return 1 if z.real > 0 else -1
        if z.is_zero() or not z.imag.contains(0) or bits >= CUT_BITS + 8 * size:
            break
    return 0


def require_true_signs(e: Expr) -> None:
    """Raise where SymPy has the wrong sign for a number in an expression.

    It judges by a few digits of `evalf`, and would simplify a logarithm, a root or `abs` by that.
    """
    for part in sympy.postorder_traversal(e):
        if isinstance(part, sympy.Expr) and part.is_number and part.has(sympy.Function):
            believed = 1 if part.is_positive else -1 if part.is_negative else 0
            if believed and number_sign(part) == -believed:
                raise InputError(
                    f"SymPy has the wrong sign for {quote(part)}, so the answer could be wrong. Use a symbol"
                )


def to_float(z: acb, bits: int) -> Expr:
    """Return the middle of a ball as a SymPy number."""

    def part(x: arb) -> Expr:
        if x.contains(0):
            return sympy.S.Zero
        mantissa, exponent = x.mid().man_exp()
        return sympy.Float(int(mantissa), precision=bits) * sympy.Float(2, precision=bits) ** int(exponent)

    return part(z.real) + sympy.I * part(z.imag)


def accurate_float(e: Expr, bits: int) -> Expr:
    """Return a number as SymPy's, right to this many bits, or None if it has no value or is not settled."""
    for doubling in range(_MOST_DOUBLINGS):
        with working_precision((2 * bits + 128) << doubling):
            try:
                z = expression_ball(e, {})
            except NoValueError:
                return None
        if z.rel_accuracy_bits() > bits + 8:
            return to_float(z, bits)
    return sympy.S.Zero if is_negligible(abs(z)) else None


class Root(NumericalCode, sympy.Function):
    """`Root(i, c_0, ..., c_(d-1))` is the root number i, from 1, of x^d + c_(d-1) x^(d-1) + ... + c_0.

    It is free only in the symbols of the coefficients. Once these are numbers, `evalf` counts the real roots first,
    ascending, and then the others by their real part.
    """

    @classmethod
    def eval(cls, place: Expr, *lower: Expr) -> Expr:
        """Return 0 for the root that is, so that SymPy never divides by it unawares."""
        if lower[0] == 0 and all(c.is_number and c.is_finite for c in lower):
            found = settled_roots(lambda: [*(expression_ball(c, {}) for c in lower), acb(1)], 53)
            return sympy.S.Zero if found and found[int(place) - 1].contains(0) else None
        return None

    def _eval_nseries(self, x: Expr, n: int, logx: Expr, cdir: Expr = 0) -> Expr:
        """A root has a Taylor series where it meets no other."""
        lower, z = [c.subs(x, 0) for c in self.args[1:]], sympy.Dummy()
        if any(c.has(sympy.oo, -sympy.oo, sympy.zoo, sympy.nan) for c in lower):
            raise sympy.PoleError("a coefficient of a Root has a pole here")
        if sympy.discriminant(z ** len(lower) + sum(c * z**k for k, c in enumerate(lower)), z).equals(0):
            raise sympy.PoleError("two roots meet here, so neither has a Taylor series")
        terms = (self.diff(x, k).subs(x, 0) * x**k / sympy.factorial(k) for k in range(max(n, 1)))
        return sympy.Add(*terms, sympy.Order(x ** max(n, 1), x))

    def _eval_as_leading_term(self, x: Expr, logx: Expr, cdir: Expr) -> Expr:
        for order in range(1, _LEADING_ORDER):
            if (series := self._eval_nseries(x, order, logx).removeO()) != 0:
                return series.as_leading_term(x)
        raise sympy.PoleError("no leading term of a Root was found")

    def _eval_evalf(self, prec: int) -> Expr:
        return None if self.free_symbols else accurate_float(self, prec)

    def _ball(self, evaluator: BallEvaluator) -> acb:
        roots = ordered_roots([*map(evaluator.sided, self.args[1:]), acb(1)])
        return acb("nan", "nan") if roots is None else roots[int(self.args[0]) - 1]

    def _call(self, printer: Any) -> tuple[str, str, Sequence[Any]]:
        return "root", str(self.args[0]), [*self.args[1:], sympy.S.One]

    def _eval_is_zero(self) -> bool | None:
        return False if self.args[1].is_zero is False else None

    def _eval_is_finite(self) -> bool | None:
        return all(c.is_finite for c in self.args) or None

    def _eval_derivative(self, symbol: Expr) -> Expr:
        lower = self.args[1:]
        slope = sum(k * c * self ** (k - 1) for k, c in enumerate([*lower, 1]) if k)
        return -sum(c.diff(symbol) * self**k for k, c in enumerate(lower)) / slope

    def _eval_is_commutative(self) -> bool:
        return True

    def _latex(self, printer: Any, exp: Expr = None) -> str:
        place, *lower = self.args
        x = sympy.Dummy("z" if any(symbol.name == "x" for symbol in self.free_symbols) else "x")
        polynomial = x ** len(lower) + sum(c * x**k for k, c in enumerate(lower))
        text = rf"\operatorname{{Root}}_{{{place}}}\left({printer._print(polynomial)}\right)"
        return text if exp is None else f"{text}^{{{exp}}}"


#: Its name where an extension's `Root` is in use too. SymPy prints the class's own.
NumberedRoot = Root
