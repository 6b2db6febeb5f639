"""The number of similarity classes, from its generating function."""

from typing import Any

from fieldjordan.core.errors import LimitError, quote
from fieldjordan.core.field import Field
from fieldjordan.core.raw_data import NamedField
from fieldjordan.io.arguments import natural, require_finite
from fieldjordan.io.libraries.recognition import as_field

#: The series holds about n^2 log2(q) / 2 bits. This bounds n^2 log2(q).
SERIES_BITS = 2**30


def count_classes(F: Field[Any] | NamedField, n: int, *, invertible: bool = False) -> int:
    """Return the number of similarity classes of n by n matrices over a finite field, or of the invertible ones.

    Args:
        F: A finite field.
        n: The size of the matrices.
        invertible: Whether to take only the conjugacy classes of GL(n, F).

    Returns:
        An int. No class is built.

    Raises:
        InputError: The field is infinite, or n is negative.
        CapabilityError: The field is your own, and does not say that it is finite.
        LimitError: n is too large.

    See Also:
        `similarity_classes`, which lists them.

    >>> from fieldjordan import GF, count_classes
    >>> count_classes(GF(2), 4), count_classes(GF(2), 4, invertible=True)
    (34, 14)
    """
    q, n = require_finite(as_field(F), "count_classes"), natural(n, "n")
    if n * n * (q - 1).bit_length() > SERIES_BITS:
        raise LimitError(f"count_classes takes n^2 log2(q) up to 2^30, which n = {quote(n)} passes")
    counts = _all_classes(q, n)
    if not invertible:
        return counts[n]
    # Leaving out the factor x multiplies the series by the product of 1 - t^k, which is Euler's pentagonal series.
    pentagonal = ((k, k * (3 * k - 1) // 2) for k in range(-n, n + 1))
    return sum(-counts[n - e] if k % 2 else counts[n - e] for k, e in pentagonal if e <= n)


def _all_classes(q: int, n: int) -> list[int]:
    """Expand the product of 1 / (1 - q t^k) up to t^n, in n^1.5 steps.

    By Durfee squares it is the sum over j of q^j t^(j^2) / ((1 - t) .. (1 - t^j) (1 - q t) .. (1 - q t^j)).
    """
    term = [1] + [0] * n  # Term j, without its factor t^(j^2).
    total, j = list(term), 1
    while j * j <= n:
        term = [q * c for c in term[: n + 1 - j * j]]
        for scale in (1, q):
            for i in range(j, len(term)):
                term[i] += scale * term[i - j]
        for i, c in enumerate(term, j * j):
            total[i] += c
        j += 1
    return total
