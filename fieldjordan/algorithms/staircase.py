"""The cycles of an eigenvalue r of a sparse matrix, from one elimination of N = B - r. The powers of N would fill in.

The kernel of N starts the cycles. A cycle grows if its generator is some v N, up to multiples of the generators of the
cycles that have ended, which are no longer than it. Then v is its new generator. Otherwise it ends.
"""

from fieldjordan.algorithms.decomposition import Cycles
from fieldjordan.core.bulk import primitive
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.pattern import has_telling_zeros, mean_row_entries
from fieldjordan.core.poly import Poly
from fieldjordan.core.sparse_kernel import Elimination, SparseKernel

#: With no more entries in a row than this, on average, an elimination fills in little in any order of the rows.
_ROW_ENTRIES = 2.5


def suits_staircase(b: Matrix[E], q: Poly[E]) -> bool:
    """Tell whether this method is the quickest for a factor."""
    if q.degree > 1:
        return False
    return isinstance(kernel_of(b), SparseKernel) or (has_telling_zeros(b) and mean_row_entries(b) <= _ROW_ENTRIES)


def staircase_cycles(b: Matrix[E], q: Poly[E]) -> list[Cycles[E]]:
    """Return the cycles of a factor of degree 1, longest first."""
    own = kernel_of(b)
    kernel = own if isinstance(own, SparseKernel) else SparseKernel(own)
    n, elimination = b.shape[0], Elimination(kernel)
    growing = list(elimination.relations(q(b)).values())
    found: list[Cycles[E]] = []
    length = 1
    while growing:  # The cycles stay independent, so their lengths add up to n at most.
        outcomes = [(generator, elimination.add(generator, {})) for generator in growing]
        ended = [generator for generator, preimage in outcomes if preimage is None]
        if ended:
            generators = primitive(kernel.of(ended, n), 1)
            found.insert(0, Cycles(q, length, generators if kernel is own else kernel.to_dense(generators)))
        growing = [preimage for _, preimage in outcomes if preimage is not None]
        length += 1
    return found
