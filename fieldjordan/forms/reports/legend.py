"""Short names for the roots in a printed Jordan form."""

from collections.abc import Sequence
from typing import Generic

from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import text_in
from fieldjordan.core.text.printing import matrix_text, shorten
from fieldjordan_domains.algebraic import Algebraic, Closure, Root, decimal_text, parts, root_text
from fieldjordan_domains.shared.threads import working_precision

_MOST_ROOTS = 12
_LONGEST_RADICAL = 24


class RootNames(Generic[E]):
    """The names r1, r2, ... of the roots that are not short square roots."""

    def __init__(self, field: Closure[E], entries: Sequence[Algebraic[E]]) -> None:
        letter = "r"
        while any(name.startswith(letter) and name[len(letter) :].isdigit() for name in field.names):
            letter += "r"
        roots = [root for root in dict.fromkeys(parts(e)[1] for e in entries) if root is not None]
        long = [root for root in roots if not root.extension.is_radical or len(root_text(root)) > _LONGEST_RADICAL]
        self._names: dict[Root[E] | None, str] = {root: f"{letter}{i}" for i, root in enumerate(long, 1)}
        self.roots = long

    def text(self, e: Algebraic[E]) -> str:
        """Write an element in the names."""
        value, root = parts(e)
        return text_in(root.extension.as_written(value), self._names[root]) if root and root in self._names else str(e)

    @staticmethod
    def value_text(root: Root[E]) -> str | None:
        """Write a root to a few digits, if it is a number."""
        if not root.extension.is_numeric:
            return None
        with working_precision(128):
            return decimal_text(root.ball())

    def matrix(self, a: Matrix[Algebraic[E]]) -> str:
        """Write a matrix in the names."""
        return matrix_text(a.shape, lambda i, j: self.text(a[i, j]))

    def legend(self) -> list[str]:
        """Return the lines that say what each name is."""
        shown = self.roots if len(self.roots) <= _MOST_ROOTS else self.roots[: _MOST_ROOTS - 4]
        lines: list[str] = []
        for root in shown:
            line = f"{self._names[root]} = {shorten(root_text(root), 80)}"
            if (value := self.value_text(root)) is not None:
                line += f" ~ {value}"
            lines.append(("      " if lines else "where ") + line)
        return lines if shown is self.roots else [*lines, f"      ... and {len(self.roots) - len(shown)} more roots"]
