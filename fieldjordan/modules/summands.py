"""A module over a finite field as a direct sum of indecomposable ones.

An endomorphism whose minimal polynomial has two coprime factors splits the module, by Fitting's lemma. There is none
exactly if the ring E of endomorphisms is local, that is, if E modulo its radical J is a field.

Both are decided on a small space W: the images of the composition factors' seeds. E keeps W, and W generates the
socle. An endomorphism that kills the socle is nilpotent, so what acts as zero on W lies in J.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, count, islice
from random import Random
from typing import Generic, TypeAlias

from fieldjordan.core.bulk import echelon, identity, is_zero, stack
from fieldjordan.core.field import E
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import report
from fieldjordan.forms.invariants import charpoly
from fieldjordan.forms.rational import pseudo_rational_form
from fieldjordan.modules.factors import CompositionFactor
from fieldjordan.modules.homomorphisms import Between, Homomorphisms
from fieldjordan.modules.meataxe import chop
from fieldjordan.modules.subspaces import Action, Subspace, Summand, span_of
from fieldjordan.structure.components import primary_components

#: Composition factors, each with a basis of its seed's images in a module.
SocleSeeds: TypeAlias = Sequence[tuple[CompositionFactor[E], Matrix[E]]]

#: So many random endomorphisms are tried before the ring is examined, and fewer where it has few dimensions.
_DRAWS, _DIMENSIONS_PER_DRAW = 6, 4
#: A summand that is so many times smaller than a module gets its own endomorphisms, and does not cut that one's.
_MUCH_SMALLER = 4
#: So many endomorphisms are tested for independence at a time.
_BATCH = 64


@dataclass(frozen=True)
class _Ambient(Generic[E]):
    """A summand whose endomorphisms serve its own larger summands too, with its rows in the whole module."""

    rows: Matrix[E]
    action: Action[E]

    @cached_property
    def endomorphisms(self) -> Homomorphisms[E]:
        return Homomorphisms(self.action, self.action)


@dataclass(frozen=True, slots=True)
class _Piece(Generic[E]):
    """A summand of an ambient one. The seeds are in its own basis."""

    ambient: _Ambient[E]
    summand: Summand[E]
    seeds: SocleSeeds[E]

    @classmethod
    def whole(cls, rows: Matrix[E], action: Action[E], seeds: SocleSeeds[E]) -> _Piece[E]:
        return cls(_Ambient(rows, action), Summand(identity(action[0]), identity(action[0])), seeds)

    @property
    def rows(self) -> Matrix[E]:
        """Its basis in the whole module."""
        return self.summand.basis @ self.ambient.rows

    @property
    def has_simple_socle(self) -> bool:
        """Whether it has just one irreducible submodule. Each of two summands would have one."""
        (factor, images), *others = (pair for pair in self.seeds if pair[1].shape[0])
        return not others and images.shape[0] == factor.endomorphisms

    def parts(self, bases: Sequence[Matrix[E]]) -> Iterator[_Piece[E]]:
        """Yield the summands that have these rows."""
        coordinates = stack(bases).inverse()
        for basis, end in zip(bases, accumulate(basis.shape[0] for basis in bases), strict=True):
            projection = coordinates[:, end - basis.shape[0] : end]
            seeds = [(factor, echelon(images @ projection)[0]) for factor, images in self.seeds if images.shape[0]]
            summand = self.summand.inner(Summand(basis, projection))
            part = _Piece(self.ambient, summand, seeds)
            if _MUCH_SMALLER * summand.dimension < self.ambient.rows.shape[0]:
                action = tuple(summand.basis @ b @ summand.projection for b in self.ambient.action)
                part = _Piece.whole(part.rows, action, seeds)
            yield part


def indecomposables(action: Action[E], seeds: SocleSeeds[E]) -> list[Matrix[E]]:
    """Return the rows of each summand of a module other than zero."""
    n, rng, found = action[0].shape[0], Random(0), []
    # The systems for the endomorphisms have about the square of the seeds' number as unknowns.
    kernel = matrix_kernel(action[0].field, max(n, sum(images.shape[0] for _, images in seeds) ** 2))
    action, seeds = tuple(kernel.stack([b]) for b in action), [(f, kernel.stack([images])) for f, images in seeds]
    pending = [_Piece.whole(identity(action[0]), action, seeds)]
    while pending:
        piece = pending.pop()
        f = None if piece.has_simple_socle else _splitting_endomorphism(piece, rng)
        if f is None:
            found.append(piece.rows)
            report("Summands", sum(rows.shape[0] for rows in found), n)
        else:
            pending += piece.parts([component.basis.T for component in primary_components(f.T)])
    return found


def block_summands(a: Matrix[E]) -> list[Matrix[E]]:
    """Return the rows of each summand under one matrix that acts on columns: there is one for each block."""
    form = pseudo_rational_form(a)
    sizes, rows = [q.degree * exponent for q, exponent in form.blocks], form.P.T
    return [rows[end - size : end] for size, end in zip(sizes, accumulate(sizes), strict=True)]


def _splitting_endomorphism(piece: _Piece[E], rng: Random) -> Matrix[E] | None:
    """Return an endomorphism with two primary components or more, or None, which proves that the ring is local.

    If it is not, E / J is a product of several rings or holds matrices of size 2 or more. A fixed share of its elements
    then splits, so the draws end.
    """
    endomorphisms, space = piece.ambient.endomorphisms, span_of(stack([images for _, images in piece.seeds]))
    maps, basis = Between(endomorphisms, piece.summand, piece.summand), space.basis()
    first_draws = min(_DRAWS, len(endomorphisms) // _DIMENSIONS_PER_DRAW)

    def on_seeds(f: Matrix[E]) -> Matrix[E]:
        return basis @ f[:, space.pivots]

    for draw in count():
        if draw == first_draws and _is_local(map(on_seeds, maps)):
            break
        f = maps.random(rng)
        if len(charpoly(on_seeds(f)).factor()) > 1:
            return f
    return None


def _is_local(spanning: Iterable[Matrix[E]]) -> bool:
    """Tell whether the algebra that these matrices span is local.

    Its radical is what acts as zero on every composition factor of the space. So the diagonal blocks span the algebra
    modulo the radical. That holds the k by k matrices over a field D for each factor, which has k times D's dimension.
    It is as small as a factor exactly if it is D alone.
    """
    basis = _independent(spanning)
    if len(basis) == 1:
        return True
    factors = [simple for simple, _ in chop(tuple(basis))]
    dimension = factors[0].dimension
    if any(simple.dimension != dimension for simple in factors):
        return False
    diagonals = [stack([simple.action[i] for simple in factors]).T for i in range(len(basis))]
    return _flattened(diagonals).rank() == dimension


def _independent(matrices: Iterable[Matrix[E]]) -> list[Matrix[E]]:
    """Return a basis among some matrices."""
    basis: list[Matrix[E]] = []
    span: Subspace[E] | None = None
    nonzero = (a for a in matrices if not is_zero(a))
    while batch := list(islice(nonzero, _BATCH)):
        rows = _flattened(batch)
        span, kept = (span or span_of(rows[:0])).grown(rows)
        basis += [batch[i] for i in kept]
    return basis


def _flattened(matrices: Sequence[Matrix[E]]) -> Matrix[E]:
    """Return a row for each matrix, with all of its entries."""
    rows, height = stack(matrices), matrices[0].shape[0]
    return stack([rows[i::height].T for i in range(height)]).T
