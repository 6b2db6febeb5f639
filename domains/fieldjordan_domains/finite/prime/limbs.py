"""Products modulo an odd prime below 2^64: a plan's limbs as the tiles read them, and its sums as residues."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from fieldjordan.core.cores import share
from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.compiling import compiled_bare, plain_int
from fieldjordan_domains.finite.dispatch import by_class
from fieldjordan_domains.finite.prime.loops import add_long_product, add_residues, reduced
from fieldjordan_domains.finite.prime.plans import FLOAT_PRIMES, LARGEST_SUM, Cut, Plan, plan_for
from fieldjordan_domains.finite.tiles import processors
from fieldjordan_domains.finite.tiles.panels import (
    GROUP,
    Panels,
    add_sums,
    deal_line,
    empty_line,
    empty_panels,
    encode_left,
    shared_rows,
)

#: So many bytes of each row of the left factor, for a block of rows, stay in the last cache.
_SPAN_BYTES = 2**14


@by_class
def _limb(cut: Cut, residue: Any, place: int) -> Any:
    """Return one limb of a residue. `by_class` inlines this, so that the loop around it works on vectors."""
    is_top = place == cut.limbs - 1
    mask, half = -1 if is_top else (1 << cut.width) - 1, 0 if is_top else 1 << cut.width - 1
    biased = np.int64(np.uint64(residue) + cut.bias - (cut.p if np.uint64(residue) > cut.highest else np.uint64(0)))
    return np.int32((biased >> place * cut.width & mask) - half)


@compiled_bare
def _write_limb(target: Array, residues: Array, cut: Cut, place: int, other: int, sign: int) -> None:
    """Write one limb of each residue, less the other if that is not the same, times a sign."""
    if cut.limbs == 1 and np.iinfo(residues.dtype).bits <= 16:  # The compiler then works in narrow lanes.
        highest, p = np.int32(cut.highest), np.int32(cut.p)
        for j in range(len(residues)):
            x = np.int32(residues[j])
            signed = np.int32(x - p) if x > highest else x
            target[j] = signed if sign > 0 else np.int32(-signed)
        return
    for j in range(len(residues)):
        limb = _limb(cut, residues[j], place)
        limb = limb if other == place else np.int32(limb - _limb(cut, residues[j], other))
        target[j] = limb if sign > 0 else np.int32(-limb)


@compiled_bare
def _lay_out(
    panels: Array, b: Array, cut: Cut, planes: Array, rows: Array, entries: Array, start: int, stop: int
) -> None:
    """Fill some lines of the panels. `rows` is zeros for those that share a line, and `entries` is room for them."""
    terms, length = rows.shape
    first, second, third, fourth = rows[0], rows[1 % terms], rows[2 % terms], rows[3 % terms]
    for plane in range(len(planes)):
        for line in range(start, stop):
            for k in range(min(terms, len(b) - line * terms)):  # A row past the end meets only zeros.
                _write_limb(rows[k], b[line * terms + k], cut, planes[plane, 0], planes[plane, 1], plain_int(1))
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
        planes: The plan's.
        weights: The plan's, times 2^64.
        correction: What takes back the `LARGEST_SUM` that is added to each sum to make it positive.
        inverse: 1/p modulo 2^64.
        is_karatsuba: The plan's.
    """

    cut: Cut
    planes: Array
    weights: Array
    correction: np.uint64
    inverse: np.uint64
    is_karatsuba: bool


@encode_left.register(_InFloats)
def _(encoding: Any, left: Array, a: Array, start: int, stop: int, sign: int) -> None:
    cut = encoding.cut
    for i in range(len(a)):
        for place in range(cut.limbs):
            _write_limb(left[i * cut.limbs + place], a[i, start:stop], cut, place, place, sign)


@encode_left.register(_InWords)
def _(encoding: Any, left: Array, a: Array, start: int, stop: int, sign: int) -> None:
    cut, planes = encoding.cut, encoding.planes
    for i in range(len(a)):
        if encoding.is_karatsuba:
            for plane in range(len(planes)):
                target = left[i, plane * (left.shape[1] // len(planes)) :]
                _write_limb(target, a[i, start:stop], cut, planes[plane, 0], planes[plane, 1], sign)
        else:
            for place in range(cut.limbs):
                _write_limb(left[i * cut.limbs + place], a[i, start:stop], cut, place, place, sign)


@compiled_bare
def small_residue(x: Any, p: Any, reciprocal: Any) -> Any:
    """Reduce an integer of size below 2^50 in floats. Half a unit keeps rounding away from the multiples of p."""
    return x - p * np.floor((x + 0.5) * reciprocal)


@add_sums.register(_InFloats)
def _(encoding: Any, total: Array, sums: Array, column: int) -> None:
    """Join the limbs by Horner's rule."""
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
    count, p = encoding.weights.shape[1], encoding.cut.p
    for i in range(len(total)):
        target = total[i, column : column + GROUP]
        for j in range(len(target)):
            low, high = np.uint64(0), encoding.correction
            for plane in range(len(sums)):
                for place in range(count):
                    term = np.uint64(np.int64(sums[plane, i * count + place, j]) + LARGEST_SUM)
                    low, high = add_long_product(low, high, term, encoding.weights[plane, place], p)
                    sums[plane, i * count + place, j] = 0
            target[j] = add_residues(np.uint64(target[j]), reduced(low, high, p, encoding.inverse), p)


@lru_cache(maxsize=256)
def _encoding(plan: Plan) -> _InFloats | _InWords:
    p = int(plan.left.p)
    if p < FLOAT_PRIMES:
        return _InFloats(plan.left)
    weights = np.array([[(weight << 64) % p for weight in row] for row in plan.weights], np.uint64)
    correction = -LARGEST_SUM * sum(map(sum, plan.weights)) % p
    return _InWords(
        plan.left,
        np.array(plan.planes),
        weights,
        np.uint64(correction),
        np.uint64(pow(p, -1, 2**64)),
        plan.is_karatsuba,
    )


def residue_panels(b: Array, p: int) -> Panels:
    """Return a matrix of residues as a right factor."""
    plan = plan_for(processors.processor(), p)
    step, planes, (run, span) = plan.step, np.array(plan.planes), plan.exact_lines
    lines = -(-len(b) // step.terms)
    panels = empty_panels(step, len(planes), lines, b.shape[1])

    def lay_out(part: slice) -> None:
        rows = empty_line(panels).reshape(step.terms, -1)
        _lay_out(panels, b, plan.right, planes, rows, empty_line(panels), part.start, part.stop)

    share(lay_out, shared_rows(lines, panels))
    return Panels(step, panels, _encoding(plan), plan.shape, run, min(span, _SPAN_BYTES // step.left_bytes))
