"""The Frobenius form."""

from typing import Any, overload

from fieldjordan.algorithms.basis import block_matrix
from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core.bulk import primitive, stack
from fieldjordan.core.field import Entry, Field, Rational
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.progress import Job
from fieldjordan.core.raw_data import Floats, NamedField, RationalRows, RawMatrix
from fieldjordan.forms.methods import cyclic_summands
from fieldjordan.forms.proof import prove_invariant_factors, prove_similarity
from fieldjordan.forms.result import NormalForm
from fieldjordan.io.matrices import square_matrix


@overload
def frobenius_form(
    A: RationalRows, field: None = None, *, check: bool = True, floats: Floats = "decimal"
) -> NormalForm[Rational]: ...
@overload
def frobenius_form(
    A: Matrix[Entry] | RawMatrix,
    field: Field[Entry] | NamedField | None = None,
    *,
    check: bool = True,
    floats: Floats = "decimal",
) -> NormalForm[Entry]: ...
def frobenius_form(
    A: Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    check: bool = True,
    floats: Floats = "decimal",
) -> NormalForm[Any]:
    """Return the Frobenius form: the companion blocks of the invariant factors, each dividing the next.

    The field need not factor, and the form is the same over every extension of it.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        check: Whether to prove that A P = P J and that P is invertible.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        A `NormalForm` over A's field, which unpacks as `P, J` with A P = P J.

    Raises:
        InputError: A is not square.
        VerificationError: The proof fails, as it may over a faulty field of your own.

    See Also:
        `rational_jordan_form`, which splits the blocks further; `invariant_factors` for the blocks alone.

    >>> from fieldjordan import frobenius_form
    >>> print(frobenius_form([[2, 1, 0], [0, 2, 0], [0, 0, 2]]).J)
    [[2, 0,  0],
     [0, 0, -4],
     [0, 1,  4]]
    """
    with Job():
        a = square_matrix(A, field, floats)
        kernel, summands = kernel_of(a), cyclic_summands(a)
        blocks = tuple(block for group in summands for block in [Block(group.order, 1)] * group.count)
        bases = [primitive(group.rows, group.order.degree) for group in summands]
        p, j = stack(bases).T if bases else a, block_matrix(kernel, blocks, "identity")
        if check:
            prove_invariant_factors([Block(group.order, 1) for group in summands])
            prove_similarity(a, p, j, blocks)
        return NormalForm("frobenius", a, p, j, blocks, "krylov", bool(check))
