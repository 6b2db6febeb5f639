"""The number of invariant subspaces of one matrix, from its elementary divisors."""

from collections.abc import Sequence
from math import prod
from typing import Any, cast

import gmpy2

from fieldjordan.algorithms.decomposition import exponents_by_factor
from fieldjordan.core.field import Field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import Job, report
from fieldjordan.core.raw_data import Floats, NamedField, RawMatrix
from fieldjordan.forms.invariants import elementary_divisors
from fieldjordan.io.arguments import require_finite
from fieldjordan.io.matrices import square_matrix


def count_invariant_subspaces(
    A: Matrix[Any] | RawMatrix, field: Field[Any] | NamedField | None = None, *, floats: Floats = "decimal"
) -> int:
    """Return the number of subspaces U with A U inside U, over a finite field. Zero and the whole space count.

    It is a product over the irreducible factors, each by a recurrence on the lengths of its blocks.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        An int. No subspace is built.

    Raises:
        InputError: A is not square, or the field is infinite.
        CapabilityError: The field is your own, and does not say that it is finite.

    See Also:
        `Module.submodules`, which lists them; `primary_components`.

    >>> from fieldjordan import GF, count_invariant_subspaces
    >>> count_invariant_subspaces([[0, 1, 0], [0, 0, 0], [0, 0, 0]], GF(2))
    8
    """
    with Job():
        a = square_matrix(A, field, floats)
        q = require_finite(a.field, "count_invariant_subspaces")
        components = exponents_by_factor(elementary_divisors(a))
        return prod(int(sum(_by_length(exponents, q**f.degree))) for f, exponents in components)


def _by_length(exponents: Sequence[int], q: int) -> list[int]:
    """Count the submodules of each length in a sum of cycles of these falling lengths, with residue field GF(q).

    Let g(t) be the counts' polynomial without a longest cycle, of length e, and m its degree. With that cycle it is the
    f for which (t - 1) f(t) = t^(e+1) q^m g(t / q) - g(q t). Duality makes the counts symmetric.
    """
    size = cast(int, gmpy2.mpz(q))  # Its long products are far quicker.
    counts = _gaussian_binomials(exponents.count(1), size)
    longer = [e for e in reversed(exponents) if e > 1]
    for done, e in enumerate(longer):
        m, total, half = len(counts) - 1, 0, []
        for j in range((m + e) // 2 + 1):
            if j <= m:
                total += counts[j] * size**j
            if j > e:
                total -= counts[j - e - 1] * size ** (m + e + 1 - j)
            half.append(total)
        counts = half + half[: m + e + 1 - len(half)][::-1]
        report("Counting subspaces", done, len(longer))
    return counts


def _gaussian_binomials(n: int, q: int) -> list[int]:
    """Count the subspaces of each dimension in a space of dimension n."""
    counts = [1]
    for j in range(n):
        counts.append(counts[-1] * (q ** (n - j) - 1) // (q ** (j + 1) - 1))
    return counts
