"""The pseudo-rational basis of one cycle (section 3.1).

A cycle with generator w of order Q^e is a copy of K[x]/(Q^e), so a vector of it is given as the polynomial f with
vector f(A) w. A basis is then computed once for all the cycles of one shape.
"""

from fieldjordan.core.field import E
from fieldjordan.core.poly import Poly, shift


def pseudo_rational_basis(q: Poly[E], exponent: int) -> list[Poly[E]]:
    """Return v_0, A v_0, ..., A^(d-1) v_0, v_1, ..., where v_(e-1) = w and v_(j-1) = Q(A) v_j."""
    cycle = [q**0]
    while len(cycle) < exponent:
        cycle.append(cycle[-1] * q)
    return [shift(v, i) for v in reversed(cycle) for i in range(q.degree)]
