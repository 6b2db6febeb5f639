"""What the cells of every format share: plain numbers, Greek names, marks of missing values, and changes of a tree."""

import re
import unicodedata
from collections.abc import Callable
from typing import Any

import gmpy2

from fieldjordan.core.expression import Call, Node, Power, Product, Sum
from fieldjordan.core.names import GREEK

_RATIONAL = re.compile(r"(-?[0-9]+)(?:/(0*[1-9][0-9]*))?")
_MISSING = re.compile(r"[-+]?(?:nan|inf|infinity|∞|oo)|NA|null|none|missing|undef|indeterminate|#.*", re.IGNORECASE)


def greek_name(character: str) -> str | None:
    """Return the name of LaTeX's command for a Greek letter."""
    words = unicodedata.name(character, "").replace("LAMDA", "LAMBDA").split()
    if words[:1] != ["GREEK"] or len(words) != 4:
        return None
    name = words[3].capitalize() if words[1] == "CAPITAL" else words[3].lower()
    return name if name in GREEK else None


def is_missing(cell: str) -> bool:
    """Tell whether a cell is some program's mark for a missing or infinite value."""
    return bool(_MISSING.fullmatch(cell))


def plain_rational(cell: str) -> Any:
    """Return a plain integer as an int and a plain fraction as an element of QQ, at any length. Else return None."""
    match = _RATIONAL.fullmatch(cell)
    if match is None:
        return None
    if match[2] is None:
        return int(cell) if len(cell) < 600 else int(gmpy2.mpz(cell))
    return gmpy2.mpq(gmpy2.mpz(match[1]), gmpy2.mpz(match[2]))


def rewrite(node: Node, change: Callable[[Node], Node]) -> Node:
    """Apply a change to every node of a tree, from the leaves up."""
    match node:
        case Call(name, arguments):
            node = Call(name, tuple([rewrite(argument, change) for argument in arguments]))
        case Sum(parts) | Product(parts):
            node = type(node)(tuple([(rewrite(part, change), flag) for part, flag in parts]))
        case Power(base, exponent):
            node = Power(rewrite(base, change), rewrite(exponent, change))
    return change(node)
