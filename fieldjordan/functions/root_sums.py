"""A `RootSum` that stays quick and right with parameters in its polynomial."""

from typing import Any

import sympy
from flint import acb

from fieldjordan_domains.algebraic import NoValueError, ordered_roots
from fieldjordan_domains.algebraic.symbolic import exact, expression_ball, to_float
from fieldjordan_domains.shared.threads import working_precision

_MOST_DOUBLINGS = 6


class RootSum(sympy.RootSum):
    """SymPy's sum over the roots of a polynomial, with three methods replaced.

    SymPy's own factors the polynomial at every substitution, takes minutes to sum a rational function from degree 5
    on, and differentiates as if the roots were constant.
    """

    __slots__ = ()

    def __new__(cls, expr: Any, func: Any, x: Any) -> Any:
        polynomial = sympy.PurePoly(expr, x)
        z, summand = func.variables[0], func.expr
        if summand.has(sympy.Float) or expr.has(sympy.Float) or not summand.is_rational_function(z):
            return cls._new(polynomial, func)
        total = _trace(polynomial, summand.xreplace({z: x}))
        return cls._new(polynomial, func) if total is None else total

    def _eval_derivative(self, symbol: Any) -> Any:
        z, summand = self.fun.variables[0], self.fun.expr
        q = self.poly.as_expr(z)
        moved = summand.diff(symbol) - summand.diff(z) * q.diff(symbol) / q.diff(z)
        return self._new(self.poly, sympy.Lambda(z, moved))

    def _eval_evalf(self, prec: int) -> Any:
        if self.free_symbols:
            return None
        z, summand, total = self.fun.variables[0], exact(self.fun.expr), None
        coefficients = [exact(c) for c in self.poly.all_coeffs()[::-1]]
        for doubling in range(_MOST_DOUBLINGS):
            with working_precision((2 * prec + 128) << doubling):
                try:
                    roots = ordered_roots([expression_ball(c, {}) for c in coefficients])
                    total = roots and sum((expression_ball(summand, {z: root}) for root in roots), acb(0))
                except NoValueError:
                    return None
            if isinstance(total, acb) and total.rel_accuracy_bits() > prec + 8:
                break
        return to_float(total, prec) if isinstance(total, acb) and total.is_finite() else None


def _trace(polynomial: Any, summand: Any) -> Any:
    """Return the sum of a rational function over the roots: the top coefficient of summand Q' mod Q."""
    x = polynomial.gen
    top, bottom = summand.as_numer_denom()
    try:
        (top, bottom, q), _ = sympy.parallel_poly_from_expr([top, bottom, polynomial.as_expr()], x, field=True)
        q = q.monic()
        slope, left = q.diff(x).cancel(bottom, include=True)
        return (top * slope * left.invert(q)).rem(q).nth(q.degree() - 1)
    except sympy.polys.polyerrors.BasePolynomialError:  # Two roots coincide here, where an assumption vanishes.
        return None
