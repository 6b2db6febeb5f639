"""The field that some expressions generate. Plain names need no SymPy."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, cast

from fieldjordan.core.errors import FieldJordanError, InputError, InputTypeError, quote
from fieldjordan.core.expression import Name, Node, parse_expression
from fieldjordan.core.field import Field, field_name, require_field
from fieldjordan.core.maps import extends
from fieldjordan_domains.algebraic import NumberField
from fieldjordan_domains.finite import GF
from fieldjordan_domains.functionfields.field import FunctionField, new_field
from fieldjordan_domains.functionfields.generators import Generator, ring_over
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.leaves import as_entry, name_of, skeleton


def is_extensible(field: object) -> bool:
    """Tell whether parameters can be adjoined to a field."""
    return field is QQ or isinstance(field, GF | NumberField | FunctionField)


def field_of(leaves: Sequence[Any], base: Any, *, declare: bool = False) -> Field[Any]:
    """Return the field of some parsed or SymPy leaves over a base. With `declare`, text may name new functions."""
    if not is_extensible(base):
        raise InputTypeError(f"parameters need QQ, a number field or GF as their base, not {field_name(base)}")
    if isinstance(base, FunctionField):
        return field_of([*_leaves_of(base), *leaves], base.base, declare=declare)
    leaves = [leaf for leaf in leaves if name_of(leaf) not in getattr(base, "names", ())]
    if all(isinstance(leaf, Name) and leaf.name not in ("I", "pi") for leaf in leaves):
        names = frozenset(leaf.name for leaf in leaves)
        return _of_names(names, base, str(base)) if names else cast(Field[Any], base)
    from fieldjordan_domains.functionfields.towers import tower_of

    field: Field[Any] = tower_of(leaves, base, declare)
    return field


@lru_cache(maxsize=256)
def _of_names(names: frozenset[str], base: Any, spelling: str) -> FunctionField:
    """The spelling keeps apart equal bases whose generators have different names."""
    return new_field(base, ring_over(base, len(names)), sorted(map(Generator, names), key=lambda g: g.key))


def _leaves_of(field: FunctionField) -> list[Any]:
    return [Name(g.text) if g.given is None else g.given for g in field.all_generators]


def declared_field(generators: Sequence[object], base: Any) -> Field[Any]:
    """Return the field of generators that are SymPy expressions, or texts such as "k", "k: positive" and "sqrt(k)"."""
    require_field(base)
    leaves: list[Any] = []
    entries = []
    for given in generators:
        if isinstance(given, str) and ":" in given:
            from fieldjordan_domains.functionfields.symbols import declared_symbol

            name, _, facts = given.partition(":")
            given = declared_symbol(parse_expression(name), facts)
        entry = as_entry(given)
        if name_of(entry) in getattr(base, "names", ()):
            raise InputError(f"{quote(name_of(entry))} already names a generator of {base}. Choose another name")
        if isinstance(entry, Node) and name_of(entry) not in (None, "I", "pi") and entry in leaves:
            raise InputError(f"the parameter {quote(given)} is given twice")
        entries.append(entry)
        leaves += skeleton(entry)[1]
    field = field_of(leaves, base, declare=True)
    if isinstance(field, NumberField) and field.radicals:
        return NumberField(*getattr(base, "radicals", ()), *entries)
    return field


def joined(first: Any, second: Any) -> Field[Any] | None:
    """Return the field that two fields of radicals or of parameters generate, or None."""
    leaves: list[Any] = []
    bases = set()
    for field in (first, second):
        if not is_extensible(field) or field.characteristic != first.characteristic:
            return None
        if isinstance(field, FunctionField):
            leaves, field = [*leaves, *_leaves_of(field)], field.base
        radicals = getattr(field, "radicals", ())
        leaves += radicals
        bases |= set() if field is QQ or radicals else {field}
    try:
        larger: Field[Any] | None = field_of(leaves, bases.pop() if bases else QQ)
    except FieldJordanError:
        return None
    return larger if extends(larger, first) and extends(larger, second) else None
