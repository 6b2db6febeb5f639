"""Matrices over GF(p) on FLINT: small ones, and all those over a prime of thousands of bits."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from flint import fmpz, fmpz_mat, fmpz_mod_ctx, fmpz_mod_mat, nmod_mat

from fieldjordan.core.matrix import Matrix
from fieldjordan.core.operators import native
from fieldjordan.core.progress import report
from fieldjordan_domains.finite import crossovers
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.shared.flint_matrices import FlintMatrixKernel

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

#: Below this, a residue fits a word.
WORD_LIMIT = 2**64
#: FLINT multiplies integer matrices by the classical method where a side is no longer than this.
_FEW_VECTORS = 4


class ModularKernel(FlintMatrixKernel[FiniteElement]):
    """The kernel on `nmod_mat` or `fmpz_mod_mat`."""

    def __init__(self, field: GF) -> None:
        super().__init__(field)
        p = field.characteristic
        self._type: Any = nmod_mat if p < WORD_LIMIT else fmpz_mod_mat
        self._modulus: Any = p if p < WORD_LIMIT else fmpz_mod_ctx(p)

    def make(self, rows: int, columns: int, flat: list[Any] | None = None) -> Any:
        if flat is None:
            return self._type(rows, columns, self._modulus)
        return self._type(rows, columns, flat, self._modulus)

    def to_native(self, e: FiniteElement) -> Any:
        return native(e)

    def to_element(self, x: Any) -> FiniteElement:
        return FiniteElement(self.field, int(x) % self.field.characteristic)

    def mul(self, a: Matrix[FiniteElement], b: Matrix[FiniteElement]) -> Matrix[FiniteElement]:
        dense = super().mul
        if self._type is nmod_mat or min(a.shape) < crossovers.FLINT_SPARSE_OVER_DENSE:
            return dense(a, b)
        return self.mul_by_rows(a, b, lambda rows: dense(rows, b))

    def krylov(self, vectors: Matrix[FiniteElement], b: Matrix[FiniteElement], depth: int) -> Matrix[FiniteElement]:
        """Step a few vectors in integers. FLINT's modular product would prepare all of b again at every step."""
        count, n = vectors.shape
        if self._type is nmod_mat or depth == 1 or not 0 < count <= _FEW_VECTORS or n < _FEW_VECTORS**2:
            return super().krylov(vectors, b, depth)
        views, p = self.storage(b), fmpz(self.field.characteristic)
        if views.derived is None:
            views.derived = fmpz_mat([list(map(int, row)) for row in self.cells(b)]).transpose()
        steps = [[fmpz(int(x)) % p for row in self.cells(vectors) for x in row]]
        for step in range(1, depth):
            columns = views.derived * fmpz_mat(count, n, steps[-1]).transpose()
            steps.append([x % p for x in columns.transpose().entries()])
            report("Krylov vectors", step, depth)
        residues = [list(map(self._modulus, flat)) for flat in steps]
        return self.of_cells([flat[i * n : (i + 1) * n] for i in range(count) for flat in residues], n)
