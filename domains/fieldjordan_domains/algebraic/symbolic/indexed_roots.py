"""Which `CRootOf` a root is.

SymPy counts complex roots by the corners of the rectangles in which its bisection isolates them, and that bisection
takes seconds at degree 10. The same rectangles follow at once from the roots' values.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import sympy
from flint import acb, arb, fmpq, fmpq_poly

from fieldjordan.core.field import Rational
from fieldjordan.core.poly import Poly, poly_storage
from fieldjordan_domains.algebraic.absolute import over_rationals
from fieldjordan_domains.algebraic.isolation import Roots, midpoint, roots_of
from fieldjordan_domains.algebraic.symbolic.numerical import NumericalCode
from fieldjordan_domains.shared.threads import exclusive, working_precision


def _corners(roots: Sequence[acb], bound: fmpq) -> list[tuple[fmpq, fmpq]] | None:
    """Return the lower left corner of each upper root's rectangle, or None if a root may lie on an edge."""
    corners: dict[int, tuple[fmpq, fmpq]] = {}
    pending = [(list(range(len(roots))), (-bound, fmpq(0)), (bound, bound))]
    while pending:  # Each pass halves a rectangle, and the roots are distinct.
        inside, low, high = pending.pop()
        upright = high[0] - low[0] > high[1] - low[1]
        line = (low[not upright] + high[not upright]) / 2
        places = {i: (roots[i].real if upright else roots[i].imag) - arb(line) for i in inside}
        if any(place.contains(0) for place in places.values()):
            return None
        halves = (
            ([i for i in inside if places[i] < 0], low, (line, high[1]) if upright else (high[0], line)),
            ([i for i in inside if places[i] > 0], (line, low[1]) if upright else (low[0], line), high),
        )
        corners |= {members[0]: corner for members, corner, _ in halves if len(members) == 1}
        pending += [half for half in halves if len(half[0]) > 1]
    return [corners[i] for i in range(len(roots))]


def _asking_sympy(root: Any, roots: Roots) -> int:
    """Return the place of a `CRootOf` from a point near it."""
    step = sympy.Rational(1, int((4 / midpoint(roots.gap)).ceil()))
    real, imaginary = (fmpq(int(part.p), int(part.q)) for part in root.eval_rational(step / 2, step / 2).as_real_imag())
    return roots.nearest(real, imaginary)


@lru_cache(maxsize=256)
@exclusive()
def _places(polynomial: Any) -> list[int]:
    """Return the place of the `CRootOf` with each index, for SymPy's irreducible polynomial over the integers."""
    coefficients = [fmpq(int(c)) for c in polynomial.all_coeffs()[::-1]]
    roots = roots_of(over_rationals(fmpq_poly(coefficients)).monic())
    real = sum(z.imag.is_zero() for z in roots.isolated)
    upper = [place for place, z in enumerate(roots.isolated) if z.imag > 0]
    if len(upper) > 1:
        with working_precision(128):
            bound = 2 * max(map(abs, coefficients)) / abs(coefficients[-1])
            corners = _corners([roots.isolated[place] for place in upper], bound)
        if corners is None:
            indices = range(real + 1, len(roots.isolated), 2)
            upper = [_asking_sympy(sympy.CRootOf._new(polynomial, index), roots) for index in indices]
        else:
            upper = [place for _, place in sorted(zip(corners, upper, strict=True))]
    return [*range(real), *(place + side for place in upper for side in (-1, 0))]


def place_of(root: Any, roots: Roots) -> int:
    """Return the place of a `CRootOf` among the roots of its own polynomial. Real roots are counted alike."""
    index = int(root.index)
    return index if roots.isolated[index].imag.is_zero() else _places(root.poly)[index]


class ComplexRootOf(NumericalCode, sympy.CRootOf):
    """A `CRootOf` that `lambdify` takes. It equals SymPy's own, and its name makes it hash and print alike."""

    __slots__ = ()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, sympy.CRootOf) and (self.poly, self.index) == (other.poly, other.index)

    def __hash__(self) -> int:
        return super().__hash__()

    def _call(self, printer: Any) -> tuple[str, str, Sequence[Any]]:
        return "root", str(_places(self.poly)[self.index] + 1), self.poly.all_coeffs()[::-1]


@exclusive()
def indexed_roots(q: Poly[Rational]) -> list[Any]:
    """Return a `CRootOf`, or a positive multiple of one, for each root of an irreducible polynomial, by place."""
    whole = sympy.Poly([int(c) for c in poly_storage(q).numer().coeffs()[::-1]], sympy.Symbol("x"))
    scale, first = sympy.CRootOf(whole, 0).as_coeff_Mul()
    places = _places(first.poly)
    # The constructor would factor the polynomial again for every root.
    return [scale * ComplexRootOf._new(first.poly, places.index(place)) for place in range(q.degree)]
