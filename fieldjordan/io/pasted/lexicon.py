"""From an entry in one system's numerals and operators to one in ours. What the system does not declare is refused."""

import re
from functools import cache

from fieldjordan.core.errors import InputError, quote
from fieldjordan.io.pasted.system import System

#: Our sign for each of these, in a system that declares it.
_OUR_SIGNS = {"**": "^", ".^": "^", ".*": "*", "./": "/", "//": "/", "--": "+", "++": "+", "[": "(", "]": ")"}
#: The kinds of token. A sign is its own kind.
_NUMERAL, _NAME = "0", "a"


@cache
def _tokens(numerals: tuple[str, ...]) -> re.Pattern[str]:
    groups = "".join(f"({numeral})|" for numeral in numerals)
    return re.compile(groups + r"(?P<name>[^\W\d]\w*)|\*\*|//|--|\+\+|\[\[|\.[*/^]|\S")


def translated(cell: str, system: System) -> str:
    """Return an entry as text that our parser groups as the system does."""

    def refusal(cause: str) -> InputError:
        return InputError(f"in {system.title}, {quote(cell)} {cause}. If the text is another system's, name its syntax")

    spellers = list(system.numerals.values())
    declared = {*system.signs.split(), "(", ")", ","}
    pieces: list[str] = []
    pending = [""]  # In each open bracket, the term's last * or /, and a ^ if one has followed.
    previous = "("
    for match in _tokens(tuple(system.numerals)).finditer(cell):
        token = match[0]
        if match["name"]:
            kind, ours = _NAME, token
        elif match.lastindex:
            kind, ours = _NUMERAL, spellers[match.lastindex - 1](token)
        elif token in declared:
            kind = ours = _OUR_SIGNS.get(token, token)
        else:
            raise refusal(f"holds an unexpected {quote(token)}. Write its value out")
        follows_operand = previous in (_NUMERAL, _NAME, ")")
        is_call = previous == _NAME and token == system.caller
        if follows_operand and kind in (_NUMERAL, _NAME, "(") and not is_call:
            if not re.fullmatch(system.products, pending[-1] + previous + (token if kind == "(" else kind)):
                raise refusal(f"has no operator before {quote(token)}. For a product, write * and any brackets")
            pieces.append("*")
            pending[-1] = "*"
        if kind == "^" and pending[-1].endswith("^") and not system.has_towers:
            raise refusal("is a power of a power, which may be taken from the left. Put brackets in it")
        if token == "//" and pending[-1].startswith("/"):
            raise refusal("has // after /, and takes it first. Put brackets in it")
        if kind == "(":
            pending.append("")
        elif kind == ")" and len(pending) > 1:
            pending.pop()
        elif kind == "^":
            pending[-1] = pending[-1].removesuffix("^") + "^"
        elif kind in ("*", "/"):
            pending[-1] = kind
        elif kind in ("+", "-", ",") and follows_operand:
            pending[-1] = ""
        pieces.append(ours)
        previous = kind
    return " ".join(pieces)
