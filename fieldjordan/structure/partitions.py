"""A similarity class as one partition for each irreducible factor, and the counts that follow from it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from math import prod

from fieldjordan.algorithms.decomposition import Block, exponents_by_factor
from fieldjordan.core.field import E


def partitions(n: int) -> Iterator[tuple[int, ...]]:
    """Yield the partitions of n >= 1, each falling, from (n,) to (1, ..., 1)."""
    parts = [n]
    while True:
        yield tuple(parts)
        ones = parts.count(1)
        if ones == n:
            return
        del parts[len(parts) - ones :]
        largest = parts.pop() - 1
        count, rest = divmod(largest + 1 + ones, largest)
        parts += [largest] * count + [rest] * (rest > 0)


def commuting_dimension(sizes: Sequence[int]) -> int:
    """Return the sum of min(a, b) over all pairs of these falling sizes."""
    return sum((2 * i + 1) * size for i, size in enumerate(sizes))


def general_linear_order(n: int, q: int) -> int:
    """Return the order of GL(n, q)."""
    return int(q ** (n * (n - 1) // 2)) * prod(q**k - 1 for k in range(1, n + 1))


def centralizer_order(blocks: Iterable[Block[E]], q: int) -> int:
    """Count the invertible matrices over GF(q) that commute with a matrix that has these elementary divisors.

    Modulo its radical, a primary component's centralizer is one matrix algebra over GF(q^d) for each block length.
    """
    total = 1
    for f, exponents in exponents_by_factor(blocks):
        size, counts = q**f.degree, Counter(exponents).values()
        total *= size ** (commuting_dimension(exponents) - sum(m * m for m in counts))
        total *= prod(general_linear_order(m, size) for m in counts)
    return total
