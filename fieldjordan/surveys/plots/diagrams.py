"""Block structure as Young diagrams."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from math import ceil, sqrt
from typing import TYPE_CHECKING, Any, Protocol

from fieldjordan.algorithms.decomposition import Block, exponents_by_factor
from fieldjordan.core.errors import InputTypeError, quote
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.text.printing import shorten
from fieldjordan.forms.invariants import elementary_divisors
from fieldjordan.surveys.plots.canvas import PLAIN, axes_for, typeset

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_FACTORS = 24
# A diagram with a longer side is drawn without the lines between its boxes.
_RULED_SIDE = 40
# A panel's diagram has a side of at most 1, and boxes of at most a fifth of that.
_PANEL_WIDTH = 1.3
_SMALLEST_SIDE = 5
_LABEL_INCHES = 0.6


class HasBlocks(Protocol):
    """A normal form or a similarity class.

    See Also:
        `plot_blocks`, which takes it.
    """

    @property
    def blocks(self) -> Sequence[Block[Any]]: ...


def plot_blocks(form: HasBlocks | Sequence[Block[Any]] | Matrix[Any], *, ax: Axes | None = None) -> Axes:
    """Draw a Young diagram for each factor: a row for each block, as long as its exponent. Return the axes.

    `form` is a normal form, a similarity class, a sequence of blocks or a matrix. Of more than 24 factors, those
    with the most boxes are drawn. A Frobenius form is drawn as one diagram of its invariant factors' degrees.

    Args:
        form: What holds the blocks.
        ax: The matplotlib axes to draw on. By default, those of a new figure.

    Returns:
        The matplotlib axes.

    Raises:
        InputTypeError: `form` holds no blocks.

    See Also:
        `plot_pattern`, `elementary_divisors`.

    >>> from fieldjordan import jordan_form, plot_blocks
    >>> plot_blocks(jordan_form([[2, 1, 0], [0, 2, 0], [0, 0, 2]])).figure.savefig("blocks.png")
    """
    diagrams = _diagrams(form)
    kept = sorted(sorted(range(len(diagrams)), key=lambda i: -sum(diagrams[i][1]))[:_MOST_FACTORS])
    shown = [diagrams[i] for i in kept]
    columns = max(1, len(shown) if len(shown) <= 4 else ceil(sqrt(1.5 * len(shown))))
    rows = max(1, ceil(len(shown) / columns))
    box = 1 / max([_SMALLEST_SIDE, *(max(sizes[0], len(sizes)) for _, sizes in shown)])
    inches = 3.0 if len(shown) == 1 else 1.6  # For one unit of the axes.
    above = _LABEL_INCHES / inches
    height = above + box * max([1, *(len(sizes) for _, sizes in shown)]) + 0.05
    ax = axes_for(ax, inches * _PANEL_WIDTH * columns, inches * height * rows + 0.4)
    for i, (label, sizes) in enumerate(shown):
        left, top = i % columns * _PANEL_WIDTH, i // columns * height + above
        _draw(ax, sizes, left, top, box, f"C{i % 10}")
        _label(ax, typeset(label, 22 if columns > 1 else 44), sizes, left, top, 26 if columns > 1 else 50)
    if len(shown) < len(diagrams):
        ax.set_title(f"{len(shown)} of {len(diagrams)} factors", fontsize="medium")
    ax.set(xlim=(-0.05, columns * _PANEL_WIDTH - 0.05), ylim=(rows * height, 0), aspect="equal")
    ax.set_axis_off()
    return ax


def _diagrams(form: Any) -> list[tuple[str, Sequence[int]]]:
    blocks = elementary_divisors(form) if isinstance(form, Matrix) else getattr(form, "blocks", form)
    if not isinstance(blocks, tuple | list) or not all(
        isinstance(b, tuple) and len(b) == 2 and isinstance(b[0], Poly) and isinstance(b[1], int) and b[1] > 0
        for b in blocks
    ):
        raise InputTypeError(f"plot_blocks takes a normal form, a class, blocks or a Matrix, not {quote(form)}")
    if getattr(form, "kind", None) == "frobenius" and blocks:
        return [("degrees of the invariant factors", [f.degree for f, _ in reversed(blocks)])]
    return [(str(q), sorted(exponents, reverse=True)) for q, exponents in exponents_by_factor(blocks)]


def _draw(ax: Axes, sizes: Sequence[int], left: float, top: float, box: float, color: str) -> None:
    xs, ys = [0, *(size for size in sizes for _ in range(2)), 0], [i // 2 for i in range(2 * len(sizes) + 2)]
    ax.fill([left + box * x for x in xs], [top + box * y for y in ys], facecolor=color, edgecolor=color, linewidth=1)
    if box * _RULED_SIDE >= 1:
        heights = [sum(size > k for size in sizes) for k in range(1, sizes[0])]
        lines: dict[str, Any] = {"color": "white", "linewidth": 1}
        ax.hlines([top + box * i for i in range(1, len(sizes))], left, [left + box * s for s in sizes[1:]], **lines)
        ax.vlines([left + box * k for k in range(1, sizes[0])], top, [top + box * h for h in heights], **lines)


def _label(ax: Axes, factor: str, sizes: Sequence[int], left: float, top: float, width: int) -> None:
    runs = [(size, len(list(run))) for size, run in groupby(sizes)]
    text = ", ".join(f"{size} ({count} times)" if count > 4 else ", ".join([str(size)] * count) for size, count in runs)
    place: dict[str, Any] = {"textcoords": "offset points", "va": "bottom", **PLAIN}
    ax.annotate(factor, (left, top), (0, 16), fontsize=10, **place)
    ax.annotate(shorten(text, width), (left, top), (0, 4), fontsize=8, color="0.35", **place)
