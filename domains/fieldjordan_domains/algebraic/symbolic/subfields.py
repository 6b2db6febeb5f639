"""Numbers that lie in a smaller field than their radicals do, as sqrt(3)*I does."""

from collections.abc import Sequence
from functools import lru_cache

import sympy

from fieldjordan.core.errors import LimitError, quote
from fieldjordan.core.field import Rational
from fieldjordan.core.sympy_types import Expr, RawEntry
from fieldjordan_domains.algebraic.absolute import simplest
from fieldjordan_domains.algebraic.numbers.element import AlgebraicNumber
from fieldjordan_domains.algebraic.numbers.embeddings import lifted, lowered
from fieldjordan_domains.algebraic.numbers.field import NumberField, OutsideError
from fieldjordan_domains.algebraic.symbolic.atoms import is_algebraic
from fieldjordan_domains.algebraic.symbolic.radical_fields import adjoin, field_of_radicals
from fieldjordan_domains.algebraic.symbolic.sympy_text import simplicity, to_expression
from fieldjordan_domains.algebraic.values import vanishing_factor
from fieldjordan_domains.shared.leaves import name_of, skeleton, value_of
from fieldjordan_domains.shared.threads import exclusive


def field_of_numbers(entries: Sequence[RawEntry]) -> NumberField:
    """Return the smallest field that holds these parsed or SymPy numbers, written in single radicals if it has them."""
    whole = field_of_radicals(entries)
    numbers = {_core(to_expression(entry, {})) for entry in entries}
    return whole if numbers >= set(whole.radicals) else _subfield(whole, tuple(sorted(numbers, key=simplicity)))


def _core(e: Expr) -> Expr:
    """Drop a rational term and a rational factor."""
    return sympy.Add(*(term for term in sympy.Add.make_args(e) if not term.is_Rational)).as_coeff_Mul()[1]


@lru_cache(maxsize=256)
def _subfield(whole: NumberField, numbers: tuple[Expr, ...]) -> NumberField:
    field = NumberField("a")
    for number in numbers:
        value = whole.from_sympy(number)
        f = vanishing_factor(field.factor(lifted(field, simplest(value._absolute()).modulus)), value.ball)
        if f.degree * field.degree == whole.degree:
            return whole
        field = adjoin(field, number, f, value.ball) if f.degree > 1 else field
    return field if field.radicals == numbers or field.degree == 1 else field_of_numbers(field.radicals)


@exclusive()
def with_radicals_of(field: NumberField, entry: RawEntry) -> NumberField | None:
    """Return a field that holds this one and an entry's radicals, or None if that passes the limit."""
    leaves = (to_expression(leaf, {}) for leaf in skeleton(entry)[1])
    try:
        return field_of_radicals([*field._notation.generators, *filter(is_algebraic, leaves)])
    except LimitError:
        return None


def through_larger_field(field: NumberField, entry: RawEntry) -> AlgebraicNumber | None:
    """Return the value of an entry with radicals outside the field, if the value itself is inside."""
    leaves = (leaf for leaf in skeleton(entry)[1] if name_of(leaf) not in field.names)
    larger = with_radicals_of(field, entry) if all(is_algebraic(to_expression(leaf, {})) for leaf in leaves) else None
    if larger is None:
        return None
    image = larger.from_sympy(field.generator.to_sympy())
    return lowered(
        field, value_of(entry, larger, lambda x: image if name_of(x) in field.names else larger.from_sympy(x))
    )


@exclusive()
def rational_radicals(entry: RawEntry) -> Rational:
    """Return an entry with radicals whose value is rational, as that of sqrt(4) is, or raise."""
    outside = [e for leaf in skeleton(entry)[1] if not is_algebraic(e := to_expression(leaf, {}))]
    value, *rest = (None,) if outside else field_of_radicals([entry]).from_sympy(entry).coefficients
    if value is None or any(rest):
        raise OutsideError(f"{quote(outside[0] if outside else to_expression(entry, {}))} is not an element of QQ")
    return value
