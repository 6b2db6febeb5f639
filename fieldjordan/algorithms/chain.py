"""The Krylov chain v, v B, v B^2, ... of one vector, up to its first dependent row."""

from dataclasses import dataclass
from typing import Generic

from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly, monomial
from fieldjordan.core.sweep import Sweep

_FIRST_DEPTH = 16


@dataclass(frozen=True, slots=True)
class Chain(Generic[E]):
    """A cyclic subspace: the order of its generator, its Krylov basis, and a sweep whose independent rows those are."""

    order: Poly[E]
    rows: Matrix[E]
    sweep: Sweep[E]


def chain(v: Matrix[E], b: Matrix[E], expected: int = _FIRST_DEPTH - 1) -> Chain[E]:
    """Chain one row v. The depth starts just past the `expected` degree, and doubles until a row is dependent."""
    kernel, n = kernel_of(b), b.shape[0]
    depth = min(expected, n) + 1
    parts = [kernel.krylov(v, b, depth)]
    sweep = kernel.sweep(parts[0])
    while len(sweep.rows) == depth:
        more = n + 1 - depth if 2 * depth >= n else depth
        last = kernel.take_rows(parts[-1], [parts[-1].shape[0] - 1])
        parts.append(kernel.take_rows(kernel.krylov(last, b, more + 1), range(1, more + 1)))
        sweep, depth = sweep.extended(parts[-1]), depth + more
    degree = len(sweep.rows)
    (relation,) = kernel.to_polys(kernel.take_rows(sweep.relations(), [0]))
    return Chain(monomial(b.field, degree) - relation, kernel.take_rows(kernel.stack(parts), range(degree)), sweep)
