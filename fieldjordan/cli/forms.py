"""The subcommands for the four normal forms."""

from argparse import Namespace
from typing import Any

import fieldjordan
from fieldjordan.cli.common import Answer, Commands, add_command, matrix_argument
from fieldjordan.forms.methods import METHODS
from fieldjordan.forms.result import NormalForm

#: Each subcommand's call, summary and example arguments.
_FORMS = {
    "jordan": ("jordan_form", "the Jordan form, with roots where needed", "'[[3,-1,1],[2,0,1],[1,-1,2]]'"),
    "rational": ("rational_jordan_form", "the rational Jordan form", "matrix.csv --field 'GF(7)'"),
    "pseudo": ("pseudo_rational_form", "the pseudo-rational form", "'[[0,t],[1,0]]' --field 'GF(2)(t)'"),
    "frobenius": ("frobenius_form", "the Frobenius form", "- --field 'GF(2)' < bits.txt"),
}


def register(commands: Commands) -> None:
    """Add the subcommands."""
    for name, (call, summary, example) in _FORMS.items():
        parser = add_command(
            commands, name, summary, _form, example=f"fieldjordan {name} {example}", formats=("text", "json", "latex")
        )
        parser.set_defaults(call=call)
        methods = ("auto", "krylov") if name == "frobenius" else METHODS
        parser.add_argument("--method", choices=methods, default="auto", help="by default, auto")
        if name == "jordan":
            parser.add_argument("--no-extend", action="store_true", help="refuse eigenvalues outside the field")


def _form(options: Namespace) -> Answer:
    keywords: dict[str, object] = {} if options.call == "frobenius_form" else {"method": options.method}
    if options.call == "jordan_form":
        keywords["extend"] = not options.no_extend
    form: NormalForm[Any] = getattr(fieldjordan, options.call)(matrix_argument(options), **keywords)
    return Answer(str(form))
