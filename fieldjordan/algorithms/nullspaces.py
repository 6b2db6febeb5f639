"""The cubic method where entries grow: cycles from the kernels of Q(A)^k.

Splitting changes coordinates in every round, which over QQ swells the entries until nothing finishes. Here every
vector comes from A itself, so P stays small.
"""

from collections.abc import Callable, Sequence
from functools import cache
from random import Random
from typing import Generic

from fieldjordan.algorithms.decomposition import Cycles
from fieldjordan.algorithms.independence import EndVectors
from fieldjordan.core.bulk import (
    coefficient_rows,
    is_zero,
    krylov,
    left_kernel,
    primitive,
    random_rows,
    rank_bound,
    unit_rows,
)
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import report

_TRIES = 3
#: Up to this size an elimination is cheap, and up to this degree so is Q(A).
_SMALL_SIZE, _LOW_DEGREE = 16, 8


class _Powers(Generic[E]):
    """The powers of a matrix, each computed once."""

    __slots__ = ("_known",)

    def __init__(self, a: Matrix[E]) -> None:
        self._known = {1: a}

    def __call__(self, k: int) -> Matrix[E]:
        known = self._known
        if k not in known:
            part = max(max(j for j in known if j < k), k // 2)
            known[k] = self(part) @ self(k - part)
        return known[k]


def block_sizes(nullity: Callable[[int], int], multiplicity: int) -> list[int]:
    """Return the lengths of the cycles, falling, from nullity(k) = dim ker Q(A)^k / deg Q.

    The nullity is concave in k, and its slope is the number of cycles that are that long. So a stretch on which it
    looks straight from its two ends holds no cycle's length, and is crossed in doubling steps.
    """
    sizes: list[int] = []
    k, step, straight = 1, 1, 0
    value = slope = nullity(1)
    while value < multiplicity:
        if slope == 1 or value + 1 == multiplicity:  # Only one cycle goes on.
            return [k + multiplicity - value, *[k] * (slope - 1), *sizes[::-1]]
        step = max(1, min(step, (multiplicity - value) // slope))
        rise = nullity(k + step) - value
        if rise == slope * step:
            k, value, straight = k + step, value + rise, straight + 1
            step *= 2 if straight > 1 else 1
        elif step > 1:
            step, straight = step // 2, 0
        else:
            sizes += [k] * (slope - rise)
            k, value, slope, straight = k + 1, value + rise, rise, 0
    return [*[k] * slope, *sizes[::-1]]


def _component(b: Matrix[E], power: _Powers[E], size: int) -> tuple[Matrix[E], Matrix[E]] | None:
    """Return a basis of Q's primary component, of this size, and B in that basis. Return None where it would not pay.

    One elimination of full size then serves for all the powers of Q(B). Quick ranks tell which power to eliminate.
    """
    n, k = b.shape[0], 1
    while n > _SMALL_SIZE and 3 * size <= 2 * n and k < 2 * size and (rank := rank_bound(power(k))) is not None:
        if n - rank >= size:
            basis, units = left_kernel(power(k))
            if len(units) == size:
                return basis, basis @ b[:, units]
        k *= 2
    return None


def exponents(a: Matrix[E], q: Poly[E], multiplicity: int) -> list[int]:
    """Return the exponents of q's elementary divisors, falling, from the ranks of the powers of q(A)."""
    if multiplicity == 1:
        return [1]
    power, n, d = _Powers(q(a)), a.shape[0], q.degree
    if component := _component(a, power, d * multiplicity):
        return exponents(component[1], q, multiplicity)
    return block_sizes(lambda k: (n - power(k).rank()) // d, multiplicity)


def nullspace_cycles(b: Matrix[E], charpoly: Poly[E], factors: Sequence[tuple[Poly[E], int]]) -> list[Cycles[E]]:
    """Decompose the space, given the factored characteristic polynomial."""
    n = b.shape[0]
    value = cache(lambda i: factors[i][0](b))

    def may_have_one_cycle(i: int) -> bool:
        q, multiplicity = factors[i]
        rank = rank_bound(value(i)) if multiplicity > 1 and q.degree <= _LOW_DEGREE else None
        return rank is None or n - rank == q.degree

    single = _single_cycles(b, charpoly, factors, list(filter(may_have_one_cycle, range(len(factors)))))
    found: list[Cycles[E]] = []
    for i, (q, multiplicity) in enumerate(factors):
        found += [single[i]] if i in single else _from_kernels(b, q, _Powers(value(i)), multiplicity)
        report("Finding cycles", i + 1, len(factors))
    return found


def _single_cycles(
    b: Matrix[E], charpoly: Poly[E], factors: Sequence[tuple[Poly[E], int]], wanted: list[int]
) -> dict[int, Cycles[E]]:
    """Find, from Krylov rows alone, factors that have one cycle: (charpoly / Q)(A) v is not zero for those only."""
    rng = Random(0)
    found: dict[int, Cycles[E]] = {}
    for attempt in range(_TRIES):
        if not wanted:
            break
        ends = [charpoly // factors[i][0] for i in wanted]
        depth = max(f.degree for f in ends) + 1
        # With one factor every vector lies in its primary component, and a unit vector is the smallest.
        v = unit_rows(b, [0]) if depth == 1 and not attempt else random_rows(b, 1, rng)
        rows = krylov(v, b, depth)
        images = coefficient_rows(b, ends, depth) @ rows
        for position, i in enumerate(wanted):
            (q, m), end = factors[i], images[[position]]
            if not is_zero(end):
                top = end if m == 1 else coefficient_rows(b, [charpoly // q**m], depth) @ rows
                found[i] = Cycles(q, m, primitive(top, 1))
        wanted = [i for i in wanted if i not in found and factors[i][1] == 1]
    return found


def _from_kernels(b: Matrix[E], q: Poly[E], power: _Powers[E], multiplicity: int) -> list[Cycles[E]]:
    if component := _component(b, power, q.degree * multiplicity):
        basis, restricted = component
        inside = _from_kernels(restricted, q, _Powers(q(restricted)), multiplicity)
        return [Cycles(q, c.exponent, primitive(c.generators @ basis, 1)) for c in inside]
    nullspace = cache(lambda k: left_kernel(power(k))[0])
    sizes = block_sizes(lambda k: nullspace(k).shape[0] // q.degree, multiplicity)
    ends, found = EndVectors(b, q.degree), []
    for length in sorted(set(sizes), reverse=True):
        tops = nullspace(length)
        chosen = ends.accept(tops @ power(length - 1) if length > 1 else tops, sizes.count(length))
        found.append(Cycles(q, length, primitive(tops[chosen], 1)))
    return found
