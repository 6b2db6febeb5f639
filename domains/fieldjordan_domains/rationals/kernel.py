"""Matrices over QQ, on FLINT's rational and integer matrices."""

from collections.abc import Iterable, Sequence
from itertools import chain, compress
from typing import Any

from flint import fmpq, fmpq_mat, fmpz, fmpz_mat, nmod_mat

from fieldjordan.core.field import Rational
from fieldjordan.core.kernel import row_mask
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import report
from fieldjordan_domains.rationals.convert import to_fmpq, to_mpq
from fieldjordan_domains.rationals.recurrences import rational_recurrence
from fieldjordan_domains.shared.flint_matrices import FlintMatrixKernel

#: Reduction can only lower a rank, so full rank modulo this prime is a proof. Anything less is settled over QQ.
RANK_PRIME = 2**31 - 1
_SMALL = 8
_LONG_BITS, _VERY_LONG_BITS, _UNEVEN = 256, 768, 8
#: FLINT multiplies this many rows by the classical method.
_STRIP = 4
#: A product of two numbers of w words takes about this time, times w to this power.
_WORD_PRODUCT_SECONDS, _KARATSUBA = 5e-9, 1.6


def _divided(integers: list[Any], denominator: Any) -> list[Any]:
    return integers if denominator == 1 else [fmpq(x, denominator) for x in integers]


def _integer_entries(cells: Sequence[Sequence[Any]]) -> list[Any] | None:
    """Return the entries row by row, if their types show them to be integers."""
    flat = list(chain.from_iterable(cells))
    return None if fmpq in set(map(type, flat)) else flat


class RationalKernel(FlintMatrixKernel[Rational]):
    """The kernel of QQ."""

    def make(self, rows: int, columns: int, flat: list[Any] | None = None) -> Any:
        if flat is None:
            return fmpq_mat(rows, columns)
        if len(flat) > _SMALL**2 and _integer_entries([flat]):  # FLINT converts integers sooner this way.
            return fmpq_mat(fmpz_mat(rows, columns, flat))
        return fmpq_mat(rows, columns, flat)

    def to_native(self, e: Rational) -> Any:
        return to_fmpq(e)

    def to_element(self, x: Any) -> Rational:
        return to_mpq(x)

    def cleared(self, a: Matrix[Rational]) -> tuple[Any, Any]:
        """Return an integer matrix and the least denominator by which it is divided to give a."""
        views = self.storage(a)
        if views.derived is None:
            flat = _integer_entries(views.cells) if views.native is None else None
            views.derived = self.native(a).numer_denom() if flat is None else (fmpz_mat(*a.shape, flat), 1)
        pair: tuple[Any, Any] = views.derived
        return pair

    def recurrence(self, terms: Matrix[Rational]) -> Poly[Rational]:
        return rational_recurrence([to_fmpq(term) for (term,) in self.rows(terms)], self.field)

    def transpose(self, a: Matrix[Rational]) -> Matrix[Rational]:
        result, views = super().transpose(a), self.storage(a)
        if views.native is None and views.derived is not None:  # Copying is quicker than converting the cells again.
            self.storage(result).derived = views.derived[0].transpose(), views.derived[1]
        return result

    def residues(self, a: Matrix[Rational], p: int) -> nmod_mat | None:
        """Return the image modulo a prime of one word, or None if that divides a denominator."""
        integers, denominator = self.cleared(a)
        if denominator == 1:
            return nmod_mat(integers, p)
        return nmod_mat(integers, p) * pow(int(denominator % p), -1, p) if denominator % p else None

    def pattern(self, a: Matrix[Rational]) -> list[int]:
        return [row_mask(map(bool, row)) for row in self.cells(a)]

    def _listed(self, a: Matrix[Rational]) -> list[tuple[int, int, Rational]]:
        columns = range(a.shape[1])
        return [(i, j, to_mpq(row[j])) for i, row in enumerate(self.cells(a)) for j in compress(columns, row)]

    def rank_bound(self, a: Matrix[Rational]) -> int:
        return int(nmod_mat(self.cleared(a)[0], RANK_PRIME).rank())

    def has_independent_rows(self, a: Matrix[Rational]) -> bool:
        return 0 < a.shape[0] <= a.shape[1] and self.rank_bound(a) == a.shape[0]

    def rank(self, a: Matrix[Rational]) -> int:
        most = min(a.shape)
        return most if not most or self.rank_bound(a) == most else int(self.native(a).rref()[1])

    def equal(self, a: Matrix[Rational], b: Matrix[Rational]) -> bool:
        if self.storage(a).native is None and self.storage(b).native is None:
            return list(map(tuple, self.cells(a))) == list(map(tuple, self.cells(b)))
        return super().equal(a, b)

    def _bits(self, a: Matrix[Rational]) -> int:
        """Estimate the length of the longest entries, from a few places along the diagonal."""
        views, (rows, columns) = self.storage(a), a.shape
        places = [((rows - 1) * k // 3, (columns - 1) * k // 3) for k in range(4)]
        sample = [views.native[i, j] if views.cells is None else views.cells[i][j] for i, j in places]
        return int(max(x.numerator.bit_length() for x in sample))

    def _product_seconds(self, a: Matrix[Rational], k: int) -> float:
        views = self.storage(a)
        entries = chain.from_iterable(views.cells) if views.native is None else views.native.entries()
        bits = max((x.numerator.bit_length() for x in entries), default=0) + self.cleared(a)[1].bit_length()
        return float(_WORD_PRODUCT_SECONDS * k * (bits / 64) ** _KARATSUBA)

    def mul(self, a: Matrix[Rational], b: Matrix[Rational]) -> Matrix[Rational]:
        if min(*a.shape, b.shape[1]) <= _SMALL or self._bits(b) < _LONG_BITS:
            return super().mul(a, b)
        return self.mul_by_rows(a, b, lambda rows: self._times_long(rows, b))

    def _times_long(self, a: Matrix[Rational], b: Matrix[Rational]) -> Matrix[Rational]:
        """FLINT's modular product suits factors of one length. Short times very long goes by a few rows."""
        if not a.shape[0]:
            return self.zeros(0, b.shape[1])
        if a.shape[0] > _STRIP and self._bits(a) * _UNEVEN > self._bits(b):
            return super().mul(a, b)
        (right, denominator), (count, columns) = self.cleared(b), (a.shape[0], b.shape[1])
        rows, step = [], _STRIP if self._bits(b) > _VERY_LONG_BITS else count
        for at in range(0, count, step):
            strip, scale = self.cleared(self.take_rows(a, range(at, min(at + step, count))))
            flat = _divided((strip * right).entries(), scale * denominator)
            rows += [flat[i : i + columns] for i in range(0, len(flat), columns)]
            report("Multiplying", at, count)
        return self.of_cells(rows, b.shape[1])

    def solve(self, a: Matrix[Rational], b: Matrix[Rational]) -> Matrix[Rational]:
        """FLINT's solver lifts each column by itself, which on long entries costs ten times what its inverse does."""
        if a.shape[0] > _SMALL and 2 * b.shape[1] >= a.shape[0] and self._bits(a) >= _LONG_BITS:
            return self.mul(self.of_native(self.native(a).inv()), b)
        return super().solve(a, b)

    def krylov(self, vectors: Matrix[Rational], b: Matrix[Rational], depth: int) -> Matrix[Rational]:
        """Step in integers. A rational product would clear b's denominators again at every step."""
        count, n = vectors.shape
        if depth <= 2 or n <= _SMALL:
            return super().krylov(vectors, b, depth)
        (v, scale), (integers, denominator) = self.cleared(vectors), self.cleared(b)
        steps = [_divided(v.entries(), scale)]
        for step in range(1, depth):
            v, scale = v * integers, scale * denominator
            steps.append(_divided(v.entries(), scale))
            report("Krylov vectors", step, depth)
        return self.of_cells([flat[i * n : (i + 1) * n] for i in range(count) for flat in steps], n)

    def primitive(self, a: Matrix[Rational], length: int) -> Matrix[Rational]:
        """Scale each run to integers with no common factor, the first of which that is not zero is positive."""
        runs = [self._primitive_run(self.take_rows(a, range(at, at + length))) for at in range(0, a.shape[0], length)]
        return self.stack(runs) if runs else a

    def _primitive_run(self, a: Matrix[Rational]) -> Matrix[Rational]:
        views, (rows, columns) = self.storage(a), a.shape
        entries: Iterable[Any] | None = _integer_entries(views.cells) if views.native is None else None
        denominator = 1
        if entries is None:
            integers, denominator = self.cleared(a)
            entries = (integers[i, j] for i in range(rows) for j in range(columns))
        content, sign = fmpz(0), 0
        for x in entries:
            sign = sign or (x > 0) - (x < 0)
            content = content.gcd(x)
            if content == 1:
                break
        if not sign or content * sign == denominator:
            return a
        return self.of_native(fmpq_mat(self.cleared(a)[0] / (content * sign)))
