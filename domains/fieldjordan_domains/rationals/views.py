"""The storage of a large matrix over QQ: limbs over one denominator, a matrix of the FLINT kernel, or both."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from math import gcd, lcm
from typing import NamedTuple

import numpy as np
from flint import fmpq_mat, fmpz_mat
from gmpy2 import mpq

from fieldjordan.core.field import Rational
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.memory import require_memory
from fieldjordan.core.poly import Poly
from fieldjordan.core.spot_check import fixed_numbers
from fieldjordan_domains.finite.arrays import Array, index_array
from fieldjordan_domains.rationals import crossovers, limbs
from fieldjordan_domains.rationals.kernel import RationalKernel
from fieldjordan_domains.shared.echelon import EchelonKernel

_Matrix = Matrix[Rational]

#: The limbs of a matrix that is converted from FLINT. One long entry makes every entry that long.
_MOST_CONVERTED = 2**27
#: A few long entries are spread over no more limbs than this until a product or an elimination needs them.
_SPREAD_LIMBS = 2**24
#: The bits of a common denominator that is worth clearing, however short each entry's own may be.
_SHORT_DENOMINATOR = 1000
#: Past the first number of limbs in all, the longest entry may be only this many times as long as the mean.
_FEW_LIMBS, _UNEVEN = 2**20, 16
#: A denominator of fewer bits is not worth cancelling.
_CANCELLED_BITS = 2 * limbs.WIDTH


class Scaled(NamedTuple):
    """Integers in limbs, and the positive number that divides them all. They may have a common factor."""

    integers: Array
    denominator: int


@dataclass(slots=True)
class Views:
    """Each view is made at its first use. `too_long` records that the limbs cannot be.

    A matrix that is made from a few entries, some of them long, stays `listed` until another view is needed.
    """

    scaled: Scaled | None
    flint: _Matrix | None
    too_long: bool = False
    listed: list[tuple[int, int, Rational]] | None = None


class ViewKernel(EchelonKernel[Rational, Views]):
    """Converting and rearranging."""

    def __init__(self, flint: RationalKernel) -> None:
        super().__init__(flint.field)
        self.flint = flint

    def of_limbs(self, integers: Array, denominator: int) -> _Matrix:
        """Return the matrix of these integers over a denominator."""
        return self.wrap(Views(Scaled(limbs.trimmed(integers), denominator), None), *integers.shape[1:])

    def in_lower_terms(self, integers: Array, denominator: int) -> _Matrix:
        """As `of_limbs`, but cancel a common factor that is much of the denominator. Products would pile it up."""
        if denominator.bit_length() >= _CANCELLED_BITS:
            weights = np.array(fixed_numbers(2**10, integers.shape[1]), np.int64)
            mixed = limbs.carried(np.einsum("kij,i->kj", integers, weights)[:, np.newaxis])
            likely = gcd(denominator, *limbs.to_ints(mixed))
            if 4 * likely.bit_length() > denominator.bit_length():
                flat = limbs.to_ints(integers)
                common = gcd(likely, *flat)
                shorter = limbs.from_ints([x // common for x in flat], integers.shape[1:], len(integers) + 2)
                assert shorter is not None
                return self.of_limbs(shorter, denominator // common)
        return self.of_limbs(integers, denominator)

    def of_flint(self, a: _Matrix) -> _Matrix:
        """Return a matrix of the FLINT kernel as one of this kernel."""
        return self.wrap(Views(None, a), *a.shape)

    def storage(self, a: _Matrix) -> Views:
        return Views(None, a) if kernel_of(a) is self.flint else super().storage(a)

    def as_flint(self, a: _Matrix) -> _Matrix:
        """Return the same matrix in the FLINT kernel."""
        views = self.storage(a)
        if views.flint is None and views.listed is not None:
            views.flint = self.flint.sparse(*a.shape, views.listed)
        if views.flint is None:
            assert views.scaled is not None
            integers, denominator = views.scaled
            require_memory(integers[0].size * (100 + 8 * len(integers)), "this matrix")
            native = fmpq_mat(fmpz_mat(*a.shape, limbs.to_ints(integers)))
            views.flint = self.flint.of_native(native if denominator == 1 else native / denominator)
        return views.flint

    def _scaled(self, a: _Matrix) -> Scaled | None:
        views = self.storage(a)
        if views.scaled is not None or views.too_long:
            return views.scaled
        if views.listed is not None and (values := self._in_one_row(views.listed)) is not None:
            views.scaled = _spread(values, views.listed, a.shape)
        else:
            integers, denominator = self.flint.cleared(self.as_flint(a))
            found = None
            if denominator.bit_length() <= _SHORT_DENOMINATOR or self._shares_a_denominator(a, int(denominator)):
                found = limbs_if_even(list(map(int, integers.entries())), a.shape)
            views.scaled = None if found is None else Scaled(found, int(denominator))
            views.too_long = found is None
        return views.scaled

    def _shares_a_denominator(self, a: _Matrix, common: int) -> bool:
        """Tell whether clearing the common denominator leaves the entries about as long as they are."""
        longest = max(x.q.bit_length() for x in self.flint.native(self.as_flint(a)).entries())
        return bool(common.bit_length() <= 2 * longest)

    def scaled_all(self, matrices: Sequence[_Matrix]) -> list[Scaled] | None:
        """Return the limbs of each matrix, or None where FLINT suits them better: all are small, or one is empty."""
        if all(map(is_small, matrices)) or any(0 in a.shape for a in matrices):
            return None
        found = [part for part in map(self._scaled, matrices) if part is not None]
        return found if len(found) == len(matrices) else None

    def from_rows(self, rows: Sequence[Sequence[Rational]], columns: int) -> _Matrix:
        denominator = 1
        for bottom in {e.denominator for row in rows for e in row}:
            denominator = lcm(denominator, int(bottom))
            if denominator.bit_length() > _SHORT_DENOMINATOR:
                return self.wrap(Views(None, self.flint.from_rows(rows, columns), too_long=True), len(rows), columns)
        flat = [int(e * denominator) for e in chain.from_iterable(rows)]
        found = limbs_if_even(flat, (len(rows), columns))
        return (
            self.of_flint(self.flint.from_rows(rows, columns)) if found is None else self.of_limbs(found, denominator)
        )

    def from_ints(self, rows: Sequence[Sequence[int]], columns: int) -> _Matrix:
        found = limbs_if_even(list(chain.from_iterable(rows)), (len(rows), columns))
        return self.of_flint(self.flint.from_ints(rows, columns)) if found is None else self.of_limbs(found, 1)

    def from_array(self, array: Array) -> _Matrix:
        found = limbs.from_words(array)
        return super().from_array(array) if found is None else self.of_limbs(found, 1)

    def from_polys(self, polys: Sequence[Poly[Rational]], columns: int) -> _Matrix:
        return self.of_flint(self.flint.from_polys(polys, columns))

    def rows(self, a: _Matrix) -> list[list[Rational]]:
        views = self.storage(a)
        if views.scaled is None:
            return self.flint.rows(self.as_flint(a))
        integers, denominator = views.scaled
        lines = (limbs.to_ints(limbs.trimmed(integers[:, i : i + 1])) for i in range(a.shape[0]))
        return [[mpq(x, denominator) for x in line] for line in lines]

    to_rows = rows

    def entry(self, a: _Matrix, i: int, j: int) -> Rational:
        scaled = self.storage(a).scaled
        if scaled is None:
            return self.flint.entry(self.as_flint(a), i, j)
        return mpq(limbs.to_ints(scaled.integers[:, i : i + 1, j : j + 1])[0], scaled.denominator)

    def sparse(self, rows: int, columns: int, entries: Sequence[tuple[int, int, Rational]]) -> _Matrix:
        values = self._in_one_row(entries)
        if values is None or len(values.integers) > _most_limbs(rows, columns):
            return self.wrap(Views(None, None, too_long=True, listed=list(entries)), rows, columns)
        if len(values.integers) > max(4, _SPREAD_LIMBS // max(1, rows * columns)):
            return self.wrap(Views(None, None, listed=list(entries)), rows, columns)
        return self.of_limbs(*_spread(values, entries, (rows, columns)))

    def _in_one_row(self, entries: Sequence[tuple[int, int, Rational]]) -> Scaled | None:
        return self.storage(self.from_rows([[e for _, _, e in entries]], len(entries))).scaled

    def _listed(self, a: _Matrix) -> list[tuple[int, int, Rational]]:
        scaled, listed = self.storage(a).scaled, self.storage(a).listed
        if scaled is None:
            return self.flint._listed(self.as_flint(a)) if listed is None else listed
        down, across = np.nonzero(scaled.integers.any(axis=0))
        values = limbs.to_ints(scaled.integers[:, np.newaxis, down, across])
        return list(zip(down.tolist(), across.tolist(), [mpq(x, scaled.denominator) for x in values], strict=True))

    def pattern(self, a: _Matrix) -> list[int]:
        scaled = self.storage(a).scaled
        if scaled is None:
            return self.flint.pattern(self.as_flint(a))
        packed = np.packbits(scaled.integers.any(axis=0), axis=1, bitorder="little")
        return [int.from_bytes(row.tobytes(), "little") for row in packed]

    def transpose(self, a: _Matrix) -> _Matrix:
        scaled, listed = self.storage(a).scaled, self.storage(a).listed
        if listed is not None:
            return self.sparse(*a.shape[::-1], [(j, i, e) for i, j, e in listed])
        if scaled is None:
            return self.of_flint(self.flint.transpose(self.as_flint(a)))
        return self.of_limbs(limbs.transposed(scaled.integers), scaled.denominator)

    def take_rows(self, a: _Matrix, indices: Sequence[int]) -> _Matrix:
        scaled = self.storage(a).scaled
        if scaled is None:
            return self.of_flint(self.flint.take_rows(self.as_flint(a), indices))
        return self.of_limbs(limbs.taken(scaled.integers, index_array(indices), 1), scaled.denominator)

    def take_columns(self, a: _Matrix, indices: Sequence[int]) -> _Matrix:
        scaled = self.storage(a).scaled
        if scaled is None:
            return self.of_flint(self.flint.take_columns(self.as_flint(a), indices))
        return self.of_limbs(limbs.taken(scaled.integers, index_array(indices), 2), scaled.denominator)

    def scatter(self, a: _Matrix, indices: Sequence[int], columns: int) -> _Matrix:
        scaled = self._scaled(a) if columns > crossovers.LIMBS_OVER_FLINT else None
        if scaled is None:
            return super().scatter(a, indices, columns)
        integers = np.zeros((len(scaled.integers), a.shape[0], columns), np.int32)
        integers[:, :, index_array(indices)] = scaled.integers
        return self.of_limbs(integers, scaled.denominator)

    def stack(self, parts: Sequence[_Matrix]) -> _Matrix:
        filled = [part for part in parts if part.shape[0]] or parts[:1]
        if len(filled) == 1:
            return self.wrap(self.storage(filled[0]), *filled[0].shape)
        found = self.scaled_all(filled)
        if found is not None:
            denominator = lcm(*{part.denominator for part in found})
            longest = max(part.denominator.bit_length() for part in found)
            if denominator.bit_length() <= 2 * longest + _SHORT_DENOMINATOR:
                strips = [limbs.scaled(integers, denominator // own) for integers, own in found]
                return self.of_limbs(limbs.stacked(strips), denominator)
        return self.of_flint(self.flint.stack([self.as_flint(part) for part in filled]))

    def is_zero(self, a: _Matrix) -> bool:
        scaled = self.storage(a).scaled
        return self.flint.is_zero(self.as_flint(a)) if scaled is None else not scaled.integers.any()

    def equal(self, a: _Matrix, b: _Matrix) -> bool:
        first, second = self.storage(a).scaled, self.storage(b).scaled
        if first is None or second is None:
            return self.flint.equal(self.as_flint(a), self.as_flint(b))
        denominator = lcm(first.denominator, second.denominator)
        left, right = (limbs.scaled(integers, denominator // own) for integers, own in (first, second))
        return np.array_equal(left, right)


def _spread(values: Scaled, entries: Sequence[tuple[int, int, Rational]], shape: tuple[int, int]) -> Scaled:
    """Return the limbs of the matrix that has only these entries, whose values are given in one row."""
    integers = np.zeros((len(values.integers), *shape), np.int32)
    down, across = index_array([i for i, _, _ in entries]), index_array([j for _, j, _ in entries])
    integers[:, down, across] = values.integers[:, 0]
    return Scaled(integers, values.denominator)


def is_small(a: _Matrix) -> bool:
    """Tell whether a matrix is of a size that FLINT's kernel is given."""
    return max(a.shape) <= crossovers.LIMBS_OVER_FLINT


def limbs_if_even(flat: Sequence[int], shape: tuple[int, int]) -> Array | None:
    """Return the limbs of some integers, or None where a few long ones would make all the others far longer."""
    found = limbs.from_ints(flat, shape, max(4, _FEW_LIMBS // max(1, len(flat))))
    if found is not None:
        return found
    mean = 1 + sum(map(int.bit_length, flat)) // (limbs.WIDTH * len(flat))
    return limbs.from_ints(flat, shape, min(_UNEVEN * mean, _most_limbs(*shape)))


def _most_limbs(rows: int, columns: int) -> int:
    return max(4, _MOST_CONVERTED // max(1, rows * columns))
