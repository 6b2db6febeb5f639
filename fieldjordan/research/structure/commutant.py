"""The centralizer. A map that commutes with A is fixed by where it sends the generators of the Frobenius form."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Any, Generic, overload

from fieldjordan.core.errors import VerificationError
from fieldjordan.core.field import E, Field, Rational, field_name, finite_order
from fieldjordan.core.matrix import Floats, Matrix, RationalRows, RawMatrix, kernel_of, square_matrix
from fieldjordan.core.poly import shift
from fieldjordan.core.progress import Job
from fieldjordan.forms.frobenius import frobenius_form
from fieldjordan.forms.invariants import elementary_divisors, invariant_factors
from fieldjordan.research.partitions import centralizer_order, commuting_dimension


class Centralizer(Generic[E]):
    """The algebra of the matrices that commute with A.

    Attributes:
        A: The matrix that was given.
        dimension: The dimension over A's field.
    """

    def __init__(self, a: Matrix[E]) -> None:
        self.A = a
        self.dimension: int = commuting_dimension([f.degree for f in reversed(invariant_factors(a))])

    @cached_property
    def order(self) -> int | None:
        """The number of invertible matrices that commute with A, or None unless the field is finite."""
        q = finite_order(self.A.field)
        return None if q is None else centralizer_order(elementary_divisors(self.A), q)

    def basis(self) -> Sequence[Matrix[E]]:
        """Return a basis. It can have n^2 matrices, so each is built, and proved to commute, when it is read."""
        with Job():
            return _Basis(self.A)

    def __repr__(self) -> str:
        n = self.A.shape[0]
        return f"Centralizer of dimension {self.dimension} in the {n} x {n} matrices over {field_name(self.A.field)}"


class _Basis(Sequence[Matrix[E]]):
    """The maps that send generator i to A^k (f_j / gcd(f_i, f_j))(A) times generator j, and the others to zero."""

    def __init__(self, a: Matrix[E]) -> None:
        form = frobenius_form(a)
        self._a, self._b, self._rows, self._coordinates = a, a.T, form.P.T, form.P.inverse()
        self._orders = [f for f, _ in form.blocks]
        self._degrees = [f.degree for f in self._orders]
        self._starts = [0, *accumulate(self._degrees)]

    def __len__(self) -> int:
        return commuting_dimension(self._degrees[::-1])

    def __iter__(self) -> Iterator[Matrix[E]]:
        return map(self._at, range(len(self)))

    @overload
    def __getitem__(self, key: int) -> Matrix[E]: ...
    @overload
    def __getitem__(self, key: slice) -> list[Matrix[E]]: ...
    def __getitem__(self, key: int | slice) -> Matrix[E] | list[Matrix[E]]:
        places = range(len(self))
        return [self._at(i) for i in places[key]] if isinstance(key, slice) else self._at(places[key])

    def _at(self, place: int) -> Matrix[E]:
        degrees, i, j = self._degrees, 0, 0
        while place >= (from_i := self._starts[i] + degrees[i] * (len(degrees) - i)):
            place, i = place - from_i, i + 1
        while place >= degrees[min(i, j)]:
            place, j = place - degrees[min(i, j)], j + 1
        return self._map(i, j, place)

    def _map(self, i: int, j: int, k: int) -> Matrix[E]:
        a, kernel, orders = self._a, kernel_of(self._a), self._orders
        source, target = (range(self._starts[s], self._starts[s + 1]) for s in (i, j))
        multiplier = kernel.from_polys([shift(orders[j] // orders[min(i, j)], k)], len(target))
        images = kernel.krylov(kernel.mul(multiplier, kernel.take_rows(self._rows, target)), self._b, len(source))
        x = kernel.primitive(kernel.mul(images.T, kernel.take_rows(self._coordinates, source)), a.shape[0])
        if kernel.is_zero(x) or a @ x != x @ a:
            raise VerificationError("a matrix of the centralizer's basis is zero or does not commute with A")
        return x

    def __repr__(self) -> str:
        return f"<basis of {len(self)} matrices>"


@overload
def centralizer(A: RationalRows, field: None = None, *, floats: Floats = "decimal") -> Centralizer[Rational]: ...
@overload
def centralizer(
    A: Matrix[E] | RawMatrix, field: Field[E] | None = None, *, floats: Floats = "decimal"
) -> Centralizer[E]: ...
def centralizer(
    A: Matrix[Any] | RawMatrix, field: Field[Any] | None = None, *, floats: Floats = "decimal"
) -> Centralizer[Any]:
    """Return the algebra of the matrices that commute with A. The field need not factor.

    >>> from fieldjordan import GF, centralizer
    >>> c = centralizer([[1, 1, 0], [0, 1, 0], [0, 0, 1]], GF(2))
    >>> c.dimension, c.order, len(c.basis())
    (5, 8, 5)
    """
    with Job():
        return Centralizer(square_matrix(A, field, floats))
