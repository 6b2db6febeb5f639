"""What a field may offer for many small matrices at once."""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from fieldjordan.core.field import E

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from fieldjordan.core.matrix import Matrix
    from fieldjordan.core.poly import Poly

#: An array of integers. A *batch* is one of shape (N, n, n) that holds the numbers of N matrices' entries.
Integers: TypeAlias = "NDArray[Any]"


class Invariant(IntEnum):
    """What a key tells of a matrix. The less that is, the more matrices share a key."""

    INVARIANT_FACTORS = 0
    MINPOLY = 1
    CHARPOLY = 2
    RANK = 3
    DETERMINANT = 4
    TRACE = 5


class BatchKernel(Protocol[E]):
    """Work on batches of matrices of one size over one finite field. Its methods may run in several threads."""

    def read(self, integers: Integers, /) -> Integers | None:
        """Return a new batch of these integers, read as `field.element` reads them, or None if it would refuse one."""

    def numbers(self, a: Matrix[E], /) -> list[int]:
        """Return the numbers of a matrix's entries, row by row."""

    def progression(self, first: int, step: int, count: int, /) -> Integers:
        """Return the batch whose entries are the base-q digits, highest first, of first, first + step, ..."""

    def singular(self, batch: Integers, /) -> Integers:
        """Return the places of the singular matrices."""

    def keys(self, batch: Integers, invariant: Invariant, /) -> Integers:
        """Return a row for each matrix. Two rows are equal exactly if the matrices agree in the invariant."""

    def distinct(self, keys: Integers, /) -> tuple[Integers, Integers]:
        """Return the places where a key first occurs, ascending, and for each key which of these it equals."""

    def value(self, key: bytes, invariant: Invariant, /) -> Any:
        """Return the invariant that a key's bytes stand for, as the call of that name returns it."""

    def prime_powers(self, keys: Integers, /) -> Sequence[tuple[tuple[Poly[E], int], ...]] | None:
        """Return the `Block`s of each key's polynomials in J's order, or None where factoring each is as quick."""
