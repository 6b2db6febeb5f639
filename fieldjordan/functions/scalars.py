"""The scalar functions f. Each gives its Taylor coefficients f^(k)(z) / k! as balls and as SymPy expressions."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from math import factorial, prod
from typing import TYPE_CHECKING, Any

from flint import acb, fmpq

from fieldjordan.core.builtin import Assumption
from fieldjordan.core.errors import InputError
from fieldjordan.functions.spectral import Component, is_at_zero
from fieldjordan_domains.algebraic import at_cut

if TYPE_CHECKING:
    from fieldjordan_domains.algebraic.symbolic import Radical


class Scalar(ABC):
    """A function of one complex variable, which may have variables of its own."""

    @property
    @abstractmethod
    def title(self) -> str:
        """The function at A, as text."""

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of its own variables."""
        return ()

    @abstractmethod
    def ball(self, k: int, z: acb, values: Mapping[str, acb]) -> acb:
        """Return the Taylor coefficient at a number."""

    @abstractmethod
    def expression(self, k: int, z: Any) -> Any:
        """Return the Taylor coefficient at a SymPy expression."""

    @abstractmethod
    def parts(self, k: int, root: Radical) -> tuple[Any, Any] | None:
        """Return u and v such that the coefficient is u +- I v at the two roots, or None where that is no simpler."""

    def require_defined(self, component: Component[Any]) -> None:  # noqa: B027
        """Raise unless f has the derivatives that this component needs."""

    def needs_nonzero(self, component: Component[Any]) -> bool:
        """Tell whether the formula for this component fails where its eigenvalue is 0."""
        return False

    def singularities(self, component: Component[Any]) -> Iterable[Assumption]:
        """Return what else must not vanish for f to have its derivatives at this component's roots."""
        return ()


def _symbol(variable: Any) -> Any:
    import sympy

    return sympy.Symbol(variable) if isinstance(variable, str) else variable


def _is_real(e: Any) -> bool:
    from fieldjordan.functions.signs import number_sign

    return bool(e.is_real or (not e.free_symbols and number_sign(e)))


def _norm(x: Any, y: Any) -> Any:
    """Return x^2 + y^2, multiplied out."""
    import sympy

    total = sympy.expand(x**2 + y**2)
    return sympy.expand(total.xreplace({f**2: 1 - sympy.cos(*f.args) ** 2 for f in total.atoms(sympy.sin)}))


def _polar(root: Radical, *, branches: bool = True) -> tuple[Any, Any] | None:
    """Return the modulus and the argument. A function with branches needs the parts to be real for certain."""
    import sympy

    x, y = root.real, root.imaginary
    if x.has(sympy.I) or y.has(sympy.I) or (branches and not (_is_real(x) and _is_real(y))):
        return None
    if root.polar:
        return root.polar if not branches or _is_real(root.polar[0]) else None
    if isinstance(x, sympy.cos) and y == sympy.sin(x.args[0]) and not branches:
        return sympy.S.One, x.args[0]
    if x == 0 and not branches:
        return y, sympy.pi / 2
    return sympy.sqrt(_norm(x, y)), sympy.atan2(y, x)


def _polar_power(polar: tuple[Any, Any] | None, exponent: Any, weight: Any) -> tuple[Any, Any] | None:
    import sympy

    if polar is None:
        return None
    size, angle = weight * polar[0] ** exponent, exponent * polar[1]
    return size * sympy.cos(angle), size * sympy.sin(angle)


def _over_power(parts: tuple[Any, Any], root: Radical, k: int, weight: Any) -> tuple[Any, Any]:
    """Return the parts of weight (u + I v) / root^k."""
    (u, v), (x, y) = parts, root.powers(k + 1)[k]
    weight = weight / _norm(root.real, root.imaginary) ** k
    return weight * (u * x + v * y), weight * (v * x - u * y)


def _binomial(n: Any, k: int) -> Any:
    return prod([n - i for i in range(k)], start=n * 0 + 1) / factorial(k)


@dataclass(frozen=True)
class Exponential(Scalar):
    """exp(t z)."""

    t: Any

    @property
    def title(self) -> str:
        return f"exp({self.t}*A)"

    @property
    def variables(self) -> tuple[str, ...]:
        return (str(self.t),)

    def ball(self, k: int, z: acb, values: Mapping[str, acb]) -> acb:
        t = values[self.variables[0]]
        return (t * z).exp() * t**k / factorial(k)

    def expression(self, k: int, z: Any) -> Any:
        import sympy

        t = _symbol(self.t)
        return t**k / factorial(k) * sympy.exp(z * t)

    def parts(self, k: int, root: Radical) -> tuple[Any, Any]:
        import sympy

        size, angle = self.expression(k, root.real), root.imaginary * _symbol(self.t)
        return size * sympy.cos(angle), size * sympy.sin(angle)


@dataclass(frozen=True)
class Power(Scalar):
    """z^n."""

    n: Any

    @property
    def title(self) -> str:
        return f"A^{self.n}"

    @property
    def variables(self) -> tuple[str, ...]:
        return (str(self.n),)

    def ball(self, k: int, z: acb, values: Mapping[str, acb]) -> acb:
        n = values[self.variables[0]]
        whole = n.is_exact() and n.contains_integer()
        if z.is_zero():
            if not (whole and n.real >= 0):
                raise InputError(f"the matrix is singular, so {self.variables[0]} must be an integer >= 0")
            return acb(int(n == k))
        if whole and 0 <= n.real < k:
            return acb(0)
        value: acb = _binomial(n, k) * (z if whole else at_cut(z)) ** (n - k)
        return value

    def expression(self, k: int, z: Any) -> Any:
        import sympy

        n = _symbol(self.n)
        return sympy.KroneckerDelta(n, k) if z == 0 else _binomial(n, k) * z ** (n - k)

    def parts(self, k: int, root: Radical) -> tuple[Any, Any] | None:
        n = _symbol(self.n)
        return _polar_power(_polar(root, branches=False), n - k, _binomial(n, k))

    def needs_nonzero(self, component: Component[Any]) -> bool:
        return len(component.terms) > 1 or component.factor.degree > 1


@dataclass(frozen=True)
class Logarithm(Scalar):
    """The principal logarithm, which takes the negative axis from above."""

    @property
    def title(self) -> str:
        return "log(A)"

    def ball(self, k: int, z: acb, values: Mapping[str, acb]) -> acb:
        return -((-z) ** -k) / k if k else at_cut(z).log()

    def expression(self, k: int, z: Any) -> Any:
        import sympy

        return -((-z) ** -k) / k if k else sympy.log(z)

    def parts(self, k: int, root: Radical) -> tuple[Any, Any] | None:
        import sympy

        if k:
            return _over_power((1, 0), root, k, -sympy.Rational((-1) ** k, k))
        polar = _polar(root)
        return polar and (sympy.log(polar[0]), polar[1])

    def require_defined(self, component: Component[Any]) -> None:
        if is_at_zero(component):
            raise InputError("the matrix is singular, so it has no logarithm")

    def needs_nonzero(self, component: Component[Any]) -> bool:
        return True


@dataclass(frozen=True)
class SquareRoot(Scalar):
    """The principal square root, which takes the negative axis from above."""

    @property
    def title(self) -> str:
        return "sqrt(A)"

    def ball(self, k: int, z: acb, values: Mapping[str, acb]) -> acb:
        value: acb = at_cut(z).sqrt() * _binomial(fmpq(1, 2), k) / z**k
        return value

    def expression(self, k: int, z: Any) -> Any:
        import sympy

        return _binomial(sympy.S.Half, k) * z ** (sympy.S.Half - k)

    def parts(self, k: int, root: Radical) -> tuple[Any, Any] | None:
        import sympy

        polar, weight = _polar(root), _binomial(sympy.S.Half, k)
        if polar is None or root.polar or not root.imaginary.is_positive:
            return _polar_power(polar, sympy.S.Half - k, weight)
        u, v = (sympy.sqrt((polar[0] + side * root.real) / 2) for side in (1, -1))
        return _over_power((u, v), root, k, weight)

    def require_defined(self, component: Component[Any]) -> None:
        if is_at_zero(component) and len(component.terms) > 1:
            raise InputError(
                f"the eigenvalue 0 has a Jordan block of size {len(component.terms)}, so no square root of the matrix"
                " is a function of it"
            )

    def needs_nonzero(self, component: Component[Any]) -> bool:
        return len(component.terms) > 1
