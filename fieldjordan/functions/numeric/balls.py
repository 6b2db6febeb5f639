"""A closed form's value, in ball arithmetic at a precision that doubles until every entry is settled."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import product
from math import inf, prod
from typing import Any, NamedTuple

from flint import acb, acb_mat, acb_poly, arb, fmpq

from fieldjordan.core import limits
from fieldjordan.core.builtin import conditions_of
from fieldjordan.core.errors import LimitError
from fieldjordan.core.growth import bits_of
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.functions.factored import Factored
from fieldjordan.functions.realization import Realization
from fieldjordan.functions.scalars import Exponential, Scalar
from fieldjordan.functions.spectral import Expansion
from fieldjordan.functions.variables import argument_ball
from fieldjordan_domains.algebraic import (
    CUT_BITS,
    UNDERFLOW_BITS,
    Extension,
    ball,
    closure,
    doubles,
    is_negligible,
    meets_axis,
    ordered_roots,
    precisions,
    rational_of,
    symbolic,
)
from fieldjordan_domains.shared.threads import current_precision, lazy, working_precision

#: A ball that is not finite at this precision is taken as a singularity.
_SINGULAR_BITS = 4096
#: With parameters the caller gives up sooner, and puts their values into the matrix, which is always right.
_SPECIAL_BITS = 512
#: A part that is exactly 0 is settled at about this precision.
_ZERO_BITS = UNDERFLOW_BITS + 200
_LARGEST_VALUE = arb(2) ** limits.VALUE_BITS

Values = Mapping[str, Any]


class Mode(NamedTuple):
    """One Taylor coefficient at one root."""

    factor: Poly[Any]
    order: int
    root: acb


class Modes(NamedTuple):
    """The closed form is the sum of each mode's Taylor coefficient times its row, which lists all the entries."""

    modes: list[Mode]
    rows: acb_mat
    is_real: bool
    is_finite: bool


class Evaluator:
    """A closed form at one point of the parameters. What does not depend on f's own variables is kept."""

    def __init__(self, system: Realization, expansion: Callable[[], Expansion[Any]], f: Scalar, point: Values) -> None:
        self._system, self._expansion, self._f, self._point = system, expansion, f, point
        self._is_rational = rational_of(system.matrix.field.element(1)) is not None
        #: How many values have been asked for, and how many in a row had a part that is exactly 0.
        self.uses, self._zeros = 0, 0
        self.modes = cache(self._find_modes)
        self._matrices = cache(self._find_matrices)

    def _balls(self, elements: Sequence[Any]) -> list[acb]:
        if self._is_rational:
            return [acb(fmpq(int(e.numerator), int(e.denominator))) for e in elements]
        if not self._point:
            return list(map(ball, elements))
        values = {symbol: argument_ball(value, {}) for symbol, value in self._point.items()}
        return [symbolic.expression_ball(symbolic.expression(e), values) if e else acb(0) for e in elements]

    def _matrix(self, a: Matrix[Any]) -> acb_mat:
        return acb_mat(*a.shape, self._balls([e for row in a.tolist() for e in row]))

    def _product(self, scale: Factored[Any]) -> acb:
        unit, *factors = self._balls([scale.unit, *(factor.element for factor in scale.powers)])
        return prod((z**e for z, e in zip(factors, scale.powers.values(), strict=True)), start=unit)

    def _with_radicands(self, entries: list[acb]) -> list[acb]:
        if not self._system.is_scaled:
            return entries
        pairs = product(self._system.row_radicands, self._system.column_radicands)
        return [z * (arb(above) / below).sqrt() for z, (above, below) in zip(entries, pairs, strict=True)]

    # Without eigenvalues

    def _find_matrices(self, bits: int) -> list[acb_mat | None]:
        """Return L, M and R, with None for an identity matrix."""
        left, matrix, right = self._system.matrices
        identity = Matrix.identity(matrix.field, matrix.shape[0])
        outer = [None if a == identity else self._matrix(a) for a in (left, right)]
        return [outer[0], self._matrix(matrix), outer[1]]

    def _direct_entries(self, bits: int, values: Mapping[str, acb]) -> list[acb] | None:
        left, matrix, right = self._matrices(bits)
        assert matrix is not None
        for z in matrix.entries() if self._point else ():
            _require_moderate(z, "an entry of the matrix at these values")
        value = self._f.matrix_ball(matrix, values) if all(z.is_finite() for z in matrix.entries()) else None
        if value is None:
            return None
        value = value if right is None else value * right
        return self._with_radicands((value if left is None else left * value).entries())

    def directly(self, given: Values) -> list[complex] | None:
        """Return the entries row by row, or None if f has no such way, or if it loses too many bits."""
        for bits in (128, 384, _ZERO_BITS, CUT_BITS):
            with working_precision(bits):
                entries = self._direct_entries(bits, _value_balls(given))
            if entries is None or (found := doubles(entries)) is not None:
                return None if entries is None else found
        return None

    # By the spectral components

    def _roots(self, q: Poly[Any]) -> list[acb] | None:
        if q.degree == 1:
            return [-self._balls(q.coefficients[:1])[0]]
        if self._point:
            return ordered_roots(self._balls(q.coefficients))
        roots = self._extensions(q).values()
        if current_precision() < CUT_BITS or isinstance(self._f, Exponential) or not any(map(meets_axis, roots)):
            return roots
        # A root that lies on a branch cut needs a ball that does.
        if conditions_of(q.field) is None:
            return list(map(ball, closure(q.field)._roots_of_irreducible(q)))
        return ordered_roots(self._balls(q.coefficients)) or roots

    @lazy
    def _extensions(self) -> Callable[[Poly[Any]], Extension[Any]]:
        return cache(Extension)

    def _find_modes(self, bits: int) -> Modes | None:
        """Return None where the roots are not told apart."""
        height, width = self._system.shape
        roots_of, is_real = cache(self._roots), True
        rows: dict[tuple[Poly[Any], int, int], list[acb]] = {}
        for patch in self._expansion().patches:
            places = [i * width + j for i in patch.rows for j in patch.columns]
            for component in patch.components:
                q, roots = component.factor, roots_of(component.factor)
                if roots is None:
                    return None
                scale, bottom = self._product(component.scale), self._balls(component.denominator.coefficients)
                weights = [scale / acb_poly(bottom)(z) for z in roots]
                powers = acb_mat([[w * z**i for i in range(q.degree)] for z, w in zip(roots, weights, strict=True)])
                is_real &= _are_real([scale, *bottom, *self._balls(q.coefficients)])
                for k, term in enumerate(map(self._matrix, component.terms)):
                    is_real &= self._is_rational or _are_real(term.entries())
                    for r, values in enumerate((powers * term).tolist()):
                        if len(places) == height * width and (q, k, r) not in rows:
                            rows[q, k, r] = values
                            continue
                        row = rows.setdefault((q, k, r), [acb(0)] * (height * width))
                        for place, value in zip(places, values, strict=True):
                            row[place] += value
        modes = [Mode(q, k, (roots_of(q) or [])[r]) for q, k, r in rows]
        entries = [z for row in rows.values() for z in self._with_radicands(row)]
        return Modes(modes, acb_mat(len(rows), height * width, entries), is_real, all(z.is_finite() for z in entries))

    def coefficient(self, mode: Mode, values: Mapping[str, acb]) -> acb:
        """Return f's Taylor coefficient for a mode, at these values of its variables."""
        value = self._f.ball(mode.order, mode.root, values)
        if value.is_finite() or mode.factor.degree > 1:
            return value
        root = -symbolic.expression(mode.factor.coefficients[0])
        return argument_ball(self._f.expression(mode.order, root), values)  # The singularity may be removable.

    def entries(self, bits: int, values: Mapping[str, acb]) -> tuple[list[acb], bool] | None:
        """Return the entries and whether they are known to be real, or None if one is not finite."""
        found = self.modes(bits)
        if found is None:
            return None
        coefficients = [self.coefficient(mode, values) for mode in found.modes]
        if not (found.is_finite and all(c.is_finite() for c in coefficients)):
            return None
        entries: list[acb] = (acb_mat(1, len(coefficients), coefficients) * found.rows).entries()
        on_axis = [c for c, mode in zip(coefficients, found.modes, strict=True) if mode.root.imag.contains(0)]
        return entries, found.is_real and self._f.commutes_with_conjugation and _are_real([*values.values(), *on_axis])

    def _precisions(self, size: int) -> Iterator[int]:
        """With parameters they end early, and the exact matrix goes on."""
        first = _ZERO_BITS if self._zeros > 1 else 0
        yield from (bits for bits in (128, 256, _SPECIAL_BITS, _ZERO_BITS, 2 * _ZERO_BITS) if bits >= first)
        for bits in () if self._point else precisions(CUT_BITS):
            yield bits + 8 * (size + self._size)

    @lazy
    def _size(self) -> int:
        """About the bits of the longest coefficient of a factor."""
        factors = [component.factor for component in self._expansion().components]
        return max((bits_of(q.field, c) for q in factors for c in q.coefficients), default=0)

    def spectrally(self, given: Values) -> list[complex] | None:
        """Return the entries row by row, or None where the formula is singular."""
        fractions = [v for v in given.values() if isinstance(v, Fraction)]
        size = max((max(abs(v.numerator), v.denominator).bit_length() for v in fractions), default=0)
        singular_bits = _SPECIAL_BITS if self._point else inf if isinstance(self._f, Exponential) else _SINGULAR_BITS
        for bits in self._precisions(size):
            with working_precision(bits):
                balls = self.entries(bits, _value_balls(given))
            if balls is None:
                if bits >= singular_bits:
                    return None
            elif (found := doubles(balls[0], real=balls[1])) is not None:
                # Parts that vanish at one value mostly do at the next.
                self._zeros = self._zeros + 1 if bits == _ZERO_BITS and _has_vanishing_part(*balls) else 0
                return found
        return None


def _has_vanishing_part(entries: Sequence[acb], is_real: bool) -> bool:
    parts = (x for z in entries for x in ((z.real,) if is_real else (z.real, z.imag)))
    return any(is_negligible(x) and not x.is_zero() for x in parts)


def _require_moderate(z: acb, name: str) -> acb:
    """Each bit before the point costs a bit of precision, and a squaring."""
    if z.is_finite() and abs(z) > _LARGEST_VALUE:
        raise LimitError(f"{name} is too large for a numerical value: the limit is 2^{limits.VALUE_BITS}")
    return z


def _value_balls(given: Values) -> dict[str, acb]:
    return {name: _require_moderate(argument_ball(value, {}), name) for name, value in given.items()}


def _are_real(balls: Sequence[acb]) -> bool:
    return all(z.imag.is_zero() for z in balls)
