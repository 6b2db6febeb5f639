"""The identifier that stands for a symbol's name in text. Different names get different identifiers.

A plain name is its own identifier. Any other is spelled out, and ends in two underscores: k_{+} is k_sub_plus__.
"""

import re
from collections.abc import Container
from functools import lru_cache

#: The names that the parser takes for constants.
CONSTANTS = ("I", "pi")

_WORDS = {"_{": "sub", "^{": "sup", "{": "open", "}": "end", "\\": "tex", "'": "prime", "+": "plus", "-": "minus"}
_WORDS |= {"*": "star", "^": "pow", ",": "comma", ".": "dot", " ": "space", "_": "under", "(": "of", ")": "close"}
_SIGNS = {word: sign for sign, word in _WORDS.items()}
_PIECE = re.compile(r"[_^]\{|[A-Za-z0-9]+|.", re.DOTALL)
_CODE = re.compile("u[0-9a-f]{4,6}")
_END = "__"


def identifier(name: str, reserved: Container[str] = ()) -> str:
    """Return what a symbol or a function of this name is written as. A reserved name is spelled out too."""
    if name in CONSTANTS:
        return f"{name}_"
    is_plain = name.isidentifier() and re.fullmatch(r"\w+", name) and name not in reserved
    return name if is_plain and name_behind(name, reserved) == name else _spelled_out(name)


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
