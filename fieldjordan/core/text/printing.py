"""Plain text for expression trees, polynomials and matrices."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import count
from typing import Any

from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.field import Field, generators_of
from fieldjordan.core.text.parser import Call, Name, Node, Number, Power, Product, Sum
from fieldjordan.core.text.trees import is_negative, rational_tree

#: A matrix with a longer side prints as its corners.
FULL_SIDE = 20
_CORNER = 4
#: In the shortened form, longer entries lose their middle.
ENTRY_WIDTH = 60

#: While this is set, nothing is shortened. The command sets it for --full and --output.
WHOLE: ContextVar[bool] = ContextVar("fieldjordan_whole", default=False)


@contextmanager
def whole() -> Iterator[None]:
    """Shorten nothing inside this block."""
    token = WHOLE.set(True)
    try:
        yield
    finally:
        WHOLE.reset(token)


def variable_name(field: Field[Any]) -> str:
    """Return x, or another name where the field's elements are written in x."""
    taken = field.names if isinstance(field, BuiltInField) else generators_of(field)
    return next(name for name in (f"x{k or ''}" for k in count()) if name not in taken)


def _is_atom(node: Node) -> bool:
    if isinstance(node, Number):
        return node.value >= 0 and node.value.denominator == 1
    return isinstance(node, Name | Call)


class Printer:
    """Writes a tree as text that the parser reads back. A subclass spells its parts as another system does.

    Args:
        integer: Writes an int of any length, which the standard library does not.
    """

    power, division = "^", "/"

    def __init__(self, integer: Callable[[int], str]) -> None:
        self._integer = integer

    def text(self, node: Node) -> str:
        """Return an expression."""
        if isinstance(node, Number):
            if node.value.denominator == 1:
                return self._integer(node.value.numerator)
            return self.text(rational_tree(node.value.numerator, node.value.denominator))
        if isinstance(node, Name):
            return self._name(node.name)
        if isinstance(node, Product):
            return self._product(node.factors)
        if isinstance(node, Power):
            return self._power(node)
        return self._sum(node.terms) if isinstance(node, Sum) else self._call(node)

    def _name(self, name: str) -> str:
        return name

    def _call(self, call: Call) -> str:
        return f"{call.name}({', '.join(map(self.text, call.arguments))})"

    def _power(self, power: Power) -> str:
        return self._atom(power.base) + self.power + self._atom(power.exponent)

    def _atom(self, node: Node) -> str:
        return self.text(node) if _is_atom(node) else f"({self.text(node)})"

    def _sum(self, terms: Sequence[tuple[Node, bool]]) -> str:
        pieces: list[str] = []
        for term, subtracted in terms:
            text = self.text(term)
            if (subtracted or pieces) and (isinstance(term, Sum) or is_negative(term)):
                text = f"({text})"
            signs = (" + ", " - ") if pieces else ("", "-")
            pieces += signs[subtracted], text
        return "".join(pieces)

    def _product(self, factors: Sequence[tuple[Node, bool]], text: str = "") -> str:
        """Write the factors after those that the text already has."""
        for factor, divides in factors:
            if divides:
                below = self.text(factor) if isinstance(factor, Power) else self._atom(factor)
                text = f"{text or 1}{self.division}{below}"
                continue
            is_sum = isinstance(factor, Sum) and len(factor.terms) > 1
            own = f"({self.text(factor)})" if is_sum or (text and is_negative(factor)) else self.text(factor)
            text = f"{text}*{own}" if text else own
        return text


def has_operator(text: str, operators: str = "+-") -> bool:
    """Tell whether one of these stands outside all brackets, other than as a leading sign."""
    depth = 0
    for match in re.finditer(r"[-+*/^()]", text.removeprefix("-")):
        depth += (match[0] == "(") - (match[0] == ")")
        if not depth and match[0] in operators:
            return True
    return False


def polynomial_text(coefficients: Sequence[object], variable: str) -> str:
    """Write a polynomial, highest term first, from its coefficients, lowest first, each as it prints itself.

    This is the quick path for coefficients in QQ or GF(p), and the only one for those of a user's field.
    """
    pieces: list[str] = []
    for k in reversed(range(len(coefficients))):
        text = str(coefficients[k])
        if text == "0":
            continue
        if k and not text.isdigit() and has_operator(text):
            text = f"({text})"
        negative = text.startswith("-")
        text = text.removeprefix("-")
        if k:
            text = ("" if text == "1" else f"{text}*") + (variable if k == 1 else f"{variable}^{k}")
        pieces.append(((" - " if negative else " + ") if pieces else "-" * negative) + text)
    return "".join(pieces) or "0"


def shorten(text: str, width: int = ENTRY_WIDTH) -> str:
    """Cut the middle out of a text that is longer than `width`."""
    half = (width - 5) // 2
    return text if len(text) <= width or WHOLE.get() else f"{text[:half]} ... {text[-half:]}"


def entry_text(field: object, e: object) -> str:
    """Write an entry for a display, which may go on to shorten it."""
    return field._brief(e) if isinstance(field, BuiltInField) and not WHOLE.get() else str(e)


def shown_indices(length: int) -> list[int | None]:
    """Return the indices to print along a side of this length. None stands for the gap."""
    if length <= FULL_SIDE or WHOLE.get():
        return [*range(length)]
    return [*range(_CORNER), None, *range(length - _CORNER, length)]


def table_text(cells: Sequence[Sequence[str]]) -> str:
    """Write rows of text as a nested list with aligned columns."""
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = (", ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True)) for row in cells)
    return "[" + ",\n ".join(f"[{line}]" for line in lines) + "]"


def matrix_text(shape: tuple[int, int], entry: Callable[[int, int], object]) -> str:
    """Write a matrix so that it stays short at any size."""
    rows, columns = map(shown_indices, shape)
    width = ENTRY_WIDTH if max(shape) <= FULL_SIDE else ENTRY_WIDTH // 3
    return table_text(
        [["..." if i is None or j is None else shorten(str(entry(i, j)), width) for j in columns] for i in rows]
    )
