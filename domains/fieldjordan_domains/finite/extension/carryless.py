"""The compiled loops of GF(2^k) for k above 64. An element is words of bits, lowest first.

A reducer is three such rows: the modulus and x^(2k) divided by it, each without its x^k, and the mask of k bits.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.compiling import compiled, instruction, target_features

_ZERO = np.uint64(0)
_WORD, _DOUBLE = ir.IntType(64), ir.IntType(128)


def _by_instruction(builder: Any, a: Any, b: Any) -> Any:
    pair = ir.VectorType(_WORD, 2)
    kind = ir.FunctionType(pair, [pair, pair, ir.IntType(8)])
    multiply = cgutils.get_or_insert_function(builder.module, kind, "llvm.x86.pclmulqdq")  # type: ignore[no-untyped-call]
    operands = [builder.bitcast(builder.zext(x, _DOUBLE), pair) for x in (a, b)]
    return builder.bitcast(builder.call(multiply, [*operands, ir.IntType(8)(0)]), _DOUBLE)


def _by_integer_products(builder: Any, a: Any, b: Any) -> Any:
    """With only every fifth bit of each factor kept, no sum of an integer product carries into the next such bit."""
    masks = [sum(1 << i for i in range(start, 128, 5)) for start in range(5)]
    left, right = ([builder.and_(builder.zext(x, _DOUBLE), _DOUBLE(mask)) for mask in masks] for x in (a, b))
    total = _DOUBLE(0)
    for i, x in enumerate(left):
        for j, y in enumerate(right):
            total = builder.xor(total, builder.and_(builder.mul(x, y), _DOUBLE(masks[(i + j) % 5])))
    return total


def word_product(generate_product: Any) -> Any:
    """Return the intrinsic that gives the low and the high word of a carry-less product, in one of the two ways."""

    def declare(typing_context: Any, a: Any, b: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            whole = generate_product(builder, *arguments)
            halves = [builder.trunc(part, _WORD) for part in (whole, builder.lshr(whole, _DOUBLE(64)))]
            return context.make_tuple(builder, signature.return_type, halves)

        pair = types.UniTuple(types.uint64, 2)  # type: ignore[no-untyped-call]
        return pair(types.uint64, types.uint64), generate

    return instruction(declare)


times_words = word_product(_by_instruction if "pclmul" in target_features() else _by_integer_products)


@compiled
def _add_long_product(total: Array, a: Array, b: Array) -> None:
    """Add the unreduced product to a total that is twice as long."""
    for i in range(len(a)):
        for j in range(len(b)):
            low, high = times_words(a[i], b[j])
            total[i + j] ^= low
            total[i + j + 1] ^= high


@compiled
def _add_top(target: Array, long: Array, k: int) -> None:
    """Add the quotient by x^k."""
    words, bits = k // 64, np.uint64(k % 64)
    for i in range(len(target)):
        target[i] ^= long[words + i] >> bits
        if bits:
            target[i] ^= long[words + i + 1] << (np.uint64(64) - bits)


@compiled
def _add_reduced(target: Array, long: Array, k: int, reducer: Array, quotient: Array, spare: Array) -> None:
    """Add the remainder of a long product by the modulus, by Barrett's method. The product is used up."""
    quotient[:] = 0
    spare[:] = 0
    _add_top(quotient, long, k)
    _add_long_product(spare, quotient, reducer[1])
    _add_top(quotient, spare, k)
    _add_long_product(long, quotient, reducer[0])
    for i in range(len(target)):
        target[i] ^= long[i] & reducer[2, i]


@compiled
def add_product(total: Array, a: Array, b: Array, k: int, reducer: Array) -> None:
    """Add a b to `total`. The rows are done in order, so `a` may be `total` shifted by a row: a Krylov chain."""
    words = total.shape[2]
    sums = np.empty((b.shape[1], 2 * words), np.uint64)
    quotient, spare = np.empty(words, np.uint64), np.empty(2 * words, np.uint64)
    for row in range(len(a)):
        sums[:] = 0
        for inner in range(len(b)):
            for i in range(words):
                x = a[row, inner, i]
                if x == _ZERO:
                    continue
                for j in range(words):
                    for column in range(b.shape[1]):
                        low, high = times_words(x, b[inner, column, j])
                        sums[column, i + j] ^= low
                        sums[column, i + j + 1] ^= high
        for column in range(b.shape[1]):
            _add_reduced(total[row, column], sums[column], k, reducer, quotient, spare)
