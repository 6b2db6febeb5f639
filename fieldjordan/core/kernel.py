"""Storage and bulk operations of matrices: the generic defaults, which a field may replace one by one."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from random import Random
from typing import Any, Generic, cast

from fieldjordan.core import determinants, upward
from fieldjordan.core.errors import NotInvertibleError
from fieldjordan.core.field import E, Field, FiniteField, capabilities, entries_grow, field_name, finite_order
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.progress import report
from fieldjordan.core.public import public
from fieldjordan.core.recurrences import recurrence
from fieldjordan.core.scalars import integer
from fieldjordan.core.stepping import Shift, Stepper, krylov_by
from fieldjordan.core.storage import S, StorageDefault
from fieldjordan.core.strips import StripSweep
from fieldjordan.core.sweep import PackedSweep, Sweep, complement

_new = object.__new__
_WHOLE = 1 << 30
#: A matrix with more columns than so many leaves have rows is swept by strips.
_PACKED_LEAVES = 16
#: A user's finite field of up to this order is tabulated, for a matrix past this size whose work outweighs the tables.
_TABULATED_ORDER, _UNTABULATED_SIZE = 2**16, 24
_BINARY_DIGITS = bytes.maketrans(b"\0\1", b"01")


@public
class MatrixKernel(StorageDefault, Generic[E, S]):
    """Matrix arithmetic on a storage type of the kernel's choice, which is an optional second type parameter.

    This default stores lists of rows of elements and uses only the field's six members. Every method goes through
    `from_rows` and `rows`, so a subclass may override any set of methods, with or without these two. Arguments have
    fitting shapes, which may be empty, and are never changed.

    See Also:
        `KernelField`, `PolyKernel`; `check_field`, which tests a subclass against this default.
    """

    #: `sweep_leaf` gets at most this many rows.
    leaf_rows = _WHOLE
    #: Over a finite field, the degree above which Berlekamp's method on this kernel beats the field's `factor`.
    _berlekamp_degree: int | None = None
    #: The degree above which it loses again, if there is one.
    _berlekamp_limit: int | None = None

    def __init__(self, field: Field[E]) -> None:
        self.field = field
        self.zero = field.element(0)
        self.one = field.element(1)
        self.minus_one = field.neg(self.one)

    # Storage

    def wrap(self, storage: S, rows: int, columns: int) -> Matrix[E]:
        """Return the matrix that has this storage and shape."""
        a: Matrix[E] = _new(Matrix)
        a._kernel, a._storage, a._shape, a._tolerance = self, storage, (rows, columns), None
        return a

    def storage(self, a: Matrix[E]) -> S:
        """Return a matrix's storage in this kernel, converting from another kernel of the field if need be."""
        own: S = a._storage if a._kernel is self else self.from_rows(a.tolist(), a._shape[1])._storage
        return own

    def from_rows(self, rows: Sequence[Sequence[E]], columns: int) -> Matrix[E]:
        """Store rows of elements."""
        return self.wrap(cast("S", rows), len(rows), columns)

    def rows(self, a: Matrix[E]) -> Sequence[Sequence[E]]:
        """Return rows of elements, which the caller must not change."""
        return cast("Sequence[Sequence[E]]", self.storage(a))

    def to_rows(self, a: Matrix[E]) -> list[list[E]]:
        """Return rows of elements in new lists."""
        return [list(row) for row in self.rows(a)]

    def from_ints(self, rows: Sequence[Sequence[int]], columns: int) -> Matrix[E]:
        """Store rows of ints, read as `field.element` reads them."""
        return self.from_rows([list(map(self.field.element, row)) for row in rows], columns)

    def from_array(self, array: Any) -> Matrix[E]:
        """Store a copy of a two-dimensional NumPy array of integers."""
        return self.from_ints(array.tolist(), array.shape[1])

    def to_array(self, a: Matrix[E]) -> Any:
        """Return a new NumPy array of the elements' numbers where the storage makes that quick, else None."""
        return None

    def portable(self, a: Matrix[E]) -> Any:
        """Return what a pickle holds: an array of numbers, or rows of elements."""
        array = self.to_array(a)
        return self.to_rows(a) if array is None else array

    def entry(self, a: Matrix[E], i: int, j: int) -> E:
        """Return one entry."""
        return self.rows(self.take_rows(a, [i]))[0][j]

    def from_polys(self, polys: Sequence[Poly[E]], columns: int) -> Matrix[E]:
        """Return the rows of coefficients, lowest first, of polynomials of degree below `columns`."""
        return self.from_rows([[*p.coefficients, *[self.zero] * (columns - p.degree - 1)] for p in polys], columns)

    def to_polys(self, a: Matrix[E]) -> list[Poly[E]]:
        """Return the polynomials whose coefficients are the rows."""
        return [poly(row, self.field) for row in self.rows(a)]

    # Special matrices

    def sparse(self, rows: int, columns: int, entries: Sequence[tuple[int, int, E]]) -> Matrix[E]:
        """Return the matrix that is zero but for these (row, column, element) entries, at distinct places."""
        cells = [[self.zero] * columns for _ in range(rows)]
        for i, j, value in entries:
            cells[i][j] = value
        return self.from_rows(cells, columns)

    def _may_be_nonzero(self, e: E) -> bool:
        """Return False only for zero. Unlike a comparison, this need not prove that an element is not zero."""
        return bool(e != self.zero)

    def _listed(self, a: Matrix[E]) -> list[tuple[int, int, E]]:
        """Return the entries that `sparse` would take."""
        return [(i, j, e) for i, row in enumerate(self.rows(a)) for j, e in enumerate(row) if self._may_be_nonzero(e)]

    def zeros(self, rows: int, columns: int) -> Matrix[E]:
        """Return a zero matrix."""
        return self.sparse(rows, columns, [])

    def units(self, indices: Sequence[int], columns: int) -> Matrix[E]:
        """Return these rows of the identity matrix."""
        return self.sparse(len(indices), columns, [(i, j, self.one) for i, j in enumerate(indices)])

    def identity(self, n: int) -> Matrix[E]:
        """Return the identity matrix."""
        return self.units(range(n), n)

    def random(self, rows: int, columns: int, rng: Random) -> Matrix[E]:
        """Return random entries: uniform over a finite field, and otherwise small multiples of one."""
        draw = None if entries_grow(self.field) else capabilities(self.field).random_element
        small = [integer(self.field, k) for k in range(-2, 3)]
        cells = [[draw(rng) if draw else rng.choice(small) for _ in range(columns)] for _ in range(rows)]
        return self.from_rows(cells, columns)

    # Rearranging

    def transpose(self, a: Matrix[E]) -> Matrix[E]:
        """Return the transpose."""
        rows = self.rows(a)
        return self.from_rows(list(zip(*rows, strict=True)) if rows else [()] * a.shape[1], len(rows))

    def take_rows(self, a: Matrix[E], indices: Sequence[int]) -> Matrix[E]:
        """Return these rows, in this order."""
        rows = self.rows(a)
        return self.from_rows([rows[i] for i in indices], a.shape[1])

    def take_columns(self, a: Matrix[E], indices: Sequence[int]) -> Matrix[E]:
        """Return these columns, in this order."""
        return self.transpose(self.take_rows(self.transpose(a), indices))

    def stack(self, parts: Sequence[Matrix[E]]) -> Matrix[E]:
        """Return one or more matrices, each below the last."""
        return self.from_rows([row for part in parts for row in self.rows(part)], parts[0].shape[1])

    def scatter(self, a: Matrix[E], indices: Sequence[int], columns: int) -> Matrix[E]:
        """Return the matrix whose column `indices[j]` is a's column j, and whose other columns are zero."""
        source = [len(indices)] * columns
        for j, place in enumerate(indices):
            source[place] = j
        return self.transpose(self.take_rows(self.stack([self.transpose(a), self.zeros(1, a.shape[0])]), source))

    # Arithmetic

    def is_zero(self, a: Matrix[E]) -> bool:
        """Tell whether every entry is zero."""
        return all(e == self.zero for row in self.rows(a) for e in row)

    def equal(self, a: Matrix[E], b: Matrix[E]) -> bool:
        """Tell whether a = b."""
        return self.to_rows(a) == self.to_rows(b)

    def add_scaled_row(self, row: Sequence[E], other: Sequence[E], c: E) -> list[E]:
        """Return row + c other. The default storage does all its arithmetic here."""
        add, mul, zero = self.field.add, self.field.mul, self.zero
        return [x if y == zero else add(x, mul(c, y)) for x, y in zip(row, other, strict=True)]

    def add_scaled(self, a: Matrix[E], b: Matrix[E], c: E) -> Matrix[E]:
        """Return a + c b."""
        pairs = zip(self.rows(a), self.rows(b), strict=True)
        return self.from_rows([self.add_scaled_row(x, y, c) for x, y in pairs], a.shape[1])

    def add(self, a: Matrix[E], b: Matrix[E]) -> Matrix[E]:
        """Return a + b."""
        return self.add_scaled(a, b, self.one)

    def sub(self, a: Matrix[E], b: Matrix[E]) -> Matrix[E]:
        """Return a - b."""
        return self.add_scaled(a, b, self.minus_one)

    def scale(self, a: Matrix[E], c: E) -> Matrix[E]:
        """Return c a."""
        return self.add_scaled(self.zeros(*a.shape), a, c)

    def neg(self, a: Matrix[E]) -> Matrix[E]:
        """Return -a."""
        return a if self.field.characteristic == 2 else self.scale(a, self.minus_one)

    def add_diagonal(self, a: Matrix[E], c: E) -> Matrix[E]:
        """Return a + c I."""
        return self.add_scaled(a, self.identity(a.shape[0]), c)

    def trace(self, a: Matrix[E]) -> E:
        """Return the sum of the diagonal."""
        return reduce(self.field.add, (self.entry(a, i, i) for i in range(a.shape[0])), self.zero)

    def mul(self, a: Matrix[E], b: Matrix[E]) -> Matrix[E]:
        """Return a b."""
        right, product = self.rows(b), []
        for row in self.rows(a):
            total = [self.zero] * b.shape[1]
            for c, other in zip(row, right, strict=True):
                if c != self.zero:
                    total = self.add_scaled_row(total, other, c)
            product.append(total)
        return self.from_rows(product, b.shape[1])

    def sub_mul(self, c: Matrix[E], a: Matrix[E], b: Matrix[E]) -> Matrix[E]:
        """Return c - a b."""
        return self.sub(c, self.mul(a, b))

    def krylov(self, vectors: Matrix[E], b: Matrix[E], depth: int) -> Matrix[E]:
        """Return the rows v, v b, ..., v b^(depth - 1) for each row v in turn. The depth is at least 1."""
        return krylov_by(lambda rows: self.mul(rows, b), self.wrap(self.storage(vectors), *vectors.shape), depth)

    def stepper(self, shift: Shift[E]) -> Stepper[E]:
        """Prepare a square matrix for many steps."""
        return Stepper(shift)

    def krylov_block(self, b: Matrix[E]) -> int | None:
        """Return how many vectors should step together under b, or None to find its form by elimination alone.

        With more than one, a form is found in a basis of so many chains. With one, steps are cheap as they are.
        """
        return None

    def recurrence(self, terms: Matrix[E]) -> Poly[E]:
        """Return a monic f of least degree with sum f_i s_(j+i) = 0 throughout the column of the terms s_k."""
        count = terms.shape[0]
        (reversed_terms,) = self.to_polys(self.transpose(self.take_rows(terms, range(count - 1, -1, -1))))
        return recurrence(reversed_terms, count)

    def primitive(self, a: Matrix[E], length: int) -> Matrix[E]:
        """Scale each run of `length` rows by a nonzero element that makes it easier to read. By default, by one."""
        return a

    def charpoly(self, a: Matrix[E]) -> Poly[E] | None:
        """Return det(xI - a) where the kernel has a quick way to it, else None."""
        return None

    def primary_factors(self, a: Matrix[E]) -> Sequence[tuple[Poly[E], int, int]] | None:
        """Return the irreducible factors of det(xI - a) where the kernel has a quick way to them, else None.

        Each comes with its exponent there, and then with that in the minimal polynomial.
        """
        return None

    def _product_seconds(self, a: Matrix[E], k: int) -> float:
        """Estimate the time that its length adds to the product of an entry of a with one of a^k."""
        return 0

    def pattern(self, a: Matrix[E]) -> list[int]:
        """Return, for each row, the int whose bit j is set if column j is not zero."""
        return [row_mask(bool(e != self.zero) for e in row) for row in self.rows(a)]

    # Elimination

    def sweep(self, a: Matrix[E]) -> Sweep[E]:
        """Return the elimination of a's rows, in their order."""
        if a.shape[1] > _PACKED_LEAVES * self.leaf_rows:
            return StripSweep(self, a.shape[1]).extended(a)
        return PackedSweep.of(self, a)

    def sweep_leaf(self, a: Matrix[E], used: Sequence[int]) -> tuple[Matrix[E], list[int], list[int]]:
        """Sweep a few rows, as `PackedSweep` lays them out. Return them, the independent rows and their pivots."""
        field, cells = self.field, self.to_rows(a)
        free = complement(used, a.shape[1])
        rows, pivots = [], []
        for i in range(len(cells)):
            row = cells[i]
            pivot = next((j for j in free if row[j] != self.zero), None)
            if pivot is None:
                continue
            scale, row[pivot] = field.inv(row[pivot]), self.one
            row = cells[i] = self.add_scaled_row([self.zero] * len(row), row, scale)
            for r, other in enumerate(cells):
                if r != i and other[pivot] != self.zero:
                    c, other[pivot] = other[pivot], self.zero
                    cells[r] = self.add_scaled_row(other, row, field.neg(c))
            free.remove(pivot)
            rows.append(i)
            pivots.append(pivot)
            report("Eliminating", i, len(cells))
        return self.from_rows(cells, a.shape[1]), rows, pivots

    def eliminate(self, a: Matrix[E], basis: Matrix[E], pivots: Sequence[int]) -> Matrix[E]:
        """Return a, with its pivot columns cleared, minus a[:, pivots] basis."""
        return self.sub_mul(a, self.take_columns(a, pivots), self.add(basis, self.units(pivots, a.shape[1])))

    def independent_rows(self, a: Matrix[E]) -> Sequence[int]:
        """Return the rows that are not in the span of the rows above them."""
        return self.sweep(a).rows

    def rank(self, a: Matrix[E]) -> int:
        """Return the rank."""
        return len(self.independent_rows(a))

    def determinant(self, a: Matrix[E]) -> E:
        """Return the determinant of a square matrix."""
        n = a.shape[0]
        if finite_order(self.field) == 2:
            return self.one if self.rank(a) == n else self.zero
        if entries_grow(self.field) and (f := self.charpoly(a)) is not None:  # It avoids the fractions of elimination.
            return self.field.neg(f.coefficients[0]) if n % 2 else f.coefficients[0]
        return determinants.by_rows(self, a) if self.leaf_rows == _WHOLE else determinants.by_strips(self, a)

    def rank_bound(self, a: Matrix[E]) -> int | None:
        """Return a lower bound that is nearly always the rank, where the kernel has a far quicker way to one."""
        return None

    def echelon(self, a: Matrix[E]) -> tuple[Matrix[E], list[int]]:
        """Return the nonzero rows of the reduced row echelon form, and their pivot columns."""
        sweep, columns = self.sweep(a), a.shape[1]
        pivots = sweep.pivots
        rest = self.scatter(sweep.free_part(), complement(pivots, columns), columns)
        order = sorted(range(len(pivots)), key=pivots.__getitem__)
        return self.take_rows(self.add(self.units(pivots, columns), rest), order), sorted(pivots)

    def left_kernel(self, a: Matrix[E]) -> tuple[Matrix[E], list[int]]:
        """Return the basis of the rows v with v a = 0 that is the identity at a's dependent rows, and those places."""
        sweep, n = self.sweep(a), a.shape[0]
        dependent = complement(sweep.rows, n)
        return self.sub(self.units(dependent, n), self.scatter(sweep.relations(), sweep.rows, n)), dependent

    def inverse(self, a: Matrix[E]) -> Matrix[E]:
        """Return the inverse of a square matrix, or raise `NotInvertibleError`."""
        sweep, n = self.sweep(a), a.shape[0]
        if len(sweep.rows) < n:
            raise NotInvertibleError(
                f"the matrix is singular over {field_name(self.field)}: its rank is {len(sweep.rows)}, not {n}"
            )
        return self.transpose(sweep.functionals(range(n)))


def row_mask(flags: Iterable[int]) -> int:
    """Return the int with these bits, lowest first."""
    return int(bytes(flags)[::-1].translate(_BINARY_DIGITS) or b"0", 2)


def matrix_kernel(field: Field[E], size: int) -> MatrixKernel[E]:
    """Return the field's kernel for a new matrix whose longer side is `size`, or the default."""
    record = capabilities(field)
    if record.matrix_kernel is not None:
        return record.matrix_kernel(size)
    order = finite_order(field)
    if order is None or order > _TABULATED_ORDER or size <= _UNTABULATED_SIZE or size**3 < order:
        return MatrixKernel(field)
    if not record.tables:
        record.tables.append(upward.tabulated.tables_of(cast("FiniteField[E]", field)))
    tables = record.tables[0]
    return MatrixKernel(field) if tables is None else tables.matrix_kernel(size)
