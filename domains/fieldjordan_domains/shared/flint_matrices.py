"""Matrices stored in any of FLINT's matrix types over a field.

FLINT cannot slice or stack, and converting costs more than most arithmetic. So a matrix is held as a FLINT matrix, as
lists of FLINT's scalars, or both, and each view is made at its first use.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import chain, compress, islice
from operator import add
from typing import Any

from fieldjordan.core.field import E, Field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly_storage, wrap_poly
from fieldjordan.core.poly_kernel import poly_kernel
from fieldjordan.core.progress import report
from fieldjordan.core.sweep import complement
from fieldjordan_domains.shared.echelon import EchelonKernel
from fieldjordan_domains.shared.flint_polys import FlintPolyKernel

_FEW_TERMS = 3
#: Up to this size, building an identity matrix costs more than multiplying a kept one.
_KEPT_IDENTITIES = 8


class _Views:
    __slots__ = ("cells", "derived", "native")

    def __init__(self, native: Any, cells: Sequence[Sequence[Any]] | None) -> None:
        self.native, self.cells = native, cells
        self.derived: Any = None  # A further view, of a subclass's own.


class FlintMatrixKernel(EchelonKernel[E]):
    """A subclass names FLINT's type and converts single scalars. The ints 0 and 1 also count as native scalars."""

    def __init__(self, field: Field[E]) -> None:
        super().__init__(field)
        self._identities: dict[int, Matrix[E]] = {}

    @abstractmethod
    def make(self, rows: int, columns: int, flat: list[Any] | None = None) -> Any:
        """Return a FLINT matrix with these entries, row by row, or else a zero one."""

    @abstractmethod
    def to_native(self, e: E) -> Any:
        """Return a scalar that FLINT takes."""

    @abstractmethod
    def to_element(self, x: Any) -> E:
        """Return the element of a native scalar."""

    def native(self, a: Matrix[E]) -> Any:
        """Return the FLINT matrix, which the caller must not change."""
        views = self.storage(a)
        if views.native is None:
            views.native = self.make(*a.shape, list(chain.from_iterable(views.cells)))
        return views.native

    def cells(self, a: Matrix[E]) -> Sequence[Sequence[Any]]:
        """Return rows of native scalars, which the caller must not change."""
        views: _Views = self.storage(a)
        if views.cells is None:
            flat, (rows, columns) = views.native.entries(), a.shape
            views.cells = [flat[i * columns : (i + 1) * columns] for i in range(rows)]
        return views.cells

    def of_native(self, native: Any) -> Matrix[E]:
        """Return the matrix that owns this FLINT matrix."""
        return self.wrap(_Views(native, None), native.nrows(), native.ncols())

    def of_cells(self, cells: Sequence[Sequence[Any]], columns: int) -> Matrix[E]:
        """Return the matrix with these rows of native scalars."""
        return self.wrap(_Views(None, cells), len(cells), columns)

    def from_rows(self, rows: Sequence[Sequence[E]], columns: int) -> Matrix[E]:
        return self.of_cells([list(map(self.to_native, row)) for row in rows], columns)

    def rows(self, a: Matrix[E]) -> list[list[E]]:
        return [list(map(self.to_element, row)) for row in self.cells(a)]

    to_rows = rows

    def from_ints(self, rows: Sequence[Sequence[int]], columns: int) -> Matrix[E]:
        return self.of_native(self.make(len(rows), columns, list(chain.from_iterable(rows))))

    def entry(self, a: Matrix[E], i: int, j: int) -> E:
        views = self.storage(a)
        return self.to_element(views.native[i, j] if views.cells is None else views.cells[i][j])

    def sparse(self, rows: int, columns: int, entries: Sequence[tuple[int, int, E]]) -> Matrix[E]:
        native, one = self.make(rows, columns), self.one
        for i, j, value in entries:
            native[i, j] = 1 if value is one else self.to_native(value)
        return self.of_native(native)

    def identity(self, n: int) -> Matrix[E]:
        if n > _KEPT_IDENTITIES:
            return super().identity(n)
        if n not in self._identities:
            self._identities[n] = super().identity(n)
        return self._identities[n]

    def transpose(self, a: Matrix[E]) -> Matrix[E]:
        views, (rows, columns) = self.storage(a), a.shape
        native = None if views.native is None else views.native.transpose()
        cells = None if views.cells is None else list(zip(*views.cells, strict=True)) if rows else [()] * columns
        return self.wrap(_Views(native, cells), columns, rows)

    def take_rows(self, a: Matrix[E], indices: Sequence[int]) -> Matrix[E]:
        height, columns = a.shape
        if indices == range(height):
            return a
        views = self.storage(a)
        if views.cells is None and len(indices) * 4 <= height:
            return self.of_cells([[views.native[i, j] for j in range(columns)] for i in indices], columns)
        cells = self.cells(a)
        return self.of_cells([cells[i] for i in indices], columns)

    def take_columns(self, a: Matrix[E], indices: Sequence[int]) -> Matrix[E]:
        if indices == range(a.shape[1]):
            return a
        return self.of_cells([[row[j] for j in indices] for row in self.cells(a)], len(indices))

    def stack(self, parts: Sequence[Matrix[E]]) -> Matrix[E]:
        filled = [part for part in parts if part.shape[0]]
        if len(filled) == 1:
            return self.wrap(self.storage(filled[0]), *filled[0].shape)
        return self.of_cells([row for part in filled for row in self.cells(part)], parts[0].shape[1])

    def is_zero(self, a: Matrix[E]) -> bool:
        return bool(self.native(a) == self.make(*a.shape))

    def equal(self, a: Matrix[E], b: Matrix[E]) -> bool:
        return bool(self.native(a) == self.native(b))

    def add_scaled(self, a: Matrix[E], b: Matrix[E], c: E) -> Matrix[E]:
        return self.of_native(self.native(a) + self.native(b) * self.to_native(c))

    def add(self, a: Matrix[E], b: Matrix[E]) -> Matrix[E]:
        return self.of_native(self.native(a) + self.native(b))

    def sub(self, a: Matrix[E], b: Matrix[E]) -> Matrix[E]:
        return self.of_native(self.native(a) - self.native(b))

    def scale(self, a: Matrix[E], c: E) -> Matrix[E]:
        return self.of_native(self.native(a) * self.to_native(c))

    def add_diagonal(self, a: Matrix[E], c: E) -> Matrix[E]:
        n = a.shape[0]
        if n <= _KEPT_IDENTITIES:
            return self.of_native(self.native(a) + self.native(self.identity(n)) * self.to_native(c))
        diagonal, value = self.make(n, n), self.to_native(c)
        for i in range(n):
            diagonal[i, i] = value
        return self.of_native(self.native(a) + diagonal)

    def trace(self, a: Matrix[E]) -> E:
        native = self.native(a)
        return self.to_element(sum([native[i, i] for i in range(a.shape[0])]))

    def mul(self, a: Matrix[E], b: Matrix[E]) -> Matrix[E]:
        return self.of_native(self.native(a) * self.native(b))

    def mul_by_rows(self, a: Matrix[E], b: Matrix[E], dense: Callable[[Matrix[E]], Matrix[E]]) -> Matrix[E]:
        """Return a b where entries are long: a's sparse rows by scalars, and the others together by `dense`."""
        left = self.cells(a)
        terms = [list(islice(compress(range(len(row)), row), _FEW_TERMS + 1)) for row in left]
        full = [i for i, places in enumerate(terms) if len(places) > _FEW_TERMS]
        if 2 * len(full) > len(left):
            return dense(a)
        right, products = self.cells(b), iter(self.cells(dense(self.take_rows(a, full))))
        rows: list[Sequence[Any]] = []
        for row, places in zip(left, terms, strict=True):
            if len(places) > _FEW_TERMS:
                rows.append(next(products))
                continue
            parts = [right[j] if row[j] == 1 else [row[j] * x for x in right[j]] for j in places]
            rows.append(reduce(lambda x, y: list(map(add, x, y)), parts) if parts else [0] * b.shape[1])
        return self.of_cells(rows, b.shape[1])

    def krylov(self, vectors: Matrix[E], b: Matrix[E], depth: int) -> Matrix[E]:
        if depth == 1:
            return vectors
        v, (count, n) = self.native(vectors), vectors.shape
        steps = [v.entries()]
        columns, native = v.transpose(), self.native(b).transpose()  # FLINT then reads the large factor along its rows.
        for step in range(1, depth):
            columns = native * columns
            steps.append((columns if count == 1 else columns.transpose()).entries())
            report("Krylov vectors", step, depth)
        return self.of_cells([flat[i * n : (i + 1) * n] for i in range(count) for flat in steps], n)

    def from_polys(self, polys: Sequence[Poly[E]], columns: int) -> Matrix[E]:
        if not isinstance(poly_kernel(self.field), FlintPolyKernel):
            return super().from_polys(polys, columns)
        return self.of_cells([poly_storage(p).coeffs() + [0] * (columns - p.degree - 1) for p in polys], columns)

    def charpoly(self, a: Matrix[E]) -> Poly[E] | None:
        return wrap_poly(poly_kernel(self.field), self.native(a).charpoly())

    def reduced(self, a: Matrix[E]) -> tuple[Matrix[E], list[int]]:
        """Return the reduced row echelon form, zero rows included, and its pivot columns."""
        if 0 in a.shape:
            return a, []
        native, rank = self.native(a).rref()
        pivots, j = [], 0
        for i in range(rank):
            while native[i, j] == 0:
                j += 1
            pivots.append(j)
            j += 1
        return self.of_native(native), pivots

    def rank(self, a: Matrix[E]) -> int:
        return 0 if 0 in a.shape else int(self.native(a).rank())

    def determinant(self, a: Matrix[E]) -> E:
        return self.to_element(self.native(a).det()) if a.shape[0] else self.one

    def solve(self, a: Matrix[E], b: Matrix[E]) -> Matrix[E]:
        return self.of_native(self.native(a).solve(self.native(b)))

    def left_kernel(self, a: Matrix[E]) -> tuple[Matrix[E], list[int]]:
        (form, pivots), n = self.reduced(self.transpose(a)), a.shape[0]
        dependent, basis = complement(pivots, n), []
        for j, relation in zip(dependent, self.cells(self.take_rows(self.transpose(form), dependent)), strict=True):
            vector: list[Any] = [0] * n
            vector[j] = 1
            for pivot, x in zip(pivots, relation, strict=False):
                vector[pivot] = -x
            basis.append(vector)
        return self.of_cells(basis, n), dependent
