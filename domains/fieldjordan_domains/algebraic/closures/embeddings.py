"""The maps into a closure, and out of one."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

from fieldjordan.core import limits
from fieldjordan.core.builtin import BuiltInField, constants_of
from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.field import E, Field, Rational, field_name, finite_order
from fieldjordan.core.maps import extends, find_map
from fieldjordan.core.poly import Poly, poly
from fieldjordan_domains.algebraic.absolute import Absolute, simplest
from fieldjordan_domains.algebraic.closures.element import Algebraic, parts
from fieldjordan_domains.algebraic.extensions import Root
from fieldjordan_domains.algebraic.numbers.field import NumberField
from fieldjordan_domains.algebraic.values import NotInFieldError, absolute_of, not_in

if TYPE_CHECKING:
    from fieldjordan_domains.algebraic.closures.field import Closure

S = TypeVar("S")


def _over_base(field: Closure[E], f: Poly[Rational]) -> Poly[E]:
    return poly(map(field.base.element, f.coefficients), field.base)  # type: ignore[arg-type]  # K holds QQ.


def number_in(field: Closure[E], number: Absolute) -> Algebraic[E]:
    """Return an algebraic number as an element of the closure of a built-in field of characteristic 0.

    Numbers that share a root keep sharing one, so that they still combine. Where any two of them would combine
    anyway, one of lower degree is written in its own root, as it is when it is typed.
    """
    if number.value.degree < 1:
        return field._at(_over_base(field, number.value), None)
    if number.modulus.degree**2 <= limits.MIXED_DEGREE and simplest(number).modulus.degree < number.modulus.degree:
        number = simplest(number)
    root = number.generator
    image = field._known_roots.get(root, lambda: field._mixer.identify(_over_base(field, root.modulus), root.ball))
    return field._value_at(_over_base(field, number.value), image)


def _no_image(root: Algebraic[S], target: Field[E]) -> NotInFieldError:
    return NotInFieldError(
        f"{quote(root)} has no natural image in {field_name(target)}: nothing fixes which of the conjugate roots there"
        " it would be. Use over_splitting_field()"
    )


def _by_name(source: Closure[S], root: Root[S], target: Field[E]) -> E:
    """Return a root that has no value in another field. Only a square root in characteristic 0 has a name there."""
    element = source._formal_root(root.extension.modulus, root.place)
    if source.characteristic or not root.extension.is_radical or not isinstance(target, BuiltInField):
        raise _no_image(element, target)
    try:
        image: E = target.from_sympy(element.to_sympy())
    except InputError:
        raise not_in(target, element) from None
    return image


def _root_in(source: Closure[S], root: Root[S], field: Closure[E], embed: Callable[[S], E]) -> Algebraic[E]:
    """Return a root over another base here: by its value, or if it is formal, by its polynomial and its place."""
    q = poly(map(embed, root.extension.modulus.coefficients), field.base)
    if root.extension.is_numeric:
        return field._mixer.identify(q, root.ball)
    if finite_order(field.base) or not q.is_irreducible():
        return _by_name(source, root, field)
    return field._formal_root(q, root.place)


def between_closures(source: Closure[S], field: Closure[E]) -> Callable[[Algebraic[S]], Algebraic[E]] | None:
    """Return the map between closures of different fields, or None if they share nothing."""
    embed = find_map(source.base, field.base)
    if embed is None and not (source._holds_all_numbers and field._holds_all_numbers):
        return None

    def image(e: Algebraic[S]) -> Algebraic[E]:
        value, root = parts(e)
        in_base = root is None and extends(field.base, source.base)
        if field._holds_all_numbers and not in_base and (number := absolute_of(e)) is not None:
            return number_in(field, number)
        if embed is None:
            raise not_in(field, e)
        f = poly(map(embed, value.coefficients), field.base)
        if root is None:
            return field._at(f, None)
        point = field._known_roots.get((source, root), lambda: _root_in(source, root, field, embed))
        return field._value_at(f, point)

    return image


def out_of_closure(source: Closure[S], target: Field[E]) -> Callable[[Algebraic[S]], E] | None:
    """Return the map to a field that is no closure: by complex value, and else for the elements of the base."""
    embed = find_map(source.base, target)
    if embed is None:
        return None

    constants = constants_of(target)

    def by_value(e: Algebraic[S]) -> E:
        if not isinstance(constants, NumberField):
            raise not_in(target, e)
        return target.element(constants.element(e))  # type: ignore[arg-type]  # Both take an element by its value.

    def image(e: Algebraic[S]) -> E:
        value, root = parts(e)
        if root is None:
            return embed(source._lower(e))
        if absolute_of(e) is not None:
            return by_value(e)
        own = source._formal_root(root.extension.modulus, root.place)
        point = _by_name(source, root, target) if absolute_of(own) is None else by_value(own)
        return poly(map(embed, value.coefficients), target)(point)

    return image
