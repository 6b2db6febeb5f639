"""The subcommands that take several matrices: `module` and `similar`."""

from __future__ import annotations

import json
from argparse import Namespace
from collections.abc import Sequence
from typing import Any

import fieldjordan
from fieldjordan.cli.common import Answer, Commands, add_command, matrices_argument, text_cells
from fieldjordan.core.errors import InputError
from fieldjordan.core.field import field_name, finite_order
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import Job
from fieldjordan.core.text.printing import shorten

_FORMATS = ("text", "json")


def register(commands: Commands) -> None:
    """Add the subcommands."""
    similar = add_command(
        commands,
        "similar",
        "find an invertible P with A P = P B, for two matrices or two lists of them, or say why there is none",
        _similar,
        example="fieldjordan similar '[[1,2],[0,1]]' '[[1,0],[1,1]]'",
        matrices=("A", "B"),
        formats=_FORMATS,
    )
    similar.add_argument(
        "--and",
        dest="pairs",
        nargs=2,
        action="append",
        default=[],
        metavar=("A2", "B2"),
        help="a further pair for the same P, where each generator has its own file; may be repeated",
    )
    similar.add_argument("--special", action="store_true", help="P must have the determinant 1; for one pair")
    module = add_command(
        commands,
        "module",
        "the composition factors, socle, radical and summands of some matrices' module, over a finite field",
        _module,
        example="fieldjordan module group.m1 group.m2 --field 'GF(2)'",
        matrices=(),
        formats=_FORMATS,
    )
    module.add_argument(
        "files", nargs="+", metavar="FILE", help="a file, a literal or -, each with one generator or a list of them"
    )
    module.add_argument("--socle", action="store_true", help="also the sum of the irreducible submodules")
    module.add_argument("--radical", action="store_true", help="also the intersection of the maximal submodules")
    module.add_argument("--summands", action="store_true", help="also a direct sum of indecomposable submodules")


def _read(options: Namespace, arguments: Sequence[str]) -> list[Matrix[Any]]:
    return [a for argument in arguments for a in matrices_argument(options, argument)]


def _similar(options: Namespace) -> Answer:
    from fieldjordan.forms.reports.summary import labelled
    from fieldjordan.io.operands import over_one_field

    left = _read(options, [options.A, *(a for a, _ in options.pairs)])
    right = _read(options, [options.B, *(b for _, b in options.pairs)])
    if len(left) != len(right):
        raise InputError(f"the lists have different numbers of generators: {len(left)} and {len(right)}")
    if options.special and len(left) > 1:
        raise InputError(f"--special takes one matrix on each side, not {len(left)}")
    both = over_one_field(left + right)
    left, right, field = both[: len(left)], both[len(left) :], field_name(both[0].field)
    if len(left) == 1:
        p = fieldjordan.similarity(left[0], right[0], special=options.special)
        relation = "A P = P B and det P = 1" if options.special else "A P = P B"
    else:
        first, second = fieldjordan.Module(left), fieldjordan.Module(right)
        n, m = first.dimension, second.dimension
        if n != m:
            raise InputError(f"the matrices have different sizes: {n} x {n} and {m} x {m}")
        p, relation = first.isomorphism(second), f"A P = P B for all {len(left)} pairs"
    if p is None:
        return _not_similar(left, right, options)
    if options.format == "json":
        return Answer(json.dumps({"similar": True, "field": field, "P": text_cells(p)}))
    return Answer(f"Similar over {field}: {relation} (verified)\n{labelled('P', str(p))}")


def _not_similar(left: Sequence[Matrix[Any]], right: Sequence[Matrix[Any]], options: Namespace) -> Answer:
    from fieldjordan.forms.similarity import differing_invariant

    field, pairs = field_name(left[0].field), list(zip(left, right, strict=True))
    place = next((i for i, (a, b) in enumerate(pairs) if not fieldjordan.is_similar(a, b)), None)
    values: dict[str, object]
    if place is None:
        reason = "no P has the determinant 1" if options.special else "each pair is similar, but no one P serves all"
        values, lines = {"reason": reason}, []
    else:
        name, f, g = differing_invariant(*pairs[place])
        reason, values = f"the {name} differs", {"invariant": name, "A": str(f), "B": str(g)}
        lines = [f"  A: {shorten(str(f), 200)}", f"  B: {shorten(str(g), 200)}"]
        if len(pairs) > 1:
            reason, values["pair"] = f"{reason} in pair {place + 1}", place + 1
    if options.format == "json":
        return Answer(json.dumps({"similar": False, "field": field, **values}), 1)
    return Answer("\n".join([f"Not similar over {field}: {reason}", *lines]), 1)


def _module(options: Namespace) -> Answer:
    module = fieldjordan.Module(_read(options, options.files))
    field = field_name(module.field)
    if finite_order(module.field) is None:
        raise InputError(
            f"composition factors need a finite field, and {field} is infinite. Name one, as in --field 'GF(2)'"
        )
    with Job():
        series = module.composition_series()
        factors = [(factor, count, len(factor.intertwiners(factor))) for factor, count in module.composition_factors()]
        asked = {"socle": (options.socle, module.socle), "radical": (options.radical, module.radical)}
        bases = {name: find() for name, (is_asked, find) in asked.items() if is_asked}
        summands = module.indecomposables() if options.summands else None
    if options.format == "json":
        described = [
            {
                "dimension": factor.dimension,
                "multiplicity": count,
                "endomorphisms": degree,
                "generators": list(map(text_cells, factor.generators)),
            }
            for factor, count, degree in factors
        ]
        head = {"field": field, "dimension": module.dimension, "series": series.dimensions}
        parts: dict[str, object] = {name: _subspace(basis) for name, basis in bases.items()}
        if summands is not None:
            parts["summands"] = list(map(_subspace, summands))
        return Answer(json.dumps({**head, "factors": described, **parts}))
    length = len(series.dimensions)
    summary = "irreducible" if length == 1 else f"{length} composition factors"
    lines = [f"{module}: {summary} (verified)", "  dimension  multiplicity"]
    for factor, count, degree in factors:
        note = f"  splits over an extension of degree {degree}" if degree > 1 else ""
        lines.append(f"  {factor.dimension:9}  {count:12}{note}")
    lines += [f"{name}: dimension {basis.shape[1]}" for name, basis in bases.items()]
    if summands is not None:
        dimensions = " + ".join(str(basis.shape[1]) for basis in summands) or "none"
        lines.append(f"summands: {dimensions}{' (indecomposable)' if len(summands) == 1 else ''}")
    return Answer("\n".join(lines))


def _subspace(basis: Matrix[Any]) -> dict[str, object]:
    return {"dimension": basis.shape[1], "basis": text_cells(basis)}
