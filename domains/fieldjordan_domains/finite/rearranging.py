"""Transposing arrays and moving their columns, in compiled loops. NumPy moves one entry at a time."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types

from fieldjordan.core.cores import share, stretches
from fieldjordan_domains.finite.arrays import Array, index_array
from fieldjordan_domains.finite.compiling import compiled_bare, instruction

#: A transpose reads this many rows together, whose cache lines it needs again and again.
_STRIP = 128
#: Moving this many bytes is worth a thread.
_SHARED_BYTES = 2**20


@instruction
def _transpose_square(typing_context: Any, target: Any, source: Any, row: Any, column: Any) -> Any:
    """Transpose the square at a place of `source` whose rows have 16 bytes, by shuffling it like a deck of cards."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        arrays = [context.make_array(signature.args[k])(context, builder, arguments[k]) for k in (0, 1)]
        side = 128 // source.dtype.bitwidth
        vector = ir.VectorType(arrays[0].data.type.pointee, side)

        def at(array: Any, i: Any, more: int, j: Any) -> Any:
            start = builder.mul(builder.add(i, i.type(more)), builder.extract_value(array.shape, 1))
            return builder.bitcast(builder.gep(array.data, [builder.add(start, j)]), vector.as_pointer())

        i, j, half = arguments[2], arguments[3], side // 2
        rows = [builder.load(at(arrays[1], i, k, j), align=1) for k in range(side)]
        mask = ir.VectorType(ir.IntType(32), side)
        masks = [mask([first + k // 2 + k % 2 * side for k in range(side)]) for first in (0, half)]
        for _ in range(side.bit_length() - 1):
            rows = [builder.shuffle_vector(rows[k], rows[k + half], mask) for k in range(half) for mask in masks]
        for k, values in enumerate(rows):
            builder.store(values, at(arrays[0], j, k, i), align=1)
        return context.get_dummy_value()

    return types.void(target, source, types.intp, types.intp), generate


@compiled_bare
def _transpose(target: Array, source: Array, start: int, stop: int) -> None:
    side, columns = 16 // source.itemsize, source.shape[1]
    for top in range(start, stop, _STRIP):
        bottom = min(top + _STRIP, stop)
        whole = bottom - (bottom - top) % side
        for j in range(0, columns - side + 1, side):
            for i in range(top, whole, side):
                _transpose_square(target, source, i, j)
        for i in range(top, bottom):
            for j in range(columns - columns % side if i < whole else 0, columns):
                target[j, i] = source[i, j]


def shared_strips(array: Array) -> list[slice]:
    """Return the stretches of an array's rows that are worth moving in threads of their own."""
    return stretches(len(array), (_SHARED_BYTES // max(1, array.strides[0]) // _STRIP + 1) * _STRIP)


def transposed(array: Array) -> Array:
    """Return the transpose of a contiguous array of integers."""
    result = np.empty(array.shape[::-1], array.dtype)
    share(lambda rows: _transpose(result, array, rows.start, rows.stop), shared_strips(array))
    return result


@compiled_bare
def _find_runs(runs: Array, indices: Array) -> int:
    count = 0
    for place in range(len(indices)):
        if not place or indices[place] != indices[place - 1] + 1:
            runs[count, 0], runs[count, 1], runs[count, 2] = place, indices[place], 0
            count += 1
        runs[count - 1, 2] += 1
    return count


def runs_of(indices: Sequence[int]) -> Array:
    """Return a row for each run of consecutive indices: its place in the list, its first index and its length."""
    if isinstance(indices, range) and indices.step == 1:
        return np.array([[0, indices.start, len(indices)]], np.intp)
    runs = np.empty((len(indices), 3), np.intp)
    return runs[: _find_runs(runs, index_array(indices))]


@compiled_bare
def copy_runs(target: Array, source: Array, runs: Array, to: int) -> None:
    """Copy runs of columns. Column `to` of `runs` has their places in the target, and the other that in the source."""
    for i in range(len(target)):
        for k in range(len(runs)):
            destination, origin = target[i, runs[k, to] :], source[i, runs[k, 1 - to] :]
            for j in range(runs[k, 2]):
                destination[j] = origin[j]
