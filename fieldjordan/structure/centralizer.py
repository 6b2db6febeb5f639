"""The centralizer. A map that commutes with A is fixed by where it sends the generators of the Frobenius form."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import accumulate
from operator import eq
from typing import Any, Generic, overload

from fieldjordan.core.bulk import coefficient_rows, is_zero, krylov, primitive
from fieldjordan.core.errors import VerificationError
from fieldjordan.core.field import E, Entry, Field, Rational, field_name, finite_order
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, shift
from fieldjordan.core.progress import Job
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import Floats, NamedField, RationalRows, RawMatrix
from fieldjordan.forms.frobenius import frobenius_form
from fieldjordan.forms.invariants import elementary_divisors, invariant_factors
from fieldjordan.io.matrices import square_matrix
from fieldjordan.structure.partitions import centralizer_order, commuting_dimension


@public
class Centralizer(Generic[E]):
    """The algebra of the matrices that commute with A.

    Attributes:
        A: The matrix that was given.
        dimension: The dimension over A's field.

    See Also:
        `centralizer`, which returns it.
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
        """Return a basis. It can have n^2 matrices, so each is built, and proved to commute, when it is read.

        >>> from fieldjordan import Matrix, centralizer
        >>> a = Matrix([[2, 1], [0, 2]])
        >>> [x @ a == a @ x for x in centralizer(a).basis()]
        [True, True]
        """
        with Job():
            return intertwiners(self.A, self.A)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Centralizer) and self.A == other.A

    def __hash__(self) -> int:
        return hash(self.A)

    def __repr__(self) -> str:
        n = self.A.shape[0]
        return f"Centralizer of dimension {self.dimension} in the {n} x {n} matrices over {field_name(self.A.field)}"


class LazyBasis(Sequence[Matrix[E]]):
    """Matrices X with A X = X B for each A and its B. Each is built, and proved, when it is read."""

    def __init__(
        self, length: int, build: Callable[[int], Matrix[E]], left: Sequence[Matrix[E]], right: Sequence[Matrix[E]]
    ) -> None:
        self._length, self._build, self._pairs = length, build, list(zip(left, right, strict=True))

    def __len__(self) -> int:
        return self._length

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
        x = self._build(place)
        x = primitive(x, x.shape[0])
        if is_zero(x) or any(a @ x != x @ b for a, b in self._pairs):
            raise VerificationError("a matrix of the basis is zero, or does not satisfy A X = X B")
        return x

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sequence) and len(self) == len(other) and all(map(eq, self, other))

    def __repr__(self) -> str:
        return f"<basis of {len(self)} matrices>"


class _CyclicMaps(Generic[E]):
    """The X with A X = X B that send B's generator i to A^k (f_j / gcd(g_i, f_j))(A) times A's generator j.

    They send B's other generators to zero. The f_j and g_i are the invariant factors of A and of B.
    """

    def __init__(self, a: Matrix[E], b: Matrix[E]) -> None:
        target = frobenius_form(a)
        source = target if b is a else frobenius_form(b)
        self._transposed, self._rows, self._coordinates = a.T, target.P.T, source.P.inverse()
        self._targets, self._sources = ([f for f, _ in form.blocks] for form in (target, source))
        repeats = Counter(self._targets)
        self._common = {g: {f: f.gcd(g) for f in repeats} for g in set(self._sources)}
        counts = (sum(self._common[g][f].degree * repeats[f] for f in repeats) for g in self._sources)
        self._starts = [0, *accumulate(counts)]

    def __len__(self) -> int:
        return self._starts[-1]

    def at(self, place: int) -> Matrix[E]:
        i = bisect_right(self._starts, place) - 1
        common, k, j = self._common[self._sources[i]], place - self._starts[i], 0
        while k >= common[self._targets[j]].degree:
            k, j = k - common[self._targets[j]].degree, j + 1
        f = self._targets[j]
        multiplier = coefficient_rows(self._rows, [shift(f // common[f], k)], f.degree)
        images = krylov(multiplier @ self._rows[_places(self._targets, j)], self._transposed, self._sources[i].degree)
        return images.T @ self._coordinates[_places(self._sources, i)]


def _places(orders: Sequence[Poly[E]], i: int) -> range:
    start = sum(f.degree for f in orders[:i])
    return range(start, start + orders[i].degree)


def intertwiners(a: Matrix[E], b: Matrix[E]) -> Sequence[Matrix[E]]:
    """Return a basis of the X with A X = X B, for square matrices of any two sizes."""
    maps = _CyclicMaps(a, b)
    return LazyBasis(len(maps), maps.at, [a], [b])


@overload
def centralizer(A: RationalRows, field: None = None, *, floats: Floats = "decimal") -> Centralizer[Rational]: ...
@overload
def centralizer(
    A: Matrix[Entry] | RawMatrix, field: Field[Entry] | NamedField | None = None, *, floats: Floats = "decimal"
) -> Centralizer[Entry]: ...
def centralizer(
    A: Matrix[Any] | RawMatrix, field: Field[Any] | NamedField | None = None, *, floats: Floats = "decimal"
) -> Centralizer[Any]:
    """Return the algebra of the matrices that commute with A. The field need not factor.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        A `Centralizer`, with its dimension, a basis and the number of its units.

    Raises:
        InputError: A is not square.

    See Also:
        `similarity`, `Module.intertwiners`, `solve_sylvester`.

    >>> from fieldjordan import GF, centralizer
    >>> c = centralizer([[1, 1, 0], [0, 1, 0], [0, 0, 1]], GF(2))
    >>> c.dimension, c.order, len(c.basis())
    (5, 8, 5)
    """
    with Job():
        return Centralizer(square_matrix(A, field, floats))
