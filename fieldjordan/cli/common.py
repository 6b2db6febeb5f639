"""What the subcommands share."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace, _SubParsersAction
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

from fieldjordan.core.matrix import Matrix

if TYPE_CHECKING:
    Commands: TypeAlias = _SubParsersAction[ArgumentParser]
else:
    Commands = _SubParsersAction


@dataclass(frozen=True)
class Answer:
    """What a subcommand prints, and its exit status: 0 done, 1 a negative answer."""

    text: str
    status: int = 0


def add_command(
    commands: Commands,
    name: str,
    summary: str,
    run: Callable[[Namespace], Answer],
    *,
    example: str,
    matrices: Sequence[str] = ("matrix",),
    formats: Sequence[str] = ("text",),
) -> ArgumentParser:
    """Add a subcommand with its matrix arguments, --field and --format. Return its parser, for further options."""
    parser = commands.add_parser(name, help=summary, description=summary, epilog=f"example: {example}")
    for matrix in matrices:
        parser.add_argument(matrix, help="a file, a literal such as '[[1,2],[3,4]]', or - for standard input")
    parser.add_argument("--field", help="such as QQ, 'GF(7)' or 'GF(2^8)'; by default, the data's own")
    parser.add_argument("--format", choices=formats, default=formats[0])
    parser.set_defaults(run=run)
    return parser


def matrix_argument(options: Namespace, name: str = "matrix") -> Matrix[Any]:
    """Read the matrix that this argument names, over --field."""
    raise NotImplementedError
