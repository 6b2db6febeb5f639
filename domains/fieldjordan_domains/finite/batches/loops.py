"""The compiled loops over a batch."""

import numpy as np

from fieldjordan.core.batches import Invariant
from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.batches.polys import coefficient, degree, make_monic
from fieldjordan_domains.finite.batches.relations import find_relations
from fieldjordan_domains.finite.batches.smith import CHARPOLY, FACTORS, find_charpoly, find_factors
from fieldjordan_domains.finite.compiling import compiled, compiled_bare
from fieldjordan_domains.finite.scalars import Scalars

_BY_SMITH_FORM = (int(Invariant.INVARIANT_FACTORS), int(Invariant.MINPOLY), int(Invariant.RANK))
_SPREAD, _HALF = np.uint64(0x9E3779B97F4A7C15), np.uint64(32)


@compiled_bare
def write_keys(field: Scalars, batch: Array, invariant: int, keys: Array, work: Array, polys: Array) -> None:
    """Write each matrix's key into a row of zeros.

    A key of monic polynomials has n cells for their coefficients below the top, and then their degrees. The other
    keys are one cell: the nullity, or the coefficient of the characteristic polynomial that gives the invariant.
    """
    n = batch.shape[1]
    for place in range(len(batch)):
        count = find_relations(field, batch, place, work, polys)
        find_charpoly(field, polys, count)
        first, last = CHARPOLY, CHARPOLY
        if count > 1 and invariant in _BY_SMITH_FORM:
            find_factors(field, polys, count)
            last = FACTORS + count - 1
            first = last if invariant == Invariant.MINPOLY else FACTORS
        cell, degree_cell = 0, n
        for factor in range(first, last + 1):
            top = degree(field, polys, factor)
            if top == 0:
                continue
            make_monic(field, polys, factor)
            if invariant == Invariant.RANK:
                keys[place, 0] += not coefficient(field, polys, factor, 0)
            elif invariant == Invariant.DETERMINANT:
                keys[place, 0] = coefficient(field, polys, factor, 0)
            elif invariant == Invariant.TRACE:
                keys[place, 0] = coefficient(field, polys, factor, n - 1)
            else:
                for k in range(top):
                    keys[place, np.uint64(cell + k)] = coefficient(field, polys, factor, k)
                keys[place, degree_cell] = top
                cell, degree_cell = cell + top, degree_cell + 1


@compiled
def number_rows(keys: Array, slots: Array, firsts: Array, labels: Array) -> int:
    """Number the distinct rows of words as they come, and return how many there are.

    `slots` is a hash table of zeros, longer than `keys` and a power of 2. A slot in use holds a label plus one.
    """
    mask, count = len(slots) - 1, 0
    for place in range(len(keys)):
        mixed = np.uint64(0)
        for k in range(keys.shape[1]):
            mixed = (mixed ^ keys[place, k]) * _SPREAD
            mixed ^= mixed >> _HALF
        slot = np.int64(mixed * _SPREAD >> _HALF) & mask
        while slots[slot]:
            first, difference = firsts[slots[slot] - 1], np.uint64(0)
            for k in range(keys.shape[1]):
                difference |= keys[place, k] ^ keys[first, k]
            if not difference:
                break
            slot = slot + 1 & mask
        if not slots[slot]:
            firsts[count] = place
            count += 1
            slots[slot] = count
        labels[place] = slots[slot] - 1
    return count


@compiled
def count_up(rows: Array, digits: Array, step: Array, base: np.uint64) -> None:
    """Write a number's digits, highest first, into each row, adding the step's after each. The last carry is lost."""
    length, top = len(digits), 0
    while top < length and not step[top]:
        top += 1
    for place in range(len(rows)):
        for k in range(length):
            rows[place, k] = digits[k]
        k, carry = length - 1, False
        while k >= top or (carry and k >= 0):
            term = np.uint64(step[k]) + np.uint64(carry)
            gap = base - term  # The sum may not fit a word.
            carry = digits[k] >= gap
            digits[k] = digits[k] - gap if carry else digits[k] + term
            k -= 1
