"""Names in text: Greek letters, undefined functions, and the identifier that stands for a symbol's name.

A plain name is its own identifier. Any other is spelled out, and ends in two underscores: k_{+} is k_sub_plus__.
Different names get different identifiers.
"""

import re
import unicodedata
from collections.abc import Container
from functools import lru_cache

from fieldjordan.core.errors import quote
from fieldjordan.core.text.parser import Call, Name, plain_signs

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi"
    " omega varepsilon vartheta varphi varrho Gamma Delta Theta Lambda Xi Sigma Upsilon Phi Psi Omega"
)
GREEK = frozenset(_GREEK.split())

#: The names that the parser takes for constants.
CONSTANTS = ("I", "pi")

_WORDS = {"_{": "sub", "^{": "sup", "{": "open", "}": "end", "\\": "tex", "'": "prime", "+": "plus", "-": "minus"}


def greek_name(character: str) -> str | None:
    """Return the name of LaTeX's command for a Greek letter."""
    words = unicodedata.name(character, "").replace("LAMDA", "LAMBDA").split() if len(character) == 1 else []
    if words[:1] != ["GREEK"] or len(words) != 4:
        return None
    name = words[3].capitalize() if words[1] == "CAPITAL" else words[3].lower()
    return name if name in GREEK else None


def looks_undefined(call: Call) -> bool:
    """Tell whether a call can only be of an undefined function: a letter applied to other names, as in f(t).

    `k(k + 1)` and `a(2)` may be products, and a longer name may be some system's function.
    """
    stem = call.name.partition("_")[0].rstrip("0123456789")
    names = [argument.name for argument in call.arguments if isinstance(argument, Name)]
    plain = len(set(names)) == len(call.arguments) and not {call.name, "I", "pi"} & set(names)
    return plain and (len(stem) == 1 or stem in GREEK) and call.name not in ("I", "O", "pi", "gamma", "zeta")


def both_function_and_parameter(name: str) -> str:
    """Return the message for a name that is applied to arguments, and also stands alone."""
    return f"{quote(name)} is used both as a function and as a parameter. For a product, write {quote(name + '*(...)')}"


_WORDS |= {"*": "star", "^": "pow", ",": "comma", ".": "dot", " ": "space", "_": "under", "(": "of", ")": "close"}
_SIGNS = {word: sign for sign, word in _WORDS.items()}
_PIECE = re.compile(r"[_^]\{|[A-Za-z0-9]+|.", re.DOTALL)
_CODE = re.compile("u[0-9a-f]{4,6}")
_END = "__"


def identifier(name: str, reserved: Container[str] = ()) -> str:
    """Return what a symbol or a function of this name is written as. A reserved name is spelled out too."""
    if name in CONSTANTS:
        return f"{name}_"
    is_plain = name.isidentifier() and re.fullmatch(r"\w+", name) and plain_signs(name) == name
    return name if is_plain and name not in reserved and name_behind(name, reserved) == name else _spelled_out(name)


def name_behind(text: str, reserved: Container[str] = ()) -> str:
    """Return the name that an identifier stands for. This inverts `identifier`."""
    if text.endswith("_") and text[:-1] in CONSTANTS:
        return text[:-1]
    if not text.endswith(_END):
        return text
    name = _joined(text)
    return name if identifier(name, reserved) == text else text


@lru_cache(maxsize=4096)
def _spelled_out(name: str) -> str:
    """Write each sign as a word. If the name holds such a word itself, write every character as its code."""
    pieces = _PIECE.findall(name.rstrip("}"))
    words = []
    for before, piece, after in zip(["", *pieces], pieces, [*pieces[1:], ""], strict=False):
        if piece.isascii() and piece.isalnum():
            words.append(piece)
        elif not (piece == "_" and before.isalnum() and after.isalnum()):
            words.append(_WORDS.get(piece) or _code(piece))
    text = "_".join(words) + _END
    text = f"_{text}" if text[0].isdigit() else text
    return text if _joined(text) == name else "_".join(map(_code, name)) + _END


def _code(character: str) -> str:
    return f"u{ord(character):04x}"


def _joined(text: str) -> str:
    """Put the signs back. Two other words have an underscore between them, and open braces close at the end."""
    name, follows_word, unclosed = "", False, 0
    for word in text.strip("_").split("_"):
        is_code = _CODE.fullmatch(word) and int(word[1:], 16) < 0x110000
        sign = chr(int(word[1:], 16)) if is_code else _SIGNS.get(word)
        name += sign or ("_" + word if follows_word else word)
        follows_word = sign is None
        unclosed += (word in ("sub", "sup", "open")) - (word == "end")
    return name + "}" * unclosed
