"""The eigenvalues at the generic point of an irreducible variety: how many there are, and where they meet."""

from collections.abc import Iterator
from itertools import combinations

from fieldjordan.cases.charts import Chart
from fieldjordan_domains.varieties import Ideal, Native, components, lifted, monic_factors


class Cluster:
    """Monic factors of the characteristic polynomial that are linked by common roots on the variety.

    Attributes:
        pieces: The factors with their multiplicities.
        count: The number of distinct roots.
        discriminant: Vanishes just where two of these roots meet.
    """

    def __init__(self, chart: Chart, prime: Ideal, pieces: list[tuple[Native, int]]) -> None:
        self._space = space = chart.space
        self.pieces = pieces
        self._product = space.product(q for q, _ in pieces)
        self._sequence = chart.subresultants(self._product, self._product.derivative(space.fiber))
        principal = self._sequence.principal
        self._excess = next(j for j in sorted(principal) if principal[j] not in prime)
        self.count = int(self._product.degrees()[space.fiber]) - self._excess
        self.discriminant = principal[self._excess]

    @property
    def is_squarefree(self) -> bool:
        """Whether each root belongs to one piece, and is simple there."""
        return not self._excess

    def radical(self) -> list[Native]:
        """Return the coefficients of a polynomial with each root once. Unless it is monic, the discriminant leads."""
        if self.is_squarefree:
            return self._space.ring.split(self._product, self._space.fiber)
        return self._sequence.quotient(self._excess)


class Spectrum:
    """The characteristic polynomial on a variety, as clusters that share no root.

    Attributes:
        count: The number of distinct eigenvalues.
    """

    def __init__(self, chart: Chart, prime: Ideal) -> None:
        self._chart, self._prime = chart, prime
        cylinder = lifted(prime)
        pieces = monic_factors(chart.space, [(cylinder.short(q), e) for q, e in chart.pieces])
        groups = [[i] for i in range(len(pieces))]
        resultants = {}
        for i, j in combinations(range(len(pieces)), 2):
            resultants[i, j] = chart.subresultants(pieces[i][0], pieces[j][0]).principal.get(0, chart.space.ring.zero)
            if groups[i] is not groups[j] and resultants[i, j] in prime:
                merged = sorted(groups[i] + groups[j])
                groups = [merged if k in merged else group for k, group in enumerate(groups)]
        self._resultants = [f for (i, j), f in resultants.items() if groups[i] is not groups[j]]
        self.clusters = [
            Cluster(chart, prime, [pieces[k] for k in group]) for i, group in enumerate(groups) if group[0] == i
        ]
        self.count = sum(cluster.count for cluster in self.clusters)

    def separators(self) -> list[Native]:
        """Return polynomials of which one vanishes just where eigenvalues meet."""
        return [*self._resultants, *(cluster.discriminant for cluster in self.clusters)]

    def meetings(self) -> Iterator[Ideal]:
        """Yield the components of the set where eigenvalues meet. Each has one dimension less than the variety."""
        prime, space = self._prime, self._chart.space
        equations = [(f, list[Native]()) for f in self._resultants]
        for cluster in self.clusters:
            # The radical's coefficients are the discriminant times bounded functions. They vanish with it, to a lower
            # order, which makes the ideal much easier.
            equations.append((cluster.discriminant, [] if cluster.is_squarefree else cluster.radical()))
        done: list[Native] = []
        for f, others in equations:
            for q, _ in space.factors(prime.short(f)):
                if q not in done:
                    yield from components(prime, [q, *others], [*self._chart.nonzero, *done], prime.dimension - 1)
                    done.append(q)
