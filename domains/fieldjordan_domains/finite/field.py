"""`GF`: what all finite fields share, and the choice between a prime field and an extension."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from math import lcm
from operator import index, mul
from random import Random
from typing import TYPE_CHECKING, Any

from fieldjordan.core import upward
from fieldjordan.core.batches import BatchKernel
from fieldjordan.core.builtin import BuiltInField, SplittingField
from fieldjordan.core.errors import InputError, InputTypeError, NotInvertibleError, quote
from fieldjordan.core.factoring.conjugate_roots import conjugate_roots
from fieldjordan.core.factoring.factors import has_quicker_method
from fieldjordan.core.field import Field
from fieldjordan.core.integers import names_generator, settle_ints
from fieldjordan.core.kernel import MatrixKernel, row_mask
from fieldjordan.core.maps import natural_map
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.operators import native
from fieldjordan.core.poly import Poly, poly, poly_storage
from fieldjordan.core.public import public
from fieldjordan.core.scalars import integer
from fieldjordan.core.spot_check import agree, by_members, fixed_numbers
from fieldjordan.core.sympy_types import SymPyExpr
from fieldjordan.core.text.evaluation import parse_polynomial
from fieldjordan.core.text.parser import Name, Node, Number, parse_expression
from fieldjordan.core.text.printing import polynomial_text
from fieldjordan.core.text.trees import polynomial_tree
from fieldjordan_domains.finite.arithmetic import Arithmetic, arithmetic_for
from fieldjordan_domains.finite.batches.choice import batch_kernel
from fieldjordan_domains.finite.element import FiniteElement
from fieldjordan_domains.finite.kernels import KernelChoice
from fieldjordan_domains.finite.moduli import default_modulus, digits, is_irreducible, prime_power, whole_number
from fieldjordan_domains.finite.prime.flint_kernel import ModularKernel
from fieldjordan_domains.finite.primitive import primitive_element
from fieldjordan_domains.shared.leaves import as_entry, in_generators

if TYPE_CHECKING:
    import galois as galois_package

    from fieldjordan.core.poly_kernel import PolyKernel


_Matrix = Matrix[FiniteElement]


@public
class GF(BuiltInField[FiniteElement]):
    """A finite field: `GF(7)`, `GF(2, 8)`, `GF(256)`, or `GF(galois.GF(9))`.

    `irreducible_poly` is text, a `Poly`, a `galois.Poly`, or an int whose base-p digits are the coefficients. The
    default is the Conway polynomial. The generator is called `a`, or what the text calls it unless that is `x`.

    Raises:
        InputError: The order is no prime power, or the modulus is reducible or has another degree.
        LimitError: The field is too large.

    See Also:
        `FiniteElement`, `GaloisField`, `parse_field`.

    >>> from fieldjordan import GF
    >>> aes = GF(256, irreducible_poly="x^8 + x^4 + x^3 + x + 1")
    >>> product = aes.element(0x57) * aes.element(0x83)
    >>> print(product, hex(int(product)))
    a^7 + a^6 + 1 0xc1

    Attributes:
        characteristic: p.
        degree: k.
        order: p^k.
    """

    characteristic: int
    degree: int
    order: int
    names: tuple[str, ...]
    ints_are_multiples: bool
    poly_kernel: PolyKernel[FiniteElement]
    _is_numbered = True
    _arithmetic: Arithmetic
    _modulus: tuple[int, ...]
    _name: str
    _kernels: KernelChoice
    _galois: type[galois_package.FieldArray] | None

    def __new__(
        cls, order: int | type[galois_package.FieldArray], degree: int | None = None, *, irreducible_poly: object = None
    ) -> GF:
        if isinstance(order, type) and hasattr(order, "irreducible_poly"):
            if degree is not None or irreducible_poly is not None:
                raise InputError("a galois field already has its degree and its modulus")
            modulus = order.irreducible_poly if order.degree > 1 else None
            field = GF(int(order.characteristic), int(order.degree), irreducible_poly=modulus)
            field._galois = order
            return field
        p, k = prime_power(whole_number(order, "order"), None if degree is None else whole_number(degree, "degree"))
        if irreducible_poly is None:
            return field_on(p, default_modulus(p, k) if k > 1 else (0, 1), "a")
        coefficients, name = _read_modulus(irreducible_poly, p, k)
        return field_on(p, coefficients, name) if k > 1 else GF(p)

    @property
    def modulus(self) -> Poly[FiniteElement]:
        """The generator's minimal polynomial over the prime field. For GF(p) it is x."""
        prime = GF(self.characteristic)
        return poly(map(prime.element, self._modulus), prime)

    @property
    def galois(self) -> type[galois_package.FieldArray]:
        """The same field as a galois class: the one that it was last given, if any, since galois may have several."""
        if self._galois is None:
            self._galois = _galois_class(self)
        return self._galois

    @property
    def generator(self) -> FiniteElement:
        """The root of the modulus, which is primitive where that is a Conway polynomial. For GF(p) it is 1."""
        return self.element(self.characteristic if self.degree > 1 else 1)

    def elements(self) -> Iterator[FiniteElement]:
        """Yield every element, in the order of their numbers.

        >>> from fieldjordan import GF
        >>> list(GF(4).elements())
        [0, 1, a, a + 1]
        """
        return map(self.element, range(self.order))

    @property
    def generators(self) -> Mapping[str, FiniteElement]:
        """What each name stands for in text."""
        return {name: self.element(self.characteristic) for name in ("a", self._name) if self.degree > 1}

    def _defining_polynomial(self) -> Poly[FiniteElement]:
        """Return the modulus."""
        return self.modulus

    def _coordinates(self, a: _Matrix, target: MatrixKernel[Any], /) -> Matrix[Any]:
        """Take the digits of the entries' numbers all at once, where the kernel has those in an array."""
        numbers = kernel_of(a).to_array(a) if self.order < 2**63 else None
        if numbers is None:
            return target.from_ints([e.coefficients for row in a.tolist() for e in row], self.degree)
        places = [self.characteristic**k for k in range(self.degree)]
        return target.from_array(numbers.astype("int64").reshape(-1, 1) // places % self.characteristic)

    def _extends(self, other: object, /) -> bool:
        """Tell whether the other field is this one's prime field."""
        return isinstance(other, GF) and other.order == self.characteristic and self.degree > 1

    def element(self, value: int | str | FiniteElement, /) -> FiniteElement:
        """Return an element. GF(p) reduces an int, and GF(p^k) reads it as base-p digits. Text is read as an entry is.

        Raises:
            InputError: The value has no meaning in this field.
            InputTypeError: It is an element of another field.

        >>> from fieldjordan import GF
        >>> GF(9).element(4), GF(9).element("a^2"), GF(7).element("1/2")
        (a + 1, a + 1, 4)
        """
        if type(value) is int:
            return FiniteElement(self, self._arithmetic.from_number(value))
        if isinstance(value, FiniteElement):
            if value.field is self:
                return value
            if value.field == self or self._extends(value.field):
                return self.element(int(value))
            raise InputTypeError(f"{value} is an element of {value.field}, not of {self}")
        if isinstance(value, str):
            node = parse_expression(value)
            if isinstance(node, Number) and node.value.denominator == 1 and not node.is_digits:
                return self.element(int(node.value))
            return self.from_sympy(settle_ints(node, self, are_multiples=names_generator(self, node)))
        if hasattr(type(value), "irreducible_poly"):  # galois would reinterpret the number silently.
            return self.element(GF(type(value)).element(int(value)))  # type: ignore[arg-type]
        if not hasattr(value, "__index__"):
            raise InputTypeError(f"{quote(value)} is not an element of {self}")
        return self.element(int(index(value)))

    def _wrap(self, value: Any) -> FiniteElement:
        """Return the element with this native value."""
        return FiniteElement(self, value)

    def add(self, a: FiniteElement, b: FiniteElement, /) -> FiniteElement:
        """Return a + b."""
        return FiniteElement(self, self._arithmetic.reduce(a._value + b._value))

    def neg(self, a: FiniteElement, /) -> FiniteElement:
        """Return -a."""
        return FiniteElement(self, self._arithmetic.reduce(-a._value))

    def mul(self, a: FiniteElement, b: FiniteElement, /) -> FiniteElement:
        """Return a b."""
        return FiniteElement(self, self._arithmetic.reduce(a._value * b._value))

    def inv(self, a: FiniteElement, /) -> FiniteElement:
        """Return 1 / a."""
        if native(a) == 0:  # FLINT would abort.
            raise NotInvertibleError(f"division by zero in {self}")
        return FiniteElement(self, self._arithmetic.invert(a._value))

    def random_element(self, rng: Random, /) -> FiniteElement:
        """Return a uniformly random element."""
        return self.element(rng.randrange(self.order))

    def factor(self, p: Poly[FiniteElement], /) -> Sequence[tuple[Poly[FiniteElement], int]]:
        """Return the monic irreducible factors over this field, with their multiplicities, as `Poly.factor` does."""
        f = p.over(self)
        return list(f.factor()) if has_quicker_method(f) else self._kernels.polys.factor(f)

    def _splitting_field(self, polynomials: Sequence[Poly[FiniteElement]], /) -> SplittingField[FiniteElement]:
        """Return the least extension in which these irreducible polynomials split, with Conway's embedding."""
        field = GF(self.characteristic, self.degree * lcm(*(q.degree for q in polynomials)))
        embed = cache(natural_map(self, field))
        return SplittingField(field, embed, [conjugate_roots(q, self.order, field, embed) for q in polynomials])

    def _bits(self, a: FiniteElement, /) -> int:
        """Return the bits of the largest number."""
        return (self.order - 1).bit_length()

    def sort_key(self, a: FiniteElement, /) -> int:
        """Order elements by their numbers."""
        return self._arithmetic.to_number(a._value)

    def matrix_kernel(self, size: int, /) -> MatrixKernel[FiniteElement]:
        """Return the kernel for a new matrix whose longer side is `size`."""
        return self._kernels.for_size(size)

    def _batch_kernel(self, n: int, count: int | None = None, /) -> BatchKernel[FiniteElement] | None:
        """Return the compiled loops for small matrices, over a prime that fits a word or a field that fits tables."""
        return batch_kernel(self, n, count)

    def _spot_check(self, a: _Matrix, p: _Matrix, j: _Matrix, /) -> bool:
        """Check in plain integers."""
        kernel, n = kernel_of(a), a.shape[0]
        if self.order == 2 and kernel is self.matrix_kernel(0):
            return agree(_on_bits, row_mask([k % 2 for k in fixed_numbers(3, n)]) | 1, a, p, j)
        if isinstance(kernel, ModularKernel):
            v = list(fixed_numbers(self.order, n))
            return agree(lambda m: _on_residues(kernel.cells(m), self.order), v, a, p, j)
        if kernel is self.matrix_kernel(0):
            return by_members(self, a, p, j)
        from fieldjordan_domains.finite.digit_check import agree_on_digits

        return agree_on_digits(self, a, p, j)

    def from_sympy(self, expression: object, /) -> FiniteElement:
        """Return the element that a SymPy expression or a text in the generator stands for."""
        return in_generators(as_entry(expression), self)

    def to_sympy(self, a: FiniteElement, /) -> SymPyExpr:
        """Return an element's number."""
        import sympy

        return sympy.Integer(int(a))

    def _expression_tree(self, a: FiniteElement, /) -> Node:
        if self.degree == 1:
            return Number(int(a))
        return polynomial_tree([Number(int(c)) for c in native(a).to_list()], Name(self.names[0]))

    def _map_to(self, target: Field[Any], /) -> Callable[[FiniteElement], Any] | None:
        """Return the map of a prime field to any field of its characteristic, or the one to another `GF`."""
        if target.characteristic != self.characteristic:
            return None
        if self.degree == 1:
            return lambda a: integer(target, int(a))
        if not isinstance(target, GF):
            return None
        from fieldjordan_domains.finite.embeddings import finite_map

        return finite_map(self, target)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, GF):
            return NotImplemented
        return self.characteristic == other.characteristic and self._modulus == other._modulus

    def __hash__(self) -> int:
        return hash((self.characteristic, self._modulus))

    def __reduce__(self) -> tuple[Any, ...]:
        return upward.restorers.finite_field, (self.characteristic, self._modulus, self._name)

    def __repr__(self) -> str:
        if self.degree == 1:
            return f"GF({self.characteristic})"
        modulus = polynomial_text(self._modulus, self.names[0])
        return f"GF({self.characteristic}^{self.degree}, {modulus})"


@lru_cache(maxsize=256)
def field_on(p: int, modulus: tuple[int, ...], name: str) -> GF:
    """Return the field with this modulus, whose generator has this name."""
    k = len(modulus) - 1
    if k > 1 and not is_irreducible(p, modulus):
        raise InputError(f"the modulus {polynomial_text(modulus, name)} is reducible over GF({p})")
    field = object.__new__(GF)
    field.characteristic, field.degree, field.order, field.ints_are_multiples = p, k, p**k, k == 1
    field._modulus, field._name, field._galois = modulus, name, None
    field.names = ("a" if name == "x" else name,) if k > 1 else ()
    field._arithmetic = arithmetic_for(p, modulus)
    field._kernels = KernelChoice(field)
    field.poly_kernel = field._kernels.polys
    return field


def _read_modulus(given: Any, p: int, k: int) -> tuple[tuple[int, ...], str]:
    prime, name = GF(p), "a"
    if isinstance(given, str):
        f, name = parse_polynomial(given, prime)
    elif isinstance(given, Poly):
        f = Poly(given.coefficients, prime)
    elif hasattr(given, "coeffs") and hasattr(given, "field"):
        f = poly([prime.element(c) for c in given.coeffs[::-1]], prime)
    elif isinstance(given, int) and given > 0:
        f = poly(map(prime.element, digits(given, p, min(given.bit_length(), 2 * k + 2))), prime)
    else:
        raise InputTypeError(f"irreducible_poly takes text, a Poly, a galois.Poly or an int, not {quote(given)}")
    if f.degree != k:
        raise InputError(f"the modulus of GF({p}^{k}) must have degree {k}, but {quote(given)} does not")
    if name in ("I", "pi"):
        raise InputError(f"{name} is a constant, so it cannot name a field's generator")
    return tuple(int(c) for c in f.monic().coefficients), name


def _on_bits(m: _Matrix) -> Callable[[int], int]:
    rows = [poly_storage(row) for row in kernel_of(m).to_polys(m)]
    return lambda v: row_mask([(row & v).bit_count() & 1 for row in rows])


def _on_residues(cells: Sequence[Sequence[int]], p: int) -> Callable[[list[int]], list[int]]:
    rows = [list(map(int, row)) for row in cells]
    return lambda v: [sum(map(mul, row, v)) % p for row in rows]


def _galois_class(field: GF) -> type[galois_package.FieldArray]:
    """Build the class with a primitive element of our own finding, since galois's search can take minutes."""
    import galois

    p, k = field.characteristic, field.degree
    options: dict[str, Any] = {"primitive_element": int(primitive_element(field)), "verify": False}
    if k > 1:
        options["irreducible_poly"] = sum(c * p**i for i, c in enumerate(field._modulus))
        _galois_class(GF(p))
    if field.order == 2**63:  # galois's compiled arithmetic overflows at exactly this order.
        options["compile"] = "python-calculate"
    made: type[galois_package.FieldArray] = galois.GF(p, k, **options)
    return made
