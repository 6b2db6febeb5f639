"""The guard against relations between generators that nobody has found.

A function field computes as if its parameters were independent. Putting in their true values is a homomorphism, so what
comes out as zero is zero. What comes out as not zero is another matter. The field and its kernels therefore bring here
all that they divide by, take as a pivot, or call unequal or coprime, and ball arithmetic proves that it is not zero at
any of the field's fixed points. The whole computation is then true near each of them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from math import comb, prod
from typing import TYPE_CHECKING, Any

import sympy
from flint import acb, acb_mat, acb_poly

from fieldjordan.core.errors import InputError
from fieldjordan.core.text.printing import shorten
from fieldjordan_domains.algebraic import NumberField
from fieldjordan_domains.functionfields.enclosures import Enclosures
from fieldjordan_domains.functionfields.independence import proved_independent
from fieldjordan_domains.functionfields.ring import Native, Quotient
from fieldjordan_domains.functionfields.samples import Sample, samples_for
from fieldjordan_domains.functionfields.spelling import Jet, in_jets
from fieldjordan_domains.shared.fraction_free import sylvester_rows
from fieldjordan_domains.shared.threads import lazy, working_precision

if TYPE_CHECKING:
    from fieldjordan_domains.functionfields.field import FunctionField

#: The precisions that are tried in turn. The last is for entries that hold long numbers.
_PRECISIONS = (64, 256, 1024, 4096, 2**16)
_LONG_NUMBER_BITS = 256
_REMEMBERED_MONOMIALS = 4096
_SQUARINGS = 256
#: A wider ball round zero shows only that the value was not reached.
_NARROW = 2**-32


class _Values:
    """The values of a ring's polynomials at one point and one precision."""

    def __init__(self, field: FunctionField, expressions: dict[int, Any], enclosures: Enclosures, bits: int) -> None:
        self._field, self._expressions, self._enclosures, self._bits = field, expressions, enclosures, bits
        self._variables: dict[int, acb] = {}
        self._monomials: dict[tuple[int, ...], acb] = {}

    def _variable(self, place: int) -> acb:
        if place not in self._variables:
            field, base = self._field, self._field.base
            if place not in self._expressions:
                assert isinstance(base, NumberField)
                return self._variables.setdefault(place, base.generator.ball(self._bits))
            scales = {level.place: scale for level, scale in zip(field._root_levels, field._root_scales, strict=True)}
            scale = self.polynomial(scales[place]) if place in scales else 1
            self._variables[place] = self._enclosures(self._expressions[place]) * scale
        return self._variables[place]

    def polynomial(self, f: Native) -> acb:
        known, total = self._monomials, acb(0)
        if len(known) > _REMEMBERED_MONOMIALS:
            known.clear()
        for exponents, c in f.terms():
            value = known.get(exponents)
            if value is None:
                powers = (self._variable(place) ** int(e) for place, e in enumerate(exponents) if e)
                value = known[exponents] = prod(powers, start=acb(1))
            total += value * c
        return total

    def quotients(self, values: Iterable[Quotient]) -> list[acb]:
        return [self.polynomial(top) / self.polynomial(bottom) for top, bottom in values]


_Quantity = Callable[[_Values], acb]


def guard_of(field: FunctionField) -> Guard | None:
    """Return a field's guard, or None if its generators are proved to have no relation that it lacks."""
    trusted = proved_independent([g.expression for g in field._parameters])
    first = field._ring.height + 1
    doubtful = {place for place, g in enumerate(field._parameters, first) if g.expression not in trusted}
    for level in field._root_levels:
        if any(level.relation.degrees()[place] > 0 for place in doubtful):
            doubtful.add(level.place)
    return Guard(field, doubtful) if doubtful else None


class Guard:
    """Proofs by ball arithmetic that quantities of one field are not zero."""

    def __init__(self, field: FunctionField, doubtful: set[int]) -> None:
        self._field, self._doubtful = field, doubtful
        generators = zip(field._places, field._all_generators, strict=True)
        self._expressions = {place: in_jets(g.expression) for place, g in generators}
        self._values: dict[tuple[Sample, int], _Values] = {}

    @lazy
    def _samples(self) -> list[Sample]:
        return samples_for(list(self._expressions.values()))

    @lazy
    def _precisions(self) -> Sequence[int]:
        expressions = self._expressions.values()
        if any(e.has(sympy.Integral) for e in expressions):
            return _PRECISIONS[:2]
        sizes = (int(max(abs(r.p), r.q)).bit_length() for e in expressions for r in e.atoms(sympy.Rational))
        return _PRECISIONS if max(sizes, default=0) > _LONG_NUMBER_BITS else _PRECISIONS[:-1]

    def doubts(self, polys: Iterable[Native]) -> bool:
        """Tell whether some polynomials hold a generator that may have an unknown relation."""
        spare = self._field._ring.height + 1 + self._field._ring.parameters
        degrees = [f.degrees() for f in polys]
        if any(d > 0 for each in degrees for d in each[spare:]):
            return False  # A step inside factoring, whose result is checked.
        return any(each[place] > 0 for each in degrees for place in self._doubtful)

    def _at(self, sample: Sample, bits: int) -> _Values:
        key = sample, bits
        if key not in self._values:
            self._values[key] = _Values(self._field, self._expressions, sample.at(bits), bits)
        return self._values[key]

    def _enclose(self, quantity: _Quantity, sample: Sample) -> acb:
        """Return a ball without zero if some precision gives one."""
        for bits in self._precisions:
            with working_precision(bits):
                z = quantity(self._at(sample, bits))
                if not z.contains(0):
                    break
        return z

    def _failure(self, quantity: _Quantity) -> str | None:
        """Say where a quantity is not shown to differ from zero. A point at which it has no value does not count."""
        passed = 0
        for sample in self._samples:
            z = self._enclose(quantity, sample)
            if not z.contains(0):
                passed += 1
            elif z.is_finite() and (z.rad() < _NARROW or not sample.is_wild):
                place = sample.place(set().union(*(self._expressions[i].free_symbols for i in self._doubtful)))
                verdict = "seems to be zero" if z.rad() < _NARROW else "cannot be told from zero"
                return f"{verdict} around {place}" if place and len(self._samples) > 1 else verdict
        return None if passed else "cannot be evaluated"

    def _require(self, quantity: _Quantity, name: Callable[[], str]) -> None:
        failure = self._failure(quantity)
        if failure is not None:
            raise InputError(
                f"{shorten(name(), 200)} {failure}, so the answer could be wrong."
                " If entries are related, write them in the same functions. If not, use a new symbol for one of them"
            )

    def require_nonzero(self, f: Native) -> None:
        """Raise unless a polynomial that is not zero as it stands is shown not to be zero in value."""
        if self.doubts([f]):
            self._require(lambda at: at.polynomial(f), lambda: str(self._field._polynomial(f)))

    def require_coprime(self, f: Sequence[Quotient], g: Sequence[Quotient], name: Callable[[], str]) -> None:
        """Raise unless two polynomials, given by their coefficients, are shown to have no common root."""
        if len(f) > 1 and len(g) > 1 and self.doubts(part for c in (*f, *g) for part in c):
            self._require(lambda at: acb_mat(sylvester_rows(at.quotients(f), at.quotients(g), acb(0))).det(), name)

    def confirms_independence(self, rows: Sequence[Sequence[Quotient]]) -> bool:
        """Tell whether rows that are independent as they stand are shown to be so in value."""
        if not self.doubts(part for row in rows for e in row for part in e):
            return True

        def volume(at: _Values) -> acb:
            a = acb_mat([at.quotients(row) for row in rows])
            return (a if a.nrows() == a.ncols() else a * a.conjugate().transpose()).det()

        return self._failure(volume) is None

    def rules_out_periods(self, f: Sequence[Quotient]) -> bool:
        """Tell whether a monic polynomial is shown to have a root that is neither zero nor a root of unity."""
        with working_precision(_PRECISIONS[2]):
            verdicts = map(partial(self._has_other_root, f), self._samples)
            return all(verdicts)

    def _has_other_root(self, f: Sequence[Quotient], sample: Sample) -> bool:
        bits, expressions = _PRECISIONS[2], self._expressions.values()
        here = self._at(sample, bits).quotients(f)
        if _leaves_unit_circle(here):
            return True
        # A coefficient that moves with a continuous symbol takes values that are not algebraic.
        moved = {
            s: z if s.is_integer else z * (1 + acb(2) ** -(40 + i)) for i, (s, z) in enumerate(sample.values.items())
        }
        points = [Enclosures(moved, sample.seed)]
        if any(e.has(Jet) for e in expressions) and len(self._samples) == 1:
            points.append(Enclosures(sample.values, sample.seed + 1))
        others = (_Values(self._field, self._expressions, point, bits).quotients(f) for point in points)
        return any(not x.overlaps(y) for there in others for x, y in zip(here, there, strict=True))


def _leaves_unit_circle(coefficients: list[acb]) -> bool:
    """Square the roots again and again. If all lie on the circle, the binomials bound the coefficients."""
    lowest = next(c for c in coefficients if not c.is_zero())
    if abs(lowest) < 1 and not lowest.contains(0):
        return True
    degree = len(coefficients) - 1
    for _ in range(_SQUARINGS):
        if any(abs(c) > comb(degree, k) for k, c in enumerate(coefficients)):
            return True
        mirrored = acb_poly([c * (-1) ** k for k, c in enumerate(coefficients)])
        coefficients = (acb_poly(coefficients) * mirrored).coeffs()[::2]
    return False
