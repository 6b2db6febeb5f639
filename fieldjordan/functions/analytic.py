"""A scalar function that the user gives: as text, as a SymPy expression, or as a callable on SymPy expressions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import contextmanager
from dataclasses import dataclass, field
from math import factorial
from typing import Any, Self

import sympy
from flint import acb

from fieldjordan.core import upward
from fieldjordan.core.errors import FieldJordanError, InputError, InputTypeError, quote
from fieldjordan.core.poly import Poly
from fieldjordan.core.sympy_types import Expr
from fieldjordan.core.text.parser import Call, Name
from fieldjordan.core.text.printing import shorten
from fieldjordan.functions.scalars import Scalar
from fieldjordan.functions.spectral import Component
from fieldjordan.functions.spelling.root_integrals import from_zero
from fieldjordan.functions.variables import as_expression
from fieldjordan.io.letters import read_expression
from fieldjordan_domains.algebraic import Extension, NoValueError
from fieldjordan_domains.algebraic.symbolic import (
    Radical,
    expression,
    expression_ball,
    polynomial_at,
    root_expressions,
    to_expression,
    to_text,
)
from fieldjordan_domains.shared.threads import exclusive, lazy, working_precision

_NOT_FINITE = (sympy.nan, sympy.zoo, sympy.oo, -sympy.oo, sympy.AccumBounds)
_ENTIRE = (sympy.exp, sympy.sin, sympy.cos, sympy.sinh, sympy.cosh)
_X = sympy.Symbol("A")


@dataclass(frozen=True)
class Analytic(Scalar):
    """An expression in the variable `z`."""

    kind = "analytic"
    formula: Expr
    z: Expr
    _derivatives: list[Expr] = field(default_factory=list, compare=False)

    @property
    def title(self) -> str:
        return shorten(str(self.formula.xreplace({self.z: _X})).replace("**", "^"))

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(sorted(str(symbol) for symbol in self.formula.free_symbols - {self.z}))

    def symbols(self) -> dict[str, Expr]:
        return {str(symbol): symbol for symbol in sorted(self.formula.free_symbols - {self.z}, key=str)}

    @lazy
    def commutes_with_conjugation(self) -> bool:
        return (
            _has_no_branches(self.formula)
            and all(e.is_real for e in self.formula.atoms() if e.is_number)
            and all(power.exp.is_Integer or power.base.is_positive for power in self.formula.atoms(sympy.Pow))
        )

    def _with(self, formula: Expr) -> Self:
        if formula.has(*_NOT_FINITE):
            raise InputError(f"{self.title} has no value")
        return type(self)(formula, self.z)

    def substituted(self, values: Mapping[str, Expr]) -> Self:
        own = {symbol: as_expression(values[name]) for name, symbol in self.symbols().items() if name in values}
        with self._asking_sympy("put in the values"):
            return self._with(self.formula.xreplace(own))

    def differentiated(self, symbol: Expr) -> Self:
        """Return the derivative by one of its own variables."""
        with self._asking_sympy("find the derivative"):
            return self._with(self.formula.diff(symbol))

    def integrated(self, symbol: Expr) -> Self:
        """Return the integral from 0 by one of its own variables."""
        with self._asking_sympy("find the integral"):
            value = from_zero(self.formula, symbol)
        if value is None:
            raise InputError(
                f"cannot integrate {self.title}: it is no sum of products of whole powers, exponentials, sines and"
                f" cosines in {symbol}. Give its integral to matrix_function"
            )
        return self._with(value)

    @contextmanager
    def _asking_sympy(self, task: str) -> Iterator[None]:
        """The formula is the user's, and SymPy can fail on it in any way."""
        try:
            with exclusive():
                yield
        except FieldJordanError:
            raise
        except Exception as error:
            raise InputError(f"SymPy cannot {task} for {self.title}: {quote(error, 100)}") from error

    def _coefficient(self, k: int) -> Expr:
        known = self._derivatives
        with self._asking_sympy(f"find the derivative of order {k}"):
            while len(known) <= k:
                known.append(known[-1].diff(self.z) if known else self.formula)
        return known[k] / factorial(k)

    def ball(self, k: int, z: acb, values: Mapping[str, acb]) -> acb:
        formula = self._coefficient(k)
        return expression_ball(formula, {s: z if s == self.z else values[str(s)] for s in formula.free_symbols})

    def expression(self, k: int, z: Expr) -> Expr:
        """At a removable singularity, such as that of sin(z)/z, take the limit."""
        formula = self._coefficient(k)
        with self._asking_sympy("put in an eigenvalue"):
            value = formula.subs(self.z, z)
        if not value.has(*_NOT_FINITE):
            return value
        try:
            with self._asking_sympy("find a limit"):
                sides = {sympy.limit(formula, self.z, z, side) for side in "+-"}
        except InputError:
            return sympy.nan
        return sides.pop() if len(sides) == 1 else sympy.nan

    def parts(self, k: int, root: Radical) -> tuple[Expr, Expr] | None:
        lower, upper = (self.expression(k, number) for number in root.numbers)
        # What holds for real values of a variable holds for all of them, unless the function has branches.
        real = {symbol: sympy.Dummy(real=True) for symbol in upper.free_symbols if not symbol.is_real}
        if real and not _has_no_branches(upper):
            return None
        back = {dummy: symbol for symbol, dummy in real.items()}
        try:
            with self._asking_sympy("find real parts"):
                u = sympy.expand_complex(((upper + lower) / 2).xreplace(real))
                v = sympy.expand_complex(((upper - lower) / (2 * sympy.I)).xreplace(real))
        except InputError:
            return None
        return None if (u + v).has(sympy.I, sympy.re, sympy.im, sympy.arg) else (u.xreplace(back), v.xreplace(back))

    def require_defined(self, component: Component[Any]) -> None:
        q = component.factor
        for k in range(len(component.terms)):
            formula = self._coefficient(k)
            defined = not (k and formula.has(sympy.re, sympy.im, sympy.Abs, sympy.conjugate, sympy.sign, sympy.arg))
            if q.degree == 1:
                defined &= not self.expression(k, -expression(q.coefficients[0])).has(*_NOT_FINITE, sympy.Limit)
            elif not self.variables and (extension := Extension(q)).is_numeric:
                defined &= self._is_finite(k, extension)
            if not defined:
                what = f"its derivative of order {k}" if k else "it"
                raise InputError(f"{self.title} does not exist: {what} has no value at a root of {shorten(str(q))}")

    def singularities(self, component: Component[Any]) -> list[Nonzero]:
        q, orders = component.factor, range(len(component.terms))
        if q.degree == 1:  # A singularity that has been removed is none.
            formulas = [self.expression(k, -expression(q.coefficients[0])) for k in orders]
        else:
            formulas = list(map(self._coefficient, orders))
        with self._asking_sympy("find the singular points"):
            return list(singularities(formulas, self.z, q))

    def _is_finite(self, k: int, extension: Extension[Any]) -> bool:
        try:
            with working_precision(1024):
                return all(self.ball(k, z, {}).is_finite() for z in extension.values())
        except NoValueError:  # An undefined function has no value to test.
            return True


def _has_no_branches(e: Expr) -> bool:
    powers = all(power.exp.is_Integer or not power.free_symbols for power in e.atoms(sympy.Pow))
    return powers and all(isinstance(f, _ENTIRE) for f in e.atoms(sympy.Function))


def as_analytic(f: Scalar) -> Analytic:
    """Return any function as an expression."""
    z = sympy.Dummy("z")
    return f if isinstance(f, Analytic) else Analytic(f.expression(0, z), z)


def _of_callable(f: Any, z: Expr) -> Expr:
    try:
        value = f(z)
    except Exception as error:  # The callable is the user's, or SymPy's.
        raise InputTypeError(
            f"{quote(f)} cannot take a SymPy symbol ({shorten(str(error))}). Use SymPy's functions, or text such as"
            ' "sin(x)"'
        ) from error
    if type(value) is not int and not isinstance(value, sympy.Expr):
        raise InputTypeError(f"f must return a SymPy expression, not {quote(value)}")
    return sympy.Integer(value) if type(value) is int else value


def read_function(f: object, parameters: Set[Expr]) -> Analytic:
    """Return the function. Its variable is the only symbol that is not a parameter of A, or else `x`."""
    z, known = sympy.Dummy("z"), {str(symbol): symbol for symbol in parameters}
    if isinstance(f, str):
        node = read_expression(f, known)
        if isinstance(node, Name) and len(node.name) > 2:  # The bare name of a function.
            node = Call(node.name, (Name("#"),))
        f = to_expression(node, known)
    if isinstance(f, sympy.Lambda) or (callable(f) and not isinstance(f, sympy.Expr)):
        formula = _of_callable(f, z)
    elif isinstance(f, sympy.Expr):
        own = [symbol for symbol in f.free_symbols if str(symbol) not in known]
        chosen = own if len(own) == 1 else [symbol for symbol in own if str(symbol) == "x"]
        if f.free_symbols and len(chosen) != 1:
            raise InputError(f"the variable of {quote(f)} is not clear. Give a function, such as lambda z: sin(t*z)")
        formula = f.xreplace(dict.fromkeys(chosen, z))
    else:
        raise InputTypeError(f'f must be a function, a SymPy expression or text such as "sin(x)", not {quote(f)}')
    return Analytic(formula.xreplace({x: sympy.Rational(str(x)) for x in formula.atoms(sympy.Float)}), z)


@dataclass(frozen=True, repr=False)
class Nonzero:
    """An expression in the parameters and the function's own variables that must not be zero."""

    expression: Expr

    def to_sympy(self) -> Expr:
        """Return it as a SymPy expression."""
        return self.expression

    def __reduce__(self) -> tuple[object, ...]:
        return upward.restorers.nonzero, (self.expression,)

    def __repr__(self) -> str:
        return to_text(self.expression)


def _singular_parts(e: Expr) -> Iterator[Expr]:
    """Yield the expressions at whose zeros a power or a function has no finite value."""
    if e.is_Pow and not e.exp.is_nonnegative:
        yield e.base
    if not isinstance(e, sympy.Function):
        return
    u = e.args[-1]
    has_plain_order = e.args[0].is_integer or e.args[0].is_positive
    is_singular_bessel = isinstance(e, sympy.besselj | sympy.besseli) and not has_plain_order
    if is_singular_bessel or isinstance(e, sympy.log | sympy.bessely | sympy.besselk):
        yield u
    elif type(e).__name__ in _POLES:
        yield _POLES[type(e).__name__](u)


_POLES: dict[str, Any] = {
    **dict.fromkeys(("tan", "sec"), sympy.cos),
    **dict.fromkeys(("cot", "csc"), sympy.sin),
    **dict.fromkeys(("tanh", "sech"), sympy.cosh),
    **dict.fromkeys(("coth", "csch"), sympy.sinh),
    **dict.fromkeys(("atan", "acot"), lambda u: u**2 + 1),
    **dict.fromkeys(("atanh", "acoth"), lambda u: u**2 - 1),
    **dict.fromkeys(("gamma", "loggamma", "polygamma"), lambda u: 1 / sympy.gamma(u)),
    **dict.fromkeys(("Ei", "Ci", "Chi", "asech", "acsch", "asec", "acsc"), lambda u: u),
    **dict.fromkeys(("zeta", "li", "elliptic_k"), lambda u: u - 1),
    "factorial": lambda u: 1 / sympy.gamma(u + 1),
}


def _factors(e: Expr) -> Iterator[Expr]:
    """Yield the factors of the numerator that can vanish."""
    if e.is_Pow and isinstance(e.base, sympy.gamma):
        yield from [e] if e.free_symbols else []
        return
    for factor in sympy.Mul.make_args(sympy.factor(e.as_numer_denom()[0], expand=e.is_Add)):
        base = factor.base if factor.is_Pow else factor
        if base.free_symbols and not isinstance(base, sympy.exp):
            yield -base if base.could_extract_minus_sign() else base


def _at_roots(e: Expr, z: Expr, q: Poly[Any]) -> Iterator[Expr]:
    """Yield expressions of which one vanishes exactly where e does at some root z of Q."""
    if q.degree == 1 or not e.has(z):
        yield e.xreplace({z: -expression(q.coefficients[0])})
    elif e.is_polynomial(z):
        yield sympy.resultant(polynomial_at(q, z).as_numer_denom()[0], e, z)
    else:
        yield from (e.xreplace({z: root}) for root in root_expressions(Extension(q)))


def singularities(formulas: Iterable[Expr], z: Expr, q: Poly[Any]) -> Iterator[Nonzero]:
    """Yield what must not vanish for these expressions to be finite at each root z of Q."""
    parts = (part for formula in formulas for e in sympy.preorder_traversal(formula) for part in _singular_parts(e))
    for part in dict.fromkeys(parts):
        for piece in _factors(part):
            for value in _at_roots(piece, z, q):
                yield from map(Nonzero, _factors(value))
