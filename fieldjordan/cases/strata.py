"""A matrix on one irreducible variety: its generic structure there, and the smaller varieties where that changes."""

from collections.abc import Collection, Iterable, Iterator
from heapq import heappop, heappush

from fieldjordan.cases.charts import Chart
from fieldjordan.cases.eigenvalues import MultipleEigenvalues
from fieldjordan.cases.spectrum import Spectrum
from fieldjordan.cases.structures import (
    Structure,
    deciding_powers,
    invariant_degrees,
    largest_block,
    nilpotent_rank,
    structure_of,
)
from fieldjordan.core.bulk import echelon, krylov, stack, unit_rows
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import report, unreported
from fieldjordan_domains.finite import FiniteElement
from fieldjordan_domains.shared.threads import lazy
from fieldjordan_domains.varieties import (
    Ideal,
    Native,
    Rows,
    Span,
    components,
    images_on,
    is_possible,
    row_times,
    whole_space,
)

#: On a curve, a larger matrix has too many minors to take them all.
_ALL_MINORS = 6


class Stratum:
    """One chart on one irreducible variety.

    Attributes:
        structure: The Jordan structure at the generic point.
    """

    def __init__(self, chart: Chart, prime: Ideal, above: Collection[Structure] = ()) -> None:
        """Find the structure, given those of some varieties that hold this one."""
        self.chart, self.prime, self._space = chart, prime, chart.space
        self._spectrum = Spectrum(chart, prime)
        n = len(chart.rows)
        bounds = {(n,), *map(invariant_degrees, above)}
        # The structure at a point can only be more degenerate than the generic one, and at nearly all it is the same.
        for image in images_on(prime, chart.rows):
            with unreported():
                self._space.work.spend(1000 + 100 * n * n)
                self._image, self.structure = image, structure_of(image)
            if len(self.structure) == self._spectrum.count and (
                invariant_degrees(self.structure) in bounds or self._has_the_ranks(self.structure)
            ):
                return

    @lazy
    def _rows(self) -> Rows:
        return [[self.prime.short(f) for f in row] for row in self.chart.rows]

    @lazy
    def eigenvalues(self) -> MultipleEigenvalues:
        """The multiple eigenvalues, as functions on the variety."""
        return MultipleEigenvalues(self.chart, self.prime, self._spectrum, self.structure, self._rows)

    def _has_the_ranks(self, structure: Structure) -> bool:
        powers = deciding_powers(structure)
        images = zip(powers, self._nilpotent_images(powers), strict=True)
        return all(len(image) == nilpotent_rank(structure, k) for k, image in images)

    def _nilpotent_images(self, powers: range) -> Iterator[Span]:
        """Yield the row spaces of some powers of Q(A), where Q has each eigenvalue once."""
        ring, n = self._space.ring, len(self._rows)
        radicals = [self._space.primitive(cluster.radical()) for cluster in self._spectrum.clusters]
        radicals = [self._space.primitive([self.prime.short(c) for c in radical]) for radical in radicals]
        vectors = [[ring.one if i == j else ring.zero for j in range(n)] for i in _generating_rows(self._image)]
        for k in range(1, powers.stop):
            for radical in radicals:
                vectors = [self._applied(radical, vector) for vector in vectors]
            if k not in powers:
                continue
            span = Span(self.prime)
            for vector in vectors:
                while span.add(vector):
                    vector = row_times(self._space, vector, self._rows)
            yield span

    def _applied(self, coefficients: list[Native], vector: list[Native]) -> list[Native]:
        """Return a row times a polynomial's value at A."""
        powers = [vector]
        for _ in coefficients[1:]:
            powers.append(row_times(self._space, powers[-1], self._rows))
        return [self.prime.short(f) for f in row_times(self._space, coefficients, powers)]

    def borders(self) -> Iterator[Ideal]:
        """Yield smaller varieties that hold each point of another structure. Only a single point may be needless."""
        if not self.prime.dimension:
            return
        yield from self._spectrum.meetings()
        if largest_block(self.structure) < 2:
            return
        if self._space.dimension == 1 or (self.prime.dimension == 1 and len(self._rows) > _ALL_MINORS):
            for image in self._nilpotent_images(range(1, largest_block(self.structure))):
                yield from components(self.prime, [image.minor], self.chart.nonzero)
            return
        yield from self.eigenvalues.breaks()


def _generating_rows(a: Matrix[FiniteElement]) -> list[int]:
    """Return unit rows whose chains span the space. They do so at the generic point too."""
    n, chosen, spanned = a.shape[0], [], a[:0]
    for i in range(n):
        reduced, pivots = echelon(stack([spanned, krylov(unit_rows(a, [i]), a, n)]))
        if len(pivots) > spanned.shape[0]:
            chosen.append(i)
            spanned = reduced[: len(pivots)]
        if len(pivots) == n:
            break
    return chosen


def find_strata(charts: Iterable[Chart]) -> list[Stratum]:
    """Return the varieties that lie in no larger one of their structure."""
    found: dict[tuple[str, ...], Stratum] = {}
    for chart in charts:
        for stratum in _strata_of(chart):
            found.setdefault(stratum.prime.key, stratum)
    return list(found.values())


def _strata_of(chart: Chart) -> list[Stratum]:
    """A case lies on the border of a larger case, so the larger ones are all known when its turn comes."""
    whole, work = whole_space(chart.space), chart.space.work
    waiting = [(-whole.dimension, whole.key, whole)]
    seen = {whole.key}
    kept: list[Stratum] = []
    while waiting:
        prime = heappop(waiting)[-1]
        if any(f in prime for f in chart.nonzero) or not is_possible(prime):
            continue
        above = {s.structure for s in kept if s.prime.dimension > prime.dimension and prime.lies_in(s.prime)}
        stratum = Stratum(chart, prime, above)
        if stratum.structure in above:
            continue
        kept.append(stratum)
        for border in stratum.borders():
            if border.key not in seen:
                seen.add(border.key)
                heappush(waiting, (-border.dimension, border.key, border))
            report("Cases, in steps of the limit", work.spent, work.limit)
    return kept
