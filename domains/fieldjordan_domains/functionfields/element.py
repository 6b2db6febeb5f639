"""The elements of a function field, and how they are written."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from fieldjordan.core import upward
from fieldjordan.core.errors import InputTypeError, quote
from fieldjordan.core.field import Element
from fieldjordan.core.operators import OperatorElement, real_value
from fieldjordan.core.poly import poly
from fieldjordan.core.public import public
from fieldjordan.core.sympy_types import SymPyExpr
from fieldjordan.core.text.parser import Node
from fieldjordan.core.text.trees import (
    ONE,
    leads_with_minus,
    power_tree,
    product_tree,
    quotient_tree,
    sum_tree,
    term_tree,
)
from fieldjordan_domains.algebraic import NumberField, to_complex
from fieldjordan_domains.finite import GF
from fieldjordan_domains.functionfields import crossovers
from fieldjordan_domains.functionfields.generators import Base, from_coordinates, has_level
from fieldjordan_domains.functionfields.ring import Native
from fieldjordan_domains.shared.contents import content
from fieldjordan_domains.shared.text import text_of
from fieldjordan_domains.shared.threads import exclusive

if TYPE_CHECKING:
    from fieldjordan_domains.functionfields.field import FunctionField

#: A polynomial over the base field: the exponents of the field's generators, and a coefficient, for each term.
Terms = list[tuple[tuple[int, ...], Any]]
#: The bits of a term beside its coefficient's, and how many bits of an integer cost as much work as one of a term.
_TERM_BITS, _TERM_WEIGHT = 16, 8


@public
class RationalFunction(OperatorElement):
    """An element of a `FunctionField`: a quotient of polynomials in its generators, in lowest terms.

    See Also:
        `FunctionField`, `Element`.
    """

    __slots__ = ()
    _field: FunctionField

    def in_base(self) -> Element | None:
        """Return the same element in the base field, or None if it depends on a parameter."""
        field, (top, bottom) = self._field, self._value
        degrees = list(top.degrees())
        if has_level(field.base):
            del degrees[field._ring.height]
        if not bottom.is_one() or any(d > 0 for d in degrees):
            return None
        constant: Element = field.base.element(0) if top.is_zero() else terms(field, top)[0][1]
        return constant

    @exclusive()
    def to_sympy(self) -> SymPyExpr:
        """Return a SymPy expression in the symbols and the functions that the field was given."""
        import sympy

        field = self._field
        values = [g.expression for g in field._all_generators]

        def written(part: Terms) -> Any:
            products = ([_number(field.base, c), *map(pow, values, es)] for es, c in part)
            return sympy.Add(*(sympy.Mul(*factors) for factors in products))

        if (product := long_product(self)) is not None:
            return sympy.Mul(*(written(part) ** exponent for part, exponent in product))
        top, bottom = shown(self)
        return written(top) / written(bottom)

    def __complex__(self) -> complex:
        """Return the value of an element without symbols, such as one in pi."""
        value = None if self._field.characteristic else self.to_sympy()
        if value is None or not value.is_number:
            raise InputTypeError(f"{quote(self)} has no numerical value")
        from fieldjordan_domains.functionfields.enclosures import Enclosures

        return to_complex(lambda: Enclosures({}, 0).sided(value))

    def __float__(self) -> float:
        return real_value(self)

    def __bool__(self) -> bool:
        top, guard = self._value[0], self._field._guard
        if top.is_zero():
            return False
        if guard is not None:
            guard.require_nonzero(top)
        return True

    def __eq__(self, other: object) -> bool:
        field = self._field
        if not isinstance(other, RationalFunction) or other._field is not field:
            return super().__eq__(other)  # It brings both into one field, and comes back here.
        return self._value == other._value or (field._guard is not None and not field.add(self, field.neg(other)))

    def __hash__(self) -> int:
        """Hash what is the same in every field that holds the element."""
        constant = self.in_base()
        if constant is not None:
            return hash(constant)
        field, (top, bottom) = self._field, self._value
        shape = []
        for part in (terms(field, top), terms(field, bottom)):
            texts = [g.text for g in field._all_generators]
            shape.append(frozenset((frozenset(p for p in zip(texts, es, strict=True) if p[1]), c) for es, c in part))
        return hash(tuple(shape))

    def __reduce__(self) -> tuple[Any, ...]:
        plain = int if self._field.characteristic else lambda c: c
        parts = [{tuple(map(int, es)): plain(c) for es, c in f.terms()} for f in self._value]
        return upward.restorers.rational_function, (self._field, parts)

    def __str__(self) -> str:
        return text_of(tree(self._field, self))


def shown(a: RationalFunction) -> tuple[Terms, Terms]:
    """Return the numerator and the denominator as they are written, in the generators themselves."""
    field, ring, (top, bottom) = a._field, a._field._ring, a._value
    if any(not scale.is_one() for scale in field._root_scales):
        for level, scale in reversed(list(zip(field._root_levels, field._root_scales, strict=True))):
            top = ring.join([c * scale**k for k, c in enumerate(ring.split(top, level.place))], level.place)
        top, bottom = ring.quotient(top, bottom)
    if bottom.is_one():
        return terms(field, top), terms(field, bottom)
    if len(field._all_generators) == 1 and ring.is_algebraic(top):
        return _cancelled(field.base, terms(field, top), terms(field, bottom))
    if not field.characteristic:
        lower = content(bottom.coeffs())
        scale = (printed_content(field, [top]) / lower).q / lower
        top, bottom = top * scale, bottom * scale
    return terms(field, top), terms(field, bottom)


def long_product(a: RationalFunction) -> list[tuple[Terms, int]] | None:
    """Return a long element with rational coefficients as powers of polynomials, and None for any other."""
    field = a._field
    if (
        field.characteristic
        or max(map(len, a._value)) <= crossovers.EXPANDED_TO_FACTORED_TERMS
        or any(map(field._ring.is_algebraic, a._value))
    ):
        return None
    (upper, tops), (lower, bottoms) = (f.factor() for f in a._value)
    powers = [(field._ring.one * (upper / lower), 1), *tops, *((f, -e) for f, e in bottoms)]
    return [(terms(field, f), int(e)) for f, e in powers if not f.is_one()]


def brief(field: FunctionField, a: RationalFunction) -> str:
    """Return an element's text, or that of its factors if it is long."""
    product = long_product(a)
    if product is None:
        return str(a)
    whole: Node = ONE
    for part, exponent in product:
        factor = power_tree(_polynomial_tree(field, part), abs(exponent))
        whole = product_tree(whole, factor) if exponent > 0 else quotient_tree(whole, factor)
    return text_of(whole)


def tree(field: FunctionField, a: RationalFunction) -> Node:
    """Return a polynomial in the generators, or a quotient of two."""
    return quotient_tree(*(_polynomial_tree(field, part) for part in shown(a)))


def _polynomial_tree(field: FunctionField, part: Terms) -> Node:
    number, monomial = field.base._expression_tree, field._monomial_tree
    return sum_tree([term_tree(number(c), monomial(exponents)) for exponents, c in part])


def terms(field: FunctionField, f: Native) -> Terms:
    """Return the terms of a native polynomial over the base field, by falling degree."""
    height, roots = field._ring.height, len(field._roots)
    grouped: dict[tuple[int, ...], dict[int, Any]] = {}
    for exponents, c in f.terms():
        es = tuple(map(int, exponents))
        grouped.setdefault(es[height + 1 :][: field._ring.parameters] + es[roots:0:-1], {})[
            es[height] if height > roots else 0
        ] = c
    order = sorted(grouped, key=lambda es: (sum(es), es), reverse=True)
    return [(es, from_coordinates(field.base, grouped[es])) for es in order]


def printed_content(field: FunctionField, polys: Sequence[Native]) -> Any:
    """In characteristic 0, return the rational that divides what these print with into coprime integers."""
    base = field.base
    if isinstance(base, NumberField) and base.radicals:
        return content([x for f in polys for _, c in terms(field, f) for x in base._notation.coordinates(c._value)])
    return content([c for f in polys for c in f.coeffs()])


def readable(field: FunctionField, polys: Sequence[Native]) -> Sequence[Native]:
    """In characteristic 0, scale polynomials alike so that they print with coprime integers and no leading minus."""
    first = next(filter(None, polys), None)
    if first is None or field.characteristic:
        return polys
    number = abs(printed_content(field, polys))
    if len(first) <= crossovers.EXPANDED_TO_FACTORED_TERMS:
        has_minus = leads_with_minus(field.base._expression_tree(terms(field, first)[0][1]))
    else:
        has_minus = first.leading_coefficient() < 0
    return [f / (-number if has_minus else number) for f in polys]


def _cancelled(base: Base, *parts: Terms) -> tuple[Terms, Terms]:
    """Undo the clearing of the base's generator from a denominator, for one parameter."""
    zero, tables = base.element(0), [{e: c for (e,), c in part} for part in parts]
    top, bottom = (poly([table.get(e, zero) for e in range(max(table) + 1)], base) for table in tables)
    common = top.gcd(bottom)

    def part(f: Any) -> Terms:
        return [((e,), c) for e, c in reversed(list(enumerate((f // common).coefficients))) if c]

    return part(top), part(bottom)


def _number(base: Base, c: Any) -> Any:
    import sympy

    if not isinstance(base, GF):
        return base.to_sympy(c)
    if base.degree == 1:
        return sympy.Integer(int(c))
    a = sympy.Symbol(base.names[0])
    return sympy.Add(*(int(digit) * a**i for i, digit in enumerate(c._value.to_list())))


def bits(field: FunctionField, a: RationalFunction) -> int:
    """Return about the bits of the terms. A power of a parameter counts as its degree."""
    coefficients = (c for f in a._value for c in f.coeffs())
    length = sum(_TERM_BITS + (0 if field.characteristic else int(c.height_bits())) for c in coefficients)
    return _TERM_WEIGHT * max(length, *(int(f.total_degree()) for f in a._value))
