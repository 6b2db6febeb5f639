"""The subcommand `cases`."""

from argparse import Namespace

import fieldjordan
from fieldjordan.cli.common import Answer, Commands, add_command, matrix_argument
from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, quote


def register(commands: Commands) -> None:
    """Add the subcommand."""
    summary = "every Jordan structure of a matrix with parameters, and where it holds"
    example = "fieldjordan cases '[[0,1],[-k/m,-c/m]]' --forms"
    parser = add_command(commands, "cases", summary, _cases, example=example, formats=("text", "latex"))
    parser.add_argument("--forms", action="store_true", help="also print each case's Jordan form")
    parser.add_argument(
        "--at", action="append", metavar="NAME=VALUE", help="print only the case that holds there; may be repeated"
    )
    parser.add_argument(
        "--steps", type=int, default=limits.CASE_STEPS, help=f"the most work to do; by default, {limits.CASE_STEPS}"
    )


def _point(assignments: list[str]) -> dict[str, str]:
    point: dict[str, str] = {}
    for assignment in assignments:
        name, sign, value = (part.strip() for part in assignment.partition("="))
        if not sign:
            raise InputError(f"--at takes a name and a value, such as k=2, not {quote(assignment)}")
        if name in point:
            raise InputError(f"{quote(name)} is given two values")
        point[name] = value
    return point


def _cases(options: Namespace) -> Answer:
    from fieldjordan.cases.table import table_latex
    from fieldjordan.forms.reports.latex import form_latex

    point = _point(options.at or [])
    if point and options.format != "text":
        raise InputError(f"--at changes the text output, so it does not go with --format {options.format}")
    cases = fieldjordan.jordan_cases(matrix_argument(options), steps=options.steps)
    if options.format == "latex":
        parts = [table_latex(cases), *(form_latex(case.form) for case in cases if options.forms)]
        return Answer("\n".join(f"\\[\n{part}\n\\]" for part in parts))
    if point:
        case = cases.at(point)
        return Answer(f"Case {cases.index(case)}, {case}" + (f"\n{case.form}" if options.forms else ""))
    forms = (f"Case {i}, {case}\n{case.form}" for i, case in enumerate(cases) if options.forms)
    return Answer("\n\n".join([str(cases), *forms]))
