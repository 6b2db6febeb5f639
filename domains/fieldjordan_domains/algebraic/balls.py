"""Complex numbers as FLINT's balls, and the loops that raise the precision until a ball answers a question."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias, TypeVar

from flint import acb, arb

from fieldjordan.core.errors import InputTypeError, LimitError
from fieldjordan_domains.shared.threads import working_precision

T = TypeVar("T")

#: Returns a ball around one number. The ball shrinks to it as the working precision grows.
Ball: TypeAlias = Callable[[], acb]

#: No question is put to balls of more bits.
MOST_BITS = 2**18
#: From this precision on, a number whose ball still meets an axis is tested exactly for lying on it.
CUT_BITS = 4096
#: A double has fewer bits than the first of these, and is zero below 2 to the minus second.
_DOUBLE_BITS, UNDERFLOW_BITS = 64, 1080
_TINY = arb(2) ** -UNDERFLOW_BITS


class NoValueError(InputTypeError):
    """An element is no complex number: it has a parameter, or its characteristic is not 0."""


def precisions(first: int = 96, most: float = MOST_BITS) -> Iterator[int]:
    """Yield doubling precisions, for a loop that returns once its balls are narrow enough. Raise past the most."""
    while first <= most:
        yield first
        first *= 2
    raise LimitError(f"the numerical value is not settled at a precision of {most} bits")


def single_out(candidates: Sequence[T], number: Ball, may_fit: Callable[[T, acb], bool]) -> T:
    """Return the one candidate that fits a number. `may_fit` is false only where a ball proves that it does not.

    The loop ends, since each of the others misses the number by a distance that the balls shrink below.
    """
    for bits in precisions(128):
        if len(candidates) < 2:
            break
        with working_precision(bits):
            z = number()
            candidates = [candidate for candidate in candidates if may_fit(candidate, z)]
    (found,) = candidates
    return found


def meets_axis(z: acb) -> bool:
    """Tell whether a ball reaches across an axis, where a branch cut may lie."""
    return any(part.contains(0) and not part.is_zero() for part in (z.real, z.imag))


def is_negligible(x: arb) -> bool:
    """Tell whether a real ball is below every double."""
    return bool(x.abs_upper() < _TINY)


def is_settled(x: arb) -> bool:
    """Tell whether a real ball gives a double."""
    return bool(x.rel_accuracy_bits() >= _DOUBLE_BITS or is_negligible(x))


def double(x: arb) -> float:
    """Return the double of a settled ball."""
    return 0.0 if x.contains(0) else float(x)


def to_complex(number: Ball) -> complex:
    """Return a number with each part right in double precision, however small it is beside the other."""
    for bits in precisions(128):
        with working_precision(bits):
            z = number()
            if is_settled(z.real) and is_settled(z.imag):
                break
    return complex(double(z.real), double(z.imag))


def doubles(entries: Iterable[acb], *, real: bool = False) -> list[complex] | None:
    """Return the numbers, or only their real parts, or None unless every part is settled."""
    found, zero = [], arb(0)
    for z in entries:
        x, y = z.real, zero if real else z.imag
        if x.rel_accuracy_bits() >= _DOUBLE_BITS and y.rel_accuracy_bits() >= _DOUBLE_BITS:
            found.append(complex(float(x), float(y)))
        elif is_settled(x) and is_settled(y):
            found.append(complex(double(x), double(y)))
        else:
            return None
    return found


def decimal_text(z: acb, digits: int = 6) -> str:
    """Write a ball's middle to a few digits, at any size."""

    def short(part: arb) -> str:
        value = float(part)
        return f"{value:.{digits}g}" if 1e-300 < abs(value) < 1e300 else str(part.mid().str(digits, radius=False))

    if z.imag.contains(0):
        return short(z.real)
    imaginary = f"{short(abs(z.imag))}*I"
    if z.real.contains(0):
        return "-" * (z.imag < 0) + imaginary
    return f"{short(z.real)} {'-' if z.imag < 0 else '+'} {imaginary}"
