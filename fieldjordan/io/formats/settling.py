"""The field of a matrix's parsed entries: what the text names, what the entries carry, and their parameters."""

from typing import Any

from fieldjordan.core import limits
from fieldjordan.core.builtin import base_field_of, names_of
from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.core.expression import Call, Name, Node, Number, Sum, rewrite, walk
from fieldjordan.core.field import Field, field_name, generators_of, same_field
from fieldjordan.core.trees import polynomial_tree
from fieldjordan.io.formats.grid import Grid, agreed_field, constants_of, larger_field
from fieldjordan.io.formats.residues import without_residues
from fieldjordan.io.formats.scope import Scope
from fieldjordan_domains.finite import GF
from fieldjordan_domains.finite.moduli import digits
from fieldjordan_domains.finite.primitive import primitive_element
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.leaves import skeleton

_ALPHA = "\N{GREEK SMALL LETTER ALPHA}"


def _least_primitive_element(field: GF) -> Node:
    """Return what galois prints as its alpha, unless it was given another."""
    if field.order.bit_length() > limits.PRIMITIVE_ROOT_BITS + 1:
        raise LimitError(f"{_ALPHA} is read in fields of up to {limits.PRIMITIVE_ROOT_BITS} bits")
    coefficients = [Number(c) for c in digits(int(primitive_element(field)), field.characteristic, field.degree)]
    return Sum(((polynomial_tree(coefficients, Name("".join(field.names))), False),))


def _other_names(field: Field[Any] | None, grid: Grid, scope: Scope) -> dict[Node, Node]:
    """Return what other systems' names for the generator mean in this field."""
    constants = constants_of(field)
    others: dict[Node, Node] = {}
    for own in (grid.field, scope.carried):  # A field may be equal to the given one, under another name.
        if own is not None and constants is not None and names_of(own) and same_field(own, constants):
            others |= {
                Name(theirs): Name(ours) for theirs, ours in zip(names_of(own), names_of(constants), strict=False)
            }
    if isinstance(constants, GF):
        aliases = (f"z{constants.degree}", *grid.aliases)  # The first is Sage's.
        others |= {Name(alias): Name(ours) for alias in scope.parameters_among(aliases) for ours in constants.names}
        if scope.parameters_among([_ALPHA]):
            others[Name(_ALPHA)] = _least_primitive_element(constants)
    return {theirs: ours for theirs, ours in others.items() if theirs != ours}


def settled(entries: list[Any], grid: Grid, scope: Scope) -> tuple[list[Any], Field[Any] | None]:
    """Return the entries in our own notation, and the field that the text and the caller agree on, if any."""
    scope.check()
    field = agreed_field(larger_field(grid.field, scope.carried), scope.given)
    if any(isinstance(entry, Node) and not isinstance(entry, Number) for entry in entries):
        entries, own = without_residues(entries, field)
        scope.free |= own is not field
        field = own
        if others := _other_names(field, grid, scope):
            entries = [rewrite(e, lambda node: others.get(node, node)) if isinstance(e, Node) else e for e in entries]
    if field is not None and field.characteristic and (grid.multiples or scope.carried is not None):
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
