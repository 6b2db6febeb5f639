"""Matrices over a closure. Work on a vector is done once for all its conjugates, and where possible over K."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Generic

from fieldjordan.core.field import E
from fieldjordan.core.kernel import MatrixKernel, matrix_kernel
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import Job, report
from fieldjordan_domains.algebraic.closures.element import Algebraic, parts
from fieldjordan_domains.algebraic.closures.families import (
    Family,
    Vector,
    as_vector,
    conjugates,
    dual_vector,
    elements,
    families,
    from_planes,
    planes,
)
from fieldjordan_domains.algebraic.extensions import Root

if TYPE_CHECKING:
    from fieldjordan_domains.algebraic.closures.field import Closure


class _Line(Generic[E]):
    """A row or a column. Lines that share their polynomials, as conjugates do, have the same `shape`."""

    def __init__(self, entries: Sequence[Algebraic[E]], shapes: dict[tuple[int, ...], int]) -> None:
        self.entries, self.vector = entries, as_vector(entries)
        self.support = {k for k, e in enumerate(entries) if e}
        self.shape = shapes.setdefault(tuple([id(e._value) for e in entries]), len(shapes))


class _Product(Generic[E]):
    """The dot products of one matrix product, which remember what conjugates share."""

    def __init__(self, field: Closure[E]) -> None:
        self._field, self._zero = field, field.element(0)
        self._in_two_roots: dict[Hashable, list[Poly[E]]] = {}
        self._known: dict[Hashable, Poly[E]] = {}

    def dot(self, row: _Line[E], column: _Line[E]) -> Algebraic[E]:
        places = row.support & column.support
        if not places:
            return self._zero
        if row.vector and column.vector:
            first, second = row.vector.root, column.vector.root
            if first and second and first != second:
                key = row.shape, column.shape, first.extension, second.extension
                if key not in self._in_two_roots:
                    left, right = ([line.entries[k]._value for k in places] for line in (row, column))
                    self._in_two_roots[key] = self._field._mixer.products(left, first, right, second)
                return self._field._mixer.settle(self._in_two_roots[key], first, second)
        return self._by_roots([(row.entries[k], column.entries[k]) for k in sorted(places)])

    def _by_roots(self, pairs: Sequence[tuple[Algebraic[E], Algebraic[E]]]) -> Algebraic[E]:
        groups: dict[Root[E] | None, list[tuple[Poly[E], Poly[E]]]] = {}
        terms = []
        for a, b in pairs:
            if a._root is None or b._root is None or a._root == b._root:
                groups.setdefault(a._root or b._root, []).append((a._value, b._value))
            else:
                terms.append(parts(self._field.mul(a, b)))
        for root, group in groups.items():
            key = root and root.extension, *[id(f) for pair in group for f in pair]
            if key not in self._known:
                value = sum([f * g for f, g in group[1:]], group[0][0] * group[0][1])
                self._known[key] = value % root.extension.modulus if root else value
            terms.append((self._known[key], root))
        return self._field._at(*terms[0]) if len(terms) == 1 else self._field._mixer.total(terms)


class ClosureKernel(MatrixKernel[Algebraic[E]]):
    """Lists of elements."""

    field: Closure[E]

    def lower(self, a: Matrix[Algebraic[E]]) -> Matrix[E] | None:
        """Return the same matrix over K, or None if an entry is outside K."""
        rows = self.rows(a)
        if any(e._root is not None for row in rows for e in row):
            return None
        kernel = matrix_kernel(self.field.base, max(a.shape))
        return kernel.from_rows([list(map(self.field._lower, row)) for row in rows], a.shape[1])

    def is_zero(self, a: Matrix[Algebraic[E]]) -> bool:
        return not any(map(any, self.rows(a)))

    def trace(self, a: Matrix[Algebraic[E]]) -> Algebraic[E]:
        return self.field._mixer.total(parts(row[i]) for i, row in enumerate(self.rows(a)))

    def mul(self, a: Matrix[Algebraic[E]], b: Matrix[Algebraic[E]]) -> Matrix[Algebraic[E]]:
        if 0 in a.shape or 0 in b.shape:
            return self.zeros(a.shape[0], b.shape[1])
        shapes: dict[tuple[int, ...], int] = {}
        rows, columns = ([_Line(line, shapes) for line in self.rows(m)] for m in (a, self.transpose(b)))
        if all(line.vector for line in rows) and (right := self.lower(b)) is not None:
            return self._map(rows, right)
        if all(line.vector for line in columns) and (left := self.lower(a)) is not None:
            return self.transpose(self._map(columns, left.T))
        product, cells = _Product(self.field), []
        with Job():
            for row in rows:
                cells.append([product.dot(row, column) for column in columns])
                report("Multiplying", len(cells), len(rows))
        return self.from_rows(cells, b.shape[1])

    def _map(self, lines: Sequence[_Line[E]], b: Matrix[E]) -> Matrix[Algebraic[E]]:
        """Multiply rows, each in one root, by a matrix over K."""
        images: dict[int, tuple[Poly[E], ...]] = {}
        cells = []
        for line in lines:
            assert line.vector is not None
            if line.shape not in images:
                images[line.shape] = from_planes(planes(self.field, line.vector) @ b, None).values
            cells.append(elements(self.field, Vector(images[line.shape], line.vector.root)))
        return self.from_rows(cells, b.shape[1])

    def _planes(self, found: Sequence[Family[E]]) -> Matrix[E]:
        stack = [planes(self.field, family.vector) for family in found]
        return kernel_of(stack[0]).stack(stack)

    def rank(self, a: Matrix[Algebraic[E]]) -> int:
        found = 0 not in a.shape and (families(self.rows(self.transpose(a))) or families(self.rows(a)))
        return self._planes(found).rank() if found else super().rank(a)

    def inverse(self, a: Matrix[Algebraic[E]]) -> Matrix[Algebraic[E]]:
        if found := families(self.rows(self.transpose(a))):
            return self._dual_rows(found, a.shape[0])
        if found := families(self.rows(a)):
            return self.transpose(self._dual_rows(found, a.shape[0]))
        return super().inverse(a)

    def _dual_rows(self, found: Sequence[Family[E]], n: int) -> Matrix[Algebraic[E]]:
        duals = self._planes(found).T.inverse()
        rows: list[list[Algebraic[E]]] = [[]] * n
        at = 0
        for vector, places in found:
            dual = dual_vector(kernel_of(duals).take_rows(duals, range(at, at + vector.degree)), vector.root)
            for place, member in zip(places, conjugates(dual), strict=True):
                rows[place] = elements(self.field, member)
            at += vector.degree
        return self.from_rows(rows, n)
