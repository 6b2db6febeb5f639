"""The polynomials in the parameters that must not vanish for a generic computation to hold at a point."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from math import prod
from typing import TYPE_CHECKING, Any

from flint.utils.flint_exceptions import DomainError

from fieldjordan.core import upward
from fieldjordan.core.poly import Poly
from fieldjordan.core.text.printing import shorten
from fieldjordan_domains.functionfields import crossovers
from fieldjordan_domains.functionfields.element import RationalFunction, readable
from fieldjordan_domains.functionfields.lifting import distinct_factors
from fieldjordan_domains.functionfields.ring import Native, Quotient, Ring
from fieldjordan_domains.shared.fraction_free import bareiss_step, sylvester_rows
from fieldjordan_domains.shared.threads import exclusive

if TYPE_CHECKING:
    from fieldjordan_domains.functionfields.field import FunctionField


_Rows = Sequence[Sequence[RationalFunction]]


@dataclass(frozen=True, repr=False)
class Determinant:
    """A determinant that is too large to expand."""

    name: str
    rows: tuple[tuple[RationalFunction, ...], ...]

    def to_sympy(self) -> Any:
        """Return SymPy's unevaluated determinant. Substitute numbers, and then call `doit`."""
        import sympy

        return sympy.Determinant(sympy.ImmutableMatrix([[e.to_sympy() for e in row] for row in self.rows]))

    def __reduce__(self) -> tuple[Any, ...]:
        return upward.restorers.determinant, (self.name, self.rows)

    def __repr__(self) -> str:
        return self.name


class Conditions:
    """A growing set of conditions, each irreducible where that is cheap."""

    def __init__(self, field: FunctionField) -> None:
        self._field = field
        self._found: list[Native] = []
        self._unexpanded: list[Determinant] = []

    def _add(self, f: Native) -> None:
        for known in self._found:
            with suppress(DomainError):  # An exact division stops at the first term that is left over.
                while not f.is_constant():
                    f /= known
        if not f.is_constant():
            is_short = len(f) <= crossovers.FACTORED_TO_WHOLE_CONDITION_TERMS
            self._found += distinct_factors(self._field._ring, f) if is_short else [f]

    def defined(self, elements: Iterable[RationalFunction]) -> None:
        """Require that these have values."""
        for e in elements:
            self._add(e._value[1])

    def invertible(self, rows: _Rows, name: str) -> None:
        """Require that a matrix's entries have values, and that its determinant is not zero."""
        ring = self._field._ring
        self.defined(e for row in rows for e in row)
        alone, rest = _peeled([[e._value for e in row] for row in rows])
        last = _determinant(ring, [ring.cleared(row)[0] for row in rest])
        if last is None:
            self._unexpanded.append(Determinant(shorten(name, 100), tuple(map(tuple, rows))))
            return
        for part in (*alone, last):
            self._add(ring.reduce(part))

    def coprime(self, f: Poly[RationalFunction], g: Poly[RationalFunction], name: str) -> None:
        """Require that the resultant of a monic f and a g that is not zero is not zero."""
        self.invertible(sylvester_rows(f.coefficients, g.coefficients, self._field.element(0)), name)

    def listed(self) -> tuple[RationalFunction | Determinant, ...]:
        """Return the conditions that can fail, the shortest first."""
        field = self._field
        ring = field._ring
        # Where a root is not zero, neither is any factor of its radicand.
        powers = [
            ring.reduce(y**level.degree)
            for level in field._root_levels
            if (y := ring.variables[level.place]) in self._found
        ]
        needed = [f for f in self._found if ring.is_algebraic(f) or all(power % f for power in powers)]
        ordered = sorted(needed, key=lambda f: (f.total_degree(), len(f)))
        found = [field._polynomial(readable(field, [f])[0]) for f in ordered]
        return (*(e for e in found if e.in_base() is None and _can_vanish(field, e)), *self._unexpanded)


def _can_vanish(field: FunctionField, e: RationalFunction) -> bool:
    """Tell that a condition is no exponential, and no number that is seen to differ from zero."""
    if all(g.is_name for g in field._all_generators) or len(e._value[0]) > 100:
        return True
    import sympy

    value = e.to_sympy()
    with exclusive():
        return not (isinstance(value, sympy.exp) or (value.is_number and value.is_zero is False))


def _peeled(rows: list[list[Quotient]]) -> tuple[list[Native], list[list[Quotient]]]:
    """Take out the entries that are alone in their row or column. Return their numerators, and the minor left."""
    numerators: list[Native] = []
    turns = 0
    while rows and turns < 2:  # Each turn takes out a row or transposes, and two transposes in a row end it.
        i = next((i for i, row in enumerate(rows) if sum(bool(top) for top, _ in row) == 1), None)
        if i is None:
            rows, turns = [list(column) for column in zip(*rows, strict=True)], turns + 1
            continue
        j = next(j for j, (top, _) in enumerate(rows[i]) if top)
        numerators.append(rows.pop(i)[j][0])
        rows, turns = [row[:j] + row[j + 1 :] for row in rows], 0
    return numerators, rows


def _determinant(ring: Ring, rows: list[list[Native]]) -> Native | None:
    """Return the determinant by Bareiss's method, up to sign and without the relations, or None if that takes long."""
    previous, work = ring.one, 0
    while rows:
        sizes = [(len(x), x.total_degree(), i, j) for i, row in enumerate(rows) for j, x in enumerate(row) if x]
        if not sizes:
            return ring.zero
        _, _, i, j = min(sizes)
        largest = max(sizes)
        dense = prod(2 * int(d) + 1 for d in rows[largest[2]][largest[3]].degrees())
        work += (len(rows) - 1) ** 2 * min(largest[0] ** 2, 20 * dense)
        if work > crossovers.EXPANDED_TO_NAMED_DETERMINANT_PRODUCTS:
            return None
        top = rows.pop(i)
        rows = [bareiss_step(row, top, j, previous) for row in rows]
        rows = [row[:j] + row[j + 1 :] for row in rows]
        previous = top[j]
    return previous
