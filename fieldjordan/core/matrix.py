"""The one matrix type. Its storage and its arithmetic belong to a kernel that the field chooses.

The modules that do the longer jobs build matrices themselves, so each method imports its own.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from operator import index, matmul
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeVar, overload

from fieldjordan.core import upward
from fieldjordan.core.errors import InputError, InputTypeError, quote
from fieldjordan.core.field import E, Element, Entry, Field, Rational, field_name
from fieldjordan.core.growth import UNWATCHED_EXPONENT
from fieldjordan.core.indexing import Selection, is_single, selected
from fieldjordan.core.maps import compare_by_value
from fieldjordan.core.operands import Shaped, in_one_field, leading_kernel, of_one_shape, size_text, with_scalar
from fieldjordan.core.progress import Job
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import Floats, NamedField, RationalRows, RawMatrix, RawScalar, RawVector, SymPyDomain
from fieldjordan.core.scalars import invert, repeat
from fieldjordan.core.sympy_types import SymPyMatrix
from fieldjordan.core.text.printing import entry_text, matrix_text, whole
from fieldjordan.core.typed_field import field_property

if TYPE_CHECKING:
    import galois
    import numpy as np
    from numpy.typing import DTypeLike

    from fieldjordan.core.kernel import MatrixKernel
    from fieldjordan.core.poly import Poly
    from fieldjordan_domains.algebraic import Algebraic
    from fieldjordan_domains.finite import FiniteElement


_Base = TypeVar("_Base")
_Other = TypeVar("_Other")


class TakesProducts:
    """The base of what works out `A @ X`, `A + X` and `A - X` for a `Matrix` A itself, as a closed form X does."""


@public
class Matrix(Generic[E]):
    """An immutable matrix over a field.

    `data` is nested sequences, a NumPy array, a galois `FieldArray` or a SymPy matrix. Entries are ints, fractions,
    floats, elements, SymPy expressions or text. With no field, the matrix takes the data's own.

    A float of at most 12 significant digits is the decimal that was typed. A longer one is refused, unless `floats`
    is "nearest" (the simplest fraction that rounds to it), "measured" (its binary value), "exact" (the binary value
    of every float) or a tolerance such as 1e-10 (the simplest fraction within that much of the largest entry's size).
    "stochastic" reads as "measured" does, and corrects rows or columns that sum to 1, or to 0, but for rounding.

    Raises:
        InputError: The rows differ in length, or an entry is ambiguous, rounded or not in the field.
        InputTypeError: The data is no matrix, or an entry is the wrong kind of object.
        LimitError: An entry is too large.

    See Also:
        `parse_matrix` and `read_matrix` for text and files; `Poly`, `PolyMatrix`, `random_matrix`.

    >>> from fieldjordan import GF, Matrix
    >>> a = Matrix([[1, "1/2"], [0, -1]], GF(7))
    >>> print(a @ a.T)
    [[3, 3],
     [3, 1]]
    """

    __slots__ = ("_kernel", "_shape", "_storage", "_tolerance")
    __array_ufunc__ = None  # Makes `array @ matrix` reach our own error.
    _kernel: MatrixKernel[E]
    _shape: tuple[int, int]
    _storage: Any
    #: The tolerance within which its floats were read, for a printed result to state.
    _tolerance: float | None

    @overload
    def __init__(
        self: Matrix[Rational], data: RationalRows, field: None = None, *, floats: Floats = "decimal"
    ) -> None: ...
    @overload
    def __init__(self, data: Matrix[E], field: None = None, *, floats: Floats = "decimal") -> None: ...
    @overload
    def __init__(self, data: Matrix | RawMatrix, field: Field[E], *, floats: Floats = "decimal") -> None: ...
    @overload
    def __init__(
        self: Matrix[Element], data: Matrix | RawMatrix, field: NamedField | None = None, *, floats: Floats = "decimal"
    ) -> None: ...
    def __init__(
        self, data: object, field: Field[Any] | NamedField | None = None, *, floats: Floats = "decimal"
    ) -> None:
        built = upward.matrices.build_matrix(data, field, floats)
        self._kernel, self._shape, self._storage = built._kernel, built._shape, built._storage
        self._tolerance = built._tolerance

    @staticmethod
    def identity(field: Field[Entry] | NamedField, n: int) -> Matrix[Entry]:
        """Return the n by n identity matrix over a field.

        Raises:
            InputError: n is negative.
            LimitError: The matrix is too large.

        >>> from fieldjordan import GF, Matrix
        >>> Matrix.identity(GF(2), 2).tolist()
        [[1, 0], [0, 1]]
        """
        from fieldjordan.core import assembly

        return assembly.new_kernel(upward.recognition.as_field(field), n, n).identity(index(n))

    @staticmethod
    def zeros(field: Field[Entry] | NamedField, rows: int, columns: int) -> Matrix[Entry]:
        """Return the zero matrix of this shape over a field.

        Raises:
            InputError: A side is negative.
            LimitError: The matrix is too large.

        >>> from fieldjordan import QQ, Matrix
        >>> Matrix.zeros(QQ, 1, 3)
        Matrix([[0, 0, 0]], QQ)
        """
        from fieldjordan.core import assembly

        return assembly.new_kernel(upward.recognition.as_field(field), rows, columns).zeros(index(rows), index(columns))

    @staticmethod
    def block(blocks: Iterable[Iterable[Matrix[_Other] | Literal[0]]]) -> Matrix[_Other]:
        """Return the matrix with these rows of blocks. A 0 is a zero block of the size that fits.

        Raises:
            InputError: The shapes do not fit.
            InputTypeError: No field holds all the entries.

        >>> from fieldjordan import Matrix
        >>> a = Matrix([[1, 2]])
        >>> print(Matrix.block([[a, a], [0, -a]]))
        [[1, 2,  1,  2],
         [0, 0, -1, -2]]
        """
        from fieldjordan.core import assembly

        return assembly.block(blocks)

    @staticmethod
    def block_diagonal(blocks: Iterable[Matrix[_Other]]) -> Matrix[_Other]:
        """Return the direct sum of these matrices, which need not be square.

        Raises:
            InputTypeError: No field holds all the entries.

        >>> from fieldjordan import Matrix
        >>> print(Matrix.block_diagonal([Matrix([[1, 2]]), Matrix([[3]])]))
        [[1, 2, 0],
         [0, 0, 3]]
        """
        from fieldjordan.core import assembly

        return assembly.block_diagonal(blocks)

    @staticmethod
    def companion(f: Poly[_Other]) -> Matrix[_Other]:
        """Return the companion matrix of a monic polynomial, with its negated coefficients in the last column.

        Raises:
            InputError: f is not monic.

        >>> from fieldjordan import QQ, Matrix, Poly
        >>> print(Matrix.companion(Poly("x^2 - 3*x - 2", QQ)))
        [[0, 2],
         [1, 3]]
        """
        from fieldjordan.core import assembly

        return assembly.companion(f)

    @field_property
    def field(self) -> Field[E]:
        """The field of the entries."""
        return self._kernel.field

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return self._shape

    @property
    def T(self) -> Matrix[E]:
        """The transpose."""
        return self._kernel.transpose(self)

    def over(self, field: Field[Entry] | NamedField) -> Matrix[Entry]:
        """Return the image under the natural homomorphism to another field, or raise an error that says why not.

        From QQ, n/d goes to (n ones)/(d ones). Finite fields embed as Conway's do, and fields of numbers by complex
        value. Into a subfield it is the inverse of these, where every entry lies there.

        Raises:
            InputTypeError: There is no such homomorphism.
            InputError: An entry has no image.

        >>> from fieldjordan import GF, Matrix
        >>> Matrix([[2, "1/3"]]).over(GF(4)), Matrix([["a"]], GF(4)).over(GF(16)).tolist()
        (Matrix([[0, 1]], GF(2^2, a^2 + a + 1)), [[a^2 + a]])
        """
        return upward.matrices.matrix_over(self, upward.recognition.as_field(field))

    @overload
    def map(self, function: Callable[[E], E | Fraction | float]) -> Matrix[E]: ...
    @overload
    def map(self, function: Callable[[E], object], field: Field[Entry] | NamedField) -> Matrix[Entry]: ...
    def map(self, function: Callable[[E], object], field: Field[Any] | NamedField | None = None) -> Matrix[Any]:
        """Return the matrix of a function's values at the entries.

        The values are read as entries: over `field` if it is given, and else over A's field, enlarged if they need it.

        Raises:
            InputError: A value is not in the field.

        >>> from fieldjordan import GF, QQ, Matrix
        >>> a = Matrix([[2, 3]], GF(7))
        >>> a.map(lambda e: e * e), a.map(int, QQ)
        (Matrix([[4, 2]], GF(7)), Matrix([[2, 3]], QQ))
        """
        return upward.matrices.mapped(self, function, field)

    @overload
    def restrict_scalars(self: Matrix[FiniteElement], K: None = None) -> Matrix[FiniteElement]: ...
    @overload
    def restrict_scalars(self, K: Field[Entry] | NamedField | None = None) -> Matrix[Entry]: ...
    def restrict_scalars(self, K: Field[Any] | NamedField | None = None) -> Matrix[Any]:
        """Return the same linear map over a subfield K of index d.

        Each entry becomes the d by d matrix of its multiplication in the basis 1, a, ..., a^(d-1), where a is the
        field's generator. Sums and products are kept. K lies in the field as it does for `over`.

        Args:
            K: A subfield of a finite field or of a number field, with any modulus. By default, the prime field.

        Returns:
            A matrix over K with d times as many rows and columns.

        Raises:
            InputError: K is no subfield, or the field has no finite degree over it.

        See Also:
            `frobenius`, and the elements' `trace` and `norm`.

        >>> from fieldjordan import GF, Matrix
        >>> print(Matrix([["a", 1]], GF(4)).restrict_scalars())
        [[0, 1, 1, 0],
         [1, 1, 0, 1]]
        """
        with Job():
            return upward.subfields.restrict_scalars(self, K)

    def frobenius(self, k: int = 1) -> Matrix[E]:
        """Return the matrix of the entries to the power p^k, where p is the characteristic.

        Args:
            k: How often the Frobenius map is applied. Over a finite field it may be negative.

        Returns:
            A matrix over the same field.

        Raises:
            InputError: The characteristic is 0, or k is negative over an infinite field.

        See Also:
            `restrict_scalars`. The normal form of this name is `frobenius_form`.

        >>> from fieldjordan import GF, Matrix
        >>> Matrix([["a", 1]], GF(4)).frobenius().tolist()
        [[a + 1, 1]]
        """
        with Job():
            return upward.subfields.frobenius(self, k)

    def subs(self, values: Mapping[Any, object] | None = None, /, **named: object) -> Matrix[Any]:
        """Return the matrix with values put in for some parameters, all at once, over the field of what is left.

        Args:
            values: A mapping from names or SymPy symbols to values.
            named: More values, by name. A value is anything that an entry may be.

        Raises:
            InputError: A name is no parameter, or a value contradicts what its symbol assumes.
            NotInvertibleError: A denominator vanishes.

        >>> from fieldjordan import Matrix
        >>> Matrix([["k/w", "sqrt(k)"]]).subs(k=2, w="k + 1")
        Matrix([[2/(k + 1), sqrt(2)]], QQ(sqrt(2))(k))
        """
        if not isinstance(values, Mapping | None):
            raise InputTypeError(f"subs takes k=2 or a mapping such as {{k: 2}}, not {quote(values)}")
        return upward.substitution.substitute(self, [*(values or {}).items(), *named.items()])

    def rank(self) -> int:
        """Return the dimension of the span of the columns.

        >>> from fieldjordan import Matrix
        >>> Matrix([[1, 2], [2, 4]]).rank()
        1
        """
        with Job():
            return self._kernel.rank(self)

    def trace(self) -> E:
        """Return the sum of the diagonal of a square matrix.

        Raises:
            InputError: A is not square.

        >>> from fieldjordan import Matrix
        >>> print(Matrix([[1, 2], [3, 4]]).trace())
        5
        """
        require_square(self)
        return self._kernel.trace(self)

    def det(self) -> E:
        """Return the determinant of a square matrix.

        Raises:
            InputError: A is not square.

        >>> from fieldjordan import Matrix
        >>> Matrix([["k", 1], [4, "k"]]).det()
        k^2 - 4
        """
        from fieldjordan.core.determinants import by_blocks

        require_square(self)
        with Job():
            return by_blocks(self)

    def inverse(self, *, modulus: int | None = None) -> Matrix[E]:
        """Return the X with A X = I, or raise `NotInvertibleError`.

        With a `modulus` m, which need not be prime, A holds integers, and X has entries from 0 to m - 1.

        Raises:
            InputError: A is not square.
            NotInvertibleError: A is singular.

        >>> from fieldjordan import GF, Matrix
        >>> Matrix([[1, 2], [0, 3]], GF(5)).inverse().tolist()
        [[1, 1], [0, 2]]
        >>> print(Matrix([[2, 3], [3, 2]]).inverse(modulus=6))
        [[2, 3],
         [3, 2]]
        """
        require_square(self)
        with Job():
            return self._kernel.inverse(self) if modulus is None else upward.modular.inverse(self, modulus)

    def rref(self) -> tuple[Matrix[E], tuple[int, ...]]:
        """Return the reduced row echelon form, which has A's shape, and its pivot columns.

        >>> from fieldjordan import GF, Matrix
        >>> r, pivots = Matrix([[0, 2, 4], [0, 1, 2]], GF(7)).rref()
        >>> r.tolist(), pivots
        ([[0, 1, 2], [0, 0, 0]], (1,))
        """
        with Job():
            reduced, pivots = self._kernel.echelon(self)
            zeros = self._kernel.zeros(self._shape[0] - len(pivots), self._shape[1])
            return self._kernel.stack([reduced, zeros]), tuple(pivots)

    def kernel(self, *, modulus: int | None = None) -> Matrix[E]:
        """Return a basis of the v with A v = 0, as columns: one for each column of A that has no pivot.

        With a `modulus`, A holds integers, and the columns generate the solutions modulo it.

        Raises:
            InputError: There is a modulus, and an entry is no integer.

        >>> from fieldjordan import Matrix
        >>> Matrix([[1, 2], [2, 4]]).kernel().T
        Matrix([[-2, 1]], QQ)
        """
        from fieldjordan.core.assembly import new_kernel

        rows, columns = self._shape
        new_kernel(self.field, columns, max(0, columns - rows))  # The basis of a thin matrix may be too large to store.
        with Job():
            return self._kernel.left_kernel(self.T)[0].T if modulus is None else upward.modular.kernel(self, modulus)

    def image(self) -> Matrix[E]:
        """Return a basis of the span of the columns: those columns of A that have a pivot.

        >>> from fieldjordan import Matrix
        >>> Matrix([[1, 2], [3, 6]]).image().T
        Matrix([[1, 3]], QQ)
        """
        with Job():
            return self._kernel.take_columns(self, self._kernel.sweep(self.T).rows)

    @overload
    def solve(self, b: Matrix[E], *, modulus: int | None = None) -> Matrix[E] | None: ...
    @overload
    def solve(
        self, b: Sequence[E | Fraction | float], *, modulus: int | None = None, floats: Floats = "decimal"
    ) -> tuple[E, ...] | None: ...
    @overload
    def solve(
        self, b: RawVector, *, modulus: int | None = None, floats: Floats = "decimal"
    ) -> tuple[E | Element, ...] | None: ...
    def solve(
        self, b: Matrix[E] | RawVector, *, modulus: int | None = None, floats: Floats = "decimal"
    ) -> Matrix[E] | tuple[Any, ...] | None:
        """Return one X with A X = B, or None if there is none. Adding columns of `kernel()` gives the others.

        B is a `Matrix`, or a flat sequence for which the answer is a tuple. Unknowns without a pivot are 0.
        With a `modulus` m, A and B hold integers, and X is a solution modulo m, with entries from 0 to m - 1.

        Raises:
            InputError: B has another number of rows.
            InputTypeError: No field holds all the entries.

        >>> from fieldjordan import GF, Matrix
        >>> a = Matrix([[1, 2], [2, 4]], GF(7))
        >>> a.solve([3, 6]), a.solve([1, 0])
        ((3, 0), None)
        """
        a, right = in_one_field(self, b if isinstance(b, Matrix) else upward.matrices.column_beside(self, b, floats))
        if a._shape[0] != right._shape[0]:
            raise InputError(f"A is {size_text(a)}, so the right side needs {a._shape[0]} rows, not {right._shape[0]}")
        with Job():
            x = _solve(a, right) if modulus is None else upward.modular.solve(a, right, modulus)
        return x if x is None or isinstance(b, Matrix) else x.T[0]

    def kron(self, other: Matrix[E]) -> Matrix[E]:
        """Return the Kronecker product, whose block (i, j) is A[i, j] times the other matrix.

        Raises:
            InputTypeError: No field holds all the entries.

        >>> from fieldjordan import Matrix
        >>> Matrix([[1, 2]]).kron(Matrix([[1, 10]]))
        Matrix([[1, 10, 2, 20]], QQ)
        """
        from fieldjordan.core import assembly

        return assembly.kronecker(*in_one_field(self, other))

    def tolist(self) -> list[list[E]]:
        """Return the rows as new lists of elements.

        >>> from fieldjordan import GF, Matrix
        >>> Matrix([[2, 3]], GF(4)).tolist()
        [[a, a + 1]]
        """
        return self._kernel.to_rows(self)

    def to_numpy(self, dtype: DTypeLike | None = None) -> np.ndarray[tuple[int, int], np.dtype[np.generic]]:
        """Return a new array.

        Over a finite field it holds the elements' numbers as int64. Otherwise it is int64 where that is exact, else
        float64 or complex128. An integer is never rounded: where these types cannot hold one, the array holds objects.
        `dtype=object` gives the exact elements.
        `numpy.asarray(A)` is always exact: in int64, or else as objects.

        Raises:
            InputTypeError: An entry has a parameter, and `dtype` is not object.

        >>> from fieldjordan import Matrix
        >>> Matrix([[1, "1/4"]]).to_numpy()
        array([[1.  , 0.25]])
        """
        return upward.arrays.to_numpy(self, dtype)

    def to_sympy(self) -> SymPyMatrix:
        """Return an exact SymPy matrix. Over a finite field it holds the elements' numbers.

        >>> from fieldjordan import Matrix
        >>> Matrix([["1/3", "sqrt(2)"]]).to_sympy()
        Matrix([[1/3, sqrt(2)]])
        """
        return upward.symbolic.to_sympy(self)

    def to_galois(self) -> galois.FieldArray:
        """Return a galois `FieldArray`, for a matrix over `GF`.

        Raises:
            InputTypeError: The field is another.

        >>> from fieldjordan import GF, Matrix
        >>> Matrix([[0, 1]], GF(2)).to_galois()
        GF([[0, 1]], order=2)
        """
        return upward.arrays.to_galois(self)

    def to_domain_matrix(self, domain: SymPyDomain | None = None) -> Any:
        """Return SymPy's `DomainMatrix`, exactly, or raise `InputError` for an entry that the domain lacks.

        By default the domain is the one in which the field was given, or else the equal one.

        >>> from fieldjordan import Matrix
        >>> Matrix([["1/2", "k"]]).to_domain_matrix()
        DomainMatrix([[1/2, k]], (1, 2), QQ(k))
        """
        return upward.sympy_domains.to_domain_matrix(self, domain)

    def to_flint(self) -> Any:
        """Return python-flint's matrix: an `fmpq_mat` over QQ, and an `nmod_mat` or `fmpz_mod_mat` over GF(p).

        It is an `fmpz_mod_mat` if p needs more than a word, or if the field was last given in that way.

        Raises:
            InputTypeError: The field is another.

        >>> from fieldjordan import GF, Matrix
        >>> Matrix([[1, -1]], GF(7)).to_flint()
        [1, 6]
        """
        return upward.flint_types.matrix_to_flint(self)

    def to_latex(self) -> str:
        r"""Return the whole matrix for math mode. It needs amsmath only.

        >>> from fieldjordan import Matrix
        >>> print(Matrix([["1/2", "k^2"]]).to_latex())
        \left(\begin{array}{cc}
        \frac{1}{2} & k^{2}
        \end{array}\right)
        """
        with whole():
            return upward.latex.matrix_latex(self)

    def __array__(
        self, dtype: DTypeLike | None = None, copy: bool | None = None
    ) -> np.ndarray[tuple[int, int], np.dtype[np.generic]]:
        if copy is False:
            raise InputError("a Matrix shares no memory with an array, so it must be copied")
        return upward.arrays.exact_array(self, dtype)

    def __iter__(self) -> Iterator[tuple[E, ...]]:
        return (self[i] for i in range(self._shape[0]))

    @overload
    def __getitem__(self, key: tuple[int, int]) -> E: ...
    @overload
    def __getitem__(self, key: int) -> tuple[E, ...]: ...
    @overload
    def __getitem__(
        self, key: slice | range | list[int] | tuple[Selection, int | Selection] | tuple[int, Selection]
    ) -> Matrix[E]: ...
    def __getitem__(self, key: object) -> E | tuple[E, ...] | Matrix[E]:
        """`a[i, j]` is an entry, and `a[i]` a row as a tuple. Slices and lists select a submatrix."""
        kernel, (height, width) = self._kernel, self._shape
        if type(key) in _ROW_KEYS:
            return kernel.take_rows(self, selected(key, height, "row"))
        if not isinstance(key, tuple):
            part = kernel.take_rows(self, selected(key, height, "row"))
            return tuple(kernel.rows(part)[0]) if is_single(key) else part
        if len(key) != 2:
            raise InputTypeError(f"a matrix takes one or two indices, not {quote(key)}")
        rows, columns = selected(key[0], height, "row"), selected(key[1], width, "column")
        if is_single(key[0]) and is_single(key[1]):
            return kernel.entry(self, rows[0], columns[0])
        part = self if rows == range(height) else kernel.take_rows(self, rows)
        return part if columns == range(width) else kernel.take_columns(part, columns)

    @overload
    def __matmul__(self, other: Matrix[E]) -> Matrix[E]: ...
    @overload
    def __matmul__(self, other: Matrix[E | Algebraic[E]]) -> Matrix[E | Algebraic[E]]: ...
    @overload
    def __matmul__(self: Matrix[_Base | Algebraic[_Base]], other: Matrix[_Base]) -> Matrix[E]: ...
    @overload
    def __matmul__(self, other: Sequence[E | Fraction | float]) -> tuple[E, ...]: ...
    @overload
    def __matmul__(self, other: RawVector) -> tuple[E | Element, ...]: ...
    def __matmul__(self, other: Matrix[Any] | RawVector) -> Matrix[Any] | tuple[Any, ...]:
        """Multiply by a matrix, or by a flat sequence for which the answer is a tuple."""
        if isinstance(other, TakesProducts):
            return NotImplemented
        if not isinstance(other, Matrix):
            column = upward.matrices.column_beside(self, other, None)
            if column._shape[0] != self._shape[1]:
                raise InputError(f"cannot multiply a {size_text(self)} matrix by a vector of length {column._shape[0]}")
            return (self @ column).T[0]
        if other._kernel is self._kernel and self._shape[1] == other._shape[0]:
            return self._kernel.mul(self, other)
        a, b = in_one_field(self, other)
        if a._shape[1] != b._shape[0]:
            raise InputError(f"cannot multiply a {size_text(a)} matrix by a {size_text(b)} matrix")
        return leading_kernel(a, b).mul(a, b)

    @overload
    def __rmatmul__(self, other: Sequence[E | Fraction | float]) -> tuple[E, ...]: ...
    @overload
    def __rmatmul__(self, other: RawVector) -> tuple[E | Element, ...]: ...
    def __rmatmul__(self, other: RawVector) -> tuple[Any, ...]:
        """Multiply a flat sequence, as a row, by the matrix."""
        row = upward.matrices.column_beside(self, other, None).T
        if row._shape[1] != self._shape[0]:
            raise InputError(f"cannot multiply a vector of length {row._shape[1]} by a {size_text(self)} matrix")
        return (row @ self)[0]

    def __add__(self, other: Matrix[E]) -> Matrix[E]:
        if isinstance(other, TakesProducts):
            return NotImplemented
        a, b = of_one_shape(self, other)
        return leading_kernel(a, b).add(a, b)

    def __sub__(self, other: Matrix[E]) -> Matrix[E]:
        if isinstance(other, TakesProducts):
            return NotImplemented
        a, b = of_one_shape(self, other)
        return leading_kernel(a, b).sub(a, b)

    def __neg__(self) -> Matrix[E]:
        return self._kernel.neg(self)

    @overload
    def __mul__(self, scalar: E | Fraction | float) -> Matrix[E]: ...
    @overload
    def __mul__(self, scalar: RawScalar) -> Matrix[Element]: ...
    def __mul__(self, scalar: Any) -> Matrix[Any]:
        """Multiply by anything that an entry may be. `A * 3` is `A + A + A`, unless 3 could also be digits."""
        if isinstance(scalar, Matrix):
            raise InputTypeError("* multiplies a matrix by a scalar. Use @ for the product of two matrices")
        a, c = with_scalar(self, scalar)
        return a._kernel.scale(a, c)

    @overload
    def __rmul__(self, scalar: E | Fraction | float) -> Matrix[E]: ...
    @overload
    def __rmul__(self, scalar: RawScalar) -> Matrix[Element]: ...
    def __rmul__(self, scalar: Any) -> Matrix[Any]:
        product: Matrix[Any] = self * scalar
        return product

    @overload
    def __truediv__(self, scalar: E | Fraction | float) -> Matrix[E]: ...
    @overload
    def __truediv__(self, scalar: RawScalar) -> Matrix[Element]: ...
    def __truediv__(self, scalar: Any) -> Matrix[Any]:
        """Divide by an element, or by an int as `*` reads it."""
        if isinstance(scalar, Matrix):
            raise InputTypeError("/ divides a matrix by a scalar. Use A @ B.inverse(), or B.solve(A)")
        a, c = with_scalar(self, scalar)
        return a._kernel.scale(a, invert(a._kernel.field, c))

    def __pow__(self, exponent: int, modulus: int | None = None) -> Matrix[E]:
        """Raise to any integer power. A huge one is reduced by the minimal polynomial. `pow(A, k, m)` is modulo m."""
        n = require_square(self)
        if not is_single(exponent):
            raise InputTypeError(f"a matrix's exponent must be an integer, not {quote(exponent)}")
        exponent = index(exponent)
        if modulus is not None:
            return upward.modular.power(self, exponent, modulus)
        if exponent == 0 or n == 0:
            return self._kernel.identity(n)
        base = self.inverse() if exponent < 0 else self
        if abs(exponent) <= UNWATCHED_EXPONENT:
            return repeat(matmul, base, abs(exponent))
        return upward.powers.large_power(base, abs(exponent))

    def __eq__(self, other: object) -> bool:
        """Compare with a matrix, or with 0, which every zero matrix equals."""
        if not isinstance(other, Matrix):
            is_zero = (is_single(other) and other == 0) or (
                type(other) is type(self._kernel.zero) and other == self._kernel.zero
            )
            return self._kernel.is_zero(self) if is_zero else NotImplemented
        if self._kernel is not other._kernel and compare_by_value(self.field, other.field):
            return self._shape == other._shape and self.tolist() == other.tolist()
        try:
            a, b = of_one_shape(self, other)
        except (InputError, InputTypeError):
            return False
        return leading_kernel(a, b).equal(a, b)

    def __hash__(self) -> int:
        return hash((self._shape, *map(tuple, self.tolist())))

    def __reduce__(self) -> tuple[Any, ...]:
        arguments = (self.field, self._shape, self._kernel.portable(self))
        state = None if self._tolerance is None else (None, {"_tolerance": self._tolerance})
        return upward.restorers.matrix, arguments, state

    def __str__(self) -> str:
        return matrix_text(self._shape, lambda i, j: entry_text(self._kernel.field, self._kernel.entry(self, i, j)))

    def __repr__(self) -> str:
        return f"Matrix({str(self).replace(chr(10), chr(10) + ' ' * 7)}, {field_name(self.field)})"

    def _repr_latex_(self) -> str:
        return f"${upward.latex.matrix_latex(self)}$"


_ROW_KEYS = frozenset([slice, list, range])


def require_square(a: Shaped) -> int:
    """Return the size of a square matrix, or raise."""
    rows, columns = a.shape
    if rows != columns:
        raise InputError(f"the matrix must be square, but it is {size_text(a)}")
    return rows


def kernel_of(a: Matrix[E]) -> MatrixKernel[E]:
    """Return the kernel that holds a matrix. Algorithms do their bulk work through it."""
    return a._kernel


def tolerance_of(a: Matrix[E]) -> float | None:
    """Return the tolerance within which a matrix's floats were read, if one was given."""
    return a._tolerance


def with_tolerance(a: Matrix[E], tolerance: float | None) -> Matrix[E]:
    """Return the same matrix, marked as read within a tolerance."""
    if tolerance is None:
        return a
    marked = a._kernel.wrap(a._storage, *a._shape)
    marked._tolerance = tolerance
    return marked


def _solve(a: Matrix[E], b: Matrix[E]) -> Matrix[E] | None:
    """Write each column of b in a's pivot columns, or return None. Both are over one field."""
    kernel, unknowns = kernel_of(a), a.shape[1]
    sweep = kernel.sweep(kernel.stack([a.T, b.T]))
    pivots = sweep.rows
    if pivots and pivots[-1] >= unknowns:
        return None
    relations = sweep.relations()[unknowns - len(pivots) :]
    return kernel.scatter(relations, pivots, unknowns).T
