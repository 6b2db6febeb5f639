"""The subcommands `exp`, `power` and `real`."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING, Any

import fieldjordan
from fieldjordan.cli.common import Answer, Commands, add_command, matrix_argument, named_values, text_cells
from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.field import field_name
from fieldjordan.core.text.evaluation import NotArithmeticError, rational_value
from fieldjordan.core.text.parser import parse_expression
from fieldjordan.core.text.printing import matrix_text

if TYPE_CHECKING:
    from fieldjordan import ClosedForm, Matrix

_FORMATS = ("text", "json", "latex")


def register(commands: Commands) -> None:
    """Add the subcommands."""
    example = "fieldjordan exp '[[0,1],[-4,0]]' --at t=0.5"
    parser = add_command(commands, "exp", "exp(tA) in closed form", _exp, example=example, formats=_FORMATS)
    _add_variables(parser, "t")
    example = "fieldjordan power '[[1,1],[1,0]]' -k 100"
    summary = "A^n in closed form, or one exact power"
    parser = add_command(commands, "power", summary, _power, example=example, formats=_FORMATS)
    _add_variables(parser, "n")
    parser.add_argument("-k", "--exponent", metavar="K", help="print A^K exactly, over any field; K may be like 10^30")
    example = "fieldjordan real '[[0,-1],[1,-1]]'"
    _add_assumptions(add_command(commands, "real", "the real Jordan form", _real, example=example, formats=_FORMATS))


def _add_assumptions(parser: ArgumentParser) -> None:
    parser.add_argument("--assume", metavar="TEXT", help="inequalities in the parameters, such as '0 < z < 1'")


def _add_variables(parser: ArgumentParser, default: str) -> None:
    _add_assumptions(parser)
    parser.set_defaults(floats="measured")
    parser.add_argument("--variable", default=default, metavar="NAME", help=f"by default, {default}")
    parser.add_argument(
        "--at", action="append", default=[], metavar="NAME=VALUE", help="print numbers; repeat it for each variable"
    )


def _texts(matrix: Any) -> list[list[str]]:
    from fieldjordan.forms.reports.expressions import expression_text

    return [list(map(expression_text, row)) for row in matrix.to_sympy().tolist()]


def _pmatrix(rows: list[list[str]]) -> str:
    return r"\begin{pmatrix}" + r" \\ ".join(" & ".join(row) for row in rows) + r"\end{pmatrix}"


def _exact(a: Matrix[Any], options: Namespace) -> Answer:
    if options.format == "json":
        return Answer(json.dumps({"field": field_name(a.field), "entries": text_cells(a)}))
    return Answer(fieldjordan.format_matrix(a, "latex") if options.format == "latex" else str(a))


def _numbers(closed: ClosedForm, options: Namespace) -> Answer:
    values = named_values(options.at)
    if len(closed.variables) > 1 and values in ({options.variable: "inf"}, {options.variable: "oo"}):
        return _exact(closed.limit(), options)
    rows = [[str(z).strip("()") for z in row] for row in closed.evaluate(**values).tolist()]
    if options.format == "text":
        return Answer(matrix_text(closed.shape, lambda i, j: rows[i][j]))
    return Answer(json.dumps({"at": values, "entries": rows}) if options.format == "json" else _pmatrix(rows))


def _closed(closed: ClosedForm, options: Namespace) -> Answer:
    if options.at:
        return _numbers(closed, options)
    if options.format == "json":
        conditions = list(map(str, closed.assumptions))
        return Answer(json.dumps({"variables": closed.variables, "entries": _texts(closed), "assumptions": conditions}))
    return Answer(closed.to_latex() if options.format == "latex" else str(closed))


def _exp(options: Namespace) -> Answer:
    a = matrix_argument(options)
    return _closed(fieldjordan.matrix_exp(a, t=options.variable, assume=options.assume, floats=options.floats), options)


def _power(options: Namespace) -> Answer:
    if options.exponent is None:
        a = matrix_argument(options)
        if a.field.characteristic:
            raise InputError(f"over {field_name(a.field)} there is no formula in n. Give an exponent, as in -k 10^30")
        closed = fieldjordan.matrix_power(a, n=options.variable, assume=options.assume, floats=options.floats)
        return _closed(closed, options)
    try:
        k = rational_value(parse_expression(options.exponent))
    except NotArithmeticError:
        k = None
    if k is None or k.denominator != 1:
        raise InputError(f"the exponent must be an integer, not {quote(options.exponent)}")
    if options.at:
        raise InputError("--exponent gives an exact power and --at gives numbers. Use one of them")
    return _exact(matrix_argument(options) ** k.numerator, options)


def _real(options: Namespace) -> Answer:
    form = fieldjordan.real_jordan_form(matrix_argument(options), assume=options.assume)
    if options.format == "json":
        conditions = list(map(str, form.assumptions))
        return Answer(json.dumps({"P": _texts(form.P), "J": _texts(form.J), "assumptions": conditions}))
    return Answer(form.to_latex() if options.format == "latex" else str(form))
