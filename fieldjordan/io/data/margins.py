"""What surrounds the numbers of a table: a title, a header and row labels.

Names can be entries too, so the shape decides. Lines are set aside only where a square table is left, or where they
cannot be entries at all.
"""

import re
from collections.abc import Callable, Sequence

from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.core.text.names import GREEK
from fieldjordan.core.text.parser import parse_expression
from fieldjordan.io.letters import is_missing

#: The most lines above a table.
_TOP = 30
_WORD = re.compile(r"[^\W\d_]{3,}")
_NOT_WORDS = {*GREEK, "sqrt", "mod", "true", "false", "fraction", "rational"}
_NUMBER = re.compile(r"[-+]?(?:[0-9.][0-9.,/]*(?:[eE][-+]?[0-9]+)?%?|0[xX][0-9a-fA-F]+|(?i:true|false))")


def unquoted(cell: str) -> str:
    """Return a cell without the space and the quotes around it."""
    cell = cell.strip()
    return cell[1:-1].strip() if len(cell) > 1 and cell[0] == cell[-1] and cell[0] in "\"'" else cell


def _is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def _is_prose(cell: str) -> bool:
    """Tell whether a cell has letters and cannot be an entry."""
    if not any(map(str.isalpha, cell)) or is_missing(cell) or _is_number(cell):
        return False
    try:
        parse_expression(cell)
    except LimitError:
        return False
    except InputError:
        return True
    return False


def _is_wordy(cell: str) -> bool:
    words = [word for word in _WORD.findall(cell) if word.lower() not in _NOT_WORDS]
    return not is_missing(cell) and not _is_number(cell) and (bool(words) or _is_prose(cell))


def _is_label(cell: str) -> bool:
    return (cell.isidentifier() and not is_missing(cell) and not _is_number(cell)) or _is_wordy(cell)


def _is_count(cells: Sequence[str]) -> bool:
    return any(list(cells) == [str(start + i) for i in range(len(cells))] for start in (0, 1))


def _are_labels(cells: Sequence[str]) -> bool:
    return all(map(_is_label, cells)) and len(set(cells)) == len(cells)


def _is_heading(cells: Sequence[str], width: int) -> bool:
    """Tell whether a line that a square table does not need can be a title or a header."""
    filled = [cell for cell in cells if cell]
    if not any(map(_is_number, filled)):
        return any(map(_is_wordy, filled)) or _are_labels(filled) or (len(filled) < width and _is_label(filled[0]))
    if len(cells) == width:  # Such as "Example 1" above two columns.
        return width == 2 and (bool(re.fullmatch("[A-Z][a-z]{3,}", cells[0])) or cells[0].endswith(":"))
    return _is_wordy(filled[0]) or 2 * sum(map(_is_wordy, filled)) >= len(filled)


class Margins:
    """Finds how many lines stand above a table's entries, and whether its first column holds labels.

    Attributes:
        top: The number of lines above the entries.
        labelled: Whether each row starts with a label.
    """

    def __init__(self, lines: Sequence[str], split: Callable[[str], list[str]], spaced: bool) -> None:
        self._lines, self._split, self._spaced = lines, split, spaced
        self._width = len(split(lines[-1]))
        self.top, self.labelled = self._find()

    def refuse_doubts(self, parameters: Sequence[str]) -> None:
        """Raise where the labels are out of step, or where words would become parameters that the field lacks."""
        if self.labelled and self.top:
            labels = self._first_column(self.top)
            names = self._cells(self.top - 1)[-len(labels) :]
            if names != labels and sorted(names) == sorted(labels):
                raise InputError("the columns have the rows' labels in another order. Put both in one order")
        cells = self._cells(self.top)[self.labelled :]
        words = [cell for cell in cells if cell.isidentifier() and len(cell) > 3 and _is_wordy(cell)]
        if len(cells) > 1 and _are_labels(cells) and not set(words) <= set(parameters):
            is_square = len(self._lines) - self.top == len(cells) and not self.labelled
            if is_square and _are_labels(self._first_column(self.top + 1)):
                raise InputError(
                    f"the line {quote(self._lines[self.top], 40)} and the first column may be labels or parameters. If"
                    f" they are labels, empty the corner cell {quote(cells[0], 20)}. If not, name them in the field"
                )
            raise InputError(
                f"the line {quote(self._lines[self.top], 40)} looks like a header, but the table below it is not"
                " square. Look for a missing row or an extra column. If these are parameters, name them in the field"
            )

    def _cells(self, i: int) -> list[str]:
        return [unquoted(cell) for cell in self._split(self._lines[i])]

    def _first_column(self, top: int) -> list[str]:
        return [unquoted(self._split(line)[0]) for line in self._lines[top:]]

    def _find(self) -> tuple[int, bool]:
        count, width = len(self._lines), self._width
        for top in range(min(count, _TOP)):
            cells, left = self._cells(top), count - top
            if left > 1 and self._heads_labels(cells, top):
                return top + 1, True
            if left == width and len(cells) == width and not all(map(_is_prose, cells)):
                return top, False
            if left == width - 1 and len(cells) == width and _are_labels(self._first_column(top)):
                return top, True
            states_size = left - 1 == width != len(cells) and cells in ([str(width)], [str(width)] * 2)
            states_count = left - 2 == width > 1 and cells == ["1"] and self._cells(top + 1) == [str(width)] * 2
            if states_count:
                return top + 2, False
            units = top > 0 and not any(_is_number(cell) or is_missing(cell) for cell in cells)
            if not (states_size or units or _is_heading(cells, width)):
                break
        return self._above_a_rectangle(), False

    def _heads_labels(self, cells: list[str], top: int) -> bool:
        """Tell whether this line is the header of a table with row labels."""
        width, square = self._width, len(self._lines) - top == self._width
        if len(cells) == width > 1 and not cells[0]:
            names, labels = cells[1:], self._first_column(top + 1)
            numbered = names == labels or (_is_count(names) and _is_count(labels))
            named = all(map(_is_label, names)) or all(map(_is_label, labels))
            return all(names) and all(labels) and (numbered or named)
        if square and len(cells) == width - 1 > 0:  # R and pandas print no corner.
            labels = self._first_column(top + 1)
            indented = self._spaced and self._lines[top][0].isspace() and not self._lines[-1][0].isspace()
            if _are_labels(cells):
                return _are_labels(labels) or _is_count(labels)
            return indented and _is_count(cells) and _is_count(labels)
        if square and len(cells) == width > 2 and (_is_wordy(cells[0]) or cells[0].lower() == "id"):
            labels = self._first_column(top + 1)
            if _is_count(cells[1:]):
                return labels == cells[1:]
            inside = not any(map(_is_label, self._cells(top + 1)[1:]))
            return inside and _are_labels(cells[1:]) and (_are_labels(labels) or _is_count(labels))
        return False

    def _above_a_rectangle(self) -> int:
        """Return the number of lines above a table that is not square, or is damaged."""
        top, width = 0, self._width
        while top < min(len(self._lines) - 1, _TOP):
            cells = self._cells(top)
            if not (_is_heading(cells, width) and any(map(_is_wordy, cells))):
                break
            top += 1
        cells = self._cells(top)
        if top + 1 < len(self._lines) and len(cells) == width > 1 and _are_labels(cells):
            rows = [self._cells(i) for i in range(top + 1, min(len(self._lines), top + _TOP))]
            if all(len(row) == width and all(map(_is_number, row)) for row in rows):
                raise InputError(
                    f"the line {quote(self._lines[top], 30)} may be a header or a row of parameters: the"
                    f" {len(self._lines) - top - 1} rows of {width} entries below it are not square with or without it."
                    " Look for a missing row or column. If there is none, put # before a header, or write the rows in"
                    " brackets"
                )
        return top
