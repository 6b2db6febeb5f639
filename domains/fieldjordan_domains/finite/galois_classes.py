"""The galois class of a finite field."""

from __future__ import annotations

from itertools import count
from typing import TYPE_CHECKING, Any

import galois
from flint import fmpz

from fieldjordan.core.scalars import power

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

_FACTOR_BITS = 40


def galois_class(field: GF, modulus: tuple[int, ...]) -> type[galois.FieldArray]:
    """Build the class with a primitive element of our own finding, since galois's search can take minutes."""
    p, k = field.characteristic, field.degree
    options: dict[str, Any] = {"primitive_element": _primitive_number(field), "verify": False}
    if k > 1:
        options["irreducible_poly"] = sum(c * p**i for i, c in enumerate(modulus))
        galois_class(type(field)(p), (0, 1))
    if field.order == 2**63:  # galois's compiled arithmetic overflows at exactly this order.
        options["compile"] = "python-calculate"
    made: type[galois.FieldArray] = galois.GF(p, k, **options)
    return made


def _primitive_number(field: GF) -> int:
    """Return the least primitive element, as galois chooses it.

    Where q - 1 keeps a composite part after a short search, the element's order is tested against that part as a
    whole. galois uses the element only for logarithms there, which at such a size it cannot take anyway.
    """
    units = fmpz(field.order - 1)
    parts = units.factor() if units.bit_length() <= 3 * _FACTOR_BITS else units.factor_smooth(_FACTOR_BITS)
    exponents = [(field.order - 1) // int(part) for part, _ in parts]
    first = field.characteristic if field.degree > 1 else 1
    return next(n for n in count(first) if all(power(field, field.element(n), e) != 1 for e in exponents))
