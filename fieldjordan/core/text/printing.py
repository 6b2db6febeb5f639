"""Plain text for polynomials and matrices."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import count

from fieldjordan.core.builtin import BuiltInField, names_of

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


def variable_name(field: object) -> str:
    """Return x, or another name where the field's own `names` include x."""
    taken = names_of(field)
    return next(name for name in (f"x{k or ''}" for k in count()) if name not in taken)


def _is_sum(text: str) -> bool:
    depth = 0
    for i, character in enumerate(text):
        depth += (character == "(") - (character == ")")
        if i and not depth and character in "+-":
            return True
    return False


def polynomial_text(coefficients: Sequence[str], variable: str) -> str:
    """Write a polynomial, highest term first, from the texts of its coefficients, lowest first."""
    pieces: list[str] = []
    for k in reversed(range(len(coefficients))):
        text = coefficients[k]
        if text == "0":
            continue
        if k and _is_sum(text):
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
