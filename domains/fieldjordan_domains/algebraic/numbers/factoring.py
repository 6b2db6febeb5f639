"""Factoring over a number field, by Trager's method with FLINT's factors of the norm."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import TYPE_CHECKING

from flint import fmpq, fmpq_poly

from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.progress import report
from fieldjordan_domains.algebraic import crossovers
from fieldjordan_domains.algebraic.numbers.element import AlgebraicNumber
from fieldjordan_domains.algebraic.numbers.primes import image_at
from fieldjordan_domains.shared.trager import degrees_forbid_a_factor, irreducible_factors, multiplicities

if TYPE_CHECKING:
    from fieldjordan_domains.algebraic.numbers.field import NumberField


def norm(field: NumberField, f: Sequence[fmpq_poly]) -> fmpq_poly:
    """Return the product of the conjugates of a monic polynomial, given as native coefficients, lowest first.

    The power sums of the norm's roots are the traces of those of f's roots, and Newton's identities go both ways.
    """
    n, total = len(f) - 1, (len(f) - 1) * field.degree
    sums: list[fmpq_poly] = []
    for k in range(1, total + 1):
        value = f[n - k] * k if k <= n else fmpq_poly()
        for i in range(1, min(k - 1, n) + 1):
            value += f[n - i] * sums[-i]
        sums.append(-value % field._native_modulus)
        report("Factoring", k, total)
    traces, falling = [field._trace(value) for value in sums], [fmpq(1)]
    for k in range(1, total + 1):
        falling.append(-sum((c * t for c, t in zip(reversed(falling), traces, strict=False)), fmpq(0)) / k)
    return fmpq_poly(falling[::-1])


def factor(field: NumberField, f: Poly[AlgebraicNumber]) -> list[tuple[Poly[AlgebraicNumber], int]]:
    """Return the monic irreducible factors of a monic polynomial with their multiplicities."""

    def natives(g: Poly[AlgebraicNumber]) -> list[fmpq_poly]:
        return [c._value for c in g.coefficients]

    def rational_factors(g: fmpq_poly) -> list[tuple[Poly[AlgebraicNumber], int]]:
        return [(poly([field._wrap(fmpq_poly([c])) for c in q.coeffs()], field).monic(), e) for q, e in g.factor()[1]]

    def is_plainly_irreducible(g: Poly[AlgebraicNumber]) -> bool:
        # The dearer the norm, the more primes are tried before it.
        tries = crossovers.REDUCTION_TO_TRAGER_PRIMES + (g.degree * field.degree // 128) ** 2
        images = (image_at(natives(g), p, root) for p, root in islice(field._primes.roots(), tries))
        patterns = ([q.degree() for q, e in h.factor()[1] for _ in range(e)] for h in images if h is not None)
        return degrees_forbid_a_factor(g.degree, patterns)

    def split(g: Poly[AlgebraicNumber], first_shift: int) -> list[Poly[AlgebraicNumber]]:
        return irreducible_factors(
            g,
            field.degree,
            lambda k: field.generator * (k + first_shift),
            lambda h: [q for q, _ in rational_factors(norm(field, natives(h)))],
            is_plainly_irreducible,
        )

    if f.degree < 1:
        return []
    if all(value.degree() < 1 for value in natives(f)):
        # Without a shift, the norm of a rational polynomial is just its power.
        over_rationals = rational_factors(fmpq_poly([value[0] for value in natives(f)]))
        return [(q, e) for g, e in over_rationals for q in split(g, 1)]
    if is_plainly_irreducible(f):
        return [(f, 1)]
    return multiplicities(f, split(f // f.gcd(f.derivative()), 0))
