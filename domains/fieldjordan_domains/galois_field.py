"""A field whose elements and arithmetic are those of a galois class. It uses the public protocol alone."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from operator import index
from random import Random
from typing import Any, TypeAlias, cast

import galois
import numpy as np

from fieldjordan.core.errors import InputError, InputTypeError, quote
from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly_kernel import PolyKernel
from fieldjordan.core.public import public

Array: TypeAlias = galois.FieldArray
_Matrix: TypeAlias = Matrix[Array]


def _frozen(array: Any) -> Array:
    """galois's scalars are mutable, and `e += 1` must not change a matrix that holds e."""
    array.flags.writeable = False
    frozen: Array = array
    return frozen


class _Matrices(MatrixKernel[Array, Array]):
    """A matrix is a `FieldArray`."""

    field: GaloisField

    def _of(self, array: Any) -> _Matrix:
        return self.wrap(array, *array.shape)

    def from_array(self, array: Any) -> _Matrix:
        is_reduced = array.size and array.min() >= 0 and int(array.max()) < self.field.order
        return self._of(self.field.galois(array.tolist())) if is_reduced else super().from_array(array)

    def from_rows(self, rows: Sequence[Sequence[Array]], columns: int) -> _Matrix:
        return self._of(self.field.galois([int(e) for row in rows for e in row]).reshape(len(rows), columns))

    def rows(self, a: _Matrix) -> list[list[Array]]:
        return [list(map(_frozen, row)) for row in self.storage(a)]

    def to_array(self, a: _Matrix) -> Any:
        return np.array(self.storage(a))

    def transpose(self, a: _Matrix) -> _Matrix:
        return self._of(self.storage(a).T)

    def take_rows(self, a: _Matrix, indices: Sequence[int]) -> _Matrix:
        return self._of(self.storage(a)[np.array(indices, int)])

    def stack(self, parts: Sequence[_Matrix]) -> _Matrix:
        return self._of(np.concatenate([self.storage(part) for part in parts]))

    def equal(self, a: _Matrix, b: _Matrix) -> bool:
        return np.array_equal(self.storage(a), self.storage(b))

    def is_zero(self, a: _Matrix) -> bool:
        return not np.any(self.storage(a))

    def add_scaled(self, a: _Matrix, b: _Matrix, c: Array) -> _Matrix:
        return self._of(self.storage(a) + c * self.storage(b))

    def mul(self, a: _Matrix, b: _Matrix) -> _Matrix:
        if 0 in (*a.shape, *b.shape):
            return self.zeros(a.shape[0], b.shape[1])
        return self._of(self.storage(a) @ self.storage(b))

    def sweep_leaf(self, a: _Matrix, used: Sequence[int]) -> tuple[_Matrix, list[int], list[int]]:
        cells, is_free = self.storage(a).copy(), ~np.isin(np.arange(a.shape[1]), used)
        rows, pivots = [], []
        for i in range(len(cells)):
            candidates = np.flatnonzero(is_free & (cells[i] != 0))
            if len(candidates):
                pivot = int(candidates[0])
                column = cells[:, pivot].copy()
                cells[:, pivot], cells[i, pivot] = 0, 1  # The pivot's column keeps the transform.
                row = cells[i] / column[i]
                cells -= np.multiply.outer(column, row)
                cells[i], is_free[pivot] = row, False
                rows.append(i)
                pivots.append(pivot)
        return self._of(cells), rows, pivots


class _Polys(PolyKernel[Array, galois.Poly]):
    """A polynomial is a `galois.Poly`. Its `factors` can fail, so the library's own factoring is used."""

    field: GaloisField

    def from_coefficients(self, coefficients: Sequence[Array]) -> galois.Poly:
        return galois.Poly([int(c) for c in reversed(coefficients)] or [0], field=self.field.galois)

    def coefficients(self, a: galois.Poly) -> tuple[Array, ...]:
        return tuple(map(_frozen, a.coeffs[::-1][: self.degree(a) + 1]))

    def degree(self, a: galois.Poly) -> int:
        return a.degree if len(a.nonzero_coeffs) else -1

    def add(self, a: galois.Poly, b: galois.Poly) -> galois.Poly:
        return a + b

    def neg(self, a: galois.Poly) -> galois.Poly:
        return cast(galois.Poly, -a)

    def mul(self, a: galois.Poly, b: galois.Poly) -> galois.Poly:
        return a * b

    def divmod(self, a: galois.Poly, b: galois.Poly) -> tuple[galois.Poly, galois.Poly]:
        return divmod(a, b)


@public
class GaloisField:
    """A galois class as a `Field`. The elements are its scalars, and all arithmetic runs in galois.

    Giving the class itself as the field is far quicker, since that runs on fieldjordan's kernels.

    Args:
        cls: A class from `galois.GF`.

    Raises:
        InputError: It is GF(2^63) with compiled arithmetic, which overflows.

    See Also:
        `SymPyField`, and `Matrix.to_galois` for the way back.

    >>> import galois
    >>> from fieldjordan import GaloisField, rational_jordan_form
    >>> form = rational_jordan_form([[1, 1], [0, 1]], GaloisField(galois.GF(2)))
    >>> form.method, form.J[0, 1]
    ('hessenberg', GF(1, order=2))
    """

    def __init__(self, cls: type[Array]) -> None:
        if not (isinstance(cls, type) and issubclass(cls, galois.FieldArray)):
            raise InputTypeError(f"GaloisField takes a class from galois.GF, not {quote(cls)}")
        if cls.order == 2**63 and cls.ufunc_mode != "python-calculate":
            raise InputError('galois overflows in GF(2^63). Build the class with compile="python-calculate"')
        self.galois = cls
        self.characteristic, self.order = int(cls.characteristic), int(cls.order)
        self.ints_are_multiples = cls.degree == 1
        self._matrices, self.poly_kernel = _Matrices(self), _Polys(self)

    def element(self, value: int | Array, /) -> Array:
        """Return one of the class's scalars. GF(p) reduces an int, and GF(p^k) reads it as base-p digits."""
        if isinstance(value, galois.FieldArray):  # galois would reinterpret another field's element.
            if type(value) is not self.galois or value.shape:
                raise InputTypeError(f"{quote(value)} is not an element of {self}")
            return _frozen(value.copy())
        k, p = index(value), self.characteristic
        if not self.ints_are_multiples and not -p < k < self.order:
            raise InputError(f"{quote(k)} is not the digits of an element of {self}")
        return _frozen(self.galois(k % p if self.ints_are_multiples or k < 0 else k))

    def add(self, a: Array, b: Array, /) -> Array:
        """Return a + b."""
        return _frozen(a + b)

    def neg(self, a: Array, /) -> Array:
        """Return -a."""
        return _frozen(-a)

    def mul(self, a: Array, b: Array, /) -> Array:
        """Return a b."""
        return _frozen(a * b)

    def inv(self, a: Array, /) -> Array:
        """Return 1 / a."""
        return _frozen(np.reciprocal(a))

    @property
    def generators(self) -> Mapping[str, Array]:
        """In text, `a` is the root of the modulus."""
        return {} if self.ints_are_multiples else {"a": self.element(self.characteristic)}

    def random_element(self, rng: Random, /) -> Array:
        """Return a uniformly random element."""
        return self.element(rng.randrange(self.order))

    def sort_key(self, a: Array, /) -> int:
        """Order elements by their integer representations."""
        return int(a)

    def to_sympy(self, a: Array, /) -> int:
        """Return an element's integer representation, as `GF` does."""
        return int(a)

    def matrix_kernel(self, size: int, /) -> MatrixKernel[Array]:
        """Return the kernel whose matrices are `FieldArray`s."""
        return self._matrices

    def __eq__(self, other: object) -> bool:
        return isinstance(other, GaloisField) and self.galois is other.galois

    def __hash__(self) -> int:
        return hash(self.galois)

    def __reduce__(self) -> tuple[Any, ...]:
        return GaloisField, (self.galois,)

    def __repr__(self) -> str:
        return f"GaloisField({self.galois.name})"
