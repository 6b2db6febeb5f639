"""The elements of a number field."""

from typing import Any

from flint import acb

from fieldjordan.core.errors import InputTypeError, quote
from fieldjordan.core.field import Rational
from fieldjordan.core.operators import OperatorElement
from fieldjordan.core.printing import polynomial_text
from fieldjordan_domains.algebraic.isolation import precisions, roots_of, value_at
from fieldjordan_domains.rationals.convert import to_mpq
from fieldjordan_domains.shared.threads import current_precision, working_precision


class AlgebraicNumber(OperatorElement):
    """An element of a `NumberField`: a polynomial in the generator. `complex(e)` is its value."""

    __slots__ = ()

    @property
    def coefficients(self) -> tuple[Rational, ...]:
        """The rational coefficients of the powers of the generator, lowest first, as many as the field's degree."""
        return tuple(to_mpq(self._value[i]) for i in range(self._field.degree))

    def ball(self, bits: int | None = None) -> acb:
        """Return a FLINT ball that is proved to hold the value, to `bits` or else to FLINT's working precision."""
        bits = bits or current_precision()
        for working in precisions(bits + 16):
            point = self._field.generator_ball(working) if self._value.degree() > 0 else 0
            with working_precision(working):
                value: acb = value_at(self._value, point)
                if value.is_exact() or value.rel_accuracy_bits() >= bits:
                    break
        return value

    def is_real(self) -> bool:
        """Tell, exactly, whether the value is a real number."""
        imaginary = self.ball().imag
        if imaginary.is_zero() or not imaginary.contains(0):
            return bool(imaginary.is_zero())
        roots = roots_of(self._field.minimal_polynomial(self))
        return bool(roots.isolated[roots.locate(self.ball)].imag.is_zero())

    def to_sympy(self) -> Any:
        """Return the value as a SymPy expression: in the field's radicals, or in the root of its modulus."""
        return self._field.notation.expression(self._value)

    def __complex__(self) -> complex:
        value = self.ball(128)
        return complex(*(0.0 if part.contains(0) else float(part) for part in (value.real, value.imag)))

    def __float__(self) -> float:
        if not self.is_real():
            raise InputTypeError(f"{quote(self)} is not real. Use complex()")
        return complex(self).real

    def __bool__(self) -> bool:
        return not self._value.is_zero()

    def __hash__(self) -> int:
        """Hash by means over the conjugates, which are the same in every field that holds the number."""
        field, value = self._field, self._value
        if value.degree() < 1:
            return hash(to_mpq(value[0]))
        return hash(tuple(to_mpq(field.trace(e._value) / field.degree) for e in (self, self * self)))

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._field, self._value.coeffs())

    def __str__(self) -> str:
        if self._field.names:
            return polynomial_text([str(c) for c in self._value.coeffs()], self._field.names[0])
        text: str = self._field.notation.text(self._value)
        return text


def _restore(field: Any, coefficients: list[Any]) -> Any:
    return field.from_coefficients(coefficients)
