"""L (zI - A)^-1 R, by substitution through the block triangular form that A's zero pattern gives.

The resolvent of one diagonal block is B(z) / m(z), where m is its minimal polynomial and B(z) = (m(z) - m(A)) / (z - A)
is the paper's comatrix. Denominators stay factored, and so do the entries along a path that has no other beside it.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence, Set
from math import prod
from typing import Generic, NamedTuple

from fieldjordan.core.builtin import conditions_of
from fieldjordan.core.errors import VerificationError
from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.pattern import Pattern, members
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.progress import report
from fieldjordan.forms.invariants import minpoly
from fieldjordan.functions import crossovers
from fieldjordan.functions.factored import Factored, Factoring

Indices = tuple[int, ...]


class TransferMatrix(NamedTuple, Generic[E]):
    """The matrix scale (C_0 + C_1 z + ...) / (Q_1^e_1 Q_2^e_2 ...)."""

    scale: Factored[E]
    coefficients: list[Matrix[E]]
    poles: Counter[Poly[E]]


def _pattern(a: Matrix[E]) -> list[list[int]]:
    """Return the columns of each row's entries that are not zero."""
    return list(map(members, kernel_of(a).pattern(a)))


def _part(a: Matrix[E], rows: Indices, columns: Indices) -> Matrix[E]:
    kernel = kernel_of(a)
    return kernel.take_columns(kernel.take_rows(a, rows), columns)


class Resolvent(Generic[E]):
    """The resolvent of a square matrix."""

    def __init__(self, a: Matrix[E], factoring: Factoring[E]) -> None:
        self._a, self._factoring = a, factoring
        pattern, graph = _pattern(a), Pattern(a)
        # Numbers do not swell as polynomials do, so one large block is quicker for them than many linked ones.
        blocks = graph.summands() if conditions_of(a.field) is None else graph.blocks()
        self._blocks = list(map(tuple, reversed(blocks)))  # Each depends only on those before it.
        self._block_of = {i: b for b, block in enumerate(self._blocks) for i in block}
        self._sources = [
            sorted({self._block_of[j] for i in block for j in pattern[i]} - {b}) for b, block in enumerate(self._blocks)
        ]
        self._diagonal = [_part(a, block, block) for block in self._blocks]
        self._minpolys = list(map(minpoly, self._diagonal))
        same: dict[Poly[E], Poly[E]] = {}
        self._poles = [Counter({same.setdefault(q, q): e for q, e in factor(m)}) for m in self._minpolys]

    def _times(self, left: Matrix[E], right: TransferMatrix[E]) -> TransferMatrix[E]:
        """Multiply by a constant matrix that is not zero. Its only entry goes into the scale."""
        kernel, rows = kernel_of(left), left.tolist()
        places = [(i, j) for i, row in enumerate(rows) for j, e in enumerate(row) if e != kernel.zero]
        scale = right.scale
        if len(places) == 1:
            ((i, j),) = places
            scale *= self._factoring(rows[i][j])
            left = kernel.sparse(*left.shape, [(i, j, kernel.one)])
        if left.shape[0] == left.shape[1] and left == kernel.identity(left.shape[0]):
            return right._replace(scale=scale)
        return TransferMatrix(scale, [left @ c for c in right.coefficients], right.poles)

    def _sum(self, terms: Sequence[TransferMatrix[E]]) -> TransferMatrix[E]:
        if len(terms) == 1:
            return terms[0]
        poles: Counter[Poly[E]] = Counter()
        for term in terms:
            poles |= term.poles
        scale, total = self._factoring.common(term.scale for term in terms), list[Matrix[E]]()
        for term in terms:
            constant = poly([(term.scale / scale).expanded()], self._a.field)
            cofactor = prod((q**e for q, e in (poles - term.poles).items()), start=constant)
            for i, c in enumerate(cofactor.coefficients):
                for j, matrix in enumerate(term.coefficients):
                    _add_at(total, i + j, kernel_of(matrix).scale(matrix, c))
        return TransferMatrix(scale, total, poles)

    def _solve(self, b: int, right: TransferMatrix[E]) -> TransferMatrix[E]:
        """Multiply by the resolvent of one diagonal block, by Horner's rule, and prove it."""
        a, m, total = self._diagonal[b], self._minpolys[b], list[Matrix[E]]()
        for j, c in enumerate(right.coefficients):
            kernel, falling = kernel_of(c), [c]
            for coefficient in m.coefficients[-2::-1]:
                falling.append(kernel.add_scaled(a @ falling[-1], c, coefficient))
                report("Powers of the matrix", len(falling), m.degree + 1)
            if not kernel.is_zero(falling.pop()):
                raise VerificationError("the minimal polynomial does not kill the matrix")
            for i, matrix in enumerate(reversed(falling)):
                _add_at(total, i + j, matrix)
        return TransferMatrix(right.scale, total, right.poles + self._poles[b])

    def _groups(self, a: Matrix[E]) -> dict[Indices, Indices]:
        """Sort the rows of a matrix by the blocks in whose columns they have entries."""
        groups: dict[Indices, list[int]] = {}
        for i, row in enumerate(_pattern(a)):
            groups.setdefault(tuple(sorted({self._block_of[j] for j in row})), []).append(i)
        return {blocks: tuple(rows) for blocks, rows in groups.items()}

    def between(
        self, left: Matrix[E], right: Matrix[E], free_columns: Set[int]
    ) -> Iterator[tuple[Indices, Indices, TransferMatrix[E]]]:
        """Yield the rows, the columns and the value of submatrices whose sum is L (zI - A)^-1 R.

        No terms from different entries of a free column of R can cancel. If there are many they stay apart, since
        their sum would be multiplied out.
        """
        row_groups, feeds = self._groups(left), list[tuple[Indices, Indices]]()
        for fed, columns in self._groups(right.T).items():
            is_split = len(fed) > crossovers.JOINED_TO_APART_BLOCKS and free_columns >= set(columns)
            feeds += [((b,), columns) for b in fed] if is_split else [(fed, columns)]
        for fed, columns in feeds:
            solved: dict[int, TransferMatrix[E]] = {}
            for b, block in enumerate(self._blocks):
                sources = [k for k in self._sources[b] if k in solved]
                terms = [self._times(_part(self._a, block, self._blocks[k]), solved[k]) for k in sources]
                if b in fed:
                    terms.append(TransferMatrix(self._factoring.one, [_part(right, block, columns)], Counter()))
                if terms:
                    solved[b] = self._solve(b, self._sum(terms))
            for seen, rows in row_groups.items():
                terms = [self._times(_part(left, rows, self._blocks[b]), solved[b]) for b in seen if b in solved]
                if terms:
                    yield rows, columns, self._sum(terms)


def _add_at(total: list[Matrix[E]], degree: int, term: Matrix[E]) -> None:
    """Add a term to a polynomial that has every lower degree already."""
    if degree == len(total):
        total.append(term)
    else:
        total[degree] += term
