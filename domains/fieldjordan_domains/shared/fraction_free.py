"""Linear algebra on FLINT's polynomials without fractions: Berkowitz's method, and Bareiss's."""

from collections.abc import Callable, Sequence
from operator import mul, truediv
from typing import Any, TypeAlias

from fieldjordan.core.field import E
from fieldjordan.core.progress import report

#: One of FLINT's polynomials, whose kinds have the same methods but share no type.
Native: TypeAlias = Any


def falling_charpoly(
    rows: Sequence[Sequence[Native]],
    one: Native,
    reduce: Callable[[Native], Native],
    times: Callable[[Native, Native], Native] = mul,
) -> list[Native]:
    """Return det(xI - rows), highest coefficient first. `reduce` takes a sum of products to its remainder."""
    zero, coefficients = one - one, [one]

    def dot(left: Sequence[Native], right: Sequence[Native]) -> Native:
        return reduce(sum([times(x, y) for x, y in zip(left, right, strict=False) if x and y], zero))

    for k, row in enumerate(rows):
        column, toeplitz = [other[k] for other in rows[:k]], [one, -row[k]]
        for step in range(k):
            column = [dot(other, column) for other in rows[:k]] if step else column
            toeplitz.append(-dot(row, column))
        coefficients = [dot(toeplitz[i::-1], coefficients) for i in range(k + 2)]
        report("Characteristic polynomial", k + 1, len(rows))
    return coefficients


def bareiss_step(
    row: Sequence[Native],
    pivot_row: Sequence[Native],
    j: int,
    previous: Native,
    times: Callable[[Native, Native], Native] = mul,
    divide: Callable[[Native, Native], Native] = truediv,
) -> list[Native]:
    """Return a row with its entry j eliminated. The previous pivot divides it exactly, and leaves minors."""
    pivot, entry = pivot_row[j], row[j]
    return [divide(times(pivot, x) - times(entry, y), previous) for x, y in zip(row, pivot_row, strict=True)]


def sylvester_rows(f: Sequence[E], g: Sequence[E], zero: E) -> list[list[E]]:
    """Return the matrix whose determinant is the resultant of two polynomials, given their coefficients."""
    shifts = [(h, k, len(other) - 2 - k) for h, other in ((f, g), (g, f)) for k in range(len(other) - 1)]
    return [[*[zero] * before, *h, *[zero] * after] for h, before, after in shifts]
