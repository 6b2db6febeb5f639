"""The spot check of large matrices over GF(p^k), on the entries' base-p digits or limbs in NumPy."""

from __future__ import annotations

from collections.abc import Callable
from operator import mul
from typing import TYPE_CHECKING

import numpy as np
from gmpy2 import mpz

from fieldjordan.core.cores import share, stretches
from fieldjordan.core.matrix import kernel_of
from fieldjordan.core.spot_check import agree, by_members, fixed_numbers
from fieldjordan_domains.finite import blas
from fieldjordan_domains.finite.arrays import Array, FiniteMatrix, RowArrayKernel
from fieldjordan_domains.finite.binary.packed import PackedKernel
from fieldjordan_domains.finite.extension.kernel import ExtensionKernel
from fieldjordan_domains.finite.extension.planes import PrimePlanesKernel
from fieldjordan_domains.finite.moduli import digits
from fieldjordan_domains.finite.prime.flint_kernel import WORD_LIMIT
from fieldjordan_domains.finite.prime.long_kernel import LongKernel

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

#: For each place, the digits that the entries of a vector have there.
_Vector = list[list[int]]

#: The entries that are turned into floats at a time, so that they stay in the cache.
_STRIP = 2**16
#: So many entries are worth a thread.
_SHARED = 2**21


def agree_on_digits(field: GF, a: FiniteMatrix, p: FiniteMatrix, j: FiniteMatrix) -> bool:
    """Tell whether A(P v) = P(J v)."""
    kernel = kernel_of(a)
    if isinstance(kernel, LongKernel):
        residues = list(fixed_numbers(field.order, a.shape[0]))
        return agree(lambda m: _on_limbs(kernel.storage(m), field.order), residues, a, p, j)
    if isinstance(kernel, PackedKernel):
        bits = [1, *(number % 2 for number in fixed_numbers(3, a.shape[0])[1:])]
        return agree(lambda m: _on_words(kernel.storage(m)), bits, a, p, j)
    if not isinstance(kernel, RowArrayKernel | PrimePlanesKernel) or field.characteristic >= WORD_LIMIT:
        return by_members(field, a, p, j)
    if isinstance(kernel, ExtensionKernel) and field.characteristic == 2:
        numbers, polynomial = list(fixed_numbers(field.order, a.shape[0])), int(field.modulus)
        return agree(lambda m: _on_bit_strings(kernel.storage(m), polynomial), numbers, a, p, j)
    prime, modulus = field.characteristic, [int(c) for c in field.modulus.coefficients]

    def action(m: FiniteMatrix) -> Callable[[_Vector], _Vector]:
        planes = kernel.digit_planes(m)
        return lambda v: _times(planes, v, prime, modulus)

    entries = [digits(number, prime, field.degree) for number in fixed_numbers(field.order, a.shape[0])]
    v = list(map(list, zip(*entries, strict=True)))
    return agree(action, v, a, p, j)


def _on_words(words: Array) -> Callable[[list[int]], list[int]]:
    """Return the action of a matrix over GF(2) whose rows are packed."""

    def times(v: list[int]) -> list[int]:
        packed = np.packbits(np.array([*v, *[0] * (-len(v) % 64)], np.uint8), bitorder="little").view(np.uint64)
        parities: list[int] = (np.bitwise_count(np.bitwise_xor.reduce(words & packed, axis=1)) % 2).tolist()
        return parities

    return times


def _on_bit_strings(numbers: Array, modulus: int) -> Callable[[list[int]], list[int]]:
    """Return the action of a matrix over GF(2^k), by Horner's rule on the bits of the vector's entries."""
    k, kind = modulus.bit_length() - 1, numbers.dtype.type
    top, rest = kind(k - 1), kind(modulus ^ 1 << k)

    def times(v: list[int]) -> list[int]:
        entries, total = np.array(v, kind), np.zeros(len(numbers), kind)
        for bit in reversed(range(k)):
            overflow = total >> top
            total = (total ^ overflow << top) << kind(1) ^ overflow * rest
            total ^= np.bitwise_xor.reduce(numbers * (entries >> kind(bit) & kind(1)), axis=1)
        product: list[int] = total.tolist()
        return product

    return times


def _on_limbs(limbs: Array, p: int) -> Callable[[list[int]], list[int]]:
    """Return a matrix's action modulo p. Each column is one integer, with room in it for each entry of the result."""
    rows, columns, length = limbs.shape
    spaced = np.zeros((columns, rows, 2 * length + 2), limbs.dtype)
    spaced[:, :, :length] = limbs.swapaxes(0, 1)
    packed = [mpz(int.from_bytes(column.tobytes(), "little")) for column in spaced]
    width = spaced[0, 0].nbytes

    def times(v: list[int]) -> list[int]:
        data = int(sum(map(mul, packed, v))).to_bytes(rows * width, "little")
        return [int.from_bytes(data[at : at + width], "little") % p for at in range(0, len(data), width)]

    return times


def _times(planes: list[Array], v: _Vector, p: int, modulus: list[int]) -> _Vector:
    """Multiply entries as polynomials in the generator, and then divide by the modulus."""
    k, entries = len(planes), np.array(v, np.uint64).T
    total = np.zeros((len(entries), 2 * k - 1), np.int64 if k * p * p < 2**62 else object)
    for power, plane in enumerate(planes):
        total[:, power : power + k] += _product(plane, entries, p).astype(total.dtype)
    for top in reversed(range(k, 2 * k - 1)):
        total[:, top - k : top + 1] -= np.outer(total[:, top] % p, np.array(modulus, total.dtype))
    result: _Vector = (total[:, :k] % p).T.tolist()
    return result


def _product(a: Array, b: Array, p: int) -> Array:
    """Return a b mod p, from limbs so short that every sum is exact in floats."""
    width, bits = (53 - len(b).bit_length()) // 2, (p - 1).bit_length()
    if bits <= width:
        return _float_product(a, b) % p
    shifts, mask = range(0, bits, width), (1 << width) - 1
    right = np.hstack([b >> shift & mask for shift in shifts])
    total = np.zeros((len(a), b.shape[1]), object)
    for shift in shifts:
        parts = np.hsplit(_float_product(a >> shift & mask, right).astype(object), len(shifts))
        total += sum(part << shift + other for part, other in zip(parts, shifts, strict=True))
    return total % p


def _float_product(a: Array, b: Array) -> Array:
    right, strips = b.astype(np.float64), stretches(len(a), _STRIP // a.shape[1])
    with blas.one_thread():
        parts = share(lambda rows: a[rows].astype(np.float64) @ right, strips, threads=1 + a.size // _SHARED)
    return np.vstack(parts).astype(np.int64)
