"""The table of cases, as text and as LaTeX."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, Any

from fieldjordan.cases.structures import Structure, largest_block
from fieldjordan.core.field import field_name
from fieldjordan.core.text.printing import WHOLE, shorten
from fieldjordan.forms.reports.summary import tolerance_lines
from fieldjordan.io.writers.latex import Typesetter, aligned, field_latex

if TYPE_CHECKING:
    from fieldjordan.cases.result import JordanCase, JordanCases

_MOST_CASES = 40
_MOST_EQUATIONS = 10
_MOST_REPEATS = 3
_WIDTH = 64
_RULE = "The first case that holds gives the sizes of the blocks at each eigenvalue"


def structure_text(structure: Structure, times: str = " x ") -> str:
    """Write the block sizes at each eigenvalue, and count those that repeat often."""
    pieces = []
    for sizes, run in groupby(structure):
        text, count = f"({', '.join(map(str, sizes))})", len(list(run))
        pieces += [f"{count}{times}{text}"] if count > _MOST_REPEATS else [text] * count
    return ", ".join(pieces)


def _shown(cases: Sequence[JordanCase]) -> list[tuple[int, JordanCase] | None]:
    """Return the cases to print, with their indices. None stands for the gap."""
    rows = list(enumerate(cases))
    if len(rows) <= _MOST_CASES or WHOLE.get():
        return [*rows]
    return [*rows[: _MOST_CASES // 2], None, *rows[-_MOST_CASES // 4 :]]


def equation_lines(case: JordanCase, write: Callable[[Any], str], gap: str, comma: str = ", ") -> list[str]:
    """Write a case's equations, as many on a line as fit."""
    cut = len(case.equations) > _MOST_EQUATIONS and not WHOLE.get()
    lines: list[str] = []
    width = _WIDTH
    for e in case.equations[: _MOST_EQUATIONS if cut else None]:
        text, length = f"{write(e)} = 0", len(str(e)) + len(" = 0, ")
        if width + length > _WIDTH:
            lines.append(text)
            width = length
        else:
            lines[-1] += comma + text
            width += length
    return [*lines, gap] if cut else lines


def plain(e: object) -> str:
    """Write one side of an equation."""
    return shorten(str(e), _WIDTH)


def _answer(case: JordanCase) -> str:
    return "yes" if largest_block(case.structure) < 2 else "no"


def _count(cases: JordanCases) -> str:
    return "1 case" if len(cases) == 1 else f"{len(cases)} cases"


def _last(cases: JordanCases) -> str:
    return "always" if len(cases) == 1 else "otherwise"


def table_text(cases: JordanCases) -> str:
    """Return the table with its heading and its notes."""
    rows = [("", "where", "blocks", "diagonalisable")]
    for shown in _shown(cases):
        if shown is None:
            rows.append(("", "...", "", ""))
            continue
        i, case = shown
        first, *rest = equation_lines(case, plain, "...") or [_last(cases)]
        rows += [(str(i), first, structure_text(case.structure), _answer(case)), *(("", line, "", "") for line in rest)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  " + "   ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    n, notes = cases.A.shape[0], cases._notes
    lines.insert(0, f"{_count(cases)} over {shorten(field_name(cases.A.field), 100)}, {n} x {n}. {_RULE}")
    if notes.undefined:
        places = (" and ".join(f"{plain(e)} = 0" for e in place) for place in notes.undefined)
        lines.append(f"A is undefined where {', or '.join(places)}")
    if notes.radicals:
        lines.append(f"each of {', '.join(notes.radicals)} stands for any of its values, not only the principal one")
    return "\n".join([*lines, *tolerance_lines(cases.A)])


def table_latex(cases: JordanCases) -> str:
    """Return the table for math mode."""
    write = Typesetter().element
    field, notes = cases.A.field, cases._notes
    rows = []
    for shown in _shown(cases):
        if shown is None:
            rows.append(r"& \vdots & &")
            continue
        i, case = shown
        first, *rest = equation_lines(case, lambda e: write(field, e), r"\cdots", r", \quad ") or [
            rf"\text{{{_last(cases)}}}"
        ]
        blocks = structure_text(case.structure, r" \times ")
        rows += [rf"{i} & {first} & {blocks} & \text{{{_answer(case)}}}", *(f"& {line} & &" for line in rest)]
    rows[0] = r"\hline " + rows[0]
    head = r"& \text{where} & \text{blocks} & \text{diagonalisable}"
    table = "\\begin{array}{r|l|l|l}\n" + " \\\\\n".join([head, *rows]) + "\n\\end{array}"
    lines = [rf"\text{{{_count(cases)} over }} {field_latex(field)}", rf"\text{{{_RULE}}}", table]
    if notes.undefined:
        places = (r" \text{ and } ".join(f"{write(field, e)} = 0" for e in place) for place in notes.undefined)
        lines.append(r"A \text{ is undefined where } " + r" \text{, or } ".join(places))
    if notes.radicals:
        lines.append(r"\text{each radical stands for any of its values, not only the principal one}")
    lines += [rf"\text{{{line}}}" for line in tolerance_lines(cases.A)]
    return aligned(lines)
