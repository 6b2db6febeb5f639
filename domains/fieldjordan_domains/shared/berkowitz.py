"""The characteristic polynomial of a matrix of FLINT's polynomials, by Berkowitz's method, which never divides."""

from collections.abc import Callable, Sequence
from operator import mul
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
