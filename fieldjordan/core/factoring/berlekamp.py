"""Berlekamp's factoring method, whose work is one Krylov sequence and one elimination on the matrix kernel."""

from random import Random
from typing import cast

from fieldjordan.core.assembly import times_x_rows
from fieldjordan.core.bulk import first_relation
from fieldjordan.core.factoring.cantor_zassenhaus import halving_gcd
from fieldjordan.core.field import E, FactoringField, FiniteField
from fieldjordan.core.kernel import MatrixKernel, matrix_kernel
from fieldjordan.core.poly import Poly, monomial, poly

#: With no more factors than this, finding each value of a fixed element is cheaper than halving.
_FEW_FACTORS = 24


def berlekamp(f: Poly[E], field: FiniteField[E]) -> list[Poly[E]]:
    """Return the irreducible factors of a monic squarefree polynomial.

    The g with g^q = g mod f are those that are constant modulo each factor, so the dimension of their space is the
    number of factors.
    """
    n, rng = f.degree, Random(0)
    kernel = matrix_kernel(field, n)
    times_x = times_x_rows(kernel, f)
    times_xq = kernel.krylov(kernel.from_polys([pow(monomial(field, 1), field.order, f)], n), times_x, n)
    frobenius = kernel.krylov(kernel.units([0], n), times_xq, n)
    del times_x, times_xq  # Each is n by n.
    fixed = kernel.left_kernel(kernel.add_diagonal(frobenius, kernel.minus_one))[0]
    count, factors = fixed.shape[0], [f]
    while len(factors) < count:  # A random fixed element separates any two factors with probability 4/9 or more.
        (g,) = kernel.to_polys(kernel.mul(kernel.random(1, count, rng), fixed))
        most = count - len(factors) + 1
        pieces: list[Poly[E]] = []
        for h in factors:
            residue = g % h
            if residue.degree < 1:
                pieces.append(h)
            elif most <= _FEW_FACTORS and field.order > 3:
                pieces += _by_values(kernel, residue, h, most)
            else:
                part = halving_gcd(residue, h, field.order)
                pieces += [piece for piece in (part, h // part) if piece.degree > 0]
        factors = pieces
    return factors


def _by_values(kernel: MatrixKernel[E], g: Poly[E], h: Poly[E], most: int) -> list[Poly[E]]:
    """Split h by the at most `most` values that g takes on its factors: the roots of g's minimal polynomial."""
    field, powers = h.field, [g**0, g]
    while len(powers) <= most:
        powers.append(powers[-1] * g % h)
    values = first_relation(kernel.sweep(kernel.from_polys(powers, h.degree)))
    roots = cast(FactoringField[E], field).factor(values)
    pieces = []
    for linear, _ in roots[1:]:
        pieces.append(h.gcd(g + poly(linear.monic().coefficients[:1], field)))
        h //= pieces[-1]
    return [*pieces, h]
