"""The elements of a number field."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, overload

from flint import acb, fmpq_poly

from fieldjordan.core import upward
from fieldjordan.core.errors import InputTypeError, quote
from fieldjordan.core.field import Entry, Field, Rational
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import NamedField
from fieldjordan.core.sympy_types import SymPyExpr
from fieldjordan.core.text.printing import polynomial_text
from fieldjordan_domains.algebraic.absolute import Absolute, over_rationals
from fieldjordan_domains.algebraic.balls import to_complex
from fieldjordan_domains.algebraic.values import AlgebraicElement
from fieldjordan_domains.rationals.convert import to_mpq
from fieldjordan_domains.shared.text import text_of
from fieldjordan_domains.shared.threads import current_precision, working_precision

if TYPE_CHECKING:
    from fieldjordan_domains.algebraic.numbers.field import NumberField


@public
class AlgebraicNumber(AlgebraicElement):
    """An element of a `NumberField`: a polynomial in the generator. `complex(e)` is its value.

    It equals, and combines with, the algebraic numbers of every other field by that value.

    See Also:
        `NumberField`, `Algebraic`.

    >>> from fieldjordan import NumberField
    >>> a, b = NumberField("a^2 - 2").generator, NumberField("b^4 - 2").generator
    >>> a == b**2, a * NumberField("sqrt(3)").generator
    (True, sqrt(6))
    """

    __slots__ = ()
    _field: NumberField
    _value: fmpq_poly

    @property
    def coefficients(self) -> tuple[Rational, ...]:
        """The rational coefficients of the powers of the generator, lowest first, as many as the field's degree."""
        return tuple(to_mpq(self._value[i]) for i in range(self._field.degree))

    def ball(self, bits: int | None = None) -> acb:
        """Return a FLINT ball that is proved to hold the value, to `bits` or else to FLINT's working precision."""
        with working_precision(bits or current_precision()):
            return self._ball()

    def is_real(self) -> bool:
        """Tell, exactly, whether the value is a real number."""
        return self._absolute().is_real()

    def to_sympy(self) -> SymPyExpr:
        """Return the value as a SymPy expression: in the field's radicals, or in the root of its modulus."""
        return self._field._notation.expression(self._value)

    @overload
    def trace(self, K: None = None) -> Rational: ...
    @overload
    def trace(self, K: Field[Entry] | NamedField) -> Entry: ...
    def trace(self, K: Field[Any] | NamedField | None = None) -> Any:
        """Return the trace down to a subfield: that of the multiplication by this element in its own field.

        Args:
            K: A subfield. By default, QQ.

        Returns:
            An element of K.

        Raises:
            InputError: K is no subfield.

        See Also:
            `norm`, and `Matrix.restrict_scalars`.

        >>> from fieldjordan import NumberField
        >>> print((1 + NumberField("a^3 - 2").generator).trace())
        3
        """
        return to_mpq(self._field._trace(self._value)) if K is None else self._multiplication(K).trace()

    @overload
    def norm(self, K: None = None) -> Rational: ...
    @overload
    def norm(self, K: Field[Entry] | NamedField) -> Entry: ...
    def norm(self, K: Field[Any] | NamedField | None = None) -> Any:
        """Return the norm down to a subfield: the determinant of the multiplication by this element in its own field.

        Args:
            K: A subfield. By default, QQ.

        Returns:
            An element of K.

        Raises:
            InputError: K is no subfield.

        See Also:
            `trace`, and `Matrix.restrict_scalars`.

        >>> from fieldjordan import NumberField
        >>> print((2 + NumberField("a^3 - 2").generator).norm())
        10
        """
        return self._multiplication(K).det()

    def _multiplication(self, K: Field[Any] | NamedField | None) -> Matrix[Any]:
        return upward.subfields.restrict_scalars(Matrix([[self]], self._field), K)

    def _absolute(self) -> Absolute:
        if self._value.degree() < 1:  # A rational needs no root isolated.
            return Absolute(residue(self), over_rationals(fmpq_poly([0, 1])), 0)
        return Absolute(residue(self), self._field.modulus, self._field._place)

    def _ball(self) -> acb:
        return self._absolute().ball()

    def _mean(self) -> Rational:
        return to_mpq(self._field._trace(self._value) / self._field.degree)

    def __complex__(self) -> complex:
        return to_complex(self._ball)

    def __float__(self) -> float:
        if not self.is_real():
            raise InputTypeError(f"{quote(self)} is not real. Use complex()")
        return float(self.ball(128).real)

    def __bool__(self) -> bool:
        return not self._value.is_zero()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, AlgebraicNumber):
            return super().__eq__(other)
        if other._field is self._field:
            return self._value == other._value
        for joined, part in ((self, other), (other, self)):
            if joined._field._known_roots and part._field._root in joined._field._known_roots:
                return joined == joined._field.element(part)
        return self._absolute().equals(other._absolute())  # A field that holds both may be too large to build.

    def __hash__(self) -> int:
        return hash(to_mpq(self._value[0])) if self._value.degree() < 1 else self._hash_by_value()

    def __reduce__(self) -> tuple[object, ...]:
        return upward.restorers.algebraic_number, (self._field, self._value.coeffs())

    def __str__(self) -> str:
        if self._field.names:
            return polynomial_text(self._value.coeffs(), self._field.names[0])
        return text_of(self._field._notation.tree(self._value))


def residue(a: AlgebraicNumber) -> Poly[Rational]:
    """Return an element as a polynomial over QQ in its field's generator."""
    return over_rationals(a._value)
