"""An ideal over the fractions of its free variables, where it has finitely many zeros, and its fiber over a point."""

from __future__ import annotations

from collections.abc import Mapping
from random import Random

from flint import fmpq_mat

from fieldjordan_domains.functionfields.ring import Native
from fieldjordan_domains.varieties.groebner import generated, in_order
from fieldjordan_domains.varieties.ideals import Ideal
from fieldjordan_domains.varieties.orders import Monomial, divides
from fieldjordan_domains.varieties.space import SPARE
from fieldjordan_domains.varieties.work import words

#: The coefficient of each monomial in some of the variables.
Vector = dict[Monomial, Native]


class Fiber:
    """The finite algebra over QQ that is left when an ideal's free variables have values.

    Attributes:
        monomials: A basis, which starts with 1.
    """

    def __init__(self, ideal: Ideal) -> None:
        self.ideal = ideal
        self.monomials = [(0,) * len(ideal.order.places)]
        self._index = {self.monomials[0]: 0}
        for monomial in self.monomials:  # The list grows as it is read, up to the algebra's dimension.
            ideal.space.work.spend(10 + len(monomial) * len(ideal.leads))
            for i in range(len(monomial)):
                larger = (*monomial[:i], monomial[i] + 1, *monomial[i + 1 :])
                if larger not in self._index and not any(divides(lead, larger) for lead in ideal.leads):
                    self._index[larger] = len(self.monomials)
                    self.monomials.append(larger)

    def matrix(self, f: Native) -> fmpq_mat:
        """Return the matrix whose row i holds the coordinates of f times monomial i."""
        ideal, count = self.ideal, len(self.monomials)
        ideal.space.work.spend(count**2)
        matrix = fmpq_mat(count, count)
        for i, monomial in enumerate(self.monomials):
            for exponents, c in ideal.normal(f * ideal.order.decode(ideal.order.term(monomial))).terms():
                matrix[i, self._index[tuple(int(exponents[place]) for place in ideal.order.places)]] = c
        return matrix

    def by_one_variable(self) -> list[tuple[int, Native]]:
        """Return the minimal polynomial of a variable that generates the algebra, if any does, and the others in it.

        Each comes as a variable's place and a polynomial that vanishes.
        """
        space, count = self.ideal.space, len(self.monomials)
        matrices = {place: self.matrix(space.ring.variables[place]) for place in self.ideal.order.places}
        for place, matrix in matrices.items():
            space.work.spend(count**4 * self.words // 100)
            powers = [fmpq_mat(1, count, [1, *[0] * (count - 1)])]
            for _ in range(count):
                powers.append(powers[-1] * matrix)
            basis = fmpq_mat([row.entries() for row in powers[:-1]]).transpose()
            if basis.rank() < count:
                continue
            targets = {place: (space.ring.variables[place] ** count, powers[-1])}
            targets |= {i: (space.ring.variables[i], powers[0] * m) for i, m in matrices.items() if i != place}
            return [
                (i, f - space.ring.join(basis.solve(row.transpose()).entries(), place))
                for i, (f, row) in targets.items()
            ]
        return []

    @property
    def words(self) -> int:
        """The length of the numbers in the algebra's relations."""
        return max(map(words, self.ideal.basis))


def fiber_over(ideal: Ideal, values: Mapping[int, int]) -> Fiber | None:
    """Return the fiber at these values of the free variables, or None if it is empty or not finite."""
    if not values:
        return Fiber(ideal)
    order = ideal.space.ordered(place for place in ideal.order.places if place not in values)
    special = generated(ideal.space, order, [f.subs(values) for f in ideal.polys])
    return None if special is None or special.dimension else Fiber(special)


class Extended:
    """An ideal over QQ(U), where U are its free variables.

    Attributes:
        bound: The other variables.
        leading: The irreducible factors of the leading coefficients. Where none vanishes, the fibers are alike.
    """

    def __init__(self, ideal: Ideal) -> None:
        self._space = space = ideal.space
        self._free = ideal.free
        self.bound = tuple(place for place in ideal.order.places if place not in ideal.free)
        self._ideal = block = in_order(ideal, space.ordered(self.bound, ideal.free)) if ideal.free else ideal
        self._leads: list[tuple[Monomial, Native]] = []
        for f, lead in zip(block.polys, block.leads, strict=True):
            monomial = lead[: len(self.bound)]
            if not any(divides(other, monomial) for other, _ in self._leads):
                self._leads.append((monomial, self._vector(f)[monomial]))
        self.leading = space.distinct_factors(c for _, c in self._leads)

    def _vector(self, f: Native) -> Vector:
        self._space.work.spend(10 + len(f) * 15)
        tables: dict[Monomial, dict[Monomial, object]] = {}
        for exponents, c in f.terms():
            rest = tuple(0 if place in self.bound else e for place, e in enumerate(exponents))
            tables.setdefault(tuple(int(exponents[place]) for place in self.bound), {})[rest] = c
        return {monomial: self._space.ring.context.from_dict(table) for monomial, table in tables.items()}

    def fiber(self, rng: Random, spread: int) -> Fiber | None:
        """Return the fiber over a random point, or None if a leading coefficient vanishes there."""
        values = {place: rng.randint(-spread, spread) for place in self._free}
        return fiber_over(self._ideal, values) if all(h.subs(values) for h in self.leading) else None

    def _normal(self, f: Native) -> tuple[Native, Native]:
        """Return c f's remainder over QQ(U), and the polynomial c in U that keeps it free of fractions."""
        scale = self._space.ring.one
        while True:  # Each pass removes the largest monomial that a leading one divides.
            f = self._ideal.normal(f)
            monomials = sorted(self._vector(f), key=lambda m: (sum(m), [-e for e in reversed(m)]), reverse=True)
            c = next((c for monomial in monomials for lead, c in self._leads if divides(lead, monomial)), None)
            if c is None:
                return f, scale
            f, scale = self._space.times(f, c), self._space.times(scale, c)

    def minimal_polynomial(self, form: Native) -> Native:
        """Return a polynomial's minimal polynomial over QQ(U), in the spare variable, by Krylov's method."""
        space, zero = self._space, self._space.ring.zero
        rows: list[tuple[Monomial, Vector, Native]] = []
        power, name = space.ring.one, space.ring.one  # The power is the name's value at the form.
        while True:  # The rows stay independent, so there are no more of them than the fibers have points.
            vector, relation = self._vector(power), name
            for pivot, row, row_name in rows:
                if pivot in vector:
                    keep, take = row[pivot], vector[pivot]
                    entries = {
                        m: space.dot((keep, -take), (vector.get(m, zero), row.get(m, zero))) for m in row | vector
                    }
                    relation = space.dot((keep, -take), (relation, row_name))
                    reduced = space.primitive([*entries.values(), *space.ring.split(relation, SPARE)])
                    vector = {m: c for m, c in zip(entries, reduced, strict=False) if c}
                    relation = space.ring.join(reduced[len(entries) :], SPARE)
            if not vector:
                return relation
            rows.append((min(vector, key=lambda m: len(vector[m])), vector, relation))
            power, scale = self._normal(power * form)
            name *= scale * space.ring.variables[SPARE]
