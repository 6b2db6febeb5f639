"""A matrix with parameters as matrices of polynomials, which between them cover the points where it is defined."""

from collections.abc import Iterator
from itertools import product

from fieldjordan.core.matrix import Matrix
from fieldjordan.core.pattern import Pattern
from fieldjordan_domains.functionfields import RationalFunction
from fieldjordan_domains.varieties import (
    Native,
    Rows,
    Space,
    Subresultants,
    denominators_under_roots,
    fractions_of,
    monic_factors,
)


class Chart:
    """A multiple of the matrix that has no denominators. Where the multiplier is not zero, both have one structure.

    Attributes:
        rows: The multiple.
        multiplier: What the matrix was multiplied by.
        nonzero: Irreducible polynomials that do not vanish where the chart holds.
        pieces: Monic factors of the characteristic polynomial, in the space's fiber variable, with multiplicities.
    """

    def __init__(self, space: Space, rows: Rows, blocks: list[list[int]], multiplier: Native, nonzero: list[Native]):
        self.space, self.rows, self.multiplier = space, rows, multiplier
        self.nonzero = space.distinct_factors([multiplier, *nonzero])
        charpolys = [space.charpoly([[rows[i][j] for j in block] for i in block]) for block in blocks]
        self.pieces = monic_factors(space, [(f, 1) for f in charpolys])
        self._sequences: dict[tuple[str, str], Subresultants] = {}

    def subresultants(self, f: Native, g: Native) -> Subresultants:
        """Return the sequence of two polynomials, which many cases share."""
        if f.degrees()[self.space.fiber] < g.degrees()[self.space.fiber]:
            f, g = g, f
        self.space.work.spend(5 * (len(f) + len(g)))
        key = (str(f), str(g))
        if key not in self._sequences:
            self._sequences[key] = Subresultants(self.space, f, g)
        return self._sequences[key]


def charts_of(space: Space, a: Matrix[RationalFunction], nonzero: list[Native]) -> Iterator[Chart]:
    """Yield the charts. There is one, unless a root makes several ways to write an entry as a fraction."""
    entries = [[fractions_of(space, e) for e in row] for row in a.tolist()]
    # Entries with the same denominators to choose from make the same choice.
    keys = [[tuple(str(bottom) for _, bottom in ways) for ways in row] for row in entries]
    kinds = list(dict.fromkeys(key for row in keys for key in row))
    blocks = Pattern(a).blocks()
    for picks in product(*(range(len(kind)) for kind in kinds)):
        pick = dict(zip(kinds, picks, strict=True))
        chosen = [
            [ways[pick[key]] for ways, key in zip(row, row_keys, strict=True)]
            for row, row_keys in zip(entries, keys, strict=True)
        ]
        common = space.ring.one
        bottoms = [*denominators_under_roots(space), *(bottom for row in chosen for _, bottom in row)]
        for bottom in (bottom for bottom in bottoms if not bottom.is_one()):
            space.work.product(common, bottom)
            common *= bottom / common.gcd(bottom)
        rows = [[space.mul(top, common / bottom) for top, bottom in row] for row in chosen]
        yield Chart(space, rows, blocks, common, nonzero)
