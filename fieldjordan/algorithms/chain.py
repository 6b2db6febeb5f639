"""The Krylov chain v, v B, v B^2, ... of one vector, up to its first dependent row."""

from dataclasses import dataclass
from typing import Generic

from fieldjordan.core.bulk import first_relation, krylov, stack, sweep_of
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.sweep import Sweep

_FIRST_DEPTH = 16


@dataclass(frozen=True, slots=True)
class KrylovBasis(Generic[E]):
    """A cyclic subspace: the order of its generator, its Krylov basis, and a sweep whose independent rows those are."""

    order: Poly[E]
    rows: Matrix[E]
    sweep: Sweep[E]


def chain(v: Matrix[E], b: Matrix[E], expected: int = _FIRST_DEPTH - 1) -> KrylovBasis[E]:
    """Return the Krylov basis of one row v.

    The depth starts just past the `expected` degree, and doubles until a row is dependent.
    """
    n = b.shape[0]
    depth = min(expected, n) + 1
    parts = [krylov(v, b, depth)]
    sweep = sweep_of(parts[0])
    while len(sweep.rows) == depth:
        more = n + 1 - depth if 2 * depth >= n else depth
        last = parts[-1][-1:]
        parts.append(krylov(last, b, more + 1)[1:])
        sweep, depth = sweep.extended(parts[-1]), depth + more
    degree = len(sweep.rows)
    return KrylovBasis(first_relation(sweep), stack(parts)[:degree], sweep)
