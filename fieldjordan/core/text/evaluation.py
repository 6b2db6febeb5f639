"""The value of a parsed expression: a rational number, an element of a field, or a polynomial."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Generic, TypeVar, cast

from fieldjordan.core import limits
from fieldjordan.core.builtin import modulus_of
from fieldjordan.core.errors import InputError, LimitError, NotInvertibleError, quote
from fieldjordan.core.field import E, Field, capabilities, entries_grow, field_name, finite_order
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.scalars import divide, integer, invert, power
from fieldjordan.core.text.parser import Call, Name, Node, Number, Power, Product, Sum, parse_expression, walk
from fieldjordan.core.text.sizes import Estimate

T = TypeVar("T")


class NotArithmeticError(InputError):
    """The expression needs more than + - * / and integer powers of the known names."""


class _Fractions:
    """The rationals of the standard library, as a field."""

    characteristic = 0
    ints_are_multiples = True

    def element(self, value: int | Fraction, /) -> Fraction:
        return Fraction(value)

    def add(self, a: Fraction, b: Fraction, /) -> Fraction:
        return a + b

    def neg(self, a: Fraction, /) -> Fraction:
        return -a

    def mul(self, a: Fraction, b: Fraction, /) -> Fraction:
        return a * b

    def inv(self, a: Fraction, /) -> Fraction:
        return 1 / a

    def __str__(self) -> str:
        return "QQ"


class _Polynomials(Generic[E]):
    """A polynomial ring, with the members of a field so that one evaluator serves. Only constants invert."""

    entries_grow = True

    def __init__(self, field: Field[E]) -> None:
        self.field, self.characteristic = field, field.characteristic
        self.ints_are_multiples = capabilities(field).ints_are_multiples

    def element(self, value: int | Poly[E], /) -> Poly[E]:
        return poly([self.field.element(value)], self.field) if isinstance(value, int) else value

    def add(self, a: Poly[E], b: Poly[E], /) -> Poly[E]:
        return a + b

    def neg(self, a: Poly[E], /) -> Poly[E]:
        return -a

    def mul(self, a: Poly[E], b: Poly[E], /) -> Poly[E]:
        if a.degree + b.degree > limits.DEGREE:
            raise LimitError(f"a polynomial given as text may have degree {limits.DEGREE} at most")
        return a * b

    def inv(self, a: Poly[E], /) -> Poly[E]:
        if a.degree > 0:
            raise InputError(f"a polynomial cannot hold a division by {a}")
        return poly([self.field.inv(a.coefficients[0])], self.field)

    def __str__(self) -> str:
        return field_name(self.field)


def polynomial_ring(field: Field[E]) -> Field[Poly[E]]:
    """Return the polynomials over a field in a shape that `evaluate` takes."""
    return _Polynomials(field)


def fraction_in(field: Field[E], numerator: int, denominator: int) -> E:
    """Return the image of a rational number in a field."""
    if denominator == 1:
        return integer(field, numerator)
    if field.characteristic and denominator % field.characteristic == 0:
        raise NotInvertibleError(f"{quote(numerator)}/{quote(denominator)} has no value in {field_name(field)}")
    return divide(field, integer(field, numerator), integer(field, denominator))


def rational_value(node: Node) -> Fraction:
    """Return the value of an expression without names or roots, or raise `NotArithmeticError`."""
    return Fraction(node.value) if isinstance(node, Number) else evaluate(node, _Fractions(), {})


def _exponent_value(node: Node) -> Fraction:
    """Return the value of an exponent that `estimate` has passed. Checking it again would double at every level."""
    return Fraction(node.value) if isinstance(node, Number) else _evaluate(node, _Fractions(), {})


def _exponent_if_rational(node: Node) -> Fraction | None:
    try:
        return _exponent_value(node)
    except NotArithmeticError:
        return None


def estimate(node: Node) -> Estimate:
    """Bound the size of an expression's value. An exponent past the limits raises `LimitError`."""
    return Estimate(node, _exponent_if_rational)


def evaluate(node: Node, field: Field[T], names: Mapping[str, T]) -> T:
    """Return the value in a field, given the values of names. An int is a multiple of one, unless it is digits."""
    found = estimate(node)
    if entries_grow(field):
        found.require_within_limits()
        _require_small_reduction(found.size.degree, field)
    return _evaluate(node, field, names)


def _require_small_reduction(degree: int, field: Field[T]) -> None:
    """In a number field, each power past the field's degree multiplies by the coefficients of the modulus."""
    modulus = modulus_of(field) if degree > 2 and not field.characteristic else None
    if modulus is not None:
        steps, coefficients = degree - modulus.degree + 1, modulus.coefficients
        if (
            steps * max(max(c.numerator.bit_length(), c.denominator.bit_length()) for c in coefficients)
            > limits.NUMBER_BITS
        ):
            raise LimitError(f"the expression is too large: a power may have {limits.NUMBER_BITS} bits")


def _evaluate(node: Node, field: Field[T], names: Mapping[str, T]) -> T:
    match node:
        case Number(value, is_digits=True):
            element = field.element(abs(int(value)))
            return field.neg(element) if value < 0 else element
        case Number(value):
            return fraction_in(field, value.numerator, value.denominator)
        case Product(((Number(int(top), _, False), False), (Number(int(bottom), _, False), True))) if bottom:
            return fraction_in(field, top, bottom)
        case Name(name):
            if name not in names:
                raise NotArithmeticError(f"{quote(name)} is not an element of {field_name(field)}")
            return names[name]
        case Call(name):
            raise NotArithmeticError(f"{quote(name)}(...) is not an element of {field_name(field)}")
        case Sum(parts):
            return _fold(parts, field, names, field.add, field.neg)
        case Product(parts):
            return _fold(parts, field, names, field.mul, lambda a: invert(field, a))
        case Power(base, exponent):
            times = _exponent_value(exponent)
            if times.denominator != 1:
                raise NotArithmeticError(f"a fractional power is not an element of {field_name(field)}")
            element, count, order = _evaluate(base, field, names), times.numerator, finite_order(field)
            if isinstance(field, _Fractions) and element:  # Its own power needs no gcds.
                return cast(T, cast(Fraction, element) ** count)
            if order and abs(count) >= order:  # The count keeps its sign and stays nonzero, for a base of zero.
                count = ((abs(count) - 1) % (order - 1) + 1) * (1 if count > 0 else -1)
            return power(field, element, count)


def _fold(
    parts: tuple[tuple[Node, bool], ...],
    field: Field[T],
    names: Mapping[str, T],
    combine: Callable[[T, T], T],
    opposite: Callable[[T], T],
) -> T:
    values = []
    for part, flag in parts:
        value = _evaluate(part, field, names)
        values.append(opposite(value) if flag else value)
    while len(values) > 1:  # In pairs, so that a long sum or product costs about its size.
        values = [*map(combine, values[::2], values[1::2]), *values[len(values) // 2 * 2 :]]
    return values[0]


def node_polynomial(
    node: Node, field: Field[E], constants: Mapping[str, E] | None = None, role: str = "the modulus"
) -> tuple[Poly[E], str]:
    """Return an expression in one name as a polynomial, and the name. `role` stands for it in an error."""
    known = {name: poly([value], field) for name, value in (constants or {}).items()}
    names = sorted({part.name for part in walk(node) if isinstance(part, Name)} - set(known))
    try:
        if len(names) == 1:
            return evaluate(node, _Polynomials(field), {**known, names[0]: monomial(field, 1)}), names[0]
    except NotArithmeticError:
        pass
    raise NotArithmeticError(f"{role} is not a polynomial in one variable")


def parse_polynomial(text: str, field: Field[E], constants: Mapping[str, E] | None = None) -> tuple[Poly[E], str]:
    """Read a polynomial in one name, with rational coefficients or these named constants. Return it and the name."""
    return node_polynomial(parse_expression(text), field, constants, quote(text))


def integer_value(node: Node) -> int | None:
    """Return the value of an expression if it is an integer."""
    try:
        value = rational_value(node)
    except NotArithmeticError:
        return None
    return value.numerator if value.denominator == 1 else None
