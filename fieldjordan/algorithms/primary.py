"""From cyclic summands to cycles: a summand of order f has the generator (f / Q^e)(A) v for each Q^e in f."""

from collections import defaultdict
from collections.abc import Sequence

from fieldjordan.algorithms.decomposition import Cycles, Summands
from fieldjordan.core.bulk import coefficient_rows, stack
from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.factoring.ordering import in_order
from fieldjordan.core.field import E
from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly


def divide_out(f: Poly[E], base: Sequence[Poly[E]]) -> tuple[list[tuple[int, int]], Poly[E]]:
    """Return the (index, exponent) of each element of a coprime base that divides f, and what is left of f."""
    powers = []
    for index, q in enumerate(base):
        exponent = 0
        while f.degree >= q.degree and not (division := divmod(f, q))[1]:
            f, exponent = division[0], exponent + 1
        if exponent:
            powers.append((index, exponent))
    return powers, f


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
            cofactors = coefficient_rows(group.rows, [f // base[index] ** e for index, e in powers], d)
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
