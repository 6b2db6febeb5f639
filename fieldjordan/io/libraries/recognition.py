"""The one place that recognises other libraries' objects. It looks only in libraries that are already loaded."""

import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.errors import InputTypeError, quote
from fieldjordan.core.field import Field, field_name, require_field
from fieldjordan.io.libraries import flint_types
from fieldjordan_domains.finite import GF


class Carried(NamedTuple):
    """The content of a matrix or a polynomial that carries its field.

    Attributes:
        field: The equal field of ours, or None where the entries show it.
        rows: Its own entries. A polynomial has one row, lowest first.
        columns: The length of a row.
    """

    field: Field[Any] | None
    rows: Sequence[Sequence[Any]]
    columns: int


def _is_a(value: object, module: str, name: str) -> bool:
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], name, ()))


def package_of(value: object) -> str:
    """Return the top package that defines a value's type, without importing it."""
    return str(type(value).__module__).partition(".")[0]  # That of SymPy's f(t) is None.


def is_galois_array(value: object) -> bool:
    """Tell whether a value is one of galois's arrays or scalars."""
    return _is_a(value, "galois", "FieldArray")


def is_domain_matrix(value: object) -> bool:
    """Tell whether a value is SymPy's `DomainMatrix`."""
    return _is_a(value, "sympy.polys.matrices", "DomainMatrix")


def carries_field(data: Any) -> bool:
    """Tell whether another library's matrix is over a field of its own, which is more than QQ."""
    if is_domain_matrix(data):
        return not (data.domain.is_ZZ or data.domain.is_QQ)
    return is_galois_array(data) or isinstance(data, flint_types.MODULAR_MATRICES)


def as_field(given: Any) -> Field[Any]:
    """Return the field that a call was given: itself, or ours for its text or for another library's field."""
    if isinstance(given, BuiltInField):
        return given
    if isinstance(given, str):
        from fieldjordan.io.fields import parse_field

        return parse_field(given)
    if isinstance(given, type) and _is_galois_class(given):
        return GF(given)
    if _is_a(given, "sympy.polys.domains.domain", "Domain"):
        from fieldjordan.io.libraries import sympy_domains

        return sympy_domains.field_of(given)
    if isinstance(given, flint_types.CONTEXTS):
        return flint_types.field_of(given)
    require_field(given)
    field: Field[Any] = given
    return field


def _is_galois_class(kind: type) -> bool:
    return "galois" in sys.modules and issubclass(kind, sys.modules["galois"].FieldArray)


def optional_field(given: object) -> Field[Any] | None:
    """Return what `as_field` does, or None where no field was given."""
    return None if given is None else as_field(given)


def carried_matrix(data: Any) -> Carried | None:
    """Return the content of a `DomainMatrix` or of FLINT's matrix, and None for any other data."""
    if is_domain_matrix(data):
        from fieldjordan.io.libraries import sympy_domains

        return Carried(*sympy_domains.content(data.domain, data.to_list()), data.shape[1])
    if package_of(data) == "flint" and hasattr(data, "ncols"):
        return Carried(*flint_types.content(data, data.tolist()), data.ncols())
    return None


def carried_polynomial(data: Any, field: Field[Any] | None) -> Carried | None:
    """Return the coefficients of a polynomial of galois, of FLINT or over one of SymPy's domains, or else None."""
    if _is_a(data, "galois", "Poly"):
        own = GF(data.field) if field is None or isinstance(field, BuiltInField) else field
        return Carried(own, [list(data.coeffs[::-1])], len(data.coeffs))
    if package_of(data) == "flint" and hasattr(data, "coeffs"):
        return Carried(*flint_types.content(data, [data.coeffs()]), len(data.coeffs()))
    if _is_a(data, "sympy.polys.rings", "PolyElement") and data.ring.ngens == 1:
        domain, coefficients = data.ring.domain, data.to_dense()
    elif _is_a(data, "sympy", "Poly") and data.is_univariate and _is_algebraic(data.domain):
        domain, coefficients = data.domain, data.as_list(native=True)
    else:
        return None
    if getattr(field, "domain", None) == domain:
        return Carried(field, [coefficients[::-1]], len(coefficients))
    from fieldjordan.io.libraries import sympy_domains

    return Carried(*sympy_domains.content(domain, [coefficients[::-1]]), len(coefficients))


def _is_algebraic(domain: Any) -> bool:
    """Tell whether a polynomial's domain was chosen, and says more than the coefficients' expressions do."""
    return bool(domain.is_AlgebraicField or domain.is_FiniteField or hasattr(domain, "modulus"))


def galois_class_of(field: object) -> Any:
    """Return the galois class of `GF` or of a `GaloisField`, or raise."""
    if not hasattr(field, "galois"):
        raise InputTypeError(f"only what is over GF has a galois form, and this is over {field_name(field)}")
    return field.galois


def foreign_element(value: Any, field: Field[Any] | None) -> Any:
    """Return another library's element as ours, or as an int or a SymPy expression. Return any other value as it is."""
    if is_galois_array(value):
        if value.shape:
            raise InputTypeError(f"{quote(value)} is an array, not an entry")
        return GF(type(value)).element(int(value))
    if package_of(value) == "flint":
        return flint_types.element_of(value)
    if not hasattr(value, "free_symbols") and type(value).__module__.startswith(("sympy.polys", "sympy.external")):
        from fieldjordan.io.libraries import sympy_domains

        return sympy_domains.element_of(value, field)
    return value
