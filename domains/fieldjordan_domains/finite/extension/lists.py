"""Small matrices over GF(p^k), on FLINT's polynomials.

FLINT has no matrices over these fields, but it adds a multiple of one polynomial to another in less time than it adds
two scalars. So a row is a polynomial, whose coefficient of x^j is column j.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.operators import native
from fieldjordan.core.poly import Poly, wrap_poly
from fieldjordan.core.progress import report
from fieldjordan.core.sweep import complement
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.extension.polys import ExtensionPolyKernel

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

#: An `fq_default_poly`.
Row: TypeAlias = Any
Lists: TypeAlias = Matrix[FiniteElement]


class ListKernel(MatrixKernel[FiniteElement, list[Row]]):
    """Lists of rows."""

    field: GF

    def __init__(self, field: GF, polys: ExtensionPolyKernel) -> None:
        super().__init__(field)
        self._polys, self._make = polys, polys.make
        self._zero_row, self._one_row = polys.make([]), polys.make([native(self.one)])

    def _of(self, rows: list[Row], columns: int) -> Lists:
        return self.wrap(rows, len(rows), columns)

    def _cells(self, a: Lists) -> list[list[Any]]:
        zeros = [native(self.zero)] * a.shape[1]
        return [row.coeffs() + zeros[row.length() :] for row in self.storage(a)]

    def from_rows(self, rows: Sequence[Sequence[FiniteElement]], columns: int) -> Lists:
        return self._of([self._make([e._value for e in row]) for row in rows], columns)

    def rows(self, a: Lists) -> list[list[FiniteElement]]:
        field = self.field
        return [[FiniteElement(field, x) for x in row] for row in self._cells(a)]

    to_rows = rows

    def from_ints(self, rows: Sequence[Sequence[int]], columns: int) -> Lists:
        value = self.field._arithmetic.from_number
        return self._of([self._make(list(map(value, row))) for row in rows], columns)

    def entry(self, a: Lists, i: int, j: int) -> FiniteElement:
        return FiniteElement(self.field, self.storage(a)[i][j])

    def to_polys(self, a: Lists) -> list[Poly[FiniteElement]]:
        return [wrap_poly(self._polys, row) for row in self.storage(a)]

    def sparse(self, rows: int, columns: int, entries: Sequence[tuple[int, int, FiniteElement]]) -> Lists:
        built = [self._zero_row] * rows
        for i, j, e in entries:
            built[i] = built[i] + self._make([e._value]).left_shift(j)
        return self._of(built, columns)

    def transpose(self, a: Lists) -> Lists:
        rows, columns = a.shape
        if not rows:
            return self.zeros(columns, 0)
        return self._of([self._make(list(column)) for column in zip(*self._cells(a), strict=True)], rows)

    def take_rows(self, a: Lists, indices: Sequence[int]) -> Lists:
        rows = self.storage(a)
        return self._of([rows[i] for i in indices], a.shape[1])

    def take_columns(self, a: Lists, indices: Sequence[int]) -> Lists:
        return self._of([self._make([row[j] for j in indices]) for row in self._cells(a)], len(indices))

    def stack(self, parts: Sequence[Lists]) -> Lists:
        return self._of([row for part in parts for row in self.storage(part)], parts[0].shape[1])

    def is_zero(self, a: Lists) -> bool:
        return all(row.is_zero() for row in self.storage(a))

    def equal(self, a: Lists, b: Lists) -> bool:
        return self.storage(a) == self.storage(b)

    def add_scaled(self, a: Lists, b: Lists, c: FiniteElement) -> Lists:
        pairs = zip(self.storage(a), self.storage(b), strict=True)
        return self._of([x + y * c._value for x, y in pairs], a.shape[1])

    def add_diagonal(self, a: Lists, c: FiniteElement) -> Lists:
        constant = self._make([c._value])
        return self._of([row + constant.left_shift(i) for i, row in enumerate(self.storage(a))], a.shape[1])

    def mul(self, a: Lists, b: Lists) -> Lists:
        right = self.storage(b)
        return self._of([_add_combination(self._zero_row, row, right) for row in self.storage(a)], b.shape[1])

    def charpoly(self, a: Lists) -> Poly[FiniteElement]:
        """Multiply the orders of unit vectors, each modulo the invariant subspace that the earlier ones span."""
        # A basis row holds a vector from x^low on, and below it the polynomial in A that made it in the current chain.
        low, one = a.shape[0] + 1, self._one_row
        rows = [row.left_shift(low) for row in self.storage(a)]
        basis: dict[int, Row] = {}
        product = one
        for unit in range(low, low + len(rows)):
            if unit in basis:
                continue
            basis = {top: row - row.truncate(low) for top, row in basis.items()}
            row = one.left_shift(unit) + one
            while _extend(basis, row := _reduced(row, basis), low):
                row = _add_combination(row.truncate(low).left_shift(1), row.right_shift(low), rows)
            product *= row
            report("Characteristic polynomial", len(basis), len(rows))
        return wrap_poly(self._polys, product.monic())

    def rank(self, a: Lists) -> int:
        basis: dict[int, Row] = {}
        for done, row in enumerate(self.storage(a)):
            _extend(basis, _reduced(row, basis), 0)
            report("Eliminating", done, a.shape[0])
        return len(basis)

    def sweep_leaf(self, a: Lists, used: Sequence[int]) -> tuple[Lists, list[int], list[int]]:
        cells, free = list(self.storage(a)), complement(used, a.shape[1])
        rows, pivots = [], []
        for i in range(len(cells)):
            row = cells[i]
            pivot = next((j for j in free if not row[j].is_zero()), None)
            if pivot is None:
                continue
            # The pivot's column is left with the transform: 1 / pivot in this row, and -c / pivot where c stood.
            unit = self._one_row.left_shift(pivot)
            change = (row + unit) * row[pivot].inverse()
            cells = [other if (c := other[pivot]).is_zero() else other - change * c for other in cells]
            cells[i] = change - unit
            free.remove(pivot)
            rows.append(i)
            pivots.append(pivot)
            report("Eliminating", i, len(cells))
        return self._of(cells, a.shape[1]), rows, pivots


def _add_combination(total: Row, factors: Row, rows: Sequence[Row]) -> Row:
    """Return the total plus each row times its factor."""
    for j, c in enumerate(factors.coeffs()):
        if not c.is_zero():
            total = total + (rows[j] if c.is_one() else rows[j] * c)
    return total


def _reduced(row: Row, basis: dict[int, Row]) -> Row:
    """Cancel a row's last entry by the monic rows of a basis, which is listed by degree, for as long as that works."""
    while (top := row.degree()) in basis:
        row = row - basis[top] * row[top]
    return row


def _extend(basis: dict[int, Row], row: Row, low: int) -> bool:
    """Add a reduced row to the basis, unless it is zero from x^low on. Tell whether it was added."""
    top: int = row.degree()
    if top >= low:
        basis[top] = row.monic()
    return top >= low
