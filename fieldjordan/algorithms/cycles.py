"""Cycles from the expanded comatrix, by the stacked column reduction with shifts (sections 2.5 and 3.1).

The paper stacks C_0, ..., C_(m-1) and reduces columns. Here the stack is transposed, as in the authors' program: a
row is (v_0 | v_1 | ...), where Q(A) v_0 = 0 and Q(A) v_k = v_(k-1), and row operations keep that true.
"""

from collections.abc import Sequence

from fieldjordan.algorithms.decomposition import Cycles
from fieldjordan.algorithms.expansion import expand
from fieldjordan.algorithms.independence import EndVectors
from fieldjordan.core.bulk import echelon, is_zero, stack
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly


def cycles_from_stack(b: Matrix[E], q: Poly[E], terms: Sequence[Matrix[E]]) -> list[Cycles[E]]:
    """Return the cycles for q, longest first, from matrices C_k whose last spans q's primary component."""
    if len(terms) == 1:  # Any nonzero column generates the one cycle.
        return [Cycles(q, 1, echelon(terms[0].T)[0][:1])]
    n = b.shape[0]
    missing = len(terms)  # The lengths of the cycles add up to the multiplicity.
    terms = [c for c in terms if not is_zero(c)]  # Leading zeros only: no cycle is that long.
    rows = stack(terms).T
    ends = EndVectors(b, q.degree)
    found: list[Cycles[E]] = []
    for length in range(len(terms), 0, -1):
        rows, pivots = echelon(rows)
        live = sum(pivot < n for pivot in pivots)
        cycles, width = rows[:live], length * n
        if missing == length:  # Only one cycle is left.
            chosen = [0] if not found else ends.accept(cycles[:, :n], 1)
        else:
            chosen = ends.accept(cycles[:, :n], missing // length)
        if chosen:
            found.append(Cycles(q, length, cycles[chosen][:, width - n : width]))
            missing -= length * len(chosen)
        if not missing:
            break
        # Shift the rows that start with a nonzero vector by one place, then cut off the first place.
        shifted = cycles[:, : width - n]
        others = rows[live : len(pivots)][:, n:width]
        rows = stack([shifted, others])
    return found


def comatrix_cycles(
    b: Matrix[E], comatrix: Sequence[Matrix[E]], factors: Sequence[tuple[Poly[E], int]]
) -> list[Cycles[E]]:
    """Decompose the space by the paper's method, given the factored characteristic polynomial.

    Each C_k has deg Q matrix coefficients, and the top one suffices: that of C_(m-1) is (charpoly / Q^m)(A), whose
    image is the whole primary component.
    """
    return [
        cycles
        for q, multiplicity in factors
        for cycles in cycles_from_stack(b, q, [c[-1] for c in expand(comatrix, q, multiplicity)])
    ]
