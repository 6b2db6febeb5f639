"""Jordan structures: the falling block sizes at each eigenvalue over the closure, whatever the eigenvalues are."""

from collections.abc import Sequence
from itertools import zip_longest
from typing import TypeAlias

from fieldjordan.algorithms.decomposition import Block, exponents_by_factor
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.forms.methods import quick_divisors

Structure: TypeAlias = tuple[tuple[int, ...], ...]


def structure_of(a: Matrix[E]) -> Structure:
    """Return the structure of a matrix whose factors are separable."""
    return structure_of_blocks(quick_divisors(a))


def structure_of_blocks(blocks: Sequence[Block[E]]) -> Structure:
    """Return the structure that some elementary divisors stand for."""
    by_factor = exponents_by_factor(blocks)
    return tuple(sorted((tuple(sizes) for q, sizes in by_factor for _ in range(q.degree)), reverse=True))


def codimension(structure: Structure) -> int:
    """Return the codimension of the matrices with this structure among all. It rises as a structure degenerates."""
    return sum(sum((2 * i + 1) * size for i, size in enumerate(sizes)) - 1 for sizes in structure)


def invariant_degrees(structure: Structure) -> tuple[int, ...]:
    """Return the falling degrees of the invariant factors."""
    return tuple(map(sum, zip_longest(*structure, fillvalue=0)))


def largest_block(structure: Structure) -> int:
    """Return the size of the largest block."""
    return max((sizes[0] for sizes in structure), default=0)


def deciding_powers(structure: Structure) -> range:
    """Return the k for which the ranks of Q(A)^k tell a structure from each less degenerate one with its eigenvalues.

    The lower ranks follow as long as all blocks of an eigenvalue, or all but one, have a size of at least k.
    """
    largest = largest_block(structure)
    first = min((sizes[-2] for sizes in structure if len(sizes) > 1), default=largest)
    return range(first, largest + 1)


def nilpotent_rank(structure: Structure, k: int) -> int:
    """Return the rank of Q(A)^k, where Q has each eigenvalue as a simple root."""
    return sum(max(size - k, 0) for sizes in structure for size in sizes)
