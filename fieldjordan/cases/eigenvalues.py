"""The multiple eigenvalues on a variety, and where their blocks break although they meet no other eigenvalue.

An eigenvalue is the space's fiber variable. The pairs of a point and an eigenvalue there form a cover of the variety.
"""

from collections.abc import Iterator
from typing import NamedTuple

from fieldjordan.cases.charts import Chart
from fieldjordan.cases.spectrum import Spectrum
from fieldjordan.cases.structures import Structure, nilpotent_rank
from fieldjordan_domains.shared.threads import lazy
from fieldjordan_domains.varieties import (
    Ideal,
    Native,
    Rows,
    components,
    graph,
    lifted,
    minors_of_size,
    projected,
    rank_drops,
    row_times,
)


class _Roots(NamedTuple):
    """The roots of one piece that have one multiplicity: the zeros of the equations at which the derivative is not."""

    piece: Native
    multiplicity: int
    equations: list[Native]
    derivative: Native


class MultipleEigenvalues:
    """The eigenvalues of a chart on an irreducible variety whose structure is known."""

    def __init__(self, chart: Chart, prime: Ideal, spectrum: Spectrum, structure: Structure, rows: Rows) -> None:
        self._chart, self._prime, self._spectrum, self._structure, self._rows = chart, prime, spectrum, structure, rows
        self._space, self._cylinder = chart.space, lifted(prime)

    @lazy
    def _apart(self) -> list[Native]:
        """Irreducible polynomials of which none vanishes where the chart holds and no eigenvalues meet."""
        polys = [*self._chart.nonzero, *self._spectrum.separators()]
        return self._space.distinct_factors(map(self._prime.short, polys))

    def _roots(self, multiplicities: set[int]) -> Iterator[_Roots]:
        space = self._space
        for cluster in self._spectrum.clusters:
            if cluster.is_squarefree:
                yield from (_Roots(q, e, [q], space.ring.one) for q, e in cluster.pieces if e in multiplicities)
                continue
            derivatives = [space.product(q for q, e in cluster.pieces for _ in range(e))]
            for m in range(1, max(multiplicities, default=0) + 1):
                derivatives.append(derivatives[-1].derivative(space.fiber))
                if m in multiplicities and derivatives[m]:
                    yield from (
                        _Roots(q, m, [q, *derivatives[:m]], derivatives[m]) for q, e in cluster.pieces if e <= m
                    )

    def _covers(self, roots: _Roots) -> list[Ideal]:
        """Return the components of the cover by some roots."""
        constant, *higher = self._space.ring.split(roots.piece, self._space.fiber)
        if len(higher) == 1:
            cover = graph(self._cylinder, -constant)
            found = [cover] if all(f in cover for f in roots.equations) else []
        else:
            found = components(self._cylinder, roots.equations, self._apart, self._prime.dimension)
        return [cover for cover in found if roots.derivative not in cover]

    def covers(self) -> Iterator[Ideal]:
        """Yield the components of the covers by all the multiple eigenvalues."""
        for roots in self._roots({sum(sizes) for sizes in self._structure} - {1}):
            yield from self._covers(roots)

    def breaks(self) -> Iterator[Ideal]:
        """Yield the components of the set where no eigenvalues meet, but the blocks of one break."""
        for roots in self._roots({sum(sizes) for sizes in self._structure if sizes[0] > 1}):
            kinds = {sizes for sizes in self._structure if sum(sizes) == roots.multiplicity}
            if len(kinds) == 1 and roots.piece.degrees()[self._space.fiber] > 1:
                yield from map(projected, self._breaks_of_one_kind(roots, *kinds))
                continue
            for cover in self._covers(roots):
                for power in self._powers(cover, max(kinds)[0]):
                    for minors in rank_drops(cover, power, self._apart):
                        yield from map(projected, components(cover, minors, self._apart))

    def _breaks_of_one_kind(self, roots: _Roots, sizes: tuple[int, ...]) -> Iterator[Ideal]:
        """Where the roots all have the same blocks, their ranks are known, and the cover need not be decomposed."""
        nonzero = [*self._apart, *self._space.distinct_factors([self._cylinder.short(roots.derivative)])]
        for k, power in enumerate(self._powers(self._cylinder, sizes[0]), 1):
            rank = len(power) - roots.multiplicity + nilpotent_rank((sizes,), k)
            minors = minors_of_size(self._cylinder, power, rank, nonzero)
            yield from components(self._cylinder, [*minors, *roots.equations], nonzero)

    def _powers(self, cover: Ideal, largest_block: int) -> Iterator[Rows]:
        """Yield the powers of A less the eigenvalue. From the largest block on, their rank cannot drop."""
        eigenvalue = self._space.ring.variables[self._space.fiber]
        shifted = [[f - eigenvalue if i == j else f for j, f in enumerate(row)] for i, row in enumerate(self._rows)]
        power = shifted = [[cover.short(f) for f in row] for row in shifted]
        for k in range(1, largest_block):
            if k > 1:
                power = [[cover.short(f) for f in row_times(self._space, row, shifted)] for row in power]
            yield power
