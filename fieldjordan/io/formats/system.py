"""What a module of `systems` says about its system. What it does not list is refused."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeAlias

from fieldjordan.core.expression import Node
from fieldjordan.io.formats.arguments import Arguments
from fieldjordan.io.formats.grid import Grid

if TYPE_CHECKING:
    from fieldjordan.io.formats.literals import Reader
    from fieldjordan.io.formats.scope import Scope

#: A pattern that matches nothing.
NEVER = "(?!)"

#: Patterns, each with what replaces it.
Spellings: TypeAlias = Sequence[tuple[str, str | Callable[[re.Match[str]], str]]]
#: Our name for a function, or what builds its value. That returns None for arguments that it does not take.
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
    #: Statements that are neither an assignment nor a matrix, each with its effect on the scope, if it has any.
    declarations: Mapping[str, Declaration | None] = field(default_factory=dict)
    #: Reads the lines of a printed table. By default they are an ordinary table.
    printout: Callable[[list[str], Scope], Grid] | None = None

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
    constructors: Mapping[str, Constructor] = field(default_factory=dict)
    #: What may follow a matrix.
    operators: Mapping[str, Callable[[Grid], Grid]] = field(default_factory=dict)
    #: What follows a matrix before a prime that it is taken modulo.
    modulo: str = NEVER

    # Entries

    #: What would be misread in an entry, each with the reason to give.
    refusals: Mapping[str, str] = field(default_factory=dict)
    #: An entry that shows its field to be one that the text does not state.
    needs_field: str = NEVER
    spellings: Spellings = ()
    #: Whether 2i is one number, so that 1/2i is -i/2. Elsewhere it is 2*i.
    imaginary_literals: bool = False
    #: None stands for a constant that has no place in any field here.
    constants: Mapping[str, Node | None] = field(default_factory=dict)
    #: Names that are constants only where the caller names the system, or the text holds `evidence`.
    shown: Mapping[str, Node | None] = field(default_factory=dict)
    evidence: str = NEVER
    functions: Mapping[str, Function] = field(default_factory=dict)
    #: The names of functions that the system leaves undefined, whatever their arguments.
    undefined: str = NEVER
    #: Whether an integer over a field GF(p^k) that the text names is digits, as in galois.
    digits: bool = False
    #: Whether a name that was never declared is a parameter even over a field that the text names.
    free_names: bool = False


def respelled(text: str, spellings: Spellings) -> str:
    """Apply spellings in their order."""
    for pattern, ours in spellings:
        text = re.sub(pattern, ours, text, flags=re.MULTILINE)
    return text
