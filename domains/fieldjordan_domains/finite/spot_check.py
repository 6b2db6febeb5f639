"""The spot check over a finite field, in plain integers."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from operator import mul
from typing import TYPE_CHECKING

from fieldjordan.core.kernel import row_mask
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import poly_storage
from fieldjordan.core.spot_check import agree, by_members, fixed_numbers
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.prime.flint_kernel import ModularKernel

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

_Matrix = Matrix[FiniteElement]


def spot_check(field: GF, a: _Matrix, p: _Matrix, j: _Matrix) -> bool:
    """Tell whether A(P v) = P(J v) for one vector, without the kernel's arithmetic."""
    kernel, n = kernel_of(a), a.shape[0]
    if field.order == 2:
        return agree(_on_bits, row_mask([k % 2 for k in fixed_numbers(3, n)]) | 1, a, p, j)
    if isinstance(kernel, ModularKernel):
        v = list(fixed_numbers(field.order, n))
        return agree(lambda m: _on_residues(kernel.cells(m), field.order), v, a, p, j)
    if kernel is field.matrix_kernel(0):
        return by_members(field, a, p, j)
    from fieldjordan_domains.finite.digit_check import agree_on_digits

    return agree_on_digits(field, a, p, j)


def _on_bits(m: _Matrix) -> Callable[[int], int]:
    rows = [poly_storage(row) for row in kernel_of(m).to_polys(m)]
    return lambda v: row_mask([(row & v).bit_count() & 1 for row in rows])


def _on_residues(cells: Sequence[Sequence[int]], p: int) -> Callable[[list[int]], list[int]]:
    rows = [list(map(int, row)) for row in cells]
    return lambda v: [sum(map(mul, row, v)) % p for row in rows]
