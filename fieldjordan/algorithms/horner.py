"""The comatrix from the characteristic polynomial, by Horner's rule (section 2.2)."""

from fieldjordan.core.bulk import add_diagonal, identity
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import report


def horner_comatrix(a: Matrix[E], charpoly: Poly[E]) -> tuple[Matrix[E], ...]:
    """Divide charpoly(x) I by xI - A: B_(n-1) = I and B_(k-1) = A B_k + p_k I."""
    n = a.shape[0]
    terms = [identity(a)] if n else []
    for p in charpoly.coefficients[-2:0:-1]:
        terms.append(add_diagonal(a @ terms[-1], p))
        report("Horner division", len(terms), n)
    return tuple(terms[::-1])
