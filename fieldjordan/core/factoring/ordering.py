"""The order of irreducible factors, which is the order of J's blocks."""

from collections.abc import Iterable
from itertools import groupby
from operator import attrgetter
from typing import Any

from fieldjordan.core.field import E, capabilities, has_own_text
from fieldjordan.core.poly import Poly


def factor_key(factor: Poly[E]) -> tuple[Any, ...]:
    """Order factors by degree, then by their negated coefficients, so that eigenvalues ascend."""
    field = factor.field
    key = capabilities(field).sort_key
    if key is None:
        return (factor.degree,)
    return (factor.degree, *(key(field.neg(c)) for c in factor.coefficients[-2::-1]))


def _any_key(factor: Poly[E]) -> tuple[Any, ...]:
    """Without the field's order, go by the elements' texts, so that similar matrices still get the same J."""
    if capabilities(factor.field).sort_key is None and has_own_text(factor.coefficients[0]):
        return tuple(str(factor.field.neg(c)) for c in factor.coefficients[-2::-1])
    return factor_key(factor)


def in_order(factors: Iterable[Poly[E]]) -> list[Poly[E]]:
    """Sort by `factor_key`, without reading the coefficients of a factor that is alone in its degree."""
    degree = attrgetter("degree")
    ordered: list[Poly[E]] = []
    for _, group in groupby(sorted(factors, key=degree), degree):
        run = list(group)
        ordered += sorted(run, key=_any_key) if len(run) > 1 else run
    return ordered
