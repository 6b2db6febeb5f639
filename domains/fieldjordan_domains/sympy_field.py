"""A field whose elements and arithmetic are those of one of SymPy's domains. It uses the public protocol alone."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from random import Random
from typing import Any, cast

import sympy
from sympy.polys.agca.extensions import FiniteExtension
from sympy.polys.domains import Domain
from sympy.polys.matrices import DomainMatrix
from sympy.polys.polyerrors import CoercionFailed, UnificationFailed

from fieldjordan.core.errors import InputError, InputTypeError, quote
from fieldjordan.core.kernel import MatrixKernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly
from fieldjordan.core.public import public
from fieldjordan.core.raw_data import SymPyDomain

_X = sympy.Dummy("x")


def require_exact_field(domain: Any) -> None:
    """Raise unless a domain is a field with exact equality. SymPy checks no modulus for irreducibility."""
    if not isinstance(domain, Domain):
        raise InputTypeError(f"{quote(domain)} is not one of SymPy's domains")
    for layer in _layers(domain):
        if not layer.is_Exact or layer.is_EX or layer.is_EXRAW:
            raise InputError(
                f"SymPy's {layer} cannot tell exactly what is zero. Use QQ, an algebraic field or a fraction field"
            )
        if layer.is_FiniteField and not layer.is_Field:
            raise InputError(
                f"SymPy's {layer} is the integers modulo {layer.mod}, which are no field. Use fieldjordan's GF"
            )
        if layer.is_FractionField and layer.characteristic():
            raise InputError(f"SymPy's arithmetic in {layer} is not reliable. Use FunctionField over GF")
        if layer.is_Composite and _may_be_related(layer.symbols):
            raise InputError(
                f"SymPy's {layer} takes its generators as independent, which they may not be. Pass the entries as a"
                " sympy.Matrix, with no field"
            )
    if not domain.is_Field:
        raise InputError(f"SymPy's {domain} is a ring but no field. Use its field of fractions, from get_field()")
    modulus = _modulus(domain)
    if modulus is not None and not modulus.is_irreducible:
        raise InputError(f"SymPy's {domain} is no field: its modulus {modulus.as_expr()} is reducible")


def _may_be_related(generators: Sequence[Any]) -> bool:
    """Tell whether a generator is an algebraic number, or two have a symbol in common."""
    symbols = [symbol for generator in generators for symbol in generator.free_symbols]
    return len(set(symbols)) < len(symbols) or any(g.is_number and g.is_algebraic for g in generators)


def _layers(domain: Any) -> list[Any]:
    """Return a domain, that of its coefficients, and so on."""
    has_coefficients = domain.is_Composite or isinstance(domain, FiniteExtension)
    return [domain, *_layers(domain.domain)] if has_coefficients else [domain]


def _modulus(domain: Any) -> Any:
    if isinstance(domain, FiniteExtension):
        return domain.modulus
    return sympy.Poly.from_list(domain.mod.to_list(), _X, domain=domain.dom) if domain.is_AlgebraicField else None


def _with_monic_denominator(fraction: Any) -> Any:
    scale = fraction.denom.LC
    return fraction.raw_new(fraction.numer.quo_ground(scale), fraction.denom.quo_ground(scale))


class _Kernel(MatrixKernel[Any]):
    """The default storage, with SymPy's product."""

    field: SymPyField

    def mul(self, a: Matrix[Any], b: Matrix[Any]) -> Matrix[Any]:
        if not a.shape[1]:
            return self.zeros(a.shape[0], b.shape[1])
        left, right = (DomainMatrix(self.to_rows(m), m.shape, self.field.domain) for m in (a, b))
        return self.from_rows(
            [list(map(self.field._canonical, row)) for row in left.matmul(right).to_list()], b.shape[1]
        )


@public
class SymPyField:
    """One of SymPy's domains as a `Field`. The elements are the domain's own, and all arithmetic runs in SymPy.

    It takes any exact field of SymPy's, a `FiniteExtension` too. Where fieldjordan has the same field, giving the
    domain itself is far quicker.

    Args:
        domain: The domain.

    Raises:
        InputError: The domain is inexact, or is no field.

    See Also:
        `GaloisField`, and `Matrix.to_domain_matrix` for the way back.

    >>> import sympy
    >>> from fieldjordan import SymPyField, jordan_form
    >>> domain = sympy.QQ.algebraic_field(sympy.sqrt(2))
    >>> form = jordan_form([[1, 1], [1, -1]], SymPyField(domain))
    >>> domain.of_type(form.J[0, 0]), form.J.to_sympy()
    (True, Matrix([
    [-sqrt(2),       0],
    [       0, sqrt(2)]]))
    """

    ints_are_multiples = True

    def __init__(self, domain: SymPyDomain) -> None:
        require_exact_field(domain)
        self.domain = cast(Any, domain)
        self.characteristic = int(self.domain.characteristic())
        self._is_extension = isinstance(self.domain, FiniteExtension)
        self._ground = self.domain.domain if self._is_extension else self.domain
        self._rank = self.domain.rank if self._is_extension else 1
        self._has_open_scale = self._ground.is_FractionField and not (
            self._ground.domain.is_QQ or self._ground.domain.is_ZZ
        )
        self._kernel = _Kernel(self)

    def element(self, value: Any, /) -> Any:
        """Return an int, a SymPy expression or an element as an element."""
        domain = self.domain
        try:
            if isinstance(value, int):
                return domain.convert(value)
            own = domain.from_sympy(value) if isinstance(value, sympy.Expr) else value
            if domain.of_type(own):
                # The sum fails for an element of another domain of the same type. The product settles the sign of a
                # denominator, which SymPy's negative powers leave open.
                return self.mul(own + domain.zero, domain.one)
        except (CoercionFailed, NotImplementedError, TypeError, ValueError, UnificationFailed):
            pass
        raise InputTypeError(f"{quote(value)} is not an element of {domain}")

    def _canonical(self, a: Any, /) -> Any:
        """Return the one spelling of an element. Over a number field, SymPy leaves a fraction's scale open."""
        if not self._has_open_scale:
            return a
        if self._is_extension:
            return type(a)(a.rep.per(list(map(_with_monic_denominator, a.rep.to_list()))), self.domain)
        return _with_monic_denominator(a)

    def add(self, a: Any, b: Any, /) -> Any:
        """Return a + b."""
        return self._canonical(a + b)

    def neg(self, a: Any, /) -> Any:
        """Return -a."""
        return -a

    def mul(self, a: Any, b: Any, /) -> Any:
        """Return a b."""
        return self._canonical(a * b)

    def inv(self, a: Any, /) -> Any:
        """Return 1 / a."""
        return self._canonical(self.domain.one / a)

    @property
    def order(self) -> int | None:
        """The number of elements, if it is finite."""
        return int(self.characteristic**self._rank) if self._ground.is_FiniteField else None

    @property
    def degree(self) -> int | None:
        """The degree over QQ, if it is finite."""
        ground = self._ground
        below = (
            ground.mod.degree() if ground.is_AlgebraicField else 2 if ground.is_QQ_I else 1 if ground.is_QQ else None
        )
        return below and int(below * self._rank)

    @property
    def generators(self) -> Mapping[str, Any]:
        """The domain's symbols, by their names."""
        own = [self.domain.symbol] if self._is_extension else []
        symbols = (*own, *(self._ground.symbols if self._ground.is_Composite else ()))
        return {str(symbol): self.element(symbol) for symbol in symbols if symbol.is_Symbol}

    def random_element(self, rng: Random, /) -> Any:
        """Return a uniformly random element of a finite domain, and a small one of any other."""
        total = self.domain.zero
        for _ in range(self._rank):
            digit = self.element(rng.randrange(self.characteristic or 5))
            total = total * self.domain.generator + digit if self._is_extension else digit
        return total

    @property
    def factor(self) -> Any:
        """SymPy's factoring. It has none over a `FiniteExtension`, but one of QQ is a number field."""
        if not self._is_extension:
            return self._factor if self.characteristic < 2**64 else None  # Its own fails past one word.
        return self._factor_in_number_field if self._ground.is_QQ else None

    def _factor(self, p: Poly[Any]) -> list[tuple[Poly[Any], int]]:
        return [(Poly(q, self), e) for q, e in _factors(p.coefficients, self.domain)]

    def _factor_in_number_field(self, p: Poly[Any]) -> list[tuple[Poly[Any], int]]:
        extension = self.domain
        numbers = sympy.QQ.algebraic_field((extension.modulus, sympy.CRootOf(extension.modulus, 0)))
        factors = _factors([numbers(c.rep.to_list()) for c in p.coefficients], numbers)
        return [(Poly([self._in_generator(c.to_list()) for c in q], self), e) for q, e in factors]

    def _in_generator(self, coefficients: Sequence[Any]) -> Any:
        total = self.domain.zero
        for c in coefficients:
            total = total * self.domain.generator + self.domain.convert(c)
        return total

    def to_sympy(self, a: Any, /) -> Any:
        """Return an element as a SymPy expression."""
        return self.domain.to_sympy(a)

    def matrix_kernel(self, size: int, /) -> MatrixKernel[Any]:
        """Return the kernel whose products are `DomainMatrix`'s."""
        return self._kernel

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SymPyField) and self.domain == other.domain

    def __hash__(self) -> int:
        return hash(self.domain)

    def __reduce__(self) -> tuple[Any, ...]:
        return SymPyField, (self.domain,)

    def __repr__(self) -> str:
        return f"SymPyField({self.domain})"


def _factors(coefficients: Sequence[Any], domain: Any) -> list[tuple[list[Any], int]]:
    """Factor a polynomial over a domain. Coefficients are lowest first."""
    factors = sympy.Poly.from_list(coefficients[::-1], _X, domain=domain).factor_list()[1]
    return [(q.as_list(native=True)[::-1], e) for q, e in factors]
