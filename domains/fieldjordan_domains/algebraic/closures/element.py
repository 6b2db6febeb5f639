"""The elements of a closure."""

from __future__ import annotations

from typing import TYPE_CHECKING, Generic, NamedTuple

from flint import acb

from fieldjordan.core.errors import quote
from fieldjordan.core.field import E, Rational
from fieldjordan.core.operators import real_value
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.public import public
from fieldjordan.core.sympy_types import SymPyExpr
from fieldjordan_domains.algebraic import symbolic
from fieldjordan_domains.algebraic.absolute import Absolute
from fieldjordan_domains.algebraic.balls import NoValueError, to_complex
from fieldjordan_domains.algebraic.closures.writing import element_tree
from fieldjordan_domains.algebraic.extensions import Root
from fieldjordan_domains.algebraic.isolation import roots_of
from fieldjordan_domains.algebraic.quotients import coefficient, mean, minimal_polynomial, substitute
from fieldjordan_domains.algebraic.towers import Tower
from fieldjordan_domains.algebraic.values import AlgebraicElement, absolute_of, ball, value_at
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.text import text_of

if TYPE_CHECKING:
    from fieldjordan_domains.algebraic.closures.field import Closure


@public
class Algebraic(AlgebraicElement, Generic[E]):
    """An element of `closure(K)`: a polynomial over K in one root of an irreducible polynomial.

    `str(e)` is exact, and a matrix over the closure reads it back. `complex(e)` is its value where K is a field of
    numbers.

    See Also:
        `closure`, `AlgebraicNumber`.

    >>> from fieldjordan import jordan_form
    >>> golden = jordan_form([[1, 1], [1, 0]]).J[1, 1]
    >>> golden, golden.minpoly(), float(golden)
    (1/2 + sqrt(5)/2, x^2 - x - 1, 1.618033988749895)
    """

    __slots__ = ("_root",)
    _field: Closure[E]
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

    def to_sympy(self) -> SymPyExpr:
        """Return a SymPy expression: in radicals where these are short, and otherwise in a `CRootOf`.

        Raises:
            InputTypeError: The characteristic is not 0.
        """
        return symbolic.element_expression(self._value, self._root)

    def _ball(self) -> acb:
        if self._field.characteristic:
            raise NoValueError(f"{quote(self)} has no numerical value: its characteristic is not 0")
        if self._root is None:
            return ball(coefficient(self._value, 0))
        return value_at(self._value.coefficients, self._root.ball())

    def _absolute(self) -> Absolute | None:
        if self._field.characteristic:
            return None
        return absolute_of(self.in_base()) if self._root is None else absolute_at(self._value, self._root)

    def _mean(self) -> object:
        return self.in_base() if self._root is None else mean(self._value, self._root.extension.modulus)

    def __complex__(self) -> complex:
        return to_complex(self._ball) if self._value else 0j

    def __float__(self) -> float:
        return real_value(self)

    def __bool__(self) -> bool:
        return bool(self._value)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Algebraic) or other._field is not self._field:
            return super().__eq__(other)
        if self._root is None or other._root is None or self._root == other._root:
            return self._value is other._value or self._value == other._value
        return self._field._mixer.equal(self, other)

    def __hash__(self) -> int:
        """Hash what does not depend on the root that the element is written in."""
        if self._root is None:
            return hash(coefficient(self._value, 0))
        return hash(self.minpoly()) if self._field.characteristic else self._hash_by_value()

    def __reduce__(self) -> tuple[object, ...]:
        return Algebraic, (self._field, self._value, self._root)

    def __str__(self) -> str:
        return text_of(element_tree(self._value, self._root))


def parts(e: Algebraic[E]) -> tuple[Poly[E], Root[E] | None]:
    """Return the polynomial and the root that it is taken at, which is None for an element of K."""
    return e._value, e._root


def _constants(f: Poly[E]) -> list[Absolute] | None:
    """Return the coefficients as algebraic numbers, or None if one is not. All that are not rational share a root."""
    found = [number for c in f.coefficients if (number := absolute_of(c)) is not None]
    return found if len(found) > f.degree else None


class _Descent(NamedTuple):
    """A root y over QQ(x), and that x, as polynomials in one root over QQ."""

    x: Poly[Rational]
    y: Absolute


def _descend(root: Root[E], top: list[Absolute], lower: Absolute) -> _Descent:
    """The root's polynomial is irreducible over all of K, so the tower is a field and z has an irreducible modulus."""
    if lower.modulus.degree == 1:
        modulus = poly([coefficient(c.value, 0) for c in top], QQ)
        return _Descent(lower.value, Absolute(monomial(QQ, 1), modulus, roots_of(modulus).locate(root.ball)))
    tower = Tower(lower.modulus, [c.value for c in top])
    primitive = root.extension.noted(("primitive element", lower), tower.primitive_element)
    a, b = primitive.weights

    def z() -> acb:
        return ball(a) * lower.ball() + ball(b) * root.ball()

    return _Descent(primitive.x, Absolute(primitive.y, primitive.modulus, roots_of(primitive.modulus).locate(z)))


def absolute_at(value: Poly[E], root: Root[E]) -> Absolute | None:
    """Return the value of a polynomial at a root, or None unless both have algebraic numbers as their coefficients."""
    terms, top = _constants(value), _constants(root.extension.modulus)
    if terms is None or top is None:
        return None
    lower = max([*terms, *top], key=lambda c: c.modulus.degree).generator
    x, y = root.extension.noted(("descent", root.place, lower), lambda: _descend(root, top, lower))
    total = x * 0
    for c in reversed(terms):
        total = total * y.value % y.modulus + substitute(c.value, x, y.modulus)
    return y._replace(value=total)
