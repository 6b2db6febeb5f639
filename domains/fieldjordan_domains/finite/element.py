"""The elements of a finite field."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Self, cast

from fieldjordan.core import upward
from fieldjordan.core.maps import natural_map
from fieldjordan.core.operators import OperatorElement
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import NamedField
from fieldjordan.core.text.printing import polynomial_text

if TYPE_CHECKING:
    from fieldjordan_domains.finite.field import GF

_new = object.__new__


@public
class FiniteElement(OperatorElement):
    """An element of `GF`. `int(e)` is its number: over GF(p^k), its coefficients as base-p digits.

    See Also:
        `GF`, `Element`.

    >>> from fieldjordan import GF
    >>> e = GF(9).generator + 2
    >>> e, int(e), 1 / e
    (a + 2, 5, a)
    """

    __slots__ = ()
    _field: GF

    @property
    def field(self) -> GF:
        """The field that the element belongs to."""
        return self._field

    @property
    def coefficients(self) -> tuple[int, ...]:
        """The coefficients of the powers of the generator, lowest first, as many as the field's degree."""
        return (self._value,) if self._field.degree == 1 else tuple(map(int, self._value.to_list()))

    def minpoly(self) -> Poly[FiniteElement]:
        """Return the minimal polynomial over the prime field: the product of x - c over the conjugates c.

        >>> from fieldjordan import GF
        >>> (GF(16).generator ** 5).minpoly()
        x^2 + x + 1
        """
        field = self._field
        x, conjugate = monomial(field, 1), self**field.characteristic
        product = x - self
        while conjugate != self:  # The Frobenius map has finite order.
            product *= x - conjugate
            conjugate **= field.characteristic
        prime = field.modulus.field
        return poly([prime.element(int(c)) for c in product.coefficients], prime)

    def trace(self, K: GF | NamedField | None = None) -> FiniteElement:
        """Return the trace down to a subfield: the sum of the conjugates e, e^q, e^(q^2), ..., where K has q elements.

        Args:
            K: The subfield, with any modulus. By default, the prime field.

        Returns:
            An element of K.

        Raises:
            InputError: K is no subfield.

        See Also:
            `norm`, and `Matrix.restrict_scalars`, which gives a matrix with this trace.

        >>> from fieldjordan import GF
        >>> e = GF(16).generator ** 3
        >>> e.trace(), e.trace(GF(4))
        (1, a + 1)
        """
        subfield, lower = self._subfield(K)
        if subfield.degree == 1 < self._field.degree:
            return subfield.element(int(self._value.trace()))
        total = conjugate = self
        for _ in range(self._field.degree // subfield.degree - 1):
            conjugate **= subfield.order
            total += conjugate
        return lower(total)

    def norm(self, K: GF | NamedField | None = None) -> FiniteElement:
        """Return the norm down to a subfield: the product of the conjugates over it.

        Args:
            K: The subfield, with any modulus. By default, the prime field.

        Returns:
            An element of K.

        Raises:
            InputError: K is no subfield.

        See Also:
            `trace`, and `Matrix.restrict_scalars`, which gives a matrix with this determinant.

        >>> from fieldjordan import GF
        >>> GF(9).generator.norm(), GF(16).generator.norm(GF(4))
        (2, a)
        """
        subfield, lower = self._subfield(K)
        return lower(self ** ((self._field.order - 1) // (subfield.order - 1)))

    def _subfield(self, K: GF | NamedField | None) -> tuple[GF, Callable[[FiniteElement], FiniteElement]]:
        """Return a subfield, and the map to it from its image."""
        field = self._field
        if K is None:
            subfield = type(field)(field.characteristic)
        else:
            subfield = cast("GF", upward.subfields.read_subfield(field, K))
        if subfield.degree == 1:
            return subfield, lambda e: subfield.element(int(e))
        return subfield, natural_map(field, subfield)

    # Users' loops run on these operators, so two elements of one field take no further call in Python.

    def __add__(self, other: Self | int, /) -> Self:
        field = self._field
        if not isinstance(other, FiniteElement) or other._field is not field:
            return super().__add__(other)
        value = self._value + other._value
        result = _new(type(self))
        result._field, result._value = field, value % field.order if field.degree == 1 else value
        return result

    def __sub__(self, other: Self | int, /) -> Self:
        field = self._field
        if not isinstance(other, FiniteElement) or other._field is not field:
            return super().__sub__(other)
        value = self._value - other._value
        result = _new(type(self))
        result._field, result._value = field, value % field.order if field.degree == 1 else value
        return result

    def __mul__(self, other: Self | int, /) -> Self:
        field = self._field
        if not isinstance(other, FiniteElement) or other._field is not field:
            return super().__mul__(other)
        value = self._value * other._value
        result = _new(type(self))
        result._field, result._value = field, value % field.order if field.degree == 1 else value
        return result

    def __pow__(self, exponent: int, /) -> Self:
        field = self._field
        if type(exponent) is not int or not self:
            return super().__pow__(exponent)
        exponent %= field.order - 1
        return type(self)(
            field, pow(self._value, exponent, field.order) if field.degree == 1 else self._value**exponent
        )

    def __bool__(self) -> bool:
        return bool(self._value) if self._field.degree == 1 else not self._value.is_zero()

    def __int__(self) -> int:
        return self._field._arithmetic.to_number(self._value)

    def __hash__(self) -> int:
        return hash(int(self))

    def __reduce__(self) -> tuple[Any, ...]:
        return upward.restorers.finite_element, (self._field, int(self))

    def __str__(self) -> str:
        field = self._field
        if field.degree == 1:
            return str(self._value)
        return polynomial_text(self._value.to_list(), field.names[0])
