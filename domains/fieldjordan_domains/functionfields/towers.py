"""The function field of leaves that are more than names, and a leaf's value in a given field."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache, partial

import sympy
from sympy.core.function import AppliedUndef

from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.sympy_types import Expr, RawEntry
from fieldjordan.core.text.parser import Node, parse_expression
from fieldjordan_domains.algebraic import NumberField, OutsideError, lowered
from fieldjordan_domains.algebraic.symbolic import (
    atoms_in,
    field_of_radicals,
    is_algebraic,
    rational_radicals,
    rewritten,
    simplicity,
    symbol_of,
    to_expression,
    to_text,
    with_radicals_of,
)
from fieldjordan_domains.functionfields.element import RationalFunction, terms
from fieldjordan_domains.functionfields.enclosures import require_known
from fieldjordan_domains.functionfields.exponentials import exponent_of, in_exponentials, ways_to_write
from fieldjordan_domains.functionfields.field import FunctionField, new_field
from fieldjordan_domains.functionfields.generators import Base, Generator, radicals_of, ring_over
from fieldjordan_domains.functionfields.lattices import Rewriting, Vector
from fieldjordan_domains.functionfields.maps import value_of_terms
from fieldjordan_domains.functionfields.relations import (
    common_roots,
    independent_by_schanuel,
    is_root,
    rewrite_functions,
)
from fieldjordan_domains.functionfields.roots import BranchError, adjoined, root_in, too_high
from fieldjordan_domains.functionfields.spelling import is_calculus
from fieldjordan_domains.functionfields.symbols import generator, is_indeterminate, refusal, symbol_table
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.leaves import is_leaf, name_of, value_of
from fieldjordan_domains.shared.threads import exclusive

_SPARE = sympy.Dummy("spare")


@exclusive()
def tower_of(leaves: Sequence[RawEntry], base: Base, declare: bool) -> Base | FunctionField:
    """Return the field of parsed or SymPy leaves over QQ, a number field or GF."""
    symbols = symbol_table(leaf for leaf in leaves if not isinstance(leaf, Node))
    expressions = [_without_generator(to_expression(leaf, symbols, declare=declare), base) for leaf in leaves]
    return _of_atoms({atom for e in expressions for atom in atoms_in(e)}, base)


def _of_atoms(atoms: set[Expr], base: Base) -> Base | FunctionField:
    for atom in (atom for atom in atoms if atom.has(sympy.Derivative)):
        require_known(atom)  # Before its text is needed, since a derivative of order n has none.
    return _tower(tuple(sorted(atoms, key=simplicity)), base, str(base))


def _without_generator(e: Expr, base: Base) -> Expr:
    if not isinstance(base, NumberField):
        return e
    return e.xreplace({s: base.generator.to_sympy() for s in e.free_symbols if str(s) in base.names})


def _field_of(expressions: Sequence[Expr]) -> FunctionField:
    """Return a field that holds these expressions. The spare symbol makes it a function field."""
    field = tower_of([*expressions, _SPARE], QQ, False)
    assert isinstance(field, FunctionField)
    return field


def _coordinates(expressions: Sequence[Expr]) -> list[Vector]:
    field = _field_of(expressions)
    tops = field._ring.cleared([field.from_sympy(e)._value for e in expressions])[0]
    return [dict(top.terms()) for top in tops]


def _normal(e: Expr) -> Expr:
    return e if e.is_Atom or is_indeterminate(e) else _field_of([e]).from_sympy(e).to_sympy()


@lru_cache(maxsize=256)
@exclusive()
def is_free_by_conjecture(field: FunctionField) -> bool:
    """Tell whether Schanuel's conjecture leaves the field's parameters no relation."""
    return independent_by_schanuel([g.expression for g in field._parameters], _coordinates)


@lru_cache(maxsize=256)
def _tower(atoms: tuple[Expr, ...], base: Base, spelling: str) -> Base | FunctionField:
    for atom in atoms if base.characteristic else ():
        if not is_indeterminate(atom):
            raise InputError(f"{quote(atom)} has no meaning over {base}, where a parameter must be a name")
    rewriting = rewrite_functions(atoms, _normal)
    exponentials = [atom for atom in atoms if exponent_of(atom) is not None and not is_algebraic(atom)]
    rewriting.update(in_exponentials(exponentials, _coordinates))
    used = {atom for value in rewriting.values.values() for atom in atoms_in(value)}
    generators = {rewriting.generators[atom] for atom in used if atom in rewriting.generators}
    for leaf in generators:
        if not is_leaf(leaf):
            raise refusal(leaf, "is related to the other entries in a way that is not known")
    # The quotient of u^(w + 1) and u^w brings in the leaves of u, whose relations must be found too. Each round adds
    # parts of the atoms that were there, or their derivatives of a lower order, so the rounds end.
    used -= rewriting.generators.keys()
    new = {leaf for leaf in used - set(atoms) if not is_algebraic(leaf)}
    # A symbol's assumptions are written beside its name, so it is listed even if it occurs only inside a function.
    named = {part for leaf in atoms for part in leaf.free_symbols | leaf.atoms(AppliedUndef) if _is_free(part, leaf)}
    new |= {part for part in named - set(atoms) if generator(part).facts}
    if new:
        return _of_atoms({*atoms, *new}, base)
    leaves = generators | ({*atoms, *used} - rewriting.values.keys())
    if all(map(is_algebraic, leaves)):
        # A field of numbers could not read Integral(x, (x, 0, 1)), though its value is one.
        leaves |= {s for atom in rewriting.values for s in atom.atoms(sympy.Symbol)} or rewriting.values.keys()
    try:
        return _of_leaves(leaves, base)
    except BranchError:
        # In cosines and sines, 1 + tan(k)^2 is a square of unknown sign. As it was written, it has a root.
        as_written = {atom for leaf in leaves if is_root(leaf) for atom in atoms_in(leaf)}
        if as_written <= leaves:
            raise
        return _of_leaves(leaves | as_written, base)


def _is_free(part: Expr, leaf: Expr) -> bool:
    """Tell whether a part of a leaf has a value of its own: it holds no bound variable, and is no array's name."""
    return bool(part.free_symbols <= leaf.free_symbols and not part.is_Matrix)


def _of_leaves(leaves: set[Expr], base: Base) -> Base | FunctionField:
    """Return the field in which each leaf is a constant, a parameter, the sine of a cosine's angle, or a root."""
    given_roots = sorted((leaf for leaf in leaves if is_root(leaf) and not is_algebraic(leaf)), key=simplicity)
    shared = list(common_roots(given_roots))
    leaves = (leaves - set(given_roots)) | {atom for _, _, factor, _ in shared for atom in atoms_in(factor)}
    constants = {leaf for leaf in leaves if is_algebraic(leaf)}
    if constants and not base.names:
        numbers = field_of_radicals([*radicals_of(base), *constants])
        base = numbers if numbers.degree > 1 else QQ
    for constant in constants if base.names else ():
        base.from_sympy(constant)
    sines = _sines(leaves - constants)
    roots = {root for _, root, _, _ in shared}
    loose = too_high(roots | sines)
    parameters = sorted(map(generator, (leaves - constants - sines) | loose), key=lambda g: g.key)
    if not parameters:
        return base
    return _assembled(base, parameters, [*sorted(sines, key=simplicity), *sorted(roots - loose, key=simplicity)])


def _sines(leaves: Collection[Expr]) -> set[Expr]:
    return {leaf for leaf in leaves if leaf.func is sympy.sin and sympy.cos(leaf.args[0]) in leaves}


def _assembled(base: Base, parameters: Sequence[Generator], roots: Sequence[Expr]) -> FunctionField:
    field = new_field(base, ring_over(base, len(parameters)), parameters)
    if len({g.text for g in parameters}) < len(parameters):
        raise InputError(f"two different parameters are written alike in {field}. Give them different names")
    for root in roots:
        field = adjoined(field, root)
    return field


@lru_cache(maxsize=256)
@exclusive()
def listed_field(listed: tuple[Expr, ...], base: Base, spelling: str) -> FunctionField:
    """Return the field of just these generators in this order, which has the ring of the one that was pickled."""
    leaves = [symbol_of(e) if isinstance(e, str) else e for e in listed]
    roots = [leaf for leaf in leaves if is_root(leaf) or leaf in _sines(leaves)]
    loose = too_high(roots)
    roots = [root for root in roots if root not in loose]
    return _assembled(base, [generator(leaf) for leaf in leaves if leaf not in roots], roots)


@exclusive()
def with_listed_radicands(field: FunctionField, texts: Sequence[str]) -> FunctionField:
    """Return the field as it was written, if its text lists a function under a root beside others that determine it."""
    dropped = set(texts) - set(map(str, field._all_generators))
    if not dropped:
        return field
    symbols = symbol_table(g.expression for g in field._all_generators)
    nodes = [parse_expression(text.partition(":")[0]) for text in texts]
    listed = [to_expression(node, symbols, declare=True) for node in nodes]
    under_roots = {to_text(atom) for e in listed if is_root(e) for atom in atoms_in(e.base)}
    if not dropped & under_roots or not all(is_leaf(e) and not is_algebraic(e) for e in listed):
        return field
    with suppress(InputError):
        written = listed_field(tuple(listed), field.base, str(field.base))
        keys = [g.key for g in written._parameters]
        if list(map(str, written._all_generators)) == list(texts) and keys == sorted(keys):
            return written
    return field


@exclusive()
def leaf_in(field: FunctionField, leaf: RawEntry) -> RationalFunction:
    """Return a parsed or SymPy leaf as an element, or raise."""
    own = [g.expression for g in field._all_generators]
    symbols = symbol_table(own)
    e = _without_generator(to_expression(leaf, symbols), field.base)
    symbol_table([*own, e])  # It refuses another symbol that is written like one of the field's.
    if (text := to_text(e)) in field.generators and (is_indeterminate(e) or is_calculus(e)):
        return field.generators[text]
    missing = OutsideError(f"{quote(e)} is not an element of {field}")

    def generator_value(atom: Expr) -> RationalFunction:
        if atom in own:
            return field._values[own.index(atom)]
        if field.characteristic or not is_algebraic(atom):
            raise missing
        base: Base = field.base
        try:
            return field._constant(rational_radicals(atom) if base is QQ else base.from_sympy(atom))
        except InputError:
            raise missing from None

    def part_value(rewriting: Rewriting, part: Expr) -> RationalFunction:
        return generator_value(rewriting.generators[part]) if part in rewriting.generators else field.from_sympy(part)

    if e in own or field.characteristic or (e.is_Symbol and not e.args):
        return generator_value(e)
    if not is_leaf(e):
        return field.from_sympy(e)
    if (plain := rewritten(e)) is not None:
        return field.from_sympy(plain)
    if is_algebraic(e):
        return generator_value(e)
    if is_root(e):
        _, root, factor, exponent = next(r for r in common_roots([*filter(is_root, own), e]) if r[0] == e)
        if root in own:
            return field.from_sympy(factor) * generator_value(root) ** exponent
        if (value := root_in(field, e)) is None:
            raise missing
        return value
    for rewriting in _rewritings(e, own):
        with suppress(OutsideError):
            return value_of(rewriting.values[e], field, partial(part_value, rewriting))
    raise missing


def _rewritings(leaf: Expr, own: Sequence[Expr]) -> Iterator[Rewriting]:
    """Yield ways to write a leaf, of which one may use only a field's own generators."""
    if exponent_of(leaf) is not None:
        yield from ways_to_write(leaf, [e for e in own if exponent_of(e) is not None], _coordinates)
    elif leaf in (rewriting := rewrite_functions([*own, leaf], _normal)).values:
        yield rewriting


@exclusive()
def through_larger_base(field: FunctionField, entry: RawEntry) -> RationalFunction | None:
    """Return the value of an entry with radicals outside the base, if its coefficients are inside."""
    own: object = field.base
    base = own if isinstance(own, NumberField) else NumberField("a")
    constants = with_radicals_of(base, entry)
    if constants is None or constants.degree == base.degree:
        return None
    try:
        larger = tower_of([g.expression for g in field._all_generators], constants, False)
        assert isinstance(larger, FunctionField)
        value = value_of(entry, larger, lambda leaf: _in_both(field, larger, leaf))
    except InputError:
        return None
    parts = [[(es, lowered(base, c)) for es, c in terms(larger, f)] for f in value._value]
    numbers = [[(es, c if base is own else c.coefficients[0]) for es, c in part if c] for part in parts]
    same = list(map(str, larger._all_generators)) == list(map(str, field._all_generators))
    if not same or list(map(len, numbers)) != list(map(len, parts)):
        return None
    top, bottom = (value_of_terms(part, field, field.element, dict(enumerate(field._variables))) for part in numbers)
    return top / bottom


def _in_both(field: FunctionField, larger: FunctionField, leaf: RawEntry) -> RationalFunction:
    """Read a leaf in the larger field, where the name of the base's generator means nothing."""
    name = name_of(leaf) or ""
    return larger.from_sympy(field.generators[name].to_sympy() if name in field.generators else leaf)
