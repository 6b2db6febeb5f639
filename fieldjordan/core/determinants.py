"""The determinant on any kernel."""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from typing import TYPE_CHECKING

from fieldjordan.core.field import E, entries_grow
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.pattern import Pattern
from fieldjordan.core.progress import report
from fieldjordan.core.sweep import complement

if TYPE_CHECKING:
    from fieldjordan.core.kernel import MatrixKernel

#: Up to this size, arithmetic on single elements is quicker than calls of a kernel.
_SMALL = 6


def is_odd(permutation: Sequence[int]) -> bool:
    """Tell whether a permutation of 0, ..., n - 1 is odd: n minus its number of cycles is."""
    unseen, cycles = set(permutation), 0
    while unseen:
        i = permutation[unseen.pop()]
        cycles += 1
        while i in unseen:
            unseen.remove(i)
            i = permutation[i]
    return (len(permutation) - cycles) % 2 == 1


def by_blocks(a: Matrix[E]) -> E:
    """Return the product over the diagonal blocks of a triangular form, where entries grow and the zeros show one."""
    kernel = kernel_of(a)
    blocks = Pattern(a).blocks() if a.shape[0] > _SMALL and entries_grow(a.field) else []
    if len(blocks) < 2:
        return kernel.determinant(a)
    minors = (kernel.determinant(kernel.take_columns(kernel.take_rows(a, block), block)) for block in blocks)
    return reduce(a.field.mul, minors)


def by_rows(kernel: MatrixKernel[E], a: Matrix[E]) -> E:
    """Return the product of the pivots of Gauss's elimination."""
    field, rows, product = kernel.field, kernel.to_rows(a), kernel.one
    while rows:
        place = next((i for i, row in enumerate(rows) if row[0] != kernel.zero), None)
        if place is None:
            return kernel.zero
        pivot, *top = rows.pop(place)
        product = field.mul(product, field.neg(pivot) if place % 2 else pivot)
        scale = field.neg(field.inv(pivot))
        rows = [
            rest if first == kernel.zero else kernel.add_scaled_row(rest, top, field.mul(first, scale))
            for first, *rest in rows
        ]
        report("Eliminating", a.shape[0] - len(rows), a.shape[0])
    return product


def by_strips(kernel: MatrixKernel[E], a: Matrix[E]) -> E:
    """Return the minor at the pivots of a strip of rows, times the determinant of its Schur complement."""
    n = a.shape[0]
    if n <= _SMALL:
        return by_rows(kernel, a)
    height = n // 4 if n > 8 * kernel.leaf_rows else n // 2
    strip, rest = a[:height], a[height:]
    sweep = kernel.sweep(strip)
    if len(sweep.rows) < height:
        return kernel.zero
    pivots, free = list(sweep.pivots), complement(sweep.pivots, n)
    schur = kernel.sub_mul(rest[:, free], rest[:, pivots], sweep.free_part())
    below = by_strips(kernel, schur)
    if below == kernel.zero:
        return below
    product = kernel.field.mul(by_strips(kernel, strip[:, pivots]), below)
    return kernel.field.neg(product) if is_odd(pivots + free) else product
