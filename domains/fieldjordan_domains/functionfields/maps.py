"""The homomorphisms out of a function field. Each is given by the images of the constants and of the generators."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import TYPE_CHECKING, Any

from fieldjordan.core.builtin import base_field_of
from fieldjordan.core.errors import FieldJordanError, InputError, NotInvertibleError, quote
from fieldjordan.core.field import E, Field, field_name, finite_order
from fieldjordan.core.maps import extends, find_map
from fieldjordan.core.scalars import divide, power
from fieldjordan_domains.functionfields.element import RationalFunction, Terms, shown
from fieldjordan_domains.shared.threads import exclusive

if TYPE_CHECKING:
    from fieldjordan_domains.functionfields.field import FunctionField

#: The shifts that are tried for an element whose unique form is 0/0 at a point.
_SHIFTS = 8


def value_of_terms(part: Terms, target: Field[E], constant: Callable[[Any], E], images: Mapping[int, E]) -> E:
    """Return a polynomial's value, given the map of its coefficients and the images of the generators in it."""
    raised = cache(lambda i, exponent: power(target, images[i], exponent))
    total = target.element(0)
    for exponents, c in part:
        term = constant(c)
        for i, exponent in enumerate(exponents):
            if exponent:
                term = target.mul(term, raised(i, exponent))
        total = target.add(total, term)
    return total


def exponents_in(a: RationalFunction) -> list[Sequence[int]]:
    """Return the exponents of `all_generators` in each term of an element."""
    return [exponents for part in shown(a) for exponents, _ in part]


def generators_in(a: RationalFunction) -> set[int]:
    """Return the places, among `all_generators`, of those that an element is written in."""
    return {i for exponents in exponents_in(a) for i, exponent in enumerate(exponents) if exponent}


def specialized(a: RationalFunction, target: Field[E], constant: Callable[[Any], E], images: Mapping[int, E]) -> E:
    """Return an element's value where its generators have these images, or raise `NotInvertibleError`.

    The unique form of 1/(1 + sqrt(k)) is (1 - sqrt(k))/(1 - k), which is 0/0 at k = 1 because a conjugate has a pole
    there. For nearly every c, no conjugate of 1/(a + c) has one, so its unique form gives the value of a.
    """
    field, zero = a.field, target.element(0)

    def parts(e: RationalFunction) -> list[E]:
        return [value_of_terms(part, target, constant, images) for part in shown(e)]

    top, bottom = parts(a)
    if bottom != zero:
        return divide(target, top, bottom)
    if top == zero and field._ring.is_algebraic(a._value[0]):
        for k in range(min(_SHIFTS, finite_order(field.base) or _SHIFTS)):
            shift = field.base.element(k)
            with suppress(KeyError):  # The other form needs a generator that has no image.
                bottom, top = parts(1 / (a + field._constant(shift)))
                if bottom != zero:
                    return target.add(divide(target, top, bottom), target.neg(constant(shift)))
    raise NotInvertibleError(f"the denominator of {quote(a)} vanishes")


class FunctionMap:
    """The map between two function fields that keeps each generator. An element outside the target is refused."""

    def __init__(self, source: FunctionField, target: FunctionField, constant: Callable[[Any], Any]) -> None:
        self._source, self._target = source, target
        self._constant = lambda c: target._constant(constant(c))
        self._images: dict[int, RationalFunction] = {}
        twins = {g.text: g for g in target._all_generators}
        for i, g in enumerate(source._all_generators):
            if g.text in twins and g.differs_from(twins[g.text]):
                continue
            if g.text in target.generators:
                self._images[i] = target.generators[g.text]
            elif g.given is not None:
                with suppress(FieldJordanError):
                    self._images[i] = target.from_sympy(g.given)

    @property
    def is_total(self) -> bool:
        """Whether every generator has an image."""
        return len(self._images) == len(self._source._all_generators)

    def __call__(self, a: RationalFunction) -> RationalFunction:
        target = self._target
        if self.is_total or generators_in(a) <= self._images.keys():
            return specialized(a, target, self._constant, self._images)
        if not target.characteristic and any(g.given is not None for g in self._source._all_generators):
            for expression in _spellings(a.to_sympy()):
                with suppress(InputError):
                    return target.from_sympy(expression)
        raise InputError(f"{quote(a)} is not an element of {target}")


def _spellings(e: Any) -> Iterator[Any]:
    """Yield an expression, and then with its products merged, as cos(k)^2 is into a function of cos(2*k)."""
    import sympy
    from sympy.simplify.fu import TR8

    @exclusive()
    def merged(part: Any) -> Any:
        return sympy.powsimp(sympy.expand(TR8(sympy.expand(part))), combine="exp")

    yield e
    top, bottom = sympy.fraction(e)
    yield merged(top) / merged(bottom)
    yield merged(top * bottom) / merged(bottom**2)


def map_of_constants(source: FunctionField, target: Field[E]) -> Callable[[RationalFunction], E] | None:
    """Return the map to a field without parameters, which takes the constants alone. Any other knows its own map."""
    if isinstance(target, type(source)) or isinstance(base_field_of(target), type(source)):
        return None
    constant = find_map(source.base, target)
    if constant is None:
        return None

    def image(a: RationalFunction) -> E:
        c = a.in_base()
        if c is None:
            raise InputError(f"{quote(a)} is no constant, so it is not an element of {field_name(target)}. Use subs")
        return constant(c)

    return image


def function_map(field: FunctionField, source: FunctionField) -> FunctionMap | None:
    """Return the map from another function field, which is found once."""

    def find() -> FunctionMap | None:
        if source._is_of_variety and source != field:  # No other field has its equations.
            return None
        constant = find_map(source.base, field.base)
        return None if constant is None else FunctionMap(source, field, constant)

    return field._maps.get(source, find)


def map_from(field: FunctionField, source: Field[Any]) -> Callable[[Any], RationalFunction] | None:
    """Return the map that keeps each generator and takes the constants by their own natural map."""
    if isinstance(source, type(field)):
        return function_map(field, source)
    constant = find_map(source, field.base)
    return None if constant is None else lambda c: field._constant(constant(c))


def has_subfield(field: FunctionField, other: object) -> bool:
    """Tell whether the other field is a subfield."""
    if not isinstance(other, type(field)):
        return other == field.base or extends(field.base, other)
    if other == field:
        return True
    if field._guard is not None and len(field._all_generators) > len(other._all_generators) and other._extends(field):
        return False  # The two are one field, and the other knows a relation that this one lacks.
    image = function_map(field, other) if field._extends(other.base) else None
    return image is not None and image.is_total
