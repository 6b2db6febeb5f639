"""Which matrices go to the compiled loops. Asking loads neither NumPy nor the compiler."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

from fieldjordan.core.batches import BatchKernel
from fieldjordan_domains.finite import crossovers
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.kernels import TABLE_ORDER, can_compile

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF
    from fieldjordan_domains.finite.scalars import Kind


LARGEST_SIZE = 16


def batch_kernel(field: GF, n: int, count: int | None) -> BatchKernel[FiniteElement] | None:
    """Return the kernel for `count` matrices of size n, or None where they are quicker one by one."""
    kind = _kind(field)
    if kind is None or not 1 <= n <= LARGEST_SIZE:
        return None
    if count is not None and count < crossovers.BATCHES_OVER_SINGLES:
        return None
    return _kernel(field, field.names, n, kind) if can_compile() else None


def _kind(field: GF) -> Kind | None:
    if field.order <= 256:
        return "bits" if field.order == 2 else "tables"
    if field.degree == 1:
        return "residues" if field.order < 2**64 else None
    return "logarithms" if field.order <= TABLE_ORDER else None


@lru_cache(maxsize=16)
def _kernel(field: GF, names: tuple[str, ...], n: int, kind: Kind) -> BatchKernel[FiniteElement]:
    """Build a kernel. Equal fields may name their generators differently, so the cache has to see the names."""
    from fieldjordan_domains.finite.batches.kernel import CompiledBatches

    return CompiledBatches(field, n, kind)
