"""Which matrices go to the compiled loops. Asking loads neither NumPy nor the compiler."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING

from fieldjordan.core.batches import BatchKernel
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.kernels import TABLE_ORDER, can_compile

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF
    from fieldjordan_domains.finite.scalars import Kind


LARGEST_SIZE = 16
#: One by one, this many matrices take about as long as loading the loops, and this many as one call of them.
WORTH_LOADING, WORTH_CALLING = 10_000, 64

_loaded: set[Kind] = set()


def batch_kernel(field: GF, n: int, count: int | None) -> BatchKernel[FiniteElement] | None:
    """Return the kernel for `count` matrices of size n, or None where they are quicker one by one."""
    kind = _kind(field)
    if kind is None or not 1 <= n <= LARGEST_SIZE:
        return None
    if count is not None and count < (WORTH_CALLING if kind in _loaded else WORTH_LOADING):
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

    kernel = CompiledBatches(field, n, kind)
    _loaded.add(kind)
    return kernel
