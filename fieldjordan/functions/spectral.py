"""The spectral components of a matrix, from which every function of it follows.

f(A) is the sum of f^(k)(r) / k! Z_k(r) over the eigenvalues r, where Z_k(r) is (A - r)^k times the projector of r.
These are the coefficients of the resolvent's expansion at r. No basis is inverted, and all the roots of one factor
share one formula.
"""

from collections.abc import Mapping, Set
from dataclasses import dataclass, replace
from functools import cache
from typing import Generic, NamedTuple

from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly, monomial, scale, shift
from fieldjordan.core.progress import report
from fieldjordan.functions.factored import Factored, Factoring
from fieldjordan.functions.transfer import Indices, Resolvent, TransferMatrix
from fieldjordan_domains.algebraic import are_numbers, constants

#: The first terms of a series in z - r. Each is a polynomial in r, reduced by r's minimal polynomial.
Series = list[Poly[E]]


@dataclass(frozen=True)
class Component(Generic[E]):
    """Some entries of Z_0, ..., Z_(e-1), at a root r of one factor Q of degree d. Z_(e-1) is not zero there.

    Row i of `terms[k]` holds, entry by entry, the coefficient of r^i in Z_k(r) denominator(r) / scale. The denominator
    is kept apart since its inverse mod Q is as long as Q's discriminant.
    """

    factor: Poly[E]
    denominator: Poly[E]
    terms: tuple[Matrix[E], ...]
    scale: Factored[E]

    def without_denominator(self) -> "Component[E]":
        """Return the same component with the denominator 1."""
        q, one = self.factor, self.factor**0
        if self.denominator == one:
            return self
        weight, kernel = pow(self.denominator, -1, q), kernel_of(self.terms[0])
        change = kernel.from_polys([shift(weight, i) % q for i in range(q.degree)], q.degree).T
        return replace(self, denominator=one, terms=tuple(change @ term for term in self.terms))


class Patch(NamedTuple, Generic[E]):
    """The components of one submatrix, whose entries count row by row."""

    rows: Indices
    columns: Indices
    components: tuple[Component[E], ...]


class Expansion(NamedTuple, Generic[E]):
    """The components of L f(A) R. An entry is the sum over the patches that hold it."""

    factoring: Factoring[E]
    patches: tuple[Patch[E], ...]

    @property
    def components(self) -> list[Component[E]]:
        """Those of every patch."""
        return [component for patch in self.patches for component in patch.components]


def _step(series: Series[E], q: Poly[E]) -> Series[E]:
    """Multiply a series by z."""
    return [shift(c, 1) % q + series[s - 1] if s else shift(c, 1) % q for s, c in enumerate(series)]


def _taylor(f: Poly[E], q: Poly[E], length: int) -> Series[E]:
    series = [q * 0] * length
    for c in reversed(constants(f)):
        series = _step(series, q)
        series[0] += c
    return series


def _times(a: Series[E], b: Series[E], q: Poly[E]) -> Series[E]:
    return [sum((a[i] * b[s - i] for i in range(s + 1)), q * 0) % q for s in range(len(a))]


def _reciprocal(g: Series[E], q: Poly[E]) -> tuple[Series[E], Poly[E]]:
    """Return 1 / g as numerators and their common denominator."""
    e, lead = len(g), [q**0]
    while len(lead) <= e:
        lead.append(lead[-1] * g[0] % q)
    weighted = [c * power % q for c, power in zip(g[1:], lead, strict=False)]
    terms = [q**0]  # Term s is still to be divided by g_0^(s+1).
    while len(terms) < e:
        terms.append(-sum((w * v for w, v in zip(weighted, reversed(terms), strict=False)), q * 0) % q)
    return [v * lead[e - 1 - s] % q for s, v in enumerate(terms)], lead[e]


class _Divisor(NamedTuple, Generic[E]):
    """A polynomial near a root, as the series times norm / multiplier."""

    series: Series[E]
    multiplier: Poly[E]
    norm: Factored[E]


class _Residues(Generic[E]):
    """Expands quotients at their poles."""

    def __init__(self, factoring: Factoring[E]) -> None:
        self._factoring = factoring
        self._divisor = cache(self._find_divisor)

    def _find_divisor(self, p: Poly[E], q: Poly[E], length: int) -> _Divisor[E]:
        """Return P, or Q / (z - r), at a root r of Q. Its series begins with 1 where the norm is short."""
        series = _taylor(q, q, length + 1)[1:] if p is q else _taylor(p, q, length)
        first, multiplier = series[0], q**0
        if first.degree > 0 and q.degree > 2:
            return _Divisor(series, multiplier, self._factoring.one)
        if first.degree > 0:  # The conjugate of u + v r is u - v (p + r).
            multiplier = first - scale(q.derivative(), first.coefficients[1])
        norm = (first * multiplier % q).coefficients[0]
        rest = [scale(c * multiplier % q, q.field.inv(norm)) for c in series[1:]]
        return _Divisor([q**0, *rest], multiplier, self._factoring(norm))

    def _inverse(self, poles: Mapping[Poly[E], int], q: Poly[E]) -> tuple[Series[E], Poly[E], Factored[E]]:
        """Return (z - r)^e over the product of the poles, as a series, its denominator and its scale."""
        e = poles[q]
        total, multiplier, norm = _taylor(q**0, q, e), q**0, self._factoring.one
        for p, exponent in poles.items():
            divisor = self._divisor(p, q, e)
            norm *= divisor.norm**exponent
            for _ in range(exponent if e > 1 or q.degree > 1 else 0):
                total = _times(total, divisor.series, q)
                multiplier = multiplier * divisor.multiplier % q
        if e > 1 and total[0].degree > 0 and are_numbers(q) and are_numbers(total[0]):
            unit = pow(total[0], -1, q)
            total, multiplier = [c * unit % q for c in total], multiplier * unit % q
        series, denominator = _reciprocal(total, q)
        return [c * multiplier % q for c in series], denominator, norm**-1

    def components(self, quotient: TransferMatrix[E]) -> tuple[Component[E], ...]:
        """Return one component for each pole that is not cancelled in every entry."""
        kernel, (rows, columns) = kernel_of(quotient.coefficients[0]), quotient.coefficients[0].shape
        flat = [[e for row in c.tolist() for e in row] for c in quotient.coefficients]
        numerators, found = kernel.from_rows(flat, rows * columns), []
        for q in quotient.poles:
            series, denominator, factor = self._inverse(quotient.poles, q)
            at_powers = [series]
            while len(at_powers) < len(flat):
                at_powers.append(_step(at_powers[-1], q))
            weights = reversed(list(zip(*at_powers, strict=True)))
            terms = [kernel.from_polys(row, q.degree).T @ numerators for row in weights]
            while terms and kernel.is_zero(terms[-1]):
                terms.pop()
            if terms:
                found.append(Component(q, denominator, tuple(terms), quotient.scale * factor))
            report("Spectral components", len(found), len(quotient.poles))
        return tuple(found)


def expansion(left: Matrix[E], a: Matrix[E], right: Matrix[E], free_columns: Set[int]) -> Expansion[E]:
    """Return the components of L f(A) R, over a field of characteristic 0 that factors."""
    factoring = Factoring(a.field)
    residues, parts = _Residues(factoring), Resolvent(a, factoring).between(left, right, free_columns)
    return Expansion(
        factoring, tuple(Patch(rows, columns, residues.components(value)) for rows, columns, value in parts)
    )


def is_at_zero(component: Component[E]) -> bool:
    """Tell whether this is a component of the eigenvalue 0."""
    return component.factor == monomial(component.factor.field, 1)
