"""Reading the arguments that several calls share."""

from collections.abc import Sequence
from operator import index
from typing import Any

from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.errors import CapabilityError, InputError, InputTypeError, LimitError, quote
from fieldjordan.core.field import E, Field, field_name, finite_order
from fieldjordan.core.poly import Poly
from fieldjordan.core.raw_data import NamedField
from fieldjordan.io.data.grid import largest_side

#: The side of the largest matrix that is built from a size alone.
LARGEST_SIZE = 10_000


def natural(value: Any, role: str, least: int = 0) -> int:
    """Return an argument as an int of at least `least`, or raise."""
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise InputTypeError(f"{role} must be an integer, not {quote(value)}")
    if index(value) < least:
        raise InputError(f"{role} must be at least {least}, not {quote(value)}")
    return int(index(value))


def require_finite(field: Field[E], call: str) -> int:
    """Return the order of a finite field, or raise."""
    order = finite_order(field)
    if order is not None:
        return order
    name = field_name(field)
    if field.characteristic == 0 or isinstance(field, BuiltInField):
        raise InputError(f"{call} needs a finite field such as GF(2), and {name} is infinite")
    raise CapabilityError(f"{call} needs a finite field. If {name} is one, give it order and random_element(rng)")


def read_poly(given: Any, field: Field[Any] | NamedField | None) -> Poly[Any]:
    """Read a `Poly`, a `galois.Poly`, text such as "x^2 + 1", or coefficients from the lowest."""
    if field is None and isinstance(given, str | Sequence):
        raise InputTypeError(f"{quote(given)} is not a Poly, so it needs a field as well")
    return Poly(given, field)


def matrix_size(n: Any, field: Field[Any] | None = None) -> int:
    """Return the side of a matrix that the library is to build, or raise. A small field allows more."""
    size, largest = natural(n, "n"), max(LARGEST_SIZE, largest_side(field))
    if size > largest:
        raise LimitError(f"n may be {largest} at most, not {quote(size)}")
    return size
