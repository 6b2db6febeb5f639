"""The independence test on end vectors (sections 2.6.3 and 3.1).

Cycles for a factor Q of degree d are independent exactly when their end vectors are, together with the ends' images
under A, ..., A^(d-1).
"""

from typing import Generic

from fieldjordan.core.bulk import krylov, stack
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix, kernel_of


class EndVectors(Generic[E]):
    """The span of the end vectors accepted so far for one factor, and of their images."""

    def __init__(self, b: Matrix[E], degree: int) -> None:
        self._b, self._degree = b, degree
        self._span = b[:0]

    def accept(self, ends: Matrix[E], limit: int) -> list[int]:
        """Accept up to `limit` of these rows, all killed by Q(A), while they stay independent. Return their indices."""
        d = self._degree
        accepted: list[int] = []
        candidates = list(range(ends.shape[0]))
        while candidates and len(accepted) < limit:
            candidates = [candidates[i] for i in self._new_rows(ends[candidates])]
            batch, candidates = candidates[: limit - len(accepted)], candidates[limit - len(accepted) :]
            images = krylov(ends[batch], self._b, d)
            # Q is irreducible, so the d images of one end are all new or all old.
            new = self._new_rows(images) if d > 1 and len(batch) > 1 else range(images.shape[0])
            accepted += [batch[i // d] for i in new[::d]]
            self._span = stack([self._span, images[new]])
        return accepted

    def _new_rows(self, rows: Matrix[E]) -> list[int]:
        known = self._span.shape[0]
        return [i - known for i in kernel_of(rows).independent_rows(stack([self._span, rows]))[known:]]
