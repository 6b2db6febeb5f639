"""The galois class of a finite field."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import galois

from fieldjordan_domains.finite.primitive import primitive_element

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF


def galois_class(field: GF, modulus: tuple[int, ...]) -> type[galois.FieldArray]:
    """Build the class with a primitive element of our own finding, since galois's search can take minutes."""
    p, k = field.characteristic, field.degree
    options: dict[str, Any] = {"primitive_element": int(primitive_element(field)), "verify": False}
    if k > 1:
        options["irreducible_poly"] = sum(c * p**i for i, c in enumerate(modulus))
        galois_class(type(field)(p), (0, 1))
    if field.order == 2**63:  # galois's compiled arithmetic overflows at exactly this order.
        options["compile"] = "python-calculate"
    made: type[galois.FieldArray] = galois.GF(p, k, **options)
    return made
