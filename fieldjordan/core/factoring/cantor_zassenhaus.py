"""Factoring over any field that says it is finite, by the method of Cantor and Zassenhaus."""

from collections.abc import Iterator
from random import Random

from fieldjordan.core.field import E, FiniteField
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.progress import report
from fieldjordan.core.scalars import power


def cantor_zassenhaus(f: Poly[E], field: FiniteField[E]) -> list[tuple[Poly[E], int]]:
    """Return the irreducible factors of a monic polynomial with their multiplicities."""
    rng = Random(0)
    return [
        (q, multiplicity)
        for part, multiplicity in squarefree_parts(f, field)
        for product, degree in _by_degree(part, field)
        for q in _of_one_degree(product, degree, field, rng)
    ]


def squarefree_parts(f: Poly[E], field: FiniteField[E]) -> Iterator[tuple[Poly[E], int]]:
    """Yield, for each multiplicity that occurs, the product of the irreducible factors that have it."""
    p, scale = field.characteristic, 1
    while f.degree > 0:
        repeated = f.gcd(f.derivative())
        distinct, multiplicity = f // repeated, 1
        while distinct.degree > 0:
            remaining = distinct.gcd(repeated)
            if remaining.degree < distinct.degree:
                yield distinct // remaining, multiplicity * scale
            distinct, repeated, multiplicity = remaining, repeated // remaining, multiplicity + 1
        # What is left is a p-th power.
        f = poly([power(field, c, field.order // p) for c in repeated.coefficients[::p]], field)
        scale *= p


def _by_degree(f: Poly[E], field: FiniteField[E]) -> Iterator[tuple[Poly[E], int]]:
    """Yield the product of a squarefree f's factors of each degree d: its gcd with x^(q^d) - x."""
    x = frobenius = monomial(field, 1)
    degree = 1
    while f.degree >= 2 * degree:
        frobenius = pow(frobenius, field.order, f)
        product = f.gcd(frobenius - x)
        if product.degree > 0:
            yield product, degree
            f //= product
        report("Factoring", degree, f.degree // 2)
        degree += 1
    if f.degree > 0:
        yield f, f.degree


def halving_gcd(g: Poly[E], f: Poly[E], order: int) -> Poly[E]:
    """Return the product of about half of f's factors, for a g whose residues are random in a field of this order."""
    if order % 2:
        return f.gcd(pow(g, order // 2, f) - 1)
    trace = g = g % f
    for _ in range(order.bit_length() - 2):
        g = g * g % f
        trace += g
    return f.gcd(trace)


def _of_one_degree(f: Poly[E], degree: int, field: FiniteField[E], rng: Random) -> Iterator[Poly[E]]:
    pending = [f]
    while pending:  # Modulo two factors a random g is independent, so it separates them with probability 4/9 or more.
        f = pending.pop()
        if f.degree == degree:
            yield f
            continue
        g = poly([field.random_element(rng) for _ in range(f.degree)], field)
        part = halving_gcd(g, f, field.order**degree)
        pending += [piece for piece in (part, f // part) if piece.degree > 0]
