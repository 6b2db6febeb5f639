"""A(P v) = P(J v) for one vector v, in arithmetic that the matrices' kernel has no part in.

The kernel only reads entries out. A kernel that is consistently wrong, as one for another prime is, passes every
check that it computes itself, but not this one.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache, reduce
from random import Random
from typing import TYPE_CHECKING, TypeVar

from fieldjordan.core.field import E, Field, capabilities
from fieldjordan.core.scalars import integer

if TYPE_CHECKING:
    from fieldjordan.core.matrix import Matrix

V = TypeVar("V")


def agree(action: Callable[[Matrix[E]], Callable[[V], V]], v: V, a: Matrix[E], p: Matrix[E], j: Matrix[E]) -> bool:
    """Tell whether A(P v) = P(J v), given how a matrix acts on a vector."""
    times_p = action(p)
    return action(a)(times_p(v)) == times_p(action(j)(v))


@lru_cache(maxsize=64)
def fixed_numbers(bound: int, count: int) -> tuple[int, ...]:
    """Return the same numbers from 1 to bound - 1 each time. With no zero among them, v meets every column."""
    rng = Random(count)
    return tuple(rng.randrange(1, bound) for _ in range(count))


def by_members(field: Field[E], a: Matrix[E], p: Matrix[E], j: Matrix[E]) -> bool:
    """Check through the field's six members alone."""
    zero, n = field.element(0), a.shape[0]

    def action(m: Matrix[E]) -> Callable[[list[E]], list[E]]:
        rows = [[(k, c) for k, c in enumerate(row) if c != zero] for row in m.tolist()]
        return lambda v: [reduce(field.add, [field.mul(c, v[k]) for k, c in row], zero) for row in rows]

    record = capabilities(field)
    if record.random_element is not None and not record.entries_grow:
        rng = Random(n)
        drawn = [record.random_element(rng) for _ in range(n)]
        v = [field.element(1) if c == zero else c for c in drawn]
    else:
        v = [integer(field, k) for k in fixed_numbers(min(field.characteristic or 16, 16), n)]
    return agree(action, v, a, p, j)
