"""What the cells of every format share: plain numbers and Greek names."""

import re
import unicodedata
from typing import Any

import gmpy2

from fieldjordan.core.names import GREEK

_RATIONAL = re.compile(r"(-?[0-9]+)(?:/(0*[1-9][0-9]*))?")


def greek_name(character: str) -> str | None:
    """Return the name of LaTeX's command for a Greek letter."""
    words = unicodedata.name(character, "").replace("LAMDA", "LAMBDA").split()
    if words[:1] != ["GREEK"] or len(words) != 4:
        return None
    name = words[3].capitalize() if words[1] == "CAPITAL" else words[3].lower()
    return name if name in GREEK else None


def plain_rational(cell: str) -> Any:
    """Return a plain integer as an int and a plain fraction as an element of QQ, at any length. Else return None."""
    match = _RATIONAL.fullmatch(cell)
    if match is None:
        return None
    if match[2] is None:
        return int(cell) if len(cell) < 600 else int(gmpy2.mpz(cell))
    return gmpy2.mpq(gmpy2.mpz(match[1]), gmpy2.mpz(match[2]))
