"""The rule for floats. A Jordan form is not continuous, so a rounded value is refused unless the user says how."""

import math
from fractions import Fraction
from typing import Any, get_args

from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, quote
from fieldjordan.core.matrix import Floats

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
    length = len(text.lower().partition("e")[0].replace(".", "").strip("-0"))
    if length <= (narrow or limits.FLOAT_DIGITS) or (narrow and x == int(x) and x + 1 - x == 1):
        return Fraction(text) if length <= (narrow or limits.FLOAT_DIGITS) else Fraction(int(x))
    raise InputError(
        f"{text} looks like a rounded value, and rounding can change a Jordan form. Give a fraction, or use"
        ' floats="nearest" (the simplest fraction that rounds to it) or floats="exact" (its binary value)'
    )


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
