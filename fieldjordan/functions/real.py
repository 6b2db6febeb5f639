"""The real Jordan form: the real and imaginary parts of one chain from each pair of conjugate chains."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core.errors import VerificationError
from fieldjordan.core.field import Element, Field, field_name
from fieldjordan.core.matrix import Matrix, RawMatrix
from fieldjordan.core.printing import shorten
from fieldjordan.forms.jordan import JordanForm, jordan_form
from fieldjordan.forms.methods import Method
from fieldjordan.forms.summary import structure_lines
from fieldjordan.functions.calls import complex_matrix
from fieldjordan.functions.real_parts import Part, real_layout, require_real
from fieldjordan.functions.showing import NOTEBOOK_SIDE, assumed, expression_latex, matrix_lines

if TYPE_CHECKING:
    import numpy as np

    from fieldjordan.core.builtin import Assumption
    from fieldjordan.functions.inequalities import Inequality


@dataclass(frozen=True, repr=False)
class RealMatrix:
    """A square matrix of real and imaginary parts of algebraic numbers. `m[i, j]` is a SymPy expression."""

    _name: str
    _rows: tuple[tuple[Part, ...], ...]

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return len(self._rows), len(self._rows)

    def to_sympy(self) -> Any:
        """Return a SymPy matrix: in real radicals where these are short, else in `re` and `im` of a `CRootOf`."""
        import sympy

        return sympy.Matrix(*self.shape, [part.to_sympy() for row in self._rows for part in row])

    def to_numpy(self) -> np.ndarray[tuple[int, ...], np.dtype[np.float64]]:
        """Return a float64 array."""
        import numpy as np

        return np.array([[float(part) for part in row] for row in self._rows], np.float64).reshape(self.shape)

    def __getitem__(self, key: tuple[int, int]) -> Any:
        return self._rows[key[0]][key[1]].to_sympy()

    def __repr__(self) -> str:
        return "\n".join(matrix_lines(self._name, len(self._rows), lambda i, j: self[i, j]))


@dataclass(frozen=True, repr=False)
class RealJordanForm:
    """A real J and an invertible real P with A P = P J. It unpacks as `P, J = form`.

    A pair of eigenvalues a +- b I has blocks [[a, b], [-b, a]], linked by identity blocks above the diagonal.

    Attributes:
        complex_form: The Jordan form that it is read from.
    """

    P: RealMatrix
    J: RealMatrix
    complex_form: JordanForm[Element]
    _known: tuple[Inequality, ...] = ()

    @property
    def blocks(self) -> tuple[Block[Element], ...]:
        """The (factor, exponent) pairs over A's field, in J's order."""
        return self.complex_form.blocks

    @property
    def assumptions(self) -> tuple[Assumption, ...]:
        """Over a function field, the elements that must not vanish for the form to hold."""
        return self.complex_form.assumptions

    def verify(self) -> bool:
        """Prove the Jordan form, and that P and J are its parts. Return True or raise `VerificationError`."""
        self.complex_form.verify()
        if _from_complex(self.complex_form, self._known) != self:
            raise VerificationError("P and J are not the real and imaginary parts of the Jordan form")
        return True

    def to_latex(self) -> str:
        """Return J and P as LaTeX."""
        return rf"J = {expression_latex(self.J.to_sympy())},\quad P = {expression_latex(self.P.to_sympy())}"

    def __iter__(self) -> Iterator[RealMatrix]:
        return iter((self.P, self.J))

    def __repr__(self) -> str:
        a, state = self.complex_form.A, "verified" if self.complex_form.checked else "not verified"
        heading = f"Real Jordan form over {shorten(field_name(a.field), 100)}, {a.shape[0]} x {a.shape[0]} ({state})"
        return "\n".join([heading, *structure_lines(self.blocks), str(self.J), str(self.P), *assumed(self.assumptions)])

    def _repr_latex_(self) -> str | None:
        return None if self.P.shape[0] > NOTEBOOK_SIDE else rf"$\displaystyle {self.to_latex()}$"


def _from_complex(form: JordanForm[Any], known: tuple[Inequality, ...]) -> RealJordanForm:
    p, j = real_layout(form, known)
    return RealJordanForm(RealMatrix("P", p), RealMatrix("J", j), form, known)


def real_jordan_form(
    A: Matrix[Any] | RawMatrix, field: Field[Any] | None = None, *, method: Method = "auto", check: bool = True
) -> RealJordanForm:
    """Return the real Jordan form of a real matrix.

    Parameters count as real. Where the sign of a discriminant depends on them, so does the form, and that is an error
    unless the assumptions of their SymPy symbols settle it.

    >>> from fieldjordan import real_jordan_form
    >>> real_jordan_form([[0, -1], [1, -1]]).J
    J = [[      -1/2, sqrt(3)/2],
         [-sqrt(3)/2,      -1/2]]
    """
    a, known = require_real(complex_matrix(A, field, "real_jordan_form"), ())
    return _from_complex(jordan_form(a, method=method, check=check), known)
