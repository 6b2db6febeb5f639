"""Faddeev's recurrence for the characteristic polynomial and the comatrix (section 2.2 of the paper)."""

from dataclasses import dataclass
from typing import Generic, Literal

from fieldjordan.core import upward
from fieldjordan.core.bulk import add_diagonal, identity
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.printing import whole
from fieldjordan.core.progress import report
from fieldjordan.core.scalars import divide, integer, one


@dataclass(frozen=True, slots=True)
class Comatrix(Generic[E]):
    """The comatrix B(x) of xI - A, for which (xI - A) B(x) = charpoly(x) I.

    Attributes:
        charpoly: det(xI - A).
        coefficients: B_0, ..., B_(n-1), lowest power first.
        method: Which method computed them.
    """

    charpoly: Poly[E]
    coefficients: tuple[Matrix[E], ...]
    method: Literal["faddeev", "hessenberg"]

    def to_latex(self) -> str:
        r"""Return the characteristic polynomial and the comatrix for math mode. It needs amsmath only.

        >>> from fieldjordan import comatrix
        >>> print(comatrix([[1, 2], [3, 4]]).to_latex().splitlines()[3])
        x - 4 & 2 \\
        """
        with whole():
            return upward.comatrix_latex(self)

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {upward.comatrix_latex(self)}$"


def faddeev(a: Matrix[E]) -> Comatrix[E]:
    """Return det(xI - A) and the comatrix of xI - A. Divides by 1, ..., n."""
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
    return Comatrix(poly(coefficients[::-1], field), tuple(terms[::-1]), "faddeev")
