"""What the subcommands share."""

from __future__ import annotations

import os
import re
import sys
from argparse import (
    ArgumentParser,
    ArgumentTypeError,
    Namespace,
    RawDescriptionHelpFormatter as HelpFormatter,
    _SubParsersAction,
)
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias

import fieldjordan
from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.matrix import Matrix
from fieldjordan.io.files import read_file, read_stream
from fieldjordan.io.floats import RULES
from fieldjordan.io.syntaxes import SYNTAXES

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
    """Add a subcommand with its matrix arguments and the common options. Return its parser, for further options.

    `run` may print matrices and polynomials with `str`: under --full or --output they are not shortened.
    """
    parser = commands.add_parser(
        name, help=summary, description=summary, epilog=f"example:\n  {example}", formatter_class=HelpFormatter
    )
    for matrix in matrices:
        parser.add_argument(matrix, help="a file, a literal such as '[[1,2],[3,4]]', or - for standard input")
    parser.add_argument("--field", help="such as QQ, 'GF(7)' or 'GF(2^8)'; by default, the data's own")
    parser.add_argument(
        "--syntax", metavar="NAME", help=f"whose text it is, if the text does not show it: {', '.join(SYNTAXES)}"
    )
    parser.add_argument(
        "--floats",
        type=_float_rule,
        default="decimal",
        help="for a decimal of over 12 digits: refuse it as rounded (decimal, the default), take it as it stands"
        " (exact), or take the simplest fraction that rounds to it (nearest); or a tolerance for noise, such as 1e-10."
        " By default exp and power take it as it stands (measured). For a Markov chain, stochastic also makes rows or"
        " columns sum to exactly 1, or to 0",
    )
    parser.add_argument("--format", choices=formats, default=formats[0], help=f"by default, {formats[0]}")
    parser.add_argument("--full", action="store_true", help="print large matrices and long entries whole")
    add_output(parser)
    parser.set_defaults(run=run)
    return parser


def add_output(parser: ArgumentParser) -> None:
    """Add --output."""
    parser.add_argument("-o", "--output", metavar="FILE", help="write the whole answer to this file, atomically")


def standard_input(limit: int | None = None) -> bytes:
    """Return all of standard input, which can be read only once."""
    if sys.stdin is None or sys.stdin.closed:
        raise InputError("standard input is closed or was already read: only one argument can be -")
    with sys.stdin.buffer as stream:
        return read_stream(stream, "standard input", limit)


def _is_literal(argument: str) -> bool:
    """Tell a matrix from a file's name, so that a mistyped name is reported as a missing file."""
    if os.path.lexists(argument) or re.search(r"\.[A-Za-z]+[0-9]?$", argument):
        return False
    return bool(re.search(r"[\[{(<;,\n]|^[-+0-9./\s]*[0-9]$", argument))


def matrix_argument(options: Namespace, name: str = "matrix") -> Matrix[Any]:
    """Read the matrix that this argument names, over --field."""
    from fieldjordan.io.reading import matrix_from_bytes, parse_matrix, read_matrix

    argument, field = getattr(options, name), None if options.field is None else fieldjordan.parse_field(options.field)
    if argument == "-":
        return matrix_from_bytes(standard_input(), field, options.floats, options.syntax)
    read = parse_matrix if _is_literal(argument) else read_matrix
    return read(argument, field, floats=options.floats, syntax=options.syntax)


def content_argument(argument: str) -> bytes | str:
    """Return the content of a file or of standard input, or a literal as it is."""
    return standard_input() if argument == "-" else argument if _is_literal(argument) else read_file(argument)


def matrices_argument(options: Namespace, argument: str) -> tuple[Matrix[Any], ...]:
    """Read the one or more matrices in a file, a literal or standard input, over --field."""
    from fieldjordan.io.reading import matrices_in

    field = None if options.field is None else fieldjordan.parse_field(options.field)
    matrices = matrices_in(content_argument(argument), field, options.floats, options.syntax)
    if not matrices:
        raise InputError("there is no matrix: the list of matrices is empty")
    return matrices


def _float_rule(text: str) -> str | float:
    try:
        return text if text in RULES else float(text)
    except ValueError:
        raise ArgumentTypeError(f"use {', '.join(RULES)} or a tolerance such as 1e-10") from None


def named_values(assignments: list[str]) -> dict[str, str]:
    """Read the options --at."""
    point: dict[str, str] = {}
    for assignment in assignments:
        name, sign, value = (part.strip() for part in assignment.partition("="))
        if not sign:
            raise InputError(f"--at takes a name and a value, such as k=2, not {quote(assignment)}")
        if name in point:
            raise InputError(f"{quote(name)} is given two values")
        point[name] = value
    return point


def text_cells(a: Matrix[Any]) -> list[list[str]]:
    """Return the entries for JSON."""
    return [list(map(str, row)) for row in a.tolist()]
