"""Between a function field and the space of its parameters: coordinates, fractions, and a variety's equations."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import combinations

from fieldjordan.core.errors import InputError, LimitError
from fieldjordan_domains.functionfields.element import RationalFunction, readable
from fieldjordan_domains.functionfields.field import FunctionField
from fieldjordan_domains.functionfields.generators import Generator
from fieldjordan_domains.functionfields.ring import Native
from fieldjordan_domains.varieties.groebner import Run, generated, in_order, whole_space
from fieldjordan_domains.varieties.ideals import Ideal
from fieldjordan_domains.varieties.primes import saturated
from fieldjordan_domains.varieties.space import Space
from fieldjordan_domains.varieties.work import Work

#: The steps that may be spent on finding which of a variety's equations follow from the others.
_TRIMMING_STEPS = 300_000


def space_of(field: FunctionField, entries: Iterable[RationalFunction], work: Work) -> Space:
    """Return the space of the generators that the entries need, or raise unless these vary independently."""
    used = {place for e in entries for f in e._value for place, degree in enumerate(f.degrees()) if degree > 0}
    for level, scale in reversed(list(zip(field._root_levels, field._root_scales, strict=True))):
        if level.place in used:
            used |= {place for f in (level.relation, scale) for place, degree in enumerate(f.degrees()) if degree > 0}
    space = Space(field, used.intersection(field._places), work)
    _require_independent(field, [g for place, g in space.generators.items() if place > field._ring.height])
    return space


def _require_independent(field: FunctionField, parameters: list[Generator]) -> None:
    if all(g.is_name for g in parameters):
        return
    import sympy

    from fieldjordan_domains.functionfields.symbols import is_indeterminate

    def symbols(g: Generator) -> set[object]:
        e = g.expression
        return (
            {e} if is_indeterminate(e) else {e, *e.free_symbols, *filter(is_indeterminate, sympy.preorder_traversal(e))}
        )

    number = next(filter(_is_number, parameters), None)
    if number is not None and field._guard is not None:
        raise InputError(f"{number.text} is not known to be independent of the other entries. Use a symbol for it")
    for g, h in combinations(parameters, 2):
        if symbols(g) & symbols(h) or (_is_number(g) and _is_number(h)):
            raise InputError(
                f"{g.text} and {h.text} do not vary independently, so the cases cannot be told by polynomials in them."
                f" Give {h.text} a symbol of its own"
            )


def _is_number(g: Generator) -> bool:
    return not g.is_name and bool(g.expression.is_number)


def denominators_under_roots(space: Space) -> list[Native]:
    """Return the polynomials that the roots' variables are scaled by."""
    scales = zip(space.field._root_levels, space.field._root_scales, strict=True)
    return [space.ring.take(scale) for level, scale in scales if level.place in space.places]


def never_zero(space: Space) -> list[Native]:
    """Return the exponentials."""
    found = []
    for place, g in space.generators.items():
        e = g.given
        if g.is_exponential or (not g.is_name and e.is_Pow and e.base.is_number and not e.is_number):
            found.append(space.ring.variables[place])
    return found


def is_possible(prime: Ideal) -> bool:
    """Tell that a variety does not give a transcendental constant, such as pi, an algebraic value."""
    space = prime.space
    fixed = [place for place, g in space.generators.items() if place > space.ring.height and _is_number(g)]
    if not fixed or set(fixed) <= set(prime.free):
        return True
    others = [place for place in prime.order.places if place not in fixed]
    return all(any(lead[: len(others)]) for lead in in_order(prime, space.ordered(others, fixed)).leads)


def either_sign(space: Space) -> list[str]:
    """Return the texts of the radicals. A variety does not tell their principal values from the others."""
    roots = [g for place, g in space.generators.items() if place <= space.ring.height]
    return [g.text for g in roots if g.given.is_Pow and not _is_number(g)]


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


def as_element(space: Space, f: Native) -> RationalFunction:
    """Return a multiple of a polynomial in the parameters, with coprime integers, as an element of their field."""
    field = space.field
    return field._polynomial(readable(field, [field._ring.reduce(field._ring.take(f))])[0])


def equations_of(prime: Ideal) -> tuple[RationalFunction, ...]:
    """Return the reduced basis, without what follows from the field's relations and from the equations before it."""
    space = prime.space
    with space.work.afresh(space.work.limit + _TRIMMING_STEPS):
        whole = whole_space(space)
        needed = [f for f in prime.basis if whole.divisors.remainder(f)]
    with suppress(LimitError), space.work.afresh(_TRIMMING_STEPS):
        run, kept = Run(space, space.order, whole.basis), []
        for f in needed:
            run.complete()
            if run.remainder(f):
                kept.append(f)
                run.offer([f])
        needed = kept
    polys = [f for f, ordered in zip(prime.polys, prime.basis, strict=True) if ordered in needed]
    return tuple(as_element(space, f) for f in sorted(polys, key=_reading_order))


def _reading_order(f: Native) -> tuple[int, list[int]]:
    return int(f.total_degree()), [-int(e) for e in f.monomial(0)]
