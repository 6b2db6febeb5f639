"""Factoring over any field that says it is finite, by the method of Cantor and Zassenhaus."""

from collections.abc import Iterator
from random import Random

from fieldjordan.core.field import E, FiniteField
from fieldjordan.core.luck import Luck
from fieldjordan.core.poly import Poly, monomial, poly, poly_storage
from fieldjordan.core.poly_kernel import poly_kernel
from fieldjordan.core.progress import report
from fieldjordan.core.scalars import power

#: The most degrees that share a gcd.
_BLOCK = 128
#: Working modulo a sparse polynomial costs as much as modulo a dense one that is so many times shorter.
_DENSE_COST = 3


def cantor_zassenhaus(f: Poly[E], field: FiniteField[E]) -> list[tuple[Poly[E], int]]:
    """Return the irreducible factors of a monic polynomial with their multiplicities."""
    rng = Random(0)
    return [
        (q, multiplicity)
        for part, multiplicity in squarefree_parts(f, field)
        for product, degree in by_degree(part, field)
        for q in of_one_degree(product, degree, field, rng)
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


def by_degree(f: Poly[E], field: FiniteField[E], most: int | None = None) -> Iterator[tuple[Poly[E], int]]:
    """Yield the product of a squarefree f's factors of each degree d, up to `most`: its gcd with x^(q^d) - x.

    A gcd costs many products, so one serves a whole block of degrees.
    """
    x = frobenius = monomial(field, 1)
    modulus, done, most = f, 0, f.degree if most is None else most
    is_sparse = poly_kernel(field)._squares_cheaply(poly_storage(f))
    while done < (last := min(f.degree // 2, most)):
        if not is_sparse or _DENSE_COST * f.degree < modulus.degree:
            modulus, is_sparse = f, False
        degrees = range(done + 1, min(last, 2 * done + 1, done + _BLOCK) + 1)
        differences, product = [], x**0
        for degree in degrees:
            frobenius = pow(frobenius, field.order, modulus)
            differences.append(frobenius - x)
            product = product * differences[-1] % modulus
            report("Factoring", degree, last)
        common = f.gcd(product)
        f, done = f // common, degrees[-1]
        for degree, difference in zip(degrees, differences, strict=True):
            if common.degree > 0 and (part := common.gcd(difference)).degree > 0:
                yield part, degree
                common //= part
    if 0 < f.degree // 2 <= done or f.degree == 1:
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


def of_one_degree(f: Poly[E], degree: int, field: FiniteField[E], rng: Random) -> Iterator[Poly[E]]:
    """Yield the factors of a product of distinct irreducible polynomials of this degree."""
    pending, luck = [f], Luck(field)
    while pending:  # Modulo two factors a random g is independent, so it separates them with probability 4/9 or more.
        f = pending.pop()
        if f.degree == degree:
            yield f
            continue
        g = poly([field.random_element(rng) for _ in range(f.degree)], field)
        part = halving_gcd(g, f, field.order**degree)
        luck.note(0 < part.degree < f.degree)
        pending += [piece for piece in (part, f // part) if piece.degree > 0]
