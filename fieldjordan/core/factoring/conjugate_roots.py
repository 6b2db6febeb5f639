"""The roots, in a large finite field, of a polynomial that is irreducible over a small one."""

from collections.abc import Callable
from random import Random
from typing import Any, cast

from fieldjordan.core.factoring.cantor_zassenhaus import halving_gcd
from fieldjordan.core.field import E, FiniteField
from fieldjordan.core.poly import Poly, monomial, poly, scale
from fieldjordan.core.scalars import power


def conjugate_roots(q: Poly[Any], order: int, field: FiniteField[E], embed: Callable[[Any], E]) -> list[E]:
    """Return all roots of q, which is irreducible over a field K of this order and splits in `field`.

    For a b in the field of the roots, the trace of b x down to K, plus a c in K, splits q. Its powers of x are taken
    over K, where they are cheap. One root is enough, since the others are its conjugates.

    The loop ends. For two roots r and s, the trace of b (r - s) is nearly uniform in K, and c is uniform and
    independent of it. So the values at r and s are nearly uniform in K x K, and each draw parts them with a chance of
    about a half. Without c they need not be: at s = -r they are opposite, and where -1 is a square, never parted.
    """
    d, rng, powers = q.degree, Random(0), [monomial(q.field, 1)]
    while len(powers) < d:
        powers.append(pow(powers[-1], order, q))
    f, *lifted = (poly(map(embed, g.coefficients), field) for g in (q, *powers))

    def conjugates(b: E) -> list[E]:
        found = [b]
        while len(found) < d:
            found.append(power(field, found[-1], order))
        return found

    while f.degree > 1:
        b = power(field, field.random_element(rng), (field.order - 1) // (order**d - 1))
        c = embed(cast(FiniteField[Any], q.field).random_element(rng))
        part = halving_gcd(sum(map(scale, lifted, conjugates(b)), poly([c], field)), f, order)
        if 0 < part.degree < f.degree:
            f = part if 2 * part.degree <= f.degree else f // part
    return conjugates(field.neg(f.coefficients[0]))
