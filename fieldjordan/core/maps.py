"""How two fields are related: which holds the other, which holds both, and the map from one to the other."""

from collections.abc import Callable
from typing import Any, TypeVar

from fieldjordan.core.builtin import BuiltInField, is_built_in
from fieldjordan.core.errors import InputTypeError
from fieldjordan.core.field import E, Field, field_name, same_field

S = TypeVar("S")


def extends(field: object, other: object) -> bool:
    """Tell whether a built-in field's `element` takes every element of the other field."""
    return isinstance(field, BuiltInField) and field._extends(other)


def common_field(a: Field[Any], b: Field[Any]) -> Field[Any] | None:
    """Return the larger of two fields, or else the one that they generate, or else None."""
    if same_field(a, b) or extends(a, b):
        return a
    if extends(b, a):
        return b
    if isinstance(a, BuiltInField) and isinstance(b, BuiltInField):
        return a._join(b) or b._join(a)
    return None


def compare_by_value(a: Field[Any], b: Field[Any]) -> bool:
    """Tell whether the elements of two fields compare as they are. That needs no common field, which may be huge."""
    return a.characteristic == b.characteristic == 0 and is_built_in(a) and is_built_in(b) and not same_field(a, b)


def find_map(source: Field[S], target: Field[E]) -> Callable[[S], E] | None:
    """Return the natural homomorphism, or None. It raises `InputError` for an element that has no image."""
    if same_field(source, target):
        same: Callable[[Any], E] = target.element
        return same
    found: Callable[[S], E] | None = source._map_to(target) if isinstance(source, BuiltInField) else None
    if found is None and isinstance(target, BuiltInField):
        return target._map_from(source)
    return found


def natural_map(source: Field[S], target: Field[E]) -> Callable[[S], E]:
    """Return what `find_map` does, or raise an error that says why there is no map."""
    found = find_map(source, target)
    if found is not None:
        return found
    if source.characteristic != target.characteristic:
        reason = f"their characteristics are {source.characteristic} and {target.characteristic}"
    elif isinstance(source, BuiltInField) and isinstance(target, BuiltInField):
        reason = "neither lies in the other in a natural way"
    else:
        reason = "only the prime field has a known place in a field of your own. Map the entries yourself"
    raise InputTypeError(f"there is no natural map from {field_name(source)} to {field_name(target)}: {reason}")
