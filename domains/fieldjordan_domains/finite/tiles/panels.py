"""Products by tiles, on every core.

The loops are the same for every field. An *encoding* is a named tuple, whose class says how entries of the left factor
become what the steps read, and how sums become entries of the result.
"""

from math import lcm
from typing import Any, NamedTuple

import numpy as np

from fieldjordan.core.cores import core_count, share, stretches
from fieldjordan_domains.finite.arrays import Array, aligned_zeros
from fieldjordan_domains.finite.compiling import compiled_bare
from fieldjordan_domains.finite.dispatch import by_class
from fieldjordan_domains.finite.instructions import copy_32_bytes
from fieldjordan_domains.finite.tiles import processors
from fieldjordan_domains.finite.tiles.steps import Step
from fieldjordan_domains.finite.tiles.tile import WAYS, Tile, call_tile, compiled_tile, full_height, tile_width

#: The columns whose sums are turned into entries together, which is a whole number of panels.
GROUP = 256
#: The rows of sums in one piece of work. They stay in the second cache, and each line of a panel serves them all.
_BLOCK_ROWS = 96
#: A block has room for so many left factors. Where its planes need more, it has fewer rows.
_CACHED_LEFTS = 3
#: So much of a panel stays in the first cache while the tiles of a block pass over it.
_CACHED_BYTES = 2**14
#: The bytes that steps read from panels: in a piece of work that is worth a thread, and in one that Ctrl-C can await.
LEAST_PIECE, _MOST_PIECE = 2**25, 2**32
PIECES_A_CORE = 4
#: Up to this many lines times columns, aligning panels takes longer than it saves.
_SMALL_PANELS = 2**12


@by_class
def encode_left(encoding: Any, left: Array, a: Array, start: int, stop: int, sign: int) -> None:
    """Write some columns of the left factor, or of its negative, as the steps read them."""
    raise NotImplementedError


@by_class
def add_sums(encoding: Any, total: Array, sums: Array, column: int) -> None:
    """Add a group's sums to the result from this column on, and clear them. They are indexed by plane and row."""
    raise NotImplementedError


class Shape(NamedTuple):
    """How an encoding changes the size of a left factor: a row becomes `sum_rows`, and `columns` take `lines`.

    It makes one left factor for all planes or, side by side, `lefts` of them: one for each plane.
    """

    sum_rows: int
    columns: int
    lines: int
    lefts: int = 1


class Layout(NamedTuple):
    """A right factor, as the compiled loops take it.

    Attributes:
        panels: Indexed by plane, panel, line and entry. Each plane is a factor of its own, with sums of its own.
        width: The columns of a panel.
        run: The lines that a tile takes at one call.
        span: The lines after which the sums go into the result.
    """

    panels: Array
    shape: Shape
    width: int
    run: int
    span: int


class Block(NamedTuple):
    """Room for a few rows of the left factor and for their sums, which are zero between products, and their tile."""

    left: Array
    sums: Array
    tile: Tile


@compiled_bare
def _multiply(sums: Array, left: Array, panels: Array, tile: Tile, width: int, run: int, start: int, stop: int) -> None:
    """Add the left factor, times the lines from `start` to `stop` of a group's panels, to the sums."""
    for line in range(start, stop, run):
        for place in range(len(panels)):
            panel_at = np.intp(panels.ctypes.data) + place * panels.strides[0] + line * panels.strides[1]
            lines = min(run, stop - line)
            for row in range(0, len(sums), tile.height):
                sums_at = np.intp(sums.ctypes.data) + row * sums.strides[0] + place * width * sums.itemsize
                left_at = np.intp(left.ctypes.data) + row * left.strides[0] + (line - start) * tile.left_bytes
                call_tile(tile.address, (sums_at, sums.strides[0], left_at, left.strides[0], panel_at, lines))


@compiled_bare
def add_block(
    total: Array, a: Array, encoding: Any, layout: Layout, block: Block, sign: int, first: int, end: int
) -> None:
    """Add a few rows of a product to `total`, or subtract them, in the groups of columns from `first` to `end`."""
    panels, shape, width, run, span = layout
    left, sums, tile = block
    count, lines, left_length = GROUP // width, panels.shape[2], left.shape[1] // shape.lefts
    for start in range(0, lines, span):
        stop = min(start + span, lines)
        for i in range(len(left)):
            for j in range(left.shape[1]):
                left[i, j] = 0
        last_column = min(-(-stop // shape.lines) * shape.columns, a.shape[-1])
        encode_left(encoding, left, a, start // shape.lines * shape.columns, last_column, sign)
        for group in range(first, end):
            for plane in range(len(panels)):
                own = panels[plane, group * count : (group + 1) * count]
                own_left = left[:, plane % shape.lefts * left_length :]
                _multiply(sums[plane], own_left, own, tile, width, run, start, stop)
            add_sums(encoding, total, sums, group * GROUP)


@compiled_bare
def deal_line(panels: Array, line: int, entries: Array) -> None:
    """Copy one line of every panel from the lines side by side."""
    length = panels.strides[1]
    for place in range(len(panels)):
        target = np.intp(panels.ctypes.data) + place * panels.strides[0] + line * length
        for at in range(0, length, 32):
            copy_32_bytes(target + at, np.intp(entries.ctypes.data) + place * length + at)


def empty_panels(step: Step, planes: int, lines: int, columns: int) -> Array:
    """Return zeros for a right factor."""
    width = tile_width(processors.processor(), step)
    shape = planes, -(-columns // width), lines + -lines % WAYS, width * step.right_terms
    return (aligned_zeros if lines * columns > _SMALL_PANELS else np.zeros)(shape, step.entry_type)


def empty_line(panels: Array) -> Array:
    """Return zeros for one line of every panel, side by side."""
    return np.zeros(panels.shape[1] * panels.shape[3], panels.dtype)


def shared_rows(count: int, panels: Array) -> list[slice]:
    """Return the stretches of so many rows or lines that are worth laying out in threads of their own."""
    return stretches(count, LEAST_PIECE // 16 * count // panels.nbytes)


class Panels:
    """A right factor that is laid out for the tiles. It has a row and a column.

    Args:
        step: The step that the panels suit.
        panels: As in `Layout`.
        encoding: That of the left factors and the results.
        shape: That of the encoding.
        run: The most lines whose sum fits a tile's registers.
        span: The most lines whose sum the encoding should take at once.
    """

    def __init__(self, step: Step, panels: Array, encoding: Any, shape: Shape, run: int, span: int) -> None:
        self._processor, self._step, self.encoding = processors.processor(), step, encoding
        whole = lcm(WAYS, shape.lines)
        width, line_bytes = tile_width(self._processor, step), panels.strides[2]
        run = min(run, _CACHED_BYTES // line_bytes) // WAYS * WAYS
        span = min(max(span // whole, 1) * whole, panels.shape[2])
        self.layout = Layout(panels, shape, width, run, span)
        self._block_rows = _BLOCK_ROWS // max(shape.sum_rows, shape.lefts // _CACHED_LEFTS)
        self.groups = -(-panels.shape[1] * width // GROUP)

    def work(self, rows: int) -> int:
        """Return the bytes that the steps read for a left factor of this many rows."""
        return rows * self.layout.shape.sum_rows * self.layout.panels.nbytes

    @property
    def piece_rows(self) -> int:
        """The rows of a left factor that make one piece of work, with all its columns."""
        return max(1, min(self._block_rows, _MOST_PIECE // self.work(1)))

    def threads(self, rows: int) -> int:
        """Return how many threads a left factor of this many rows is worth."""
        return max(1, self.work(rows) // LEAST_PIECE)

    def is_one_piece(self, rows: int) -> bool:
        """Tell whether a left factor of this many rows is best done as one block, in one thread."""
        return self.threads(rows) == 1 and rows <= self._block_rows

    def block(self, rows: int) -> Block:
        """Return room for this many rows. Only two tiles are compiled: the highest, and that for a single row."""
        step, height, full = self._step, rows * self.layout.shape.sum_rows, full_height(self._step)
        tile = compiled_tile(self._processor, step, min(height, full) if rows == 1 else full)
        height += -height % tile.height
        # The spare cache line keeps the rows of a tile from competing for one set of the cache.
        row_bytes = self.layout.shape.lefts * (self.layout.span * step.left_bytes + 64)
        left = np.empty((height, row_bytes // step.left_type.itemsize), step.left_type)
        return Block(left, np.zeros((len(self.layout.panels), height, GROUP), step.sums_type), tile)

    def add_product(self, total: Array, a: Array, subtract: bool) -> None:
        """Add a b to `total`, or subtract it, in place."""

        def add(piece: tuple[slice, slice]) -> None:
            rows, groups = piece
            block, sign = self.block(rows.stop - rows.start), -1 if subtract else 1
            add_block(total[rows], a[rows], self.encoding, self.layout, block, sign, groups.start, groups.stop)

        if self.is_one_piece(len(a)):
            add((slice(0, len(a)), slice(0, self.groups)))
            return
        threads, blocks = min(self.threads(len(a)), core_count()), stretches(len(a), self._block_rows)
        # Each part of a block's columns encodes the block again, so there are no more parts than the cores need.
        wanted = min(self.threads(len(a)), PIECES_A_CORE * threads) if min(threads, len(blocks)) > 1 else threads
        wanted = max(wanted, self.work(len(a)) // _MOST_PIECE)
        parts = stretches(self.groups, -(-self.groups // -(-wanted // len(blocks))))
        share(add, [(rows, groups) for rows in blocks for groups in parts], threads=threads)
