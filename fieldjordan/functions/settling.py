"""When a ball is narrow enough to give a double."""

from collections.abc import Callable, Iterable

from flint import acb, arb

from fieldjordan_domains.algebraic import precisions
from fieldjordan_domains.shared.threads import working_precision

#: A real number is settled at this relative accuracy, or where it is below every double.
_GOOD_BITS = 64
UNDERFLOW_BITS = 1080
_ZERO = arb(0)
_TINY = arb(2) ** -UNDERFLOW_BITS


def is_negligible(x: arb) -> bool:
    """Tell whether a real ball is below every double."""
    return bool(x.abs_upper() < _TINY)


def is_settled(x: arb) -> bool:
    """Tell whether a real ball gives a double."""
    return bool(x.rel_accuracy_bits() >= _GOOD_BITS or is_negligible(x))


def double(x: arb) -> float:
    """Return the double of a settled ball."""
    return 0.0 if x.contains(0) else float(x)


def doubles(entries: Iterable[acb], *, real: bool = False) -> list[complex] | None:
    """Return the numbers, or only their real parts, or None unless every part is settled."""
    found = []
    for z in entries:
        x, y = z.real, _ZERO if real else z.imag
        if x.rel_accuracy_bits() >= _GOOD_BITS and y.rel_accuracy_bits() >= _GOOD_BITS:
            found.append(complex(float(x), float(y)))
        elif is_settled(x) and is_settled(y):
            found.append(complex(double(x), double(y)))
        else:
            return None
    return found


def real_sign(value: Callable[[], acb], most_bits: int) -> int:
    """Return the sign of a number, or 0 if it is not real or is not told from zero at this precision."""
    for bits in precisions(128):
        with working_precision(bits):
            z = value()
        if not z.imag.contains(0):
            return 0
        if not z.real.contains(0) and (z.imag.is_zero() or bits >= most_bits):
            return 1 if z.real > 0 else -1
        if z.is_zero() or bits >= most_bits:
            break
    return 0
