"""What a module of `systems` says about its system. What it does not list is refused."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, TypeAlias

from fieldjordan.core.text.parser import Node
from fieldjordan.io.data.grid import Grid
from fieldjordan.io.pasted.arguments import Arguments

if TYPE_CHECKING:
    from fieldjordan.io.pasted.literals import Reader
    from fieldjordan.io.pasted.scope import Scope

#: A pattern that matches nothing.
NEVER = "(?!)"

#: Patterns, each with what replaces it.
Spellings: TypeAlias = Sequence[tuple[str, str | Callable[[re.Match[str]], str]]]
#: Our name for a function, its formula, or what builds its value. That returns None for arguments that do not fit.
Function: TypeAlias = str | Callable[[tuple[Node, ...]], Node | None]
Constructor: TypeAlias = Callable[["Reader", Arguments], list[Grid]]
Declaration: TypeAlias = Callable[["Scope", re.Match[str]], None]


@dataclass(frozen=True, kw_only=True)
class System:
    """The notation of one system. Its patterns are texts, compiled at their first use."""

    title: str

    # Whose text it is

    #: What starts a line that the user typed.
    prompt: str = NEVER
    #: What only this system writes.
    marks: Sequence[str] = ()
    #: What this system is the likeliest to write, where no system's marks are found.
    hints: Sequence[str] = ()
    #: A line that heads one of its printed tables.
    header: str = NEVER

    # Lines

    #: What else starts a line and means nothing: the number of an output, or the prompt of a continued line.
    label: str = NEVER
    #: What starts a comment after code.
    comment: str = NEVER
    #: Applied to the whole text, line by line.
    layout: Spellings = ()
    #: What would be misread anywhere in the text, each with the reason to give.
    refusals: Mapping[str, str] = field(default_factory=dict)
    #: The sign that gives a name a scalar value.
    assigns: str = NEVER
    #: Statements that are neither an assignment nor a matrix, each with its effect on the scope, if it has any.
    declarations: Mapping[str, Declaration | None] = field(default_factory=dict)
    #: Reads a printed table, from its header on if it has one. None leaves it to be read as any table is.
    printout: Callable[[list[str], Scope], Grid | None] = lambda lines, scope: None
    #: What shows that a printout lies in a field that it does not state.
    needs_field: str = NEVER
    #: An answer at the prompt that is printed alike over several fields.
    hides_field: str = NEVER

    # Matrices

    #: The bracket of its lists, and that of its calls.
    opener: str = "["
    caller: str = "("
    #: What parts the entries of `[1 2; 3 4]`: "commas", "spaces" (or commas), or "" where that is no matrix.
    semicolons: str = ""
    #: Whether `[1, 2]` is a column, as in Julia.
    commas_stack: bool = False
    #: Matches the scalar factors under which a matrix keeps an integer type, and so may overflow or be rounded.
    keeps_integer_type: str | None = None
    #: What may stand before the name of a constructor, such as its module.
    prefixes: str = NEVER
    constructors: Mapping[str, Constructor] = field(default_factory=dict)
    #: What may follow a matrix.
    operators: Mapping[str, Callable[[Grid], Grid]] = field(default_factory=dict)
    #: What follows a matrix before a prime that it is taken modulo.
    modulo: str = NEVER
    #: Whether a matrix modulo a prime holds remainders, which only integers have, and not residue classes.
    has_remainders: bool = False
    #: Whether a list times 2 is that list twice over.
    repeats_lists: bool = False

    # Entries

    #: Applied to each entry, before it is cut into tokens.
    spellings: Spellings = ()
    #: Patterns without groups, each with what writes its numeral in our way. The first that fits holds.
    numerals: Mapping[str, Callable[[str], str]]
    #: Its operators, parted by spaces.
    signs: str
    #: Which operands multiply side by side. It matches the term's last operator and the two kinds, as in "*0a".
    products: str = NEVER
    #: Whether a^b^c is a^(b^c).
    has_towers: bool = False
    #: Returns a part of an entry, or raises if it has another value there.
    check: Callable[[Node], Node] = lambda node: node
    #: A text in the place of a value is the reason why the name is refused.
    constants: Mapping[str, Node | str] = field(default_factory=dict)
    #: Names that are constants only where the caller names the system, or the text holds `evidence`.
    shown: Mapping[str, Node | str] = field(default_factory=dict)
    evidence: str = NEVER
    functions: Mapping[str, Function] = field(default_factory=dict)
    #: What an integer is over GF(p^k): digits in a field that the text names, as in galois, or a multiple of one.
    ints: Literal["digits", "multiples", "by place"] = "by place"
    #: Whether a name that was never declared is a parameter even over a field that the text names.
    free_names: bool = False


def respelled(text: str, spellings: Spellings) -> str:
    """Apply spellings in their order."""
    for pattern, ours in spellings:
        text = re.sub(pattern, ours, text, flags=re.MULTILINE)
    return text
