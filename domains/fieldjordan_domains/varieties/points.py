"""Points of a variety over prime fields. What is not zero at one is not zero on the variety."""

from collections.abc import Iterator, Sequence
from itertools import count
from random import Random
from typing import Any

import gmpy2
from flint import nmod_mat, nmod_mpoly_ctx, nmod_poly

from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix
from fieldjordan_domains.finite import GF, FiniteElement
from fieldjordan_domains.functionfields.points import Point
from fieldjordan_domains.functionfields.ring import Native
from fieldjordan_domains.varieties.fibers import fiber_over
from fieldjordan_domains.varieties.ideals import Ideal
from fieldjordan_domains.varieties.work import size

_FIRST_PRIME = 2**24


def images_on(prime: Ideal, rows: Sequence[Sequence[Native]]) -> Iterator[Matrix[FiniteElement]]:
    """Yield a square matrix of polynomials at endlessly many points of an irreducible variety."""
    n, one = len(rows), prime.space.ring.one
    for point in _points_on(prime):
        prime.space.work.spend(sum(20 + size(f) for row in rows for f in row))
        flat = point.images([(f, one) for row in rows for f in row])
        if flat is not None:
            yield matrix_kernel(point.field, n).from_rows([flat[i * n : (i + 1) * n] for i in range(n)], n)


def _points_on(prime: Ideal) -> Iterator[Point]:
    """Yield an endless, fixed sequence of points. By Chebotarev's theorem a fixed share of the primes gives one."""
    space, rng, p = prime.space, Random(0), _FIRST_PRIME
    for attempt in count():
        p = int(gmpy2.next_prime(p))
        space.work.spend(200 + sum(map(len, prime.basis)) * 20)
        # With leading coefficients that are units, the basis stays one modulo p, so each zero lifts to the variety.
        if any(f.leading_coefficient() % p == 0 for f in prime.basis):
            continue
        values = {place: rng.randint(1, 200 + 100 * attempt) for place in prime.free}
        context: Any = nmod_mpoly_ctx.get(space.ring.context.names(), modulus=p, ordering="lex")
        polys = [context.from_dict({es: int(c.p % p) for es, c in f.terms()}) for f in prime.polys]
        solved = _one_by_one(prime, polys, values, rng)
        if solved is not None and len(solved) < len(prime.order.places):
            solved = _by_eigenvector(prime, values, p, rng)
        if solved is not None and not any(f.subs(solved) for f in polys):
            field = GF(p)
            yield Point(field, space.ring, [field.element(solved.get(i, 0)) for i in range(context.nvars())])


def _one_by_one(prime: Ideal, polys: list[Any], start: dict[int, int], rng: Random) -> dict[int, int] | None:
    """Solve equations in one unknown for as long as there are any. Return None if one has no root."""
    values = dict(start)
    while True:  # Each pass solves for a variable.
        polys = [f.subs(values) for f in polys] if values else polys
        unknowns = [(f, [i for i, d in enumerate(f.degrees()) if d > 0]) for f in polys if f]
        alone = [(f, places[0]) for f, places in unknowns if len(places) == 1]
        if not alone:
            return values
        place = alone[0][1]
        common = nmod_poly([], alone[0][0].context().modulus())
        for f in (f for f, i in alone if i == place):
            table = {int(es[place]): int(c) for es, c in f.terms()}
            common = common.gcd(nmod_poly([table.get(k, 0) for k in range(max(table) + 1)], common.modulus()))
        prime.space.work.spend(50 + 30 * common.degree())
        roots = sorted(int(root) for root, _ in common.roots())
        if not roots:
            return None
        values[place] = rng.choice(roots)


def _by_eigenvector(prime: Ideal, values: dict[int, int], p: int, rng: Random) -> dict[int, int] | None:
    """The monomials' values at a point are a common eigenvector of the fiber's multiplication matrices."""
    fiber, space = fiber_over(prime, values), prime.space
    if fiber is None:
        return None
    matrices = {}
    for place in (place for place in prime.order.places if place not in values):
        top, bottom = fiber.matrix(space.ring.variables[place]).numer_denom()
        if bottom % p == 0:
            return None
        matrices[place] = nmod_mat(top, p) * pow(int(bottom), -1, p)
    degree = len(fiber.monomials)
    space.work.spend(degree**3 // 100)
    mixed: Any = sum((matrix * rng.randrange(p) for matrix in matrices.values()), nmod_mat(degree, degree, p))
    root = next((root for root, e in mixed.charpoly().roots() if e == 1), None)
    if root is None:
        return None
    for i in range(degree):
        mixed[i, i] -= root
    kernel = mixed.nullspace()[0]
    if not kernel[0, 0]:
        return None
    return values | {place: int((matrix * kernel)[0, 0] / kernel[0, 0]) for place, matrix in matrices.items()}
