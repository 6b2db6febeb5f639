"""What every method ends in: the space as a direct sum of cyclic subspaces.

Vectors are rows throughout the algorithms, so A acts through B = A^T on the right: A v is v B.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Generic, NamedTuple

from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.public import public


@public
class Block(NamedTuple, Generic[E]):
    """One diagonal block of a normal form, with minimal polynomial factor^exponent.

    See Also:
        `elementary_divisors`, `NormalForm`.
    """

    factor: Poly[E]
    exponent: int


@dataclass(frozen=True, slots=True)
class Cycles(Generic[E]):
    """The cycles of one length for one factor Q. Each row of `generators` has the order Q^exponent."""

    factor: Poly[E]
    exponent: int
    generators: Matrix[E]


@dataclass(frozen=True, slots=True)
class Summands(Generic[E]):
    """Cyclic summands of one order. `rows` has their Krylov bases, one after another."""

    order: Poly[E]
    rows: Matrix[E]

    @property
    def count(self) -> int:
        """The number of summands."""
        return self.rows.shape[0] // self.order.degree


class Primary(NamedTuple, Generic[E]):
    """An irreducible factor Q of the characteristic polynomial, and what is known of its primary component.

    Attributes:
        factor: Q.
        multiplicity: Its exponent in the characteristic polynomial.
        longest: Its exponent in the minimal polynomial, if that is known.
        support: Coordinates outside which the component is zero, if the zeros of the matrix show some.
    """

    factor: Poly[E]
    multiplicity: int
    longest: int | None = None
    support: Sequence[int] | None = None


def exponents_by_factor(blocks: Iterable[Block[E]]) -> list[tuple[Poly[E], tuple[int, ...]]]:
    """Return each run of blocks with one factor, as the factor and its exponents."""
    return [(q, tuple(e for _, e in run)) for q, run in groupby(blocks, lambda block: block[0])]


def blocks_of(decomposition: Sequence[Cycles[E]]) -> tuple[Block[E], ...]:
    """Return one block for each generator."""
    return tuple(b for c in decomposition for b in [Block(c.factor, c.exponent)] * c.generators.shape[0])
