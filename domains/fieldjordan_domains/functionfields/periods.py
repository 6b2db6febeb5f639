"""What a function field shows of the roots of unity among a polynomial's roots, on which a matrix's order depends."""

from __future__ import annotations

from math import prod
from typing import TYPE_CHECKING

from fieldjordan.core.poly import Poly
from fieldjordan_domains.algebraic import NumberField
from fieldjordan_domains.functionfields.element import RationalFunction

if TYPE_CHECKING:
    from fieldjordan_domains.functionfields.field import FunctionField


def _is_free(field: FunctionField) -> bool:
    """Tell whether the generators have no relation that the field lacks, if need be by Schanuel's conjecture."""
    if field._guard is None:
        return True
    from fieldjordan_domains.functionfields.towers import is_free_by_conjecture

    return is_free_by_conjecture(field)


def degree_of_numbers(field: FunctionField) -> int | None:
    """Return a multiple of the degree of the algebraic numbers in the field. Unknown relations could hide more."""
    if field.characteristic or not _is_free(field):
        return None
    below = field.base.degree if isinstance(field.base, NumberField) else 1
    return below * prod(level.degree for level in field._root_levels)


def rules_out_periods(field: FunctionField, f: Poly[RationalFunction]) -> bool:
    """Tell whether a monic polynomial is known to have a root that is neither zero nor a root of unity."""
    # Outside the base only a coefficient without roots is surely transcendental: sqrt(-k) / sqrt(k) is not.
    guard, outside = field._guard, [c._value for c in f.coefficients if c.in_base() is None]
    plain = [c for c in outside if not any(c[0].degrees()[level.place] > 0 for level in field._root_levels)]
    if guard is None or not outside:
        return bool(plain)
    if not all(map(guard.doubts, plain)) or guard.rules_out_periods([c._value for c in f.coefficients]):
        return True
    return bool(plain) and _is_free(field)
