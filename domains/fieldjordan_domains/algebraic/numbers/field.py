"""`NumberField`: the rationals with one complex root of an irreducible polynomial."""

from __future__ import annotations

import cmath
import numbers
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, partial
from itertools import product
from typing import TYPE_CHECKING, Any

from flint import fmpq, fmpq_poly, fmpz

from fieldjordan.core import upward
from fieldjordan.core.builtin import SplittingField
from fieldjordan.core.bulk import primitive
from fieldjordan.core.errors import InputError, InputTypeError, NotInvertibleError, quote
from fieldjordan.core.field import Field, Rational, same_field
from fieldjordan.core.kernel import MatrixKernel, matrix_kernel
from fieldjordan.core.matrix import Matrix, kernel_of
from fieldjordan.core.operators import NativeArithmetic
from fieldjordan.core.pattern import scales_along_forest
from fieldjordan.core.poly import Poly, poly_storage
from fieldjordan.core.poly_kernel import PolyKernel
from fieldjordan.core.public import public
from fieldjordan.core.sympy_types import SymPyExpr
from fieldjordan.core.text.evaluation import NotArithmeticError, parse_polynomial, rational_value
from fieldjordan.core.text.names import CONSTANTS
from fieldjordan.core.text.parser import Name, Node, parse_expression
from fieldjordan.core.text.printing import polynomial_text, shorten
from fieldjordan.core.text.trees import polynomial_tree, rational_tree
from fieldjordan_domains.algebraic import crossovers, symbolic
from fieldjordan_domains.algebraic.absolute import Absolute, over_rationals
from fieldjordan_domains.algebraic.isolation import roots_of
from fieldjordan_domains.algebraic.numbers.element import AlgebraicNumber, residue
from fieldjordan_domains.algebraic.numbers.embeddings import image_in, lowered, root_image
from fieldjordan_domains.algebraic.numbers.factoring import factor
from fieldjordan_domains.algebraic.numbers.kernels import NumberListKernel, NumberPlanesKernel, NumberPolyKernel
from fieldjordan_domains.algebraic.numbers.primes import Primes
from fieldjordan_domains.algebraic.values import absolute_of, not_in, rational_map
from fieldjordan_domains.rationals import QQ
from fieldjordan_domains.rationals.convert import to_mpq
from fieldjordan_domains.shared.contents import content, square_factor
from fieldjordan_domains.shared.leaves import as_entry, is_leaf, is_sympy, name_of, skeleton, value_of
from fieldjordan_domains.shared.residue_check import agree_in_an_image
from fieldjordan_domains.shared.threads import exclusive, lazy

if TYPE_CHECKING:
    from fieldjordan_domains.algebraic.symbolic.notation import Notation


_Matrix = Matrix[AlgebraicNumber]


class OutsideError(InputError):
    """A leaf of an entry is not in the field. The entry as a whole may still be."""


@public
class NumberField(NativeArithmetic[AlgebraicNumber]):
    """A finite extension of QQ inside the complex numbers, given by a polynomial or by algebraic numbers.

    A polynomial is text, a `Poly` or a SymPy polynomial, and must be irreducible. Its variable names the generator,
    though `x` becomes `a`. The generator is the largest real root or, if no root is real, the one above the real axis
    with the largest real part. `root`, an approximate value, picks another.

    Algebraic numbers are SymPy expressions or text. Elements then print in these radicals.

    Raises:
        InputError: The polynomial is reducible, or a number is not algebraic.
        LimitError: The degree is too large.

    See Also:
        `AlgebraicNumber`, `closure`, `parse_field`.

    >>> from fieldjordan import NumberField
    >>> a = NumberField("a^3 - 2").generator
    >>> print(1 / (1 + a), round(float(a), 4))
    1/3*a^2 - 1/3*a + 1/3 1.2599
    >>> field = NumberField("sqrt(2)", "I")
    >>> print(field, field.degree, field.from_sympy("(-1)^(1/4)"))
    QQ(I, sqrt(2)) 4 sqrt(2)/2 + sqrt(2)*I/2

    Attributes:
        degree: The dimension over QQ.
    """

    characteristic = 0
    ints_are_multiples = True
    _element_type = AlgebraicNumber
    degree: int
    names: tuple[str, ...]
    poly_kernel: PolyKernel[AlgebraicNumber]
    #: The generator's minimal polynomial.
    modulus: Poly[Rational]
    _native_modulus: fmpq_poly
    _primes: Primes
    #: The SymPy expressions that generate a field of radicals.
    radicals: tuple[Any, ...]

    @exclusive()
    def __new__(cls, *generators: object, root: complex | str | None = None) -> NumberField:
        if not generators:
            raise InputTypeError('NumberField takes a polynomial such as "a^2 - 2", or numbers such as "sqrt(2)"')
        given = read_modulus(generators[0]) if len(generators) == 1 else None
        if given is None:
            if root is not None:
                raise InputError("root picks a root of a polynomial. Radicals already have their values")
            return symbolic.field_of_numbers([as_entry(e) for e in generators])
        modulus, name = given
        field = field_by_polynomial(tuple(modulus.coeffs()), name, 0)
        if root is None:
            return field
        roots = roots_of(field.modulus)
        return field_by_polynomial(tuple(modulus.coeffs()), name, roots.falling.index(roots.nearest(*read_root(root))))

    @lazy
    def _place(self) -> int:
        """The generator's place among the roots of the modulus."""
        return roots_of(self.modulus).falling[self._root_index]

    @lazy
    def _root(self) -> Absolute:
        """The generator as a complex number."""
        return Absolute(residue(self.generator), self.modulus, self._place)

    @lazy
    def _known_roots(self) -> dict[Absolute, Poly[Rational]]:
        """The generators of the fields that were joined to make this one, which need no factoring."""
        return {}

    @property
    def generator(self) -> AlgebraicNumber:
        """The root of the modulus. In a field of several radicals it is a sum of multiples of them."""
        return self._from_coefficients([0, 1])

    @property
    def generators(self) -> Mapping[str, AlgebraicNumber]:
        """What each name stands for in text."""
        return dict.fromkeys(self.names, self.generator)

    @lazy
    def _notation(self) -> Notation:
        """How elements are written in SymPy."""
        return symbolic.root_notation(self._root)

    def _from_coefficients(self, coefficients: Sequence[int | Rational | fmpq]) -> AlgebraicNumber:
        """Return the element with these rational coefficients of the generator's powers, lowest first."""
        native = [c if isinstance(c, fmpq) else fmpq(int(c.numerator), int(c.denominator)) for c in coefficients]
        return self._wrap(fmpq_poly(native) % self._native_modulus)

    def element(self, value: int | Rational | AlgebraicNumber, /) -> AlgebraicNumber:
        """Return an int, a fraction, or another field's element whose complex value lies in this one, as an element."""
        if type(value) is int:
            return AlgebraicNumber(self, fmpq_poly([value]))
        if isinstance(value, AlgebraicNumber):
            if value._field is self:
                return value
            image = self._wrap(value._value) if value._field == self else lowered(self, value)
        elif isinstance(value, numbers.Rational | fmpq | fmpz):
            return self._from_coefficients([value])
        else:
            number = absolute_of(value)
            image = None if number is None else image_in(self, number)
        if image is None:
            raise not_in(self, value)
        return image

    @exclusive()
    def from_sympy(self, expression: object, /) -> AlgebraicNumber:
        """Return the element that a SymPy expression or a text stands for."""
        entry = as_entry(expression)
        try:
            return value_of(entry, self, self._leaf)
        except OutsideError:
            value = None if is_leaf(entry) else symbolic.through_larger_field(self, entry)
            if value is None:
                raise
            return value

    def to_sympy(self, a: AlgebraicNumber, /) -> SymPyExpr:
        """Return an element as a SymPy expression."""
        return a.to_sympy()

    def _expression_tree(self, a: AlgebraicNumber, /) -> Node:
        if not self.names:
            return self._notation.tree(a._value)
        return polynomial_tree([rational_tree(int(c.p), int(c.q)) for c in a._value.coeffs()], Name(self.names[0]))

    def _leaf(self, leaf: object) -> AlgebraicNumber:
        if name_of(leaf) in self.names:
            return self.generator
        return symbolic.radical_in(self, leaf)

    def _defining_polynomial(self) -> Poly[Rational]:
        return self.modulus

    def _coordinates(self, a: _Matrix, target: MatrixKernel[Any], /) -> Matrix[Any]:
        element = target.field.element
        return target.from_rows([list(map(element, e.coefficients)) for row in a.tolist() for e in row], self.degree)

    def _extends(self, other: object, /) -> bool:
        """Tell whether the other field is a subfield of this one, as sets of complex numbers."""
        if not isinstance(other, NumberField):
            return other is QQ
        return other == self or (self.degree % other.degree == 0 and root_image(self, other._root) is not None)

    @exclusive()
    def _join(self, other: object, /) -> Field[Any] | None:
        """Return the field that this one and another number field generate."""
        if not isinstance(other, NumberField):
            return None
        joined = symbolic.field_of_radicals([*self._notation.generators, *other._notation.generators])
        for part in (self, other):
            joined._known_roots[part._root] = residue(joined.from_sympy(part.generator.to_sympy()))
        return joined

    def _map_from(self, source: Field[Any], /) -> Callable[[Any], AlgebraicNumber] | None:
        """Return the map by complex value from QQ or a number field."""
        return self.element if source is QQ or isinstance(source, NumberField) else None

    def _map_to(self, target: Field[Any], /) -> Callable[[AlgebraicNumber], Any] | None:
        """Return the map of the rational elements to QQ."""
        return rational_map if target is QQ else None

    def _splitting_field(self, polynomials: Sequence[Poly[AlgebraicNumber]], /) -> SplittingField[AlgebraicNumber]:
        """Return a number field in which these split, and this field's elements keep their complex values."""
        from fieldjordan_domains.algebraic.numbers.splitting_fields import number_splitting_field

        return number_splitting_field(self, polynomials)

    def mul(self, a: AlgebraicNumber, b: AlgebraicNumber, /) -> AlgebraicNumber:
        """Return a b."""
        return AlgebraicNumber(self, a._value * b._value % self._native_modulus)

    def inv(self, a: AlgebraicNumber, /) -> AlgebraicNumber:
        """Return 1 / a."""
        if not a:
            raise NotInvertibleError(f"division by zero in {self}")
        return AlgebraicNumber(self, a._value.xgcd(self._native_modulus)[1])

    @lazy
    def _power_sums(self) -> fmpq_poly:
        return self._native_modulus.derivative().left_shift(self.degree) // self._native_modulus

    def _trace(self, value: fmpq_poly) -> fmpq:
        """Return the sum of the conjugates of a native value, with no division by the modulus."""
        return value.mul_low(self._power_sums, self.degree)[self.degree - 1]

    def factor(self, p: Poly[AlgebraicNumber], /) -> list[tuple[Poly[AlgebraicNumber], int]]:
        """Return the monic irreducible factors with their multiplicities. Another field's polynomial is mapped here."""
        if not isinstance(p, Poly):
            raise InputTypeError(f"factor takes a Poly, not {quote(p)}")
        return factor(self, p.over(self).monic())

    def _square_part(self, a: AlgebraicNumber, /) -> AlgebraicNumber:
        """Return a rational s > 0 for which a / s^2 is short."""
        numbers = self._notation.coordinates(a._value) if self.radicals else a._value.coeffs()
        return self._from_coefficients([square_factor(content(numbers))])

    def _bits(self, a: AlgebraicNumber, /) -> int:
        return int(a._value.length() * a._value.numer().height_bits() + a._value.denom().bit_length())

    def sort_key(self, a: AlgebraicNumber, /) -> tuple[bool | Rational, ...]:
        """Order elements by their coefficients, highest first, after the rationals, which ascend."""
        return (a._value.degree() > 0, *reversed(a.coefficients))

    def _rational_conjugate(self, a: _Matrix, /) -> tuple[Sequence[AlgebraicNumber], Matrix[Rational]] | None:
        """A spin operator has the square roots of many numbers, but a rational product around each cycle."""
        if self.degree <= crossovers.OWN_FIELD_TO_RATIONAL_CONJUGATE_DEGREE:
            return None
        rows, n, kernel = a.tolist(), a.shape[0], kernel_of(a)
        scales = scales_along_forest(
            rows, self.element(1), lambda link, scale: primitive(kernel.from_rows([[link * scale]], 1), 1)[0, 0]
        )
        entries = []
        for i, j in product(range(n), repeat=2):
            if rows[i][j]:
                x, y = (rows[i][j] * scales[j])._value, scales[i]._value
                ratio = x.leading_coefficient() / y.leading_coefficient()
                if x != y * ratio:
                    return None
                entries.append((i, j, to_mpq(ratio)))
        return scales, matrix_kernel(QQ, n).sparse(n, n, entries)

    def _spot_check(self, a: _Matrix, p: _Matrix, j: _Matrix, /) -> bool:
        """Check a matrix that is stored as planes modulo a prime at which the modulus has a root."""
        kernel = self.matrix_kernel(a.shape[0])
        if not isinstance(kernel, NumberPlanesKernel):
            return super()._spot_check(a, p, j)
        reductions = (partial(kernel.residues, p=prime, root=root) for prime, root in self._primes.roots())
        return agree_in_an_image(reductions, (a, p, j))

    def matrix_kernel(self, size: int, /) -> MatrixKernel[AlgebraicNumber]:
        """Return the kernel for a new matrix whose longer side is `size`."""
        return self._kernels[size > max(self.degree, crossovers.LISTS_TO_PLANES_SIZE)]

    @lazy
    def _kernels(self) -> tuple[MatrixKernel[AlgebraicNumber], ...]:
        planes = NumberPlanesKernel(self)
        return NumberListKernel(planes), planes

    @lazy
    def _text(self) -> str:
        if self.radicals:
            return f"QQ({', '.join(self._notation.generator_texts)})"
        modulus = polynomial_text(self._native_modulus.coeffs(), self.names[0])
        root = f", {roots_of(self.modulus).text(self._place)}" if self._root_index else ""
        return f"QQ({self.names[0]}, {modulus}{root})"

    def __eq__(self, other: object) -> bool:
        return self._text == other._text if isinstance(other, NumberField) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._text)

    def __reduce__(self) -> tuple[object, ...]:
        if self.radicals:
            return NumberField, self.radicals
        return upward.restorers.number_field, (tuple(self._native_modulus.coeffs()), self.names[0], self._root_index)

    def __repr__(self) -> str:
        return self._text


def new_field(
    modulus: fmpq_poly, root_index: int, names: tuple[str, ...], radicals: tuple[Any, ...] = ()
) -> NumberField:
    """Return the field of a monic FLINT polynomial that is known to be irreducible."""
    field = object.__new__(NumberField)
    field._native_modulus, field.degree, field._root_index = modulus, modulus.degree(), root_index
    field.modulus, field.names, field.radicals = over_rationals(modulus), names, radicals
    field._primes, field.poly_kernel = Primes(modulus), NumberPolyKernel(field)
    return field


@lru_cache(maxsize=256)
def field_by_polynomial(coefficients: tuple[fmpq, ...], name: str, root_index: int) -> NumberField:
    """Return the field of one root of a polynomial, or raise if that is reducible."""
    modulus = fmpq_poly(list(coefficients))
    factors = modulus.factor()[1]
    if [e for _, e in factors] != [1]:
        whole, part = (shorten(polynomial_text(f.coeffs(), name)) for f in (modulus, factors[0][0]))
        raise InputError(f"the modulus {whole} is reducible over QQ: it has the factor {part}")
    return new_field(modulus, root_index, (name,))


def read_modulus(given: Any) -> tuple[fmpq_poly, str] | None:
    """Return a monic FLINT polynomial and the generator's name, or None where the argument is a number."""
    if isinstance(given, Poly):
        if not same_field(given.field, QQ):
            raise InputTypeError(f"a number field's modulus must be over QQ, not over {given.field}")
        f, name = given, "a"
    elif isinstance(given, str):
        leaves = skeleton(parse_expression(given))[1]
        if not any(isinstance(leaf, Name) and leaf.name not in CONSTANTS for leaf in leaves):
            return None
        f, name = parse_polynomial(given, QQ)
    elif is_sympy(given) and given.free_symbols:
        return read_modulus(symbolic.to_text(given.as_expr()))
    else:
        return None
    if f.degree < 1:
        raise InputError(f"a number field's modulus must have degree at least 1, and {quote(given)} does not")
    return poly_storage(f.monic()), "a" if name == "x" else name


def read_root(root: Any) -> tuple[fmpq, fmpq]:
    """Return the real and imaginary parts, as FLINT rationals, of a number or of a text such as "0.3 - 1.2*I"."""
    if isinstance(root, str):
        try:
            value = rational_value(parse_expression(root))
            return fmpq(value.numerator, value.denominator), fmpq(0)
        except NotArithmeticError:
            f, name = parse_polynomial(root, QQ)
        if name == "I" and f.degree < 2:
            return poly_storage(f)[0], poly_storage(f)[1]
    elif isinstance(root, numbers.Complex) or (is_sympy(root) and root.is_number):
        point = complex(root)
        if cmath.isfinite(point):
            return fmpq(*point.real.as_integer_ratio()), fmpq(*point.imag.as_integer_ratio())
    raise InputError(f"a root is given by an approximate value such as -1.41 or 0.3 + 1.2*I, not by {quote(root)}")
