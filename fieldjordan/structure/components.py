"""Primary components and a composition series. Both are read from the pseudo-rational form, which always exists."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any, Generic, overload

from fieldjordan.algorithms.decomposition import exponents_by_factor
from fieldjordan.core import upward
from fieldjordan.core.errors import VerificationError
from fieldjordan.core.field import E, Entry, Field, Rational
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly
from fieldjordan.core.progress import Job
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import Floats, NamedField, RationalRows, RawMatrix
from fieldjordan.core.text.printing import shorten
from fieldjordan.forms.rational import pseudo_rational_form


class _Coordinates(Generic[E]):
    """The inverse of P, which the components share and compute only for a projector."""

    def __init__(self, p: Matrix[E]) -> None:
        self._p = p

    def __reduce__(self) -> tuple[Any, ...]:
        return upward.restorers.coordinates, (self._p,)

    @cached_property
    def inverse(self) -> Matrix[E]:
        p, inverse = self._p, self._p.inverse()
        if inverse @ p != kernel_of(p).identity(p.shape[0]):
            raise VerificationError("the inverse of P is wrong")
        return inverse


@public
class PrimaryComponent(Generic[E]):
    """The vectors that a power of factor(A) kills.

    Attributes:
        factor: An irreducible factor of the characteristic polynomial.
        exponents: The exponents of its elementary divisors, falling.
        basis: A matrix whose columns are a basis.

    See Also:
        `primary_components`, which returns it.
    """

    def __init__(
        self, factor: Poly[E], exponents: tuple[int, ...], basis: Matrix[E], start: int, coordinates: _Coordinates[E]
    ) -> None:
        self.factor, self.exponents, self.basis = factor, exponents, basis
        self._start, self._coordinates = start, coordinates

    @property
    def dimension(self) -> int:
        """The dimension over A's field."""
        return self.basis.shape[1]

    @cached_property
    def projector(self) -> Matrix[E]:
        """The projection onto this component along the others, which is a polynomial in A."""
        with Job():
            return self.basis @ self._coordinates.inverse[self._start : self._start + self.dimension]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, PrimaryComponent) and (self.factor, self.exponents, self.basis) == (
            other.factor,
            other.exponents,
            other.basis,
        )

    def __hash__(self) -> int:
        return hash((self.factor, self.exponents, self.basis))

    def __repr__(self) -> str:
        return f"PrimaryComponent(factor={shorten(str(self.factor))}, dimension={self.dimension})"


@overload
def primary_components(
    A: RationalRows, field: None = None, *, floats: Floats = "decimal"
) -> tuple[PrimaryComponent[Rational], ...]: ...
@overload
def primary_components(
    A: Matrix[Entry] | RawMatrix, field: Field[Entry] | NamedField | None = None, *, floats: Floats = "decimal"
) -> tuple[PrimaryComponent[Entry], ...]: ...
def primary_components(
    A: Matrix[Any] | RawMatrix, field: Field[Any] | NamedField | None = None, *, floats: Floats = "decimal"
) -> tuple[PrimaryComponent[Any], ...]:
    """Return one invariant subspace for each irreducible factor, in J's order. The space is their direct sum.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        A tuple of `PrimaryComponent`.

    Raises:
        InputError: A is not square.
        CapabilityError: The field cannot factor polynomials.

    See Also:
        `elementary_divisors`, `composition_series`, `cyclic_subspace`.

    >>> from fieldjordan import primary_components
    >>> first, second = primary_components([[1, 1], [0, 2]])
    >>> print(second.factor, second.projector.tolist() == [[0, 1], [0, 1]])
    x - 2 True
    """
    with Job():
        form = pseudo_rational_form(A, field, floats=floats)
        coordinates, columns, start = _Coordinates(form.P), form.P.T, 0
        components = []
        for q, exponents in exponents_by_factor(form.blocks):
            end = start + q.degree * sum(exponents)
            basis = kernel_of(columns).take_rows(columns, range(start, end)).T
            components.append(PrimaryComponent(q, exponents, basis, start, coordinates))
            start = end
        return tuple(components)


@public
@dataclass(frozen=True, repr=False)
class CompositionSeries(Generic[E]):
    """A chain of invariant subspaces into which no other one fits.

    Attributes:
        P: An invertible matrix whose first `dimensions[i]` columns span the i-th subspace.
        dimensions: The dimensions of the subspaces other than zero, rising to n.
        factors: The irreducible characteristic polynomial of A on each subspace modulo the one before.

    See Also:
        `composition_series`, which returns it.
    """

    P: Matrix[E]
    dimensions: tuple[int, ...]
    factors: tuple[Poly[E], ...]

    def __repr__(self) -> str:
        return f"CompositionSeries(dimensions={shorten(str(self.dimensions), 100)})"


@overload
def composition_series(
    A: RationalRows, field: None = None, *, floats: Floats = "decimal"
) -> CompositionSeries[Rational]: ...
@overload
def composition_series(
    A: Matrix[Entry] | RawMatrix, field: Field[Entry] | NamedField | None = None, *, floats: Floats = "decimal"
) -> CompositionSeries[Entry]: ...
def composition_series(
    A: Matrix[Any] | RawMatrix, field: Field[Any] | NamedField | None = None, *, floats: Floats = "decimal"
) -> CompositionSeries[Any]:
    """Return a longest chain of invariant subspaces: P^-1 A P is block upper triangular with irreducible blocks.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        A `CompositionSeries`, with P and the dimensions of the subspaces.

    Raises:
        InputError: A is not square.
        CapabilityError: The field cannot factor polynomials.

    See Also:
        `primary_components`; `Module.composition_series` for several matrices.

    >>> from fieldjordan import composition_series
    >>> composition_series([[0, 0, 1], [1, 0, 0], [0, 1, 0]])
    CompositionSeries(dimensions=(1, 3))
    """
    form = pseudo_rational_form(A, field, floats=floats)
    factors = tuple(q for q, exponent in form.blocks for _ in range(exponent))
    return CompositionSeries(form.P, tuple(accumulate(q.degree for q in factors)), factors)
