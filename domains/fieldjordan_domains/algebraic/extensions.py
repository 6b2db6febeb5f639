"""The roots of an irreducible polynomial: their numbering, and their values where they are complex numbers."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from contextlib import suppress
from typing import Any, Generic, NamedTuple, TypeVar, cast

from flint import acb

from fieldjordan.core import upward
from fieldjordan.core.builtin import BuiltInField, conditions_of, tree_in
from fieldjordan.core.errors import FieldJordanError
from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.field import E, Field, Rational, finite_order, same_field
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.scalars import divide, integer, subtract
from fieldjordan.core.text.trees import leads_with_minus
from fieldjordan_domains.algebraic import symbolic
from fieldjordan_domains.algebraic.balls import NoValueError
from fieldjordan_domains.algebraic.isolation import Coefficients, Roots, roots_of
from fieldjordan_domains.algebraic.values import are_numbers, ball, principal_root, rational_of
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.contents import square_factor
from fieldjordan_domains.shared.leaves import read_in
from fieldjordan_domains.shared.threads import lazy, working_precision

T = TypeVar("T")


def has_radicals(field: Field[E]) -> bool:
    """Tell whether roots of quadratics are written with a square root."""
    return field.characteristic != 2 and finite_order(field) is None


def square_part(field: Field[E], c: E) -> E:
    """Return an s for which c / s^2 is short. For a rational, s > 0."""
    exact = None if field.characteristic else rational_of(c)
    if exact is not None:
        part = square_factor(exact)
        return divide(field, integer(field, int(part.p)), integer(field, int(part.q)))
    s: E = field._square_part(c) if isinstance(field, BuiltInField) else field.element(1)
    rest = divide(field, c, field.mul(s, s))
    # A relation can hide that a root is I times an element: cos(k)^2 - 1 is -sin(k)^2.
    halves = [q for q, _ in factor(monomial(field, 2) + poly([rest], field)) if q.degree == 1]
    if not halves:
        return s
    s = field.mul(s, halves[0].coefficients[0])
    with working_precision(53):
        negative = ball(s).real < 0 if are_numbers(poly([s], field)) else leads_with_minus(tree_in(field, s))
    return field.neg(s) if negative else s


def completed_square(q: Poly[E]) -> tuple[E, E, E]:
    """Return m, s and a short D such that the roots of a monic quadratic are m - s sqrt(D) and m + s sqrt(D)."""
    field = q.field
    middle = divide(field, q.coefficients[1], integer(field, -2))
    square = subtract(field, field.mul(middle, middle), q.coefficients[0])
    s = square_part(field, square)
    return middle, s, divide(field, square, field.mul(s, s))


class Extension(Generic[E]):
    """A monic, separable, irreducible polynomial of degree 2 or more, and what is known of its roots.

    Where roots are written with a square root, a closure's only quadratics are x^2 - D, and elements use only
    their second root, which is the principal square root of D.
    """

    def __init__(self, modulus: Poly[E]) -> None:
        self.modulus, self.degree = modulus, modulus.degree
        pure = self.degree == 2 and modulus.coefficients[1] == modulus.field.element(0)
        self.is_radical = pure and has_radicals(modulus.field)
        #: What other modules have worked out about this polynomial, by their own keys.
        self.notes: dict[Hashable, Any] = {}

    def noted(self, key: Hashable, find: Callable[[], T]) -> T:
        """Return the note with this key, which is found at its first use."""
        note: T = self.notes[key] if key in self.notes else self.notes.setdefault(key, find())
        return note

    @lazy
    def roots(self) -> tuple[Root[E], ...]:
        """Every root, in order."""
        return tuple(Root(self, i) for i in range(self.degree))

    @property
    def radicand(self) -> E:
        """The D of x^2 - D."""
        return self.modulus.field.neg(self.modulus.coefficients[0])

    @lazy
    def written(self) -> tuple[E, E]:
        """The u and the D / u^2 with which sqrt(D) is written as u sqrt(D / u^2).

        A root of parameters is a formal one, and its text gives it a value. Where D / u^2 is real for an exponential
        u, a band of a Hermitian matrix in exp(I k) is then the upper one for all k.
        """
        field, radicand = self.modulus.field, self.radicand
        is_formal = not field.characteristic and conditions_of(field) is not None and not self.is_numeric
        if is_formal and (unit := symbolic.exponential_part(symbolic.expression(radicand))) != 1:
            with suppress(FieldJordanError):  # The field may lack it.
                u = read_in(unit, field)
                rest = divide(field, radicand, field.mul(u, u))
                if field.mul(u, square_part(field, rest)) == field.element(1):  # So the text leads back to D.
                    return u, rest
        return field.element(1), radicand

    def as_written(self, value: Poly[E]) -> Poly[E]:
        """Return a polynomial in a root as one in what is written for that root."""
        if not self.is_radical:
            return value
        constant, slope = value.coefficients
        return poly([constant, value.field.mul(slope, self.written[0])], value.field)

    @lazy
    def is_numeric(self) -> bool:
        """Whether the roots are complex numbers."""
        return are_numbers(self.modulus)

    @lazy
    def complex_roots(self) -> Roots:
        """The roots as complex numbers, in the rising order. That is their order here unless `is_radical`."""
        if same_field(self.modulus.field, QQ):
            return roots_of(cast(Poly[Rational], self.modulus))
        return Roots(self._coefficients)

    def _coefficients(self) -> Coefficients:
        exact = [(c, rational_of(c)) for c in self.modulus.coefficients]
        return [ball(c) if value is None else value for c, value in exact]

    def values(self) -> list[acb]:
        """Return the roots in order, to about the working precision."""
        return [root.ball() for root in self.roots]

    def frobenius(self, steps: int) -> Poly[E]:
        """Over a finite field, return the root that many places on as a polynomial in a given root."""
        order, x = finite_order(self.modulus.field) or 0, monomial(self.modulus.field, 1)
        steps %= self.degree
        return self.noted(("frobenius", steps), lambda: pow(x, order**steps, self.modulus))

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Extension) and self.modulus == other.modulus)

    def __hash__(self) -> int:
        return hash(self.modulus)

    def __reduce__(self) -> tuple[object, ...]:
        return upward.restorers.extension, (self.modulus,)


class Root(NamedTuple, Generic[E]):
    """One root of a polynomial. `place` counts from 0."""

    extension: Extension[E]
    place: int

    def __reduce__(self) -> tuple[object, ...]:
        return upward.restorers.root, tuple(self)

    def ball(self) -> acb:
        """Return the value at the working precision."""
        extension = self.extension
        if not extension.is_numeric:
            raise NoValueError(f"a root of {extension.modulus} has no numerical value")
        if not extension.is_radical:
            return extension.complex_roots.ball(self.place)
        root = principal_root(extension.radicand, 2)
        return root if self.place else -root
