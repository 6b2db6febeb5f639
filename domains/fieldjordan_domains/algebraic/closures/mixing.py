"""Sums, products and equality of elements in different roots.

What the algebra of the two polynomials settles is settled in every field. Past that, the answer depends on which roots
are meant: complex values tell, and in a finite field the roots of one polynomial are each other's Frobenius images.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from typing import TYPE_CHECKING, Generic

from flint import acb, acb_poly

from fieldjordan.core import limits
from fieldjordan.core.errors import InputError, LimitError
from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.field import E, finite_order
from fieldjordan.core.poly import Poly, monomial, poly, scale
from fieldjordan.core.text.printing import shorten
from fieldjordan_domains.algebraic.balls import Ball, single_out
from fieldjordan_domains.algebraic.closures.element import Algebraic, parts
from fieldjordan_domains.algebraic.closures.writing import root_text
from fieldjordan_domains.algebraic.extensions import Extension, Root
from fieldjordan_domains.algebraic.quotients import coefficient, constants, divide_by_root, substitute, trace
from fieldjordan_domains.algebraic.towers import Tower
from fieldjordan_domains.algebraic.values import are_numbers, principal_root, value_at, vanishing_factor
from fieldjordan_domains.shared.threads import working_precision

if TYPE_CHECKING:
    from fieldjordan_domains.algebraic.closures.field import Closure


class MixedRootsError(InputError):
    """The value would depend on how two roots are related, which nothing fixes."""


def _refusal(first: Root[E], second: Root[E]) -> MixedRootsError:
    names = " and ".join(shorten(root_text(root)) for root in (first, second))
    return MixedRootsError(f"{names} are kept in separate extensions. Use over_splitting_field() to combine them")


def _tower(first: Root[E], second: Root[E]) -> Tower[E]:
    """Return the algebra in which x is the first root and y is another."""
    modulus, top = first.extension.modulus, constants(second.extension.modulus)
    if first.extension == second.extension:
        top = divide_by_root(top, monomial(modulus.field, 1), modulus)
    return Tower(modulus, top)


class Mixer(Generic[E]):
    """The part of a closure's arithmetic that involves more than one root."""

    def __init__(self, field: Closure[E]) -> None:
        self._field = field

    def total(self, terms: Iterable[tuple[Poly[E], Root[E] | None]]) -> Algebraic[E]:
        """Return the sum of reduced polynomials at roots. One polynomial at all the conjugates is a trace."""
        field = self._field
        constant = poly([], field.base)
        families: dict[Extension[E], dict[int, Poly[E]]] = {}
        for value, root in terms:
            if root is None:
                constant += value
            else:
                family = families.setdefault(root.extension, {})
                family[root.place] = family[root.place] + value if root.place in family else value
        rest = []
        for extension, family in families.items():
            first = next(iter(family.values()))
            if len(family) == extension.degree and all(f is first or (f - first).degree < 1 for f in family.values()):
                differences = [f - first for f in family.values() if f is not first]
                constant = sum(differences, constant + poly([trace(first, extension.modulus)], field.base))
            else:
                rest += [field._at(value, extension.roots[place]) for place, value in family.items()]
        return reduce(field.add, rest, field._at(constant, None))

    def add(self, a: Algebraic[E], b: Algebraic[E]) -> Algebraic[E]:
        """Return a + b, for elements outside K."""
        assert a._root is not None and b._root is not None
        constant, *others = constants(b._value)
        return self.settle(_tower(a._root, b._root).reduce([a._value + constant, *others]), a._root, b._root)

    def mul(self, a: Algebraic[E], b: Algebraic[E]) -> Algebraic[E]:
        """Return a b, for elements outside K."""
        assert a._root is not None and b._root is not None
        return self.settle(self.products([a._value], a._root, [b._value], b._root), a._root, b._root)

    def products(
        self, left: Sequence[Poly[E]], first: Root[E], right: Sequence[Poly[E]], second: Root[E]
    ) -> list[Poly[E]]:
        """Return the sum of f(x) g(y) as terms for `settle`. They are the same for all conjugates of the two roots."""
        terms = [left[0] * 0] * second.extension.degree
        for f, g in zip(left, right, strict=True):
            for k, c in enumerate(g.coefficients):
                terms[k] += scale(f, c)
        terms = _tower(first, second).reduce(terms)
        return terms if any(terms[1:]) else terms[:1]

    def settle(self, terms: Sequence[Poly[E]], first: Root[E], second: Root[E]) -> Algebraic[E]:
        """Return the sum of terms[k](first) second^k, for terms that are reduced in the tower of the two roots."""
        field, extension, modulus = self._field, first.extension, first.extension.modulus
        if not any(terms[1:]):
            return field._at(terms[0], first)
        if all(f.degree < 1 for f in terms):
            return field._at(poly([coefficient(f, 0) for f in terms], field.base), second)
        if extension == second.extension and finite_order(field.base):
            image = extension.frobenius(second.place - first.place)
            return field._at(reduce(lambda total, f: total * image % modulus + f, reversed(terms)), first)
        if not all(map(are_numbers, [modulus, second.extension.modulus, *terms])):
            raise _refusal(first, second)
        tower = _tower(first, second)
        if tower.dimension > limits.MIXED_DEGREE:
            raise LimitError(
                f"combining {shorten(root_text(first))} and {shorten(root_text(second))} takes the degree"
                f" {tower.dimension}, and the limit is {limits.MIXED_DEGREE}. Use to_sympy() or to_numpy()"
            )

        def value() -> acb:
            x = first.ball()
            result: acb = acb_poly([value_at(f.coefficients, x) for f in terms])(second.ball())
            return result

        return self.identify(tower.minimal_polynomial(terms), value)

    def identify(self, f: Poly[E], value: Ball) -> Algebraic[E]:
        """Return the root of f that has this value, written in its own minimal polynomial."""
        roots = self._field._roots_of_irreducible(vanishing_factor(factor(f), value))
        last = roots[-1]._root
        if last is None or last.extension.is_radical:
            return single_out(roots, value, lambda root, z: root._ball().overlaps(z))
        return roots[last.extension.complex_roots.locate(value)]

    def equal(self, a: Algebraic[E], b: Algebraic[E]) -> bool:
        """Tell whether a = b, for elements outside K."""
        assert a._root is not None and b._root is not None
        first, second = a._root.extension, b._root.extension
        if first == second and finite_order(self._field.base):
            return a._value == substitute(b._value, first.frobenius(b._root.place - a._root.place), first.modulus)
        numeric = first.is_numeric and second.is_numeric and are_numbers(a._value) and are_numbers(b._value)
        with working_precision(64):
            if numeric and not a._ball().overlaps(b._ball()):
                return False
        q = a.minpoly()
        if q != b.minpoly() or (first == second and a._value == b._value and q.degree == first.degree):
            return False
        if numeric:
            return parts(self.identify(q, a._ball)) == parts(self.identify(q, b._ball))
        return not self.add(a, -b)

    def shortest_square_root(self, as_written: Algebraic[E], q: Poly[E]) -> Algebraic[E]:
        """Return sqrt(D) with D's square factors taken out, where a numerical value tells their sign."""
        return self.identify(q, as_written._ball) if are_numbers(q) else as_written

    def square_root(self, a: Algebraic[E]) -> Algebraic[E]:
        """Return the principal square root of a complex number."""
        q = a.minpoly()
        if not are_numbers(q):
            raise InputError(f"sqrt({shorten(str(a))}) does not say which root is meant. Write it as root(Q, i)")
        if 2 * q.degree > limits.MIXED_DEGREE:
            raise LimitError(f"a square root may have the degree {limits.MIXED_DEGREE} at most")
        zero = q.field.element(0)
        of_square = poly([part for c in q.coefficients for part in (c, zero)], q.field)
        return self.identify(of_square, lambda: principal_root(a, 2))
