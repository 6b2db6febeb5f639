"""Cycles from the expanded comatrix, by the stacked column reduction with shifts (sections 2.5 and 3.1).

The paper stacks C_0, ..., C_(m-1) and reduces columns. Here the stack is transposed, as in the authors' program: a
row is (v_0 | v_1 | ...), where Q(A) v_0 = 0 and Q(A) v_k = v_(k-1), and row operations keep that true.
"""

from collections.abc import Sequence

from fieldjordan.algorithms.decomposition import Cycles
from fieldjordan.algorithms.expansion import expand
from fieldjordan.algorithms.faddeev import Comatrix
from fieldjordan.algorithms.independence import EndVectors
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly


def cycles_from_stack(b: Matrix[E], q: Poly[E], stack: Sequence[Matrix[E]]) -> list[Cycles[E]]:
    """Return the cycles for q, longest first, from matrices C_k whose last spans q's primary component."""
    kernel, n = kernel_of(b), b.shape[0]
    missing = len(stack)  # The lengths of the cycles add up to the multiplicity.
    stack = [c for c in stack if not kernel.is_zero(c)]  # Leading zeros only: no cycle is that long.
    rows = kernel.transpose(kernel.stack(stack))
    ends = EndVectors(b, q.degree)
    found: list[Cycles[E]] = []
    for length in range(len(stack), 0, -1):
        rows, pivots = kernel.echelon(rows)
        live = sum(pivot < n for pivot in pivots)
        cycles, width = kernel.take_rows(rows, range(live)), length * n
        if missing == length:  # Only one cycle is left.
            chosen = [0] if not found else ends.accept(kernel.take_columns(cycles, range(n)), 1)
        else:
            chosen = ends.accept(kernel.take_columns(cycles, range(n)), missing // length)
        if chosen:
            found.append(
                Cycles(q, length, kernel.take_columns(kernel.take_rows(cycles, chosen), range(width - n, width)))
            )
            missing -= length * len(chosen)
        if not missing:
            break
        # Shift the rows that start with a nonzero vector by one place, then cut off the first place.
        shifted = kernel.take_columns(cycles, range(width - n))
        others = kernel.take_columns(kernel.take_rows(rows, range(live, len(pivots))), range(n, width))
        rows = kernel.stack([shifted, others])
    return found


def comatrix_cycles(b: Matrix[E], comatrix: Comatrix[E], factors: Sequence[tuple[Poly[E], int]]) -> list[Cycles[E]]:
    """Decompose the space by the paper's method, given the factored characteristic polynomial.

    Each C_k has deg Q matrix coefficients, and the top one suffices: that of C_(m-1) is (charpoly / Q^m)(A), whose
    image is the whole primary component.
    """
    return [
        cycles
        for q, multiplicity in factors
        for cycles in cycles_from_stack(b, q, [c[-1] for c in expand(comatrix.coefficients, q, multiplicity)])
    ]
