"""Fields from their text."""

import re
from typing import Any

from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, InputTypeError, LimitError, quote
from fieldjordan.core.field import Element, Field
from fieldjordan.core.text.evaluation import NotArithmeticError, rational_value
from fieldjordan.core.text.parser import Name, parse_expression
from fieldjordan_domains.finite import GF
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.leaves import skeleton

_EXAMPLES = "QQ, GF(7), GF(2^8), QQ(a, a^2 - 2), QQ(sqrt(2), I), QQ(k, w), GF(2)(t) or closure(QQ)"


def parse_field(text: str) -> Field[Element]:
    """Return the field that a text names. `parse_field(str(F)) == F` for every built-in field.

    Returns:
        `QQ`, a `GF`, a `NumberField`, a `FunctionField` or a `Closure`.

    Raises:
        InputError: The text names no field.
        LimitError: The field is too large.

    See Also:
        `parse_matrix`; `Matrix.over`, which maps a matrix to another field.

    >>> from fieldjordan import parse_field
    >>> parse_field("GF(4)(t)"), parse_field("QQ(b, b^2+1)"), parse_field("QQ(sqrt(8), sqrt(3), sqrt(6))")
    (GF(2^2, a^2 + a + 1)(t), QQ(b, b^2 + 1), QQ(sqrt(2), sqrt(3)))
    """
    if not isinstance(text, str):
        raise InputTypeError(f"parse_field takes text, not {quote(text)}")
    return _parse(text.strip())


def _not_a_field(text: str) -> InputError:
    return InputError(f"{quote(text)} is not a field. Write it like {_EXAMPLES}")


def _split(text: str) -> tuple[str, list[list[str]]]:
    """Return the first word, and the arguments in each pair of brackets that follows it."""
    head = text.partition("(")[0]
    groups: list[list[str]] = []
    depth, start = 0, len(head)
    for match in re.finditer(r"[(),]", text):
        sign, between = match[0], text[start : match.start()].strip()
        if not depth:
            if sign != "(" or between:
                raise _not_a_field(text)
            groups.append([])
        elif depth == 1 and sign != "(":
            groups[-1].append(between)
        start = match.end() if depth == 0 or (depth == 1 and sign != "(") else start
        depth += (sign == "(") - (sign == ")")
        if depth > limits.NESTING:
            raise LimitError(f"{quote(text, 20)} is nested more than {limits.NESTING} deep")
    if depth or text[start:].strip() or not all(map(all, groups)):
        raise _not_a_field(text)
    return head.strip(), groups


def _parse(text: str) -> Field[Any]:
    head, groups = _split(text)
    field: Field[Any]
    if head == "closure" and len(groups) == 1 and len(groups[0]) == 1:
        from fieldjordan_domains.algebraic import closure

        field = closure(_parse(groups.pop()[0]))
    elif head == "GF" and groups:
        field = _finite(text, groups.pop(0))
    elif head == "QQ":
        field = _by_polynomial(groups.pop(0)) if groups and _is_polynomial(groups[0]) else QQ
    else:
        raise _not_a_field(text)
    for generators in groups:
        from fieldjordan_domains.functionfields.inference import declared_field

        field = declared_field(generators, field)
    return field


def _finite(text: str, arguments: list[str]) -> GF:
    try:
        order = rational_value(parse_expression(arguments[0]))
    except NotArithmeticError:
        raise _not_a_field(text) from None
    if order.denominator != 1 or len(arguments) > 2:
        raise _not_a_field(text)
    if len(arguments) == 2 and arguments[1].isdecimal():
        return GF(int(order), int(rational_value(parse_expression(arguments[1]))))
    return GF(int(order), irreducible_poly=arguments[1] if len(arguments) == 2 else None)


def _is_polynomial(arguments: list[str]) -> bool:
    """Tell whether these are a name and arithmetic, as in QQ(a, a^2 - 2), rather than generators, as in QQ(k, w)."""
    if len(arguments) not in (2, 3) or not arguments[0].isidentifier() or ":" in arguments[1]:
        return False
    second = parse_expression(arguments[1])
    leaves = skeleton(second)[1]
    return second == Name(arguments[0]) or second not in leaves


def _by_polynomial(arguments: list[str]) -> Field[Any]:
    from fieldjordan_domains.algebraic import NumberField

    name, modulus, *root = arguments
    if list(skeleton(parse_expression(modulus))[1]) != [Name(name)] or name in ("I", "pi"):
        raise InputError(f"{quote(modulus)} is not a polynomial with rational coefficients in a name {quote(name)}")
    return NumberField(modulus, root=root[0] if root else None)
