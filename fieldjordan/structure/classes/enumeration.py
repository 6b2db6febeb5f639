"""The similarity classes, one at a time. A class is a partition for each monic irreducible polynomial."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import Generic

from fieldjordan.algorithms.basis import block_matrix
from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core.builtin import is_numbered
from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.field import E, Entry, Field
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import NamedField
from fieldjordan.forms.invariants import elementary_divisors
from fieldjordan.forms.reports.summary import blocks_text
from fieldjordan.io.arguments import matrix_size, require_finite
from fieldjordan.structure.numbering import Numbering
from fieldjordan.structure.partitions import centralizer_order, general_linear_order, partitions

_group_order = lru_cache(maxsize=8)(general_linear_order)


@public
@dataclass(frozen=True, repr=False)
class SimilarityClass(Generic[E]):
    """All the matrices over a finite field that have the same elementary divisors.

    Attributes:
        field: The finite field.
        blocks: The elementary divisors, as `elementary_divisors` gives them.

    See Also:
        `similarity_classes`, `elementary_divisors`.
    """

    field: Field[E]
    blocks: tuple[Block[E], ...]

    @property
    def size(self) -> int:
        """The number of matrices in the class: the order of GL(n, q) over that of a member's centralizer."""
        q = require_finite(self.field, "a class's size")
        return _group_order(self._side(), q) // centralizer_order(self.blocks, q)

    def representative(self) -> Matrix[E]:
        """Return the class's rational Jordan form.

        >>> from fieldjordan import GF, similarity_classes
        >>> [c.representative().shape for c in similarity_classes(GF(2), 2, invertible=True)]
        [(2, 2), (2, 2), (2, 2)]
        """
        return block_matrix(matrix_kernel(self.field, self._side()), self.blocks, "identity")

    def _side(self) -> int:
        return sum(q.degree * exponent for q, exponent in self.blocks)

    def __repr__(self) -> str:
        return f"SimilarityClass({blocks_text(self.blocks)})"


def similarity_classes(
    F: Field[Entry] | NamedField, n: int, *, invertible: bool = False
) -> Iterator[SimilarityClass[Entry]]:
    """Yield each similarity class of n by n matrices over a finite field, or of the invertible ones, exactly once.

    The classes come by their last factor, in J's order. There are about q^n, and the first come at once for any q.

    Args:
        F: A finite field.
        n: The size of the matrices.
        invertible: Whether to take only the conjugacy classes of GL(n, F).

    Returns:
        An iterator of `SimilarityClass`.

    Raises:
        InputError: The field is infinite, or n is negative.
        CapabilityError: The field is your own, and does not say that it is finite.
        LimitError: n is too large.

    See Also:
        `count_classes`, `random_matrix`, `survey`.

    >>> from fieldjordan import GF, similarity_classes
    >>> for c in similarity_classes(GF(2), 2, invertible=True):
    ...     print(c, c.size)
    SimilarityClass((x + 1)^2) 3
    SimilarityClass(x + 1, x + 1) 1
    SimilarityClass(x^2 + x + 1) 2
    """
    numbering, n = Numbering(F, "similarity_classes"), matrix_size(n)
    return (SimilarityClass(numbering.field, blocks) for blocks in _all_blocks(numbering, n, bool(invertible)))


def _all_blocks(numbering: Numbering[E], n: int, invertible: bool) -> Iterator[tuple[Block[E], ...]]:
    if n == 0:
        yield ()
    earlier: list[Poly[E]] = []
    kernel, in_order = matrix_kernel(numbering.field, n), is_numbered(numbering.field)
    for last in islice(_irreducibles(numbering, n), int(invertible), None):  # The first one is x.
        for blocks in _ending_in(last, n, earlier, len(earlier)):
            # A user's field orders factors by its own rule, or by none that is known without factoring.
            yield blocks if in_order else elementary_divisors(block_matrix(kernel, blocks, "identity"))
        if 2 * last.degree <= n:  # A larger factor leaves no room for a later one, so it need not be kept.
            earlier.append(last)


def _ending_in(last: Poly[E], room: int, earlier: list[Poly[E]], count: int) -> Iterator[tuple[Block[E], ...]]:
    """Yield the blocks that fill `room` with this last factor and any of the first `count` earlier ones."""
    for multiplicity in range(room // last.degree, 0, -1):
        left = room - multiplicity * last.degree
        if left and not count:
            return
        for exponents in partitions(multiplicity):
            tail = tuple([Block(last, e) for e in exponents])
            if not left:
                yield tail
            for i in range(count):
                if earlier[i].degree > left:
                    break
                yield from (head + tail for head in _ending_in(earlier[i], left, earlier, i))


def _irreducibles(numbering: Numbering[E], most: int) -> Iterator[Poly[E]]:
    """Yield the monic irreducible polynomials up to this degree, by the numbers of their negated coefficients."""
    field, q = numbering.field, numbering.order
    for degree in range(1, most + 1):
        places = [q**k for k in range(degree)]
        for number in range(q**degree):
            if degree == 1 or number % q:
                lower = [field.neg(numbering.element(number // place % q)) for place in places]
                f = poly([*lower, field.element(1)], field)
                if degree == 1 or [e for _, e in factor(f)] == [1]:
                    yield f
