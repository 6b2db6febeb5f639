"""Matrices that are put together from other matrices, or from a polynomial."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import accumulate
from operator import index
from typing import Any

from fieldjordan.core import limits
from fieldjordan.core.bulk import beside
from fieldjordan.core.errors import InputError, InputTypeError, LimitError, quote
from fieldjordan.core.field import E, Field, field_name
from fieldjordan.core.indexing import is_single
from fieldjordan.core.kernel import MatrixKernel, matrix_kernel
from fieldjordan.core.maps import common_field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.memory import most_entries
from fieldjordan.core.poly import Poly, monomial


def new_kernel(field: Field[E], rows: int, columns: int) -> MatrixKernel[E]:
    """Return the kernel for a new matrix of this shape, or raise if it could not be stored."""
    for n in (rows, columns):
        if not is_single(n) or n < 0:
            raise InputError(f"a matrix's size must be an integer >= 0, not {quote(n)}")
    rows, columns = index(rows), index(columns)
    most = most_entries(field, limits.BUILT_BYTES)
    if max(rows, 1) * max(columns, 1) > most:
        raise LimitError(
            f"a {quote(rows)} x {quote(columns)} matrix is too large: over {field_name(field)}, one that is built from"
            f" a size or from blocks may have {most} entries"
        )
    return matrix_kernel(field, max(rows, columns))


def kronecker(a: Matrix[E], b: Matrix[E]) -> Matrix[E]:
    """Return the blocks a[i, j] b, for matrices over one field."""
    rows, columns = a.shape[0] * b.shape[0], a.shape[1] * b.shape[1]
    kernel = new_kernel(a.field, rows, columns)
    if not rows or not columns:
        return kernel.zeros(rows, columns)
    (m, n), (r, s) = a.shape, b.shape
    if m * n > r * s:  # Each entry of the first factor costs a call, and exchanging the factors only permutes.
        down = [k * m + i for i in range(m) for k in range(r)]
        across = [k * n + j for j in range(n) for k in range(s)]
        return kronecker(b, a)[down, across]
    entries, transposed = a.tolist(), kernel.transpose(b)
    # Over a small field the same few objects fill the rows. A user's elements need not be hashable.
    distinct = {id(c): c for row in entries for c in row}
    multiples = {key: kernel.scale(transposed, c) for key, c in distinct.items()}
    strips = [kernel.stack([multiples[id(c)] for c in row]).T for row in entries]
    return kernel.stack(strips)


def _listed(parts: object, what: str) -> list[Any]:
    if isinstance(parts, Matrix | str) or not isinstance(parts, Iterable):
        raise InputTypeError(f"{what}, not {quote(parts)}")
    return list(parts)


def _field_of(matrices: Sequence[Matrix[Any]]) -> Field[Any]:
    def both(field: Field[Any], other: Field[Any]) -> Field[Any]:
        common = common_field(field, other)
        if common is None:
            raise InputTypeError(
                f"the blocks are over different fields: {field_name(field)} and {field_name(other)}."
                " Bring them to one with A.over(K)"
            )
        return common

    if not matrices:
        raise InputError("there is no matrix among the blocks, so no field. For an empty matrix use Matrix.zeros")
    fields: list[Field[Any]] = [a.field for a in matrices]
    return reduce(both, fields)


def _side(blocks: Sequence[object], axis: int, place: str) -> int:
    """Return the height or the width that the matrices in one line of blocks share."""
    what = ("rows", "columns")[axis]
    sizes = list(dict.fromkeys(block.shape[axis] for block in blocks if isinstance(block, Matrix)))
    if not sizes:
        raise InputError(f"{place} holds only 0, so its number of {what} is not known. Use Matrix.zeros there")
    if len(sizes) > 1:
        raise InputError(f"the blocks in {place} have {sizes[0]} and {sizes[1]} {what}")
    return sizes[0]


def block(given: object) -> Matrix[Any]:
    """Return the matrix with these blocks."""
    what = "Matrix.block takes rows of matrices, such as [[A, B], [C, D]]"
    grid = [_listed(row, what) for row in _listed(given, what)]
    for i, row in enumerate(grid, 1):
        for j, part in enumerate(row, 1):
            if not isinstance(part, Matrix) and not (type(part) is int and part == 0):
                raise InputTypeError(f"block ({i}, {j}) must be a Matrix or 0, not {quote(part)}. Use Matrix(...)")
    field = _field_of([part for row in grid for part in row if isinstance(part, Matrix)])
    heights = [_side(row, 0, f"block row {i}") for i, row in enumerate(grid, 1)]
    widths = [_widths(row, grid) for row in grid]
    for i, row_widths in enumerate(widths, 1):
        if sum(row_widths) != sum(widths[0]):
            raise InputError(f"block row {i} has {sum(row_widths)} columns, and block row 1 has {sum(widths[0])}")
    kernel = new_kernel(field, sum(heights), sum(widths[0]))
    strips = []
    for row, height, row_widths in zip(grid, heights, widths, strict=True):
        pairs = zip(row, row_widths, strict=True)
        parts = [part.over(field) if isinstance(part, Matrix) else kernel.zeros(height, width) for part, width in pairs]
        strips.append(beside(kernel, parts))
    return kernel.stack(strips)


def _widths(row: Sequence[object], grid: Sequence[Sequence[object]]) -> list[int]:
    """Return the width of each block of a row. A 0 takes that of the blocks above and below it."""
    aligned = [other for other in grid if len(other) == len(row)]
    return [
        part.shape[1]
        if isinstance(part, Matrix)
        else _side([other[j] for other in aligned], 1, f"block column {j + 1}")
        for j, part in enumerate(row)
    ]


def block_diagonal(given: object) -> Matrix[Any]:
    """Return the matrix with these blocks on its diagonal."""
    parts = _listed(given, "Matrix.block_diagonal takes a list of matrices")
    for i, part in enumerate(parts, 1):
        if not isinstance(part, Matrix):
            raise InputTypeError(f"block {i} must be a Matrix, not {quote(part)}. Use Matrix(...)")
    field = _field_of(parts)
    *starts, columns = accumulate((part.shape[1] for part in parts), initial=0)
    kernel = new_kernel(field, sum(part.shape[0] for part in parts), columns)
    strips = []
    for part, start in zip(parts, starts, strict=True):
        height, width = part.shape
        left, right = kernel.zeros(height, start), kernel.zeros(height, columns - start - width)
        strips.append(beside(kernel, [left, part.over(field), right]))
    return kernel.stack(strips)


def companion(f: Poly[E]) -> Matrix[E]:
    """Return the companion matrix of a polynomial."""
    if not isinstance(f, Poly):
        raise InputTypeError(
            f"Matrix.companion takes a fieldjordan.Poly, not {quote(f)}. Convert it with Poly(f, field)"
        )
    if not f or f != f.monic():
        raise InputError(f"a companion matrix needs a monic polynomial, and {quote(f)} is not. Use f.monic()")
    n = f.degree
    kernel = new_kernel(f.field, n, n)
    if not n:
        return kernel.zeros(0, 0)
    return times_x_rows(kernel, f).T


def times_x_rows(kernel: MatrixKernel[E], f: Poly[E]) -> Matrix[E]:
    """Return the matrix that multiplies a row of coefficients by x, modulo a monic f of positive degree."""
    n = f.degree
    return kernel.stack([kernel.units(range(1, n), n), kernel.from_polys([monomial(f.field, n) - f], n)])
