"""Powers and logarithms of two conjugate roots, through their modulus and their argument."""

from typing import Any

import sympy

from fieldjordan.core.sympy_types import Expr
from fieldjordan.functions.scalars import Parts
from fieldjordan_domains.algebraic.symbolic import Radical, number_sign


def _is_real(e: Expr) -> bool:
    return bool(e.is_real or (not e.free_symbols and number_sign(e)))


def _norm(x: Expr, y: Expr) -> Expr:
    """Return x^2 + y^2, multiplied out."""
    total = sympy.expand(x**2 + y**2)
    return sympy.expand(total.xreplace({f**2: 1 - sympy.cos(*f.args) ** 2 for f in total.atoms(sympy.sin)}))


def _radius_and_angle(x: Expr, y: Expr, cosine: Any, sine: Any) -> Parts | None:
    """Return r and u, if x and y are written as r cosine(u) and r sine(u)."""
    for factor in sympy.Mul.make_args(x):
        for angle in (factor.args[0], -factor.args[0]) if isinstance(factor, cosine) else ():
            if x / factor * sine(angle) == y:
                return x / factor, angle
    return None


def whole_power(z: Expr, n: Expr) -> Expr:
    """Return z^n for an integer n, which goes into the exponent of an exponential."""
    exponentials = [factor for factor in sympy.Mul.make_args(z) if isinstance(factor, sympy.exp)]
    if z / sympy.Mul(*exponentials) not in (1, -1):  # In doubles, r^n exp(n a) could become 0 times infinity.
        exponentials = [factor for factor in exponentials if not (factor.args[0] / sympy.I).has(sympy.I)]
    return (z / sympy.Mul(*exponentials)) ** n * sympy.Mul(*(sympy.exp(f.args[0] * n) for f in exponentials))


def hyperbolic_power(centre: Expr, offset: Expr, n: Expr, weight: Expr) -> Parts | None:
    """Return u and v with weight (centre +- offset)^n = u +- v, if the two are +-cosh(a) and +-sinh(a)."""
    found = _radius_and_angle(centre, offset, sympy.cosh, sympy.sinh)
    if found is None or found[0] not in (1, -1):  # In doubles, r^n cosh(n a) could become 0 times infinity.
        return None
    size = weight * whole_power(found[0], n)
    return size * sympy.cosh(n * found[1]), size * sympy.sinh(n * found[1])


def polar(root: Radical, *, branches: bool = True) -> Parts | None:
    """Return the modulus and the argument. A function with branches needs the parts to be real for certain."""
    x, y = root.real, root.imaginary
    if not branches and (found := _radius_and_angle(x, y, sympy.cos, sympy.sin)):
        return found
    if x.has(sympy.I) or y.has(sympy.I) or (branches and not (root.is_real or (_is_real(x) and _is_real(y)))):
        return None
    if root.polar:
        return root.polar if not branches or _is_real(root.polar[0]) else None
    if x == 0 and not branches:
        return y, sympy.pi / 2
    return sympy.sqrt(_norm(x, y)), sympy.atan2(y, x)


def polar_power(found: Parts | None, exponent: Expr, weight: Expr) -> Parts | None:
    """Return the parts of weight times a power of the number with this modulus and argument."""
    if found is None:
        return None
    size, angle = weight * found[0] ** exponent, exponent * found[1]
    return size * sympy.cos(angle), size * sympy.sin(angle)


def over_power(parts: Parts, root: Radical, k: int, weight: Expr) -> Parts:
    """Return the parts of weight (u + I v) / root^k."""
    (u, v), (x, y) = parts, root.powers(k + 1)[k]
    weight = weight / _norm(root.real, root.imaginary) ** k
    return weight * (u * x + v * y), weight * (v * x - u * y)
