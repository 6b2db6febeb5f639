"""A Jordan form over a closure, written over one field that holds all its eigenvalues."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from fieldjordan.algorithms.basis import block_matrix
from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core.errors import InputError, VerificationError
from fieldjordan.core.factoring.ordering import factor_key
from fieldjordan.core.field import E
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.scalars import divide, subtract
from fieldjordan.forms.conjugates import placed
from fieldjordan.forms.proof import prove_grouped, prove_similarity
from fieldjordan.forms.result import NormalForm
from fieldjordan_domains.algebraic import closure, coefficient, parts


def split_form(
    a: Matrix[E], blocks: Sequence[Block[E]], planes: Matrix[E]
) -> tuple[Matrix[Any], Matrix[Any], Matrix[Any], tuple[Block[Any], ...]]:
    """Return A, P, J and the blocks over a splitting field, proved, given the planes of P over the closure."""
    above, n = closure(a.field), a.shape[0]
    outside = list(dict.fromkeys(q for q, _ in blocks if q.degree > 1))
    field, embed, all_roots = above._splitting_field_of_base(outside)
    roots_of = dict(zip(outside, all_roots, strict=True))
    kernel = matrix_kernel(field, n)
    image, rows = (kernel.from_rows([list(map(embed, row)) for row in m.tolist()], n) for m in (a, planes.T))
    chains = []
    for (q, exponent), block in zip(blocks, placed(above, blocks), strict=True):
        roots = roots_of[q] if q.degree > 1 else [embed(planes.field.neg(q.coefficients[0]))]
        # The planes are in the closure's own root y, in which the eigenvalue is middle + slope y.
        middle, slope = (embed(coefficient(parts(block.roots[-1])[0], k)) for k in (0, 1))
        points = [divide(field, subtract(field, r, middle), slope) for r in roots] if q.degree > 1 else roots
        powers = [list(accumulate([y] * (q.degree - 1), field.mul, initial=kernel.one)) for y in points]
        vandermonde = kernel.from_rows(powers, q.degree)
        steps = [kernel.mul(vandermonde, kernel.take_rows(rows, block.planes(step))) for step in range(exponent)]
        for i, r in enumerate(roots):
            linear = poly([field.neg(r), kernel.one], field)
            chains.append((Block(linear, exponent), kernel.stack([kernel.take_rows(step, [i]) for step in steps])))
    first: dict[Poly[Any], int] = {}
    chains.sort(key=lambda chain: (factor_key(chain[0].factor), first.setdefault(chain[0].factor, len(first))))
    found = tuple(block for block, _ in chains)
    p, j = kernel.stack([chain for _, chain in chains]).T, block_matrix(kernel, found, "identity")
    prove_similarity(image, p, j)
    return image, p, j, found


def prove_one_extension(form: NormalForm[Any]) -> None:
    """Prove a Jordan form over a closure whose blocks have linear factors over that closure."""
    try:
        prove_grouped(form.blocks)
        if block_matrix(kernel_of(form.J), form.blocks, "identity") != form.J:
            raise VerificationError("J is not the matrix of its blocks")
        prove_similarity(Matrix(form.A, form.field), form.P, form.J)
    except InputError as error:
        raise VerificationError(f"the entries are not in one extension: {error}") from None
