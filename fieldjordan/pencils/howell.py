"""Linear congruences, by Howell's elimination. The modulus is never factored.

Each column gives one row that has the column's gcd there, and clears the column with it. The multiple of that row which
is zero there stays among the others. So what is left always spans every combination that is zero in the cleared
columns, and substitution never meets a congruence that it cannot solve.
"""

from collections.abc import Sequence
from math import gcd
from typing import NamedTuple

from flint import fmpz_mat

from fieldjordan.core.progress import report

#: This many updates of rank one are collected, and then done as one product.
_PANEL = 32


class Pivot(NamedTuple):
    """The congruence row . v = 0. Its entry in this column is the divisor times a unit, and its later ones are zero."""

    column: int
    divisor: int
    row: list[int]


def _gcd_combination(column: Sequence[int], m: int) -> dict[int, int]:
    """Return weights for a few entries whose sum has the same gcd with m as all the entries. The first weight is 1."""
    first = min(range(len(column)), key=lambda i: gcd(column[i], m))
    weights, total, divisor = {first: 1}, column[first], gcd(column[first], m)
    for i, entry in enumerate(column):
        if entry % divisor:
            divisor = gcd(divisor, entry)
            weight = m // divisor
            while (shared := gcd(weight, total // divisor)) > 1:  # Each prime then divides just one of the two terms.
                weight //= shared
            weights[i], total = weight, total + weight * entry
    return weights


def pivots(a: fmpz_mat, m: int) -> list[Pivot]:
    """Return congruences with the solutions of A v = 0, one for each column at most, by ascending column."""
    height, width, found = a.nrows(), a.ncols(), list[Pivot]()
    factors, rows = fmpz_mat(height, _PANEL), fmpz_mat(_PANEL, width)  # What is left is A - factors rows.
    for j in reversed(range(width)):
        pending = (factors * fmpz_mat([[rows[k, j]] for k in range(_PANEL)])).entries()
        column = [int((a[i, j] - pending[i]) % m) for i in range(height)]
        if not any(column):
            continue
        weights = _gcd_combination(column, m)
        weighted = [sum(w * factors[i, k] for i, w in weights.items()) for k in range(_PANEL)]
        pending = (fmpz_mat([weighted]) * rows).entries()
        row = [int((sum(w * a[i, k] for i, w in weights.items()) - pending[k]) % m) for k in range(j + 1)]
        divisor = gcd(row[j], m)
        inverse = pow(row[j] // divisor, -1, m // divisor)
        multiples = [entry // divisor * inverse % m for entry in column]
        # The weighted sum of the rows that are left becomes m / divisor times the pivot's row.
        multiples[next(iter(weights))] += 1 - m // divisor - sum(w * multiples[i] for i, w in weights.items())
        slot = len(found) % _PANEL
        for i, multiple in enumerate(multiples):
            factors[i, slot] = multiple % m
        for k, entry in enumerate(row):
            rows[slot, k] = entry
        found.append(Pivot(j, divisor, row))
        if slot == _PANEL - 1:
            a, factors, rows = a - factors * rows, fmpz_mat(height, _PANEL), fmpz_mat(_PANEL, width)
        report("Eliminating", width - j, width)
    return found[::-1]


def solution_lattice(found: Sequence[Pivot], m: int, width: int, count: int) -> fmpz_mat:
    """Return the first rows of the Hermite form of the integer solutions, as columns."""
    bound = {pivot.column for pivot in found}
    x = fmpz_mat(width, count)
    for i in range(count):
        x[i, i] = int(i not in bound)
    for j, divisor, row in found:
        period = m // divisor
        inverse = pow(-row[j] // divisor, -1, period)
        sums = (fmpz_mat([row + [0] * (width - len(row))]) * x).entries()
        for i in range(min(j, count)):
            x[j, i] = sums[i] // divisor * inverse % period
        if j < count:
            x[j, j] = period
    return x
