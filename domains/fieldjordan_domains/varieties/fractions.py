"""The ways to write an element of a function field as a fraction, which show where it has a value."""

from fieldjordan_domains.functionfields.element import RationalFunction
from fieldjordan_domains.functionfields.ring import Native
from fieldjordan_domains.varieties.groebner import generated
from fieldjordan_domains.varieties.primes import saturated
from fieldjordan_domains.varieties.space import Space


def fractions_of(space: Space, e: RationalFunction) -> list[tuple[Native, Native]]:
    """Return numerators with denominators. The element has a value just where some denominator is not zero.

    A field clears roots from denominators, and so writes 1/(k + I) as (k - I)/(k^2 + 1), which fails at k = I. The
    denominators that serve are the coefficients of z in the linear relations on the graph of z = e.
    """
    top, bottom = map(space.ring.take, e._value)
    if bottom.is_one() or not space.ring.is_algebraic(top):
        return [(top, bottom)]
    z = space.ring.variables[space.fiber]
    graph = generated(space, space.eliminating_order, [*space.relations, bottom * z - top])
    assert graph is not None  # The element has a value somewhere.
    linear = [space.ring.split(f, space.fiber) for f in saturated(graph, bottom).polys if f.degrees()[space.fiber] == 1]
    return [(-constant, slope) for constant, slope in linear]
