"""The Kronecker form of a pencil: the call, its proof and its result."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Generic, overload

from fieldjordan.algorithms.basis import block_matrix
from fieldjordan.algorithms.decomposition import Block, blocks_of, exponents_by_factor
from fieldjordan.core.builtin import Assumption, conditions_of
from fieldjordan.core.bulk import sparse, stack
from fieldjordan.core.errors import InputError, VerificationError
from fieldjordan.core.factoring.factors import is_separable, require_factoring
from fieldjordan.core.field import Entry, Field, Rational, can_factor, field_name
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.operands import size_text
from fieldjordan.core.progress import Job
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import Floats, NamedField, RationalRows, RawMatrix
from fieldjordan.core.scalars import one
from fieldjordan.core.text.printing import shorten, shown_indices, whole
from fieldjordan.forms.frobenius import frobenius_form
from fieldjordan.forms.methods import choose_method, decompose
from fieldjordan.forms.rational import assemble
from fieldjordan.forms.reports.summary import TITLES, assumed, labelled, sizes_text, structure_lines, tolerance_lines
from fieldjordan.forms.result import Kind, NormalForm, links_of, require_generic
from fieldjordan.io.operands import read_alike
from fieldjordan.pencils.wong import Bases, split_off
from fieldjordan_domains.algebraic import Algebraic, closure
from fieldjordan_domains.shared.threads import lazy


@public
@dataclass(frozen=True, repr=False)
class KroneckerForm(Generic[Entry]):
    """The result of `kronecker_form`, which has been proved.

    Attributes:
        A: The first matrix of the pencil xE - A.
        E: The second.
        V: The invertible matrix on the right.
        column_indices: The degrees of a minimal basis of the v with (xE - A) v = 0, ascending.
        row_indices: The same for the rows.
        blocks: The blocks of the finite part J, as (factor, exponent) pairs.
        infinite: The sizes of the blocks at infinity, falling.
        kind: Which form J is. It is "rational", but "pseudo" where an inseparable factor leaves no rational Jordan
            form, and "frobenius" over a field that cannot factor.

    See Also:
        `kronecker_form`, which returns it.
    """

    A: Matrix[Entry]
    E: Matrix[Entry]
    V: Matrix[Entry]
    column_indices: tuple[int, ...]
    row_indices: tuple[int, ...]
    blocks: tuple[Block[Entry], ...]
    infinite: tuple[int, ...]
    kind: Kind
    #: U is this matrix, with the rows of the finite part multiplied by the inverse of that part's basis P.
    _left: Matrix[Entry]
    _basis: Matrix[Entry]

    @lazy
    def U(self) -> Matrix[Entry]:
        """The invertible matrix on the left. Its entries are the longest, so it is multiplied out at its first use."""
        with Job():
            rows = self._basis.inverse() @ self._left[self._finite_rows]
            if self._basis @ rows != self._left[self._finite_rows]:
                raise VerificationError("the inverse of the finite part's basis is wrong")
            return self._with_finite_rows(self._left, rows)

    @property
    def _finite_rows(self) -> range:
        return range(sum(self.column_indices), sum(self.column_indices) + self._basis.shape[0])

    def _with_finite_rows(self, a: Matrix[Entry], rows: Matrix[Entry]) -> Matrix[Entry]:
        return stack([a[: self._finite_rows.start], rows, a[self._finite_rows.stop :]])

    @lazy
    def canonical(self) -> tuple[Matrix[Entry], Matrix[Entry]]:
        """The pair (U A V, U E V). Its diagonal blocks come in this order.

        For each column index e, ([0 I], [I 0]) of e by e + 1. Then the finite part (J, I). For each size at infinity,
        (I, N), with ones above N's diagonal. For each row index, the transpose of the first kind.
        """
        kernel, unit = kernel_of(self.A), one(self.A.field)
        j = block_matrix(kernel, self.blocks, links_of(self.kind))

        def ones(height: int, width: int, offset: int) -> Matrix[Entry]:
            return sparse(j, height, width, [(i, i + offset, unit) for i in range(min(height, width - offset))])

        parts = [(ones(e, e + 1, 1), ones(e, e + 1, 0)) for e in self.column_indices]
        parts.append((j, kernel.identity(j.shape[0])))
        parts += [(ones(k, k, 0), ones(k, k, 1)) for k in self.infinite]
        parts += [(ones(e, e + 1, 1).T, ones(e, e + 1, 0).T) for e in self.row_indices]
        return Matrix.block_diagonal([a for a, _ in parts]), Matrix.block_diagonal([e for _, e in parts])

    @property
    def index(self) -> int:
        """The size of the largest block at infinity, or 0. It is the index of the equation E x' = A x + b(t)."""
        return max(self.infinite, default=0)

    @property
    def is_regular(self) -> bool:
        """Whether the pencil is square, with a determinant that is not zero."""
        return not self.column_indices and not self.row_indices

    @property
    def eigenvalues(self) -> tuple[tuple[Entry | Algebraic[Entry], tuple[int, ...]], ...]:
        """Each finite eigenvalue once, with the falling sizes of its Jordan blocks, as a Jordan form has them."""
        field, runs = self.A.field, exponents_by_factor(self.blocks)
        if runs:
            require_factoring(field)
        if all(q.degree == 1 for q, _ in runs):
            return tuple((field.neg(q.coefficients[0]), sizes) for q, sizes in runs)
        return tuple((root, sizes) for q, sizes in runs for root in closure(field)._roots_of_irreducible(q))

    @lazy
    def assumptions(self) -> tuple[Assumption, ...]:
        """With parameters, the expressions that must not vanish for the form to hold. Otherwise there are none."""
        conditions = conditions_of(self.A.field)
        if conditions is None:
            return ()
        require_generic(conditions, stack([self.A, self.E]), [q for q, _ in self.blocks], self.kind != "frobenius")
        conditions.invertible(self.U.tolist(), "det(U)")
        conditions.invertible(self.V.tolist(), "det(V)")
        return conditions.listed()

    def to_latex(self) -> str:
        r"""Return the whole result for math mode. It needs amsmath only.

        >>> from fieldjordan import kronecker_form
        >>> print(kronecker_form([[1]], [[0]]).to_latex().splitlines()[2])
        & \text{at infinity: 1} \\
        """
        with whole():
            return self._latex()

    def _structure(self) -> list[str]:
        named = {"column indices": self.column_indices, "row indices": self.row_indices, "at infinity": self.infinite}
        lines = [f"{name}: {sizes_text(sizes)}" for name, sizes in named.items() if sizes]
        return lines + [f"finite part: {TITLES[self.kind]}"] * (self.kind != "rational")

    def _matrices(self) -> dict[str, Matrix[Entry]]:
        is_shown = None not in shown_indices(max(self.A.shape))  # The corners of a transform say nothing.
        return {"UAV": self.canonical[0], "UEV": self.canonical[1]} | ({"U": self.U, "V": self.V} if is_shown else {})

    def __repr__(self) -> str:
        kind = f"regular, of index {self.index}" if self.is_regular else "singular"
        heading = (
            f"Kronecker form over {shorten(field_name(self.A.field), 100)}, {size_text(self.A)}, {kind} (verified)"
        )
        structure = [*(f"  {line}" for line in self._structure()), *structure_lines(self.blocks)]
        matrices = [labelled(name, str(a)) for name, a in self._matrices().items()]
        notes = [*assumed(self.assumptions), *(tolerance_lines(self.A) or tolerance_lines(self.E))]
        return "\n".join([heading, *structure, *matrices, *notes])

    def _latex(self) -> str:
        from fieldjordan.forms.reports.latex import assumptions_latex, structure_latex
        from fieldjordan.io.writers.latex import Typesetter, aligned, field_latex, matrix_latex

        lines = [rf"\text{{Kronecker form over }} {field_latex(self.A.field)}"]
        lines += [*(rf"\text{{{line}}}" for line in self._structure()), *structure_latex(self.blocks, Typesetter())]
        lines += [f"{name} = {matrix_latex(a)}" for name, a in self._matrices().items()]
        return aligned([*lines, *assumptions_latex(self.assumptions)])

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self._latex()}$"


def _finite_form(a: Matrix[Entry]) -> NormalForm[Entry]:
    """Return the rational Jordan form, or the nearest to it that exists."""
    if not can_factor(a.field):
        return frobenius_form(a)
    method = choose_method(a, "auto")
    coordinates, cycles = decompose(a, method)
    exists = all(exponent == 1 or is_separable(q) for q, exponent in blocks_of(cycles))
    return assemble("rational" if exists else "pseudo", a, coordinates, cycles, method, check=True)


def _prove(form: KroneckerForm[Entry]) -> None:
    """The form is unique, so blocks of the right shapes that invertible matrices lead to are the right ones."""
    (height, width), p = form.A.shape, form._basis
    for name, m, side in (("U", form._left, height), ("V", form.V, width), ("P", p, p.shape[0])):
        if m.shape != (side, side) or m.rank() < side:
            raise VerificationError(f"{name} is not an invertible matrix of size {side}")
    for given, c in zip((form.A, form.E), form.canonical, strict=True):
        if c.shape != given.shape or form._left @ given @ form.V != form._with_finite_rows(c, p @ c[form._finite_rows]):
            raise VerificationError("U A V and U E V are not the matrices of the blocks")


@overload
def kronecker_form(
    A: RationalRows, E: RationalRows, field: None = None, *, floats: Floats = "decimal"
) -> KroneckerForm[Rational]: ...
@overload
def kronecker_form(
    A: Matrix[Entry] | RawMatrix,
    E: Matrix[Entry] | RawMatrix,
    field: Field[Entry] | NamedField | None = None,
    *,
    floats: Floats = "decimal",
) -> KroneckerForm[Entry]: ...
def kronecker_form(
    A: Matrix[Any] | RawMatrix,
    E: Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    floats: Floats = "decimal",
) -> KroneckerForm[Any]:
    """Return the Kronecker form of the pencil xE - A, square or not: the canonical pair (U A V, U E V).

    With parameters it is the generic form, and lists its assumptions.

    Args:
        A: A `Matrix`, or data for one.
        E: Another, of the same shape.
        field: The field of the data. By default, the data's own.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        The minimal indices, the finite blocks, the blocks at infinity, and the invertible U and V, all proved.

    Raises:
        InputError: The shapes differ.

    See Also:
        `rational_jordan_form` for E = I; `smith_form`; `solve_ode`, which solves E x' = A x + b(t).

    >>> from fieldjordan import kronecker_form
    >>> form = kronecker_form([[3, -1], [-1, 2]], [[1, 0], [0, 0]])
    >>> form.blocks, form.infinite, form.is_regular
    ((Block(factor=x - 5/2, exponent=1),), (1,), True)
    """
    with Job():
        a, e = read_alike([A, E], field, floats, ["A", "E"])
        if a.shape != e.shape:
            raise InputError(f"A and E must have one shape, but A is {size_text(a)} and E is {size_text(e)}")
        first = split_off(a, e)
        # In the transpose of the rest the row indices are column indices, and the two sides change places.
        second = split_off(first.a.T, first.e.T)
        inverse = second.e.T.inverse()
        finite = _finite_form(inverse @ second.a.T)
        outer, inner = first.of_rest, second.of_rest
        of_finite = Bases(inverse @ inner.right @ outer.left, finite.P.T @ (inner.left @ outer.right))
        of_rows = Bases(second.of_indices.right @ outer.left, second.of_indices.left @ outer.right)
        left, right = map(stack, zip(first.of_indices, of_finite, first.of_infinite, of_rows, strict=True))
        structure = first.indices, second.indices, finite.blocks, first.infinite, finite.kind
        form = KroneckerForm(a, e, right.T, *structure, left, finite.P)
        _prove(form)
        return form
