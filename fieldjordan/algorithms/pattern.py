"""What the places of the zeros show: direct sums, diagonal blocks of a triangular form, and invariant subspaces."""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix, kernel_of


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
