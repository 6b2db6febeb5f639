"""Subspaces in reduced echelon form, the invariant one that some vectors generate, and Fitting's two summands."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeAlias

from fieldjordan.core.bulk import (
    echelon,
    is_zero,
    krylov,
    left_kernel,
    minus_product,
    scatter,
    sparse,
    stack,
    sweep_of,
    unit_rows,
)
from fieldjordan.core.errors import VerificationError
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import report
from fieldjordan.core.sweep import complement

#: One or more square matrices of one size, which act on rows from the right.
Action: TypeAlias = tuple[Matrix[E], ...]

#: While a spin's rounds add no more rows than this, every second one also takes a chain of so many times the dimension.
_FEW_ROWS, _CHAIN_GROWTH = 32, 4


@dataclass(frozen=True, slots=True)
class Subspace(Generic[E]):
    """The span of the rows that are the identity in the columns `pivots`, and `part` in the ascending columns `free`.

    The free columns are the coordinates of the quotient.
    """

    pivots: list[int]
    free: list[int]
    part: Matrix[E]

    @property
    def dimension(self) -> int:
        return len(self.pivots)

    @property
    def is_proper(self) -> bool:
        """Whether it is neither zero nor everything."""
        return bool(self.pivots and self.free)

    def basis(self) -> Matrix[E]:
        """Return the rows. A vector's coordinates in them are its entries at the pivots."""
        rest = self.lifted(self.part)
        return unit_rows(rest, self.pivots) + rest

    def lifted(self, rows: Matrix[E]) -> Matrix[E]:
        """Return vectors that have these images in the quotient."""
        return scatter(rows, self.free, len(self.pivots) + len(self.free))

    def residues(self, rows: Matrix[E]) -> Matrix[E]:
        """Return the images of some vectors in the quotient."""
        if not self.pivots:
            return rows
        return minus_product(rows[:, self.free], rows[:, self.pivots], self.part)

    def grown(self, rows: Matrix[E]) -> tuple[Subspace[E], Sequence[int]]:
        """Return the span with these rows, and the places of those that added to it."""
        if not self.free:
            return self, []
        sweep = sweep_of(self.residues(rows))
        if not sweep.rows:
            return self, []
        taken, below = list(sweep.pivots), sweep.free_part()
        left = complement(taken, len(self.free))
        above = minus_product(self.part[:, left], self.part[:, taken], below)
        pivots = self.pivots + [self.free[j] for j in taken]
        return Subspace(pivots, [self.free[j] for j in left], stack([above, below])), sweep.rows

    def on_quotient(self, b: Matrix[E]) -> Matrix[E]:
        """Return the matrix by which b acts on the quotient, given that it keeps the subspace."""
        return self.residues(b[self.free])

    def restricted(self, action: Action[E]) -> Action[E]:
        """Return the action in the subspace's basis, after proving that the subspace is invariant."""
        basis = self.basis()
        images = [basis @ b for b in action]
        if not all(is_zero(self.residues(rows)) for rows in images):
            raise VerificationError("a subspace that was found is not invariant")
        return tuple(rows[:, self.pivots] for rows in images)


def transposed(action: Action[E]) -> Action[E]:
    """Return the action whose submodules are the annihilators of this one's."""
    return tuple(b.T for b in action)


def zero_space(like: Matrix[E]) -> Subspace[E]:
    """Return zero, in the space of a matrix's rows."""
    n = like.shape[1]
    return Subspace([], list(range(n)), sparse(like, 0, n, []))


def span_of(rows: Matrix[E]) -> Subspace[E]:
    """Return the span of some rows."""
    return zero_space(rows).grown(rows)[0]


def spin(seeds: Matrix[E], action: Action[E], stride: Matrix[E] | None) -> Subspace[E]:
    """Return the least invariant subspace that holds the seeds. Each round but the last adds to it.

    `stride` is any matrix of the algebra. Where the generators add little at a time, its chain adds much at once.
    """
    space, kept = zero_space(seeds).grown(seeds)
    newest, rounds = seeds[list(kept)], 0
    while kept and space.free:
        parts = [newest @ b for b in action]
        rounds += 1
        if stride is not None and rounds % 2 == 0 and len(kept) <= _FEW_ROWS:
            depth = min(_CHAIN_GROWTH * space.dimension, len(space.free)) + 1
            parts.append(krylov(parts[-1][-1:], stride, depth))
        images = stack(parts)
        space, kept = space.grown(images)
        newest = images[list(kept)]
        report("Spinning", space.dimension, seeds.shape[1])
    return space


@dataclass(frozen=True, slots=True)
class Summand(Generic[E]):
    """A subspace with a complement: `basis` has its rows, and v `projection` is v's part in it, in that basis."""

    basis: Matrix[E]
    projection: Matrix[E]

    @property
    def dimension(self) -> int:
        return self.basis.shape[0]

    def inner(self, other: Summand[E]) -> Summand[E]:
        """Return a summand of this one in the outer coordinates."""
        return Summand(other.basis @ self.basis, self.projection @ other.projection)


def stable_power(b: Matrix[E]) -> Matrix[E]:
    """Return a power of b that has the rank of all later ones. It is zero if b is nilpotent."""
    rank = b.rank()
    while 0 < rank < b.shape[0] and (lower := (square := b @ b).rank()) < rank:
        b, rank = square, lower
    return b


def fitting(b: Matrix[E]) -> tuple[Summand[E], Summand[E]]:
    """Return the summand on which b is invertible, and the one on which it is nilpotent."""
    power = stable_power(b)
    image, kernel = echelon(power)[0], left_kernel(power)[0]
    coordinates, rank = stack([image, kernel]).inverse(), image.shape[0]
    return Summand(image, coordinates[:, :rank]), Summand(kernel, coordinates[:, rank:])
