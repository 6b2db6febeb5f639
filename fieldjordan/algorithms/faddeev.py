"""Faddeev's recurrence for the characteristic polynomial and the comatrix (section 2.2 of the paper)."""

from fieldjordan.core.bulk import add_diagonal, identity
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.progress import report
from fieldjordan.core.scalars import divide, integer, one


def faddeev(a: Matrix[E]) -> tuple[Poly[E], tuple[Matrix[E], ...]]:
    """Return det(xI - A) and the coefficients of the comatrix of xI - A, lowest first. Divides by 1, ..., n."""
    field, n = a.field, a.shape[0]
    b = identity(a)
    terms, coefficients = [], [one(field)]
    for k in range(1, n + 1):
        terms.append(b)
        product = a @ b if k > 1 else a
        p = divide(field, product.trace(), integer(field, -k))
        coefficients.append(p)
        if k < n:  # The last one would be zero.
            b = add_diagonal(product, p)
        report("Faddeev's recurrence", k, n)
    return poly(coefficients[::-1], field), tuple(terms[::-1])
