"""Matrices over a simple extension K(a) as planes: M = M_0 + a M_1 + ..., with each M_i a matrix of K's kernel."""

from abc import abstractmethod
from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeVar

from fieldjordan.core.field import E, Field
from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.matrix import Matrix
from fieldjordan_domains.shared.echelon import EchelonKernel

B = TypeVar("B")


class PlanesKernel(EchelonKernel[E, Sequence[Matrix[B]]], Generic[B, E]):
    """A subclass converts between an element and its coefficients. `modulus` is a's monic polynomial, lowest first."""

    def __init__(self, field: Field[E], base: MatrixKernel[B], modulus: Sequence[B]) -> None:
        super().__init__(field)
        self.base, self.degree = base, len(modulus) - 1
        self._top_power = [(i, base.field.neg(c)) for i, c in enumerate(modulus[:-1]) if c != base.zero]

    @abstractmethod
    def coefficients(self, e: E) -> Sequence[B]:
        """Return an element's coefficients, lowest first, as many as the degree."""

    @abstractmethod
    def from_coefficients(self, coefficients: Sequence[B]) -> E:
        """Return the element with these coefficients."""

    def planes(self, a: Matrix[E]) -> Sequence[Matrix[B]]:
        """Return the planes, lowest first."""
        return self.storage(a)

    def of_planes(self, planes: Sequence[Matrix[B]]) -> Matrix[E]:
        """Return the sum of a^i planes[i], for at least as many planes as the degree."""
        planes = list(planes)
        while len(planes) > self.degree:
            top = planes.pop()
            for i, c in self._top_power:
                planes[i - self.degree] = self.base.add_scaled(planes[i - self.degree], top, c)
        return self.wrap(planes, *planes[0].shape)

    def _each(self, operation: Callable[..., Matrix[B]], a: Matrix[E], *arguments: Any) -> Matrix[E]:
        return self.of_planes([operation(plane, *arguments) for plane in self.planes(a)])

    def from_rows(self, rows: Sequence[Sequence[E]], columns: int) -> Matrix[E]:
        cells = [list(map(self.coefficients, row)) for row in rows]
        planes = ([[cell[i] for cell in row] for row in cells] for i in range(self.degree))
        return self.of_planes([self.base.from_rows(plane, columns) for plane in planes])

    def rows(self, a: Matrix[E]) -> list[list[E]]:
        by_row = zip(*map(self.base.rows, self.planes(a)), strict=True)
        return [list(map(self.from_coefficients, zip(*lines, strict=True))) for lines in by_row]

    def entry(self, a: Matrix[E], i: int, j: int) -> E:
        return self.from_coefficients([self.base.entry(plane, i, j) for plane in self.planes(a)])

    def sparse(self, rows: int, columns: int, entries: Sequence[tuple[int, int, E]]) -> Matrix[E]:
        cells, zero = [(i, j, self.coefficients(e)) for i, j, e in entries], self.base.zero
        planes = ([(i, j, c[k]) for i, j, c in cells if c[k] != zero] for k in range(self.degree))
        return self.of_planes([self.base.sparse(rows, columns, plane) for plane in planes])

    def transpose(self, a: Matrix[E]) -> Matrix[E]:
        return self._each(self.base.transpose, a)

    def take_rows(self, a: Matrix[E], indices: Sequence[int]) -> Matrix[E]:
        return self._each(self.base.take_rows, a, indices)

    def take_columns(self, a: Matrix[E], indices: Sequence[int]) -> Matrix[E]:
        return self._each(self.base.take_columns, a, indices)

    def stack(self, parts: Sequence[Matrix[E]]) -> Matrix[E]:
        return self.of_planes(list(map(self.base.stack, zip(*map(self.planes, parts), strict=True))))

    def is_zero(self, a: Matrix[E]) -> bool:
        return all(map(self.base.is_zero, self.planes(a)))

    def equal(self, a: Matrix[E], b: Matrix[E]) -> bool:
        return all(map(self.base.equal, self.planes(a), self.planes(b)))

    def add(self, a: Matrix[E], b: Matrix[E]) -> Matrix[E]:
        return self.of_planes(list(map(self.base.add, self.planes(a), self.planes(b))))

    def add_scaled(self, a: Matrix[E], b: Matrix[E], c: E) -> Matrix[E]:
        base, total = self.base, list(self.planes(a))
        for i, factor in enumerate(self.coefficients(c)):
            for k, plane in enumerate(self.planes(b) if factor != base.zero else (), i):
                total += [base.zeros(*a.shape)] * (k + 1 - len(total))
                total[k] = base.add_scaled(total[k], plane, factor)
        return self.of_planes(total)

    def add_diagonal(self, a: Matrix[E], c: E) -> Matrix[E]:
        return self.of_planes(list(map(self.base.add_diagonal, self.planes(a), self.coefficients(c))))

    def trace(self, a: Matrix[E]) -> E:
        return self.from_coefficients(list(map(self.base.trace, self.planes(a))))

    def mul(self, a: Matrix[E], b: Matrix[E]) -> Matrix[E]:
        base = self.base
        left, right = ([(i, m) for i, m in enumerate(self.planes(x)) if not base.is_zero(m)] for x in (a, b))
        total: dict[int, Matrix[B]] = {}
        for i, x in left:
            for j, y in right:
                product = base.mul(x, y)
                total[i + j] = base.add(total[i + j], product) if i + j in total else product
        zero = base.zeros(a.shape[0], b.shape[1])
        return self.of_planes([total.get(k, zero) for k in range(max(self.degree, max(total, default=0) + 1))])

    def _flat(self, a: Matrix[E]) -> Matrix[B]:
        """Return the rows over K: each entry becomes its coefficients."""
        base, d, columns = self.base, self.degree, a.shape[1]
        by_plane = base.stack([base.transpose(plane) for plane in self.planes(a)])
        return base.transpose(base.take_rows(by_plane, [i * columns + j for j in range(columns) for i in range(d)]))

    def _gathered(self, flat: Matrix[B]) -> Matrix[E]:
        d = self.degree
        return self.of_planes([self.base.take_columns(flat, range(i, flat.shape[1], d)) for i in range(d)])

    def _restricted(self, a: Matrix[E]) -> Matrix[B]:
        """Return the map v -> v a on flat rows. Its rows are those of a, times each power of the generator."""
        base, d, rows = self.base, self.degree, a.shape[0]
        multiples, zero = [a], base.zeros(*a.shape)
        while len(multiples) < d:
            multiples.append(self.of_planes([zero, *self.planes(multiples[-1])]))
        by_power = base.stack(list(map(self._flat, multiples)))
        return base.take_rows(by_power, [i * rows + j for j in range(rows) for i in range(d)])

    def krylov(self, vectors: Matrix[E], b: Matrix[E], depth: int) -> Matrix[E]:
        if depth <= 2 * self.degree:
            return super().krylov(vectors, b, depth)
        return self._gathered(self.base.krylov(self._flat(vectors), self._restricted(b), depth))

    def reduced(self, a: Matrix[E]) -> tuple[Matrix[E], list[int]]:
        """Over K the pivots come in whole entries, and the row that starts an entry is a reduced row over K(a)."""
        form, pivots = self.base.echelon(self._restricted(a))
        d = self.degree
        return self._gathered(self.base.take_rows(form, range(0, len(pivots), d))), [j // d for j in pivots[::d]]
