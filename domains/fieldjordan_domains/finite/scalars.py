"""Compiled arithmetic on the numbers of elements, in one of four ways. Each is a tuple of the data that it needs."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

import numpy as np

from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.compiling import compiled_bare
from fieldjordan_domains.finite.dispatch import by_class
from fieldjordan_domains.finite.extension.logarithms import power_digits
from fieldjordan_domains.finite.instructions import high_word

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

#: The loops are compiled once for each of these ways to compute.
Kind: TypeAlias = Literal["bits", "tables", "logarithms", "residues"]
#: The number of an element: an unsigned integer of NumPy's.
Number: TypeAlias = Any

_ZERO, _ONE, _TWO, _BYTE = np.uint64(0), np.uint64(1), np.uint64(2), np.uint64(8)


class Bits(NamedTuple):
    """GF(2), where a whole vector or polynomial is one word, and single elements are never met."""

    order: int


class Tables(NamedTuple):
    """A field of up to 256 elements. The sum and the product of a and b are at 256 a + b."""

    sums: Array
    products: Array
    negatives: Array
    inverses: Array


class Logarithms(NamedTuple):
    """A small GF(p^k) with a primitive element g. `powers` and `successors` go round twice.

    Attributes:
        logarithms: Those of the elements. That of zero is 2 (q - 1), which leads into zeros after the powers.
        powers: g^i.
        successors: The logarithm of g^i + 1, which is Zech's.
        cycle: q - 1.
        minus: The logarithm of -1.
    """

    logarithms: Array
    powers: Array
    successors: Array
    cycle: np.uint64
    minus: np.uint64


class Residues(NamedTuple):
    """An odd prime below R = 2^64, with 1/p mod R and R^2 mod p for Montgomery's product."""

    p: np.uint64
    inverse: np.uint64
    square: np.uint64


Scalars: TypeAlias = Bits | Tables | Logarithms | Residues


def residues_of(p: int) -> Residues:
    """Return the data for the arithmetic modulo an odd prime of one word."""
    return Residues(np.uint64(p), np.uint64(pow(p, -1, 2**64)), np.uint64(2**128 % p))


def scalars_of(field: GF, kind: Kind) -> Scalars:
    """Return the data for a field's arithmetic."""
    p = field.characteristic
    if kind == "bits":
        return Bits(2)
    if kind == "residues":
        return residues_of(p)
    return _tables(field) if kind == "tables" else _logarithms(field)


def _logarithms(field: GF) -> Logarithms:
    p, cycle = field.characteristic, field.order - 1
    powers = power_digits(field) @ p ** np.arange(field.degree)
    logarithms = np.full(field.order, 2 * cycle, np.uint32)
    logarithms[powers] = np.arange(cycle)
    successors = logarithms[powers - powers % p + (powers + 1) % p]
    padded = np.concatenate([powers, powers, np.zeros(2 * cycle + 1, np.int64)]).astype(np.uint16)
    return Logarithms(logarithms, padded, np.tile(successors, 2), np.uint64(cycle), np.uint64(logarithms[p - 1]))


def _tables(field: GF) -> Tables:
    p, q, numbers = field.characteristic, field.order, np.arange(field.order)
    logarithms, powers, *_ = _logarithms(field)
    sums, products = np.zeros((2, q, 256), np.uint8)
    places = [p**k for k in range(field.degree)]
    sums[:, :q] = sum(np.add.outer(numbers // place, numbers // place) % p * place for place in places)
    products[:, :q] = powers[np.add.outer(logarithms, logarithms)]
    negatives, inverses = (sums == 0).argmax(axis=1), (products == 1).argmax(axis=1)
    return Tables(sums.ravel(), products.ravel(), negatives.astype(np.uint8), inverses.astype(np.uint8))


@by_class
def add(field: Tables, a: Number, b: Number) -> Number:
    """Return a + b."""
    return field.sums[np.uint64(a) << _BYTE | b]


@by_class
def mul(field: Tables, a: Number, b: Number) -> Number:
    """Return a b."""
    return field.products[np.uint64(a) << _BYTE | b]


@by_class
def neg(field: Tables, a: Number) -> Number:
    """Return -a."""
    return field.negatives[a]


@by_class
def inv(field: Tables, a: Number) -> Number:
    """Return 1 / a, for an a that is not zero."""
    return field.inverses[a]


@add.register
def _add_logarithms(field: Logarithms, a: Number, b: Number) -> Number:
    if a == _ZERO or b == _ZERO:
        return a | b
    low = np.uint64(field.logarithms[a])
    return np.uint64(field.powers[low + field.successors[field.cycle + field.logarithms[b] - low]])


@mul.register
def _mul_logarithms(field: Logarithms, a: Number, b: Number) -> Number:
    return np.uint64(field.powers[field.logarithms[a] + field.logarithms[b]])


@neg.register
def _neg_logarithms(field: Logarithms, a: Number) -> Number:
    return np.uint64(field.powers[field.logarithms[a] + field.minus])


@inv.register
def _inv_logarithms(field: Logarithms, a: Number) -> Number:
    return np.uint64(field.powers[field.cycle - field.logarithms[a]])


@by_class
def _montgomery(field: Residues, a: Number, b: Number) -> Number:
    """Return a b / R mod p."""
    high, correction = high_word(a, b), high_word(a * b * field.inverse, field.p)
    return high - correction + (field.p if high < correction else _ZERO)


@add.register
def _add_residues(field: Residues, a: Number, b: Number) -> Number:
    gap = field.p - b  # a + b may not fit a word.
    return a - gap + (field.p if a < gap else _ZERO)


@mul.register
def _mul_residues(field: Residues, a: Number, b: Number) -> Number:
    return _montgomery(field, _montgomery(field, a, field.square), b)


@neg.register
def _neg_residues(field: Residues, a: Number) -> Number:
    return field.p - a if a else a


@inv.register
def _inv_residues(field: Residues, a: Number) -> Number:
    result, power, exponent = _ONE, _montgomery(field, a, field.square), field.p - _TWO
    while exponent:
        if exponent & _ONE:
            result = _montgomery(field, result, power)
        power = _montgomery(field, power, power)
        exponent >>= _ONE
    return result


@compiled_bare
def add_multiple(field: Scalars, target: Array, source: Array, factor: Number) -> None:
    """Add a multiple of a row to the first entries of another."""
    for j in range(len(source) if factor else 0):
        target[j] = add(field, np.uint64(mul(field, factor, np.uint64(source[j]))), np.uint64(target[j]))
