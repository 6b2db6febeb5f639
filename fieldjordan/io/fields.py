"""Fields from their text."""

import re
from typing import Any

from fieldjordan.core.errors import InputError, InputTypeError, quote
from fieldjordan.core.evaluation import NotArithmeticError, rational_value
from fieldjordan.core.expression import parse_expression
from fieldjordan.core.field import Element, Field
from fieldjordan_domains.finite import GF
from fieldjordan_domains.rationals import QQ


def parse_field(text: str) -> Field[Element]:
    """Return the field that a text names. `parse_field(str(F)) == F` for every built-in field."""
    if not isinstance(text, str):
        raise InputTypeError(f"parse_field takes text, not {quote(text)}")
    return _parse(text.strip())


def _parse(text: str) -> Field[Any]:
    if text == "QQ":
        return QQ
    if match := re.fullmatch(r"GF\s*\(([^,]*)(?:,(.*))?\)", text, re.DOTALL):
        try:
            order = rational_value(parse_expression(match[1]))
        except NotArithmeticError:
            order = None
        if order is not None and order.denominator == 1:
            if match[2] and match[2].strip().isdecimal():
                return GF(int(order), int(rational_value(parse_expression(match[2]))))
            return GF(int(order), irreducible_poly=match[2])
    raise InputError(f"{quote(text)} is not a field. Write it like QQ, GF(7) or GF(2^8)")
