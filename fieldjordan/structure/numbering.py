"""Numbering the elements of a finite field, and drawing numbers in a way that no release or platform changes."""

import os
from collections.abc import Callable, Sequence
from functools import cached_property
from hashlib import shake_256
from math import isqrt
from operator import index
from random import Random
from typing import Any, Generic, cast

from fieldjordan.arithmetic.cyclotomic import divisors
from fieldjordan.arithmetic.factoring import remove
from fieldjordan.core.batches import Integers
from fieldjordan.core.builtin import is_numbered
from fieldjordan.core.errors import CapabilityError, InputTypeError, quote
from fieldjordan.core.field import E, Field, FiniteField, field_name
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.raw_data import NamedField
from fieldjordan.core.scalars import integer, power
from fieldjordan.io.arguments import require_finite
from fieldjordan.io.libraries.recognition import as_field

# At least half of a field's elements generate it.
_GENERATOR_TRIES = 200


class Numbering(Generic[E]):
    """The elements of a finite field as 0 .. q - 1. A number's base-p digits are coefficients in a generator."""

    def __init__(self, field: Field[E] | NamedField, call: str) -> None:
        field = as_field(field)
        self.order = require_finite(field, call)
        self.field = field
        self._own = is_numbered(field)

    def element(self, number: int) -> E:
        """Return the element with this number."""
        field, p = self.field, self.field.characteristic
        if self._own:
            return field.element(number)
        high, digit = divmod(number, p)
        low = integer(field, digit)
        return field.add(field.mul(self.element(high), self._generator), low) if high else low

    def matrix(self, rows: Sequence[Sequence[int]]) -> Matrix[E]:
        """Return the square matrix of the elements with these numbers."""
        n = len(rows)
        kernel = matrix_kernel(self.field, n)
        return kernel.from_ints(rows, n) if self._own else kernel.from_rows([[*map(self.element, r)] for r in rows], n)

    @cached_property
    def _generator(self) -> E:
        field, rng, p = cast(FiniteField[E], self.field), Random(0), self.field.characteristic
        subfields = [p**d for d in divisors(remove(self.order, p)[1])[:-1]]
        for _ in range(_GENERATOR_TRIES):
            a = field.random_element(rng)
            if all(power(field, a, size) != a for size in subfields):
                return a
        raise CapabilityError(f"the random elements of {field_name(field)} lie in a subfield. Run check_field on it")


def read_seed(seed: Any) -> str:
    """Return a seed as the text that the draws depend on. None gives a new one."""
    if seed is None:
        return str(int.from_bytes(os.urandom(16)))
    if isinstance(seed, str):
        return seed
    if not hasattr(seed, "__index__") or index(seed).bit_length() > 4096:
        raise InputTypeError(f"a seed must be text or an integer of up to 4096 bits, not {quote(seed)}")
    return str(index(seed))


def first_invertible(draw: Callable[[str], Matrix[E]], key: str) -> Matrix[E]:
    """Return the first invertible matrix of a key's draws. More than a quarter of the draws are, so this ends."""
    a, attempt = draw(key), 0
    while a.rank() < a.shape[0]:
        attempt += 1
        a = draw(_again(key, attempt))
    return a


def all_first_invertible(
    draw: Callable[[list[str]], Integers], singular: Callable[[Integers], Integers], keys: list[str]
) -> Integers:
    """Return the batch of `first_invertible` for each key, given the places of a batch's singular matrices."""
    batch = draw(keys)
    places, attempt = singular(batch), 0
    while len(places):
        attempt += 1
        batch[places] = drawn = draw([_again(keys[place], attempt) for place in places.tolist()])
        places = places[singular(drawn)]
    return batch


def _again(key: str, attempt: int) -> str:
    return f"{key}/again {attempt}"


def uniform_rows(bound: int, n: int) -> Callable[[str], list[Sequence[int]]]:
    """Return a function from a key to n rows of n uniform numbers below `bound`.

    They are the words of the key's SHAKE-256, little-endian and cut to the bound's bits, that fall below the bound.
    Checkpoints depend on this exact rule.
    """
    bits, count = (bound - 1).bit_length(), n * n
    width, mask = (bits + 7) // 8, (1 << bits) - 1
    cut = bytes(byte & mask for byte in range(256))
    refused = bytes(byte for byte in range(256) if byte & mask >= bound)
    expected = (count << bits) // bound

    def draw(key: str) -> list[Sequence[int]]:
        source, words = shake_256(key.encode("utf-8", "surrogatepass")), expected + expected // 16 + 16
        while True:
            data = source.digest(words * width)
            numbers: Sequence[int]
            if width == 1:
                numbers = data.translate(cut, refused)
            else:
                masked = (int.from_bytes(data[at : at + width], "little") & mask for at in range(0, len(data), width))
                numbers = [number for number in masked if number < bound]
            if len(numbers) >= count:
                return [numbers[i * n : (i + 1) * n] for i in range(n)]
            words *= 2

    return draw


def uniform_batch(bound: int, n: int, keys: list[str]) -> Integers:
    """Return what `uniform_rows` draws for each key, as one array. The bound is below 2^64."""
    import numpy as np

    bits, count = (bound - 1).bit_length(), n * n
    width, expected = (bits + 7) // 8, (count << bits) // bound
    words = expected + isqrt(32 * (expected - count + 1))  # Four standard deviations more, at least.
    length = words * width
    data = b"".join([shake_256(key.encode("utf-8", "surrogatepass")).digest(length) for key in keys])
    dtype = np.min_scalar_type(bound - 1).newbyteorder("<")
    padded = np.zeros((len(keys), words, dtype.itemsize), np.uint8)
    padded[:, :, :width] = np.frombuffer(data, np.uint8).reshape(len(keys), words, width)
    masked = padded.view(dtype)[:, :, 0] & dtype.type((1 << bits) - 1)
    is_kept = masked <= bound - 1
    lengths = is_kept.sum(axis=1)
    kept = np.concatenate([np.compress(is_kept.ravel(), masked), np.zeros(count, dtype)])
    windows = np.lib.stride_tricks.sliding_window_view(kept, count)
    batch: Integers = windows[lengths.cumsum() - lengths].reshape(-1, n, n)
    for place in np.flatnonzero(lengths < count):
        batch[place] = np.array(list(map(list, uniform_rows(bound, n)(keys[place]))), dtype)
    return batch
