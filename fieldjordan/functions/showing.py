"""Matrices of SymPy expressions as text and LaTeX. Only the entries that are shown are built."""

from collections.abc import Callable, Sequence
from itertools import product
from typing import Any

from fieldjordan.core.printing import FULL_SIDE, WHOLE, shorten, table_text
from fieldjordan.forms.summary import labelled

Entry = Callable[[int, int], Any]

#: A matrix whose rows would be longer is listed entry by entry, up to a number of entries of a limited width.
_LINE = 140
_LISTED = 36
_LISTED_WIDTH = 300
#: A notebook shows text in place of a larger matrix.
NOTEBOOK_SIDE = 8


def _order(e: Any) -> str | None:
    """SymPy orders terms by their numerical values, which for a `CRootOf` takes seconds."""
    import sympy

    return "none" if e.has(sympy.CRootOf) else None


def expression_text(e: Any) -> str:
    """Write an expression with ^ for powers."""
    import sympy

    from fieldjordan_domains.algebraic.symbolic import _Printer

    text = str(_Printer({"order": _order(e)}).doprint(e))
    for root in e.atoms(sympy.CRootOf):  # A root's own polynomial is quick to order.
        text = text.replace(_Printer({"order": "none"}).doprint(root), _Printer().doprint(root))
    return text.replace("**", "^")


def _table(n: int, entry: Entry) -> list[list[str]] | None:
    """Return the texts of the entries, or None as soon as a row is too long."""
    cells, widths = [[""] * n for _ in range(n)], [0] * n
    for i, j in product(range(n), repeat=2):
        cells[i][j] = expression_text(entry(i, j))
        widths[j] = max(widths[j], len(cells[i][j]) + 2)
        if sum(widths) > _LINE:
            return None
    return cells


def matrix_lines(name: str, n: int, entry: Entry) -> list[str]:
    """Write `name = table`, or else one line for each entry that is not zero, counting from 0."""
    cells = _table(n, entry) if n <= FULL_SIDE else None
    if cells is not None:
        return [labelled(name, table_text(cells))]
    lines: list[str] = []
    for i, j in product(range(n), repeat=2):
        if len(lines) == (_LISTED if n * n <= _LISTED else _LISTED // 4) and not WHOLE.get():
            return [*lines, "... and more entries"]
        if (value := entry(i, j)) != 0:
            lines.append(f"{name}[{i}, {j}] = {shorten(expression_text(value), _LISTED_WIDTH)}")
    return lines


def expression_latex(e: Any) -> str:
    """Write an expression or a matrix. A symbol's name stays text."""
    import sympy

    from fieldjordan_domains.algebraic.symbolic import identifier

    plain = {s: sympy.Symbol(identifier(str(s))) for s in e.free_symbols if identifier(str(s)) != str(s)}
    return str(sympy.latex(e.xreplace(plain), order=_order(e), mat_str="pmatrix", mat_delim=""))


def assumed(assumptions: Sequence[object]) -> list[str]:
    """Return the line that lists the assumptions, if there are any."""
    conditions = ", ".join(f"{shorten(str(e))} != 0" for e in assumptions)
    return [f"assuming {shorten(conditions, 400)}"] if conditions else []
