"""`FunctionField`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from math import prod
from typing import TYPE_CHECKING, Any

from fieldjordan.core import upward
from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.errors import InputError, InputTypeError, NotInvertibleError, quote
from fieldjordan.core.field import Element, Field, capabilities
from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.poly import Poly
from fieldjordan.core.poly_kernel import PolyKernel
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import NamedField
from fieldjordan.core.sympy_types import SymPyExpr
from fieldjordan.core.text.parser import Call, Name, Node, parse_expression
from fieldjordan_domains.algebraic import NumberField, OutsideError, symbolic
from fieldjordan_domains.functionfields import factoring, maps, points
from fieldjordan_domains.functionfields.conditions import Conditions
from fieldjordan_domains.functionfields.element import RationalFunction, bits, brief, tree
from fieldjordan_domains.functionfields.generators import (
    Base,
    Generator,
    assumptions_in,
    coordinates,
    generator_tree,
    has_level,
    monomial_tree,
)
from fieldjordan_domains.functionfields.kernel import FunctionKernel, FunctionPolyKernel
from fieldjordan_domains.functionfields.maps import FunctionMap
from fieldjordan_domains.functionfields.points import Points
from fieldjordan_domains.functionfields.ring import Level, Native, Quotient, Ring
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.leaves import as_entry, is_leaf, value_of
from fieldjordan_domains.shared.threads import Memo, lazy

if TYPE_CHECKING:
    from fieldjordan_domains.functionfields.guard import Guard


@public
class FunctionField(BuiltInField[RationalFunction]):
    """The rational functions of some parameters over QQ, a number field or a finite field.

    A parameter is a name or a SymPy symbol. In characteristic 0 it may also be an expression such as `pi`, `exp(k)`,
    `sin(k)` or `sqrt(k + 1)`. The field holds the relations between them that it can find. Every call proves that
    no other relation changes its answer, or raises an error that names what seems to vanish.

    Raises:
        InputError: A parameter is no name in characteristic p, or is a function that is not supported.

    See Also:
        `RationalFunction`, `Matrix.subs`, `jordan_cases`.

    >>> from fieldjordan import GF, FunctionField
    >>> k, w = FunctionField("k", "w").generators.values()
    >>> (k**2 - w**2) / (2 * k + 2 * w)
    k/2 - w/2
    >>> FunctionField("t", base=GF(2)), FunctionField("cos(2*k)", "sin(k)")
    (GF(2)(t), QQ(cos(k), sin(k)))
    """

    entries_grow = True
    #: The field of the constants.
    base: Base
    characteristic: int
    ints_are_multiples: bool
    names: tuple[str, ...]
    poly_kernel: PolyKernel[RationalFunction]
    _ring: Ring
    _points: Points
    _parameters: tuple[Generator, ...]
    _roots: tuple[Generator, ...]
    #: A root's variable stands for the root times this polynomial, which makes its relation monic.
    _root_scales: tuple[Native, ...]
    #: Checks all that is taken not to be zero, where the generators may have a relation that the field lacks.
    _guard: Guard | None
    #: Whether it is the field of a case, whose generators are bound by equations that their texts do not rebuild.
    _is_of_variety: bool
    _leaves: Memo[RationalFunction]
    _maps: Memo[FunctionMap | None]
    _monomial_tree: Callable[[tuple[int, ...]], Node]

    # The file of each job answers what the layers above ask.
    _bits = bits
    _brief = brief
    _expression_tree = tree
    _extends = maps.has_subfield
    _map_from = maps.map_from
    _map_to = maps.map_of_constants
    _factors = factoring.factors
    _square_part = factoring.square_part
    _spot_check = points.spot_check

    def __new__(cls, *parameters: object, base: Field[Any] | NamedField = QQ) -> FunctionField:
        from fieldjordan_domains.functionfields.inference import generated_field, require_supported

        field = generated_field(parameters, base)
        require_supported(parameters)
        if not isinstance(field, FunctionField):
            raise InputError('FunctionField takes at least one parameter, such as "k". For radicals, use NumberField')
        return field

    @property
    def _base_field(self) -> Field[Element]:
        return self.base

    @property
    def _all_generators(self) -> tuple[Generator, ...]:
        """The parameters, then the roots."""
        return self._parameters + self._roots

    @property
    def _root_levels(self) -> Sequence[Level]:
        """The levels of the roots."""
        return self._ring.levels[has_level(self.base) :]

    @property
    def _places(self) -> list[int]:
        """The place of each of `all_generators` among the ring's variables."""
        first = self._ring.height + 1
        return [*range(first, first + self._ring.parameters), *(level.place for level in self._root_levels)]

    @lazy
    def _variables(self) -> list[RationalFunction]:
        """The ring's variable for each of `all_generators`."""
        return [self._polynomial(self._ring.variables[place]) for place in self._places]

    @lazy
    def _values(self) -> list[RationalFunction]:
        """The elements of `all_generators`."""
        scales = [*[self._ring.one] * len(self._parameters), *self._root_scales]
        return [self._wrap(self._ring.quotient(v._value[0], s)) for v, s in zip(self._variables, scales, strict=True)]

    @lazy
    def generators(self) -> Mapping[str, RationalFunction]:
        """The parameters and the roots by their texts, and the base field's generator by its name."""
        inherited = {name: self._constant(c) for name, c in self.base.generators.items()}
        return inherited | {g.text: value for g, value in zip(self._all_generators, self._values, strict=True)}

    def _wrap(self, value: Quotient) -> RationalFunction:
        """Return the element with this native numerator and denominator."""
        return RationalFunction(self, value)

    def _polynomial(self, f: Native) -> RationalFunction:
        """Return the element of a reduced native polynomial."""
        return RationalFunction(self, (f, self._ring.one))

    def _constant(self, c: object) -> RationalFunction:
        """Return an element of the base field as an element."""
        return self._polynomial(self._ring.join(coordinates(self.base, c), self._ring.height))

    def element(self, value: int | Element, /) -> RationalFunction:
        """Return an int, as the base field reads it, or an element of a subfield as an element."""
        if not isinstance(value, RationalFunction):
            return self._constant(self.base.element(value))
        if value.field is self:
            return value
        if value.field == self:
            return self._wrap(value._value)
        image = maps.function_map(self, value.field) if self._extends(value.field) else None
        if image is None:
            raise InputTypeError(f"{quote(value)} is an element of {value.field}, not of {self}")
        return image(value)

    def _join(self, other: object, /) -> Field[Any] | None:
        from fieldjordan_domains.functionfields.inference import joined

        return joined(self, other)

    def from_sympy(self, expression: object, /) -> RationalFunction:
        """Return the element that a SymPy expression or a text stands for."""
        entry = as_entry(expression)
        try:
            return value_of(entry, self, self._leaf)
        except OutsideError:
            from fieldjordan_domains.functionfields.towers import through_larger_base

            value = None if self.characteristic or is_leaf(entry) else through_larger_base(self, entry)
            if value is None:
                raise
            return value

    def to_sympy(self, a: RationalFunction, /) -> SymPyExpr:
        """Return an element as a SymPy expression. A real one in exp(I u) is written in cos(u) and sin(u)."""
        import sympy

        value = a.to_sympy()
        has_phase = any(g.is_exponential and g.given.has(sympy.I) for g in self._parameters)
        real = symbolic.in_real_terms(value) if has_phase and value.has(sympy.I) else value
        return value if real.has(sympy.I) else real

    def _leaf(self, leaf: Any) -> RationalFunction:
        if isinstance(leaf, Name) and leaf.name in self.generators:
            return self.generators[leaf.name]
        from fieldjordan_domains.functionfields.towers import leaf_in

        return self._leaves.get(leaf, lambda: leaf_in(self, leaf))

    def add(self, a: RationalFunction, b: RationalFunction, /) -> RationalFunction:
        """Return a + b."""
        return RationalFunction(self, self._ring.add(a._value, b._value))

    def neg(self, a: RationalFunction, /) -> RationalFunction:
        """Return -a."""
        return RationalFunction(self, (-a._value[0], a._value[1]))

    def mul(self, a: RationalFunction, b: RationalFunction, /) -> RationalFunction:
        """Return a b."""
        return RationalFunction(self, self._ring.mul(a._value, b._value))

    def inv(self, a: RationalFunction, /) -> RationalFunction:
        """Return 1 / a."""
        if not a:
            raise NotInvertibleError(f"division by zero in {self}")
        constant = a.in_base() if self._ring.levels else None
        if constant is not None:
            return self._constant(self.base.inv(constant))
        top, bottom = self._ring.invert(a._value)
        if self._guard is not None and self._ring.is_algebraic(a._value[0]):
            self._guard.require_nonzero(bottom)  # It is the product of a's conjugates, any of which may vanish.
        return RationalFunction(self, (top, bottom))

    def factor(self, p: Poly[Any], /) -> list[tuple[Poly[RationalFunction], int]]:
        """Return the monic irreducible factors with their multiplicities. They need not be separable."""
        factors = factoring.factor(self, p.over(self).monic())
        factoring.require_apart(self, [q for q, _ in factors])
        return factors

    def _is_free(self) -> bool:
        """Tell whether the generators have no relation that the field lacks, if need be by Schanuel's conjecture."""
        if self._guard is None:
            return True
        from fieldjordan_domains.functionfields.towers import is_free_by_conjecture

        return is_free_by_conjecture(self)

    def _degree_of_numbers(self) -> int | None:
        """Return a multiple of the degree of the algebraic numbers in the field. Unknown relations could hide more."""
        if self.characteristic or not self._is_free():
            return None
        below = self.base.degree if isinstance(self.base, NumberField) else 1
        return below * prod(level.degree for level in self._root_levels)

    def _rules_out_periods(self, f: Poly[RationalFunction], /) -> bool:
        """Tell whether a monic polynomial is known to have a root that is neither zero nor a root of unity."""
        # Outside the base only a coefficient without roots is surely transcendental: sqrt(-k) / sqrt(k) is not.
        guard, outside = self._guard, [c._value for c in f.coefficients if c.in_base() is None]
        plain = [c for c in outside if not any(c[0].degrees()[level.place] > 0 for level in self._root_levels)]
        if guard is None or not outside:
            return bool(plain)
        if not all(map(guard.doubts, plain)) or guard.rules_out_periods([c._value for c in f.coefficients]):
            return True
        return bool(plain) and self._is_free()

    def _in_base(self, a: RationalFunction, /) -> Element | None:
        return a.in_base()

    @lazy
    def _points_by_height(self) -> list[Points]:
        """The points of the fields of the lowest 0, 1, ... levels."""
        return [*(Points(self.base, self._ring, height) for height in range(self._ring.height)), self._points]

    def _conditions(self) -> Conditions:
        return Conditions(self)

    def sort_key(self, a: RationalFunction, /) -> tuple[Any, ...]:
        """Order the constants first, as the base field does, and the rest by their degrees and their terms."""
        constant = a.in_base()
        if constant is not None:
            return 0, self.base.sort_key(constant)  # type: ignore[attr-defined]
        plain = int if self.characteristic else lambda c: c
        shapes = ([(tuple(-e for e in es), plain(c)) for es, c in f.terms()] for f in reversed(a._value))
        return 1, [f.total_degree() for f in a._value], *shapes

    @lazy
    def _kernel(self) -> FunctionKernel:
        return FunctionKernel(self)

    def matrix_kernel(self, size: int, /) -> MatrixKernel[RationalFunction]:
        """Return the one kernel, which serves every size."""
        return self._kernel

    @lazy
    def _text(self) -> str:
        return f"{self.base}({', '.join(map(str, self._all_generators))})"

    @property
    def _is_rebuilt_by_text(self) -> bool:
        return not self._is_of_variety

    @property
    def _assumptions(self) -> Mapping[str, Mapping[str, bool]]:
        return {g.text: assumptions_in(g.facts) for g in self._parameters if g.facts}

    def _name_tree(self) -> Node:
        """Return the base field with the generators adjoined, and after them the equations that bind any."""
        equations = [parse_expression(g.facts.removesuffix("= 0")) for g in self._roots if self._is_of_variety]
        parts = [*(generator_tree(g) for g in self._all_generators), *(Call("= 0", (e,)) for e in equations)]
        return Call("adjoin", (self.base._name_tree(), *parts))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, FunctionField):
            return NotImplemented
        pairs = zip(self._all_generators, other._all_generators, strict=True)
        return self._text == other._text and not any(g.differs_from(h) for g, h in pairs)

    def __hash__(self) -> int:
        return hash(self._text)

    def _native_tables(self) -> list[list[dict[tuple[int, ...], Any]]]:
        parts = ([level.relation for level in self._ring.levels], self._root_scales)
        return [[{tuple(map(int, es)): c for es, c in f.terms()} for f in part] for part in parts]

    def __reduce__(self) -> tuple[Any, ...]:
        if self._is_of_variety:
            return upward.restorers.field_of_variety, (self.base, self._parameters, self._roots, *self._native_tables())
        return upward.restorers.function_field, (
            [g.text if g.given is None else g.given for g in self._all_generators],
            self.base,
        )

    def __repr__(self) -> str:
        return self._text


def new_field(
    base: Base,
    ring: Ring,
    parameters: Sequence[Generator],
    roots: Sequence[Generator] = (),
    scales: Sequence[Native] = (),
    is_of_variety: bool = False,
) -> FunctionField:
    """Return the field of a ring whose relations are known to be irreducible."""
    field = object.__new__(FunctionField)
    field._is_of_variety = is_of_variety
    field.base, field.characteristic = base, base.characteristic
    field.ints_are_multiples = capabilities(base).ints_are_multiples
    field._ring, field._parameters, field._roots = ring, tuple(parameters), tuple(roots)
    field._root_scales, field._leaves, field._maps = tuple(map(ring.take, scales)), Memo(4096), Memo()
    words = (word for g in field._all_generators for word in g.words)
    field.names = tuple(dict.fromkeys([*base.names, *words]))
    field._monomial_tree = lru_cache(maxsize=4096)(partial(monomial_tree, field._all_generators))
    field._guard = None
    if not base.characteristic and not is_of_variety and not all(g.is_name for g in parameters):
        from fieldjordan_domains.functionfields.guard import guard_of

        field._guard = guard_of(field)
    field._points, field.poly_kernel = Points(base, ring, ring.height), FunctionPolyKernel(field)
    return field
