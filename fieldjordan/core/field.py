"""The `Field` protocol, its optional capabilities, and the types of the built-in elements."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence, Sized
from dataclasses import dataclass
from functools import lru_cache
from random import Random
from typing import TYPE_CHECKING, Any, Generic, Protocol, Self, TypeVar, runtime_checkable

from fieldjordan.core.errors import InputTypeError, quote

if TYPE_CHECKING:
    from fieldjordan.core.kernel import MatrixKernel
    from fieldjordan.core.poly import Poly
    from fieldjordan.core.poly_kernel import PolyKernel
    from fieldjordan_domains.finite.tabulated import Tables


class Element(Protocol):
    """An element of a built-in field. An int operand k means k times one, unless it could also be digits.

    See Also:
        `Rational`, `FiniteElement`, `AlgebraicNumber`, `RationalFunction`, `Algebraic`.
    """

    def __add__(self, other: Self | int, /) -> Self: ...
    def __radd__(self, other: int, /) -> Self: ...
    def __sub__(self, other: Self | int, /) -> Self: ...
    def __rsub__(self, other: int, /) -> Self: ...
    def __mul__(self, other: Self | int, /) -> Self: ...
    def __rmul__(self, other: int, /) -> Self: ...
    def __truediv__(self, other: Self | int, /) -> Self: ...
    def __rtruediv__(self, other: int, /) -> Self: ...
    def __pow__(self, exponent: int, /) -> Self: ...
    def __neg__(self) -> Self: ...


class Integer(Protocol):
    """The numerator or the denominator of a `Rational`. It is gmpy2's `mpz`, and `int` makes Python's int of it.

    See Also:
        `Rational`.
    """

    def __index__(self) -> int: ...
    def __int__(self) -> int: ...
    def __add__(self, other: Self | int, /) -> Self: ...
    def __radd__(self, other: int, /) -> Self: ...
    def __sub__(self, other: Self | int, /) -> Self: ...
    def __rsub__(self, other: int, /) -> Self: ...
    def __mul__(self, other: Self | int, /) -> Self: ...
    def __rmul__(self, other: int, /) -> Self: ...
    def __floordiv__(self, other: Self | int, /) -> Self: ...
    def __rfloordiv__(self, other: int, /) -> Self: ...
    def __mod__(self, other: Self | int, /) -> Self: ...
    def __rmod__(self, other: int, /) -> Self: ...
    def __neg__(self) -> Self: ...
    def __abs__(self) -> Self: ...
    def __lt__(self, other: Self | int, /) -> bool: ...
    def __le__(self, other: Self | int, /) -> bool: ...
    def __gt__(self, other: Self | int, /) -> bool: ...
    def __ge__(self, other: Self | int, /) -> bool: ...
    def bit_length(self) -> int:
        """Return the number of bits of the absolute value."""
        ...


class Rational(Element, Protocol):
    """An element of `QQ`.

    See Also:
        `QQ`, `Integer`.
    """

    @property
    def numerator(self) -> Integer: ...
    @property
    def denominator(self) -> Integer: ...
    def __abs__(self) -> Self: ...
    def __float__(self) -> float: ...
    def __int__(self) -> int: ...
    def __lt__(self, other: Self | int, /) -> bool: ...
    def __le__(self, other: Self | int, /) -> bool: ...
    def __gt__(self, other: Self | int, /) -> bool: ...
    def __ge__(self, other: Self | int, /) -> bool: ...


if TYPE_CHECKING:
    import typing_extensions

    #: The type of a field's elements. A bare `Matrix` in an annotation is a matrix over any field.
    E = typing_extensions.TypeVar("E", default=Any)
    #: The same in a public call. Where that takes its field from the data, a checker sees `Element`, not `Any`.
    Entry = typing_extensions.TypeVar("Entry", default=Element)
else:
    E, Entry = TypeVar("E"), TypeVar("Entry")


@runtime_checkable
class Field(Protocol[E]):
    """A field with elements of type E, which need only `==`. Any object with these six members is one.

    See Also:
        `check_field`; `FiniteField`, `FactoringField`, `SortableField` and `KernelField` for the optional members.
    """

    @property
    def characteristic(self) -> int:
        """0, or the prime p."""

    def add(self, a: E, b: E, /) -> E:
        """Return a + b."""

    def neg(self, a: E, /) -> E:
        """Return -a."""

    def mul(self, a: E, b: E, /) -> E:
        """Return a b."""

    def inv(self, a: E, /) -> E:
        """Return 1 / a. The library never passes zero."""

    # Pyright solves for E in the order of the members, and cannot start from `int | E`.
    def element(self, value: int | E, /) -> E:
        """Return the element that an int stands for, or check and return an element. 0 and 1 give zero and one."""


class FiniteField(Field[E], Protocol[E]):
    """A field that says it is finite, so that the library can factor over it.

    See Also:
        `Field`, `FactoringField`, `GF`.
    """

    @property
    def order(self) -> int:
        """The number of elements."""

    def random_element(self, rng: Random, /) -> E:
        """Return a uniformly random element, drawn from `rng` alone."""


class FactoringField(Field[E], Protocol[E]):
    """A field that factors its own polynomials.

    See Also:
        `Field`, `FiniteField`, `Poly.factor`.
    """

    def factor(self, p: Poly[E], /) -> Sequence[tuple[Poly[E], int]]:
        """Return the distinct irreducible factors of a monic p, with their multiplicities."""


class SortableField(Field[E], Protocol[E]):
    """A field with a fixed order on its elements, which makes J the same for similar matrices.

    See Also:
        `Field`, `check_field`.
    """

    def sort_key(self, a: E, /) -> Any:
        """Return a comparable key that differs between different elements."""


class KernelField(Field[E], Protocol[E]):
    """A field with its own storage and bulk operations. It may have either member without the other.

    See Also:
        `Field`, `MatrixKernel`, `PolyKernel`.
    """

    def matrix_kernel(self, size: int, /) -> MatrixKernel[E]:
        """Return the kernel for a new matrix whose longer side is `size`."""

    @property
    def poly_kernel(self) -> PolyKernel[E]:
        """The kernel for polynomials."""


_COMPARED_PAIRS = 256
_MEMBERS = ("characteristic", "element", "add", "neg", "mul", "inv")


def require_field(field: object) -> None:
    """Raise unless the object has the six members of a field."""
    missing = [name for name in _MEMBERS if not hasattr(field, name)]
    if isinstance(field, type):
        raise InputTypeError(f"{field.__name__} is a class, not a field. Use an instance of it")
    if missing:
        raise InputTypeError(f"{quote(field)} is not a field: it lacks {', '.join(missing)}")


def same_field(a: object, b: object) -> bool:
    """Tell whether two objects are one field. Instances of a class without `__eq__` are compared by their state."""
    if a is b or a == b:
        return True
    if type(a) is not type(b) or type(a).__eq__ is not object.__eq__:
        return False
    return a.__getstate__() == b.__getstate__() or _differ_in_memos_alone(a, b)


def _differ_in_memos_alone(a: Any, b: Any) -> bool:
    """An attribute is known to be a memo once it changes. Finite fields need no such sign: their laws are compared."""
    if finite_order(a) is not None:
        return finite_order(a) == finite_order(b) and _compute_alike(a, b)
    memos = _changed_attributes(a) | _changed_attributes(b)
    first, second = ({name: value for name, value in _attributes(f).items() if name not in memos} for f in (a, b))
    return bool(memos) and first == second


def _attributes(field: object) -> dict[str, Any]:
    return dict(getattr(field, "__dict__", {}))


def _marks(field: object) -> dict[str, object]:
    """Return what shows a change in each attribute."""
    return {name: len(value) if isinstance(value, Sized) else value for name, value in _attributes(field).items()}


def _changed_attributes(field: Field[Any]) -> set[str]:
    before = capabilities(field).first_marks
    return {name for name, mark in _marks(field).items() if name not in before or before[name] != mark}


@lru_cache(maxsize=64)
def _compute_alike(a: FiniteField[Any], b: FiniteField[Any]) -> bool:
    """Compare two finite fields on samples. Two different laws on one set disagree on a large share of all pairs."""
    first, second = Random(0), Random(0)
    for _ in range(_COMPARED_PAIRS):
        x, y = a.random_element(first), a.random_element(first)
        if [x, y] != [b.random_element(second), b.random_element(second)]:
            return False
        if a.add(x, y) != b.add(x, y) or a.mul(x, y) != b.mul(x, y):
            return False
    return True


def has_own_text(value: object) -> bool:
    """Tell whether an object prints as more than its address."""
    kind = type(value)
    return kind.__str__ is not object.__str__ or kind.__repr__ is not object.__repr__


def field_name(field: object) -> str:
    """Return the field's own text, or its class's name where it has none."""
    return str(field) if has_own_text(field) else type(field).__name__


@dataclass(frozen=True, slots=True)
class Capabilities(Generic[E]):
    """A field's optional members, as docs/guides/own-field.md lists them. None stands for one that it lacks."""

    field: Field[E]
    #: A field is finite if it has both `order` and `random_element`.
    order: int | None
    random_element: Callable[[Random], E] | None
    factor: Callable[[Poly[E]], Sequence[tuple[Poly[E], int]]] | None
    sort_key: Callable[[E], Any] | None
    matrix_kernel: Callable[[int], MatrixKernel[E]] | None
    poly_kernel: PolyKernel[E] | None
    entries_grow: bool
    ints_are_multiples: bool
    #: In characteristic 0, the degree over QQ.
    degree: int | None
    #: A call, since building the generators may take arithmetic that needs this record.
    generators: Callable[[], Mapping[str, E]]
    to_sympy: Callable[[E], object] | None
    #: Once a large matrix has asked for them, a user's finite field's tables, or None where it can have none.
    tables: list[Tables[E] | None]
    #: The marks of its attributes at its first use, which tell a memo from a parameter.
    first_marks: Mapping[str, object]

    @property
    def is_finite(self) -> bool:
        """Whether the field says that it is finite."""
        return self.order is not None and self.random_element is not None


_REMEMBERED_FIELDS = 256
_records: dict[int, Capabilities[Any]] = {}  # By the field's identity, which its record keeps alive.


def read_capabilities(field: Field[E]) -> Capabilities[E]:
    """Read a field's optional members afresh. Nothing else in the library looks for them."""
    degree = getattr(field, "degree", None)
    record: Capabilities[E] = Capabilities(
        field=field,
        order=getattr(field, "order", None),
        random_element=getattr(field, "random_element", None),
        factor=getattr(field, "factor", None),
        sort_key=getattr(field, "sort_key", None),
        matrix_kernel=getattr(field, "matrix_kernel", None),
        poly_kernel=getattr(field, "poly_kernel", None),
        entries_grow=bool(getattr(field, "entries_grow", field.characteristic == 0)),
        ints_are_multiples=bool(getattr(field, "ints_are_multiples", False)),
        degree=degree if isinstance(degree, int) else None,
        generators=lambda: getattr(field, "generators", {}),
        to_sympy=getattr(field, "to_sympy", None),
        tables=[],
        first_marks=_marks(field),
    )
    if len(_records) >= _REMEMBERED_FIELDS:
        _records.clear()
    _records[id(field)] = record
    return record


def capabilities(field: Field[E]) -> Capabilities[E]:
    """Return the record of a field's optional members, which are read once."""
    return _records.get(id(field)) or read_capabilities(field)


def finite_order(field: Field[E] | None) -> int | None:
    """Return the number of elements of a field that says it is finite, else None."""
    if field is None:
        return None
    record = capabilities(field)
    return record.order if record.is_finite else None


def can_factor(field: Field[E]) -> bool:
    """Tell whether the library can factor polynomials over the field."""
    record = capabilities(field)
    if record.factor is None and not record.is_finite:
        record = read_capabilities(field)  # The user may have just added what an error asked for.
    return record.factor is not None or record.is_finite


def entries_grow(field: Field[E]) -> bool:
    """Tell whether elements swell under elimination: the field's `entries_grow`, or else characteristic 0."""
    return capabilities(field).entries_grow


def generators_of(field: Field[E]) -> Mapping[str, E]:
    """Return what each name stands for in text."""
    return capabilities(field).generators()
