"""What the Smith and the Hermite form need of a ring. The integers and K[x] each have their own Hermite form."""

from collections.abc import Callable, Sequence
from typing import Any, Generic, NamedTuple, Protocol, Self, TypeAlias, TypeVar


class RingElement(Protocol):
    """An int or a `Poly`. Zero is false."""

    def __add__(self, other: Self, /) -> Self: ...
    def __sub__(self, other: Self, /) -> Self: ...
    def __mul__(self, other: Self, /) -> Self: ...
    def __floordiv__(self, other: Self, /) -> Self: ...
    def __mod__(self, other: Self, /) -> Self: ...
    def __neg__(self) -> Self: ...


R = TypeVar("R", bound=RingElement)
#: A matrix with at least one row and one column.
Rows: TypeAlias = Sequence[Sequence[R]]

WITHOUT_TRANSFORMS = "smith_form(M).diagonal needs no transform"


class Echelon(NamedTuple, Generic[R]):
    """A Hermite form, and a call that finds a unimodular U with U M = H."""

    H: Rows[R]
    transform: Callable[[], Rows[R]]


class Ring(Protocol[R]):
    """A Euclidean ring. An element is normal if it is monic or positive."""

    zero: R
    one: R

    def hermite(self, rows: Rows[R]) -> Echelon[R]:
        """Return the Hermite form."""

    def invariants(self, m: Any) -> list[R]:
        """Return the nonzero entries of the Smith form of the user's matrix, in the quickest way."""

    def times(self, left: Rows[R], right: Rows[R]) -> Rows[R]:
        """Return a product."""

    def is_unimodular(self, rows: Rows[R]) -> bool:
        """Tell whether a square matrix has an inverse over the ring."""

    def has_determinant(self, rows: Rows[R], factors: Sequence[R]) -> bool:
        """Return True only if a square matrix's determinant has the size of a product, where that is easy to see."""

    def xgcd(self, a: R, b: R) -> tuple[R, R, R]:
        """Return the normal gcd g, and s and t with s a + t b = g."""

    def normal(self, a: R) -> R:
        """Return the normal multiple of an element by a unit."""

    def size(self, a: R) -> int:
        """Return the absolute value or the degree."""

    def matrix(self, rows: Rows[R], width: int) -> Any:
        """Return the `Matrix` or the `PolyMatrix` that the user gets. It may be empty."""

    def rows(self, m: Any) -> Rows[R]:
        """Return the entries of such a matrix."""


def identity(ring: Ring[R], n: int) -> list[list[R]]:
    """Return the identity matrix."""
    return [[ring.one if i == j else ring.zero for j in range(n)] for i in range(n)]


def transpose(rows: Rows[R]) -> Rows[R]:
    """Return the transpose."""
    return list(zip(*rows, strict=True))


def pivot_columns(rows: Rows[R]) -> list[int]:
    """Return the column of the first nonzero entry of each nonzero row."""
    return [next(j for j, e in enumerate(row) if e) for row in rows if any(row)]


def minus_multiple(row: Sequence[R], c: R, other: Sequence[R]) -> Sequence[R]:
    """Return row - c other."""
    return [a - c * b if b else a for a, b in zip(row, other, strict=True)] if c else row


def combination(s: R, first: Sequence[R], t: R, second: Sequence[R]) -> list[R]:
    """Return s first + t second."""
    return [s * a + t * b for a, b in zip(first, second, strict=True)]
