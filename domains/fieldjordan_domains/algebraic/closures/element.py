"""The elements of a closure."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Generic

from flint import acb

from fieldjordan.core.errors import InputTypeError, quote
from fieldjordan.core.field import E
from fieldjordan.core.operators import OperatorElement, real_value
from fieldjordan.core.poly import Poly, monomial
from fieldjordan.core.scalars import divide, integer
from fieldjordan_domains.algebraic.balls import NoValueError, ball, to_complex, value_at
from fieldjordan_domains.algebraic.closures.writing import element_text
from fieldjordan_domains.algebraic.extensions import Root
from fieldjordan_domains.algebraic.quotients import coefficient, minimal_polynomial, trace

if TYPE_CHECKING:
    from fieldjordan_domains.algebraic.closures.field import Closure


class Algebraic(OperatorElement, Generic[E]):
    """An element of `closure(K)`: a polynomial over K in one root of an irreducible polynomial.

    `str(e)` is exact, and a matrix over the closure reads it back. `complex(e)` is its value where K is a field of
    numbers.

    >>> from fieldjordan import jordan_form
    >>> golden = jordan_form([[1, 1], [1, 0]]).J[1, 1]
    >>> golden, golden.minpoly(), float(golden)
    (1/2 + sqrt(5)/2, x^2 - x - 1, 1.618033988749895)
    """

    __slots__ = ("_root",)
    _value: Poly[E]

    def __init__(self, field: Closure[E], value: Poly[E], root: Root[E] | None) -> None:
        self._field, self._value, self._root = field, value, root

    def in_base(self) -> E | None:
        """Return the same element in K, or None if it is not in K."""
        return coefficient(self._value, 0) if self._root is None else None

    def minpoly(self) -> Poly[E]:
        """Return the minimal polynomial over K."""
        if self._root is None:
            return monomial(self._value.field, 1) - self._value
        return minimal_polynomial(self._value, self._root.extension.modulus)

    def to_sympy(self) -> Any:
        """Return a SymPy expression: in radicals where these are short, and otherwise in a `CRootOf`."""
        from fieldjordan_domains.algebraic.symbolic.expressions import element_expression

        return element_expression(self._value, self._root)

    def _ball(self) -> acb:
        if self._field.characteristic:
            raise NoValueError(f"{quote(self)} has no numerical value: its characteristic is not 0")
        if self._root is None:
            return ball(coefficient(self._value, 0))
        return value_at(self._value.coefficients, self._root.extension.values()[self._root.place])

    def __complex__(self) -> complex:
        return to_complex(self._ball) if self._value else 0j

    def __float__(self) -> float:
        return real_value(self)

    def __bool__(self) -> bool:
        return bool(self._value)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Algebraic) and other._field is self._field:
            operand: Algebraic[E] | None = other
        else:
            try:
                operand = self._operand(other)
            except (InputTypeError, ZeroDivisionError):
                return False
        if operand is None:
            return NotImplemented
        if self._root is None or operand._root is None or self._root == operand._root:
            return self._value is operand._value or self._value == operand._value
        return bool(self._field.mixer.equal(self, operand))

    def __hash__(self) -> int:
        """Hash what does not depend on the root that the element is written in."""
        if self._root is None:
            return hash(coefficient(self._value, 0))
        base, modulus = self._value.field, self._root.extension.modulus
        if base.characteristic:
            return hash(self.minpoly())
        return hash((divide(base, trace(self._value, modulus), integer(base, modulus.degree)),))

    def __reduce__(self) -> tuple[Any, ...]:
        return Algebraic, (self._field, self._value, self._root)

    def __str__(self) -> str:
        return element_text(self._value, self._root)


def parts(e: Algebraic[E]) -> tuple[Poly[E], Root[E] | None]:
    """Return the polynomial and the root that it is taken at, which is None for an element of K."""
    return e._value, e._root
