"""The rank of a matrix of polynomials on a variety, and the minors that vanish where it drops."""

from collections.abc import Iterator, Sequence

from fieldjordan_domains.functionfields.ring import Native
from fieldjordan_domains.shared.fraction_free import bareiss_step
from fieldjordan_domains.varieties.ideals import Ideal
from fieldjordan_domains.varieties.space import Space

Rows = list[list[Native]]


class Span:
    """Rows that are independent on an irreducible variety, after Bareiss's elimination.

    The entries stay minors of the rows as they were given. The ideal only decides which of them count as zero, so
    its own coefficients, which may be long, never enter.
    """

    def __init__(self, prime: Ideal) -> None:
        self._prime = prime
        self._rows: list[tuple[int, list[Native]]] = []

    def __len__(self) -> int:
        return len(self._rows)

    @property
    def minor(self) -> Native:
        """A largest minor that is not zero on the variety."""
        return self._rows[-1][1][self._rows[-1][0]] if self._rows else self._prime.space.ring.one

    def add(self, row: Sequence[Native]) -> bool:
        """Keep a row if it is independent of those before, and tell whether it is."""
        space, row = self._prime.space, list(row)
        previous = space.ring.one
        for j, other in self._rows:
            row = bareiss_step(row, other, j, previous, space.mul, space.divide)
            previous = other[j]
        shortest_first = sorted(range(len(row)), key=lambda j: len(row[j]))
        pivot = next((j for j in shortest_first if row[j] not in self._prime), None)
        if pivot is not None:
            self._rows.append((pivot, row))
        return pivot is not None


def row_times(space: Space, row: Sequence[Native], rows: Rows) -> list[Native]:
    """Return the product of a row and a matrix."""
    return [space.dot(row, column) for column in zip(*rows, strict=True)]


def rank_drops(prime: Ideal, rows: Rows, nonzero: Sequence[Native]) -> Iterator[list[Native]]:
    """Yield sets of equations. Where none of `nonzero` vanishes, the rank drops just where one of the sets holds."""
    for part in _summands(_without_units(prime, rows, nonzero)[0]):
        span = Span(prime)
        rank = sum(map(span.add, part))
        yield list(_minors(prime.space, part, rank, {0: prime.space.ring.one}))


def minors_of_size(ideal: Ideal, rows: Rows, size: int, nonzero: Sequence[Native]) -> list[Native]:
    """Return equations that hold, where none of `nonzero` vanishes, just where the rank is below this size."""
    rest, units = _without_units(ideal, rows, nonzero)
    return list(_minors(ideal.space, rest, max(size - units, 0), {0: ideal.space.ring.one}))


def _without_units(prime: Ideal, rows: Rows, nonzero: Sequence[Native]) -> tuple[Rows, int]:
    """Eliminate with the entries that cannot vanish, and count them. Each takes one from the rank at every point."""
    space = prime.space

    def is_unit(f: Native) -> bool:
        return bool(f) and (not space.variables_of(f) or all(q in nonzero for q, _ in space.factors(f)))

    eliminated = 0
    while True:  # Each pass removes a row.
        rows = [row for row in ([prime.normal(f) for f in row] for row in rows) if any(row)]
        units = [
            (len(f), f.total_degree(), i, j) for i, row in enumerate(rows) for j, f in enumerate(row) if is_unit(f)
        ]
        if not units:
            return rows, eliminated
        eliminated += 1
        *_, i, j = min(units)
        top = rows.pop(i)
        rows = [bareiss_step(row, top, j, space.ring.one, space.mul, space.divide) if row[j] else row for row in rows]


def _summands(rows: Rows) -> Iterator[Rows]:
    """Yield the parts of a matrix that share no row and no column."""
    groups: list[tuple[set[int], Rows]] = []
    for row in rows:
        columns, members = {j for j, f in enumerate(row) if f}, [row]
        for other in [group for group in groups if group[0] & columns]:
            groups.remove(other)
            columns, members = columns | other[0], other[1] + members
        groups.append((columns, members))
    for columns, members in groups:
        yield [[row[j] for j in sorted(columns)] for row in members]


def _minors(space: Space, rows: Rows, size: int, above: dict[int, Native]) -> Iterator[Native]:
    """Yield the minors that take `size` more of these rows, given those of the rows above by their columns' bits."""
    if not size:
        yield from above.values()
        return
    for i in range(len(rows) - size + 1):
        wider: dict[int, Native] = {}
        for columns, minor in above.items():
            space.work.spend(len(rows[i]))
            for j, f in enumerate(rows[i]):
                if f and not columns >> j & 1:
                    term = space.mul(minor, -f if (columns >> j).bit_count() % 2 else f)
                    wider[columns | 1 << j] = wider.get(columns | 1 << j, 0) + term
        if wider := {columns: minor for columns, minor in wider.items() if minor}:
            yield from _minors(space, rows[i + 1 :], size - 1, wider)
