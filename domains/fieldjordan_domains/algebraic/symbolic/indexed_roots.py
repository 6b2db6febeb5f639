"""Which `CRootOf` a root is.

SymPy counts complex roots by the corners of the rectangles in which its bisection isolates them, and that bisection
takes seconds at degree 10. The same rectangles follow at once from the roots' values.
"""

from collections.abc import Sequence
from typing import Any

import sympy
from flint import acb, arb, fmpq, fmpq_poly

from fieldjordan_domains.algebraic.balls import ordered_roots, precisions
from fieldjordan_domains.shared.threads import working_precision


def _corners(roots: Sequence[acb], bound: fmpq) -> list[tuple[fmpq, fmpq]] | None:
    """Return the lower left corner of each upper root's rectangle, or None if a root may lie on an edge."""
    corners: dict[int, tuple[fmpq, fmpq]] = {}
    pending = [(list(range(len(roots))), (-bound, fmpq(0)), (bound, bound))]
    while pending:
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


def _asking_sympy(polynomial: Any, values: Sequence[acb], real: int) -> list[int]:
    gap = min((a - b).abs_lower() for i, a in enumerate(values) for b in values[:i]) / 4
    mantissa, exponent = gap.man_exp()
    step, order = sympy.Integer(2) ** (int(exponent) + mantissa.bit_length() - 1), {}
    for index in range(real + 1, len(values), 2):
        near: Any = sympy.CRootOf(polynomial, index).eval_rational(step, step).as_real_imag()
        point = acb(*(arb(fmpq(int(part.p), int(part.q))) for part in near))
        order[index] = next(k for k, z in enumerate(values[real + 1 :: 2]) if abs(z - point) < 2 * gap)
    return list(order.values())


def indexed_roots(q: fmpq_poly) -> list[Any]:
    """Return a `CRootOf`, or a multiple of one, for each root of an irreducible polynomial, in our order."""
    whole = sympy.Poly([int(c) for c in q.numer().coeffs()[::-1]], sympy.Symbol("x"))
    scale, first = sympy.CRootOf(whole, 0).as_coeff_Mul()
    polynomial = first.poly
    coefficients = [fmpq(int(c)) for c in polynomial.all_coeffs()[::-1]]
    for bits in precisions(128):
        with working_precision(bits):
            values = ordered_roots(coefficients)
            if values is not None:
                break
    assert values is not None
    real = sum(z.imag.is_zero() for z in values)
    upper = values[real + 1 :: 2]
    order = list(range(len(upper)))
    if len(upper) > 1:
        with working_precision(bits):
            corners = _corners(upper, 2 * max(map(abs, coefficients)) / abs(coefficients[-1]))
            order = sorted(order, key=corners.__getitem__) if corners else _asking_sympy(polynomial, values, real)
    indices = [*range(real), *(real + 2 * order.index(k) + side for k in range(len(upper)) for side in (0, 1))]
    # The constructor would factor the polynomial again for every root.
    return [scale * sympy.CRootOf._new(polynomial, index) for index in indices]
