"""From a chain that nearly fills the space to one that fills it, without starting again.

Over a small field a random vector v often misses a small factor. Let a second vector w generate the rest, with
w g(B) = v h(B), and let f be v's order. Then u = w + v c(B) has u g(B) = v (h + c g)(B). So if h + c g is coprime to f,
u generates v and with it everything, and its order is f g.
"""

from random import Random

from fieldjordan.algorithms.chain import KrylovBasis
from fieldjordan.core.bulk import coefficient_rows, krylov, random_rows, stack, unit_rows
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, monomial, poly

#: So many w are tried, and so many c of so many terms for one w. The space may well have no generator at all.
_VECTORS, _MULTIPLIERS, _TERMS = 6, 12, 8


def completed(own: KrylovBasis[E], b: Matrix[E], rng: Random) -> tuple[Poly[E], Matrix[E]] | None:
    """Return the order and the Krylov rows of a vector that generates the whole space, or None if none was found."""
    n, d, field = b.shape[0], own.order.degree, b.field
    for _ in range(_VECTORS):
        rows = krylov(random_rows(b, 1, rng), b, n - d + 1)
        sweep = own.sweep.extended(rows)
        if len(sweep.rows) == n:
            break
    else:
        return None
    relations = sweep.relations()
    after_v, after_w = relations[:1], relations[-1:]
    h = poly(after_w[0][:d], field)
    g = monomial(field, n - d) - poly(after_w[0][d:], field)
    for _ in range(_MULTIPLIERS):
        c = poly(random_rows(b, 1, rng)[:, : min(d, _TERMS)][0], field)
        if own.order.gcd(h + c * g).degree == 0:
            # In the basis of the two chains, B is a shift but for the last row of each.
            action = stack([unit_rows(b, range(1, d)), after_v, unit_rows(b, range(d + 1, n)), after_w])
            u = coefficient_rows(b, [c + monomial(field, d)], n)
            return own.order * g, krylov(u, action, n) @ stack([own.rows, rows[:-1]])
    return None
