"""What the places of the zeros show: direct sums, diagonal blocks of a triangular form, and invariant subspaces."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from fieldjordan.core.builtin import conditions_of
from fieldjordan.core.field import E, entries_grow
from fieldjordan.core.matrix import Matrix, kernel_of

#: A triangular form with more blocks than this is worked on factor by factor, each in the coordinates that it reaches.
FEW_BLOCKS = 6
#: Up to this size, a matrix of numbers is quick whatever its zeros are.
_QUICK_SIZE = 16


def has_telling_zeros(a: Matrix[E]) -> bool:
    """Tell whether to look at the zeros of a square matrix first. Where entries do not grow, they save little."""
    n = a.shape[0]
    return (n > _QUICK_SIZE or (n > FEW_BLOCKS and conditions_of(a.field) is not None)) and entries_grow(a.field)


def mean_row_entries(a: Matrix[E]) -> float:
    """Return how many entries of a row are not zero, on average."""
    return sum(map(int.bit_count, kernel_of(a).pattern(a))) / a.shape[0]


def is_scattered(blocks: Sequence[list[int]]) -> bool:
    """Tell whether a triangular form has many blocks, of which none is the greater part."""
    return len(blocks) > FEW_BLOCKS and 2 * max(map(len, blocks)) <= sum(map(len, blocks))


def members(mask: int) -> list[int]:
    """Return the places of the bits that are set, ascending."""
    places = []
    while mask:
        lowest = mask & -mask
        places.append(lowest.bit_length() - 1)
        mask ^= lowest
    return places


T = TypeVar("T")


class Pattern:
    """The graph with an edge from i to j where entry (i, j) is not zero. A set of indices is the bits of an int."""

    def __init__(self, a: Matrix[E]) -> None:
        kernel = kernel_of(a)
        self._forward, self._backward = kernel.pattern(a), kernel.pattern(a.T)
        self._all = (1 << a.shape[0]) - 1

    def summands(self) -> list[list[int]]:
        """Return the connected components. The matrix is the direct sum of its parts on these."""
        edges = [out | back for out, back in zip(self._forward, self._backward, strict=True)]
        left, found = self._all, []
        while left:
            component = _reached(edges, left & -left, left)
            found.append(members(component))
            left ^= component
        return found

    def blocks(self) -> list[list[int]]:
        """Return the strongly connected components, by Kosaraju's method. They are the blocks of a triangular form."""
        left, found = self._all, []
        for i in reversed(list(self._finishing_order())):
            if left >> i & 1:
                component = _reached(self._backward, 1 << i, left)
                found.append(members(component))
                left ^= component
        return found

    def span(self, indices: Sequence[int]) -> list[int]:
        """Return the least set that holds these indices, and whose unit rows span an invariant subspace."""
        return members(_reached(self._forward, sum(1 << i for i in indices), self._all))

    def _finishing_order(self) -> Iterator[int]:
        unseen, path = self._all, list[int]()
        while unseen or path:
            ahead = self._forward[path[-1]] & unseen if path else unseen
            if ahead:
                path.append(ahead.bit_length() - 1)
                unseen ^= 1 << path[-1]
            else:
                yield path.pop()


def _reached(edges: Sequence[int], start: int, within: int) -> int:
    reached = waiting = start
    while waiting and reached != within:
        i = waiting.bit_length() - 1
        new = edges[i] & within & ~reached
        reached |= new
        waiting ^= 1 << i | new
    return reached


def scales_along_forest(rows: Sequence[Sequence[Any]], one: T, step: Callable[[Any, T], T]) -> list[T]:
    """Choose a diagonal scaling along a spanning forest of a square matrix's pattern.

    Each tree starts with `one`. `step` gives the next scale from the entry that links it, and the scale before it.
    """
    scales: dict[int, T] = {}
    for start in range(len(rows)):
        waiting = [] if start in scales else [start]
        scales.setdefault(start, one)
        while waiting:
            j = waiting.pop()
            for i in range(len(rows)):
                if i not in scales and (link := rows[i][j] or rows[j][i]):
                    scales[i] = step(link, scales[j])
                    waiting.append(i)
    return [scales[i] for i in range(len(rows))]
