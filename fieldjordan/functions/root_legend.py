"""Names for the roots in a printed real form that have no short radicals."""

from typing import Any

from fieldjordan.core.builtin import names_of
from fieldjordan.core.text.printing import shorten
from fieldjordan.forms.reports.expressions import expression_latex
from fieldjordan.functions.real_parts import Rows
from fieldjordan.io.writers.latex import decimal_latex
from fieldjordan_domains.algebraic import Root, decimal_text, parts, root_text
from fieldjordan_domains.shared.threads import exclusive, working_precision

_MOST_LINES = 12


class RootLegend:
    """The symbols r1, r2, ..., and the lines that say what each is."""

    @exclusive()
    def __init__(self, rows: Rows) -> None:
        import sympy

        from fieldjordan_domains.algebraic.symbolic import radicals

        columns = zip(*rows, strict=True)  # So J and P meet their roots in the same order.
        found = dict.fromkeys(parts(part.element)[1] for column in columns for part in column if part.at is None)
        roots = [root for root in found if root and root.extension.degree > 2]
        long = {extension for extension in {root.extension for root in roots} if not radicals(extension.modulus)}
        taken, letter = names_of(rows[0][0].element.field) if roots else (), "r"
        while any(name.startswith(letter) and name[len(letter) :].isdigit() for name in taken):
            letter += "r"
        named = [root for root in roots if root.extension in long]
        self.symbols: dict[Root[Any], Any] = {root: sympy.Symbol(f"{letter}{i}") for i, root in enumerate(named, 1)}

    def _values(self) -> list[tuple[Root[Any], Any, str]]:
        with working_precision(128):
            return [(root, symbol, decimal_text(root.ball())) for root, symbol in self.symbols.items()]

    def lines(self) -> list[str]:
        """Return them as text."""
        lines = [f"{symbol} = {shorten(root_text(root), 80)} ~ {value}" for root, symbol, value in self._values()]
        if len(lines) > _MOST_LINES:
            lines[_MOST_LINES - 4 :] = [f"... and {len(lines) - _MOST_LINES + 4} more roots"]
        return [("      " if i else "where ") + line for i, line in enumerate(lines)]

    def latex_lines(self) -> list[str]:
        """Return them as LaTeX."""
        lines = []
        for root, symbol, value in self._values():
            number = decimal_latex(value)
            polynomial = expression_latex(root.extension.modulus.to_sympy())
            lines.append(rf"{expression_latex(symbol)} \approx {number} \text{{ is a root of }} {polynomial}")
        return lines
