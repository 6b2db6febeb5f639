"""A matrix inside a JSON object. A bare JSON array is read as a literal."""

import json
from typing import Any

from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.io.fields import parse_field
from fieldjordan.io.formats.grid import Grid

_KEYS = ("A", "matrix", "data", "rows", "entries")


def parse_json(text: str, **hooks: Any) -> Any:
    """Return `json.loads(text)`, with its errors as our own."""
    try:
        return json.loads(text, **hooks)
    except RecursionError:
        raise LimitError("the JSON is nested too deeply") from None
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"the JSON is damaged or cut off: {error}") from None


def _is_rows(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(row, list) for row in value)


def _cell(value: object, i: int, j: int) -> str:
    if not isinstance(value, str | bool):
        raise InputError(f"row {i + 1}, column {j + 1}: {'null' if value is None else quote(value)} is not an entry")
    return str(value)


def read_object(text: str) -> Grid:
    """Read the rows under a usual key, or the only rows that there are, over the object's "field" if it has one."""
    record = parse_json(text, parse_int=str, parse_float=str, parse_constant=str)
    found = [key for key in _KEYS if _is_rows(record.get(key))][:1]
    found = found or [key for key, value in record.items() if value and _is_rows(value)]
    if len(found) != 1:
        raise InputError('a JSON object must hold one list of rows, or have the matrix under "A" or "matrix"')
    rows = [
        row if set(map(type, row)) <= {str} else [_cell(value, i, j) for j, value in enumerate(row)]
        for i, row in enumerate(record[found[0]])
    ]
    return Grid(rows, field=None if record.get("field") is None else parse_field(record["field"]))
