"""Polynomials in one variable over a field."""

from __future__ import annotations

import numbers
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Generic, Self, cast, overload

from fieldjordan.core import upward
from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.digits import coefficients_of, number_of
from fieldjordan.core.errors import FieldJordanError, InputError, InputTypeError, NotInvertibleError, quote
from fieldjordan.core.field import E, Element, Entry, Field, same_field
from fieldjordan.core.growth import UNWATCHED_EXPONENT, modular_power, polynomial_power
from fieldjordan.core.indexing import is_single
from fieldjordan.core.integers import int_operand
from fieldjordan.core.maps import common_field, compare_by_value, natural_map
from fieldjordan.core.matrix import Matrix, TakesProducts, require_square
from fieldjordan.core.matrix_values import evaluate_at
from fieldjordan.core.operands import field_of_both, point_in, scalar_in
from fieldjordan.core.operators import OperatorElement, is_int
from fieldjordan.core.poly_kernel import PolyKernel, poly_kernel
from fieldjordan.core.progress import Job
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import Floats, NamedField, RawPoly
from fieldjordan.core.scalars import invert, repeat
from fieldjordan.core.sympy_types import SymPyExpr
from fieldjordan.core.text.printing import polynomial_text, variable_name
from fieldjordan.core.typed_field import field_property

if TYPE_CHECKING:
    import galois


@public
class Poly(Generic[E]):
    """An immutable polynomial in one variable.

    It is given as text, as a SymPy or galois polynomial, or by its coefficients, lowest first, which are read like
    the entries of a `Matrix`. With no field, it takes the data's own.

    Raises:
        InputError: The data is no polynomial in one variable, or a coefficient is not in the field.
        InputTypeError: The data is the wrong kind of object.

    See Also:
        `charpoly`, `minpoly`, `Matrix.companion`, `PolyMatrix`.

    >>> from fieldjordan import QQ, Poly
    >>> q = Poly([-2, 0, 1], QQ)
    >>> print(q, q.degree, q**2 % Poly("x - 1", QQ))
    x^2 - 2 2 1
    """

    __array_ufunc__ = None  # Makes `numpy.int64(2) * f` reach our own operator.
    __slots__ = ("_coefficients", "_hash", "_kernel", "_storage")
    _kernel: PolyKernel[E]
    _storage: Any
    _coefficients: tuple[E, ...] | None
    _hash: int | None

    @overload
    def __init__(self, coefficients: Poly[E], field: None = None, *, floats: Floats = "decimal") -> None: ...
    @overload
    def __init__(self, coefficients: Poly | RawPoly, field: Field[E], *, floats: Floats = "decimal") -> None: ...
    @overload
    def __init__(
        self: Poly[Element],
        coefficients: Poly | RawPoly,
        field: NamedField | None = None,
        *,
        floats: Floats = "decimal",
    ) -> None: ...
    def __init__(
        self, coefficients: object, field: Field[Any] | NamedField | None = None, *, floats: Floats = "decimal"
    ) -> None:
        built = upward.polynomials.build_poly(coefficients, field, floats)
        self._kernel, self._storage, self._coefficients, self._hash = built._kernel, built._storage, None, None

    @staticmethod
    def from_int(n: int, field: Field[Entry] | NamedField) -> Poly[Entry]:
        """Return the polynomial over GF(q) whose coefficients are the digits of n in base q. `int(f)` undoes it.

        Args:
            n: An int >= 0. Its lowest digit is the constant term, and the leading term is written too.
            field: A finite field.

        Returns:
            The polynomial, which galois numbers in the same way.

        Raises:
            InputError: n is negative.
            InputTypeError: n is no int, or the field is not finite.

        See Also:
            `coefficients`, and `to_galois`.

        >>> from fieldjordan import GF, Poly
        >>> f = Poly.from_int(0x11B, GF(2))
        >>> f, hex(int(f))
        (x^8 + x^4 + x^3 + x + 1, '0x11b')
        """
        if not is_single(n):
            raise InputTypeError(f"from_int takes an int, not {quote(n)}. For hexadecimal text, use int(text, 16)")
        if n < 0:
            raise InputError(f"{quote(n)} is negative, so it has no digits. Negate the polynomial instead")
        field = upward.recognition.as_field(field)
        return poly(coefficients_of(int(n), field), field)

    @classmethod
    def _wrap(cls, kernel: PolyKernel[E], storage: Any) -> Self:
        self = object.__new__(cls)
        self._kernel, self._storage, self._coefficients, self._hash = kernel, storage, None, None
        return self

    @field_property
    def field(self) -> Field[E]:
        """The field of the coefficients."""
        return self._kernel.field

    @property
    def coefficients(self) -> tuple[E, ...]:
        """The coefficients, lowest first. The zero polynomial has none."""
        if self._coefficients is None:
            self._coefficients = self._kernel.coefficients(self._storage)
        return self._coefficients

    @property
    def degree(self) -> int:
        """The degree, which is -1 for the zero polynomial."""
        return self._kernel.degree(self._storage)

    def over(self, field: Field[Entry] | NamedField) -> Poly[Entry]:
        """Return the image under the natural homomorphism to another field, as `Matrix.over` does.

        Raises:
            InputTypeError: There is no such homomorphism.
            InputError: A coefficient has no image.

        >>> from fieldjordan import GF, Poly
        >>> Poly("x^2 + 8*x - 1/2").over(GF(7))
        x^2 + x + 3
        """
        field = upward.recognition.as_field(field)
        same: Poly[Any] = self
        if same_field(self.field, field):
            return same
        return poly(map(natural_map(self.field, field), self.coefficients), field)

    def monic(self) -> Poly[E]:
        """Return the polynomial divided by its leading coefficient, or zero for zero.

        >>> from fieldjordan import Poly
        >>> Poly("2*x + 1").monic()
        x + 1/2
        """
        return self._like(self._kernel.monic(self._storage))

    def derivative(self) -> Poly[E]:
        """Return the formal derivative.

        >>> from fieldjordan import GF, Poly
        >>> Poly("x^3 + x^2", GF(3)).derivative()
        2*x
        """
        return self._like(self._kernel.derivative(self._storage))

    def gcd(self, other: Poly[E]) -> Poly[E]:
        """Return the monic greatest common divisor with another polynomial.

        Raises:
            InputTypeError: No field holds both polynomials.

        >>> from fieldjordan import Poly
        >>> Poly("x^2 - 1").gcd(Poly("x^3 - 1"))
        x - 1
        """
        f, g = self._with(other)
        return f._like(f._kernel.gcd(f._storage, g))

    def xgcd(self, other: Poly[E]) -> tuple[Poly[E], Poly[E], Poly[E]]:
        """Return (d, u, v) with u f + v g = d, where d is the monic gcd of this f and the other g.

        Raises:
            InputTypeError: No field holds both polynomials.

        >>> from fieldjordan import Poly
        >>> Poly("x^2 - 1").xgcd(Poly("x^3 - 1"))
        (x - 1, -x, 1)
        """
        f, storage = self._with(other)
        g = f._like(storage)
        if not g:
            return f.monic(), f**0 / f.coefficients[-1] if f else f, g
        d, u = map(f._like, f._kernel.inverse_part(f._storage, storage))
        return d, u, (d - u * f) // g

    def factor(self) -> tuple[tuple[Poly[E], int], ...]:
        """Return the monic irreducible factors with their multiplicities, in the order of J's blocks.

        Raises:
            InputError: The polynomial is zero.
            CapabilityError: The field cannot factor polynomials.

        >>> from fieldjordan import GF, Poly
        >>> Poly("x^6 - 1", GF(2)).factor()
        ((x + 1, 2), (x^2 + x + 1, 2))
        """
        from fieldjordan.core.factoring.factors import factor

        if not self:
            raise InputError("the zero polynomial has no factorization, and every element is a root of it")
        with Job():
            return factor(self.monic())

    def roots(self) -> tuple[tuple[E, int], ...]:
        """Return the roots that lie in the field, with their multiplicities. `closure(K).roots` gives the others.

        Raises:
            InputError: The polynomial is zero.
            CapabilityError: The field cannot factor polynomials.

        >>> from fieldjordan import GF, Poly
        >>> Poly("x^4 + x^2", GF(5)).roots()
        ((0, 2), (2, 1), (3, 1))
        """
        from fieldjordan.core.factoring.factors import split_part

        with Job():
            factors = split_part(self).factor()
        return tuple((self.field.neg(q.coefficients[0]), e) for q, e in factors if q.degree == 1)

    def is_irreducible(self) -> bool:
        """Tell whether it has a positive degree, and is no product of two polynomials of lower degree.

        Raises:
            CapabilityError: The field cannot factor polynomials.

        >>> from fieldjordan import GF, Poly
        >>> Poly("x^2 + 1", GF(3)).is_irreducible(), Poly("x^2 + 1", GF(5)).is_irreducible()
        (True, False)
        """
        from fieldjordan.core.factoring.factors import is_irreducible

        with Job():
            return self.degree > 0 and is_irreducible(self.monic())

    def to_sympy(self) -> SymPyExpr:
        """Return a SymPy expression in the symbol that it prints with, which is x unless x is a parameter.

        >>> from fieldjordan import Poly
        >>> Poly([1, "1/3", 1]).to_sympy()
        x**2 + x/3 + 1
        """
        return upward.polynomials.to_sympy(self)

    def to_galois(self) -> galois.Poly:
        """Return a `galois.Poly`, for a polynomial over `GF`.

        Raises:
            InputTypeError: The field is another.

        >>> from fieldjordan import GF, Poly
        >>> Poly("x^2 + 1", GF(2)).to_galois().coeffs
        GF([1, 0, 1], order=2)
        """
        return upward.polynomials.to_galois(self)

    def to_flint(self) -> Any:
        """Return python-flint's polynomial, for one over QQ or `GF`.

        Raises:
            InputTypeError: The field is another.

        >>> from fieldjordan import Poly
        >>> Poly("x^2 + 1/2").to_flint()
        x^2 + 1/2
        """
        return upward.flint_types.poly_to_flint(self)

    @overload
    def __call__(self, value: Matrix[E]) -> Matrix[E]: ...
    @overload
    def __call__(self, value: Poly[E]) -> Poly[E]: ...
    @overload
    def __call__(self, value: E | int) -> E: ...
    def __call__(self, value: Matrix[E] | Poly[E] | E | int) -> Matrix[E] | Poly[E] | E:
        """Return the value at a square matrix, a polynomial or an element. An int is read as an entry is.

        >>> from fieldjordan import GF, Matrix, Poly
        >>> f = Poly("x^2 + 1", GF(5))
        >>> f(2), f(f), f(Matrix([[0, 1], [1, 0]], GF(5))).tolist()
        (0, x^4 + 2*x^2 + 2, [[2, 0], [0, 2]])
        """
        if isinstance(value, Matrix):
            require_square(value)
            if value.field is self.field:
                return evaluate_at(self, value)
            field = field_of_both(self.field, value.field, "the polynomial and the matrix")
            return evaluate_at(self.over(field), value.over(field))
        if isinstance(value, Poly):
            composed = self * 0 * value
            for c in reversed(self.coefficients):
                composed = composed * value + poly([c], self.field)
            return composed
        field, point = point_in(self.field, value)
        total: E = field.element(0)
        for c in reversed((self if field is self.field else self.over(field)).coefficients):
            total = field.add(field.mul(total, point), c)
        return total

    def _like(self, storage: Any) -> Poly[E]:
        return self._wrap(self._kernel, storage)

    def _with(self, other: object) -> tuple[Poly[E], Any]:
        """Return this polynomial over a field that holds both operands, and the other one in its storage."""
        if type(other) is int:
            return self, self._kernel.from_coefficients([int_operand(self._kernel.field, other)])
        if not isinstance(other, Poly):
            try:
                field, c = scalar_in(self.field, other, may_enlarge=False)  # A new name may mean the variable.
            except FieldJordanError as error:
                raise InputTypeError("a polynomial combines with a Poly or an element; ", error) from None
            other = poly([c], field)
        if other._kernel is self._kernel:
            return self, other._storage
        field = field_of_both(self.field, other.field, "the polynomials")
        f = self.over(field)
        return f, f._kernel.from_coefficients(other.over(field).coefficients)

    def _with_divisor(self, other: object) -> tuple[Poly[E], Any]:
        f, g = self._with(other)
        if f._kernel.degree(g) < 0:
            raise NotInvertibleError("division by the zero polynomial")
        return f, g

    def __add__(self, other: Poly[E] | E | int) -> Poly[E]:
        f, g = self._with(other)
        return f._like(f._kernel.add(f._storage, g))

    def __radd__(self, other: E | int) -> Poly[E]:
        return self + other

    def __sub__(self, other: Poly[E] | E | int) -> Poly[E]:
        f, g = self._with(other)
        return f._like(f._kernel.sub(f._storage, g))

    def __rsub__(self, other: E | int) -> Poly[E]:
        return -self + other

    def __neg__(self) -> Poly[E]:
        return self._like(self._kernel.neg(self._storage))

    def __mul__(self, other: Poly[E] | E | int) -> Poly[E]:
        if isinstance(other, TakesProducts):
            return NotImplemented
        f, g = self._with(other)
        return f._like(f._kernel.mul(f._storage, g))

    def __rmul__(self, other: E | int) -> Poly[E]:
        return self * other

    def __truediv__(self, scalar: E | int) -> Poly[E]:
        if isinstance(scalar, Poly):
            raise InputTypeError("/ divides a polynomial by an element. Use // and % for two polynomials")
        field, c = scalar_in(self.field, scalar, may_enlarge=False)
        return scale(self.over(field), invert(field, c))

    def __divmod__(self, other: Poly[E]) -> tuple[Poly[E], Poly[E]]:
        f, g = self._with_divisor(other)
        quotient, remainder = f._kernel.divmod(f._storage, g)
        return f._like(quotient), f._like(remainder)

    def __floordiv__(self, other: Poly[E]) -> Poly[E]:
        f, g = self._with_divisor(other)
        return f._like(f._kernel.divmod(f._storage, g)[0])

    def __mod__(self, other: Poly[E]) -> Poly[E]:
        f, g = self._with_divisor(other)
        return f._like(f._kernel.remainder(f._storage, g))

    def __pow__(self, exponent: int, modulus: Poly[E] | None = None) -> Poly[E]:
        """Raise to a power. Modulo a polynomial the exponent may be negative, so `pow(g, -1, f)` is an inverse."""
        if not is_single(exponent) or (exponent < 0 and modulus is None):
            raise InputError(f"a polynomial's exponent must be an integer >= 0, not {quote(exponent)}")
        exponent = int(exponent)
        if modulus is None:
            kernel = self._kernel
            if exponent > UNWATCHED_EXPONENT and self:
                return self._like(polynomial_power(kernel, self._storage, exponent))
            one = kernel.from_coefficients([kernel.one])
            return self._like(repeat(kernel.mul, self._storage, exponent) if exponent else one)
        f, m = self._with_divisor(modulus)
        kernel, base = f._kernel, f._storage
        if exponent == 0 or kernel.degree(m) < 1:
            return f**0 % modulus
        if exponent < 0:
            common, base = kernel.inverse_part(base, m)
            if kernel.degree(common) > 0:
                shared = quote(f._like(common))
                raise NotInvertibleError(f"{quote(f)} has no inverse modulo {quote(modulus)}: {shared} divides both")
        return f._like(modular_power(kernel, base, abs(exponent), m))

    def __int__(self) -> int:
        """Over GF(q), return the int whose digits in base q are the coefficients."""
        return number_of(self.coefficients, self.field)

    def __bool__(self) -> bool:
        return self.degree >= 0

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Poly):
            return self._is_constant(other) if isinstance(other, numbers.Rational | OperatorElement) else NotImplemented
        if other._kernel is self._kernel:
            return self._kernel.equal(self._storage, other._storage)
        if compare_by_value(self.field, other.field):
            return self.coefficients == other.coefficients
        if self.degree != other.degree or common_field(self.field, other.field) is None:
            return False
        f, g = self._with(other)
        return f._kernel.equal(f._storage, g)

    def _is_constant(self, value: object) -> bool:
        """Tell whether it is this number or element, so that `f % g == 0` means what it says."""
        if isinstance(value, numbers.Integral):
            return self.degree < 1 and is_int(self.field, self(0), int(value))
        try:
            return self.degree < 1 and not self - cast(E, value)
        except InputTypeError:
            return False

    def __hash__(self) -> int:
        if self._hash is None:
            try:
                self._hash = hash(self.coefficients if self.degree > 0 else self(0))
            except TypeError:  # A user's elements need not be hashable.
                self._hash = self.degree
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        return upward.restorers.poly, (self.coefficients, self.field)

    def __str__(self) -> str:
        return text_in(self, variable_name(self.field))

    __repr__ = __str__

    def _repr_latex_(self) -> str:
        return f"${upward.latex.poly_latex(self)}$"


def poly(coefficients: Iterable[E], field: Field[E]) -> Poly[E]:
    """Build a polynomial from elements that are known to be the field's, without reading them as input."""
    kernel = poly_kernel(field)
    return Poly._wrap(kernel, kernel.from_coefficients(list(coefficients)))


def monomial(field: Field[E], degree: int) -> Poly[E]:
    """Return x^degree."""
    return shift(poly([field.element(1)], field), degree)


def product_of(factors: Sequence[Poly[E]]) -> Poly[E]:
    """Return the product of one or more polynomials. They are taken in pairs, so that the long products are few."""
    while len(factors) > 1:
        unpaired = factors[len(factors) // 2 * 2 :]
        factors = [*(f * g for f, g in zip(factors[::2], factors[1::2], strict=False)), *unpaired]
    return factors[0]


def shift(p: Poly[E], k: int) -> Poly[E]:
    """Return x^k p."""
    return p._like(p._kernel.shift(p._storage, k))


def shift_down(p: Poly[E], k: int) -> Poly[E]:
    """Return p // x^k."""
    return p._like(p._kernel._shift_down(p._storage, k))


def scale(p: Poly[E], c: E) -> Poly[E]:
    """Return c p for an element c."""
    return p._like(p._kernel.scale(p._storage, c))


def wrap_poly(kernel: PolyKernel[E], storage: Any) -> Poly[E]:
    """Return the polynomial with this native storage. For kernels."""
    return Poly._wrap(kernel, storage)


def poly_storage(p: Poly[E]) -> Any:
    """Return a polynomial's native storage. For kernels."""
    return p._storage


def text_in(f: Poly[E], variable: str) -> str:
    """Write a polynomial in a variable of this name."""
    if isinstance(f.field, BuiltInField):  # Comparing could raise, for a coefficient with an unknown relation.
        return polynomial_text(f.coefficients, variable)
    zero, one = f._kernel.zero, f._kernel.one
    return polynomial_text([0 if c == zero else 1 if c == one else c for c in f.coefficients], variable)
