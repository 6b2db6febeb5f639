"""Entries of any kind become elements of a field, which is found from them if none is given."""

import numbers
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from typing import Any

from fieldjordan.core.builtin import BuiltInField, base_field_of
from fieldjordan.core.errors import FieldJordanError, InputError, InputTypeError, quote
from fieldjordan.core.evaluation import NotArithmeticError, evaluate, fraction_in, rational_value
from fieldjordan.core.expression import Call, Name, Node, Number, Product, Sum, parse_expression, walk
from fieldjordan.core.field import E, Field, field_name, finite_order, generators_of
from fieldjordan.core.maps import common_field, natural_map
from fieldjordan.core.matrix import Floats
from fieldjordan.core.operators import OperatorElement
from fieldjordan.io.floats import Rule, float_value, rule_for, size_of, without_rules
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.leaves import is_sympy

#: Names the entry with this index in an error message.
Place = Callable[[int], str]


def package_of(value: object) -> str:
    """Return the top package that defines a value's type, without importing it."""
    return type(value).__module__.partition(".")[0]


def simplify(value: Any, floats: Rule) -> Any:
    """Return an entry as an int, a Fraction or a parsed expression. A SymPy expression or an element stays as it is."""
    if isinstance(value, str):
        value = parse_expression(value)
    if isinstance(value, Number):
        return _whole_if_possible(value.value)
    if type(value) is int or isinstance(value, Node | OperatorElement):
        return value
    if isinstance(value, numbers.Rational) or type(value).__name__ in ("fmpz", "fmpq"):
        fraction = Fraction(int(value.numerator), int(value.denominator))
        # Over GF(p^k) only an integer stands for digits. An element of QQ is a multiple of one, even if it is whole.
        return int(fraction) if isinstance(value, numbers.Integral) or type(value).__name__ == "fmpz" else fraction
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
    elif hasattr(type(value), "irreducible_poly") and not value.shape:
        from fieldjordan_domains.finite import GF

        return GF(type(value)).element(int(value))
    else:
        return int(value) if package_of(value) == "numpy" and type(value).__name__ == "bool" else value
    return _whole_if_possible(value)


def _whole_if_possible(value: int | Fraction) -> int | Fraction:
    return value.numerator if value.denominator == 1 else value


def _sizes(values: Sequence[Any]) -> Iterator[Fraction]:
    """Yield the absolute values of the numbers among some entries, and of the floats inside the others."""
    for value in values:
        if is_sympy(value):
            from fieldjordan.io.symbolic import floats_in

            yield from _sizes(floats_in(value) if not value.is_Rational else [Fraction(int(value.p), int(value.q))])
        elif isinstance(value, str | Decimal):
            with suppress(FieldJordanError):
                yield abs(rational_value(parse_expression(str(value))))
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
        raise type(error)(f"{place(len(converted))}: {error}") from None
    return converted


def _rational_if_possible(entry: Any) -> Any:
    try:
        return rational_value(entry) if isinstance(entry, Node) else entry
    except NotArithmeticError:
        return entry


def _names_a_root(entry: Any) -> bool:
    """Tell whether an entry holds root(x^3 - 2, 1), as we print it. SymPy's root(k, 3) is a cube root."""
    calls = (part for part in (walk(entry) if isinstance(entry, Node) else ()) if isinstance(part, Call))
    polynomials = (call.arguments[0] for call in calls if call.name == "root")
    return any(isinstance(f, Sum) and Name("x") in walk(f) for f in polynomials)


def _own_field(entries: Sequence[Any], place: Place) -> Field[Any]:
    field: Field[Any] = QQ
    for entry in entries:
        if isinstance(entry, OperatorElement) and entry.field is not field:
            # An entry that fits neither field is refused later, with its place.
            field = entry.field if field is QQ else common_field(field, entry.field) or field
    symbolic = {i: entry for i, entry in enumerate(entries) if isinstance(entry, Node) or is_sympy(entry)}
    if not symbolic:
        return field
    if any(map(_names_a_root, symbolic.values())):
        from fieldjordan_domains.algebraic import closure

        return closure(field)
    from fieldjordan.io.symbolic import infer_field

    return infer_field(symbolic, place, field)


def _element(entry: Any, field: Field[E]) -> E:
    if type(entry) is Fraction:
        return fraction_in(field, entry.numerator, entry.denominator)
    if isinstance(entry, Node):
        try:
            return evaluate(entry, field, generators_of(field))
        except NotArithmeticError:
            if not isinstance(field, BuiltInField):
                raise
    if isinstance(entry, Node) or (is_sympy(entry) and isinstance(field, BuiltInField)):
        from fieldjordan.io.symbolic import symbolic_element

        return symbolic_element(entry, field)
    try:
        return field.element(entry)
    except FieldJordanError:
        raise
    except (TypeError, ValueError, AttributeError, ArithmeticError) as error:  # From a user's field.
        raise InputTypeError(f"{quote(entry)} is not an element of {field_name(field)}: {error}") from error


def _refuse_mixed_notation(entries: Sequence[Any], field: Field[E], place: Place) -> None:
    """Over GF(p^k) a bare 3 stands for digits, while the 3 in 3*a + 2 is taken mod p."""
    p = field.characteristic
    constants = (base_field_of(field) if p else None) or field
    if (finite_order(constants) or p) == p or not any(isinstance(entry, Node) or is_sympy(entry) for entry in entries):
        return
    for i, entry in enumerate(entries):
        if type(entry) is int and abs(entry) >= p:
            raise InputError(
                f"{place(i)}: {quote(entry)} is ambiguous beside expressions over {field_name(field)}: it could be"
                f" digits in base {p} or a number mod {p}. Write every entry in one way"
            )


def read_entries(
    values: Sequence[Any], field: Field[Any] | None, floats: Floats, place: Place
) -> tuple[Field[Any], list[Any]]:
    """Return the field, which is the entries' own if none is given, and the entries as its elements."""
    rule = rule_for(floats, _sizes(values))
    entries = convert_each(values, place, lambda value: simplify(value, rule))
    if field is None:
        entries = convert_each(entries, place, _rational_if_possible)
        field = _own_field(entries, place)
    _refuse_mixed_notation(entries, field, place)
    return field, convert_each(entries, place, lambda entry: _element(entry, field))


def read_scalar(value: Any, field: Field[Any], may_enlarge: bool) -> tuple[Field[Any], Any]:
    """Return the field and an operand as its element. If allowed, a new radical or parameter enlarges the field."""
    try:
        return field, read_coefficients([value], field)[0]
    except FieldJordanError as error:
        if may_enlarge:
            with suppress(FieldJordanError):
                own, (c,) = read_entries([value], None, "decimal", str)
                if own is not QQ and (larger := common_field(field, own)) is not None:
                    return larger, natural_map(own, larger)(c)
        raise without_rules(error) from None


def read_coefficients(values: Sequence[Any], field: Field[E]) -> list[E]:
    """Return the coefficients of a polynomial as elements."""
    return read_entries(values, field, "decimal", lambda i: f"coefficient {i}" if len(values) > 1 else "the value")[1]
