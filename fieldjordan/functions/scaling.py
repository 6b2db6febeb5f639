"""Square roots that a diagonal matrix removes.

A ladder operator with 20 levels holds the roots of eight primes, which span a field of degree 256. But it is D B D^-1
for a diagonal D and a rational B. Each entry that is not zero fixes the ratio of two entries of D.
"""

from collections.abc import Hashable, Sequence
from functools import lru_cache
from math import gcd, prod
from typing import Any

import sympy

from fieldjordan.core.errors import InputError
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.pattern import scales_along_forest
from fieldjordan.core.raw_data import Floats
from fieldjordan.functions.realization import Realization
from fieldjordan_domains.shared.threads import exclusive


@exclusive()
def entrywise(rows: Sequence[Sequence[object]], floats: Floats) -> Any:
    """Return a SymPy matrix. Each entry is read in a field of its own."""

    @lru_cache(maxsize=None, typed=True)
    def read(entry: Any) -> Any:
        alone = Matrix([[entry]], floats=floats)
        if alone.field.characteristic:
            raise InputError("an entry is not of characteristic 0")
        return alone.to_sympy()[0, 0]

    if len({len(row) for row in rows}) != 1:
        raise InputError("the rows differ in length")
    if not all(isinstance(entry, Hashable) for row in rows for entry in row):
        raise InputError("an entry is not a number")
    return sympy.ImmutableMatrix([list(map(read, row)) for row in rows])


def _radicand(e: Any) -> int:
    """Return the integer whose square root is a factor of the first term."""
    factors = sympy.Mul.make_args(sympy.Add.make_args(sympy.expand_mul(e))[0])
    return prod(int(f.base) for f in factors if f.is_Pow and f.base.is_Integer and f.exp == sympy.S.Half)


def _times(a: int, b: int) -> int:
    """Multiply two squarefree integers, up to squares."""
    return a * b // gcd(a, b) ** 2


def _scaled(e: Any, above: int, below: int) -> Any:
    return e if e == 0 or above == below else sympy.expand_mul(e * sympy.sqrt(sympy.Rational(above, below)))


@exclusive()
def scaled_system(a: Any) -> Realization:
    """Return f(A) for a square SymPy matrix, with D chosen along a spanning forest of its pattern."""
    rows = a.tolist()
    radicands = scales_along_forest(a.T.tolist(), 1, lambda link, radicand: _times(radicand, _radicand(link)))
    b = [[_scaled(e, radicands[j], radicands[i]) for j, e in enumerate(row)] for i, row in enumerate(rows)]
    return Realization.of(Matrix(b), tuple(radicands))


@exclusive()
def scaled_columns(b: Any, radicands: Sequence[int], side: int, *, strip: bool) -> tuple[Matrix[Any], tuple[int, ...]]:
    """Return C and the radicands of E in D^side B = C E^side, for a side of 1 or -1. Without `strip`, E is 1."""
    columns, found = [], []
    for column in b.T.tolist():
        moved = [_scaled(e, *(d, 1)[::side]) for e, d in zip(column, radicands, strict=True)]
        found.append(next((_radicand(e) for e in moved if e != 0 and strip), 1))
        columns.append([_scaled(e, *(1, found[-1])[::side]) for e in moved])
    return Matrix(columns).T, tuple(found)


@exclusive()
def with_radicands(a: Any, system: Realization) -> Any:
    """Return D A E^-1 for a SymPy matrix A."""
    return sympy.Matrix(*a.shape, lambda i, j: _scaled(a[i, j], *system.radicands(i, j)))
