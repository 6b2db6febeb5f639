"""The Smith form and the Hermite form: the calls and their results."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any, Generic, TypeVar, overload

from fieldjordan.core.builtin import Assumption, conditions_of
from fieldjordan.core.field import E, Field, Rational, field_name, same_field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.memory import require_memory
from fieldjordan.core.operands import size_text
from fieldjordan.core.poly import Poly, text_in
from fieldjordan.core.progress import Job
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import Floats, NamedField, RationalRows, RawMatrix
from fieldjordan.core.text.printing import shorten, shown_indices, whole
from fieldjordan.forms.reports.summary import assumed, labelled
from fieldjordan.pencils.integers import Integers, integer_rows
from fieldjordan.pencils.matrix import PolyMatrix
from fieldjordan.pencils.polynomials import Polynomials
from fieldjordan.pencils.proof import diagonal_rows, prove_hermite, prove_smith
from fieldjordan.pencils.rings import WITHOUT_TRANSFORMS, Ring, identity
from fieldjordan.pencils.smith import smith_transforms
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.text import integer_text
from fieldjordan_domains.shared.threads import lazy

#: A `PolyMatrix` or a `Matrix` of integers, and a `Poly` or an int.
MatrixT = TypeVar("MatrixT", bound=PolyMatrix[Any] | Matrix[Any])
DiagonalT = TypeVar("DiagonalT")

#: The least that one entry of a transform takes, with its copies on the way.
_ENTRY_BYTES = 64


def _read(data: Any, field: Field[Any] | NamedField | None, variable: object, floats: Floats) -> PolyMatrix | Matrix:
    """Return a matrix of polynomials, or in characteristic 0 one over QQ if there is no variable."""
    m: PolyMatrix = PolyMatrix(data, field, variable=variable, floats=floats)
    if isinstance(data, PolyMatrix) or m._variable or m._has_polys or m.field.characteristic:
        return m
    a = m.coefficients[0]
    return a if same_field(a.field, QQ) else Integers().matrix(integer_rows(a), a.shape[1])


def _ring_of(m: PolyMatrix | Matrix) -> Ring[Any]:
    return Polynomials(m.field, m._variable) if isinstance(m, PolyMatrix) else Integers()


def _require_room(side: int) -> None:
    require_memory(side * side * _ENTRY_BYTES, f"a transform of size {side}", WITHOUT_TRANSFORMS)


class _Form(ABC):
    """What the two results share: their assumptions and their printing."""

    M: PolyMatrix[Any] | Matrix[Any]
    _title: str
    _relation: str

    @abstractmethod
    def _transforms(self) -> Sequence[Any]:
        """Return the unimodular matrices."""

    @abstractmethod
    def _shown(self) -> dict[str, Any]:
        """Return the matrices that are printed, by their names."""

    @lazy
    def assumptions(self) -> tuple[Assumption, ...]:
        """With parameters, the expressions that must not vanish for the form and its transforms to hold."""
        conditions = conditions_of(self.M.field)
        if conditions is None or not isinstance(self.M, PolyMatrix):
            return ()
        for m in (self.M, *self._transforms()):
            conditions.defined(e for c in m.coefficients for row in c.tolist() for e in row)
        for m in self._transforms():
            conditions.invertible(m.coefficients[0].tolist(), "the determinant of a transform")
        return conditions.listed()

    def to_latex(self) -> str:
        """Return what is printed for math mode, whole. It needs amsmath only."""
        with whole():
            return self._latex()

    def _heading(self) -> str:
        m = self.M
        ring = f"{shorten(field_name(m.field), 100)}[{m._name}]" if isinstance(m, PolyMatrix) else "the integers"
        return f"{self._title} over {ring}, {size_text(m)}"

    def _latex(self, shown: dict[str, Any] | None = None) -> str:
        from fieldjordan.forms.reports.latex import assumptions_latex
        from fieldjordan.io.writers.latex import aligned, field_latex, matrix_latex, name_latex

        m = self.M
        ring = f"{field_latex(m.field)}[{name_latex(m._name)}]" if isinstance(m, PolyMatrix) else r"\mathbf{Z}"
        lines = [rf"\text{{{self._title} over }} {ring}, \quad {self._relation}"]
        for name, a in (shown or self._shown()).items():
            lines.append(f"{name} = {a._latex() if isinstance(a, PolyMatrix) else matrix_latex(a)}")
        return aligned([*lines, *assumptions_latex(self.assumptions)])

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._latex()}$"


@public
@dataclass(frozen=True, repr=False)
class SmithForm(_Form, Generic[MatrixT, DiagonalT]):
    """The result of `smith_form`. U and V are built, and the whole is proved, at the first use of either.

    Attributes:
        M: The matrix that was given: a `PolyMatrix`, or a `Matrix` of integers over QQ.
        diagonal: The min(rows, columns) diagonal entries, each dividing the next: monic `Poly`s or ints >= 0.

    See Also:
        `smith_form`, which returns it; `HermiteForm`.
    """

    M: MatrixT
    diagonal: tuple[DiagonalT, ...]
    _title = "Smith form"
    _relation = "UMV = D"

    @lazy
    def D(self) -> MatrixT:
        """The form, which has M's shape."""
        ring = _ring_of(self.M)
        d: MatrixT = ring.matrix(diagonal_rows(ring, self.diagonal, *self.M.shape), self.M.shape[1])
        return d

    @property
    def U(self) -> MatrixT:
        """The unimodular matrix on the left in U M V = D."""
        return self._proved[0]

    @property
    def V(self) -> MatrixT:
        """The unimodular matrix on the right in U M V = D."""
        return self._proved[1]

    @lazy
    def _proved(self) -> tuple[MatrixT, MatrixT]:
        ring, (height, width) = _ring_of(self.M), self.M.shape
        _require_room(max(height, width))
        if not self.diagonal:
            return ring.matrix(identity(ring, height), height), ring.matrix(identity(ring, width), width)
        with Job():
            rows = ring.rows(self.M)
            u, v = smith_transforms(ring, rows)
            prove_smith(ring, rows, self.diagonal, u, v)
        return ring.matrix(u, height), ring.matrix(v, width)

    def _transforms(self) -> Sequence[Any]:
        return self._proved

    def _shown(self) -> dict[str, Any]:
        return {"D": self.D}

    def _texts(self) -> list[str]:
        """Return the diagonal entries as text."""
        m, entries = self.M, list[Any](self.diagonal)
        return [text_in(f, m._name) for f in entries] if isinstance(m, PolyMatrix) else list(map(integer_text, entries))

    def __repr__(self) -> str:
        runs = [(text, len(list(run))) for text, run in groupby(self._texts())]
        lines = [f"  {shorten(text, 100)}" + f"    ({count} times)" * (count > 1) for text, count in runs]
        shown = ["  ..." if i is None else lines[i] for i in shown_indices(len(lines))]
        return "\n".join([self._heading(), *shown, *assumed(self.assumptions)])


@public
@dataclass(frozen=True, repr=False)
class HermiteForm(_Form, Generic[MatrixT]):
    """The result of `hermite_form`, which has been proved.

    Attributes:
        M: The matrix that was given: a `PolyMatrix`, or a `Matrix` of integers over QQ.
        H: The form, which has M's shape.
        U: A unimodular matrix with U M = H.

    See Also:
        `hermite_form`, which returns it; `SmithForm`.
    """

    M: MatrixT
    H: MatrixT
    U: MatrixT
    _title = "Hermite form"
    _relation = "UM = H"

    def _transforms(self) -> Sequence[Any]:
        return [self.U]

    def _shown(self) -> dict[str, Any]:
        return {"H": self.H, "U": self.U}

    def __repr__(self) -> str:
        matrices = [labelled(name, str(a)) for name, a in self._shown().items()]
        return "\n".join([f"{self._heading()} (verified)", *matrices, *assumed(self.assumptions)])


@overload
def smith_form(
    M: Matrix[Rational] | RationalRows, field: None = None, *, floats: Floats = "decimal"
) -> SmithForm[Matrix[Rational], int]: ...
@overload
def smith_form(M: PolyMatrix[E]) -> SmithForm[PolyMatrix[E], Poly[E]]: ...
@overload
def smith_form(
    M: PolyMatrix[Any] | Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    variable: object = None,
    floats: Floats = "decimal",
) -> SmithForm[Any, Any]: ...
def smith_form(
    M: PolyMatrix[Any] | Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    variable: object = None,
    floats: Floats = "decimal",
) -> SmithForm[Any, Any]:
    """Return the Smith form: the diagonal D = U M V, for unimodular U and V, in which each entry divides the next.

    The product of the first k entries is the gcd of M's minors of size k. The field need not factor.

    Args:
        M: A `PolyMatrix`, data with a variable, or integers. It may be rectangular or singular.
        field: The field of the coefficients, as in `PolyMatrix`.
        variable: The variable, as in `PolyMatrix`.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        The diagonal. U and V are built and proved at their first use.

    Raises:
        InputError: An entry is no polynomial or no integer, or it is not clear which name is the variable.

    See Also:
        `hermite_form`; `invariant_factors` for xI - A; `kronecker_form` for a pencil.

    >>> from fieldjordan import smith_form
    >>> smith_form([[2, 4, 4], [-6, 6, 12], [10, 4, 16]]).diagonal
    (2, 2, 156)
    >>> smith_form([["s + 1", "s^2"], [0, "s + 1"]])
    Smith form over QQ[s], 2 x 2
      1
      s^2 + 2*s + 1
    """
    with Job():
        m = _read(M, field, variable, floats)
        ring, length = _ring_of(m), min(m.shape)
        nonzero = ring.invariants(m) if length else []
        return SmithForm(m, (*nonzero, *[ring.zero] * (length - len(nonzero))))


@overload
def hermite_form(
    M: Matrix[Rational] | RationalRows, field: None = None, *, floats: Floats = "decimal"
) -> HermiteForm[Matrix[Rational]]: ...
@overload
def hermite_form(M: PolyMatrix[E]) -> HermiteForm[PolyMatrix[E]]: ...
@overload
def hermite_form(
    M: PolyMatrix[Any] | Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    variable: object = None,
    floats: Floats = "decimal",
) -> HermiteForm[Any]: ...
def hermite_form(
    M: PolyMatrix[Any] | Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    variable: object = None,
    floats: Floats = "decimal",
) -> HermiteForm[Any]:
    """Return the Hermite form H = U M, for a unimodular U: the one echelon basis of the span of M's rows.

    Each pivot is monic or positive, and the entries above it are remainders by it. The zero rows come last.

    Args:
        M: A `PolyMatrix`, data with a variable, or integers. It may be rectangular or singular.
        field: The field of the coefficients, as in `PolyMatrix`.
        variable: The variable, as in `PolyMatrix`.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        H and U, proved. The rows of U at the zero rows of H are a basis of the v with v M = 0.

    Raises:
        InputError: An entry is no polynomial or no integer, or it is not clear which name is the variable.

    See Also:
        `smith_form`; `Matrix.rref` over a field.

    >>> from fieldjordan import hermite_form
    >>> print(hermite_form([[2, 3], [4, 1]]).H)
    [[2, 3],
     [0, 5]]
    """
    with Job():
        m = _read(M, field, variable, floats)
        ring, (height, width) = _ring_of(m), m.shape
        _require_room(height)
        if not height or not width:
            return HermiteForm(m, m, ring.matrix(identity(ring, height), height))
        rows = ring.rows(m)
        h, transform = ring.hermite(rows)
        u = transform()
        prove_hermite(ring, rows, h, u)
        return HermiteForm(m, ring.matrix(h, width), ring.matrix(u, height))
