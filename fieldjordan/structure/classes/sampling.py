"""Random matrices, uniform or with prescribed blocks."""

from collections.abc import Iterable, Sequence
from functools import partial
from itertools import count
from random import Random
from typing import Any

from fieldjordan.algorithms.basis import block_matrix
from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core.errors import InputError, InputTypeError, NotInvertibleError, located, quote
from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.field import E, Entry, Field, field_name, finite_order
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import Job
from fieldjordan.core.raw_data import NamedField, RawPoly
from fieldjordan.core.scalars import integer
from fieldjordan.core.text.printing import shorten
from fieldjordan.forms.proof import prove_similarity
from fieldjordan.io.arguments import matrix_size, natural, read_poly
from fieldjordan.io.libraries.recognition import as_field
from fieldjordan.structure.numbering import Numbering, first_invertible, read_seed, uniform_rows

#: An infinite field has no uniform distribution. Its random entries are the integers up to this size.
SMALL = 9


def random_matrix(
    F: Field[Entry] | NamedField,
    n: int | None = None,
    *,
    blocks: Iterable[tuple[Poly[Entry] | RawPoly, int]] | None = None,
    seed: int | str | None = None,
    invertible: bool = False,
) -> Matrix[Entry]:
    """Return a random square matrix. The same seed gives the same matrix.

    Over a finite field it is uniform among all matrices, or among those with these blocks. Over an infinite field
    its entries are integers from -9 to 9, or it is a conjugate of the blocks by a small unimodular matrix.

    Args:
        F: The field.
        n: The size, which may be left out if blocks are given.
        blocks: The elementary divisors as (factor, exponent) pairs. A factor is an irreducible `Poly`, text such as
            "x^2 + 1", or coefficients from the lowest.
        seed: An integer or text.
        invertible: Whether to draw among the invertible matrices only.

    Returns:
        A `Matrix` over F.

    Raises:
        InputError: n is negative or does not fit the blocks, or a factor is reducible.
        CapabilityError: A factor is not linear, and F cannot factor.
        LimitError: n is too large.

    See Also:
        `random_matrices`, `similarity_classes`.

    >>> from fieldjordan import GF, elementary_divisors, random_matrix
    >>> elementary_divisors(random_matrix(GF(3), blocks=[("x^2 + 1", 2), ("x", 1)], seed=1))
    (Block(factor=x, exponent=1), Block(factor=x^2 + 1, exponent=2))
    """
    F = as_field(F)
    key = read_seed(seed)
    with Job():
        if blocks is None:
            if n is None:
                raise InputTypeError("random_matrix needs a size n, or blocks")
            draw = partial(_uniform, F, matrix_size(n, F))
            return first_invertible(draw, f"{key}/0") if invertible else draw(f"{key}/0")
        divisors = _read_blocks(blocks, F)
        size = matrix_size(sum(q.degree * exponent for q, exponent in divisors), F)
        if n is not None and natural(n, "n") != size:
            raise InputError(f"the blocks fill a {size} x {size} matrix, but n is {n}")
        if invertible and any(q.coefficients[0] == F.element(0) for q, _ in divisors):
            raise InputError("a matrix with a block of the factor x is singular. Leave out that block, or invertible")
        j = block_matrix(matrix_kernel(F, size), divisors, "corner")  # These links serve inseparable factors too.
        p, inverse = _invertible(F, size, key)
        a = p @ j @ inverse
        prove_similarity(a, p, j)
        return a


def _uniform(field: Field[E], n: int, key: str) -> Matrix[E]:
    if finite_order(field) is not None:
        numbering = Numbering(field, "random_matrix")
        return numbering.matrix(uniform_rows(numbering.order, n)(key))
    small = [integer(field, k) for k in range(-SMALL, SMALL + 1)]
    return matrix_kernel(field, n).from_rows([[small[k] for k in row] for row in uniform_rows(len(small), n)(key)], n)


def _invertible(field: Field[E], n: int, key: str) -> tuple[Matrix[E], Matrix[E]]:
    """Return a random invertible matrix and its inverse."""
    draw = _uniform if finite_order(field) is not None else _unimodular
    for attempt in count():  # Over any finite field, more than a quarter of all matrices are invertible.
        p = draw(field, n, f"{key}/basis {attempt}")
        try:
            return p, p.inverse()
        except NotInvertibleError:
            continue
    raise AssertionError("the count does not end")


def _unimodular(field: Field[E], n: int, key: str) -> Matrix[E]:
    """Return the product of about n log2(n) row additions, which mixes every row yet keeps the entries short."""
    rng, rows = Random(key), [[int(i == j) for j in range(n)] for i in range(n)]
    for _ in range(n * n.bit_length() if n > 1 else 0):
        (i, j), sign = rng.sample(range(n), 2), rng.choice((1, -1))
        rows[i] = [x + sign * y for x, y in zip(rows[i], rows[j], strict=True)]
    elements = {k: integer(field, k) for row in rows for k in set(row)}
    return matrix_kernel(field, n).from_rows([[elements[k] for k in row] for row in rows], n)


def _read_blocks(blocks: Any, field: Field[E]) -> list[Block[E]]:
    if isinstance(blocks, str) or not isinstance(blocks, Iterable):
        raise InputTypeError(f"blocks takes a sequence of (factor, exponent) pairs, not {quote(blocks)}")
    read: list[Block[E]] = []
    for place, block in enumerate(blocks.items() if hasattr(blocks, "items") else blocks, 1):
        with located(f"block {place}: "):
            read.append(_read_block(block, field))
    return read


def _read_block(block: Any, field: Field[E]) -> Block[E]:
    if isinstance(block, str) or not isinstance(block, Sequence) or len(block) != 2:
        raise InputTypeError(f"{quote(block)} is not a (factor, exponent) pair")
    q, exponent = read_poly(block[0], field).monic(), natural(block[1], "the exponent", 1)
    if q.degree < 1:
        raise InputError("the factor is a constant. It must be an irreducible polynomial")
    if q.degree > 1 and (found := factor(q)[0][0]) != q:
        raise InputError(
            f"{shorten(str(q))} is reducible over {field_name(field)}: it has the factor {shorten(str(found))}."
            " Give each irreducible factor as a block of its own"
        )
    return Block(q, exponent)
