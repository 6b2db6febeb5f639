"""Linear algebra on FLINT's polynomials without fractions: Berkowitz's method, and Bareiss's."""

from collections.abc import Callable, Sequence
from operator import mul, truediv
from typing import Any

from fieldjordan.core.progress import report


def falling_charpoly(
    rows: Sequence[Sequence[Any]], one: Any, reduce: Callable[[Any], Any], times: Callable[[Any, Any], Any] = mul
) -> list[Any]:
    """Return det(xI - rows), highest coefficient first. `reduce` takes a sum of products to its remainder."""
    zero, coefficients = one - one, [one]

    def dot(left: Sequence[Any], right: Sequence[Any]) -> Any:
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
    row: Sequence[Any],
    pivot_row: Sequence[Any],
    j: int,
    previous: Any,
    times: Callable[[Any, Any], Any] = mul,
    divide: Callable[[Any, Any], Any] = truediv,
) -> list[Any]:
    """Return a row with its entry j eliminated. The previous pivot divides it exactly, and leaves minors."""
    pivot, entry = pivot_row[j], row[j]
    return [divide(times(pivot, x) - times(entry, y), previous) for x, y in zip(row, pivot_row, strict=True)]


def sylvester_rows(f: Sequence[Any], g: Sequence[Any], zero: Any) -> list[list[Any]]:
    """Return the matrix whose determinant is the resultant of two polynomials, given their coefficients."""
    shifts = [(h, k, len(other) - 2 - k) for h, other in ((f, g), (g, f)) for k in range(len(other) - 1)]
    return [[*[zero] * before, *h, *[zero] * after] for h, before, after in shifts]
