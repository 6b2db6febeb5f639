"""A closed form at arrays of values."""

from collections import Counter
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np

from fieldjordan.core.errors import InputError, InputTypeError, quote
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import report
from fieldjordan.core.text.printing import shorten
from fieldjordan.functions.formula import Formula
from fieldjordan.functions.inputs import exact_value
from fieldjordan.functions.scalars import Evolution

Array = np.ndarray[tuple[int, ...], np.dtype[np.float64 | np.complex128]]


def _objects(value: object) -> Any:
    """Return a value, or an array of them, as an array of objects. A float32 stays the decimal that was typed."""
    if isinstance(value, np.ndarray):
        array = np.empty(value.size, object)
        array[:] = list(value.flat)
        return array.reshape(value.shape)
    return np.array(list(value) if isinstance(value, range) else value, object)


def _is_infinity(value: object) -> bool:
    return value.strip() in ("inf", "oo") if isinstance(value, str) else bool(value == np.inf)


def _number(name: str, value: object) -> Any:
    exact = exact_value(f"the value of {name}", value, {})
    if not isinstance(exact, Fraction) and not exact.is_number:
        raise InputTypeError(f"the value of {name} must be a number, not {quote(value)}. For a formula, use subs")
    return exact


def sampled(formula: Formula, values: Mapping[str, object], limit: Callable[[Mapping[str, Any]], Matrix[Any]]) -> Array:
    """Return a formula at arrays of values. `limit` gives the value at infinity, at a point of the parameters."""
    names, (height, width) = formula.variables, formula.system.shape
    if set(values) != set(names):
        wanted, found = (", ".join(given) or "no value" for given in (names, list(values)))
        raise InputError(f"evaluate takes {wanted}, and was given {shorten(found)}")
    try:
        arrays = np.broadcast_arrays(*(_objects(values[name]) for name in names))
    except ValueError:
        raise InputError("the arrays of values have shapes that do not broadcast") from None
    shape = arrays[0].shape if arrays else ()
    time = formula.f.time if isinstance(formula.f, Evolution) else None
    parameters = tuple(formula.plain.parameters)
    points = []
    for index in np.ndindex(shape):
        raw = {name: array[index] for name, array in zip(names, arrays, strict=True)}
        given = {
            name: _number(name, value) for name, value in raw.items() if not (name == time and _is_infinity(value))
        }
        points.append((index, tuple(given.get(name) for name in parameters), given))
    counts = Counter(point for _, point, _ in points)
    at = cache(lambda point: formula.at(dict(zip(parameters, point, strict=True)), counts[point]))
    result = np.zeros((*shape, height * width), np.complex128)
    for done, (index, point, given) in enumerate(points if result.size else ()):
        result[index] = at(point)(given) if len(given) == len(names) else limit(given).to_numpy(complex).ravel()
        report("Evaluating", done, len(points))
    result = result.reshape(*shape, height, width)
    return result if result.imag.any() else result.real.copy()
