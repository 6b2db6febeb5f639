"""The Smith form from Hermite forms of the rows and of the columns in turn, by the method of Kannan and Bachem.

A pivot that divides its row, and is alone in its column, is a diagonal entry. Nearly all are so after the first round,
and only the rest goes into the next. The first pivot that stays is replaced there by a proper divisor, so this ends.
"""

from collections.abc import Iterator, Sequence
from typing import Generic, NamedTuple

from fieldjordan.core.progress import report
from fieldjordan.core.sweep import complement
from fieldjordan.pencils.rings import (
    Echelon,
    R,
    Ring,
    Rows,
    combination,
    identity,
    minus_multiple,
    pivot_columns,
    transpose,
)


class _Round(NamedTuple, Generic[R]):
    """A Hermite form, the places of the pivots that split off, and the nonzero rows and the columns that stay."""

    echelon: Echelon[R]
    split: list[tuple[int, int]]
    rows: list[int]
    columns: list[int]


class _Entry(NamedTuple, Generic[R]):
    """A diagonal entry, with its row of U and its column of V."""

    value: R
    row: Sequence[R] = ()
    column: Sequence[R] = ()


def _rounds(ring: Ring[R], rows: Rows[R]) -> Iterator[_Round[R]]:
    while rows:
        echelon = ring.hermite(rows)
        h, split, staying = echelon.H, [], list[int]()
        for i, j in enumerate(pivot_columns(h)):
            if any(h[k][j] for k in staying) or any(e % h[i][j] for e in h[i] if e):
                staying.append(i)
            else:
                split.append((i, j))
        columns = complement([j for _, j in split], len(h[0]))
        yield _Round(echelon, split, staying, columns)
        rows = transpose([[h[i][j] for j in columns] for i in staying])


def _sorting_network(n: int) -> Iterator[tuple[int, int]]:
    """Yield the pairs that Batcher's odd-even merge sort compares."""
    for half in (1 << k for k in range((n - 1).bit_length())):
        for gap in (half >> k for k in range(half.bit_length())):
            for start in range(gap % half, n - gap, 2 * gap):
                firsts = range(start, min(start + gap, n - gap))
                yield from ((i, i + gap) for i in firsts if i // (2 * half) == (i + gap) // (2 * half))


def _dividing(ring: Ring[R], entries: list[_Entry[R]]) -> list[_Entry[R]]:
    """Replace pairs of entries by their gcd and their lcm, until each divides the next.

    That sorts the exponents of every prime. In a sorting network an entry has few steps, so U and V stay short.
    """
    entries = sorted(entries, key=lambda entry: ring.size(entry.value))
    for i, j in _sorting_network(len(entries)):
        (a, u, v), (b, y, z) = entries[i], entries[j]
        if not b % a:
            continue
        if not a % b:
            entries[i], entries[j] = entries[j], entries[i]
        else:
            g, s, t = ring.xgcd(a, b)
            a, b = a // g, b // g
            entries[i] = _Entry(g, combination(s, u, t, y), combination(ring.one, v, ring.one, z))
            entries[j] = _Entry(a * b * g, combination(-b, u, a, y), combination(-t * b, v, s * a, z))
    return entries


def smith_diagonal(ring: Ring[R], rows: Rows[R]) -> list[R]:
    """Return the nonzero entries of the Smith form."""
    entries = [_Entry(found.echelon.H[i][j]) for found in _rounds(ring, rows) for i, j in found.split]
    return [entry.value for entry in _dividing(ring, entries)]


def smith_transforms(ring: Ring[R], rows: Rows[R]) -> tuple[Rows[R], Rows[R]]:
    """Return unimodular U and V for which U M V is the Smith form."""
    entries: list[_Entry[R]] = []
    # The rows of U and the columns of V that are still at work exchange their roles in each round.
    left: Rows[R] = []
    right: list[Sequence[R]] = list(identity(ring, len(rows[0])))
    finished: tuple[list[Sequence[R]], list[Sequence[R]]] = [], []  # Those at a zero row, and at a zero column.
    for turn, (echelon, split, staying, columns) in enumerate(_rounds(ring, rows)):
        h, left = echelon.H, ring.times(echelon.transform(), left) if turn else echelon.transform()
        for i, j in split:
            for k in (k for k in range(j + 1, len(right)) if h[i][k]):
                right[k] = minus_multiple(right[k], h[i][k] // h[i][j], right[j])
            entries.append(_Entry(h[i][j], right[j], left[i]) if turn % 2 else _Entry(h[i][j], left[i], right[j]))
        finished[turn % 2].extend(left[len(split) + len(staying) :])
        left, right = [right[j] for j in columns], [left[i] for i in staying]
        report("Diagonal entries", len(entries), min(len(rows), len(rows[0])))
    finished[1 - turn % 2].extend(left)
    entries = _dividing(ring, entries)
    u, v = [entry.row for entry in entries], [entry.column for entry in entries]
    return u + finished[0], transpose(v + finished[1])
