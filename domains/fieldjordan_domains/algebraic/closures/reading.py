"""Entries over a closure: whatever K reads, algebraic numbers, and `root(Q, i)`, `at(f, e)` and `sqrt(c)`."""

from __future__ import annotations

import re
from functools import partial
from typing import TYPE_CHECKING

from fieldjordan.core.errors import FieldJordanError, InputError, LimitError
from fieldjordan.core.field import E, same_field
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.sympy_types import RawEntry
from fieldjordan.core.text.evaluation import polynomial_ring, rational_value
from fieldjordan.core.text.parser import Call, Name, Node, Number, Power, walk
from fieldjordan.core.text.printing import variable_name
from fieldjordan_domains.algebraic.absolute import simplest
from fieldjordan_domains.algebraic.closures.element import Algebraic
from fieldjordan_domains.algebraic.closures.embeddings import number_in
from fieldjordan_domains.algebraic.numbers.field import NumberField
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.leaves import is_sympy, name_of, read_in, value_of

if TYPE_CHECKING:
    from fieldjordan_domains.algebraic.closures.field import Closure

_SAVED = re.compile(r"at\((?P<f>[-+*/^x 0-9]+), root\((?P<q>[-+*/^x 0-9]+), (?P<place>[0-9]{1,4})\)\)")
#: A power of a number, or a high one of x, could make a short text very large.
_OTHER_POWER = re.compile(r"\^(?:(?<!x\^)|(?![0-9]{1,3}(?![0-9^])))|\*\*")


def _polynomial(field: Closure[E], node: Node) -> Poly[E]:
    base, x = field.base, Name(variable_name(field.base))

    def leaf(part: Node) -> Poly[E]:
        return monomial(base, 1) if part == x else poly([read_in(part, base)], base)

    return value_of(node, polynomial_ring(base), leaf)


def _read_atom(field: Closure[E], node: RawEntry) -> Algebraic[E]:
    match node:
        case Call("root", (polynomial, place)) if Name(variable_name(field.base)) in walk(polynomial):
            # Every entry of a saved column repeats one root.
            roots = field._known_polynomials.get(polynomial, lambda: field.roots(_polynomial(field, polynomial)))
            if not (isinstance(place, Number) and isinstance(place.value, int) and 1 <= place.value <= len(roots)):
                raise InputError(f"the second argument of root(...) must be an integer from 1 to {len(roots)}")
            return roots[place.value - 1]
        case Call("at", (polynomial, argument)):
            return field._value_at(_polynomial(field, polynomial), read_entry(field, argument))
    return field._known_roots.get(node, lambda: _read_number(field, node))


def _under_square_root(field: Closure[E], leaf: RawEntry) -> tuple[Algebraic[E], int] | None:
    """Return c and k for a leaf that is sqrt(c)^k."""
    match leaf:
        case Name("I"):
            return -field.element(1), 1
        case Call("sqrt", (argument,)):
            return read_entry(field, argument), 1
        case Power(base, exponent) if not any(isinstance(part, Name | Call) for part in walk(exponent)):
            times = rational_value(exponent)
            return (read_entry(field, base), times.numerator) if times.denominator == 2 else None
    if is_sympy(leaf) and (leaf.is_Pow or (leaf.is_imaginary and leaf.is_Atom and not leaf.is_Symbol)):
        base, times = leaf.as_base_exp()
        return (read_entry(field, base), int(times.p)) if times.is_Rational and times.q == 2 else None
    return None


def _read_number(field: Closure[E], leaf: RawEntry) -> Algebraic[E]:
    try:
        return field._lift(read_in(leaf, field.base))
    except LimitError:
        raise
    except FieldJordanError as error:
        reason = str(error)
    if square := _under_square_root(field, leaf):
        return field._square_root(square[0]) ** square[1]
    if name_of(leaf) is None and (same_field(field.base, QQ) or isinstance(field.base, NumberField)):
        return number_in(field, simplest(NumberField(leaf, 1).from_sympy(leaf)._absolute()))
    raise InputError(f"{reason}. Over its closure, write a root like root({variable_name(field.base)}^3 - 2, 1)")


def read_entry(field: Closure[E], entry: RawEntry) -> Algebraic[E]:
    """Return the value of a parsed or a SymPy expression."""
    return value_of(entry, field, lambda leaf: _read_atom(field, leaf))


def read_saved(field: Closure[E], text: str) -> Algebraic[E] | None:
    """Read `at(f, root(Q, i))` over QQ. The conjugate columns of a saved P repeat each f, and every entry repeats Q."""
    match = _SAVED.fullmatch(text) if same_field(field.base, QQ) else None
    if match is None or _OTHER_POWER.search(text):
        return None
    f, q = (field._known_texts.get(part, partial(Poly, part, field.base)) for part in (match["f"], match["q"]))
    roots, place = field._known_polynomials.get(match["q"], lambda: field.roots(q)), int(match["place"])
    return field._value_at(f, roots[place - 1]) if f.degree < q.degree and 1 <= place <= len(roots) else None
