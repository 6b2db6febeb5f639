"""What the built-in fields offer beyond the protocol. The upper layers call this, and never ask which field it is."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, Protocol

from fieldjordan.core import upward
from fieldjordan.core.batches import BatchKernel
from fieldjordan.core.field import E, Field, Rational
from fieldjordan.core.spot_check import by_members
from fieldjordan.core.sympy_types import SymPyExpr
from fieldjordan.core.text.parser import Name, Node, parse_expression

if TYPE_CHECKING:
    from fieldjordan.core.kernel import MatrixKernel
    from fieldjordan.core.matrix import Matrix
    from fieldjordan.core.poly import Poly


class Assumption(Protocol):
    """An expression in the parameters that must not be zero.

    See Also:
        `NormalForm.assumptions`, `ClosedForm.assumptions`, `jordan_cases`.
    """

    def to_sympy(self) -> SymPyExpr:
        """Return it as a SymPy expression."""


class Conditions(Protocol[E]):
    """A growing set of conditions on a field's parameters, under which a generic answer holds."""

    def defined(self, elements: Iterable[E], /) -> None:
        """Require that these have values."""

    def invertible(self, rows: Sequence[Sequence[E]], name: str, /) -> None:
        """Require that a matrix's entries have values, and that its determinant is not zero."""

    def coprime(self, f: Poly[E], g: Poly[E], name: str, /) -> None:
        """Require that two polynomials have no common root."""

    def listed(self) -> tuple[Assumption, ...]:
        """Return the conditions that can fail."""


class SplittingField(NamedTuple, Generic[E]):
    """A field in which some polynomials over K split, the map from K into it, and the roots of each polynomial."""

    field: Field[E]
    embed: Callable[[Any], E]
    roots: Sequence[Sequence[E]]


class BuiltInField(Generic[E]):
    """The base class of QQ, `GF`, `NumberField`, `FunctionField` and `Closure`."""

    characteristic: int
    #: The names that the texts of its elements may hold.
    names: tuple[str, ...] = ()
    #: Whether it holds the roots of its base field's polynomials, which text writes as root(Q, i).
    _is_closure = False
    #: Whether `int` and `element` number its elements from 0.
    _is_numbered = False
    #: For a field with a modulus, the generator's position among its complex roots, in the falling order.
    _root_index = 0

    @abstractmethod
    def element(self, value: int | E, /) -> E: ...

    @abstractmethod
    def add(self, a: E, b: E, /) -> E: ...

    @abstractmethod
    def neg(self, a: E, /) -> E: ...

    @abstractmethod
    def mul(self, a: E, b: E, /) -> E: ...

    @abstractmethod
    def inv(self, a: E, /) -> E: ...

    @property
    def zero(self) -> E:
        """The element 0."""
        return self.element(0)

    @property
    def one(self) -> E:
        """The element 1."""
        return self.element(1)

    def __call__(self, value: object, /) -> E:
        """Return the element that a value stands for as an entry: an int, a fraction, text or an element.

        >>> from fieldjordan import GF, QQ
        >>> GF(7)(10), GF(4)(2), GF(7)("1/2"), QQ(0.5) == QQ("1/2")
        (3, a, 4, True)
        """
        element: E = self.element(value) if type(value) is int else upward.entries.read_element(value, self)
        return element

    @property
    def _base_field(self) -> Field[Any] | None:
        """The field that this one adds parameters or all roots to. QQ, `GF` and `NumberField` have none."""
        return None

    @property
    def generators(self) -> Mapping[str, E]:
        """What each name stands for in text."""
        return {}

    def _in_base(self, a: E, /) -> Any | None:
        """Return the same element in `base_field`, or None if it is not there."""
        return None

    def _square_part(self, a: E, /) -> E:
        """Return an s for which a / s^2 is short, so that a square root of a is written as s sqrt(a / s^2)."""
        return self.element(1)

    def _factors(self, a: E, /) -> tuple[E, list[tuple[E, int]]]:
        """Return a constant, and powers of polynomials in the parameters, whose product is an element other than 0."""
        return a, []

    def _defining_polynomial(self) -> Poly[Any] | None:
        """Return the modulus of a field that is the prime field with one root of it, and None for any other."""
        return None

    def _coordinates(self, a: Matrix[E], target: MatrixKernel[Any], /) -> Matrix[Any]:
        """For a field with a modulus, return a row for each entry: its coefficients, in a subfield's kernel."""
        raise NotImplementedError

    def _bits(self, a: E, /) -> int:
        """Return about the bits of an element, by which a power that would be too large is refused."""
        return 1

    def _spot_check(self, a: Matrix[E], p: Matrix[E], j: Matrix[E], /) -> bool:
        """Tell whether A(P v) = P(J v) for one vector, without the arithmetic of the matrices' kernel."""
        return by_members(self, a, p, j)

    def _batch_kernel(self, n: int, count: int | None = None, /) -> BatchKernel[E] | None:
        """Return a kernel for many n by n matrices at once, or None if there is none or `count` are too few for it."""
        return None

    # Reading and writing

    @abstractmethod
    def from_sympy(self, expression: object, /) -> E:
        """Return the element that a SymPy expression or a text stands for."""

    @abstractmethod
    def to_sympy(self, a: E, /) -> SymPyExpr:
        """Return an element as a SymPy expression. That of an element of `GF` is its number."""

    @abstractmethod
    def _expression_tree(self, a: E, /) -> Node:
        """Return the tree that each syntax prints for an element. It reads as `str(a)` does."""

    def _brief(self, a: E, /) -> str:
        """Return the text that a shortened display cuts: `str(a)`, or a product where that is far shorter."""
        return str(a)

    def _from_saved_text(self, text: str, /) -> E | None:
        """Return the element of a text that `str` wrote, where there is a quicker way than parsing it all."""
        return None

    def _name_tree(self) -> Node:
        """Return the field's name as a tree: QQ, GF(...), QQ(...), adjoin(base, generators...) or closure(base)."""
        return parse_expression(str(self))

    @property
    def _assumptions(self) -> Mapping[str, Mapping[str, bool]]:
        """What is assumed of each parameter that has assumptions, in SymPy's words."""
        return self._base_field._assumptions if isinstance(self._base_field, BuiltInField) else {}

    @property
    def _is_rebuilt_by_text(self) -> bool:
        """Whether `parse_field` gives this field for its text."""
        return True

    # Other fields

    def _rational_conjugate(self, a: Matrix[E], /) -> tuple[Sequence[E], Matrix[Rational]] | None:
        """Return d and a matrix S over QQ with A diag(d) = diag(d) S, where that is found and saves much work."""
        return None

    def _extends(self, other: object, /) -> bool:
        """Tell whether `element` takes every element of the other field, so that the two mix in arithmetic."""
        return False

    def _join(self, other: object, /) -> Field[Any] | None:
        """Return the field that this one and another generate, or None if this one knows of no natural one."""
        return None

    def _map_from(self, source: Field[Any], /) -> Callable[[Any], E] | None:
        """Return the natural map from another field, or None if this one knows of none.

        The map raises `InputError` for an element that has no image here. Of two fields, the one in the higher domain
        knows the maps both ways.
        """
        return self.element if self._extends(source) else None

    def _map_to(self, target: Field[Any], /) -> Callable[[E], Any] | None:
        """Return the natural map to another field, as `map_from` does."""
        return None

    def _splitting_field(self, polynomials: Sequence[Poly[E]], /) -> SplittingField[E] | None:
        """Return a field of this one's own kind in which these irreducible polynomials split, or None."""
        return None

    def _conditions(self) -> Conditions[E] | None:
        """Return an empty set of conditions on the parameters, or None for a field that has none."""
        return None

    def _degree_of_numbers(self) -> int | None:
        """Return a multiple of the degree of the algebraic numbers in a field with parameters, if that is known."""
        return None

    def _rules_out_periods(self, f: Poly[E], /) -> bool:
        """Tell whether a monic polynomial's parameters show that it has a root that is no root of unity, nor zero."""
        return False


def is_built_in(field: object) -> bool:
    """Tell whether a field, and any field that it is built on, is one of ours, so that its text rebuilds it."""
    return isinstance(field, BuiltInField) and (field._base_field is None or is_built_in(field._base_field))


def names_of(field: object) -> tuple[str, ...]:
    """Return the names that a built-in field's elements are written in."""
    return field.names if isinstance(field, BuiltInField) else ()


def modulus_of(field: object) -> Poly[Any] | None:
    """Return the modulus of `GF` or of a number field, and None for any other field."""
    return field._defining_polynomial() if isinstance(field, BuiltInField) else None


def base_field_of(field: object) -> Field[Any] | None:
    """Return the field under a function field or a closure, and None for any other."""
    return field._base_field if isinstance(field, BuiltInField) else None


def constants_of(field: Field[Any]) -> Field[Any]:
    """Return the field under all parameters and closures."""
    base = base_field_of(field)
    return field if base is None else constants_of(base)


def conditions_of(field: Field[E]) -> Conditions[E] | None:
    """Return an empty set of conditions for a field with parameters, and None for any other."""
    return field._conditions() if isinstance(field, BuiltInField) else None


def batch_kernel_of(field: Field[E], n: int, count: int | None = None) -> BatchKernel[E] | None:
    """Return a built-in field's `batch_kernel`, and None for any other field."""
    return field._batch_kernel(n, count) if isinstance(field, BuiltInField) else None


def is_closure(field: object) -> bool:
    """Tell whether a field is `closure(K)`."""
    return isinstance(field, BuiltInField) and field._is_closure


def is_numbered(field: object) -> bool:
    """Tell whether a field is like `GF`: `element` reads base-p digits, and `int` and `sort_key` give them back."""
    return isinstance(field, BuiltInField) and field._is_numbered


def tree_in(field: Field[E], a: E) -> Node:
    """Return an element's tree. That of a user's field is its text in one piece."""
    return field._expression_tree(a) if isinstance(field, BuiltInField) else Name(str(a))
