"""The compiled loops on long polynomials over GF(2). Bit b of word w is the coefficient of x^(64 w + b)."""

import numpy as np

from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.binary.loops import add_bits
from fieldjordan_domains.finite.compiling import compiled_bare, plain_int
from fieldjordan_domains.finite.extension.carryless import times_words
from fieldjordan_domains.finite.instructions import bit_length

_ZERO, _ONE = np.uint64(0), np.uint64(1)


@compiled_bare
def _split(pieces: Array, size: int, levels: int) -> None:
    """Replace a polynomial of so many words by its two halves and their sum, and each of those in the same way.

    The pieces only move up, so the last goes first, and its sum is written before a half can be overwritten.
    """
    count = 1
    for _ in range(levels):
        half = size // 2
        for piece in range(count - 1, -1, -1):
            source, target = pieces[piece * size :], pieces[3 * piece * half :]
            sums = target[size:]
            upper = source[half:]
            for j in range(half):
                sums[j] = source[j] ^ upper[j]
            for j in range(size - 1 if piece else -1, -1, -1):
                target[np.uint64(j)] = source[np.uint64(j)]
        count, size = 3 * count, half


@compiled_bare
def _schoolbook(product: Array, a: Array, b: Array) -> None:
    """Set the product, one word after another."""
    carry = _ZERO
    for k in range(len(a) + len(b) - 1):
        low, high = carry, _ZERO
        for i in range(max(0, k + 1 - len(b)), min(k + 1, len(a))):
            lower, upper = times_words(a[np.uint64(i)], b[np.uint64(k - i)])
            low, high = low ^ lower, high ^ upper
        product[k], carry = low, high
    product[len(a) + len(b) - 1] = carry


@compiled_bare
def karatsuba(products: Array, a: Array, b: Array, leaf: int, levels: int) -> None:
    """Leave a b at the start of `products`, for factors of leaf 2^levels words.

    The factors are used up. Each has room for its 3^levels leaves, and `products` for twice as much.
    """
    count = 3**levels
    _split(a, leaf << levels, levels)
    _split(b, leaf << levels, levels)
    for i in range(count):
        _schoolbook(products[2 * i * leaf :], a[i * leaf : (i + 1) * leaf], b[i * leaf : (i + 1) * leaf])
    size = 2 * leaf
    for _ in range(levels):
        count //= 3
        for piece in range(count):
            low, target = products[3 * piece * size :], products[2 * piece * size :]
            high, middle, overlap = low[size:], low[2 * size :], low[size // 2 :]
            for j in range(size):
                middle[j] ^= low[j] ^ high[j]
            for j in range(size):
                overlap[j] ^= middle[j]
            for j in range(2 * size if piece else 0):
                target[j] = low[j]
        size *= 2


@compiled_bare
def fold(a: Array, length: int, exponents: Array) -> None:
    """Divide so many bits by the sum of these powers of x, ascending. Leave the quotient above the remainder."""
    degree = exponents[-1]
    gap = degree - exponents[-2]
    while length > degree:  # So many bits at a time can be folded down without reaching one another.
        start = max(degree, length - gap)
        for exponent in exponents[:-1]:
            add_bits(a, start - degree + exponent, a, start, length - start)
        length = start


@compiled_bare
def square_and_fold(a: Array, exponents: Array, count: int) -> None:
    """Square a remainder so many times, modulo what `fold` divides by. It has room for its square."""
    degree = exponents[-1]
    last, mask = degree // 64, (_ONE << np.uint64(degree % 64)) - _ONE
    for _ in range(count):
        for i in range(last, -1, -1):
            word = a[np.uint64(i)]
            a[np.uint64(2 * i)], a[np.uint64(2 * i + 1)] = times_words(word, word)
        fold(a, 2 * degree - 1, exponents)
        a[last] &= mask


@compiled_bare
def euclid(pair: Array, state: Array, floor: int, steps: int) -> None:
    """Take so many steps of Euclid's method on two rows, or stop at a divisor of no more than `floor` bits.

    `state` has the numbers of bits of both rows, and then which row is the dividend.
    """
    for _ in range(steps):
        turn = state[2]
        dividend, divisor, length, divisor_length = pair[turn], pair[1 - turn], state[turn], state[1 - turn]
        if divisor_length <= floor:
            return
        add_bits(dividend, length - divisor_length, divisor, plain_int(0), divisor_length)
        top = (length - 1) // 64
        while top and not dividend[top]:
            top -= 1
        state[turn] = 64 * top + bit_length(np.int64(dividend[top]))
        if state[turn] < divisor_length:
            state[2] = 1 - turn
