"""Matrices of SymPy expressions as text and LaTeX. Only the entries that are shown are built."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

from fieldjordan.core.builtin import Assumption
from fieldjordan.core.text.printing import FULL_SIDE, WHOLE, shorten, table_text
from fieldjordan.forms.reports.summary import labelled
from fieldjordan_domains.algebraic import symbolic
from fieldjordan_domains.shared.threads import exclusive

EntryAt = Callable[[int, int], Any]
Shape = tuple[int, int]

#: A matrix whose rows would be longer is listed entry by entry, up to a number of entries of a limited width.
_LINE = 140
_LISTED = 36
_LISTED_WIDTH = 300
#: A notebook shows text in place of a larger matrix, or of a longer entry.
NOTEBOOK_SIDE = 8
_NOTEBOOK_WIDTH = 1500


def _order(e: Any) -> str | None:
    """SymPy orders terms by their numerical values, which for a `CRootOf` takes seconds."""
    import sympy

    return "none" if e.has(sympy.CRootOf) else None


@exclusive()
def expression_text(e: Any) -> str:
    """Write an expression with ^ for powers."""
    import sympy

    text = str(symbolic._Printer({"order": _order(e)}).doprint(e))
    for root in e.atoms(sympy.CRootOf):  # A root's own polynomial is quick to order.
        text = text.replace(symbolic._Printer({"order": "none"}).doprint(root), symbolic._Printer().doprint(root))
    return text.replace("**", "^")


def _table(shape: Shape, entry: EntryAt) -> list[list[str]] | None:
    """Return the texts of the entries, or None as soon as a row is too long."""
    cells, widths = [[""] * shape[1] for _ in range(shape[0])], [0] * shape[1]
    for i, j in product(*map(range, shape)):
        cells[i][j] = expression_text(entry(i, j))
        widths[j] = max(widths[j], len(cells[i][j]) + 2)
        if sum(widths) > _LINE:
            return None
    return cells


def matrix_lines(name: str, shape: Shape, entry: EntryAt) -> list[str]:
    """Write `name = table`, or else one line for each entry that is not zero, counting from 0."""
    cells = _table(shape, entry) if max(shape) <= FULL_SIDE else None
    if cells is not None:
        return [labelled(name, table_text(cells))]
    lines: list[str] = []
    name = name if name.endswith(")") or name.isidentifier() or name.startswith("A^") else f"({name})"
    for i, j in product(*map(range, shape)):
        if len(lines) == (_LISTED if shape[0] * shape[1] <= _LISTED else _LISTED // 4) and not WHOLE.get():
            return [*lines, "... and more entries"]
        if (value := entry(i, j)) != 0:
            lines.append(f"{name}[{i}, {j}] = {shorten(expression_text(value), _LISTED_WIDTH)}")
    return lines or [f"{name} = 0"]


@exclusive()
def expression_latex(e: Any) -> str:
    """Write an expression or a matrix. The name of a symbol or a function stays text."""
    from fieldjordan.forms.reports.sympy_latex import NamesAsText

    return str(NamesAsText({"order": _order(e), "mat_str": "pmatrix", "mat_delim": ""}).doprint(e))


def assumed_latex(assumptions: Sequence[Assumption], inequalities: Sequence[Any]) -> list[str]:
    """Return lines that list the assumptions, a few in each."""
    from fieldjordan_domains.functionfields.conditions import Determinant

    conditions = []
    for lower, upper, strict in inequalities:
        conditions.append(" ".join([expression_latex(lower), "<" if strict else r"\le", expression_latex(upper)]))
    for e in assumptions:
        is_short = not isinstance(e, Determinant) and len(str(e)) < _LISTED_WIDTH
        conditions.append(rf"{expression_latex(e.to_sympy())} \neq 0" if is_short else r"\dots")
    lines = [r",\quad ".join(conditions[start : start + 4]) for start in range(0, len(conditions), 4)]
    return [(r"\qquad " if i else r"\text{assuming } ") + line for i, line in enumerate(lines)]


def notebook_lines(lines: Sequence[str]) -> str:
    """Return formulas, one under another."""
    if len(lines) == 1:
        return rf"$\displaystyle {lines[0]}$"
    return r"$\displaystyle \begin{aligned}" + r" \\ ".join(f"& {line}" for line in lines) + r"\end{aligned}$"


def notebook_matrix(
    shape: Shape, entry: EntryAt, assumptions: Sequence[Assumption], inequalities: Sequence[Any]
) -> str | None:
    """Return a matrix for a notebook: whole, or entry by entry if it is too wide, or None if one is too long."""
    import sympy

    if _table(shape, entry) is not None:
        lines = [expression_latex(sympy.Matrix(*shape, lambda i, j: entry(int(i), int(j))))]
    else:
        lines = []
        for i, j in product(*map(range, shape)):
            if len(lines) == _LISTED or len(expression_text(entry(i, j))) > _NOTEBOOK_WIDTH:
                return None
            if entry(i, j) != 0:
                lines.append(rf"{{[{i}, {j}]}}\colon\ {expression_latex(entry(i, j))}")
    return notebook_lines([*lines, *assumed_latex(assumptions, inequalities)])
