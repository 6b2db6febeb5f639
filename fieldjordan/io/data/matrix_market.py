"""Matrix Market, sparse and dense, and SMS, which lists the same triples."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.field import Field
from fieldjordan.io.data.grid import Grid, require_dimensions, whole_numbers

#: The words that make up one value.
_KINDS = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "rational": 1, "complex": 2}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")
_SMS = re.compile(r"\s*([0-9]+)[ \t]+([0-9]+)([ \t]*)([MIRPmirp])\s*")


def _negated(word: str) -> str:
    if re.search("[^0-9./]", word.lstrip("-")):
        return f"-({word})"
    return word[1:] if word[0] == "-" else f"-{word}"


def _cell(words: Sequence[str]) -> str:
    if len(words) == 2:
        return f"{words[0]} + ({words[1]})*I" if words[1].lower().partition("e")[0].strip("+-0.") else words[0]
    return words[0] if words else "1"


def triples_grid(lines: Sequence[str], shape: tuple[int, int], words: int = 1, symmetry: str = "general") -> Grid:
    """Return the grid of lines that hold a row, a column and this many words."""
    places, values = [], []
    for line in lines:
        parts = line.split()
        if len(parts) != words + 2:
            raise InputError(f"the line {quote(line)} should have {words + 2} numbers: a row, a column and any value")
        i, j = whole_numbers(parts[:2], "an entry's row and column")
        if not (0 < i <= shape[0] and 0 < j <= shape[1]):
            raise InputError(f"row {i}, column {j} is outside the {shape[0]} x {shape[1]} matrix. Both count from 1")
        places.append((i - 1, j - 1))
        values.append(parts[2:])
    return _sparse_grid(places, values, shape, symmetry)


def _sparse_grid(places: list[tuple[int, int]], values: list[list[str]], shape: tuple[int, int], symmetry: str) -> Grid:
    """Return the grid of listed entries, each of one word or of a real and an imaginary part."""
    cells = list(map(_cell, values))
    for (i, j), words in zip(places[:], values, strict=True) if symmetry != "general" else ():
        if i != j:
            negated = {"skew-symmetric": (0, 1), "hermitian": (1,)}.get(symmetry, ())
            places.append((j, i))
            cells.append(_cell([_negated(word) if k in negated else word for k, word in enumerate(words or ["1"])]))
        elif symmetry == "skew-symmetric" and _cell(words).lower().partition("e")[0].strip("+-0."):
            raise InputError(f"row {i + 1}, column {j + 1}: a skew-symmetric matrix has zeros on its diagonal")
    if len(set(places)) < len(places):
        (i, j), _ = Counter(places).most_common(1)[0]
        triangle = "" if symmetry == "general" else f". A {symmetry} file lists one triangle only"
        raise InputError(f"row {i + 1}, column {j + 1} is listed twice{triangle}")
    return Grid([cells], shape=shape, places=places)


def diagonal_grid(cells: list[str]) -> Grid:
    """Return the grid with these cells on its diagonal."""
    return Grid([cells], shape=(len(cells), len(cells)), places=[(i, i) for i in range(len(cells))])


def sparse_ones(columns: Sequence[int], width: int) -> Grid:
    """Return the grid whose row i has its one 1 in `columns[i]`, counted from 0."""
    return Grid([["1"] * len(columns)], shape=(len(columns), width), places=list(enumerate(columns)))


def permutation_grid(images: Sequence[int]) -> Grid:
    """Return the grid of a permutation of 1 .. n: row i has its 1 at the image of i."""
    if sorted(images) != list(range(1, len(images) + 1)):
        missing = min(set(range(1, len(images) + 1)).difference(images))
        raise InputError(f"this is not a permutation of 1 to {len(images)}: nothing is sent to {missing}")
    return sparse_ones([image - 1 for image in images], len(images))


def require_count(found: int, stated: int) -> None:
    """Raise unless a file has as many entries as its header says."""
    if found != stated:
        raise InputError(
            f"the header announces {stated} entries, but there are {found}" + ": the file is cut off" * (found < stated)
        )


def read_market(banner: str, lines: list[str], field: Field[Any] | None) -> Grid:
    """Read a Matrix Market file: its first line, and the lines that are not comments."""
    words = [*banner.lower().split()[1:], "general"]
    if len(words) < 4 or words[:2] not in (["matrix", "coordinate"], ["matrix", "array"]):
        raise InputError(f"{quote(banner)} is not the first line of a Matrix Market matrix")
    sparse, kind, symmetry = words[1] == "coordinate", words[2], words[3]
    if kind not in _KINDS or symmetry not in _SYMMETRIES or not (sparse or _KINDS[kind]):
        raise InputError(f"Matrix Market has no matrices that are {quote(' '.join(words[1:4]))}")
    sizes = whole_numbers(lines[0].split() if lines else [], "the sizes in a Matrix Market file")
    if len(sizes) != 2 + sparse:
        raise InputError(f"a Matrix Market file of this kind starts with {2 + sparse} sizes, not {len(sizes)}")
    rows, columns = sizes[:2]
    require_dimensions(rows, columns, field)
    if symmetry != "general" and rows != columns:
        raise InputError(f"a {symmetry} matrix must be square, but this one is {rows} x {columns}")
    if sparse:
        require_count(len(lines) - 1, sizes[2])
        return triples_grid(lines[1:], (rows, columns), _KINDS[kind], symmetry)
    flat, step, skew = " ".join(lines[1:]).split(), _KINDS[kind], symmetry == "skew-symmetric"
    count = rows * columns if symmetry == "general" else rows * (rows + 1) // 2 - skew * rows
    require_count(len(flat) // step if len(flat) <= count * step else -(-len(flat) // step), count)
    if symmetry == "general":  # The entries run down the columns.
        cells = flat if step == 1 else list(map(_cell, zip(flat[::2], flat[1::2], strict=True)))
        return Grid([cells[i::rows] for i in range(rows)], shape=(rows, columns))
    places = [(i, j) for j in range(columns) for i in range(j + skew, rows)]
    return _sparse_grid(places, [flat[at : at + step] for at in range(0, len(flat), step)], (rows, columns), symmetry)


def _looks_like_sms(header: re.Match[str], lines: list[str], ended: bool) -> bool:
    """Tell an SMS file from a table of three columns with the symbol M, or another, in its corner."""
    if not ended and (len(lines) == 3 or not header[3]):
        return False
    if header[4] == "M" or (len(lines) == 2 and ended) or (len(lines) != 3 and header[4].isupper()):
        return True
    places = lines[min(1, len(lines) - 1)].split()[:2]
    if len(lines) == 1 or len(places) < 2 or not all(re.fullmatch("[0-9]{1,30}", word) for word in places):
        return False
    return all(0 < int(places[i]) <= int(header[i + 1][:30]) for i in range(2))


def read_sms(lines: list[str], field: Field[Any] | None, named: bool) -> Grid | None:
    """Read the lines if they are an SMS file: `rows columns M`, then triples, then `0 0 0`."""
    header = _SMS.fullmatch(lines[0])
    if header is None:
        return None
    last = lines[-1].split(maxsplit=3)
    ended = len(last) == 3 and last[:2] == ["0", "0"]  # LinBox ignores the value there.
    if not (named or _looks_like_sms(header, lines, last == ["0"] * 3)):
        return None
    rows, columns = whole_numbers(header.groups()[:2], "the sizes in an SMS file")
    require_dimensions(rows, columns, field)
    if not ended:
        raise InputError("an SMS file ends with the line 0 0 0, so this one is cut off")
    return triples_grid(lines[1:-1], (rows, columns))
