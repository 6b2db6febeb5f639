"""Small matrices over GF(2): a row is a Python int whose bit j is column j."""

from collections.abc import Sequence
from random import Random
from typing import TYPE_CHECKING

from fieldjordan.core.kernel import MatrixKernel, row_mask
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.operators import native
from fieldjordan.core.poly import Poly, poly_storage, wrap_poly
from fieldjordan_domains.finite.binary.int_polys import carryless, unpack
from fieldjordan_domains.finite.element import FiniteElement

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

Bits = Matrix[FiniteElement]


def _combine(selection: int, rows: Sequence[int]) -> int:
    """Return the sum of the rows whose bits are set."""
    total = 0
    while selection:
        top = selection.bit_length() - 1
        total ^= rows[top]
        selection ^= 1 << top
    return total


class IntMatrixKernel(MatrixKernel[FiniteElement, list[int]]):
    """Lists of ints."""

    field: "GF"

    def _of(self, rows: list[int], columns: int) -> Bits:
        return self.wrap(rows, len(rows), columns)

    def from_rows(self, rows: Sequence[Sequence[FiniteElement]], columns: int) -> Bits:
        return self._of([row_mask(list(map(native, row))) for row in rows], columns)

    def rows(self, a: Bits) -> list[list[FiniteElement]]:
        element = (self.zero, self.one).__getitem__
        return [list(map(element, unpack(row, a.shape[1]))) for row in self.storage(a)]

    to_rows = rows

    def from_ints(self, rows: Sequence[Sequence[int]], columns: int) -> Bits:
        packed = []
        for row in rows:
            number = 0
            for x in reversed(row):
                number += number + (x & 1)
            packed.append(number)
        return self._of(packed, columns)

    def entry(self, a: Bits, i: int, j: int) -> FiniteElement:
        return self.one if self.storage(a)[i] >> j & 1 else self.zero

    def from_polys(self, polys: Sequence[Poly[FiniteElement]], columns: int) -> Bits:
        return self._of(list(map(poly_storage, polys)), columns)

    def to_polys(self, a: Bits) -> list[Poly[FiniteElement]]:
        return [wrap_poly(self.field.poly_kernel, row) for row in self.storage(a)]

    def sparse(self, rows: int, columns: int, entries: Sequence[tuple[int, int, FiniteElement]]) -> Bits:
        packed = [0] * rows
        for i, j, value in entries:
            packed[i] |= native(value) << j
        return self._of(packed, columns)

    def random(self, rows: int, columns: int, rng: Random) -> Bits:
        return self._of([rng.getrandbits(columns) for _ in range(rows)], columns)

    def transpose(self, a: Bits) -> Bits:
        rows, columns = a.shape
        text = "".join([bin(row | 1 << columns)[3:] for row in reversed(self.storage(a))])
        return self._of([int(text[j::columns] or "0", 2) for j in reversed(range(columns))], rows)

    def take_rows(self, a: Bits, indices: Sequence[int]) -> Bits:
        rows = self.storage(a)
        return self._of([rows[i] for i in indices], a.shape[1])

    def take_columns(self, a: Bits, indices: Sequence[int]) -> Bits:
        if not indices or not isinstance(indices, range) or indices.step != 1:
            return super().take_columns(a, indices)
        mask = (1 << len(indices)) - 1
        return self._of([row >> indices.start & mask for row in self.storage(a)], len(indices))

    def stack(self, parts: Sequence[Bits]) -> Bits:
        return self._of([row for part in parts for row in self.storage(part)], parts[0].shape[1])

    def is_zero(self, a: Bits) -> bool:
        return not any(self.storage(a))

    def equal(self, a: Bits, b: Bits) -> bool:
        return self.storage(a) == self.storage(b)

    def add_scaled(self, a: Bits, b: Bits, c: FiniteElement) -> Bits:
        if not native(c):
            return a
        return self._of([x ^ y for x, y in zip(self.storage(a), self.storage(b), strict=True)], a.shape[1])

    def add_diagonal(self, a: Bits, c: FiniteElement) -> Bits:
        return self._of([row ^ 1 << i for i, row in enumerate(self.storage(a))], a.shape[1]) if native(c) else a

    def mul(self, a: Bits, b: Bits) -> Bits:
        right = self.storage(b)
        return self._of([_combine(row, right) for row in self.storage(a)], b.shape[1])

    def krylov(self, vectors: Bits, b: Bits, depth: int) -> Bits:
        right, rows = self.storage(b), []
        for v in self.storage(vectors):
            rows.append(v)
            for _ in range(1, depth):
                rows.append(_combine(rows[-1], right))
        return self._of(rows, b.shape[1])

    def charpoly(self, a: Bits) -> Poly[FiniteElement]:
        """Multiply the orders of unit vectors, each modulo the invariant subspace that the earlier ones span."""
        rows, n = self.storage(a), a.shape[0]
        # A basis row holds a vector above bit n, and below it the polynomial in A that made it in the current chain.
        basis: dict[int, int] = {}
        product = 1
        for i in range(n):
            if i + n + 2 in basis:
                continue
            basis = {top: row >> n + 1 << n + 1 for top, row in basis.items()}
            row = 1 << i + n + 1 | 1
            while True:
                while (top := row.bit_length()) in basis:
                    row ^= basis[top]
                if top <= n + 1:
                    break
                basis[top] = row
                row = _combine(row >> n + 1, rows) << n + 1 | (row & (2 << n) - 1) << 1
            product = carryless(product, row)
        return wrap_poly(self.field.poly_kernel, product)

    def rank(self, a: Bits) -> int:
        basis: dict[int, int] = {}
        for row in self.storage(a):
            while (top := row.bit_length()) in basis:
                row ^= basis[top]
            if row:
                basis[top] = row
        return len(basis)

    def sweep_leaf(self, a: Bits, used: Sequence[int]) -> tuple[Bits, list[int], list[int]]:
        cells, free = list(self.storage(a)), ~sum(1 << j for j in used)
        rows, pivots = [], []
        for i in range(len(cells)):
            row = cells[i]
            if bit := row & free & -(row & free):
                # The pivot bit stays set in the other rows, where it records that this row was added.
                change = row ^ bit
                cells = [other ^ change if other & bit else other for other in cells]
                cells[i], free = row, free ^ bit
                rows.append(i)
                pivots.append(bit.bit_length() - 1)
        return self._of(cells, a.shape[1]), rows, pivots
