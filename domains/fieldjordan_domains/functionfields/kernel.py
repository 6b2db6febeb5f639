"""Matrices and polynomials over a function field: elements, worked on with their denominators cleared."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from math import comb, prod
from typing import TYPE_CHECKING

from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.poly_kernel import PolyKernel
from fieldjordan.core.progress import report
from fieldjordan_domains.functionfields import crossovers
from fieldjordan_domains.functionfields.element import RationalFunction, readable
from fieldjordan_domains.functionfields.ring import Native, Quotient, Ring
from fieldjordan_domains.shared.echelon import EchelonKernel
from fieldjordan_domains.shared.fraction_free import falling_charpoly

if TYPE_CHECKING:
    from fieldjordan_domains.functionfields.field import FunctionField


_Matrix = Matrix[RationalFunction]

_Coefficients = tuple[RationalFunction, ...]

_TERM_PRODUCT_SECONDS, _ENDLESS_TERMS = 1e-7, 2**64


def dot(ring: Ring, left: Sequence[Native], right: Sequence[Native]) -> Native:
    """Return the reduced sum of the products."""
    return ring.reduce(sum([x * y for x, y in zip(left, right, strict=False) if x and y], ring.zero))


class FunctionKernel(EchelonKernel[RationalFunction]):
    """The kernel of every function field."""

    field: FunctionField

    def _cleared_rows(self, a: _Matrix) -> list[tuple[list[Native], Native]]:
        return [self.field._ring.cleared([e._value for e in row]) for row in self.rows(a)]

    def is_zero(self, a: _Matrix) -> bool:
        return not any(map(any, self.rows(a)))

    def _may_be_nonzero(self, e: RationalFunction) -> bool:
        return bool(e._value[0])

    def add_scaled_row(
        self, row: Sequence[RationalFunction], other: Sequence[RationalFunction], c: RationalFunction
    ) -> list[RationalFunction]:
        """Passing over a zero decides nothing, so the guard is not asked."""
        add, mul = self.field.add, self.field.mul
        return [add(x, mul(c, y)) if y._value[0] else x for x, y in zip(row, other, strict=True)]

    def _require_nonzero(self, f: Native) -> None:
        if self.field._guard is not None:
            self.field._guard.require_nonzero(f)

    def mul(self, a: _Matrix, b: _Matrix) -> _Matrix:
        field, ring, columns = self.field, self.field._ring, self._cleared_rows(self.transpose(b))
        product = [
            [field._wrap(ring.quotient(dot(ring, row, column), left * right)) for column, right in columns]
            for row, left in self._cleared_rows(a)
        ]
        return self.from_rows(product, b.shape[1])

    def charpoly(self, a: _Matrix) -> Poly[RationalFunction]:
        field, ring, n = self.field, self.field._ring, a.shape[0]
        flat, bottom = ring.cleared([e._value for row in self.rows(a) for e in row])
        falling = falling_charpoly([flat[i * n : (i + 1) * n] for i in range(n)], ring.one, ring.reduce)
        return poly([field._wrap(ring.quotient(c, bottom**k)) for k, c in enumerate(falling)][::-1], field)

    def _product_seconds(self, a: _Matrix, k: int) -> float:
        """The terms of a power are no more than the products of k monomials, nor than the monomials of its degrees."""
        flat, _ = self.field._ring.cleared([e._value for row in self.rows(a) for e in row])
        monomials = {tuple(map(int, exponents)) for f in flat for exponents in f.monoms()}
        if not monomials:
            return 0
        degrees = [d for d in map(max, zip(*monomials, strict=True)) if d]
        by_total_degree = comb(k * max(map(sum, monomials)) + len(degrees), len(degrees))
        terms = min(comb(len(monomials) + k - 1, k), by_total_degree, prod(k * d + 1 for d in degrees), _ENDLESS_TERMS)
        return float(_TERM_PRODUCT_SECONDS * terms * max(map(len, flat)))

    def determinant(self, a: _Matrix) -> RationalFunction:
        """A determinant that does not come out as zero is read as saying that the matrix is invertible."""
        value = super().determinant(a)
        if value._value[0]:
            self._require_nonzero(value._value[0])
        return value

    def has_independent_rows(self, a: _Matrix) -> bool:
        """Putting in values can only lower the rank."""
        if not 0 < a.shape[0] <= a.shape[1]:
            return False
        guard = self.field._guard
        for point in islice(self.field._points, 3):
            image = point.matrix(a)
            if image is not None and image.rank() == a.shape[0]:
                return guard is None or guard.confirms_independence([[e._value for e in row] for row in self.rows(a)])
        return False

    def reduced(self, a: _Matrix) -> tuple[_Matrix, list[int]]:
        """Eliminate without fractions, keeping each row free of common factors."""
        if a.shape[0] >= a.shape[1] > 1 and self.has_independent_rows(self.transpose(a)):
            return self.identity(a.shape[1]), list(range(a.shape[1]))
        field, ring = self.field, self.field._ring
        waiting = [self._without_content(row) for row, _ in self._cleared_rows(a)]
        done: list[list[Native]] = []
        pivots: list[int] = []
        for j in range(a.shape[1]):
            candidates = [(len(row[j]), sum(map(len, row)), i) for i, row in enumerate(waiting) if row[j]]
            if not candidates:
                continue
            row = waiting.pop(min(candidates)[-1])
            if ring.is_algebraic(row[j]):  # Else the rows would gather factors that no gcd sees.
                multiplier = ring.rationalizer(row[j])[0]
                self._require_nonzero(multiplier)
                row = self._without_content([ring.reduce(x * multiplier) for x in row])
            self._require_nonzero(row[j])
            waiting = [other for other in (self._cleared_at(other, row, j) for other in waiting) if any(other)]
            done = [*(self._cleared_at(other, row, j) for other in done), row]
            pivots.append(j)
            report("Eliminating", len(pivots), min(a.shape))
        rows = [[field._wrap(ring.quotient(x, row[j])) for x in row] for row, j in zip(done, pivots, strict=True)]
        return self.from_rows(rows, a.shape[1]), pivots

    def _cleared_at(self, row: list[Native], pivot_row: list[Native], j: int) -> list[Native]:
        if not row[j]:
            return row
        ring, common = self.field._ring, row[j].gcd(pivot_row[j])
        keep, take = pivot_row[j] / common, row[j] / common
        return self._without_content([ring.reduce(x * keep - y * take) for x, y in zip(row, pivot_row, strict=True)])

    def _without_content(self, row: list[Native]) -> list[Native]:
        common = self.field._ring.content(filter(None, row))
        self._require_nonzero(common)
        first = next(filter(None, row), None)
        if first is not None:
            common *= first.leading_coefficient()
        return row if common.is_one() else [x / common for x in row]

    def primitive(self, a: _Matrix, length: int) -> _Matrix:
        """Scale each run to coprime polynomials, over QQ with coprime integer coefficients, unless that swells it."""
        (count, columns), rows = a.shape, self.rows(a)
        flat = [e for at in range(0, count, length) for e in self._primitive_run(rows[at : at + length])]
        return self.from_rows([flat[i * columns : (i + 1) * columns] for i in range(count)], columns)

    def _swells_if_cleared(self, values: Sequence[Quotient]) -> bool:
        """Tell whether a common denominator would make these far longer, as when each has factors of its own."""
        common, fractions = self.field._ring.one, [(top, bottom) for top, bottom in values if top]
        length = sum(len(top) + len(bottom) for top, bottom in fractions)
        most = max(crossovers.CLEARED_TO_FRACTIONS_TERMS, 2 * length)
        if sum(len(bottom) for _, bottom in fractions) > crossovers.CLEARED_TO_FRACTIONS_TERMS:
            return True  # Even their least common multiple takes long.
        for _, bottom in fractions:
            common *= bottom / common.gcd(bottom)
            if sum(len(common) * len(top) // len(under) for top, under in fractions) > most:
                return True
        return False

    def _primitive_run(self, rows: Sequence[Sequence[RationalFunction]]) -> list[RationalFunction]:
        field, ring = self.field, self.field._ring
        values = [e._value for row in rows for e in row]
        if self._swells_if_cleared(values):
            return [e for row in rows for e in row]
        run = self._without_content(ring.cleared(values)[0])
        # A common factor that only the relations reveal goes when the run is divided by an entry that has it.
        short = [x for x in run if ring.is_algebraic(x) and len(x) <= crossovers.RATIONALIZED_TO_PLAIN_GCD_TERMS]
        for entry in sorted(short, key=len)[:1]:
            multiplier = ring.rationalizer(entry)[0]
            self._require_nonzero(multiplier)
            other = self._without_content([ring.reduce(x * multiplier) for x in run])
            run = min(run, other, key=lambda xs: sum(len(x) * (1 + x.total_degree()) for x in xs))
        return list(map(field._polynomial, readable(field, run)))


def cleared(field: FunctionField, coefficients: Sequence[RationalFunction]) -> tuple[Native, Native]:
    """Return a polynomial as a native one in x, and the denominator that was cleared."""
    tops, bottom = field._ring.cleared([c._value for c in coefficients])
    return field._ring.join(tops), bottom


def monic_coefficients(field: FunctionField, f: Native) -> tuple[RationalFunction, ...]:
    """Return the coefficients of a native polynomial in x that is not zero, divided by the leading one."""
    tops = [field._polynomial(c) for c in field._ring.split(f)]
    scale = field.inv(tops[-1])
    return tuple(field.mul(c, scale) for c in tops)


class FunctionPolyKernel(PolyKernel[RationalFunction]):
    """Tuples of elements."""

    field: FunctionField

    def gcd(self, a: _Coefficients, b: _Coefficients) -> _Coefficients:
        """FLINT's gcd ignores the relations. What it leaves is nearly always coprime, which one point shows."""
        if min(len(a), len(b)) < 2:
            return tuple(super().gcd(a, b))
        field, ring = self.field, self.field._ring
        f, g = cleared(field, a)[0], cleared(field, b)[0]
        common = f.gcd(g)
        plain = monic_coefficients(field, common)
        has_roots = ring.is_algebraic(f) or ring.is_algebraic(g)
        if not has_roots and field._guard is None:
            return plain
        first, second = ([(c, ring.one) for c in ring.split(h / common)] for h in (f, g))
        if has_roots and not self._are_coprime_at_a_point(first, second):
            return tuple(self.mul(plain, super().gcd(tuple(map(field._wrap, first)), tuple(map(field._wrap, second)))))
        if field._guard is not None:
            field._guard.require_coprime(first, second, lambda: f"a resultant of {poly(a, field)} and {poly(b, field)}")
        return plain

    def _are_coprime_at_a_point(self, f: Sequence[Quotient], g: Sequence[Quotient]) -> bool:
        images = ((point.image(f), point.image(g)) for point in islice(self.field._points, 2))
        return any(first and second and first.gcd(second).degree == 0 for first, second in images)
