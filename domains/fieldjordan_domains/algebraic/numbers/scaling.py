"""A diagonal change of basis that makes a matrix rational, as one does for spin and ladder operators.

Their entries are square roots of many different numbers, so their field has a high degree, but the products around
every cycle of the pattern are rational.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from fieldjordan.core.bulk import primitive
from fieldjordan.core.field import Rational
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan_domains.algebraic.numbers.element import AlgebraicNumber
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.rationals.convert import to_mpq

if TYPE_CHECKING:
    from fieldjordan_domains.algebraic.numbers.field import NumberField


def rational_conjugate(
    field: NumberField, a: Matrix[AlgebraicNumber]
) -> tuple[list[AlgebraicNumber], Matrix[Rational]] | None:
    """Choose each d along a spanning forest of the pattern, and then test every entry of A diag(d) = diag(d) S."""
    rows, n = a.tolist(), a.shape[0]
    scales: dict[int, AlgebraicNumber] = {}
    entries: list[tuple[int, int, Rational]] = []
    for start in range(n):
        waiting = [] if start in scales else [start]
        scales.setdefault(start, field.element(1))
        while waiting:
            j = waiting.pop()
            for i in range(n):
                if i not in scales and (link := rows[i][j] or rows[j][i]):
                    scales[i] = primitive(kernel_of(a).from_rows([[link * scales[j]]], 1), 1)[0, 0]
                    waiting.append(i)
                if rows[i][j]:
                    ratio = _rational_ratio(rows[i][j] * scales[j], scales[i])
                    if ratio is None:
                        return None
                    entries.append((i, j, ratio))
    return [scales[i] for i in range(n)], matrix_kernel(QQ, n).sparse(n, n, entries)


def _rational_ratio(x: AlgebraicNumber, y: AlgebraicNumber) -> Rational | None:
    ratio = x._value.leading_coefficient() / y._value.leading_coefficient()
    return to_mpq(ratio) if x._value == y._value * ratio else None
