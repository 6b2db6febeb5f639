"""Wong's sequence of a pencil xE - A, which finds the blocks of the column indices and those at infinity.

A chain starts in the kernel of E, and goes on by A w_k = E w_(k+1). It ends in a block at infinity where A w_k leaves
the image of E, and in a column index where A w_k = 0. No shift is needed, so any field will do. Vectors are rows here.
"""

from collections.abc import Sequence
from typing import Generic, NamedTuple

from fieldjordan.core.bulk import krylov, left_kernel, minus_product, scatter, stack, sweep_of, unit_rows, zeros
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import report
from fieldjordan.core.sweep import Sweep, complement


class Bases(NamedTuple, Generic[E]):
    """Some rows of U, and some columns of V as rows."""

    left: Matrix[E]
    right: Matrix[E]


class Split(NamedTuple, Generic[E]):
    """A pencil as the direct sum of canonical blocks, and of a rest (a, e) in which e has independent columns."""

    indices: tuple[int, ...]
    infinite: tuple[int, ...]
    of_indices: Bases[E]
    of_infinite: Bases[E]
    of_rest: Bases[E]
    a: Matrix[E]
    e: Matrix[E]


class _Chains(NamedTuple, Generic[E]):
    """Chains of one length and kind, one after another. Each runs from its end back to the kernel of E."""

    length: int
    is_infinite: bool
    vectors: Matrix[E]


def _dual(sweep: Sweep[E]) -> Matrix[E]:
    """Return the rows whose products with the independent rows of a sweep form the identity."""
    return sweep.functionals(range(len(sweep.rows)))


def _chains(a: Matrix[E], e: Matrix[E]) -> list[_Chains[E]]:
    """Return the chains of a pencil that acts on rows, by ascending length.

    Only the heads go forward. A head may be changed by earlier vectors, so the chains are read backwards at the end,
    by the linear map that takes each vector to the one from which it came. That map is kept in coordinates.
    """
    n, heads, image = e.shape[0], left_kernel(e)[0], sweep_of(e)
    if not heads.shape[0]:
        return []
    forward = scatter(a @ _dual(image).T, image.rows, n)
    outside = a @ left_kernel(e.T)[0].T  # It kills the vectors whose image under A lies in that of E.
    basis, span, back = heads, sweep_of(heads), [zeros(heads, *heads.shape)]
    stopped: list[int] = []  # The places in the basis of the ends of the blocks at infinity.
    ends: list[tuple[int, bool, Matrix[E]]] = []
    while heads.shape[0]:
        length, known = len(back), basis.shape[0]
        places = [*stopped, *range(known - heads.shape[0], known)]
        weights, dependent = left_kernel(basis[places] @ outside)
        stopping = [places[i] for i in complement(dependent, len(places))][len(stopped) :]
        stopped += stopping
        ends.append((length, True, unit_rows(heads, stopping)))
        sources, heads = scatter(weights, places, n), weights @ basis[places] @ forward
        longer = span.extended(heads)
        new = [i - known for i in longer.rows[known:]]
        back.append(sources[new])
        if old := complement(new, heads.shape[0]):  # A maps their sources where it maps combinations of earlier ones.
            ends.append((length, False, minus_product(sources[old], longer.relations(), stack(back))))
            heads = heads[new]
            longer = span.extended(heads)
        basis, span = stack([basis, heads]), longer
        report("Chains", basis.shape[0], n)
    size = basis.shape[0]
    step = stack(back)[:, :size]
    return [_Chains(k, kind, krylov(rows[:, :size], step, k) @ basis) for k, kind, rows in ends if rows.shape[0]]


def _decoupled(
    chains: Sequence[_Chains[E]], above: tuple[Matrix[E], Matrix[E]], rest: tuple[Matrix[E], Matrix[E]]
) -> tuple[Matrix[E], Matrix[E]]:
    """Return the X and the Y with A1 X + Y A2 = -A12 and E1 X + Y E2 = -E12, for the chains' pencil (A1, E1).

    Each has a row for each vector of a chain, as A12 and E12 have. E2 has a left inverse, so they follow one by one.
    """
    (a12, e12), (a2, e2) = above, rest
    inverse = _dual(sweep_of(e2.T))
    xs, ys, places, start = [], [], list[int](), 0
    for length, is_infinite, vectors in chains:
        end = start + vectors.shape[0]
        x, y = zeros(a12, (end - start) // length, a12.shape[1]), zeros(a12, (end - start) // length, a2.shape[0])
        for step in range(length):
            rows = range(start + step, end, length)
            if step or is_infinite:  # A kills the end of any other chain, so it has no equation.
                y = -(e12[rows] + x) @ inverse
                x = minus_product(-a12[rows], y, a2)
            xs.append(x)
            ys.append(y)
            places += rows
        start = end
    order = sorted(range(len(places)), key=places.__getitem__)
    return stack(xs)[order], stack(ys)[order]


def split_off(a: Matrix[E], e: Matrix[E]) -> Split[E]:
    """Split the blocks of the column indices and those at infinity off the pencil xE - A."""
    height, width = a.shape
    chains = _chains(a.T, e.T)
    if not chains:
        nothing = Bases(a.T[:0], a[:0])
        return Split((), (), nothing, nothing, Bases(unit_rows(a.T, range(height)), unit_rows(a, range(width))), a, e)
    singular: list[range] = []
    infinite: list[range] = []
    count = 0
    for length, is_infinite, vectors in chains:
        starts, count = range(count, count + vectors.shape[0], length), count + vectors.shape[0]
        (infinite if is_infinite else singular).extend(range(start, start + length) for start in starts)
    right = stack([group.vectors for group in chains])
    images, free = right @ a.T, complement(sweep_of(right).pivots, width)
    # The dual basis of the images, with a zero row at each end that A kills, and the rows that kill all the images.
    sweep = sweep_of(images)
    left, below = scatter(_dual(sweep).T, sweep.rows, count).T, left_kernel(images.T)[0]
    rest = below @ a[:, free], below @ e[:, free]
    x, y = _decoupled(chains, (left @ a[:, free], left @ e[:, free]), rest)
    left += y @ below
    infinite.reverse()
    at_infinity = [i for chain in infinite for i in reversed(chain)]
    return Split(
        tuple(len(chain) - 1 for chain in singular),
        tuple(map(len, infinite)),
        Bases(left[[i for chain in singular for i in chain[1:]]], right[[i for chain in singular for i in chain]]),
        Bases(left[at_infinity], right[at_infinity]),
        Bases(below, unit_rows(a, free) + x.T @ right),
        *rest,
    )
