"""The smallest invariant subspace that holds a vector."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Generic, overload

from fieldjordan.algorithms.chain import chain
from fieldjordan.core.bulk import is_zero, stack
from fieldjordan.core.errors import VerificationError
from fieldjordan.core.field import E, Entry, Field, Rational
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly, monomial
from fieldjordan.core.progress import Job
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import Floats, NamedField, RationalRows, RawMatrix, RawVector
from fieldjordan.core.text.printing import shorten
from fieldjordan.io.matrices import square_matrix
from fieldjordan.io.operands import read_vector


@public
@dataclass(frozen=True, repr=False)
class CyclicSubspace(Generic[E]):
    """The span of v, A v, A^2 v, ...

    Attributes:
        minpoly: The monic f of least degree with f(A) v = 0.
        basis: The matrix with the columns v, A v, ..., A^(d-1) v, where d is f's degree.

    See Also:
        `cyclic_subspace`, which returns it.
    """

    minpoly: Poly[E]
    basis: Matrix[E]

    @property
    def dimension(self) -> int:
        """The dimension over A's field."""
        return self.minpoly.degree

    def __repr__(self) -> str:
        return f"CyclicSubspace(minpoly={shorten(str(self.minpoly))}, dimension={self.dimension})"


@overload
def cyclic_subspace(
    A: RationalRows, v: RawVector, field: None = None, *, floats: Floats = "decimal"
) -> CyclicSubspace[Rational]: ...
@overload
def cyclic_subspace(
    A: Matrix[Entry] | RawMatrix,
    v: Matrix[Entry] | RawVector,
    field: Field[Entry] | NamedField | None = None,
    *,
    floats: Floats = "decimal",
) -> CyclicSubspace[Entry]: ...
def cyclic_subspace(
    A: Matrix[Any] | RawMatrix,
    v: Matrix[Any] | RawVector,
    field: Field[Any] | NamedField | None = None,
    *,
    floats: Floats = "decimal",
) -> CyclicSubspace[Any]:
    """Return the minimal polynomial of the column vector v, and the subspace that it generates.

    The field need not factor.

    Args:
        A: A square `Matrix`, or data for one.
        v: A sequence of entries, or a matrix of one row or one column.
        field: The field of the data. By default, the data's own.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        A `CyclicSubspace`, with the polynomial and the Krylov basis.

    Raises:
        InputError: A is not square, or v has another length.

    See Also:
        `minpoly`; `Module.span` for several vectors or several matrices.

    >>> from fieldjordan import cyclic_subspace
    >>> cyclic_subspace([[2, 1, 0], [0, 2, 0], [0, 0, 5]], [0, 1, 0])
    CyclicSubspace(minpoly=x^2 - 4*x + 4, dimension=2)
    """
    with Job():
        a = square_matrix(A, field, floats)
        kernel, row, b = kernel_of(a), read_vector(v, a, "v", floats), a.T
        if is_zero(row):
            return CyclicSubspace(monomial(a.field, 0), kernel.zeros(a.shape[0], 0))
        found = chain(row, b)
        f, rows = found.order, stack([row, found.rows @ b])
        killed = is_zero(kernel.from_polys([f], f.degree + 1) @ rows)
        if not killed or rows[: f.degree] != found.rows or found.rows.rank() < f.degree:
            raise VerificationError("the polynomial that was found is not the vector's minimal polynomial")
        return CyclicSubspace(f, found.rows.T)
