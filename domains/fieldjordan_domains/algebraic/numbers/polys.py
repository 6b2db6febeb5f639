"""Polynomials over a number field: the default storage, a product in one FLINT call, and a modular gcd."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING

from flint import fmpq_mat, fmpq_poly, fmpz_mat, fmpz_poly, nmod, nmod_mat

from fieldjordan.core.poly_kernel import PolyKernel
from fieldjordan_domains.algebraic.numbers.element import AlgebraicNumber
from fieldjordan_domains.algebraic.numbers.primes import Prime
from fieldjordan_domains.shared.flint_polys import extension_ring
from fieldjordan_domains.shared.remainders import combine, fractions

if TYPE_CHECKING:
    from fieldjordan_domains.algebraic.numbers.field import NumberField

_Terms = tuple[AlgebraicNumber, ...]


class NumberPolyKernel(PolyKernel[AlgebraicNumber]):
    """Tuples of elements."""

    field: NumberField

    def mul(self, a: _Terms, b: _Terms) -> _Terms:
        """Reduce each coefficient of the product once, after its sum."""
        sums = [fmpq_poly()] * (len(a) + len(b))
        for i, c in enumerate(a):
            for j, e in enumerate(b if c else (), i):
                sums[j] += c._value * e._value
        product: _Terms = self.from_coefficients(
            [self.field._wrap(value % self.field._native_modulus) for value in sums]
        )
        return product

    def gcd(self, a: _Terms, b: _Terms) -> _Terms:
        """Find the gcd modulo primes until its rational lift divides both. An unlucky prime only raises the degree.

        The loop ends: the unlucky primes divide a fixed subresultant, and the others' product outgrows the gcd's terms.
        """
        if min(len(a), len(b)) < 3:
            short: _Terms = super().gcd(a, b)
            return short
        field, d = self.field, self.field.degree
        integers = [fmpq_mat([[e._value[i] for i in range(d)] for e in f]).numer_denom()[0] for f in (a, b)]
        known: list[int] = []
        modulus, used, next_try = 1, 0, 1
        for prime in field._primes.large():
            residues = _gcd_at(prime, integers)
            if residues is None or (known and len(residues) > len(known)):
                continue
            if len(residues) != len(known):
                known, modulus, used, next_try = [0] * len(residues), 1, 0, 1
            known, modulus, used = combine(known, modulus, residues, prime.p), modulus * prime.p, used + 1
            if used < next_try:
                continue
            next_try += 1 + used // 3
            if (lifted := fractions(known, modulus)) is not None:
                g = tuple(field._wrap(fmpq_poly(lifted[at : at + d])) for at in range(0, len(lifted), d))
                if len(g) == 1 or not (self.remainder(a, g) or self.remainder(b, g)):
                    break
        return g


def _gcd_at(prime: Prime, integers: Sequence[fmpz_mat]) -> list[nmod] | None:
    """Return the flat coefficients of the monic gcd mod p, or None where the residue fields disagree on a degree."""
    tables = [[list(map(int, row)) for row in (nmod_mat(m, prime.p) * prime.forward).tolist()] for m in integers]
    spans = pairwise(accumulate((q.degree() for q in prime.factors), initial=0))
    parts = []
    for residue_field, (start, end) in zip(prime.fields, spans, strict=True):
        ring = extension_ring(residue_field)
        f, g = (ring([residue_field(fmpz_poly(row[start:end])) for row in table]) for table in tables)
        if [f.degree() + 1, g.degree() + 1] != [len(table) for table in tables]:
            return None
        parts.append(f.gcd(g).coeffs())
    if len({len(part) for part in parts}) > 1:
        return None
    rows = [[x for c in row for x in c.to_list()] for row in zip(*parts, strict=True)]
    entries: list[nmod] = (nmod_mat(rows, prime.p) * prime.backward).entries()
    return entries
