"""The roots of an irreducible polynomial: their numbering, and their values where they are complex numbers."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any, Generic, NamedTuple

from flint import acb

from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.field import E, Field, finite_order
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.scalars import divide, integer
from fieldjordan_domains.algebraic.balls import NoValueError, ball, on_axis, ordered_roots, precisions, rational_of
from fieldjordan_domains.shared.contents import square_factor
from fieldjordan_domains.shared.threads import current_precision, working_precision


def has_radicals(field: Field[E]) -> bool:
    """Tell whether roots of quadratics are written with a square root."""
    return field.characteristic != 2 and finite_order(field) is None


def square_part(field: Field[E], c: E) -> E:
    """Return an s for which c / s^2 is short, by the field's optional `square_part`. For a rational, s > 0."""
    exact = None if field.characteristic else rational_of(c)
    if exact is not None:
        part = square_factor(exact)
        return divide(field, integer(field, int(part.p)), integer(field, int(part.q)))
    own: Callable[[E], E] | None = getattr(field, "square_part", None)
    s = own(c) if own else field.element(1)
    rest = divide(field, c, field.mul(s, s))
    # A relation can hide that a root is I times an element: cos(k)^2 - 1 is -sin(k)^2.
    halves = [q for q, _ in factor(monomial(field, 2) + poly([rest], field)) if q.degree == 1]
    if not halves:
        return s
    s = field.mul(s, halves[0].coefficients[0])
    negative = ball(s).real < 0 if are_numbers(poly([s], field)) else str(s).startswith("-")
    return field.neg(s) if negative else s


class Extension(Generic[E]):
    """A monic, separable, irreducible polynomial of degree 2 or more, and what is known of its roots.

    Where roots are written with a square root, a closure's only quadratics are x^2 - D, and elements use only
    their second root, which is the principal square root of D.
    """

    def __init__(self, modulus: Poly[E]) -> None:
        self.modulus, self.degree = modulus, modulus.degree
        pure = self.degree == 2 and modulus.coefficients[1] == modulus.field.element(0)
        self.is_radical = pure and has_radicals(modulus.field)
        self._values: tuple[int, list[acb]] = (0, [])
        #: What other modules have worked out about this polynomial, by their own keys.
        self.notes: dict[object, Any] = {}

    @cached_property
    def roots(self) -> tuple[Root[E], ...]:
        """Every root, in order."""
        return tuple(Root(self, i) for i in range(self.degree))

    @property
    def radicand(self) -> E:
        """The D of x^2 - D."""
        return self.modulus.field.neg(self.modulus.coefficients[0])

    @cached_property
    def text(self) -> str:
        """The polynomial as text."""
        return str(self.modulus)

    @cached_property
    def is_numeric(self) -> bool:
        """Whether the roots are complex numbers."""
        return are_numbers(self.modulus)

    def values(self) -> list[acb]:
        """Return the roots in order, to about the working precision."""
        if not self.is_numeric:
            raise NoValueError(f"a root of {self.text} has no numerical value")
        if self.is_radical:
            root = on_axis(ball(self.radicand)).sqrt()
            return [-root, root]
        for bits in precisions(max(current_precision(), 128)) if self._values[0] < current_precision() else ():
            with working_precision(bits):
                exact = [(c, rational_of(c)) for c in self.modulus.coefficients]
                found = ordered_roots([ball(c) if value is None else value for c, value in exact])
            if found is not None:
                self._values = bits, found
                break
        return self._values[1]

    def frobenius(self, steps: int) -> Poly[E]:
        """Over a finite field, return the root that many places on as a polynomial in a given root."""
        order, x = finite_order(self.modulus.field) or 0, monomial(self.modulus.field, 1)
        key = "frobenius", steps % self.degree
        if key not in self.notes:
            self.notes[key] = pow(x, order ** key[1], self.modulus)
        image: Poly[E] = self.notes[key]
        return image

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Extension) and self.modulus == other.modulus)

    def __hash__(self) -> int:
        return hash(self.modulus)

    def __reduce__(self) -> tuple[Any, ...]:
        return Extension, (self.modulus,)


class Root(NamedTuple, Generic[E]):
    """One root of a polynomial. `place` counts from 0."""

    extension: Extension[E]
    place: int


def are_numbers(f: Poly[E]) -> bool:
    """Tell whether every coefficient is a complex number."""
    try:
        return not f.field.characteristic and all(ball(c) is not None for c in f.coefficients)
    except NoValueError:
        return False
