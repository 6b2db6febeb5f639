"""The innermost loop of products in 16-bit integers, written in LLVM's vectors.

A panel holds `WIDTH` columns of the right factor, with two rows interleaved on each line. One step multiplies a line by
a pair of entries and adds the two products of each column, which is a single instruction on x86.
"""

from collections.abc import Callable
from functools import reduce
from itertools import product
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from fieldjordan_domains.finite.compiling import instruction

#: The columns of a panel, and the rows of the left factor that one pass over it serves.
WIDTH, HEIGHT = 32, 4

_LANES = 16
_INT = ir.IntType(32)
_SUMS, _TERMS = ir.VectorType(_INT, _LANES), ir.VectorType(_INT, 2 * _LANES)
_variable: Callable[..., Any] = cgutils.alloca_once_value


def _picked(builder: Any, vector: Any, lanes: list[int]) -> Any:
    return builder.shuffle_vector(vector, vector, ir.Constant(ir.VectorType(_INT, len(lanes)), lanes))


def _vector_at(builder: Any, array: Any, index: Any, length: int) -> Any:
    """Return a pointer to this many consecutive entries."""
    kind = ir.VectorType(array.data.type.pointee, length)
    return builder.bitcast(builder.gep(array.data, [index]), kind.as_pointer())


def _load(builder: Any, array: Any, index: Any, length: int) -> Any:
    return builder.load(_vector_at(builder, array, index, length), align=1)


def _pair_sums(builder: Any, a: Any, b: Any) -> Any:
    products = builder.mul(builder.sext(a, _TERMS), builder.sext(b, _TERMS))
    even, odd = (_picked(builder, products, list(range(first, 2 * _LANES, 2))) for first in (0, 1))
    return builder.add(even, odd)


def _add_to(builder: Any, sums: Any, index: Any, terms: Any) -> None:
    earlier = _load(builder, sums, index, _LANES)
    total = builder.fadd(earlier, builder.sitofp(terms, earlier.type))
    builder.store(total, _vector_at(builder, sums, index, _LANES), align=1)


def _tile(height: int) -> Callable[..., Any]:
    # A sum waits for its last term. So a tile of fewer rows takes several lines in a step, each into its own sums.
    ways, offsets = range(HEIGHT // height), range(0, WIDTH, _LANES)
    places = list(product(range(height), offsets))

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        sums, left, panel = (context.make_array(signature.args[i])(context, builder, arguments[i]) for i in range(3))
        column, start, stop = arguments[3:]
        number = column.type

        def row_start(array: Any, i: int) -> Any:
            return builder.mul(builder.extract_value(array.shape, 1), number(i))

        totals = [{place: _variable(builder, _SUMS(None)) for place in places} for _ in ways]
        with cgutils.for_range_slice(builder, start, stop, number(len(ways))) as (first, _):
            for way, (i, j) in product(ways, places):
                line = builder.add(first, number(way))
                at = builder.add(builder.mul(line, number(2 * WIDTH)), number(2 * j))
                pair = _load(builder, left, builder.add(row_start(left, i), builder.mul(line, number(2))), 2)
                pairs = _picked(builder, pair, [0, 1] * _LANES)
                terms = _pair_sums(builder, pairs, _load(builder, panel, at, 2 * _LANES))
                total = totals[way][i, j]
                builder.store(builder.add(builder.load(total), terms), total)
        for i, j in places:
            terms = reduce(builder.add, [builder.load(own[i, j]) for own in totals])
            _add_to(builder, sums, builder.add(row_start(sums, i), builder.add(column, number(j))), terms)

    @instruction
    def tile(typing_context: Any, sums: Any, left: Any, panel: Any, column: Any, start: Any, stop: Any) -> Any:
        """Add the first rows of `left` times these lines of a panel to the floats in `sums`, from this column on.

        The arrays are C-contiguous, and the number of lines is a multiple of `HEIGHT`.
        """
        return types.void(sums, left, panel, types.intp, types.intp, types.intp), generate

    return tile


single_tile, double_tile, full_tile = _tile(1), _tile(2), _tile(HEIGHT)
