"""The ways to multiply modulo an odd prime below 2^64 on the tiles, and the choice of the quickest.

A residue is taken with its sign, and cut into *limbs* where the sums of whole products would not be exact. Each limb
of the left factor has a row of its own, and each limb of the right one a plane.

Karatsuba's way takes k (k + 1) / 2 products of k limbs, and not k^2. Each limb, and each difference of two, then has a
plane and a left factor, since a_i b_j + a_j b_i = a_i b_i + a_j b_j - (a_i - a_j) (b_i - b_j).
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations_with_replacement, product
from typing import NamedTuple

import numpy as np

from fieldjordan_domains.finite.tiles.panels import Shape
from fieldjordan_domains.finite.tiles.processors import Processor
from fieldjordan_domains.finite.tiles.steps import IntegerStep
from fieldjordan_domains.finite.tiles.tile import WAYS, tile_width

#: The largest size of a sum that can be reduced in floats: of limbs, and of whole residues, which take one step less.
LARGEST_SUM, _LARGEST_WHOLE_SUM = 2**52, 2**49
#: Below this, residues are reduced in floats, and otherwise by Montgomery's product.
FLOAT_PRIMES = 2**31
_MOST_LIMBS = 4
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
    is_karatsuba: bool

    @property
    def shape(self) -> Shape:
        """That of its encoding."""
        if self.is_karatsuba:
            return Shape(sum_rows=1, columns=self.step.terms, lines=1, lefts=len(self.planes))
        return Shape(sum_rows=self.left.limbs, columns=self.step.terms, lines=1)

    @property
    def planes(self) -> list[tuple[int, int]]:
        """The limbs i and j whose difference each plane holds. Where they are the same, it holds that limb."""
        places = range(self.right.limbs)
        return list(combinations_with_replacement(places, 2)) if self.is_karatsuba else [(i, i) for i in places]

    @property
    def weights(self) -> list[list[int]]:
        """The value of a sum, for each plane and each of its rows."""
        left, right = ([1 << k * cut.width for k in range(cut.limbs)] for cut in (self.left, self.right))
        if self.is_karatsuba:
            return [[left[i] * (sum(right) if i == j else -right[j])] for i, j in self.planes]
        return [[x * y for x in left] for y in right]


def _exact_plan(step: IntegerStep, left: Cut, right: Cut, is_karatsuba: bool) -> Plan | None:
    """Return the plan of these parts, or None unless its entries, its sums and their reduction are all exact."""
    is_short = left.p < FLOAT_PRIMES
    if (is_short and right.limbs > 1) or (is_karatsuba and (is_short or left != right)):
        return None
    left_size, right_size = (2 * cut.size if is_karatsuba else cut.size for cut in (left, right))
    largest, line = step.largest_entry, left_size * right_size * step.terms
    fits = left_size <= largest and right_size <= (largest if step.is_right_signed else 2 * largest + 1)
    exact_lines = step.room // line, (LARGEST_SUM if left.limbs > 1 else _LARGEST_WHOLE_SUM) // line
    return Plan(step, left, right, exact_lines, is_karatsuba) if fits and min(exact_lines) >= WAYS else None


def _exact_plans(processor: Processor, p: int) -> Iterator[Plan]:
    counts = range(1, min(_MOST_LIMBS, p.bit_length() // 4) + 1) or [1]
    for step, left_count, right_count, is_karatsuba in product(processor.integer_steps, counts, counts, (False, True)):
        left, right = cut_of(p, left_count), cut_of(p, right_count, signed=step.is_right_signed)
        if plan := _exact_plan(step, left, right, is_karatsuba):
            yield plan


@lru_cache(maxsize=256)
def plan_for(processor: Processor, p: int) -> Plan:
    """Return the quickest exact way to multiply modulo p."""

    def time(plan: Plan) -> float:
        step, (run, span) = plan.step, plan.exact_lines
        line = (
            step.time + _FLUSH_STEPS / (run - run % WAYS) + (_FLOAT_STEPS if p < FLOAT_PRIMES else _WORD_STEPS) / span
        )
        return plan.shape.sum_rows * len(plan.planes) * line / (step.terms * tile_width(processor, step))

    return min(_exact_plans(processor, p), key=time)
