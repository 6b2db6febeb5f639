"""The elimination of a large matrix as a block triangular factorisation, in a third of Gauss and Jordan's products.

Each strip of rows is reduced by the strips above it, loses their pivot columns, and is then swept by itself. Nothing is
cleared upwards. What a caller reads from the sweep is found by substitution.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Generic

from fieldjordan.core.bulk import beside
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import report
from fieldjordan.core.sweep import PackedSweep, Sweep, complement

if TYPE_CHECKING:
    from fieldjordan.core.kernel import MatrixKernel

#: A strip has as many rows as this share of the columns that are left, and at least so many leaves.
_STRIP_SHARE, _LEAST_LEAVES = 4, 4
#: A dense strip has its pivots among its first columns: as many as it has rows, and these.
_SPARE_COLUMNS = 16


@dataclass(frozen=True, slots=True)
class _Strip(Generic[E]):
    """Some rows of K. Their *basis* is the reduced echelon form of what the strips above leave of them.

    Attributes:
        independent, dependent: The places of its rows, within the strip.
        pivots, free: The places of its columns, among those that the strips above left free.
        inverse: The basis is this, times what was left of the independent rows.
        free_part: The basis on the free columns.
        factors: The rows, in terms of the basis of each strip above and of this one.
    """

    independent: list[int]
    dependent: list[int]
    pivots: list[int]
    free: list[int]
    inverse: Matrix[E]
    free_part: Matrix[E]
    factors: list[Matrix[E]]


def _strip(kernel: MatrixKernel[E], a: Matrix[E], factors: list[Matrix[E]]) -> _Strip[E]:
    """Sweep a strip. Where a window on its first columns shows all its rank, one product does the other columns."""
    count, columns = a.shape
    window = count + _SPARE_COLUMNS if columns > 2 * count + _SPARE_COLUMNS else columns
    sweep = PackedSweep.of(kernel, kernel.take_columns(a, range(window)))
    if window < columns and len(sweep.rows) < count:
        dependent_rows = kernel.take_rows(a, complement(sweep.rows, count))
        if not kernel.equal(kernel.mul(sweep.relations(), kernel.take_rows(a, sweep.rows)), dependent_rows):
            sweep, window = PackedSweep.of(kernel, a), columns
    ascending = sorted(range(len(sweep.pivots)), key=sweep.pivots.__getitem__)  # Runs of columns are quick to take.
    rows, pivots, inverse = list(sweep.rows), sorted(sweep.pivots), kernel.take_rows(sweep.transform(), ascending)
    free = complement(pivots, columns)
    if window < columns:
        free_part = kernel.mul(inverse, kernel.take_columns(kernel.take_rows(a, rows), free))
    else:
        free_part = kernel.take_rows(sweep.free_part(), ascending)
    own = kernel.take_columns(a, pivots)
    return _Strip(rows, complement(rows, count), pivots, free, inverse, free_part, [*factors, own])


class StripSweep(Sweep[E]):
    """A sweep by strips. A new one has no rows, and is then extended."""

    def __init__(self, kernel: MatrixKernel[E], columns: int, strips: Sequence[_Strip[E]] = ()) -> None:
        self._kernel, self._columns, self._strips = kernel, columns, strips

    def extended(self, more: Matrix[E]) -> StripSweep[E]:
        kernel, strips, leaf = self._kernel, list(self._strips), self._kernel.leaf_rows
        factors: list[Matrix[E]] = []
        while count := more.shape[0]:
            for strip in strips[len(factors) :]:
                factors.append(kernel.take_columns(more, strip.pivots))
                if strip.pivots:
                    more = kernel.sub_mul(kernel.take_columns(more, strip.free), factors[-1], strip.free_part)
            height = max(more.shape[1] // _STRIP_SHARE // leaf, _LEAST_LEAVES) * leaf
            is_last = 2 * count < 3 * height or not more.shape[1]
            top, rest = (range(count), range(0)) if is_last else (range(height), range(height, count))
            strips.append(_strip(kernel, kernel.take_rows(more, top), [kernel.take_rows(f, top) for f in factors]))
            more, factors = kernel.take_rows(more, rest), [kernel.take_rows(f, rest) for f in factors]
            report("Eliminating", self._columns - len(strips[-1].free), self._columns)
        return StripSweep(kernel, self._columns, strips)

    @cached_property
    def rows(self) -> Sequence[int]:
        found, first = [], 0
        for strip in self._strips:
            found += [first + i for i in strip.independent]
            first += len(strip.independent) + len(strip.dependent)
        return found

    @cached_property
    def pivots(self) -> Sequence[int]:
        found: list[int] = []
        left: Sequence[int] = range(self._columns)
        for strip in self._strips:
            found += [left[j] for j in strip.pivots]
            left = [left[j] for j in strip.free]
        return found

    def relations(self) -> Matrix[E]:
        kernel, strips = self._kernel, self._strips
        if not any(strip.dependent for strip in strips):
            return kernel.zeros(0, len(self.rows))

        def in_basis(strip: _Strip[E], i: int) -> Matrix[E]:
            if i < len(strip.factors):
                return kernel.take_rows(strip.factors[i], strip.dependent)
            return kernel.zeros(len(strip.dependent), len(strips[i].pivots))

        parts = [kernel.stack([in_basis(strip, i) for strip in strips if strip.dependent]) for i in range(len(strips))]
        for i, strip in reversed(list(enumerate(strips))):
            parts[i] = kernel.mul(parts[i], strip.inverse)
            for j in range(i):
                parts[j] = kernel.sub_mul(parts[j], parts[i], kernel.take_rows(strip.factors[j], strip.independent))
        return beside(kernel, parts)

    def _substituted(self, values: Sequence[Matrix[E]], last: Matrix[E]) -> Matrix[E]:
        """Return the X on which each strip's basis has these values, and which is `last` at the free columns."""
        kernel, solution = self._kernel, last
        for strip, value in zip(reversed(self._strips), reversed(values), strict=True):
            at_pivots = kernel.sub_mul(value, strip.free_part, solution)
            places = strip.pivots + strip.free
            solution = kernel.take_rows(
                kernel.stack([at_pivots, solution]), sorted(range(len(places)), key=places.__getitem__)
            )
        return solution

    def free_part(self) -> Matrix[E]:
        kernel = self._kernel
        free = list(range(self._columns - len(self.pivots)))
        later: list[int] = []
        parts: list[Matrix[E]] = []
        for strip in reversed(self._strips):
            part = kernel.take_columns(strip.free_part, free)
            if parts:
                part = kernel.sub_mul(part, kernel.take_columns(strip.free_part, later), kernel.stack(parts))
            parts.insert(0, part)
            free, later = [strip.free[j] for j in free], strip.pivots + [strip.free[j] for j in later]
        return kernel.stack(parts) if parts else kernel.zeros(0, self._columns)

    def functionals(self, positions: Sequence[int]) -> Matrix[E]:
        kernel, rank = self._kernel, len(self.pivots)
        wanted, first = kernel.transpose(kernel.units(positions, rank)), 0
        values: list[Matrix[E]] = []
        for strip in self._strips:
            value = kernel.take_rows(wanted, range(first, first + len(strip.pivots)))
            for factor, earlier in zip(strip.factors, values, strict=False):
                value = kernel.sub_mul(value, kernel.take_rows(factor, strip.independent), earlier)
            values.append(kernel.mul(strip.inverse, value))
            first += len(strip.pivots)
        return kernel.transpose(self._substituted(values, kernel.zeros(self._columns - rank, len(positions))))
