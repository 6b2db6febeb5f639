"""Sylvester's equation A X + X B = C.

In Krylov bases of -A and of B the equation falls into one for each pair of cyclic summands, and each of those is a
congruence between polynomials. So the whole takes cubic time, and a singular equation is no harder.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Any, overload

from fieldjordan.algorithms.decomposition import Summands
from fieldjordan.core.bulk import beside, coefficient_rows, is_zero, stack
from fieldjordan.core.errors import InputError, VerificationError
from fieldjordan.core.field import E, Entry, Field, Rational
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.operands import size_text
from fieldjordan.core.poly import Poly, scale, shift
from fieldjordan.core.progress import Job, report
from fieldjordan.core.raw_data import Floats, NamedField, RationalRows, RawMatrix
from fieldjordan.forms.methods import any_summands
from fieldjordan.io.operands import read_alike


def _stepped(start: Poly[E], right_sides: Sequence[Poly[E]], g: Poly[E]) -> list[Poly[E]]:
    """Return y_0, ..., y_d, where y_(k+1) = x y_k + c_k modulo g."""
    values = [start]
    for c in right_sides:
        values.append((shift(values[-1], 1) + c) % g)
    return values


def _solve_summands(f: Poly[E], g: Poly[E], right_sides: Sequence[Poly[E]]) -> list[Poly[E]] | None:
    """Solve F Y - Y G = C for the companion matrices of f and g, for each deg f rows of C. A row is a residue mod g.

    The rows follow from y_0, and the last equation asks that the sum of f_k y_k be zero. That sum is f y_0, plus its
    value for y_0 = 0.
    """
    common, inverse, _ = (f % g).xgcd(g)
    zero, rows = g - g, []
    for start in range(0, len(right_sides), f.degree):
        own = right_sides[start : start + f.degree]
        quotient, remainder = divmod(sum(map(scale, _stepped(zero, own, g), f.coefficients), zero), common)
        if remainder:
            return None
        rows += _stepped(-quotient * inverse % g, own[:-1], g)
    return rows


def _solve_block(f: Poly[E], g: Poly[E], c: Matrix[E]) -> Matrix[E] | None:
    """Solve F Y - Y G = C, where F and G repeat the companion matrices of f and of g."""
    if f.degree == g.degree == 1:  # There may be n^2 such pairs, and each is a division by the same number.
        if f == g:
            return c if is_zero(c) else None
        return kernel_of(c).scale(c, c.field.inv((g - f).coefficients[0]))
    columns = []
    for start in range(0, c.shape[1], g.degree):
        rows = _solve_summands(f, g, kernel_of(c).to_polys(c[:, start : start + g.degree]))
        if rows is None:
            return None
        columns.append(coefficient_rows(c, rows, g.degree))
    return beside(kernel_of(c), columns)


def _solve(first: Sequence[Summands[E]], second: Sequence[Summands[E]], c: Matrix[E]) -> Matrix[E] | None:
    """Solve F Y - Y G = C for the direct sums of the companion matrices of two lists of summands."""

    def places(summands: Sequence[Summands[E]]) -> Iterator[tuple[Poly[E], range]]:
        ends = accumulate(group.rows.shape[0] for group in summands)
        return ((group.order, range(end - group.rows.shape[0], end)) for group, end in zip(summands, ends, strict=True))

    strips = []
    for f, rows in places(first):
        strip, blocks = c[rows], []
        for g, columns in places(second):
            if (block := _solve_block(f, g, strip[:, columns])) is None:
                return None
            blocks.append(block)
        strips.append(beside(kernel_of(c), blocks))
        report("Sylvester's equation", rows.stop, c.shape[0])
    return stack(strips)


@overload
def solve_sylvester(
    A: RationalRows, B: RationalRows, C: RationalRows, field: None = None, *, floats: Floats = "decimal"
) -> Matrix[Rational] | None: ...
@overload
def solve_sylvester(
    A: Matrix[Entry] | RawMatrix,
    B: Matrix[Entry] | RawMatrix,
    C: Matrix[Entry] | RawMatrix,
    field: Field[Entry] | NamedField | None = None,
    *,
    floats: Floats = "decimal",
) -> Matrix[Entry] | None: ...
def solve_sylvester(
    A: Matrix[Any] | RawMatrix,
    B: Matrix[Any] | RawMatrix,
    C: Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    floats: Floats = "decimal",
) -> Matrix[Any] | None:
    """Return one X with A X + X B = C, or None if there is none.

    There is exactly one if A and -B have no eigenvalue in common. With B = A^T this is Lyapunov's equation. With
    parameters the answer is the generic one. The field need not factor.

    Args:
        A: A square `Matrix`, or data for one.
        B: Another, of any size.
        C: One with A's rows and B's columns.
        field: The field of the data. By default, the data's own.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        A solution, proved, or None.

    Raises:
        InputError: The shapes do not fit.

    See Also:
        `centralizer` and `Module.intertwiners`, for the solutions with C = 0.

    >>> from fieldjordan import solve_sylvester
    >>> print(solve_sylvester([[-1, 1], [0, -2]], [[-1, 0], [1, -2]], [[-1, 0], [0, -1]]))
    [[7/12, 1/12],
     [1/12,  1/4]]
    """
    with Job():
        a, b, c = read_alike([A, B, C], field, floats, ["A", "B", "C"])
        if (a.shape, b.shape) != tuple((side, side) for side in c.shape):
            raise InputError(
                "A and B must be square, and C must have A's rows and B's columns, but they are"
                f" {size_text(a)}, {size_text(b)} and {size_text(c)}"
            )
        if 0 in c.shape:
            return c
        # With P B^T = F P and Q (-A^T) = G Q, the equation is F Y - Y G = P C^T Q^-1 for Y = P X^T Q^-1.
        first, second = any_summands(b), any_summands(-a)
        p, q = (stack([group.rows for group in summands]) for summands in (first, second))
        y = _solve(first, second, p @ c.T @ q.inverse())
        if y is None:
            return None
        x = (p.inverse() @ (y @ q)).T
        if a @ x + x @ b != c:
            raise VerificationError("A X + X B differs from C")
        return x
