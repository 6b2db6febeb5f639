"""A generator of a finite field's multiplicative group."""

from __future__ import annotations

from itertools import count
from typing import TYPE_CHECKING

from flint import fmpz

from fieldjordan_domains.finite.element import FiniteElement

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

#: q - 1 is factored whole up to the first size, and beyond it only as far as primes of the second.
_WHOLE_BITS, _PRIME_BITS = 130, 40


def primitive_element(field: GF) -> FiniteElement:
    """Return the primitive element with the least number, as galois chooses it.

    Where q - 1 keeps a composite part, the element's order is tested against that part as a whole. Only galois sees
    such an element, and uses it only for logarithms, which at that size it cannot take anyway.
    """
    units = fmpz(field.order - 1)
    parts = units.factor() if units.bit_length() <= _WHOLE_BITS else units.factor_smooth(_PRIME_BITS)
    exponents = [(field.order - 1) // int(part) for part, _ in parts]
    candidates = map(field.element, count(field.characteristic if field.degree > 1 else 1))
    return next(g for g in candidates if all(g**e != 1 for e in exponents))
