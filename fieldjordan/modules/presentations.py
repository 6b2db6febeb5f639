"""A module by generators and relations, and the homomorphisms from it.

A standard basis consists of seeds times words. A homomorphism is fixed by the seeds' images, which are the only
unknowns, and the action in that basis gives the relations that they must satisfy.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import or_
from random import Random
from typing import Generic, TypeAlias

from fieldjordan.core.bulk import is_zero, left_kernel, minus_product, random_rows, stack, sweep_of, unit_rows
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.progress import report
from fieldjordan.modules.subspaces import Action, zero_space

#: For each generator, the places of the vectors in one layer whose images make the next layer.
Layer: TypeAlias = list[list[int]]
#: Some maps from a presented module: for each seed, a matrix whose row p is its image under map p.
SeedImages: TypeAlias = list[Matrix[E]]

#: Maps are expanded together while they have no more entries than this.
_BATCH_ENTRIES = 2**22
_SPARE_RELATIONS = 4


@dataclass(frozen=True, slots=True)
class Seed:
    """A seed's place among the vectors that were offered, and how the basis vectors that it adds come from it."""

    place: int
    layers: list[Layer]
    size: int


@dataclass(frozen=True, slots=True)
class Presentation(Generic[E]):
    """A direct summand in its standard basis. A vector v of the whole module has the part v `coordinates` in it."""

    seeds: list[Seed]
    action: Action[E]
    coordinates: Matrix[E]

    def maps(self, images: SeedImages[E], target: Action[E]) -> Iterator[Matrix[E]]:
        """Yield each map's values on the standard basis, or on its first part if only the first seeds have images."""
        count = images[0].shape[0]
        batch = max(1, _BATCH_ENTRIES // max(1, self.action[0].shape[0] * target[0].shape[0]))
        for start in range(0, count, batch):
            pairs = zip(self.seeds, images, strict=False)
            rows = stack([_replay(seed, values[start : start + batch], target) for seed, values in pairs])
            width = min(batch, count - start)
            yield from (rows[p::width] for p in range(width))
            report("Homomorphisms", start + width, count)

    def solve(self, candidates: Sequence[Matrix[E]], target: Action[E]) -> SeedImages[E]:
        """Return a basis of the homomorphisms that take each seed into the span of its independent candidates."""
        rng, n = Random(0), target[0].shape[0]
        images: SeedImages[E] = []
        size = kept = 0
        for seed, rows in zip(self.seeds, candidates, strict=True):
            images, size = _with_seed(images, rows), size + seed.size
            unknowns = images[0].shape[0]
            if unknowns >= 2 * kept or seed is self.seeds[-1]:  # Sifting costs as much for old maps as for new ones.
                count = unknowns // max(n, 1) + _SPARE_RELATIONS
                images = self._sifted(images, random_rows(self.action[0][:0, :size], count, rng), target)
                kept = images[0].shape[0]
        # Random relations lose no solution, but may leave others. Each further round removes at least one of those.
        while (broken := self.broken_relation(images, target)) is not None:
            count = min(2 * count, size)
            images = self._sifted(images, stack([broken, random_rows(broken, count, rng)]), target)
        return images

    def broken_relation(self, images: SeedImages[E], target: Action[E]) -> Matrix[E] | None:
        """Return a basis vector at which one of the maps does not commute with a generator, if there is one."""
        for y in self.maps(images, target):
            for b, c in zip(self.action, target, strict=True):
                defect = minus_product(b @ y, y, c)
                if not is_zero(defect):
                    return unit_rows(b, sweep_of(defect).rows[:1])
        return None

    def _sifted(self, images: SeedImages[E], vectors: Matrix[E], target: Action[E]) -> SeedImages[E]:
        """Return a basis of the combinations of the maps that commute with every generator at these vectors."""
        if not images[0].shape[0]:
            return images
        count, size = vectors.shape
        points = stack([vectors, *(vectors @ b[:size, :size] for b in self.action)])
        values = stack([points @ y for y in self.maps(images, target)])
        at_point = [values[i :: points.shape[0]] for i in range(points.shape[0])]
        before, defects = stack(at_point[:count]), []
        for g, c in enumerate(target, 1):
            defect = minus_product(stack(at_point[g * count : (g + 1) * count]), before, c)
            height = defect.shape[0] // count
            defects += [defect[i * height : (i + 1) * height].T for i in range(count)]
        combinations = left_kernel(stack(defects).T)[0]
        return [combinations @ rows for rows in images]


def present(action: Action[E], offered: Matrix[E]) -> list[Presentation[E]]:
    """Return a module as a direct sum. The seeds are taken in order from rows that generate it."""
    space = zero_space(action[0])
    seeds: list[Seed] = []
    parts: list[Matrix[E]] = []
    for place in range(offered.shape[0]):
        before, newest = space.dimension, offered[place : place + 1]
        space, kept = space.grown(newest)
        layers: list[Layer] = []
        while kept:  # Each layer adds to the space.
            parts.append(newest)
            images, count = stack([newest @ b for b in action]), len(kept)
            space, kept = space.grown(images)
            newest = images[list(kept)]
            layers.append([[i % count for i in kept if i // count == g] for g in range(len(action))])
            report("Standard basis", space.dimension, offered.shape[1])
        if layers:
            seeds.append(Seed(place, layers[:-1], space.dimension - before))
    if not seeds:
        return []
    basis = stack(parts)
    coordinates = basis.inverse()
    standard = [basis @ b @ coordinates for b in action]
    return [
        Presentation(group, tuple(b[rows, rows] for b in standard), coordinates[:, rows])
        for group, rows in _unrelated(seeds, standard)
    ]


def _unrelated(seeds: Sequence[Seed], standard: Sequence[Matrix[E]]) -> Iterable[tuple[list[Seed], list[int]]]:
    """Group the seeds that relations join, each group with its basis vectors."""
    n = standard[0].shape[0]
    if len(seeds) == 1:
        return [(list(seeds), list(range(n)))]
    patterns = [kernel_of(b).pattern(b) for b in standard]
    groups: dict[int, list[Seed]] = {}  # By the bits of their basis vectors.
    start = 0
    for seed in seeds:
        end = start + seed.size
        own = (1 << end) - (1 << start)
        reached = reduce(or_, (mask for pattern in patterns for mask in pattern[start:end]))
        joined = [mask for mask in groups if mask & reached]
        earlier = sorted((other for mask in joined for other in groups.pop(mask)), key=lambda other: other.place)
        groups[own + sum(joined)] = [*earlier, seed]
        start = end
    return [(group, [i for i in range(n) if mask >> i & 1]) for mask, group in groups.items()]


def _replay(seed: Seed, rows: Matrix[E], target: Action[E]) -> Matrix[E]:
    """Apply a seed's words to several rows. The images under one word are adjacent."""
    width, parts = rows.shape[0], [rows]
    for layer in seed.layers:
        sources = [[i * width + p for i in places for p in range(width)] for places in layer]
        parts.append(stack([parts[-1][places] @ c for places, c in zip(sources, target, strict=True) if places]))
    return stack(parts)


def _with_seed(images: SeedImages[E], candidates: Matrix[E]) -> SeedImages[E]:
    """Extend the maps by zero on one more seed, and add those that take it to a candidate and the others to zero."""
    kernel, (count, n) = kernel_of(candidates), candidates.shape
    extended = [stack([rows, kernel.zeros(count, n)]) for rows in images]
    return [*extended, stack([kernel.zeros(images[0].shape[0] if images else 0, n), candidates])]
