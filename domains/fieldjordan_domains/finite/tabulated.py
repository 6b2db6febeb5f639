"""A user's small finite field on our kernels, through a table of an isomorphism to `GF`.

Let g generate the field, with k conjugates. The sums of multiples of 1, g, ..., g^(k-1) are all the elements, and the
one with the digits of a number is matched with our element of that number, on g's minimal polynomial.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from itertools import product
from random import Random
from typing import Any, Generic

from fieldjordan.core.errors import VerificationError, quote
from fieldjordan.core.field import E, FiniteField, field_name
from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly, poly_storage
from fieldjordan.core.poly_kernel import PolyKernel
from fieldjordan.core.scalars import power
from fieldjordan.core.stepping import Shift, Stepper
from fieldjordan_domains.finite import crossovers
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.field import GF
from fieldjordan_domains.finite.moduli import digits, is_irreducible, prime_power

#: Half of all elements generate the field, at least.
_DRAWS = 64
#: The laws are compared on all pairs if there are no more than this, and else on so many random ones.
_PAIRS = 4096


class Tables(Generic[E]):
    """The isomorphism, and the kernels that go through it.

    Attributes:
        ours: The field of ours.
        elements: The user's element for each number.
        numbers: The number of each of the user's elements.
    """

    def __init__(self, field: FiniteField[E]) -> None:
        self._field, p = field, field.characteristic
        base, degree = prime_power(field.order, None)
        if base != p:
            raise self._broken("the order is a power of the characteristic")
        generator = self._generator(degree)
        self.elements = self._span(generator, degree)
        self.numbers = {e: number for number, e in enumerate(self.elements)}
        if len(self.numbers) < field.order:
            raise self._broken("the powers of a generator are independent, as in a field of this order", generator)
        top = self.number(power(field, generator, degree))
        modulus = (*(-digit % p for digit in digits(top, p, degree)), 1)
        if not is_irreducible(p, modulus):
            raise self._broken("no product of nonzero elements is 0: the modulus must be irreducible", generator)
        self.ours = GF(p, degree, irreducible_poly=Poly(modulus, GF(p)))
        self._compare_laws()
        self.polys = _Polys(self, field)
        self._kernels: dict[MatrixKernel[FiniteElement], _Matrices[E]] = {}

    def _broken(self, law: str, *values: E) -> VerificationError:
        where = f" at {', '.join(map(quote, values))}" if values else ""
        return VerificationError(f"{field_name(self._field)} breaks the law that {law}{where}. Run check_field on it")

    def _generator(self, degree: int) -> E:
        field, rng = self._field, Random(0)
        subfields = [field.characteristic**k for k in range(1, degree) if degree % k == 0]
        for _ in range(_DRAWS):
            g = field.random_element(rng)
            if all(power(field, g, order) != g for order in subfields):
                return g
        raise self._broken("some element lies in no subfield. Its modulus may be reducible, or its order too large")

    def _span(self, generator: E, degree: int) -> list[E]:
        field = self._field
        elements, place = [field.element(0)], field.element(1)
        for _ in range(degree):
            count = len(elements)
            for i in range(count * (field.characteristic - 1)):
                elements.append(field.add(elements[i], place))
            place = field.mul(place, generator)
        return elements

    def _pairs(self) -> Iterator[tuple[int, ...]]:
        order, rng = self.ours.order, Random(0)
        if order**2 <= _PAIRS:
            return product(range(order), repeat=2)
        return ((rng.randrange(order), rng.randrange(order)) for _ in range(_PAIRS))

    def _compare_laws(self) -> None:
        field, theirs = self._field, self.theirs
        for i, j in self._pairs():
            a, b, x, y = self.elements[i], self.elements[j], self.ours.element(i), self.ours.element(j)
            if field.add(a, b) != theirs(x + y):
                raise self._broken("addition is associative and commutes", a, b)
            if field.mul(a, b) != theirs(x * y):
                raise self._broken("multiplication is associative, commutes and distributes", a, b)
            if field.neg(a) != theirs(-x):
                raise self._broken("a + neg(a) = 0", a)
            if i and field.inv(a) != theirs(1 / x):
                raise self._broken("a * inv(a) = 1", a)

    def number(self, e: E) -> int:
        """Return the number of one of the user's elements."""
        if e not in self.numbers:
            raise self._broken("its operations give only its `order` elements, and equal ones hash alike", e)
        return self.numbers[e]

    def image(self, e: E) -> FiniteElement:
        """Return our element for the user's."""
        return self.ours.element(self.number(e))

    def theirs(self, e: FiniteElement) -> E:
        """Return the user's element for ours."""
        return self.elements[int(e)]

    def factor(self, f: Poly[E]) -> list[tuple[Poly[E], int]]:
        """Return the monic irreducible factors with their multiplicities."""
        factors = poly(map(self.image, f.coefficients), self.ours).factor()
        return [(poly(map(self.theirs, q.coefficients), self._field), e) for q, e in factors]

    def matrix_kernel(self, size: int) -> MatrixKernel[E]:
        """Return the kernel that wraps ours for this size."""
        inner = self.ours.matrix_kernel(size)
        if inner not in self._kernels:
            self._kernels[inner] = _Matrices(self, self._field, inner)
        return self._kernels[inner]


def tables_of(field: FiniteField[E]) -> Tables[E] | None:
    """Return the tables, or None if the elements cannot be looked up. Raise if the field breaks a law."""
    one = field.element(1)
    if not isinstance(one, Hashable) or type(one).__hash__ is object.__hash__:
        return None
    try:
        return Tables(field) if hash(one) == hash(field.mul(one, one)) else None
    except TypeError:  # A tuple that holds a list, for example.
        return None


class _Polys(PolyKernel[E, tuple[E, ...]]):
    """The default storage. Long polynomials are converted for each operation that is not linear."""

    def __init__(self, tables: Tables[E], field: FiniteField[E]) -> None:
        super().__init__(field)
        self._tables, self._inner = tables, tables.ours.poly_kernel

    def _in(self, a: tuple[E, ...]) -> Any:
        return poly_storage(poly(map(self._tables.image, a), self._tables.ours))

    def _out(self, a: Any) -> tuple[E, ...]:
        return tuple(map(self._tables.theirs, self._inner.coefficients(a)))

    def mul(self, a: tuple[E, ...], b: tuple[E, ...]) -> tuple[E, ...]:
        if min(len(a), len(b)) <= crossovers.TABLES_OVER_OWN_POLYNOMIALS:
            return super().mul(a, b)
        return self._out(self._inner.mul(self._in(a), self._in(b)))

    def divmod(self, a: tuple[E, ...], b: tuple[E, ...]) -> tuple[tuple[E, ...], tuple[E, ...]]:
        if min(len(a) - len(b), len(b)) <= crossovers.TABLES_OVER_OWN_POLYNOMIALS:
            return super().divmod(a, b)
        quotient, remainder = self._inner.divmod(self._in(a), self._in(b))
        return self._out(quotient), self._out(remainder)

    def gcd(self, a: tuple[E, ...], b: tuple[E, ...]) -> tuple[E, ...]:
        return self._out(self._inner.gcd(self._in(a), self._in(b)))

    def inverse_part(self, a: tuple[E, ...], b: tuple[E, ...]) -> tuple[tuple[E, ...], tuple[E, ...]]:
        common, cofactor = self._inner.inverse_part(self._in(a), self._in(b))
        return self._out(common), self._out(cofactor)

    def pow_mod(self, a: tuple[E, ...], exponent: int, modulus: tuple[E, ...]) -> tuple[E, ...]:
        return self._out(self._inner.pow_mod(self._in(a), exponent, self._in(modulus)))


class _Matrices(MatrixKernel[E, Matrix[FiniteElement]]):
    """A matrix is its image over our field."""

    def __init__(self, tables: Tables[E], field: FiniteField[E], inner: MatrixKernel[FiniteElement]) -> None:
        super().__init__(field)
        self._tables, self._inner, self.leaf_rows = tables, inner, inner.leaf_rows

    def of_image(self, image: Matrix[FiniteElement]) -> Matrix[E]:
        """Return the matrix that has this image."""
        return self.wrap(image, *image.shape)

    def from_rows(self, rows: Sequence[Sequence[E]], columns: int) -> Matrix[E]:
        return self.of_image(self._inner.from_ints([list(map(self._tables.number, row)) for row in rows], columns))

    def rows(self, a: Matrix[E]) -> list[list[E]]:
        image = self.storage(a)
        array = self._inner.to_array(image)
        numbers = [list(map(int, row)) for row in image.tolist()] if array is None else array.tolist()
        return [list(map(self._tables.elements.__getitem__, row)) for row in numbers]

    def sparse(self, rows: int, columns: int, entries: Sequence[tuple[int, int, E]]) -> Matrix[E]:
        return self.of_image(self._inner.sparse(rows, columns, [(i, j, self._tables.image(e)) for i, j, e in entries]))

    def random(self, rows: int, columns: int, rng: Random) -> Matrix[E]:
        return self.of_image(self._inner.random(rows, columns, rng))

    def transpose(self, a: Matrix[E]) -> Matrix[E]:
        return self.of_image(self._inner.transpose(self.storage(a)))

    def take_rows(self, a: Matrix[E], indices: Sequence[int]) -> Matrix[E]:
        return self.of_image(self._inner.take_rows(self.storage(a), indices))

    def take_columns(self, a: Matrix[E], indices: Sequence[int]) -> Matrix[E]:
        return self.of_image(self._inner.take_columns(self.storage(a), indices))

    def stack(self, parts: Sequence[Matrix[E]]) -> Matrix[E]:
        return self.of_image(self._inner.stack(list(map(self.storage, parts))))

    def is_zero(self, a: Matrix[E]) -> bool:
        return self._inner.is_zero(self.storage(a))

    def equal(self, a: Matrix[E], b: Matrix[E]) -> bool:
        return self._inner.equal(self.storage(a), self.storage(b))

    def add_scaled(self, a: Matrix[E], b: Matrix[E], c: E) -> Matrix[E]:
        return self.of_image(self._inner.add_scaled(self.storage(a), self.storage(b), self._tables.image(c)))

    def mul(self, a: Matrix[E], b: Matrix[E]) -> Matrix[E]:
        return self.of_image(self._inner.mul(self.storage(a), self.storage(b)))

    def krylov(self, vectors: Matrix[E], b: Matrix[E], depth: int) -> Matrix[E]:
        return self.of_image(self._inner.krylov(self.storage(vectors), self.storage(b), depth))

    def stepper(self, shift: Shift[E]) -> Stepper[E]:
        image = Shift(self.storage(shift.tails), shift.ends, shift.stride, shift.is_transposed)
        return _Steps(shift, self, self._inner.stepper(image))

    def krylov_block(self, b: Matrix[E]) -> int | None:
        return self._inner.krylov_block(self.storage(b))

    def recurrence(self, terms: Matrix[E]) -> Poly[E]:
        return poly(map(self._tables.theirs, self._inner.recurrence(self.storage(terms)).coefficients), self.field)

    def sweep_leaf(self, a: Matrix[E], used: Sequence[int]) -> tuple[Matrix[E], list[int], list[int]]:
        swept, rows, pivots = self._inner.sweep_leaf(self.storage(a), used)
        return self.of_image(swept), rows, pivots

    def eliminate(self, a: Matrix[E], basis: Matrix[E], pivots: Sequence[int]) -> Matrix[E]:
        return self.of_image(self._inner.eliminate(self.storage(a), self.storage(basis), pivots))

    def rank(self, a: Matrix[E]) -> int:
        return self._inner.rank(self.storage(a))

    def determinant(self, a: Matrix[E]) -> E:
        return self._tables.theirs(self._inner.determinant(self.storage(a)))


class _Steps(Stepper[E]):
    """The steps of the image."""

    def __init__(self, shift: Shift[E], kernel: _Matrices[E], inner: Stepper[FiniteElement]) -> None:
        super().__init__(shift)
        self._kernel, self._inner = kernel, inner

    def times(self, vectors: Matrix[E]) -> Matrix[E]:
        return self._kernel.of_image(self._inner.times(self._kernel.storage(vectors)))

    def krylov(self, vectors: Matrix[E], depth: int) -> Matrix[E]:
        return self._kernel.of_image(self._inner.krylov(self._kernel.storage(vectors), depth))
