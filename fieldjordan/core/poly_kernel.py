"""Storage and arithmetic of polynomials: the generic default, which a field may replace."""

from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Generic, cast

from fieldjordan.core.field import E, Field, capabilities
from fieldjordan.core.public import public
from fieldjordan.core.scalars import integer, repeat
from fieldjordan.core.storage import S, StorageDefault

if TYPE_CHECKING:
    from fieldjordan.core.poly import Poly


@public
class PolyKernel(StorageDefault, Generic[E, S]):
    """Polynomial arithmetic on a storage type of the kernel's choice.

    This default stores a tuple of coefficients, lowest first, without zeros at the top. Every method goes through
    `from_coefficients` and `coefficients`, so a subclass may override any set of methods, with or without these two.

    See Also:
        `KernelField`, `MatrixKernel`; `check_field`, which tests a subclass against this default.
    """

    #: Over a finite field, the degree above which Berlekamp's method on the matrix kernel beats the field's `factor`.
    _berlekamp_degree: int | None = None
    #: The degree from which products are so quick that the generic methods beat the field's `factor`, if there is one.
    _quick_product_degree: int | None = None
    #: The degree above which Euclid's steps are quicker by halves. That needs products in less than quadratic time.
    _half_gcd_degree: int | None = None

    def __init__(self, field: Field[E]) -> None:
        self.field = field
        self.zero = field.element(0)
        self.one = field.element(1)
        #: Factorizations of small polynomials, by `key`.
        self._factorizations: dict[Hashable, tuple[tuple[Poly[E], int], ...]] = {}

    def from_coefficients(self, coefficients: Sequence[E]) -> S:
        """Store these coefficients, lowest first."""
        length = len(coefficients)
        while length and coefficients[length - 1] == self.zero:
            length -= 1
        return cast("S", tuple(coefficients[:length]))

    def coefficients(self, a: S) -> tuple[E, ...]:
        """Return the coefficients, lowest first, up to the last that is not zero."""
        return tuple(cast("Sequence[E]", a))

    def key(self, a: S) -> Hashable | None:
        """Return a cheap dictionary key for the polynomial, or None where its factors are not worth remembering."""
        return None

    def degree(self, a: S) -> int:
        """Return the degree, which is -1 for zero."""
        return len(self.coefficients(a)) - 1

    def coefficient(self, a: S, k: int) -> E:
        """Return the coefficient of x^k, for 0 <= k <= degree."""
        return self.coefficients(a)[k]

    def equal(self, a: S, b: S) -> bool:
        """Tell whether a = b."""
        return bool(a == b)

    def add(self, a: S, b: S) -> S:
        """Return a + b."""
        short, long = sorted((self.coefficients(a), self.coefficients(b)), key=len)
        return self.from_coefficients([*map(self.field.add, short, long), *long[len(short) :]])

    def neg(self, a: S) -> S:
        """Return -a."""
        return self.from_coefficients([self.field.neg(c) for c in self.coefficients(a)])

    def sub(self, a: S, b: S) -> S:
        """Return a - b."""
        return self.add(a, self.neg(b))

    def scale(self, a: S, c: E) -> S:
        """Return c a."""
        return self.from_coefficients([self.field.mul(c, e) for e in self.coefficients(a)])

    def shift(self, a: S, k: int) -> S:
        """Return x^k a."""
        return self.from_coefficients([*[self.zero] * k, *self.coefficients(a)])

    def _shift_down(self, a: S, k: int) -> S:
        """Return a // x^k."""
        return self.from_coefficients(self.coefficients(a)[k:])

    def mul(self, a: S, b: S) -> S:
        """Return a b."""
        left, right = self.coefficients(a), self.coefficients(b)
        add, mul = self.field.add, self.field.mul
        product = [self.zero] * (len(left) + len(right))
        for i, c in enumerate(left):
            if c != self.zero:
                for j, e in enumerate(right, i):
                    product[j] = add(product[j], mul(c, e))
        return self.from_coefficients(product)

    def divmod(self, a: S, b: S) -> tuple[S, S]:
        """Return the quotient and the remainder of a by b, which is not zero."""
        field, rest = self.field, list(self.coefficients(a))
        *lower, top = self.coefficients(b)
        scale = field.inv(top)
        quotient = []
        while len(rest) > len(lower):
            c = field.mul(rest.pop(), scale)
            quotient.append(c)
            if c != self.zero:
                minus = field.neg(c)
                for j, e in enumerate(lower, len(rest) - len(lower)):
                    rest[j] = field.add(rest[j], field.mul(minus, e))
        return self.from_coefficients(quotient[::-1]), self.from_coefficients(rest)

    def remainder(self, a: S, b: S) -> S:
        """Return a mod b."""
        return self.divmod(a, b)[1]

    def monic(self, a: S) -> S:
        """Return a divided by its leading coefficient, or zero for zero."""
        degree = self.degree(a)
        top = self.coefficient(a, degree) if degree >= 0 else self.one
        return a if top == self.one else self.scale(a, self.field.inv(top))

    def gcd(self, a: S, b: S) -> S:
        """Return the monic greatest common divisor. Monic remainders keep growing coefficients shorter."""
        while self.degree(b) >= 0:
            b = self.monic(b)
            a, b = b, self.remainder(a, b)
        return self.monic(a)

    def inverse_part(self, a: S, b: S) -> tuple[S, S]:
        """Return the monic gcd d, and the u of least degree with u a = d mod b. The polynomial b is not zero."""
        a, b = b, a
        cofactor, before = self.from_coefficients([]), self.from_coefficients([self.one])
        while True:  # The degree of the remainder falls at every step.
            unit = self.field.inv(self.coefficient(a, self.degree(a)))  # Monic remainders stay shorter.
            a, cofactor = self.scale(a, unit), self.scale(cofactor, unit)
            quotient, remainder = self.divmod(b, a)
            if self.degree(remainder) < 0:
                return a, cofactor
            a, b, cofactor, before = remainder, a, self.sub(before, self.mul(quotient, cofactor)), cofactor

    def _euclid_cofactors(self, a: S, b: S, lowest: int) -> tuple[tuple[S, S], tuple[S, S]]:
        """Return the cofactors of a, and then those of a shorter b, in two of Euclid's remainders.

        These are the last remainder whose degree is at least `lowest`, and the next.
        """
        zero, one = self.from_coefficients([]), self.from_coefficients([self.one])
        of_a, of_b = (one, zero), (zero, one)
        while self.degree(b) >= lowest:
            a, (quotient, b) = b, self.divmod(a, b)
            of_a, of_b = ((later, self.sub(earlier, self.mul(quotient, later))) for earlier, later in (of_a, of_b))
        return of_a, of_b

    def derivative(self, a: S) -> S:
        """Return a'."""
        field = self.field
        return self.from_coefficients([field.mul(integer(field, k), c) for k, c in enumerate(self.coefficients(a))][1:])

    def pow_mod(self, a: S, exponent: int, modulus: S) -> S:
        """Return a^exponent mod modulus, for an exponent >= 1 and a modulus of degree >= 1."""
        return repeat(lambda f, g: self.remainder(self.mul(f, g), modulus), self.remainder(a, modulus), exponent)

    def _squares_cheaply(self, modulus: S) -> bool:
        """Tell whether the modulus is long, and so sparse that a square modulo it costs far less than a product."""
        return False


def poly_kernel(field: Field[E]) -> PolyKernel[E]:
    """Return the field's own kernel, or the default."""
    record = capabilities(field)
    if record.poly_kernel is not None:
        return record.poly_kernel
    return record.tables[0].polys if record.tables and record.tables[0] else PolyKernel(field)
