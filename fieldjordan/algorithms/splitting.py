"""The cubic method: split the space into cyclic subspaces by dual vectors, without factoring.

Let K be a chain under B, and L a chain under B^T of the same length, started from the functional that is 1 on K's
last row and 0 on its others. K L^T is triangular with a unit antidiagonal, so L's kernel is an invariant complement
of K. Random vectors decide only how soon such a pair is found.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from random import Random
from typing import Generic

from fieldjordan.algorithms.chain import chain
from fieldjordan.algorithms.completion import completed
from fieldjordan.core.bulk import (
    identity,
    is_zero,
    krylov,
    minus_product,
    random_nonzero_row,
    random_rows,
    sparse,
    sweep_of,
)
from fieldjordan.core.field import E, entries_grow
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import report
from fieldjordan.core.scalars import zero
from fieldjordan.core.sweep import Sweep, complement

_BATCH_GROWTH = 4
#: From this size on, a chain that lacks no more than so many rows is completed, which is cheaper than two more.
_COMPLETED_SIZE, _MISSING = 256, 16


@dataclass(frozen=True, slots=True)
class Summands(Generic[E]):
    """Cyclic summands of one order. `rows` has their Krylov bases, one after another."""

    order: Poly[E]
    rows: Matrix[E]

    @property
    def count(self) -> int:
        """The number of summands."""
        return self.rows.shape[0] // self.order.degree


def split(b: Matrix[E]) -> list[Summands[E]]:
    """Return cyclic summands whose direct sum is the whole space."""
    found: list[Summands[E]] = []
    to_original: Matrix[E] | None = None  # The current basis in the first coordinates; None for the identity.
    for summands, pivots, free, r in _rounds(b):
        rows = summands.rows if to_original is None else summands.rows @ to_original
        found.append(Summands(summands.order, rows))
        if r is not None:
            basis = identity(b) if to_original is None else to_original
            to_original = minus_product(basis[free], r, basis[pivots])
    return found


def orders(b: Matrix[E]) -> list[tuple[Poly[E], int]]:
    """Return the orders of cyclic summands, each with a count, without carrying their bases back."""
    return [(summands.order, summands.count) for summands, *_ in _rounds(b)]


def _rounds(b: Matrix[E]) -> Iterator[tuple[Summands[E], list[int], list[int], Matrix[E] | None]]:
    """Yield summands in the current coordinates, and the complement: e_f - r[f] on the pivots, for each free f."""
    rng, n = Random(0), b.shape[0]
    last: Poly[E] | None = None
    batch = 1
    while size := b.shape[0]:
        count = min(batch, size // last.degree) if last else 1
        result = _batch_round(b, last, count, rng) if last and count > 1 else None
        summands, dual = result or _single_round(b, last, rng)
        complete = count == 1 or (result is not None and summands.count == count)
        batch = batch * _BATCH_GROWTH if complete and summands.order == last else 1
        last = summands.order
        if dual is None:
            yield summands, [], [], None
            return
        pivots, r = list(dual.pivots), dual.free_part().T
        free = complement(pivots, size)
        yield summands, pivots, free, r
        columns = b[:, free]
        b = minus_product(columns[free], r, columns[pivots])
        report("Splitting", n - len(free), n)


def _single_round(b: Matrix[E], last: Poly[E] | None, rng: Random) -> tuple[Summands[E], Sweep[E] | None]:
    """Find one summand and the sweep of its dual chain, which is None if the summand is the whole space."""
    n = b.shape[0]
    v = random_nonzero_row(b, rng)
    own = chain(v, b, last.degree) if last else chain(v, b)
    is_nearly_whole = n >= _COMPLETED_SIZE and 0 < n - own.order.degree <= _MISSING and not entries_grow(b.field)
    if is_nearly_whole and (whole := completed(own, b, rng)):
        return Summands(*whole), None
    transposed = b.T if own.order.degree < n else b
    while (d := own.order.degree) < n:
        dual = chain(own.sweep.functionals([d - 1]), transposed, d + d // 16)
        longer = dual.order.degree
        if longer > d:  # Swap sides. The degree rises each time, so this ends.
            own = chain(dual.sweep.functionals([longer - 1]), b, longer + longer // 16)
        if own.order.degree == longer < n:
            return Summands(own.order, own.rows), dual.sweep
    return Summands(own.order, own.rows), None


def _batch_round(b: Matrix[E], f: Poly[E], count: int, rng: Random) -> tuple[Summands[E], Sweep[E] | None] | None:
    """Find up to `count` summands of order f at once, or return None."""
    n, d = b.shape[0], f.degree
    rows = _chains_killed_by(f, random_rows(b, count, rng), b)
    if rows is None:
        return None
    sweep = sweep_of(rows)
    # A chain's independent rows come first in it, so it is whole if its last row is independent.
    positions = [position for position, i in enumerate(sweep.rows) if i % d == d - 1]
    if not positions:
        return None
    whole = Summands(f, rows[[sweep.rows[p] - k for p in positions for k in reversed(range(d))]])
    if len(positions) * d == n:
        return whole, None
    duals = _chains_killed_by(f, sweep.functionals(positions), b.T)
    return None if duals is None else (whole, sweep_of(duals))


def _chains_killed_by(f: Poly[E], vectors: Matrix[E], b: Matrix[E]) -> Matrix[E] | None:
    """Return the first deg f rows of each vector's chain, or None unless f(B) kills every vector."""
    depth = f.degree + 1
    rows = krylov(vectors, b, depth)
    total = rows.shape[0]
    terms = [(k, c) for k, c in enumerate(f.coefficients) if c != zero(b.field)]
    entries = [(i, i * depth + k, c) for i in range(vectors.shape[0]) for k, c in terms]
    if not is_zero(sparse(b, vectors.shape[0], total, entries) @ rows):
        return None
    return rows[[i for i in range(total) if i % depth < depth - 1]]
