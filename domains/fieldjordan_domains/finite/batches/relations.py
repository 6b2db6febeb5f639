"""From a matrix to the relations among a few vectors that generate the space under it.

Each generator's chain ends when it falls into the span of the chains so far. That gives a lower triangular matrix of
polynomials with the invariant factors of xI - A. It has one row for each chain, and so nearly always one or two.
"""

import numpy as np

from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.batches.choice import LARGEST_SIZE
from fieldjordan_domains.finite.batches.polys import add_multiple, lengthen, scale, set_constant, set_shifted, trim
from fieldjordan_domains.finite.dispatch import by_class
from fieldjordan_domains.finite.scalars import Bits, Scalars, add, inv, mul, neg

#: The polynomials of relation i are the rows from `SIDE` i on. Those from `_VECTORS` to `ROWS_USED` are working space.
SIDE = LARGEST_SIZE
_VECTORS = SIDE * SIDE
ROWS_USED = _VECTORS + SIDE + 1
_VECTOR_BITS = (1 << SIDE) - 1


@by_class
def _at(field: Scalars, i: int, j: int) -> np.uint64:
    return np.uint64(i * SIDE + j)


@by_class
def _hessenberg(field: Scalars, h: Array, n: int) -> None:
    """Make a matrix zero below its subdiagonal, by similarities. What those cells hold afterwards means nothing."""
    for k in range(1, n - 1):
        pivot = k
        while pivot < n and not h[_at(field, pivot, k - 1)]:
            pivot += 1
        if pivot == n:
            continue
        if pivot != k:
            for j in range(k - 1, n):
                here, there = _at(field, k, j), _at(field, pivot, j)
                h[here], h[there] = h[there], h[here]
            for i in range(n):
                here, there = _at(field, i, k), _at(field, i, pivot)
                h[here], h[there] = h[there], h[here]
        inverse = inv(field, h[_at(field, k, k - 1)])
        for row in range(k + 1, n):
            factor = mul(field, inverse, h[_at(field, row, k - 1)])
            minus = neg(field, factor)
            for j in range(k, n):
                h[_at(field, row, j)] = add(field, h[_at(field, row, j)], mul(field, minus, h[_at(field, k, j)]))
            for i in range(n):
                h[_at(field, i, k)] = add(field, h[_at(field, i, k)], mul(field, factor, h[_at(field, i, row)]))


@by_class
def _generator_column(field: Scalars, h: Array, n: int, polys: Array, generator: int, start: int) -> None:
    """Write what multiplies one generator, the unit vector `start`, in its own relation and in each later one.

    Column k of H says x e_k = h_0k e_0 + ... + h_(k+1)k e_(k+1). That gives e_(k+1) as a polynomial in the
    generators, or a relation where the last coefficient is zero. Row `_VECTORS + k` has this generator's part of e_k.
    """
    relation = generator
    set_constant(field, polys, _VECTORS + start, 1)
    for k in range(start, n):
        following = _VECTORS + k + 1
        is_last = k + 1 == n or not h[_at(field, k + 1, k)]
        total = relation * SIDE + generator if is_last else following
        set_shifted(field, polys, total, _VECTORS + k, 1)
        lengthen(field, polys, total, k - start + 1)
        for i in range(start, k + 1):
            add_multiple(field, polys, total, neg(field, h[_at(field, i, k)]), _VECTORS + i, 0)
        if is_last:
            trim(field, polys, total)
            set_constant(field, polys, following, 0)
            relation += 1
        else:
            scale(field, polys, total, inv(field, h[_at(field, k + 1, k)]))


@by_class
def find_relations(field: Scalars, batch: Array, place: int, work: Array, polys: Array) -> int:
    """Write the lower triangle of the relations of `batch[place]`, and return how many there are."""
    n = batch.shape[1]
    for i in range(n):
        for j in range(n):
            work[_at(field, i, j)] = batch[place, i, j]
    _hessenberg(field, work, n)
    count = 0
    for k in range(n):
        if k == 0 or not work[_at(field, k, k - 1)]:
            _generator_column(field, work, n, polys, count, k)
            count += 1
    return count


@find_relations.register
def _find_relations_bits(field: Bits, batch: Array, place: int, work: Array, polys: Array) -> int:
    """Follow the chains of unit vectors. Above its vector, a word tells of which chain vectors it is the sum."""
    n = batch.shape[1]
    rows, basis, pivots, ends = 0, 1, 2, 3
    for i in range(n):
        row = 0
        for j in range(n):
            row |= int(np.int64(batch[place, i, j])) << j
        work[_at(field, rows, i)] = row
    count, size, used = 0, 0, 0
    while size < n:
        vector = ~used & used + 1  # It is zero at every pivot, so it is outside the span.
        while True:
            word, image = vector | 1 << SIDE + size, 0
            for i in range(size):
                word ^= work[_at(field, basis, i)] if word & work[_at(field, pivots, i)] else 0
            if not word & _VECTOR_BITS:
                break
            pivot = word & -word
            work[_at(field, basis, size)], work[_at(field, pivots, size)] = word, pivot
            size, used = size + 1, used | pivot
            for i in range(n):
                image ^= work[_at(field, rows, i)] & -(vector >> i & 1)
            vector = image
        start = 0
        for generator in range(count):
            end = work[_at(field, ends, generator)]
            polys[_at(field, count, generator)] = (word >> SIDE & (1 << end) - 1) >> start
            start = end
        polys[_at(field, count, count)] = word >> SIDE + start
        work[_at(field, ends, count)] = size
        count += 1
    return count
