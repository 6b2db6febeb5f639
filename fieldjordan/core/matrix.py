"""The one matrix type. Its storage and its arithmetic belong to a kernel that the field chooses."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from operator import index, matmul
from typing import TYPE_CHECKING, Any, Generic, Literal, Protocol, SupportsIndex, TypeAlias, TypeVar, overload

from fieldjordan.core import upward
from fieldjordan.core.builtin import int_operand
from fieldjordan.core.errors import InputError, InputTypeError, quote
from fieldjordan.core.field import E, Field, Rational, field_name, require_field, same_field
from fieldjordan.core.maps import common_field
from fieldjordan.core.printing import matrix_text
from fieldjordan.core.progress import Job
from fieldjordan.core.scalars import repeat

if TYPE_CHECKING:
    import galois
    import numpy as np
    from numpy.typing import DTypeLike

    from fieldjordan.core.kernel import MatrixKernel
    from fieldjordan_domains.algebraic import Algebraic

_Base = TypeVar("_Base")


class ArrayLike(Protocol):
    """A NumPy array, a galois `FieldArray` or a SymPy matrix."""

    def __len__(self) -> int: ...
    def tolist(self) -> object: ...


class SparseLike(Protocol):
    """A SciPy sparse matrix or array."""

    def tocoo(self) -> object: ...


RawMatrix: TypeAlias = Sequence[Sequence[object]] | ArrayLike | SparseLike
RationalRows: TypeAlias = Sequence[Sequence[float | Fraction | Rational]]
Floats: TypeAlias = Literal["decimal", "exact", "nearest"]


class Matrix(Generic[E]):
    """An immutable matrix over a field.

    `data` is nested sequences, a NumPy array, a galois `FieldArray` or a SymPy matrix. Entries are ints, fractions,
    floats, elements, SymPy expressions or text. With no field, the matrix takes the data's own.

    A float of at most 12 significant digits is the decimal that was typed. A longer one is refused, unless `floats`
    is "exact" (take its binary value) or "nearest" (the simplest fraction that rounds to it).

    >>> from fieldjordan import GF, Matrix
    >>> a = Matrix([[1, "1/2"], [0, -1]], GF(7))
    >>> print(a @ a.T)
    [[3, 3],
     [3, 1]]
    """

    __slots__ = ("_kernel", "_shape", "_storage")
    __array_ufunc__ = None  # Makes `array @ matrix` reach our own error.
    _kernel: MatrixKernel[E]
    _shape: tuple[int, int]
    _storage: Any

    @overload
    def __init__(
        self: Matrix[Rational], data: RationalRows, field: None = None, *, floats: Floats = "decimal"
    ) -> None: ...
    @overload
    def __init__(
        self, data: Matrix[E] | RawMatrix, field: Field[E] | None = None, *, floats: Floats = "decimal"
    ) -> None: ...
    def __init__(self, data: object, field: Field[Any] | None = None, *, floats: Floats = "decimal") -> None:
        built = upward.build_matrix(data, field, floats)
        self._kernel, self._shape, self._storage = built._kernel, built._shape, built._storage

    @staticmethod
    def identity(field: Field[E], n: int) -> Matrix[E]:
        """Return the n by n identity matrix."""
        require_field(field)
        size = _side(n)
        return _kernel_for(field, size).identity(size)

    @property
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

    def rank(self) -> int:
        """Return the rank."""
        with Job():
            return self._kernel.rank(self)

    def trace(self) -> E:
        """Return the sum of the diagonal."""
        require_square(self)
        return self._kernel.trace(self)

    def inverse(self) -> Matrix[E]:
        """Return the inverse, or raise `NotInvertibleError`."""
        require_square(self)
        with Job():
            return self._kernel.inverse(self)

    def tolist(self) -> list[list[E]]:
        """Return the rows as new lists of elements."""
        return self._kernel.to_rows(self)

    def to_numpy(self, dtype: DTypeLike | None = None) -> np.ndarray[tuple[int, int], np.dtype[np.generic]]:
        """Return a new array.

        Over a finite field it holds the elements' numbers, in the smallest unsigned type that fits. Otherwise it is
        int64 where that is exact, else float64 or complex128. `dtype=object` gives the exact elements.
        """
        return upward.to_numpy(self, dtype)

    def to_sympy(self) -> Any:
        """Return a SymPy matrix. Over a finite field it holds the elements' numbers."""
        return upward.to_sympy(self)

    def to_galois(self) -> galois.FieldArray:
        """Return a galois `FieldArray`, for a matrix over `GF`."""
        return upward.to_galois(self)

    @overload
    def __getitem__(self, key: tuple[int, int]) -> E: ...
    @overload
    def __getitem__(self, key: int) -> tuple[E, ...]: ...
    @overload
    def __getitem__(self, key: slice | tuple[slice, int | slice] | tuple[int, slice]) -> Matrix[E]: ...
    def __getitem__(self, key: Any) -> E | tuple[E, ...] | Matrix[E]:
        """`a[i, j]` is an entry, `a[i]` a row as a tuple, and a key with a slice gives a matrix."""
        kernel = self._kernel
        if isinstance(key, tuple) and len(key) != 2:
            raise InputTypeError(f"a matrix takes one or two indices, not {quote(key)}")
        row, column = key if isinstance(key, tuple) else (key, slice(None))
        rows, columns = _indices(row, self._shape[0], "row"), _indices(column, self._shape[1], "column")
        if not isinstance(row, slice) and not isinstance(column, slice):
            return kernel.entry(self, rows[0], columns[0])
        part = kernel.take_columns(kernel.take_rows(self, rows), columns)
        return part if isinstance(key, tuple | slice) else tuple(part.tolist()[0])

    @overload
    def __matmul__(self, other: Matrix[E]) -> Matrix[E]: ...
    @overload
    def __matmul__(self, other: Matrix[E | Algebraic[E]]) -> Matrix[E | Algebraic[E]]: ...
    @overload
    def __matmul__(self: Matrix[_Base | Algebraic[_Base]], other: Matrix[_Base]) -> Matrix[E]: ...
    def __matmul__(self, other: Matrix[Any]) -> Matrix[Any]:
        a, b = _in_one_field(self, other)
        if a._shape[1] != b._shape[0]:
            raise InputError(f"cannot multiply a {_size(a)} matrix by a {_size(b)} matrix")
        return _leading_kernel(a, b).mul(a, b)

    def __add__(self, other: Matrix[E]) -> Matrix[E]:
        a, b = _of_one_shape(self, other)
        return _leading_kernel(a, b).add(a, b)

    def __sub__(self, other: Matrix[E]) -> Matrix[E]:
        a, b = _of_one_shape(self, other)
        return _leading_kernel(a, b).sub(a, b)

    def __neg__(self) -> Matrix[E]:
        return self._kernel.neg(self)

    def __mul__(self, scalar: E | int) -> Matrix[E]:
        """Multiply by an element. An int that is not itself an element means that many ones."""
        if isinstance(scalar, Matrix):
            raise InputTypeError("* multiplies a matrix by a scalar. Use @ for the product of two matrices")
        if isinstance(scalar, SupportsIndex):
            return self._kernel.scale(self, int_operand(self.field, index(scalar)))
        return self._kernel.scale(self, upward.read_coefficients([scalar], self.field)[0])

    def __rmul__(self, scalar: E | int) -> Matrix[E]:
        return self * scalar

    def __pow__(self, exponent: int) -> Matrix[E]:
        """Raise to any integer power. A huge one is reduced by the minimal polynomial."""
        n = require_square(self)
        if not hasattr(exponent, "__index__"):
            raise InputTypeError(f"a matrix's exponent must be an integer, not {quote(exponent)}")
        exponent = index(exponent)
        if exponent == 0 or n == 0:
            return self._kernel.identity(n)
        base = self.inverse() if exponent < 0 else self
        if abs(exponent) <= _SQUARING_LIMIT:
            return repeat(matmul, base, abs(exponent))
        return upward.large_power(base, abs(exponent))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            return NotImplemented
        try:
            a, b = _of_one_shape(self, other)
        except (InputError, InputTypeError):
            return False
        return _leading_kernel(a, b).equal(a, b)

    def __hash__(self) -> int:
        return hash((self._shape, *map(tuple, self.tolist())))

    def __reduce__(self) -> tuple[Any, ...]:
        return upward.matrix_restorer(), (self.field, self._shape, self._kernel.portable(self))

    def __str__(self) -> str:
        return matrix_text(self._shape, lambda i, j: self._kernel.entry(self, i, j))

    def __repr__(self) -> str:
        return f"Matrix({str(self).replace(chr(10), chr(10) + ' ' * 7)}, {field_name(self.field)})"

    def _repr_latex_(self) -> str:
        return f"${upward.matrix_latex(self)}$"


_SQUARING_LIMIT = 2**12


def _side(n: int) -> int:
    if not isinstance(n, SupportsIndex) or n < 0:
        raise InputError(f"a matrix's size must be an integer >= 0, not {quote(n)}")
    return index(n)


def _kernel_for(field: Field[E], size: int) -> MatrixKernel[E]:
    from fieldjordan.core.kernel import matrix_kernel  # A kernel builds matrices, so that module imports this one.

    return matrix_kernel(field, size)


class _OutOfRange(InputError, IndexError):
    """An index outside the matrix."""


def _indices(key: Any, length: int, side: str) -> range:
    try:
        chosen = range(length)[key]
    except IndexError:
        raise _OutOfRange(f"{side} index {key} is out of range for a matrix with {length} {side}s") from None
    except (TypeError, ValueError):
        raise InputTypeError(f"a {side} index must be an integer or a slice, not {quote(key)}") from None
    return chosen if isinstance(chosen, range) else range(chosen, chosen + 1)


def _size(a: Matrix[E]) -> str:
    return f"{a._shape[0]} x {a._shape[1]}"


def _in_one_field(a: Matrix[E], b: Matrix[E]) -> tuple[Matrix[E], Matrix[E]]:
    if not isinstance(b, Matrix):
        raise InputTypeError(f"a Matrix combines with another Matrix, not with {quote(b)}. Wrap it in Matrix(...)")
    if a._kernel is b._kernel or same_field(a.field, b.field):
        return a, b
    if (field := common_field(a.field, b.field)) is not None:
        return Matrix(a, field), Matrix(b, field)
    raise InputTypeError(f"the matrices are over different fields: {field_name(a.field)} and {field_name(b.field)}")


def _of_one_shape(a: Matrix[E], b: Matrix[E]) -> tuple[Matrix[E], Matrix[E]]:
    a, b = _in_one_field(a, b)
    if a._shape != b._shape:
        raise InputError(f"the matrices have different shapes: {_size(a)} and {_size(b)}")
    return a, b


def _leading_kernel(a: Matrix[E], b: Matrix[E]) -> MatrixKernel[E]:
    """Return the larger matrix's kernel, so that only the smaller one is converted."""
    return a._kernel if a._kernel is b._kernel or sum(a._shape) >= sum(b._shape) else b._kernel


def require_square(a: Matrix[E]) -> int:
    """Return the size of a square matrix, or raise."""
    rows, columns = a._shape
    if rows != columns:
        raise InputError(f"the matrix must be square, but it is {_size(a)}")
    return rows


def kernel_of(a: Matrix[E]) -> MatrixKernel[E]:
    """Return the kernel that holds a matrix. Algorithms do their bulk work through it."""
    return a._kernel


def square_matrix(data: Matrix[E] | RawMatrix, field: Field[E] | None) -> Matrix[E]:
    """Read the first two arguments of a public call."""
    a: Matrix[E] = upward.build_matrix(data, field, "decimal")
    require_square(a)
    return a
