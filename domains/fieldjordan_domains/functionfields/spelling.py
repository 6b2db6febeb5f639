"""Undefined functions, their derivatives and integrals: which spellings mean the same."""

from functools import cache
from typing import Any, ClassVar

import sympy

from fieldjordan.core.sympy_types import Expr
from fieldjordan_domains.functionfields.symbols import is_undefined, refusal


class Jet(sympy.Function):
    """A partial derivative of an undefined function, as a function of its own, so that it has one spelling."""

    function: ClassVar[Any]
    #: How often it is differentiated in each argument.
    orders: ClassVar[tuple[int, ...]]

    def fdiff(self, place: int = 1) -> sympy.Expr:
        orders = tuple(order + (i == place) for i, order in enumerate(self.orders, 1))
        return _jet(self.function, orders)(*self.args)


@cache
def _jet(function: Any, orders: tuple[int, ...]) -> type[Jet]:
    return type(f"{function}{orders}", (Jet,), {"function": function, "orders": orders})


def in_jets(e: Expr) -> Expr:
    """Return an expression with every derivative and substitution carried out, and in jets."""
    if is_undefined(e):
        return _jet(e.func, (0,) * len(e.args))(*map(in_jets, e.args))
    if isinstance(e, sympy.Derivative):
        value, spare = in_jets(e.expr), sympy.Dummy()
        for given, count in e.variable_count:
            if not count.is_Integer:
                raise refusal(e, "has an order that is not a number")
            variable = in_jets(given)
            if variable.is_Symbol:
                value = value.diff(variable, count)
            else:
                value = value.xreplace({variable: spare}).diff(spare, count).xreplace({spare: variable})
        return value
    if isinstance(e, sympy.Subs):
        return in_jets(e.expr).subs(dict(zip(e.variables, map(in_jets, e.point), strict=True)), simultaneous=True)
    return e.func(*map(in_jets, e.args)) if e.has(sympy.core.function.AppliedUndef, sympy.Derivative) else e


def is_calculus(leaf: Expr) -> bool:
    """Tell whether a leaf is a derivative, a derivative's value at a point, or an integral."""
    return isinstance(leaf, sympy.Derivative | sympy.Subs | sympy.Integral)


def spelling(leaf: Expr) -> Expr:
    """Return what is the same for every order of differentiation, and for every name of a bound variable."""
    return sympy.expand(in_jets(leaf)).as_dummy() if isinstance(leaf, sympy.Integral) else sympy.expand(in_jets(leaf))


def carried_out(leaf: Expr) -> Expr:
    """Return a derivative or an integral in simpler ones, by the rules of calculus and by linearity."""
    if isinstance(leaf, sympy.Integral):
        return _by_linearity(leaf)
    if not in_jets(leaf).has(Jet, sympy.Integral):
        return in_jets(leaf)
    if isinstance(leaf, sympy.Subs):
        plain = isinstance(leaf.expr, sympy.Derivative) and is_undefined(leaf.expr.expr)
        return leaf if plain else leaf.doit(deep=False)
    return leaf if is_undefined(leaf.expr) else leaf.expr.diff(*leaf.variable_count)


def _by_linearity(integral: Expr) -> Expr:
    if any(len(limit) == 2 for limit in integral.limits):
        raise refusal(integral, "has an upper limit and no lower one")
    variables, total = integral.variables, sympy.S.Zero
    is_proper = not any(limit.has(sympy.oo, -sympy.oo) for limit in integral.limits)
    for term in sympy.Add.make_args(sympy.expand_mul(integral.function)):
        factor, core = term.as_independent(*variables, as_Add=False)
        part = sympy.Integral(core, *integral.limits)
        is_exact = isinstance(core, sympy.Derivative) and set(variables) <= set(core.variables)
        total += factor * (part.doit() if is_proper and (is_exact or core.is_polynomial(*variables)) else part)
    return total
