"""Composition factors up to isomorphism."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Generic

from fieldjordan.core.bulk import left_kernel
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.progress import report
from fieldjordan.modules.meataxe import Simple
from fieldjordan.modules.presentations import Presentation, present
from fieldjordan.modules.subspaces import Action, transposed
from fieldjordan.modules.words import word, words


class CompositionFactor(Generic[E]):
    """An irreducible module, and the places in a composition series of the factors that are isomorphic to it."""

    def __init__(self, simple: Simple[E]) -> None:
        self.simple = simple
        self.places: list[int] = []

    @cached_property
    def presentation(self) -> Presentation[E]:
        """The standard basis that is spun from the seed of Norton's proof."""
        return present(self.simple.action, self.simple.seed)[0]

    def candidates(self, element: Matrix[E]) -> Matrix[E]:
        """Return a basis of where the seed can go in another module, given how the proof's element acts there."""
        return left_kernel(self.simple.factor(element))[0]

    def seed_images(self, other: Action[E], element: Matrix[E]) -> Matrix[E]:
        """Return a basis of the seed's images under the homomorphisms to another module, given the element there."""
        return self.presentation.solve([self.candidates(element)], other)[0]

    def transposed_seed_images(self, other: Action[E], element: Matrix[E]) -> Matrix[E]:
        """Do the same for the transposes of the factor, of the other module and of the element."""
        seed = self.candidates(word(self.simple.action, self.simple.place).T)[:1]
        (presentation,) = present(transposed(self.simple.action), seed)
        return presentation.solve([self.candidates(element.T)], transposed(other))[0]

    @cached_property
    def endomorphisms(self) -> int:
        """The dimension of the field of endomorphisms, which divides the degree of the proof's polynomial."""
        if self.simple.factor.degree == 1:
            return 1
        return self.seed_images(self.simple.action, word(self.simple.action, self.simple.place)).shape[0]

    def is_isomorphic(self, other: Action[E]) -> bool:
        """Decide it for an irreducible action of the same dimension, to which any homomorphism but 0 is invertible."""
        if other == self.simple.action:
            return True
        candidates = self.candidates(word(other, self.simple.place))
        if candidates.shape[0] != self.simple.factor.degree:
            return False
        if self.presentation.broken_relation([candidates[:1]], other) is None:
            return True
        return self.presentation.solve([candidates], other)[0].shape[0] > 0


def with_elements(
    action: Action[E], factors: Sequence[CompositionFactor[E]]
) -> Iterator[tuple[CompositionFactor[E], Matrix[E]]]:
    """Yield each factor with the matrix by which the element of its proof acts on a module."""
    by_place = sorted(factors, key=lambda factor: factor.simple.place)
    elements, place = words(action), -1
    for done, factor in enumerate(by_place):
        while place < factor.simple.place:
            element, place = next(elements), place + 1
        yield factor, element
        report("Homomorphisms of the factors", done + 1, len(factors))


def classify(series: Sequence[Simple[E]]) -> list[CompositionFactor[E]]:
    """Return one factor for each isomorphism class, by rising dimension."""
    alike: dict[tuple[int, Poly[E]], list[CompositionFactor[E]]] = defaultdict(list)
    for place, simple in enumerate(series):
        traces = poly([b.trace() for b in simple.action], simple.factor.field)  # It hashes where elements do not.
        known = alike[simple.dimension, traces]
        found = next((factor for factor in known if factor.is_isomorphic(simple.action)), None)
        if found is None:
            found = CompositionFactor(simple)
            known.append(found)
        found.places.append(place)
        report("Comparing factors", place + 1, len(series))
    factors = [factor for known in alike.values() for factor in known]
    return sorted(factors, key=lambda factor: (factor.simple.dimension, factor.places[0]))
