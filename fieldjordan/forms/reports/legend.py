"""Short names for the roots in a printed Jordan form, or real Jordan form."""

from collections.abc import Iterable, Sequence
from typing import Generic

from fieldjordan.core.builtin import names_of
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import text_in
from fieldjordan.core.text.printing import matrix_text, shorten
from fieldjordan_domains.algebraic import Algebraic, Root, decimal_text, parts, root_text
from fieldjordan_domains.shared.threads import working_precision

_MOST_ROOTS = 12
_LONGEST_RADICAL = 24


def roots_in(elements: Iterable[Algebraic[E]]) -> list[Root[E]]:
    """Return the roots that some elements are written in, each once."""
    return [root for root in dict.fromkeys(parts(e)[1] for e in elements) if root is not None]


def is_long(root: Root[E]) -> bool:
    """Tell whether a root is more than a short square root."""
    return not root.extension.is_radical or len(root_text(root)) > _LONGEST_RADICAL


class RootNames(Generic[E]):
    """The names r1, r2, ... of some roots, and the lines that say what each is."""

    def __init__(self, roots: Sequence[Root[E]]) -> None:
        taken, letter = names_of(roots[0].extension.modulus.field) if roots else (), "r"
        while any(name.startswith(letter) and name[len(letter) :].isdigit() for name in taken):
            letter += "r"
        self.roots = roots
        self.names = {root: f"{letter}{i}" for i, root in enumerate(roots, 1)}

    def text(self, e: Algebraic[E]) -> str:
        """Write an element in the names."""
        value, root = parts(e)
        return text_in(root.extension.as_written(value), self.names[root]) if root and root in self.names else str(e)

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
            line = f"{self.names[root]} = {shorten(root_text(root), 80)}"
            if (value := self.value_text(root)) is not None:
                line += f" ~ {value}"
            lines.append(("      " if lines else "where ") + line)
        return lines if shown is self.roots else [*lines, f"      ... and {len(self.roots) - len(shown)} more roots"]
