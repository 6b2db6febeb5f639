"""The value of a polynomial at a matrix, by the method of Paterson and Stockmeyer."""

from __future__ import annotations

from math import isqrt
from typing import TYPE_CHECKING

from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix, kernel_of

if TYPE_CHECKING:
    from fieldjordan.core.poly import Poly


def evaluate_at(p: Poly[E], a: Matrix[E]) -> Matrix[E]:
    """Return p(A) in about 2 sqrt(deg p) products: Horner's rule in A^s, with coefficients of degree below s."""
    kernel, coefficients = kernel_of(a), p.coefficients
    if len(coefficients) < 2:
        return kernel.add_diagonal(kernel.zeros(*a.shape), coefficients[0] if coefficients else kernel.zero)
    if len(coefficients) == 2 and coefficients[1] == kernel.one:
        return kernel.add_diagonal(a, coefficients[0])
    step = isqrt(len(coefficients))
    powers = [a]
    while len(powers) < step:
        powers.append(kernel.mul(powers[-1], a))
    # The top run may reach A^s itself, which saves a product.
    top = (len(coefficients) - 2) // step * step
    lead = coefficients[-1]
    total = powers[len(coefficients) - top - 2]
    total = total if lead == kernel.one else kernel.scale(total, lead)
    for start in range(top, -1, -step):
        if start != top:
            total = kernel.mul(total, powers[-1])
        run = coefficients[start + 1 : min(start + step, len(coefficients) - 1)]
        for power, c in zip(powers, run, strict=False):
            total = kernel.add_scaled(total, power, c)
        total = kernel.add_diagonal(total, coefficients[start])
    return total
