"""Every submodule once, with no record of those that have been seen.

Fix a composition series M_0 < M_1 < ..., and call the first j for which M_(j+1) holds a vector its level. A
submodule U of level j has one parent, the W in which it meets M_j, and U / W is irreducible. So the submodules form a
tree. The children of W are the irreducible submodules of M / W that lie above W's level.

So a descendant of U adds factors of the series above U's level, at most one from each level. Where no sum of their
dimensions is what U lacks, no descendant has the dimension that is wanted.
"""

from collections.abc import Iterator, Sequence
from typing import Generic

from fieldjordan.core.bulk import echelon, sparse, stack
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.modules.factors import CompositionFactor
from fieldjordan.modules.subspaces import Action, Subspace, zero_space
from fieldjordan.modules.words import word
from fieldjordan.structure.numbering import Numbering


class Lattice(Generic[E]):
    """The submodules of an action, or those of one dimension, given the rows that each factor of a series adds."""

    def __init__(
        self,
        action: Action[E],
        series: Sequence[Matrix[E]],
        factors: Sequence[CompositionFactor[E]],
        dimension: int | None = None,
    ) -> None:
        # The top of the series comes first, so that a vector's first entry that is not zero shows its level.
        self._basis = stack([action[0][:0], *reversed(series)])
        self._levels = [level for level, rows in enumerate(series) for _ in range(rows.shape[0])][::-1]
        inverse = self._basis.inverse()
        self._action = tuple(self._basis @ b @ inverse for b in action)
        self._factors = factors
        self._words = {place: word(self._action, place) for place in {factor.simple.place for factor in factors}}
        self._numbering = Numbering(action[0].field, "submodules")
        self._dimension = dimension
        #: For each level, the int whose bit k is set if the dimensions of some factors above it add up to k.
        self._sums = [1]
        for rows in reversed(series[1:]):
            self._sums.append(self._sums[-1] | self._sums[-1] << rows.shape[0])
        self._sums.reverse()

    def __iter__(self) -> Iterator[Matrix[E]]:
        """Yield each submodule's reduced echelon basis, depth first."""
        path = [iter([(zero_space(self._basis), -1)])]
        while path:
            child = next(path[-1], None)
            if child is None:
                path.pop()
                continue
            space, level = child
            if self._dimension in (None, space.dimension):
                space.restricted(self._action)  # This is the proof.
                yield echelon(space.basis() @ self._basis)[0]
            path.append(self._children(space, level))

    def _may_reach(self, dimension: int, level: int) -> bool:
        """Tell whether a submodule of this dimension and level may be wanted, or have a descendant that is."""
        if self._dimension is None:
            return True
        return dimension <= self._dimension and bool(self._sums[level] >> (self._dimension - dimension) & 1)

    def _children(self, space: Subspace[E], level: int) -> Iterator[tuple[Subspace[E], int]]:
        for factor in self._factors:
            dimension = space.dimension + factor.simple.dimension
            tops = {j for j in factor.places if j > level and self._may_reach(dimension, j)}
            if not tops:
                continue
            images, levels = self._seed_images(space, factor)
            # The maps with one image differ by an automorphism of the factor. Fixing the top part picks one of them.
            for top in sorted(tops.intersection(levels)):
                first = levels.index(top)
                for image in self._coset(images[first : first + 1], images[first + levels.count(top) :]):
                    yield self._grown(space, factor, image), top

    def _seed_images(self, space: Subspace[E], factor: CompositionFactor[E]) -> tuple[Matrix[E], list[int]]:
        """Return a basis of the images of the factor's seed in the quotient, with their falling levels."""
        quotient = tuple(map(space.on_quotient, self._action))
        element = space.on_quotient(self._words[factor.simple.place])
        images, pivots = echelon(factor.seed_images(quotient, element))
        return space.lifted(images), [self._levels[space.free[j]] for j in pivots]

    def _grown(self, space: Subspace[E], factor: CompositionFactor[E], image: Matrix[E]) -> Subspace[E]:
        return space.grown(next(factor.presentation.maps([image], self._action)))[0]

    def _coset(self, start: Matrix[E], rows: Matrix[E]) -> Iterator[Matrix[E]]:
        """Yield a row plus each combination of some others."""
        q, count = self._numbering.order, rows.shape[0]
        for number in range(q**count):
            weights = [(0, i, self._numbering.element(number // q**i % q)) for i in range(count)]
            yield start + sparse(rows, 1, count, weights) @ rows
