"""The resolvent and the Drazin inverse. Neither needs an eigenvalue."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Generic, overload

from fieldjordan.core import upward
from fieldjordan.core.builtin import is_built_in, names_of
from fieldjordan.core.errors import InputError, InputTypeError, NotInvertibleError, VerificationError, quote
from fieldjordan.core.field import E, Entry, Field, Rational, field_name
from fieldjordan.core.kernel import matrix_kernel
from fieldjordan.core.matrix import Matrix
from fieldjordan.core.poly import Poly, monomial, poly, scale, text_in
from fieldjordan.core.progress import Job
from fieldjordan.core.raw_data import Floats, NamedField, RationalRows, RawMatrix
from fieldjordan.forms.invariants import comatrix
from fieldjordan.forms.jordan import base_matrix
from fieldjordan.io.matrices import square_matrix
from fieldjordan_domains.shared.leaves import is_sympy


def _variable_field(field: Field[Any], s: Any) -> tuple[Field[Any], Any]:
    """Return K(s), and s in it."""
    if not (isinstance(s, str) or (is_sympy(s) and s.is_Symbol)):
        raise InputTypeError(f"s must be a name or a SymPy symbol, not {quote(s)}. For a value, use subs on the result")
    name = s if isinstance(s, str) else s.name
    if not name.isidentifier() or name in ("I", "pi"):
        raise InputError(f"s must be a name other than I and pi, not {quote(s)}")
    if name in names_of(field):
        raise InputError(f'{name} already occurs in {field_name(field)}. Name another variable, such as s="{name}1"')
    if not is_built_in(field):
        quotients = Quotients(field, name)
        return quotients, quotients.variable
    from fieldjordan_domains.functionfields import FunctionField

    larger = FunctionField(s, base=field)
    return larger, larger.from_sympy(s)


def resolvent(
    A: Matrix[Any] | RawMatrix,
    field: Field[Any] | NamedField | None = None,
    *,
    s: object = "s",
    floats: Floats = "decimal",
) -> Matrix[Any]:
    """Return (sI - A)^-1 over K(s), the Laplace transform of exp(tA): the comatrix of sI - A over its determinant.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field K of the data. By default, the data's own.
        s: A name or a SymPy symbol that is not in K.
        floats: How floats are read, as in `Matrix`.

    Returns:
        A `Matrix` over the field of the rational functions of s.

    Raises:
        InputError: A is not square, or s is a name of K.

    See Also:
        `comatrix`, `matrix_exp`.

    >>> from fieldjordan import resolvent
    >>> resolvent([[0, 1], ["-k", 0]])
    Matrix([[ s/(s^2 + k), 1/(s^2 + k)],
            [-k/(s^2 + k), s/(s^2 + k)]], QQ(k, s))
    """
    with Job():
        a = base_matrix(A, field, floats)
        larger, variable = _variable_field(a.field, s)
        found, n = comatrix(a), a.shape[0]

        def at_variable(f: Poly[Any]) -> Any:
            if isinstance(larger, Quotients):
                return larger.of_polynomial(f)
            return f.over(larger)(variable)

        weight, terms = larger.inv(at_variable(found.charpoly)), [term.tolist() for term in found.coefficients]
        tops = [[poly([term[i][j] for term in terms], a.field) for j in range(n)] for i in range(n)]
        rows = [[larger.mul(at_variable(top), weight) for top in row] for row in tops]
        return matrix_kernel(larger, n).from_rows(rows, n)


@overload
def drazin_inverse(A: RationalRows, field: None = None, *, floats: Floats = "decimal") -> Matrix[Rational]: ...
@overload
def drazin_inverse(
    A: Matrix[Entry] | RawMatrix, field: Field[Entry] | NamedField | None = None, *, floats: Floats = "decimal"
) -> Matrix[Entry]: ...
def drazin_inverse(
    A: Matrix[Any] | RawMatrix, field: Field[Any] | NamedField | None = None, *, floats: Floats = "decimal"
) -> Matrix[Any]:
    """Return the X with A X = X A, X A X = X and A^(k+1) X = A^k for large k, over A's own field, and prove it.

    It inverts A on the image of A^k, and is zero on the kernel. Where 0 has only blocks of size 1, as in I - P for a
    Markov chain P, it is the group inverse. With parameters it is the generic one, and can jump where a rank falls.

    Args:
        A: A square `Matrix`, or data for one.
        field: The field of the data. By default, the data's own.
        floats: How floats are read, as in `Matrix`.

    Returns:
        A `Matrix` of A's shape.

    Raises:
        InputError: A is not square.

    See Also:
        `Matrix.inverse`, `primary_components`.

    >>> from fieldjordan import drazin_inverse
    >>> print(drazin_inverse([[2, 1, 0], [0, 0, 1], [0, 0, 0]]))
    [[1/2, 1/4, 1/8],
     [  0,   0,   0],
     [  0,   0,   0]]
    """
    with Job():
        a = square_matrix(A, field, floats)
        power, rank = a, a.rank()
        if rank == a.shape[0]:
            return a.inverse()
        while (square := power @ power).rank() < rank:
            power, rank = square, square.rank()
        echelon, pivots = power.rref()
        columns, rows = power[:, list(pivots)], echelon[:rank, :]
        x = columns @ (rows @ a @ columns).inverse() @ rows
        projector = a @ x
        if projector != x @ a or x @ projector != x or power @ projector != power:
            raise VerificationError("the Drazin inverse fails its three equations")
        return x


@dataclass(frozen=True, repr=False)
class PolyFraction(Generic[E]):
    """A quotient of coprime polynomials, with a monic denominator."""

    numerator: Poly[E]
    denominator: Poly[E]
    variable: str

    def __reduce__(self) -> tuple[object, ...]:
        return upward.restorers.quotients, (self.numerator.field, self.variable, self.numerator, self.denominator)

    def __repr__(self) -> str:
        top, bottom = text_in(self.numerator, self.variable), text_in(self.denominator, self.variable)
        return top if bottom == "1" else "/".join(text if text.isalnum() else f"({text})" for text in (top, bottom))


@dataclass(frozen=True, repr=False)
class Quotients(Generic[E]):
    """The field of the rational functions in one variable."""

    constants: Field[E]
    name: str

    @property
    def characteristic(self) -> int:
        """That of the constants."""
        return self.constants.characteristic

    @property
    def variable(self) -> PolyFraction[E]:
        """The variable, as an element."""
        return self.of_polynomial(monomial(self.constants, 1))

    def of_polynomial(self, f: Poly[E]) -> PolyFraction[E]:
        """Return a polynomial at the variable."""
        return PolyFraction(f, f**0, self.name)

    def _reduced(self, top: Poly[E], bottom: Poly[E]) -> PolyFraction[E]:
        common = scale(top.gcd(bottom), bottom.coefficients[-1])
        return PolyFraction(top // common, bottom // common, self.name)

    def element(self, value: int | E | PolyFraction[E], /) -> PolyFraction[E]:
        """Return an int or a constant as an element."""
        if isinstance(value, PolyFraction):
            return value
        return self.of_polynomial(poly([self.constants.element(value)], self.constants))

    def add(self, a: PolyFraction[E], b: PolyFraction[E], /) -> PolyFraction[E]:
        """Return a + b."""
        return self._reduced(a.numerator * b.denominator + b.numerator * a.denominator, a.denominator * b.denominator)

    def neg(self, a: PolyFraction[E], /) -> PolyFraction[E]:
        """Return -a."""
        return PolyFraction(-a.numerator, a.denominator, self.name)

    def mul(self, a: PolyFraction[E], b: PolyFraction[E], /) -> PolyFraction[E]:
        """Return a b."""
        return self._reduced(a.numerator * b.numerator, a.denominator * b.denominator)

    def inv(self, a: PolyFraction[E], /) -> PolyFraction[E]:
        """Return 1 / a."""
        if not a.numerator:
            raise NotInvertibleError(f"division by zero in {self}")
        return self._reduced(a.denominator, a.numerator)

    def __reduce__(self) -> tuple[object, ...]:
        return upward.restorers.quotients, (self.constants, self.name)

    def __repr__(self) -> str:
        return f"{field_name(self.constants)}({self.name})"
