"""Polynomials in one variable over a field."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, Generic, Self

from fieldjordan.core import upward
from fieldjordan.core.builtin import int_operand
from fieldjordan.core.errors import InputError, InputTypeError, NotInvertibleError, quote
from fieldjordan.core.field import E, Field, field_name, require_field, same_field
from fieldjordan.core.poly_kernel import PolyKernel, poly_kernel
from fieldjordan.core.printing import polynomial_text, variable_name
from fieldjordan.core.scalars import repeat


class Poly(Generic[E]):
    """An immutable polynomial. Its coefficients run lowest first, and are read like the entries of a `Matrix`.

    >>> from fieldjordan import QQ, Poly
    >>> q = Poly([-2, 0, 1], QQ)
    >>> print(q, q.degree, q**2 % Poly([-1, 1], QQ))
    x^2 - 2 2 1
    """

    __slots__ = ("_coefficients", "_hash", "_kernel", "_storage")
    _kernel: PolyKernel[E]
    _storage: Any
    _coefficients: tuple[E, ...] | None
    _hash: int | None

    def __new__(cls, coefficients: Iterable[object], field: Field[E]) -> Self:
        require_field(field)
        if isinstance(coefficients, str) or not isinstance(coefficients, Iterable):
            raise InputTypeError(f"a polynomial takes a sequence of coefficients, not {quote(coefficients)}")
        kernel = poly_kernel(field)
        return cls._wrap(kernel, kernel.from_coefficients(upward.read_coefficients(list(coefficients), field)))

    @classmethod
    def _wrap(cls, kernel: PolyKernel[E], storage: Any) -> Self:
        self = object.__new__(cls)
        self._kernel, self._storage, self._coefficients, self._hash = kernel, storage, None, None
        return self

    @property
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

    def monic(self) -> Poly[E]:
        """Return the polynomial divided by its leading coefficient."""
        return self._like(self._kernel.monic(self._storage))

    def derivative(self) -> Poly[E]:
        """Return the formal derivative."""
        return self._like(self._kernel.derivative(self._storage))

    def gcd(self, other: Poly[E]) -> Poly[E]:
        """Return the monic greatest common divisor."""
        return self._like(self._kernel.gcd(self._storage, self._operand(other)))

    def __call__(self, value: E | int) -> E:
        """Return the value at an element. An int that is not itself an element means that many ones."""
        field, total = self.field, self._kernel.zero
        point = int_operand(field, value) if isinstance(value, int) else field.element(value)
        for c in reversed(self.coefficients):
            total = field.add(field.mul(total, point), c)
        return total

    def _like(self, storage: Any) -> Poly[E]:
        return self._wrap(self._kernel, storage)

    def _operand(self, other: Poly[E] | int) -> Any:
        if isinstance(other, Poly):
            if other._kernel is self._kernel:
                return other._storage
            if not same_field(self.field, other.field):
                raise InputTypeError(
                    f"the polynomials are over different fields: {field_name(self.field)} and {field_name(other.field)}"
                )
            return self._kernel.from_coefficients(other.coefficients)
        if isinstance(other, int):
            return self._kernel.from_coefficients([int_operand(self.field, other)])
        raise InputTypeError(f"a polynomial combines with a polynomial or an int, not with {quote(other)}")

    def _divisor(self, other: Poly[E]) -> Any:
        storage = self._operand(other)
        if self._kernel.degree(storage) < 0:
            raise NotInvertibleError("division by the zero polynomial")
        return storage

    def __add__(self, other: Poly[E] | int) -> Poly[E]:
        return self._like(self._kernel.add(self._storage, self._operand(other)))

    def __radd__(self, other: int) -> Poly[E]:
        return self + other

    def __sub__(self, other: Poly[E] | int) -> Poly[E]:
        return self._like(self._kernel.sub(self._storage, self._operand(other)))

    def __rsub__(self, other: int) -> Poly[E]:
        return -self + other

    def __neg__(self) -> Poly[E]:
        return self._like(self._kernel.neg(self._storage))

    def __mul__(self, other: Poly[E] | int) -> Poly[E]:
        return self._like(self._kernel.mul(self._storage, self._operand(other)))

    def __rmul__(self, other: int) -> Poly[E]:
        return self * other

    def __divmod__(self, other: Poly[E]) -> tuple[Poly[E], Poly[E]]:
        quotient, remainder = self._kernel.divmod(self._storage, self._divisor(other))
        return self._like(quotient), self._like(remainder)

    def __floordiv__(self, other: Poly[E]) -> Poly[E]:
        return self._like(self._kernel.divmod(self._storage, self._divisor(other))[0])

    def __mod__(self, other: Poly[E]) -> Poly[E]:
        return self._like(self._kernel.remainder(self._storage, self._divisor(other)))

    def __pow__(self, exponent: int, modulus: Poly[E] | None = None) -> Poly[E]:
        kernel = self._kernel
        if not isinstance(exponent, int) or exponent < 0:
            raise InputError(f"a polynomial's exponent must be an integer >= 0, not {quote(exponent)}")
        if modulus is None:
            one = kernel.from_coefficients([kernel.one])
            return self._like(repeat(kernel.mul, self._storage, exponent) if exponent else one)
        if exponent == 0 or modulus.degree < 1:
            return self**0 % modulus
        return self._like(kernel.pow_mod(self._storage, exponent, self._operand(modulus)))

    def __bool__(self) -> bool:
        return self.degree >= 0

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Poly):
            return NotImplemented
        if other._kernel is not self._kernel and not same_field(self.field, other.field):
            return False
        return self._kernel.equal(self._storage, self._operand(other))

    def __hash__(self) -> int:
        if self._hash is None:
            try:
                self._hash = hash(self.coefficients)
            except TypeError:  # A user's elements need not be hashable.
                self._hash = self.degree
        return self._hash

    def __reduce__(self) -> tuple[Any, ...]:
        return poly, (self.coefficients, self.field)

    def __str__(self) -> str:
        kernel = self._kernel
        terms = ["0" if c == kernel.zero else "1" if c == kernel.one else str(c) for c in self.coefficients]
        return polynomial_text(terms, variable_name(self.field))

    __repr__ = __str__


def poly(coefficients: Iterable[E], field: Field[E]) -> Poly[E]:
    """Build a polynomial from elements that are known to be the field's, without reading them as input."""
    kernel = poly_kernel(field)
    return Poly._wrap(kernel, kernel.from_coefficients(list(coefficients)))


def monomial(field: Field[E], degree: int) -> Poly[E]:
    """Return x^degree."""
    return shift(poly([field.element(1)], field), degree)


def shift(p: Poly[E], k: int) -> Poly[E]:
    """Return x^k p."""
    return p._like(p._kernel.shift(p._storage, k))


def scale(p: Poly[E], c: E) -> Poly[E]:
    """Return c p for an element c."""
    return p._like(p._kernel.scale(p._storage, c))


def wrap_poly(kernel: PolyKernel[E], storage: Any) -> Poly[E]:
    """Return the polynomial with this native storage. For kernels."""
    return Poly._wrap(kernel, storage)


def poly_storage(p: Poly[E]) -> Any:
    """Return a polynomial's native storage. For kernels."""
    return p._storage
