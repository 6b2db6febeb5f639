"""The generic point of an irreducible variety: its field of functions, and the parameters as elements of that."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from math import prod
from typing import Any, NamedTuple

from fieldjordan.core.maps import natural_map
from fieldjordan.core.poly import Poly, poly, text_in
from fieldjordan_domains.algebraic import NumberField, closure
from fieldjordan_domains.functionfields.element import RationalFunction, terms
from fieldjordan_domains.functionfields.field import FunctionField, new_field
from fieldjordan_domains.functionfields.generators import Base, Generator, from_coordinates, ring_over
from fieldjordan_domains.functionfields.maps import value_of_terms
from fieldjordan_domains.functionfields.ring import Native
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.varieties.fibers import Fiber
from fieldjordan_domains.varieties.groebner import in_order
from fieldjordan_domains.varieties.ideals import Ideal
from fieldjordan_domains.varieties.parameters import as_element
from fieldjordan_domains.varieties.space import Space
from fieldjordan_domains.varieties.work import size

_NEW_NAMES = ("mu", "nu", "rho", "theta")


class Solution(NamedTuple):
    """How to find the variables of a variety, one after the other, from some that are free.

    Attributes:
        steps: Each variable's place, and a polynomial in it and those before it that is irreducible over these.
    """

    free: tuple[int, ...]
    steps: list[tuple[int, Native]]

    @property
    def degree(self) -> int:
        """The number of points at which the free variables have given values."""
        return prod(int(f.degrees()[place]) for place, f in self.steps)

    @property
    def length(self) -> int:
        """The machine words of the equations that are not linear."""
        return sum(size(f) for place, f in self.steps if f.degrees()[place] > 1)

    def needs_only_numbers(self, space: Space) -> bool:
        """Tell whether each equation that is not linear has one variable, or is homogeneous in two."""
        for place, f in self.steps:
            places = space.variables_of(f)
            degrees = {sum(exponents[i] for i in places) for exponents in f.monoms()}
            if f.degrees()[place] > 1 and len(places) > (2 if len(degrees) == 1 else 1):
                return False
        return True


def solve(prime: Ideal, nonzero: Sequence[Native]) -> Solution:
    """Solve a variety's linear equations for as long as there are any, and put the others in triangular form.

    Of two ways to solve, one that divides by a polynomial in `nonzero` is preferred.
    """
    space = prime.space
    polys = [f for f in prime.polys if space.variables_of(f)]
    linear: list[tuple[int, Native]] = []
    while (choice := _linear_equation(prime, polys, nonzero)) is not None:
        place, f = choice
        constant, slope = space.ring.split(f, place)
        linear.insert(0, choice)
        numerators = (space.substitute(g, place, -constant, slope) for g in polys if g is not f)
        reduced = (g % space.relations[0] if space.constant else g for g in numerators)
        polys = [next(q for q, _ in space.factors(g) if q in prime) for g in reduced if g]
    if len(polys) > 1 and not prime.dimension and not space.constant and (steps := Fiber(prime).by_one_variable()):
        return Solution((), steps)
    solved = [place for place, _ in linear]
    left = tuple(place for place in prime.order.places if place not in (*solved, *space.constant))
    if not polys:
        return Solution(left, linear)
    ideal = in_order(prime, space.ordered(solved, left, space.constant))
    ideal = ideal.restricted(space.ordered(left, space.constant)) if solved else ideal
    bound = [place for place in left if place not in ideal.free]
    triangular = in_order(ideal, space.ordered(*([place] for place in bound), ideal.free, space.constant))
    # In a reduced basis of a prime ideal, the least polynomial that leads with a variable is its minimal polynomial.
    steps = [(place, next(f for f in triangular.polys if f.degrees()[place] > 0)) for place in reversed(bound)]
    return Solution(ideal.free, [*steps, *linear])


def _linear_equation(prime: Ideal, polys: Sequence[Native], nonzero: Sequence[Native]) -> tuple[int, Native] | None:
    """Return a variable and an equation that is linear in it. The fiber is kept free if that can be done."""
    space = prime.space

    def awkwardness(choice: tuple[int, Native]) -> tuple[int, ...]:
        place, f = choice
        slope = f.derivative(place)
        may_vanish = not slope.is_constant() and slope / slope.leading_coefficient() not in nonzero
        return place == space.fiber, may_vanish, len(slope), slope.total_degree(), len(f), -place

    choices = [(place, f) for f in polys for place in space.variables_of(f) if f.degrees()[place] == 1]
    choices.sort(key=awkwardness)
    return next(((place, f) for place, f in choices if f.derivative(place) not in prime), None)


class GenericPoint:
    """The field of a variety's functions, built from a solution step by step.

    A step of degree 1 needs no new generator, and one whose root is a number, or a number times a free variable,
    enlarges the constants. After any other the variable stays as a generator that is bound by its equation.
    """

    def __init__(self, space: Space, solution: Solution) -> None:
        self._space = space
        self._base: Base = space.field.base
        self._names = {*space.field.names}
        generators = {place: self._generator(place) for place in solution.free}
        self._free = sorted(generators, key=lambda place: generators[place].key)
        self._parameters = [generators[place] for place in self._free]
        self.field: Base = self._free_field()
        self._values: dict[int, Any] = dict(zip(self._free, self._generators(), strict=True))
        for place, f in solution.steps:
            equation = poly(map(self.value, space.ring.split(f, place)), self.field).monic()
            root = -equation.coefficients[0] if equation.degree == 1 else self._adjoin(place, f, equation)
            self._values[place] = root

    def value(self, f: Native) -> Any:
        """Return a polynomial's value."""
        space, base = self._space, self._space.field.base
        tables: dict[tuple[int, ...], dict[int, Any]] = {}
        for exponents, c in f.terms():
            monomial = tuple(0 if place in space.constant else int(e) for place, e in enumerate(exponents))
            tables.setdefault(monomial, {})[sum(int(exponents[place]) for place in space.constant)] = c
        part = [(monomial, from_coordinates(base, table)) for monomial, table in tables.items()]
        return value_of_terms(part, self.field, natural_map(base, self.field), self._values)

    def _new_name(self) -> str:
        names = (f"{name}{k or ''}" for k in count() for name in _NEW_NAMES)
        name = next(name for name in names if name not in self._names)
        self._names.add(name)
        return name

    def _generator(self, place: int) -> Generator:
        """A root's variable may stand for a multiple of the root."""
        space = self._space
        if place == space.fiber:
            return Generator(self._new_name())
        index = space.field._places.index(place)
        variable = space.field._variables[index]
        is_scaled = variable._value != space.field._values[index]._value
        return Generator(f"({variable})", variable.to_sympy()) if is_scaled else space.generators[place]

    def _free_field(self) -> Base:
        if not self._parameters:
            return self._base
        ring = ring_over(self._base, len(self._parameters))
        return new_field(self._base, ring, self._parameters, is_of_variety=not all(g.is_name for g in self._parameters))

    def _generators(self) -> list[RationalFunction]:
        return self.field._values if isinstance(self.field, FunctionField) else []

    def _adjoin(self, place: int, f: Native, equation: Poly[Any]) -> Any:
        field = self.field
        if not isinstance(field, FunctionField):
            return self._adjoin_number(place, equation)
        for scale_place in () if field._roots else (None, *self._free):
            scale = field.element(1) if scale_place is None else self._values[scale_place]
            numbers = [(c / scale ** (equation.degree - k)).in_base() for k, c in enumerate(equation.coefficients)]
            if all(c is not None for c in numbers):
                root = self._adjoin_number(place if scale_place is None else None, poly(numbers, self._base))
                return root if scale_place is None else root * self._values[scale_place]
        return self._adjoin_generator(field, place, f, equation)

    def _adjoin_number(self, place: int | None, equation: Poly[Any]) -> Any:
        """Enlarge the constants by a root. If it is a parameter's value and no square root, it gets that name."""
        old, root = self.field, None
        if self._base is QQ and equation.degree > 2:
            own = None if place is None else self._space.generators.get(place)
            name = own.text if own is not None and own.is_name and own.text != "x" else self._new_name()
            base = NumberField(text_in(equation, name))
            root = base.generator
        else:
            expression = closure(self._base)._roots_of_irreducible(equation)[-1].to_sympy()
            below = self._base._notation.generators if isinstance(self._base, NumberField) else ()
            base = NumberField(*below, expression)
            root = base.from_sympy(expression)
        self._base = base
        self.field = self._free_field()
        self._move(old)
        return self.field.element(root)

    def _adjoin_generator(self, old: FunctionField, place: int, f: Native, equation: Poly[Any]) -> Any:
        tops, bottom = old._ring.cleared([c._value for c in equation.coefficients[:-1]])
        monic = [old._ring.reduce(top * bottom ** (equation.degree - 1 - k)) for k, top in enumerate(tops)]
        ring = old._ring.extended([*monic, old._ring.one])
        own = self._generator(place)
        generator = replace(own, given=own.expression, facts=f"{as_element(self._space, f)} = 0")
        self.field = new_field(
            old.base, ring, old._parameters, [*old._roots, generator], [*old._root_scales, bottom], is_of_variety=True
        )
        self._move(old)
        return self.field._values[-1]

    def _move(self, old: Base) -> None:
        """Carry the values over to the field that has just replaced the old one."""
        field = self.field
        constant = natural_map(old.base if isinstance(old, FunctionField) else old, field)
        variables = dict(enumerate(field._variables)) if isinstance(field, FunctionField) else {}

        def moved(e: Any) -> Any:
            if not isinstance(old, FunctionField):
                return constant(e)
            top, bottom = (value_of_terms(terms(old, f), field, constant, variables) for f in e._value)
            return top / bottom

        self._values = {place: moved(e) for place, e in self._values.items()}
