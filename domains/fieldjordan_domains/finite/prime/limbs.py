"""Products modulo an odd prime below 2^64, on the tiles.

A residue is taken with its sign, and cut into *limbs* where the sums of whole products would not be exact. Each limb
of the left factor has a row of its own, and each limb of the right one a plane.
"""

from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from fieldjordan.core.cores import share
from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.compiling import compiled_bare, plain_int
from fieldjordan_domains.finite.prime.loops import add_long_product, add_residues, reduced
from fieldjordan_domains.finite.tiles import processors
from fieldjordan_domains.finite.tiles.panels import (
    GROUP,
    Panels,
    Shape,
    add_sums,
    deal_line,
    empty_line,
    empty_panels,
    encode_left,
    shared_rows,
)
from fieldjordan_domains.finite.tiles.processors import Processor
from fieldjordan_domains.finite.tiles.steps import IntegerStep
from fieldjordan_domains.finite.tiles.tile import WAYS, tile_width

#: The largest size of a sum that can be reduced in floats: of limbs, and of whole residues, which take one step less.
_LARGEST_SUM, _LARGEST_WHOLE_SUM = 2**52, 2**49
#: Below this, residues are reduced in floats, and otherwise by Montgomery's product.
_FLOAT_PRIMES = 2**31
_MOST_LIMBS = 4
#: So many bytes of each row of the left factor, for a block of rows, stay in the last cache.
_SPAN_BYTES = 2**14
#: In the time of one step for each column: storing a tile's sums, and reducing them in each of the two ways.
_FLUSH_STEPS, _FLOAT_STEPS, _WORD_STEPS = 6, 12, 60


class Cut(NamedTuple):
    """How residues become `limbs` of `width` bits.

    A residue above `highest` has p taken off. Then `bias` is added, which has half of its range in each limb but the
    top one. Those limbs give it back one by one, and so get their signs.
    """

    limbs: int
    width: int
    bias: np.uint64
    highest: np.uint64
    p: np.uint64

    @property
    def size(self) -> int:
        """The largest size of a limb."""
        if self.limbs == 1:
            return max(int(self.highest), int(self.p - self.highest) - 1)
        return max(1 << self.width - 1, (int(self.p) // 2 >> self.width * (self.limbs - 1)) + 1)


def cut_of(p: int, count: int, *, signed: bool = True) -> Cut:
    """Return the cut of residues modulo p into this many limbs."""
    width = -(-p.bit_length() // count)
    bias = sum(1 << width * k - 1 for k in range(1, count))
    return Cut(count, width, np.uint64(bias), np.uint64(p // 2 - bias if signed else p - 1), np.uint64(p))


class Plan(NamedTuple):
    """A way to multiply, with the lines whose sum fits a register and a float."""

    step: IntegerStep
    left: Cut
    right: Cut
    exact_lines: tuple[int, int]


def _exact_plans(processor: Processor, p: int) -> list[Plan]:
    plans = []
    counts = range(1, min(_MOST_LIMBS, p.bit_length() // 4) + 1) or [1]
    for step, left_count, right_count in product(processor.integer_steps, counts, counts):
        left, right = cut_of(p, left_count), cut_of(p, right_count, signed=step.is_right_signed)
        largest, line = step.largest_entry, left.size * right.size * step.terms
        fits = left.size <= largest and right.size <= (largest if step.is_right_signed else 2 * largest + 1)
        has_reduction = right_count == 1 or p >= _FLOAT_PRIMES
        exact_lines = step.room // line, (_LARGEST_SUM if left_count > 1 else _LARGEST_WHOLE_SUM) // line
        if fits and has_reduction and min(exact_lines) >= WAYS:
            plans.append(Plan(step, left, right, exact_lines))
    return plans


@lru_cache(maxsize=256)
def plan_for(processor: Processor, p: int) -> Plan:
    """Return the quickest exact way to multiply modulo p."""

    def time(plan: Plan) -> float:
        step, (run, span) = plan.step, plan.exact_lines
        line = step.time + _FLUSH_STEPS / run + (_FLOAT_STEPS if p < _FLOAT_PRIMES else _WORD_STEPS) / span
        return plan.left.limbs * plan.right.limbs * line / (step.terms * tile_width(processor, step))

    return min(_exact_plans(processor, p), key=time)


@compiled_bare
def write_limb(target: Array, residues: Array, cut: Cut, place: int, sign: int) -> None:
    """Write one limb of each residue, times a sign."""
    if cut.limbs == 1 and np.iinfo(residues.dtype).bits <= 16:  # The compiler then works in narrow lanes.
        highest, p = np.int32(cut.highest), np.int32(cut.p)
        for j in range(len(residues)):
            x = np.int32(residues[j])
            signed = np.int32(x - p) if x > highest else x
            target[j] = signed if sign > 0 else np.int32(-signed)
        return
    is_top = place == cut.limbs - 1
    shift, mask, half = place * cut.width, -1 if is_top else (1 << cut.width) - 1, 0 if is_top else 1 << cut.width - 1
    for j in range(len(residues)):
        residue = np.uint64(residues[j])
        biased = np.int64(residue + cut.bias - (cut.p if residue > cut.highest else np.uint64(0)))
        limb = np.int32((biased >> shift & mask) - half)
        target[j] = limb if sign > 0 else np.int32(-limb)


@compiled_bare
def _lay_out(panels: Array, b: Array, cut: Cut, rows: Array, entries: Array, start: int, stop: int) -> None:
    """Fill some lines of the panels. `rows` is zeros for those that share a line, and `entries` is room for them."""
    terms, length = rows.shape
    first, second, third, fourth = rows[0], rows[1 % terms], rows[2 % terms], rows[3 % terms]
    for plane in range(cut.limbs):
        for line in range(start, stop):
            for k in range(min(terms, len(b) - line * terms)):  # A row past the end meets only zeros.
                write_limb(rows[k], b[line * terms + k], cut, plane, plain_int(1))
            if terms == 2:
                for j in range(length):
                    entries[2 * j], entries[2 * j + 1] = first[j], second[j]
            elif terms == 4:
                for j in range(length):
                    entries[4 * j], entries[4 * j + 1] = first[j], second[j]
                    entries[4 * j + 2], entries[4 * j + 3] = third[j], fourth[j]
            deal_line(panels[plane], line, first if terms == 1 else entries)


class _InFloats(NamedTuple):
    """The encoding for one plane and a short prime."""

    cut: Cut


class _InWords(NamedTuple):
    """The encoding for any prime.

    Attributes:
        weights: The value of each plane's and limb's sum, times 2^64.
        correction: What takes back the `_LARGEST_SUM` that is added to each sum to make it positive.
        inverse: 1/p modulo 2^64.
    """

    cut: Cut
    weights: Array
    correction: np.uint64
    inverse: np.uint64


@encode_left.register(_InFloats)
@encode_left.register(_InWords)
def _(encoding: Any, left: Array, a: Array, start: int, stop: int, sign: int) -> None:
    cut = encoding.cut
    for i in range(len(a)):
        for place in range(cut.limbs):
            write_limb(left[i * cut.limbs + place], a[i, start:stop], cut, place, sign)


@compiled_bare
def small_residue(x: Any, p: Any, reciprocal: Any) -> Any:
    """Reduce an integer of size below 2^50 in floats. Half a unit keeps rounding away from the multiples of p."""
    return x - p * np.floor((x + 0.5) * reciprocal)


@add_sums.register(_InFloats)
def add_float_sums(encoding: Any, total: Array, sums: Array, column: int) -> None:
    """Do the work of `add_sums` by Horner's rule on the limbs, for an encoding that has a `cut`."""
    count, p, base = encoding.cut.limbs, float(encoding.cut.p), float(1 << encoding.cut.width)
    reciprocal = 1 / p
    for i in range(len(total)):
        target, lowest = total[i, column : column + GROUP], sums[0, i * count]
        for place in range(count - 1, 0, -1):
            higher, lower = sums[0, i * count + place], sums[0, i * count + place - 1]
            for j in range(len(target)):
                term = lower[j] + base * (higher[j] - p * np.floor(higher[j] * reciprocal))
                higher[j], lower[j] = 0, term - p * np.floor(term * reciprocal)
        for j in range(len(target)):
            target[j] = np.int32(small_residue(lowest[j] + np.int32(target[j]), p, reciprocal))
            lowest[j] = 0


@add_sums.register(_InWords)
def _(encoding: Any, total: Array, sums: Array, column: int) -> None:
    count, p = encoding.cut.limbs, encoding.cut.p
    for i in range(len(total)):
        target = total[i, column : column + GROUP]
        for j in range(len(target)):
            low, high = np.uint64(0), encoding.correction
            for plane in range(len(sums)):
                for place in range(count):
                    term = np.uint64(np.int64(sums[plane, i * count + place, j]) + _LARGEST_SUM)
                    low, high = add_long_product(low, high, term, encoding.weights[plane, place], p)
                    sums[plane, i * count + place, j] = 0
            target[j] = add_residues(np.uint64(target[j]), reduced(low, high, p, encoding.inverse), p)


@lru_cache(maxsize=256)
def _encoding(left: Cut, right: Cut) -> _InFloats | _InWords:
    p = int(left.p)
    if p < _FLOAT_PRIMES:
        return _InFloats(left)
    values = [
        [1 << plane * right.width + place * left.width for place in range(left.limbs)] for plane in range(right.limbs)
    ]
    weights = np.array([[(value << 64) % p for value in row] for row in values], np.uint64)
    correction = -_LARGEST_SUM * sum(map(sum, values)) % p
    return _InWords(left, weights, np.uint64(correction), np.uint64(pow(p, -1, 2**64)))


def residue_panels(b: Array, p: int) -> Panels:
    """Return a matrix of residues as a right factor."""
    step, left, right, (run, span) = plan_for(processors.processor(), p)
    lines = -(-len(b) // step.terms)
    panels = empty_panels(step, right.limbs, lines, b.shape[1])

    def lay_out(part: slice) -> None:
        rows = empty_line(panels).reshape(step.terms, -1)
        _lay_out(panels, b, right, rows, empty_line(panels), part.start, part.stop)

    share(lay_out, shared_rows(lines, panels))
    shape = Shape(sum_rows=left.limbs, columns=step.terms, lines=1)
    return Panels(step, panels, _encoding(left, right), shape, run, min(span, _SPAN_BYTES // step.left_bytes))
