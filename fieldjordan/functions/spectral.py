"""The spectral components of a matrix, from which every function of it follows.

f(A) is the sum of f^(k)(r) / k! Z_k(r) over the eigenvalues r, where Z_k(r) is (A - r)^k times the projector of r.
These are the residues of the resolvent B(z) / m(z), with m the minimal polynomial and B(z) = (m(z) - m(A)) / (z - A):
the paper's comatrix, expanded at r. No basis is inverted, and all the roots of one factor share one formula.
"""

from dataclasses import dataclass, replace
from typing import Generic

from fieldjordan.core.errors import VerificationError
from fieldjordan.core.factoring.factors import factor, require_factoring
from fieldjordan.core.field import E
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.poly import Poly, monomial, scale, shift
from fieldjordan.core.progress import report
from fieldjordan.forms.invariants import minpoly
from fieldjordan_domains.algebraic import are_numbers, constants


@dataclass(frozen=True)
class Component(Generic[E]):
    """Z_0, ..., Z_(e-1) at a root r of one factor Q of degree d.

    Row i of `terms[k]` holds, entry by entry, the coefficient of r^i in denominator(r) Z_k(r). The denominator is kept
    apart since its inverse mod Q is as long as Q's discriminant.
    """

    factor: Poly[E]
    denominator: Poly[E]
    terms: tuple[Matrix[E], ...]

    def without_denominator(self) -> "Component[E]":
        """Return the same component with the denominator 1."""
        q, one = self.factor, self.factor**0
        if self.denominator == one:
            return self
        weight, kernel = pow(self.denominator, -1, q), kernel_of(self.terms[0])
        change = kernel.from_polys([shift(weight, i) % q for i in range(q.degree)], q.degree).T
        return replace(self, denominator=one, terms=tuple(change @ term for term in self.terms))


def _step(series: list[Poly[E]], q: Poly[E]) -> list[Poly[E]]:
    """Multiply a series in z - r, with coefficients mod Q, by z."""
    return [shift(c, 1) % q + series[s - 1] if s else shift(c, 1) % q for s, c in enumerate(series)]


def _reciprocal(m: Poly[E], q: Poly[E], e: int) -> tuple[list[Poly[E]], Poly[E]]:
    """Return e terms of the series of (z - r)^e / m(z), as numerators and their common denominator."""
    taylor = [q * 0] * (2 * e)
    for c in reversed(constants(m)):
        taylor = _step(taylor, q)
        taylor[0] += c
    g, unit = taylor[e:], q**0
    apart = q.degree > 2 and (e == 1 or not are_numbers(m))
    if not apart:
        unit = pow(g[0], -1, q)
        g = [c * unit % q for c in g]
    lead = [q**0]
    while len(lead) <= e:
        lead.append(lead[-1] * g[0] % q)
    weighted = [c * power % q for c, power in zip(g[1:], lead, strict=False)]
    terms = [unit]  # Term s is still to be divided by g_0^(s+1).
    while len(terms) < e:
        terms.append(-sum((w * v for w, v in zip(weighted, reversed(terms), strict=False)), q * 0) % q)
    return [v * lead[e - 1 - s] % q for s, v in enumerate(terms)], lead[e]


def _coefficients(m: Poly[E], q: Poly[E], e: int) -> tuple[list[list[Poly[E]]], Poly[E]]:
    """Return, for each k, the coefficients mod Q of I, A, A^2, ... in Z_k, and their denominator."""
    reciprocal, denominator = _reciprocal(m, q, e)
    series, projector = [q * 0] * e, []
    for c in m.coefficients[:0:-1]:  # Horner's rule gives B's coefficients, the highest power of A first.
        series = [b + scale(u, c) for b, u in zip(_step(series, q), reciprocal, strict=True)]
        projector.append(series[-1])
    rows = [projector[::-1]]
    while len(rows) <= e:
        row = rows[-1]
        triples = zip([q * 0, *row], row, m.coefficients, strict=False)
        rows.append([before - shift(own, 1) % q - scale(row[-1], c) for before, own, c in triples])
    if any(rows.pop()):
        raise VerificationError("a spectral component is not killed by its eigenvalue's power")
    return rows, denominator


def _flat_powers(a: Matrix[E], m: Poly[E]) -> Matrix[E]:
    """Return I, A, ..., A^(deg m - 1), each as one row, and prove that m(A) = 0."""
    kernel, n = kernel_of(a), a.shape[0]
    powers = [kernel.identity(n)]
    while len(powers) <= m.degree:
        powers.append(kernel.mul(powers[-1], a))
        report("Powers of the matrix", len(powers), m.degree + 1)
    flat = kernel.from_rows([[e for row in power.tolist() for e in row] for power in powers], n * n)
    if not kernel.is_zero(kernel.mul(kernel.from_polys([m], m.degree + 1), flat)):
        raise VerificationError("the minimal polynomial does not kill the matrix")
    return kernel.take_rows(flat, range(m.degree))


def components(a: Matrix[E]) -> tuple[Component[E], ...]:
    """Return one component for each factor of the minimal polynomial, in J's order. The factors must be separable."""
    require_factoring(a.field)
    if not a.shape[0]:
        return ()
    kernel, m = kernel_of(a), minpoly(a)
    powers, found, factors = _flat_powers(a, m), [], factor(m)
    for q, e in factors:
        rows, denominator = _coefficients(m, q, e)
        terms = tuple(kernel.mul(kernel.from_polys(row, q.degree).T, powers) for row in rows)
        found.append(Component(q, denominator, terms))
        report("Spectral components", len(found), len(factors))
    return tuple(found)


def is_at_zero(component: Component[E]) -> bool:
    """Tell whether this is the component of the eigenvalue 0."""
    return component.factor == monomial(component.factor.field, 1)
