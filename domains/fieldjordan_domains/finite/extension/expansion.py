"""Products over a small GF(p^k) of odd p, as products over GF(p).

An entry of the right factor becomes its k digits, one below another. An entry of the left factor becomes the k by k
matrix of its multiplication.
"""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fieldjordan.core.cores import share, stretches
from fieldjordan.core.stepping import Shift, Stepper
from fieldjordan_domains.finite import crossovers
from fieldjordan_domains.finite.arrays import Array, FiniteMatrix
from fieldjordan_domains.finite.compiling import compiled_bare
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.numbered import NumberArrayKernel
from fieldjordan_domains.finite.prime.limbs import small_residue
from fieldjordan_domains.finite.tiles.chains import TiledStepper
from fieldjordan_domains.finite.tiles.panels import Panels

#: The rows over GF(p) that are expanded at a time.
_EXPANDED_ROWS = 96


class DigitTables(NamedTuple):
    """For the number of each element: its digits, and the number of its product with the generator."""

    digits: Array
    times_generator: Array


def digit_tables(p: int, modulus: list[int]) -> DigitTables:
    """Return the tables of the field with this modulus."""
    k = len(modulus) - 1
    places = p ** np.arange(k)
    digits = np.arange(p**k)[:, np.newaxis] // places % p
    raised = np.pad(digits[:, :-1], ((0, 0), (1, 0))) - np.outer(digits[:, -1], modulus[:-1])
    return DigitTables(digits.astype(np.uint8), (raised % p @ places).astype(np.uint16))


@compiled_bare
def _expand_right(expanded: Array, b: Array, digits: Array) -> None:
    for i in range(len(b)):
        for t in range(digits.shape[1]):
            target = expanded[i * digits.shape[1] + t]
            for j in range(b.shape[1]):
                target[j] = digits[b[i, j], t]


@compiled_bare
def _expand_left(expanded: Array, a: Array, tables: DigitTables) -> None:
    k = tables.digits.shape[1]
    for i in range(len(a)):
        for j in range(a.shape[1]):
            number = np.uint16(a[i, j])
            for s in range(j * k, (j + 1) * k):
                for t in range(k):
                    expanded[i * k + t, np.uint64(s)] = tables.digits[number, t]
                number = tables.times_generator[number]


@compiled_bare
def _add_digits(total: Array, expanded: Array, numbers: Array, p: float, k: int) -> None:
    """Add the elements that have these digits to `total`. `numbers` is room for a row."""
    reciprocal = 1 / p
    for i in range(len(total)):
        row, place = total[i], 1.0
        for j in range(len(row)):
            numbers[j] = 0
        for t in range(k):
            digits, scale = expanded[i * k + t], 1 / place
            for j in range(len(row)):
                upper_digits = np.floor((np.int32(row[j]) + 0.5) * scale)
                numbers[j] += place * small_residue(upper_digits + np.int32(digits[j]), p, reciprocal)
            place *= p
        for j in range(len(row)):
            row[j] = np.int32(numbers[j])


class ExpandedFactor:
    """A right factor. `lay_out` makes one over the prime field."""

    def __init__(self, b: Array, p: int, tables: DigitTables, lay_out: Callable[[Array], Panels]) -> None:
        self._p, self._k, self._tables = p, tables.digits.shape[1], tables
        expanded = np.empty((len(b) * self._k, b.shape[1]), np.uint8)
        _expand_right(expanded, b, tables.digits)
        self._panels = lay_out(expanded)

    def add_product(self, total: Array, a: Array, subtract: bool) -> None:
        """Add a b to `total`, or subtract it, in place."""
        k = self._k

        def add(rows: slice) -> None:
            left = np.empty((k * (rows.stop - rows.start), k * a.shape[1]), np.uint8)
            _expand_left(left, a[rows], self._tables)
            product = np.zeros((len(left), total.shape[1]), np.uint8)
            self._panels.add_product(product, left, subtract)
            _add_digits(total[rows], product, np.empty(total.shape[1]), float(self._p), k)

        share(add, stretches(len(a), _EXPANDED_ROWS // k), threads=self._panels.threads(k * len(a)))


class DigitStepper(TiledStepper):
    """A small shift steps as one over the prime field, whose chains are made in one compiled loop."""

    def __init__(
        self, kernel: NumberArrayKernel, shift: Shift[FiniteElement], prime: NumberArrayKernel, tables: DigitTables
    ) -> None:
        super().__init__(kernel, shift)
        self._prime, self._tables = prime, tables

    @cached_property
    def _on_digits(self) -> Stepper[FiniteElement]:
        (tails, ends, stride, is_transposed), k = self.shift, self._kernel.field.degree
        multiples = [self._kernel.storage(tails)]
        while len(multiples) < k:
            multiples.append(self._tables.times_generator[multiples[-1]])
        digits = self._tables.digits[np.array(multiples)]  # By the generator's power, row, column and digit.
        blocks = digits.transpose((1, 3, 2, 0) if is_transposed else (1, 0, 2, 3))
        expanded = self._prime.from_numbers(blocks.reshape(k * len(ends), k * tails.shape[1]))
        places = [k * end + t for end in ends for t in range(k)]
        return TiledStepper(self._prime, Shift(expanded, places, k * stride, is_transposed))

    def krylov(self, vectors: FiniteMatrix, depth: int) -> FiniteMatrix:
        (count, n), field = vectors.shape, self._kernel.field
        if not count or depth < crossovers.DIGIT_STEPS_OVER_PRODUCTS:
            return super().krylov(vectors, depth)
        start = self._prime.from_numbers(self._tables.digits[self._kernel.storage(vectors)].reshape(count, -1))
        digits = self._prime.storage(self._on_digits.krylov(start, depth)).reshape(count * depth, n, field.degree)
        numbers = np.zeros(digits.shape[:2], self._kernel.dtype)
        for t in reversed(range(field.degree)):
            numbers = numbers * field.characteristic + digits[..., t]
        return self._kernel.from_numbers(numbers)
