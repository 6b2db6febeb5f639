"""The function field of leaves that are more than names, and a leaf's value in a given field."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import lru_cache
from math import prod
from typing import Any

import sympy

from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.core.expression import Node
from fieldjordan.core.poly import monomial, poly
from fieldjordan_domains.algebraic import NumberField, OutsideError, lowered
from fieldjordan_domains.algebraic.symbolic import (
    atoms_in,
    field_of_radicals,
    is_algebraic,
    rational_radicals,
    rewritten,
    simplicity,
    to_expression,
    to_text,
    with_radicals_of,
)
from fieldjordan_domains.functionfields.element import RationalFunction, terms
from fieldjordan_domains.functionfields.field import FunctionField, new_field
from fieldjordan_domains.functionfields.generators import ring_over
from fieldjordan_domains.functionfields.lattices import Rewriting, Vector
from fieldjordan_domains.functionfields.relations import common_roots, is_root, refusal, rewrite
from fieldjordan_domains.functionfields.symbols import generator, is_indeterminate, symbol_table
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.leaves import is_leaf, name_of, value_of

#: The largest product of the indices of the roots of parameters.
ROOT_DEGREE = 256

_SPARE = sympy.Dummy("spare")


def tower_of(leaves: Sequence[Any], base: Any, declare: bool) -> Any:
    """Return the field of parsed or SymPy leaves over QQ, a number field or GF."""
    symbols = symbol_table(leaf for leaf in leaves if not isinstance(leaf, Node))
    expressions = [_without_generator(to_expression(leaf, symbols, declare=declare), base) for leaf in leaves]
    return _of_atoms({atom for e in expressions for atom in atoms_in(e)}, base)


def _of_atoms(atoms: set[Any], base: Any) -> Any:
    return _tower(tuple(sorted(atoms, key=simplicity)), base, str(base))


def _without_generator(e: Any, base: Any) -> Any:
    named = [] if base.characteristic else [s for s in e.free_symbols if str(s) in getattr(base, "names", ())]
    return e.xreplace({s: base.generator.to_sympy() for s in named})


def _field_of(expressions: Sequence[Any]) -> Any:
    """Return a field that holds these expressions. The spare symbol makes it a function field."""
    return tower_of([*expressions, _SPARE], QQ, False)


def _coordinates(expressions: Sequence[Any]) -> list[Vector]:
    field = _field_of(expressions)
    tops = field.ring.cleared([field.from_sympy(e)._value for e in expressions])[0]
    return [dict(top.terms()) for top in tops]


def _normal(e: Any) -> Any:
    return e if e.is_Atom or is_indeterminate(e) else _field_of([e]).from_sympy(e).to_sympy()


def _leaves(expressions: Iterable[Any], rewriting: Rewriting) -> set[Any]:
    return {rewriting.generators.get(atom, atom) for e in expressions for atom in atoms_in(e)}


@lru_cache(maxsize=256)
def _tower(atoms: tuple[Any, ...], base: Any, spelling: str) -> Any:
    for atom in atoms if base.characteristic else ():
        if not is_indeterminate(atom):
            raise InputError(f"{quote(atom)} has no meaning over {base}, where a parameter must be a name")
    rewriting = rewrite(atoms, _coordinates, _normal)
    leaves = _leaves((rewriting.values.get(atom, atom) for atom in atoms), rewriting)
    generators = leaves & set(rewriting.generators.values())
    for leaf in generators:
        if not is_leaf(leaf):
            raise refusal(leaf, "is related to the other entries in a way that is not known")
    # The quotient of u^(w + 1) and u^w brings in the leaves of u, whose relations must be found too.
    if new := {leaf for leaf in leaves - generators - set(atoms) if not is_algebraic(leaf)}:
        return _of_atoms({*atoms, *new}, base)
    # A symbol's assumptions are written beside its name, so it is listed even if it occurs only inside a function.
    if new := {s for leaf in leaves for s in leaf.free_symbols if s not in atoms and generator(s).facts}:
        with suppress(InputError):
            return _of_atoms({*atoms, *new}, base)
    given_roots = sorted((leaf for leaf in leaves if is_root(leaf) and not is_algebraic(leaf)), key=simplicity)
    shared = list(common_roots(given_roots))
    leaves = (leaves - set(given_roots)) | {atom for _, _, factor, _ in shared for atom in atoms_in(factor)}
    constants = {leaf for leaf in leaves if is_algebraic(leaf)}
    if constants and not getattr(base, "names", ()):
        base = field_of_radicals([*getattr(base, "radicals", ()), *constants])
        base = base if base.degree > 1 else QQ
    for constant in constants if getattr(base, "names", ()) else ():
        base.from_sympy(constant)
    sines = {leaf for leaf in leaves - constants if leaf.func is sympy.sin and sympy.cos(leaf.args[0]) in leaves}
    free = leaves - constants - sines
    if not free:
        return base
    parameters = sorted(map(generator, free), key=lambda g: g.key)
    field = new_field(base, ring_over(base, len(parameters)), parameters)
    if len({g.text for g in parameters}) < len(parameters):
        raise InputError(f"two different parameters are written alike in {field}. Give them different names")
    for sine in sorted(sines, key=simplicity):
        field = _adjoin(field, sine, 2, 1 - field.from_sympy(sympy.cos(sine.args[0])) ** 2)
    for root in sorted({root for _, root, _, _ in shared}, key=simplicity):
        field = _adjoin(field, root, int(root.exp.q), field.from_sympy(root.base))
    return field


def _adjoin(field: FunctionField, root: Any, index: int, radicand: RationalFunction) -> FunctionField:
    if index * prod(level.degree for level in field.root_levels) > ROOT_DEGREE:
        raise LimitError(f"with {quote(root)} the indices of the roots of parameters multiply to over {ROOT_DEGREE}")
    if [(q.degree, e) for q, e in field.factor(monomial(field, index) - poly([radicand], field))] != [(index, 1)]:
        raise refusal(root, "has a sign or a branch that is not known unless its symbols are declared positive")
    top, bottom = radicand._value
    ring = field.ring.extended([-top * bottom ** (index - 1), *[0] * (index - 1), 1])
    roots, scales = (*field.roots, generator(root)), (*field.root_scales, bottom)
    return new_field(field.base, ring, field.parameters, roots, scales)


def leaf_in(field: FunctionField, leaf: Any) -> RationalFunction:
    """Return a parsed or SymPy leaf as an element, or raise."""
    own = [g.expression for g in field.all_generators]
    symbols = symbol_table(own)
    e = _without_generator(to_expression(leaf, symbols), field.base)
    e = e.xreplace({s: symbols.get(to_text(s), s) for s in e.free_symbols})
    missing = OutsideError(f"{quote(e)} is not an element of {field}")

    def generator_value(atom: Any) -> RationalFunction:
        if atom in own:
            return field.values[own.index(atom)]
        if field.characteristic or not is_algebraic(atom):
            raise missing
        base: Any = field.base
        try:
            return field.constant(rational_radicals(atom) if base is QQ else base.from_sympy(atom))
        except InputError:
            raise missing from None

    if e in own or field.characteristic or is_indeterminate(e):
        return generator_value(e)
    if not is_leaf(e):
        return field.from_sympy(e)
    if (plain := rewritten(e)) is not None:
        return field.from_sympy(plain)
    if is_algebraic(e):
        return generator_value(e)
    if is_root(e):
        _, root, factor, exponent = next(r for r in common_roots([*filter(is_root, own), e]) if r[0] == e)
        return field.from_sympy(factor) * generator_value(root) ** exponent
    rewriting = rewrite([*own, e], _coordinates, _normal)
    if e not in rewriting.values:
        raise missing
    stand_ins = rewriting.generators
    return value_of(
        rewriting.values[e], field, lambda x: generator_value(stand_ins[x]) if x in stand_ins else field.from_sympy(x)
    )


def through_larger_base(field: FunctionField, entry: Any) -> RationalFunction | None:
    """Return the value of an entry with radicals outside the base, if its coefficients are inside."""
    own: object = field.base
    base = own if isinstance(own, NumberField) else NumberField("a")
    constants = with_radicals_of(base, entry)
    if constants is None or constants.degree == base.degree:
        return None
    try:
        larger = tower_of([g.expression for g in field.all_generators], constants, False)
        value = value_of(entry, larger, lambda leaf: _in_both(field, larger, leaf))
    except InputError:
        return None
    parts = [[(es, lowered(base, c)) for es, c in terms(larger, f)] for f in value._value]
    numbers = [[(es, c if base is own else c.coefficients[0]) for es, c in part if c] for part in parts]
    same = list(map(str, larger.all_generators)) == list(map(str, field.all_generators))
    if not same or list(map(len, numbers)) != list(map(len, parts)):
        return None
    top, bottom = (field.from_terms(part, field.variables) for part in numbers)
    return top / bottom


def _in_both(field: FunctionField, larger: FunctionField, leaf: Any) -> RationalFunction:
    """Read a leaf in the larger field, where the name of the base's generator means nothing."""
    name = name_of(leaf) or ""
    return larger.from_sympy(field.generators[name].to_sympy() if name in field.generators else leaf)
