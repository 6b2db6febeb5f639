"""The real Jordan form: the real and imaginary parts of one chain from each pair of conjugate chains."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core import upward
from fieldjordan.core.errors import VerificationError
from fieldjordan.core.field import Element, Field, field_name
from fieldjordan.core.matrix import Matrix, tolerance_of, with_tolerance
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import Floats, NamedField, RawMatrix
from fieldjordan.core.sympy_types import SymPyExpr, SymPyMatrix
from fieldjordan.core.text.printing import shorten
from fieldjordan.forms.jordan import JordanForm, jordan_form
from fieldjordan.forms.methods import Method
from fieldjordan.forms.reports.expressions import (
    NOTEBOOK_SIDE,
    assumed_latex,
    expression_latex,
    matrix_lines,
    notebook_lines,
)
from fieldjordan.forms.reports.legend import RootNames, roots_in
from fieldjordan.forms.reports.summary import assumed, structure_lines, tolerance_lines
from fieldjordan.functions.inputs import complex_matrix, read_assumptions
from fieldjordan.functions.real_parts import RealPart, real_layout, require_real
from fieldjordan.functions.realization import parameters_of
from fieldjordan.io.writers.latex import decimal_latex
from fieldjordan_domains.algebraic import symbolic
from fieldjordan_domains.shared.threads import exclusive

if TYPE_CHECKING:
    import numpy as np

    from fieldjordan.core.builtin import Assumption


@public
@dataclass(frozen=True, repr=False)
class RealMatrix:
    """A square matrix of real and imaginary parts of algebraic numbers. `m[i, j]` is a SymPy expression.

    See Also:
        `RealJordanForm`, whose P and J it is.
    """

    _name: str
    _rows: tuple[tuple[RealPart, ...], ...]

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return len(self._rows), len(self._rows)

    def to_sympy(self) -> SymPyMatrix:
        """Return a SymPy matrix: in real radicals where these are short, else in `re` and `im` of a `CRootOf`."""
        import sympy

        return sympy.Matrix(*self.shape, [part.to_sympy() for row in self._rows for part in row])

    def to_numpy(self) -> np.ndarray[tuple[int, ...], np.dtype[np.float64]]:
        """Return a float64 array."""
        import numpy as np

        return np.array([[float(part) for part in row] for row in self._rows], np.float64).reshape(self.shape)

    def __getitem__(self, key: tuple[int, int]) -> SymPyExpr:
        return self._rows[key[0]][key[1]].to_sympy()

    @exclusive()
    def _root_names(self) -> RootNames[Any]:
        """Name the roots that have no short radicals. Column by column, J and P meet them in the same order."""
        roots = roots_in(part.element for column in zip(*self._rows, strict=True) for part in column if part.at is None)
        is_short = cache(lambda extension: extension.degree < 3 or symbolic.radicals(extension.modulus))
        return RootNames([root for root in roots if not is_short(root.extension)])

    def _lines(self, names: RootNames[Any]) -> list[str]:
        return matrix_lines(self._name, self.shape, lambda i, j: self._rows[i][j].to_sympy(names.names))

    def _latex(self, names: RootNames[Any]) -> str:
        import sympy

        entries = [part.to_sympy(names.names) for row in self._rows for part in row]
        return f"{self._name} = {expression_latex(sympy.Matrix(*self.shape, entries))}"

    def __reduce__(self) -> tuple[Any, ...]:
        rows = [[(part.element, part.imaginary, part.at and tuple(part.at)) for part in row] for row in self._rows]
        return upward.restorers.real_matrix, (self._name, rows)

    def __repr__(self) -> str:
        names = self._root_names()
        return "\n".join([*self._lines(names), *names.legend()])

    def _repr_latex_(self) -> str | None:
        if self.shape[0] > NOTEBOOK_SIDE:
            return None
        names = self._root_names()
        return notebook_lines([self._latex(names), *_legend_latex(names)])


@public
@dataclass(frozen=True, repr=False)
class RealJordanForm:
    """A real J and an invertible real P with A P = P J. It unpacks as `P, J = form`.

    A pair of eigenvalues a +- b I has blocks [[a, b], [-b, a]], linked by identity blocks above the diagonal.

    Attributes:
        complex_form: The Jordan form that it is read from.

    See Also:
        `real_jordan_form`, which returns it; `RealMatrix`.
    """

    P: RealMatrix
    J: RealMatrix
    complex_form: JordanForm[Element]
    _known: tuple[symbolic.Inequality, ...] = ()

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
        """Return J and P as LaTeX. Roots without short radicals have names, which follow with their values."""
        names = self.J._root_names()
        return r",\quad ".join([self.J._latex(names), self.P._latex(names), *_legend_latex(names)])

    def __iter__(self) -> Iterator[RealMatrix]:
        return iter((self.P, self.J))

    def __reduce__(self) -> tuple[Any, ...]:
        return upward.restorers.real_form, (self.P, self.J, self.complex_form, list(map(tuple, self._known)))

    def __repr__(self) -> str:
        a, state = self.complex_form.A, "verified" if self.complex_form.checked else "not verified"
        heading = f"Real Jordan form over {shorten(field_name(a.field), 100)}, {a.shape[0]} x {a.shape[0]} ({state})"
        names = self.J._root_names()
        matrices = [*self.J._lines(names), *self.P._lines(names), *names.legend()]
        conditions = [*assumed(self.assumptions, self._known), *tolerance_lines(a)]
        return "\n".join([heading, *structure_lines(self.blocks), *matrices, *conditions])

    def _repr_latex_(self) -> str | None:
        if self.P.shape[0] > NOTEBOOK_SIDE:
            return None
        names = self.J._root_names()
        matrices = [self.J._latex(names), self.P._latex(names), *_legend_latex(names)]
        return notebook_lines([*matrices, *assumed_latex(self.assumptions, self._known)])


def _legend_latex(names: RootNames[Any]) -> Iterator[str]:
    for root, name in names.names.items():
        value, polynomial = decimal_latex(names.value_text(root) or ""), root.extension.modulus.to_sympy()
        symbol = re.sub("[0-9]+", r"_{\g<0>}", name)
        yield rf"{symbol} \approx {value} \text{{ is a root of }} {expression_latex(polynomial)}"


def _from_complex(form: JordanForm[Any], known: tuple[symbolic.Inequality, ...]) -> RealJordanForm:
    p, j = real_layout(form, known)
    return RealJordanForm(RealMatrix("P", p), RealMatrix("J", j), form, known)


def real_jordan_form(
    A: Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    method: Method = "auto",
    check: bool = True,
    assume: object = None,
    floats: Floats = "decimal",
) -> RealJordanForm:
    """Return the real Jordan form of a real matrix: a real J and an invertible real P with A P = P J.

    Parameters count as real. Where the sign of a discriminant depends on them, so does the form, and that is an error
    unless `assume` or the assumptions of their SymPy symbols settle it.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        method: As for `jordan_form`.
        check: As for `jordan_form`.
        assume: Inequalities in the parameters, such as "0 < z < 1", as text or SymPy's.
        floats: How floats are read, as in `Matrix`.

    Returns:
        A `RealJordanForm`, which unpacks as `P, J`.

    Raises:
        InputError: A is not square, an entry is not real, or the sign of a discriminant is not settled.
        VerificationError: The proof fails, as it may over a faulty field of your own.

    See Also:
        `jordan_form`, `rational_jordan_form`.

    >>> from fieldjordan import real_jordan_form
    >>> real_jordan_form([[0, -1], [1, -1]]).J
    J = [[      -1/2, sqrt(3)/2],
         [-sqrt(3)/2,      -1/2]]
    """
    given = complex_matrix(A, field, floats, "real_jordan_form")
    a, known = require_real(given, () if assume is None else read_assumptions(assume, parameters_of(given)))
    return _from_complex(jordan_form(with_tolerance(a, tolerance_of(given)), method=method, check=check), known)
