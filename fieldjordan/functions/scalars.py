"""The scalar functions f. Each gives its Taylor coefficients f^(k)(z) / k! as balls and as SymPy expressions."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from math import factorial, prod
from operator import mul
from typing import Any, ClassVar, Self

from flint import acb, acb_mat, fmpq

from fieldjordan.core.builtin import Assumption
from fieldjordan.core.errors import InputError
from fieldjordan.core.scalars import repeat
from fieldjordan.core.sympy_types import Expr
from fieldjordan.core.text.printing import shorten
from fieldjordan.functions import crossovers
from fieldjordan.functions.spectral import Component, is_at_zero
from fieldjordan.functions.variables import argument_ball, as_expression, names_in, with_values
from fieldjordan_domains.algebraic import symbolic

Parts = tuple[Any, Any]


class Scalar(ABC):
    """A function of one complex variable, which may have variables of its own."""

    #: What a pickle calls it.
    kind: ClassVar[str]

    @property
    @abstractmethod
    def title(self) -> str:
        """The function at A, as text."""

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of its own variables."""
        return ()

    def symbols(self) -> dict[str, Expr]:
        """Return its own variables as SymPy symbols, by their names."""
        return {}

    @property
    def commutes_with_conjugation(self) -> bool:
        """Whether conjugate numbers off the real axis have conjugate values, for real values of the variables."""
        return True

    @abstractmethod
    def ball(self, k: int, z: acb, values: Mapping[str, acb]) -> acb:
        """Return the Taylor coefficient at a number."""

    def matrix_ball(self, a: acb_mat, values: Mapping[str, acb]) -> acb_mat | None:
        """Return the value at a matrix, if there is a way that needs no eigenvalues."""
        return None

    @abstractmethod
    def expression(self, k: int, z: Expr) -> Expr:
        """Return the Taylor coefficient at a SymPy expression."""

    @abstractmethod
    def parts(self, k: int, root: symbolic.Radical) -> Parts | None:
        """Return u and v such that the coefficient is u +- I v at the two roots, or None where that is no simpler."""

    def halves(self, k: int, centre: Expr, offset: Expr) -> Parts | None:
        """Return u and v such that the coefficient is u +- v at centre +- offset, or None where that is no simpler."""
        return None

    def shifted(self, j: int) -> Scalar | None:
        """Return z^j f(z), if it is as short as f."""
        return None

    def substituted(self, values: Mapping[str, Expr]) -> Self:
        """Return the function at some values of its variables."""
        return self

    def in_symbols(self, symbols: Mapping[str, Expr]) -> Self:
        """Return the same function, with these symbols for its variables of the same names."""
        shared = {name: symbols[name] for name in self.variables if name in symbols}
        return self.substituted(shared) if shared else self

    def require_defined(self, component: Component[Any]) -> None:  # noqa: B027
        """Raise unless f has the derivatives that this component needs."""

    def needs_nonzero(self, component: Component[Any]) -> bool:
        """Tell whether the formula for this component fails where its eigenvalue is 0."""
        return False

    def singularities(self, component: Component[Any]) -> Iterable[Assumption]:
        """Return what else must not vanish for f to have its derivatives at this component's roots."""
        return ()


def _binomial(n: Any, k: int) -> Any:
    return prod([n - i for i in range(k)], start=n * 0 + 1) / factorial(k)


def _product(z: Expr, t: Expr) -> Expr:
    """Multiply, and take a sum's content out: -t*(a + b)/2."""
    import sympy

    if not z.is_Add or z.is_number:
        return z * t
    content, rest = z.primitive()
    sign = -1 if all(term.could_extract_minus_sign() for term in rest.args) else 1
    return sympy.Mul(sign * content, sign * rest, t)


class Evolution(Scalar):
    """exp(t z) or z^n. Its argument t or n is a name, a Fraction or a SymPy expression."""

    @property
    @abstractmethod
    def argument(self) -> Expr:
        """t or n, as it was given."""

    @property
    def exponent(self) -> Expr:
        """t or n, as a SymPy expression."""
        return as_expression(self.argument)

    @property
    def variables(self) -> tuple[str, ...]:
        return tuple(names_in(self.argument))

    def symbols(self) -> dict[str, Expr]:
        return names_in(self.exponent)

    @property
    def time(self) -> str | None:
        """The name of the argument, if it is just a variable."""
        given = self.argument
        is_variable = isinstance(given, str) or (not isinstance(given, Fraction) and given.is_Symbol)
        return self.variables[0] if is_variable else None

    @property
    def commutes_with_conjugation(self) -> bool:
        return self.time is not None or isinstance(self.argument, Fraction)

    @property
    def argument_text(self) -> str:
        """The argument, in brackets unless it is one word."""
        text = self.time or shorten(str(self.argument).replace("**", "^"))
        return text if text.isidentifier() or text.isdigit() else f"({text})"


@dataclass(frozen=True)
class Exponential(Evolution):
    """exp(t z)."""

    kind = "exp"
    t: Any

    @property
    def argument(self) -> Expr:
        return self.t

    @property
    def title(self) -> str:
        return "exp(A)" if self.t == 1 else f"exp({self.argument_text}*A)"

    def ball(self, k: int, z: acb, values: Mapping[str, acb]) -> acb:
        t = argument_ball(self.t, values)
        return (t * z).exp() * t**k / factorial(k) if k else (t * z).exp()

    def matrix_ball(self, a: acb_mat, values: Mapping[str, acb]) -> acb_mat | None:
        exponent = a * argument_ball(self.t, values)
        is_moderate = all(abs(z) < crossovers.SQUARING_TO_SPECTRAL_EXPONENT for z in exponent.entries())
        return exponent.exp() if is_moderate else None

    def expression(self, k: int, z: Expr) -> Expr:
        import sympy

        t = self.exponent
        return t**k / factorial(k) * sympy.exp(_product(z, t))

    def parts(self, k: int, root: symbolic.Radical) -> Parts | None:
        import sympy

        return self._together(k, root.real, root.imaginary, sympy.cos, sympy.sin)

    def halves(self, k: int, centre: Expr, offset: Expr) -> Parts | None:
        import sympy

        return self._together(k, centre, offset, sympy.cosh, sympy.sinh)

    def _together(self, k: int, centre: Expr, offset: Expr, even: Any, odd: Any) -> Parts | None:
        """Return None for a decay times a cosh, which in doubles becomes 0 times infinity."""
        import sympy

        angle, decay = _product(offset, self.exponent), _product(centre, self.exponent)
        is_phase = not (decay / sympy.I).has(sympy.I)
        if isinstance(even(angle), sympy.cosh) and not is_phase:
            return None
        size = self.expression(k, centre)
        return size * even(angle), size * odd(angle)

    def substituted(self, values: Mapping[str, Expr]) -> Self:
        return replace(self, t=with_values(self.t, values))


@dataclass(frozen=True)
class Power(Evolution):
    """z^n. The formulas in real terms are for an integer n."""

    kind = "power"
    n: Any

    @property
    def argument(self) -> Expr:
        return self.n

    @property
    def title(self) -> str:
        return f"A^{self.argument_text}"

    def ball(self, k: int, z: acb, values: Mapping[str, acb]) -> acb:
        n = argument_ball(self.n, values)
        whole = n.is_exact() and n.contains_integer()
        if z.is_zero():
            if not (whole and n.real >= 0):
                raise InputError(f"the matrix is singular, so {self.argument_text} must be an integer >= 0")
            return acb(int(n == k))
        if whole and 0 <= n.real < k:
            return acb(0)
        value: acb = _binomial(n, k) * z ** (n - k)
        return value

    def matrix_ball(self, a: acb_mat, values: Mapping[str, acb]) -> acb_mat | None:
        n = argument_ball(self.n, values)
        if not (n.is_exact() and n.contains_integer() and 0 <= n.real < crossovers.SQUARING_TO_SPECTRAL_EXPONENT):
            return None
        count = int(n.unique_fmpz() or 0)
        return repeat(mul, a, count) if count else a**0

    def expression(self, k: int, z: Expr) -> Expr:
        import sympy

        from fieldjordan.functions.spelling.polar import whole_power

        n = self.exponent
        return sympy.KroneckerDelta(n, k) if z == 0 else _binomial(n, k) * whole_power(z, n - k)

    def parts(self, k: int, root: symbolic.Radical) -> Parts | None:
        from fieldjordan.functions.spelling.polar import polar, polar_power

        return polar_power(polar(root, branches=False), self.exponent - k, _binomial(self.exponent, k))

    def halves(self, k: int, centre: Expr, offset: Expr) -> Parts | None:
        from fieldjordan.functions.spelling.polar import hyperbolic_power

        return hyperbolic_power(centre, offset, self.exponent - k, _binomial(self.exponent, k))

    def shifted(self, j: int) -> Scalar:
        return Power(self.exponent + j)

    def substituted(self, values: Mapping[str, Expr]) -> Self:
        return replace(self, n=with_values(self.n, values))

    def needs_nonzero(self, component: Component[Any]) -> bool:
        return len(component.terms) > 1 or component.factor.degree > 1


@dataclass(frozen=True)
class Logarithm(Scalar):
    """The principal logarithm, which takes the negative axis from above."""

    kind = "log"

    @property
    def title(self) -> str:
        return "log(A)"

    def ball(self, k: int, z: acb, values: Mapping[str, acb]) -> acb:
        return -((-z) ** -k) / k if k else z.log()

    def expression(self, k: int, z: Expr) -> Expr:
        import sympy

        return -((-z) ** -k) / k if k else sympy.log(z)

    def parts(self, k: int, root: symbolic.Radical) -> Parts | None:
        import sympy

        from fieldjordan.functions.spelling.polar import over_power, polar

        if k:
            return over_power((1, 0), root, k, -sympy.Rational((-1) ** k, k))
        found = polar(root)
        return found and (sympy.log(found[0]), found[1])

    def require_defined(self, component: Component[Any]) -> None:
        if is_at_zero(component):
            raise InputError("the matrix is singular, so it has no logarithm")

    def needs_nonzero(self, component: Component[Any]) -> bool:
        return True


@dataclass(frozen=True)
class SquareRoot(Scalar):
    """The principal square root, which takes the negative axis from above."""

    kind = "sqrt"

    @property
    def title(self) -> str:
        return "sqrt(A)"

    def ball(self, k: int, z: acb, values: Mapping[str, acb]) -> acb:
        value: acb = z.sqrt() * _binomial(fmpq(1, 2), k) / z**k
        return value

    def expression(self, k: int, z: Expr) -> Expr:
        import sympy

        return _binomial(sympy.S.Half, k) * z ** (sympy.S.Half - k)

    def parts(self, k: int, root: symbolic.Radical) -> Parts | None:
        import sympy

        from fieldjordan.functions.spelling.polar import over_power, polar, polar_power

        found, weight = polar(root), _binomial(sympy.S.Half, k)
        if found is None or root.polar or not root.imaginary.is_positive:
            return polar_power(found, sympy.S.Half - k, weight)
        u, v = (sympy.sqrt((found[0] + side * root.real) / 2) for side in (1, -1))
        return over_power((u, v), root, k, weight)

    def require_defined(self, component: Component[Any]) -> None:
        if is_at_zero(component) and len(component.terms) > 1:
            raise InputError(
                f"the eigenvalue 0 has a Jordan block of size {len(component.terms)}, so no square root of the matrix"
                " is a function of it"
            )

    def needs_nonzero(self, component: Component[Any]) -> bool:
        return len(component.terms) > 1
