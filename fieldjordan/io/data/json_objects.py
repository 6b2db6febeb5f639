"""Matrices inside a JSON object. A bare JSON array is read as a literal."""

import json
from dataclasses import replace
from typing import Any

from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.io.data.grid import Grid, require_dimensions, require_few, whole_numbers
from fieldjordan.io.fields import parse_field

_KEYS = ("A", "matrix", "data", "rows", "entries", "matrices", "generators")
#: Keys that would change what the entries mean.
_CHANGING = ("transpose", "transposed", "scale", "factor", "denominator", "column_major")
_NAMING_A_FIELD = ("p", "q", "prime", "mod", "modulo", "modulus", "characteristic", "ring", "base_ring", "gf")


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


def _grid(rows: list[Any]) -> Grid:
    texts = [
        row if set(map(type, row)) <= {str} else [_cell(value, i, j) for j, value in enumerate(row)]
        for i, row in enumerate(rows)
    ]
    return Grid(texts)


def _atlas_entry(value: object, generator: str, denominator: str) -> str:
    coefficients = value if isinstance(value, list) else [value]
    if not all(isinstance(c, str) for c in coefficients) or not (generator or len(coefficients) == 1):
        raise InputError(f"{quote(value)} is not an entry of an ATLAS file")
    terms = " + ".join(f"({c})*{generator}^{k}" if k else str(c) for k, c in enumerate(coefficients))
    return terms if denominator == "1" else f"({terms})/({denominator})"


def _atlas(record: dict[str, Any]) -> list[Grid]:
    """Read the ATLAS's format in characteristic 0: flat lists, whose entries are lists of coefficients."""
    match record:
        case {
            "dimensions": [str() as height, str() as width],
            "polynomial": list() as f,
            "generators": list() as flats,
        }:
            rows, columns = whole_numbers([height, width], "the dimensions in an ATLAS file")
        case _:
            raise InputError('an ATLAS file must have "dimensions", "polynomial" and "generators"')
    require_dimensions(rows, columns, None)
    require_few(len(flats))
    if not all(isinstance(flat, list) and len(flat) == rows * columns > 0 for flat in flats):
        raise InputError(f"each generator in this ATLAS file must list {rows * columns} entries")
    field, generator = None, "a" * (len(f) > 2)
    match record["ringinfo"]:
        case ["CyclotomicField", str() as n]:
            generator = f"E({n})"
        case _ if generator:  # The file does not say which root it means.
            field = parse_field(f"QQ(a, {_atlas_entry(f, 'a', '1')})")
    denominator = str(record.get("denominator", "1"))
    cells = ([_atlas_entry(value, generator, denominator) for value in flat] for flat in flats)
    return [Grid([flat[i * columns : (i + 1) * columns] for i in range(rows)], field=field) for flat in cells]


def read_object(text: str) -> list[Grid]:
    """Read the rows under a usual key, or the only rows that there are, over the object's "field" if it has one."""
    record = parse_json(text, parse_int=str, parse_float=str, parse_constant=str)
    if not isinstance(record, dict):
        raise InputError("the JSON is not an object")
    if "ringinfo" in record:
        return _atlas(record)
    found = [key for key in _KEYS if _is_rows(record.get(key))][:1]
    found = found or [key for key, value in record.items() if value and _is_rows(value)]
    if len(found) != 1:
        raise InputError('a JSON object must hold one list of rows, or have the matrix under "A" or "matrix"')
    field = None if record.get("field") is None else parse_field(record["field"])
    for key, value in record.items():
        may_name_field = field is None and key.lower() in _NAMING_A_FIELD and "." not in str(value)[:100]
        if value and (key.lower() in _CHANGING or may_name_field):
            raise InputError(f'the key {quote(key)} is not understood. Remove it, and name any field under "field"')
    rows = record[found[0]]
    several = bool(rows) and all(row and _is_rows(row) for row in rows)
    require_few(len(rows) * several)
    return [replace(_grid(own), field=field) for own in (rows if several else [rows])]
