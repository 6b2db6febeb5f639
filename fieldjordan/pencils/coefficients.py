"""A polynomial matrix as its matrices of coefficients, lowest first. There is always at least one."""

from collections.abc import Iterator, Sequence
from itertools import chain, count, islice, repeat
from math import isqrt
from typing import TypeAlias

from fieldjordan.core.assembly import new_kernel
from fieldjordan.core.bulk import is_zero, minus_product, stack, zeros
from fieldjordan.core.field import E, Field, entries_grow
from fieldjordan.core.kernel import MatrixKernel, matrix_kernel
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly

Coefficients: TypeAlias = Sequence[Matrix[E]]


def strips(tall: Matrix[E], number: int) -> list[Matrix[E]]:
    """Cut a matrix into this many of one height."""
    height = tall.shape[0] // number
    return [tall[k * height : (k + 1) * height] for k in range(number)]


def trimmed(coefficients: Coefficients[E]) -> Coefficients[E]:
    """Drop the zeros at the top."""
    length = len(coefficients)
    while length > 1 and is_zero(coefficients[length - 1]):
        length -= 1
    return coefficients[:length]


def transposed(coefficients: Coefficients[E]) -> list[Matrix[E]]:
    """Return the transpose."""
    return [c.T for c in coefficients]


def _kernel_for(field: Field[E], height: int, width: int, length: int) -> MatrixKernel[E]:
    """Choose as for a square matrix of all the coefficients. Where entries grow, few of them share a denominator."""
    new_kernel(field, height * length, width)  # It refuses what is too large to store.
    size = max(height, width, 0 if entries_grow(field) else isqrt(height * width * length))
    return matrix_kernel(field, size)


def stored_alike(coefficients: Coefficients[E]) -> list[Matrix[E]]:
    """Return the same matrices in one kernel."""
    kernel = _kernel_for(coefficients[0].field, *coefficients[0].shape, len(coefficients))
    return [kernel.stack([c]) for c in coefficients]


def from_entries(rows: Sequence[Sequence[Poly[E]]], width: int, field: Field[E]) -> list[Matrix[E]]:
    """Return the coefficients of rows of polynomials."""
    length = 1 + max([0, *(f.degree for row in rows for f in row)])
    kernel = _kernel_for(field, len(rows), width, length)
    by_rows = kernel.stack([kernel.zeros(0, width), *(kernel.from_polys(row, length).T for row in rows)])
    return [by_rows[k::length] for k in range(length)]


def to_entries(coefficients: Coefficients[E]) -> list[list[Poly[E]]]:
    """Return the rows of polynomials."""
    height, tall = coefficients[0].shape[0], stack(coefficients)
    return [kernel_of(tall).to_polys(tall[i::height].T) for i in range(height)]


def row_degrees(coefficients: Coefficients[E]) -> list[int]:
    """Return the degree of each row. A zero row counts as a constant."""
    degrees = [0] * coefficients[0].shape[0]
    for k in reversed(range(1, len(coefficients))):
        unknown = [i for i, degree in enumerate(degrees) if not degree]
        if not unknown:
            break
        rows = coefficients[k][unknown]
        for i, mask in zip(unknown, kernel_of(rows).pattern(rows), strict=True):
            degrees[i] = k if mask else 0
    return degrees


def reversal(coefficients: Coefficients[E], degrees: Sequence[int]) -> list[Matrix[E]]:
    """Replace each row r(x) by x^d r(1/x), for its own d. Terms of r above x^d are left out."""
    height, width = coefficients[0].shape
    tall = stack([*coefficients, zeros(coefficients[0], 1, width)])

    def place(i: int, k: int) -> int:
        return k * height + i if 0 <= k < len(coefficients) else len(coefficients) * height

    return [tall[[place(i, d - k) for i, d in enumerate(degrees)]] for k in range(max([0, *degrees]) + 1)]


def product(left: Coefficients[E], right: Coefficients[E]) -> Coefficients[E]:
    """Multiply, with one product of matrices for each coefficient of the shorter factor."""
    if len(left) < len(right):
        return transposed(product(transposed(right), transposed(left)))
    height, tall = left[0].shape[0], stack(left)
    lowest, rest = [], tall @ right[0]
    for c in right[1:]:
        lowest.append(rest[:height])
        rest = stack([rest[height:], zeros(rest, height, rest.shape[1])]) + tall @ c
    return trimmed([*lowest, *strips(rest, len(left))])


def power_series(denominator: Coefficients[E], numerator: Coefficients[E]) -> Iterator[Matrix[E]]:
    """Yield the terms of D^-1 N, for an invertible D(0). They end exactly if they are those of a polynomial."""
    n, width = numerator[0].shape
    inverse, higher = denominator[0].inverse(), stack(denominator)[n:]
    terms = chain(numerator, repeat(zeros(numerator[0], n, width)))
    remainder = stack(list(islice(terms, len(denominator))))
    for k in count():
        if k >= len(numerator) and is_zero(remainder):
            return
        term = inverse @ remainder[:n]
        yield term
        remainder = stack([minus_product(remainder[n:], higher, term), next(terms)])
