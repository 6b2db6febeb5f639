"""The complex roots of a squarefree polynomial, as balls of any precision, in the two orders that number them.

Both orders put the real roots first, and among equal real parts, the roots nearer to the real axis. In the rising
order, which `root(Q, i)` counts, real parts ascend and the lower of two conjugates is first. In the falling order,
whose first root is a `NumberField`'s generator, real parts descend and the upper one is first. A root's *place* is its
position in the rising order.
"""

from collections.abc import Callable, Sequence
from functools import cmp_to_key, lru_cache
from itertools import combinations
from typing import Any, TypeAlias

from flint import acb, acb_poly, arb, fmpq, fmpq_poly

from fieldjordan.core.errors import InputError
from fieldjordan.core.field import Rational
from fieldjordan.core.poly import Poly, poly_storage
from fieldjordan_domains.algebraic.balls import MOST_BITS, Ball, precisions, single_out
from fieldjordan_domains.shared.threads import Memo, current_precision, lazy, working_precision

Coefficients: TypeAlias = Sequence[acb | fmpq]

#: In each order, parts of two roots count as equal if they agree to this many bits of the least gap between roots.
_RISING_TIE_BITS, _FALLING_TIE_BITS = 40, 32
#: A root's text is rounded from the first ball that is this many bits below the gap. The last digit can depend on it.
_TEXT_BITS = 48
_FIRST_BITS = 128


def _unordered(coefficients: Coefficients) -> list[acb] | None:
    """Return a ball around each root, or None if the working precision is too low."""
    exact = [c for c in coefficients if isinstance(c, fmpq)]
    if len(exact) == len(coefficients):
        pairs: Any = fmpq_poly(exact).complex_roots()  # Its stub omits the multiplicities.
        found: list[acb] = [root for root, _ in pairs]
    else:
        f, bits = acb_poly([acb(c) for c in coefficients]), current_precision()
        try:
            found = f.roots(tol=f.root_bound() / 2 ** (bits // 2), maxprec=2 * bits)
        except ValueError:
            return None
    return found if len(found) == len(coefficients) - 1 else None


def _gap(roots: Sequence[acb]) -> arb:
    with working_precision(64):
        return min([(a - b).abs_lower() for a, b in combinations(roots, 2)], default=arb(1))


def _order(roots: Sequence[acb], tie: arb, direction: int) -> list[int]:
    """Return the indices of the roots in the rising order, for the direction 1, or in the falling order, for -1."""
    keys = [(z.real, z.imag.neg(exact=True) if z.imag < 0 else z.imag, z.imag) for z in roots]
    is_real = [height < tie for _, height, _ in keys]

    def compare(i: int, j: int) -> int:
        if is_real[i] != is_real[j]:
            return -1 if is_real[i] else 1
        for a, b, sign in zip(keys[i], keys[j], (direction, 1, direction), strict=True):
            if abs(difference := a - b) > tie:
                return sign if difference > 0 else -sign
        return 0

    return sorted(range(len(roots)), key=cmp_to_key(compare))


def _isolate(coefficients: Coefficients) -> tuple[list[acb], arb] | None:
    found = _unordered(coefficients)
    if found is None:
        return None
    gap = _gap(found)
    tie = gap / 2**_RISING_TIE_BITS
    if not all(root.rad() * 2**_RISING_TIE_BITS < tie for root in found):
        return None
    if all(acb(c).imag.is_zero() for c in coefficients):  # Then a root this near the axis is its own conjugate.
        found = [acb(root.real) if abs(root.imag) < tie else root for root in found]
    return [found[i] for i in _order(found, tie, 1)], gap


def ordered_roots(coefficients: Coefficients) -> list[acb] | None:
    """Return the roots in the rising order, or None if the working precision does not tell them apart.

    If the imaginary part of every coefficient is exactly 0, so is that of every real root.
    """
    found = _isolate(coefficients)
    return None if found is None else found[0]


class Roots:
    """The roots of one polynomial, whose coefficients a call returns at the working precision."""

    def __init__(self, coefficients: Callable[[], Coefficients]) -> None:
        self._coefficients = coefficients
        self._finest: dict[int, acb] = {}
        self._polynomials: Memo[tuple[acb_poly, acb_poly]] = Memo(8)

    @lazy
    def _first(self) -> tuple[list[acb], arb]:
        """The roots are distinct, so some precision tells them apart."""
        for bits in precisions(_FIRST_BITS):
            with working_precision(bits):
                found = _isolate(self._coefficients())
            if found is not None:
                break
        assert found is not None
        return found

    @property
    def isolated(self) -> list[acb]:
        """A ball around each root, by place, that is far smaller than the gap."""
        return self._first[0]

    @property
    def gap(self) -> arb:
        """A lower bound on the distance between two roots."""
        return self._first[1]

    def _may_be_at(self, place: int, z: acb) -> bool:
        return not 2 * (z - self.isolated[place]).abs_lower() > self.gap

    def _with_derivative(self) -> tuple[acb_poly, acb_poly]:
        f = acb_poly([acb(c) for c in self._coefficients()])
        return f, f.derivative()

    def _refined(self, z: acb, bits: int) -> acb:
        """Take Newton's steps from a ball around a root. Within degree * |f / f'| of any point there is a root."""
        with working_precision(bits):
            f, slope = self._polynomials.get(bits, self._with_derivative)
            point = z.mid()
            for _ in range((bits // _RISING_TIE_BITS).bit_length()):  # Each step doubles the bits that are right.
                point = (point - f(point) / slope(point)).mid()
            error = arb(0, (f.degree() * f(point) / slope(point)).abs_upper())
            finer = acb(point.real + error, 0 if z.imag.is_zero() else point.imag + error)
            return finer if finer.rad() < z.rad() and finer.overlaps(z) else z

    def ball(self, place: int) -> acb:
        """Return a root to the working precision. Newton's method converges from so far inside the gap."""
        wanted, z = current_precision(), self._finest.get(place, self.isolated[place])
        for bits in precisions(1 << wanted.bit_length(), max(MOST_BITS, 8 * wanted)):
            if z.rel_accuracy_bits() >= wanted:
                break
            z = self._finest[place] = self._refined(z, bits)
        return z

    def locate(self, number: Ball) -> int:
        """Return the place of a number that is known to be a root."""
        return single_out(range(len(self.isolated)), number, self._may_be_at)

    @lazy
    def falling(self) -> list[int]:
        """The places in the falling order."""
        with working_precision(_FIRST_BITS):  # A difference is rounded after it is taken, so this is enough.
            return _order(self.isolated, self.gap / 2**_FALLING_TIE_BITS, -1)

    def nearest(self, real: fmpq, imaginary: fmpq) -> int:
        """Return the place of the root that is nearest to a rational point, by a factor of two."""
        with working_precision(64 + max(int(x.height_bits()) for x in (real, imaginary))):
            point = acb(arb(real), arb(imaginary))
            distances = sorted((abs(root - point).mid(), place) for place, root in enumerate(self.isolated))
            if len(distances) > 1 and not 2 * distances[0][0] < distances[1][0]:
                raise InputError(f"{complex(point):g} does not single out one root of the modulus. Give more digits")
        return distances[0][1]

    def text(self, place: int) -> str:
        """Write a root of a rational polynomial as a decimal that `nearest` takes back to it."""
        for bits in precisions(64):
            with working_precision(bits):
                found = _unordered(self._coefficients()) or []
                if all(z.rad() * 2**_TEXT_BITS < self.gap for z in found):
                    root = next(z for z in found if z.overlaps(self.isolated[place]))
                    break
        digits = 3
        while not midpoint(self.gap) * 10**digits > 100:
            digits += 1
        real, imaginary = (_decimal(part, digits) for part in (root.real, root.imag))
        if imaginary == "0":
            return real
        return f"{imaginary}*I" if real == "0" else f"{real} + {imaginary}*I".replace("+ -", "- ")


def midpoint(x: arb) -> fmpq:
    """Return the centre of a real ball as an exact rational."""
    mantissa, exponent = x.mid().man_exp()
    return fmpq(mantissa) * fmpq(2) ** int(exponent)


def _decimal(x: arb, digits: int) -> str:
    scaled = (midpoint(x) * 10**digits + fmpq(1, 2)).floor()
    text = str(abs(scaled)).rjust(digits + 1, "0")
    return ("-" if scaled < 0 else "") + f"{text[:-digits]}.{text[-digits:]}".rstrip("0").rstrip(".")


@lru_cache(maxsize=256)
def roots_of(f: Poly[Rational]) -> Roots:
    """Return the roots of a squarefree polynomial over QQ."""
    return Roots(poly_storage(f).coeffs)
