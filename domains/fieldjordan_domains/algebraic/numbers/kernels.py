"""Matrices over a number field: planes of rational matrices, or lists where the degree is large beside the size."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, cast

from flint import fmpq, fmpq_mat, fmpq_poly, nmod_mat

from fieldjordan.core.field import Rational
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.progress import report
from fieldjordan_domains.algebraic import crossovers
from fieldjordan_domains.algebraic.numbers.charpoly import charpoly
from fieldjordan_domains.algebraic.numbers.element import AlgebraicNumber
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.rationals.kernel import RationalKernel
from fieldjordan_domains.shared.contents import content
from fieldjordan_domains.shared.echelon import EchelonKernel
from fieldjordan_domains.shared.fraction_free import falling_charpoly
from fieldjordan_domains.shared.planes import PlanesKernel

if TYPE_CHECKING:
    from fieldjordan_domains.algebraic.numbers.field import NumberField

_Matrix = Matrix[AlgebraicNumber]


class NumberPlanesKernel(PlanesKernel[Rational, AlgebraicNumber]):
    """Planes in QQ's kernel."""

    field: NumberField
    base: RationalKernel

    def __init__(self, field: NumberField) -> None:
        super().__init__(field, cast(RationalKernel, QQ.matrix_kernel(0)), field.modulus.coefficients)

    def coefficients(self, e: AlgebraicNumber) -> Sequence[Rational]:
        return e.coefficients

    def from_coefficients(self, coefficients: Sequence[Rational]) -> AlgebraicNumber:
        return self.field._from_coefficients(coefficients)

    def from_rows(self, rows: Sequence[Sequence[AlgebraicNumber]], columns: int) -> _Matrix:
        planes = ([[e._value[i] for e in row] for row in rows] for i in range(self.degree))
        return self.of_planes([self.base.of_cells(plane, columns) for plane in planes])

    def rows(self, a: _Matrix) -> list[list[AlgebraicNumber]]:
        by_row = zip(*map(self.base.cells, self.planes(a)), strict=True)
        return [[self.field._wrap(fmpq_poly(list(cell))) for cell in zip(*lines, strict=True)] for lines in by_row]

    def _natives(self, a: _Matrix) -> list[fmpq_mat]:
        return [self.base.native(plane) for plane in self.planes(a)]

    def has_independent_rows(self, a: _Matrix) -> bool:
        return 0 < a.shape[0] <= a.shape[1] and self.rank_bound(a) == a.shape[0]

    def residues(self, a: _Matrix, p: int, root: int) -> nmod_mat | None:
        """Return the image in which the generator is this root modulo p, or None if p divides a denominator."""
        total = nmod_mat(*a.shape, p)
        for plane in reversed(self.planes(a)):
            image = self.base.residues(plane, p)
            if image is None:
                return None
            total = total * root + image
        return total

    def rank_bound(self, a: _Matrix) -> int:
        """Reduction can only lower the rank. Only the finitely many primes in the denominators are passed over."""
        images = (self.residues(a, p, root) for p, root in self.field._primes.roots())
        return next(int(image.rank()) for image in images if image is not None)

    def charpoly(self, a: _Matrix) -> Poly[AlgebraicNumber]:
        return poly(map(self.field._wrap, charpoly(self.field, self._natives(a))), self.field)

    def primitive(self, a: _Matrix, length: int) -> _Matrix:
        """Scale each run so that the numbers that it prints with are coprime integers, and its first is positive."""
        runs = [self.take_rows(a, range(at, at + length)) for at in range(0, a.shape[0], length)]
        return self.stack([self._each(self._divided, run, self._content(run)) for run in runs]) if runs else a

    def _divided(self, plane: Matrix[Rational], content: fmpq) -> Matrix[Rational]:
        return plane if content == 1 else self.base.of_native(self.base.native(plane) / content)

    def _content(self, a: _Matrix) -> fmpq:
        table = fmpq_mat([native.entries() for native in self._natives(a)]).transpose()
        return content((self.field._notation.printed(table) if self.field.radicals else table).entries())


class NumberListKernel(EchelonKernel[AlgebraicNumber]):
    """Lists of elements. What needs FLINT's matrices goes through planes."""

    field: NumberField

    def __init__(self, planes: NumberPlanesKernel) -> None:
        super().__init__(planes.field)
        self._planes = planes

    def add_scaled_row(
        self, row: Sequence[AlgebraicNumber], other: Sequence[AlgebraicNumber], c: AlgebraicNumber
    ) -> list[AlgebraicNumber]:
        field, factor, modulus = self.field, c._value, self.field._native_modulus
        pairs = zip(row, other, strict=True)
        return [AlgebraicNumber(field, x._value + factor * y._value % modulus) if y else x for x, y in pairs]

    def mul(self, a: _Matrix, b: _Matrix) -> _Matrix:
        field, modulus, zero = self.field, self.field._native_modulus, self.zero._value
        columns = [[e._value for e in column] for column in self.rows(self.transpose(b))]
        product = []
        for row in self.rows(a):
            terms = [(k, e._value) for k, e in enumerate(row) if e]
            sums = (sum([value * column[k] for k, value in terms], zero) for column in columns)
            product.append([AlgebraicNumber(field, total % modulus) for total in sums])
        return self.from_rows(product, b.shape[1])

    def reduced(self, a: _Matrix) -> tuple[_Matrix, list[int]]:
        rows, pivots = self.to_rows(a), list[int]()
        for j in range(a.shape[1]):
            rank = len(pivots)
            candidates = [i for i in range(rank, len(rows)) if rows[i][j]]
            if not candidates:
                continue
            row = rows.pop(min(candidates, key=lambda i: rows[i][j]._value.degree()))
            row = self.add_scaled_row([self.zero] * len(row), row, self.field.inv(row[j]))
            rows = [self.add_scaled_row(other, row, -other[j]) if other[j] else other for other in rows]
            rows.insert(rank, row)
            pivots.append(j)
            report("Eliminating", rank, len(rows))
        return self.from_rows(rows, a.shape[1]), pivots

    def has_independent_rows(self, a: _Matrix) -> bool:
        return self._planes.has_independent_rows(a)

    def rank_bound(self, a: _Matrix) -> int:
        return self._planes.rank_bound(a)

    def charpoly(self, a: _Matrix) -> Poly[AlgebraicNumber] | None:
        field = self.field
        if field.degree <= crossovers.MODULAR_TO_BERKOWITZ_DEGREE:
            return self._planes.charpoly(a)
        rows = [[e._value for e in row] for row in self.rows(a)]
        falling = falling_charpoly(rows, self.one._value, lambda f: f % field._native_modulus)
        return poly(map(field._wrap, reversed(falling)), field)

    def inverse(self, a: _Matrix) -> _Matrix:
        """At a high degree, take the adjugate by Cayley and Hamilton. Elimination would multiply long inverses."""
        f = self.charpoly(a) if self.field.degree > crossovers.MODULAR_TO_BERKOWITZ_DEGREE else None
        if f is None or f.degree < 1 or not f.coefficients[0]:
            return super().inverse(a)
        return self.scale(poly(f.coefficients[1:], self.field)(a), -1 / f.coefficients[0])

    def primitive(self, a: _Matrix, length: int) -> _Matrix:
        return self.from_rows(self._planes.primitive(a, length).tolist(), a.shape[1])
