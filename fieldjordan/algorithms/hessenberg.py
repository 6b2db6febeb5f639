"""The characteristic polynomial in any characteristic, by Hessenberg reduction (the remark in section 2.2)."""

from fieldjordan.core.bulk import minus_product, scatter, sparse
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, monomial, scale, shift
from fieldjordan.core.progress import report
from fieldjordan.core.scalars import one, zero


def hessenberg_form(a: Matrix[E]) -> Matrix[E]:
    """Return a matrix similar to A that is zero below its subdiagonal."""
    field, n, h = a.field, a.shape[0], a
    nothing = zero(field)
    for k in range(1, n - 1):
        column = list(h[:, k - 1].T[0])
        pivot = next((i for i in range(k, n) if column[i] != nothing), None)
        if pivot is None:
            continue
        if pivot != k:
            order = list(range(n))
            order[k], order[pivot], column[k], column[pivot] = pivot, k, column[pivot], column[k]
            h = h[order, order]
        # Conjugate by I - u e_k^T, whose inverse is I + u e_k^T because u_k = 0.
        inverse = field.inv(column[k])
        u = sparse(a, n, 1, [(i, 0, field.mul(column[i], inverse)) for i in range(k + 1, n)])
        h = minus_product(h, u, h[[k]])
        h = h + scatter(h @ u, [k], n)
        report("Hessenberg reduction", k, n)
    return h


def hessenberg_charpoly(a: Matrix[E]) -> Poly[E]:
    """Return det(xI - A), by expanding each leading minor of the Hessenberg form along its last column."""
    field, h = a.field, hessenberg_form(a).tolist()
    minors = [monomial(field, 0)]
    for k in range(len(h)):
        minor, below = shift(minors[k], 1), one(field)
        for i in range(k, -1, -1):
            minor -= scale(minors[i], field.mul(below, h[i][k]))
            below = field.mul(below, h[i][i - 1])
            if below == zero(field):
                break
        minors.append(minor)
    return minors[-1]
