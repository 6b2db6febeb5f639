"""The three matrices of L f(M) R. Products, derivatives, integrals and driven equations are all of this shape."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from fieldjordan.core.builtin import conditions_of, modulus_of
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.operands import in_one_field
from fieldjordan.functions.variables import as_expression
from fieldjordan_domains.algebraic import rational_of
from fieldjordan_domains.shared.threads import exclusive


def parameters_of(a: Matrix[Any]) -> dict[str, Any]:
    """Return the SymPy symbols in the entries, by their names. Entries that are plainly numbers load no SymPy."""
    if modulus_of(a.field) is not None or rational_of(a.field.element(1)) is not None:
        return {}
    with exclusive():
        return {str(symbol): symbol for symbol in sorted(a.to_sympy().free_symbols, key=str)}


def substituted(a: Any, values: Mapping[str, Any]) -> Any:
    """Put in the values of those of the names that a `Matrix` or a SymPy matrix has."""
    if not isinstance(a, Matrix):
        return a.xreplace({s: as_expression(values[str(s)]) for s in a.free_symbols if str(s) in values})
    own = parameters_of(a)
    return a.subs({own[name]: value for name, value in values.items() if name in own})


def _triangular(first: Matrix[Any], corner: Matrix[Any], second: Matrix[Any]) -> Matrix[Any]:
    return Matrix.block([[first, corner], [Matrix.zeros(first.field, second.shape[0], first.shape[1]), second]])


def _diagonal(entries: Sequence[object]) -> Matrix[Any]:
    return Matrix([[e if i == j else 0 for j in range(len(entries))] for i, e in enumerate(entries)])


def _root_ratios(above: Sequence[int], below: Sequence[int]) -> Matrix[Any]:
    return _diagonal([f"sqrt({a}/{b})" for a, b in zip(above, below, strict=True)])


@dataclass(frozen=True)
class Realization:
    """D L f(M) R E^-1, for matrices L, M and R over one field.

    D and E are diagonal, and hold the square roots of the integers `row_radicands` and `column_radicands`. They stay
    outside the field, whose degree they would double for each prime.
    """

    left: Matrix[Any]
    matrix: Matrix[Any]
    right: Matrix[Any]
    row_radicands: tuple[int, ...]
    column_radicands: tuple[int, ...]

    @staticmethod
    def of(a: Matrix[Any], radicands: tuple[int, ...] | None = None) -> Realization:
        """Return f(A), or D f(A) D^-1."""
        identity, radicands = Matrix.identity(a.field, a.shape[0]), radicands or (1,) * a.shape[0]
        return Realization(identity, a, identity, radicands, radicands)

    @property
    def shape(self) -> tuple[int, int]:
        """That of the whole product."""
        return self.left.shape[0], self.right.shape[1]

    @property
    def is_scaled(self) -> bool:
        """Whether D or E is other than the identity."""
        return any(radicand != 1 for radicand in (*self.row_radicands, *self.column_radicands))

    def radicands(self, i: int, j: int) -> tuple[int, int]:
        """Return the numerator and the denominator of the number whose square root multiplies an entry."""
        return self.row_radicands[i], self.column_radicands[j]

    @property
    def matrices(self) -> tuple[Matrix[Any], Matrix[Any], Matrix[Any]]:
        """L, M and R."""
        return self.left, self.matrix, self.right

    def parameters(self) -> dict[str, Any]:
        """Return the SymPy symbols by their names."""
        if conditions_of(self.matrix.field) is None:
            return parameters_of(self.matrix)
        return dict(sorted(pair for a in self.matrices for pair in parameters_of(a).items()))

    def free_columns(self) -> set[int]:
        """Return the columns of R in which each entry that is not zero has a symbol of its own, as x0 may have."""
        if conditions_of(self.matrix.field) is None or self.right == Matrix.identity(self.right.field, self.shape[1]):
            return set()
        taken, found = {*parameters_of(self.left), *parameters_of(self.matrix)}, set()
        for j in range(self.shape[1]):
            own = [parameters_of(Matrix([[e]])).keys() - taken for e in self.right.T[j] if e]
            if all(own) and len(set().union(*own)) == sum(map(len, own)):
                found.add(j)
        return found

    def having(self, left: Matrix[Any], matrix: Matrix[Any], right: Matrix[Any]) -> Realization:
        """Return the system of other matrices, which are brought to one field."""
        matrix, left = in_one_field(matrix, left)
        matrix, right = in_one_field(matrix, right)
        return replace(self, left=left.over(matrix.field), matrix=matrix, right=right)

    @property
    def T(self) -> Realization:
        """The transpose, but for D and E, which are not inverted."""
        return Realization(self.right.T, self.matrix.T, self.left.T, self.column_radicands, self.row_radicands)

    def rescaled(self, row_radicands: tuple[int, ...], column_radicands: tuple[int, ...]) -> Realization:
        """Return the same value with another D and another E. The ratios go into L and R."""
        if (row_radicands, column_radicands) == (self.row_radicands, self.column_radicands):
            return self
        left = _root_ratios(self.row_radicands, row_radicands) @ self.left
        right = self.right @ _root_ratios(column_radicands, self.column_radicands)
        system = self.having(left, self.matrix, right)
        return replace(system, row_radicands=row_radicands, column_radicands=column_radicands)

    def transposed(self) -> Realization:
        """Return the transpose of the whole value, which is E (E^-2 R^T) f(M^T) (L^T D^2) D^-1."""
        swapped = self.T
        if not self.is_scaled:
            return swapped
        left = _diagonal(self.column_radicands).inverse() @ swapped.left
        right = swapped.right @ _diagonal(self.row_radicands)
        return swapped.having(left, swapped.matrix, right)

    def times(self, b: Matrix[Any], radicands: tuple[int, ...] | None = None) -> Realization:
        """Return the system with R B in place of R, and a new E."""
        product = self.having(self.left, self.matrix, self.right @ b)
        return replace(product, column_radicands=radicands or (1,) * b.shape[1])

    def substituted(self, values: Mapping[str, Any]) -> Realization:
        """Return the system at some values of the parameters."""
        if not values.keys() & self.parameters().keys():
            return self
        return self.having(*(substituted(a, values) for a in self.matrices))

    def driven(self, inputs: Matrix[Any], source: Matrix[Any], start: Matrix[Any]) -> Realization:
        """Return the system whose state starts at R and is fed `inputs` times a second state.

        The second one starts at `start`, and `source` acts on it as M does on the first.
        """
        nothing = Matrix.zeros(self.left.field, self.shape[0], source.shape[0])
        matrix = _triangular(self.matrix, inputs, source)
        return self.having(Matrix.block([[self.left, nothing]]), matrix, Matrix.block([[self.right], [start]]))

    def integrated(self) -> Realization:
        """Return the system whose exponential is the integral of this one's from 0."""
        field, count = self.matrix.field, self.shape[1]
        at_rest = replace(self, right=Matrix.zeros(field, *self.right.shape))
        return at_rest.driven(self.right, Matrix.zeros(field, count, count), Matrix.identity(field, count))

    def differentiated(self, symbol: Any, rate: Any = 0) -> Realization:
        """Return the derivative by a symbol, for an f whose own derivative is rate z f(z).

        The derivative of f(M) is the upper right block of f([[M, M'], [0, M]]).
        """
        with exclusive():
            slopes: list[Matrix[Any]] = [Matrix(a.to_sympy().diff(symbol)) for a in self.matrices]
            moved = slopes[2] + (self.matrix @ self.right).kron(Matrix([[rate]]))
        if not any(e != slope.field.element(0) for slope in slopes[:2] for row in slope for e in row):
            return self.having(self.left, self.matrix, moved)
        matrix = _triangular(self.matrix, slopes[1], self.matrix)
        return self.having(Matrix.block([[self.left, slopes[0]]]), matrix, Matrix.block([[moved], [self.right]]))
