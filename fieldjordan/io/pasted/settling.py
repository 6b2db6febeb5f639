"""The field of a matrix's parsed entries: what the text names, what the entries carry, and their parameters."""

from typing import Any

from fieldjordan.core.builtin import base_field_of, constants_of, names_of
from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.field import Field, field_name, generators_of, same_field
from fieldjordan.core.integers import is_ambiguous
from fieldjordan.core.text.parser import Call, Name, Node, Number, walk
from fieldjordan.core.text.trees import substituted
from fieldjordan.io.data.carried_fields import agreed_field, larger_field, least_primitive_element, without_residues
from fieldjordan.io.data.grid import Grid
from fieldjordan.io.pasted.scope import Scope
from fieldjordan_domains.finite import GF
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.leaves import skeleton

_ALPHA = "\N{GREEK SMALL LETTER ALPHA}"


def _other_names(field: Field[Any], grid: Grid, scope: Scope) -> dict[Node, Node]:
    """Return what other systems' names for the generator mean in this field."""
    constants = constants_of(field)
    others: dict[Node, Node] = {}
    for own in (grid.field, scope.carried):  # A field may be equal to the given one, under another name.
        if own is not None and names_of(own) and same_field(own, constants):
            pairs = zip(names_of(own), names_of(constants), strict=False)
            others |= {Name(theirs): Name(ours) for theirs, ours in pairs}
    if isinstance(constants, GF):
        is_galois = scope.system.ints == "digits" and grid.field is not None and not grid.multiples
        aliases = ["x"] if is_galois else [f"z{constants.degree}"]  # The second is Sage's.
        others |= {Name(alias): Name(ours) for alias in scope.parameters_among(aliases) for ours in constants.names}
        if scope.parameters_among([_ALPHA]):
            others[Name(_ALPHA)] = Number(least_primitive_element(constants), is_digits=True)
    return {theirs: ours for theirs, ours in others.items() if theirs != ours}


def are_multiples(grid: Grid, scope: Scope) -> bool:
    """Tell whether the integers of a grid are multiples of one, whatever its field."""
    return grid.multiples or scope.carried is not None or (scope.system.ints == "multiples" and not scope.is_ours)


def _refuse_digits(entries: list[Any], field: Field[Any]) -> None:
    parts = (part for entry in entries if isinstance(entry, Node) for part in walk(entry))
    for part in parts:
        if isinstance(part, Number) and part.is_digits and is_ambiguous(field, int(part.value)):
            raise InputError("a hexadecimal numeral is digits here, but not in the text's system. Give the rows alone")


def settled(entries: list[Any], grid: Grid, scope: Scope) -> tuple[list[Any], Field[Any] | None]:
    """Return the entries in our own notation, and the field that the text and the caller agree on, if any."""
    field = agreed_field(larger_field(grid.field, scope.carried), scope.given)
    if any(isinstance(entry, Node) and not isinstance(entry, Number) for entry in entries):
        entries, own = without_residues(entries, field)
        if own is not None:
            field = agreed_field(own, field)
            scope.free = grid.multiples = True
        if field is not None and (others := _other_names(field, grid, scope)):
            entries = [substituted(entry, others) if isinstance(entry, Node) else entry for entry in entries]
    if field is not None and field.characteristic and are_multiples(grid, scope):
        _refuse_digits(entries, field)
        entries = [entry % field.characteristic if type(entry) is int else entry for entry in entries]
    return entries, field


def with_parameters(entries: list[Any], field: Field[Any] | None, scope: Scope) -> Field[Any] | None:
    """Return the field with what the entries add to it, where that cannot be inferred from them alone."""
    declares = scope.functions or any(scope.symbols.values())
    if scope.given is not None or base_field_of(field) is not None or (field is None and not declares):
        return field
    trees = [entry for entry in entries if isinstance(entry, Node)]
    leaves = list(dict.fromkeys(leaf for tree in trees for leaf in skeleton(tree)[1]))
    names = sorted({part.name for leaf in leaves for part in walk(leaf) if isinstance(part, Name)})
    if field is not None:
        own = generators_of(field)
        for name in sorted(scope.symbols.keys() & own.keys() & set(names)):
            raise InputError(f"{quote(name)} names both a variable and the generator of {field_name(field)}")
        allowed = [name for name in names if name not in own and (scope.free or name in scope.symbols)]
        leaves = [Name(name) for name in allowed if name not in ("I", "pi")]
    elif not any(isinstance(part, Call) and part.name in scope.functions for leaf in leaves for part in walk(leaf)):
        leaves = leaves if any(scope.symbols.get(name) for name in names) else []
    if not leaves:
        return field
    from fieldjordan_domains.functionfields.inference import declared_field

    assumed = {Name(name): f"{name}: {scope.symbols[name]}" for name in names if scope.symbols.get(name)}
    return declared_field([*assumed.values(), *(leaf for leaf in leaves if leaf not in assumed)], field or QQ)
