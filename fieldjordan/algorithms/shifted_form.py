"""The shifted form: a basis of several Krylov chains, which step together so that each step is a matrix product.

In that basis B moves each vector to the next of its chain, and only the last of each has a dense image. With m chains,
a step of one vector then costs m n multiplications and not n^2.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from random import Random
from typing import Generic, cast

from fieldjordan.algorithms.decomposition import Summands
from fieldjordan.core.bulk import random_rows, stack, sweep_of
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.progress import report, unreported
from fieldjordan.core.sparse_kernel import SparseKernel
from fieldjordan.core.stepping import Shift, Stepper
from fieldjordan.core.sweep import complement

#: With room for no more levels than this, they are all taken at once. Otherwise half are, in case chains end early.
_LAST_LEVELS = 8


@dataclass(frozen=True, slots=True)
class Coordinates(Generic[E]):
    """B in some basis. The rows of `basis` are in the first coordinates, and None stands for the identity."""

    b: Stepper[E]
    basis: Matrix[E] | None = None

    def carried_back(self, rows: Matrix[E]) -> Matrix[E]:
        """Return these vectors in the first coordinates."""
        return rows if self.basis is None else rows @ self.basis

    def summands_carried_back(self, summands: Sequence[Summands[E]]) -> list[Summands[E]]:
        """Return these summands in the first coordinates, by one product."""
        if self.basis is None:
            return [Summands(group.order, self.carried_back(group.rows)) for group in summands]
        rows = stack([group.rows for group in summands]) @ self.basis
        bounds = pairwise(accumulate((group.rows.shape[0] for group in summands), initial=0))
        return [Summands(group.order, rows[start:stop]) for group, (start, stop) in zip(summands, bounds, strict=True)]


class SparseCoordinates(Coordinates[E]):
    """The first coordinates, in sparse storage."""

    def carried_back(self, rows: Matrix[E]) -> Matrix[E]:
        return cast("SparseKernel[E]", kernel_of(self.b.like)).to_dense(rows)


class _BlockKrylov(Generic[E]):
    """Chains whose rows are eliminated level by level. A chain ends at its first dependent row."""

    def __init__(self, b: Stepper[E]) -> None:
        self._b = b
        self._levels: list[Matrix[E]] = []
        self._sweep = sweep_of(b.like[:0])
        self._count = 0
        #: For each chain that has ended, the places of its rows among all rows. The last is the dependent one.
        self._chains: list[list[int]] = []

    @property
    def missing(self) -> int:
        """The dimension that the chains do not span."""
        return self._b.like.shape[1] - len(self._sweep.rows)

    def add_chains(self, vectors: Matrix[E], depth: int) -> int:
        """Step some vectors until their chains end, at first by up to `depth` levels. Return the longest length."""
        running: list[list[int]] = [[] for _ in range(vectors.shape[0])]
        longest, n = 0, vectors.shape[1]
        while running:
            room = self.missing // len(running) + 2
            levels = [vectors]
            while len(levels) < min(depth, room if room <= _LAST_LEVELS else room // 2):
                levels.append(self._b.times(levels[-1]))
                report("Krylov vectors", n - self.missing + len(levels) * len(running), n + 2 * len(running))
            going = self._eliminate(stack(levels), running)
            longest = max(longest, *(len(chain) - 1 for chain in running))
            running, depth = [running[i] for i in going], 2 * depth
            vectors = self._b.times(levels[-1][going])
        return longest

    def _eliminate(self, rows: Matrix[E], running: list[list[int]]) -> list[int]:
        """Give each running chain its new rows, up to a dependent one. Return which chains go on."""
        with unreported():
            self._sweep = self._sweep.extended(rows)
        self._levels.append(rows)
        first, self._count = self._count, self._count + rows.shape[0]
        independent, going = set(self._sweep.rows), []
        for i, chain in enumerate(running):
            for place in range(first + i, self._count, len(running)):
                chain.append(place)
                if place not in independent:
                    self._chains.append(chain)
                    break
            else:
                going.append(i)
        return going

    def coordinates(self) -> Coordinates[E]:
        """Return B in the basis of the chains, one after another."""
        chains = [chain for chain in self._chains if len(chain) > 1]
        rows = [place for chain in chains for place in chain[:-1]]
        as_independent = {place: i for i, place in enumerate(self._sweep.rows)}
        as_dependent = {place: i for i, place in enumerate(complement(self._sweep.rows, self._count))}
        tails = self._sweep.relations()[[as_dependent[chain[-1]] for chain in chains]]
        ends = [total - 1 for total in accumulate(len(chain) - 1 for chain in chains)]
        shift = Shift(tails[:, [as_independent[place] for place in rows]], ends)
        return Coordinates(kernel_of(tails).stepper(shift), stack(self._levels)[rows])


def shifted_form(b: Stepper[E], count: int, rng: Random) -> Coordinates[E]:
    """Return a shifted form with `count` chains, or with more if those do not fill the space."""
    krylov = _BlockKrylov(b)
    longest = krylov.add_chains(random_rows(b.like, count, rng), krylov.missing)
    while krylov.missing:  # Random vectors lie in a proper subspace with probability 2^-count at most.
        # Later chains are seldom longer than those before them.
        more = max(count, krylov.missing // max(longest, 1))
        longest = krylov.add_chains(random_rows(b.like, more, rng), 2)
    return krylov.coordinates()
