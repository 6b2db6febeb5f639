"""The Hermite form and the invariant factors over K[x].

Euclid's algorithm swells beyond use on all but a few rows. So the work is done on constant matrices: the rows of a
nonsingular M span the relations of a module of finite dimension, on which x acts by a matrix X. The invariant factors
are those of X, and the Hermite form lists the first relations among the Krylov vectors of the module's generators.
"""

from collections.abc import Sequence
from functools import cache
from itertools import accumulate, islice
from typing import Generic

from fieldjordan.core.bulk import beside, krylov, primitive, stack, sweep_of
from fieldjordan.core.errors import NotInvertibleError
from fieldjordan.core.field import E, Field, entries_grow
from fieldjordan.core.matrix import kernel_of
from fieldjordan.core.memory import require_memory
from fieldjordan.core.poly import Poly, monomial, poly, scale
from fieldjordan.core.progress import report
from fieldjordan.forms.methods import quick_invariants
from fieldjordan.io.polynomial_rows import Variable
from fieldjordan.pencils.coefficients import (
    Coefficients,
    power_series,
    product,
    row_degrees,
    strips,
    to_entries,
    transposed,
)
from fieldjordan.pencils.crossovers import EUCLID_TO_STATE_SPACE_SIDE
from fieldjordan.pencils.matrix import PolyMatrix, of_rows
from fieldjordan.pencils.reduction import Reduced, StateSpace, leading_vectors, nonsingular_part, rank, reduce_rows
from fieldjordan.pencils.rings import WITHOUT_TRANSFORMS, Echelon, Rows, combination, identity, minus_multiple
from fieldjordan.pencils.smith import smith_diagonal

#: The least that one coefficient of U takes, with its copies on the way.
_COEFFICIENT_BYTES = 16


class Polynomials(Generic[E]):
    """K[x], as a `Ring`."""

    def __init__(self, field: Field[E], variable: Variable | None) -> None:
        self._field, self._variable = field, variable
        self.zero, self.one = poly([], field), monomial(field, 0)

    def xgcd(self, a: Poly[E], b: Poly[E]) -> tuple[Poly[E], Poly[E], Poly[E]]:
        return a.xgcd(b)

    def normal(self, a: Poly[E]) -> Poly[E]:
        return a.monic()

    def size(self, a: Poly[E]) -> int:
        return a.degree

    def matrix(self, rows: Rows[Poly[E]], width: int) -> PolyMatrix[E]:
        return of_rows(rows, width, self._field, self._variable)

    def rows(self, m: PolyMatrix[E]) -> Rows[Poly[E]]:
        return m.tolist()

    def _of(self, rows: Rows[Poly[E]]) -> PolyMatrix[E]:
        return self.matrix(rows, len(rows[0]))

    def times(self, left: Rows[Poly[E]], right: Rows[Poly[E]]) -> Rows[Poly[E]]:
        return (self._of(left) @ self._of(right)).tolist()

    def _suits_euclid(self, m: PolyMatrix[E]) -> bool:
        """It takes side^3 products of polynomials, and the state space (side degree)^3 of elements."""
        side = min(m.shape)
        return side <= EUCLID_TO_STATE_SPACE_SIDE or (m.degree >= side * side and not entries_grow(self._field))

    def is_unimodular(self, rows: Rows[Poly[E]]) -> bool:
        """The inverse is a power series, which must end within the degree of a minor."""
        m, n = self._of(rows), len(rows)
        if n <= EUCLID_TO_STATE_SPACE_SIDE:
            return m.det().degree == 0
        terms = power_series(m.coefficients, [kernel_of(m.coefficients[0]).identity(n)])
        try:
            return next(islice(terms, (n - 1) * max(m.degree, 0) + 1, None), None) is None
        except NotInvertibleError:
            return False

    def has_determinant(self, rows: Rows[Poly[E]], factors: Sequence[Poly[E]]) -> bool:
        m = self._of(rows).coefficients
        degrees = row_degrees(m)
        return sum(degrees) == sum(f.degree for f in factors) and leading_vectors(m, degrees).rank() == len(rows)

    def invariants(self, m: PolyMatrix[E]) -> list[Poly[E]]:
        if self._suits_euclid(m):
            return smith_diagonal(self, m.tolist())
        if entries_grow(self._field) and _has_coprime_minors(m):  # Reducing it to a constant would be slow.
            return [self.one] * min(m.shape)
        square = nonsingular_part(m.coefficients)
        factors = quick_invariants(square.state_space().X)
        return [self.one] * (len(square.degrees) - len(factors)) + list(factors)

    def hermite(self, rows: Rows[Poly[E]]) -> Echelon[Poly[E]]:
        m = self._of(rows)
        if self._suits_euclid(m):
            width = m.shape[1]

            def transform() -> Rows[Poly[E]]:
                beside_units = [[*row, *unit] for row, unit in zip(rows, identity(self, len(rows)), strict=True)]
                return [row[width:] for row in self._by_euclid(beside_units, width)]

            return Echelon(self._by_euclid(rows, width), transform)
        columns = _column_profile(m.coefficients)
        if not columns:
            return Echelon(rows, lambda: identity(self, len(rows)))
        reduced = reduce_rows([c[:, columns] for c in m.coefficients], with_transform=True)
        square = _relations(reduced.state_space())
        top = self._transform(square, reduced)
        h = square if len(columns) == m.shape[1] else self.times(top, rows)
        zeros = [[self.zero] * m.shape[1]] * (len(rows) - len(columns))
        return Echelon([*h, *zeros], lambda: [*top, *to_entries(reduced.kernel)])

    def _transform(self, h: Rows[Poly[E]], reduced: Reduced[E]) -> Rows[Poly[E]]:
        """Return H R^-1 T. H's denominators are long, so they are taken out of its rows for the division."""
        n, form = len(h), self._of(h)
        require_memory(n * n * (form.degree + 1) * _COEFFICIENT_BYTES, "the transform", WITHOUT_TRANSFORMS)
        terms = form.coefficients
        flat = primitive(beside(kernel_of(terms[0]), terms), 1)
        scales = [self._field.inv(flat[i, h[i][i].degree * n + i]) for i in range(n)]
        quotient = reduced.quotient(transposed(strips(flat.T, len(terms))))
        rows = to_entries(product(quotient, reduced.transform))
        return [[scale(f, c) for f in row] for row, c in zip(rows, scales, strict=True)]

    def _by_euclid(self, rows: Rows[Poly[E]], width: int) -> Rows[Poly[E]]:
        """Bring the first columns to Hermite form, row by row. Reducing after each keeps the entries short."""
        null = []
        by_pivot: dict[int, Sequence[Poly[E]]] = {}
        for done, row in enumerate(rows):
            for j in range(width):
                if row[j] and j not in by_pivot:
                    inverse = self._field.inv(row[j].coefficients[-1])
                    by_pivot[j] = [scale(f, inverse) for f in row]
                    break
                if row[j]:
                    by_pivot[j], row = self._cleared(by_pivot[j], row, j)
            else:
                null.append(row)
            for j, pivot_row in sorted(by_pivot.items()):
                for i in (i for i in by_pivot if i < j):
                    by_pivot[i] = minus_multiple(by_pivot[i], by_pivot[i][j] // pivot_row[j], by_pivot[j])
            report("Hermite form", done, len(rows))
        return [by_pivot[j] for j in sorted(by_pivot)] + null

    def _cleared(
        self, first: Sequence[Poly[E]], second: Sequence[Poly[E]], j: int
    ) -> tuple[Sequence[Poly[E]], Sequence[Poly[E]]]:
        """Return two rows of the same span, with the gcd and zero in column j."""
        a, b = first[j], second[j]
        quotient, remainder = divmod(b, a)
        if not remainder:
            return first, minus_multiple(second, quotient, first)
        g, s, t = a.xgcd(b)
        return combination(s, first, t, second), combination(-(b // g), first, a // g, second)


def _has_coprime_minors(m: PolyMatrix[E]) -> bool:
    """Tell whether the first and the last maximal minor of an oblong matrix are coprime, as they most often are."""
    side = min(m.shape)
    return m.shape != (side, side) and m[:side, :side].det().gcd(m[-side:, -side:].det()).degree == 0


def _column_profile(m: Coefficients[E]) -> list[int]:
    """Return the columns that are independent of those to their left, by bisection on the rank of the first few."""

    @cache
    def leading_rank(count: int) -> int:
        return rank([c[:, :count] for c in m]) if count else 0

    def between(start: int, end: int) -> list[int]:
        rise = leading_rank(end) - leading_rank(start)
        if rise in (0, end - start):
            return list(range(start, start + rise))
        middle = (start + end) // 2 if start else max(rise, 1)  # Most often the first columns are independent.
        return between(start, middle) + between(middle, end)

    return between(0, m[0].shape[1])


def _relations(module: StateSpace[E]) -> list[list[Poly[E]]]:
    """Return the Hermite form of the relations among the generators.

    Row j says how the first Krylov vector of generator j that is dependent follows from its earlier ones, and from
    those of the later generators.
    """
    x, generators = module
    (n, size), kernel = generators.shape, kernel_of(x)
    span, chains, next_vectors = sweep_of(x[:0]), [x[:0]] * n, [generators[j : j + 1] for j in range(n)]
    for j in reversed(range(n)):
        depth = size if j == n - 1 else 1
        while depth := min(depth, size - len(span.rows)):
            vectors = krylov(next_vectors[j], x, depth + 1)
            longer = span.extended(vectors[:depth])
            gained = len(longer.rows) - len(span.rows)
            span = longer if gained == depth else span.extended(vectors[:gained])
            chains[j], next_vectors[j] = stack([chains[j], vectors[:gained]]), vectors[gained : gained + 1]
            depth = 2 * depth if gained == depth else 0
        report("Hermite form", len(span.rows), size)
    solution = (stack(next_vectors) @ stack(chains).inverse()).T
    starts = list(accumulate((chain.shape[0] for chain in chains), initial=0))
    columns = [kernel.to_polys(-solution[starts[j] : starts[j + 1]].T) for j in range(n)]
    for j, column in enumerate(columns):
        column[j] += monomial(x.field, starts[j + 1] - starts[j])
    return [list(row) for row in zip(*columns, strict=True)]
