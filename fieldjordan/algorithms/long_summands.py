"""Splitting off long cyclic summands by polynomial arithmetic, for a B whose steps are cheap.

Let a vector v and a functional u have one order f, and let their sequence u(v B^k) have that order too. Then the
vectors on which u's chain vanishes are an invariant complement of v's chain. Nothing is eliminated, and the coordinates
stay: later vectors and functionals are projected into the complement. Random draws decide only how soon pairs turn up.
"""

from collections.abc import Iterator
from contextlib import nullcontext
from functools import cached_property
from random import Random
from typing import Generic

from fieldjordan.algorithms.decomposition import Summands
from fieldjordan.algorithms.sequences import Chain, chain_by_sequence, chain_from_divisor, numerators, values
from fieldjordan.core.bulk import coefficient_rows, echelon, minus_product, random_rows, stack
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import report, unreported
from fieldjordan.core.stepping import Stepper

#: Summands up to this degree are found sooner in batches, on a dense matrix.
SHORT_DEGREE = 16
#: The functionals that are tried at once.
_CANDIDATES = 4
#: A stock of random rows serves so many draws at most.
_STOCKED_DRAWS = 10
#: A projection inverts the pairing as a matrix up to this degree, or where it has one row for each so many degrees.
_MATRIX_DEGREE, _DEGREES_A_ROW = 128, 12


class _Projection(Generic[E]):
    """The projection onto the vectors on which `dual` vanishes, along `own`. Their sequence has this numerator."""

    def __init__(self, own: Chain[E], dual: Chain[E], numerator: Poly[E]) -> None:
        self.order, self.own, self._dual, self._numerator = own.order, own.rows, dual.rows, numerator

    @cached_property
    def coordinates(self) -> Matrix[E]:
        """The basis of the functionals that is dual to `own`."""
        return (self._dual @ self.own.T).inverse() @ self._dual

    @cached_property
    def _inverse_numerator(self) -> Poly[E]:
        return pow(self._numerator, -1, self.order)

    def is_short(self, count: int) -> bool:
        """Tell whether so many rows are projected sooner by `coordinates` than by polynomials."""
        return self.order.degree <= max(_MATRIX_DEGREE, _DEGREES_A_ROW * count)

    def __call__(self, rows: Matrix[E]) -> Matrix[E]:
        f = self.order
        if self.is_short(rows.shape[0]):
            return minus_product(rows, values(self.coordinates, rows), self.own)
        polys = [numerator * self._inverse_numerator % f for numerator in numerators(f, values(self._dual, rows))]
        return minus_product(rows, coefficient_rows(rows, polys, f.degree), self.own)


class _Side(Generic[E]):
    """The vectors, or the functionals, of the complement of the summands that are found so far."""

    def __init__(self, b: Stepper[E], rng: Random) -> None:
        self.b, self._rng = b, rng
        self._projections: list[_Projection[E]] = []
        self._stock = b.like[:0]

    def narrow(self, projection: _Projection[E]) -> None:
        """Pass to the complement of one more summand."""
        self._projections.append(projection)
        self._stock = projection(self._stock) if self._stock.shape[0] else self._stock

    def fresh(self, count: int) -> Matrix[E]:
        """Return uniformly random rows. Each projection keeps the other summands, so the short ones go together."""
        rows = random_rows(self.b.like, count, self._rng)
        short = [projection for projection in self._projections if projection.is_short(count)]
        if short:
            coordinates = stack([projection.coordinates for projection in short])
            rows = minus_product(rows, values(coordinates, rows), stack([projection.own for projection in short]))
        for projection in self._projections:
            if not projection.is_short(count):
                rows = projection(rows)
        return rows

    def draw(self, count: int) -> Matrix[E]:
        """Return a few uniformly random rows from a stock, which spares most of them a turn at every projection."""
        if count > self._stock.shape[0]:
            self._stock = self.fresh(count * min(max(1, len(self._projections)), _STOCKED_DRAWS))
        drawn, self._stock = self._stock[:count], self._stock[count:]
        return drawn

    def paired_with(self, other: Chain[E]) -> tuple[Matrix[E], Poly[E]]:
        """Return a row whose sequence with a chain of the other side has that chain's order, and the numerator."""
        f = other.order
        while True:  # A draw misses each prime factor with probability 1/2 or less, and independently.
            candidates = self.draw(_CANDIDATES)
            sequences = values(other.rows, candidates)
            for i in range(_CANDIDATES):
                (numerator,) = numerators(f, sequences[i : i + 1])
                if f.gcd(numerator).degree == 0:
                    return candidates[i : i + 1], numerator


class Splitter(Generic[E]):
    """The complement of the long summands that have been split off."""

    def __init__(self, b: Stepper[E], rng: Random) -> None:
        self._rng, self._vectors, self._b = rng, _Side(b, rng), b
        self.dimension = b.like.shape[1]

    @cached_property
    def _functionals(self) -> _Side[E]:
        return _Side(self._b.T, self._rng)

    def summands(self) -> Iterator[Summands[E]]:
        """Split off summands while they are long. The last may be short."""
        n, degree = self.dimension, SHORT_DEGREE + 1
        while min(degree, self.dimension) > SHORT_DEGREE:
            with unreported() if self.dimension < n else nullcontext():
                own = self._split_off(degree)
            if own.order.degree:
                degree = own.order.degree
                self.dimension -= degree
                report("Splitting", n - self.dimension, n)
                yield Summands(own.order, own.rows)

    def _paired(self, side: _Side[E], other: Chain[E]) -> tuple[Chain[E], Poly[E]]:
        """Return a chain whose order is a multiple of the other side's, and the numerator over that one."""
        row, numerator = side.paired_with(other)
        rows = side.b.krylov(row, other.order.degree + 1)
        return chain_from_divisor(rows, other.order, side.b, self.dimension, self._rng), numerator

    def _split_off(self, expected: int) -> Chain[E]:
        own = chain_by_sequence(self._vectors.draw(1), self._b, self.dimension, expected, self._rng)
        while 0 < own.order.degree < self.dimension:  # Each turn raises the degree.
            dual, numerator = self._paired(self._functionals, own)
            if dual.order != own.order:
                own, numerator = self._paired(self._vectors, dual)
            if dual.order == own.order and own.order.degree < self.dimension:
                self._vectors.narrow(_Projection(own, dual, numerator))
                self._functionals.narrow(_Projection(dual, own, numerator))
                break
        return own

    def complement(self) -> tuple[Matrix[E], Matrix[E]]:
        """Return a basis of what is left, and B in that basis."""
        basis, pivots = self._b.like[:0], list[int]()
        while len(pivots) < self.dimension:  # Random vectors span it with probability 1/4 or more.
            basis, pivots = echelon(stack([basis, self._vectors.fresh(self.dimension - len(pivots) + 2)]))
        return basis, self._b.times(basis)[:, pivots]
