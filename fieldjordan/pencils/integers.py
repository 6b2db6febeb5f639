"""The Hermite form and the invariant factors over the integers.

A row v lies in the lattice of a nonsingular A exactly if v A^-1 is integral. A few random combinations of the columns
of A^-1 nearly always ask as much, and the determinant tells whether they do. So the Hermite form is that of the
solutions of a few congruences. FLINT's own is many times slower where several invariant factors are not 1.
"""

from collections.abc import Sequence
from contextlib import suppress
from itertools import chain
from math import prod
from random import Random
from typing import Any

import gmpy2
from flint import fmpz_mat, fmpz_mod_mat, nmod_mat

from fieldjordan.core.errors import FieldJordanError, InputError, Use
from fieldjordan.core.field import Rational
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.maps import find_map
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.sweep import complement
from fieldjordan.core.text.printing import shorten
from fieldjordan.io.entries import convert_each
from fieldjordan.io.matrices import place_in
from fieldjordan.pencils import howell
from fieldjordan.pencils.rings import Echelon, Rows, identity, pivot_columns, transpose
from fieldjordan.pencils.smith import smith_diagonal
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.rationals.kernel import RANK_PRIME

#: The number of random congruences at first, the factor by which it grows, and the bits of their coefficients.
_FIRST_DRAW, _GROWTH, _RANDOM_BITS = 6, 3, 16
_AS_POLYNOMIALS = ("To take the entries as constant polynomials, give ", Use("variable", '"x"'))


def integer_rows(a: Matrix[Any], way_out: Sequence[object] = _AS_POLYNOMIALS) -> list[list[int]]:
    """Return the entries as ints, or raise an error that names the first other one."""
    rows, to_rational = a.tolist(), find_map(a.field, QQ)

    def integer(e: Any) -> int:
        with suppress(FieldJordanError):
            value = to_rational(e) if to_rational else e
            if getattr(value, "denominator", None) == 1:
                return int(value)
        raise InputError(f"{shorten(str(e))} is not an integer. ", *way_out)

    if a.field is QQ and all(e.denominator == 1 for row in rows for e in row):
        return [list(map(int, row)) for row in rows]
    width = a.shape[1]
    flat = convert_each(list(chain.from_iterable(rows)), place_in(width), integer)
    return [flat[i * width : (i + 1) * width] for i in range(len(rows))]


def to_rows(a: fmpz_mat | fmpz_mod_mat) -> list[list[int]]:
    """Return FLINT's matrix as rows of ints."""
    return [list(map(int, row)) for row in a.tolist()]


def from_rows(rows: Rows[int], width: int | None = None) -> fmpz_mat:
    """Return FLINT's matrix. The width is needed where there may be no row."""
    return fmpz_mat(len(rows), len(rows[0]) if width is None else width, list(chain.from_iterable(rows)))


def _cleared(fractions: Any) -> tuple[fmpz_mat, int]:
    """Return an `fmpq_mat` as integers and their least denominator."""
    integers, denominator = fractions.numer_denom()
    return integers, int(denominator)


class Integers:
    """The integers, as a `Ring`."""

    zero, one = 0, 1

    def xgcd(self, a: int, b: int) -> tuple[int, int, int]:
        g, s, t = map(int, gmpy2.gcdext(a, b))
        return g, s, t

    def normal(self, a: int) -> int:
        return abs(a)

    size = normal

    def matrix(self, rows: Rows[int], width: int) -> Matrix[Rational]:
        return matrix_kernel(QQ, max(len(rows), width)).from_ints(rows, width)

    def rows(self, m: Matrix[Rational]) -> Rows[int]:
        return integer_rows(m)

    def times(self, left: Rows[int], right: Rows[int]) -> Rows[int]:
        return to_rows(from_rows(left) * from_rows(right))

    def is_unimodular(self, rows: Rows[int]) -> bool:
        """The inverse has short entries, so it is found far sooner than the determinant."""
        a = from_rows(rows)
        return bool(nmod_mat(a, RANK_PRIME).rank() == len(rows) and _cleared(a.inv())[1] == 1)

    def has_determinant(self, rows: Rows[int], factors: Sequence[int]) -> bool:
        return bool(abs(from_rows(rows).det()) == prod(factors))

    def invariants(self, m: Matrix[Rational]) -> list[int]:
        units, rest = _without_unit_pivots(self.rows(m))
        return [1] * units + smith_diagonal(self, rest)

    def hermite(self, rows: Rows[int]) -> Echelon[int]:
        """With unit columns at the dependent rows, the independent columns are a nonsingular matrix. Its U serves."""
        height, width, columns = len(rows), len(rows[0]), _column_profile(rows)
        if not columns:
            return Echelon(rows, lambda: identity(self, height))
        narrow, rank = [[row[j] for j in columns] for row in rows], len(columns)
        chosen = _column_profile(transpose(narrow)) if rank < height else list(range(height))
        others = complement(chosen, height)
        minor, dependent = from_rows([narrow[i] for i in chosen]), from_rows([narrow[i] for i in others], rank)
        congruences, m = _congruences(minor)
        if others:  # A row (v, w) is in the lattice if v - w D is in that of the minor, for the dependent rows D.
            extension = to_rows(-congruences * dependent.transpose())
            congruences = from_rows([[*row, *more] for row, more in zip(to_rows(congruences), extension, strict=True)])
        found = howell.pivots(congruences, m)

        def transform() -> Rows[int]:
            whole = transpose(to_rows(howell.solution_lattice(found, m, height, height)))
            v, w = from_rows([row[:rank] for row in whole]), [row[rank:] for row in whole]
            at_chosen = _cleared(minor.transpose().solve((v - from_rows(w) * dependent).transpose()))[0]
            by_place = dict(zip(chosen + others, [*to_rows(at_chosen), *transpose(w)], strict=True))
            return transpose([by_place[i] for i in range(height)])

        h = transpose(to_rows(howell.solution_lattice(found, m, height, rank))[:rank])
        if rank < width:
            reduced, denominator = _cleared(minor.solve(from_rows([rows[i] for i in chosen])))
            h = to_rows(from_rows(h) * reduced / denominator)
        return Echelon([*h, *[[0] * width] * len(others)], transform)


def _column_profile(rows: Rows[int]) -> list[int]:
    """Return the columns that are independent of those to their left. A prime can show that the first ones are."""
    most = min(len(rows), len(rows[0]))
    if nmod_mat(from_rows([row[:most] for row in rows]), RANK_PRIME).rank() == most:
        return list(range(most))
    return pivot_columns(from_rows(rows).rref()[0].tolist())


def _congruences(a: fmpz_mat) -> tuple[fmpz_mat, int]:
    """Return C and m such that the rows of a nonsingular matrix span the v with C v = 0 modulo m."""
    n, count, rng = a.nrows(), _FIRST_DRAW, Random(0)
    index = abs(a.det()) if count < n else None
    while count < n:
        drawn = fmpz_mat(n, count, [rng.getrandbits(_RANDOM_BITS) for _ in range(n * count)])
        numerators, m = _cleared(a.solve(drawn))
        if prod(m // pivot.divisor for pivot in howell.pivots(numerators.transpose(), m)) == index:
            return numerators.transpose(), m
        count *= _GROWTH
    return _cleared(a.transpose().inv())


def _without_unit_pivots(rows: Rows[int]) -> tuple[int, Rows[int]]:
    """Eliminate at entries 1 and -1 of sparse rows. Return their number, and the nonzero lines that are left.

    Each entry stays a minor of the matrix. Of a graph's Laplacian, this leaves a small part.
    """
    left = {i: {j: e for j, e in enumerate(row) if e} for i, row in enumerate(rows)}
    holders = [{i for i, e in enumerate(column) if e} for column in transpose(rows)]
    before = None
    while len(left) != before:
        before = len(left)
        for i in list(left):
            row = left[i]
            units = [j for j, e in row.items() if abs(e) == 1]
            if not units or 2 * len(row) > len(holders) - (len(rows) - len(left)):
                continue
            j = min(units, key=lambda j: len(holders[j]))
            for k in left.pop(i):
                holders[k].remove(i)
            for other in list(holders[j]):
                target, c = left[other], left[other][j] * row[j]
                for k, e in row.items():
                    target[k] = target.get(k, 0) - c * e
                    holders[k].add(other)
                    if not target[k]:
                        del target[k]
                        holders[k].remove(other)
    columns = [j for j, own in enumerate(holders) if own]
    return len(rows) - len(left), [[row.get(j, 0) for j in columns] for row in left.values() if row]
