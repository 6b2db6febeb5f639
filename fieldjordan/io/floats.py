"""The rule for floats. A Jordan form is not continuous, so a rounded value is refused unless the user says how."""

import math
from decimal import Decimal
from fractions import Fraction
from typing import Any, get_args

from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, LimitError, quote
from fieldjordan.core.matrix import Floats
from fieldjordan.core.printing import shorten

#: The digits that count as typed in NumPy's float16 and float32, by their size in bytes.
_NARROW_DIGITS = {2: 3, 4: 5}


def require_float_rule(floats: Floats) -> None:
    """Raise unless this names a rule."""
    if floats not in get_args(Floats):
        raise InputError(f'floats must be "decimal", "exact" or "nearest", not {quote(floats)}')


def float_value(x: Any, floats: Floats) -> Fraction:
    """Return the rational number that a Python or NumPy float stands for."""
    if not math.isfinite(x):
        raise InputError(f"{x} is not a finite number")
    if floats == "exact" or x == 0:
        return Fraction(*x.as_integer_ratio())
    narrow = _NARROW_DIGITS.get(getattr(x, "itemsize", 8))
    x = x if narrow else float(x)
    if floats == "nearest":
        return _nearest(x, narrow is not None)
    text = str(x)  # The shortest decimal that rounds to x.
    length = _significant_digits(text)
    if length <= (narrow or limits.FLOAT_DIGITS) or (narrow and x == int(x) and x + 1 - x == 1):
        return Fraction(text) if length <= (narrow or limits.FLOAT_DIGITS) else Fraction(int(x))
    raise _rounded(text)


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


def printed_value(text: str, value: Fraction, floats: Floats) -> Fraction:
    """Return the number that a decimal in a file stands for, given its face value. A long one is a printed float."""
    digits = _significant_digits(text)
    if digits <= limits.FLOAT_DIGITS:
        return value
    if value < 0:  # The parser keeps the sign out of the text.
        return -printed_value(text, -value, floats)
    x = float(text)
    if not math.isfinite(x) or Decimal(text) not in (Decimal(f"{x:.{digits - 1}e}"), Decimal(repr(x))):
        if floats == "decimal":  # No float prints like this, so it was rounded in some other arithmetic.
            raise _rounded(text)
        return value if floats == "exact" else _simplest_near(value, _last_place(text) / 2)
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
        raise LimitError(f'floats="nearest" takes decimals of up to {limits.ROUNDED_BITS} bits')
    return simplest_between(value - radius, value + radius)


def _rounded(text: str) -> InputError:
    return InputError(
        f"{shorten(text)} looks like a rounded value, and rounding can change a Jordan form. Give a fraction, or use"
        ' floats="nearest" (the simplest fraction that rounds to it) or floats="exact" (take it as it is)'
    )
