"""Complex values as balls, at FLINT's working precision: of elements, and of roots in their one fixed order."""

from collections.abc import Callable, Iterator, Sequence
from functools import cmp_to_key
from itertools import combinations
from typing import Any

from flint import acb, acb_poly, arb, fmpq, fmpq_poly

from fieldjordan.core.errors import InputTypeError, LimitError, quote
from fieldjordan_domains.shared.threads import current_precision, working_precision

#: No number is computed to more bits.
MOST_BITS = 2**18
#: Parts of two roots that agree to this many bits of the least gap between roots count as equal in the order.
_TIE_BITS = 40


class NoValueError(InputTypeError):
    """An element is no complex number: it has a parameter, or its characteristic is not 0."""


def precisions(first: int = 96) -> Iterator[int]:
    """Yield doubling precisions, for a loop that returns once its balls are narrow enough."""
    while first <= MOST_BITS:
        yield first
        first *= 2
    raise LimitError(f"the numerical value is not settled at a precision of {MOST_BITS} bits")


def rational_of(c: Any) -> fmpq | None:
    """Return an element that has an integer numerator and denominator as FLINT's rational, and else None."""
    if hasattr(getattr(c, "denominator", None), "__index__"):
        return fmpq(int(c.numerator), int(c.denominator))
    return None


def ball(c: Any) -> acb:
    """Return the value of an element of a field of characteristic 0, or raise `NoValueError`."""
    exact = rational_of(c)
    if exact is not None:
        return acb(exact)
    if hasattr(c, "ball"):
        value: acb = c.ball(current_precision())
        return value
    if not hasattr(c, "to_sympy"):
        raise NoValueError(f"{quote(c)} has no numerical value")
    from fieldjordan_domains.algebraic.symbolic.evaluation import expression_ball

    return expression_ball(c.to_sympy(), {})


def on_axis(z: acb) -> acb:
    """Take a ball that meets the real axis as real, so that a negative number is on the upper side of a branch cut."""
    return acb(z.real) if z.imag.contains(0) else z


def value_at(coefficients: Sequence[Any], point: acb) -> acb:
    """Return the value of the polynomial with these elements as coefficients, lowest first."""
    value: acb = acb_poly([ball(c) for c in coefficients])(point)
    return value


def to_complex(value: Callable[[], acb]) -> complex:
    """Return a number that is not zero in double precision. A part that is below 2^-80 of the whole is 0."""
    for bits in precisions():
        with working_precision(bits):
            z = value()
            if z.rel_accuracy_bits() >= 140:
                return complex(*(0.0 if abs(part) < abs(z) / 2**80 else float(part) for part in (z.real, z.imag)))
    raise AssertionError


def _isolate(coefficients: Sequence[acb | fmpq]) -> list[acb] | None:
    if all(isinstance(c, fmpq) for c in coefficients):
        exact: Any = fmpq_poly([c for c in coefficients if isinstance(c, fmpq)])
        return [root for root, _ in exact.complex_roots()]
    f = acb_poly([acb(c) for c in coefficients])
    try:
        found: list[acb] = f.roots(
            tol=f.root_bound() / 2 ** (current_precision() // 2), maxprec=2 * current_precision()
        )
    except ValueError:
        return None
    return found


def ordered_roots(coefficients: Sequence[acb | fmpq]) -> list[acb] | None:
    """Return the roots of a squarefree polynomial, or None if the working precision does not tell them apart.

    Real roots come first, ascending, with an imaginary part of exactly 0. The others follow by their real part, then
    by the size of their imaginary part, and of two conjugates the lower one is first.
    """
    found = _isolate(coefficients)
    if found is None or len(found) < len(coefficients) - 1:
        return None
    gap = min(((a - b).abs_lower() for a, b in combinations(found, 2)), default=arb(1))
    tie = gap / 2**_TIE_BITS
    if not all(root.rad() * 2**_TIE_BITS < tie for root in found):
        return None
    real = all(acb(c).imag.contains(0) for c in coefficients)  # Then a root near the axis is its own conjugate.
    found = [acb(root.real) if root.imag.contains(0) or (real and abs(root.imag) < tie) else root for root in found]

    def compare(a: acb, b: acb) -> int:
        flat = [abs(root.imag) < tie for root in (a, b)]
        gaps = (a.real - b.real, abs(a.imag) - abs(b.imag), a.imag - b.imag)
        return flat[1] - flat[0] or next((1 if part > 0 else -1 for part in gaps if abs(part) > tie), 0)

    return sorted(found, key=cmp_to_key(compare))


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
