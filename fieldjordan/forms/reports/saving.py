"""The saved format of a result. docs/reference/formats.md describes it."""

import json
import os
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any, get_args

from fieldjordan.algorithms.decomposition import Block
from fieldjordan.core import limits
from fieldjordan.core.builtin import BuiltInField, is_closure
from fieldjordan.core.errors import FieldJordanError, InputError, LimitError, quote
from fieldjordan.core.field import Element, Field, same_field
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, poly
from fieldjordan.core.progress import Job
from fieldjordan.core.text.parser import parse_expression
from fieldjordan.forms.methods import MethodRun
from fieldjordan.forms.result import Kind, NormalForm
from fieldjordan.io.data.decoding import decode
from fieldjordan.io.data.grid import integer_array
from fieldjordan.io.data.json_objects import parse_json
from fieldjordan.io.data.numerals import plain_rational
from fieldjordan.io.entries import Place
from fieldjordan.io.fields import parse_field
from fieldjordan.io.files import read_file
from fieldjordan.io.pasted.assembly import dense, elements_of, numbered, parsed, place_in, require_small, shape_of
from fieldjordan.io.writers.entries import element_texts, require_built_in, text_rows

VERSION = 1

#: A Jordan form over closure(K) may keep these parts over K.
_LOWER_PARTS = ("A", "blocks")


def _rows_json(name: str, rows: Iterator[str]) -> Iterator[str]:
    yield f',\n "{name}": ['
    for i, row in enumerate(rows):
        yield f"{',' * bool(i)}\n  {row}"
    yield "\n ]"


def _compact(value: object) -> str:
    return json.dumps(value, separators=(",", ":"))


def _pieces(form: NormalForm[Any]) -> Iterator[str]:
    head = {"format": "fieldjordan", "version": VERSION, "kind": form.kind, "method": form.method}
    head["field"] = str(form.field)
    fields = {"A": form.A.field, "blocks": form.blocks[0].factor.field if form.blocks else form.field}
    if lower := [part for part in _LOWER_PARTS if not same_field(fields[part], form.field)]:
        head["over_base"] = lower
    yield "{\n" + ",\n".join(f' "{key}": {json.dumps(value)}' for key, value in head.items())
    blocks = ({"factor": element_texts(q.coefficients, q.field), "exponent": e} for q, e in form.blocks)
    yield from _rows_json("blocks", map(_compact, blocks))
    for name, a in (("A", form.A), ("P", form.P), ("J", form.J)):
        yield from _rows_json(name, map(_compact, text_rows(a)))
    yield "\n}\n"


def form_json(form: NormalForm[Any]) -> str:
    """Return the text of a saved result."""
    require_built_in(form.field, "save a result")
    pieces, size, n = [], 0, form.A.shape[0]
    with Job():
        for piece in _pieces(form):
            pieces.append(piece)
            size += len(piece)
            if max(size, 3 * n * n * len('"0",')) > limits.SAVED_BYTES:
                raise LimitError(
                    f"the result is too large to save: the limit is {limits.SAVED_BYTES >> 20} MiB. Use pickle"
                )
    return "".join(pieces)


def load(path: str | os.PathLike[str]) -> NormalForm[Element]:
    """Read a result that `save` or `--format json` wrote, and prove it again from the file alone.

    A Jordan form comes back as a `JordanForm`. Nothing in the file is run as code.

    Returns:
        The `NormalForm` or `JordanForm` that was saved.

    Raises:
        VerificationError: The file is well formed, but the result in it is wrong.
        InputError: The file is not a saved result, or has a newer version.

    See Also:
        `NormalForm.save`, `NormalForm.verify`.

    >>> from fieldjordan import GF, frobenius_form, load
    >>> form = frobenius_form([[1, 2], [3, 4]], GF(5))
    >>> form.save("result.json")
    >>> load("result.json") == form
    True
    """
    return form_from_bytes(read_file(path, limits.SAVED_BYTES))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """Readers differ on which of two equal keys counts, so the one that is proved need not be the one that is read."""
    record = dict(pairs)
    if len(record) < len(pairs):
        raise InputError("this is not a saved result: an object in it has the same key twice")
    return record


def _record(content: bytes) -> dict[str, Any]:
    text = decode(content).removeprefix("\ufeff")
    record = parse_json(text, object_pairs_hook=_without_repeats) if text.lstrip()[:1] == "{" else {}
    if "version" not in record or record.get("format", "fieldjordan") != "fieldjordan":
        raise InputError(
            'this is not a saved result, which is a JSON object with a "version". Only a Jordan, rational, pseudo or'
            " Frobenius form has one, from --format json or save"
        )
    version = record["version"]
    if type(version) is not int or version < 1:
        raise InputError(f"the version of a saved result is a whole number from 1, not {quote(version)}")
    if version > VERSION:
        raise InputError(
            f"this result has format version {quote(version)}, and this fieldjordan reads up to version {VERSION}."
            " Upgrade fieldjordan"
        )
    for key in ("kind", "method", "field", "blocks", "A", "P", "J"):
        if key not in record:
            raise InputError(f'the saved result has no "{key}"')
    for key, allowed in (("kind", get_args(Kind)), ("method", get_args(MethodRun))):
        if record[key] not in allowed:
            raise InputError(f'"{key}" must be one of {", ".join(allowed)}, not {quote(record[key])}')
    return record


def _is_text_rows(rows: object) -> bool:
    return isinstance(rows, list) and all(isinstance(row, list) and set(map(type, row)) <= {str} for row in rows)


def _entry(cell: str, field: Field[Any]) -> Any:
    value = field._from_saved_text(cell) if isinstance(field, BuiltInField) else None
    if value is None:
        value = plain_rational(cell)
    return parse_expression(cell) if value is None else value


def _entries(cells: list[str], indices: list[list[int]], field: Field[Any], place: Place) -> list[Any]:
    entries = parsed(cells, partial(_entry, field=field), place)
    require_small(entries, indices, field, place)
    return entries


def _matrix(rows: Any, field: Field[Any]) -> Matrix[Any]:
    if not _is_text_rows(rows):
        raise InputError("it must be rows of entries in quotes")
    width = shape_of(rows, None)[1]
    array = integer_array([",".join(row) for row in rows], ",")
    if array is not None and array.shape == (len(rows), width):
        return Matrix(array, field)
    cells, indices = numbered(rows)
    place = place_in(indices)
    return dense(_entries(cells, indices, field, place), indices, width, field, place)


def _blocks(blocks: Any, field: Field[Any]) -> tuple[Block[Any], ...]:
    formed = isinstance(blocks, list) and all(isinstance(b, dict) and type(b.get("exponent")) is int for b in blocks)
    if not (formed and _is_text_rows([block.get("factor") for block in blocks])):
        raise InputError('each must have a "factor", which lists coefficients in quotes, and a whole "exponent"')
    cells, indices = numbered(block["factor"] for block in blocks)

    def place(k: int) -> str:
        return next(f"block {i + 1}" for i, row in enumerate(indices) if k in row)

    elements = elements_of(_entries(cells, indices, field, place), field, place)[1]
    factors: dict[tuple[int, ...], Poly[Any]] = {
        row: poly(map(elements.__getitem__, row), field) for row in set(map(tuple, indices))
    }
    return tuple(Block(factors[tuple(row)], block["exponent"]) for row, block in zip(indices, blocks, strict=True))


def form_from_bytes(content: bytes) -> NormalForm[Any]:
    """Read and prove the content of a saved result."""
    with Job():
        record = _record(content)
        field: Any = parse_field(record["field"])
        lower, kind = record.get("over_base", []), record["kind"]
        may_be_lower = _LOWER_PARTS if kind == "jordan" and is_closure(field) else ()
        if not isinstance(lower, list) or any(part not in may_be_lower for part in lower):
            raise InputError('"over_base" may list only "A" and "blocks", in a Jordan form over a closure')
        parts: dict[str, Any] = {}
        for key, read in (("A", _matrix), ("P", _matrix), ("J", _matrix), ("blocks", _blocks)):
            try:
                parts[key] = read(record.pop(key), field.base if key in lower else field)
            except FieldJordanError as error:
                raise (LimitError if isinstance(error, LimitError) else InputError)(f'"{key}": ', error) from None
        form = _result_type(kind)(kind, method=record["method"], checked=False, **parts)
        form.verify()
        return replace(form, checked=True)


def _result_type(kind: Kind) -> type[NormalForm[Any]]:
    if kind != "jordan":
        return NormalForm
    from fieldjordan.forms.jordan import JordanForm

    return JordanForm
