"""Generators from Krylov rows alone. If f(A) = 0 and Q^e is all of Q in f, (f / Q^e)(A) v is in Q's component."""

from collections import defaultdict
from collections.abc import Sequence
from math import prod
from random import Random

from fieldjordan.algorithms.decomposition import Primary
from fieldjordan.core.bulk import coefficient_rows, is_zero, krylov, random_rows, stack, unit_rows
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import monomial

_SPARE_TRIES = 2


def projections(b: Matrix[E], primaries: Sequence[Primary[E]], wanted: Sequence[int]) -> dict[int, Matrix[E]]:
    """Return, for some of the wanted factors, a vector of the order Q^e for each cycle that the factor has.

    Where e is not known it is taken as the multiplicity, and such a vector exists only if there is one cycle.
    Several vectors are likely to be independent, but need not be.
    """
    if not wanted:
        return {}
    exponents = [primary.longest or primary.multiplicity for primary in primaries]
    f = prod((primary.factor**e for primary, e in zip(primaries, exponents, strict=True)), start=monomial(b.field, 0))
    counts = {i: primaries[i].multiplicity // exponents[i] for i in wanted}
    found: dict[int, list[Matrix[E]]] = defaultdict(list)
    rng = Random(0)
    for attempt in range(max(counts.values()) + _SPARE_TRIES):
        if not wanted:
            break
        ends = [f // primaries[i].factor for i in wanted]
        depth = max(g.degree for g in ends) + 1
        # With one factor every vector lies in its primary component, and a unit vector is the smallest.
        v = unit_rows(b, [0]) if depth == 1 and not attempt else random_rows(b, 1, rng)
        rows = krylov(v, b, depth)
        images = coefficient_rows(b, ends, depth) @ rows
        for position, i in enumerate(wanted):
            end, e = images[[position]], exponents[i]
            if not is_zero(end):
                found[i].append(end if e == 1 else coefficient_rows(b, [f // primaries[i].factor ** e], depth) @ rows)
        # Where e was a guess, a failure nearly always means that it is wrong.
        wanted = [i for i in wanted if len(found[i]) < counts[i] and (primaries[i].longest or exponents[i] == 1)]
    return {i: stack(vectors) for i, vectors in found.items() if len(vectors) == counts[i]}
