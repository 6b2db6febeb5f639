"""Polynomials over a number field, and its matrices: planes over QQ, or lists where the degree is high."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, cast

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz_mat, fmpz_poly, nmod, nmod_mat

from fieldjordan.core.field import Rational
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.poly_kernel import PolyKernel
from fieldjordan.core.progress import report
from fieldjordan_domains.algebraic import crossovers
from fieldjordan_domains.algebraic.numbers.charpoly import charpoly
from fieldjordan_domains.algebraic.numbers.element import AlgebraicNumber
from fieldjordan_domains.algebraic.numbers.primes import Prime
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.rationals.kernel import RationalKernel
from fieldjordan_domains.shared.contents import content
from fieldjordan_domains.shared.echelon import EchelonKernel
from fieldjordan_domains.shared.flint_polys import extension_ring
from fieldjordan_domains.shared.fraction_free import falling_charpoly
from fieldjordan_domains.shared.planes import PlanesKernel
from fieldjordan_domains.shared.remainders import combine, fractions

if TYPE_CHECKING:
    from fieldjordan_domains.algebraic.numbers.field import NumberField


_Matrix = Matrix[AlgebraicNumber]

_Terms = tuple[AlgebraicNumber, ...]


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


class NumberPolyKernel(PolyKernel[AlgebraicNumber]):
    """Tuples of elements."""

    field: NumberField

    def mul(self, a: _Terms, b: _Terms) -> _Terms:
        """Reduce each coefficient of the product once, after its sum."""
        sums = [fmpq_poly()] * (len(a) + len(b))
        for i, c in enumerate(a):
            for j, e in enumerate(b if c else (), i):
                sums[j] += c._value * e._value
        product: _Terms = self.from_coefficients(
            [self.field._wrap(value % self.field._native_modulus) for value in sums]
        )
        return product

    def gcd(self, a: _Terms, b: _Terms) -> _Terms:
        """Find the gcd modulo primes until its rational lift divides both. An unlucky prime only raises the degree.

        The loop ends: the unlucky primes divide a fixed subresultant, and the others' product outgrows the gcd's terms.
        """
        if min(len(a), len(b)) < 3:
            short: _Terms = super().gcd(a, b)
            return short
        field, d = self.field, self.field.degree
        integers = [fmpq_mat([[e._value[i] for i in range(d)] for e in f]).numer_denom()[0] for f in (a, b)]
        known: list[int] = []
        modulus, used, next_try = 1, 0, 1
        for prime in field._primes.large():
            residues = _gcd_at(prime, integers)
            if residues is None or (known and len(residues) > len(known)):
                continue
            if len(residues) != len(known):
                known, modulus, used, next_try = [0] * len(residues), 1, 0, 1
            known, modulus, used = combine(known, modulus, residues, prime.p), modulus * prime.p, used + 1
            if used < next_try:
                continue
            next_try += 1 + used // 3
            if (lifted := fractions(known, modulus)) is not None:
                g = tuple(field._wrap(fmpq_poly(lifted[at : at + d])) for at in range(0, len(lifted), d))
                if len(g) == 1 or not (self.remainder(a, g) or self.remainder(b, g)):
                    break
        return g


def _gcd_at(prime: Prime, integers: Sequence[fmpz_mat]) -> list[nmod] | None:
    """Return the flat coefficients of the monic gcd mod p, or None where the residue fields disagree on a degree."""
    tables = [[list(map(int, row)) for row in (nmod_mat(m, prime.p) * prime.forward).tolist()] for m in integers]
    spans = pairwise(accumulate((q.degree() for q in prime.factors), initial=0))
    parts = []
    for residue_field, (start, end) in zip(prime.fields, spans, strict=True):
        ring = extension_ring(residue_field)
        f, g = (ring([residue_field(fmpz_poly(row[start:end])) for row in table]) for table in tables)
        if [f.degree() + 1, g.degree() + 1] != [len(table) for table in tables]:
            return None
        parts.append(f.gcd(g).coeffs())
    if len({len(part) for part in parts}) > 1:
        return None
    rows = [[x for c in row for x in c.to_list()] for row in zip(*parts, strict=True)]
    entries: list[nmod] = (nmod_mat(rows, prime.p) * prime.backward).entries()
    return entries
