"""The homomorphisms between two actions over any field, and an isomorphism among them."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import cache, reduce
from itertools import accumulate, chain, islice
from operator import add
from random import Random
from typing import Generic

from fieldjordan.algorithms.chain import chain as krylov_chain
from fieldjordan.algorithms.primary import irreducible_base, primary_cycles
from fieldjordan.algorithms.splitting import split
from fieldjordan.core.bulk import identity, is_zero, left_kernel, random_nonzero_row, random_rows, stack
from fieldjordan.core.field import E, finite_order
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly
from fieldjordan.forms.invariants import elementary_divisors, invariant_factors
from fieldjordan.modules.presentations import Presentation, SeedImages, present
from fieldjordan.modules.subspaces import Action, Summand, fitting, stable_power, zero_space
from fieldjordan.modules.words import words

#: The seeds come from the best of so many elements.
_ELEMENTS = 3
#: So many random maps are tried before a slower way that is certain.
_DRAWS = 8


class Homomorphisms(Generic[E]):
    """A basis of the Y with B Y = Y C, for each B of the source and its C in the target. It stores seeds' images."""

    def __init__(self, source: Action[E], target: Action[E]) -> None:
        self._target = target
        self._zero = kernel_of(source[0]).zeros(source[0].shape[0], target[0].shape[0])
        self._parts: list[tuple[Presentation[E], SeedImages[E]]] = []
        if 0 not in self._zero.shape:
            offered, candidates = _seeds(source, target)
            for summand in present(source, offered):
                images = summand.solve([candidates(seed.place) for seed in summand.seeds], target)
                if images[0].shape[0]:
                    self._parts.append((summand, images))
        self._starts = [0, *accumulate(images[0].shape[0] for _, images in self._parts)]

    def __len__(self) -> int:
        return self._starts[-1]

    def __iter__(self) -> Iterator[Matrix[E]]:
        return (summand.coordinates @ y for summand, images in self._parts for y in summand.maps(images, self._target))

    def at(self, place: int) -> Matrix[E]:
        """Return one map of the basis."""
        part = bisect_right(self._starts, place) - 1
        (summand, images), row = self._parts[part], place - self._starts[part]
        return summand.coordinates @ next(summand.maps([rows[row : row + 1] for rows in images], self._target))

    def random(self, rng: Random) -> Matrix[E]:
        """Return a random combination of the basis."""
        terms = []
        for summand, images in self._parts:
            weights = random_rows(images[0].T, 1, rng)
            terms.append(next(summand.maps([weights @ rows for rows in images], self._target)))
        return stack([summand.coordinates.T for summand, _ in self._parts]).T @ stack(terms) if terms else self._zero


def _seeds(source: Action[E], target: Action[E]) -> tuple[Matrix[E], Callable[[int], Matrix[E]]]:
    """Return rows that generate the source, and for each one's place a basis of where its image can lie.

    What f(a) kills goes to what f(a) kills. So over a finite field the rows generate the cycles of an element a, and
    those with the fewest candidates come first. Elsewhere such rows have long entries, and unit vectors do better.
    """
    if finite_order(source[0].field) is None:
        everything = identity(target[0])
        return identity(source[0]), lambda _: everything
    rng, is_endomorphism = Random(0), source is target
    elements = islice(words(source), _ELEMENTS)
    pairs = ((a, a) for a in elements) if is_endomorphism else zip(elements, words(target), strict=False)
    a, image = max(pairs, key=lambda pair: krylov_chain(random_nonzero_row(pair[1], rng), pair[1]).order.degree)
    coordinates, summands = split(a)
    cycles = primary_cycles(summands, irreducible_base([group.order for group in summands], kernel_of(a)))
    own_divisors = [(c.factor, c.exponent) for c in cycles for _ in range(c.generators.shape[0])]
    lengths: dict[Poly[E], list[int]] = defaultdict(list)
    for q, exponent in own_divisors if is_endomorphism else elementary_divisors(image):
        lengths[q].append(exponent)
    cycles.sort(key=lambda c: c.factor.degree * sum(min(c.exponent, length) for length in lengths[c.factor]))
    owners = [i for i, c in enumerate(cycles) for _ in range(c.generators.shape[0])]

    @cache
    def killed(i: int) -> Matrix[E]:
        q, exponent = cycles[i].factor, cycles[i].exponent
        return left_kernel(q(image) ** exponent)[0] if lengths[q] else image[:0]

    return coordinates.carried_back(stack([c.generators for c in cycles])), lambda place: killed(owners[place])


def isomorphism(source: Action[E], target: Action[E]) -> Matrix[E] | None:
    """Return an invertible homomorphism between two actions of one dimension, or None if there is none.

    A random homomorphism nearly always is one. Otherwise common summands are split off, as Brooksbank and Luks do. By
    the theorem of Krull and Schmidt, the modules are isomorphic exactly if what remains of them is.
    """
    n, rng = source[0].shape[0], Random(0)
    if _differ_at_once(source, target):
        return None
    forward = Homomorphisms(source, target)
    for _ in range(_DRAWS):
        if (f := forward.random(rng)).rank() == n:
            return f
    if not forward or len(backward := Homomorphisms(target, source)) != len(forward):
        return None
    left = right = Summand(identity(source[0]), identity(source[0]))
    pieces = []
    while left.dimension:
        pair = _common_summand(Between(forward, left, right), Between(backward, right, left), rng)
        if pair is None:
            return None
        f, g = pair
        common, rest = fitting(f @ g)
        pieces.append(left.projection @ common.projection @ (common.basis @ f @ right.basis))
        left, right = left.inner(rest), right.inner(fitting(g @ f)[1])
    return reduce(add, pieces)


def _differ_at_once(source: Action[E], target: Action[E]) -> bool:
    """Tell whether a generator, or over a finite field a word, is not even similar to its partner."""
    pairs: Iterable[tuple[Matrix[E], Matrix[E]]] = zip(source, target, strict=True)
    if finite_order(source[0].field) is not None:
        pairs = chain(islice(zip(words(source), words(target), strict=True), 1), pairs)
    return any(invariant_factors(b) != invariant_factors(c) for b, c in pairs)


class Between(Generic[E]):
    """The homomorphisms from a summand of the source to one of the target, which the whole modules' ones span."""

    def __init__(self, maps: Homomorphisms[E], source: Summand[E], target: Summand[E]) -> None:
        self._maps, self._source, self._target = maps, source, target

    def __iter__(self) -> Iterator[Matrix[E]]:
        return (f for f in map(self._cut, self._maps) if not is_zero(f))

    def random(self, rng: Random) -> Matrix[E]:
        return self._cut(self._maps.random(rng))

    def cover(self) -> bool:
        """Tell whether their images together span the target."""
        space = zero_space(self._target.projection)
        for f in self:
            space = space.grown(f)[0]
            if not space.free:
                return True
        return False

    def _cut(self, f: Matrix[E]) -> Matrix[E]:
        return self._source.basis @ f @ self._target.projection


def _common_summand(forward: Between[E], backward: Between[E], rng: Random) -> tuple[Matrix[E], Matrix[E]] | None:
    """Return maps f and g whose product is not nilpotent, or None, which proves that the two are not isomorphic.

    The products span an ideal of the endomorphisms. If the maps cover both ways, as isomorphisms do, that ideal is not
    nilpotent. By Wedderburn's theorem nilpotent matrices do not span it, so some pair from the two bases will do.
    """

    def first(pairs: Iterable[tuple[Matrix[E], Matrix[E]]]) -> tuple[Matrix[E], Matrix[E]] | None:
        return next(((f, g) for f, g in pairs if not is_zero(stable_power(f @ g))), None)

    def drawn(count: int) -> Iterator[tuple[Matrix[E], Matrix[E]]]:
        return ((forward.random(rng), backward.random(rng)) for _ in range(count))

    pair = first(drawn(_DRAWS))
    if pair is None and forward.cover() and backward.cover():
        return first(chain(drawn(_DRAWS**2), ((f, g) for f in forward for g in backward)))
    return pair
