"""`FunctionField`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from fieldjordan.core.builtin import BuiltInField
from fieldjordan.core.errors import FieldJordanError, InputError, InputTypeError, NotInvertibleError, quote
from fieldjordan.core.field import Element, Field
from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.maps import extends
from fieldjordan.core.poly import Poly
from fieldjordan.core.poly_kernel import PolyKernel
from fieldjordan_domains.algebraic import OutsideError
from fieldjordan_domains.functionfields.element import RationalFunction, terms
from fieldjordan_domains.functionfields.factoring import factor, square_part
from fieldjordan_domains.functionfields.generators import Generator, coordinates, has_level
from fieldjordan_domains.functionfields.kernel import FunctionKernel
from fieldjordan_domains.functionfields.points import Points
from fieldjordan_domains.functionfields.polys import FunctionPolyKernel
from fieldjordan_domains.functionfields.ring import Level, Quotient, Ring
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.leaves import as_entry, is_leaf, name_of, value_of


class FunctionField(BuiltInField[RationalFunction]):
    """The rational functions of some parameters over QQ, a number field or a finite field.

    A parameter is a name or a SymPy symbol. In characteristic 0 it may also be an expression such as `pi`, `exp(k)`,
    `sin(k)` or `sqrt(k + 1)`. The field then holds the relations between them, or refuses them by name.

    >>> from fieldjordan import GF, FunctionField
    >>> k, w = FunctionField("k", "w").generators.values()
    >>> (k**2 - w**2) / (2 * k + 2 * w)
    k/2 - w/2
    >>> FunctionField("t", base=GF(2)), FunctionField("cos(2*k)", "sin(k)")
    (GF(2)(t), QQ(cos(k), sin(k)))
    """

    entries_grow = True
    #: The field of the constants.
    base: Field[Element]
    characteristic: int
    ints_are_multiples: bool
    names: tuple[str, ...]
    poly_kernel: PolyKernel[RationalFunction]
    ring: Ring
    points: Points
    parameters: tuple[Generator, ...]
    roots: tuple[Generator, ...]
    #: A root's variable stands for the root times this polynomial, which makes its relation monic.
    root_scales: tuple[Any, ...]
    #: The values of the leaves that have been looked up.
    known: dict[Any, RationalFunction]
    _images: dict[FunctionField, list[RationalFunction] | None]

    def __new__(cls, *parameters: object, base: Field[Any] = QQ) -> FunctionField:
        from fieldjordan_domains.functionfields.inference import declared_field

        field = declared_field(parameters, base)
        if not isinstance(field, FunctionField):
            raise InputError('FunctionField takes at least one parameter, such as "k". For radicals, use NumberField')
        return field

    @property
    def base_field(self) -> Field[Element]:
        """The field of the constants."""
        return self.base

    @property
    def all_generators(self) -> tuple[Generator, ...]:
        """The parameters, then the roots. For kernels."""
        return self.parameters + self.roots

    @property
    def root_levels(self) -> Sequence[Level]:
        """The levels of the roots. For kernels."""
        return self.ring.levels[has_level(self.base) :]

    @cached_property
    def variables(self) -> list[RationalFunction]:
        """The ring's variable for each of `all_generators`. For kernels."""
        ring = self.ring
        places = [*range(ring.height + 1, ring.height + 1 + ring.parameters), *(y.place for y in self.root_levels)]
        return [self.polynomial(ring.variables[place]) for place in places]

    @cached_property
    def values(self) -> list[RationalFunction]:
        """The elements of `all_generators`. For kernels."""
        scales = [*[self.ring.one] * len(self.parameters), *self.root_scales]
        return [v / self.polynomial(scale) for v, scale in zip(self.variables, scales, strict=True)]

    @cached_property
    def generators(self) -> Mapping[str, RationalFunction]:
        """The parameters and the roots by their texts, and the base field's generator by its name."""
        inherited = {name: self.constant(c) for name, c in getattr(self.base, "generators", {}).items()}
        return inherited | {g.text: value for g, value in zip(self.all_generators, self.values, strict=True)}

    def wrap(self, value: Quotient) -> RationalFunction:
        """Return the element with this native numerator and denominator. For kernels."""
        return RationalFunction(self, value)

    def polynomial(self, f: Any) -> RationalFunction:
        """Return the element of a reduced native polynomial. For kernels."""
        return RationalFunction(self, (f, self.ring.one))

    def constant(self, c: Any) -> RationalFunction:
        """Return an element of the base field as an element."""
        return self.polynomial(self.ring.join(coordinates(self.base, c), self.ring.height))

    def element(self, value: int | Element, /) -> RationalFunction:
        """Return an int, as the base field reads it, or an element of a subfield as an element."""
        if not isinstance(value, RationalFunction):
            return self.constant(self.base.element(value))
        if value.field is self:
            return value
        if value.field == self:
            return self.wrap(value._value)
        images = self._images_of(value.field)
        if images is None:
            raise InputTypeError(f"{quote(value)} is an element of {value.field}, not of {self}")
        top, bottom = (self.from_terms(terms(value.field, f), images) for f in value._value)
        return top / bottom

    def from_terms(self, parts: Any, images: Sequence[RationalFunction]) -> RationalFunction:
        """Return the value of a polynomial's terms at these elements. For kernels."""
        total = self.element(0)
        for exponents, c in parts:
            term = self.element(c)
            for image, e in zip(images, exponents, strict=True):
                term = term * image**e if e else term
            total += term
        return total

    def _images_of(self, other: FunctionField) -> list[RationalFunction] | None:
        """Return the values of the other field's variables, or None unless it is a subfield."""
        if other not in self._images:
            try:
                named = self.generators
                images = [named.get(g.text) or self._leaf(g.expression) for g in other.all_generators]
                for i, scale in enumerate(other.root_scales, len(other.parameters)):
                    images[i] *= self.from_terms(terms(other, scale), images)
                self._images[other] = images if self.extends(other.base) else None
            except FieldJordanError:
                self._images[other] = None
        return self._images[other]

    def extends(self, other: object, /) -> bool:
        """Tell whether the other field is a subfield. Parameters of one name count as the same."""
        if isinstance(other, FunctionField):
            return other == self or (self.extends(other.base) and self._images_of(other) is not None)
        return other == self.base or extends(self.base, other)

    def join(self, other: object, /) -> Field[Any] | None:
        """Return the field that this one and another generate, or None if there is no natural one."""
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

    def to_sympy(self, a: RationalFunction, /) -> Any:
        """Return an element as a SymPy expression."""
        return a.to_sympy()

    def _leaf(self, leaf: Any) -> RationalFunction:
        name = name_of(leaf)
        if name is not None and name in self.generators:
            return self.generators[name]
        if leaf not in self.known:
            from fieldjordan_domains.functionfields.towers import leaf_in

            self.known[leaf] = leaf_in(self, leaf)
        return self.known[leaf]

    def add(self, a: RationalFunction, b: RationalFunction, /) -> RationalFunction:
        """Return a + b."""
        return RationalFunction(self, self.ring.add(a._value, b._value))

    def neg(self, a: RationalFunction, /) -> RationalFunction:
        """Return -a."""
        return RationalFunction(self, (-a._value[0], a._value[1]))

    def mul(self, a: RationalFunction, b: RationalFunction, /) -> RationalFunction:
        """Return a b."""
        return RationalFunction(self, self.ring.mul(a._value, b._value))

    def inv(self, a: RationalFunction, /) -> RationalFunction:
        """Return 1 / a."""
        if not a:
            raise NotInvertibleError(f"division by zero in {self}")
        constant = a.in_base() if self.ring.levels else None
        if constant is not None:
            return self.constant(self.base.inv(constant))
        return RationalFunction(self, self.ring.invert(a._value))

    def factor(self, p: Poly[RationalFunction], /) -> list[tuple[Poly[RationalFunction], int]]:
        """Return the monic irreducible factors with their multiplicities. They need not be separable."""
        return factor(self, p.monic())

    def in_base(self, a: RationalFunction, /) -> Element | None:
        """Return a constant as an element of the base field, and else None."""
        return a.in_base()

    def square_part(self, a: RationalFunction, /) -> RationalFunction:
        """Return an s for which a / s^2 is short. For closures."""
        return square_part(self, a)

    @cached_property
    def points_by_height(self) -> list[Points]:
        """The points of the fields of the lowest 0, 1, ... levels. For kernels."""
        return [*(Points(self.base, self.ring, height) for height in range(self.ring.height)), self.points]

    def conditions(self) -> Any:
        """Return an empty set of conditions on the parameters. For `assumptions`."""
        from fieldjordan_domains.functionfields.conditions import Conditions

        return Conditions(self)

    def sort_key(self, a: RationalFunction, /) -> tuple[Any, ...]:
        """Order the constants first, as the base field does, and the rest by their degrees and their terms."""
        constant = a.in_base()
        if constant is not None:
            return 0, self.base.sort_key(constant)  # type: ignore[attr-defined]
        plain = int if self.characteristic else lambda c: c
        shapes = ([(tuple(-e for e in es), plain(c)) for es, c in f.terms()] for f in reversed(a._value))
        return 1, [f.total_degree() for f in a._value], *shapes

    @cached_property
    def _kernel(self) -> FunctionKernel:
        return FunctionKernel(self)

    def matrix_kernel(self, size: int, /) -> MatrixKernel[RationalFunction]:
        """Return the one kernel, which serves every size."""
        return self._kernel

    @cached_property
    def _text(self) -> str:
        return f"{self.base}({', '.join(map(str, self.all_generators))})"

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, FunctionField):
            return NotImplemented
        return self._text == other._text

    def __hash__(self) -> int:
        return hash(self._text)

    def __reduce__(self) -> tuple[Any, ...]:
        from fieldjordan_domains.functionfields.inference import declared_field

        return declared_field, ([g.text if g.given is None else g.given for g in self.all_generators], self.base)

    def __repr__(self) -> str:
        return self._text


def new_field(
    base: Any, ring: Ring, parameters: Sequence[Generator], roots: Sequence[Generator] = (), scales: Sequence[Any] = ()
) -> FunctionField:
    """Return the field of a ring whose relations are known to be irreducible."""
    field = object.__new__(FunctionField)
    field.base, field.characteristic, field.ints_are_multiples = base, base.characteristic, base.ints_are_multiples
    field.ring, field.parameters, field.roots = ring, tuple(parameters), tuple(roots)
    field.root_scales, field.known, field._images = tuple(map(ring.take, scales)), {}, {}
    words = (word for g in field.all_generators for word in g.words)
    field.names = tuple(dict.fromkeys([*getattr(base, "names", ()), *words]))
    field.points, field.poly_kernel = Points(base, ring, ring.height), FunctionPolyKernel(field)
    return field
