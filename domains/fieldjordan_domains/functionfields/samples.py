"""Choosing the points at which the guard looks.

Without cuts the generators are analytic on a connected set, so what vanishes on a region vanishes everywhere, and one
point tells. With cuts, or with integer symbols, an identity may hold on one region only, and each needs a point.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from random import Random

import sympy
from flint import acb

from fieldjordan.core.sympy_types import Expr
from fieldjordan_domains.algebraic import decimal_text
from fieldjordan_domains.algebraic.symbolic import has_cuts
from fieldjordan_domains.functionfields.enclosures import Enclosures, draw, facts_of
from fieldjordan_domains.functionfields.spelling import Jet
from fieldjordan_domains.shared.threads import exclusive, working_precision

#: Where regions may differ: the points that are drawn, and the fewest and the most that are kept.
_CANDIDATES, _FEWEST, _MOST = 160, 16, 48
#: At a larger argument a function may be so near its asymptote that no precision tells them apart.
_TAME = 24
_RADII = (1, 2, 4, 8, 0.25)
#: The halvings of one segment in search of a narrow region, and those of all segments.
_HALVINGS, _ALL_HALVINGS = 40, 400
_BITS = 64

_Region = tuple[tuple[bool, ...], ...]


@dataclass(eq=False)
class Sample:
    """Exact values for the symbols, and a seed for the undefined functions."""

    values: dict[Expr, acb]
    seed: int
    #: Whether some function's argument is so large here that its value may be out of reach.
    is_wild: bool = False
    _enclosures: dict[int, Enclosures] = field(default_factory=dict)

    def at(self, bits: int) -> Enclosures:
        """Return the values of expressions here. Use them at this working precision."""
        return self._enclosures.setdefault(bits, Enclosures(self.values, self.seed))

    def place(self, symbols: set[Expr]) -> str:
        """Write where some of the symbols lie."""
        return ", ".join(f"{s} = {decimal_text(z, 3)}" for s, z in self.values.items() if s in symbols)


@exclusive()
def samples_for(expressions: Sequence[Expr]) -> list[Sample]:
    """Return points for expressions in jets. They depend on the expressions alone."""
    parts = list({part: None for e in expressions for part in _outside_integrals(e)})
    functions = [part for part in parts if (part.is_Function or has_cuts(part)) and _varies(part)]
    is_periodic = any(part.is_integer and _varies(part) for f in functions for part in _outside_integrals(f))
    cuts = [part for part in functions if has_cuts(part)]
    count = _CANDIDATES if cuts or is_periodic else 2 * len(_RADII) if functions else 1
    arguments = [argument for part in functions for argument in part.args if not argument.has(sympy.Integral)]
    arguments += [
        end for e in parts if isinstance(e, sympy.Integral) for limit in e.limits for end in _finite_ends(limit)
    ]
    with working_precision(_BITS):
        drawn = sorted(_candidates(expressions, cuts, count), key=lambda sample: _wildness(sample, arguments))
        if not cuts and not is_periodic:
            return drawn[:1]
        regions = {_region(sample, cuts): sample for sample in reversed(drawn)}
        regions = _between(regions, cuts) | regions
        kept = _covering(regions)
        for sample in [*kept, *drawn]:
            sample.is_wild = _wildness(sample, arguments) > _TAME
    others = [sample for sample in drawn if sample not in kept]
    return [*kept, *others][: max(len(kept), _MOST if is_periodic else _FEWEST)]


def _outside_integrals(e: Expr) -> Iterator[Expr]:
    yield e
    if isinstance(e, sympy.Integral):
        parts = [end for limit in e.limits for end in _finite_ends(limit)]
    else:
        parts = [] if isinstance(e, sympy.CRootOf) or not e.is_Add + e.is_Mul + e.is_Pow + e.is_Function else e.args
    for part in parts:
        yield from _outside_integrals(part)


def _finite_ends(limit: Expr) -> list[Expr]:
    return [end for end in limit[1:] if not end.is_infinite and not end.has(sympy.Integral)]


def _varies(e: Expr) -> bool:
    return bool(e.free_symbols or e.has(Jet))


def _candidates(expressions: Sequence[Expr], cuts: Sequence[Expr], count: int) -> Iterator[Sample]:
    """Yield points at several scales, and near the numbers beside which a cut may begin."""
    symbols = sorted(
        {s for e in expressions for s in e.free_symbols if type(s) in (sympy.Symbol, sympy.Dummy)}, key=str
    )
    facts = {s: facts_of(s) for s in symbols}
    for jet in (jet for e in expressions for jet in e.atoms(Jet) if jet.function(*jet.args).is_real):
        for s in jet.free_symbols & facts.keys():  # The function that stands in is real at real arguments.
            facts[s]["extended_real"] = True
    numbers = {1.0} | {float(abs(r)) for e in cuts for r in e.atoms(sympy.Rational) if r and 1e-150 < abs(r) < 1e150}
    landmarks = sorted({a / b for a in numbers for b in numbers} | {a**0.5 for a in numbers})
    rng = Random(0)
    for seed in range(count):
        values = {}
        for s in symbols:
            radius = _RADII[seed % len(_RADII)]
            if 2 * seed < count or not cuts or rng.random() < 1 / 3:
                values[s] = draw(facts[s], rng, 0, radius)
            else:
                centre = rng.choice(landmarks) * rng.choice((1, -1))
                values[s] = draw(facts[s], rng, centre, radius * rng.choice((abs(centre), min(abs(centre), 1))))
        yield Sample(values, seed)


def _wildness(sample: Sample, arguments: Sequence[Expr]) -> float:
    values = [sample.at(_BITS)(argument) for argument in arguments]
    return max([_TAME, *(float(z.abs_upper()) if z.is_finite() else float("inf") for z in values)])


def _region(sample: Sample, cuts: Sequence[Expr]) -> _Region:
    """Return, for each argument of a function with cuts, on which side it lies of the axes and of the unit circle."""
    return tuple((z.real > 0, z.imag > 0, abs(z) > 1) for z in map(sample.at(_BITS), _arguments(cuts)))


def _arguments(cuts: Sequence[Expr]) -> Iterator[Expr]:
    return (x for e in cuts for x in (e.args[:1] if e.is_Pow else e.args) if not x.has(sympy.Integral))


def _between(regions: dict[_Region, Sample], cuts: Sequence[Expr]) -> dict[_Region, Sample]:
    """Find narrow regions, such as 1000 < r < 1001, by halving each segment on which two arguments change sides."""
    found: dict[_Region, Sample] = {}
    pending = [(a, b, 0) for a, b in combinations(list(regions.values())[:_FEWEST], 2)]
    pending.sort(key=lambda segment: -_distance(*segment[:2]))
    for _ in range(_ALL_HALVINGS):
        while pending and _changes(*pending[-1][:2], cuts) < 2:
            pending.pop()
        if not pending:
            break
        a, b, depth = pending.pop()
        # Off the very middle, which may be a special point. An integer must stay one.
        values = {s: z if s.is_integer else (z + (b.values[s] - z) * 0.49).mid() for s, z in a.values.items()}
        middle = Sample(values, a.seed)
        found.setdefault(_region(middle, cuts), middle)
        if depth < _HALVINGS:
            pending += [(a, middle, depth + 1), (middle, b, depth + 1)]
    return found


def _distance(a: Sample, b: Sample) -> float:
    return sum(float(abs(z - b.values[s])) for s, z in a.values.items())


def _changes(a: Sample, b: Sample, cuts: Sequence[Expr]) -> int:
    """Count the real arguments that have different signs at two points."""
    pairs = ((a.at(_BITS)(x), b.at(_BITS)(x)) for x in _arguments(cuts))
    return sum(y.imag.is_zero() and z.imag.is_zero() and y.real * z.real < 0 for y, z in pairs)


def _covering(regions: dict[_Region, Sample]) -> list[Sample]:
    """Return a point of each region. If they are too many, those come first that show some argument on a new side."""
    seen: set[tuple[int, tuple[bool, ...]]] = set()
    first, rest = [], []
    for region, sample in reversed(regions.items()):
        if seen.issuperset(enumerate(region)):
            rest.append(sample)
        else:
            first.append(sample)
            seen.update(enumerate(region))
    return [*first, *rest][: max(len(first), _MOST)]
