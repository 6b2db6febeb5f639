"""The comatrix from the characteristic polynomial, by Horner's rule (section 2.2)."""

from fieldjordan.algorithms.faddeev import Comatrix
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import report


def horner_comatrix(a: Matrix[E], charpoly: Poly[E]) -> Comatrix[E]:
    """Divide charpoly(x) I by xI - A: B_(n-1) = I and B_(k-1) = A B_k + p_k I."""
    kernel, n = kernel_of(a), a.shape[0]
    terms = [kernel.identity(n)] if n else []
    for p in charpoly.coefficients[-2:0:-1]:
        terms.append(kernel.add_diagonal(kernel.mul(a, terms[-1]), p))
        report("Horner division", len(terms), n)
    return Comatrix(charpoly, tuple(terms[::-1]), "hessenberg")
