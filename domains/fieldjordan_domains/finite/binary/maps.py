"""Products in characteristic 2, on the tiles.

The right factor is taken as bytes. An entry of the left factor is then a linear map from bytes to bytes. Over GF(2^k)
a byte is a part of an element. Over GF(2) it has one column of eight rows, and a map is a block of 8 by 8 entries.
"""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from fieldjordan.core.cores import core_count, share, stretches
from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.compiling import compiled_bare, plain_int
from fieldjordan_domains.finite.tiles import processors
from fieldjordan_domains.finite.tiles.panels import (
    GROUP,
    PIECES_A_CORE,
    Panels,
    Shape,
    add_sums,
    deal_line,
    empty_line,
    empty_panels,
    encode_left,
    shared_rows,
)
from fieldjordan_domains.finite.tiles.steps import MapStep

#: So many bytes of each row's maps, for a block of rows, stay in the second cache.
_SPAN_BYTES = 2**11


def _lines(step: MapStep, bits: int) -> int:
    """Return the lines for so many bits of the right factor. Their maps fill whole words."""
    lines = -(-bits // step.bits)
    return lines + -lines % max(1, 8 // step.terms)


def _maps(step: MapStep, image: Callable[[int, int], int], lines: int, place: int) -> Array:
    """Return, as words, the maps to one byte of the result, for each value of a byte of the left factor.

    Bit i of that byte takes bit j of the right factor to `image(i, j)`. The maps are linear in the byte.
    """
    maps = np.zeros((1, lines * step.terms), np.uint8)
    for i in range(8):
        images = [image(i, j) >> 8 * place & 255 for j in range(lines * step.bits)]
        encoded = [step.encode(images[part]) for part in stretches(len(images), step.bits)]
        maps = np.concatenate([maps, maps ^ np.array(encoded, np.uint8).ravel()])
    return maps.view(np.uint64)


@compiled_bare
def _add_maps(target: Array, maps: Array, numbers: Array, shift: int) -> None:
    """Add, side by side, the maps of one byte of each number."""
    length = maps.shape[1]
    for j in range(len(numbers)):
        own, at = maps[np.uint8(numbers[j] >> np.uint64(shift))], np.uint64(j * length)
        for k in range(length):
            target[at + np.uint64(k)] ^= own[k]


@compiled_bare
def _lay_out(panels: Array, b: Array, entries: Array, bits: int, lines: int, start: int, stop: int) -> None:
    """Fill the lines for some rows, each with so many bits of a byte. `b` is indexed by row, byte and column."""
    row, words, parts = entries[0].view(np.uint8), entries[0], entries[1]
    mask = np.uint64(0x0101010101010101) * np.uint64((1 << bits) - 1)
    for i in range(start, stop):
        for line in range(lines):
            source, shift = b[i, line * bits // 8], np.uint64(line * bits % 8)
            for j in range(len(source)):
                row[j] = source[j]
            for j in range(len(words)):
                parts[j] = words[j] >> shift & mask
            deal_line(panels, i * lines + line, parts)


def _panels(b: Array, bits: int, step: MapStep, encoding: Any, sum_rows: int) -> Panels:
    """Return entries of so many bits as a right factor. `b` is indexed by row, byte and column."""
    lines, span = _lines(step, bits), _SPAN_BYTES // step.terms
    panels = empty_panels(step, 1, len(b) * lines, b.shape[2])

    def lay_out(rows: slice) -> None:
        entries = np.array([empty_line(panels)] * 2).view(np.uint64)
        _lay_out(panels[0], b, entries, step.bits, lines, rows.start, rows.stop)

    share(lay_out, shared_rows(len(b), panels))
    return Panels(step, panels, encoding, Shape(sum_rows, columns=1, lines=lines), span, span)


class _Elements(NamedTuple):
    """The encoding over GF(2^k). `maps` is indexed by byte of the result, byte of the entry, value and place."""

    maps: Array


class _Bits(NamedTuple):
    """The encoding over GF(2). A left factor is indexed by block, row and byte, and a row stands for a byte above."""

    maps: Array


@encode_left.register(_Bits)
def _(encoding: Any, left: Array, a: Array, start: int, stop: int, sign: int) -> None:
    for i in range(len(a)):
        for row in range(8):
            _add_maps(left[i], encoding.maps[0, row], a[i, row, start:stop], plain_int(0))


@encode_left.register(_Elements)
def _(encoding: Any, left: Array, a: Array, start: int, stop: int, sign: int) -> None:
    count = len(encoding.maps)
    for i in range(len(a)):
        for out in range(count):
            for place in range(count):
                _add_maps(left[i * count + out], encoding.maps[out, place], a[i, start:stop], 8 * place)


@add_sums.register(_Elements)
@add_sums.register(_Bits)
def _(encoding: Any, total: Array, sums: Array, column: int) -> None:
    count = len(encoding.maps)
    for i in range(len(total)):
        target = total[i, column : column + GROUP]
        for out in range(count):
            row, shift = sums[0, i * count + out], np.uint64(8 * out & np.iinfo(total.dtype).bits - 1)
            for j in range(len(target)):
                target[j] ^= np.uint64(row[j]) << shift
                row[j] = 0


@lru_cache(maxsize=16)
def _element_encoding(step: MapStep, modulus: int) -> _Elements:
    k, powers = modulus.bit_length() - 1, [1]
    count = -(-k // 8)
    while len(powers) < 16 * count:
        powers.append(min(2 * powers[-1], 2 * powers[-1] ^ modulus))

    def image(at: int, i: int, j: int) -> int:
        return powers[8 * at + i + j]

    places = range(count)
    return _Elements(
        np.array([[_maps(step, partial(image, at), _lines(step, k), out) for at in places] for out in places])
    )


def element_panels(b: Array, modulus: int) -> Panels:
    """Return the numbers of elements of GF(2^k) as a right factor. Bit j of the modulus is its coefficient of x^j."""
    step = processors.processor().map_step
    encoding = _element_encoding(step, modulus)
    count = len(encoding.maps)
    parts = (
        b[:, np.newaxis] if count == 1 else np.stack([(b >> 8 * at).astype(np.uint8) for at in range(count)], axis=1)
    )
    return _panels(parts, modulus.bit_length() - 1, step, encoding, count)


@lru_cache(maxsize=4)
def _bit_encoding(step: MapStep) -> _Bits:
    def image(row: int, i: int, j: int) -> int:
        return (i == j) << row

    return _Bits(np.array([[_maps(step, partial(image, row), _lines(step, 8), 0) for row in range(8)]]))


@compiled_bare
def _exchange(blocks: Array) -> None:
    """Turn each block's eight rows of bits into a byte for each column, or back. The columns come in another order."""
    for i in range(len(blocks)):
        distance, mask = 4, np.uint64(0x0F0F0F0F0F0F0F0F)
        while distance:
            shift = np.uint64(distance)
            for row in range(8):
                if not row & distance:
                    upper, lower = blocks[i, row], blocks[i, row + distance]
                    for j in range(len(upper)):
                        change = (upper[j] >> shift ^ lower[j]) & mask
                        upper[j] ^= change << shift
                        lower[j] ^= change
            distance >>= 1
            mask ^= mask << np.uint64(distance)


def _blocks(rows: Array) -> Array:
    """Return a copy of packed rows in blocks of eight."""
    blocks = np.zeros((-(-len(rows) // 8), 8, rows.shape[1]), np.uint64)
    blocks.reshape(-1, rows.shape[1])[: len(rows)] = rows
    return blocks


class BitPanels:
    """Packed rows over GF(2), as a right factor."""

    def __init__(self, b: Array) -> None:
        step, blocks = processors.processor().map_step, _blocks(b)
        _exchange(blocks)
        self._panels = _panels(blocks.view(np.uint8).reshape(len(blocks), 1, -1), 8, step, _bit_encoding(step), 1)
        self._used_bytes = len(blocks)

    def add_product(self, total: Array, a: Array) -> None:
        """Add a b to `total`, in place. Of many rows, each thread turns its own into blocks and back."""
        strips = stretches(len(a), 8 * self._panels.piece_rows)
        if len(strips) < PIECES_A_CORE * core_count():
            self._add_strip(total, a)
        else:
            share(lambda rows: self._add_strip(total[rows], a[rows]), strips)

    def _add_strip(self, total: Array, a: Array) -> None:
        left = np.ascontiguousarray(_blocks(a).view(np.uint8)[:, :, : self._used_bytes])
        blocks = np.zeros((len(left), 8, total.shape[1]), np.uint64)
        self._panels.add_product(blocks.view(np.uint8).reshape(len(blocks), -1), left, False)
        _exchange(blocks)
        total ^= blocks.reshape(-1, total.shape[1])[: len(total)]
