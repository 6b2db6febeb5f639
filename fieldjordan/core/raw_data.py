"""The types of the raw data that `Matrix`, `Poly` and the public calls take."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import (
    Literal,
    Protocol,
    TypeAlias,
)

from fieldjordan.core.field import Rational


class ArrayLike(Protocol):
    """A NumPy array, a galois `FieldArray` or a SymPy matrix."""

    def __len__(self) -> int: ...
    def tolist(self) -> object: ...


class SparseLike(Protocol):
    """A SciPy sparse matrix or array."""

    def tocoo(self) -> object: ...


RawMatrix: TypeAlias = Sequence[Sequence[object]] | ArrayLike | SparseLike
RationalRows: TypeAlias = Sequence[Sequence[float | Fraction | Rational]]
#: A flat sequence of entries, or an array of one dimension.
RawVector: TypeAlias = Sequence[object] | ArrayLike
#: How floats are read: a rule's name, or a tolerance.
Floats: TypeAlias = Literal["decimal", "exact", "nearest", "measured", "stochastic"] | float


class GaloisPoly(Protocol):
    """A `galois.Poly`."""

    @property
    def coeffs(self) -> object: ...


class SymPyLike(Protocol):
    """A SymPy expression or polynomial."""

    @property
    def free_symbols(self) -> object: ...


RawPoly: TypeAlias = str | Iterable[object] | GaloisPoly | SymPyLike
