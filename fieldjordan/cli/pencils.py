"""The subcommands `smith` and `kronecker`."""

import json
from argparse import Namespace
from contextlib import suppress
from typing import Any

import fieldjordan
from fieldjordan.cli.common import Answer, Commands, add_command, content_argument, matrix_argument
from fieldjordan.core.errors import FieldJordanError
from fieldjordan.core.field import field_name
from fieldjordan.core.poly import text_in
from fieldjordan.forms.reports.summary import labelled

_FORMATS = ("text", "json", "latex")


def register(commands: Commands) -> None:
    """Add the subcommands."""
    summary = "the Smith form of a matrix of integers or of polynomials"
    example = "fieldjordan smith '[[s+1, s^2], [0, s+1]]' --transforms"
    smith = add_command(commands, "smith", summary, _smith, example=example, formats=_FORMATS)
    smith.add_argument("--variable", metavar="NAME", help="by default the only name, or x; the others are parameters")
    smith.add_argument("--transforms", action="store_true", help="find U and V with U M V = D too, and prove the form")
    summary = "the Kronecker form of the pencil x E - A"
    example = "fieldjordan kronecker '[[3,-1],[-1,2]]' '[[1,0],[0,0]]'"
    add_command(commands, "kronecker", summary, _kronecker, example=example, matrices=("A", "E"), formats=_FORMATS)


def _smith_form(options: Namespace) -> Any:
    """A file's reader knows no variable, so it gets a field that has the variable as a parameter."""
    from fieldjordan.core.builtin import conditions_of
    from fieldjordan.io.polynomials import known_names
    from fieldjordan.io.reading import matrix_from_bytes

    content, variable = content_argument(options.matrix), options.variable
    content = content.encode(errors="replace") if isinstance(content, str) else content
    field: Any = None if options.field is None else fieldjordan.parse_field(options.field)
    if field is not None:
        names = {variable} if variable else set()
        with suppress(FieldJordanError):  # Some text has no meaning without its field.
            own = matrix_from_bytes(content, None, options.floats, options.syntax).field
            names |= known_names(own) if conditions_of(own) else set()
        if names := names - known_names(field):
            variable = variable or (min(names) if len(names) == 1 else "x")
            field = fieldjordan.FunctionField(variable, base=field)
    return fieldjordan.smith_form(matrix_from_bytes(content, field, options.floats, options.syntax), variable=variable)


def _cells(a: Any) -> list[list[str]]:
    if isinstance(a, fieldjordan.PolyMatrix):
        return [[text_in(f, a._name) for f in row] for row in a]
    return [list(map(str, row)) for row in a]


def _smith(options: Namespace) -> Answer:
    form = _smith_form(options)
    transforms = {"U": form.U, "V": form.V} if options.transforms else {}
    if options.format == "latex":
        return Answer(f"\\[\n{form._latex({'D': form.D, **transforms})}\n\\]")
    if options.format == "json":
        record = {"field": field_name(form.M.field), "diagonal": form._texts()}
        record |= {name: _cells(a) for name, a in transforms.items()}
        return Answer(json.dumps(record | {"assumptions": list(map(str, form.assumptions))}))
    return Answer("\n".join([str(form), *(labelled(name, str(a)) for name, a in transforms.items())]))


def _kronecker(options: Namespace) -> Answer:
    form = fieldjordan.kronecker_form(matrix_argument(options, "A"), matrix_argument(options, "E"))
    if options.format == "latex":
        return Answer(f"\\[\n{form._latex()}\n\\]")
    if options.format == "text":
        return Answer(str(form))
    record = {
        "field": field_name(form.A.field),
        "column_indices": form.column_indices,
        "row_indices": form.row_indices,
        "blocks": [[str(q), e] for q, e in form.blocks],
        "infinite": form.infinite,
        "U": _cells(form.U),
        "V": _cells(form.V),
        "assumptions": list(map(str, form.assumptions)),
    }
    return Answer(json.dumps(record))
