"""`closure(K)`."""

from __future__ import annotations

from functools import cached_property
from typing import Any, Generic

from fieldjordan.core.builtin import BuiltInField, int_operand, names_of
from fieldjordan.core.errors import CapabilityError, InputError, InputTypeError, NotInvertibleError, quote
from fieldjordan.core.factoring.factors import factor
from fieldjordan.core.field import (
    E,
    Field,
    can_factor,
    capabilities,
    entries_grow,
    field_name,
    require_field,
    same_field,
)
from fieldjordan.core.maps import extends
from fieldjordan.core.poly import Poly, monomial, poly
from fieldjordan.core.printing import shorten
from fieldjordan.core.scalars import divide, integer, subtract
from fieldjordan_domains.algebraic.closures.element import Algebraic, parts
from fieldjordan_domains.algebraic.closures.kernel import ClosureKernel
from fieldjordan_domains.algebraic.closures.mixing import Mixer
from fieldjordan_domains.algebraic.closures.reading import read_entry
from fieldjordan_domains.algebraic.extensions import Extension, Root, has_radicals, square_part
from fieldjordan_domains.algebraic.quotients import coefficient, inverse_mod
from fieldjordan_domains.shared.leaves import as_entry

_REMEMBERED = 256


class Closure(BuiltInField[Algebraic[E]], Generic[E]):
    """The type of `closure(K)`.

    Attributes:
        base: K.
    """

    def __init__(self, base: Field[E]) -> None:
        self.base = base
        self.characteristic, self.entries_grow = base.characteristic, entries_grow(base)
        self.ints_are_multiples = capabilities(base).ints_are_multiples
        self.names = names_of(base)
        self.mixer = Mixer(self)
        self.remembered: dict[object, Any] = {}
        self._extensions: dict[Poly[E], Extension[E]] = {}

    @property
    def base_field(self) -> Field[E]:
        """K."""
        return self.base

    def operand(self, k: int, /) -> Algebraic[E]:
        """Return what an int means in K."""
        return self.lift(int_operand(self.base, k))

    def roots(self, q: Poly[E]) -> tuple[Algebraic[E], ...]:
        """Return the roots of an irreducible, separable polynomial over K, in the order that `root(Q, i)` counts.

        >>> from fieldjordan import QQ, Poly, closure
        >>> closure(QQ).roots(Poly([1, 1, 1], QQ))
        (-1/2 - sqrt(-3)/2, -1/2 + sqrt(-3)/2)
        """
        if not isinstance(q, Poly) or not same_field(q.field, self.base):
            raise InputTypeError(f"roots takes a Poly over {field_name(self.base)}, not {quote(q)}")
        q = q.monic()
        if q not in self._extensions and (q.degree < 1 or [e for _, e in factor(q)] != [1]):
            raise InputError(f"{shorten(str(q))} is not irreducible over {field_name(self.base)}. Name a factor of it")
        return self.roots_of_irreducible(q)

    def roots_of_irreducible(self, q: Poly[E]) -> tuple[Algebraic[E], ...]:
        """Do the work of `roots` for a polynomial that is known to be monic and irreducible."""
        base, x = self.base, monomial(self.base, 1)
        if q.degree == 1:
            return (self.at(x - q, None),)
        if not q.derivative():
            raise InputError(
                f"{shorten(str(q))} is inseparable over {field_name(base)}, so its roots coincide and lie in no"
                " separable extension. Use pseudo_rational_form or frobenius_form"
            )
        if q.degree > 2 or not has_radicals(base):
            return tuple(Algebraic(self, x, root) for root in self._extension(q).roots)
        middle = divide(base, q.coefficients[1], integer(base, -2))
        square = subtract(base, base.mul(middle, middle), q.coefficients[0])
        s = square_part(base, square)
        root = self._radical(divide(base, square, base.mul(s, s)))
        return tuple(Algebraic(self, poly([middle, c], base), root) for c in (base.neg(s), s))

    def _extension(self, q: Poly[E]) -> Extension[E]:
        if len(self._extensions) >= _REMEMBERED:
            self._extensions.clear()
        return self._extensions.get(q) or self._extensions.setdefault(q, Extension(q))

    def _radical(self, radicand: E) -> Root[E]:
        return self._extension(monomial(self.base, 2) - poly([radicand], self.base)).roots[1]

    def square_root(self, a: Algebraic[E]) -> Algebraic[E]:
        """Return the principal square root."""
        value, root = parts(a)
        q = monomial(self.base, 2) - value
        if root is None and has_radicals(self.base) and [(f.degree, e) for f, e in factor(q)] == [(2, 1)]:
            as_written = Algebraic(self, monomial(self.base, 1), self._radical(coefficient(value, 0)))
            return self.mixer.shortest_square_root(as_written, q)
        return self.mixer.square_root(a) if a else a

    def at(self, value: Poly[E], root: Root[E] | None) -> Algebraic[E]:
        """Return the value of a reduced polynomial at a root."""
        return Algebraic(self, value, root if value.degree > 0 else None)

    def lift(self, c: E) -> Algebraic[E]:
        """Return an element of K as one of the closure."""
        return Algebraic(self, poly([c], self.base), None)

    def lower(self, a: Algebraic[E]) -> E:
        """Return an element that is known to lie in K as one of K."""
        return coefficient(a._value, 0)

    def extends(self, other: object, /) -> bool:
        """Tell whether the other field is K or a field that K extends."""
        return same_field(self.base, other) or extends(self.base, other)

    def element(self, value: int | E | Algebraic[E], /) -> Algebraic[E]:
        """Return an int or an element of K as an element."""
        if not isinstance(value, Algebraic):
            return self.lift(self.base.element(value))
        if value._field is self:
            return value
        if value._field != self:
            raise InputTypeError(f"{quote(value)} is an element of {field_name(value._field)}, not of {self}")
        return Algebraic(self, *parts(value))

    def from_sympy(self, expression: object, /) -> Algebraic[E]:
        """Return the element that a SymPy expression or a text stands for."""
        return read_entry(self, as_entry(expression))

    def to_sympy(self, a: Algebraic[E], /) -> Any:
        """Return an element as a SymPy expression."""
        return a.to_sympy()

    def add(self, a: Algebraic[E], b: Algebraic[E], /) -> Algebraic[E]:
        """Return a + b."""
        if a._root is None or b._root is None or a._root == b._root:
            return self.at(a._value + b._value, a._root or b._root)
        return self.mixer.add(a, b)

    def neg(self, a: Algebraic[E], /) -> Algebraic[E]:
        """Return -a."""
        return Algebraic(self, -a._value, a._root)

    def mul(self, a: Algebraic[E], b: Algebraic[E], /) -> Algebraic[E]:
        """Return a b."""
        if a._root is None or b._root is None:
            return self.at(a._value * b._value, a._root or b._root)
        if a._root == b._root:
            return self.at(a._value * b._value % a._root.extension.modulus, a._root)
        return self.mixer.mul(a, b)

    def inv(self, a: Algebraic[E], /) -> Algebraic[E]:
        """Return 1 / a."""
        if not a:
            raise NotInvertibleError(f"division by zero in {self}")
        if a._root is None:
            return self.lift(self.base.inv(self.lower(a)))
        return Algebraic(self, inverse_mod(a._value, a._root.extension.modulus), a._root)

    @cached_property
    def _kernel(self) -> ClosureKernel[E]:
        return ClosureKernel(self)

    def matrix_kernel(self, size: int, /) -> ClosureKernel[E]:
        """Return the one kernel, which serves every size."""
        return self._kernel

    def __eq__(self, other: object) -> bool:
        return same_field(self.base, other.base) if isinstance(other, Closure) else NotImplemented

    def __hash__(self) -> int:
        return hash((Closure, type(self.base), self.characteristic))

    def __reduce__(self) -> tuple[Any, ...]:
        return closure, (self.base,)

    def __repr__(self) -> str:
        return f"closure({field_name(self.base)})"


_closures: dict[int, Closure[Any]] = {}  # By the identity of K, which the closure keeps alive.


def closure(K: Field[E]) -> Closure[E]:
    """Return the separable algebraic closure of a field that can factor.

    Each element is a polynomial in one root, so no splitting field is built. Matrices over K and over its closure mix.
    Elements in different roots combine where K is a field of numbers, up to a limit on the degree, and conjugate
    roots combine over a finite field. Other mixtures raise `InputError`.

    >>> from fieldjordan import QQ, Matrix, closure
    >>> a = Matrix([["root(x^3 - 2, 1)", "sqrt(2)"]], closure(QQ))
    >>> a[0, 0] ** 3, (a[0, 0] * a[0, 1]).minpoly()
    (2, x^6 - 32)
    """
    if isinstance(K, Closure):
        return K
    if id(K) not in _closures:
        require_field(K)
        if not can_factor(K):
            raise CapabilityError(f"a closure must factor polynomials, and {field_name(K)} cannot. Give it factor(p)")
        if len(_closures) >= _REMEMBERED:
            _closures.clear()
        _closures[id(K)] = Closure(K)
    return _closures[id(K)]
