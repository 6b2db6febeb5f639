"""Products of integer matrices in limbs, on every core. Full parts go to BLAS, and sparse ones to compiled loops."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from fieldjordan.core.cores import core_count, share, stretches
from fieldjordan.core.progress import report
from fieldjordan_domains.finite import blas
from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.compiling import compiled_bare
from fieldjordan_domains.rationals import crossovers, limbs

#: An int64 holds a sum of this many products of limbs.
_MOST_SUMMED = 2**24
#: Two limbs are below 2^40, so their products with a column whose sizes add up to less than this stay below 2^53.
_MOST_FOR_PAIRS = 2**13
#: The sums, and the multiplications, in one piece of a product. Between pieces Ctrl-C is seen.
_PIECE_SUMS, _PIECE_WORK = 2**19, 2**29
#: A piece has at least so many rows or columns of limbs, which BLAS needs for its speed.
_LEAST_LINES = 128
#: The pieces between two reports of progress.
_ROUND = 32
#: A stretch of a chain has so many multiplications or steps at most.
_CHAIN_WORK, _CHAIN_STEPS = 2**30, 32
#: In a step of a chain, a thread has at least so many limbs of each row, and so many multiplications.
_LEAST_LIMBS, _STEP_WORK = 16, 2**21


def can_multiply(a: Array, b: Array) -> bool:
    """Tell whether every sum in the product is exact."""
    return bool(a.shape[2] <= limbs.MOST_TERMS and a.shape[2] * min(len(a), len(b)) < _MOST_SUMMED)


@compiled_bare
def _add_sparse_lines(sums: Array, lines: Array, b: Array, most: int, numbers: Array) -> int:
    """Add the products of those lines that have up to `most` entries. Move the others to the front of `numbers`.

    A *line* is one limb of one row, and has the number limb * rows + row. Return how many are left.
    """
    left, rows = 0, sums.shape[1]
    for number in numbers:
        line, entries = lines[number], 0
        for j in range(len(line)):
            entries += line[j] != 0
        if entries > most:
            numbers[left] = number
            left += 1
        for j in range(len(line) if 0 < entries <= most else 0):
            for k in range(len(b) if line[j] else 0):
                c, target, source = np.int64(line[j]), sums[number // rows + k, number % rows], b[k, j]
                for column in range(len(target)):
                    target[column] += c * np.int64(source[column])
    return left


@compiled_bare
def _add_listed(sums: Array, lines: Array, full: Array, starts: Array, down: Array, values: Array) -> None:
    """Add some lines times a matrix of one limb whose entries are listed column by column."""
    for number in full:
        line, target = lines[number], sums[number]
        for column in range(len(target)):
            total = 0
            for k in range(starts[column], starts[column + 1]):
                total += np.int64(line[down[k]]) * values[k]
            target[column] += total


@compiled_bare
def _write_floats(floats: Array, lines: Array, numbers: Array, rows: int, in_pairs: bool) -> int:
    """Copy some lines, whose numbers ascend. In pairs, an odd limb joins the one below it if that is among them.

    Return how many rows that takes, and move their numbers to the front.
    """
    count = partner = 0
    for number in numbers:
        line = lines[number]
        while partner < count and numbers[partner] < number - rows:
            partner += 1
        if in_pairs and number // rows % 2 and partner < count and numbers[partner] == number - rows:
            for j in range(len(line)):
                floats[partner, j] += line[j] * 2.0**limbs.WIDTH
        else:
            for j in range(len(line)):
                floats[count, j] = line[j]
            numbers[count] = number
            count += 1
    return count


@compiled_bare
def _add_floats(sums: Array, products: Array, full: Array, rows: int) -> None:
    """Add the products of some lines with each limb of the right factor."""
    for place in range(len(full)):
        for k in range(products.shape[1]):
            target, source = sums[full[place] + k * rows], products[place, k]
            for column in range(len(target)):
                target[column] += np.int64(source[column])


class RightFactor:
    """The right factor of many products, in the form that is quickest for it."""

    def __init__(self, b: Array) -> None:
        self._b = np.ascontiguousarray(b, np.int32)
        self._is_sparse = len(b) == 1 and np.count_nonzero(b) * crossovers.LISTED_OVER_BLAS < b.size

    @cached_property
    def _listed(self) -> tuple[Array, Array, Array]:
        across, down = np.divmod(np.flatnonzero(self._b[0].T != 0), self._b.shape[1])
        starts = np.searchsorted(across, np.arange(self._b.shape[2] + 1))
        return starts.astype(np.uint32), down.astype(np.uint32), self._b[0, down, across].astype(np.int64)

    @cached_property
    def _floats(self) -> Array:
        """All the limbs side by side."""
        return self._b.swapaxes(0, 1).astype(np.float64, order="C").reshape(self._b.shape[1], -1)

    @cached_property
    def _takes_pairs(self) -> bool:
        """Whether the entries are so short that a float holds their sums of products with two limbs at once."""
        return len(self._b) == 1 and bool(np.abs(self._floats).sum(axis=0).max() < _MOST_FOR_PAIRS)

    def sums(self, a: Array, used: Array | None = None) -> Array:
        """Return the product with a left factor, before carrying. Only the lines in `used` count, if that is given."""
        (length, rows, inner), (count, _, columns) = a.shape, self._b.shape
        a, sums = np.ascontiguousarray(a, np.int32), np.zeros((length + count - 1, rows, columns), np.int64)
        if not sums.size or not inner:
            return sums
        lines, flat = a.reshape(-1, inner), sums.reshape(-1, columns)
        full = np.arange(len(lines)) if used is None else used.copy()
        most = 0 if self._is_sparse else inner // crossovers.SPARSE_LINES_OVER_BLAS
        full = full[: _add_sparse_lines(sums, lines, self._b, most, full)]
        if self._is_sparse:
            _add_listed(flat, lines, full, *self._listed)
            return sums
        for part in stretches(len(full), max(_LEAST_LINES, _PIECE_SUMS // (count * columns))):
            floats, numbers = np.empty((part.stop - part.start, inner)), full[part]
            filled = _write_floats(floats, lines, numbers, rows, length > 1 and self._takes_pairs)
            products = blas.product(floats[:filled], self._floats)
            _add_floats(flat, products.reshape(-1, count, columns), numbers[:filled], rows)
        return sums

    def times(self, a: Array) -> Array:
        """Return the limbs of the product with a left factor, of which each core takes some rows."""
        pieces = stretches(a.shape[1], _piece(len(a), len(self._b), self._b.shape[2], len(a) * self._b.size))
        if len(pieces) < 2:
            return limbs.carried(self.sums(a))
        return limbs.stacked(_shared(lambda rows: limbs.carried(self.sums(limbs.trimmed(a[:, rows]))), pieces))

    def images(self, a: Array, count: int) -> list[Array]:
        """Return a b, a b^2 and so on. Of a few long rows, each core takes some limbs through all the steps."""
        most_parts = min(len(a) // _LEAST_LIMBS, len(a) * a.shape[1] * self._b.size // _STEP_WORK)
        parts = stretches(len(a), -(-len(a) // max(1, min(core_count(), most_parts))))
        if len(parts) == 1 or self._is_sparse or a.shape[1] >= _LEAST_LINES:
            return self._images(a, count)
        chains = share(lambda part: self._images(a[part], count), parts)

        def joined(pieces: tuple[Array, ...]) -> Array:
            placed = [(part.start, piece) for part, piece in zip(parts, pieces, strict=True)]
            sums = np.zeros((max(at + len(piece) for at, piece in placed), *a.shape[1:]), np.int64)
            for at, piece in placed:
                sums[at : at + len(piece)] += piece
            return limbs.carried(sums)

        return list(map(joined, zip(*chains, strict=True)))

    def _images(self, a: Array, count: int) -> list[Array]:
        chain = [a]
        for _ in range(count):
            chain.append(self.times(chain[-1]))
        return chain[1:]

    def steps_at_once(self, a: Array) -> int:
        """Return how many `images` of these rows Ctrl-C can await."""
        return min(max(1, _CHAIN_WORK // max(1, len(a) * a.shape[1] * self._b.size)), _CHAIN_STEPS)


def _piece(length: int, other_length: int, width: int, work: int) -> int:
    """Return how many rows of so many limbs make a piece, where each gives `width` entries for this much work."""
    most = min(_PIECE_SUMS // max((length + other_length) * width, 1), _PIECE_WORK // max(work, 1))
    return max(most, _LEAST_LINES // length)


def _shared(work: Callable[[slice], Array], pieces: list[slice]) -> list[Array]:
    parts: list[Array] = []
    with blas.one_thread():
        for turn in stretches(len(pieces), _ROUND):
            parts += share(work, pieces[turn])
            report("Multiplying", turn.stop, len(pieces))
    return parts


def product(a: Array, b: Array) -> Array:
    """Return the limbs of a b. A long factor is cut into pieces, each of which is as short as its own entries."""
    if len(b) == 1 or b.size <= _PIECE_SUMS:
        return RightFactor(b).times(a)
    if len(a) == 1 and limbs.transposed(b).flags.c_contiguous:
        return limbs.transposed(product(limbs.transposed(b), limbs.transposed(a)))
    a, used = np.ascontiguousarray(a), np.flatnonzero(a.any(axis=2))

    def columns(part: slice) -> Array:
        return limbs.carried(RightFactor(limbs.trimmed(b[..., part])).sums(a, used))

    pieces = stretches(b.shape[2], _piece(len(b), len(a), a.shape[1], len(b) * len(used) * a.shape[2]))
    return limbs.stacked(_shared(columns, pieces), 2)


def dot(u: Array, v: Array) -> int:
    """Return the dot product of two rows."""
    width = len(u) + len(v)
    products = np.zeros((len(u), width), np.int64)
    products[:, : len(v)] = blas.product(u[:, 0].astype(np.float64), v[:, 0].astype(np.float64).T)
    by_place = products.ravel()[: -len(u)].reshape(len(u), width - 1)  # Row k has moved k places to the right.
    return limbs.to_ints(limbs.carried(by_place.sum(axis=0).reshape(-1, 1, 1)))[0]
