"""The proof of a result. A normal form is unique, so a J of the right shape that is similar to A is the right one."""

from collections.abc import Sequence
from itertools import pairwise

from fieldjordan.algorithms.decomposition import Block, exponents_by_factor
from fieldjordan.algorithms.socle import is_injective_on_socle
from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.errors import VerificationError
from fieldjordan.core.factoring.factors import factor, is_separable
from fieldjordan.core.factoring.ordering import factor_key
from fieldjordan.core.field import E, entries_grow, field_name
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.progress import report
from fieldjordan.core.sparse_kernel import sparse_kernel_for
from fieldjordan.core.spot_check import by_members
from fieldjordan.core.text.printing import shorten

#: From this size on, polynomials show that P is invertible sooner than its rank does.
_SOCLE_SIZE = 256


def prove_similarity(a: Matrix[E], p: Matrix[E], j: Matrix[E], blocks: Sequence[Block[E]] = ()) -> None:
    """Raise unless A P = P J and P is invertible. If J is the matrix of some blocks, they shorten the proof."""
    kernel, n = kernel_of(a), a.shape[0]
    if not a.shape == p.shape == j.shape == (n, n):
        raise VerificationError("A, P and J are not square matrices of one size")
    report("Checking", 0, 2)
    products = sparse_kernel_for(a) or kernel
    basis = products.wrap(products.storage(p), n, n)
    # Kernels are quickest with the sparse factor on the left, so P J is computed transposed.
    columns = products.transpose(basis)
    if not products.equal(products.transpose(products.mul(a, basis)), products.mul(products.transpose(j), columns)):
        raise VerificationError("A P differs from P J")
    field = a.field
    if n and not (field._spot_check(a, p, j) if isinstance(field, BuiltInField) else by_members(field, a, p, j)):
        raise VerificationError(
            f"the matrix kernel of {field_name(field)} finds A P = P J, but the field's own arithmetic does not."
            " Run check_field on the field"
        )
    report("Checking", 1, 2)
    by_socle = n >= _SOCLE_SIZE and not entries_grow(field) and is_injective_on_socle(columns, blocks)
    if not by_socle and kernel.rank(p) < n:
        raise VerificationError("P is singular")


def prove_sizes(blocks: Sequence[Block[E]], n: int) -> None:
    """Raise unless the blocks are powers of monic polynomials that fill an n by n matrix."""
    for q, exponent in blocks:
        if q.degree < 1 or q != q.monic() or exponent < 1:
            raise VerificationError(f"the block ({shorten(str(q))})^{exponent} is no power of a monic polynomial")
    if sum(q.degree * exponent for q, exponent in blocks) != n:
        raise VerificationError(f"the sizes of the blocks do not add up to {n}")


def prove_invariant_factors(blocks: Sequence[Block[E]]) -> None:
    """Raise unless these are the blocks of a Frobenius form."""
    if any(exponent != 1 for _, exponent in blocks):
        raise VerificationError("a block of a Frobenius form has an exponent")
    for (f, _), (g, _) in pairwise(blocks):
        if g % f:
            raise VerificationError(f"the invariant factor {shorten(str(f))} does not divide the next one")


def prove_grouped(blocks: Sequence[Block[E]]) -> None:
    """Raise unless the blocks of each factor are adjacent, with falling exponents."""
    runs = exponents_by_factor(blocks)
    if len({q for q, _ in runs}) < len(runs) or any(e < f for _, es in runs for e, f in pairwise(es)):
        raise VerificationError("the blocks are out of order")


def prove_elementary_divisors(blocks: Sequence[Block[E]], a: Matrix[E], *, separable: bool) -> None:
    """Raise unless the factors are irreducible and in J's order, and if asked, separable wherever they are linked."""
    prove_grouped(blocks)
    runs = exponents_by_factor(blocks)
    if any(factor_key(f) > factor_key(g) for (f, _), (g, _) in pairwise(runs)):
        raise VerificationError("the blocks are out of order")
    for q, exponents in runs:
        if [e for _, e in factor(q, kernel_of(a))] != [1]:
            raise VerificationError(f"the factor {shorten(str(q))} is reducible")
        if separable and exponents[0] > 1 and not is_separable(q):
            raise VerificationError(f"the factor {shorten(str(q))} is inseparable, so it cannot have identity links")
