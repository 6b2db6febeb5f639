"""The proofs of the Smith and the Hermite form. Each is unique, so one of the right shape that M leads to is right."""

from collections.abc import Sequence
from itertools import pairwise

from fieldjordan.core.errors import VerificationError
from fieldjordan.pencils.rings import R, Ring, Rows, pivot_columns, transpose


def _without_units(ring: Ring[R], rows: Rows[R]) -> Rows[R]:
    """Expand the determinant along each column that holds a single 1 and nothing else, until there is none."""
    supports = {j: {i for i, e in enumerate(column) if e} for j, column in enumerate(transpose(rows))}
    left = set(range(len(rows)))
    while True:
        before = len(left)
        for j in list(supports):
            own = supports[j] = supports[j] & left
            if len(own) == 1 and rows[min(own)][j] == ring.one:
                left -= supports.pop(j)
        if len(left) == before:
            return [[rows[i][j] for j in supports] for i in sorted(left)]


def _prove_unimodular(ring: Ring[R], m: Rows[R], diagonal: Sequence[R], **transforms: Rows[R]) -> None:
    """The transforms are known to make M triangular, with this diagonal. Only units keep a determinant's size."""
    if len(m) == len(m[0]) and all(diagonal) and ring.has_determinant(m, diagonal):
        return
    for name, rows in transforms.items():
        rest = _without_units(ring, rows)
        if rest and not ring.is_unimodular(rest):
            raise VerificationError(f"{name} is not unimodular")


def _prove_size(rows: Rows[R], size: int, name: str) -> None:
    if len(rows) != size or any(len(row) != size for row in rows):
        raise VerificationError(f"{name} is not {size} x {size}")


def _equal(first: Rows[R], second: Rows[R]) -> bool:
    return list(map(list, first)) == list(map(list, second))


def diagonal_rows(ring: Ring[R], diagonal: Sequence[R], height: int, width: int) -> Rows[R]:
    """Return the matrix with this diagonal."""
    return [[diagonal[i] if i == j else ring.zero for j in range(width)] for i in range(height)]


def prove_smith(ring: Ring[R], m: Rows[R], diagonal: Sequence[R], u: Rows[R], v: Rows[R]) -> None:
    """Raise unless U M V is this diagonal, which is that of a Smith form, with U and V unimodular."""
    if any(d != ring.normal(d) for d in diagonal) or any(b % a if a else b for a, b in pairwise(diagonal)):
        raise VerificationError("the diagonal entries are not monic or positive, with each dividing the next")
    _prove_size(u, len(m), "U")
    _prove_size(v, len(m[0]), "V")
    if not _equal(ring.times(ring.times(u, m), v), diagonal_rows(ring, diagonal, len(m), len(m[0]))):
        raise VerificationError("U M V differs from D")
    _prove_unimodular(ring, m, diagonal, U=u, V=v)


def prove_hermite(ring: Ring[R], m: Rows[R], h: Rows[R], u: Rows[R]) -> None:
    """Raise unless U M = H, with H in Hermite form and U unimodular."""
    pivots = pivot_columns(h)
    if any(map(any, h[len(pivots) :])) or any(j >= k for j, k in pairwise(pivots)):
        raise VerificationError("H is not in echelon form")
    for i, j in enumerate(pivots):
        if h[i][j] != ring.normal(h[i][j]) or any(row[j] // h[i][j] for row in h[:i] if row[j]):
            raise VerificationError(f"the pivot in row {i + 1} of H is not monic or positive, with remainders above it")
    _prove_size(u, len(m), "U")
    if not _equal(ring.times(u, m), h):
        raise VerificationError("U M differs from H")
    _prove_unimodular(ring, m, [row[i] for i, row in enumerate(h[: len(m[0])])], U=u)
