"""The cycles of a matrix that is a direct sum, from those of its parts."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from fieldjordan.algorithms.decomposition import Cycles
from fieldjordan.core.bulk import stack
from fieldjordan.core.factoring.ordering import in_order
from fieldjordan.core.field import E
from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly


def joined_cycles(
    kernel: MatrixKernel[E], n: int, parts: Iterable[tuple[Sequence[int], Sequence[Cycles[E]]]]
) -> list[Cycles[E]]:
    """Return the cycles in J's order, given each part's coordinates and its own cycles."""
    generators: dict[Poly[E], dict[int, list[Matrix[E]]]] = defaultdict(lambda: defaultdict(list))
    for places, decomposition in parts:
        for cycles in decomposition:
            generators[cycles.factor][cycles.exponent].append(kernel.scatter(cycles.generators, places, n))
    return [
        Cycles(q, exponent, stack(generators[q][exponent]))
        for q in in_order(generators)
        for exponent in sorted(generators[q], reverse=True)
    ]
