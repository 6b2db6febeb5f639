"""Cutting text at separators that stand outside all brackets, in linear time."""

import re
from collections.abc import Iterable, Iterator

from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.io.data.grid import FAR_TOO_MANY, refuse_endless

_BRACKET = re.compile(r"[\[\](){}]")
_CLOSING = {"[": "]", "(": ")", "{": "}"}
_SPACED_OPERATOR = re.compile(r"[-+*/^%]\s|\s[*/^%]|mod")


def has_bracket(text: str) -> bool:
    """Tell whether the text holds a bracket of any kind."""
    return any(bracket in text for bracket in "[](){}")


def groups(text: str) -> Iterator[tuple[int, int]]:
    """Yield the start and the end of each outermost pair of brackets, or raise if they do not match."""
    opened: list[int] = []
    for match in _BRACKET.finditer(text) if has_bracket(text) else ():
        bracket, at = match[0], match.start()
        if bracket in _CLOSING:
            opened.append(at)
            if len(opened) > limits.NESTING + 4:  # A matrix's own brackets surround its entries.
                raise LimitError(f"brackets are nested more than {limits.NESTING} deep")
        elif not opened or _CLOSING[text[opened[-1]]] != bracket:
            raise InputError(f"the bracket that ends {quote(text[max(0, at - 25) : at + 1])} has no partner")
        else:
            start = opened.pop()
            if not opened:
                yield start, at + 1
    if opened:
        raise InputError(f"the bracket that starts {quote(text[opened[-1] :], 30)} is never closed")


def _split(text: str, separator: str, spans: list[tuple[int, int]]) -> list[str]:
    pieces: list[str] = []
    current: list[str] = []
    at = 0
    for start, end in [*spans, (len(text), len(text))]:
        first, *others = text[at:start].split(separator)
        current.append(first)
        if others:
            pieces += ["".join(current), *others[:-1]]
            current = [others[-1]]
        current.append(text[start:end])
        at = end
    return [*pieces, "".join(current)]


def split_outside(text: str, separator: str) -> list[str]:
    """Split at a separator, except inside brackets."""
    return _split(text, separator, list(groups(text))) if has_bracket(text) else text.split(separator)


def _kept_whole(text: str) -> list[tuple[int, int]]:
    """Return the spans of a table's quoted cells, or else of its brackets. A title may leave either open."""
    if '"' in text:
        return [match.span() for match in re.finditer('"[^"]*"', text)]
    try:
        return list(groups(text))
    except LimitError:
        raise
    except InputError:
        return []


def refuse_wide(rows: Iterable[str]) -> None:
    """Raise if a row has far too many cells for any field, before it is split."""
    for row in rows:
        if len(row) > FAR_TOO_MANY:
            spaced = not any(sign in row for sign in ",;\t+*")
            refuse_endless(re.finditer(r"\S+" if spaced else r"[,;\t]", row))


def split_cells(line: str, separator: str) -> list[str]:
    """Split a line of a table at a separator, except inside quotes or brackets."""
    plain = separator not in "".join(line.split('"')[1::2]) if '"' in line else not has_bracket(line)
    return line.split(separator) if plain else _split(line, separator, _kept_whole(line))


def split_words(text: str) -> list[str]:
    """Split at spaces as MATLAB does: `1 -2` is two entries, and `1 - 2` is one."""
    text = " ".join(text.split())
    words = split_cells(text, " ") if text else []
    if not _SPACED_OPERATOR.search(text):
        return words
    cells: list[list[str]] = []
    for word in words:
        if cells and _continues(cells[-1][-1], word):
            cells[-1].append(word)
        else:
            cells.append([word])
    return [" ".join(cell) for cell in cells]


def _continues(before: str, word: str) -> bool:
    if before[-1] in "+-*/^" or before in ("%", "mod") or word in ("+", "-", "mod") or word[0] in "*/^":
        return True
    return word[0] == "%" and not word[1:2].isalpha()  # Scilab's %i is an entry.
