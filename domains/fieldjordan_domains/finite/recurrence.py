"""Berlekamp and Massey's method for the fields of `Scalars`, compiled. It takes quadratic time."""

import numpy as np

from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.compiling import chunks, compiled_bare
from fieldjordan_domains.finite.scalars import Scalars, add, add_multiple, inv, mul, neg

_ZERO = np.uint64(0)


@compiled_bare
def _take_terms(field: Scalars, terms: Array, polys: Array, state: Array, start: int, stop: int) -> None:
    """Mend the connection polynomial, row 0 of `polys`, until it fits these terms too.

    Row 1 is what it was before its length last grew, over its discrepancy then. `state` has the two lengths, and the
    term at which that happened.
    """
    current, earlier, spare = polys[0], polys[1], polys[2]
    for k in range(start, stop):
        length, earlier_length, changed = state[0], state[1], state[2]
        discrepancy = _ZERO
        for i in range(length + 1):
            term = np.uint64(mul(field, np.uint64(current[i]), np.uint64(terms[np.uint64(k - i)])))
            discrepancy = np.uint64(add(field, discrepancy, term))
        if discrepancy == _ZERO:
            continue
        grows = 2 * length <= k
        scale = np.uint64(inv(field, discrepancy))
        for i in range(length + 1 if grows else 0):
            spare[i] = mul(field, scale, np.uint64(current[i]))
        add_multiple(field, current[k - changed :], earlier[: earlier_length + 1], np.uint64(neg(field, discrepancy)))
        if grows:
            for i in range(length + 1):
                earlier[i] = spare[i]
            state[0], state[1], state[2] = k + 1 - length, length, k


def recurrence(field: Scalars, terms: Array) -> Array:
    """Return the coefficients, lowest first, of a monic polynomial of least degree that annihilates the terms."""
    polys, state = np.zeros((3, len(terms) + 1), terms.dtype), np.array([0, 0, -1])
    polys[:2, 0] = 1
    for start, stop in chunks(0, len(terms), 8 * len(terms)):
        _take_terms(field, terms, polys, state, start, stop)
    return polys[0, state[0] :: -1]
