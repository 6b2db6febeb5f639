"""The field that some expressions generate."""

from collections.abc import Sequence
from typing import Any

from fieldjordan.core.field import Field
from fieldjordan_domains.numberfields import NumberField


def field_of(leaves: Sequence[Any], base: Field[Any]) -> Field[Any]:
    """Return the field of these leaves."""
    return NumberField(*leaves, 1) if leaves else base


def declared_field(generators: Sequence[str], base: Field[Any]) -> Field[Any]:
    """Return the field of these texts."""
    return field_of(generators, base)
