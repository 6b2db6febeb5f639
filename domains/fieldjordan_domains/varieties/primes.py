"""The irreducible components of a variety."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import count
from random import Random

from flint import fmpq_poly

from fieldjordan.core.poly import poly
from fieldjordan.core.progress import unreported
from fieldjordan_domains.functionfields.ring import Native
from fieldjordan_domains.varieties.fibers import Extended, Fiber
from fieldjordan_domains.varieties.groebner import factored_bases, generated
from fieldjordan_domains.varieties.ideals import Ideal
from fieldjordan_domains.varieties.space import SPARE, Space


def components(start: Ideal, polys: Iterable[Native], nonzero: Sequence[Native] = (), least: int = 0) -> list[Ideal]:
    """Return the minimal primes over an ideal and some polynomials, largest first.

    Those of a dimension below `least` are left out, and so are those that hold one of the irreducible `nonzero`.
    """
    found: dict[tuple[str, ...], Ideal] = {}
    waiting = [(start, list(polys), list(nonzero))]
    while waiting:  # Each new ideal is larger than the one that it came from.
        for ideal, apart in factored_bases(*waiting.pop()):
            if ideal.dimension < least or any(ideal.lies_in(prime) for prime in found.values()):
                continue
            prime, cuts = _split(ideal)
            if prime is not None and not any(f in prime for f in apart):
                found[prime.key] = prime
            cuts = [f for f in cuts if f not in apart]
            waiting += [(ideal, [f], [*apart, *cuts[:i]]) for i, f in enumerate(cuts)]
    largest: list[Ideal] = []
    for prime in sorted(found.values(), key=lambda prime: -prime.dimension):
        if not any(prime.dimension < other.dimension and prime.lies_in(other) for other in largest):
            largest.append(prime)
    return largest


def _split(ideal: Ideal) -> tuple[Ideal | None, list[Native]]:
    """Return a component, if one is found, and polynomials outside the ideal. Each other zero is a zero of one."""
    space = ideal.space
    rest = _without_linear_variables(ideal)
    factors = _factors_over_base(space, rest[0]) if len(rest) == 1 else None
    if not rest or (factors is not None and [e for _, e in factors] == [1]):
        return ideal, []
    if factors is not None:
        return None, [q for q, _ in factors]
    if len(rest) == 1 and (cuts := _cuts_over_base(space, rest[0])):
        return None, cuts
    if (by_norm := _split_by_norm(ideal)) is not None:
        return by_norm
    extended = Extended(ideal)
    cuts = _zero_divisors(ideal, extended)
    if cuts:
        return None, [*cuts, *extended.leading]
    prime = ideal
    for h in extended.leading:
        prime = saturated(prime, h)
    return prime, [] if prime.basis == ideal.basis else extended.leading


def _without_linear_variables(ideal: Ideal) -> list[Native]:
    """Solve for each variable that a relation gives as a polynomial, and return the relations that are left."""
    space = ideal.space
    polys = sorted((f for f in ideal.polys if space.variables_of(f)), key=len)
    while True:  # Each pass removes a variable.
        choices = (
            (f, place, slope)
            for f in polys
            for place in space.variables_of(f)
            if (slope := f.derivative(place)).is_constant()
        )
        choice = next(choices, None)
        if choice is None:
            return polys
        f, place, slope = choice
        value = space.ring.variables[place] - f / slope
        polys = [space.substitute(g, place, value, space.ring.one) for g in polys if g is not f]
        polys = [g % space.relations[0] if space.constant else g for g in polys]
        polys = sorted(filter(None, polys), key=len)


def _factors_over_base(space: Space, f: Native) -> list[tuple[Native, int]] | None:
    """Factor over QQ, or in one variable over a number field. Otherwise return None."""
    if not space.constant:
        return space.factors(f)
    places = space.variables_of(f)
    if len(places) > 1:
        return None
    for _ in range(space.ring.levels[0].degree):
        space.work.factoring(f)
    return [(space.from_poly(q, places[0]), e) for q, e in space.to_poly(f, places[0]).factor()]


def _split_by_norm(ideal: Ideal) -> tuple[Ideal | None, list[Native]] | None:
    """Try to split points on a curve such as the circle by an equation's norm, which is cheaper than a matrix's."""
    space = ideal.space
    if ideal.dimension or space.dimension != 1 or ideal.order is not space.order:
        return None
    f = next(filter(None, map(space.reduce, ideal.polys)))
    factors = [q for q, _ in space.factors(space.rationalized(f)[1])]
    member = next((q for q in factors if q in ideal), None)
    if member is None:
        return None, factors
    # The algebra holds the field that this polynomial defines, and is that field if it is no larger.
    return (ideal, []) if member.total_degree() == len(Fiber(ideal).monomials) else None


def _cuts_over_base(space: Space, f: Native) -> list[Native]:
    """Factor in one variable over a number field and the other parameters. Return none unless that splits f.

    The factors are monic there, so the leading coefficient is a cut too.
    """
    field, places = space.field, space.variables_of(f)
    if not all(space.ring.height < place < space.fiber for place in places) or field._roots:
        return []
    place = min(places, key=lambda place: f.degrees()[place])
    coefficients = space.ring.split(f, place)
    for _ in range(space.ring.levels[0].degree * len(coefficients)):
        space.work.factoring(f)
    with unreported():
        factors = poly([field._polynomial(field._ring.take(c)) for c in coefficients], field).factor()
    if [e for _, e in factors] == [1]:
        return []
    cleared = (field._ring.cleared([c._value for c in q.coefficients])[0] for q, _ in factors)
    cuts = [space.ring.take(field._ring.join(tops, place)) for tops in cleared]
    return [*cuts, *space.distinct_factors([coefficients[-1]])]


def _zero_divisors(ideal: Ideal, extended: Extended) -> list[Native]:
    """Return none if the ideal is prime over the fractions of its free variables, and else factors of a member.

    A polynomial whose characteristic polynomial on one fiber is irreducible proves it prime. If it is not radical, the
    minimal polynomial of a variable shows that. If it is, nearly every linear form separates its zeros. So this ends.
    """
    space, rng = ideal.space, Random(0)
    variables = [space.ring.variables[place] for place in extended.bound]
    for attempt in count():
        fiber = extended.fiber(rng, 30 + 10 * attempt)
        if fiber is None:
            continue
        mixed = sum(rng.randint(1, 2 + attempt) * v for v in variables)
        forms = [*sorted(variables, key=lambda v: -_highest_power(ideal, v)), mixed]
        # A fiber may split by chance, and a minimal polynomial over the free variables is dear. So look at two first.
        is_trial = ideal.dimension and attempt < 2
        for form in forms[-1:] if is_trial else forms:
            factors = _factors_on_fiber(space, fiber, form)
            if factors is None:
                continue
            if [e for _, e in factors] == [1] and factors[0][0].degrees()[SPARE] == len(fiber.monomials):
                return []
            if is_trial:
                continue
            if ideal.dimension:
                factors = [(q, e) for q, e in space.factors(extended.minimal_polynomial(form)) if q.degrees()[SPARE]]
            if [e for _, e in factors] != [1]:
                return [space.substitute(q, SPARE, form, space.ring.one) for q, _ in factors]
    raise AssertionError


def _highest_power(ideal: Ideal, variable: Native) -> int:
    place = ideal.space.ring.variables.index(variable)
    return max(int(f.degrees()[place]) for f in ideal.polys)


def _factors_on_fiber(space: Space, fiber: Fiber, form: Native) -> list[tuple[Native, int]] | None:
    """Factor a form's characteristic polynomial. Return None if that is a power of its irreducible minimal one."""
    matrix, degree = fiber.matrix(form), len(fiber.monomials)
    space.work.spend(degree**4 * fiber.words // 200)
    factors: list[tuple[fmpq_poly, int]] = matrix.charpoly().factor()[1]
    natives = [(space.ring.join(q.coeffs(), SPARE), e) for q, e in factors]
    is_power = len(natives) == 1 and natives[0][1] > 1
    if is_power and space.substitute(natives[0][0], SPARE, form, space.ring.one) in fiber.ideal:
        return None
    return natives


def saturated(ideal: Ideal, h: Native) -> Ideal:
    """Return the ideal without its components on which h vanishes."""
    space = ideal.space
    order = space.ordered((SPARE,), *ideal.order.blocks)
    larger = generated(space, order, [*ideal.polys, space.ring.variables[SPARE] * h - 1])
    assert larger is not None  # A polynomial in the free variables is not zero on the largest component.
    return larger.restricted(ideal.order)
