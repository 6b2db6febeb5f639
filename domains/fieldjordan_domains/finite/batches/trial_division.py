"""The elementary divisors of many keys at once, by trial division over a field that has tables.

A monic polynomial's *rank* has the base-q digits 1 and then its negated coefficients, highest first. So ranks ascend in
the order of J's blocks. A *code* is a rank and an exponent in one number, which sorts larger exponents first.
"""

from __future__ import annotations

from functools import cache, lru_cache
from typing import TYPE_CHECKING

import numpy as np

from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core.poly import Poly, poly
from fieldjordan_domains.finite import crossovers
from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.batches.choice import LARGEST_SIZE
from fieldjordan_domains.finite.compiling import chunks, compiled
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.moduli import digits
from fieldjordan_domains.finite.scalars import Number, Tables, add, mul, neg

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

_EXPONENTS = LARGEST_SIZE + 1
_REMEMBERED_BLOCKS = 2**17


def is_worthwhile(order: int, n: int) -> bool:
    """Tell whether trial division pays for this order and size. If so, every code fits a word."""
    return order <= 256 and bool(order ** (n // 2) <= crossovers.FLINT_OVER_TRIAL_DIVISION)


@compiled
def _divides(field: Tables, g: Array, d: int, f: Array, degree: int, work: Array) -> bool:
    """If g divides f, replace f by the quotient. g is given by its d negated lower coefficients."""
    for k in range(degree + 1):
        work[k] = f[k]
    for top in range(degree, d - 1, -1):
        for k in range(d):
            work[top - d + k] = add(field, work[top - d + k], mul(field, work[top], g[k]))
    for k in range(d):
        if work[k]:
            return False
    for k in range(degree - d + 1):
        f[k] = work[k + d]
    return True


@compiled
def _write_codes(field: Tables, keys: Array, divisors: Array, degrees: Array, ranks: Array, codes: Array) -> None:
    """Fill the first cells of a zero row of `codes` for each key, given the irreducibles up to half its degree."""
    n, q = codes.shape[1], len(field.negatives)
    f, work = np.empty(n + 1, np.uint8), np.empty(n + 1, np.uint8)
    for i in range(len(keys)):
        start = found = 0
        for whole in keys[i, n : 2 * n]:
            degree: Number = np.int64(whole)
            for k in range(degree):
                f[k] = keys[i, start + k]
            f[degree] = 1
            start += degree
            for j in range(len(degrees)):
                if 2 * degrees[j] > degree:
                    break
                exponent = 0
                while degree >= degrees[j] and _divides(field, divisors[j], degrees[j], f, degree, work):
                    degree -= degrees[j]
                    exponent += 1
                if exponent:
                    codes[i, found] = (ranks[j] + 1) * _EXPONENTS - exponent
                    found += 1
            if degree:
                rank: Number = 1
                for k in range(degree - 1, -1, -1):
                    rank = rank * q + np.int64(neg(field, f[k]))
                codes[i, found] = (rank + 1) * _EXPONENTS - 1
                found += 1


class TrialDivision:
    """The irreducible polynomials of one field up to half of one size, and the blocks that have been met."""

    def __init__(self, field: GF, tables: Tables, n: int) -> None:
        self._field, self._tables, self._n = field, tables, n
        self._negated = cache(lambda number: -field.element(number))
        self._factor = lru_cache(_REMEMBERED_BLOCKS)(self._new_factor)
        self._block = lru_cache(_REMEMBERED_BLOCKS)(self._new_block)
        self._divisors = np.empty((0, n), np.uint8)
        self._degrees, self._ranks = np.empty((2, 0), np.int64)
        for degree in range(1, n // 2 + 1):
            self._add_irreducibles(degree)

    def _add_irreducibles(self, degree: int) -> None:
        q, n = self._field.order, self._n
        ranks = np.arange(q**degree, 2 * q**degree)
        divisors, keys = np.zeros((len(ranks), n), np.uint8), np.zeros((len(ranks), 2 * n), np.uint8)
        divisors[:, :degree] = ranks[:, None] // q ** np.arange(degree) % q
        keys[:, :n], keys[:, n] = self._tables.negatives[divisors], degree
        is_irreducible = self._codes(keys).max(axis=1) // _EXPONENTS == ranks
        self._divisors = np.concatenate([self._divisors, divisors[is_irreducible]])
        self._ranks = np.concatenate([self._ranks, ranks[is_irreducible]])
        self._degrees = np.concatenate([self._degrees, np.full(is_irreducible.sum(), degree)])

    def _codes(self, keys: Array) -> Array:
        codes = np.zeros((len(keys), self._n), np.int64)
        for start, stop in chunks(0, len(keys), self._divisors.size * self._n):
            _write_codes(self._tables, keys[start:stop], self._divisors, self._degrees, self._ranks, codes[start:stop])
        return codes

    def _new_factor(self, rank: int) -> Poly[FiniteElement]:
        places = digits(rank, self._field.order, self._n + 1)
        degree = max(k for k, digit in enumerate(places) if digit)
        return poly([*map(self._negated, places[:degree]), self._field.element(1)], self._field)

    def _new_block(self, code: int) -> Block[FiniteElement]:
        rank, rest = divmod(code, _EXPONENTS)
        return Block(self._factor(rank), _EXPONENTS - rest)

    def blocks(self, keys: Array) -> list[tuple[Block[FiniteElement], ...]]:
        """Return the elementary divisors of each key's polynomials, in J's order."""
        codes = np.sort(self._codes(keys.view(np.uint8)), axis=1)
        return [tuple(map(self._block, filter(None, row))) for row in codes.tolist()]
