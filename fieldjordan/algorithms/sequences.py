"""The values of a functional on a Krylov chain, and the order of a vector from them.

If the chain's vector has the order f, the values s_k are the coefficients of a fraction: the sum of the s_k / x^(k+1)
is N / f. The sequence has the whole order f if and only if N is coprime to f.
"""

from dataclasses import dataclass
from random import Random
from typing import Generic, NamedTuple

from fieldjordan.core.bulk import coefficient_rows, is_zero, random_rows, stack
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly, monomial, shift_down
from fieldjordan.core.stepping import Stepper

#: A sequence that was too short to show an order becomes this many times as long.
_GROWTH = 4


class Chain(NamedTuple, Generic[E]):
    """The order of a vector or functional, and its Krylov basis."""

    order: Poly[E]
    rows: Matrix[E]


def values(chain: Matrix[E], functionals: Matrix[E]) -> Matrix[E]:
    """Return a row of values for each functional."""
    return (chain @ functionals.T).T


def numerators(f: Poly[E], sequences: Matrix[E]) -> list[Poly[E]]:
    """Return the N of each row, which has the first deg f terms of a sequence."""
    d = f.degree
    return [shift_down(f * terms, d) for terms in kernel_of(sequences).to_polys(sequences[:, range(d - 1, -1, -1)])]


def chain_by_sequence(v: Matrix[E], b: Stepper[E], dimension: int, expected: int, rng: Random) -> Chain[E]:
    """Return the chain of a row in an invariant subspace of this dimension, by Berlekamp and Massey's method."""
    found = _Orders(b, dimension, rng).chain(v, dimension, expected)
    assert found is not None
    return found


def chain_from_divisor(rows: Matrix[E], divisor: Poly[E], b: Stepper[E], dimension: int, rng: Random) -> Chain[E]:
    """Return the chain that starts with these rows, which are more than the degree of a divisor of its order."""
    found = _Orders(b, dimension, rng).completed(rows, divisor, dimension)
    assert found is not None
    return found


@dataclass(frozen=True, slots=True)
class _Orders(Generic[E]):
    """Each search takes a bound on the degree, and returns None if the order exceeds it.

    A recurrence of twice that many terms divides any order within the bound. So what is returned kills the vector, is
    within the bound, and is therefore the order itself.
    """

    b: Stepper[E]
    dimension: int
    rng: Random

    def chain(self, v: Matrix[E], most: int, expected: int) -> Chain[E] | None:
        if is_zero(v):
            return Chain(monomial(v.field, 0), v[:0])
        u, last = random_rows(v, 1, self.rng).T, v
        parts, terms, length = list[Matrix[E]](), list[Matrix[E]](), 1
        bound, found = 0, None
        while found is None and bound < most:
            bound = max(expected, _GROWTH * bound)
            bound = bound if 2 * bound < most else most
            while length < 2 * bound:
                stepped = self.b.krylov(last, min(2 * bound - length, most) + 1)
                more = stepped[1:] if length > 1 else stepped  # One part alone is stacked without a copy.
                parts += [more] if length <= most else []  # Later rows serve only the sequence.
                terms.append(more @ u)
                last, length = stepped[-1:], length + stepped.shape[0] - 1
            divisor = kernel_of(v).recurrence(stack(terms))
            found = self.completed(stack(parts), divisor, bound) if divisor.degree <= bound else None
        return found

    def completed(self, rows: Matrix[E], divisor: Poly[E], most: int) -> Chain[E] | None:
        d = divisor.degree
        if d == self.dimension:
            return Chain(divisor, rows[:d])
        # The bound falls unless the functional vanished on the whole chain, which has the probability 1/2 or less.
        rest = self.chain(coefficient_rows(rows, [divisor], d + 1) @ rows[: d + 1], most - d, _GROWTH)
        if rest is None:
            return None
        order = divisor * rest.order
        if order.degree > rows.shape[0]:
            rows = stack([rows, self.b.krylov(rows[-1:], order.degree - rows.shape[0] + 1)[1:]])
        return Chain(order, rows[: order.degree])
