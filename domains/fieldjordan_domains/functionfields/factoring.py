"""Factoring over a function field: FLINT's over the prime field, lifting over the base field, and norms above it."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import combinations, islice
from math import gcd
from typing import TYPE_CHECKING

from fieldjordan.core.poly import Poly, poly
from fieldjordan_domains.functionfields import crossovers
from fieldjordan_domains.functionfields.element import RationalFunction, printed_content, readable, terms
from fieldjordan_domains.functionfields.generators import has_level
from fieldjordan_domains.functionfields.kernel import cleared, monic_coefficients
from fieldjordan_domains.functionfields.lifting import Lifting, distinct_factors
from fieldjordan_domains.functionfields.points import Point
from fieldjordan_domains.functionfields.ring import Native, Quotient
from fieldjordan_domains.shared.contents import square_factor
from fieldjordan_domains.shared.trager import degrees_forbid_a_factor, multiplicities

if TYPE_CHECKING:
    from fieldjordan_domains.functionfields.field import FunctionField


_Poly = Poly[RationalFunction]


def factor(field: FunctionField, f: _Poly) -> list[tuple[_Poly, int]]:
    """Return the monic irreducible factors of a monic polynomial with their multiplicities."""
    height = field._ring.height
    if f.degree < 2 or _is_plainly_irreducible(field, f, height):
        return [(f, 1)] if f.degree > 0 else []
    return multiplicities(f, _factors(field, _native(field, f), height))


def require_apart(field: FunctionField, factors: Sequence[_Poly]) -> None:
    """Raise unless the guard shows that the roots of distinct irreducible factors are distinct in value too."""
    guard = field._guard
    if guard is None:
        return
    for f, g in combinations(factors, 2):
        if f.degree == g.degree == 1:
            guard.require_nonzero((f.coefficients[0] - g.coefficients[0])._value[0])
        else:
            guard.require_coprime(_values(f), _values(g), partial("the resultant of {} and {}".format, f, g))
    for f in factors:
        guard.require_coprime(_values(f), _values(f.derivative()), partial("the discriminant of {}".format, f))


def _values(f: _Poly) -> list[Quotient]:
    return [c._value for c in f.coefficients]


def _native(field: FunctionField, f: _Poly) -> Native:
    return cleared(field, f.coefficients)[0]


def _monic(field: FunctionField, f: Native) -> _Poly:
    return poly(monic_coefficients(field, f), field)


def _pattern(point: Point, values: Sequence[Quotient]) -> list[tuple[int, int]]:
    """Return the degrees and the multiplicities of the factors of a polynomial's image, if it has one."""
    image = point.image(values)
    return [(q.degree, e) for q, e in point.field.factor(image)] if image else []


def _is_plainly_irreducible(field: FunctionField, f: _Poly, height: int) -> bool:
    values = _values(f)
    points = islice(field._points_by_height[height], crossovers.REDUCTION_TO_FACTORING_POINTS)
    patterns = (_pattern(point, values) for point in points)
    return degrees_forbid_a_factor(f.degree, ([d for d, e in pairs for _ in range(e)] for pairs in patterns if pairs))


def _stays_irreducible(field: FunctionField, f: _Poly, height: int) -> bool:
    """Show that an f, irreducible below a level, is so above it: the level's relation is irreducible at f's root."""
    ring, level = field._ring, field._ring.levels[height - 1]
    values, relation = _values(f), ring.split(level.relation, level.place)
    return gcd(f.degree, level.degree) == 1 or any(
        _pattern(point, [(c, ring.one) for c in relation]) == [(level.degree, 1)]
        and any(e == 1 and gcd(d, level.degree) == 1 for d, e in _pattern(point, values))
        for point in islice(field._points_by_height[height - 1], 4 * crossovers.REDUCTION_TO_FACTORING_POINTS)
    )


def _factors(field: FunctionField, f: Native, height: int) -> list[_Poly]:
    """Return the distinct irreducible factors of a native polynomial over the lowest `height` levels."""
    found: list[_Poly] = []
    for piece in distinct_factors(field._ring, f):
        for q in _split(field, _monic(field, piece), height) if piece.degrees()[0] > 0 else ():
            found += [] if q in found else [q]
    return found


def _split(field: FunctionField, f: _Poly, height: int) -> list[_Poly]:
    """Return the distinct irreducible factors of a polynomial that FLINT cannot split."""
    if not height or f.degree == 1 or _is_plainly_irreducible(field, f, height):
        return [f]
    if height == 1 and has_level(field.base):
        lifted = Lifting(field._ring, field.base, 0).factors(_native(field, f))
        if lifted is not None:
            return [_monic(field, q) for q in lifted]
        if not field.characteristic and (repeated := f.gcd(f.derivative())).degree > 0:
            return _factors(field, _native(field, f // repeated), height)
        return _by_norm(field, f, height)
    if not field.characteristic:  # A norm multiplies the degree at every level, which these two cases are spared.
        if f.degree == 2 and field._ring.levels[height - 1].degree == 2:
            middle = f.coefficients[1] / -2
            root = _square_root(field, middle**2 - f.coefficients[0], height)
            return [f] if root is None else [poly([r - middle, field.element(1)], field) for r in (root, -root)]
        if (repeated := f.gcd(f.derivative())).degree > 0:
            return _factors(field, _native(field, f // repeated), height)
    place = field._ring.levels[height - 1].place
    if any(c._value[0].degrees()[place] > 0 for c in f.coefficients):
        return _by_norm(field, f, height)
    below = _split(field, f, height - 1)
    return [q for g in below for q in ([g] if _stays_irreducible(field, g, height) else _by_norm(field, g, height))]


def _square_root(field: FunctionField, a: RationalFunction, height: int) -> RationalFunction | None:
    """Return a square root in the lowest `height` levels, or None. The characteristic is 0.

    Where y^2 = u, (c + d y)^2 = p + q y means that p^2 - q^2 u = n^2, c^2 = (p + n) / 2 and d = q / (2 c).
    """
    ring, (top, bottom) = field._ring, a._value
    if top.is_zero():
        return a
    if height <= has_level(field.base) or ring.levels[height - 1].degree != 2:
        factors = _factors(field, ring.variables[0] ** 2 * bottom - top, height)
        return next((q.coefficients[0] for q in factors if q.degree == 1), None)
    place = ring.levels[height - 1].place
    # A case's equation may have a middle term. Completing the square leaves a y whose square is one level down.
    shift = field._polynomial(ring.split(ring.levels[height - 1].relation, place)[1]) / 2
    y = field._polynomial(ring.variables[place]) + shift
    p, *rest = (field._wrap(ring.quotient(c, bottom)) for c in ring.split(top, place))
    if rest:
        p -= rest[0] * shift
    if not rest:
        if (c := _square_root(field, p, height - 1)) is not None:
            return c
        d = _square_root(field, p / y**2, height - 1)
        return None if d is None else d * y
    n = _square_root(field, p**2 - (rest[0] * y) ** 2, height - 1)
    for half in () if n is None else ((p + n) / 2, (p - n) / 2):
        if (c := _square_root(field, half, height - 1)) is not None:
            return c + rest[0] / (2 * c) * y
    return None


def _by_norm(field: FunctionField, f: _Poly, height: int) -> list[_Poly]:
    """Factor by Trager's method, with a variable s for the shift, which makes the gcds needless.

    For each irreducible factor g of f, the norm h(x) of g(x - s y) is irreducible one level down. In h(x + s y) each
    conjugate of g but g itself has a constant as its leading coefficient in s. So that of the whole is a multiple of g.
    """
    ring, level = field._ring, field._ring.levels[height - 1]
    spare = ring.height + ring.parameters + height
    x, *others = ring.variables
    step = ring.variables[spare] * ring.variables[level.place]
    norm = ring.norm(ring.reduce(_native(field, f).compose(x - step, *others)), level)
    shifted = (ring.reduce(_native(field, h).compose(x + step, *others)) for h in _factors(field, norm, height - 1))
    return [_monic(field, ring.split(h, spare)[-1]) for h in shifted]


def square_part(field: FunctionField, a: RationalFunction) -> RationalFunction:
    """Return an s for which a / s^2 is a polynomial without plain square factors."""
    top, bottom = a._value
    rest, root = top * bottom, field._ring.one
    for q in distinct_factors(field._ring, rest):
        while (rest % q**2).is_zero():  # Each step lowers the degree.
            rest, root = rest / q**2, field._ring.reduce(root * q)
    if not field.characteristic:
        root *= square_factor(printed_content(field, [rest]))
    return field._wrap(field._ring.quotient(root, bottom))


def _normal(field: FunctionField, f: Native) -> Native:
    """Scale a polynomial to coprime integers and no leading minus, and so that it does not begin with I."""
    if field._ring.is_algebraic(f):
        lead = field._constant(terms(field, f)[0][1])
        square = (lead * lead)._value[0]
        if square.is_constant() and square.leading_coefficient() < 0:
            f = field._ring.reduce(f * lead._value[0])
    return readable(field, [f])[0]


def factors(field: FunctionField, a: RationalFunction) -> tuple[RationalFunction, list[tuple[RationalFunction, int]]]:
    """Return a constant and powers of polynomials whose product is an element other than zero.

    The polynomials are irreducible as if there were no relations, unless they are very long.
    """
    if field.characteristic:
        return a, []
    unit, found = field.element(1), []
    for f, side in zip(a._value, (1, -1), strict=True):
        content, pieces = f.factor() if len(f) <= crossovers.FACTORED_TO_WHOLE_ELEMENT_TERMS else (1, [(f, 1)])
        unit *= field._polynomial(field._ring.one * content) ** side
        for piece, exponent in pieces:
            power = side * int(exponent)
            if field._ring.is_algebraic(piece) and field._polynomial(piece).in_base() is not None:
                unit *= field._polynomial(piece) ** power
                continue
            normal = _normal(field, piece)
            if normal != piece:
                unit *= _ratio(field, piece, normal) ** power
            found.append((field._polynomial(normal), power))
    return unit, found


def _ratio(field: FunctionField, f: Native, g: Native) -> RationalFunction:
    """Return the constant f / g."""
    if field._ring.is_algebraic(f) or field._ring.is_algebraic(g):
        return field._constant(terms(field, f)[0][1]) / field._constant(terms(field, g)[0][1])
    return field._polynomial(f / g)
