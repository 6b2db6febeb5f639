"""An orthonormal basis of eigenvectors of a normal matrix.

The projection E on an eigenspace along the others is a polynomial in A. For a normal A it is orthogonal, so the inner
product of its columns i and j is its own entry (i, j). Gram and Schmidt's method therefore needs no conjugate of an
eigenvalue, and stays in the field that the eigenvector lies in.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import reduce
from operator import add, mul
from typing import TYPE_CHECKING, Any

from fieldjordan.algorithms.decomposition import exponents_by_factor
from fieldjordan.core.builtin import BuiltInField, base_field_of, conditions_of, is_built_in
from fieldjordan.core.bulk import identity
from fieldjordan.core.errors import InputError, InputTypeError
from fieldjordan.core.field import Element, field_name
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.maps import natural_map
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import Job, report
from fieldjordan.core.public import public
from fieldjordan.core.sympy_types import SymPyMatrix
from fieldjordan.core.text.printing import FULL_SIDE, whole
from fieldjordan.forms.invariants import minpoly
from fieldjordan.forms.jordan import JordanForm, base_matrix, root_names
from fieldjordan.forms.reports.expressions import expression_latex, matrix_lines
from fieldjordan.forms.reports.latex import assumptions_latex
from fieldjordan.forms.reports.prose import Math, Writer, equation, formula, indexed, line
from fieldjordan.forms.reports.summary import assumed
from fieldjordan.io.writers.latex import aligned, array_latex
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.threads import exclusive, lazy

if TYPE_CHECKING:
    import numpy as np


@public
class OrthonormalBasis:
    """The result of `form.orthonormal()`: a unitary U with A U = U J, for the form's own J.

    Column j of U is column j of `vectors` times the positive square root of `weights[j]`.

    Attributes:
        vectors: Orthogonal eigenvectors, as columns over the form's field. The first nonzero entry of each is 1.
        weights: The inverses of their squared lengths.

    See Also:
        `JordanForm.orthonormal`, which returns it.
    """

    def __init__(self, form: JordanForm[Any]) -> None:
        with Job():
            a = base_matrix(form.A, None)
            _require_normal(form, a)
            columns = _orthogonal_columns(form, a)
        n = a.shape[0]
        self._form = form
        self.vectors: Matrix[Element] = matrix_kernel(form.field, n).from_rows([v for v, _ in columns], n).T
        self.weights: tuple[Element, ...] = tuple(weight for _, weight in columns)

    @exclusive()
    def to_sympy(self) -> SymPyMatrix:
        """Return U exactly.

        >>> from fieldjordan import jordan_form
        >>> jordan_form([[0, 1], [1, 0]]).orthonormal().to_sympy().tolist()
        [[sqrt(2)/2, sqrt(2)/2], [-sqrt(2)/2, sqrt(2)/2]]
        """
        import sympy

        field, vectors = self._form.field, self.vectors.to_sympy()
        assert isinstance(field, BuiltInField)
        scales = [sympy.sqrt(field.to_sympy(weight)) for weight in self.weights]
        return sympy.Matrix(*vectors.shape, lambda i, j: vectors[i, j] * scales[j])

    def to_numpy(self) -> np.ndarray[tuple[int, int], np.dtype[np.generic]]:
        """Return U as floats, which are complex only if an entry is.

        >>> from fieldjordan import jordan_form
        >>> jordan_form([[34, 12], [12, 41]]).orthonormal().to_numpy().round(12).tolist()
        [[0.8, 0.6], [-0.6, 0.8]]
        """
        import numpy as np

        n, field = len(self.weights), self._form.field
        weights = matrix_kernel(field, n).from_rows([list(self.weights)], n).to_numpy(complex)
        u: np.ndarray[tuple[int, int], np.dtype[Any]] = self.vectors.to_numpy(complex) * np.sqrt(weights.real)
        return u if u.imag.any() else u.real

    def to_latex(self) -> str:
        """Return the basis for math mode. It needs amsmath only."""
        with whole():
            return self._latex()

    @lazy
    def _is_in_radicals(self) -> bool:
        names = root_names(self._form)
        return len(self.weights) <= FULL_SIDE and not (names and names.roots)

    def _by_parts(self) -> list[Math]:
        field = self._form.field
        write = Writer(field, root_names(self._form))
        scaled = formula("U = V diag(sqrt(w_1), ...)", r"U = V \operatorname{diag}(\sqrt{w_1}, \ldots)")
        weights = [
            equation(indexed("w", j), write.element(field, w)) for j, w in enumerate(self.weights[:FULL_SIDE], 1)
        ]
        gap = [formula("...", r"\cdots")] * (len(self.weights) > FULL_SIDE)
        return [line(scaled), equation(formula("V"), write.matrix(self.vectors)), *weights, *gap, *write.legend()]

    def _latex(self) -> str:
        if self._is_in_radicals:
            u = self.to_sympy()
            body = [f"U = {array_latex(u.shape, lambda i, j: expression_latex(u[i, j]))}"]
        else:
            body = [part.latex for part in self._by_parts()]
        return aligned(
            [r"\text{Orthonormal eigenvectors}, \quad AU = UJ", *body, *assumptions_latex(self._assumptions)]
        )

    @lazy
    def _assumptions(self) -> tuple[Any, ...]:
        """The form's own, and the denominators that the scaling brings in."""
        field = self._form.field
        own = conditions_of(field)
        conditions = own or conditions_of(base_field_of(field) or field)
        if conditions is None:
            return ()
        entries: list[Any] = [*self.weights, *(e for row in self.vectors.tolist() for e in row)]
        conditions.defined(entries if own else (c for e in entries for c in e.minpoly().coefficients))
        return tuple(dict.fromkeys([*self._form.assumptions, *conditions.listed()]))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, OrthonormalBasis) and (self.vectors, self.weights) == (other.vectors, other.weights)

    def __hash__(self) -> int:
        return hash((self.vectors, self.weights))

    def __repr__(self) -> str:
        if self._is_in_radicals:
            u = self.to_sympy()
            body = matrix_lines("U", u.shape, lambda i, j: u[i, j])
        else:
            body = [part.text for part in self._by_parts()]
        return "\n".join(["Orthonormal eigenvectors, with A U = U J", *body, *assumed(self._assumptions)])

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._latex()}$"


def _require_normal(form: JordanForm[Any], a: Matrix[Any]) -> None:
    if a.field.characteristic or not is_built_in(a.field):
        raise InputTypeError(f"lengths need complex numbers, and the elements of {field_name(a.field)} are none")
    if any(exponent > 1 for _, exponent in form.blocks):
        raise InputError("the matrix is not diagonalisable, so it is not normal, and has no orthonormal eigenbasis")
    if not a.shape[0]:
        return
    with exclusive():
        entries = None if a.field is QQ else a.to_sympy()
        adjoint = a.T if entries is None else Matrix(entries.H)
        complex_names = [] if entries is None else sorted(str(s) for s in entries.free_symbols if not s.is_real)
    if a @ adjoint != adjoint @ a:
        advice = "form.P still holds a basis of eigenvectors"
        if complex_names:
            advice = (
                f"{', '.join(complex_names)} may be complex. Declare a real parameter, as in"
                f' sympy.Symbol("{complex_names[0]}", real=True)'
            )
        raise InputError(f"the matrix is not normal: A A* differs from A* A, so no unitary P exists. {advice}")


def _orthogonal_columns(form: JordanForm[Any], a: Matrix[Any]) -> list[tuple[list[Any], Any]]:
    """Return each eigenvector, in the order of J, with the inverse of its squared length."""
    field, rows = form.field, form.P.T
    lift, minimal = natural_map(a.field, field), minpoly(a)
    powers = [identity(a)]
    for _ in range(minimal.degree - 1):
        powers.append(powers[-1] @ a)
    columns: dict[int, tuple[list[Any], Any]] = {}
    for places in _eigenspaces(form):
        eigenvalue = form.J[places[0], places[0]]
        # The coefficients of the minimal polynomial over x - eigenvalue, and its value there.
        cofactor, value = [field.element(1)], field.element(1)
        for c in reversed(minimal.coefficients[1:-1]):
            cofactor.insert(0, cofactor[0] * eigenvalue + lift(c))
            value = value * eigenvalue + cofactor[0]
        echelon, pivots = rows[places].rref()
        # The echelon rows are 1 at their own pivots and 0 at the others, so E's entries there are its coordinates.
        corners = [power[list(pivots), list(pivots)].T.over(field) for power in powers]
        gram = reduce(add, map(mul, corners, cofactor)) * field.inv(value)
        columns.update(zip(places, _gram_schmidt((gram @ echelon).tolist(), pivots), strict=True))
        report("Orthonormal basis", len(columns), a.shape[0])
    return [columns[j] for j in range(a.shape[0])]


def _eigenspaces(form: JordanForm[Any]) -> Iterator[list[int]]:
    """Yield the places of each eigenvalue on the diagonal. Each block of a factor runs through all its roots."""
    start = 0
    for q, sizes in exponents_by_factor(form.blocks):
        end = start + q.degree * len(sizes)
        yield from (list(range(first, end, q.degree)) for first in range(start, start + q.degree))
        start = end


def _gram_schmidt(columns: list[list[Any]], places: tuple[int, ...]) -> Iterator[tuple[list[Any], Any]]:
    """Orthogonalise these columns of an orthogonal projection. A column's squared length is its diagonal entry."""
    for place in places:
        first, *columns = columns
        inverse = 1 / first[place]
        unit = [e * inverse for e in first]
        columns = [[e - column[place] * u for e, u in zip(column, unit, strict=True)] for column in columns]
        yield unit, first[place]
