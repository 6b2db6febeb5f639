"""Products modulo a prime of many words, whose residues are stored in limbs of 16 bits.

The integer product is found modulo short primes m_i, in BLAS. With M their product and y_i its residues divided by
M / m_i, it is the sum of the y_i M / m_i less a small multiple of M. Taking those constants modulo p gives the answer
without the integer itself.
"""

from functools import lru_cache
from math import prod

import gmpy2
import numpy as np

from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.compiling import compiled
from fieldjordan_domains.finite.prime.loops import residue

LIMB = np.dtype("<u2")
_LIMB_BITS = 16
#: The short primes have this many bits at most, so that their sums of products with limbs stay exact.
_SHORT_BITS = 22


def limbs_of(numbers: list[int], length: int) -> Array:
    """Return one row of limbs, lowest first, for each natural number."""
    data = b"".join([x.to_bytes(length * LIMB.itemsize, "little") for x in numbers])
    return np.frombuffer(data, LIMB).reshape(len(numbers), length)


@compiled
def _reduce_rows(rows: Array, moduli: Array) -> None:
    for i in range(len(rows)):
        row, m, reciprocal = rows[i], moduli[i], 1 / moduli[i]
        for j in range(len(row)):
            row[j] = residue(row[j], m, reciprocal)


@compiled
def _carry(result: Array, sums: Array, prime: Array, weights: Array) -> None:
    """Reduce numbers that are given as whole floats at each limb. A weight is its limb's value over p."""
    for i in range(len(sums)):
        row, target, estimate = sums[i], result[i], 0.0
        for j in range(len(row)):
            estimate += row[j] * weights[j]
        quotient, carry = np.int64(np.floor(estimate + 0.01)), np.int64(0)  # It is right, or one too large.
        for j in range(len(row)):
            carry += np.int64(row[j]) - quotient * prime[j]
            target[j] = carry & 0xFFFF
            carry >>= _LIMB_BITS
        if carry < 0:
            carry = np.int64(0)
            for j in range(len(row)):
                carry += np.int64(target[j]) + prime[j]
                target[j] = carry & 0xFFFF
                carry >>= _LIMB_BITS


class LongPrime:
    """A prime with its limbs."""

    def __init__(self, p: int) -> None:
        self.p, self.length = p, -(-p.bit_length() // _LIMB_BITS)
        self._limbs = limbs_of([p], self.length)[0].astype(np.int64)
        self._weights = np.array([(1 << _LIMB_BITS * j) / p for j in range(self.length)])

    def reduced(self, sums: Array) -> Array:
        """Return the limbs of the residues of numbers of size below 2^32 p, given as floats on the last axis."""
        result = np.empty(sums.shape, LIMB)
        _carry(result.reshape(-1, self.length), sums.reshape(-1, self.length), self._limbs, self._weights)
        return result


class Remainders:
    """The short primes for dot products of fewer than 2^bits terms, whose two factors have so many limbs together."""

    def __init__(self, prime: LongPrime, bits: int, limbs: int) -> None:
        p, self._prime = prime.p, prime
        moduli = [int(gmpy2.prev_prime(1 << min(_SHORT_BITS, (52 - bits) // 2)))]
        while prod(moduli) <= min(p * p, 1 << _LIMB_BITS * limbs) << bits + 2:
            moduli.append(int(gmpy2.prev_prime(moduli[-1])))
        whole = prod(moduli)
        powers = [[pow(2, _LIMB_BITS * j, m) for j in range(prime.length)] for m in moduli]
        divided = [[x * pow(whole // m, -1, m) % m for x in row] for m, row in zip(moduli, powers, strict=True)]
        self.count, self._moduli = len(moduli), np.array(moduli, np.float64)
        self._powers, self._divided_powers = np.array(powers, np.float64), np.array(divided, np.float64)
        self._constants = limbs_of([*(whole // m % p for m in moduli), -whole % p], prime.length).astype(np.float64)

    def _residues(self, powers: Array, limbs: Array) -> Array:
        used = limbs.shape[2]
        rows: Array = powers[:, :used] @ limbs.reshape(-1, used).astype(np.float64).T
        _reduce_rows(rows, self._moduli)
        return rows.reshape(self.count, *limbs.shape[:2])

    def right_factor(self, b: Array) -> Array:
        """Return b modulo each short prime."""
        return self._residues(self._powers, b)

    def product(self, a: Array, right: Array) -> Array:
        """Return a b modulo p, given `right_factor(b)`."""
        rows, columns = len(a), right.shape[2]
        y, left = np.empty((self.count + 1, rows * columns)), self._residues(self._divided_powers, a)
        multiply = np.multiply if right.shape[1] == 1 else np.matmul  # NumPy gives no outer product to BLAS.
        multiply(left, right, out=y[:-1].reshape(self.count, rows, columns))
        _reduce_rows(y[:-1], self._moduli)
        # The integer is below M / 4, so the sum of the y_i / m_i is less than that far above the multiple of M.
        y[-1] = np.rint((1 / self._moduli) @ y[:-1])
        return self._prime.reduced(y.T @ self._constants).reshape(rows, columns, self._prime.length)


_remainders = lru_cache(maxsize=64)(Remainders)


def remainders_for(prime: LongPrime, terms: int, limbs: int) -> Remainders:
    """Return the short primes for dot products of this length. Similar sizes share theirs."""
    return _remainders(prime, max(terms.bit_length(), 52 - 2 * _SHORT_BITS), -(-limbs // 4) * 4)


def trimmed(limbs: Array) -> Array:
    """Return a matrix that is not empty without the highest limbs that no entry uses."""
    if limbs[..., -1].any():
        return limbs
    used = np.flatnonzero(limbs.reshape(-1, limbs.shape[2]).any(axis=0))
    return limbs[..., : int(used.max(initial=0)) + 1]
