"""Tables of logarithms and powers in a small GF(p^k), as the compiled sweep takes them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from fieldjordan_domains.finite.arrays import Array
from fieldjordan_domains.finite.extension.leaf import Shape, Tables
from fieldjordan_domains.finite.moduli import digits
from fieldjordan_domains.finite.primitive import primitive_element

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF


def power_digits(field: GF) -> Array:
    """Return the digits of g^0, ..., g^(q-2) for a primitive g. Each round multiplies all the known ones at once."""
    p, k = field.characteristic, field.degree
    known, step = np.eye(1, k, dtype=np.int64), primitive_element(field)
    while len(known) < field.order - 1:
        times_step = np.array([digits(int(step * field.element(p**i)), p, k) for i in range(k)])
        known, step = np.concatenate([known, known @ times_step % p]), step * step
    return known[: field.order - 1]


def logarithm_tables(field: GF) -> tuple[int, Tables, Shape]:
    """Return the logarithm of -1, the tables and their shape. Up to the order 2^16, a lane has room for a leaf."""
    p, k, cycle = field.characteristic, field.degree, field.order - 1
    width = 0 if p == 2 else min(16, 64 // k)
    coefficients = power_digits(field)
    spread = coefficients.astype(np.uint64) @ 2 ** ((width or 1) * np.arange(k, dtype=np.uint64))
    # Zero's logarithm is 2 (q - 1), which leads past two cycles of powers into a stretch of zeros.
    logarithms = np.full(field.order, 2 * cycle, np.uint32)
    logarithms[coefficients @ p ** np.arange(k)] = np.arange(cycle)
    powers = np.concatenate([spread, spread, np.zeros(cycle, np.uint64)])
    return 0 if p == 2 else cycle // 2, (logarithms, powers, (np.arange(2**width) % p).astype(np.uint8)), (p, k, width)
