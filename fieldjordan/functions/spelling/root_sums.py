"""A `RootSum` with which SymPy's calculus is right."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import count
from typing import Any

import sympy
from flint import acb
from sympy.concrete.expr_with_limits import AddWithLimits

from fieldjordan.core.sympy_types import Expr
from fieldjordan.functions.spelling.root_integrals import Binding, decays, integrated, numbered_roots
from fieldjordan_domains.algebraic import ordered_roots
from fieldjordan_domains.algebraic.symbolic import NumericalCode, accurate_float


@lru_cache(maxsize=256)
def _coefficients(polynomial: Any) -> Any:
    return sympy.Tuple(*polynomial.all_coeffs())


class RootSum(NumericalCode, sympy.RootSum):
    """SymPy's sum over the roots of a polynomial, with its methods replaced.

    SymPy's own factors the polynomial at every substitution, takes minutes to sum a rational function from degree 5
    on, differentiates as if the roots were constant, and lets other code replace what is under the sum as if it were
    the same for each root. That makes its integral 0.

    Here each linear operation goes under the sum. So does a factor in the same variable, since `integrate` offers no
    other way to a product.
    """

    __slots__ = ()

    def __new__(cls, expr: Expr, func: Expr, x: Expr) -> Expr:
        return cls._of(sympy.PurePoly(expr, x), func.variables[0], func.expr)

    @classmethod
    def _of(cls, polynomial: Any, z: Expr, summand: Expr) -> Expr:
        """Return the sum, computed if it is a rational function of the root."""
        if z not in summand.free_symbols:
            return polynomial.degree() * summand
        total = None
        if not (summand.has(sympy.Float) or polynomial.as_expr().has(sympy.Float)) and summand.is_rational_function(z):
            total = _trace(polynomial, summand.xreplace({z: polynomial.gen}))
        return cls._new(polynomial, sympy.Lambda(z, summand)) if total is None else total

    def _hashable_content(self) -> tuple[Any, ...]:
        """SymPy sorts terms by this, and fails to compare two polynomials whose coefficients are not rational."""
        return _coefficients(self.poly), self.fun

    @property
    def _z(self) -> Expr:
        return self.fun.variables[0]

    def _with(self, summand: Expr) -> Expr:
        return self._of(self.poly, self._z, summand)

    def _avoiding(self, symbols: set[Expr]) -> "RootSum":
        """Return the same sum, bound to a name that none of these symbols has."""
        taken = {str(symbol) for symbol in symbols}
        if str(self._z) not in taken:
            return self
        taken |= {str(symbol) for symbol in self.atoms(sympy.Symbol)}
        z = sympy.Symbol(next(name for k in count(1) if (name := f"x{k}") not in taken))
        polynomial = sympy.PurePoly.from_list(self.poly.all_coeffs(), z, domain=self.poly.domain)
        return self._new(polynomial, sympy.Lambda(z, self.fun.expr.xreplace({self._z: z})))

    # Substitution keeps the bound variable apart from the free ones.

    def _is_bound(self, part: Expr) -> bool:
        return isinstance(part, sympy.Lambda) or self._z in part.free_symbols

    def _eval_subs(self, old: Expr, new: Expr) -> Expr:
        if self._is_bound(old):
            return self
        if old.is_Symbol and new in (sympy.oo, -sympy.oo) and old not in self.poly.free_symbols:
            return sympy.S.Zero if decays(self.fun.expr, old, new, [(self._z, self.poly)]) else None
        renamed = self._avoiding(new.free_symbols)
        return None if renamed is self else renamed._subs(old, new)

    def _xreplace(self, rule: Mapping[Expr, Expr]) -> Any:
        if self in rule:
            return rule[self], True
        free = {
            part: rule[part] for part in sympy.preorder_traversal(self) if part in rule and not self._is_bound(part)
        }
        news = [new for new in free.values() if isinstance(new, sympy.Basic)]
        return sympy.Expr._xreplace(self._avoiding({symbol for new in news for symbol in new.free_symbols}), free)

    # Calculus

    def _eval_derivative(self, symbol: Expr) -> Expr:
        z, summand = self._z, self.fun.expr
        q = self.poly.as_expr(z)
        return self._with(summand.diff(symbol) - summand.diff(z) * q.diff(symbol) / q.diff(z))

    def _eval_power(self, exponent: Expr) -> Expr:
        return _absorbed([self] * int(exponent)) if exponent in (2, 3) and self._variables() else None

    def _variables(self) -> set[Expr]:
        """Return the symbols that the terms depend on, but not the roots."""
        found: set[Any] = self.fun.free_symbols - self.poly.free_symbols
        return found

    def _eval_Integral(self, *limits: Expr, **assumptions: Any) -> Expr:
        """SymPy finds the integral of a term in a longer sum only if an indefinite one is computed at once."""
        integral = AddWithLimits.__new__(Integral, self, *limits, **assumptions)
        is_indefinite = isinstance(integral, Integral) and len(integral.limits[0]) == 1
        return integral.doit() if is_indefinite else integral

    def _integrated(self, limit: Expr, outer: list[Binding]) -> Expr | None:
        """Integrate under this sum, which stands under the outer ones."""
        if limit[0] in self.poly.free_symbols:
            return None
        own = self._avoiding(limit.free_symbols | {z for z, _ in outer})
        bindings, terms = [*outer, (own._z, own.poly)], []
        summand = sympy.expand_mul(own.fun.expr, deep=False) if own.fun.expr.has(RootSum) else own.fun.expr
        for term in sympy.Add.make_args(summand):
            c, rest = term.as_independent(limit[0], as_Add=False)
            is_sum = isinstance(rest, RootSum)
            found = rest._integrated(limit, bindings) if is_sum else integrated(rest, limit, bindings)
            if found is None:
                return None
            terms.append(c * found)
        return own._with(sympy.Add(*terms))

    def _eval_nseries(self, x: Expr, n: Expr, logx: Expr, cdir: Expr = 0) -> Expr:
        if x in self.poly.free_symbols:
            raise NotImplementedError(f"the roots in a RootSum have no known series in {x}")
        weight, rest = self.fun.expr.as_independent(x, as_Add=False)
        series, terms = rest.nseries(x, n=n, logx=logx, cdir=cdir), dict[Any, Any]()
        for term in sympy.Add.make_args(sympy.expand_mul(series.removeO())):
            c, power = term.as_independent(x, as_Add=False)
            terms[power] = terms.get(power, 0) + c
        if any(self._z in part.free_symbols for part in (*terms, series.getO() or x)):
            raise sympy.PoleError(f"the terms of a RootSum have no power series in {x}")
        return sympy.Add(*(power * self._with(weight * c) for power, c in terms.items()), series.getO() or 0)

    def _eval_as_leading_term(self, x: Expr, logx: Expr, cdir: Expr) -> Expr:
        for order in range(1, 2 * self.poly.degree() + 8):
            series = self._eval_nseries(x, order, logx, cdir).removeO()
            if series != 0:
                return series.as_leading_term(x, logx=logx, cdir=cdir)
        raise sympy.PoleError(f"no leading term of a RootSum in {x} was found")

    def doit(self, **hints: Any) -> Expr:
        """Return the sum with one term for each root."""
        if not hints.get("roots", True):
            return self
        return sympy.Add(*(self.fun.expr.xreplace({self._z: root}).doit(**hints) for root in numbered_roots(self.poly)))

    # Values

    def _eval_evalf(self, prec: int) -> Expr:
        return None if self.free_symbols else accurate_float(self, prec)

    def _ball(self, evaluator: Any) -> acb:
        roots = ordered_roots(list(map(evaluator.sided, self.poly.all_coeffs()[::-1])))
        if roots is None:
            return acb("nan", "nan")
        return sum((evaluator.given(self._z, root)(self.fun.expr) for root in roots), acb(0))

    def _call(self, printer: Any) -> tuple[str, str, Sequence[Any]]:
        return "sum", f"lambda {printer._print(self._z)}: {printer._print(self.fun.expr)}", self.poly.all_coeffs()[::-1]

    def _latex(self, printer: Any) -> str:
        summand, polynomial = printer._print(self.fun.expr), printer._print(self.poly.as_expr(self._z))
        return rf"\left(\sum_{{{printer._print(self._z)}\,:\,{polynomial} = 0}} {summand}\right)"


class Integral(sympy.Integral):
    """The integral of a `RootSum`. It stays as it is, at once, where no formula is known."""

    __slots__ = ()
    __reduce_ex__ = NumericalCode.__reduce_ex__

    def doit(self, **hints: Any) -> Expr:
        """Integrate under the sum."""
        if not isinstance(self.function, RootSum):
            return sympy.Integral(self.function, *self.limits).doit(**hints)
        found = self.function._integrated(self.limits[0], []) if hints.get("integrals", True) else None
        if found is None:
            return self
        return sympy.integrate(found, *self.limits[1:]) if len(self.limits) > 1 else found


def _absorbed(factors: Sequence[Expr]) -> Expr:
    """Return a product, with the factors in a sum's own variables under that sum."""
    place = next(i for i, factor in enumerate(factors) if isinstance(factor, RootSum))
    total, others = factors[place], [*factors[:place], *factors[place + 1 :]]
    inside = [factor for factor in others if factor.free_symbols & total._variables()]
    total = total._avoiding({symbol for factor in inside for symbol in factor.atoms(sympy.Symbol)})
    outside = [factor for factor in others if not factor.free_symbols & total._variables()]
    return sympy.Mul(*outside, total._with(sympy.Mul(total.fun.expr, *inside)))


def _after_product(product: Expr) -> Expr:
    if not product.is_Mul or not product.is_commutative or product.has(sympy.Order):
        return product
    total = next((factor for factor in product.args if isinstance(factor, RootSum)), None)
    if total is None or sum(bool(factor.free_symbols & total._variables()) for factor in product.args) < 2:
        return product
    return _absorbed(product.args)


sympy.Basic._constructor_postprocessor_mapping[RootSum] = {"Mul": [_after_product]}


def _trace(polynomial: Any, summand: Expr) -> Expr:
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
