"""Machine instructions on words that numba's own functions do not reach."""

from typing import Any

from llvmlite import ir
from numba import types

from fieldjordan_domains.finite.compiling import instruction


@instruction
def high_word(typing_context: Any, a: Any, b: Any) -> Any:
    """Return the upper word of the product of two unsigned words."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        double = ir.IntType(128)
        product = builder.mul(builder.zext(arguments[0], double), builder.zext(arguments[1], double))
        return builder.trunc(builder.lshr(product, double(64)), ir.IntType(64))

    return types.uint64(types.uint64, types.uint64), generate


@instruction
def bit_length(typing_context: Any, a: Any) -> Any:
    """Return `a.bit_length()` for a word that is not negative."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.sub(ir.IntType(64)(64), builder.ctlz(arguments[0], ir.IntType(1)(0)))

    return types.int64(types.int64), generate


@instruction
def copy_32_bytes(typing_context: Any, target: Any, source: Any) -> Any:
    """Copy from one address to another, whatever the type of the arrays there."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pointer = ir.VectorType(ir.IntType(64), 4).as_pointer()
        target_at, source_at = (builder.inttoptr(address, pointer) for address in arguments)
        builder.store(builder.load(source_at, align=1), target_at, align=1)
        return context.get_dummy_value()

    return types.void(types.intp, types.intp), generate
