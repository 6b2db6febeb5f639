"""Where a scalar function has a pole or a branch point."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

import sympy

from fieldjordan.core.poly import Poly
from fieldjordan.core.sympy_types import Expr
from fieldjordan_domains.algebraic import Extension
from fieldjordan_domains.algebraic.symbolic import expression, polynomial_at, root_expressions, to_text


@dataclass(frozen=True, repr=False)
class Nonzero:
    """An expression in the parameters and the function's own variables that must not be zero."""

    expression: Expr

    def to_sympy(self) -> Expr:
        """Return it as a SymPy expression."""
        return self.expression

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
