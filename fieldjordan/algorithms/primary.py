"""From cyclic summands to cycles: a summand of order f has the generator (f / Q^e)(A) v for each Q^e in f."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from fieldjordan.algorithms.decomposition import Cycles, Summands
from fieldjordan.core.bulk import coefficient_rows, stack
from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.factoring.ordering import in_order
from fieldjordan.core.field import E
from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, product_of, shift

#: Divisors are taken in groups of about this degree, so that a long polynomial is divided once for each group.
_GROUP_DEGREE = 48


def _groups(polys: Sequence[Poly[E]]) -> Iterator[list[int]]:
    """Yield the places of runs of polynomials. A run ends once its degrees add up to `_GROUP_DEGREE`."""
    group, degree = [], 0
    for place, q in enumerate(polys):
        group.append(place)
        degree += q.degree
        if degree >= _GROUP_DEGREE or place == len(polys) - 1:
            yield group
            group, degree = [], 0


def divide_out(f: Poly[E], base: Sequence[Poly[E]]) -> tuple[list[tuple[int, int]], Poly[E]]:
    """Return the (index, exponent) of each element of a coprime base that divides f, and what is left of f."""
    exponents = Counter[int]()
    for group in _groups(base):
        whole = product_of([base[index] for index in group])
        while group and f.degree > 0:  # Each turn lowers the degree of f, or shortens the group.
            quotient, rest = divmod(f, whole)
            if rest:
                group = [index for index in group if not rest % base[index]]
                whole = product_of([base[index] for index in group]) if group else whole
            else:
                f = quotient
                exponents.update(group)
    return sorted(exponents.items()), f


def _cofactors(like: Matrix[E], f: Poly[E], divisors: Sequence[Poly[E]]) -> Matrix[E]:
    """Return the rows of coefficients of f over each of some coprime divisors.

    Each is f / G times a short polynomial, where G is the product of its group. That is one product of matrices for the
    group, and so most coefficients are never handled one by one.
    """
    d, parts = f.degree, []
    for group in _groups(divisors):
        own = [divisors[place] for place in group]
        whole = product_of(own)
        if len(own) < _GROUP_DEGREE // 8 or d < 4 * whole.degree:
            parts.append(coefficient_rows(like, [f // q for q in own], d))
            continue
        padded = coefficient_rows(like, [shift(f // whole, whole.degree)], d + whole.degree)
        shifts = stack([padded[:, start : start + d] for start in range(whole.degree, 0, -1)])
        parts.append(coefficient_rows(like, [whole // q for q in own], whole.degree) @ shifts)
    return stack(parts)


def irreducible_base(polys: Sequence[Poly[E]], kernel: MatrixKernel[E]) -> list[Poly[E]]:
    """Return the distinct irreducible factors of these polynomials, in J's order. None is factored twice."""
    base: list[Poly[E]] = []
    for f in distinct(polys):
        base += [q for q, _ in factor(divide_out(f, base)[1], kernel)]
    return in_order(base)


def distinct(polys: Sequence[Poly[E]]) -> list[Poly[E]]:
    """Drop each polynomial that equals the one before it."""
    return [f for i, f in enumerate(polys) if not i or f != polys[i - 1]]


def primary_cycles(summands: Sequence[Summands[E]], base: Sequence[Poly[E]]) -> list[Cycles[E]]:
    """Split each summand along a coprime base of the orders. Cycles come by base element, longest first."""
    if not summands:
        return []
    parts: list[Matrix[E]] = []
    places: dict[tuple[int, int], list[int]] = defaultdict(list)
    count = 0
    for i, group in enumerate(summands):
        f, d = group.order, group.order.degree
        if not i or f != summands[i - 1].order:
            powers = divide_out(f, base)[0]
            cofactors = _cofactors(group.rows, f, [base[index] ** e for index, e in powers])
        starts = range(0, group.rows.shape[0], d)
        if len(powers) == 1:
            parts.append(group.rows[starts])
        else:
            parts += [cofactors @ group.rows[at : at + d] for at in starts]
        for k, (index, e) in enumerate(powers):
            places[index, -e] += range(count + k, count + len(starts) * len(powers), len(powers))
        count += len(starts) * len(powers)
    generators = stack(parts)
    return [Cycles(base[index], -e, generators[rows]) for (index, e), rows in sorted(places.items())]
