"""The Frobenius form."""

from random import Random
from typing import Any, overload

from fieldjordan.algorithms.basis import block_matrix
from fieldjordan.algorithms.decomposition import Block, blocks_of
from fieldjordan.algorithms.frobenius import divisibility_chain, merge_cycles
from fieldjordan.algorithms.nullspaces import nullspace_cycles
from fieldjordan.algorithms.splitting import Summands, split
from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.field import E, Field, Rational, can_factor, entries_grow
from fieldjordan.core.matrix import Floats, Matrix, RationalRows, RawMatrix, kernel_of, square_matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import Job
from fieldjordan.forms.methods import quick_charpoly
from fieldjordan.forms.proof import prove_invariant_factors, prove_similarity
from fieldjordan.forms.result import NormalForm


@overload
def frobenius_form(
    A: RationalRows, field: None = None, *, check: bool = True, floats: Floats = "decimal"
) -> NormalForm[Rational]: ...
@overload
def frobenius_form(
    A: Matrix[E] | RawMatrix, field: Field[E] | None = None, *, check: bool = True, floats: Floats = "decimal"
) -> NormalForm[E]: ...
def frobenius_form(
    A: Matrix[Any] | RawMatrix, field: Field[Any] | None = None, *, check: bool = True, floats: Floats = "decimal"
) -> NormalForm[Any]:
    """Return the Frobenius form: the companion blocks of the invariant factors, each dividing the next.

    The field need not factor, and the form is the same over every extension of it.
    """
    with Job():
        a = square_matrix(A, field, floats)
        kernel, summands = kernel_of(a), _summands(a)
        blocks = tuple(block for group in summands for block in [Block(group.order, 1)] * group.count)
        bases = [kernel.primitive(group.rows, group.order.degree) for group in summands]
        p, j = kernel.transpose(kernel.stack(bases)) if bases else a, block_matrix(kernel, blocks, "identity")
        if check:
            prove_invariant_factors([Block(group.order, 1) for group in summands])
            prove_similarity(a, p, j)
        return NormalForm("frobenius", a, p, j, blocks, "krylov", bool(check))


def _summands(a: Matrix[E]) -> list[Summands[E]]:
    b = a.T
    if not (a.shape[0] and entries_grow(a.field) and can_factor(a.field)):
        return divisibility_chain(b, split(b))
    # Splitting would swell the entries, and kernels need the factors.
    f = quick_charpoly(a)
    squarefree = f.gcd(f.derivative()).degree == 0
    if squarefree and (whole := _whole_space(b, f)):
        return whole
    decomposition = nullspace_cycles(b, f, factor(f))
    cyclic = len(blocks_of(decomposition)) == len({cycles.factor for cycles in decomposition})
    if cyclic and len(decomposition) > 1 and not squarefree and (whole := _whole_space(b, f)):
        return whole
    return merge_cycles(b, decomposition)


def _whole_space(b: Matrix[E], f: Poly[E]) -> list[Summands[E]]:
    """Try small generators for a cyclic matrix: they give a far smaller P than a sum of primary generators."""
    kernel, n = kernel_of(b), b.shape[0]
    for v in (kernel.units([0], n), kernel.random(1, n, Random(0))):
        rows = kernel.krylov(v, b, n)
        if kernel.rank(rows) == n:
            return [Summands(f, rows)]
    return []
