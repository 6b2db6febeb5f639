"""The types of the raw data that `Matrix`, `Poly` and the public calls take."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Literal, Protocol, TypeAlias

from fieldjordan.core.field import Rational


class ArrayLike(Protocol):
    """A NumPy array, a galois `FieldArray` or a SymPy matrix."""

    def __len__(self) -> int: ...
    def tolist(self) -> object: ...


class LibraryMatrix(Protocol):
    """One of python-flint's matrices, or SymPy's `DomainMatrix`."""

    def charpoly(self) -> object: ...
    def transpose(self) -> object: ...


class SparseLike(Protocol):
    """A SciPy sparse matrix or array."""

    def tocoo(self) -> object: ...


RawMatrix: TypeAlias = Sequence[Sequence[object]] | ArrayLike | SparseLike | LibraryMatrix
"""Data for a `Matrix`: rows of entries, an array, or another library's matrix."""
RationalRows: TypeAlias = Sequence[Sequence[float | Fraction | Rational]]
"""Rows of plain numbers, from which a type checker knows that the field is `QQ`."""
RawVector: TypeAlias = Sequence[object] | ArrayLike
"""A flat sequence of entries, or an array of one dimension."""
Floats: TypeAlias = Literal["decimal", "exact", "nearest", "measured", "stochastic"] | float
"""How floats are read: a rule's name, or a tolerance."""


class GaloisPoly(Protocol):
    """A `galois.Poly`."""

    @property
    def coeffs(self) -> object: ...


class SymPyLike(Protocol):
    """A SymPy expression or polynomial."""

    @property
    def free_symbols(self) -> object: ...


RawPoly: TypeAlias = str | Iterable[object] | GaloisPoly | SymPyLike
"""Data for a `Poly`: text, coefficients from the lowest, or another library's polynomial."""


class SymPyDomain(Protocol):
    """One of SymPy's domains, such as `sympy.QQ` or `sympy.GF(7)`."""

    def get_field(self) -> object: ...


class FlintContext(Protocol):
    """python-flint's `fmpz_mod_ctx` or `fq_default_ctx`."""

    def modulus(self) -> object: ...
    def zero(self) -> object: ...


NamedField: TypeAlias = str | type[ArrayLike] | SymPyDomain | FlintContext
"""A field as text, as a galois class, or as another library's object. A call works over the equal field of ours."""
#: A scalar that may need a larger field: text, a complex number or a SymPy expression.
RawScalar: TypeAlias = str | complex | SymPyLike
