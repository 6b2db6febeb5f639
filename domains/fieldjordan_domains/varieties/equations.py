"""The equations of a variety as a user reads them."""

from contextlib import suppress

from fieldjordan.core.errors import LimitError
from fieldjordan_domains.functionfields.element import RationalFunction, readable
from fieldjordan_domains.functionfields.ring import Native
from fieldjordan_domains.varieties.groebner import Run, whole_space
from fieldjordan_domains.varieties.ideals import Ideal
from fieldjordan_domains.varieties.space import Space

#: The steps that may be spent on finding which of a variety's equations follow from the others.
_TRIMMING_STEPS = 300_000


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
