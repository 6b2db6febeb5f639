"""The irreducible factors of FLINT's multivariate polynomials.

python-flint raises OverflowError while it sorts factors whose coefficients pass 2^31, so over a large prime field they
may have to be found here, by Hensel lifting.
"""

from functools import reduce
from itertools import combinations
from math import prod
from random import Random
from typing import Any

from flint import fmpz_mod_poly_ctx

from fieldjordan_domains.functionfields.ring import Ring


def distinct_factors(ring: Ring, f: Any) -> list[Any]:
    """Return the distinct irreducible factors of a polynomial that is not zero, as if there were no relations."""
    try:
        return [q for q, _ in f.factor()[1]]
    except OverflowError:
        place = next(i for i, degree in enumerate(f.degrees()) if degree > 0)
    content = ring.content(ring.split(f, place))
    f /= content
    squarefree = f / f.gcd(f.derivative(place))  # The prime is far above every degree.
    return [*distinct_factors(ring, content), *_lifted_factors(ring, squarefree, place)]


def _lifted_factors(ring: Ring, f: Any, place: int) -> list[Any]:
    """Make f monic in one variable, move a good point of the others to the origin, and factor there."""
    *lower, lead = ring.split(f, place)
    monic = ring.join([*(c * lead ** (len(lower) - 1 - i) for i, c in enumerate(lower)), ring.one], place)
    univariate, rng = fmpz_mod_poly_ctx(ring.characteristic), Random(0)
    while True:
        offsets = [rng.randrange(ring.characteristic) * (i != place) for i in range(len(ring.variables))]
        moved = monic.compose(*(v + c for v, c in zip(ring.variables, offsets, strict=True)))
        image = univariate([int(c(*[0] * len(offsets))) for c in ring.split(moved, place)])
        if image.is_squarefree():
            break
    back = [v * lead if i == place else v - offsets[i] for i, v in enumerate(ring.variables)]
    factors = [q.compose(*back) for q in _recombined(ring, moved, [q for q, _ in image.factor()[1]], place)]
    return [q / ring.content(ring.split(q, place)) for q in factors]


def _recombined(ring: Ring, f: Any, images: list[Any], place: int) -> list[Any]:
    def native(g: Any) -> Any:
        return ring.join([int(c) for c in g.coeffs()], place)

    def product(polys: Any, order: int) -> Any:
        def cut(g: Any) -> Any:
            return ring.context.from_dict({es: c for es, c in g.terms() if sum(es) - es[place] <= order})

        return cut(reduce(lambda g, h: cut(g * h), polys))

    starts, order = list(map(native, images)), max(int(sum(es) - es[place]) for es in f.monoms())
    weights = [native((prod(images) // q).inverse_mod(q)) for q in images]
    lifts = starts
    for k in range(1, order + 1):
        error = product([f], k) - product(lifts, k)
        lifts = [lift + error * w % q for lift, w, q in zip(lifts, weights, starts, strict=True)]
    found, size = [], 1
    while 2 * size <= len(lifts):
        for chosen in combinations(lifts, size):
            candidate = product(chosen, order)
            if (f % candidate).is_zero():
                found.append(candidate)
                f, lifts = f / candidate, [lift for lift in lifts if lift not in chosen]
                break
        else:
            size += 1
    return [*found, f]
