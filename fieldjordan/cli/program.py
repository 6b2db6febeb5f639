"""The command's frame: its arguments, its output, its errors and its exit status."""

import os
import re
import signal
import sys
import threading
import warnings
from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NoReturn

from fieldjordan import __version__
from fieldjordan.cli import forms, functions, modules, pencils, structure as research
from fieldjordan.cli.common import Answer
from fieldjordan.core.errors import FieldJordanError, Use, VerificationError, parts_of
from fieldjordan.core.text.printing import WHOLE, shorten
from fieldjordan.io.atomic import write_atomically
from fieldjordan.io.files import file_error

_EXAMPLES = """\
examples:
  fieldjordan jordan '[[3,-1,1],[2,0,1],[1,-1,2]]'
  fieldjordan rational matrix.csv --field 'GF(7)'
  fieldjordan frobenius - --field 'GF(2)' < bits.txt
  fieldjordan rational matrix.csv --format json --output result.json
  fieldjordan verify result.json

exit status: 0 done, 1 a negative answer, 2 bad input"""

_SHORTENED = "(Shortened at each '...'. Use --full or --output FILE to get everything.)"
_GAP = re.compile(r"(?<!\.)\.\.\.(?!\.)|\\[vc]?dots\b")

#: The command's words for the calls and the keywords that errors name. Any other keyword is an option of its name.
_WORDS = {
    **{call: f"'fieldjordan {name}'" for name, (call, _, _) in forms.FORMS.items()},
    "eventual_period": "--eventual (eventual_period)",
    "read_matrices": "read_matrices in Python",
    "extend": "leave out --no-extend",
    "primes": "--primes P,Q",
}


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        _complain(f"{message}. See {self.prog} --help")
        self.exit(2)


def _parser() -> ArgumentParser:
    parser = _Parser(
        prog="fieldjordan",
        description="Exact, verified normal forms of matrices over any field.",
        epilog=_EXAMPLES,
        formatter_class=RawDescriptionHelpFormatter,
    )
    parser.add_argument(
        "--version", action="version", version=f"fieldjordan {__version__}", help="show the version and exit"
    )
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in (forms, pencils, functions, modules, research):
        module.register(commands)
    return parser


def _worded(part: object) -> str:
    """Write a part of an error's message. A way out becomes what is typed in a shell."""
    if not isinstance(part, Use):
        return str(part)
    value = part.value or ""
    word = value.strip('"')
    return _WORDS.get(part.name) or f"--{part.name} {word if word.isalnum() else value}"


def _complain(message: str) -> None:
    line = "".join(c if c.isprintable() else " " for c in shorten(message, 800))
    if sys.stderr is not None:
        print(f"fieldjordan: {line}", file=sys.stderr)


@contextmanager
def _stopping_at_once() -> Iterator[None]:
    """Let Ctrl-C end the process directly. Python's own handler would wait for a long call into FLINT to return."""
    ours = threading.current_thread() is threading.main_thread()
    ours = ours and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if ours:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)


def _print(text: str) -> None:
    if sys.stdout is None:
        return
    encoding = sys.stdout.encoding or "utf-8"
    try:
        sys.stdout.write(text if text.isascii() else text.encode(encoding, "backslashreplace").decode(encoding))
        sys.stdout.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # Python flushes again at its exit.
        if not isinstance(error, BrokenPipeError):
            raise file_error("write", "standard output", error) from None


def _run(options: Namespace) -> int:
    output = None if options.output == "-" else options.output
    whole = options.output is not None or getattr(options, "full", True)
    token = WHOLE.set(whole)
    try:
        with _stopping_at_once(), warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _complain(f"warning: {message}")
            answer: Answer = options.run(options)
    finally:
        WHOLE.reset(token)
    text = answer.text.rstrip("\n") + "\n"
    if not whole and options.format != "json" and _GAP.search(text):
        text += ("% " if options.format == "latex" else "") + _SHORTENED + "\n"
    if output is None:
        _print(text)
    else:
        write_atomically(output, text)
    return answer.status


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status: 0 done, 1 a negative answer, 2 bad input."""
    try:
        return _run(_parser().parse_args(arguments))
    except SystemExit as stop:  # From --help, --version or a wrong argument.
        return int(stop.code or 0)
    except FieldJordanError as error:
        _complain("".join(map(_worded, parts_of(error))))
        return 1 if isinstance(error, VerificationError) else 2
    except MemoryError:
        _complain("there is not enough memory for this input")
        return 2
    except KeyboardInterrupt:
        return 130
