"""The subcommands for the four normal forms, `convert`, `verify`, `cases` and `invariants`."""

import json
from argparse import Namespace
from functools import reduce
from operator import mul
from typing import Any

import fieldjordan
from fieldjordan.cli.common import (
    Answer,
    Commands,
    add_command,
    add_output,
    matrix_argument,
    named_values,
    standard_input,
)
from fieldjordan.core import limits
from fieldjordan.core.builtin import conditions_of
from fieldjordan.core.errors import InputError, VerificationError
from fieldjordan.core.field import field_name
from fieldjordan.core.poly import monomial
from fieldjordan.core.text.printing import shorten
from fieldjordan.forms.methods import METHODS
from fieldjordan.forms.reports.summary import TITLES, structure_lines, tolerance_lines
from fieldjordan.forms.result import NormalForm
from fieldjordan.io.files import read_file
from fieldjordan.io.syntaxes import SYNTAXES

#: Each subcommand's call, summary and example arguments.
FORMS = {
    "jordan": ("jordan_form", "the Jordan form, with roots where needed", "'[[3,-1,1],[2,0,1],[1,-1,2]]'"),
    "rational": ("rational_jordan_form", "the rational Jordan form", "matrix.csv --field 'GF(7)'"),
    "pseudo": ("pseudo_rational_form", "the pseudo-rational form", "'[[0,t],[1,0]]' --field 'GF(2)(t)'"),
    "frobenius": ("frobenius_form", "the Frobenius form", "- --field 'GF(2)' < bits.txt"),
}
#: This repeats a table of a module that the command does not load until it is needed.
_SYSTEMS = ("sage", "pari", "gap", "hecke", "giac", "sympy")

_LONGEST = 400


def register(commands: Commands) -> None:
    """Add the subcommands."""
    for name, (call, summary, example) in FORMS.items():
        parser = add_command(
            commands, name, summary, _form, example=f"fieldjordan {name} {example}", formats=("text", "json", "latex")
        )
        parser.set_defaults(call=call)
        methods = ("auto", "krylov") if name == "frobenius" else METHODS
        parser.add_argument("--method", choices=methods, default="auto", help="by default, auto")
        parser.add_argument("--convention", choices=_SYSTEMS, help="lay J and P out as this system does (text only)")
        if name == "jordan":
            parser.add_argument("--no-extend", action="store_true", help="refuse eigenvalues outside the field")
    example = "fieldjordan convert matrix.csv --field 'GF(7)' --format gap"
    add_command(commands, "convert", "write a matrix in another syntax", _convert, example=example, formats=SYNTAXES)
    summary = "prove a saved result again, from the file alone"
    parser = commands.add_parser(
        "verify", help=summary, description=summary, epilog="example: fieldjordan verify result.json"
    )
    parser.add_argument("result", help="a file written with --format json, or - for standard input")
    add_output(parser)
    parser.add_argument("--full", action="store_true", help="list every factor whole")
    parser.set_defaults(run=_verify, format="text")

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

    summary = "the characteristic and minimal polynomials, rank, determinant, invariant factors and elementary divisors"
    example = "fieldjordan invariants '[[3,-1,1],[2,0,1],[1,-1,2]]'"
    add_command(commands, "invariants", summary, _invariants, example=example, formats=("text", "json"))


def _form(options: Namespace) -> Answer:
    if options.convention is not None and options.format != "text":
        raise InputError(f"--convention changes the text output, so it does not go with --format {options.format}")
    keywords: dict[str, object] = {} if options.call == "frobenius_form" else {"method": options.method}
    if options.call == "jordan_form":
        keywords["extend"] = not options.no_extend
    form: NormalForm[Any] = getattr(fieldjordan, options.call)(matrix_argument(options), **keywords)
    if options.format == "json":
        from fieldjordan.forms.reports.saving import form_json

        return Answer(form_json(form))
    if options.format == "latex":
        from fieldjordan.forms.reports.latex import form_latex

        return Answer(f"\\[\n{form_latex(form)}\n\\]")
    return Answer(str(form if options.convention is None else form.convention(options.convention)))


def _convert(options: Namespace) -> Answer:
    return Answer(fieldjordan.format_matrix(matrix_argument(options), options.format))


def _verify(options: Namespace) -> Answer:
    from fieldjordan.forms.reports.saving import form_from_bytes

    limit = limits.SAVED_BYTES
    try:
        form = form_from_bytes(standard_input(limit) if options.result == "-" else read_file(options.result, limit))
    except VerificationError as error:
        return Answer(f"Not verified: {error}", 1)
    n, field = form.A.shape[0], shorten(field_name(form.field), 100)
    return Answer("\n".join([f"Verified: {TITLES[form.kind]} over {field}, {n} x {n}", *structure_lines(form.blocks)]))


def _cases(options: Namespace) -> Answer:
    from fieldjordan.cases.table import table_latex
    from fieldjordan.forms.reports.latex import form_latex

    point = named_values(options.at or [])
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


def _invariants(options: Namespace) -> Answer:
    from fieldjordan.forms.reports.summary import block_text

    a = matrix_argument(options)
    factors, divisors = fieldjordan.invariant_factors(a), fieldjordan.elementary_divisors(a)
    one = monomial(a.field, 0)
    values = {
        "characteristic polynomial": str(reduce(mul, factors, one)),
        "minimal polynomial": str(factors[-1] if factors else one),
        "rank": a.rank(),
        "determinant": str(a.det()),
    }
    if options.format == "json":
        record = {"field": field_name(a.field), **{key.replace(" ", "_"): value for key, value in values.items()}}
        lists = {
            "invariant_factors": list(map(str, factors)),
            "elementary_divisors": [[str(q), e] for q, e in divisors],
        }
        return Answer(json.dumps(record | lists))
    values["invariant factors"] = ", ".join(map(str, factors))
    values["elementary divisors"] = ", ".join(map(block_text, divisors))
    n, generic = a.shape[0], "" if conditions_of(a.field) is None else ", for generic values of the parameters"
    lines = [f"  {key:<27}{shorten(str(value), _LONGEST)}" for key, value in values.items()]
    title = f"Invariants over {shorten(field_name(a.field), 100)}, {n} x {n}{generic}"
    return Answer("\n".join([title, *lines, *tolerance_lines(a)]))
