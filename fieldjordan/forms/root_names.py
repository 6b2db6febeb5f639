"""Short names for the roots in a printed Jordan form."""

from collections.abc import Sequence
from typing import Generic

from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.printing import matrix_text, shorten
from fieldjordan_domains.algebraic import Algebraic, Closure, Root, decimal_text, parts, root_text, text_in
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
        self._roots = long

    def matrix(self, a: Matrix[Algebraic[E]]) -> str:
        """Write a matrix in the names."""

        def entry(i: int, j: int) -> object:
            value, root = parts(a[i, j])
            return text_in(value, self._names[root]) if root in self._names else a[i, j]

        return matrix_text(a.shape, entry)

    def legend(self) -> list[str]:
        """Return the lines that say what each name is."""
        shown = self._roots if len(self._roots) <= _MOST_ROOTS else self._roots[: _MOST_ROOTS - 4]
        lines: list[str] = []
        for root in shown:
            line = f"{self._names[root]} = {shorten(root_text(root), 80)}"
            if root.extension.is_numeric:
                with working_precision(128):
                    line += f" ~ {decimal_text(root.ball())}"
            lines.append(("      " if lines else "where ") + line)
        return lines if shown is self._roots else [*lines, f"      ... and {len(self._roots) - len(shown)} more roots"]
