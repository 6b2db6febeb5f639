"""The subcommand `invariants`."""

import json
from argparse import Namespace
from functools import reduce
from operator import mul

from fieldjordan.cli.common import Answer, Commands, add_command, matrix_argument
from fieldjordan.core.builtin import conditions_of
from fieldjordan.core.field import field_name
from fieldjordan.core.poly import monomial
from fieldjordan.core.text.printing import shorten
from fieldjordan.forms.reports.summary import tolerance_lines

_LONGEST = 400


def register(commands: Commands) -> None:
    """Add the subcommand."""
    summary = "the characteristic and minimal polynomials, rank, determinant, invariant factors and elementary divisors"
    example = "fieldjordan invariants '[[3,-1,1],[2,0,1],[1,-1,2]]'"
    add_command(commands, "invariants", summary, _invariants, example=example, formats=("text", "json"))


def _invariants(options: Namespace) -> Answer:
    from fieldjordan.forms.invariants import elementary_divisors, invariant_factors
    from fieldjordan.forms.reports.blocks import block_text

    a = matrix_argument(options)
    factors, divisors = invariant_factors(a), elementary_divisors(a)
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
