"""From a file's bytes or a text to its matrices: first whose text it is, then what it says."""

import io
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, LimitError, located, quote
from fieldjordan.core.field import Field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.raw_data import Floats
from fieldjordan.core.text.parser import plain_signs
from fieldjordan.io.data.decoding import content_lines, decode, normalise, unbroken
from fieldjordan.io.data.grid import Grid, largest_side
from fieldjordan.io.data.json_objects import read_object
from fieldjordan.io.data.matrix_market import read_market, read_sms
from fieldjordan.io.data.meataxe import is_binary, read_binary, read_meataxe
from fieldjordan.io.data.npy import MAGIC, read_npy
from fieldjordan.io.data.numerals import refuse_rounded
from fieldjordan.io.data.octave import VARIABLE, read_octave
from fieldjordan.io.data.tables import read_table
from fieldjordan.io.fields import parse_field
from fieldjordan.io.files import read_stream, too_large
from fieldjordan.io.pasted.assembly import assemble
from fieldjordan.io.pasted.drawn import flattened
from fieldjordan.io.pasted.latex import LATEX, is_tex, read_tex
from fieldjordan.io.pasted.programs import Program, is_program
from fieldjordan.io.pasted.scope import Scope
from fieldjordan.io.pasted.system import System, respelled
from fieldjordan.io.pasted.systems import SYSTEMS, find_system
from fieldjordan.io.pasted.systems.plain import PLAIN

_OBJECT = re.compile(r'\s*\{\s*"[^"]*"\s*:')
#: The comments in which our writers say what a syntax cannot: the field, and the names that had to change.
_OVER = re.compile(r"fieldjordan: over ([^\n]+?)(?: \*[)/])? *$", re.MULTILINE)
_RENAMED = re.compile(r"fieldjordan: (\w+) stands for (\w+)")
#: A live script of MATLAB prints the sizes beside the name. Only the typeset sign tells them from a product.
_LIVE_SCRIPT = re.compile(r"^(\w+ =) ([0-9]+\N{MULTIPLICATION SIGN}[0-9]+)(?: \w+){0,3} *$", re.MULTILINE)


@dataclass(frozen=True)
class Request:
    """What the caller has said of an input. `syntax` is None, or the name of one that is no alias."""

    field: Field[Any] | None
    floats: Floats
    syntax: str | None


@dataclass(frozen=True)
class Source:
    """The matrices of an input before their entries are read, and the scope in which they are."""

    grids: list[Grid]
    scope: Scope
    #: Is called with the shape of each matrix, once its entries are read.
    check: Callable[[tuple[int, int]], None] = lambda shape: None

    @property
    def count(self) -> int:
        """The number of matrices."""
        return sum(not grid.echo for grid in self.grids)

    def matrices(self) -> tuple[Matrix[Any], ...]:
        """Read the entries."""
        stated = ((grid.shape, self.scope.given or grid.field) for grid in self.grids if grid.shape and not grid.echo)
        _require_room(sum(min(1, _share(shape, field)) for shape, field in stated if field is not None))
        found: list[Matrix[Any]] = []
        share = 0.0
        for grid in self.grids:
            if grid.echo and found:
                self._require_echo(grid, found[-1])
                continue
            with located(f"matrix {len(found) + 1}: " if self.count > 1 else ""):
                found.append(assemble(grid, self.scope))
            share += _share(found[-1].shape, found[-1].field)
            _require_room(share)
        for a in found:
            self.check(a.shape)
        return tuple(found)

    def _require_echo(self, grid: Grid, a: Matrix[Any]) -> None:
        printed = assemble(replace(grid, field=a.field), self.scope)
        if printed.shape != a.shape or printed != a:
            raise InputError("the printed matrix is not exactly the one that was typed. Give only one of them")


def _share(shape: tuple[int, int], field: Field[Any]) -> float:
    """Return a matrix's entries as a part of those of the largest."""
    return min(shape[0] * shape[1], 2**64) / largest_side(field) ** 2


def _require_room(share: float) -> None:
    if share > limits.LARGEST_MATRICES:
        raise LimitError(f"a file's matrices may add up to {limits.LARGEST_MATRICES} of the largest size")


def from_bytes(content: bytes, request: Request) -> Source:
    """Return what a file holds."""
    if content.startswith(b"\x1f\x8b"):
        content = _decompressed(content)
    scope = Scope(PLAIN, request.field, request.floats)
    if content.startswith(MAGIC):
        return Source(read_npy(content, request.field), scope)
    if is_binary(content):
        return Source(read_binary(content, request.field), scope)
    return from_text(decode(content), request)


def _decompressed(content: bytes) -> bytes:
    import gzip
    import zlib

    try:
        return read_stream(gzip.GzipFile(fileobj=io.BytesIO(content)), "the decompressed file")
    except (OSError, EOFError, zlib.error) as error:
        raise InputError("the gzip file is damaged or cut off: ", error) from None


def from_text(text: str, request: Request) -> Source:
    """Return what a text holds."""
    if len(text) > limits.FILE_BYTES:
        raise too_large("the text", limits.FILE_BYTES)
    text = flattened(unbroken(normalise(text)), request.syntax == "maxima")
    text = plain_signs(text if text.isascii() else _LIVE_SCRIPT.sub(r"\1\n\2 double array", text))
    fields = set(_OVER.findall(text))
    if request.field is None and len(fields) > 1:
        raise InputError("the comments in the text name different fields")
    if request.field is None and fields:
        request = replace(request, field=parse_field(min(fields)))
    source = _source(text, request)
    source.scope.renamed = dict(_RENAMED.findall(text))
    source.scope.is_ours = bool(fields)
    if request.floats == "decimal" and not any(grid.echo for grid in source.grids):
        refuse_rounded(text)
    return source


def _source(text: str, request: Request) -> Source:
    field, syntax = request.field, request.syntax
    if (syntax == "latex" or (syntax is None and is_tex(text))) and (grid := read_tex(text, field)):
        return Source([grid], Scope(LATEX, field, request.floats, text))
    lines = content_lines(text)
    if grids := _data_file(text, lines, request):
        return Source(grids, Scope(PLAIN, field, request.floats))
    if not lines:
        raise InputError("there is no matrix: the input is empty")
    if syntax is not None and syntax not in (*SYSTEMS, "csv", "json"):
        raise InputError(f"the text is not in {syntax} syntax: it starts with {quote(lines[0], 30)}")
    if syntax in SYSTEMS:
        return _program(text, SYSTEMS[syntax], request, is_sure=True)
    if syntax == "json":
        return _program(text, PLAIN, request, is_sure=False)
    if syntax is None:
        # A word in the title of a table may look like some system's mark.
        for system, is_sure in (find_system(lines), (PLAIN, False)):
            if is_program(lines, system):
                return _program(text, system, request, is_sure)
    if " E" in text:
        lines = [respelled(line, PLAIN.layout) for line in lines]
    return Source([read_table(lines, field)], Scope(PLAIN, field, request.floats))


def _data_file(text: str, lines: list[str], request: Request) -> list[Grid] | None:
    """Read the text if it is in one of the formats that have a header."""
    field, syntax = request.field, request.syntax
    if syntax in (None, "matrixmarket") and (banner := re.search(r"%%?MatrixMarket.*", text[:1000], re.IGNORECASE)):
        return [read_market(banner[0], lines, field)]
    if syntax in (None, "matlab") and " type: " in text[:2000] and VARIABLE.search(text, 0, 2000):
        return read_octave(text, field)
    if not lines:
        return None
    if syntax in (None, "json") and _OBJECT.match(" ".join(line[:1000] for line in lines[:3])):
        return read_object(text if text.lstrip()[0] == "{" else "\n".join(lines))
    if syntax in (None, "sms") and (grid := read_sms(lines, field, syntax is not None)):
        return [grid]
    return read_meataxe(lines, field, syntax is not None) if syntax in (None, "meataxe") else None


def _program(text: str, system: System, request: Request, is_sure: bool) -> Source:
    lines = content_lines(respelled(text, system.layout), system.comment)
    code = "\n".join(lines)
    for pattern, reason in system.refusals.items():
        if found := re.search(pattern, code, re.MULTILINE):
            raise InputError(f"in {system.title}, {quote(found[0], 30)} {reason}")
    scope = Scope(system, request.field, request.floats, code)
    scope.named, scope.is_sure = request.syntax in SYSTEMS, is_sure
    program = Program(lines, scope)
    return Source(program.read(), scope, program.refuse_idle)
