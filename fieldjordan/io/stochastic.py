"""`floats="stochastic"`: rows or columns that sum to 1, or to 0, but for rounding.

A `Matrix` does not record how its entries were written. So their values say how far rounding may have moved them.
"""

from collections.abc import Iterable, Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from functools import reduce
from itertools import chain, product
from math import sqrt
from typing import Any, NamedTuple

from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, Use
from fieldjordan.core.field import field_name
from fieldjordan.core.matrix import Matrix, kernel_of, tolerance_of
from fieldjordan.core.raw_data import Floats
from fieldjordan.core.scalars import subtract
from fieldjordan.core.text.printing import shorten
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.threads import exclusive

STOCHASTIC = Use("floats", '"stochastic"')
#: An entry as the rational coefficients of 1, of I, of parameters and so on.
Terms = dict[Any, Fraction]

#: A fraction with a denominator up to the first is no rounded float, and up to the second no cut decimal either.
_SHORT_DENOMINATOR, _PLAIN_DENOMINATOR = 2**10, 16
#: The relative error of a float that has been through some arithmetic.
_NOISE = Fraction(1, 10**limits.FLOAT_DIGITS)
_DECIMALS = Context(prec=limits.FLOAT_DIGITS, Emax=MAX_EMAX, Emin=MIN_EMIN)


def for_vectors(floats: Floats) -> Floats:
    """Return the rule for what is not a whole matrix, such as a vector beside one. That is not corrected."""
    return "measured" if floats == "stochastic" else floats


def _is_float(x: Fraction) -> bool:
    return x.denominator > _SHORT_DENOMINATOR and x.denominator.bit_count() == 1


def _typed(sizes: Iterable[Fraction]) -> dict[Fraction, Decimal]:
    """Return those numbers that are short decimals, or the doubles nearest to such."""
    found = {}
    for x in sizes:
        decimal = _DECIMALS.divide(x.numerator, x.denominator).normalize(_DECIMALS)
        is_double = x.numerator.bit_length() > 40 and float(decimal) == x
        if is_double or (Fraction(decimal) == x and not _is_float(x)):
            found[x] = decimal if x.denominator > 1 else Decimal(x.numerator)
    return found


def _float_radius(x: Fraction) -> Fraction:
    """Allow a few steps of a float, or of the simplest fraction near one."""
    step = Fraction(1, x.denominator if _is_float(x) else x.denominator**2)
    return max(_NOISE * x, min(4 * step, x / 256))


class Rounding:
    """The entries of a matrix of characteristic 0, and how far each coefficient may be from what it stands for."""

    def __init__(self, a: Matrix[Any]) -> None:
        self.rows = _terms(a)
        sizes = {abs(c) for row in self.rows for terms in row for c in terms.values()}
        # A tolerance hides the decimals whose last place is below its square root.
        self._tolerance = Fraction(sqrt(tolerance_of(a) or 0)) * max(sizes, default=0)
        self._typed = typed = _typed(sizes)
        self._floats = {x: _float_radius(x) for x in sizes - typed.keys() if x.denominator > _SHORT_DENOMINATOR}
        self._precision = min((radius / x for x, radius in self._floats.items()), default=0)
        fractional = [decimal.as_tuple() for x, decimal in typed.items() if x.denominator > 1]
        digits = max((len(decimal.digits) for decimal in fractional), default=0)
        is_plain = digits < 2 or all(x.denominator <= _PLAIN_DENOMINATOR for x in sizes)
        #: Whether the entries are as simple as 0.3 or 1/4, which people mostly mean exactly.
        self.is_simple = is_plain and not self._floats and not self._tolerance
        # Decimals are rounded to a number of places, or of digits. Beside long floats, a 0.5 is as exact as they are.
        self._last_place = min((int(decimal.exponent) for decimal in fractional), default=0)
        self._digits = max((len(decimal.as_tuple().digits) for decimal in typed.values()), default=0)
        self._has_decimals = digits > (2 if self._floats else 0)

    def radius(self, c: Fraction) -> Fraction:
        """Return the most by which rounding may have changed a coefficient."""
        x = abs(c)
        radii = [self._floats.get(x, self._precision * x), self._tolerance]
        if self._has_decimals and (x in self._typed or not x):
            last_digit = self._typed[x].adjusted() + 1 - self._digits if x else self._last_place
            radii.append(Fraction(10) ** max(self._last_place, last_digit) / 2)
        return max(radii)

    def allowance(self, coefficients: Sequence[Fraction], zeros: int) -> Fraction:
        """Return a bound on what rounding, or cutting digits off, does to a sum. Zeros are mostly meant as they are."""
        rounded = sum(map(self.radius, coefficients), Fraction(0))
        in_zeros = min(zeros * self.radius(Fraction(0)), max(map(abs, coefficients), default=Fraction(0)) / 100)
        return rounded + max(in_zeros, 0 if self.is_simple else rounded)


def holds_floats(a: Matrix[Any]) -> bool:
    """Tell whether some entry looks like the binary value of a rounded float."""
    coefficients = (c for row in _terms(a) for terms in row for c in terms.values())
    return any(_is_float(c) and 20 < c.numerator.bit_length() <= 53 for c in coefficients)


def _terms(a: Matrix[Any]) -> list[list[Terms]]:
    if a.field is QQ:
        return [[{1: Fraction(int(e.numerator), int(e.denominator))} if e else {} for e in row] for row in a.tolist()]
    with exclusive():
        rows = [[e.as_coefficients_dict() for e in row] for row in a.to_sympy().tolist()]
    return [[{m: Fraction(int(c.p), int(c.q)) for m, c in terms.items() if c} for terms in row] for row in rows]


class Sums(NamedTuple):
    """What the rows or the columns sum to, exactly or but for rounding. Of several, the least is the best reading."""

    is_rounded: bool
    in_columns: bool
    total: int


def _gaps(rounding: Rounding, lines: Iterable[Sequence[Terms]], total: int) -> bool | None:
    """Tell whether some line misses the total, or return None if one misses it by more than rounding explains."""
    is_rounded = False
    for line in lines:
        for monomial in {1, *chain.from_iterable(line)}:
            coefficients = [terms[monomial] for terms in line if monomial in terms]
            gap = abs(sum(coefficients, Fraction(0)) - (total if monomial == 1 else 0))
            if gap and gap >= rounding.allowance(coefficients, len(line) - len(coefficients)):
                return None
            is_rounded |= bool(gap)
    return is_rounded


def near_sums(rounding: Rounding, totals: Sequence[int]) -> Sums | None:
    """Return one of these totals that every row, or every column, comes as near to as rounding explains."""
    found = []
    for in_columns, total in product((False, True), totals):
        is_rounded = _gaps(rounding, zip(*rounding.rows, strict=True) if in_columns else rounding.rows, total)
        if is_rounded is not None:
            found.append(Sums(is_rounded, in_columns, total))
    return min(found, default=None)


def corrected(a: Matrix[Any], floats: Floats) -> Matrix[Any]:
    """Under `floats="stochastic"`, move the gap of each row into its largest entry, or into its diagonal one."""
    if floats != "stochastic" or 0 in a.shape:
        return a
    field = a.field
    if field.characteristic:
        raise InputError(STOCHASTIC, f" needs characteristic 0, and the matrix is over {field_name(field)}")
    rounding = Rounding(a)
    sums = near_sums(rounding, (1, 0) if a.shape[0] == a.shape[1] else (1,))
    if sums is None:
        firsts = [shorten(str(reduce(field.add, b[0])), 30) for b in (a, a.T)]
        raise InputError(
            STOCHASTIC,
            " needs rows or columns that all sum to 1, or all to 0, and these are further off than"
            f" rounding explains. The first row sums to {firsts[0]}, and the first column to {firsts[1]}",
        )
    if not sums.is_rounded:
        return a
    lines, sizes = (a.T.tolist(), zip(*rounding.rows, strict=True)) if sums.in_columns else (a.tolist(), rounding.rows)
    for i, (line, terms) in enumerate(zip(lines, sizes, strict=True)):
        largest = [max(map(abs, entry.values()), default=0) for entry in terms]
        j = largest.index(max(largest)) if sums.total else i
        excess = subtract(field, reduce(field.add, line), field.element(sums.total))
        if field is QQ and sums.total and excess > largest[j]:
            raise InputError(
                f"the sum {shorten(str(excess + 1))} is too far from 1 for one entry to correct. Give more digits"
            )
        line[j] = subtract(field, line[j], excess)
    b = kernel_of(a).from_rows(lines, len(lines[0]))
    return b.T if sums.in_columns else b
