"""`closure(K)`."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Generic, TypeGuard, cast

from fieldjordan.core import limits, upward
from fieldjordan.core.builtin import BuiltInField, SplittingField, conditions_of, is_built_in, names_of
from fieldjordan.core.errors import CapabilityError, InputError, InputTypeError, NotInvertibleError, quote
from fieldjordan.core.factoring.factors import IF_INSEPARABLE, factor
from fieldjordan.core.field import (
    E,
    Entry,
    Field,
    FiniteField,
    can_factor,
    capabilities,
    entries_grow,
    field_name,
    finite_order,
    same_field,
)
from fieldjordan.core.growth import bits_of
from fieldjordan.core.maps import common_field, extends, find_map
from fieldjordan.core.operators import OperatorElement
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import NamedField
from fieldjordan.core.sympy_types import SymPyExpr
from fieldjordan.core.text.parser import Call, Node
from fieldjordan.core.text.printing import shorten
from fieldjordan_domains.algebraic.closures.element import Algebraic, parts
from fieldjordan_domains.algebraic.closures.embeddings import between_closures, number_in, out_of_closure
from fieldjordan_domains.algebraic.closures.kernel import ClosureKernel
from fieldjordan_domains.algebraic.closures.mixing import Mixer
from fieldjordan_domains.algebraic.closures.reading import read_entry, read_saved
from fieldjordan_domains.algebraic.closures.writing import element_tree
from fieldjordan_domains.algebraic.extensions import Extension, Root, completed_square, has_radicals
from fieldjordan_domains.algebraic.numbers.field import NumberField
from fieldjordan_domains.algebraic.numbers.splitting_fields import number_splitting_field
from fieldjordan_domains.algebraic.quotients import coefficient, constants, substitute
from fieldjordan_domains.algebraic.splitting import finite_splitting, splitting
from fieldjordan_domains.algebraic.values import absolute_of, not_in
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.shared.leaves import as_entry
from fieldjordan_domains.shared.threads import Memo, exclusive, lazy

_REMEMBERED_TEXTS = 1024


@public
class Closure(BuiltInField[Algebraic[E]], Generic[E]):
    """The type of `closure(K)`.

    Attributes:
        base: K.

    See Also:
        `closure`, `Algebraic`.
    """

    _is_closure = True
    _from_saved_text = read_saved

    def __init__(self, base: Field[E]) -> None:
        self.base = base
        self.characteristic, self.entries_grow = base.characteristic, entries_grow(base)
        self.ints_are_multiples = capabilities(base).ints_are_multiples
        self.names = names_of(base)
        self._mixer = Mixer(self)
        #: Whether every algebraic number is an element, by its complex value.
        self._holds_all_numbers = _holds_numbers(base)
        #: The roots that texts and other fields' roots stand for, since finding one takes a factoring.
        self._known_roots: Memo[Algebraic[E]] = Memo()
        self._known_texts = Memo[Poly[E]](_REMEMBERED_TEXTS)
        self._known_polynomials: Memo[tuple[Algebraic[E], ...]] = Memo()
        self._extensions: Memo[Extension[E]] = Memo()

    @property
    def _base_field(self) -> Field[E]:
        return self.base

    def _in_base(self, a: Algebraic[E], /) -> E | None:
        return a.in_base()

    def roots(self, q: Poly[E]) -> tuple[Algebraic[E], ...]:
        """Return the roots of an irreducible, separable polynomial over K, in the order that `root(Q, i)` counts.

        A polynomial over another field is first mapped to K, as `Matrix.over` maps a matrix.

        Raises:
            InputError: The polynomial is reducible or inseparable.

        >>> from fieldjordan import QQ, Poly, closure
        >>> closure(QQ).roots(Poly([1, 1, 1], QQ))
        (-1/2 - sqrt(-3)/2, -1/2 + sqrt(-3)/2)
        """
        if not isinstance(q, Poly):
            raise InputTypeError(f"roots takes a Poly over {field_name(self.base)}, not {quote(q)}")
        q = q.over(self.base).monic()
        return self._known_polynomials.get(q, lambda: self._checked_roots(q))

    def _checked_roots(self, q: Poly[E]) -> tuple[Algebraic[E], ...]:
        if q.degree < 1 or [e for _, e in factor(q)] != [1]:
            raise InputError(f"{shorten(str(q))} is not irreducible over {field_name(self.base)}. Name a factor of it")
        return self._roots_of_irreducible(q)

    def _roots_of_irreducible(self, q: Poly[E]) -> tuple[Algebraic[E], ...]:
        """Return the roots, in order, of a polynomial that is known to be monic and irreducible."""
        base, x = self.base, monomial(self.base, 1)
        if q.degree == 1:
            return (self._at(x - q, None),)
        if not q.derivative():
            raise InputError(
                f"{shorten(str(q))} is inseparable over {field_name(base)}, so its roots coincide and lie in no"
                " separable extension",
                *IF_INSEPARABLE,
            )
        if q.degree > 2 or not has_radicals(base):
            return tuple(Algebraic(self, x, root) for root in self._extension(q).roots)
        middle, s, radicand = completed_square(q)
        root = self._extension(monomial(base, 2) - poly([radicand], base)).roots[1]
        return tuple(Algebraic(self, poly([middle, c], base), root) for c in (base.neg(s), s))

    def _extension(self, q: Poly[E]) -> Extension[E]:
        return self._extensions.get(q, lambda: Extension(q))

    def _formal_root(self, q: Poly[E], place: int) -> Algebraic[E]:
        """Return a root of an irreducible polynomial as it stands. Of x^2 - D, the place must be 1."""
        return Algebraic(self, monomial(self.base, 1), self._extension(q).roots[place])

    def _square_root(self, a: Algebraic[E]) -> Algebraic[E]:
        """Return the principal square root."""
        value, root = parts(a)
        q = monomial(self.base, 2) - value
        if root is None and has_radicals(self.base) and [(f.degree, e) for f, e in factor(q)] == [(2, 1)]:
            if conditions_of(self.base) is not None:
                own = parts(self._roots_of_irreducible(q)[1])[1]
                if own and own.extension.written[1] == a.in_base():  # This is its text.
                    return self._at(monomial(self.base, 1), own) / self._lift(own.extension.written[0])
            return self._mixer.shortest_square_root(self._formal_root(q, 1), q)
        return self._mixer.square_root(a) if a else a

    def _at(self, value: Poly[E], root: Root[E] | None) -> Algebraic[E]:
        """Return the value of a reduced polynomial at a root."""
        return Algebraic(self, value, root if value.degree > 0 else None)

    def _value_at(self, f: Poly[E], point: Algebraic[E]) -> Algebraic[E]:
        """Return the value of any polynomial over K at an element."""
        value, root = parts(point)
        if root is None:
            return self._at(substitute(f, value, monomial(self.base, 1)), None)
        return self._at(substitute(f, value, root.extension.modulus), root)

    def _lift(self, c: E) -> Algebraic[E]:
        """Return an element of K as one of the closure."""
        return Algebraic(self, poly([c], self.base), None)

    def _lower(self, a: Algebraic[E]) -> E:
        """Return an element that is known to lie in K as one of K."""
        return coefficient(a._value, 0)

    def _extends(self, other: object, /) -> bool:
        """Tell whether the other field lies in K, or in characteristic 0, is algebraic over a field that does."""
        if self._holds_all_numbers and _is_of_numbers(other):
            return True
        if self._holds_all_numbers and isinstance(other, Closure):
            other = other.base
        return self._is_in_base(other)

    def _is_in_base(self, other: object) -> bool:
        return same_field(self.base, other) or extends(self.base, other)

    def _join(self, other: object, /) -> Field[Any] | None:
        """In characteristic 0, return the closure of a field that holds K and the other field."""
        if not (self._holds_all_numbers and _holds_numbers(other)):
            return None
        below = other.base if isinstance(other, Closure) else other
        common = below if _is_of_numbers(self) else common_field(self.base, below)
        return None if common is None else closure(common)

    def _map_from(self, source: Field[Any], /) -> Callable[[Any], Algebraic[E]] | None:
        """Return the map by complex value, or else the one through K."""
        if isinstance(source, Closure):
            return between_closures(source, self)
        if self._extends(source):
            return self.element
        embed = find_map(source, self.base)
        if embed is None:
            return None
        return lambda e: self.element(e) if self._holds_all_numbers and absolute_of(e) else self._lift(embed(e))

    def _map_to(self, target: Field[Any], /) -> Callable[[Algebraic[E]], Any] | None:
        """Return the map by complex value, or else that of the elements of K."""
        return between_closures(self, target) if isinstance(target, Closure) else out_of_closure(self, target)

    def element(self, value: int | E | Algebraic[E], /) -> Algebraic[E]:
        """Return an int, an element of K, or in characteristic 0 any algebraic number, as an element."""
        if isinstance(value, Algebraic) and value._field is self:
            return value
        if isinstance(value, Algebraic) and value._field == self:
            return Algebraic(self, *parts(value))
        if isinstance(value, OperatorElement) and self._holds_all_numbers and not self._is_in_base(value.field):
            number = absolute_of(value)
            if number is not None:
                return number_in(self, number)
        if isinstance(value, Algebraic):
            image = between_closures(value._field, self) if self._extends(value._field) else None
            if image is None:
                raise not_in(self, value)
            return image(value)
        return self._lift(self.base.element(value))

    def _splitting_field_of_base(self, polynomials: Sequence[Poly[E]]) -> SplittingField[Any]:
        """Split irreducible, separable polynomials over K: in a field of K's own kind, or else here, in one root."""
        base: Field[Any] = self.base
        own = base._splitting_field(polynomials) if isinstance(base, BuiltInField) else None
        if own is not None:
            return own
        if base is QQ:  # QQ lies below the number fields, so it cannot make one itself.
            return number_splitting_field(None, polynomials)
        if finite_order(base):
            modulus, _, roots = finite_splitting(cast(FiniteField[E], base), polynomials, limits.SPLITTING_DEGREE)
        else:
            tops = list(map(constants, polynomials))
            modulus, _, roots = splitting(monomial(base, 1), tops, limits.SPLITTING_DEGREE_OTHER)
        point = self._roots_of_irreducible(modulus)[-1]
        return SplittingField(self, self._lift, [[self._value_at(f, point) for f in group] for group in roots])

    def _bits(self, a: Algebraic[E], /) -> int:
        return sum(bits_of(self.base, c) for c in a._value.coefficients)

    def _name_tree(self) -> Node:
        assert isinstance(self.base, BuiltInField)
        return Call("closure", (self.base._name_tree(),))

    @property
    def _is_rebuilt_by_text(self) -> bool:
        return isinstance(self.base, BuiltInField) and self.base._is_rebuilt_by_text

    def _expression_tree(self, a: Algebraic[E], /) -> Node:
        return element_tree(*parts(a))

    @exclusive()
    def from_sympy(self, expression: object, /) -> Algebraic[E]:
        """Return the element that a SymPy expression or a text stands for."""
        return read_entry(self, as_entry(expression))

    def to_sympy(self, a: Algebraic[E], /) -> SymPyExpr:
        """Return an element as a SymPy expression."""
        return a.to_sympy()

    def add(self, a: Algebraic[E], b: Algebraic[E], /) -> Algebraic[E]:
        """Return a + b."""
        if a._root is None or b._root is None or a._root == b._root:
            return self._at(a._value + b._value, a._root or b._root)
        return self._mixer.add(a, b)

    def neg(self, a: Algebraic[E], /) -> Algebraic[E]:
        """Return -a."""
        return Algebraic(self, -a._value, a._root)

    def mul(self, a: Algebraic[E], b: Algebraic[E], /) -> Algebraic[E]:
        """Return a b."""
        if a._root is None or b._root is None:
            return self._at(a._value * b._value, a._root or b._root)
        if a._root == b._root:
            return self._at(a._value * b._value % a._root.extension.modulus, a._root)
        return self._mixer.mul(a, b)

    def inv(self, a: Algebraic[E], /) -> Algebraic[E]:
        """Return 1 / a."""
        if not a:
            raise NotInvertibleError(f"division by zero in {self}")
        if a._root is None:
            return self._lift(self.base.inv(self._lower(a)))
        return Algebraic(self, pow(a._value, -1, a._root.extension.modulus), a._root)

    @lazy
    def _kernel(self) -> ClosureKernel[E]:
        return ClosureKernel(self)

    def matrix_kernel(self, size: int, /) -> ClosureKernel[E]:
        """Return the one kernel, which serves every size."""
        return self._kernel

    def __eq__(self, other: object) -> bool:
        return same_field(self.base, other.base) if isinstance(other, Closure) else NotImplemented

    def __hash__(self) -> int:
        return hash((Closure, type(self.base), self.characteristic))

    def __reduce__(self) -> tuple[object, ...]:
        return upward.restorers.closure, (self.base,)

    def __repr__(self) -> str:
        return f"closure({field_name(self.base)})"


def _is_of_numbers(field: object) -> bool:
    """Tell whether every element of a field is an algebraic number."""
    if isinstance(field, Closure):
        field = field.base
    return field is QQ or isinstance(field, NumberField)


def _holds_numbers(field: object) -> TypeGuard[Field[Any]]:
    return isinstance(field, BuiltInField) and is_built_in(field) and field.characteristic == 0


_closures: Memo[Closure[Any]] = Memo()  # By the identity of K, which the closure keeps alive.


def closure(K: Field[Entry] | NamedField) -> Closure[Entry]:
    """Return the separable algebraic closure of a field that can factor.

    Each element is a polynomial in one root, so no splitting field is built. Matrices over K and over its closure mix.
    Elements in different roots combine where K is a field of numbers, up to a limit on the degree, and conjugate
    roots combine over a finite field. Other mixtures raise `InputError`.

    Returns:
        A `Closure`, whose elements are of the type `Algebraic`.

    Raises:
        CapabilityError: K cannot factor.

    See Also:
        `jordan_form`, `JordanForm.over_splitting_field`, `NumberField`.

    >>> from fieldjordan import QQ, Matrix, closure
    >>> a = Matrix([["root(x^3 - 2, 1)", "sqrt(2)"]], closure(QQ))
    >>> a[0, 0] ** 3, (a[0, 0] * a[0, 1]).minpoly()
    (2, x^6 - 32)
    """
    base = upward.recognition.as_field(K)
    if isinstance(base, Closure):
        return base
    return _closures.get(id(base), lambda: _new_closure(base))


def _new_closure(base: Field[E]) -> Closure[E]:
    if not can_factor(base):
        raise CapabilityError(f"a closure must factor polynomials, and {field_name(base)} cannot. Give it factor(p)")
    return Closure(base)
