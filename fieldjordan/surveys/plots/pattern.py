"""The places of a matrix's nonzero entries."""

from __future__ import annotations

from itertools import accumulate, pairwise
from typing import TYPE_CHECKING, Any

from fieldjordan.core.builtin import is_numbered
from fieldjordan.core.field import Field, finite_order
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.raw_data import Floats, NamedField, RawMatrix
from fieldjordan.forms.result import NormalForm
from fieldjordan.surveys.plots.canvas import axes_for

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# A larger matrix is drawn in tiles, each dark if any of its entries is not zero, so that no line drops out.
_MOST_TILES = 300


def plot_pattern(
    matrix: Matrix[Any] | NormalForm[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    ax: Axes | None = None,
    floats: Floats = "decimal",
) -> Axes:
    """Mark the nonzero entries of a matrix, and return the axes. Of a normal form, draw J with its blocks outlined.

    Args:
        matrix: A `Matrix`, data for one, or a normal form.
        field: The field of the data. By default, the data's own.
        ax: The matplotlib axes to draw on. By default, those of a new figure.
        floats: How floats in the data are read, as in `Matrix`.

    Returns:
        The matplotlib axes.

    Raises:
        InputTypeError: `matrix` is neither a matrix nor a form.

    See Also:
        `plot_blocks`.

    >>> from fieldjordan import plot_pattern
    >>> plot_pattern([[2, 1, 0], [0, 2, 0], [0, 0, 2]]).figure.savefig("pattern.png")
    """
    a: Matrix[Any] = matrix.J if isinstance(matrix, NormalForm) else Matrix(matrix, field, floats=floats)
    ax = axes_for(ax, 5, 5)
    from matplotlib.colors import ListedColormap

    rows, columns = a.shape
    if rows and columns:
        tile = -(-max(rows, columns) // _MOST_TILES)
        marks = _nonzero_tiles(a, tile)
        extent = (-0.5, marks.shape[1] * tile - 0.5, marks.shape[0] * tile - 0.5, -0.5)
        colors = ListedColormap(["none", "navy"])  # Zeros are clear, so that the outlines can lie below.
        ax.imshow(marks, cmap=colors, vmin=0, vmax=1, extent=extent, interpolation="nearest", zorder=3)
        ax.set(xlim=(-0.5, columns - 0.5), ylim=(rows - 0.5, -0.5))
    if isinstance(matrix, NormalForm):
        edges = accumulate((q.degree * exponent for q, exponent in matrix.blocks), initial=0)
        corners = [(start - 0.5, end - 0.5) for start, end in pairwise(edges)]
        gap = float("nan")
        xs = [x for low, high in corners for x in (low, high, high, low, low, gap)]
        ys = [y for low, high in corners for y in (low, low, high, high, low, gap)]
        ax.plot(xs, ys, color="C1", linewidth=1)
    ax.xaxis.tick_top()
    ax.locator_params(integer=True, min_n_ticks=1)
    return ax


def _nonzero_tiles(a: Matrix[Any], tile: int) -> Any:
    import numpy as np

    if is_numbered(a.field):
        marks = a.to_numpy(np.min_scalar_type((finite_order(a.field) or 1) - 1)) != 0
    else:
        zero = kernel_of(a).zero
        marks = np.array([[e != zero for e in row] for row in a.tolist()], bool)
    for axis in (0, 1):
        marks = np.logical_or.reduceat(marks, np.arange(0, a.shape[axis], tile), axis)
    return marks
