"""The complex roots of an irreducible rational polynomial, as certified balls of any precision."""

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, cmp_to_key, lru_cache
from itertools import combinations
from typing import Any

from flint import acb, arb, fmpq, fmpq_poly

from fieldjordan.core.errors import InputError
from fieldjordan_domains.shared.threads import working_precision

#: Returns a ball around one number. The ball shrinks to it as the working precision, in bits, grows.
Ball = Callable[[int], Any]


def precisions(start: int = 64) -> Iterator[int]:
    """Yield doubling powers of two, from the first that is at least `start`."""
    bits = max(64, 1 << (start - 1).bit_length())
    while True:
        yield bits
        bits *= 2


def value_at(f: Any, point: Any) -> Any:
    """Return a ball around a rational polynomial's value on a ball, at the working precision."""
    total = acb(0)
    for c in reversed(f.numer().coeffs()):
        total = total * point + c
    return total / f.denom()


class Roots:
    """The roots in a fixed order: the real ones falling, then the others by falling real part.

    Among equal real parts the roots nearer to the real axis come first, and the upper one before its conjugate.
    """

    def __init__(self, f: Any) -> None:
        self._f = f
        self._balls: dict[int, list[Any]] = {}

    def _all(self, bits: int) -> list[Any]:
        if bits not in self._balls:
            with working_precision(bits):
                self._balls[bits] = [root for root, _ in self._f.complex_roots()]
        return self._balls[bits]

    @cached_property
    def _isolated(self) -> tuple[list[Any], Any]:
        for bits in precisions():
            balls = self._all(bits)
            with working_precision(64):
                gap = min((abs(x - y).lower() for x, y in combinations(balls, 2)), default=arb(1))
                if all(ball.rad() * 2**48 < gap for ball in balls):
                    break

        def compare(x: Any, y: Any) -> int:
            if x.imag.is_zero() != y.imag.is_zero():
                return -1 if x.imag.is_zero() else 1
            differences = (y.real - x.real, abs(x.imag) - abs(y.imag), y.imag - x.imag)
            return next((1 if d > 0 else -1 for d in differences if abs(d) * 2**32 > gap), 0)

        with working_precision(bits):
            return sorted(balls, key=cmp_to_key(compare)), gap

    @property
    def isolated(self) -> Sequence[Any]:
        """One ball for each root, far smaller than the gap. A real root's imaginary part is exactly zero."""
        return self._isolated[0]

    @property
    def gap(self) -> Any:
        """A lower bound on the distance between two roots."""
        return self._isolated[1]

    def ball(self, index: int, bits: int) -> Any:
        """Return a ball around one root, to at least this many bits."""
        candidates = ([b for b in self._all(more) if b.overlaps(self.isolated[index])] for more in precisions(bits))
        return next(found[0] for found in candidates if len(found) == 1)

    def locate(self, ball: Ball) -> int:
        """Return the index of a number that is known to be a root."""
        candidates = ([i for i, r in enumerate(self.isolated) if r.overlaps(b)] for b in map(ball, precisions()))
        return next(found[0] for found in candidates if len(found) < 2)

    def nearest(self, real: Any, imaginary: Any) -> int:
        """Return the index of the root that is nearest to a rational point, by a factor of two."""
        with working_precision(64 + max(int(x.height_bits()) for x in (real, imaginary))):
            point = acb(arb(real), arb(imaginary))
            distances = sorted((abs(root - point).mid(), i) for i, root in enumerate(self.isolated))
            if len(distances) > 1 and not 2 * distances[0][0] < distances[1][0]:
                raise InputError(f"{complex(point):g} does not single out one root of the modulus. Give more digits")
        return distances[0][1]

    def text(self, index: int) -> str:
        """Write a root as a decimal that `nearest` takes back to it."""
        places = 3
        while not self.gap * 10**places > 100:
            places += 1
        ball = self.isolated[index]
        real, imaginary = (_decimal(part, places) for part in (ball.real, ball.imag))
        if imaginary == "0":
            return real
        return f"{imaginary}*I" if real == "0" else f"{real} + {imaginary}*I".replace("+ -", "- ")


def midpoint(x: Any) -> Any:
    """Return the centre of a real ball as an exact rational."""
    mantissa, exponent = x.mid().man_exp()
    return mantissa * fmpq(2) ** int(exponent)


def _decimal(x: Any, places: int) -> str:
    scaled = (midpoint(x) * 10**places + fmpq(1, 2)).floor()
    digits = str(abs(scaled)).rjust(places + 1, "0")
    return ("-" if scaled < 0 else "") + f"{digits[:-places]}.{digits[-places:]}".rstrip("0").rstrip(".")


@lru_cache(maxsize=256)
def _roots(coefficients: tuple[Any, ...]) -> Roots:
    return Roots(fmpq_poly(list(coefficients)))


def roots_of(f: Any) -> Roots:
    """Return the roots of a squarefree FLINT polynomial over QQ."""
    return _roots(tuple((f / f.leading_coefficient()).coeffs()))
