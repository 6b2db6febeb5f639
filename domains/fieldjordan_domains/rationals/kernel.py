"""Matrices over QQ, on FLINT's rational and integer matrices."""

from typing import Any

from flint import fmpq, fmpq_mat, fmpz, nmod_mat

from fieldjordan.core.field import Rational
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import report
from fieldjordan_domains.rationals.convert import to_fmpq, to_mpq
from fieldjordan_domains.shared.flint_matrices import FlintMatrixKernel

#: Reduction can only lower a rank, so full rank modulo this prime is a proof. Anything less is settled over QQ.
RANK_PRIME = 2**31 - 1
_SMALL = 8


class RationalKernel(FlintMatrixKernel[Rational]):
    """The kernel of QQ."""

    def make(self, rows: int, columns: int, flat: list[Any] | None = None) -> Any:
        return fmpq_mat(rows, columns) if flat is None else fmpq_mat(rows, columns, flat)

    def to_native(self, e: Rational) -> Any:
        return to_fmpq(e)

    def to_element(self, x: Any) -> Rational:
        return to_mpq(x)

    def _modular_rank(self, a: Matrix[Rational]) -> int:
        return int(nmod_mat(self.native(a).numer_denom()[0], RANK_PRIME).rank())

    def has_independent_rows(self, a: Matrix[Rational]) -> bool:
        return 0 < a.shape[0] <= a.shape[1] and self._modular_rank(a) == a.shape[0]

    def rank(self, a: Matrix[Rational]) -> int:
        most = min(a.shape)
        return most if not most or self._modular_rank(a) == most else int(self.native(a).rref()[1])

    def krylov(self, vectors: Matrix[Rational], b: Matrix[Rational], depth: int) -> Matrix[Rational]:
        """Step in integers. A rational product would clear b's denominators again at every step."""
        count, n = vectors.shape
        if depth <= 2 or n <= _SMALL:
            return super().krylov(vectors, b, depth)
        (v, scale), (integers, denominator) = self.native(vectors).numer_denom(), self.native(b).numer_denom()
        steps = [self.native(vectors).entries()]
        for step in range(1, depth):
            v, scale = v * integers, scale * denominator
            steps.append(v.entries() if scale == 1 else [fmpq(x, scale) for x in v.entries()])
            report("Krylov vectors", step, depth)
        return self.of_cells([flat[i * n : (i + 1) * n] for i in range(count) for flat in steps], n)

    def primitive(self, a: Matrix[Rational], length: int) -> Matrix[Rational]:
        """Scale each run to integers with no common factor, the first of which that is not zero is positive."""
        runs = [self._primitive_run(self.take_rows(a, range(at, at + length))) for at in range(0, a.shape[0], length)]
        return self.stack(runs) if runs else a

    def _primitive_run(self, a: Matrix[Rational]) -> Matrix[Rational]:
        native, (rows, columns) = self.native(a), a.shape
        integers, denominator = native.numer_denom()
        content, sign = fmpz(0), 0
        for k in range(rows * columns):
            x = integers[k // columns, k % columns]
            sign = sign or (x > 0) - (x < 0)
            content = content.gcd(x)
            if content == 1:
                break
        if not sign or content * sign == denominator:
            return a
        return self.of_native(fmpq_mat(integers) / (content * sign))
