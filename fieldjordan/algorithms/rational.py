"""From the pseudo-rational basis to the rational Jordan basis, by the binomial recurrence (section 3.2).

As in `pseudo_rational`, a vector f(A) w of a cycle is given as the polynomial f modulo Q^e.
"""

from math import comb

from fieldjordan.core.field import E
from fieldjordan.core.poly import Poly, scale, shift
from fieldjordan.core.scalars import integer, zero


def rational_basis(q: Poly[E], exponent: int) -> list[Poly[E]]:
    """Return v_(0,0), ..., v_(0,d-1), v_(1,0), ..., on which A has identity links. Q must be separable.

    Q(A) v_(j,0) = sum over 1 <= m <= j and m <= l <= d of q_l C(l, m) v_(j-m,l-m), and
    v_(j,l) = A v_(j,l-1) - v_(j-1,l-1).
    """
    field, d, order = q.field, q.degree, q**exponent
    weights = [
        (m, k - m, weight)
        for m in range(1, min(d, exponent - 1) + 1)
        for k in range(m, d + 1)
        if (weight := field.mul(q.coefficients[k], integer(field, comb(k, m)))) != zero(field)
    ]
    v = [[shift(end, k) for end in [order // q] for k in range(d)]]
    for j in range(1, exponent):
        image = sum((scale(v[j - m][k], weight) for m, k, weight in weights if m <= j), q * 0)
        block = [image // q]  # The image lies in earlier blocks, so it is a multiple of Q.
        for k in range(1, d):
            block.append((shift(block[-1], 1) - v[j - 1][k - 1]) % order)
        v.append(block)
    return [vector for block in v for vector in block]
