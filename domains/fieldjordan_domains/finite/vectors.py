"""Sums of rows, 256 bytes at a time in registers, for the compiled loops.

Rows are short, so a loop that the compiler vectorises by itself spends most of its time on its scalar remainder.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.compiling import compiled, instruction


def _block_sum(words: int) -> Any:
    """Return an intrinsic that adds to `words` words at an address those at `base + offsets[k]`, k < count."""

    def declare(typing_context: Any, target: Any, base: Any, offsets: Any, count: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            pointer = ir.VectorType(ir.IntType(64), words).as_pointer()
            place = builder.inttoptr(arguments[0], pointer)
            data = context.make_array(signature.args[2])(context, builder, arguments[2]).data
            total = cgutils.alloca_once_value(builder, builder.load(place, align=1))  # type: ignore[no-untyped-call]
            with cgutils.for_range(builder, arguments[3]) as loop:
                address = builder.add(arguments[1], builder.load(builder.gep(data, [loop.index])))
                row = builder.load(builder.inttoptr(address, pointer), align=1)
                builder.store(builder.xor(builder.load(total), row), total)
            builder.store(builder.load(total), place, align=1)
            return context.get_dummy_value()

        return types.void(types.intp, types.intp, offsets, types.intp), generate

    return instruction(declare)


_xor_32, _xor_8, _xor_2, _xor_1 = (_block_sum(words) for words in (32, 8, 2, 1))


@compiled
def xor_rows(target: Any, base: Any, offsets: Array, count: Any, words: int) -> None:
    """Add the bits of the `count` rows at `base + offsets[k]` to the row at `target`. Each has this many words."""
    at = np.intp(0)
    while at + 256 <= 8 * words:
        _xor_32(target + at, base + at, offsets, count)
        at += 256
    while at + 64 <= 8 * words:
        _xor_8(target + at, base + at, offsets, count)
        at += 64
    while at + 16 <= 8 * words:
        _xor_2(target + at, base + at, offsets, count)
        at += 16
    if at < 8 * words:
        _xor_1(target + at, base + at, offsets, count)
