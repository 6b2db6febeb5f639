"""Products over GF(3) by tables, on processors that look bytes up faster than they multiply them."""

from typing import Any, NamedTuple

import numpy as np

from fieldjordan.core.cores import share
from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.compiling import compiled_bare
from fieldjordan_domains.finite.tiles.panels import (
    GROUP,
    Panels,
    Shape,
    add_sums,
    deal_line,
    empty_line,
    empty_panels,
    encode_left,
    shared_rows,
)
from fieldjordan_domains.finite.tiles.steps import TernaryTables

#: The lines whose tables, for a block of rows, stay in the second cache.
_SPAN = 248


class _Pairs(NamedTuple):
    """`tables[a + 3 b]` has, as two words, the 16 bytes whose byte c + 3 d is a c + b d modulo 3."""

    tables: Array


_SUMS = [[(a * (k % 3) + b * (k // 3)) % 3 for k in range(16)] for b in range(3) for a in range(3)]
_ENCODING = _Pairs(np.array(_SUMS, np.uint8).view(np.uint64))


@add_sums.register(_Pairs)
def _(encoding: Any, total: Array, sums: Array, column: int) -> None:
    for i in range(len(total)):
        target, row = total[i, column : column + GROUP], sums[0, i]
        for j in range(len(target)):
            value = np.uint8(target[j] + row[j])
            target[j], row[j] = min(value, np.uint8(value - 3)), 0  # Below 3, the difference wraps around.


@encode_left.register(_Pairs)
def _(encoding: Any, left: Array, a: Array, start: int, stop: int, sign: int) -> None:
    for i in range(len(a)):
        row, words = a[i, start:stop], left[i]
        for j in range(0, len(row), 2):
            pair = np.intp(row[j]) + (3 * row[j + 1] if j + 1 < len(row) else 0)
            table = encoding.tables[pair if sign > 0 else _NEGATIVES[pair]]
            words[j], words[j + 1] = table[0], table[1]


_NEGATIVES = np.array([-a % 3 + 3 * (-b % 3) for b in range(3) for a in range(3)])


@compiled_bare
def _lay_out(panels: Array, b: Array, entries: Array, start: int, stop: int) -> None:
    for line in range(start, stop):
        first, second = b[2 * line], b[min(2 * line + 1, len(b) - 1)]  # A row past the end meets only zeros.
        for j in range(len(first)):
            entries[j] = first[j] + 3 * second[j]
        deal_line(panels, line, entries)


def ternary_panels(b: Array, step: TernaryTables) -> Panels:
    """Return a matrix over GF(3) as a right factor."""
    lines = -(-len(b) // 2)
    panels = empty_panels(step, 1, lines, b.shape[1])
    share(lambda part: _lay_out(panels[0], b, empty_line(panels), part.start, part.stop), shared_rows(lines, panels))
    return Panels(step, panels, _ENCODING, Shape(sum_rows=1, columns=2, lines=1), step.most_lines, _SPAN)
