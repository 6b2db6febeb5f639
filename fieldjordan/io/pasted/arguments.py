"""The arguments of a constructor or a ring. Each must be taken, so that none is dropped."""

import re
from dataclasses import dataclass, field

from fieldjordan.core.errors import InputError, quote
from fieldjordan.io.data.splitting import groups, split_outside

_KEYWORD = re.compile(r"(\w+)\s*(?:=|->)\s*")
_HEAD = re.compile(r"(\w+)\s*(?=\()")


@dataclass
class Arguments:
    """A call's name, its listed arguments, and those under keywords, all as text."""

    name: str
    listed: list[str]
    keywords: dict[str, str] = field(default_factory=dict)

    def take(self, *keys: str) -> str | None:
        """Remove and return the argument under the first of these keywords that is there."""
        return next((self.keywords.pop(key) for key in keys if key in self.keywords), None)

    def all(self, *harmless: str) -> list[str]:
        """Return the listed arguments. Raise for a keyword that is left, unless it changes no value."""
        for key in sorted(self.keywords.keys() - set(harmless)):
            raise InputError(f"the argument {quote(f'{key}={self.keywords[key]}')} of {self.name} is not understood")
        return self.listed

    def exactly(self, count: int, *harmless: str) -> list[str]:
        """Return the listed arguments, which must be this many, with nothing else but harmless keywords."""
        if len(self.listed) < count:
            raise InputError(f"{self.name} takes {count} argument{'s' * (count > 1)} here")
        if len(self.listed) > count:
            raise InputError(f"the argument {quote(self.listed[count])} of {self.name} is not understood")
        return self.all(*harmless)


def arguments_in(name: str, inside: str) -> Arguments:
    """Return the arguments between a call's brackets."""
    found = Arguments(name, [])
    for argument in filter(None, map(str.strip, split_outside(inside, ","))):
        keyword = _KEYWORD.match(argument)
        if keyword is None:
            found.listed.append(argument)
        elif keyword[1] in found.keywords:
            raise InputError(f"{name} is given {quote(keyword[1])} twice")
        else:
            found.keywords[keyword[1]] = argument[keyword.end() :]
    return found


def split_call(text: str) -> Arguments | None:
    """Return the arguments if the whole text is one call."""
    head = _HEAD.match(text)
    if head is None or next(groups(text))[1] != len(text):
        return None
    return arguments_in(head[1], text[head.end() + 1 : -1])
