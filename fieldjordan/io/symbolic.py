"""Entries with names, roots and functions: the field that they need, their elements, and the way back to SymPy."""

from collections.abc import Callable, Mapping
from typing import Any

from fieldjordan.core.errors import FieldJordanError, InputError, InputTypeError, quote
from fieldjordan.core.field import E, Field, field_name
from fieldjordan.core.matrix import Matrix
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.leaves import name_of, skeleton, value_of


def infer_field(entries: Mapping[int, Any], place: Callable[[int], str], base: Field[Any] = QQ) -> Field[Any]:
    """Return the field that parsed and SymPy expressions, given by their indices, generate over a base."""
    from fieldjordan_domains.functionfields.inference import field_of

    first: dict[Any, int] = {}
    for index, entry in entries.items():
        try:
            for leaf in skeleton(entry)[1]:
                first.setdefault(leaf, index)
        except FieldJordanError as error:
            raise type(error)(f"{place(index)}: {error}") from None
    try:
        return field_of(list(first), base)
    except FieldJordanError as error:
        culprit = getattr(error, "leaf", None)
        if culprit not in first:
            raise
        raise type(error)(f"{place(first[culprit])}: {error}") from None


def symbolic_element(entry: Any, field: Field[E]) -> E:
    """Return a parsed or a SymPy expression as an element of a built-in field."""
    own: Callable[[Any], E] | None = getattr(field, "from_sympy", None)
    if own is not None:
        return own(entry)
    generators: Mapping[str | None, E] = getattr(field, "generators", {})

    def named(leaf: Any) -> E:
        if name_of(leaf) not in generators:
            raise InputError(f"{quote(leaf)} is not an element of {field_name(field)}")
        return generators[name_of(leaf)]

    return value_of(entry, field, named)


def to_sympy(a: Matrix[Any]) -> Any:
    """Do the work of `Matrix.to_sympy`."""
    import sympy

    return sympy.Matrix(*a.shape, [element_to_sympy(e) for row in a.tolist() for e in row])


def element_to_sympy(e: Any) -> Any:
    """Return an element as a SymPy expression, and a finite field's element as its number."""
    import sympy

    from fieldjordan_domains.shared.sympy_text import rational

    if hasattr(e, "to_sympy"):
        return e.to_sympy()
    if isinstance(e, sympy.Expr):
        return e
    if hasattr(e, "numerator") and hasattr(e, "denominator"):
        return rational(e)
    if hasattr(e, "__int__") and not hasattr(e, "__float__"):
        return sympy.Integer(int(e))
    raise InputTypeError(f"{quote(e)} has no SymPy form. Give the field's elements a to_sympy method")
