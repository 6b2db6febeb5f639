"""The cubic method where entries grow: cycles from the kernels of Q(A)^k.

Splitting changes coordinates in every round, which over QQ swells the entries until nothing finishes. Here every
vector comes from A itself, so P stays small.
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Generic

from fieldjordan.algorithms.decomposition import Cycles, Primary, blocks_of
from fieldjordan.algorithms.independence import EndVectors
from fieldjordan.algorithms.projections import projections
from fieldjordan.algorithms.staircase import staircase_cycles, suits_staircase
from fieldjordan.core.bulk import echelon, krylov, left_kernel, primitive, rank_bound, scatter
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.progress import report

#: Up to this size an elimination is cheap, and up to this degree so is Q(A).
_SMALL_SIZE, _LOW_DEGREE = 16, 8
#: With more factors than the first number, a Krylov sequence for each of a few cycles is cheaper than all kernels.
_FEW_FACTORS, _FEW_CYCLES = 12, 4


class _Powers(Generic[E]):
    """The powers of a matrix, each computed once."""

    __slots__ = ("_known",)

    def __init__(self, a: Matrix[E]) -> None:
        self._known = {1: a}

    def __call__(self, k: int) -> Matrix[E]:
        known = self._known
        if k not in known:
            part = max(max(j for j in known if j < k), k // 2)
            known[k] = self(part) @ self(k - part)
        return known[k]


def block_sizes(nullity: Callable[[int], int], multiplicity: int) -> list[int]:
    """Return the lengths of the cycles, falling, from nullity(k) = dim ker Q(A)^k / deg Q.

    The nullity is concave in k, and its slope is the number of cycles that are that long. So a stretch on which it
    looks straight from its two ends holds no cycle's length, and is crossed in doubling steps.
    """
    sizes: list[int] = []
    k, step, straight = 1, 1, 0
    value = slope = nullity(1)
    while value < multiplicity:
        if slope == 1 or value + 1 == multiplicity:  # Only one cycle goes on.
            return [k + multiplicity - value, *[k] * (slope - 1), *sizes[::-1]]
        step = max(1, min(step, (multiplicity - value) // slope))
        rise = nullity(k + step) - value
        if rise == slope * step:
            k, value, straight = k + step, value + rise, straight + 1
            step *= 2 if straight > 1 else 1
        elif step > 1:
            step, straight = step // 2, 0
        else:
            sizes += [k] * (slope - rise)
            k, value, slope, straight = k + 1, value + rise, rise, 0
    return [*[k] * slope, *sizes[::-1]]


def _component(b: Matrix[E], power: _Powers[E], size: int, longest: int | None) -> tuple[Matrix[E], Matrix[E]] | None:
    """Return a basis of Q's primary component, of this size, and B in that basis. Return None where it would not pay.

    One elimination of full size then serves for all the powers of Q(B). Quick ranks tell which power to eliminate.
    """
    n, k = b.shape[0], longest or 1
    if n <= _SMALL_SIZE or 3 * size > 2 * n:
        return None
    while k < 2 * size and (rank := n - size if longest else rank_bound(power(k))) is not None:
        if n - rank >= size:
            basis, units = left_kernel(power(k))
            if len(units) == size:
                return basis, basis @ b[:, units]
        k *= 2
    return None


def exponents(b: Matrix[E], primary: Primary[E]) -> list[int]:
    """Return the exponents of a factor's elementary divisors, falling, from the ranks of the powers of Q(B)."""
    q, multiplicity, longest, support = primary
    if multiplicity == 1 or longest == 1:
        return [1] * multiplicity
    if longest is not None and multiplicity - longest < 2:
        return [longest, *[1] * (multiplicity - longest)]
    if support is not None:
        b = b[support, support]
    if suits_staircase(b, q):
        return [exponent for _, exponent in blocks_of(staircase_cycles(b, q))]
    power, n, d = _Powers(q(b)), b.shape[0], q.degree
    if longest is None and n > _SMALL_SIZE and rank_bound(power(1)) == n - d:
        return [multiplicity]  # The rank is at most that too, since Q is a factor.
    if component := _component(b, power, d * multiplicity, longest):
        return exponents(component[1], Primary(q, multiplicity, longest))
    return block_sizes(lambda k: (n - power(k).rank()) // d, multiplicity)


def nullspace_cycles(b: Matrix[E], primaries: Sequence[Primary[E]]) -> list[Cycles[E]]:
    """Decompose the space, given the factors of the characteristic polynomial."""
    n = b.shape[0]
    value = cache(lambda i: primaries[i].factor(b))
    roots = [primary for primary in primaries if primary.factor.degree == 1]
    has_few_roots = len(roots) <= _FEW_CYCLES and any(primary.factor.degree > _SMALL_SIZE for primary in primaries)

    def suits_projection(i: int) -> bool:
        """Tell whether the factor may have one cycle, or is one of many that have a few of length 1."""
        q, multiplicity, longest, support = primaries[i]
        if support is not None and q.degree <= _LOW_DEGREE:
            return False
        if q.degree == 1 and has_few_roots and rank_bound(value(i)) is not None:
            return False  # One lifted kernel costs less than n Krylov vectors, each longer than the last.
        if longest is not None:
            many = len(primaries) > _FEW_FACTORS or q.degree > _LOW_DEGREE
            return longest == multiplicity or (longest == 1 and multiplicity <= _FEW_CYCLES and many)
        rank = rank_bound(value(i)) if multiplicity > 1 and q.degree <= _LOW_DEGREE else None
        return rank is None or n - rank == q.degree

    projected = projections(b, primaries, list(filter(suits_projection, range(len(primaries)))))
    found: list[Cycles[E]] = []
    for i, (q, multiplicity, _, support) in enumerate(primaries):
        if i in projected and projected[i].shape[0] == 1:
            found.append(Cycles(q, multiplicity, primitive(projected[i], 1)))
        elif i in projected and (component := _spanned(b, projected[i], q.degree)):
            found += _inside(*component, primaries[i])
        elif support is not None:
            part = b[support, support]
            inside = _from_kernels(part, Primary(q, multiplicity), _Powers(q(part)))
            found += [Cycles(q, c.exponent, scatter(c.generators, support, n)) for c in inside]
        else:
            found += _from_kernels(b, primaries[i], _Powers(value(i)))
        report("Finding cycles", i + 1, len(primaries))
    return found


def _spanned(b: Matrix[E], generators: Matrix[E], degree: int) -> tuple[Matrix[E], Matrix[E]] | None:
    """Return the echelon basis of independent cycles, whose entries are far shorter than theirs, and B in it."""
    basis, pivots = echelon(krylov(generators, b, degree))
    return (basis, basis @ b[:, pivots]) if len(pivots) == generators.shape[0] * degree else None


def _inside(basis: Matrix[E], restricted: Matrix[E], primary: Primary[E]) -> list[Cycles[E]]:
    q = primary.factor
    inside = _from_kernels(restricted, primary, _Powers(q(restricted)))
    return [Cycles(q, c.exponent, primitive(c.generators @ basis, 1)) for c in inside]


def _from_kernels(b: Matrix[E], primary: Primary[E], power: _Powers[E]) -> list[Cycles[E]]:
    q, multiplicity, longest, _ = primary
    if q.degree == 1 and 1 in (longest, multiplicity):
        return [Cycles(q, 1, primitive(left_kernel(power(1))[0], 1))]
    if suits_staircase(b, q):
        return staircase_cycles(b, q)
    if multiplicity == 1:
        return [Cycles(q, 1, primitive(left_kernel(power(1))[0][:1], 1))]
    if component := _component(b, power, q.degree * multiplicity, longest):
        return _inside(*component, primary)
    nullspace = cache(lambda k: left_kernel(power(k))[0])
    sizes = block_sizes(lambda k: nullspace(k).shape[0] // q.degree, multiplicity)
    ends, found = EndVectors(b, q.degree), []
    for length in sorted(set(sizes), reverse=True):
        tops = nullspace(length)
        chosen = ends.accept(tops @ power(length - 1) if length > 1 else tops, sizes.count(length))
        found.append(Cycles(q, length, primitive(tops[chosen], 1)))
    return found
