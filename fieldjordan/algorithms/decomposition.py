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


class Block(NamedTuple, Generic[E]):
    """One diagonal block of a normal form, with minimal polynomial factor^exponent."""

    factor: Poly[E]
    exponent: int


@dataclass(frozen=True, slots=True)
class Cycles(Generic[E]):
    """The cycles of one length for one factor Q. Each row of `generators` has the order Q^exponent."""

    factor: Poly[E]
    exponent: int
    generators: Matrix[E]


def exponents_by_factor(blocks: Iterable[Block[E]]) -> list[tuple[Poly[E], tuple[int, ...]]]:
    """Return each run of blocks with one factor, as the factor and its exponents."""
    return [(q, tuple(e for _, e in run)) for q, run in groupby(blocks, lambda block: block[0])]


def blocks_of(decomposition: Sequence[Cycles[E]]) -> tuple[Block[E], ...]:
    """Return one block for each generator."""
    return tuple(b for c in decomposition for b in [Block(c.factor, c.exponent)] * c.generators.shape[0])
