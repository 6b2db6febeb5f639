"""Entries of any kind become elements of a field, which is found from them if none is given."""

import numbers
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from fieldjordan.core.builtin import BuiltInField, base_field_of, names_of
from fieldjordan.core.errors import FieldJordanError, InputError, InputTypeError, quote
from fieldjordan.core.field import E, Field, capabilities, field_name, generators_of
from fieldjordan.core.integers import ambiguity, int_operand, is_accepted, is_ambiguous, names_generator, settle_ints
from fieldjordan.core.maps import common_field, natural_map
from fieldjordan.core.operators import OperatorElement
from fieldjordan.core.raw_data import Floats
from fieldjordan.core.scalars import integer, zero
from fieldjordan.core.text.evaluation import NotArithmeticError, evaluate, fraction_in, rational_value
from fieldjordan.core.text.parser import Call, Name, Node, Number, Product, Sum, walk
from fieldjordan.io.floats import Rule, float_value, rule_for, size_of, without_rules
from fieldjordan.io.letters import Letters, parse_entry
from fieldjordan.io.libraries.recognition import foreign_element, is_galois_array, package_of
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.leaves import is_sympy, name_of, skeleton

#: Names the entry with this index in an error message.
Place = Callable[[int], str]


class Notation(NamedTuple):
    """What the source of some entries has already settled."""

    #: How its ints read over GF(p^k): as the digits that we write, as multiples of one, or by where they stand.
    ints: Literal["digits", "multiples", "by place"] = "by place"
    #: Whether every name but I and pi is known to be a parameter, even i and e.
    has_plain_names: bool = False


TYPED = Notation()


def simplify(value: Any, floats: Rule, field: Field[Any] | None = None) -> Any:
    """Return an entry as an int, a Fraction or a parsed expression. A SymPy expression or an element stays as it is."""
    if isinstance(value, str):
        value = parse_entry(value)
    if isinstance(value, Number) and not value.is_digits:
        return _whole_if_possible(value.value)
    if type(value) is int or isinstance(value, Node | OperatorElement):
        return value
    value = foreign_element(value, field)
    if isinstance(value, numbers.Rational):
        fraction = Fraction(int(value.numerator), int(value.denominator))
        # Over GF(p^k) only an integer stands for digits. An element of QQ is a multiple of one, even if it is whole.
        return int(fraction) if isinstance(value, numbers.Integral) else fraction
    if is_sympy(value):
        from fieldjordan.io.symbolic import without_floats

        value = without_floats(value, floats)
        return simplify(value, floats) if value.is_Rational else value
    elif isinstance(value, Decimal):
        if not value.is_finite():
            raise InputError(f"{value} is not a finite number")
        return simplify(str(value), floats)
    elif isinstance(value, numbers.Real):
        value = float_value(value, floats)
    elif isinstance(value, numbers.Complex):
        real, imaginary = (Number(float_value(part, floats)) for part in (value.real, value.imag))
        if imaginary.value:
            return Sum(((real, False), (Product(((imaginary, False), (Name("I"), False))), False)))
        return simplify(real, floats)
    else:
        return int(value) if package_of(value) == "numpy" and type(value).__name__ == "bool" else value
    return _whole_if_possible(value)


def _whole_if_possible(value: int | Fraction) -> int | Fraction:
    return value.numerator if value.denominator == 1 else value


def sizes_in(values: Sequence[Any]) -> Iterator[Fraction]:
    """Yield the absolute values of the numbers among some entries, and of the floats inside the others."""
    for value in values:
        if is_sympy(value):
            from fieldjordan.io.symbolic import floats_in

            yield from sizes_in(floats_in(value) if not value.is_Rational else [Fraction(int(value.p), int(value.q))])
        elif isinstance(value, str | Decimal):
            with suppress(FieldJordanError):
                yield abs(rational_value(parse_entry(str(value))))
        elif isinstance(value, numbers.Complex):
            yield size_of(value)


def convert_each(values: Sequence[Any], place: Place, convert: Callable[[Any], Any]) -> list[Any]:
    """Convert every value, each distinct text or int once, and put the place in front of an error."""
    converted: list[Any] = []
    known: dict[object, Any] = {}
    try:
        for value in values:
            key = value if type(value) in (str, int) else (id(value),)
            if key not in known:
                known[key] = convert(value)
            converted.append(known[key])
    except FieldJordanError as error:
        raise type(error)(f"{place(len(converted))}: ", error) from None
    return converted


def _rational_if_possible(entry: Any) -> Any:
    try:
        return rational_value(entry) if isinstance(entry, Node) else entry
    except NotArithmeticError:
        return entry


def _root_calls(entry: Any) -> Iterator[tuple[Node, int]]:
    """Yield u and n for each root(u, n) in which u holds x."""
    for part in walk(entry) if isinstance(entry, Node) else ():
        match part:
            case Call("root", (radicand, Number(int(index)))) if Name("x") in walk(radicand):
                yield radicand, index


def _require_radicals(entry: Any) -> None:
    """Raise if root(u, n) could be root number n of the polynomial u as well as an n-th root of u."""
    from fieldjordan.io.polynomials import polynomial_in_x

    for radicand, index in _root_calls(entry):
        f = polynomial_in_x(radicand)
        if f is not None and 2 <= index <= f.degree and f.is_irreducible():
            raise InputError(
                f"root({f}, {index}) is ambiguous. For root number {index} of the polynomial, give a closure as the"
                f" field, such as closure(QQ). For the radical, write ({f})^(1/{index})"
            )


def _own_field(entries: Sequence[Any], place: Place, start: Field[Any]) -> Field[Any]:
    field = start
    for entry in entries:
        if isinstance(entry, OperatorElement) and entry.field is not field:
            # An entry that fits neither field is refused later, with its place.
            field = entry.field if field is QQ else common_field(field, entry.field) or field
    symbolic = {i: entry for i, entry in enumerate(entries) if isinstance(entry, Node) or is_sympy(entry)}
    if not symbolic:
        return field
    if any(isinstance(u, Sum) and n == 1 for entry in symbolic.values() for u, n in _root_calls(entry)):
        from fieldjordan_domains.algebraic import closure

        return closure(field)
    from fieldjordan.io.symbolic import infer_field

    return infer_field(symbolic, place, field)


class _Own(NamedTuple):
    """A value that goes to the `element` of a user's field as it is."""

    value: Any


def own_values(field: Field[Any] | None) -> Callable[[Any], bool]:
    """Return the test for a user's own values: those of the type of the field's elements, and galois's scalars."""
    if field is None or isinstance(field, BuiltInField):
        return lambda _: False
    model = zero(field)

    def is_own(value: Any) -> bool:
        if isinstance(model, str) and isinstance(value, str):  # Text that is no element may be an expression.
            return is_accepted(field, value)
        is_alike = isinstance(value, type(model)) or (is_sympy(model) and is_sympy(value))
        return type(value) is not int and (is_alike or is_galois_array(value))

    return is_own


def _element(entry: Any, field: Field[E]) -> E:
    if type(entry) is Fraction:
        return fraction_in(field, entry.numerator, entry.denominator)
    if isinstance(entry, Node):
        try:
            return evaluate(entry, field, generators_of(field))
        except NotArithmeticError:
            if not isinstance(field, BuiltInField):
                if capabilities(field).to_sympy is None or field.characteristic:
                    raise
                from fieldjordan_domains.algebraic.symbolic import to_expression

                entry = to_expression(entry, {})
    if isinstance(entry, Node) or (is_sympy(entry) and isinstance(field, BuiltInField)):
        from fieldjordan.io.symbolic import symbolic_element

        return symbolic_element(entry, field)
    entry = entry.value if isinstance(entry, _Own) else entry
    try:
        return field.element(entry)
    except FieldJordanError:
        raise
    except (TypeError, ValueError, AttributeError, ArithmeticError) as error:  # From a user's field.
        raise InputTypeError(f"{quote(entry)} is not an element of {field_name(field)}: ", error) from error


def _with_letters(values: Sequence[Any], entries: list[Any], fields: Sequence[Field[Any]], place: Place) -> list[Any]:
    """Return the entries with the constants in their text spelled as we do."""
    distinct = {id(entry): entry for entry in entries}.values()
    nodes = [entry for entry in distinct if isinstance(entry, Node)]
    if not nodes:
        return entries
    fields = [*fields, *{entry.field for entry in distinct if isinstance(entry, OperatorElement)}]
    parameters = {name for field in fields for name in (*names_of(field), *generators_of(field))}
    parameters |= {name_of(symbol) or "" for entry in distinct if is_sympy(entry) for symbol in entry.free_symbols}
    for i, value in enumerate(values) if "n" not in parameters else ():
        if isinstance(value, str) and value.strip().lower() == "n/a":
            raise InputError(f"{place(i)}: n/a marks a missing value. Write n / a for a quotient")
    letters = Letters(nodes, parameters)
    return convert_each(entries, place, lambda entry: letters.read(entry) if isinstance(entry, Node) else entry)


def _is_arithmetic(entry: Any) -> bool:
    """Tell whether an entry is negative, a fraction or an expression, beside which an int may be a multiple of one."""
    if isinstance(entry, Number):
        return not entry.is_digits or entry.value < 0
    return entry < 0 if type(entry) is int else isinstance(entry, Fraction | Node) or is_sympy(entry)


def _with_settled_ints(entries: list[Any], field: Field[Any], notation: Notation, place: Place) -> list[Any]:
    """Return the entries with each int read as digits or as a multiple of one, or raise for one that may be either."""
    is_mixed = notation.ints == "by place" and any(map(_is_arithmetic, entries))

    def settled(entry: Any) -> Any:
        if type(entry) is int and notation.ints == "multiples":
            return integer(field, entry)
        if type(entry) is int and is_mixed and is_ambiguous(field, entry):
            raise ambiguity(field, entry, "in a list with negatives, fractions or expressions")
        if isinstance(entry, Node):
            are_multiples = notation.ints == "multiples" or names_generator(field, entry)
            return settle_ints(entry, field, are_multiples=are_multiples)
        if is_sympy(entry) and isinstance(field, BuiltInField):
            tree, leaves = skeleton(entry)
            has_generator = any(names_generator(field, Name(name_of(leaf) or "")) for leaf in leaves)
            settle_ints(tree, field, are_multiples=has_generator)
        return entry

    return convert_each(entries, place, settled)


def read_entries(
    values: Sequence[Any],
    field: Field[Any] | None,
    floats: Floats,
    place: Place,
    notation: Notation = TYPED,
    start: Field[Any] = QQ,
) -> tuple[Field[Any], list[Any]]:
    """Return the field, and the entries as its elements. With no field, it is what the entries add to `start`."""
    rule = rule_for(floats, sizes_in(values))
    is_own = own_values(field)
    entries = convert_each(values, place, lambda value: _Own(value) if is_own(value) else simplify(value, rule, field))
    if not notation.has_plain_names:
        entries = _with_letters(values, entries, [start if field is None else field], place)
    if field is None:
        if not any(isinstance(entry, OperatorElement) for entry in entries) and not start.characteristic:
            entries = convert_each(entries, place, _rational_if_possible)
        field = _own_field(entries, place, start)
    if not isinstance(field, BuiltInField) or not field._is_closure:
        convert_each(entries, place, _require_radicals)
    if field.characteristic and not capabilities(field).ints_are_multiples:
        entries = _with_settled_ints(entries, field, notation, place)
    return field, convert_each(entries, place, lambda entry: _element(entry, field))


def read_scalar(value: Any, field: Field[Any], may_enlarge: bool) -> tuple[Field[Any], Any]:
    """Return the field and an operand as its element. If allowed, a new radical or parameter enlarges the field."""
    if isinstance(value, str | float) and not capabilities(field).ints_are_multiples:
        with suppress(FieldJordanError):
            value = k if type(k := simplify(value, "decimal")) is int else value
    if type(value) is int:
        return field, int_operand(field, value)
    try:
        return field, read_coefficients([value], field)[0]
    except FieldJordanError as error:
        if may_enlarge and (enlarged := read_beside([value], field, "decimal")):
            return enlarged[0], enlarged[1][0]
        raise without_rules(error) from None


def read_beside(values: Sequence[Any], field: Field[Any], floats: Floats) -> tuple[Field[Any], list[Any]] | None:
    """Return a larger field that holds some entries too, and the entries as its elements, or None."""
    for start in (field, QQ) if base_field_of(field) is not None else (QQ,):  # A name means the field's own parameter.
        with suppress(FieldJordanError):
            own, elements = read_entries(values, None, floats, str, start=start)
            larger = None if own is QQ else common_field(field, own)
            if larger is not None:
                return larger, list(map(natural_map(own, larger), elements))
    return None


def read_coefficients(values: Sequence[Any], field: Field[E]) -> list[E]:
    """Return the coefficients of a polynomial as elements."""
    return read_entries(values, field, "decimal", lambda i: f"coefficient {i}" if len(values) > 1 else "the value")[1]


def read_element(value: object, field: Field[E]) -> E:
    """Return a value as an element, as an entry is read."""
    try:
        return read_coefficients([value], field)[0]
    except FieldJordanError as error:
        raise without_rules(error) from None
