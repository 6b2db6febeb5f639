"""The cubic method: split the space into cyclic subspaces by dual vectors, without factoring.

Let K be a chain under B, and L a chain under B^T of the same length, started from the functional that is 1 on K's
last row and 0 on its others. K L^T is triangular with a unit antidiagonal, so L's kernel is an invariant complement
of K. Random vectors decide only how soon such a pair is found.
"""

from collections.abc import Iterator
from random import Random

from fieldjordan.algorithms.chain import chain
from fieldjordan.algorithms.decomposition import Summands
from fieldjordan.algorithms.long_summands import SHORT_DEGREE, Splitter
from fieldjordan.algorithms.shifted_form import Coordinates, shifted_form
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
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import report
from fieldjordan.core.scalars import zero
from fieldjordan.core.stepping import stepper_of
from fieldjordan.core.sweep import Sweep, complement

_BATCH_GROWTH = 4


def split(b: Matrix[E]) -> tuple[Coordinates[E], list[Summands[E]]]:
    """Return cyclic summands whose direct sum is the whole space, and the coordinates that they are given in."""
    coordinates, found, basis, rest = _after_long_summands(b)
    for summands, pivots, free, r in _rounds(rest):
        found.append(Summands(summands.order, summands.rows if basis is None else summands.rows @ basis))
        if r is not None:
            basis = identity(b) if basis is None else basis
            basis = minus_product(basis[free], r, basis[pivots])
    return coordinates, found


def orders(b: Matrix[E]) -> list[tuple[Poly[E], int]]:
    """Return the orders of cyclic summands, each with a count, without carrying their bases back."""
    _, found, _, rest = _after_long_summands(b)
    found += [summands for summands, *_ in _rounds(rest)]
    return [(summands.order, summands.count) for summands in found]


def _after_long_summands(b: Matrix[E]) -> tuple[Coordinates[E], list[Summands[E]], Matrix[E] | None, Matrix[E]]:
    """Return coordinates, the long summands in them, and a complement: its basis, or None for all, and B on it."""
    coordinates, rng = Coordinates(stepper_of(b)), Random(0)
    count = kernel_of(b).krylov_block(b)
    if count is None or coordinates.b.krylov(random_rows(b, 1, rng), SHORT_DEGREE + 1).rank() <= SHORT_DEGREE:
        return coordinates, [], None, b
    if count > 1:
        coordinates = shifted_form(coordinates.b, count, rng)
    splitter = Splitter(coordinates.b, rng)
    found = list(splitter.summands())
    return coordinates, found, *splitter.complement()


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
