"""How a number field's elements are written: as rational combinations of fixed SymPy expressions."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import sympy
from flint import acb, arb, fmpq, fmpq_mat, fmpq_poly, fmpz_mat

from fieldjordan_domains.algebraic.isolation import Roots, midpoint, roots_of
from fieldjordan_domains.algebraic.symbolic.sympy_text import rational, to_text
from fieldjordan_domains.shared.terms import sum_text, term_text
from fieldjordan_domains.shared.threads import working_precision

_ZERO = fmpq(0)


class Notation:
    """A basis over QQ: the products of powers of some generators, the first of which varies fastest.

    Row i of `change` writes the i-th power of the field's own generator in that basis.
    """

    def __init__(self, generators: Sequence[Any], degrees: Sequence[int], change: Any = None) -> None:
        self.generators, self.degrees, self.change = tuple(generators), tuple(degrees), change
        #: The native values of the radicals that have been looked up.
        self.known: dict[Any, Any] = {}

    @cached_property
    def generator_texts(self) -> list[str]:
        """The generators, as the parser reads them."""
        return [to_text(g) for g in self.generators]

    @cached_property
    def _basis(self) -> list[tuple[Any, Any]]:
        products = [sympy.Integer(1)]
        for g, degree in zip(self.generators, self.degrees, strict=True):
            products = [m * g**k for k in range(degree) for m in products]
        return [(fmpq(int(c.p), int(c.q)), m) for c, m in (product.as_coeff_Mul() for product in products)]

    @cached_property
    def _texts(self) -> list[str]:
        return ["" if m == 1 else f"({to_text(m)})" if m.is_Add else to_text(m) for _, m in self._basis]

    @cached_property
    def _integer_change(self) -> tuple[Any, Any]:
        integers, denominator = self.change.numer_denom()
        return integers, denominator

    def coordinates(self, value: Any) -> list[Any]:
        """Return a native value's coordinates in the basis."""
        row, denominator = value.numer().coeffs(), value.denom()
        row += [0] * (len(self._basis) - len(row))
        if self.change is not None and value.degree() > 0:
            row, denominator = (
                (fmpz_mat([row]) * self._integer_change[0]).entries(),
                denominator * self._integer_change[1],
            )
        return [fmpq(x, denominator) if x else _ZERO for x in row]

    def printed(self, rows: Any) -> Any:
        """Return the coordinates of the elements whose coefficients are the rows of a FLINT matrix."""
        return rows if self.change is None else rows * self.change

    def expression(self, value: Any) -> Any:
        """Return a native value as a SymPy expression."""
        pairs = zip(self.coordinates(value), self._basis, strict=True)
        return sympy.Add(*(rational(x * c) * m for x, (c, m) in pairs if x))

    def text(self, value: Any) -> str:
        """Return a native value as text."""
        terms = zip(self.coordinates(value), self._basis, self._texts, strict=True)
        return sum_text(term_text(str(x * c), text) for x, (c, _), text in terms if x)


def root_notation(modulus: Any, index: int) -> Notation:
    """Return the notation of a field that is given by its modulus."""
    if modulus.degree() == 2:  # The first root has the plus sign.
        centre = -modulus[1] / 2
        scale, root = sympy.sqrt(rational(centre**2 - modulus[0])).as_coeff_Mul()
        slope = fmpq(int(scale.p), int(scale.q)) * (-1) ** index
        return Notation([root], [2], fmpq_mat([[1, 0], [centre, slope]]))
    return Notation([root_expression(modulus, index)], [modulus.degree()])


def root_expression(f: Any, index: int) -> Any:
    """Write a root of a monic irreducible polynomial: as a root of unity or of a number, or else as a `CRootOf`."""
    roots, d = roots_of(f), f.degree()
    if d == 1:
        return rational(-f[0])
    order = int(f.numer().is_cyclotomic()) if f.denom() == 1 else 0
    if order or f == fmpq_poly([f[0]] + [0] * (d - 1) + [1]):
        steps = order or 2 * d
        with working_precision(64):
            turn = float(roots.isolated[index].arg() / (2 * arb.pi()))
        k = round(turn * steps)
        unit = sympy.exp(2 * sympy.pi * sympy.I * sympy.Rational(k, steps))
        return sympy.root(rational(abs(f[0])), d) * unit
    g = sympy.Poly([int(c) for c in f.numer().coeffs()[::-1]], sympy.Symbol("x"))
    # SymPy's order is nearly this one, so the first guess is nearly always right.
    points = [complex(ball) for ball in roots.isolated]
    ranked = sorted(range(d), key=lambda i: (points[i].imag != 0, points[i].real, abs(points[i].imag), points[i].imag))
    guesses = (sympy.CRootOf(g, k) for k in sorted(range(d), key=lambda k: abs(k - ranked.index(index))))
    return next(root for root in guesses if index_of(root, roots) == index)


def index_of(root: Any, roots: Roots) -> int:
    """Return the place among its conjugates of a `CRootOf`, or of a positive rational multiple of one."""
    scale, inner = root.as_coeff_Mul()
    real = [i for i, ball in enumerate(roots.isolated) if ball.imag.is_zero()]
    if inner.index < len(real):
        return real[-1 - int(inner.index)]
    step = rational(midpoint(roots.gap)) / (4 * scale)
    step = sympy.Rational(1, int(1 / step) + 1)
    parts = (scale * inner.eval_rational(step, step)).as_real_imag()
    x, y = (fmpq(int(part.p), int(part.q)) for part in parts)
    with working_precision(64 + max(x.height_bits(), y.height_bits())):
        point = acb(arb(x), arb(y))
        return min(range(len(roots.isolated)), key=lambda i: abs(roots.isolated[i] - point).mid())
