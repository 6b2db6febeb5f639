"""The comatrix in powers of an irreducible factor Q, by repeated division (sections 2.4 and 3.1).

B(x) = sum of C_k(x) Q(x)^k with deg C_k < deg Q. For Q = x - r this is the Taylor expansion at the eigenvalue r.
No factorial appears, so it holds in every characteristic.
"""

from collections.abc import Sequence

from fieldjordan.core.bulk import add_scaled
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import report
from fieldjordan.core.scalars import zero


def divide(terms: Sequence[Matrix[E]], q: Poly[E]) -> tuple[list[Matrix[E]], list[Matrix[E]]]:
    """Return the quotient and the remainder by a monic q of a polynomial with matrix coefficients, lowest first."""
    d = q.degree
    nothing = zero(q.field)
    lower = [(i, q.field.neg(c)) for i, c in enumerate(q.coefficients[:-1]) if c != nothing]
    work = list(terms)
    for top in range(len(work) - 1, d - 1, -1):
        for i, c in lower:
            work[top - d + i] = add_scaled(work[top - d + i], work[top], c)
    return work[d:], work[:d]


def expand(terms: Sequence[Matrix[E]], q: Poly[E], multiplicity: int) -> list[list[Matrix[E]]]:
    """Return C_0, ..., C_(multiplicity-1), each as its deg q coefficients. Q(A) C_0 = 0 and Q(A) C_k = C_(k-1)."""
    expansion = []
    for k in range(multiplicity):
        terms, remainder = divide(terms, q)
        expansion.append(remainder)
        report("Expanding the comatrix", k + 1, multiplicity)
    return expansion
