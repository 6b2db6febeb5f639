"""Row reduction of a polynomial matrix, and the constant matrix that a reduced one stands for.

A row's leading vector holds its coefficients at the row's degree. A matrix is row reduced if the leading vectors of
its nonzero rows are independent. Then so are those rows, and the degrees of a square one add up to its determinant's.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import accumulate, islice
from typing import Generic, NamedTuple

from fieldjordan.core import limits
from fieldjordan.core.assembly import new_kernel
from fieldjordan.core.bulk import beside, is_zero, minus_product, primitive, scatter, stack, sweep_of
from fieldjordan.core.errors import LimitError
from fieldjordan.core.field import E, entries_grow
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.progress import report
from fieldjordan.core.scalars import divide
from fieldjordan.core.sweep import complement
from fieldjordan.pencils.coefficients import (
    Coefficients,
    power_series,
    reversal,
    row_degrees,
    strips,
    transposed,
    trimmed,
)


def leading_vectors(m: Coefficients[E], degrees: Sequence[int]) -> Matrix[E]:
    """Return the coefficients of each row at its degree."""
    return stack(m)[[d * len(degrees) + i for i, d in enumerate(degrees)]]


class StateSpace(NamedTuple, Generic[E]):
    """The module K[x]^n / (rows of R): x acts on rows by X, and the j-th unit vector is row j of C.

    So the solutions of R(d/dt) y = 0 are the functions C exp(tX) s, and those of a recurrence are C X^n s.
    """

    X: Matrix[E]
    C: Matrix[E]


@dataclass(frozen=True)
class Reduced(Generic[E]):
    """The nonzero rows R of a row reduced T M, and their degrees. T is unimodular.

    Attributes:
        transform: The rows of T that give R, if they were asked for.
        kernel: The other rows of T, which kill M.
        scale: The determinant of T.
    """

    rows: Coefficients[E]
    degrees: list[int]
    transform: Coefficients[E]
    kernel: Coefficients[E]
    scale: E

    def state_space(self) -> StateSpace[E]:
        """Return the observer form of a square R. X is a shift, but for one column for each row of R."""
        n, size = len(self.degrees), sum(self.degrees)
        if size > limits.DETERMINANT_DEGREE:
            raise LimitError(f"the determinant has the degree {size}, and the limit is {limits.DETERMINANT_DEGREE}")
        kernel = new_kernel(self.rows[0].field, size, size)
        moving = [i for i, d in enumerate(self.degrees) if d]
        tops = [end - 1 for end in accumulate(self.degrees[i] for i in moving)]
        outputs = leading_vectors(self.rows, self.degrees).inverse()[:, moving]
        lower_terms = stack(self.rows)[[k * n + i for i, d in enumerate(self.degrees) for k in range(d)]]
        shift = kernel.sparse(size, size, [(k + 1, k, kernel.one) for k in complement(tops, size)])
        feedback = kernel.scatter(lower_terms @ outputs, tops, size)
        return StateSpace(shift - feedback, kernel.scatter(outputs, tops, size))

    def quotient(self, multiple: Coefficients[E]) -> Coefficients[E]:
        """Return the Q with Q R = `multiple`, for a square R. It is long division, from the highest terms."""
        top = len(multiple) - 1
        series = power_series(transposed(reversal(self.rows, self.degrees)), transposed(multiple[::-1]))
        return trimmed(transposed(reversal(list(islice(series, top + 1)), [top - d for d in self.degrees])))


def _shortened(rows: Matrix[E]) -> tuple[Matrix[E], E]:
    """Return the rows without their contents, which would pile up, and the product of the factors that this took."""
    kernel, short = kernel_of(rows), primitive(rows, 1)
    places = [(i, mask.bit_length() - 1) for i, mask in enumerate(kernel.pattern(short)) if mask]
    return short, reduce(kernel.field.mul, (divide(kernel.field, short[at], rows[at]) for at in places), kernel.one)


def reduce_rows(m: Coefficients[E], *, with_transform: bool = False) -> Reduced[E]:
    """Cancel leading vectors against those of rows of no higher degree, until they are independent.

    This is the method of Mulders and Storjohann, on all rows at once. Each row is stored from its own degree
    downwards, so a round is one elimination and one product of constant matrices. Each round lowers a degree.
    """
    (height, width), degrees, kernel = m[0].shape, row_degrees(m), kernel_of(m[0])
    if with_transform:
        units = [kernel.identity(height), *[kernel.zeros(height, height)] * (len(m) - 1)]
        m = [beside(kernel, pair) for pair in zip(m, units, strict=True)]
    step, start, scale = m[0].shape[1], sum(degrees), kernel.one
    terms = reversal(m, degrees)
    work, above = beside(kernel, terms), 0  # A row of T may reach `above` terms higher than its row of T M.
    while True:
        nonzero = sorted((i for i in range(height) if degrees[i] >= 0), key=degrees.__getitem__)
        sweep = sweep_of(work[:, above * step : above * step + width][nonzero])
        if len(sweep.rows) == len(nonzero):
            break
        kept = [nonzero[k] for k in sweep.rows]
        lowered = [nonzero[k] for k in complement(sweep.rows, len(nonzero))]
        rows, length = minus_product(work[lowered], sweep.relations(), work[kept]), work.shape[1]
        if entries_grow(kernel.field):
            rows, factor = _shortened(rows)
            scale = kernel.field.mul(scale, factor)
        if is_zero(rows[:, :step]):
            rows = rows[:, step:]
        else:
            work, above = scatter(work, range(step, step + length), step + length), above + 1
        places = list(range(height))
        for k, i in enumerate(lowered):
            places[i], degrees[i] = height + k, degrees[i] - 1
        work = stack([work, scatter(rows, range(rows.shape[1]), work.shape[1])])[places]
        report("Reducing rows", start - sum(degrees), 0)
    m = reversal(transposed(strips(work.T, len(terms) + above)), [d + above for d in degrees])
    nonzero.sort()

    def part(rows: list[int], columns: range) -> Coefficients[E]:
        return trimmed([c[rows][:, columns] for c in m])

    of_m, of_t, null = range(width), range(width, step), complement(nonzero, height)
    return Reduced(part(nonzero, of_m), [degrees[i] for i in nonzero], part(nonzero, of_t), part(null, of_t), scale)


def rank(m: Coefficients[E]) -> int:
    """Return the rank over K(x). The fewer the rows, the likelier they are to be reduced already."""
    height, width = m[0].shape
    return len(reduce_rows(m if height <= width else transposed(m)).degrees)


def nonsingular_part(m: Coefficients[E]) -> Reduced[E]:
    """Return a square reduced matrix that has the nonzero invariant factors of m."""
    reduced = reduce_rows(m)
    return reduced if len(reduced.degrees) == m[0].shape[1] else reduce_rows(transposed(reduced.rows))


def minimal_kernel(m: Coefficients[E]) -> Coefficients[E]:
    """Return a basis of the rows v with v M = 0 whose degrees are least, in ascending order.

    Rows of a unimodular matrix span all the polynomial solutions, and they are minimal once they are reduced.
    """
    reduced = reduce_rows(reduce_rows(m, with_transform=True).kernel)
    order = sorted(range(len(reduced.degrees)), key=reduced.degrees.__getitem__)
    return [c[order] for c in reduced.rows]
