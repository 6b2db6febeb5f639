"""The comatrix, or adjugate, of xI - A, with the characteristic polynomial."""

from dataclasses import dataclass
from typing import Generic, Literal

from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.public import public
from fieldjordan.core.text.printing import whole


@public
@dataclass(frozen=True, slots=True)
class Comatrix(Generic[E]):
    """The comatrix, or adjugate, B(x) of xI - A, for which (xI - A) B(x) = charpoly(x) I.

    Attributes:
        charpoly: det(xI - A).
        coefficients: B_0, ..., B_(n-1), lowest power first.
        method: Which method computed them.

    See Also:
        `comatrix`, which returns it.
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
            return self._latex()

    def _latex(self) -> str:
        from fieldjordan.forms.reports.latex import comatrix_latex

        return comatrix_latex(self)

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._latex()}$"
