"""A bound on the size of an expression's value, found without computing it."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import reduce
from math import comb, log2
from typing import NamedTuple

from fieldjordan.core import limits
from fieldjordan.core.errors import LimitError
from fieldjordan.core.text.parser import Call, Name, Node, Number, Power, Product, Sum

_MANY = 2**64  # Every bound stops here, far past any limit.


class Size(NamedTuple):
    """Bounds on a polynomial over the integers: log2 of the sum of its coefficients, its degree, and its terms."""

    bits: float
    degree: int
    terms: int


_ONE = Size(0.0, 0, 1)
_NAME = Size(0.0, 1, 1)
_Quotient = tuple[Size, Size]


def _plus(a: Size, b: Size) -> Size:
    bits = max(a.bits, b.bits) + log2(1 + 2 ** -abs(a.bits - b.bits))
    return Size(bits, max(a.degree, b.degree), a.terms + b.terms)


def _times(a: Size, b: Size) -> Size:
    return a if b is _ONE else Size(a.bits + b.bits, a.degree + b.degree, min(a.terms * b.terms, _MANY))


def _choices(kinds: int, count: int) -> int:
    """Return the number of monomials of degree `count` in `kinds` variables."""
    return min(comb(kinds + count - 1, count), _MANY) if min(kinds - 1, count) < 64 else _MANY


def _raised(a: Size, times: int) -> Size:
    times = min(times, _MANY)
    return Size(min(a.bits * times, _MANY), min(a.degree * times, _MANY), _choices(a.terms, times))


def _add(a: _Quotient, b: _Quotient) -> _Quotient:
    return _plus(_times(a[0], b[1]), _times(b[0], a[1])), _times(a[1], b[1])


def _multiply(a: _Quotient, b: _Quotient) -> _Quotient:
    return _times(a[0], b[0]), _times(a[1], b[1])


class Estimate:
    """The size of an expression as a quotient of polynomials in its names.

    What the text spells out is free, so that any printed element can be read back. The limits are on what powers,
    products and decimal exponents make of it.

    Args:
        node: The expression.
        value: Returns an exponent's value, or None where it is not rational. It sees only exponents within the limits.

    Attributes:
        size: The bounds on the numerator and the denominator.
        growth: The bits by which a coefficient may outgrow the text.
        excess: The bits by which the whole value may outgrow the text, counting a word for each term.
    """

    def __init__(self, node: Node, value: Callable[[Node], Fraction | None]) -> None:
        self._value = value
        self._names: set[str] = set()
        self._written_bits, self._written_terms = 0.0, 0
        top, bottom = self._of(node)
        degree = max(top.degree, bottom.degree)
        terms = min(max(top.terms, bottom.terms), _choices(len(self._names) + 1, degree))
        self.size = Size(max(top.bits, bottom.bits), degree, terms)
        self.growth = max(0.0, self.size.bits - self._written_bits)
        self.excess = terms * self.growth + 64 * max(0, terms - self._written_terms)

    def require_within_limits(self) -> None:
        """Raise unless the value is small enough to compute where entries grow."""
        size = self.size
        if size.degree > limits.EXPRESSION_DEGREE + self._written_terms:
            raise LimitError(f"the expression is too large: its degree may be {limits.EXPRESSION_DEGREE} at most")
        _require_bits(self.growth)
        if size.terms > limits.TERMS + self._written_terms or self.excess > limits.TOTAL_BITS:
            raise LimitError(
                f"the expression is too large: it may expand to {limits.TERMS} terms and {limits.TOTAL_BITS} bits"
            )

    def _of(self, node: Node) -> _Quotient:
        self._written_terms += 1
        match node:
            case Number(value, text):
                top, bottom = log2(abs(value.numerator) or 1), log2(value.denominator)
                self._written_bits += 1 + (top + bottom if text is None else len(text) * 4)
                return Size(top, 0, 1), Size(bottom, 0, 1) if bottom else _ONE
            case Name(name):
                self._names.add(name)
                return _NAME, _ONE
            case Call(_, arguments):
                return reduce(_multiply, map(self._of, arguments), (Size(1.0, 0, 1), _ONE))
            case Sum(parts):
                return reduce(_add, map(self._of, [part for part, _ in parts]))
            case Product(parts):
                factors = zip(map(self._of, [part for part, _ in parts]), parts, strict=True)
                return reduce(_multiply, [(b, a) if divides else (a, b) for (a, b), (_, divides) in factors])
            case Power(base, exponent):
                return self._power(self._of(base), exponent)

    def _power(self, base: _Quotient, exponent: Node) -> _Quotient:
        if not isinstance(exponent, Number):
            top, bottom = self._of(exponent)
            _require_bits(max(top.bits, bottom.bits))
        times = self._value(exponent)
        if times is None:
            return base
        if times.numerator.bit_length() > limits.FIELD_BITS:
            raise LimitError(f"the expression is too large: an exponent may have {limits.FIELD_BITS} bits")
        # Even a zeroth power computes its base.
        count = max(1, -(-abs(times.numerator) // times.denominator))
        top, bottom = (part if part is _ONE else _raised(part, count) for part in base)
        return (bottom, top) if times < 0 else (top, bottom)


def _require_bits(bits: float) -> None:
    if bits > limits.NUMBER_BITS:
        raise LimitError(f"the expression is too large: a power may have {limits.NUMBER_BITS} bits")


def monomial_bits(powers: Iterable[tuple[Size, int]]) -> float:
    """Bound the bits of a product of powers, counting a word for each of its terms."""
    size = reduce(_times, (_raised(base, exponent) for base, exponent in powers), _ONE)
    return size.terms * (size.bits + 64)
