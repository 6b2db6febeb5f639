"""The cycles of v -> A v on a finite space."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import lcm
from typing import Any

from fieldjordan.algorithms.decomposition import exponents_by_factor
from fieldjordan.arithmetic.factoring import read_primes
from fieldjordan.core.field import Field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import monomial
from fieldjordan.core.progress import Job, report
from fieldjordan.core.raw_data import Floats, NamedField, RawMatrix
from fieldjordan.forms.invariants import elementary_divisors
from fieldjordan.io.arguments import require_finite
from fieldjordan.io.matrices import square_matrix
from fieldjordan.structure.orders.finite import root_order


def cycle_structure(
    A: Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    primes: Iterable[int] = (),
    floats: Floats = "decimal",
) -> dict[int, int]:
    """Return {length: number of cycles} of the map v -> A v over a finite field, by rising length.

    If A is singular, some vectors lie on no cycle and are not counted.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        primes: As in `order`.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        A dict from each length to the number of cycles of that length.

    Raises:
        InputError: A is not square, or the field is infinite.
        CapabilityError: The field is your own, and does not say that it is finite.
        FactoringError: The answer needs the primes of a number that does not factor. Pass them as `primes`.

    See Also:
        `order`, `eventual_period`.

    >>> from fieldjordan import GF, cycle_structure
    >>> cycle_structure([[0, 0, 1], [1, 0, 0], [0, 1, 0]], GF(2))
    {1: 2, 3: 2}
    """
    with Job():
        a, hints = square_matrix(A, field, floats), read_primes(primes)
        q, x = require_finite(a.field, "cycle_structure"), monomial(a.field, 1)
        components = [(f, exponents) for f, exponents in exponents_by_factor(elementary_divisors(a)) if f != x]
        vectors = Counter({1: 1})  # By their period. That of a sum of primary vectors is the lcm of theirs.
        for done, (f, exponents) in enumerate(components):
            own = _vectors_by_period(q**f.degree, a.field.characteristic, root_order(f, hints), exponents)
            vectors, earlier = Counter(), vectors
            for period, count in earlier.items():
                for own_period, own_count in own.items():
                    vectors[lcm(period, own_period)] += count * own_count
            report("Combining cycles", done + 1, len(components))
        return {period: count // period for period, count in sorted(vectors.items())}


def _vectors_by_period(size: int, p: int, period: int, exponents: Sequence[int]) -> Counter[int]:
    """Count the vectors of one primary component. Q(A)^k kills those whose period divides ord(Q) k, for k = p^i."""
    counts, k, counted = Counter({1: 1}), 1, 1
    while True:
        killed = size ** sum(min(e, k) for e in exponents)
        counts[period * k] += killed - counted
        if k >= exponents[0]:
            return counts
        k, counted = k * p, killed
