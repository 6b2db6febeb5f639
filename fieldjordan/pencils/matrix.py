"""The type of a matrix of polynomials."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import zip_longest
from operator import add, sub
from typing import Any, Generic, TypeAlias, overload

from fieldjordan.core import upward
from fieldjordan.core.bulk import add_scaled, zeros
from fieldjordan.core.errors import InputError, InputTypeError, quote
from fieldjordan.core.field import E, Element, Entry, Field, entries_grow, field_name, same_field
from fieldjordan.core.indexing import Selection, is_single, selected
from fieldjordan.core.matrix import Matrix, TakesProducts, require_square
from fieldjordan.core.operands import field_of_both, point_in, size_text
from fieldjordan.core.poly import Poly, poly, scale, text_in
from fieldjordan.core.progress import Job
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import Floats, NamedField, RawMatrix
from fieldjordan.core.scalars import divide
from fieldjordan.core.sympy_types import SymPyMatrix
from fieldjordan.core.text.printing import matrix_text, variable_name, whole
from fieldjordan.forms.methods import quick_charpoly
from fieldjordan.io.operands import read_alike
from fieldjordan.io.polynomial_rows import (
    Variable,
    holds_constants,
    read_polynomial_rows,
    read_variable,
    require_degree,
)
from fieldjordan.pencils import coefficients as terms, reduction
from fieldjordan.pencils.crossovers import BERKOWITZ_TO_STATE_SPACE_SIDE
from fieldjordan_domains.shared.fraction_free import falling_charpoly
from fieldjordan_domains.shared.threads import lazy

Rows: TypeAlias = Sequence[Sequence[Poly[E]]]


@public
class PolyMatrix(TakesProducts, Generic[E]):
    """An immutable matrix of polynomials in one variable.

    It has `+`, `-`, `@` and `==`, and `*` by a scalar or a `Poly`. A `Matrix` beside it counts as constant.

    Args:
        data: Rows of entries, or a SymPy matrix. An entry is a constant, or anything that `Poly` takes. A `Matrix`
            whose field has the variable as a parameter will do, too.
        field: The field of the coefficients. By default, the data's own.
        variable: A name or a SymPy symbol. By default it is the one name that the field does not know, and among
            several it is x.
        floats: How floats in the data are read, as in `Matrix`.

    Raises:
        InputError: An entry is no polynomial, or it is not clear which name is the variable.

    See Also:
        `smith_form`, `hermite_form`, `solve_ode`.

    >>> from fieldjordan import PolyMatrix
    >>> PolyMatrix([["m*s^2 + k", "-k"], [0, 1]], variable="s")
    PolyMatrix([[m*s^2 + k, -k],
                [        0,  1]], QQ(k, m))
    """

    __array_ufunc__ = None  # Makes `array @ matrix` reach our own error.
    # The entries and the coefficients are two views. One is given, and the other is made at its first use.
    _field: Field[E]
    _shape: tuple[int, int]
    _variable: Variable | None
    #: Whether an entry was given as a polynomial, which `smith_form` tells from an integer even if it is constant.
    _has_polys = False

    @overload
    def __init__(
        self, data: PolyMatrix[E], field: None = None, *, variable: object = None, floats: Floats = "decimal"
    ) -> None: ...
    @overload
    def __init__(
        self,
        data: PolyMatrix | Matrix | RawMatrix,
        field: Field[E],
        *,
        variable: object = None,
        floats: Floats = "decimal",
    ) -> None: ...
    @overload
    def __init__(
        self: PolyMatrix[Element],
        data: PolyMatrix | Matrix | RawMatrix,
        field: NamedField | None = None,
        *,
        variable: object = None,
        floats: Floats = "decimal",
    ) -> None: ...
    def __init__(
        self,
        data: Any,
        field: Field[Any] | NamedField | None = None,
        *,
        variable: object = None,
        floats: Floats = "decimal",
    ) -> None:
        if isinstance(data, PolyMatrix):
            coefficients = [Matrix(c, field) for c in data.coefficients]
            variable = data._variable if variable is None else variable
        elif holds_constants(data):
            coefficients = [Matrix(data, field, floats=floats)]
        else:
            read = read_polynomial_rows(data, field, variable, floats)
            self._field, self._shape, self._rows, self._variable, self._has_polys = read
            return
        vars(self).update(vars(of_coefficients(coefficients, read_variable(variable, coefficients[0].field))))

    @staticmethod
    def from_coefficients(
        coefficients: Iterable[Matrix[Entry] | RawMatrix],
        field: Field[Entry] | NamedField | None = None,
        *,
        variable: object = None,
        floats: Floats = "decimal",
    ) -> PolyMatrix[Entry]:
        """Return A0 + A1 x + A2 x^2 + ..., for matrices of one shape. The other arguments are those of the class.

        Raises:
            InputError: The shapes differ.

        >>> from fieldjordan import PolyMatrix
        >>> print(PolyMatrix.from_coefficients([[[1, 2]], [[0, 1]], [[3, 0]]]))
        [[3*x^2 + 1, x + 2]]
        """
        is_list = isinstance(coefficients, Iterable) and not isinstance(coefficients, Matrix | str)
        items = list(coefficients) if is_list else []
        if not items:
            raise InputTypeError(f"from_coefficients takes a list of matrices, lowest first, not {quote(coefficients)}")
        matrices = read_alike(items, field, floats, [f"coefficient {k}" for k in range(len(items))])
        require_degree(len(items) - 1, matrices[0].field, matrices[0].shape)
        for k, c in enumerate(matrices):
            if c.shape != matrices[0].shape:
                raise InputError(f"coefficient {k} is {size_text(c)}, and coefficient 0 is {size_text(matrices[0])}")
        return of_coefficients(terms.stored_alike(matrices), read_variable(variable, matrices[0].field))

    @property
    def field(self) -> Field[E]:
        """The field of the coefficients."""
        return self._field

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return self._shape

    @lazy
    def coefficients(self) -> tuple[Matrix[E], ...]:
        """The matrices of coefficients, lowest first. The last is not zero, unless it is the only one."""
        return tuple(terms.from_entries(self._rows, self._shape[1], self._field))

    @lazy
    def _rows(self) -> Rows[E]:
        return terms.to_entries(self.coefficients)

    @lazy
    def degree(self) -> int:
        """The highest degree of an entry, which is -1 for a zero matrix."""
        if "_rows" in vars(self):
            return max([-1, *(f.degree for row in self._rows for f in row)])
        first = self.coefficients[0]
        return len(self.coefficients) - 1 or -(first == zeros(first, *first.shape))

    @property
    def T(self) -> PolyMatrix[E]:
        """The transpose."""
        return of_coefficients(terms.transposed(self.coefficients), self._variable)

    def det(self) -> Poly[E]:
        """Return the determinant of a square matrix.

        Raises:
            InputError: The matrix is not square.
            LimitError: The determinant's degree is too large.

        >>> from fieldjordan import PolyMatrix
        >>> PolyMatrix([["x", 1], ["x^2 + 1", "2*x"]]).det()
        x^2 - 1
        """
        n, one = require_square(self), poly([self._field.element(1)], self._field)
        with Job():
            if n <= BERKOWITZ_TO_STATE_SPACE_SIDE or self.degree >= n * n:
                constant: Poly[E] = falling_charpoly(self._rows, one, lambda f: f)[-1]
                return -constant if n % 2 else constant
            reduced = reduction.reduce_rows(self.coefficients)
            if len(reduced.degrees) < n:
                return one - one
            leading = reduction.leading_vectors(reduced.rows, reduced.degrees)
            return scale(quick_charpoly(reduced.state_space().X), divide(self._field, leading.det(), reduced.scale))

    def rank(self) -> int:
        """Return the rank over the rational functions, which is the rank at all but finitely many values.

        >>> from fieldjordan import PolyMatrix
        >>> PolyMatrix([["x", 1], ["x^2", "x"]]).rank()
        1
        """
        with Job():
            return reduction.rank(self.coefficients)

    def kernel(self) -> PolyMatrix[E]:
        """Return a minimal basis of the v with M v = 0, as columns of ascending degree.

        Each polynomial solution is a polynomial combination of them, and no basis has lower degrees.

        >>> from fieldjordan import PolyMatrix
        >>> print(PolyMatrix([["x", -1, 0], [0, "x", -1]]).kernel().T)
        [[1, x, x^2]]
        """
        with Job():
            basis = reduction.minimal_kernel(terms.transposed(self.coefficients))
        return of_coefficients(terms.transposed(basis), self._variable)

    def tolist(self) -> list[list[Poly[E]]]:
        """Return the rows as new lists of polynomials.

        >>> from fieldjordan import PolyMatrix
        >>> PolyMatrix([["x + 1", 2]]).tolist()
        [[x + 1, 2]]
        """
        return [list(row) for row in self._rows]

    def to_sympy(self) -> SymPyMatrix:
        """Return a SymPy matrix, in the variable that was given.

        >>> from fieldjordan import PolyMatrix
        >>> PolyMatrix([["s^2/2", 1]]).to_sympy()
        Matrix([[s**2/2, 1]])
        """
        import sympy

        x = self._variable and self._variable.given
        return sympy.Matrix(*self._shape, [upward.polynomials.to_sympy(f, x) for row in self._rows for f in row])

    def to_latex(self) -> str:
        r"""Return the whole matrix for math mode. It needs amsmath only.

        >>> from fieldjordan import PolyMatrix
        >>> PolyMatrix([["s^2", 1]]).to_latex().splitlines()[1]
        's^{2} & 1'
        """
        with whole():
            return self._latex()

    def __call__(self, value: object) -> Matrix[E]:
        """Return the value at a scalar. An int is read as an entry is."""
        field, point = point_in(self._field, value)
        *lower, total = (c.over(field) for c in self.coefficients)
        for c in reversed(lower):
            total = add_scaled(c, total, point)
        return total

    def __iter__(self) -> Iterator[tuple[Poly[E], ...]]:
        return map(tuple, self._rows)

    @overload
    def __getitem__(self, key: tuple[int, int]) -> Poly[E]: ...
    @overload
    def __getitem__(self, key: tuple[Selection, int | Selection] | tuple[int, Selection]) -> PolyMatrix[E]: ...
    def __getitem__(self, key: object) -> Poly[E] | PolyMatrix[E]:
        """`m[i, j]` is an entry. Slices and lists select a submatrix."""
        if not isinstance(key, tuple) or len(key) != 2:
            raise InputTypeError(f"a PolyMatrix takes a row and a column, as in M[0, 1] or M[0, :], not {quote(key)}")
        rows, columns = selected(key[0], self._shape[0], "row"), selected(key[1], self._shape[1], "column")
        part = [[self._rows[i][j] for j in columns] for i in rows]
        return part[0][0] if all(map(is_single, key)) else of_rows(part, len(columns), self._field, self._variable)

    def __add__(self, other: PolyMatrix[E] | Matrix[E]) -> PolyMatrix[E]:
        return _termwise(add, *_operands(self, other))

    def __radd__(self, other: Matrix[E]) -> PolyMatrix[E]:
        return self + other

    def __sub__(self, other: PolyMatrix[E] | Matrix[E]) -> PolyMatrix[E]:
        return _termwise(sub, *_operands(self, other))

    def __rsub__(self, other: Matrix[E]) -> PolyMatrix[E]:
        return -self + other

    def __neg__(self) -> PolyMatrix[E]:
        return of_coefficients([-c for c in self.coefficients], self._variable)

    def __mul__(self, scalar: Poly[E] | E | int) -> PolyMatrix[E]:
        if isinstance(scalar, PolyMatrix | Matrix):
            raise InputTypeError("* multiplies a PolyMatrix by a scalar or a Poly. Use @ for two matrices")
        f = poly([self._field.element(1)], self._field) * scalar
        variable = read_variable(self._variable, f.field)
        return of_rows([[e * f for e in row] for row in self._rows], self._shape[1], f.field, variable)

    def __rmul__(self, scalar: Poly[E] | E | int) -> PolyMatrix[E]:
        return self * scalar

    def __matmul__(self, other: PolyMatrix[E] | Matrix[E]) -> PolyMatrix[E]:
        a, b = _operands(self, other)
        inner, width = b._shape
        if a._shape[1] != inner:
            raise InputError(f"cannot multiply a {size_text(a)} matrix by a {size_text(b)} matrix")
        # Where coefficients grow, those of one entry share their denominator, and those of one matrix do not.
        if (max if entries_grow(a._field) else min)(a.degree, b.degree) < inner:
            return of_coefficients(terms.product(a.coefficients, b.coefficients), a._variable)
        rows, nonzero = [], [[(j, g) for j, g in enumerate(row) if g] for row in b._rows]
        for row in a._rows:
            total = [poly([], a._field)] * width
            for f, entries in zip(row, nonzero, strict=True):
                for j, g in entries if f else ():
                    total[j] += f * g
            rows.append(total)
        return of_rows(rows, width, a._field, a._variable)

    def __rmatmul__(self, other: Matrix[E]) -> PolyMatrix[E]:
        b, a = _operands(self, other)
        return a @ b

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, PolyMatrix):  # A constant one equals what its `Matrix` does, such as 0.
            return self.degree < 1 and self.coefficients[0] == other
        return self.coefficients == other.coefficients

    def __hash__(self) -> int:
        return hash(self.coefficients if self.degree > 0 else self.coefficients[0])

    def __reduce__(self) -> tuple[Any, ...]:
        return upward.restorers.poly_matrix, (self.coefficients, self._variable and self._variable.given)

    @property
    def _name(self) -> str:
        return self._variable.name if self._variable else variable_name(self._field)

    def __str__(self) -> str:
        return matrix_text(self._shape, lambda i, j: text_in(self._rows[i][j], self._name))

    def __repr__(self) -> str:
        return f"PolyMatrix({str(self).replace(chr(10), chr(10) + ' ' * 11)}, {field_name(self._field)})"

    def _latex(self) -> str:
        typeset = upward.latex.Typesetter()
        return upward.latex.array_latex(self._shape, lambda i, j: typeset.poly(self._rows[i][j], self._name))

    def _repr_latex_(self) -> str:
        return f"${self._latex()}$"


def _with_view(field: Field[E], shape: tuple[int, int], variable: Variable | None, **view: object) -> PolyMatrix[E]:
    m: PolyMatrix[E] = object.__new__(PolyMatrix)
    vars(m).update(view, _field=field, _shape=shape, _variable=variable)
    return m


def of_coefficients(coefficients: terms.Coefficients[E], variable: Variable | None = None) -> PolyMatrix[E]:
    """Build a matrix from coefficients of one shape over one field, without reading them as input."""
    first = coefficients[0]
    return _with_view(first.field, first.shape, variable, coefficients=tuple(terms.trimmed(coefficients)))


def of_rows(rows: Rows[E], width: int, field: Field[E], variable: Variable | None = None) -> PolyMatrix[E]:
    """Build a matrix from polynomials over the field, without reading them as input."""
    return _with_view(field, (len(rows), width), variable, _rows=rows)


def _operands(a: PolyMatrix[E], other: object) -> tuple[PolyMatrix[E], PolyMatrix[E]]:
    """Return two matrices over one field and in one variable, or raise."""
    if not isinstance(other, PolyMatrix | Matrix):
        raise InputTypeError(f"a PolyMatrix combines with another or with a Matrix, not with {quote(other)}")
    b = of_coefficients([other]) if isinstance(other, Matrix) else other
    if a._variable and b._variable and a._variable.name != b._variable.name:
        raise InputError(
            f"the matrices have the variables {a._name} and {b._name}. Rename one with"
            f' PolyMatrix(M, variable="{a._name}")'
        )
    field = field_of_both(a._field, b._field, "the matrices")
    variable = read_variable(a._variable or b._variable, field)

    def alike(m: PolyMatrix[E]) -> PolyMatrix[E]:
        if same_field(m._field, field) and m._variable == variable:
            return m
        return of_coefficients([c.over(field) for c in m.coefficients], variable)

    return alike(a), alike(b)


def _termwise(
    operation: Callable[[Matrix[E], Matrix[E]], Matrix[E]], a: PolyMatrix[E], b: PolyMatrix[E]
) -> PolyMatrix[E]:
    pairs = zip_longest(a.coefficients, b.coefficients, fillvalue=zeros(a.coefficients[0], *a.shape))
    return of_coefficients([operation(f, g) for f, g in pairs], a._variable)
