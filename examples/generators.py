"""The periods of three xorshift generators, as the orders of their transition matrices over GF(2)."""

from collections.abc import Callable

from fieldjordan import GF, FiniteElement, Matrix, charpoly, is_primitive, order

MASK = 2**64 - 1
Step = Callable[[list[int]], list[int]]


def rotl(x: int, k: int) -> int:
    return (x << k | x >> 64 - k) & MASK


def xoroshiro128(s: list[int]) -> list[int]:
    mixed = s[0] ^ s[1]
    return [rotl(s[0], 24) ^ mixed ^ mixed << 16 & MASK, rotl(mixed, 37)]


def xoshiro256(s: list[int]) -> list[int]:
    c, d = s[2] ^ s[0], s[3] ^ s[1]
    return [s[0] ^ d, s[1] ^ c, c ^ s[1] << 17 & MASK, rotl(d, 45)]


def xorshift1024(s: list[int]) -> list[int]:
    """The oldest word comes first, in place of the usual moving index."""
    oldest = s[0] ^ s[0] << 31 & MASK
    return [*s[1:], oldest ^ oldest >> 11 ^ s[-1] ^ s[-1] >> 30]


def transition(step: Step, words: int) -> Matrix[FiniteElement]:
    """Column j is the next state after the state in which only bit j is set."""
    columns = []
    for j in range(64 * words):
        after = step([1 << j >> 64 * w & MASK for w in range(words)])
        columns.append([word >> bit & 1 for word in after for bit in range(64)])
    return Matrix(columns, GF(2)).T


if __name__ == "__main__":
    for step, words in ((xoroshiro128, 2), (xoshiro256, 4), (xorshift1024, 16)):
        a, bits = transition(step, words), 64 * words
        print(f"{step.__name__}: order 2^{bits} - 1: {order(a) == 2**bits - 1}; primitive: {is_primitive(charpoly(a))}")
