"""The rule for floats. A Jordan form is not continuous, so a rounded value is refused unless the user says how."""

import math
import numbers
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from fieldjordan.core import limits
from fieldjordan.core.errors import FieldJordanError, InputError, InputTypeError, LimitError, Use, parts_of, quote
from fieldjordan.core.raw_data import Floats
from fieldjordan.core.text.printing import shorten

#: The digits that count as typed in NumPy's float16 and float32, by their size in bytes.
_NARROW_DIGITS = {2: 3, 4: 5}
_LARGEST_DOUBLE = int(sys.float_info.max)
RULES = ("decimal", "exact", "nearest", "measured", "stochastic")
_WAYS_OUT = (
    *(", and rounding can change a Jordan form. Give a fraction, or use ", Use("floats", '"nearest"')),
    *(" (the simplest fraction that rounds to it), ", Use("floats", '"exact"'), " (take it as it is)"),
    *(" or a tolerance for noise, such as ", Use("floats", "1e-10")),
)


@dataclass(frozen=True, slots=True)
class Within:
    """A tolerance, once it has been multiplied by the size of the largest entry."""

    radius: Fraction


Rule: TypeAlias = Floats | Within


def require_float_rule(floats: Floats) -> None:
    """Raise unless this names a rule, or is a tolerance."""
    if isinstance(floats, numbers.Real) and not isinstance(floats, bool):
        if not 0 < floats < 1:
            raise InputError(f"a tolerance must be positive and below 1, such as floats=1e-10, not {quote(floats)}")
    elif not isinstance(floats, str) or floats not in RULES:
        names = ", ".join(f'"{rule}"' for rule in RULES)
        raise InputError(f"floats must be {names} or a tolerance such as 1e-10, not {quote(floats)}")


def rule_for(floats: Rule, sizes: Iterable[Fraction]) -> Rule:
    """Return the rule for the floats of one matrix, given its entries' absolute values. Only a tolerance reads them."""
    if isinstance(floats, str | Within):
        return floats
    return Within(Fraction(float(floats)) * max(sizes, default=0))


def binary_value(x: Any) -> Fraction:
    """Return the exact value of a float of any width: Python's, NumPy's, mpmath's, gmpy2's or SymPy's."""
    try:
        negative, mantissa, exponent, _ = x._mpf_
    except AttributeError:
        try:
            return Fraction(*x.as_integer_ratio())
        except (OverflowError, ValueError):
            raise InputError(f"{x} is not a finite number") from None
        except AttributeError:
            raise InputTypeError(f"{quote(x)} does not tell its exact value. Give a fraction") from None
    if not x * 0 == 0:
        raise InputError(f"{x} is not a finite number")
    if not mantissa or x == 0:
        return Fraction(0)
    if abs(exponent) > limits.NUMBER_BITS:
        raise LimitError(f"a float's binary exponent may be {limits.NUMBER_BITS} at most")
    return (-1 if negative else 1) * int(mantissa) * Fraction(2) ** int(exponent)


def size_of(z: Any) -> Fraction:
    """Return a number's absolute value: a complex one's to nine digits, and 0 for one that will be refused."""
    if isinstance(z, numbers.Rational):
        return abs(Fraction(int(z.numerator), int(z.denominator)))
    try:
        small, large = sorted(abs(binary_value(part)) for part in (z.real, z.imag))
    except FieldJordanError:
        return Fraction(0)
    return large * Fraction(round(math.hypot(1, small / large) * 2**32), 2**32) if small else large


def float_value(x: Any, floats: Rule) -> Fraction:
    """Return the rational number that a float of any width stands for. A bare tolerance is relative to it alone."""
    exact = binary_value(x)
    floats = rule_for(floats, [abs(exact)])
    if floats == "exact" or not exact:
        return exact
    if isinstance(floats, Within):
        return simplest_within(exact, floats.radius)
    narrow = _NARROW_DIGITS.get(getattr(x, "itemsize", 8))
    if not narrow and not (abs(exact) <= _LARGEST_DOUBLE and float(exact) == exact):
        return _wide_value(exact, floats)
    x = x if narrow else float(exact)
    if floats == "nearest":
        return _nearest(x, narrow is not None)
    text = str(x)  # The shortest decimal that rounds to x.
    if _significant_digits(text) <= (narrow or limits.FLOAT_DIGITS):
        return Fraction(text)
    if floats in ("measured", "stochastic") or (narrow and x == int(x) and x + 1 - x == 1):
        return exact
    raise _rounded(text)


def _wide_value(exact: Fraction, floats: Rule) -> Fraction:
    """Read a float that is no double. It is taken to be rounded at its last bit, or at the 53rd if it has fewer."""
    top = abs(exact.numerator)
    mantissa = top // (top & -top)
    radius = abs(exact) / mantissa / 2 ** max(1, 54 - mantissa.bit_length())
    if floats == "nearest":
        return _simplest_near(abs(exact), radius) * (1 if exact > 0 else -1)
    context = Context(prec=limits.FLOAT_DIGITS, Emax=MAX_EMAX, Emin=MIN_EMIN)
    short = context.divide(Decimal(exact.numerator), Decimal(exact.denominator))
    if abs(Fraction(short) - exact) <= radius:
        return Fraction(short)
    if floats in ("measured", "stochastic"):
        return exact
    raise _rounded(f"{short}...")


def simplest_within(value: Fraction, radius: Fraction) -> Fraction:
    """Return the fraction of least denominator within a radius: 0 if that is near enough, else the nearest integer."""
    if abs(value) <= radius:
        return Fraction(0)
    if abs(round(value) - value) <= radius:
        return Fraction(round(value))
    return _simplest_near(abs(value), radius) * (1 if value > 0 else -1) if radius else value


def _nearest(x: Any, narrow: bool) -> Fraction:
    size = abs(x)
    exact = Fraction(*size.as_integer_ratio())
    if exact.denominator == 1:
        return Fraction(*x.as_integer_ratio())
    if narrow:
        import numpy as np

        neighbours = [float(np.nextafter(size, type(x)(end))) for end in (0, math.inf)]
    else:
        neighbours = [math.nextafter(size, end) for end in (0, math.inf)]
    low, high = ((exact + Fraction(other)) / 2 for other in neighbours)
    return simplest_between(low, high) * (1 if x > 0 else -1)


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """Return the fraction of least denominator strictly between 0 <= low < high, by their continued fractions."""
    terms = []
    while (whole := math.floor(low)) + 1 >= high:
        terms.append(whole)
        if low == whole:
            low = 1 / (high - whole)
            break
        low, high = 1 / (high - whole), 1 / (low - whole)
    value = Fraction(math.floor(low) + 1)
    for whole in reversed(terms):
        value = whole + 1 / value
    return value


def printed_value(text: str, value: Fraction, floats: Rule) -> Fraction:
    """Return the number that a decimal in a file stands for, given its face value. A long one is a printed float."""
    floats = rule_for(floats, [abs(value)])
    if isinstance(floats, Within):
        return simplest_within(value, floats.radius)
    digits = _significant_digits(text)
    if digits <= limits.FLOAT_DIGITS:
        return value
    if value < 0:  # The parser keeps the sign out of the text.
        return -printed_value(text, -value, floats)
    x = float(text)
    if not math.isfinite(x) or Decimal(text) not in (Decimal(f"{x:.{digits - 1}e}"), Decimal(repr(x))):
        if floats == "decimal":  # No float prints like this, so it was rounded in some other arithmetic.
            raise _rounded(text)
        return _simplest_near(value, _last_place(text) / 2) if floats == "nearest" else value
    if floats == "nearest" and digits < 17:  # Spreadsheets print 15 digits, which may miss the float by a few steps.
        return _simplest_near(value, (_last_place(text) + Fraction(math.ulp(x))) / 2)
    return float_value(x, floats)


def _significant_digits(text: str) -> int:
    return len(text.lower().partition("e")[0].replace(".", "").strip("-0"))


def _last_place(text: str) -> Fraction:
    """Return the place value of the last digit that is not zero."""
    return Fraction(10) ** (Decimal(text).adjusted() - _significant_digits(text) + 1)


def _simplest_near(value: Fraction, radius: Fraction) -> Fraction:
    if value.denominator == 1:
        return value
    if value.denominator.bit_length() > limits.ROUNDED_BITS:
        raise LimitError(Use("floats", '"nearest"'), f" takes decimals of up to {limits.ROUNDED_BITS} bits")
    return simplest_between(value - radius, value + radius)


def _rounded(text: str) -> InputError:
    return InputError(f"{shorten(text)} looks like a rounded value", *_WAYS_OUT)


def without_rules(error: FieldJordanError) -> FieldJordanError:
    """Return the error of an operator, or of a call that takes no `floats`, with a way out that works there."""
    parts = tuple(parts_of(error))
    cause, ending = parts[: -len(_WAYS_OUT)], parts[-len(_WAYS_OUT) :]
    return type(error)(*cause, ". Give it as a fraction or as text") if ending == _WAYS_OUT else error
