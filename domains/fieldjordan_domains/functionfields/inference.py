"""The field that some expressions generate. Plain names need no SymPy."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, cast

from fieldjordan.core import upward
from fieldjordan.core.builtin import constants_of, names_of
from fieldjordan.core.errors import FieldJordanError, InputError, InputTypeError, NameClashError, quote
from fieldjordan.core.field import Field, field_name
from fieldjordan.core.maps import common_field, extends
from fieldjordan.core.text.parser import Name, Node, parse_expression, plain_signs
from fieldjordan_domains.algebraic import NumberField
from fieldjordan_domains.finite import GF
from fieldjordan_domains.functionfields.field import FunctionField, new_field
from fieldjordan_domains.functionfields.generators import Generator, radicals_of, ring_over
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.leaves import as_entry, is_sympy, name_of, skeleton


def is_extensible(field: object) -> bool:
    """Tell whether parameters can be adjoined to a field."""
    return field is QQ or isinstance(field, GF | NumberField | FunctionField)


def field_of(leaves: Sequence[Any], base: Any, *, declare: bool = False) -> Field[Any]:
    """Return the field of some parsed or SymPy leaves over a base. With `declare`, text may name new functions."""
    if not is_extensible(base):
        raise InputTypeError(f"parameters need QQ, a number field or GF as their base, not {field_name(base)}")
    if isinstance(base, FunctionField):
        return field_of([*_leaves_of(base), *leaves], base.base, declare=declare)
    leaves = [leaf for leaf in leaves if name_of(leaf) not in names_of(base)]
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
    return [Name(g.text) if g.given is None else g.given for g in field._all_generators]


def declared_field(generators: Sequence[object], base: Any) -> Field[Any]:
    """Return the field that a text lists, or a pickle. A pickle has the field's own generators.

    A pickled element is exponents of those very generators, and a saved form's blocks are sorted by them. So a
    relation that was not known when they were written must not remove one.
    """
    if any(map(is_sympy, generators)):
        from fieldjordan_domains.functionfields.towers import listed_field

        return listed_field(tuple(generators), base, str(base))
    field = generated_field(generators, base)
    if isinstance(field, FunctionField) and field._roots:
        from fieldjordan_domains.functionfields.towers import with_listed_radicands

        return with_listed_radicands(field, list(map(str, generators)))
    return field


def generated_field(generators: Sequence[object], base: Any) -> Field[Any]:
    """Return the field of generators that are SymPy expressions, or texts such as "k", "k: positive" and "sqrt(k)"."""
    base = upward.recognition.as_field(base)
    leaves: list[Any] = []
    entries = []
    symbols: dict[str, Any] = {}
    if declarations := [given for given in generators if isinstance(given, str) and ":" in given]:
        from fieldjordan_domains.functionfields.symbols import declared

        symbols = declared(declarations)
    for given in generators:
        if isinstance(given, str) and given.isalnum() and "^" in plain_signs(given):
            raise InputError(f"{quote(given)} is a power, not a name. Give its base, or a name such as x2")
        entry = as_entry(symbols.get(given, given) if isinstance(given, str) else given)
        if name_of(entry) in names_of(base):
            raise InputError(f"{quote(name_of(entry))} already names a generator of {base}. Choose another name")
        if isinstance(entry, Node) and name_of(entry) not in (None, "I", "pi") and entry in leaves:
            raise InputError(f"the parameter {quote(given)} is given twice")
        entries.append(entry)
        leaves += skeleton(entry)[1]
    field = field_of(leaves, base, declare=True)
    if isinstance(field, NumberField) and field.radicals:
        return NumberField(*radicals_of(base), *entries)
    return field


def require_supported(generators: Sequence[object]) -> None:
    """Raise for a text such as "floor(k)". A saved field is not asked: there it is `Function("floor")`."""
    for given in generators:
        if isinstance(given, str) and "(" in given:  # Plain names do not load SymPy.
            from fieldjordan_domains.algebraic.symbolic import refuse_unsupported

            refuse_unsupported(parse_expression(given.partition(":")[0]))


def joined(first: FunctionField, second: object) -> Field[Any] | None:
    """Return the field that a function field and another built-in field generate, or None."""
    if not is_extensible(second):
        return None
    other = cast(Field[Any], second)
    base = common_field(first.base, constants_of(other))
    if base is None or other.characteristic != first.characteristic:
        return None
    twins = {g.text: g for g in first._all_generators}
    for g in other._all_generators if isinstance(other, FunctionField) else ():
        if g.text in twins and g.differs_from(twins[g.text]):
            raise NameClashError.of(g.text)
    leaves = [*_leaves_of(first), *(_leaves_of(other) if isinstance(other, FunctionField) else ())]
    try:
        larger = field_of(leaves, base)
    except FieldJordanError:
        return None
    return larger if extends(larger, first) and extends(larger, other) else None
