"""Small matrices over GF(p^k): the default storage, with its one inner loop on native values."""

from collections.abc import Sequence

from fieldjordan.core.kernel import MatrixKernel
from fieldjordan_domains.finite.element import FiniteElement


class ListKernel(MatrixKernel[FiniteElement]):
    """Lists of elements."""

    def add_scaled_row(
        self, row: Sequence[FiniteElement], other: Sequence[FiniteElement], c: FiniteElement
    ) -> list[FiniteElement]:
        field, factor = self.field, c._value
        pairs = zip(row, other, strict=True)
        return [x if y._value.is_zero() else FiniteElement(field, x._value + factor * y._value) for x, y in pairs]
